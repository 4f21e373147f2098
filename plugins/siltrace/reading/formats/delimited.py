"""CSV and TSV as spreadsheets save them."""

import csv
import io
import re
from collections.abc import Callable
from itertools import islice

from siltrace.model.findings import BadInput
from siltrace.reading.files.code_pages import decode_table
from siltrace.reading.files.text import merge_conflict
from siltrace.reading.formats.grid import Grid

FORMULA_START = re.compile(r"'*\s*[=+\-@]")
"""What a spreadsheet would run as a formula. Exports put an apostrophe before it, and reading takes that off."""


def read_delimited(data: bytes, file: str, header_score: Callable[[list[str]], int], encoding: str = "") -> Grid:
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise BadInput("This is a workbook, not text.", "Save it as .xlsx, or export it as CSV.", rule="unreadable")
    text = decode_table(data, encoding)
    if conflict := merge_conflict(text):
        raise conflict
    if declared := re.match(r'"?sep=(.)"?[,;]*(?=\n)', text, re.IGNORECASE):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        # The right delimiter is the one that turns some row into a header; counting commas is fooled by 0,5.
        delimiter = max(",;\t|", key=lambda mark: _fit(text, mark, header_score))
    grid = Grid(file, is_continental=delimiter == ";")
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != "\t", strict=True)
    line = 1
    try:
        for row in reader:
            cells = [_unguarded(cell.strip()) for cell in row]
            # A quote that was never meant to open a cell swallows the rows up to the next one.
            if any("\n" in cell and cell.count(delimiter) >= max(len(row) - 1, 4) for cell in cells):
                raise csv.Error("a quoted cell holds what looks like whole rows")
            while len(cells) > 200 and not cells[-1]:
                cells.pop()
            grid.add(line, cells)
            line = reader.line_num + 1
    except csv.Error as error:
        hint = 'Look for a stray or unclosed " on this line.'
        raise BadInput(f"The row cannot be read: {error}.", hint, rule="invalid-table", line=line) from None
    return grid


def _fit(text: str, delimiter: str, header_score: Callable[[list[str]], int]) -> tuple[int, int]:
    try:
        rows = list(islice(csv.reader(io.StringIO(text[:200_000]), delimiter=delimiter, skipinitialspace=True), 100))
    except csv.Error:
        return 0, 0
    return max(((header_score(row[:200]), len(row)) for row in rows), default=(0, 0))


def _unguarded(cell: str) -> str:
    if cell.startswith("'") and FORMULA_START.match(cell):
        return cell[1:]
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') and cell.count('"') == 2 else cell
