"""PFDavg and PFH by IEC 61508-6:2010 annex B (B.3.2.2 and B.3.3.2), for any MooN.

The standard has like channels only. Here unlike channels keep their own rates, in each set that defeats the vote.
"""

import math
from collections.abc import Callable, Sequence

from siltrace.reliability.rates import geometric_mean
from siltrace.reliability.structure import Group, Leg, mean_leg
from siltrace.reliability.working import UNRECORDED, Working

Term = Callable[[Group, Leg, int, str, Working], float]


def pfd_avg(group: Group, working: Working = UNRECORDED) -> float:
    if not group.voting.redundant:
        return _over_channels(group, _pfd_series, "PFD", working)
    if group.voting.variant == "D":
        hardware = _over_channels(group, _pfd_second_fault, "PFDind", working) + switch_over_pfd(group, working)
        return working.step("PFD", "PFDind + PFDsw + PFDccf", hardware + _pfd_common(group, working))
    independent = _pfd_like(group, working) if group.alike else _pfd_unlike(group, working)
    return working.step("PFD", "PFDind + PFDccf", independent + _pfd_common(group, working))


def pfh(group: Group, working: Working = UNRECORDED) -> float:
    """The standard assumes that a detected fault trips. Where it only alarms, the last fault may be a detected one."""
    if not group.voting.redundant:
        return _over_channels(group, _pfh_series, "PFH", working)
    if group.voting.variant == "D":
        hardware = _over_channels(group, _pfh_second_fault, "PFHind", working) + switch_over_pfh(group, working)
        return working.step("PFH", "PFHind + PFHsw + PFHccf", hardware + _pfh_common(group, working))
    independent = _pfh_like(group, working) if group.alike else _pfh_unlike(group, working)
    return working.step("PFH", "PFHind + PFHccf", independent + _pfh_common(group, working))


def switch_over_pfd(group: Group, working: Working = UNRECORDED) -> float:
    """The part of a 1oo2D group's PFDavg that comes from failing to switch channels."""
    return _over_channels(group, _pfd_switch_over, "PFDsw", working)


def switch_over_pfh(group: Group, working: Working = UNRECORDED) -> float:
    """The part of a 1oo2D group's PFH that comes from failing to switch channels."""
    return _over_channels(group, _pfh_switch_over, "PFHsw", working)


# What the equations share


def _over_channels(group: Group, term: Term, symbol: str, working: Working) -> float:
    """Sum a term over the channels, each with its own rates."""
    if not group.nested and group.alike:
        working.channel(group, group.legs[0])
        return term(group, group.legs[0], group.voting.n, symbol, working)
    parts = {}
    for number, leg in enumerate(group.channel_legs, 1):
        working.channel(group, leg)
        parts[f"{symbol}_{number}"] = term(group, leg, 1, f"{symbol}_{number}", working)
    return working.step(symbol, " + ".join(parts), math.fsum(parts.values()))


def _down_time_h(group: Group, leg: Leg, j: int, working: Working) -> float:
    """t(2) is the standard's tCE, t(3) its tGE and t(4) its tG2E."""
    rates = leg.rates
    if not rates.dangerous:
        return working.step(f"t({j})", "0", 0.0)
    return working.step(
        f"t({j})",
        f"λDU/λD × (T/{j} + MRT) + λDD/λD × MTTR",
        (rates.du * (leg.interval_h / j + group.mrt_h) + rates.dd * group.mttr_h) / rates.dangerous,
    )


def _down_times(group: Group, leg: Leg, faults: int, working: Working) -> tuple[str, list[float]]:
    """The down time of each of so many faults in turn, and their product as an equation."""
    orders = range(2, faults + 2)
    return " × ".join(f"t({j})" for j in orders), [_down_time_h(group, leg, j, working) for j in orders]


def _count(orders: int, working: Working) -> str:
    """The number of orders in which the faults can come, for an equation. A large vote's has up to 90 digits."""
    if orders < 1_000_000:
        return str(orders)
    working.given({"orders": orders})
    return "orders"


