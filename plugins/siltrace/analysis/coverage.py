"""An FMEA reconciled with the bill of materials (FMEA standard, 10)."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from siltrace.analysis.plant import Part, Plant
from siltrace.model.documents import Fmea, Sheet
from siltrace.model.function import Function
from siltrace.model.rows import BomRow, WorksheetRow

Status = Literal["covered", "excluded", "gap"]
Citation = tuple[Fmea, WorksheetRow]


class DeviceCoverage(NamedTuple):
    part: Part
    status: Status
    rows: list[Citation]
    justification: str


@dataclass(frozen=True)
class Coverage:
    devices: list[DeviceCoverage]
    is_sure: bool
    """False if something unreadable might cover a gap, or add a device."""

    def having(self, status: Status) -> list[DeviceCoverage]:
        return [device for device in self.devices if device.status == status]

    @property
    def effective(self) -> float | None:
        return 1 - len(self.having("gap")) / len(self.devices) if self.devices and self.is_sure else None


def served_by(plant: Plant, part: Part) -> list[Function]:
    """A device with no Functions cell serves every function on its sheet."""
    named = [plant.resolve(reference, Function) for reference in part.row.functions]
    return list(filter(None, named)) if named else plant.linked(part.sheet, Function)


def parts_on(sheet: Sheet) -> list[Part]:
    return [Part(sheet, row, tag) for row in sheet.rows(BomRow) for tag in row.tags]


def companions(plant: Plant, fmea: Fmea) -> list[Fmea]:
    """The FMEAs that share its subject, itself among them: a device is covered if any of them covers it."""
    if fmea.is_reliability:
        nearby = [other for sheet in plant.linked(fmea, Sheet) for other in plant.linked(sheet, Fmea)]
        others = [other for other in nearby if other.is_reliability and other.system.lower() == fmea.system.lower()]
    else:
        others = [other for function in plant.linked(fmea, Function) for other in plant.linked(function, Fmea)]
    return list(dict.fromkeys([fmea, *others]))


def coverage_of(plant: Plant, fmea: Fmea) -> Coverage:
    functions = plant.linked(fmea, Function)
    together = companions(plant, fmea)
    cited: dict[str, dict[Citation, None]] = {}
    for other in together:
        for row in other.rows(WorksheetRow):
            for tag in plant.tags_in(row):
                cited.setdefault(tag.key, {})[other, row] = None
    excluded = {tag.key: reason for other in reversed(together) for tag, reason in other.exclusions.items() if reason}
    devices: dict[str, DeviceCoverage] = {}
    for part in (part for sheet in plant.linked(fmea, Sheet) for part in parts_on(sheet)):
        if fmea.is_reliability:
            in_scope = not part.row.functions
        else:
            in_scope = any(function in functions for function in served_by(plant, part))
        if in_scope:
            key = part.tag.key
            status: Status = "covered" if key in cited else "excluded" if key in excluded else "gap"
            devices.setdefault(key, DeviceCoverage(part, status, list(cited.get(key, ())), excluded.get(key, "")))
    is_sure = all(
        other.content.complete
        and other.knows("exclusions")
        and all(row.unread.isdisjoint(("tag", "causes")) for row in other.rows(WorksheetRow))
        for other in together
    )
    return Coverage(list(devices.values()), is_sure and all(plant.is_sure_of(f, "fmeas") for f in functions))
