"""What the BOMs say of a device beyond its failure data: its service, maker, range and fail position.

Released projects have columns of their own by these names. So a cell is judged only when a trip needs it.
"""

import re
from typing import NamedTuple

from siltrace.analysis.devices import Devices, Part
from siltrace.model.fields import is_answer
from siltrace.model.findings import BadInput, Location, quoted
from siltrace.model.measures import Range, parse_range
from siltrace.model.quantities import normalised
from siltrace.model.rows import Row

_POSITIONS = {
    **dict.fromkeys(("closed", "close", "fc"), "closed"),
    **dict.fromkeys(("open", "fo"), "open"),
    **dict.fromkeys(("last", "fl", "in place"), "last"),
}


class Cell(NamedTuple):
    text: str
    where: Location


def _cell(row: Row, column: str) -> str:
    """A dash says that there is none. Any other text is meant, even `TBD`."""
    text = row.text(column)
    return text if is_answer(text) or re.search("(?i)tb[acd]|%", text) else ""


def _parts(plant: Devices, key: str) -> list[Part]:
    return plant.parts.get(key, [])


def stated(plant: Devices, key: str, column: str) -> str:
    """The first text that a BOM gives the device in a column, like `service`."""
    return next((text for part in _parts(plant, key) if (text := _cell(part.row, column))), "")


def range_text(row: Row) -> Cell | None:
    """A row's range as one text, from whichever of the columns it uses."""
    whole, low, high = (_cell(row, column) for column in ("range", "range_min", "range_max"))
    if not (whole or low or high):
        return None
    column = "range" if whole else "range_max" if high else "range_min"
    text = whole or f"{low} to {high}"
    if text[-1].isdigit() and not re.search(r"[^\W\d]\d$", text):
        in_header = re.search(r"[(\[](.+)[)\]]", row.table.headers[row.table.columns[column]])
        text += f" {_cell(row, 'units') or (in_header[1] if in_header else '')}"
    return Cell(text.strip(), row.at(column))


def range_cells(plant: Devices, key: str) -> list[Cell]:
    """One for each sheet that gives the device a range."""
    return [cell for part in _parts(plant, key) if (cell := range_text(part.row))]


def range_of(plant: Devices, key: str) -> Range | None:
    """None if no BOM gives one that can be read."""
    for cell in range_cells(plant, key):
        try:
            return parse_range(cell.text)
        except BadInput:
            continue
    return None


def fail_position_cells(plant: Devices, key: str) -> list[Cell]:
    rows = [part.row for part in _parts(plant, key)]
    return [Cell(text, row.at("fail_position")) for row in rows if (text := _cell(row, "fail_position"))]


def read_fail_position(text: str) -> str:
    """`closed`, `open` or `last`. Raises `BadInput`."""
    if position := _POSITIONS.get(re.sub(r"^fails?[ -]|\.", "", normalised(text))):
        return position
    raise BadInput(f"{quoted(text)} is not a fail position.", "Write closed, open or last; or FC, FO or FL.")


def fail_position_of(plant: Devices, key: str) -> str:
    """Empty if no BOM gives one that can be read."""
    for cell in fail_position_cells(plant, key):
        try:
            return read_fail_position(cell.text)
        except BadInput:
            continue
    return ""
