"""PFDavg by the simplified equations of ISA-TR84.00.02, as appendix E of the SIS handbook gives them."""

import math
from itertools import product

from siltrace.reliability.rates import geometric_mean
from siltrace.reliability.structure import Channel, Group, Leg, Voting
from siltrace.reliability.working import UNRECORDED, Working

_EQUATIONS = {
    "1oo1": "λDU × T/2",
    "1oo1D-NT": "λDU × T/2 + (λSD + λDD) × MTTR",
    "1oo2": "(λDU × T)²/3 + β × λDU × T/2",
    "2oo2": "λDU × T",
    "2oo3": "(λDU × T)² + β × λDU × T/2",
}


def covers(group: Group) -> bool:
    if group.staggered or group.repeats_a_device:
        return False
    if not group.nested:
        return str(group.voting.on_demand) in _EQUATIONS and group.alike
    members = [_as_group(group, channel) for channel in group.channels]
    between_groups = group.voting.m in (1, group.voting.n) and not group.voting.on_demand.variant
    return between_groups and all(not member.nested and not member.fixed_pfd and covers(member) for member in members)


def pfd_avg(group: Group, working: Working = UNRECORDED, symbol: str = "PFD") -> float:
    if group.nested:
        return _between_groups(group, working)
    working.channel(group, group.legs[0])
    return working.step(symbol, _EQUATIONS[str(group.voting.on_demand)], sum(_terms(group).values()))


def _terms(group: Group) -> dict[int, float]:
    """Each term's average, keyed by the power of time with which it grows between tests."""
    rates, interval_h = group.legs[0]
    hidden = rates.du * interval_h
    return {
        "1oo1": {1: hidden / 2},
        "1oo1D-NT": {1: hidden / 2, 0: (rates.sd + rates.dd) * group.mttr_h},
        "1oo2": {2: hidden**2 / 3, 1: group.beta * hidden / 2},
        "2oo2": {1: hidden},
        "2oo3": {2: hidden**2, 1: group.beta * hidden / 2},
    }[str(group.voting.on_demand)]


def _as_group(parent: Group, channel: Channel) -> Group:
    if isinstance(channel, Group):
        return channel
    return Group(
        Voting(),
        (channel,),
        parent.proof_test_interval_h,
        mission_time_h=parent.mission_time_h,
        partial_test_interval_h=parent.partial_test_interval_h,
    )


def _between_groups(group: Group, working: Working) -> float:
    members = [_as_group(group, channel) for channel in group.channels]
    averages = {f"PFD_{n}": pfd_avg(member, working, f"PFD_{n}") for n, member in enumerate(members, 1)}
    if not group.voting.redundant:
        # The handbook also subtracts the product of all the averages, which is negligible and not conservative.
        return working.step("PFD", " + ".join(averages), sum(averages.values()))
    # The handbook multiplies the averages. Groups tested together peak together, so the average of the product
    # is higher by a factor F: 4/3 for two single channels.
    together = sum(
        math.prod(average * (power + 1) for power, average in terms) / (sum(power for power, _ in terms) + 1)
        for terms in product(*(_terms(member).items() for member in members))
    )
    of_averages = math.prod(averages.values())
    common = Leg(group.common_rates, geometric_mean([member.legs[0].interval_h for member in members]))
    working.channel(group, common)
    working.given({"F": together / of_averages if of_averages else 1.0})
    value = together + group.beta * common.rates.du * common.interval_h / 2
    return working.step("PFD", f"F × {' × '.join(averages)} + β × λDU × T/2", value)
