"""PFDavg and PFH by IEC 61508-6:2010 annex B (B.3.2.2 and B.3.3.2), for any MooN."""

import math
from collections.abc import Callable
from itertools import combinations

from siltrace.reliability.structure import Group, Leg, mean_leg
from siltrace.reliability.working import UNRECORDED, Working

SWITCH_OVER_SUCCESS = 0.98
"""K: the share of detected faults on which a 1oo2D system switches to the good channel."""

Term = Callable[[Group, Leg, int, str, Working], float]


def pfd_avg(group: Group, working: Working = UNRECORDED) -> float:
    if group.voting.variant == "D":
        return _pfd_1oo2d(group, working)
    if not group.voting.redundant:
        return _over_sets(group, _pfd_series, "PFD", working)
    independent = _over_sets(group, _pfd_independent, "PFDind", working)
    leg = mean_leg(group.legs)
    working.channel(group, leg)
    common = working.step(
        "PFDccf",
        "βD × λDD × MTTR + β × λDU × (T/2 + MRT)",
        group.beta_d * leg.rates.dd * group.mttr_h + group.beta * leg.rates.du * (leg.interval_h / 2 + group.mrt_h),
    )
    return working.step("PFD", "PFDind + PFDccf", independent + common)


def pfh(group: Group, working: Working = UNRECORDED) -> float:
    """The standard assumes that a detected fault trips. Where it only alarms, the detected part is added."""
    if not group.voting.redundant:
        return _over_sets(group, _pfh_series, "PFH", working)
    leg = mean_leg(group.legs)
    if group.voting.variant == "D":
        independent = working.step(
            "PFHind",
            "2 × U × (L + λSD) × t′ + 2 × (1 − K) × λDD",
            _double_fault_rate_1oo2d(group, leg, working) + 2 * (1 - SWITCH_OVER_SUCCESS) * leg.rates.dd,
        )
    else:
        independent = _over_sets(group, _pfh_independent, "PFHind", working)
    working.channel(group, leg)
    value = independent + group.beta * leg.rates.du
    if group.alarms_only:
        return working.step("PFH", "PFHind + β × λDU + βD × λDD", value + group.beta_d * leg.rates.dd)
    return working.step("PFH", "PFHind + β × λDU", value)


def switch_over_pfd(group: Group, working: Working = UNRECORDED) -> float:
    """The part of a 1oo2D group's PFDavg that comes from failing to switch channels."""
    leg = mean_leg(group.legs)
    value = 2 * (1 - SWITCH_OVER_SUCCESS) * leg.rates.dd * _down_time_1oo2d_h(group, leg)
    return working.step("PFDsw", "2 × (1 − K) × λDD × t′", value)


def _over_sets(group: Group, term: Term, symbol: str, working: Working) -> float:
    """Sum a term over every set of channels whose failure defeats the group."""
    size = group.voting.faults_to_fail
    if group.alike:
        working.channel(group, group.legs[0])
        return term(group, group.legs[0], math.comb(group.voting.n, size), symbol, working)
    parts = {}
    for members in combinations(range(group.voting.n), size):
        leg = mean_leg([group.legs[index] for index in members])
        working.channel(group, leg)
        name = f"{symbol}_{''.join(str(index + 1) for index in members)}"
        parts[name] = term(group, leg, 1, name, working)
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


def _independent_rate(group: Group, leg: Leg, working: Working) -> float:
    value = (1 - group.beta) * leg.rates.du + (1 - group.beta_d) * leg.rates.dd
    return working.step("L", "(1 − β) × λDU + (1 − βD) × λDD", value)


def _pfd_series(group: Group, leg: Leg, sets: int, symbol: str, working: Working) -> float:
    value = sets * leg.rates.dangerous * _down_time_h(group, leg, 2, working)
    return working.step(symbol, f"{sets} × λD × t(2)", value)


def _pfd_independent(group: Group, leg: Leg, sets: int, symbol: str, working: Working) -> float:
    faults = group.voting.faults_to_fail
    factor, orders = sets * math.factorial(faults), range(2, faults + 2)
    rate = _independent_rate(group, leg, working)
    value = factor * rate**faults * math.prod(_down_time_h(group, leg, j, working) for j in orders)
    return working.step(symbol, f"{factor} × L^{faults} × " + " × ".join(f"t({j})" for j in orders), value)


def _pfh_series(group: Group, leg: Leg, sets: int, symbol: str, working: Working) -> float:
    if group.alarms_only:
        return working.step(symbol, f"{sets} × (λDU + λDD)", sets * leg.rates.dangerous)
    return working.step(symbol, f"{sets} × λDU", sets * leg.rates.du)


def _pfh_independent(group: Group, leg: Leg, sets: int, symbol: str, working: Working) -> float:
    faults = group.voting.faults_to_fail
    factor, orders = sets * math.factorial(faults), range(2, faults + 1)
    rate = _independent_rate(group, leg, working)
    down_times = math.prod(_down_time_h(group, leg, j, working) for j in orders)
    equation = f"{factor} × L^{faults - 1} × (1 − β) × λDU × " + " × ".join(f"t({j})" for j in orders)
    return working.step(symbol, equation, factor * rate ** (faults - 1) * (1 - group.beta) * leg.rates.du * down_times)


def _down_time_1oo2d_h(group: Group, leg: Leg) -> float:
    rates = leg.rates
    down = rates.du * (leg.interval_h / 2 + group.mrt_h) + (rates.dd + rates.sd) * group.mttr_h
    return down / (rates.dangerous + rates.sd) if down else 0.0


def _double_fault_rate_1oo2d(group: Group, leg: Leg, working: Working) -> float:
    """2·U·(L + λSD)·t′, which the PFDavg and the PFH share."""
    working.channel(group, leg)
    working.given({"K": SWITCH_OVER_SUCCESS})
    undetected = working.step("U", "(1 − β) × λDU", (1 - group.beta) * leg.rates.du)
    rate = _independent_rate(group, leg, working)
    down_time = working.step(
        "t′", "(λDU × (T/2 + MRT) + (λDD + λSD) × MTTR) / (λD + λSD)", _down_time_1oo2d_h(group, leg)
    )
    return 2 * undetected * (rate + leg.rates.sd) * down_time


def _pfd_1oo2d(group: Group, working: Working) -> float:
    leg = mean_leg(group.legs)
    independent = working.step(
        "PFDind",
        "2 × U × (L + λSD) × t′ × (T/3 + MRT)",
        _double_fault_rate_1oo2d(group, leg, working) * (leg.interval_h / 3 + group.mrt_h),
    )
    switching = switch_over_pfd(group, working)
    common = working.step(
        "PFDccf", "β × λDU × (T/2 + MRT)", group.beta * leg.rates.du * (leg.interval_h / 2 + group.mrt_h)
    )
    return working.step("PFD", "PFDind + PFDsw + PFDccf", independent + switching + common)
