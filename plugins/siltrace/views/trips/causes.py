"""Fills the cause and effect matrix from the functions."""

from collections.abc import Iterator
from itertools import count

from siltrace import display
from siltrace.analysis import nameplates
from siltrace.analysis.register_values import one_is_enough
from siltrace.analysis.registers import compared
from siltrace.analysis.trip import trip_of
from siltrace.assessment import Assessment
from siltrace.model.function import Function
from siltrace.model.identifiers import tag_key
from siltrace.model.register import Register
from siltrace.model.trip_keys import VOTE_KEYS
from siltrace.views.pages import common
from siltrace.views.trips.branches import Branch, branches_of, delay_text
from siltrace.views.trips.matrix import Cause, Column, Interlock, Mark, Matrix, Output

NOT_SPECIFIED = "Not specified: its outputs may be incomplete"
IN_ERROR = "Its logic has errors: do not program it"
NOT_SAFETY_RATED = "Not safety-rated"
_NO_ACTION = "safe state"
"""For a final element of which no effect is stated."""


def matrix_of(assessment: Assessment) -> Matrix:
    outputs: dict[str, Output] = {}
    interlocks = []
    for function in assessment.analysis.verifications:
        marks = {}
        for tag, column, mark in _effects(assessment, function):
            outputs.setdefault(
                column.key, Output(tag, nameplates.stated(assessment.analysis.plant, column.key, "service"))
            )
            marks[column] = mark
        sil, causes = display.target_sil(function.sil).removeprefix("SIL "), _causes(assessment, function)
        interlocks.append(Interlock(function, sil, causes, marks, caveats(assessment, function), remarks(function)))
    return Matrix([*interlocks, *_not_safety_rated(assessment, outputs)], outputs)


def _not_safety_rated(assessment: Assessment, outputs: dict[str, Output]) -> list[Interlock]:
    """The rows of no function in the registers' matrices. Their outputs are added to `outputs`."""
    analysis = assessment.analysis
    marks_of: dict[Cause, dict[Column, Mark]] = {}
    for row in (row for one in analysis.project.of(Register) for row in compared(analysis, one).of_no_function):
        voting = row.groups["sensor"].voting if "sensor" in row.groups else ""
        trip_point = row.value("trip_on"), row.value("setpoint"), row.value("trip_delay")
        service = row.value("service") or row.value("title")
        marks = marks_of.setdefault(Cause("1", tuple((tag,) for tag in row.sensors), service, voting, *trip_point), {})
        for effect in row.effects:
            key = tag_key(effect.tag)
            outputs.setdefault(key, Output(effect.tag, nameplates.stated(analysis.plant, key, "service")))
            marks[Column(key, effect.action or _NO_ACTION)] = Mark(is_credited=False, delay=effect.delay)
    return [Interlock(None, "", [cause], marks, remarks=[NOT_SAFETY_RATED]) for cause, marks in marks_of.items()]


def _effects(assessment: Assessment, function: Function) -> Iterator[tuple[str, Column, Mark]]:
    """Those that it states, and the devices of each final channel for which it states none."""
    finals = [group for group in assessment.analysis.verifications[function].subsystems if group.role == "final"]
    credited = {device.key for group in finals for device in group.devices}
    for tag, effect in function.effects.items():
        yield tag.text, Column(tag.key, effect.action), Mark(tag.key in credited, delay_text(effect.delay_s))
    if function.is_specified:
        return
    stated = {tag.key for tag in function.effects}
    for channel in (channel for group in finals for channel in group.series()):
        if stated.isdisjoint(device.key for device in channel):
            yield from ((device.tag, Column(device.key, _NO_ACTION), Mark(is_credited=True)) for device in channel)


def _causes(assessment: Assessment, function: Function) -> list[Cause]:
    def rows(branch: Branch, number: str, part_of: str) -> Iterator[Cause]:
        trips_alone, delay = "." not in number, delay_text(branch.delay_s)
        if branch.members:
            numbers = [f"{number}.{position}" for position in range(1, len(branch.members) + 1)]
            voting = f"{'any' if branch.voting.is_any else branch.voting} of rows {', '.join(numbers)}"
            yield Cause(number, (), "", voting, "", "", delay, part_of, trips_alone)
            for member, inner in zip(branch.members, numbers, strict=True):
                yield from rows(member, inner, f"counts towards row {number}")
            return
        vote, tags = branch.vote, [sensor.tags for sensor in branch.sensors]
        service = "; ".join(dict.fromkeys(sensor.service for sensor in branch.sensors if sensor.service))
        direction, setpoint = (vote.direction or "", vote.setpoint_text) if vote else ("", function.setpoint)
        yield Cause(number, tags, service, str(branch.voting), direction, setpoint, delay, part_of, trips_alone)

    numbers = count(1)
    causes = [
        cause
        for subsystem in branches_of(assessment.analysis, function)
        for branch, part_of in _tripping_alone(subsystem, "")
        for cause in rows(branch, str(next(numbers)), part_of)
    ]
    return causes or [Cause("1", (), "", "", function.trip_on or "", function.setpoint, "")]


def _tripping_alone(branch: Branch, part_of: str) -> Iterator[tuple[Branch, str]]:
    """Where one member of a vote is enough, as for the passes of a heater, engineers give each its own marks."""
    if not branch.members or not one_is_enough(branch.voting):
        yield branch, part_of
        return
    for member in branch.members:
        yield from _tripping_alone(member, f"{branch.voting}: trips alone" if branch.voting.n > 1 else part_of)


def _has_faulty_logic(assessment: Assessment, function: Function) -> bool:
    found = assessment.analysis.verifications[function]
    if not function.knows("subsystems", "effects") or not all(group.is_sound for group in found.subsystems):
        return True
    if not all(record.knows(*VOTE_KEYS) for record in (function, *function.groups())):
        return True
    if not function.is_specified:
        return False
    errors = common.open_errors(assessment.findings_around(function))
    plant = assessment.analysis.plant
    return (
        trip_of(assessment.analysis, function) is None
        or any(shortfall.rule == "trip-logic" for shortfall in found.shortfalls)
        or any(error.rule == "trip-logic" and error.entry == function.id for error in errors)
        or (function.is_designed and not all(plant.part(tag.key) for tag in function.effects))
    )


def caveats(assessment: Assessment, function: Function) -> list[str]:
    """Why a programmer cannot rely on what is shown."""
    holding = {
        IN_ERROR: _has_faulty_logic(assessment, function),
        NOT_SPECIFIED: not function.is_specified,
        "Specification stage": function.stage == "specification",
    }
    return [caveat for caveat, holds in holding.items() if holds]


def remarks(function: Function) -> list[str]:
    """What departs from a plain trip that latches, and must be programmed too."""
    found = []
    if function.trip_mode == "energize":
        found.append("Energize to trip")
    if function.reset == "auto":
        found.append("Resets by itself")
    if override := function.start_override:
        found.append(f"Start-up override, at most {override.origin.typed.get('max_duration', display.UNKNOWN)}")
    if function.yields_to:
        found.append(f"Yields to {', '.join(other.text for other in function.named('yields_to'))}")
    return found
