"""Spurious trip rate, by appendix E of the SIS handbook extended to any MooN."""

import math
from itertools import combinations

from siltrace.reliability.rates import geometric_mean
from siltrace.reliability.structure import MAX_UNLIKE_CHANNELS, Channel, Group, combined
from siltrace.reliability.working import UNRECORDED, Working


def spurious_trip_rate(group: Group, working: Working = UNRECORDED) -> float:
    """Trips per hour: M channels vote to trip within one repair time, or a common cause makes them."""
    rates = [_tripping_rate(group, channel) for channel in group.channels]
    m, n = group.voting.to_trip, group.voting.n
    symbols = {f"s_{number}": rate for number, rate in enumerate(rates, 1)}
    typical = geometric_mean(rates)
    working.given(symbols | {"s": typical, "MTTR": group.mttr_h, "β": group.beta})
    alike = len(set(rates)) == 1
    if m == 1:
        return working.step("STR", f"{n} × s" if alike else " + ".join(symbols), math.fsum(rates))
    coincident = _coincident_rate(rates, m, group.mttr_h)
    if alike:
        equation = f"{m * math.comb(n, m)} × s^{m} × MTTR^{m - 1}"
    elif n <= MAX_UNLIKE_CHANNELS:
        sets = " + ".join(map(" × ".join, combinations(symbols, m)))
        equation = f"{m} × ({sets}) × MTTR^{m - 1}"
    else:
        working.given({"STRind": coincident})
        equation = "STRind"
    return working.step("STR", f"{equation} + β × s", coincident + group.beta * typical)


def _coincident_rate(rates: list[float], m: int, mttr_h: float) -> float:
    """M × MTTR^(M − 1) × the sum, over each set of M channels, of the product of their rates."""
    sums = [0.0] * (m + 1)
    for rate in rates:
        for size in range(m, 1, -1):
            sums[size] += sums[size - 1] * rate * mttr_h
        sums[1] += rate
    return m * sums[m]


def _tripping_rate(group: Group, channel: Channel) -> float:
    if isinstance(channel, Group):
        return spurious_trip_rate(channel)
    rates = combined(channel).rates
    if group.voting.variant == "D-NT":
        return rates.su
    return rates.safe if group.alarms_only else rates.safe + rates.dd
