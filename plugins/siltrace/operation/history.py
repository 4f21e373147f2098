"""The logs' rows up to a date, sorted to the procedures, devices and functions that they are about."""

from collections import defaultdict
from datetime import date, datetime, time
from functools import cached_property
from typing import NamedTuple

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.log_events import events_of
from siltrace.analysis.log_records import plant_zone
from siltrace.model.documents import ProofTest
from siltrace.model.function import Function
from siltrace.model.log import Log
from siltrace.model.log_rows import BypassRow, DeferralRow, FailureRow, LogRow, ProofTestRow, ReplacementRow, TripRow
from siltrace.operation.bypasses import Bypass, joined
from siltrace.operation.order import as_they_happened

_SECONDS_PER_HOUR = 3600


def midnight(day: date) -> datetime:
    return datetime.combine(day, time())


def hours_between(start: datetime, end: datetime) -> float:
    return (end - start).total_seconds() / _SECONDS_PER_HOUR


class Test(NamedTuple):
    when: datetime
    log: Log
    row: ProofTestRow

    def covers(self, key: str) -> bool:
        return not self.row.tags or any(tag.key == key for tag in self.row.tags)


class Failure(NamedTuple):
    when: datetime
    log: Log
    row: FailureRow


class Trip(NamedTuple):
    when: datetime
    log: Log
    row: TripRow


class Replacement(NamedTuple):
    when: datetime
    log: Log
    row: ReplacementRow


class Deferral(NamedTuple):
    deferred_to: date
    log: Log
    row: DeferralRow


