"""Live values: what `[[setpoint]]` or `[[SF-PRES-001:pfd_avg]]` stands for, as a page prints it."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from siltrace import display
from siltrace.analysis import nameplates
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.procedures.step_devices import devices_of_step
from siltrace.analysis.results import results_of
from siltrace.analysis.trip import Trip, Vote, trip_of
from siltrace.model.documents import ProofTest
from siltrace.model.entry import Entry
from siltrace.model.findings import BadInput, quoted, suggestion
from siltrace.model.function import Function
from siltrace.model.identifiers import Reference
from siltrace.model.record import key_spelling
from siltrace.model.rows import StepRow
from siltrace.model.trip_keys import VOTE_KEYS
from siltrace.model.typical import Typical
from siltrace.reliability.bands import HOURS_PER_YEAR

_BRACKETED = re.compile(r"\[\[([^\[\]\n]{1,200})\]\]")
_SEPARATOR = re.compile(r"[./]")
_FRACTIONS = ("sff", "dc", "beta", "margin", "effective", "dominant_share", "time_in_sil_band")
_RESULT_BEFORE_KEY = ("sil", "stage", "demand_mode", "method", "subsystems", "outside", "scenarios", "event_trees")
_MOST_NAMED_IN_A_TYPICAL = 4


class Scope(NamedTuple):
    """Where a text stands, which settles what a live value without an ID means."""

    entry: Entry
    functions: tuple[Function, ...]
    devices: frozenset[str] = frozenset()
    """The keys of the devices that a step is for."""
    extra: Mapping[str, str] = {}
    """Further values by name, which come before the function's."""


def scope_of(analysis: Analysis, entry: Entry) -> Scope:
    """An entry with its own functions. Those of a typical are the functions that it reaches."""
    if isinstance(entry, Function):
        return Scope(entry, (entry,))
    plant = analysis.plant
    functions = list(plant.linked(entry, Function))
    if isinstance(entry, Typical):
        for test in plant.linked(entry, ProofTest):
            functions += plant.linked(test, Function)
    return Scope(entry, tuple(dict.fromkeys(functions)))


def scope_of_step(analysis: Analysis, entry: Entry, row: StepRow) -> Scope:
    """A step that names devices speaks of the functions that have them."""
    if isinstance(entry, Typical):
        return _scope_of_devices(analysis, entry, row.tags)._replace(extra={})
    tags = devices_of_step(analysis.plant, entry, row) if isinstance(entry, ProofTest) else row.tags
    return _scope_of_devices(analysis, entry, tags or row.tags)


def scopes_of_rows(analysis: Analysis, entry: Entry, row: StepRow) -> list[tuple[Reference | None, Scope]]:
    """A proof test's step is printed once for each of its devices. Any other step is printed once."""
    tags = devices_of_step(analysis.plant, entry, row) if isinstance(entry, ProofTest) else []
    if not tags:
        return [(None, scope_of_step(analysis, entry, row))]
    return [(tag, _scope_of_devices(analysis, entry, [tag])) for tag in tags]


def _scope_of_devices(analysis: Analysis, entry: Entry, tags: Sequence[Reference]) -> Scope:
    plant, functions = analysis.plant, scope_of(analysis, entry).functions
    concerned = tuple(one for one in functions if any(plant.has_in_channel(one, tag.key) for tag in tags))
    extra = {"tag": ", ".join(tag.text for tag in tags)} if tags else {}
    ranges = [nameplates.range_cells(plant, tag.key) for tag in tags]
    if ranges and all(ranges):
        extra["range"] = "; ".join(dict.fromkeys(cells[0].text for cells in ranges))
    return Scope(entry, concerned or functions, frozenset(tag.key for tag in tags), extra)


def with_live_values(analysis: Analysis, text: str, scope: Scope) -> str:
    """A key's or a cell's text with its live values filled in. What has no value stays, and is marked."""

    def value(found: re.Match[str]) -> str:
        try:
            return _value_of(analysis, found[1], scope)
        except BadInput:
            # Each entry that is like a typical has its own value, or its own finding.
            return found[0] if isinstance(scope.entry, Typical) else f"[✗ no value {found[1]}]"

    return _BRACKETED.sub(value, text)


