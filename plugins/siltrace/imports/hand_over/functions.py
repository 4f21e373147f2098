"""The functions, their typical, and the defaults. What no workbook says is TBD, once."""

from collections import Counter

from siltrace.imports.hand_over.account import Account, each
from siltrace.imports.hand_over.index import Index
from siltrace.imports.hand_over.stated import StatedFunction
from siltrace.imports.hand_over.subsystems import TRIP_KEYS, Subsystems
from siltrace.imports.hand_over.text import SRS_ID, Draft, item, line, under, with_comment
from siltrace.model.function import ROLES
from siltrace.model.identifiers import tag_key
from siltrace.model.paste import yaml_text
from siltrace.model.quantities import normalised
from siltrace.model.register_rows import RegisterTable
from siltrace.reading.registers.words import tags_in
from siltrace.reading.tables.cells import NOT_GIVEN
from siltrace.reading.tables.guesses import OPEN

TYPICAL_ID = "TYP-SIF"

_GENERAL = {
    "demand_mode": "low, high or continuous",
    "trip_mode": "de-energize or energize",
    "reset": "manual or auto",
    "on_detected_fault": "alarm or trip",
    "mttr": "the time to repair, like 8 h",
    "proof_test_interval": "like 12 months",
    "mission_time": "the time to replacement or overhaul, like 15 years",
    "response_time": "from demand to safe state, like 5 s",
}
"""Keys that every function needs, and that may well be the same for all. Each has a hint for its TBD."""
_ASKED_OF_EACH = {"sil": "1 to 4", "trip_on": "high, low or state", "setpoint": "with its unit"}
_OWN = ("sil", "target_pfd", *TRIP_KEYS, "safe_state", "process_safety_time", "max_spurious_trip_rate")
_NOT_COUNTED = "The SIF list does not count it among the final elements"
_ROUTES = "1H, 61511-2016, 2H with prior_use, or certified"


def _usual(values: list[str]) -> str:
    """The value that most have. Empty if none stands out."""
    value, count = Counter(values).most_common(1)[0] if values else ("", 0)
    return value if 2 * count > len(values) else ""


def _bypass_keys(duration: str) -> list[str]:
    return under(
        "bypass",
        [
            line("conditions", OPEN, "when a bypass is allowed"),
            line("max_duration", duration or OPEN),
            line("compensating_measures", OPEN, "what protects the plant meanwhile"),
            line("authorization", OPEN, "who may allow it"),
        ],
    )


