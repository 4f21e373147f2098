"""Tables and columns in a Markdown file that nothing reads: each is reported, or recorded as ignored."""

from dataclasses import dataclass, field

from siltrace.display import counted, listed
from siltrace.model.body import Ignored
from siltrace.model.findings import Finding, Location, quoted
from siltrace.model.kind import KINDS
from siltrace.model.paste import mapping_lines
from siltrace.model.quantities import normalised
from siltrace.model.rows import Table
from siltrace.model.srs import Srs
from siltrace.reading.devices.bom_layout import CABLES
from siltrace.reading.formats import shapes
from siltrace.reading.formats.grid import Grid
from siltrace.reading.formats.markdown import IGNORE_COMMENT, Parsed
from siltrace.reading.tables.catalogue import all_layouts, multiplier_words, project_renames
from siltrace.reading.tables.cells import NOT_GIVEN
from siltrace.reading.tables.dialect import is_format_1
from siltrace.reading.tables.headers import Renames, ignored_words, match, name_of, targets
from siltrace.reading.tables.layout import IGNORE, Layout, header
from siltrace.reading.tables.loose_rows import loose_rows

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
            elif self.kind == "sheet" and match(tuple(rows[0]), CABLES).is_whole:
                problem = "This is a cable schedule, which is read only from format 2 on."
                self._report(line, rows, problem, "Write `format: 2` in the SRS entry.")
            elif layout and layout.home and self.kind != "log":
                problem = f"This looks like a {layout.noun}, which is not read here."
                self._report(line, rows, problem, f"Move it to {layout.home.place}, under that table's headers.")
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
            mapped = targets(table.headers, all_layouts()[table.layout], renames)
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
        layout = all_layouts()[table.layout]
        hint = f"{hint} {layout.figures_hint}".strip()
        problem = f"The column {quoted(name)} holds figures, but nothing reads it."
        if layout.unnamed_figures_hint and not table.headers[table.other_columns()[name]]:
            return Finding("unread-content", self.entry, name, where, problem, layout.unnamed_figures_hint)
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
        homes = {layout: layout.home for layout in all_layouts().values() if layout.home}
        alike = {}
        for layout, home in homes.items():
            found = match(tuple(rows[0]), layout, project_renames(self.settings.columns, layout))
            if home.resembles(found, rows, self.kind, is_format_1(self.settings)):
                alike[layout.name] = layout
        by_headers = (layout for layout in alike.values() if alike.keys().isdisjoint(homes[layout].yields_to))
        by_cells = (one for cells in rows[1:100] for one, home in homes.items() if home.has_row and home.has_row(cells))
        return next(by_headers, None) or next(by_cells, None)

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
    if own.unit or own.word in multiplier_words():
        return False
    numbers = [cell.rstrip(".)").lstrip("0") for cell in cells]
    return any(numbers == [str(first + row) for row in range(len(cells))] for first in (1, rows_before + 1))