def mistakes_in(analysis: Analysis, text: str, scope: Scope) -> Iterator[tuple[str, BadInput]]:
    """Each live value in a key's or a cell's text that has no value, and why."""
    for written in _BRACKETED.findall(text):
        try:
            _value_of(analysis, written, scope)
        except BadInput as fault:
            yield written.strip(), fault


def _value_of(analysis: Analysis, written: str, scope: Scope) -> str:
    name, _, path = (part.strip() for part in written.partition(":"))
    if entry := analysis.project.find(name):
        return live_value(analysis, entry, path) if path else name
    if path or not is_value_name(name):
        hint = suggestion(name, (other.id for other in analysis.project.entries.values()))
        raise BadInput(f"There is no entry {name}.", f"{hint}Correct it, or take off the brackets.", rule="broken-link")
    return own_value(analysis, name, scope)


def is_value_name(name: str) -> bool:
    """Keys and results are words, while an ID has a digit or a hyphen."""
    return bool(re.fullmatch(r"[A-Za-z][a-z_ ]+(?:_90)?(?:[./].+)?", name))


def own_value(analysis: Analysis, path: str, scope: Scope) -> str:
    """A live value without an ID. Where the functions differ, each value is given with those that have it."""
    entry, key = scope.entry, key_spelling(_SEPARATOR.split(path)[0])
    if key in scope.extra:
        return scope.extra[key]
    if key == "range" and "tag" in scope.extra:
        problem = f"No BOM gives a Range for {scope.extra['tag']}, so [[{path}]] has no value."
        raise BadInput(problem, "Give the device a Range on its BOM, or take the live value out.", rule="broken-link")
    if key in ("tag", "range"):
        hint = "Use it in a step that names a device by its Device tag, Model or FMEA item."
        raise BadInput(f"This text is for no device, so [[{path}]] has no value.", hint, rule="broken-link")
    if key in entry.keys and key not in Function.keys:
        return live_value(analysis, entry, path)
    if not scope.functions:
        return _without_function(analysis, path, key, entry)
    having: dict[str, list[str]] = {}
    for function in scope.functions:
        having.setdefault(live_value(analysis, function, path, scope.devices), []).append(function.id)
    if len(having) == 1:
        return next(iter(having))
    parts = []
    for value, ids in having.items():
        is_many = isinstance(entry, Typical) and len(ids) > _MOST_NAMED_IN_A_TYPICAL
        parts.append(f"{value} ({display.counted(len(ids), 'function') if is_many else ', '.join(ids)})")
    return "; ".join(parts)


def _without_function(analysis: Analysis, path: str, key: str, entry: Entry) -> str:
    if isinstance(entry, Typical):
        return live_value(analysis, entry, path) if key in entry.origin.typed else f"[[{path}]]"
    if any(not entry.knows(name) or analysis.plant.broken(entry, name) for name in entry.links):
        return display.UNKNOWN  # the link has its own finding
    problem = f"{entry.id} has no function, so [[{path}]] has no value."
    raise BadInput(problem, f"Name the entry that you mean, like [[SF-PRES-001:{path}]].", rule="broken-link")


