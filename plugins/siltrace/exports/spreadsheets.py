"""Export as a workbook or as CSV files. Text stays text, even where it starts like a formula."""

import csv
import io
import re
from collections.abc import Callable
from typing import Any

from siltrace import display
from siltrace.assessment import Assessment
from siltrace.exports.tables import Export, cell_text, exported_tables
from siltrace.model.identifiers import slug, unique_names
from siltrace.reading.formats.delimited import FORMULA_START
from siltrace.views.document import Badge, Inline, Number

_FORMATS = {"scientific": "0.00E+00", "percent": "0.0%", "plain": "General"}
_FILLS = {"good": "E9F6EC", "bad": "FDECEB", "warn": "FFF4D9", "plain": "FFFFFF"}
_LONGEST_CELL = 32_767
"""In Excel's characters, which are two bytes of UTF-16 each."""
_CUT = f"[Cut short: a cell holds {_LONGEST_CELL:,} characters. The whole text is in the project.] "


def as_csv_files(assessment: Assessment) -> dict[str, bytes]:
    exports = list(exported_tables(assessment))
    files = {}
    for name, export in zip(unique_names([slug(export.name) for export in exports], 100), exports, strict=True):
        text = io.StringIO()
        csv.writer(text).writerows(
            [_guarded(cell) for cell in row] for row in (export.table.headers, *export.table.rows)
        )
        # Excel takes a file without a byte-order mark for Windows-1252.
        files[f"{name}.csv"] = text.getvalue().encode("utf-8-sig", "replace")
    return files


def _guarded(cell: Inline) -> str:
    if isinstance(cell, Number):
        return "" if cell.value is None else display.exact(cell.value) if cell.style == "scientific" else cell.text
    text = cell_text(cell)
    return f"'{text}" if FORMULA_START.match(text) else text


def as_workbook(assessment: Assessment, stamp: str, remark: Callable[[str], object] = str) -> bytes:
    """`remark` is told of each cell that had to be cut."""
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.worksheets[0])
    book.properties.creator, book.properties.description = "siltrace", stamp
    exports = list(exported_tables(assessment))
    names = unique_names([re.sub(r"[\\/?*:\[\]']", "-", export.name) for export in exports], 31)
    for name, export in zip(names, exports, strict=True):
        _fill(book.create_sheet(name), export)
        for cell in (cell for row in book[name].iter_rows() for cell in row if str(cell.value).startswith(_CUT)):
            remark(f"{name}!{cell.coordinate} is too long for Excel, and was cut. `--to csv` keeps the whole text.")
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def _fill(sheet: Any, export: Export) -> None:
    from openpyxl.styles import Alignment, Font, PatternFill
    from openpyxl.utils import get_column_letter

    table = export.table
    header_line = len(export.header_block) + 1 + bool(export.header_block)
    bold, wrapping = Font(bold=True), Alignment(vertical="top", wrap_text=True)
    for line, row in enumerate(export.header_block, 1):
        for column, text in enumerate(row, 1):
            put(sheet.cell(line, column), text)
        sheet.cell(line, 1).font = bold
    for line, cells in enumerate((table.headers, *table.rows), header_line):
        for column, content in enumerate(cells, 1):
            cell = sheet.cell(line, column)
            put(cell, content)
            cell.alignment = wrapping
            if line == header_line:
                cell.font, cell.fill = bold, PatternFill("solid", fgColor="DDE3EC")
            elif isinstance(content, Badge):
                cell.fill = PatternFill("solid", fgColor=_FILLS[content.tone])
    for column, header in enumerate(table.headers):
        texts = [header, *(cell_text(row[column]) for row in table.rows[:200] if not isinstance(row[column], Number))]
        sheet.column_dimensions[get_column_letter(column + 1)].width = min(
            max(*map(len, texts), 11 if column else 15) + 3, 45
        )
    if export.upright_from is not None:
        _draw_as_matrix(sheet, header_line, export.upright_from)
    sheet.freeze_panes = sheet.cell(header_line + 1, 2) if header_line < 16 else "B1"
    sheet.auto_filter.ref = f"A{header_line}:{get_column_letter(len(table.headers))}{header_line + len(table.rows)}"
    sheet.print_title_rows = f"{header_line}:{header_line}"
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True


def _draw_as_matrix(sheet: Any, header_line: int, upright_from: int) -> None:
    from openpyxl.styles import Alignment, Border, Side

    thin = Side(style="thin", color="999999")
    ruled, centred = Border(thin, thin, thin, thin), Alignment(horizontal="center", vertical="center", wrap_text=True)
    for row in sheet.iter_rows(min_row=header_line):
        for cell in row:
            cell.border = ruled
        for cell in row[upright_from:]:
            cell.alignment = centred
    sheet.row_dimensions[header_line].height = 160
    for position, cell in enumerate(sheet[header_line]):
        is_upright = position >= upright_from
        # The indent keeps the words clear of the filter's button.
        cell.alignment = Alignment(
            vertical="bottom", wrap_text=True, text_rotation=90 * is_upright, indent=2 * is_upright
        )
        column = sheet.column_dimensions[cell.column_letter]
        column.width = 9 if is_upright else min(column.width, 26)


def put(cell: Any, content: Inline) -> None:
    if isinstance(content, Number):
        cell.value, cell.number_format = content.value, _FORMATS[content.style]
    elif text := cell_text(content):
        cell.value = _fitted(text.encode(errors="replace").decode())
        cell.data_type = "s"
        # The quote prefix keeps it text when someone edits the cell, too.
        if FORMULA_START.match(text):
            cell.quotePrefix = True


def _fitted(text: str) -> str:
    """The notice stands first, since Excel shows only the start of a long text."""
    if len(text.encode("utf-16-le")) <= 2 * _LONGEST_CELL:
        return text
    return (_CUT + text).encode("utf-16-le")[: 2 * _LONGEST_CELL].decode("utf-16-le", "ignore")
