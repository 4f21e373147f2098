"""Devices and voted groups: what every method calculates on."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import Literal, NamedTuple

from siltrace.reliability.bands import exceeds, to_12_digits
from siltrace.reliability.rates import Rates, geometric_mean, in_series, mean_rates

MAX_CHANNELS = 64
MAX_UNLIKE_CHANNELS = 8
MAX_DEFEATING_SETS = 500
SWITCH_OVER_SUCCESS = 0.98
"""K, unless a group states its own: the share of detected faults on which 1oo2D switches to the good channel."""


class TooComplex(ValueError):
    """The structure is past a stated limit of the method."""


class NoCertifiedFigure(ValueError):
    """A device has only a vendor's result, and not the one that is asked for, or not at this interval."""


class Voting(NamedTuple):
    """M out of N channels must work. `variant` marks 1oo2D and 1oo1D-NT.

    With `any`, each channel guards a place of its own: all N must work, and any one trips. N is 0 until it is counted.
    """

    m: int = 1
    n: int = 1
    variant: Literal["", "D", "D-NT", "any"] = ""

    def __str__(self) -> str:
        if self.is_any:
            return f"any of {self.n}" if self.n else "any"
        return f"{self.m}oo{self.n}{self.variant}"

    @property
    def is_any(self) -> bool:
        return self.variant == "any"

    @property
    def on_demand(self) -> "Voting":
        """The vote whose equations give its PFDavg."""
        return Voting(self.n, self.n) if self.is_any else self

    @property
    def to_trip(self) -> int:
        """How many channels must vote for a trip."""
        return 1 if self.is_any else self.m

    @property
    def faults_to_fail(self) -> int:
        return self.n - self.m + 1

    @property
    def redundant(self) -> bool:
        return self.m < self.n


class Device(NamedTuple):
    """Coverages are shares of λDU; the partial test's lies within the proof test's.

    A vendor's PFDavg or PFH adds to the result, so such a device can stand only in series.
    """

    tag: str
    rates: Rates
    proof_test_coverage: float = 1.0
    partial_test_coverage: float = 0.0
    certified_pfd: float | None = None
    certified_pfh: float | None = None
    certified_up_to_h: float | None = None
    """The longest proof test interval at which `certified_pfd` holds; None if it holds at any."""
    late_dd: float = 0.0
    """The part of λDD that is found too late to trip before the next demand."""

    @property
    def is_certified(self) -> bool:
        return self.certified_pfd is not None or self.certified_pfh is not None


class Leg(NamedTuple):
    """A channel reduced to what the closed forms need."""

    rates: Rates
    interval_h: float


class DefeatingSet(NamedTuple):
    """N − M + 1 channels, by position, whose failure defeats a vote. It stands for `ways` sets of like channels."""

    members: tuple[int, ...]
    ways: int


def combined(devices: Sequence[Device]) -> Device:
    """Devices in series as one: rates add, and coverages are weighted by λDU."""
    if len(devices) == 1:
        return devices[0]
    rates = in_series(device.rates for device in devices)
    if not rates.du:
        return Device("", rates)
    proof = math.fsum(device.rates.du * device.proof_test_coverage for device in devices) / rates.du
    partial = math.fsum(device.rates.du * device.partial_test_coverage for device in devices) / rates.du
    return Device("", rates, proof, partial)


