"""XLSX sheets as the text that their cells stand for."""

import io
import re
import warnings
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element, iterparse

from siltrace.model import limits
from siltrace.model.findings import BadInput, quoted
from siltrace.reading.files.text import tidy
from siltrace.reading.formats.grid import Grid
from siltrace.reading.formats.rich_text import NAMESPACE, text_of
from siltrace.reading.formats.workbook_archive import checked_workbook
from siltrace.reading.formats.workbook_cells import CellReader
from siltrace.reading.formats.workbook_formulas import Results, results_in, uncalculated_cells
from siltrace.reading.formats.workbook_styles import read_styles

_MERGED = re.compile(rb"<(?:\w+:)?mergeCell [^<>]*ref=[\"']([A-Z]{1,3}[0-9]{1,7}:[A-Z]{1,3}[0-9]{1,7})")
_VALUE = re.compile(rb"<(?:\w+:)?(?:v|is|f)>")
_FILLED = re.compile(rb"</(?<![> ]</)(?:\w+:)?[vt]>")
"""The end of a value or a text that is not empty."""
_HIDDEN = re.compile(rb"<(?:\w+:)?(row|col) ([^<>]*hidden=[\"'](?:1|true)[^<>]*)>")
_LAST_ROW = 1_048_576


def read_workbook(data: bytes, file: str, wanted: str = "") -> list[Grid]:
    """The sheet called `wanted`, or all of them. Any other that holds something comes as a grid without rows."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about extensions, which hold no data
            return _grids(checked_workbook(data), file, wanted)
    except BadInput:
        raise
    except Exception as error:  # a damaged workbook can make openpyxl raise nearly anything
        hint = "Open it in Excel and save it as .xlsx, without a password."
        problem = f"This is not a readable XLSX workbook ({type(error).__name__})."
        raise BadInput(problem, hint, rule="unreadable") from None


def _grids(data: bytes, file: str, wanted: str) -> list[Grid]:
    """openpyxl finds the parts. Its reading of them is not used: it stops at a wrong colour, and can drop text."""
    from openpyxl.reader.excel import ExcelReader  # slow to import, and most projects have no workbook

    book: Any = ExcelReader(io.BytesIO(data), keep_links=False)
    book.read_manifest()
    book.read_workbook()
    parts = {sheet.name: link.target for sheet, link in book.parser.find_sheets() if "chartsheet" not in link.Type}
    tabs = {name: book.archive.read(parts[name]) for name in _named(wanted, list(parts))}
    if not tabs:
        hint = f"Name one of: {', '.join(parts)}."
        raise BadInput(f"The workbook has no tab {quoted(wanted)}.", hint, rule="invalid-table")
    for name, xml in tabs.items():
        _refuse_oversized(name, xml)
    texts = _part(book, "sharedStrings")
    reader = CellReader(
        [text_of(text) for text in _elements(texts, "si")] if texts else [],
        read_styles(_part(book, "styles")),
        book.wb.epoch,
    )
    results = results_in(book.archive.read(book.parser.workbook_part_name))
    grids = [_grid(file, name, xml, reader, results) for name, xml in tabs.items()]
    for name, part in parts.items():
        if name not in tabs and part in book.valid_files and _VALUE.search(book.archive.read(part)):
            grids.append(Grid(file, sheet=tidy(name), is_passed_over=True))
    return grids


def _named(wanted: str, names: list[str]) -> list[str]:
    """A tab's name may end in a space, which nobody sees."""
    exact = [name for name in names if wanted.lower() in ("", name.lower())]
    return exact or [name for name in names if tidy(name).strip().lower() == tidy(wanted).strip().lower()]


def _part(book: Any, kind: str) -> bytes:
    """Empty if the workbook has none."""
    listed = book.package.find(f"application/vnd.openxmlformats-officedocument.spreadsheetml.{kind}+xml")
    name = listed.PartName[1:] if listed else f"xl/{kind}.xml"
    return bytes(book.archive.read(name)) if name in book.valid_files else b""


def _elements(xml: bytes, name: str) -> Iterator[Element]:
    """One at a time, so that a large tab needs little memory."""
    tag = NAMESPACE + name
    for _, element in iterparse(io.BytesIO(xml)):
        if element.tag == tag:
            yield element
            element.clear()


