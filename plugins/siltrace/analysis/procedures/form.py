"""A proof test as a form, in working order. The page, the print and the workbook all show this."""

import hashlib
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any, Literal

from siltrace.analysis import nameplates
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.live_values import live_value, scope_of, scopes_of_rows, with_live_values
from siltrace.analysis.plant import Step
from siltrace.analysis.procedures.trip_tests import functions_tripped
from siltrace.analysis.trip import Output, Trip, Vote, trip_of
from siltrace.model.documents import ProofTest
from siltrace.model.function import Function, VotingGroup
from siltrace.model.identifiers import Reference

RowKind = Literal["preparation", "end-to-end", "response-time", "effect", "trip-point", "step", "restoration"]

_EFFECTS = {
    "close": "It closes",
    "open": "It opens",
    "stop": "It stops",
    "start": "It starts",
    "on": "It switches on",
    "off": "It switches off",
    "alarm": "It raises the alarm",
}


@dataclass(frozen=True, kw_only=True)
class FormRow:
    """One thing to do, on one device at most. Its texts have their live values filled in."""

    key: str
    """Unique in the form. It stays the same when rows are added or moved, and changes when a step is reworded."""
    kind: RowKind
    number: str = ""
    """`P1`, `T1`, `R1`, or the step's number, which all the rows of that step share."""
    action: str
    criteria: str = ""
    tag: str = ""
    """For a step that fits no device: whatever tags or models it names."""
    device: str = ""
    """The key of its device, if it has one."""
    service: str = ""
    """Or else the BOM's description."""
    range: str = ""
    setpoint: str = ""
    tolerance: str = ""
    """Without a ± sign."""
    is_partial: bool = False
    notes: tuple[tuple[str, str], ...] = ()
    """A step's Interval and the author's own columns, each with its header."""
    step: Step | None = None
    function: Function | None = None
    """The function that a row of the trip test is for."""
    vote: Vote | None = None
    """The vote whose trip point it measures."""


@dataclass(frozen=True)
class Form:
    test: ProofTest
    """It has the ID, title and revision, and says how often: `interval` and `partial_interval`."""
    covers: tuple[tuple[Function, str], ...]
    """Each function, with what it does in words."""
    preparation: tuple[FormRow, ...]
    trip_test: tuple[FormRow, ...]
    steps: tuple[FormRow, ...]
    restoration: tuple[FormRow, ...]

    @property
    def rows(self) -> tuple[FormRow, ...]:
        """In working order."""
        return (*self.preparation, *self.trip_test, *self.steps, *self.restoration)


def form_of(analysis: Analysis, test: ProofTest) -> Form:
    return analysis.remembered(_form, test)


def _form(analysis: Analysis, test: ProofTest) -> Form:
    functions = analysis.plant.linked(test, Function)
    votes: dict[str, list[tuple[Function, Vote]]] = {}
    for function in functions:
        trip = trip_of(analysis, function)
        for vote in trip.votes if trip else ():
            for tag in _sensors(vote):
                votes.setdefault(tag.key, []).append((function, vote))
    steps = [row for step in analysis.plant.steps[test] for row in _step_rows(analysis, step, votes)]
    return Form(
        test,
        covers=tuple((function, _what_it_does(analysis, function)) for function in functions),
        preparation=_listed(_to_tick(analysis, test, "preparation"), "P"),
        trip_test=_listed(_trip_test(analysis, test), "T"),
        steps=_listed(steps),
        restoration=_listed(_to_tick(analysis, test, "restoration"), "R"),
    )


def _listed(rows: Iterable[FormRow], letter: str = "") -> tuple[FormRow, ...]:
    """Numbered after the letter, and with a count after each key that repeats."""
    seen: Counter[str] = Counter()
    listed = []
    for position, row in enumerate(rows, 1):
        seen[row.key] += 1
        key = row.key if seen[row.key] == 1 else f"{row.key}/{seen[row.key]}"
        is_ready = row.number and key == row.key
        listed.append(row if is_ready else replace(row, key=key, number=row.number or f"{letter}{position}"))
    return tuple(listed)


def _digest(*texts: str) -> str:
    return hashlib.sha256("\n".join(" ".join(text.split()) for text in texts).encode()).hexdigest()[:8]


def _what_it_does(analysis: Analysis, function: Function) -> str:
    if trip := trip_of(analysis, function):
        return trip.sentence
    texts = {"": function.logic, "Setpoint: ": function.setpoint, "Safe state: ": function.safe_state}
    words = " ".join(f"{label}{text.strip().rstrip('.')}." for label, text in texts.items() if text)
    return with_live_values(analysis, words, scope_of(analysis, function))


def _to_tick(analysis: Analysis, test: ProofTest, kind: Literal["preparation", "restoration"]) -> Iterator[FormRow]:
    for text in getattr(test, kind):
        action = with_live_values(analysis, text, scope_of(analysis, test))
        yield FormRow(key=f"{kind}/{_digest(text)}", kind=kind, action=action)


def _on_device(analysis: Analysis, row: FormRow, tag: Reference, **more: Any) -> FormRow:
    """The row for one device, with what the BOMs say of it."""
    plant = analysis.plant
    return replace(
        row,
        key=f"{row.key}/{tag.key}",
        tag=tag.text,
        device=tag.key,
        service=nameplates.stated(plant, tag.key, "service") or nameplates.stated(plant, tag.key, "description"),
        range=next((cell.text for cell in nameplates.range_cells(plant, tag.key)), ""),
        **more,
    )


