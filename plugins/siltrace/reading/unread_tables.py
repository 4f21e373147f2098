"""Tables and columns in a Markdown file that nothing reads: each is reported, or recorded as ignored."""

import re
from dataclasses import dataclass, field
from itertools import zip_longest

from siltrace.display import counted, listed
from siltrace.model.body import Ignored
from siltrace.model.fields import is_answer
from siltrace.model.findings import Finding, Location, Severity, quoted
from siltrace.model.identifiers import kind_of
from siltrace.model.kind import KINDS
from siltrace.model.moments import is_moment
from siltrace.model.paste import mapping_lines
from siltrace.model.quantities import normalised
from siltrace.model.rows import Table
from siltrace.model.srs import Srs
from siltrace.reading.devices.bom_layout import CABLES
from siltrace.reading.formats import shapes
from siltrace.reading.formats.grid import Grid
from siltrace.reading.formats.markdown import IGNORE_COMMENT, Parsed
from siltrace.reading.tables.advice import Advice
from siltrace.reading.tables.catalogue import all_layouts, project_renames
from siltrace.reading.tables.cells import NOT_GIVEN
from siltrace.reading.tables.dialect import is_format_1
from siltrace.reading.tables.guesses import OPEN, is_row_number, what_figures_may_be
from siltrace.reading.tables.headers import Renames, ignored_words, match, name_of, targets
from siltrace.reading.tables.layout import IGNORE, Layout
from siltrace.reading.tables.loose_rows import loose_rows
from siltrace.reading.tables.reader import TableReader
from siltrace.reading.tables.rivals import may_be_severity, severities

_OR_IGNORE = "If it is not meant to count, put this on the line before it:"
_TWO_KNOWN_HEADERS = 4
"""As `Advice.nearness`."""


