"""Load a table file as grids, in the format that its suffix names."""

import posixpath
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

from siltrace.model.findings import BadInput
from siltrace.reading.formats.delimited import read_delimited
from siltrace.reading.formats.grid import Grid
from siltrace.reading.formats.workbook import read_workbook
from siltrace.reading.formats.workbook_archive import SAVE_AS_XLSX

# Hundreds of hazards may name one LOPA workbook, and they are read one after another.
_parsed_workbook = lru_cache(maxsize=2)(read_workbook)


def grids_of(
    data: bytes, file: str, sheet: str, header_score: Callable[[list[str]], int], encoding: str = ""
) -> list[Grid]:
    suffix = posixpath.splitext(file)[1].lower()
    if suffix in (".xlsx", ".xlsm"):
        return [replace(grid, rows=list(grid.rows)) for grid in _parsed_workbook(data, file, sheet)]
    if suffix in (".csv", ".tsv", ".txt", ".tab"):
        return [read_delimited(data, file, header_score, encoding)]
    if suffix in (".xls", ".xlsb", ".ods", ".fods"):
        raise BadInput(f"A table cannot be read from a {suffix} file.", SAVE_AS_XLSX, rule="unreadable")
    raise BadInput(
        f"A table cannot be read from a {suffix or 'nameless'} file.", "Save it as .xlsx or .csv.", rule="unreadable"
    )
