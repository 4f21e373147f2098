"""Formulas that no spreadsheet has calculated, whatever the file stores as their value."""

import re
from collections.abc import Iterator

from siltrace.model import limits
from siltrace.model.findings import BadInput

_FORMULA = re.compile(
    rb"<(?:\w+:)?c\b(?P<cell>[^<>]*)>\s*<(?:\w+:)?f\b(?P<formula>[^<>]*?)(?:/>|>[^<]*</[\w:]+>)"
    rb"\s*(?:<(?:\w+:)?v(?: [^<>/]*)?>(?P<stored>[^<]*))?"
)
_ANY_FORMULA = re.compile(rb"f(?<=[<:]f)[ >/]")
_AWAITS_CALCULATION = re.compile(rb"fullCalcOnLoad=[\"'](?:1|true)|calcOnSave=[\"'](?:0|false)")
_PLACEHOLDER = re.compile(rb"(?:0(?:\.0*)?)?")


def not_calculated() -> BadInput:
    return BadInput(
        "The cell's formula has no stored value: it was never calculated.",
        "Open the workbook in Excel and save it, to calculate it. In LibreOffice, press Ctrl+Shift+F9 first.",
    )


def awaits_calculation(workbook_xml: bytes) -> bool:
    """A program that cannot calculate stores 0 for each formula, and asks Excel to calculate when it opens the file."""
    return _AWAITS_CALCULATION.search(workbook_xml) is not None


def uncalculated_cells(sheet_xml: bytes, *, stores_placeholders: bool) -> Iterator[tuple[int, int]]:
    """The line and column index of each."""
    from openpyxl.utils.cell import range_boundaries

    if not _ANY_FORMULA.search(sheet_xml):
        return
    count = 0
    for found in _FORMULA.finditer(sheet_xml):
        stored = (found["stored"] or b"").strip()
        if stores_placeholders:
            is_calculated = not _PLACEHOLDER.fullmatch(stored)
        else:
            is_calculated = bool(stored) or _attribute(found["cell"], "t") == "str"  # the result may be ""
        if is_calculated:
            continue
        area = _attribute(found["cell"], "r")
        if _attribute(found["formula"], "t") == "array":
            area = _attribute(found["formula"], "ref") or area  # only its first cell holds the formula
        left, top, right, bottom = range_boundaries(area) if area else (None, None, None, None)
        if not (left and top and right and bottom):
            raise BadInput("A formula was never calculated.", not_calculated().hint, rule="unreadable")
        count += (bottom - top + 1) * (right - left + 1)
        if count > limits.TABLE_CELLS:
            raise limits.exceeded("The tab", limits.TABLE_CELLS, "cells", "Delete what is not used.")
        for line in range(top, bottom + 1):
            for index in range(left - 1, right):
                yield line, index


def _attribute(attributes: bytes, name: str) -> str:
    found = re.search(rf"\b{name}=[\"']([^\"']*)", attributes.decode())
    return found[1] if found else ""