class History:
    """A row that names something unknown, or has lost a value, earns nothing. It has a finding of its own."""

    def __init__(self, analysis: Analysis, as_of: date) -> None:
        self.analysis, self.plant, self.as_of = analysis, analysis.plant, as_of
        self.in_service: dict[Function, datetime] = {}
        for function in analysis.verifications:
            if function.in_service and function.in_service <= as_of:
                self.in_service[function] = midnight(function.in_service)
        self.tests: dict[ProofTest, list[Test]] = defaultdict(list)
        self.deferrals: dict[ProofTest, list[Deferral]] = defaultdict(list)
        self.trips: dict[Function, list[Trip]] = defaultdict(list)
        self.failures: list[Failure] = []
        self.bypasses: list[Bypass] = []
        self.replacements: dict[str, list[Replacement]] = defaultdict(list)
        """By device key."""
        self.zone = analysis.remembered(plant_zone)
        # By device key, or None for the rows that are of all of a procedure's devices.
        self._passes: dict[tuple[ProofTest, str | None, bool], list[datetime]] = defaultdict(list)
        self._full_tests: dict[tuple[ProofTest, str | None], list[datetime]] = defaultdict(list)
        logs = {row: log for log in analysis.project.of(Log) for row in events_of(analysis, log)}
        for row in as_they_happened(list(logs), self.zone):
            log = logs[row]
            if isinstance(row, DeferralRow):
                self._add_deferral(log, row)
            elif row.when and self.has_happened(row.when):
                self._add_event(row.when, log, row)
        self.bypasses = joined(self.plant, self.bypasses)

    def has_happened(self, when: datetime | None) -> bool:
        return when is not None and when.date() <= self.as_of

    def _add_deferral(self, log: Log, row: DeferralRow) -> None:
        test = self.plant.resolve(row.procedure, ProofTest)
        if test and row.deferred_to and not row.unread and (row.when is None or self.has_happened(row.when)):
            self.deferrals[test].append(Deferral(row.deferred_to, log, row))

    def _add_event(self, when: datetime, log: Log, row: LogRow) -> None:
        if isinstance(row, ProofTestRow):
            test = self.plant.resolve(row.procedure, ProofTest)
            if test and (row.has_passed is False or not row.unread):
                self._add_test(test, Test(when, log, row))
        elif isinstance(row, FailureRow):
            self.failures.append(Failure(when, log, row))
        elif isinstance(row, TripRow):
            if function := self.plant.resolve(row.function, Function):
                self.trips[function].append(Trip(when, log, row))
        elif isinstance(row, BypassRow):
            self._add_bypass(when, log, row)
        elif isinstance(row, ReplacementRow) and not row.unread:
            for tag in row.tags:
                self.replacements[tag.key].append(Replacement(when, log, row))

    def _add_bypass(self, when: datetime, log: Log, row: BypassRow) -> None:
        since = self.instant(row, when)
        if row.end and self.has_happened(row.end):
            until = max(self.instant(row, row.end), since)
            self.bypasses.append(Bypass(when, log, row, since, until, is_open=False, tags=row.tags))
        elif "end" not in row.unread:
            until = max(midnight(self.as_of), since)
            self.bypasses.append(Bypass(when, log, row, since, until, is_open=True, tags=row.tags))

    def instant(self, row: LogRow, written: datetime) -> datetime:
        """One of a row's times on the plant's clock, so that it can be compared with another row's."""
        return written + row.shift_to(self.zone)

    def last_replaced(self, key: str) -> datetime | None:
        return max((replacement.when for replacement in self.replacements.get(key, ())), default=None)

    def new_since(self, function: Function, key: str) -> datetime:
        """From when a device's age counts."""
        return max(self.in_service[function], self.last_replaced(key) or datetime.min)

    def restored(self, failure: Failure, key: str) -> datetime | None:
        """On the plant's clock: its Restored, or else the device's next replacement. None while it is still faulty."""
        row = failure.row
        if row.restored:
            return self.instant(row, row.restored) if self.has_happened(row.restored) else None
        replaced = (self.instant(one.row, one.when) for one in self.replacements.get(key, ()))
        return next((when for when in replaced if when > self.instant(row, failure.when)), None)

    def _add_test(self, test: ProofTest, done: Test) -> None:
        self.tests[test].append(done)
        for key in [tag.key for tag in done.row.tags] or (None,):
            if done.row.has_passed:
                self._passes[test, key, bool(done.row.is_partial)].append(done.when)
            if not done.row.is_partial:
                self._full_tests[test, key].append(done.when)

    def users(self, key: str) -> list[Function]:
        """The functions in service that have this device in a channel."""
        return [function for function in self.plant.users(key) if function in self.in_service]

    def hours_in_service(self, function: Function, until: datetime | None = None) -> float:
        return hours_between(self.in_service[function], until or midnight(self.as_of))

    def bypassed_functions(self, bypass: Bypass) -> list[Function]:
        functions = [function for tag in bypass.tags for function in self.users(tag.key)]
        named = self.plant.resolve(bypass.row.function, Function)
        if named and named in self.in_service:
            functions.append(named)
        return list(dict.fromkeys(functions))

    @cached_property
    def bypasses_of(self) -> dict[Function, list[Bypass]]:
        """Of the whole function, and of any of its devices."""
        found: dict[Function, list[Bypass]] = defaultdict(list)
        for bypass in self.bypasses:
            for function in self.bypassed_functions(bypass):
                found[function].append(bypass)
        return found

    @cached_property
    def failures_of(self) -> dict[str, list[Failure]]:
        """By device key."""
        found: dict[str, list[Failure]] = defaultdict(list)
        for failure in self.failures:
            for tag in failure.row.tags:
                found[tag.key].append(failure)
        return found

    def passes(self, test: ProofTest, key: str, *, partial: bool = False) -> list[datetime]:
        """When a device passed a procedure's full test, or its partial test. A failed test renews nothing."""
        return sorted([*self._passes.get((test, None, partial), ()), *self._passes.get((test, key, partial), ())])

    def full_tests(self, test: ProofTest, key: str) -> list[datetime]:
        """When a device had a procedure's full test, passed or failed. In no order."""
        return [*self._full_tests.get((test, None), ()), *self._full_tests.get((test, key), ())]
