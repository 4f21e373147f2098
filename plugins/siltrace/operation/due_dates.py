"""When each procedure was last done, and when it is next due."""

import math
from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from itertools import pairwise
from typing import NamedTuple

from siltrace.analysis import variants
from siltrace.analysis.verification import Verification
from siltrace.model.documents import ProofTest
from siltrace.model.function import Function
from siltrace.operation.history import Deferral, History
from siltrace.operation.scope import TestedDevice, in_partial_steps, tested_devices

HOURS_PER_DAY = 24
_SLIP = 0.1
"""The share of its interval by which a test may slip without anyone asking for a deferral."""
_LONGEST_INTERVAL = timedelta(days=365_000)
"""A longer one would leave the calendar."""


@dataclass(frozen=True)
class Due:
    """A procedure's full or partial test, going by the device that has waited longest for it."""

    test: ProofTest
    is_partial: bool
    functions: list[Function]
    devices: list[str]
    """The tags that are due first; empty where that is all of them."""
    last: date | None
    """None if those have not passed since they went into service."""
    interval: timedelta
    planned: date
    deferral: Deferral | None
    days_overdue: int
    is_overdue: bool
    """False within the project's grace."""
    has_doubtful_deferral: bool = False
    """A deferral without a Date names a day still to come, but was taken as used."""

    @property
    def due(self) -> date:
        return self.deferral.deferred_to if self.deferral else self.planned


class _Waiting(NamedTuple):
    tag: str
    in_service: datetime
    passes: list[datetime]
    interval: timedelta
    replaced: datetime | None

    @property
    def renewed(self) -> date:
        """The day of its last pass or replacement; the earliest of all days if it has had neither."""
        return max([self.replaced or datetime.min, *self.passes[-1:]]).date()

    @property
    def planned(self) -> date:
        return max(self.in_service.date(), self.renewed) + self.interval

    def late_passes(self) -> list[date]:
        """Those so late that a deferral was probably given for them."""
        longest = self.interval * (1 + _SLIP)
        return [done.date() for before, done in pairwise([self.in_service, *self.passes]) if done - before > longest]


def whole_days(hours: float) -> timedelta:
    """Rounded down, so that no test is due later than the figures assume."""
    return timedelta(days=min(math.floor(hours / HOURS_PER_DAY + 1e-9), _LONGEST_INTERVAL.days))


def _waiting(history: History, function: Function, tested: TestedDevice) -> dict[tuple[ProofTest, bool], _Waiting]:
    key, start = tested.device.key, history.in_service[function]
    tag, replaced = tested.device.tag, history.last_replaced(key)
    waiting = {}
    for test in tested.procedures:
        if hours := min(filter(None, (test.interval, tested.group.interval_h)), default=None):
            waiting[test, False] = _Waiting(tag, start, history.passes(test, key), whole_days(hours), replaced)
    if partial := _partial_test(history, tested):
        procedure, partial_h = partial
        passes = partial_passes(history, tested)
        for test in tested.procedures:
            passes += history.passes(test, key)
        waiting[procedure, True] = _Waiting(tag, start, sorted(passes), whole_days(partial_h), replaced)
    return waiting


def _partial_test(history: History, tested: TestedDevice) -> tuple[ProofTest, float] | None:
    """The procedure and the interval of a device's partial test, if the figures credit one or a step asks for one."""
    tests = [*tested.partial_procedures, *tested.procedures]
    asking = [test for test in tests if tested.device.key in history.analysis.remembered(in_partial_steps, test)]
    credited_h = tested.group.settings.partial_test_interval
    if not asking and credited_h:
        credited = tested.group.tested((tested.device,))
        if credited is None or credited[0].partial_test_coverage:
            asking = tests
    intervals = [credited_h, *(test.partial_interval for test in asking)]
    intervals += [test.interval for test in tested.partial_procedures]
    if not asking or not any(intervals):
        return None
    return asking[0], min(filter(None, intervals))


def _waiting_outside_channels(history: History, function: Function, test: ProofTest) -> list[_Waiting]:
    """A procedure that tests no device of a channel is due all the same."""
    hours = test.interval or function.proof_test_interval
    if not hours:
        return []
    start, keys = history.in_service[function], sorted(history.plant.devices_tested(test)) or [""]
    return [
        _Waiting("", start, history.passes(test, key), whole_days(hours), history.last_replaced(key)) for key in keys
    ]


