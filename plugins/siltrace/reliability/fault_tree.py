"""Voted groups as a fault tree of basic events, and the tree's minimal cut sets."""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from itertools import combinations, product
from typing import NamedTuple

from siltrace.reliability import iec61508
from siltrace.reliability.common_cause import UNTESTED_H, Faults, Hidden, Reach, Schedule, Tests, in_common, in_series
from siltrace.reliability.rates import Rates
from siltrace.reliability.structure import Channel, Device, Group, TooComplex, channel_rates, share_under_test

__all__ = ["MAX_CUT_SETS", "UNDER_TEST", "Event", "FaultTree", "Gate", "Reach", "Schedule", "Tests"]

MAX_CUT_SETS = 2000
UNDER_TEST = "Time under test"
_NEVER: Tests = frozenset()


class Event(NamedTuple):
    """A device's own failure, or a cause that a group's channels share."""

    name: str
    is_device: bool
    hidden: tuple[tuple[float, Tests], ...]
    """Each part of λDU, with the tests that reveal it."""
    under_repair: float
    """The part that does not vary with time: λDD·MTTR + λDU·MRT, and each hidden rate times its `waits_h`."""
    frequency: float
    """The rate that counts towards PFH."""
    waits_h: tuple[float, ...] = ()
    """For each hidden part, how long it outlasts the first test that finds it, until enough channels are tested."""
    reaches: tuple[Reach, ...] = ()
    """For each hidden part."""
    ends_at_first_test: bool = False
    """A common cause that one channel's test finds has all channels tested at once."""


class Gate(NamedTuple):
    """Fails when `needs` of its inputs have failed. An integer input indexes the tree's events."""

    name: str
    needs: int
    inputs: "tuple[Gate | int, ...]"


class _Surroundings(NamedTuple):
    """What the enclosing groups decide for a group."""

    keep_du: float = 1.0
    keep_dd: float = 1.0
    """The share of each rate that their common causes leave."""
    phase: float = 0.0
    counts_safe_detected: bool = False
    """The D architectures take a channel out of service on any detected fault, safe ones too."""


