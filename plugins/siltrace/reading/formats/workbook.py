"""XLSX sheets as the text that their cells stand for."""

import io
import re
import warnings
import zipfile
from typing import Any
from xml.etree import ElementTree

from siltrace.model import limits
from siltrace.model.findings import BadInput, quoted
from siltrace.reading.files.text import tidy
from siltrace.reading.formats.grid import Grid
from siltrace.reading.formats.rich_text import Run, joined, runs_of
from siltrace.reading.formats.workbook_archive import checked_workbook
from siltrace.reading.formats.workbook_cells import cell_text, lone_mark
from siltrace.reading.formats.workbook_formulas import awaits_calculation, not_calculated, uncalculated_cells

# The streaming reader is several times faster and leaner, but knows neither merged cells, formulas nor inline fonts.
_MERGED = re.compile(rb"<(?:\w+:)?mergeCell [^<>]*ref=[\"']([A-Z]{1,3}[0-9]{1,7}:[A-Z]{1,3}[0-9]{1,7})")
_INLINE_TEXT = re.compile(rb"<(?:\w+:)?c\b([^<>]*)>\s*(<(?:\w+:)?is>.*?</(?:\w+:)?is>)", re.DOTALL)
_FAR_VALUE = re.compile(rb"r=\"(?:[A-Z]{3}|[H-Z][A-Z]|G[S-Z])[0-9]+\"[^<>/]*>\s*<(?!/)")
_VALUE = re.compile(rb"<(?:\w+:)?(?:v|is|f)>")
_HIDDEN = re.compile(rb"<(?:\w+:)?(row|col) ([^<>]*hidden=[\"'](?:1|true)[^<>]*)>")
_LAST_ROW = 1_048_576


def read_workbook(data: bytes, file: str, wanted: str = "") -> list[Grid]:
    """The sheet called `wanted`, or all of them. Any other that holds something comes as a grid without rows."""
    import openpyxl  # slow to import, and most projects have no workbook

    try:
        data = checked_workbook(data)
        archive = zipfile.ZipFile(io.BytesIO(data))
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which hold no data
            book = openpyxl.load_workbook(
                io.BytesIO(data), read_only=True, data_only=True, keep_links=False, rich_text=True
            )
            sheets: list[Any] = [sheet for sheet in book.worksheets if wanted.lower() in ("", sheet.title.lower())]
            if not sheets:
                hint = f"Name one of: {', '.join(book.sheetnames)}."
                raise BadInput(f"The workbook has no tab {quoted(wanted)}.", hint, rule="invalid-table")
            main_parts = [name for name in archive.namelist() if re.search(r"workbook\d*\.xml$", name)]
            is_pending = any(awaits_calculation(archive.read(name)) for name in main_parts)
            grids = [_grid(sheet, archive.read(sheet._worksheet_path), file, is_pending) for sheet in sheets]
            others: list[Any] = [sheet for sheet in book.worksheets if sheet not in sheets]
            for sheet in others:
                if _VALUE.search(archive.read(sheet._worksheet_path)):
                    grids.append(Grid(file, sheet=tidy(sheet.title), is_passed_over=True))
            return grids
    except BadInput:
        raise
    except Exception as error:  # a damaged workbook can make openpyxl raise nearly anything
        hint = "Open it in Excel and save it as .xlsx, without a password."
        problem = f"This is not a readable XLSX workbook ({type(error).__name__})."
        raise BadInput(problem, hint, rule="unreadable") from None


def _grid(sheet: Any, xml: bytes, file: str, stores_placeholders: bool) -> Grid:
    hint = f"Delete what is not used on the tab {quoted(sheet.title)}, or name another tab after a #."
    if _FAR_VALUE.search(xml):
        raise limits.exceeded("The tab", limits.TABLE_COLUMNS, "columns", hint)
    if xml.count(b"v>") + xml.count(b"is>") > 2 * limits.TABLE_CELLS:
        raise limits.exceeded("The tab", limits.TABLE_CELLS, "cells", hint)
    grid = Grid(file, sheet=tidy(sheet.title))
    sheet.reset_dimensions()  # some programs write wrong ones, which would cut rows off
    rows: dict[int, list[str]] = {}
    has_marked_font = any(font.strike or font.vertAlign == "superscript" for font in sheet.parent._fonts)
    inline = _inline_rich_text(xml)
    for line, cells in enumerate(sheet.iter_rows(), 1):
        if line > _LAST_ROW or len(rows) > limits.TABLE_ROWS:
            raise limits.exceeded("The tab", limits.TABLE_ROWS, "rows", hint, line)
        texts = []
        for index, cell in enumerate(cells[: limits.TABLE_COLUMNS]):
            if inline and (line, index) in inline and cell.value is not None:
                cell._value = inline[line, index]
            texts.append(_read_cell(grid, (line, index), cell, has_marked_font))
        if any(texts):
            rows[line] = texts
    for line, index in uncalculated_cells(xml, stores_placeholders=stores_placeholders):
        _put(rows, line, index, "=")
        grid.faults[line, index] = not_calculated()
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


def _read_cell(grid: Grid, place: tuple[int, int], cell: Any, has_marked_font: bool) -> str:
    """The cell's text. What is wrong with it, or struck through in it, is noted on the grid."""
    try:
        text = cell_text(cell)
    except BadInput as fault:
        grid.faults[place] = fault
        return tidy(str(cell.value)).strip()
    if isinstance(cell.value, list):
        runs = runs_of(cell.value, cell.font)
        if any(run.is_struck for run in runs):
            grid.struck[place] = _standing(runs)
    elif has_marked_font and text:
        if cell.font.strike:
            grid.struck[place] = ""
        if mark := lone_mark(text, cell.font):
            grid.faults[place] = mark
    return text


def _inline_rich_text(xml: bytes) -> dict[tuple[int, int], Any]:
    """Text that is stored in its cell and is struck through, raised or lowered, by line and column index."""
    from openpyxl.cell.rich_text import CellRichText
    from openpyxl.utils.cell import coordinate_to_tuple

    found: dict[tuple[int, int], Any] = {}
    if not _has_marked_run(xml):
        return found
    for attributes, text in _INLINE_TEXT.findall(xml):
        if not _has_marked_run(text):
            continue
        name = re.search(rb"\br=[\"'](\w+)", attributes)
        if name is None:
            raise BadInput("A cell in several fonts has no address.", "Save it again from Excel.", rule="unreadable")
        line, column = coordinate_to_tuple(name[1].decode())
        element: Any = ElementTree.fromstring(re.sub(rb"(</?)\w+:", rb"\1", text))
        found[line, column - 1] = CellRichText.from_tree(element)
    return found


def _has_marked_run(xml: bytes) -> bool:
    return b"strike" in xml or b"vertAlign" in xml


def _standing(runs: list[Run]) -> str:
    """Text in several fonts, without the runs that are struck through."""
    return joined([run for run in runs if not run.is_struck])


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
