"""How a common cause is shared among a vote's devices, and so how long it hides and whether it trips.

β says how often one cause takes the channels down together, but not which of their devices it strikes. So it is shared
among the devices by their rates, and each share keeps the tests, the coverage and the fault action of its device.
"""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, combinations, pairwise
from statistics import fmean
from typing import Literal, NamedTuple

from siltrace.reliability.bands import to_12_digits
from siltrace.reliability.rates import geometric_mean
from siltrace.reliability.structure import Group


class Schedule(NamedTuple):
    """Tests at `offset_h`, and every `interval_h` after it."""

    interval_h: float
    offset_h: float = 0.0


Tests = frozenset[Schedule]
Reach = Literal["partial", "proof", "none"]
"""The least test that reveals a part of λDU. What none reveals ends only when the device is replaced."""

UNTESTED_H = 1e6
"""So long that a part which no test reveals outweighs the rest."""


class Hidden(NamedTuple):
    """A part of λDU, per hour, and what ends its faults."""

    rate: float
    reach: Reach
    tests: Tests
    full_tests: Tests
    """Those of `tests` that are not partial ones."""
    mrt_h: float
    wait_h: float = 0.0
    """How long it outlasts the first test that finds it, until enough channels have been tested."""

    def down_h(self, untested_h: float = UNTESTED_H) -> float:
        """Roughly how long one such fault lasts, to tell which of two is worse."""
        until_found_h = _until_next_test_h(self.tests) if self.tests else untested_h / 2
        return until_found_h + self.wait_h + self.mrt_h


class Faults(NamedTuple):
    """The dangerous faults of a device, a channel or a common cause."""

    hidden: tuple[Hidden, ...]
    dd: float
    under_repair: float
    """λDD × MTTR."""
    unsafe_dd: float
    """The part of λDD that does not trip in time, and so counts towards PFH."""

    @property
    def du(self) -> float:
        return math.fsum(part.rate for part in self.hidden)

    def scaled(self, share_du: float, share_dd: float) -> "Faults":
        hidden = tuple(part._replace(rate=part.rate * share_du) for part in self.hidden)
        return Faults(hidden, self.dd * share_dd, self.under_repair * share_dd, self.unsafe_dd * share_dd)


def in_series(devices: Sequence[Faults]) -> Faults:
    if len(devices) == 1:
        return devices[0]
    return Faults(
        _merged([part for device in devices for part in device.hidden]),
        math.fsum(device.dd for device in devices),
        math.fsum(device.under_repair for device in devices),
        math.fsum(device.unsafe_dd for device in devices),
    )


def in_common(group: Group, channels: Sequence[Faults]) -> Faults:
    """The faults of which a redundant group's β takes its share: those of the set that they keep down for longest."""
    untested_h = group.mission_time_h or UNTESTED_H
    candidates, repair_times, unsafe_shares = [], [0.0], [0.0]
    for members in _defeating_sets(group):
        struck = [channels[position] for position in members]
        tested = channels if group.staggered else struck
        candidates.append(_hidden_in_common(group, struck, tested))
        if len(set(struck)) > 1:
            candidates.append(_undiluted(group, struck, tested))
        if all(channel.dd for channel in struck):
            repair_times.append(fmean(channel.under_repair / channel.dd for channel in struck))
            unsafe_shares.append(fmean(channel.unsafe_dd / channel.dd for channel in struck))
    worst = max(candidates, key=lambda parts: sum(part.rate * part.down_h(untested_h) for part in parts))
    dd = group.common_rates.dd
    return Faults(worst, dd, dd * max(repair_times), dd * max(unsafe_shares))


def _defeating_sets(group: Group) -> list[tuple[int, ...]]:
    """Nested groups with equal rates may still differ inside, so none of their sets stands for another."""
    if group.nested:
        return list(combinations(range(group.voting.n), group.voting.faults_to_fail))
    return [members for members, _ in group.defeating_sets]


def _hidden_in_common(group: Group, struck: Sequence[Faults], tested: Sequence[Faults]) -> tuple[Hidden, ...]:
    """A cause that strikes these channels, and that the tests of any of the `tested` ones can find."""
    du = geometric_mean([channel.du for channel in struck])
    if not du:
        return ()
    tested = list(dict.fromkeys(channel for channel in tested if channel.du))
    parts = []
    for share, side_by_side in _side_by_side(tested):
        by_channel = dict(zip(tested, side_by_side, strict=True))
        shared = {part: _found_by_any(group, part, side_by_side) for part in side_by_side}
        parts += [shared[by_channel[channel]]._replace(rate=du * share / len(struck)) for channel in struck]
    return _merged(parts)


