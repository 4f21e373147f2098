"""One function's time in service: its PFDavg as operated, its trips, and its result on the field rates."""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from siltrace.analysis.demands import demand_rate, demands_on
from siltrace.analysis.verification import Limit, Verification
from siltrace.model.function import Function
from siltrace.operation.bypasses import Bypass
from siltrace.operation.due_dates import partial_passes
from siltrace.operation.history import History, Trip
from siltrace.operation.scope import TestedDevice, tested_devices
from siltrace.reliability.operated import DeviceRecord, OperatedModel, Stretch, average_until
from siltrace.reliability.structure import NoCertifiedFigure, TooComplex


@dataclass(frozen=True)
class Service:
    history: History
    function: Function
    on_field_rates: Verification

    @property
    def as_designed(self) -> Verification:
        return self.history.analysis.verifications[self.function]

    @property
    def hours(self) -> float:
        return self.history.hours_in_service(self.function)

    @property
    def bypasses(self) -> list[Bypass]:
        return self.history.bypasses_of[self.function]

    @property
    def demands(self) -> list[Trip]:
        return [trip for trip in self.history.trips[self.function] if trip.row.is_demand]

    @property
    def spurious_trips(self) -> list[Trip]:
        return [trip for trip in self.history.trips[self.function] if trip.row.is_demand is False]

    def hour_of(self, when: datetime) -> float:
        return self.history.hours_in_service(self.function, when)

    def stretch_of(self, bypass: Bypass) -> Stretch:
        return self.hour_of(bypass.since), self.hour_of(bypass.until)

    @property
    def bypass_hours(self) -> float:
        """The time during which the function, or any of its devices, was bypassed. Overlaps count once."""
        total = counted_until = 0.0
        for start, end in sorted(map(self.stretch_of, self.bypasses)):
            total += max(end - max(start, counted_until), 0.0)
            counted_until = max(counted_until, end)
        return total

    def takes_whole_function(self, bypass: Bypass) -> bool:
        """A bypass that names the function, and no device of its channels, is taken to defeat all of it."""
        plant = self.history.plant
        return not any(plant.has_in_channel(self.function, tag.key) for tag in bypass.tags)

    def _late_repairs(self, tested: TestedDevice) -> list[Stretch]:
        """When a device stayed faulty for longer than the repair time that the design already counts."""
        history, key = self.history, tested.device.key
        stretches = []
        for failure in history.failures_of.get(key, ()):
            row, restored = failure.row, history.restored(failure, key)
            # Of a failure that was closed with no end on record, nobody knows how long it lasted.
            if row.is_dangerous and (restored or row.restored or not row.closed_by):
                start = self.hour_of(history.instant(row, failure.when)) + tested.repair_time_h(row.failure_class)
                stretches.append((start, self.hour_of(restored) if restored else self.hours))
        return [(start, end) for start, end in stretches if start < end]

    def _records(self) -> dict[str, DeviceRecord]:
        records = {}
        for tested in tested_devices(self.history.analysis, self.function):
            key = tested.device.key
            bypasses = [bypass for bypass in self.bypasses if any(tag.key == key for tag in bypass.tags)]
            records[tested.device.tag] = DeviceRecord(
                [list(map(self.hour_of, self.history.passes(test, key))) for test in tested.procedures],
                list(map(self.hour_of, partial_passes(self.history, tested))),
                [*map(self.stretch_of, bypasses), *self._late_repairs(tested)],
                [self.hour_of(replacement.when) for replacement in self.history.replacements.get(key, ())],
            )
        return records

    @cached_property
    def model(self) -> OperatedModel | None:
        """None on its first day, and where the design cannot be calculated."""
        groups = self.as_designed.performance.models
        if not groups or not self.hours:
            return None
        whole = [self.stretch_of(bypass) for bypass in self.bypasses if self.takes_whole_function(bypass)]
        try:
            return OperatedModel(groups, self._records(), whole, self.hours)
        except (TooComplex, NoCertifiedFigure):
            return None

    @cached_property
    def pfd_as_operated(self) -> float | None:
        return self.model.average if self.model else None

    @cached_property
    def pfd_as_designed_so_far(self) -> float | None:
        """The design over the same years as `pfd_as_operated`. Over the whole mission, it is mostly higher."""
        designed = self.as_designed.performance.time_model
        return average_until(designed.curve, self.hours) if designed and self.model else None

    @property
    def is_worse_on_field_rates(self) -> bool:
        return (self.on_field_rates.result() or 0.0) > (self.as_designed.result() or 0.0)

    @property
    def is_known(self) -> bool:
        """Whether the figures by which it is judged in service are all calculated, in no doubt, and have a target."""
        if self.as_designed.doubts or self.function.sil is None:
            return False
        needs_pfd = self.function.low_demand and self.hours > 0
        return self.on_field_rates.result() is not None and not (needs_pfd and self.pfd_as_operated is None)

    @property
    def missed_as_operated(self) -> Limit | None:
        for limit in self.as_designed.limits:
            if limit.measure == "PFDavg" and self.pfd_as_operated and not limit.is_met_by(self.pfd_as_operated):
                return limit
        return None

    @property
    def assumed_demand_rate(self) -> float | None:
        if self.function.demand_rate is not None:
            return self.function.demand_rate
        return demand_rate(demands_on(self.history.analysis, self.function)) or None

    @property
    def assumed_spurious_rate(self) -> float | None:
        """The calculated rate. Where safe rates are lacking, the highest that the SRS tolerates."""
        performance = self.as_designed.performance
        if performance.spurious_trip_rate is None or performance.without_safe_rates:
            return self.function.max_spurious_trip_rate or performance.spurious_trip_rate
        return performance.spurious_trip_rate
