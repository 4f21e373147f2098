"""The acceptance cases of a SAT or FAT, derived from what its functions are specified to do."""

from collections import Counter
from dataclasses import replace

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.procedures import output_cases, sensor_cases
from siltrace.analysis.procedures.case import KINDS, Case
from siltrace.analysis.procedures.stimulus import Subject
from siltrace.analysis.trip import trip_of
from siltrace.model.documents import Sat
from siltrace.model.function import Function
from siltrace.model.identifiers import natural_order

__all__ = ["KINDS", "Case", "cases_of", "cases_of_function", "has_cases"]


def cases_of(analysis: Analysis, sat: Sat) -> list[Case]:
    """Function by function, in working order. Empty without `cases: derived`."""
    if not sat.cases:
        return []
    functions = sorted(analysis.plant.linked(sat, Function), key=lambda function: natural_order(function.id))
    return [case for function in functions for case in cases_of_function(analysis, function)]


def cases_of_function(analysis: Analysis, function: Function) -> list[Case]:
    """Empty unless it says what trips it and what follows."""
    return analysis.remembered(_derived, function)


def has_cases(analysis: Analysis, function: Function) -> bool:
    """Whether it says enough: a trip point for each vote, and its effects."""
    trip = trip_of(analysis, function)
    if trip is None or not trip.votes or not trip.effects:
        return False
    return all(vote.setpoint or (vote.direction == "state" and vote.setpoint_text) for vote in trip.votes)


def _derived(analysis: Analysis, function: Function) -> list[Case]:
    if not has_cases(analysis, function):
        return []
    subject = Subject(analysis.trips[function])
    cases = [
        *sensor_cases.trip_points(analysis, subject),
        *sensor_cases.votes(subject),
        *sensor_cases.delays(subject),
        *sensor_cases.response_times(subject),
        *output_cases.effects(subject),
        *output_cases.latch_and_reset(subject),
        *sensor_cases.bypasses(subject),
        *output_cases.overrides(subject),
        *sensor_cases.faults(analysis, subject),
        *output_cases.loss_of_supply(subject),
    ]
    counts: Counter[str] = Counter()
    numbered = []
    for case in cases:
        counts[case.kind] += 1
        numbered.append(replace(case, position=counts[case.kind]))
    return numbered
