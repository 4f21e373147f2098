"""Read a hazard's tables: its LOPA and HAZOP worksheets."""

from dataclasses import replace

from siltrace.model.body import Content
from siltrace.model.entry import Entry, TableEntry
from siltrace.model.findings import BadInput
from siltrace.model.lopa_rows import LopaRow, LopaTable
from siltrace.model.record import FindingLog
from siltrace.model.srs import Srs
from siltrace.reading.formats.grid import Grid
from siltrace.reading.studies.hazop_layout import HAZOP
from siltrace.reading.studies.lopa_grouping import is_results_row
from siltrace.reading.studies.lopa_layout import LOPA
from siltrace.reading.studies.lopa_worksheet import read_worksheet
from siltrace.reading.tables.advice import Advice
from siltrace.reading.tables.catalogue import Family, renames_of
from siltrace.reading.tables.choosing import layout_for
from siltrace.reading.tables.dialect import is_format_1
from siltrace.reading.tables.headers import header_position, match
from siltrace.reading.tables.layout import Layout
from siltrace.reading.tables.reader import TableReader

_ONLY_IN_A_LOPA = ("tolerable_frequency", "layer_pfd", "credits")


def was_passed_over(hazard: Entry, settings: Srs) -> bool:
    """Format 1 read no table in a hazard. Until its author asks for that, a mistake in one fails no such project."""
    return is_format_1(settings) and hazard.origin.typed.keys().isdisjoint(("table", "columns"))


def read_study(hazard: TableEntry, grid: Grid, reader: TableReader, settings: Srs) -> bool:
    """Whether the grid was meant as one of the two."""
    layout = _layout_of(hazard, grid, settings)
    if layout is None:
        return False
    asks_for_hazop = settings.risk_criteria is not None and settings.risk_criteria.lopa_from
    if layout is HAZOP and grid.span and reader.dialect.is_format_1 and not asks_for_hazop:
        return False  # in format 1 it was a part of the text, and review records know it as that
    content = reader.content
    reader = replace(reader, layout=layout, renames=renames_of(hazard, layout, settings))
    if was_passed_over(hazard, settings):
        reader.log = FindingLog(hazard.id, reader.log.findings, error_from_format=2)
    reader.content = Content()
    is_meant = _read_lopa(hazard, grid, reader) if layout is LOPA else reader.read(grid)
    if reader.content.complete or not was_passed_over(hazard, settings):
        content.tables += reader.content.tables
        content.complete &= reader.content.complete
    return is_meant


def _layout_of(hazard: TableEntry, grid: Grid, settings: Srs) -> Layout | None:
    """A LOPA may carry its HAZOP's columns along. Its figures must count, however many those are."""
    renames = renames_of(hazard, LOPA, settings)
    as_lopa = layout_for(grid, (LOPA,), lambda _: renames)
    if as_lopa:
        found = match(tuple(grid.rows[header_position(grid, LOPA, renames)][1]), LOPA, renames)
        if not found.columns.keys().isdisjoint(_ONLY_IN_A_LOPA):
            return LOPA
    return layout_for(grid, (HAZOP,), lambda _: renames_of(hazard, HAZOP, settings)) or as_lopa


def _read_lopa(hazard: TableEntry, grid: Grid, reader: TableReader) -> bool:
    is_meant, worksheet = read_worksheet(grid, reader)
    if worksheet:
        table = worksheet.table_of(hazard, reader)
        _refuse_footer(worksheet.grid, table, reader)
        reader.content.tables = [table]
    return is_meant


def _refuse_footer(grid: Grid, table: LopaTable, reader: TableReader) -> None:
    """Totals and notes under the table need `last_row`. They would each be refused as a scenario without a cause."""
    rows = [row for row in table.rows if isinstance(row, LopaRow)]
    if table.span or not rows or rows[-1].has("cause") or not rows[-1].has("scenario") or is_results_row(rows[-1]):
        return
    advice = reader.advice(grid)
    footer = [row for row in rows if advice.last_row and row.line > advice.last_row]
    if footer:
        problem = "From here on the rows look like totals or notes, and not like causes."
        hint = "If one is a scenario, give it its Cause and Frequency."
        fault = BadInput(problem, hint, rule="invalid-table")
        keys = Advice(header_row=advice.header_row, last_row=advice.last_row)
        reader.refuse(fault, table.place(footer[0].line, 0), keys)
        table.rows = table.rows[: -len(footer)]


FAMILY = Family(order=30, layouts=(LOPA, HAZOP), read=read_study)
