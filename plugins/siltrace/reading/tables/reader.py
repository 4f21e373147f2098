"""Turn a grid into a table of typed rows, or say why none of its rows can count."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from siltrace.model import quantities
from siltrace.model.body import Content
from siltrace.model.findings import BadInput, Finding, Location
from siltrace.model.record import FindingLog
from siltrace.model.rows import Row, Table, Total
from siltrace.reading.formats.grid import Grid
from siltrace.reading.tables.advice import Advice, advise
from siltrace.reading.tables.cells import NOT_GIVEN, Cells
from siltrace.reading.tables.dialect import Dialect
from siltrace.reading.tables.frame import FramedGrid, form_of
from siltrace.reading.tables.headers import Match, Renames, header_position, match, score
from siltrace.reading.tables.layout import Layout
from siltrace.reading.tables.own_words import translated, with_items
from siltrace.reading.tables.skipping import broken_continuations, skipped_rows


@dataclass
class TableReader:
    """Reads the tables of one entry into its content."""

    layout: Layout
    renames: Renames
    log: FindingLog
    content: Content
    ignored: list[Grid] = field(default_factory=list)
    """The grids that the author has declared not to count."""
    dialect: Dialect = field(default_factory=Dialect)

    def lose(self, fault: BadInput, where: Location, subject: str = "table") -> None:
        self.content.complete = False
        self.log.report(fault, subject, where)

    def advice(self, grid: Grid, layouts: Sequence[Layout] = ()) -> Advice:
        return advise(grid, layouts or [self.layout], self.renames, needs_tag=self.dialect.device_tags == "required")

    def refuse(self, fault: BadInput, where: Location, advice: Advice) -> None:
        """Lose a table, and say what was seen and which lines would have it read."""
        self.content.complete = False
        finding = fault.finding(self.log.entry, "table", where)
        if advice.unsupported:
            finding = replace(finding, problem=advice.unsupported.problem, hint=advice.unsupported.hint)
        finding = replace(finding, problem=f"{finding.problem} {advice.seen}".strip())
        self.log.findings[replace(_with_paste(finding, advice), error_from_format=self.log.error_from_format)] = None

    def read(self, grid: Grid) -> bool:
        """Whether the grid was meant as this entry's table. Any other is left as it is."""
        if not grid.rows:
            return False
        position = header_position(grid, self.layout, self.renames)
        line = grid.rows[position][0]
        headers = self._with_units(grid, position)
        skipped = [] if grid.span and self.dialect.has_files else skipped_rows(grid, line, self.dialect.skip_rows)
        if lines := {row.line for row in skipped}:
            position -= sum(other < line for other in lines)
            grid = replace(grid, rows=[row for row in grid.rows if row[0] not in lines])
        rows = grid.rows[position + 1 :]
        if grid.sheet and self.renames:
            # `columns` may name a column by its letter, to the right of the last header.
            headers = headers + [""] * (max(len(cells) for _, cells in grid.rows[position:]) - len(headers))
        headers, rows = with_items(headers, rows, self.layout, self.renames)
        found = self._match(headers)
        if self.layout.implied_headers and (implied := self.layout.implied_headers(found, rows)):
            headers = [*headers, *implied]
            found = self._match(headers)
        if not found.is_meant and not (self.layout.is_meant_by_cells and self.layout.is_meant_by_cells(grid)):
            return self._refuse_other_header(grid)
        table = Table(
            self.layout.name,
            headers,
            found.columns,
            Location(grid.file, line),
            grid.sheet,
            grid.span,
            declared=self.layout.columns,
            is_share=grid.is_share,
            skipped=skipped,
            form=form_of(grid),
        )
        table.where = table.place(line, 0)
        for index, fault in found.faults[:1]:
            self.refuse(fault, table.place(line, index), self.advice(grid))
        for index, fault in found.faults[1:]:
            self.lose(fault, table.place(line, index))
        if not found.faults:
            rows = translated(table, rows, self.layout, self.renames, self.dialect.values)
            for below, fault in broken_continuations(table, rows):
                self.lose(fault, table.place(below, 0))
            self._read_titles(grid, position, table)
            self._read_rows(Cells(grid, table, found, self.log, self.dialect), rows)
            if self.layout.after_table:
                self.layout.after_table(self, table)
            self._suggest_keys(grid, table)
            self.content.tables.append(table)
        return True

    def finish(self) -> None:
        """Call this once all tables of the entry are read."""
        if self.layout.after_entry:
            self.layout.after_entry(self)

    def _refuse_other_header(self, grid: Grid) -> bool:
        """A table must not go unread because `header_row` is that of another sheet."""
        if not isinstance(grid, FramedGrid) or not grid.is_header_stated:
            return False
        line, headers = grid.whole.rows[header_position(grid.whole, self.layout, self.renames)]
        if not self._match(headers).is_meant:
            return False
        hint = "It holds for every tab that the entry reads, so name each tab in an entry of its own."
        fault = BadInput("This table's header is not where `header_row` says.", hint, rule="invalid-table")
        self.refuse(fault, Location(grid.file, line, f"{grid.sheet}!A{line}" if grid.sheet else ""), self.advice(grid))
        return True

    def _suggest_keys(self, grid: Grid, table: Table) -> None:
        """A footer that was read as data, or a file's own words for a class, need keys and no change to the file."""
        faulty = [row for row in table.rows if row.unread]
        if table.span or not faulty:
            return
        advice = self.advice(grid)
        places = {row.at("class") for row in faulty if "class" in row.unread and row.text("class")}
        lines = {row.line for row in faulty if advice.last_row and row.line > advice.last_row}
        for finding in self.log.findings:
            is_here = finding.where.file == grid.file and finding.where.cell.rpartition("!")[0] == grid.sheet
            if finding.where in places or (is_here and finding.where.line in lines):
                del self.log.findings[finding]
                self.log.findings[_with_paste(finding, advice)] = None
                return

    def _match(self, headers: list[str]) -> Match:
        return match(tuple(headers), self.layout, self.renames, needs_tag=self.dialect.device_tags == "required")

    def _with_units(self, grid: Grid, position: int) -> list[str]:
        """A unit may stand in a row of its own under the header: it must not be lost, nor read as a failure mode."""
        headers = grid.rows[position][1]
        below = grid.rows[position + 1][1] if position + 1 < len(grid.rows) else []
        if not is_unit_row(below):
            return headers
        del grid.rows[position + 1]
        units = [cell.strip("()[] ") for cell in below] + [""] * len(headers)
        return [
            f"{name} ({unit})" if unit not in NOT_GIVEN else name for name, unit in zip(headers, units, strict=False)
        ]

    def _read_titles(self, grid: Grid, position: int, table: Table) -> None:
        is_stated = isinstance(grid, FramedGrid) and grid.is_header_stated
        passed = {row.line for row in table.skipped}
        refusals = [one for one in grid.refusals if one.line not in passed] if isinstance(grid, FramedGrid) else []
        for fault in refusals[:1]:
            self.lose(BadInput(fault.problem, fault.hint, rule=fault.rule), table.place(fault.line, 0))
        for line, cells in grid.rows[:position]:
            filled = [cell for cell in cells if cell]
            has_figure = any(re.fullmatch(r"[0-9.,]+(?:[eE]-[0-9]+|%)", cell) for cell in filled)
            # A row of data above the header would otherwise pass for a title.
            if has_figure and len(filled) > 4 and not is_stated:
                problem = "This row stands above the header, so it would not count."
                hint = "Move it below the header. If it must not count, give the reason under `skip_rows`."
                self.lose(BadInput(problem, hint, rule="invalid-table"), table.place(line, 0))
            table.remarks.append(" ".join(filled))

    def _read_rows(self, cells: Cells, rows: list[tuple[int, list[str]]]) -> None:
        table = cells.table
        fitting = self._fitting(table, rows)
        cells.survey(fitting)
        for line, row in fitting:
            if self._is_layout_row(cells, line, row):
                continue
            cells.move_to(line, row)
            if self._is_total(cells):
                self._read_total(cells)
                continue
            table.rows.append(self._row(cells))

    def _row(self, cells: Cells) -> Row:
        return self.layout.read_row(cells) if self.layout.read_row else Row(**cells.place)

    def _fitting(self, table: Table, rows: list[tuple[int, list[str]]]) -> list[tuple[int, list[str]]]:
        """The rows, each as wide as the header."""
        width = len(table.headers)
        fitting = []
        for line, row in rows:
            # A spreadsheet may have notes to the right of a table, and its cells cannot slip sideways.
            if table.sheet and len(row) > width:
                table.headers = table.headers + [""] * (len(row) - len(table.headers))
            elif len(row) > width and (table.span or any(row[width:])):
                problem = f"This row has {len(row)} cells, but the header has {width}."
                hint = "Write a | inside a cell as \\|." if table.span else "Put a cell that holds a comma in quotes."
                self.lose(BadInput(problem, hint, rule="invalid-table"), table.place(line, 0), row[0])
                continue
            fitting.append((line, row))
        width = len(table.headers)
        return [(line, (row + [""] * width)[:width] if len(row) != width else row) for line, row in fitting]

    def _is_layout_row(self, cells: Cells, line: int, row: list[str]) -> bool:
        """A heading within the table, or the header repeated for a new page."""
        table = cells.table
        if len(row) > 1 and row[1] not in NOT_GIVEN and row[0][-1:].isdigit():
            return False
        filled = [cell for cell in row if cell not in NOT_GIVEN]
        if not filled or row == table.headers or all(not cell.strip("-: ") for cell in filled):
            return True
        if len(filled) == 1 and filled[0] == row[0] and self.layout.headings != "none":
            # In a list of devices a lone first cell is a device, unless it is merged across the table.
            is_words = " " in row[0] or not re.search("[0-9]", row[0])
            if line in cells.grid.banners or (is_words and self.layout.headings == "words"):
                table.remarks.append(row[0])
                return True
        if not table.span and not re.search("[0-9]", "".join(row[:3])) and score(row, self.layout, self.renames) > 2:
            problem = "A second, different header starts here."
            hint = "Give each table a tab or file of its own."
            self.lose(BadInput(problem, hint, rule="invalid-table"), table.place(line, 0))
            return True
        return False

    def _is_total(self, cells: Cells) -> bool:
        """`Total loss of signal` is a failure mode: a totals row has a label, figures, and nothing else."""
        if not self.layout.totals or cells.text("class"):
            return False
        label = next(cell for cell in cells.cells if cell not in NOT_GIVEN)
        if not self.layout.totals.fullmatch(label):
            return False
        described = [name for name in cells.table.columns if name not in self.layout.numbers and cells.text(name)]
        return all(cells.text(name) == label for name in described if not cells.may_be_own(name))

    def _read_total(self, cells: Cells) -> None:
        table = cells.table
        figures = {
            name: (figure, table.place(cells.line, index))
            for name, index in table.columns.items()
            if name in self.layout.rates and (figure := cells.quantity(name, quantities.rate_figure))
        }
        table.totals.append(Total(len(table.rows), figures))


def _with_paste(finding: Finding, advice: Advice) -> Finding:
    if not advice.paste:
        return finding
    return replace(finding, hint=f"{finding.hint} {advice.how_to_paste}", paste=advice.paste)


def is_unit_row(cells: list[str]) -> bool:
    units = [quantities.normalised(cell.strip("()[] ")) for cell in cells if cell.strip("()[] ") not in NOT_GIVEN]
    return bool(units) and all(unit == "%" or quantities.per_hour(unit) for unit in units)
