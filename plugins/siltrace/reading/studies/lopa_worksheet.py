"""A LOPA worksheet that many hazards name is read once, and each of them takes its own rows from it."""

from collections import deque
from dataclasses import dataclass, fields, replace
from functools import cached_property

from siltrace.model.entry import Entry
from siltrace.model.findings import BadInput, Location
from siltrace.model.identifiers import id_key
from siltrace.model.lopa_rows import LopaTable
from siltrace.model.mapping import values_of
from siltrace.model.quantities import normalised
from siltrace.model.rows import Table
from siltrace.reading.formats.grid import Grid
from siltrace.reading.studies.lopa_columns import LopaColumns, Reading
from siltrace.reading.studies.lopa_rows import LopaCells, decimal_mark_in
from siltrace.reading.tables.cells import NOT_GIVEN
from siltrace.reading.tables.reader import TableReader

_MOST_TABS_KEPT = 32


@dataclass
class Worksheet:
    """The rows of all hazards, still as text, under columns that are sorted out."""

    grid: Grid
    table: LopaTable
    readings: dict[str, Reading]
    matched: dict[str, int]
    """The columns under the names that a row's `unread` has for them."""

    @cached_property
    def _decimal_mark(self) -> str:
        return decimal_mark_in(self.grid, self.table, self.readings)

    @cached_property
    def _positions(self) -> dict[str, list[int]]:
        """The rows by their Hazard cell. An empty cell continues the one above; those at the top come under no name."""
        positions: dict[str, list[int]] = {}
        name = ""
        for position, row in enumerate(self.table.rows):
            if row.text("hazard") not in NOT_GIVEN:
                name = row.text("hazard")
            positions.setdefault(name, []).append(position)
        return positions

    @cached_property
    def _first_cells(self) -> dict[str, Location]:
        return {name: self.table.rows[rows[0]].at("hazard") for name, rows in self._positions.items() if name}

    @cached_property
    def _names(self) -> dict[tuple[str, str], list[str]]:
        """A Hazard cell holds the ID, with or without its prefix, or the title."""
        names: dict[tuple[str, str], list[str]] = {}
        for name in self._first_cells:
            for meaning in (("id", id_key(name)), ("id", id_key(f"HA-{name}")), ("title", normalised(name))):
                names.setdefault(meaning, []).append(name)
        return names

    def table_of(self, hazard: Entry, reader: TableReader) -> LopaTable:
        """The table with only this hazard's rows, and their cells read."""
        meanings = ("id", id_key(hazard.id)), ("title", normalised(hazard.title))
        own = {name for meaning in meanings for name in self._names.get(meaning, ())}
        table = replace(self.table, rows=[], own_hazards=own, other_hazards=dict(self._first_cells))
        for name in own:
            del table.other_hazards[name]
        positions = {position for name in ("", *own) for position in self._positions.get(name, ())}
        cells = LopaCells(self.grid, table, self.readings, self._decimal_mark, reader.log)
        is_format_1 = reader.dialect.is_format_1
        for position in sorted(positions):
            row, follows_own_row = self.table.rows[position], position - 1 in positions
            reported = {self.matched[column] for column in row.unread}
            table.rows.append(cells.read(row, reported, follows_own_row=follows_own_row, is_format_1=is_format_1))
        return table


_without_mistakes: deque[tuple[object, Worksheet]] = deque(maxlen=_MOST_TABS_KEPT)
"""The latest worksheets with a Hazard column, each after all that it was read from."""


def read_worksheet(grid: Grid, reader: TableReader) -> tuple[bool, Worksheet | None]:
    """Whether the grid was meant as a LOPA, and the worksheet unless its header is refused."""
    own_words = [values_of(known) for _, known in reader.renames]
    # A copy, since reading takes a row of units out of the grid.
    source = replace(grid, rows=list(grid.rows)), reader.renames, own_words, reader.dialect
    for earlier, worksheet in tuple(_without_mistakes):
        if earlier == source:
            return True, worksheet
    is_meant = reader.read(grid)
    if not reader.content.tables:
        return is_meant, None
    worksheet = _with_columns(grid, reader.content.tables[0], reader)
    # A mistake spoils the results of each hazard that reads the table, so such a table is read for each.
    if "hazard" in worksheet.table.columns and not reader.log.findings:
        _without_mistakes.append((source, worksheet))
    return is_meant, worksheet


def _with_columns(grid: Grid, plain: Table, reader: TableReader) -> Worksheet:
    """If a column is refused, no row counts."""
    table = LopaTable(**{field.name: getattr(plain, field.name) for field in fields(Table)})
    refused = []

    def refuse(fault: BadInput, index: int) -> None:
        refused.append(index)
        reader.lose(fault, table.place(table.where.line, index))

    columns = LopaColumns(table, reader.renames, refuse)
    if refused:
        table.rows = []
    for row in table.rows:
        row.table = table
    return Worksheet(grid, table, columns.readings, plain.columns)
