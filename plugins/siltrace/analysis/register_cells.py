"""Hold what a register's rows state of one function against that function's entry."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.register_values import (
    DURATIONS,
    ROUNDING,
    TIMES,
    one_is_enough,
    same_measure,
    same_value,
    same_vote,
    vote_text,
)
from siltrace.analysis.settings import giver_of
from siltrace.analysis.trip import on_scale
from siltrace.model import measures, quantities
from siltrace.model.fields import is_answer
from siltrace.model.findings import Location
from siltrace.model.function import Function, VotingGroup
from siltrace.model.hazard import Hazard
from siltrace.model.identifiers import tag_key
from siltrace.model.record import Record
from siltrace.model.register_rows import GROUP_COLUMNS, RegisterRow, RegisterTable, Stated, StatedGroup
from siltrace.model.tags import expanded
from siltrace.model.trip_keys import VOTE_KEYS, Effect, seconds

Chain = tuple[VotingGroup, ...]
"""A group, and the groups around it."""

_PLAIN = (*TIMES[1:], "title", "sil", "demand_mode", "trip_mode", "reset", "safe_state", "max_spurious_trip_rate")
_IF_LEFT_OUT = {"trip_mode": "de-energize", "demand_mode": "low", "trip_delay": "0 s"}
_ALIKE = ({"stop", "off"}, {"start", "on"})


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """One thing that a register states, beside what the function's entry says."""

    function: Function
    key: str
    """A key of the function, or of `group`. With `device` it is `effects`, or a record like `bypass`."""
    group: VotingGroup | None = None
    """The group that has the key, or should be given it."""
    device: str = ""
    """The key within the key: a tag under `effects`, or `max_duration`."""
    theirs: str
    ours: str
    """Both in words. Empty where there is none."""
    agrees: bool
    value: str | list[str] | None
    """What would make the entry agree, as it is written in YAML. None takes the device out of `effects`."""
    can_be_written: bool = True
    """False where only a person can tell what the entry should say."""
    is_open: bool = False
    """The entry has TBD, or lacks a required key, or cannot be read there. That has its own finding."""
    row: RegisterRow
    index: int
    """The position of the cell in its row."""

    @property
    def where(self) -> Location:
        return self.row.table.place(self.row.line, self.index)

    @property
    def about(self) -> tuple[object, ...]:
        """The same for all the cells that state the same thing."""
        return self.function, self.key, self.group, tag_key(self.device)


def _chains(group: VotingGroup, around: Chain = ()) -> Iterator[Chain]:
    yield (group, *around)
    for inner in group.subgroups():
        yield from _chains(inner, (group, *around))


def _own_channels(group: VotingGroup) -> list[set[str]]:
    return [{tag.key for tag in channel} for channel in group.channels if not isinstance(channel, VotingGroup)]


def _keys(group: VotingGroup) -> set[str]:
    return {tag.key for tag in group.tags()}


