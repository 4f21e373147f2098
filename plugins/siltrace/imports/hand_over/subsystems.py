"""A function's sensors, logic solver and final elements, completed from the instrument index."""

from siltrace.imports.hand_over.index import Index
from siltrace.imports.hand_over.stated import StatedFunction
from siltrace.imports.hand_over.text import item, line, under
from siltrace.model.function import ROLES
from siltrace.model.identifiers import tag_key
from siltrace.model.paste import yaml_text
from siltrace.model.register_rows import StatedGroup
from siltrace.model.tags import expanded
from siltrace.reading.tables.guesses import OPEN

TRIP_KEYS = ("trip_on", "setpoint", "tolerance", "normal", "safe_limit", "trip_delay")


class Subsystems:
    def __init__(self, function: StatedFunction, index: Index) -> None:
        self._function, self._index = function, index
        self.sensors = [tag for group in function.groups("sensor") for tag in group.each_tag]
        marked = tuple(effect.tag for effect in function.effects if effect.is_credited)
        self._finals = function.groups("final") or [StatedGroup(marked, "")]
        self.finals = [tag for group in self._finals for tag in group.each_tag]
        self.drivers = {tag: drivers for tag in self.finals if (drivers := index.drivers_of(tag))}
        """The solenoids and relays that are put in series with each final element."""
        self.in_final_channels = [*(tag for tags in self.drivers.values() for tag in tags), *self.finals]
        stated = function.groups("logic")
        self.is_solver_guessed = not stated
        solver = "" if stated else index.logic_solver_for([*self.sensors, *self.in_final_channels])
        self.solver = stated[0] if stated else StatedGroup((solver,) if solver else (), "")

    @property
    def tags(self) -> list[str]:
        return [*self.sensors, *self.solver.each_tag, *self.in_final_channels]

    def solver_keys(self) -> list[str]:
        return self._vote("logic", self.solver)

    def lines(self, *, with_solver: bool) -> list[str]:
        """What the function adds to its typical's subsystems."""
        groups = {"sensor": self._sensor_groups(), "logic": [self.solver_keys()] if with_solver else []}
        groups["final"] = [self._vote("final", group) for group in self._finals]
        lines = []
        for role, each in groups.items():
            for number, keys in enumerate(each, 1):
                further = [line("name", f"{ROLES[role]} {number}"), line("role", role)]
                lines += item([*([line("name", ROLES[role])] if number == 1 else further), *keys])
        return under("subsystems", lines)

    def _sensor_groups(self) -> list[list[str]]:
        """Each row trips by itself. Rows with one trip point guard several places; others are subsystems in series."""
        function = self._function
        rows = function.rows_with("sensor")
        own = [
            [line(key, row.value(key)) for key in TRIP_KEYS if row.value(key) not in ("", rows[0].value(key))]
            for row in rows
        ]
        votes = [self._vote("sensor", row.groups["sensor"]) for row in rows]
        if len(rows) > 1 and not any(own) and not any(row.groups["sensor"].inner_voting for row in rows):
            return [[line("voting", "any"), *under("channels", [f"- {{{', '.join(keys)}}}" for keys in votes])]]
        return [[*vote, *keys] for vote, keys in zip(votes, own, strict=True)] or [[line("voting", OPEN)]]

    def _vote(self, role: str, group: StatedGroup) -> list[str]:
        voting = self._function.voting_of(role, group)
        if not group.tags:
            return [line("voting", OPEN, f"and its `channels`: the workbooks name no {ROLES[role].lower()}")]
        if group.inner_tags:
            nested = [", ".join(self._vote(role, StatedGroup(tags, group.inner_voting))) for tags in group.inner_tags]
            return [line("voting", voting), *under("channels", [f"- {{{keys}}}" for keys in nested])]
        channels: list[str | list[str]] = self._final_channels(group) if role == "final" else [*group.tags]
        count = sum(len(expanded(one)) if isinstance(one, str) else 1 for one in channels)
        if voting == "1oo1" and count > 1:  # with one channel, all the devices must work
            tags = (tag for one in channels for tag in (expanded(one) if isinstance(one, str) else one))
            channels = [list(dict.fromkeys(tags))]
        keys = [] if voting == "1oo1" or (count == 1 and not voting) else [line("voting", voting or OPEN)]
        return [*keys, f"channels: [{', '.join(map(yaml_text, channels))}]"]

    def _final_channels(self, group: StatedGroup) -> list[str | list[str]]:
        """A solenoid that the list names beside its valve is no channel of its own."""
        in_series = {tag_key(driver) for tag in group.each_tag for driver in self.drivers.get(tag, [])}
        tags = [tag for tag in group.each_tag if tag_key(tag) not in in_series]
        return [[*self.drivers[tag], tag] if tag in self.drivers else tag for tag in tags]
