"""Alerts on single events. Each ends when its row has a name under Closed by, but for a bypass that is open."""

from collections.abc import Iterator
from datetime import datetime, time
from typing import NamedTuple

from siltrace import display
from siltrace.model.documents import ProofTest
from siltrace.model.function import Function
from siltrace.operation.alert import Alert
from siltrace.operation.bypasses import Bypass
from siltrace.operation.failure_classes import doubt_on_class
from siltrace.operation.history import Failure, History, Test, hours_between, midnight
from siltrace.operation.scope import tested_devices
from siltrace.reliability.bands import exceeds

_CLOSE_IT = "When it has been dealt with, put a name under Closed by."


def moment(when: datetime) -> str:
    return when.date().isoformat() if when.time() == time() else when.isoformat(" ", "minutes")


def _repeats(history: History, test: ProofTest, records: list[Test]) -> dict[Test, Test | None]:
    """Each failed test, with the pass by which all its devices had passed one as thorough. None if they have not."""
    repeats: dict[Test, Test | None] = {}
    waiting: dict[Test, set[str]] = {}
    for done in records:
        keys = {tag.key for tag in done.row.tags}
        if not done.row.has_passed:
            repeats[done] = None
            waiting[done] = keys or history.plant.devices_tested(test, partial_only=bool(done.row.is_partial))
            continue
        for failed, left in list(waiting.items()):
            if done.row.is_partial and not failed.row.is_partial:
                continue
            waiting[failed] = left - keys
            if not keys or (left and left <= keys):
                repeats[failed] = done
                del waiting[failed]
    return repeats


def _lacks_failure(history: History, test: ProofTest, failed: Test, repeat: Test) -> bool:
    """Whether a test failed in service, and none of its devices has a failure from that day to the repeat's."""
    plant = history.plant
    functions = [function for function in plant.linked(test, Function) if function in history.in_service]
    if all(failed.when < history.in_service[function] for function in functions):
        return False
    keys = {tag.key for tag in failed.row.tags}
    if not keys:
        keys = plant.devices_tested(test).union(*({*plant.devices(one), *one.left_outside} for one in functions))
    first, last = sorted((failed.when.date(), repeat.when.date()))
    return not any(first <= failure.when.date() <= last for key in keys for failure in history.failures_of.get(key, ()))


def failed_tests(history: History) -> Iterator[Alert]:
    for test, records in history.tests.items():
        # A fault that fails several attempts is one failure, from the first of them.
        first_attempts: dict[object, Test] = {}
        for done, repeat in _repeats(history, test, records).items():
            first = first_attempts.setdefault((repeat, frozenset(tag.key for tag in done.row.tags)), done)
            if done.row.closed_by:
                continue
            tags = display.listed(tag.text for tag in done.row.tags)
            opening = f"{test.id} failed on {moment(done.when)}{tags and f' for {tags}'}"
            if repeat is None:
                rule, problem = "open-failure", f"{opening}, and has not passed since."
                hint = "Repair the fault, repeat the test, and record both."
            elif first is done and _lacks_failure(history, test, done, repeat):
                rule = "unclassified-failure"
                problem = f"{opening} and passed on {moment(repeat.when)}, but no failure is recorded between the two."
                hint = "Add it under Failures, with its Class. If no device was faulty, put a name under Closed by."
            else:
                continue
            functions, problem = history.plant.linked(test, Function), f"{problem} {done.row.fault}".rstrip()
            yield Alert(rule, test.id, tags or moment(done.when), problem, hint, done.row.at(), functions, done.when)


def _repair_time_h(history: History, failure: Failure, key: str) -> float:
    """The shortest that any function assumes."""
    uses = (tested for function in history.users(key) for tested in tested_devices(history.analysis, function))
    return min((use.repair_time_h(failure.row.failure_class) for use in uses if use.device.key == key), default=0.0)


