"""Spurious trip rate, by appendix E of the SIS handbook extended to any MooN."""

import math
from itertools import combinations

from siltrace.reliability.structure import Channel, Group, combined, geometric_mean
from siltrace.reliability.working import UNRECORDED, Working


def spurious_trip_rate(group: Group, working: Working = UNRECORDED) -> float:
    """Trips per hour: M channels vote to trip within one repair time, or a common cause makes them."""
    rates = [_tripping_rate(group, channel) for channel in group.channels]
    m, n = group.voting.m, group.voting.n
    symbols = {f"s_{number}": rate for number, rate in enumerate(rates, 1)}
    typical = geometric_mean(rates)
    working.given(symbols | {"s": typical, "MTTR": group.mttr_h, "β": group.beta})
    alike = len(set(rates)) == 1
    if m == 1:
        return working.step("STR", f"{n} × s" if alike else " + ".join(symbols), math.fsum(rates))
    sets = " + ".join(map(" × ".join, combinations(symbols, m)))
    coincident = f"{m * math.comb(n, m)} × s^{m}" if alike else f"{m} × ({sets})"
    value = m * math.fsum(map(math.prod, combinations(rates, m))) * group.mttr_h ** (m - 1) + group.beta * typical
    return working.step("STR", f"{coincident} × MTTR^{m - 1} + β × s", value)


def _tripping_rate(group: Group, channel: Channel) -> float:
    if isinstance(channel, Group):
        return spurious_trip_rate(channel)
    rates = combined(channel).rates
    if group.voting.variant == "D-NT":
        return rates.su
    return rates.safe if group.alarms_only else rates.safe + rates.dd