def _too_large(tab: str, limit: int, what: str, line: int = 1) -> BadInput:
    hint = f"Delete what is not used on the tab {quoted(tab)}, or name another tab after a #."
    return limits.exceeded("The tab", limit, what, hint, line)


def _refuse_oversized(tab: str, xml: bytes) -> None:
    """Counting takes a small part of the time that reading would. Rows that are only formatted do not count."""
    most_rows = limits.TABLE_ROWS + 1  # with the header
    if xml.count(b"row>") > most_rows and sum(1 for row in xml.split(b"row>") if _FILLED.search(row)) > most_rows:
        raise _too_large(tab, limits.TABLE_ROWS, "rows")
    if xml.count(b"v>") + xml.count(b"is>") > 2 * limits.TABLE_CELLS:
        raise _too_large(tab, limits.TABLE_CELLS, "cells")


def _grid(file: str, tab: str, xml: bytes, reader: CellReader, results: Results) -> Grid:
    grid = Grid(file, sheet=tidy(tab), counts_days_from_1904=reader.day_zero.year == 1904)
    rows = _rows(grid, xml, reader)
    for line, index, fault in uncalculated_cells(xml, results):
        # A result that may be out of date stays in sight, for the columns that are only shown.
        kept = "".join(rows.get(line, [])[index : index + 1]) if results is Results.STALE else ""
        _put(rows, line, index, kept or "=")
        grid.faults[line, index] = fault
    _note_hidden(grid, xml)
    _fill_merged(grid, rows, [area.decode() for area in _MERGED.findall(xml)])
    for line in sorted(rows):
        grid.add(line, rows[line])
    return grid


def _note_hidden(grid: Grid, xml: bytes) -> None:
    for element, text in _HIDDEN.findall(xml) if b"hidden=" in xml else ():
        numbers = {name: int(value) for name, value in re.findall(rb"\b(r|min|max)=[\"']([0-9]+)", text)}
        if element == b"row":
            grid.hidden_rows.add(numbers.get(b"r", 0))
        else:
            last = min(numbers.get(b"max", 0), limits.TABLE_COLUMNS)
            grid.hidden_columns.update(range(numbers.get(b"min", 1) - 1, last))


def _rows(grid: Grid, xml: bytes, reader: CellReader) -> dict[int, list[str]]:
    """The cells' texts by line. What is wrong with a cell, or struck through in it, is noted on the grid."""
    from openpyxl.utils.cell import column_index_from_string

    rows: dict[int, list[str]] = {}
    line = 0
    for row in _elements(xml, "row"):
        line, index = int(float(row.get("r", line + 1))), -1
        if line > _LAST_ROW:
            raise _too_large(grid.sheet, limits.TABLE_ROWS, "rows", line)
        for cell in row.iterfind(NAMESPACE + "c"):
            letters = cell.get("r", "").rstrip("0123456789")
            index = column_index_from_string(letters) - 1 if letters else index + 1
            text, fault, standing = reader.read(cell)
            if index < limits.TABLE_COLUMNS:
                _put(rows, line, index, text)
            elif text:
                raise _too_large(grid.sheet, limits.TABLE_COLUMNS, "columns", line)
            if fault:
                grid.faults[line, index] = fault
            if standing is not None:
                grid.struck[line, index] = standing
        if not any(rows.get(line, ())):
            rows.pop(line, None)
    return rows


def _put(rows: dict[int, list[str]], line: int, index: int, text: str) -> None:
    cells = rows.setdefault(line, [])
    cells += [""] * (index + 1 - len(cells))
    cells[index] = text


def _fill_merged(grid: Grid, rows: dict[int, list[str]], areas: list[str]) -> None:
    """A cell merged down its column stands for each of those rows."""
    from openpyxl.utils.cell import coordinate_to_tuple

    for area in areas:
        (top, left), (bottom, right) = map(coordinate_to_tuple, area.split(":"))
        text = "".join(rows.get(top, [])[left - 1 : left])
        if text and right > left:
            grid.banners.add(top)
            grid.spans[top, left - 1] = right - 1
        for line in range(top + 1, min(bottom, top + limits.TABLE_ROWS) + 1) if text else ():
            if line in rows:
                _put(rows, line, left - 1, text)
                grid.merged.add((line, left - 1))
                if (top, left - 1) in grid.faults:
                    grid.faults[line, left - 1] = grid.faults[top, left - 1]
                if right > left:
                    grid.spans[line, left - 1] = right - 1
