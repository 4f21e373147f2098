"""A voting group with everything resolved: its devices, and the settings that it inherits."""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any, TypeVar

from siltrace.analysis.certified import as_certified, figure_of
from siltrace.analysis.common_cause import effective_beta_d
from siltrace.analysis.hardware import Hardware, Revealed
from siltrace.analysis.settings import GroupSettings
from siltrace.analysis.unknowns import all_known, lowest, stated_or
from siltrace.model.evidence import PriorUse
from siltrace.model.function import VotingGroup
from siltrace.model.identifiers import Reference
from siltrace.reliability import architecture
from siltrace.reliability.bands import exceeds, to_12_digits
from siltrace.reliability.rates import Rates, in_series
from siltrace.reliability.structure import MAX_CHANNELS, Channel, Device, Group, Voting, combined

_COVERAGE_KEYS = ("proof_test_coverage", "partial_test_interval", "partial_test_coverage")
Result = TypeVar("Result")
Series = tuple[Hardware, ...]


@dataclass(frozen=True)
class Subsystem:
    """One voting group. A channel is a series of devices, or a group nested in this one."""

    spec: VotingGroup
    name: str
    role: str | None
    voting: Voting
    channels: "tuple[Series | Subsystem, ...]"
    beta: float | None
    settings: GroupSettings
    knows_settings: bool
    keeps_interval: bool
    route: str
    prior_use: PriorUse | str
    second_shutoff: tuple[Reference, ...]
    switch_over: float
    test_all_on_failure: bool
    fixed_pfd: float | None = 0.0
    """None if it is unreadable, or the function is judged by PFH, which cannot hold it."""
    counts_late_dd: bool = True
    """False where nothing says how soon a diagnostic must act, so that none is known to be too slow."""
    has_too_many_unlike: bool = False
    """As it is written, it has more channels than a vote over unlike ones may have."""

    def remembered(self, compute: Callable[..., Result], *arguments: Hashable) -> Result:
        """`compute(self, *arguments)`, worked out once: a what-if changes one group, and keeps the others."""
        if (compute, arguments) not in self._remembered:
            self._remembered[compute, arguments] = compute(self, *arguments)
        result: Result = self._remembered[compute, arguments]
        return result

    @cached_property
    def _remembered(self) -> dict[object, Any]:
        return {}

    @property
    def interval_h(self) -> float | None:
        return self.settings.proof_test_interval

    @property
    def is_sound(self) -> bool:
        """The vote fits the channels, here and in every nested group."""
        if not self.spec.knows("voting", "channels") or not self.voting.m <= self.voting.n == len(self.channels):
            return False
        if self.voting.n > MAX_CHANNELS or not (self.spec.voting.n or self.spec.channels):
            return False  # `any`, of too many or of an unknown number
        return all(inner.is_sound for inner in self.channels if isinstance(inner, Subsystem))

    @property
    def is_always_under_test(self) -> bool:
        """The time under test is not shorter than the interval, so one of the two is wrong."""
        downtime, interval = self.settings.test_downtime, self.interval_h
        return downtime is not None and interval is not None and not exceeds(interval, downtime)

    def groups(self) -> Iterator["Subsystem"]:
        yield self
        for channel in self.channels:
            if isinstance(channel, Subsystem):
                yield from channel.groups()

    def own_series(self) -> list[Series]:
        return [channel for channel in self.channels if not isinstance(channel, Subsystem)]

    @property
    def own_devices(self) -> list[Hardware]:
        """Those that are in none of its nested groups."""
        return list(chain.from_iterable(self.own_series()))

    @property
    def fault_tolerance(self) -> int:
        tolerances = []
        for channel in self.channels:
            if isinstance(channel, Subsystem):
                tolerances.append(channel.fault_tolerance)
            else:
                tolerances.append(0)
        return architecture.fault_tolerance(self.voting, tolerances)

    @property
    def trips_on_detected_fault(self) -> bool:
        return self.settings.on_detected_fault == "trip" and self.voting.variant != "D-NT"

    @property
    def sff(self) -> float | None:
        """Of the channel with the highest λDU."""
        rates = self.rates
        if rates is None or rates.sff is None:
            return None
        worst_channel = next(channel for channel in self.series() if series_rates(channel) == rates)
        late_dd = sum(device.dd_lost_to_sff for device in worst_channel)
        return max(rates.sff - late_dd / rates.total, 0.0)

    def series(self) -> list[Series]:
        """The channels of devices, here and in every nested group."""
        channels = []
        for group in self.groups():
            channels += group.own_series()
        return channels

    @cached_property
    def devices(self) -> list[Hardware]:
        return list(chain.from_iterable(self.series()))

    @property
    def repeats_a_device(self) -> bool:
        return len({device.key for device in self.devices}) < len(self.devices)

    @property
    def knows_safe_rates(self) -> bool:
        """Apart from those of devices with a certified figure, which have none."""
        return all(device.knows_safe_rate or figure_of(device) for device in self.devices)

    @cached_property
    def with_figures(self) -> list[Hardware]:
        """The devices, here and in nested groups, that stand on a vendor's PFDavg or PFH."""
        return [device for device in self.devices if figure_of(device)]

    @cached_property
    def channel_rates(self) -> list[Rates] | None:
        """The rates of each channel; None if any is unknown, or there is no channel."""
        return all_known(map(series_rates, self.series())) or None

    @property
    def rates(self) -> Rates | None:
        """Of one channel: the one with the highest λDU, where they differ."""
        if not self.channel_rates:
            return None
        return max(self.channel_rates, key=lambda rates: (rates.du, rates))

    def derived_coverage(self, channel: Series) -> Revealed | None:
        """What the procedure reveals of the channel's analysed devices."""
        analysed = []
        for device in channel:
            if device.rates and device.rates.du and (shares := device.derived_coverage):
                analysed.append(Device("", device.rates, shares.proof, shares.partial))
        if not analysed:
            return None
        whole = combined(analysed)
        return Revealed(to_12_digits(whole.proof_test_coverage), to_12_digits(whole.partial_test_coverage))

    def tested(self, channel: Series) -> tuple[Device, ...] | None:
        """The channel's devices with the lower of the stated and the derived coverage."""
        derived = self.derived_coverage(channel) or Revealed(1.0, 0.0)
        devices = []
        for device in channel:
            if not device.knows_tests:
                return None
            proof, partial = _credited_coverage(device, self.settings, derived)
            if figure := figure_of(device):
                certified = as_certified(device, figure, self.settings.mission_time, proof)
                if certified is None:
                    return None
                devices.append(certified)
                continue
            if device.rates is None:
                return None
            if not self.settings.partial_test_interval:
                partial = 0.0
            late_dd = device.late_dd if self.counts_late_dd else 0.0
            devices.append(Device(device.tag, device.rates, proof, min(partial, proof), late_dd=late_dd))
        return tuple(devices)

    @cached_property
    def coverage(self) -> Revealed | None:
        """Of the least well tested channel."""
        channels = []
        for group in self.groups():
            if not group.spec.knows(*_COVERAGE_KEYS):
                return None
            for channel in group.own_series():
                devices = group.tested(channel)
                if devices is None:
                    return None
                if devices:
                    channels.append(combined(devices))
        if not channels:
            return None
        worst = min(channels, key=lambda whole: whole.proof_test_coverage)
        return Revealed(worst.proof_test_coverage, worst.partial_test_coverage)

    @property
    def coverage_basis(self) -> str:
        if any(device.derived_coverage for device in self.devices):
            return "from the procedure's steps"
        for group in self.groups():
            for device in group.own_devices:
                if lowest(group.settings.proof_test_coverage, device.stated_proof) is None and not figure_of(device):
                    return "assumed"
        return "as stated"

    @property
    def lacks_mission_time(self) -> bool:
        """The test misses some faults of its own devices, and nothing says when those are replaced."""
        if self.settings.mission_time is not None:
            return False
        devices = chain.from_iterable(self.tested(channel) or () for channel in self.own_series())
        return any(device.proof_test_coverage < 1 for device in devices)

    @cached_property
    def model(self) -> Group | None:
        """The group as plain numbers; None if anything that it needs is unknown."""
        if self.has_too_many_unlike or (self.voting.redundant and self.with_figures):
            return None
        settings = self.settings
        channels: list[Channel] = []
        for channel in self.channels:
            numbers = channel.model if isinstance(channel, Subsystem) else self.tested(channel)
            if numbers is None:
                return None
            channels.append(numbers)
        if settings.proof_test_interval is None or settings.mttr is None or settings.on_detected_fault is None:
            return None
        if self.beta is None or not self.knows_settings or not self.is_sound or self.is_always_under_test:
            return None
        if self.fixed_pfd is None or self.lacks_mission_time:
            return None
        beta = self.beta
        return Group(
            self.voting,
            tuple(channels),
            settings.proof_test_interval,
            mttr_h=settings.mttr,
            mrt_h=stated_or(settings.mrt, settings.mttr),
            beta=beta,
            beta_d=effective_beta_d(self.spec, self.role, beta),
            mission_time_h=settings.mission_time,
            partial_test_interval_h=settings.partial_test_interval,
            staggered=self.spec.staggered and self.voting.n > 1,
            trips_on_detected_fault=settings.on_detected_fault == "trip",
            name=self.name,
            keeps_interval=self.keeps_interval,
            test_all_on_failure=self.test_all_on_failure,
            switch_over=self.switch_over,
            test_downtime_h=stated_or(settings.test_downtime, 0.0),
            fixed_pfd=self.fixed_pfd,
        )

    def odd_channel(self) -> "Series | Subsystem | None":
        """The first channel that is a nested group, or differs from the first in its rates or its test coverage."""
        figures = set()
        for channel in self.channels:
            if isinstance(channel, Subsystem):
                return channel
            if devices := self.tested(channel):
                whole = combined(devices)
                numbers = (*whole.rates, whole.proof_test_coverage, whole.partial_test_coverage)
                figures.add(tuple(map(to_12_digits, numbers)))
            if len(figures) > 1:
                return channel
        return None


def series_rates(channel: Series) -> Rates | None:
    """The summed rates of a channel's devices; None if any is unknown."""
    parts = all_known(device.rates for device in channel)
    if parts is None:
        return None
    return in_series(parts)


def _credited_coverage(device: Hardware, settings: GroupSettings, of_channel: Revealed) -> Revealed:
    """What a device earns: what its steps reveal or its data state, but no more than its group states."""
    shares = device.derived_coverage
    if shares is None:
        proof = lowest(settings.proof_test_coverage, device.stated_proof)
        partial = lowest(settings.partial_test_coverage, device.stated_partial)
        return Revealed(stated_or(proof, 1.0), stated_or(partial, 0.0))
    proof = 1.0
    if device.rates and device.rates.du:
        proof = shares.proof * _scale(settings.proof_test_coverage, of_channel.proof)
    return Revealed(proof, shares.partial * _scale(settings.partial_test_coverage, of_channel.partial))


def _scale(stated: float | None, derived: float) -> float:
    """The factor that brings a derived coverage down to a lower stated one."""
    if stated is not None and stated < derived:
        return stated / derived
    return 1.0