class FunctionRows:
    """The rows that one register has for one function, in its lists or in its matrices."""

    def __init__(self, analysis: Analysis, function: Function, rows: list[RegisterRow]) -> None:
        self.analysis, self.function, self.rows = analysis, function, rows
        self.chains = {
            role: [chain for group in function.subsystems if group.role == role for chain in _chains(group)]
            for role in GROUP_COLUMNS
        }

    def compared(self) -> Iterator[Comparison]:
        for row in self.rows:
            for key, stated in row.values.items():
                if not stated.is_guess:
                    yield from self._value(row, key, stated)
        if self.function.knows("subsystems") and all(one.knows("role", "channels") for one in self.function.groups()):
            for role in GROUP_COLUMNS:
                yield from self._tags(role)
                yield from (found for row in self.rows for found in self._votes(row, role))
        if self.function.knows("effects"):
            yield from self._effects()

    def _of(
        self, row: RegisterRow, index: int, key: str, theirs: str, ours: str, agrees: bool, **more: Any
    ) -> Comparison:
        more.setdefault("value", theirs)
        return Comparison(
            function=self.function, key=key, theirs=theirs, ours=ours, agrees=agrees, row=row, index=index, **more
        )

    def _value(self, row: RegisterRow, key: str, stated: Stated) -> Iterator[Comparison]:
        function = self.function
        if key in VOTE_KEYS:
            yield from self._trip_point(row, key, stated)
        elif key == "safe_state" and function.is_specified and not function.safe_state:
            return  # its effects say it
        elif key in _PLAIN:
            yield self._typed(row, key, stated, function)
        elif key == "target_pfd":
            yield self._target(row, stated)
        elif key in ("bypass", "start_override"):
            yield self._allowed(row, key, stated)
        elif key in DURATIONS and (record := getattr(function, DURATIONS[key])) and record.max_duration:
            ours = str(record.origin.typed["max_duration"])
            agrees = same_value(key, stated.text, ours)
            yield self._of(row, stated.index, DURATIONS[key], stated.text, ours, agrees, device="max_duration")
        elif key == "like":
            found, ours = self.analysis.project.find(stated.text, "typical"), function.origin.typical
            agrees = found is not None and found.id == ours
            yield self._of(row, stated.index, key, stated.text, ours, agrees, is_open=not function.knows("like"))
        elif key in ("hazards", "scenario") and function.knows("hazards"):
            yield from self._hazards(row, stated)

    def _typed(self, row: RegisterRow, key: str, stated: Stated, giver: Record, **more: Any) -> Comparison:
        ours = str(giver.origin.typed.get(key, getattr(giver, key) if key == "title" else ""))
        is_lacking = key in self.function.required and (key == "setpoint" or self.function.needs(key))
        is_open = not giver.knows(key) or (not is_answer(ours) and (bool(ours) or is_lacking))
        ours = ours or _IF_LEFT_OUT.get(key, "")
        if key in ("trip_on", "trip_mode", "reset", "demand_mode"):
            ours = getattr(giver, key) or ours
        agrees = not is_open and same_value(key, stated.text, ours)
        return self._of(row, stated.index, key, stated.text, ours, agrees, is_open=is_open, **more)

    def _target(self, row: RegisterRow, stated: Stated) -> Comparison:
        """Without `target_pfd`, the limit that the SIL or the LOPA sets must be at least as tight."""
        function, theirs = self.function, float(stated.text)
        limit = function.target_pfd or self.analysis.verifications[function].limit_value or 1.0
        agrees = math.isclose(limit, theirs, rel_tol=ROUNDING) or (limit < theirs and not function.target_pfd)
        ours = str(function.origin.typed.get("target_pfd", ""))
        return self._of(
            row, stated.index, "target_pfd", stated.text, ours, agrees, is_open=not function.knows("target_pfd")
        )

    def _allowed(self, row: RegisterRow, key: str, stated: Stated) -> Comparison:
        """The words of a bypass cannot be compared. Whether there is one can."""
        record = getattr(self.function, key)
        has_one = record is not None and getattr(record, "allowed", True)
        is_open = not self.function.knows(key) or (key == "bypass" and record is None)
        agrees, ours = has_one == (stated.text != "none") and not is_open, "allowed" if has_one else "none"
        can_be_written = key == "bypass" and stated.text == "none"
        return self._of(
            row, stated.index, key, stated.text, ours, agrees, is_open=is_open, can_be_written=can_be_written
        )

    def _hazards(self, row: RegisterRow, stated: Stated) -> Iterator[Comparison]:
        """A reference to a study that is not in the project says nothing."""
        project = self.analysis.project
        named = [project.find(name.strip(), "hazard") for name in stated.text.replace(";", ",").split(",")]
        linked = self.analysis.plant.linked(self.function, Hazard)
        if hazards := [one for one in named if isinstance(one, Hazard)]:
            ours, agrees = ", ".join(one.id for one in linked), set(hazards) <= set(linked)
            yield self._of(
                row, stated.index, "hazards", stated.text, ours, agrees, can_be_written=False, is_open=not linked
            )

    def _trip_point(self, row: RegisterRow, key: str, stated: Stated) -> Iterator[Comparison]:
        """Each sensor of the row must have the value in some group: it may trip both high and low."""
        holding = [chain for chain in self.chains["sensor"] if _own_channels(chain[0])]
        by_tag = [
            [one for one in holding if tag_key(tag) in set().union(*_own_channels(one[0]))] for tag in row.sensors
        ]
        is_general = all(other.value(key) == stated.text for other in self.rows if other.sensors)
        found = {}
        for chains in list(filter(None, by_tag)) or [self.chains["sensor"] or [()]]:
            options = []
            for chain in chains:
                giver = giver_of(key, (*chain, self.function))
                group = giver if is_general else next(iter(chain), None)
                option = self._typed(row, key, stated, giver, group=group if isinstance(group, VotingGroup) else None)
                options.append(self._on_scale(option, chain))
            best = max(options, key=lambda option: option.agrees)
            found[best.about] = best
        yield from found.values()

    def _on_scale(self, found: Comparison, chain: Chain) -> Comparison:
        """95% of a range of 0 to 16 m is 15.2 m. A figure without a unit can only be held against the entry's."""
        ours = measures.measure_in(found.ours)
        if found.agrees or found.key != "setpoint" or ours is None:
            return found
        theirs = measures.measure_in(found.theirs) or measures.measure_in(f"{found.theirs} {ours.unit}")
        if theirs is None:
            return found
        trip = self.analysis.trips.get(self.function)
        scale = next((vote.range for vote in (trip.votes if trip else ()) if vote.group in chain), None)
        if theirs.unit == "%" and scale and scale.high.unit != "%" and (ours.is_of_span or ours.unit != "%"):
            agrees = same_measure(scale.point(theirs.value), on_scale(ours, scale))
        else:
            agrees = same_measure(theirs, ours) or same_measure(theirs, on_scale(ours, scale))
        return replace(found, agrees=agrees, value=theirs.text)

    def _tags(self, role: str) -> Iterator[Comparison]:
        """A register names one device of each channel, and seldom the isolator or the solenoid beside it."""
        column = GROUP_COLUMNS[role][0]
        rows = [row for row in self.rows if role in row.groups and row.groups[role].tags]
        if not rows or any(column in row.unread for row in self.rows):
            return
        named = {tag_key(tag): tag for row in rows for tag in row.groups[role].each_tag}
        acting = {tag.key for tag in self.function.effects} if role == "final" else set()
        subsystems = [chain[0] for chain in self.chains[role] if len(chain) == 1]
        if role != "sensor":
            subsystems = [one for one in subsystems if _keys(one) & (acting | named.keys())] or subsystems
        known = acting.union(*(_keys(one) for one in self.function.subsystems if one.role in (role, "interface")))
        channels = [one for group in subsystems for chain in _chains(group) for one in _own_channels(chain[0])]
        agrees = known >= named.keys() and all(channel & named.keys() for channel in channels)
        odd = next((row for row in rows if not known >= set(map(tag_key, row.groups[role].each_tag))), rows[0])
        ours = ", ".join(tag.text for group in subsystems for tag in group.tags())
        group = subsystems[0] if len(subsystems) == 1 else None
        is_plain = group is not None and not group.subgroups() and all(len(channel) == 1 for channel in channels)
        yield self._of(
            *(odd, odd.table.columns[column], "channels", ", ".join(named.values()), ours, agrees),
            group=group,
            value=list(named.values()),
            can_be_written=is_plain and len(rows) == 1,
            is_open=not channels and self.function.is_designed,
        )

    def _votes(self, row: RegisterRow, role: str) -> Iterator[Comparison]:
        stated = row.groups.get(role)
        if stated is None or not stated.voting or not all(chain[0].knows("voting") for chain in self.chains[role]):
            return
        yield from self._vote(row, role, stated)
        for tags in stated.inner_tags:
            yield from self._vote(row, role, StatedGroup(tags, stated.inner_voting))

    def _vote(self, row: RegisterRow, role: str, stated: StatedGroup) -> Iterator[Comparison]:
        """The vote is that of the innermost group that has all the tags."""
        chains = self.chains[role]
        keys = set(map(tag_key, stated.each_tag)) & set().union(*(_keys(chain[0]) for chain in chains))
        index = row.table.columns.get(GROUP_COLUMNS[role][1], 0)
        holding = [chain for chain in chains if keys <= _keys(chain[0])]
        if keys:
            holding = [one for one in holding if not any(keys <= _keys(inner) for inner in one[0].subgroups())]
        if not holding:
            # Subsystems are in series: any of the sensors trips it, and all the final elements must act.
            count, vote = sum(len(chain) == 1 for chain in chains), quantities.voting(stated.voting)
            agrees = vote.is_any or (vote.n == count and vote.m == (1 if role == "sensor" else count))
            if chains:
                ours = f"{count} subsystems in series"
                yield self._of(row, index, "voting", stated.voting, ours, agrees, can_be_written=False)
            return
        options = [self._group_vote(row, index, stated, chain, keys) for chain in holding]
        yield max(options, key=lambda option: option.agrees)

    def _group_vote(
        self, row: RegisterRow, index: int, stated: StatedGroup, chain: Chain, keys: set[str]
    ) -> Comparison:
        group, *around = chain
        agrees = same_vote(stated.voting, group)
        is_one_channel = len(group.channels) > 1 and any(keys <= channel for channel in _own_channels(group))
        if not agrees and keys and is_one_channel and stated.voting == "1oo1" and len(self.rows) > 1:
            agrees, around = True, list(chain)  # the row is one member of the vote
        table = row.table
        outer = next((one for one in around if not one_is_enough(one.vote)), None)
        if agrees and outer and keys and row.effects and isinstance(table, RegisterTable) and table.is_matrix:
            theirs, ours = f"{stated.voting}, and enough by itself", f"part of a vote of {outer.vote}"
            return self._of(row, index, "voting", theirs, ours, False, group=outer, can_be_written=False)
        return self._of(row, index, "voting", stated.voting, vote_text(group), agrees, group=group)

    @cached_property
    def _acting(self) -> dict[str, tuple[str, Effect | None]]:
        """Each output's tag and effect. A function that is not specified has only its final elements."""
        function = self.function
        acting: dict[str, tuple[str, Effect | None]] = {}
        for tag in () if function.is_specified else (tag for chain in self.chains["final"] for tag in chain[0].tags()):
            acting[tag.key] = tag.text, None
        return acting | {tag.key: (tag.text, effect) for tag, effect in function.effects.items()}

    def _effects(self) -> Iterator[Comparison]:
        """A cause may stand on several tabs, each with some of its marks."""
        causes: dict[object, list[RegisterRow]] = {}
        for row in self.rows:
            yield from (self._effect(row, position) for position in range(len(row.effects)))
            if row.trips_alone and isinstance(row.table, RegisterTable) and row.table.is_matrix:
                causes.setdefault((tuple(row.sensors), row.value("setpoint")), []).append(row)
        for rows in causes.values():
            marked = {tag_key(effect.tag) for row in rows for effect in row.effects}
            for key, (tag, effect) in self._acting.items():
                if key not in marked and (effect or self._is_channel_unmarked(key, marked)):
                    yield from self._missing_mark(rows, tag, effect)

    def _is_channel_unmarked(self, key: str, marked: set[str]) -> bool:
        channels = [one for chain in self.chains["final"] for one in _own_channels(chain[0]) if key in one]
        return any(not channel & marked and key == min(channel) for channel in channels)

    def _effect(self, row: RegisterRow, position: int) -> Comparison:
        stated, table = row.effects[position], row.table
        assert isinstance(table, RegisterTable)
        key, theirs = tag_key(stated.tag), stated.text or "a mark"
        _, effect = self._acting.get(key, ("", None))
        agrees, ours, value = key in self._acting and not stated.action, str(effect or ""), stated.text
        if effect is not None:
            # A list gives no delays, so it takes none away.
            delay_s = seconds(quantities.duration(stated.delay)) if stated.delay else 0.0
            delay_s = delay_s if stated.delay or table.is_matrix else effect.delay_s
            is_alike = not stated.action or {stated.action, effect.action} in _ALIKE
            value = Effect.of(effect.action if is_alike else stated.action, f"{delay_s:.12g} s")
            agrees = value == effect
        elif not table.is_matrix and self._is_beside_an_output(key):
            agrees = True
        is_credited = any(key in _keys(chain[0]) for chain in self.chains["final"])
        if agrees and is_credited and not stated.is_credited:
            theirs, ours, agrees, value = f"{theirs}, not credited", f"{ours}, credited".strip(", "), False, ""
        is_open = self.function.is_specified and not self.function.effects
        more = {"device": stated.tag, "value": str(value), "can_be_written": bool(value), "is_open": is_open}
        return self._of(row, stated.index, "effects", theirs, ours, agrees, **more)

    def _is_beside_an_output(self, key: str) -> bool:
        """A list's one action for a solenoid and its valve is that of the valve."""
        outputs = {tag.key for tag in self.function.effects}
        return any(key in one and one & outputs for chain in self.chains["final"] for one in _own_channels(chain[0]))

    def _missing_mark(self, rows: list[RegisterRow], tag: str, effect: Effect | None) -> Iterator[Comparison]:
        row, index = rows[0], rows[0].table.columns.get("id", 0)
        for other in rows:
            assert isinstance(other.table, RegisterTable)
            for position, column in other.table.effects.items():
                if tag_key(tag) in (tag_key(one) for written in column.tags for one in expanded(written)):
                    if position in other.unread_marks:
                        return
                    if index not in other.table.effects or (effect and column.action == effect.action):
                        row, index = other, position
        ours = str(effect or "a final element")
        yield self._of(row, index, "effects", "", ours, False, device=tag, value=None, can_be_written=bool(effect))