class Functions:
    def __init__(self, functions: list[StatedFunction], index: Index, account: Account) -> None:
        self._index, self._account = index, account
        self.subsystems = {function: Subsystems(function, index) for function in functions}
        # A function that lacks a value must not take that of the others.
        stated = {key: [function.value(key) for function in functions] for key in _GENERAL}
        self._defaults = {key: _usual(values) if all(values) else OPEN for key, values in stated.items()}
        bypassed = [function for function in functions if function.value("bypass") not in ("", "none")]
        self._says_bypass = any(function.value("bypass") for function in functions)
        self._allows_bypass = bool(bypassed)
        self._bypass_duration = _usual([function.value("bypass_duration") for function in bypassed])
        self._typicals: dict[str, list[Subsystems]] = {}
        for function, subsystems in self.subsystems.items():
            self._typicals.setdefault(function.value("like") or TYPICAL_ID, []).append(subsystems)
        self._shares_solver = {name: len({one.solver for one in users}) == 1 for name, users in self._typicals.items()}

    def defaults(self) -> list[str]:
        lines = [line("part_of", SRS_ID)]
        for key, value in self._defaults.items():
            lines += [line(key, value, _GENERAL[key] if value == OPEN else "")] if value else []
        asked = [f"`{key}`" for key, value in self._defaults.items() if value == OPEN]
        if self._allows_bypass:
            lines += _bypass_keys(self._bypass_duration)
            asked.append("the rules for a `bypass`")
        elif not self._says_bypass:
            lines.append(
                line("bypass", OPEN, "none; or conditions, max_duration, compensating_measures, authorization")
            )
            asked.append("`bypass`")
        self._account.questions.append(f"index.md, `defaults`: give {each(asked)}.")
        return under("defaults", lines)

    def drafts(self, hazards: dict[StatedFunction, list[str]]) -> list[Draft]:
        drafts = [self._typical(name, users) for name, users in self._typicals.items()]
        functions = [self._function(function, hazards.get(function, [])) for function in self.subsystems]
        if unfinished := [draft.id for draft in functions if any(f": {OPEN}" in text for text in draft.keys)]:
            self._account.questions.append(f"functions/: decide each {OPEN} in {each(unfinished)}.")
        measured = (one for one in self.subsystems if one.value("trip_on") != "state")
        if unlimited := [one.id for one in measured if not one.value("tolerance")]:
            self._account.questions.append(
                f"functions/: give {each(unlimited)} a `tolerance` for the setpoint, like 1% of span. "
                "The check passes without it, but then no trip point can fail a proof test."
            )
        self._list_guesses()
        return drafts + functions

    def _typical(self, name: str, users: list[Subsystems]) -> Draft:
        route = line("route", OPEN, _ROUTES)
        beta = line("beta", OPEN, "for redundant channels, like 10%")
        solver = users[0].solver_keys() if self._shares_solver[name] else []
        groups = {"sensor": [beta, route], "logic": [*solver, route], "final": [beta, route]}
        lines = [
            text
            for role, keys in groups.items()
            for text in item([line("name", ROLES[role]), line("role", role), *keys])
        ]
        keys = [line("for", "function"), line("part_of", SRS_ID), *under("subsystems", lines)]
        draft = Draft("typical", name, "What the functions have in common", "typicals", keys)
        self._account.questions.append(f"{draft.path}.md: give β and the architectural route of each subsystem.")
        if solver and not users[0].solver.tags:
            self._account.questions.append(f"{draft.path}.md: name the logic solver.")
        return draft

    def _function(self, function: StatedFunction, hazards: list[str]) -> Draft:
        typical = function.value("like") or TYPICAL_ID
        keys = [line("like", typical), *([line("hazards", hazards)] if hazards else [])]
        for key in (*_OWN, *_GENERAL):
            value = function.value(key)
            if value and value != self._defaults.get(key):
                keys.append(line(key, value))
            elif not value and key in _ASKED_OF_EACH:
                keys.append(line(key, OPEN, _ASKED_OF_EACH[key]))
        keys += self._effects(function) + self._bypass(function)
        keys += under("requirements", _in_words(function))
        keys += self.subsystems[function].lines(with_solver=not self._shares_solver[typical])
        keys += under("outside", [line(tag, _NOT_COUNTED) for tag in self.not_credited(function)])
        title = function.value("title") or function.value("service") or function.id
        return Draft("function", function.id, title, "functions", keys + _not_understood(function))

    def _effects(self, function: StatedFunction) -> list[str]:
        subsystems = self.subsystems[function]
        lines = []
        for effect in function.effects:
            action = effect.action or OPEN
            delayed = under(yaml_text(effect.tag), [line("action", action), line("delay", effect.delay)])
            lines += delayed if effect.delay else [line(effect.tag, action)]
        driven = {tag_key(effect.tag) for effect in function.effects}
        driven |= {tag_key(tag) for drivers in subsystems.drivers.values() for tag in drivers}
        lines += [
            line(tag, OPEN, "close, open, stop or start") for tag in subsystems.finals if tag_key(tag) not in driven
        ]
        return under("effects", lines)

    def not_credited(self, function: StatedFunction) -> list[str]:
        """The effects that are in no channel, and what drives them."""
        credited = set(map(tag_key, self.subsystems[function].in_final_channels))
        others = [effect.tag for effect in function.effects if tag_key(effect.tag) not in credited]
        tags = (tag for effect in others for tag in (effect, *self._index.drivers_of(effect)))
        return [tag for tag in dict.fromkeys(tags) if tag_key(tag) not in credited]

    def _bypass(self, function: StatedFunction) -> list[str]:
        bypass, override = function.value("bypass"), function.value("start_override")
        lines = []
        if bypass == "none" or (override and not bypass):
            lines.append(line("bypass", "none"))
        elif not bypass and self._says_bypass:
            lines.append(line("bypass", OPEN, "none; or delete this line, and the defaults hold"))
        elif function.value("bypass_duration") != self._bypass_duration:
            lines += _bypass_keys(function.value("bypass_duration"))
        if override:
            keys = [line("max_duration", function.value("start_override_duration") or OPEN), line("ends_when", OPEN)]
            devices = [tag for tag in tags_in(override) if self._index.find(tag)]
            lines += under("start_override", keys + ([line("device", devices)] if devices else []))
        return lines

    def _list_guesses(self) -> None:
        guessed, subsystems = self._account.guessed, self.subsystems.values()
        drivers = {tag: tags for one in subsystems for tag, tags in one.drivers.items()}
        if pairs := [f"{' and '.join(tags)} with {tag}" for tag, tags in drivers.items()]:
            guessed.append(f"In series, by their loop numbers: {each(pairs)}.")
        if solvers := {tag: None for one in subsystems if one.is_solver_guessed for tag in one.solver.tags}:
            guessed.append(f"The logic solver is {each(solvers)}, from the instrument index.")
        if others := {tag: None for function in self.subsystems for tag in self.not_credited(function)}:
            guessed.append(f"Driven by a trip, but not credited there, and so under `outside`: {each(others)}.")
        if overridden := [one.id for one in self.subsystems if one.value("start_override") and not one.value("bypass")]:
            guessed.append(f"With a start-up override, and no other bypass: {each(overridden)}.")
        by_words = [one.id for one in self.subsystems if one.value("trip_on") and _is_guess(one, "trip_on")]
        if by_words:
            guessed.append(f"`trip_on` is taken from the description of {each(by_words)}.")


def _is_guess(function: StatedFunction, key: str) -> bool:
    return all(row.values[key].is_guess for row in function.rows if key in row.values)


def _in_words(function: StatedFunction) -> list[str]:
    """A cell may say more than its key can hold, as `Manual, after purge` does."""
    lines = []
    for key, topic in (("reset", "reset"), ("bypass", "bypass"), ("start_override", "startup")):
        cells = [row.cells[row.values[key].index] for row in function.rows if key in row.values]
        if cells and " " in normalised(cells[0]) and function.value(key) != "none":
            lines.append(line(topic, cells[0]))
    return lines


def _not_understood(function: StatedFunction) -> list[str]:
    """As comments, so that each stands where its answer will go."""
    return [
        with_comment("", f"Not understood. {name}: {row.cells[index]}").lstrip()
        for row in function.rows
        if isinstance(row.table, RegisterTable)
        for name, index in row.table.not_understood.items()
        if row.cells[index] not in NOT_GIVEN
    ]
