"""Where each λDU comes from, and how uncertain that source says it is."""

import math
from collections.abc import Iterator
from statistics import NormalDist
from typing import NamedTuple

from siltrace.analysis.certified import equivalent_rate, figure_of
from siltrace.analysis.hardware import Hardware
from siltrace.analysis.plant import Plant
from siltrace.analysis.subsystem import Subsystem
from siltrace.model.documents import Data, Fmea
from siltrace.model.entry import Entry
from siltrace.model.findings import Location
from siltrace.model.function import Function
from siltrace.model.record import Record
from siltrace.model.rows import DataRow, ModeRow

_KEY = "error_factor"
USUAL_CONFIDENCE = 0.9


class Source(NamedTuple):
    """A data row, a worksheet row or a `design`, as one device uses it."""

    name: str
    entry: Entry
    where: Location
    error_factor: float | None
    is_readable: bool
    ties: tuple[object, ...]
    """Sources that have any of these in common move together."""
    du: float
    mode: ModeRow | None = None


def _mentions_factor(record: Record) -> bool:
    return not record.lacks(_KEY)


def has_error_factors(plant: Plant) -> bool:
    """Whether the SRS, an FMEA or a data table gives any, readable or not."""
    project = plant.project
    if any(map(_mentions_factor, (project.settings, *project.of(Fmea)))):
        return True
    return any(_KEY in table.columns for data in project.of(Data) for table in data.content.tables)


def asks_for_uncertainty(function: Function) -> bool:
    if function.min_confidence is not None:
        return True
    return any(group.design and _mentions_factor(group.design) for group in function.groups())


def worst_factor(confidence: float) -> float:
    """The error factor that gives this percentile its highest value. Vaguer data than that look more certain.

    At a fixed mean the percentile is exp(z·σ − σ²/2) times it, which is highest at σ = z. A factor is exp(1.645·σ).
    """
    return math.exp(1.645 * NormalDist().inv_cdf(min(max(confidence, 0.5), 0.9999)))


class Sources:
    """Looks up the sources of one function's devices."""

    def __init__(self, plant: Plant, function: Function, highest_factor: float = math.inf) -> None:
        """`highest_factor` stands in for any above it, to see what narrower data would give."""
        self._plant, self._function, self._highest_factor = plant, function, highest_factor

    def narrowed(self, highest_factor: float) -> "Sources":
        return Sources(self._plant, self._function, highest_factor)

    def of(self, group: Subsystem, device: Hardware) -> list[Source]:
        """Those that have a λDU, or a certified figure in its place."""
        if device.record and (figure := figure_of(device)):
            return [self._data_row(device, *device.record, equivalent_rate(figure))]
        if device.rates is None or not device.rates.du:
            return []
        if device.basis == "fmea":
            return list(self._worksheet_rows(device))
        if device.basis == "data" and device.record:
            return [self._data_row(device, *device.record, device.rates.du)]
        design = group.spec.design
        assert design is not None
        factor = self._or_default(design.error_factor, design.knows(_KEY))
        name = f"{group.name} (design)"
        return [Source(name, self._function, design.where, *factor, (id(design),), device.rates.du)]

    def _or_default(self, own: float | None, is_readable: bool) -> tuple[float | None, bool]:
        """The default never stands in for a factor that could not be read."""
        if own is None and is_readable:
            own, is_readable = self._plant.settings.error_factor, self._plant.settings.knows(_KEY)
        return own and min(own, self._highest_factor), is_readable

    def _data_row(self, device: Hardware, data: Data, row: DataRow, du: float) -> Source:
        # By its place, since a service factor or a model's cells give a device a copy of the row.
        ties: list[object] = [row.at()]
        if model := self._plant.model_of(device.key):
            ties.append(model)
        factor = self._or_default(row.error_factor, _KEY not in row.unread)
        return Source(row.name, data, row.at(_KEY), *factor, tuple(ties), du)

    def _worksheet_rows(self, device: Hardware) -> Iterator[Source]:
        model = self._plant.model_of(device.key)
        for row in device.modes:
            du = row.rates.dangerous * (1 - device.dc_of(row)) if row.rates else 0.0
            if du <= 0:
                continue
            fmea = self._plant.modes_in(row)[0].fmea
            ties: list[object] = [row]
            if model and row.name:
                ties.append((model, row.name.lower()))
            factor = self._or_default(fmea.error_factor, fmea.knows(_KEY))
            yield Source(f"{row.item} {row.name}", fmea, fmea.at("id"), *factor, tuple(ties), du, row)
