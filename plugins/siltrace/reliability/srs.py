"""PFDavg by the full equations of the SRS standard, 6.1."""

from siltrace.reliability.structure import Group
from siltrace.reliability.working import UNRECORDED, Working


def covers(group: Group) -> bool:
    return str(group.voting.on_demand) in ("1oo1", "1oo2", "2oo3") and not group.nested and group.alike


def pfd_avg(group: Group, working: Working = UNRECORDED) -> float:
    leg = group.legs[0]
    working.channel(group, leg)
    hidden, repairing = leg.rates.du * leg.interval_h, leg.rates.dd * group.mttr_h
    if not group.voting.redundant:
        return working.step("PFD", "λDU × T/2 + λDD × MTTR", hidden / 2 + repairing)
    if group.voting.n == 2:
        equation = "(λDU × T)²/3 + λDU × λDD × MTTR × T + (λDD × MTTR)²"
        both = hidden**2 / 3 + hidden * repairing + repairing**2
    else:
        # The standard's ¾ is low (annex B has 1). It is kept, and `optimistic-method` watches it.
        equation = "3 × (λDU × T)²/4 + 3 × λDU × λDD × MTTR × T + 3 × (λDD × MTTR)²"
        both = 3 * (hidden**2 / 4 + hidden * repairing + repairing**2)
    independent = working.step(
        "PFDind", f"(1 − β) × (1 − βD) × ({equation})", (1 - group.beta) * (1 - group.beta_d) * both
    )
    common = working.step(
        "PFDccf", "β × λDU × T/2 + βD × λDD × MTTR", group.beta * hidden / 2 + group.beta_d * repairing
    )
    return working.step("PFD", "PFDind + PFDccf", independent + common)