def _independent_rate(group: Group, leg: Leg, working: Working) -> float:
    value = (1 - group.beta) * leg.rates.du + (1 - group.beta_d) * leg.rates.dd
    return working.step("L", "(1 − β) × λDU + (1 − βD) × λDD", value)


def _last_fault_rate(group: Group, leg: Leg, symbol: str, working: Working) -> float:
    """E: the rate of the fault that completes a dangerous failure. A detected one does so unless it trips."""
    undetected = (1 - group.beta) * leg.rates.du
    if group.alarms_only:
        return working.step(symbol, "(1 − β) × λDU + (1 − βD) × λDD", undetected + (1 - group.beta_d) * leg.rates.dd)
    return working.step(symbol, "(1 − β) × λDU", undetected)


# No redundancy


def _pfd_series(group: Group, leg: Leg, count: int, symbol: str, working: Working) -> float:
    value = count * leg.rates.dangerous * _down_time_h(group, leg, 2, working)
    return working.step(symbol, f"{count} × λD × t(2)", value)


def _pfh_series(group: Group, leg: Leg, count: int, symbol: str, working: Working) -> float:
    if group.alarms_only:
        return working.step(symbol, f"{count} × (λDU + λDD)", count * leg.rates.dangerous)
    return working.step(symbol, f"{count} × λDU", count * leg.rates.du)


# Common cause


def _pfd_common(group: Group, working: Working) -> float:
    """On the geometric means of the defeating set for which it is highest."""

    def hidden(leg: Leg) -> float:
        return leg.rates.du * (leg.interval_h / 2 + group.mrt_h)

    worst = group.legs[0]
    if not group.alike:
        means = [mean_leg([group.legs[index] for index in members]) for members, _ in group.defeating_sets]
        worst = max(means, key=hidden)
    detected = group.common_rates.dd
    working.channel(group, worst)
    working.given({"λDD": detected})
    value = group.beta_d * detected * group.mttr_h + group.beta * hidden(worst)
    return working.step("PFDccf", "βD × λDD × MTTR + β × λDU × (T/2 + MRT)", value)


def _pfh_common(group: Group, working: Working) -> float:
    rates = group.common_rates
    working.given({"λDU": rates.du, "λDD": rates.dd})
    if group.alarms_only:
        return working.step("PFHccf", "β × λDU + βD × λDD", group.beta * rates.du + group.beta_d * rates.dd)
    return working.step("PFHccf", "β × λDU", group.beta * rates.du)


# Independent faults of like channels


def _pfd_like(group: Group, working: Working) -> float:
    leg, faults = group.legs[0], group.voting.faults_to_fail
    working.channel(group, leg)
    orders = math.perm(group.voting.n, faults)
    rate = _independent_rate(group, leg, working)
    times, hours = _down_times(group, leg, faults, working)
    value = orders * math.prod(rate * down_h for down_h in hours)
    return working.step("PFDind", f"{_count(orders, working)} × L^{faults} × {times}", value)


def _pfh_like(group: Group, working: Working) -> float:
    leg, faults = group.legs[0], group.voting.faults_to_fail
    working.channel(group, leg)
    orders = math.perm(group.voting.n, faults)
    rate = _independent_rate(group, leg, working)
    times, hours = _down_times(group, leg, faults - 1, working)
    value = orders * math.prod(rate * down_h for down_h in hours) * _last_fault_rate(group, leg, "E", working)
    return working.step("PFHind", f"{_count(orders, working)} × L^{faults - 1} × {times} × E", value)


# Independent faults of unlike channels


def _chance_down(group: Group, leg: Leg, faults: int, symbol: str, working: Working) -> float:
    """Q: one channel's factor in the chance that so many channels are down together."""
    working.channel(group, leg)
    rate = _independent_rate(group, leg, working)
    times, hours = _down_times(group, leg, faults, working)
    equation = f"L × ({times})^(1/{faults})" if faults > 1 else f"L × {times}"
    return working.step(symbol, equation, rate * geometric_mean(hours))


