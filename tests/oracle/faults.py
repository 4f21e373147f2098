"""What can befall a plant's devices, and what puts each right again.

Every fault arrives at random at a constant rate, and takes one or more parts down. Each part then stays down until its
own diagnostic, test or overhaul has found it, and it has been repaired.
"""

from itertools import pairwise
from typing import NamedTuple

from oracle.plant import FIT, YEAR, Group

SWITCH_OVER = 0.98
RUNS_PER_DEMAND = 100


class Remedy(NamedTuple):
    repair_h: float
    tests: tuple | None = None
    """(interval, first) of each test that finds the fault. None if a diagnostic finds it at once."""
    overhaul_h: float | None = None
    mission_h: float | None = None
    """After this time everything is new, and the calendar starts again."""
    trips: bool = False
    """Where the fault would defeat the function, the plant is stopped in time."""

    @property
    def harm(self):
        """A rough order of remedies, from good to bad."""
        if self.tests is None:
            return self.repair_h + (0 if self.trips else YEAR)
        return min([interval for interval, _ in self.tests] + [self.overhaul_h or self.mission_h or 100 * YEAR])


class Fault(NamedTuple):
    rate: float
    """Per hour."""
    hits: tuple
    """(tag, remedy) of each device that it takes down."""
    harm: float = 0


def faults_of(plant):
    """A subsystem that an earlier function has too is the same hardware, and brings no faults of its own."""
    faults, seen = [], set()
    for function in plant.functions:
        for subsystem in function.subsystems:
            tags = {device.tag for device in subsystem.devices()}
            if not tags <= seen:
                for detected in (False, True):
                    common, alone = _split(subsystem, function, function.care, 0, detected)
                    faults += common + alone
            seen |= tags
    return [fault for fault in faults if fault.rate > 0]


def _split(group, function, around, phase, detected, left=1.0):
    """A group's faults of one kind, as (common, alone). `left` is the share that outer common causes leave."""
    care = group.care.within(around)
    beta = _beta(group, detected)
    common, alone = [], []
    if beta:
        common = _scaled(_struck(group, function, around, phase, detected), left * beta)
    for channel, turn in _turns(group, phase):
        if isinstance(channel, Group):
            inner_common, inner_alone = _split(channel, function, care, turn, detected, left * (1 - beta))
            common, alone = common + inner_common, alone + inner_alone
        else:
            alone += _scaled(_of_series(channel, group, function, care, turn, detected), left * (1 - beta))
    if detected and group.variant == "D":
        missed = tuple((device.tag, Remedy(care.mttr)) for device in group.devices())
        common.append(Fault((1 - SWITCH_OVER) * sum(_rate(device, True) for device in group.devices()), missed))
    return common, alone


def _beta(group, detected):
    if not group.redundant:
        return 0
    if not detected:
        return group.beta
    return group.beta / 2 if group.beta_d is None else group.beta_d


def _scaled(faults, share):
    return [fault._replace(rate=fault.rate * share) for fault in faults]


def _rate(device, detected):
    return (device.dd if detected else device.du) * device.service_factor * FIT


def _turns(group, phase):
    """Each channel, and how far into the interval it is tested. Staggered ones take turns as they are listed."""
    step = 1 / len(group.channels) if group.staggered else 0
    return [(channel, (phase + turn * step) % 1) for turn, channel in enumerate(group.channels)]


def _is_in_time(device, function):
    """IEC 61508-2 credits a diagnostic that runs within the process safety time, or 100 times for each demand."""
    if device.diagnostic_h <= (function.process_safety_time or 0):
        return True
    return bool(function.demand_rate) and device.diagnostic_h * RUNS_PER_DEMAND * function.demand_rate <= YEAR


def _of_series(devices, group, function, care, phase, detected):
    """Each device's faults, sorted by the test that finds them."""
    faults = []
    for device in devices:
        if detected:
            trips = care.on_detected_fault == "trip" and group.variant != "D-NT" and _is_in_time(device, function)
            shares = [(1, Remedy(care.mttr, trips=trips))]
        else:
            shares = _hidden_shares(device, care, function.care.mission_time, phase)
        for share, remedy in shares:
            if share * _rate(device, detected) > 0:
                faults.append(Fault(share * _rate(device, detected), ((device.tag, remedy),), remedy.harm))
    return faults


def _hidden_shares(device, care, mission_h, phase):
    if mission_h and care.mission_time > mission_h:
        mission_h = care.mission_time
    never = Remedy(care.mttr if care.mrt is None else care.mrt, (), care.mission_time, mission_h)
    proof = ((care.proof_test_interval, phase * care.proof_test_interval),)
    coverage = min(device.coverage or 1, care.proof_test_coverage or 1)
    shares, early = [(1 - coverage, never)], 0
    if care.partial_test_interval:
        early = min(care.partial_test_coverage, coverage)
        partial = (care.partial_test_interval, phase * care.partial_test_interval)
        shares.append((early, never._replace(tests=(*proof, partial))))
    return [*shares, (coverage - early, never._replace(tests=proof))]


def _struck(group, function, around, phase, detected):
    """The group's faults if each had a cause that strikes all redundant channels together, the worst first."""
    care = group.care.within(around)
    channels = []
    for channel, turn in _turns(group, phase):
        if isinstance(channel, Group):
            channels.append(_struck(channel, function, care, turn, detected))
        else:
            channels.append(_worst_first(_of_series(channel, group, function, care, turn, detected)))
    if not group.redundant:
        return _worst_first(fault for channel in channels for fault in channel)
    together = _side_by_side(channels, len(channels) - group.needed + 1)
    if group.test_all_on_failure and not detected:
        together = [_found_by_any_test(fault) for fault in together]
    return together


def _worst_first(faults):
    return sorted(faults, key=lambda fault: -fault.harm)


def _side_by_side(channels, to_defeat):
    """Lay each channel's rates along a line. A cause strikes at one point, and brings each channel's fault there.

    So no channel fails more often than its own rate says, and unlike channels share only the lower rate.
    """
    spans = []
    for faults in channels:
        start = 0
        for fault in faults:
            spans.append((start, start + fault.rate, fault))
            start += fault.rate
    together = []
    for start, end in pairwise(sorted({0, *(round(end, 18) for _, end, _ in spans)})):
        struck = _worst_first(fault for low, high, fault in spans if low <= (start + end) / 2 < high)
        harm = struck[to_defeat - 1].harm if len(struck) >= to_defeat else 0
        together.append(Fault(end - start, tuple(hit for fault in struck for hit in fault.hits), harm))
    return together


def _found_by_any_test(fault):
    tests = tuple(sorted({test for _, remedy in fault.hits for test in remedy.tests}))
    hits = tuple((tag, remedy._replace(tests=tests) if remedy.tests else remedy) for tag, remedy in fault.hits)
    return fault._replace(hits=hits)