@dataclass(frozen=True)
class Group:
    """A vote over channels. Each channel is a tuple of devices in series, or a nested group."""

    voting: Voting
    channels: "tuple[tuple[Device, ...] | Group, ...]"
    proof_test_interval_h: float
    mttr_h: float = 0.0
    mrt_h: float = 0.0
    beta: float = 0.0
    beta_d: float = 0.0
    mission_time_h: float | None = None
    partial_test_interval_h: float | None = None
    staggered: bool = False
    trips_on_detected_fault: bool = True
    name: str = ""
    keeps_interval: bool = False
    """The interval is the group's own, and stays when the function's changes."""
    test_all_on_failure: bool = False
    """Under staggered tests, a failure that is found has the other channels tested at once."""
    switch_over: float = SWITCH_OVER_SUCCESS
    test_downtime_h: float = 0.0
    """How long the whole function is out of service at each proof test. Of subsystems in series it counts once."""
    fixed_pfd: float = 0.0
    """A probability of failure on demand that no test lowers, in series with the vote."""

    def __post_init__(self) -> None:
        if not 1 <= self.voting.m <= self.voting.n == len(self.channels) <= MAX_CHANNELS:
            raise ValueError(f"{self.voting} needs M ≤ N ≤ {MAX_CHANNELS} and N channels, not {len(self.channels)}")
        if self.nested and self.voting.n > MAX_UNLIKE_CHANNELS:
            raise ValueError(f"A vote over nested groups takes at most {MAX_UNLIKE_CHANNELS} channels")
        if self.voting.redundant and self.certified_devices:
            raise ValueError("A certified PFDavg or PFH cannot stand in a redundant vote")
        if self.proof_test_interval_h <= 0:
            raise ValueError("The proof test interval must be above zero")
        if self.mission_time_h is None and any(device.proof_test_coverage < 1 for device in self.own_devices):
            raise ValueError("A proof test coverage below 100% needs a mission time")
        if not 0 <= self.switch_over <= 1:
            raise ValueError("The share of successful switch-overs must be from 0 to 1")
        if self.test_downtime_h < 0:
            raise ValueError("The time under test cannot be below zero")
        if not 0 <= self.fixed_pfd <= 1:
            raise ValueError("A fixed probability must be from 0 to 1")

    def groups(self) -> Iterator["Group"]:
        """This group, and every group nested in it."""
        yield self
        for channel in self.channels:
            if isinstance(channel, Group):
                yield from channel.groups()

    @property
    def own_devices(self) -> list[Device]:
        """Those that are in none of its nested groups."""
        return [device for channel in self.channels if not isinstance(channel, Group) for device in channel]

    def devices(self) -> Iterator[Device]:
        for channel in self.channels:
            yield from channel.devices() if isinstance(channel, Group) else channel

    @cached_property
    def certified_devices(self) -> list[Device]:
        return [device for device in self.devices() if device.is_certified]

    def certified_pfd(self) -> float:
        """The sum of the vendors' PFDavg figures, here and in every nested group."""
        total = 0.0
        for channel in self.channels if self.certified_devices else ():
            if isinstance(channel, Group):
                total += channel.certified_pfd()
            else:
                total += math.fsum(map(self._certified_pfd_of, channel))
        return total

    def _certified_pfd_of(self, device: Device) -> float:
        if not device.is_certified:
            return 0.0
        if device.certified_pfd is None or exceeds(self.proof_test_interval_h, device.certified_up_to_h or math.inf):
            raise NoCertifiedFigure(f"{device.tag} has no certified PFDavg for this interval")
        return self.with_missed_faults(device)

    def with_missed_faults(self, device: Device) -> float:
        """A vendor's PFDavg or, if that is more, the PFDavg of the λDU that would give it, under this group's tests."""
        certified_pfd = device.certified_pfd or 0.0
        if device.certified_up_to_h is None or device.proof_test_coverage == 1:
            return certified_pfd
        return certified_pfd * max(self.weighted_interval_h(device) / device.certified_up_to_h, 1.0)

    def certified_pfh(self) -> float:
        """The sum of the vendors' PFH figures, here and in every nested group."""
        total = 0.0
        for device in self.certified_devices:
            if device.certified_pfh is None:
                raise NoCertifiedFigure(f"{device.tag} has no certified PFH")
            total += device.certified_pfh
        return total

    @property
    def longest_certified_interval_h(self) -> float:
        """How far the function's proof test interval can grow before a certified PFDavg ceases to hold."""
        longest = math.inf
        if self.keeps_interval or not self.certified_devices:
            return longest
        for channel in self.channels:
            if isinstance(channel, Group):
                longest = min(longest, channel.longest_certified_interval_h)
            else:
                longest = min(longest, *(device.certified_up_to_h or math.inf for device in channel))
        return longest

    @property
    def nested(self) -> bool:
        return any(isinstance(channel, Group) for channel in self.channels)

    @property
    def repeats_a_device(self) -> bool:
        tags = [device.tag for device in self.devices() if device.tag]
        return len(set(tags)) < len(tags)

    @property
    def alarms_only(self) -> bool:
        return not self.trips_on_detected_fault or self.voting.variant == "D-NT"

    def unsafe_dd(self, device: Device) -> float:
        """The part of a device's λDD that does not bring the safe state before a demand, and so counts in PFH."""
        return device.rates.dd if self.alarms_only else device.late_dd

    def weighted_interval_h(self, device: Device) -> float:
        """The interval T of the closed forms: each share of λDU counts with the test that reveals it."""
        proof = self.proof_test_interval_h
        partial = min(self.partial_test_interval_h or proof, proof)
        mission = max(self.mission_time_h or proof, proof)
        coverage = device.proof_test_coverage
        early = min(device.partial_test_coverage, coverage)
        return early * partial + (coverage - early) * proof + (1 - coverage) * mission

    @cached_property
    def legs(self) -> tuple[Leg, ...]:
        """The channels of a group that has no nested group."""
        whole = [combined(channel) for channel in self.channels if not isinstance(channel, Group)]
        return tuple(Leg(device.rates, self.weighted_interval_h(device)) for device in whole)

    @cached_property
    def alike(self) -> bool:
        distinct = set(self.legs)
        return len(distinct) == 1 or len({tuple(map(to_12_digits, (*rates, hours))) for rates, hours in distinct}) == 1

    @cached_property
    def channel_legs(self) -> tuple[Leg, ...]:
        """One for each channel. A nested group stands as one channel, with the longest interval inside it."""
        if not self.nested:
            return self.legs
        legs = []
        for channel in self.channels:
            if isinstance(channel, Group):
                interval_h = max(leg.interval_h for leg in channel.channel_legs)
            else:
                interval_h = self.weighted_interval_h(combined(channel))
            legs.append(Leg(channel_rates(channel), interval_h))
        return tuple(legs)

    @cached_property
    def defeating_sets(self) -> list[DefeatingSet]:
        """Each different set of channels that defeats the vote. Like channels are counted, not enumerated."""
        kinds: dict[Leg, list[int]] = {}
        for position, leg in enumerate(self.channel_legs):
            kinds.setdefault(leg, []).append(position)
        sets = sorted(islice(_sets_of(list(kinds.values()), self.voting.faults_to_fail), MAX_DEFEATING_SETS + 1))
        if len(sets) > MAX_DEFEATING_SETS:
            raise TooComplex(f"has more than {MAX_DEFEATING_SETS} unlike sets of channels that defeat one vote")
        return sets

    @cached_property
    def common_rates(self) -> Rates:
        """The rates that β takes its share of: each the highest geometric mean over the defeating sets.

        A mean over all the channels would let a good one dilute the poor ones that defeat the vote without it.
        """
        size = self.voting.faults_to_fail
        columns = zip(*(leg.rates for leg in self.channel_legs), strict=True)
        return Rates(*(geometric_mean(sorted(column)[-size:]) for column in columns))

    @property
    def shortest_interval_h(self) -> float:
        """The shortest proof test interval, here and in every nested group."""
        inner = [channel.shortest_interval_h for channel in self.channels if isinstance(channel, Group)]
        if len(inner) == len(self.channels):
            return min(inner)
        return min([self.proof_test_interval_h, *inner])

    def without_downtime(self) -> "Group":
        """The group's own failures alone, for its part of a function's result."""
        if not self.test_downtime_h:
            return self
        return replace(self, test_downtime_h=0.0)

    def with_interval(self, hours: float) -> "Group":
        """This group as it would be if the function's proof test interval were `hours`."""
        if self.keeps_interval:
            return self
        channels = tuple(item.with_interval(hours) if isinstance(item, Group) else item for item in self.channels)
        return replace(self, channels=channels, proof_test_interval_h=hours)

    def with_beta(self, beta: float) -> "Group":
        """Every redundant group with this β, and βD in its present proportion."""
        channels = tuple(item.with_beta(beta) if isinstance(item, Group) else item for item in self.channels)
        if not self.voting.redundant:
            return replace(self, channels=channels) if self.nested else self
        ratio = self.beta_d / self.beta if self.beta else 0.5
        return replace(self, channels=channels, beta=beta, beta_d=min(beta * ratio, 1.0))


