"""Tables and columns in a Markdown file that nothing reads: each is reported, or recorded as ignored."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from siltrace.display import counted, listed
from siltrace.model.body import Ignored
from siltrace.model.findings import Finding, Location, quoted
from siltrace.model.kind import KINDS
from siltrace.model.moments import is_moment
from siltrace.model.paste import mapping_lines
from siltrace.model.quantities import normalised
from siltrace.model.rows import Table
from siltrace.model.srs import Srs
from siltrace.reading import layouts
from siltrace.reading.formats.grid import Grid
from siltrace.reading.formats.markdown import IGNORE_COMMENT, Parsed
from siltrace.reading.layouts import LAYOUTS
from siltrace.reading.logs.layouts import LOG_LAYOUTS
from siltrace.reading.tables import shapes
from siltrace.reading.tables.cells import NOT_GIVEN
from siltrace.reading.tables.headers import Renames, ignored_words, match, name_of, targets
from siltrace.reading.tables.layout import IGNORE, Layout, header
from siltrace.reading.tables.loose_rows import loose_rows

_HOMES = {
    "safety": "a safety FMEA",
    "reliability": "a reliability FMEA",
    "steps": "a proof test",
    "data": "a data entry",
    "bom": "a sheet",
    "lopa": "a hazard",
    "hazop": "a hazard",
    **dict.fromkeys(LOG_LAYOUTS, "a log"),
}
_OR_IGNORE = "If it is not meant to count, put this on the line before it:"


@dataclass
class UnreadTables:
    """Collects what is unread and what is ignored in one entry or plain page."""

    entry: str
    kind: str
    file: str
    settings: Srs
    findings: list[Finding] = field(default_factory=list)
    ignored: list[Ignored] = field(default_factory=list)

    @property
    def _reads_every_table(self) -> bool:
        return self.kind in KINDS and KINDS[self.kind].about.reads_every_table

    def add_tables(self, grids: list[Grid]) -> None:
        """Markdown tables that were not read."""
        for grid in grids:
            if len(grid.rows) < 2:
                continue
            line, rows = grid.rows[0][0], [cells for _, cells in grid.rows]
            layout = self._resembled(rows)
            if grid.is_ignored:
                self._ignore(line, rows, layout)
            elif self.kind == "sheet" and match(tuple(rows[0]), "cables").is_whole:
                problem = "This is a cable schedule, which is read only from format 2 on."
                self._report(line, rows, problem, "Write `format: 2` in the SRS entry.")
            elif layout and self.kind != "log":
                problem = f"This looks like a {layout.noun}, which is not read here."
                self._report(line, rows, problem, f"Move it to {_HOMES[layout.name]}, under that table's headers.")
            elif self.kind == "hazard":
                problem = "This table is neither a LOPA nor a HAZOP worksheet, so it does not count."
                remedy = "A LOPA has Scenario, Cause, Frequency and Tolerable frequency. Map yours under `columns`."
                self._report(line, rows, problem, remedy)
            elif self._reads_every_table:
                problem = f"The table with the headers {listed(map(quoted, rows[0]), 4)} is not read."
                self._report(line, rows, problem, "Correct its headers, or map them under `columns`.")

    def add_loose_rows(self, parsed: Parsed) -> None:
        for line, rows, form, is_ignored in loose_rows(parsed):
            layout = self._resembled(rows)
            if is_ignored:
                self._ignore(line, rows, layout)
            elif layout or self._reads_every_table or any(map(shapes.is_device_row, rows)):
                problem = f"This looks like a table, but its rows {form}, so it is not read."
                self._report(line, rows, problem, "Write it as a Markdown table, with | between its cells.")
        # In the other kinds, which have a table of their own, such rows are an `invalid-table`.
        if self._reads_every_table and not KINDS[self.kind].about.tables:
            self.add_strays(parsed.strays)
        for line in parsed.ignored_strays:
            self.ignored.append(Ignored("Table", "Pasted rows", Location(self.file, line), self.entry))

    def add_strays(self, lines: list[int]) -> None:
        for line in lines:
            problem = "This looks like a table row, but it is in no Markdown table, so it is not read."
            self._report(line, [[]], problem, "Write it as a Markdown table, with | between its cells.")

    def add_columns(self, tables: list[Table], renames: Renames) -> None:
        """The author's own columns, in tables that were read."""
        ignored, rows_before = ignored_words(renames), 0
        for table in tables:
            mapped = targets(table.headers, LAYOUTS[table.layout], renames)
            for name, index in table.other_columns().items():
                where = table.place(table.where.line, index)
                cells = [row.cells[index] for row in table.rows]
                filled = [cell for cell in cells if cell not in NOT_GIVEN]
                # One without a header of its own goes by the name that it is given here.
                is_unnamed = name != table.headers[index]
                if normalised(mapped[index]) == IGNORE or (is_unnamed and name_of(name) in ignored):
                    self.ignored.append(Ignored("Column", name, where, self.entry))
                elif shapes.are_mostly_figures(filled) and not _is_row_number(name, cells, rows_before):
                    self.findings.append(self._unread_column(name, table, where))
            rows_before += len(table.rows)

    def _unread_column(self, name: str, table: Table, where: Location) -> Finding:
        paste = mapping_lines("columns", [name], IGNORE)
        hint = "If it should count, map it to one of siltrace's columns under `columns`."
        if table.layout in ("safety", "reliability"):
            hint += " Map it to Distribution or Quantity only if λ is still to be multiplied by it."
        if table.layout == "lopa":
            hint += " A column of one layer's PFDs is mapped to `Layer`, and one of probabilities to `Modifier`."
        problem = f"The column {quoted(name)} holds figures, but nothing reads it."
        if table.layout == "hazop" and not table.headers[table.other_columns()[name]]:
            # Under a merged header it may be the gravest of several severities, so `ignore` is not offered to paste.
            hint = "Under `columns`, map the column with the worst severities to Severity, and the rest to `ignore`."
            return Finding("unread-content", self.entry, name, where, problem, hint)
        cause = None
        if self.settings.id:
            for_all = (
                "Map it under `columns`, in each entry or in the SRS entry. If it is not meant to count, add there:"
            )
            srs = Location(self.settings.file)
            cause = Finding("unread-content", self.settings.id, name, srs, problem, for_all, paste=paste)
        hint += " If not, add this to the entry, or to the SRS entry for all tables:"
        return Finding("unread-content", self.entry, name, where, problem, hint, paste=paste, cause=cause)

    def _resembled(self, rows: list[list[str]]) -> Layout | None:
        """The kind of table that these rows would be in the right entry."""
        for name in _HOMES:
            layout = layouts.LAYOUTS[name]
            found = match(tuple(rows[0]), name, layouts.project_renames(self.settings.columns, layout))
            if name == "steps":
                is_like = found.is_whole and self.kind != "sat"
            elif name in LOG_LAYOUTS:
                # A procedure may hold an empty form to fill in. Format 1 had no logs, so its records were text.
                is_dated = any(is_moment(cell) for cells in rows[1:20] for cell in cells)
                is_like = found.is_whole and is_dated and self.settings.format > 1
            elif name == "safety":
                is_like = found.is_meant and not found.columns.keys().isdisjoint(("class", "mode"))
                is_like &= not found.columns.keys().isdisjoint(("rate", "class", "du"))
            else:
                is_like = found.is_whole and sum(not layout.columns[name].may_be_own for name in found.columns) > 1
            if is_like:
                return layout
        for cells in rows[1:100]:
            if shapes.is_device_row(cells):
                return layouts.BOM if {"A", "B"}.intersection(cells) else layouts.SAFETY
        return None

    def _report(self, line: int, rows: list[list[str]], problem: str, remedy: str) -> None:
        where, subject = Location(self.file, line), f"table {' '.join(rows[0][:1])}".strip()
        hint = f"{remedy} {_OR_IGNORE}"
        self.findings.append(Finding("unread-content", self.entry, subject, where, problem, hint, paste=IGNORE_COMMENT))

    def _ignore(self, line: int, rows: list[list[str]], layout: Layout | None) -> None:
        name = listed(rows[0], 4)
        if layout:
            name = f"A {layout.noun} of {counted(len(rows) - 1, 'row')}: {name}"
        self.ignored.append(Ignored("Table", name, Location(self.file, line), self.entry))


def _is_row_number(name: str, cells: list[str], rows_before: int) -> bool:
    """1, 2, 3 and so on in every row, from the top of this table or of the entry's first."""
    own = header(name)
    if own.unit or own.word in layouts.MULTIPLIERS:
        return False
    numbers = [cell.rstrip(".)").lstrip("0") for cell in cells]
    return any(numbers == [str(first + row) for row in range(len(cells))] for first in (1, rows_before + 1))


def dropped_modes(entry: str, ignored: list[tuple[Location, list[str]]], tables: list[Table]) -> Iterator[Finding]:
    """An ignored worksheet may be an old copy. It may not be the only place where a failure mode stands."""
    counted_items = {row.text("item") for table in tables for row in table.rows}
    for where, items in ignored:
        if dropped := [item for item in items if item not in counted_items]:
            problem = f"This worksheet is ignored, but no other in this FMEA has its items {listed(dropped)}."
            hint = "Do not ignore it. If these failure modes no longer apply, delete them or move them to a plain page."
            yield Finding("invalid-table", entry, "table", where, problem, hint)
