"""Values that other documents copy from the SRS. The SRS governs, so the finding is on the copy."""

import re
from collections.abc import Callable, Iterator
from itertools import chain
from typing import Any

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.claims.claim import in_common
from siltrace.analysis.focus import Focus
from siltrace.analysis.plant import Plant
from siltrace.analysis.procedures.trip_tests import devices_in_full_steps, is_for_some_devices
from siltrace.analysis.subsystem import Subsystem
from siltrace.model.documents import Fmea, ProofTest, Sheet
from siltrace.model.entry import Entry
from siltrace.model.findings import Finding, quoted
from siltrace.model.function import Function
from siltrace.model.quantities import normalised
from siltrace.reliability.bands import exceeds, to_12_digits
from siltrace.rules.common import all_groups
from siltrace.rules.declaration import rule

DISAGREES_WITH_SRS = rule(
    "disagrees-with-srs",
    family="Trace",
    decides_verdict=True,
    when="A copied SIL, interval, setpoint or response time differs from the SRS, or a step's Interval or a "
    "fault's Reaction does, or a register's cells, marks or functions do. In `end_to_end` it is a warning. A tighter "
    "time in a SAT, or a procedure that is done more often, is a note.",
    why="The calculation holds only if the plant is built and tested to the SRS.",
    remedy="Correct the copy, or revise the SRS.",
)

_ALARM = re.compile(r"larm|alert|annunc|warn|indicat|meld|varsel|varsl")

_TRIP = re.compile(r"trip|shut|stop|safe state|de-?energ|clos|\boff\b|abschalt|auslös|sicher|stans|steng|utkobl")

_NEGATED = re.compile(r"\b(?:no|not|without|does not|keine?|ohne|ingen|uten) [\w-]+(?: (?:down|off))?")

_BETWEEN_REACTIONS = re.compile(r"[,;/+&]| (?:and|then|und|og|och|en|et|y) ")


def differs(entry: Entry, name: str, copied: str, function: Function, governing: str, why: str = "") -> Finding:
    problem = f"`{name}` is {copied} here, but {function.id} says {governing}.{why}"
    hint = "The SRS governs: correct this copy, or revise the SRS."
    return DISAGREES_WITH_SRS.finding(entry.id, name, entry.at(name), problem, hint)


def strictest(
    entry: Entry,
    name: str,
    values: dict[Function, Any],
    pick: Callable[..., Any],
    show: Callable[[Any], str],
    *,
    may_be_less: bool = False,
) -> Iterator[Finding]:
    """A document that serves several functions follows the most demanding of them."""
    copied = getattr(entry, name)
    if copied is not None and values and None not in values.values():
        function = pick(values, key=values.get)
        if may_be_less and exceeds(values[function], copied):
            required = show(values[function])
            problem = f"`{name}` is {show(copied)} here, which is stricter than the {required} of {function.id}."
            hint = "That is allowed. The figures use the SRS's value."
            yield DISAGREES_WITH_SRS.finding(entry.id, name, entry.at(name), problem, hint, "note")
        elif to_12_digits(copied) != to_12_digits(values[function]):
            yield differs(entry, name, show(copied), function, show(values[function]))


def _groups_with(analysis: Analysis, function: Function, keys: set[str]) -> list[Subsystem]:
    """The function's groups that have one of these devices in a channel of their own."""
    groups = []
    for group in analysis.verifications[function].groups:
        devices = chain.from_iterable(group.own_series())
        if any(device.key in keys for device in devices):
            groups.append(group)
    return groups


def _interval(analysis: Analysis, function: Function, copied: float | None, keys: set[str]) -> float | None:
    """The shortest interval of the groups concerned; the function's own will do where it is no longer."""
    own = function.proof_test_interval
    if own is None:
        return None
    intervals = []
    for group in _groups_with(analysis, function, keys):
        if not group.knows_settings:
            return None
        intervals.append(group.interval_h or own)
    shortest = min(intervals, default=own)
    if copied == own and own <= shortest:
        return own
    return shortest


