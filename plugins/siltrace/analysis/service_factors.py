"""A device in its service: every rate multiplied by the Service factor of its BOM row."""

from dataclasses import dataclass, fields, replace

from siltrace.analysis import variants
from siltrace.analysis.hardware import Hardware, Revealed
from siltrace.analysis.plant import Plant
from siltrace.analysis.subsystem import Subsystem
from siltrace.model.rows import DataRow, ModeRow
from siltrace.reliability.rates import Rates

_WORN_SHARE = 0.1
"""T10d is the time in which this share of wearing parts fails dangerously."""


@dataclass(frozen=True, slots=True)
class InService(Hardware):
    """A device whose figures are those of its `source` times `factor`. Its worksheet rows stay as they are written."""

    factor: float = 1.0
    source: Hardware | None = None

    def with_dc(self, row: ModeRow, dc: float) -> Hardware:
        as_written = _multiplied(self, 1 / self.factor)
        return _multiplied(Hardware.with_dc(as_written, row, dc), self.factor)


def factor_of(device: Hardware) -> float:
    return device.factor if isinstance(device, InService) else 1.0


def as_in_its_source(device: Hardware) -> Hardware:
    """The device without its service factor."""
    if isinstance(device, InService) and device.source:
        return device.source
    return device


def times(rates: Rates, factor: float) -> Rates:
    return Rates(*(rate * factor for rate in rates))


def _multiplied(device: Hardware, factor: float) -> Hardware:
    rates = device.rates and times(device.rates, factor)
    revealed = device.revealed_du and Revealed(*(rate * factor for rate in device.revealed_du))
    return replace(device, rates=rates, revealed_du=revealed, late_dd=device.late_dd * factor)


def _row_in_service(row: DataRow, factor: float) -> DataRow:
    """A vendor's result grows with the rates behind it, and a wearing part wears out sooner."""
    if figure := row.certified:
        pfd_avg, pfh = figure.pfd_avg and min(figure.pfd_avg * factor, 1.0), figure.pfh and figure.pfh * factor
        return replace(row, certified=figure._replace(pfd_avg=pfd_avg, pfh=pfh))
    if row.cycles_per_hour and row.rates and row.useful_life_h:
        return replace(row, useful_life_h=min(row.useful_life_h, _WORN_SHARE / (row.rates.dangerous * factor)))
    return row


def _in_service(plant: Plant, device: Hardware) -> Hardware:
    factor = plant.service_factor(device.key)
    if factor == 1 or device.basis not in ("fmea", "data"):
        return device
    if factor is None:
        return replace(device, basis="lost", rates=None, modes={}, revealed_du=None, late_dd=0.0)
    values = {field.name: getattr(device, field.name) for field in fields(Hardware)}
    if device.basis == "data" and device.record:
        values["record"] = device.record._replace(row=_row_in_service(device.record.row, factor))
    return _multiplied(InService(**values, factor=factor, source=device), factor)


def in_service(plant: Plant, subsystems: tuple[Subsystem, ...]) -> tuple[Subsystem, ...]:
    """The subsystems with each device's service factor. Channels that were alike may no longer be."""
    if all(plant.service_factor(device.key) == 1 for subsystem in subsystems for device in subsystem.devices):
        return subsystems
    return tuple(
        variants.with_channel_limit(variants.with_devices(subsystem, lambda _, device: _in_service(plant, device)))
        for subsystem in subsystems
    )
