"""Formulas that no spreadsheet has calculated, whatever the file stores as their value."""

import re
from collections.abc import Iterator
from enum import Enum, auto

from siltrace.model import limits
from siltrace.model.findings import BadInput

_FORMULA = re.compile(
    rb"<(?:\w+:)?c\b(?P<cell>[^<>]*)>\s*<(?:\w+:)?f\b(?P<formula>[^<>]*?)(?:/>|>[^<]*</[\w:]+>)"
    rb"\s*(?:<(?:\w+:)?v(?: [^<>/]*)?>(?P<stored>[^<]*))?"
)
_ANY_FORMULA = re.compile(rb"f(?<=[<:]f)[ >/]")
_CALCULATE_ON_OPENING = re.compile(rb"fullCalcOnLoad=[\"'](?:1|true)")
_MANUAL = re.compile(rb"calcMode=[\"']manual")
_SAVED_UNCALCULATED = re.compile(rb"calc(?:OnSave|Completed)=[\"'](?:0|false)")
_PLACEHOLDER = re.compile(rb"(?:0(?:\.0*)?)?")


class Results(Enum):
    """What the values are worth that a workbook stores for its formulas."""

    CALCULATED = auto()
    PLACEHOLDERS = auto()
    """A program that cannot calculate stores 0 for each formula, and asks Excel to calculate on opening."""
    STALE = auto()
    """Any of them may be older than the cells that it is calculated from."""


def results_in(workbook_xml: bytes) -> Results:
    # In automatic mode, each edit has been calculated long before the file is saved.
    if _MANUAL.search(workbook_xml) and _SAVED_UNCALCULATED.search(workbook_xml):
        return Results.STALE
    return Results.PLACEHOLDERS if _CALCULATE_ON_OPENING.search(workbook_xml) else Results.CALCULATED


def _fault(results: Results) -> BadInput:
    if results is Results.STALE:
        return BadInput(
            "The cell's formula may show an old value: the workbook is set to manual calculation, "
            "and was saved without being calculated.",
            "In Excel, choose Formulas > Calculation Options > Automatic, and save the workbook.",
        )
    return BadInput(
        "The cell's formula has no stored value: it was never calculated.",
        "Open the workbook in Excel and save it, to calculate it. In LibreOffice, press Ctrl+Shift+F9 first.",
    )


def uncalculated_cells(sheet_xml: bytes, results: Results) -> Iterator[tuple[int, int, BadInput]]:
    """The line and column index of each, and what to say of it."""
    from openpyxl.utils.cell import range_boundaries

    if not _ANY_FORMULA.search(sheet_xml):
        return
    count, fault = 0, _fault(results)
    for found in _FORMULA.finditer(sheet_xml):
        stored = (found["stored"] or b"").strip()
        if results is Results.STALE:
            is_calculated = False
        elif results is Results.PLACEHOLDERS:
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
            raise BadInput("A formula was never calculated.", fault.hint, rule="unreadable")
        count += (bottom - top + 1) * (right - left + 1)
        if count > limits.TABLE_CELLS:
            raise limits.exceeded("The tab", limits.TABLE_CELLS, "cells", "Delete what is not used.")
        for line in range(top, bottom + 1):
            for index in range(left - 1, right):
                yield line, index, fault


def _attribute(attributes: bytes, name: str) -> str:
    found = re.search(rf"\b{name}=[\"']([^\"']*)", attributes.decode())
    return found[1] if found else ""