class FaultTree:
    """Subsystems in series. A tag that occurs twice is one event."""

    def __init__(self, groups: Sequence[Group]) -> None:
        self.events: list[Event] = []
        self._by_tag: dict[str, int] = {}
        self.repeated: list[int] = []
        missions = {inner.mission_time_h for group in groups for inner in group.groups() if inner.own_devices}
        self.mission_time_h = (missions.pop() or 0.0) if len(missions) == 1 else 0.0
        """The one that all devices have. Without such, each group's replacement is a test that reveals everything."""
        inputs: list[Gate | int] = [self._group(group, _Surroundings())[0] for group in groups]
        if share := share_under_test(groups):
            inputs.append(self._add(_constant(UNDER_TEST, share)))
        self.top = Gate("", 1, tuple(inputs))

    def _group(self, group: Group, around: _Surroundings) -> tuple[Gate, Faults]:
        """The group's gate, and the faults by which one cause can take it down as a whole."""
        beta, beta_d = (group.beta, group.beta_d) if group.voting.redundant else (0.0, 0.0)
        own = _Surroundings(
            around.keep_du * (1 - beta),
            around.keep_dd * (1 - beta_d),
            around.phase,
            around.counts_safe_detected or bool(group.voting.on_demand.variant),
        )
        order = list(range(len(group.channels)))
        if group.staggered:
            # Staggering goes by rate, so that the result does not depend on the order of the list.
            order.sort(key=lambda position: _rank(group.channels[position]))
        inputs: list[Gate | int] = []
        by_channel: dict[int, Faults] = {}
        for turn, position in enumerate(order):
            if group.staggered:
                own = own._replace(phase=(around.phase + turn / len(order)) % 1)
            node, by_channel[position] = self._channel(group, group.channels[position], turn + 1, own)
            inputs.append(node)
        channels = [by_channel[position] for position in sorted(by_channel)]
        whole = in_common(group, channels) if group.voting.redundant else in_series(channels)
        shared = []
        if beta or beta_d:
            shared.append(self._add(_common_cause(group, whole, around.keep_du * beta, around.keep_dd * beta_d)))
        if group.fixed_pfd:
            shared.append(self._add(_constant(f"Fixed probability: {group.name or group.voting}", group.fixed_pfd)))
        if group.voting.variant == "D":
            name = f"Switch-over: {group.name or group.voting}"
            event = Event(name, False, (), iec61508.switch_over_pfd(group), iec61508.switch_over_pfh(group))
            shared.append(self._add(event))
        if not shared:
            return Gate(group.name, group.voting.faults_to_fail, tuple(inputs)), whole
        vote = Gate(f"{group.voting} vote", group.voting.faults_to_fail, tuple(inputs))
        return Gate(group.name, 1, (vote, *shared)), whole

    def _channel(self, group: Group, channel: Channel, number: int, own: _Surroundings) -> tuple[Gate | int, Faults]:
        if isinstance(channel, Group):
            return self._group(channel, own)
        faults, nodes = [], []
        for device in channel:
            faults.append(self._faults_of(group, _with_rates(group, device), own.phase))
            nodes.append(self._device(_own_failure(group, device, faults[-1], own)))
        if len(nodes) == 1:
            return nodes[0], faults[0]
        name = f"Channel {number}" if len(group.channels) > 1 else group.name
        return Gate(name, 1, tuple(nodes)), in_series(faults)

    def _faults_of(self, group: Group, device: Device, phase: float) -> Faults:
        replaced = _NEVER if self.mission_time_h else _tests(group.mission_time_h, 0.0)
        proof = replaced | _tests(group.proof_test_interval_h, phase)
        partial = proof | _tests(group.partial_test_interval_h, phase)
        du, dd, coverage = device.rates.du, device.rates.dd, device.proof_test_coverage
        early = min(device.partial_test_coverage, coverage)
        parts = (
            Hidden(du * early, "partial", partial, proof, group.mrt_h),
            Hidden(du * (coverage - early), "proof", proof, proof, group.mrt_h),
            Hidden(du * (1 - coverage), "none", replaced, replaced, group.mrt_h),
        )
        return Faults(tuple(part for part in parts if part.rate > 0), dd, dd * group.mttr_h, group.unsafe_dd(device))

    def _add(self, event: Event) -> int:
        self.events.append(event)
        return len(self.events) - 1

    def _device(self, event: Event) -> int:
        index = self._by_tag.get(event.name)
        if index is None:
            index = self._add(event)
            if event.name:
                self._by_tag[event.name] = index
            return index
        if index not in self.repeated:
            self.repeated.append(index)
        # Where two groups treat one device differently, the less favourable treatment holds.
        # The one that leaves it down for longer need not be the one that counts more of its faults towards PFH.
        earlier = self.events[index]
        worse = max(earlier, event, key=_unavailability)
        self.events[index] = worse._replace(frequency=max(earlier.frequency, event.frequency))
        return index

    @property
    def order(self) -> int:
        """The most events that must come together to defeat the function."""
        return _order(self.top)

    def twins(self) -> list[int]:
        """For each event, the first that is like it and stands in a like place, and so matters just as much."""
        first = list(range(len(self.events)))
        if self.repeated:
            return first
        seen: dict[tuple[Hashable, ...], int] = {}

        def visit(node: Gate | int, around: tuple[Hashable, ...]) -> None:
            place = (*around, self._shape(node))
            if isinstance(node, int):
                first[node] = seen.setdefault(place, node)
                return
            for item in node.inputs:
                visit(item, place)

        visit(self.top, ())
        return first

    def _shape(self, node: Gate | int) -> Hashable:
        """All of a node but its names and the order of its inputs."""
        if isinstance(node, int):
            return self.events[node]._replace(name="")
        return node.needs, frozenset(Counter(map(self._shape, node.inputs)).items())

    def cut_sets(self) -> list[tuple[int, ...]]:
        """Every smallest set of events that defeats the function."""
        found = sorted(set(_cut_sets(self.top)), key=lambda events: (len(events), sorted(events)))
        if self.repeated:
            found = [events for events in found if not any(other < events for other in found)]
        return [tuple(sorted(events)) for events in found]


