"""Choose the equation for a group, and say so when it is not the method that was asked for."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

from siltrace.reliability import iec61508, isa, srs
from siltrace.reliability.exact import TimeModel, pfd_model
from siltrace.reliability.structure import Group, share_under_test
from siltrace.reliability.working import UNRECORDED, Working

Method = Literal["iec61508", "srs", "isa", "exact"]
METHODS: tuple[Method, ...] = ("iec61508", "srs", "isa", "exact")


class Choice(NamedTuple):
    method: Method
    reason: str = ""
    """Why it differs from the method asked for."""


def method_for(group: Group, wanted: Method) -> Choice:
    if wanted not in METHODS:
        raise ValueError(f"Unknown method {wanted!r}: use one of {', '.join(METHODS)}")
    if wanted == "exact" or (wanted == "isa" and isa.covers(group)):
        return Choice(wanted)
    if group.nested:
        return Choice("exact", f"{wanted} has no equation for these nested groups")
    if group.staggered:
        return Choice("exact", f"{wanted} has no equation for staggered tests")
    if group.repeats_a_device:
        return Choice("exact", f"{wanted} has no equation for a device in two channels")
    if group.voting.variant == "D-NT":
        return Choice("isa", f"{wanted} has no equation for {group.voting}")
    if wanted == "iec61508" or (wanted == "srs" and srs.covers(group)):
        return Choice(wanted)
    case = group.voting if group.alike else "unlike channels"
    return Choice("iec61508", f"{wanted} has no equation for {case}")


def group_pfd_avg(group: Group, wanted: Method, working: Working = UNRECORDED) -> float:
    """One subsystem's part of PFDavg. Time under test belongs to the function, and is not in it."""
    match method_for(group, wanted).method:
        case "iec61508":
            value = iec61508.pfd_avg(group, working)
        case "srs":
            value = srs.pfd_avg(group, working)
        case "isa":
            value = isa.pfd_avg(group, working)
        case "exact":
            return pfd_model([group.without_downtime()]).average
    if group.certified_devices:
        value = _with_certified("PFD", value, group.certified_pfd(), working)
    if group.fixed_pfd:
        working.given({"PFD": value, "PFDfixed": group.fixed_pfd})
        value = working.step("PFDall", "PFD + PFDfixed", value + group.fixed_pfd)
    # The closed forms are linear in λT, and overshoot 1 for a hopeless design.
    return min(value, 1.0)


def _with_certified(symbol: str, from_rates: float, certified: float, working: Working) -> float:
    working.given({symbol: from_rates, f"{symbol}cert": certified})
    return working.step(f"{symbol}total", f"{symbol} + {symbol}cert", from_rates + certified)


def pfd_avg(subsystems: Group | Sequence[Group], method: Method = "iec61508") -> float:
    """PFDavg of one group, or of subsystems in series, with the time under test."""
    groups = [subsystems] if isinstance(subsystems, Group) else subsystems
    if method == "exact":
        return pfd_model(groups).average
    return min(math.fsum(group_pfd_avg(group, method) for group in groups) + share_under_test(groups), 1.0)


def pfh(subsystems: Group | Sequence[Group], working: Working = UNRECORDED) -> float:
    """PFH by annex B, which every method shares. Structures beyond it use the exact failure frequency."""
    groups = [subsystems] if isinstance(subsystems, Group) else subsystems
    return math.fsum(_pfh_of_one(group, working) for group in groups)


def _pfh_of_one(group: Group, working: Working) -> float:
    if group.nested or group.repeats_a_device:
        return exact_pfh([group])
    value = iec61508.pfh(group, working)
    if not group.alarms_only and (late_dd := math.fsum(device.late_dd for device in group.devices())):
        if group.voting.redundant:
            # Annex B has no term for these faults in a vote.
            return max(value, exact_pfh([group]))
        working.given({"PFH": value, "λDDlate": late_dd})
        value = working.step("PFHall", "PFH + λDDlate", value + late_dd)
    if group.certified_devices:
        return _with_certified("PFH", value, group.certified_pfh(), working)
    return value


def exact_pfh(groups: Sequence[Group]) -> float:
    """The exact average failure frequency of subsystems in series. Time under test is no failure."""
    for group in groups:
        group.certified_pfh()  # refuses a device whose vendor gives none
    return TimeModel([group.without_downtime() for group in groups]).failure_frequency()


def group_pfh(group: Group, method: Method | None) -> float:
    """One subsystem's part of PFH. The exact method takes the exact frequency where annex B gives less."""
    if method == "exact":
        return max(pfh(group), exact_pfh([group]))
    return pfh(group)