def _undiluted(group: Group, struck: Sequence[Faults], tested: Sequence[Faults]) -> tuple[Hidden, ...]:
    """The same for unlike channels, where a device that is tested often would take a share from one that is not.

    The rate that hides for at least a given time is the geometric mean of the channels' rates that hide so long.
    """
    parts, so_far = [], 0.0
    for own in sorted((part for channel in struck for part in channel.hidden), key=Hidden.down_h, reverse=True):
        as_long = [[part for part in channel.hidden if part.down_h() >= own.down_h()] for channel in struck]
        rate = geometric_mean([math.fsum(part.rate for part in longer) for longer in as_long])
        if rate > so_far:
            others = [part for channel in tested for part in channel.hidden if part.down_h() == own.down_h()]
            parts.append(_found_by_any(group, own, others)._replace(rate=rate - so_far))
            so_far = rate
    return _merged(parts)


def _side_by_side(channels: Sequence[Faults]) -> Iterator[tuple[float, list[Hidden]]]:
    """Each share of the cause, with the part that it strikes in each channel.

    The longest hidden parts are struck together, as valve with valve and solenoid with solenoid. No other pairing keeps
    the channels down for longer.
    """
    ranked = []
    for channel in channels:
        parts = sorted(channel.hidden, key=lambda part: (part.down_h(), part.reach), reverse=True)
        ends = [round(rate / channel.du, 13) for rate in accumulate(part.rate for part in parts)]
        ranked.append(list(zip([*ends[:-1], 1.0], parts, strict=True)))
    edges = sorted({0.0, *(end for parts in ranked for end, _ in parts)})
    for start, stop in pairwise(edges):
        yield stop - start, [next(part for end, part in parts if end >= stop) for parts in ranked]


def _found_by_any(group: Group, own: Hidden, side_by_side: Sequence[Hidden]) -> Hidden:
    """One channel's share of the cause. It keeps its coverage, and the other channels' tests may find it sooner."""
    if own.reach == "none":
        return own
    full_tests = own.full_tests.union(*(part.full_tests for part in side_by_side))
    tests = full_tests
    if own.reach == "partial":
        tests = tests.union(*(part.tests for part in side_by_side))
    wait_h = 0.0
    for part in side_by_side:
        if part.reach != "none":
            interval_h = _between(part.tests if own.reach == "partial" else part.full_tests)
            wait_h = max(wait_h, part.wait_h + _turns_to_restore(group) * interval_h)
    return Hidden(own.rate, own.reach, tests, full_tests, own.mrt_h, wait_h)


def _turns_to_restore(group: Group) -> float:
    """As a share of the interval. Each test restores one channel, and the vote needs M: M − 1 turns after the first."""
    if not group.staggered or group.test_all_on_failure:
        return 0.0
    return (group.voting.m - 1) / group.voting.n


def _between(tests: Tests) -> float:
    return min(test.interval_h for test in tests)


@lru_cache(maxsize=1024)
def _until_next_test_h(tests: Tests) -> float:
    """The mean time from a fault to the next test. Staggered tests of one interval share that interval."""
    means = []
    for interval_h in {test.interval_h for test in tests}:
        offsets = sorted(test.offset_h for test in tests if test.interval_h == interval_h)
        gaps = [later - earlier for earlier, later in pairwise([*offsets, offsets[0] + interval_h])]
        means.append(math.fsum(gap**2 for gap in gaps) / (2 * interval_h))
    return to_12_digits(min(means))


def _merged(parts: Sequence[Hidden]) -> tuple[Hidden, ...]:
    """Parts that differ only in their rates, as one; the soonest found come first."""
    rates: dict[Hidden, list[float]] = {}
    for part in parts:
        rates.setdefault(part._replace(rate=0.0), []).append(part.rate)
    merged = [part._replace(rate=math.fsum(own)) for part, own in rates.items()]
    return tuple(sorted(merged, key=Hidden.down_h))