@DISAGREES_WITH_SRS.check
def title_blocks(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """An FMEA or a drawing must not be made to another SIL or interval than the SRS's."""
    plant = analysis.plant
    for fmea in focus.of(Fmea):
        yield from _title_block(analysis, fmea, {mode.tag.key for mode in plant.modes[fmea]})
    for sheet in focus.of(Sheet):
        yield from _title_block(analysis, sheet, plant.tags_on(sheet))
        yield from _tests_of_other_functions(plant, sheet)


def _title_block(analysis: Analysis, entry: Fmea | Sheet, keys: set[str]) -> Iterator[Finding]:
    copied = entry.proof_test_interval
    sils, intervals, own_intervals = {}, {}, []
    for function in analysis.plant.linked(entry, Function):
        sils[function] = function.sil
        intervals[function] = _interval(analysis, function, copied, keys)
        own_intervals.append(function.proof_test_interval or 0)
    yield from strictest(entry, "sil", sils, max, display.target_sil)
    # A title block has room for one interval, and may give the function's even where a group has its own.
    if copied != min(own_intervals, default=None):
        yield from strictest(entry, "proof_test_interval", intervals, min, display.duration)


def _tests_of_other_functions(plant: Plant, sheet: Sheet) -> Iterator[Finding]:
    functions = plant.linked(sheet, Function)
    if not functions:
        return
    their_tests: set[ProofTest] = set()
    for function in functions:
        their_tests.update(plant.linked(function, ProofTest))
    for test in plant.named(sheet, "proof_tests"):
        if test not in their_tests and test.knows("functions"):
            governing = ", ".join(other.id for other in plant.linked(functions[0], ProofTest)) or "none"
            yield differs(sheet, "proof_tests", test.id, functions[0], governing)


def _partial_interval(analysis: Analysis, function: Function, keys: set[str]) -> float | None:
    """The shortest partial test interval of the groups concerned, if any has one."""
    intervals = []
    for group in _groups_with(analysis, function, keys):
        if group.settings.partial_test_interval:
            intervals.append(group.settings.partial_test_interval)
    return min(intervals, default=None)


def _left_to_others(analysis: Analysis, test: ProofTest, function: Function) -> set[str]:
    """The devices that another procedure answers for: by a full step, or as one for the whole function."""
    plant, keys = analysis.plant, set()
    for other in plant.linked(function, ProofTest):
        if other is not test:
            keys |= analysis.remembered(devices_in_full_steps, other)
        if not is_for_some_devices(analysis, other, function):
            sheets = plant.named(other, "sheets")
            keys |= {key for key in plant.devices(function) if plant.is_on_any(key, sheets)}
    return keys


@DISAGREES_WITH_SRS.check
def test_intervals(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """The figures hold only if the procedure is done as often as they assume."""
    plant = analysis.plant
    for test in focus.of(ProofTest):
        tested = plant.devices_tested(test)
        partly_tested = plant.devices_tested(test, partial_only=True)
        intervals, partial_intervals = {}, {}
        for function in plant.linked(test, Function):
            on_sheets = {key for key in plant.devices(function) if plant.is_on_any(key, plant.named(test, "sheets"))}
            # A device without an FMEA may have no step, so it also goes by the sheets that the test covers.
            not_analysed = on_sheets - analysis.inventories[function].modes.keys()
            if is_for_some_devices(analysis, test, function):
                not_analysed -= _left_to_others(analysis, test, function)
            intervals[function] = _interval(analysis, function, test.interval, tested | not_analysed)
            if partial := _partial_interval(analysis, function, partly_tested or on_sheets):
                partial_intervals[function] = partial
        yield from strictest(test, "interval", intervals, min, display.duration, may_be_less=True)
        yield from strictest(test, "partial_interval", partial_intervals, min, display.duration, may_be_less=True)


@DISAGREES_WITH_SRS.check
def step_intervals(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """The figures take every step to be done whenever its procedure is."""
    hint = "Do it that often. Or give its group a `proof_test_interval`, and the step a procedure of its own."
    for test in focus.of(ProofTest):
        steps = analysis.plant.steps[test]
        for step in steps:
            own_h = step.row.interval_h
            scheduled_h = test.interval
            if step.row.partial and test.partial_interval:
                scheduled_h = test.partial_interval
            if own_h and scheduled_h and exceeds(own_h, scheduled_h):
                problem = (
                    f"Step {step.number} is done every {display.duration(own_h)}, "
                    f"but the figures count on {test.id} every {display.duration(scheduled_h)}."
                )
                yield DISAGREES_WITH_SRS.finding(test.id, f"step {step.number}", step.row.at("interval"), problem, hint)


def _only_alarms(reaction: str) -> bool:
    """Every part of the cell names an alarm, and none a trip."""
    text = _NEGATED.sub("", normalised(reaction))
    parts = [part for part in _BETWEEN_REACTIONS.split(text) if part.strip()]
    return bool(parts) and all(_ALARM.search(part) for part in parts) and not _TRIP.search(text)


@DISAGREES_WITH_SRS.check
def fault_reactions(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A PFH leaves out the detected faults only if they trip."""
    hint = "Make the fault trip, or write `on_detected_fault: alarm` in the function."
    for function, group in all_groups(focus):
        if function.low_demand or not group.trips_on_detected_fault:
            continue
        governing = f"{function.id} says that a detected fault trips"
        for device in group.own_devices:
            for row in device.modes:
                if row.rates and row.rates.dd and _only_alarms(row.text("reaction")):
                    fmea = analysis.plant.modes_in(row)[0].fmea
                    problem = f"The Reaction of {row.item} is {quoted(row.text('reaction'))}, but {governing}."
                    finding = DISAGREES_WITH_SRS.finding(fmea.id, row.item, row.at("reaction"), problem, hint)
                    yield in_common(finding, f"Dangerous faults only alarm, but {governing}.", row.table.where)