def live_value(analysis: Analysis, entry: Entry, path: str, devices: frozenset[str] = frozenset()) -> str:
    """A key as it is written, or a result like `subsystems.0.sff`. A list's item may also be picked by name."""
    first, *further = (part.strip() for part in _SEPARATOR.split(path))
    key = key_spelling(first)
    if not entry.knows(key) or not entry.knows("title"):
        return display.UNKNOWN
    if isinstance(entry, Function) and not further and (text := _of_the_trip(analysis, entry, key, devices)):
        return text
    written = _written(entry)
    is_key = key in written and key not in _RESULT_BEFORE_KEY
    value: Any = written if is_key else _with_results(analysis, entry, written)
    if key in entry.keys and key not in value:
        if entry.origin.has_unknown_key:
            return display.UNKNOWN
        hint = f"Give it a `{key}`, or take the live value out."
        raise BadInput(f"{entry.id} states no `{key}`, so [[{path}]] has no value.", hint, rule="broken-link")
    name = ""
    for part in (key, *further):
        options = value if isinstance(value, dict) else {}
        if isinstance(value, list):
            options = {item["name"]: item for item in value if isinstance(item, dict) and "name" in item}
            options |= {str(position): item for position, item in enumerate(value)}
        if part not in options:
            hint = f"{suggestion(part, options)}There is: {', '.join(options) or 'nothing further'}."
            raise BadInput(f"{entry.id} has no value {quoted(path)}.", hint, rule="broken-link")
        value, name = options[part], name if part.isdigit() else part
    if isinstance(value, list) and value and all(isinstance(item, str) for item in value):
        return ", ".join(value)
    if isinstance(value, dict | list):
        example = next(iter(value), "0") if isinstance(value, dict) else "0"
        hint = f"Go further, like {path}.{example}."
        raise BadInput(f"{quoted(path)} is not a single value.", hint, rule="broken-link")
    return shown(name, value)


def _written(entry: Entry) -> dict[str, Any]:
    values = {name: value for name, value in entry.origin.typed.items() if value != ""}
    if isinstance(entry, Function) and entry.requirements:
        values["requirements"] = entry.requirements
    return values | {"id": entry.id, "title": entry.title, "revision": entry.revision, "status": entry.status}


def _with_results(analysis: Analysis, entry: Entry, written: dict[str, Any]) -> dict[str, Any]:
    values = written | analysis.remembered(results_of, entry)
    if isinstance(entry, Function):
        groups = zip(entry.subsystems, values["subsystems"], strict=False)
        values["subsystems"] = [group.origin.typed | results for group, results in groups]
    return values


def _of_the_trip(analysis: Analysis, function: Function, key: str, devices: frozenset[str]) -> str:
    """What is not simply the key's text: the effects in words, and the values of sensor groups."""
    trip = trip_of(analysis, function)
    if trip is None:
        return ""
    if key == "effects" or (key == "safe_state" and not function.safe_state):
        return _effects(trip)
    if key == "logic" and not function.logic:
        return trip.sentence
    if key not in VOTE_KEYS:
        return ""
    votes = [vote for vote in trip.votes if any(tag.key in devices for tag in vote.tags)] or trip.votes
    having: dict[str, list[str]] = {}
    for vote in votes:
        having.setdefault(_typed(vote, key), []).append(vote.name)
    if len(having) == 1:
        return next(iter(having))
    return "; ".join(f"{value or 'none'} ({', '.join(names)})" for value, names in having.items())


def _effects(trip: Trip) -> str:
    texts = []
    for effect in trip.effects:
        action = {"on": "switch on", "off": "switch off"}.get(effect.action, effect.action)
        texts.append(f"{action} {effect.device.text}{f' after {effect.delay_s:g} s' if effect.delay_s else ''}")
    return ", ".join(texts)


def _typed(vote: Vote, key: str) -> str:
    giver = vote.givers.get(key)
    return shown(key, giver.origin.typed.get(key)) if giver else ""


def shown(name: str, value: Any) -> str:
    """A value, as the pages print that field."""
    if value is None or isinstance(value, str | int):
        return display.UNKNOWN if value is None else " ".join(str(value).split())
    if name in _FRACTIONS or name.endswith("coverage"):
        return display.percent(value)
    if name.startswith("max_") and name.endswith("_h"):
        return display.longest(value)
    if name.endswith(("_h", "_years")):
        return display.duration(value) if name.endswith("_h") else display.years(value * HOURS_PER_YEAR)
    if name.endswith("_s"):
        return display.duration(value / 3600)
    if name == "rrf":
        return display.risk_reduction(value)
    return display.availability(value) if name == "availability" else display.scientific(value)