def _product(symbol: str, members: Sequence[int]) -> str:
    return " × ".join(f"{symbol}_{index + 1}" for index in members)


def _set_name(symbol: str, members: Sequence[int]) -> str:
    return f"{symbol}_{'_'.join(str(index + 1) for index in members)}"


def _pfd_unlike(group: Group, working: Working) -> float:
    faults = group.voting.faults_to_fail
    down = [_chance_down(group, leg, faults, f"Q_{number}", working) for number, leg in enumerate(group.legs, 1)]
    parts = {}
    for members, ways in group.defeating_sets:
        orders, name = ways * math.factorial(faults), _set_name("PFDind", members)
        value = orders * math.prod(down[index] for index in members)
        parts[name] = working.step(name, f"{orders} × {_product('Q', members)}", value)
    return working.step("PFDind", " + ".join(parts), math.fsum(parts.values()))


def _pfh_unlike(group: Group, working: Working) -> float:
    """Each channel of a set in turn fails last, while the others are down."""
    earlier = group.voting.faults_to_fail - 1
    down, last_rates = [], []
    for number, leg in enumerate(group.legs, 1):
        down.append(_chance_down(group, leg, earlier, f"Q_{number}", working))
        last_rates.append(_last_fault_rate(group, leg, f"E_{number}", working))
    parts = {}
    for members, ways in group.defeating_sets:
        terms = {}
        for last in members:
            others = [index for index in members if index != last]
            terms[f"{_product('Q', others)} × E_{last + 1}"] = math.prod(down[i] for i in others) * last_rates[last]
        orders, name = ways * math.factorial(earlier), _set_name("PFHind", members)
        parts[name] = working.step(name, f"{orders} × ({' + '.join(terms)})", orders * math.fsum(terms.values()))
    return working.step("PFHind", " + ".join(parts), math.fsum(parts.values()))


# 1oo2D


def _down_time_1oo2d_h(group: Group, leg: Leg, working: Working) -> float:
    rates = leg.rates
    down = rates.du * (leg.interval_h / 2 + group.mrt_h) + (rates.dd + rates.sd) * group.mttr_h
    if not down:
        return working.step("t′", "0", 0.0)
    equation = "(λDU × (T/2 + MRT) + (λDD + λSD) × MTTR) / (λD + λSD)"
    return working.step("t′", equation, down / (rates.dangerous + rates.sd))


def _partner_down(group: Group, leg: Leg, working: Working) -> float:
    """Q: the chance that the other channel is out of service when this one fails."""
    first, second = group.legs
    partner = second if leg is first else first
    working.channel(group, partner)
    rate = _independent_rate(group, partner, working) + partner.rates.sd
    chance = working.step("Q", "(L + λSD) × t′", rate * _down_time_1oo2d_h(group, partner, working))
    working.channel(group, leg)
    return chance


def _pfd_second_fault(group: Group, leg: Leg, count: int, symbol: str, working: Working) -> float:
    rate = count * _partner_down(group, leg, working) * (1 - group.beta) * leg.rates.du
    value = rate * (leg.interval_h / 3 + group.mrt_h)
    return working.step(symbol, f"{count} × Q × (1 − β) × λDU × (T/3 + MRT)", value)


def _pfh_second_fault(group: Group, leg: Leg, count: int, symbol: str, working: Working) -> float:
    value = count * _partner_down(group, leg, working) * _last_fault_rate(group, leg, "E", working)
    return working.step(symbol, f"{count} × Q × E", value)


def _pfd_switch_over(group: Group, leg: Leg, count: int, symbol: str, working: Working) -> float:
    working.given({"K": group.switch_over})
    value = count * (1 - group.switch_over) * leg.rates.dd * _down_time_1oo2d_h(group, leg, working)
    return working.step(symbol, f"{count} × (1 − K) × λDD × t′", value)


def _pfh_switch_over(group: Group, leg: Leg, count: int, symbol: str, working: Working) -> float:
    working.given({"K": group.switch_over})
    return working.step(symbol, f"{count} × (1 − K) × λDD", count * (1 - group.switch_over) * leg.rates.dd)