def failures(history: History) -> Iterator[Alert]:
    for failure in history.failures:
        row = failure.row
        for tag in row.tags if not row.closed_by and not row.unread else ():
            if not history.plant.has_device(tag.key):
                continue  # it is retired, or has a finding
            opening = f"The failure of {tag.text} on {moment(failure.when)}"
            functions = history.plant.users(tag.key)
            entry, when = failure.log.id, failure.when
            if doubt := doubt_on_class(history, failure, tag):
                problem = f"{opening} {doubt[0]}."
                yield Alert("unclassified-failure", entry, tag.text, problem, doubt[1], row.at(), functions, when)
            if not row.is_dangerous or history.restored(failure, tag.key):
                continue
            repair_h = _repair_time_h(history, failure, tag.key)
            if exceeds(hours_between(failure.when, midnight(history.as_of)), repair_h):
                problem = f"{opening} is dangerous, and not restored. The figures assume {display.duration(repair_h)}."
                hint = "Repair it, and give the date under Restored."
                yield Alert("open-failure", entry, tag.text, problem, hint, row.at(), functions, when)


class _Allowance(NamedTuple):
    function: Function
    noun: str
    allowed_h: float
    taken_h: float

    @property
    def is_exceeded(self) -> bool:
        return not self.allowed_h or exceeds(self.taken_h, self.allowed_h)


def _allowances(function: Function, bypass: Bypass) -> Iterator[_Allowance]:
    """Rows of the Kind start-up are held against `start_override`, unless the function is older than that key."""
    override = function.start_override
    knows_start_ups = bool(bypass.start_ups) and (function.is_specified or override is not None)
    if knows_start_ups:
        taken_h = sum(span.total_seconds() for span in bypass.start_ups) / 3600
        yield _Allowance(function, "start-up override", (override and override.max_duration) or 0.0, taken_h)
    if not knows_start_ups or len(bypass.start_ups) < bypass.row_count:
        allowed_h = (function.bypass and function.bypass.max_duration) or 0.0
        yield _Allowance(function, "bypass", allowed_h, hours_between(bypass.since, bypass.until))


def _bypass_alert(history: History, bypass: Bypass) -> Alert | None:
    functions = history.bypassed_functions(bypass)
    if not functions:
        return None  # it is of something retired, or has a finding
    allowances = [allowance for function in functions for allowance in _allowances(function, bypass)]
    tightest = min(allowances, key=lambda allowance: (not allowance.is_exceeded, allowance.allowed_h))
    strictest, noun, allowed_h, hours = tightest
    subject = display.listed(tag.text for tag in bypass.tags) or strictest.id
    purpose = "" if noun == "bypass" else f" for a {noun}"
    allowance = f"{strictest.id} allows {display.duration(allowed_h) + purpose if allowed_h else f'no {noun}'}."
    if bypass.row_count > 1:
        allowance += f" Its {bypass.row_count} rows have under an hour between them, so they are one bypass."
    if bypass.is_open:
        problem = f"{subject} has been bypassed since {moment(bypass.when)}. {allowance}"
        hint = "Remove the bypass, and give the time under End."
    elif not bypass.row.closed_by and tightest.is_exceeded:
        problem = f"{subject} was bypassed for {round(hours, 2):g} h from {moment(bypass.when)}. {allowance}"
        hint = _CLOSE_IT
    else:
        return None
    return Alert("bypass-exceeded", strictest.id, subject, problem, hint, bypass.row.at(), functions, bypass.when)


def bypasses(history: History) -> Iterator[Alert]:
    for bypass in history.bypasses:
        if alert := _bypass_alert(history, bypass):
            yield alert


def failed_demands(history: History) -> Iterator[Alert]:
    for function, trips in history.trips.items():
        for when, _, row in trips:
            if row.is_demand is None or row.closed_by:
                continue
            occasion = f"{'a demand' if row.is_demand else 'a spurious trip'} on {moment(when)}"
            if row.has_worked is False:
                problem = f"{function.id} failed on {occasion}."
            elif (
                row.response_time_h and function.response_time and exceeds(row.response_time_h, function.response_time)
            ):
                problem = (
                    f"{function.id} took {display.duration(row.response_time_h)} on {occasion}. "
                    f"Its response time is {display.duration(function.response_time)}."
                )
            else:
                continue
            hint = f"Find the cause, and record any failure. {_CLOSE_IT}"
            yield Alert("failed-on-demand", function.id, moment(when), problem, hint, row.at(), [function], when)
