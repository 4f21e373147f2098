"""A function or an FMEA reconciled with the bill of materials (FMEA standard, 10)."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from siltrace.analysis.devices import parts_on as parts_on
from siltrace.analysis.plant import DataRecord, Part, Plant
from siltrace.model.documents import Fmea, Sheet
from siltrace.model.function import Function
from siltrace.model.identifiers import tag_key
from siltrace.model.rows import WorksheetRow

Status = Literal["covered", "excluded", "gap"]
Citation = tuple[Fmea, WorksheetRow]


class DeviceCoverage(NamedTuple):
    part: Part
    status: Status
    rows: list[Citation]
    justification: str
    record: DataRecord | None = None
    """The data row that covers it, where no worksheet does."""


@dataclass(frozen=True)
class Coverage:
    devices: list[DeviceCoverage]
    is_sure: bool
    """False if something unreadable might cover a gap, or add a device."""

    def having(self, status: Status) -> list[DeviceCoverage]:
        return [device for device in self.devices if device.status == status]

    @property
    def effective(self) -> float | None:
        """The share of the devices that are analysed or excluded."""
        if not self.devices or not self.is_sure:
            return None
        return 1 - len(self.having("gap")) / len(self.devices)


def served_by(plant: Plant, part: Part) -> list[Function]:
    """A device that is given to no function serves every function on its sheet."""
    return plant.served_by(part)


def companions(plant: Plant, fmea: Fmea) -> list[Fmea]:
    """The FMEAs that share its subject, itself among them: a device is covered if any of them covers it."""
    found = [fmea]
    if fmea.is_reliability:
        for sheet in plant.linked(fmea, Sheet):
            for other in plant.linked(sheet, Fmea):
                if other.is_reliability and other.system.lower() == fmea.system.lower():
                    found.append(other)
    else:
        for function in plant.linked(fmea, Function):
            found += plant.own_fmeas(function)
    return list(dict.fromkeys(found))


def _citations(plant: Plant, fmeas: list[Fmea], key: str) -> list[Citation]:
    return [(fmea, row) for fmea in fmeas for row in plant.citations[fmea].get(key, ())]


def _in_function(plant: Plant, function: Function, part: Part) -> DeviceCoverage:
    key = part.tag.key
    reason = plant.why_excluded(function, key)
    if rows := _citations(plant, plant.own_fmeas(function), key):
        return DeviceCoverage(part, "covered", rows, reason)
    if reason:
        return DeviceCoverage(part, "excluded", [], reason)
    if plant.is_stray(part):
        return DeviceCoverage(part, "gap", [], "")
    if plant.model_fmeas(key):
        return _by_its_model(plant, part)
    if records := plant.records(key):
        return DeviceCoverage(part, "covered", [], "", records[0])
    return DeviceCoverage(part, "gap", [], "")


def _by_its_model(plant: Plant, part: Part) -> DeviceCoverage:
    return DeviceCoverage(part, "covered", [(mode.fmea, mode.row) for mode in plant.modes_by_model(part.tag.key)], "")


def knows_coverage(plant: Plant, function: Function) -> bool:
    """False if something unreadable in the function's FMEAs or sheets might cover a device."""
    if not all(sheet.knows("exclusions") for sheet in plant.linked(function, Sheet)):
        return False
    return plant.is_sure_of(function, "fmeas") and plant.hiding_devices.isdisjoint(plant.own_fmeas(function))


def coverage_of_function(plant: Plant, function: Function, *, has_all_data: bool) -> Coverage:
    """Whether each device that serves a function is analysed, has data, is excluded or is forgotten."""
    devices = {part.tag.key: _in_function(plant, function, part) for part in plant.all_parts.serving(function)}
    return Coverage(list(devices.values()), has_all_data and knows_coverage(plant, function))


def gaps_on(plant: Plant, sheet: Sheet, function: Function) -> list[Part]:
    """The devices of one sheet that are forgotten in a function."""
    parts = plant.unsettled_parts.on(sheet, function)
    return [part for part in parts if _in_function(plant, function, part).status == "gap" and not plant.is_stray(part)]


def needs_own_fmea(plant: Plant, function: Function) -> bool:
    """Whether nothing says that a function is built from its devices' own data. One that lacks it is another matter."""
    return not any(map(plant.has_data, plant.devices(function)))


def belongs_in_own_fmea(plant: Plant, sheet: Sheet, function: Function) -> bool:
    """Whether the function's FMEAs must list a sheet: they analyse devices on it, or nothing else speaks for any."""
    if not plant.settled_parts.has_any(sheet, function):
        return True
    fmeas = plant.own_fmeas(function)
    return any(_citations(plant, fmeas, part.tag.key) for part in plant.unsettled_parts.on(sheet, function))


def _of_reliability_fmea(plant: Plant, fmea: Fmea) -> Coverage:
    """It answers for the devices that name no function, and only worksheet rows count in its sums."""
    together = companions(plant, fmea)
    devices: dict[str, DeviceCoverage] = {}
    for sheet in plant.linked(fmea, Sheet):
        for part in parts_on(sheet):
            if part.row.functions or plant.given_to(part):
                continue
            rows = _citations(plant, together, part.tag.key)
            reasons = [plant.exclusions(other).get(part.tag.key, "") for other in together]
            reason = next(filter(None, reasons), "")
            status: Status = "gap"
            if rows:
                status = "covered"
            elif reason:
                status = "excluded"
            devices.setdefault(part.tag.key, DeviceCoverage(part, status, rows, reason))
    is_sure = all(plant.is_sure_of(function, "fmeas") for function in plant.linked(fmea, Function))
    return Coverage(list(devices.values()), is_sure and plant.hiding_devices.isdisjoint(together))


def coverage_of(plant: Plant, fmea: Fmea, *, has_all_data: bool = True) -> Coverage:
    """Whether each device in an FMEA's scope is analysed, excluded or forgotten."""
    if fmea.is_reliability:
        return _of_reliability_fmea(plant, fmea)
    if fmea.model:
        parts = plant.models[tag_key(fmea.model)].parts
        return Coverage([_by_its_model(plant, part) for part in parts], fmea.content.complete)
    functions = plant.linked(fmea, Function)
    devices: dict[str, DeviceCoverage] = {}
    for sheet in plant.linked(fmea, Sheet):
        for function in functions:
            for part in plant.all_parts.on(sheet, function):
                device = _in_function(plant, function, part)
                # A gap in any of its functions is a gap.
                if part.tag.key not in devices or device.status == "gap":
                    devices[part.tag.key] = device
    is_sure = fmea not in plant.hiding_devices and all(knows_coverage(plant, function) for function in functions)
    has_gap = any(device.status == "gap" for device in devices.values())
    return Coverage(list(devices.values()), is_sure and (has_all_data or not has_gap))