@dataclass
class UnreadTables:
    """Collects what is unread and what is ignored in one entry or plain page."""

    entry: str
    kind: str
    file: str
    settings: Srs
    findings: list[Finding] = field(default_factory=list)
    ignored: list[Ignored] = field(default_factory=list)
    layouts: list[Layout] = field(default_factory=list)
    """The kinds of table that the entry reads."""
    has_tables: bool = False
    """Some table of the entry was read."""

    @property
    def _reads_every_table(self) -> bool:
        return self.kind in KINDS and KINDS[self.kind].about.reads_every_table

    def may_count(self, grid: Grid, reader: TableReader | None = None) -> bool:
        """An attendance list or a blank form has no figures and no tags, so no result is lost with it."""
        rows = [cells for _, cells in grid.rows]
        scale = severities(self.settings)
        for column in zip_longest(*rows, fillvalue=""):
            cells = [cell for cell in column if cell not in NOT_GIVEN]
            figures = list(filter(shapes.is_figure, cells))
            # In a procedure, they may be the items that its steps test.
            if figures and not (is_row_number("", figures, 0) and (self.kind != "proof-test" or self.has_tables)):
                return True
            for cell in cells:
                if normalised(cell) in scale or (self.kind == "log" and is_moment(cell)) or _has_tag(cell):
                    return True
        # A HAZOP may be words alone.
        advice = self._advice(grid, reader)
        below = [cells for line, cells in grid.rows if line > advice.line]
        return advice.nearness >= _TWO_KNOWN_HEADERS and any(sum(map(bool, cells)) > 1 for cells in below)

    def _advice(self, grid: Grid, reader: TableReader | None) -> Advice:
        return reader.advice(grid, self.layouts) if reader else Advice()

    def add_tables(self, grids: list[Grid], reader: TableReader | None = None) -> None:
        """Markdown tables that were not read. `reader` is that of the entry's own tables."""
        for grid in grids:
            if len(grid.rows) < 2:
                continue
            line, rows = grid.rows[0][0], [cells for _, cells in grid.rows]
            layout = self._resembled(rows)
            if grid.is_ignored:
                self._ignore(line, rows, layout)
            elif not self.may_count(grid, reader) and not (layout and all(map(all, rows))):
                continue
            elif self.kind == "sheet" and match(tuple(rows[0]), CABLES).is_whole:
                problem = "This is a cable schedule, which is read only from format 2 on."
                self._report(line, rows, problem, "Write `format: 2` in the SRS entry.")
            elif (advice := self._advice(grid, reader)).nearness >= _TWO_KNOWN_HEADERS and (
                advice.paste and (layout is None or layout in self.layouts or advice.nearness > len(rows[0]))
            ):
                self._ask_for_headers(line, rows, advice)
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
        """The author's own columns, in tables that were read. `rules/checks/own_columns.py` looks at those left."""
        ignored, rows_before = ignored_words(renames), 0
        for table in tables:
            mapped = targets(table.headers, all_layouts()[table.layout], renames)
            undecided = self._ask_about_undecided(table, mapped)
            for name, index in table.other_columns().items():
                where = table.place(table.where.line, index)
                cells = [row.cells[index] for row in table.rows]
                filled = [cell for cell in cells if cell not in NOT_GIVEN]
                # One without a header of its own goes by the name that it is given here.
                is_unnamed = name != table.headers[index]
                if normalised(mapped[index]) == IGNORE or (is_unnamed and name_of(name) in ignored):
                    self.ignored.append(Ignored("Column", name, where, self.entry))
                elif name in undecided or is_row_number(name, cells, rows_before):
                    continue
                elif may_be_severity(table, index, self.settings):
                    self.findings.append(self._second_severity(name, table, where, filled))
                # An export has many columns of numbers, and few of them are figures that a result could need.
                elif self.kind != "log" and shapes.are_mostly_figures(filled):
                    self.findings.append(self._unread_column(name, table, where))
            rows_before += len(table.rows)

    def _ask_about_undecided(self, table: Table, mapped: list[str]) -> list[str]:
        """The columns that the SRS entry maps to TBD. They are one finding, however many entries read the table."""
        asked = {name_of(own): own for own, known in self.settings.columns.items() if known and not is_answer(known)}
        names = [name for name, index in table.other_columns().items() if name_of(name) in asked and not mapped[index]]
        if names:
            problem = (
                f"`columns`: you have not yet said what these mean in {table.where.file}: "
                f"{listed(map(quoted, names), len(names))}."
            )
            hint = f"Replace each {OPEN} with one of siltrace's columns. Or read its cells, and write `ignore`."
            where = self.settings.origin.typed["columns"].places[asked[name_of(names[0])]]
            self.findings.append(Finding("invalid-value", self.settings.id, "columns", where, problem, hint))
        return names

    def _second_severity(self, name: str, table: Table, where: Location, cells: list[str]) -> Finding:
        taken = table.headers[table.columns["severity"]]
        problem = (
            f"The column {quoted(taken)} is read as the Severity, but {quoted(name)} could be a severity too. "
            "The one that counts is the worst, before any safeguards."
        )
        hint = f"Add this to the entry, and decide the {OPEN}:"
        paste = mapping_lines("columns", [name], f"{OPEN}  # Severity, or ignore")
        # Figures that nothing reads have always been an error.
        severity: Severity = "error" if shapes.are_mostly_figures(cells) else "warning"
        return Finding("unread-content", self.entry, name, where, problem, hint, severity, paste=paste)

    def _unread_column(self, name: str, table: Table, where: Location) -> Finding:
        layout = all_layouts()[table.layout]
        paste = mapping_lines("columns", [name], f"{OPEN}  # {what_figures_may_be(layout, table.columns)}")
        hint = "If it should count, map it to one of siltrace's columns, and otherwise to `ignore`."
        hint = f"{hint} {layout.figures_hint}".strip()
        problem = f"The column {quoted(name)} holds figures, but nothing reads it."
        if layout.unnamed_figures_hint and not table.headers[table.other_columns()[name]]:
            return Finding("unread-content", self.entry, name, where, problem, layout.unnamed_figures_hint)
        cause = None
        if self.settings.id:
            for_all = f"Add this to each entry or to the SRS entry, and decide the {OPEN}:"
            srs = Location(self.settings.file)
            common = mapping_lines("columns", [name], f"{OPEN}  # {IGNORE}, or one of siltrace's columns")
            cause = Finding("unread-content", self.settings.id, name, srs, problem, for_all, paste=common)
        hint += f" Add this to the entry, or to the SRS entry for all tables, and decide the {OPEN}:"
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

    def _ask_for_headers(self, line: int, rows: list[list[str]], advice: Advice) -> None:
        """It is nearly one of the entry's own tables, so the lines to paste must not throw it away."""
        problem = f"This table is not read. {advice.seen}"
        hint = f"If it is not meant to count, put {IGNORE_COMMENT} on the line before it. {advice.how_to_paste}"
        where, subject = Location(self.file, line), f"table {rows[0][0]}".strip()
        self.findings.append(Finding("unread-content", self.entry, subject, where, problem, hint, paste=advice.paste))

    def _report(self, line: int, rows: list[list[str]], problem: str, remedy: str) -> None:
        where, subject = Location(self.file, line), f"table {' '.join(rows[0][:1])}".strip()
        hint = f"{remedy} {_OR_IGNORE}"
        self.findings.append(Finding("unread-content", self.entry, subject, where, problem, hint, paste=IGNORE_COMMENT))

    def _ignore(self, line: int, rows: list[list[str]], layout: Layout | None) -> None:
        name = listed(rows[0], 4)
        if layout:
            name = f"A {layout.noun} of {counted(len(rows) - 1, 'row')}: {name}"
        self.ignored.append(Ignored("Table", name, Location(self.file, line), self.entry))


def _has_tag(cell: str) -> bool:
    """Or the ID of an entry."""
    words = re.split(r"[\s,;()]+", cell)
    return any(shapes.is_tag(word) or (kind_of(word) and re.search("[0-9]", word)) for word in words)
