"""Read a log's tables. Each row becomes a record, a heading that is shown, or a finding."""

import re
from dataclasses import dataclass

from siltrace.model.entry import TableEntry
from siltrace.model.findings import BadInput, quoted
from siltrace.model.log import Log
from siltrace.model.log_rows import LogRow
from siltrace.model.moments import is_moment
from siltrace.model.rows import Table
from siltrace.model.srs import Srs
from siltrace.reading.formats.grid import Grid
from siltrace.reading.logs.cells import LogCells
from siltrace.reading.logs.layouts import BYPASSES, LOG_LAYOUTS, REPLACEMENTS, TOTAL
from siltrace.reading.tables.catalogue import Family
from siltrace.reading.tables.cells import NOT_GIVEN, Cells
from siltrace.reading.tables.headers import Match, Renames, header_position, match
from siltrace.reading.tables.layout import IGNORE, Layout, header
from siltrace.reading.tables.reader import TableReader

_DIGIT = re.compile(r"[0-9]")
_PAGE = re.compile(r"page [0-9]+(?: ?(?:of|/) ?[0-9]+)?", re.IGNORECASE)
_LONGEST_HEADING = 60


def read_log(log: TableEntry, grid: Grid, reader: TableReader, settings: Srs) -> bool:
    """Whether the grid was meant as one of the tables."""
    assert isinstance(log, Log)
    layout = _layout_of(log, grid, settings) if grid.rows else None
    if layout is None:
        return False
    dialect = reader.dialect._replace(is_format_1=False)
    renames = renames_for(log, layout, settings)
    return _LogReader(layout, renames, reader.log, reader.content, dialect=dialect, entry=log).read(grid)


def renames_for(log: Log, layout: Layout, settings: Srs) -> Renames:
    """The part of `columns` that concerns one of the tables."""
    renames = []
    for own, known in (*settings.columns.items(), *log.columns.items()):
        is_backwards = not any(header(known).word in other.spellings for other in LOG_LAYOUTS.values())
        if header(known).word == IGNORE or header(own if is_backwards else known).word in layout.spellings:
            renames.append((own, known))
    return tuple(renames)


def _layout_of(log: Log, grid: Grid, settings: Srs) -> Layout | None:
    """The tables share many columns, so one that has all that it needs goes first."""
    meant = []
    for layout in LOG_LAYOUTS.values():
        renames = renames_for(log, layout, settings)
        headers = tuple(grid.rows[header_position(grid, layout, renames)][1])
        found = match(headers, layout, renames)
        if found.is_meant and not _are_approved_replacements(found, headers, renames_for(log, REPLACEMENTS, settings)):
            meant.append(found)
    if not meant:
        return None
    # A table of failures may have a column Replaced by. Read as replacements, its failures would be lost.
    return max(meant, key=lambda found: (found.layout is not REPLACEMENTS, found.is_whole, len(found.columns))).layout


def _are_approved_replacements(found: Match, headers: tuple[str, ...], renames: Renames) -> bool:
    """Date, Device tag and Approved by would do for bypasses. But these have a Replaced by, and nothing that ends."""
    if found.layout is not BYPASSES or not found.columns.keys().isdisjoint(("end", "end_time", "measures")):
        return False
    return match(headers, REPLACEMENTS, renames).columns.keys() >= {"date", "replaced_by"}