def _sensors(vote: Vote) -> list[Reference]:
    """Those with a range of the process. In a channel that has none, such as a switch, it is the first device."""

    def in_group(group: VotingGroup) -> Iterator[Reference]:
        for channel in group.channels:
            if isinstance(channel, VotingGroup):
                yield from in_group(channel)
            elif channel and channel[0] in vote.tags:
                yield from [tag for tag in channel if tag in vote.sensors] or channel[:1]

    return list({tag.key: tag for tag in in_group(vote.group)}.values())


def _tolerance(vote: Vote) -> str:
    return vote.typed("tolerance").removeprefix("±").removeprefix("+/-").removeprefix("+-").strip()


def _trip_test(analysis: Analysis, test: ProofTest) -> Iterator[FormRow]:
    """The whole trip comes before the trip points, so that the final elements' first movement is the one timed."""
    if test.end_to_end:
        action = with_live_values(analysis, test.end_to_end, scope_of(analysis, test))
        yield FormRow(key=f"end-to-end/{_digest(test.end_to_end)}", kind="end-to-end", action=action)
    for function in functions_tripped(analysis, test):
        trip = trip_of(analysis, function)
        sensors = [group for group in function.subsystems if group.role == "sensor"]
        if trip and (len(sensors) > 1 or not test.end_to_end):
            yield from _timed_trips(analysis, trip)
        elif function.response_time:
            yield _timed(analysis, function, f"Time that trip of {function.id}, from the demand to the safe state.")
        for effect in trip.effects if trip else ():
            yield _on_device(analysis, _effect(function, effect), effect.device)
        for vote in trip.votes if trip else ():
            for tag in _sensors(vote):
                yield _on_device(analysis, _trip_point(function, vote), tag)


def _timed(analysis: Analysis, function: Function, action: str, sensors: str = "") -> FormRow:
    within = f" within {live_value(analysis, function, 'response_time')}" if function.response_time else ""
    key = "/".join(filter(None, ("response-time", function.key, sensors)))
    return FormRow(key=key, kind="response-time", action=action, criteria=f"Safe state{within}", function=function)


def _timed_trips(analysis: Analysis, trip: Trip) -> Iterator[FormRow]:
    """Each subsystem of sensors must be able to trip the function alone."""
    function = trip.function
    for group, name in zip(function.subsystems, function.subsystem_names(), strict=True):
        if group.role == "sensor":
            which = "the sensor" if len(list(group.tags())) == 1 else f"enough sensors for the vote ({group.vote})"
            action = f"Trip {function.id} with {name}: put {which} in the trip condition. Time it to the safe state."
            yield _timed(analysis, function, action, name.lower())


def _effect(function: Function, effect: Output) -> FormRow:
    criteria = _EFFECTS.get(effect.action, effect.action)
    if effect.delay_s:
        criteria += f" after {effect.delay_s:g} s"
    action = f"Watch it when {function.id} trips."
    return FormRow(key=f"effect/{function.key}", kind="effect", action=action, criteria=criteria, function=function)


def _trip_point(function: Function, vote: Vote) -> FormRow:
    tolerance = _tolerance(vote)
    if move := {"high": "Raise", "low": "Lower"}.get(vote.direction or ""):
        action = f"{move} its reading slowly until its channel trips. Write down the trip point."
        criteria = f"Trips at {vote.setpoint_text}{f' ± {tolerance}' if tolerance else ''}"
    else:
        action = f"Make it signal “{vote.setpoint_text.rstrip('.')}”."
        criteria = "Its channel trips"
    if vote.delay_s:
        action += f" Allow for the delay of {vote.delay_s:g} s."
    return FormRow(
        key=f"trip-point/{function.key}",
        kind="trip-point",
        action=action,
        criteria=criteria,
        setpoint=vote.setpoint_text,
        tolerance=tolerance,
        function=function,
        vote=vote,
    )


def _one_or_each(values: list[tuple[Function, str]]) -> str:
    """A sensor may trip several functions, each at a setpoint of its own."""
    if len({value for _, value in values}) == 1:
        return values[0][1]
    return "; ".join(f"{value} ({function.id})" for function, value in values if value)


def _step_rows(analysis: Analysis, step: Step, votes: dict[str, list[tuple[Function, Vote]]]) -> Iterator[FormRow]:
    """`votes` are those of each sensor, by its key."""
    written = step.row
    notes = {"Interval": written.text("interval")}
    notes |= {header: written.cells[index] for header, index in written.table.other_columns().items()}
    digest = _digest(written.text("action"), written.text("criteria"), "partial" if written.partial else "")
    for tag, scope in scopes_of_rows(analysis, step.test, written):
        row = FormRow(
            key=f"step/{digest}",
            kind="step",
            number=str(step.number),
            action=with_live_values(analysis, written.text("action"), scope),
            criteria=with_live_values(analysis, written.text("criteria"), scope),
            tag=", ".join(name.text for name in written.tags or written.models),
            is_partial=written.partial,
            notes=tuple((header, with_live_values(analysis, text, scope)) for header, text in notes.items() if text),
            step=step,
        )
        if tag is None:
            yield row
            continue
        own = votes.get(tag.key, [])
        setpoint = _one_or_each([(function, vote.setpoint_text) for function, vote in own])
        tolerance = _one_or_each([(function, _tolerance(vote)) for function, vote in own])
        yield _on_device(analysis, row, tag, setpoint=setpoint, tolerance=tolerance)