Channel = tuple[Device, ...] | Group


def channel_rates(channel: Channel) -> Rates:
    """The rates at which one cause can take a whole channel down."""
    if not isinstance(channel, Group):
        return combined(channel).rates
    return channel.common_rates if channel.voting.redundant else in_series(map(channel_rates, channel.channels))


def mean_leg(legs: Sequence[Leg]) -> Leg:
    return Leg(mean_rates(leg.rates for leg in legs), geometric_mean([leg.interval_h for leg in legs]))


def share_under_test(subsystems: Sequence[Group]) -> float:
    """The share of the time that a function is out of service for proof tests: downtime / interval.

    Where the intervals differ the shortest counts, and the rarer tests are taken to fall in the same outages.
    """
    downtime_h = max((group.test_downtime_h for group in subsystems), default=0.0)
    if not downtime_h:
        return 0.0
    return min(downtime_h / min(group.shortest_interval_h for group in subsystems), 1.0)


def _sets_of(kinds: list[list[int]], size: int) -> Iterator[DefeatingSet]:
    """Each way to take `size` channels, where those in one list of `kinds` are interchangeable."""
    if not size:
        yield DefeatingSet((), 1)
        return
    first, others = kinds[0], kinds[1:]
    fewest = max(size - sum(map(len, others)), 0)
    for count in range(fewest, min(size, len(first)) + 1):
        for rest in _sets_of(others, size - count):
            members = sorted([*first[:count], *rest.members])
            yield DefeatingSet(tuple(members), math.comb(len(first), count) * rest.ways)
