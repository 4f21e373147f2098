"""Whether a diagnostic runs often enough for its finds to count as detected."""

from dataclasses import replace

from siltrace.analysis.hardware import Hardware
from siltrace.model.function import Function
from siltrace.model.rows import ModeRow
from siltrace.reliability.bands import exceeds

RUNS_PER_DEMAND = 100
"""How much more often than a demand a diagnostic must run, if not within the process safety time."""


def is_slower_than_repair(row: ModeRow, mttr_h: float | None) -> bool:
    """The MTTR includes the time to find a fault, so a rarer diagnostic is in truth a partial test."""
    if row.diagnostic is None or not mttr_h or not (row.rates and row.rates.dd):
        return False
    return exceeds(row.diagnostic.interval_h, mttr_h)


def without_slow_diagnostics(device: Hardware, mttr_h: float | None) -> Hardware:
    for row in device.modes:
        if is_slower_than_repair(row, mttr_h):
            device = device.with_dc(row, 0.0)
    return device


def _beats_the_demand(row: ModeRow, function: Function) -> bool:
    if row.diagnostic is None:
        return True  # its interval is unknown, which is an unsupported claim of its own
    longest_h = function.process_safety_time or 0.0
    if function.demand_rate:
        longest_h = max(longest_h, 1 / (RUNS_PER_DEMAND * function.demand_rate))
    return not exceeds(row.diagnostic.interval_h, longest_h)


def in_high_demand(device: Hardware, function: Function, *, trips: bool, is_alone: bool) -> Hardware:
    """The device with the part of its λDD that does not trip before the next demand."""
    device = replace(device, is_alone=is_alone)
    if device.rates is None:
        return device
    if not trips:
        return replace(device, late_dd=device.rates.dd)
    late_dd = 0.0
    for row in device.modes:
        if row.rates and not _beats_the_demand(row, function):
            late_dd += row.rates.dangerous * device.dc_of(row)
    return replace(device, late_dd=late_dd)