@dataclass(kw_only=True)
class _LogReader(TableReader):
    entry: Log

    def _read_titles(self, grid: Grid, position: int, table: Table) -> None:
        super()._read_titles(grid, position, table)
        dates = [table.columns[name] for name in ("date", "start", "deferred_to") if name in table.columns]
        for line, cells in grid.rows[:position]:
            is_dated = any(is_moment(cells[index]) for index in dates if index < len(cells))
            if self._is_header(cells) or (is_dated and sum(map(bool, cells)) >= len(self.layout.needs)):
                hint = "Move it below the header. Give each table a tab or file of its own."
                fault = BadInput("This row stands above the header, so it would not count.", hint, rule="invalid-table")
                self.lose(fault, table.place(line, 0))
                return

    def _suggest_keys(self, grid: Grid, table: Table) -> None:
        """A log grows, so `last_row` is no remedy for it."""

    def _is_header(self, row: list[str]) -> bool:
        return any(match(tuple(row), layout, self.renames).is_whole for layout in LOG_LAYOUTS.values())

    def _read_rows(self, cells: Cells, rows: list[tuple[int, list[str]]]) -> None:
        grid, table = cells.grid, cells.table
        records = self._records(table, self._fitting(table, rows))
        cursor = LogCells(grid, table, self._match(table.headers), self.log, self.dialect)
        cursor.survey(records)
        cursor.start(records, self.entry.date_order)
        self._refuse_unread_events(table)
        for line, row in records:
            cursor.held = [] if self.entry.other_tags else None
            cursor.move_to(line, row)
            if grid.struck or "~~" in "".join(row):
                _refuse_struck(cursor)
            record = self._row(cursor)
            assert isinstance(record, LogRow)
            record.held_faults = tuple(cursor.held or ())
            table.rows.append(record)
        cursor.finish()

    def _refuse_unread_events(self, table: Table) -> None:
        """A table is of one kind. The failures in a table of tests would be lost."""
        for name in LOG_LAYOUTS.keys() - {table.layout, REPLACEMENTS.name}:
            found = match(tuple(table.headers), LOG_LAYOUTS[name], self.renames)
            if self.layout is REPLACEMENTS and _are_approved_replacements(found, tuple(table.headers), self.renames):
                continue
            needed = {found.columns.get(column) for options in found.layout.needs for column in options} - {None}
            if found.is_whole and not needed <= set(table.columns.values()):
                problem = f"These headers fit both a {self.layout.noun} and a {found.layout.noun}."
                self.lose(
                    BadInput(problem, "Give each kind of record its own table.", rule="invalid-table"), table.where
                )

    def _records(self, table: Table, rows: list[tuple[int, list[str]]]) -> list[tuple[int, list[str]]]:
        """Without repeated headers, headings and totals."""
        records, words = [], [header(cell).word for cell in table.headers]
        titles, lone = set(table.remarks), []
        for line, row in rows:
            filled = [cell for cell in row if cell not in NOT_GIVEN]
            text = " ".join(filled)
            if not text.strip("-=_: ") or text in titles:
                continue
            if header(row[0]).word == words[0] and words[0] and [header(cell).word for cell in row] == words:
                continue
            if row == table.headers:
                continue
            if _PAGE.fullmatch(text) or TOTAL.fullmatch(text) or (len(filled) == 1 and _is_heading(row[0])):
                table.remarks.append(text)
            elif len(filled) == 1:
                lone.append((line, row.index(text), text))
            elif not _DIGIT.search(text) and self._is_header(row):
                hint = "Give each table a tab or file of its own. In Markdown, put an empty line between them."
                fault = BadInput("A second, different header starts here.", hint, rule="invalid-table")
                self.lose(fault, table.place(line, 0))
                break
            else:
                records.append((line, row))
        for line, index, text in lone[:1]:
            more = f" {len(lone)} rows are like this." if len(lone) > 1 else ""
            problem = f"{quoted(text)} stands alone in its row, which is no whole record.{more}"
            fault = BadInput(problem, "Fill in the row, or move the text into the record's row.", rule="missing-field")
            self.lose(fault, table.place(line, index))
        return records


def _is_heading(text: str) -> bool:
    """A few words, perhaps with a year. Anything with a tag or a date in it could be a record."""
    if not text or len(text) > _LONGEST_HEADING:
        return False
    return not _DIGIT.search(re.sub(r"(?<![\w./-])(?:[Qq][1-4]|(?:19|20)[0-9]{2})(?![\w./-])", "", text))


def _refuse_struck(cells: LogCells) -> None:
    """One finding for the row, which then earns nothing."""
    struck = [
        column
        for column, index in cells.table.columns.items()
        if column in cells.layout.counted and ((cells.line, index) in cells.grid.struck or "~~" in cells.cells[index])
    ]
    if struck:
        hint = "Delete what does not hold, or remove the strikethrough."
        cells.reject(struck[0], BadInput("the cell is struck through, so it is not clear if the record holds.", hint))
        cells.unread.update(struck)


FAMILY = Family(order=50, layouts=tuple(LOG_LAYOUTS.values()), read=read_log)