def _order(node: Gate | int) -> int:
    if isinstance(node, int):
        return 1
    return sum(sorted(map(_order, node.inputs))[-node.needs :])


def _tests(interval_h: float | None, phase: float) -> Tests:
    return frozenset([Schedule(interval_h, phase * interval_h)]) if interval_h else _NEVER


def _rank(channel: Channel) -> tuple[Rates, list[tuple[Rates, float, float]], str]:
    devices = list(channel.devices() if isinstance(channel, Group) else channel)
    tested = sorted((part.rates, part.proof_test_coverage, part.partial_test_coverage) for part in devices)
    return channel_rates(channel), tested, min(part.tag for part in devices)


def _constant(name: str, probability: float) -> Event:
    return Event(name, False, (), _odds(probability), 0.0)


def _odds(probability: float) -> float:
    """An event whose `under_repair` is x is down for x / (1 + x) of the time."""
    probability = min(probability, 1 - 1e-12)
    return probability / (1 - probability)


def _event(name: str, faults: Faults) -> Event:
    hidden = faults.hidden
    return Event(
        name,
        True,
        tuple((part.rate, part.tests) for part in hidden),
        faults.under_repair + sum(part.rate * (part.mrt_h + part.wait_h) for part in hidden),
        faults.du + faults.unsafe_dd,
        waits_h=tuple(part.wait_h for part in hidden) if any(part.wait_h for part in hidden) else (),
        reaches=tuple(part.reach for part in hidden),
    )


def _own_failure(group: Group, device: Device, faults: Faults, own: _Surroundings) -> Event:
    """What the common causes leave of a device's faults, and its vendor's figures."""
    event = _event(device.tag, faults.scaled(own.keep_du, own.keep_dd))
    out_of_service = device.rates.sd * group.mttr_h if own.counts_safe_detected else 0.0
    return event._replace(
        under_repair=event.under_repair + out_of_service + _odds(device.certified_pfd or 0.0),
        frequency=(event.frequency if any(device.rates) else 0.0) + (device.certified_pfh or 0.0),
    )


def _with_rates(group: Group, device: Device) -> Device:
    """A vendor's PFDavg is a constant. What a poor test adds to it builds up, as a λDU that no test reveals."""
    missed = group.with_missed_faults(device) - (device.certified_pfd or 0.0)
    if not missed or not group.mission_time_h:
        return device
    return Device(device.tag, Rates(du=2 * missed / group.mission_time_h), proof_test_coverage=0.0)


def _common_cause(group: Group, whole: Faults, share_du: float, share_dd: float) -> Event:
    """The set that it strikes most often need not be the one that it keeps down for longest."""
    event = _event(f"Common cause: {group.name or group.voting}", whole.scaled(share_du, share_dd))
    frequency = group.common_rates.du * share_du + whole.unsafe_dd * share_dd
    return event._replace(is_device=False, frequency=frequency, ends_at_first_test=group.test_all_on_failure)


def _unavailability(event: Event) -> float:
    """Rough, for comparing two events."""
    intervals = (rate * min((test.interval_h for test in tests), default=UNTESTED_H) for rate, tests in event.hidden)
    return event.under_repair + sum(intervals) / 2


def _cut_sets(node: Gate | int) -> list[frozenset[int]]:
    if isinstance(node, int):
        return [frozenset([node])]
    found: list[frozenset[int]] = []
    for events in _combine([_cut_sets(item) for item in node.inputs], node.needs):
        found.append(events)
        if len(found) > MAX_CUT_SETS:
            raise TooComplex(f"has more than {MAX_CUT_SETS:,} cut sets")
    return found


def _combine(inputs: list[list[frozenset[int]]], needs: int) -> Iterator[frozenset[int]]:
    for failed in combinations(inputs, needs):
        for parts in product(*failed):
            yield frozenset[int]().union(*parts)