def partial_passes(history: History, tested: TestedDevice) -> list[datetime]:
    passes = []
    for test in (*tested.procedures, *tested.partial_procedures):
        passes += history.passes(test, tested.device.key, partial=True)
    for test in tested.partial_procedures:
        passes += history.passes(test, tested.device.key)
    return passes


def due_dates(history: History) -> list[Due]:
    """Soonest first."""
    waiting: dict[tuple[ProofTest, bool], list[_Waiting]] = defaultdict(list)
    functions: dict[tuple[ProofTest, bool], dict[Function, None]] = defaultdict(dict)
    for function in history.in_service:
        for tested in tested_devices(history.analysis, function):
            for kind, device in _waiting(history, function, tested).items():
                waiting[kind].append(device)
                functions[kind][function] = None
    in_channels = {test for test, _ in waiting}
    for function in history.in_service:
        for test in history.plant.linked(function, ProofTest):
            if test not in in_channels and (devices := _waiting_outside_channels(history, function, test)):
                waiting[test, False] += devices
                functions[test, False][function] = None
    dues = [_due(history, *kind, list(functions[kind]), devices) for kind, devices in waiting.items()]
    return sorted(dues, key=lambda due: due.due)


def _due(history: History, test: ProofTest, is_partial: bool, functions: list[Function], every: list[_Waiting]) -> Due:
    first = min(every, key=lambda device: device.planned)
    planned = first.planned
    soonest = [device.tag for device in every if device.tag and device.planned == planned]
    deferrals = [] if is_partial else history.deferrals[test]
    deferral = _deferral_in_force(deferrals, first)
    days_overdue = max((history.as_of - (deferral.deferred_to if deferral else planned)).days, 0)
    grace_days = 0.0 if deferral else first.interval.days * (history.analysis.settings.test_grace or 0.0)
    return Due(
        test,
        is_partial,
        functions,
        devices=list(dict.fromkeys(soonest)) if len(soonest) < len(every) else [],
        last=first.passes[-1].date() if first.passes else None,
        interval=first.interval,
        planned=planned,
        deferral=deferral,
        days_overdue=days_overdue,
        is_overdue=days_overdue > grace_days + 1e-9,
        has_doubtful_deferral=not deferral
        and any(not one.row.when and one.deferred_to >= history.as_of for one in deferrals),
    )


def _unused_deferrals(deferrals: list[Deferral], device: _Waiting) -> list[Deferral]:
    """A deferral holds for one test. The test that it was given for uses it up."""
    last = device.renewed
    unused = [one for one in deferrals if one.row.when and one.row.when.date() > last]
    undated = [one for one in deferrals if one.row.when is None and one.deferred_to >= last]
    undated.sort(key=lambda one: one.deferred_to)
    late = device.late_passes() if undated else []
    if last in late:
        del undated[0]
    if late:
        # One that reaches over several tests may have been given for any that was late.
        undated = [one for one in undated if one.deferred_to <= device.planned + device.interval]
    return [*undated, *unused]


def _deferral_in_force(deferrals: list[Deferral], device: _Waiting) -> Deferral | None:
    """The newest, which may also shorten or withdraw an earlier one."""
    unused = _unused_deferrals(deferrals, device)
    if unused and unused[-1].deferred_to > device.planned:
        return unused[-1]
    return None


def as_deferred(history: History, due: Due, function: Function) -> Verification:
    """The function if this procedure were always done as late as it now will be."""
    verification = history.analysis.verifications[function]
    hours = (due.interval + (due.due - due.planned)).days * HOURS_PER_DAY
    names = {one.group.name for one in tested_devices(history.analysis, function) if due.test in one.procedures}
    subsystems = []
    for subsystem in verification.subsystems:
        if any(group.name in names for group in subsystem.groups()):
            subsystems.append(variants.with_interval(replace(subsystem, keeps_interval=False), hours))
        else:
            subsystems.append(subsystem)
    return verification.with_subsystems(subsystems)
