"""The instrument index: its devices, what drives each final element, and a sheet for each drawing."""

import re
from typing import NamedTuple

from siltrace.imports.hand_over.given import Given
from siltrace.model.device_classes import class_by_letters, class_named
from siltrace.model.identifiers import id_key, kind_of, tag_key
from siltrace.model.tags import expanded
from siltrace.reading.devices.shared_boms import NO_SHEET, sheets_named

_LETTERS = re.compile(r"(?<![A-Z])[A-Z]{2,6}(?=[-_ ]?[0-9])")
_DRIVES = re.compile(r"solenoid|\bsov\b|magnetventil|\brela[yi]s?\b", re.IGNORECASE)
_SOLVES = re.compile(r"\b(plc|sps|ssps|logic solver|safety controller)\b", re.IGNORECASE)


class Device(NamedTuple):
    tag: str
    model: str
    words: str
    """What the index and the failure data call it."""
    system: str
    sheets: tuple[str, ...]

    @property
    def is_logic_solver(self) -> bool:
        return bool(_SOLVES.search(f"{self.words} {self.tag}"))

    @property
    def is_driver(self) -> bool:
        """A solenoid or an interposing relay."""
        named = class_by_letters(self.tag, "final") or class_named(self.words)
        return named == "solenoid" or (named != "valve" and bool(_DRIVES.search(self.words)))


def _loop(tag: str) -> str:
    """XV-2001 and XY-2001 are in one loop. So is SOV-2001."""
    return tag_key(_LETTERS.sub("", tag.upper()))


def _variable(tag: str) -> str:
    return "".join(_LETTERS.findall(tag.upper())[-1:])[:1]


def sheet_id(name: str) -> str:
    return name if kind_of(name) == "sheet" else f"Sheet {name}"


class Index:
    def __init__(self, tables: list[Given], data: list[Given]) -> None:
        described = {tag_key(row.get("model", "")): row.get("description", "") for one in data for row in one.records()}
        self.models_with_data = described.keys()
        self.devices: dict[str, Device] = {}
        self.sheets: dict[str, list[Given]] = {}
        """Each sheet's ID, with the tables that have rows for it."""
        ids: dict[str, str] = {}
        for table in tables:
            for row in table.records():
                names = sheets_named(row.get("sheet", "")) or [NO_SHEET]
                if "sheet" not in table.found.columns:
                    names = [table.grid.sheet or "Index"]
                sheets = tuple(ids.setdefault(id_key(name), name) for name in map(sheet_id, names))
                for sheet in sheets:
                    if table not in self.sheets.setdefault(sheet, []):
                        self.sheets[sheet].append(table)
                model = row.get("model", "")
                # A service may name another device, as in "Valve on PLC panel". It counts only where nothing else does.
                words = f"{row.get('description', '')} {described.get(tag_key(model), '') if model else ''}".strip()
                words = words or row.get("service", "")
                for tag in (tag for cell in re.split(r"[,;\n]", row.get("tag", "")) for tag in expanded(cell.strip())):
                    self.devices.setdefault(tag_key(tag), Device(tag, model, words, row.get("system", ""), sheets))
        self.devices.pop("", None)
        self._solvers = [device for device in self.devices.values() if device.is_logic_solver]
        self._drivers: dict[str, list[Device]] = {}
        for device in (device for device in self.devices.values() if device.is_driver):
            for loop in {_loop(device.tag), re.sub(r"(?<=[0-9])-?[a-z]$", "", _loop(device.tag))}:
                self._drivers.setdefault(loop, []).append(device)

    def find(self, tag: str) -> Device | None:
        return self.devices.get(tag_key(tag))

    def drivers_of(self, tag: str) -> list[str]:
        """The solenoids or relays with this final element's loop number. LY-1 goes with LV-1 before XY-1 does."""
        device = self.find(tag)
        if device is None or device.is_driver:
            return []
        in_loop = [driver.tag for driver in self._drivers.get(_loop(tag), [])]
        return [driver for driver in in_loop if _variable(driver) == _variable(tag)] or in_loop

    def logic_solver_for(self, tags: list[str]) -> str:
        """The one that these devices' System cells name, or else the only one."""
        systems = {tag_key(device.system) for device in map(self.find, tags) if device and device.system}
        named = [device for device in self._solvers if {tag_key(device.tag), tag_key(device.system)} & systems]
        candidates = named or self._solvers
        return candidates[0].tag if len(candidates) == 1 else ""
