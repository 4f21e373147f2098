"""Turn a grid into a table of typed rows, or say why none of its rows can count."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from siltrace.model import quantities
from siltrace.model.body import Content
from siltrace.model.findings import BadInput, Finding, Location
from siltrace.model.identifiers import DEFAULT_TAG_PATTERN
from siltrace.model.record import FindingLog
from siltrace.model.rows import Row, Table, Total, WorksheetRow
from siltrace.reading.devices import rows as device_rows
from siltrace.reading.fmea import multipliers
from siltrace.reading.fmea import rows as worksheet_rows
from siltrace.reading.fmea.detection import Declared
from siltrace.reading.formats.grid import Grid
from siltrace.reading.layouts import NUMBER_COLUMNS, RATE_COLUMNS
from siltrace.reading.studies import hazop_rows, lopa_rows
from siltrace.reading.tables.advice import Advice, advise
from siltrace.reading.tables.cells import NOT_GIVEN, Cells, Dialect
from siltrace.reading.tables.frame import FramedGrid
from siltrace.reading.tables.headers import Match, Renames, header_position, match, score
from siltrace.reading.tables.layout import Layout
from siltrace.reading.tables.own_words import translated, with_items


def _plain_row(cells: Cells) -> Row:
    return Row(**cells.place)


_ROW_READERS: dict[str, Callable[[Cells], Row]] = {
    "safety": worksheet_rows.mode_row,
    "reliability": worksheet_rows.reliability_row,
    "bom": device_rows.bom_row,
    "cables": device_rows.cable_row,
    "steps": device_rows.step_row,
    "acceptance": device_rows.step_row,
    "data": device_rows.data_row,
    "lopa": lopa_rows.lopa_row,
    "hazop": hazop_rows.hazop_row,
    "functions": _plain_row,
}
_PROCEDURES = ("steps", "acceptance")
_TOTAL = re.compile(
    r"(?:sub-? ?|grand )?(?:totals?|sum|summe|gesamt|σ)(?:[ :].*)?|[^0-9]* (?:sub-?)?totals?:?", re.IGNORECASE
)
_FAILURE_MODE = (r"[SD][DU]?|NE", r"[0-9][0-9.,]*(?:[eE]-[0-9]+| ?FIT)?", rf"(?:{DEFAULT_TAG_PATTERN})(?:[,;].*)?")
_RATE_IN_BRACKETS = re.compile(r"[(\[]\s*[0-9]")


@dataclass
class TableReader:
    """Reads the tables of one entry into its content."""

    layout: Layout
    renames: Renames
    log: FindingLog
    content: Content
    ignored_items: list[tuple[Location, list[str]]] = field(default_factory=list)
    diagnostics: Declared = field(default_factory=lambda: Declared({}, {}))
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
            hint = "Give each failure mode its failure rate, or keep this table out of the entry."
            finding = replace(finding, problem=advice.unsupported, hint=hint)
        finding = replace(finding, problem=f"{finding.problem} {advice.seen}".strip())
        self.log.findings[replace(_with_paste(finding, advice), error_from_format=self.log.error_from_format)] = None

    def read(self, grid: Grid) -> bool:
        """Whether the grid was meant as this entry's table. Any other is left as it is."""
        if not grid.rows:
            return False
        position = header_position(grid, self.layout, self.renames)
        line = grid.rows[position][0]
        headers = self._with_units(grid, position)
        rows = grid.rows[position + 1 :]
        if grid.sheet and self.renames:
            # `columns` may name a column by its letter, to the right of the last header.
            headers = headers + [""] * (max(len(cells) for _, cells in grid.rows[position:]) - len(headers))
        headers, rows = with_items(headers, rows, self.layout, self.renames)
        rows = translated(headers, rows, self.layout, self.renames)
        found = self._match(headers)
        if self.layout.name == "safety" and "rate" not in found.columns and _causes_carry_rates(found, rows):
            headers = [*headers, "λ"]
            found = self._match(headers)
        if not found.is_meant and not (self.layout.name == "safety" and _has_failure_modes(grid)):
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
        )
        table.where = table.place(line, 0)
        for index, fault in found.faults[:1]:
            self.refuse(fault, table.place(line, index), self.advice(grid))
        for index, fault in found.faults[1:]:
            self.lose(fault, table.place(line, index))
        if not found.faults:
            self._read_titles(grid, position, table)
            self._read_rows(Cells(grid, table, found, self.log, self.diagnostics, self.dialect), rows)
            if self.dialect.device_tags == "refused":
                self._refuse_tags(table)
            self._suggest_keys(grid, table)
            self.content.tables.append(table)
        return True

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
        return match(tuple(headers), self.layout.name, self.renames, needs_tag=self.dialect.device_tags == "required")

    def _refuse_tags(self, table: Table) -> None:
        """A row that is meant for one device would count for all of the model."""
        if tagged := [row for row in table.rows if row.text("tag") not in NOT_GIVEN]:
            problem = "This FMEA has a `model`, so its rows hold for every device of that model and take no Device tag."
            hint = "Delete the column. To analyse single devices, write `function` and `sheets` in place of `model`."
            self.lose(BadInput(problem, hint, rule="invalid-table"), tagged[0].at("tag"))

    def check_multipliers(self) -> None:
        """Once all tables are read: a missing share or count would lose a part of λ."""
        for fault, device, where in multipliers.faults(self.content.tables) if self.content.complete else ():
            self.lose(fault, where, device)

    def pass_over(self, grid: Grid) -> None:
        """Leave an ignored grid unread. If it is a safety worksheet, remember which items go with it."""
        if self.layout.name != "safety" or not grid.rows:
            return
        content = Content()
        reader = TableReader(self.layout, self.renames, FindingLog(""), content, dialect=self.dialect)
        reader.read(replace(grid, rows=list(grid.rows)))
        for table in content.tables:
            self.ignored_items.append((table.where, [row.text("item") for row in table.rows]))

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
        for fault in grid.refusals if isinstance(grid, FramedGrid) else ():
            self.lose(fault, table.place(fault.line, 0))
        for line, cells in grid.rows[:position]:
            filled = [cell for cell in cells if cell]
            has_figure = any(re.fullmatch(r"[0-9.,]+(?:[eE]-[0-9]+|%)", cell) for cell in filled)
            # A row of data above the header would otherwise pass for a title.
            if has_figure and len(filled) > 4 and not is_stated:
                problem = "This row stands above the header, so it would not count."
                self.lose(BadInput(problem, "Move it below the header.", rule="invalid-table"), table.place(line, 0))
            table.remarks.append(" ".join(filled))

    def _read_rows(self, cells: Cells, rows: list[tuple[int, list[str]]]) -> None:
        table = cells.table
        fitting = self._fitting(table, rows)
        cells.survey(fitting)
        read_row = _ROW_READERS[table.layout]
        for line, row in fitting:
            if self._is_layout_row(cells, line, row):
                continue
            cells.move_to(line, row)
            if self._is_total(cells):
                self._read_total(cells)
                continue
            read = read_row(cells)
            if isinstance(read, WorksheetRow):
                multipliers.multiply(read, cells)
            table.rows.append(read)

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
        if len(filled) == 1 and filled[0] == row[0] and table.layout not in _PROCEDURES:
            # In a list of devices a lone first cell is a device, unless it is merged across the table.
            is_words = " " in row[0] or not re.search("[0-9]", row[0])
            if line in cells.grid.banners or (is_words and table.layout in ("safety", "reliability")):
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
        if cells.table.layout in (*_PROCEDURES, "hazop") or cells.text("class"):
            return False
        label = next(cell for cell in cells.cells if cell not in NOT_GIVEN)
        if not _TOTAL.fullmatch(label):
            return False
        described = [name for name in cells.table.columns if name not in NUMBER_COLUMNS and cells.text(name)]
        return all(cells.text(name) == label for name in described if not cells.may_be_own(name))

    def _read_total(self, cells: Cells) -> None:
        table = cells.table
        figures = {
            name: (figure, table.place(cells.line, index))
            for name, index in table.columns.items()
            if name in RATE_COLUMNS and (figure := cells.quantity(name, quantities.rate_figure))
        }
        table.totals.append(Total(len(table.rows), figures))


def _with_paste(finding: Finding, advice: Advice) -> Finding:
    if not advice.paste:
        return finding
    return replace(finding, hint=f"{finding.hint} {advice.how_to_paste}", paste=advice.paste)


def is_unit_row(cells: list[str]) -> bool:
    units = [quantities.normalised(cell.strip("()[] ")) for cell in cells if cell.strip("()[] ") not in NOT_GIVEN]
    return bool(units) and all(unit == "%" or quantities.per_hour(unit) for unit in units)


def _has_failure_modes(grid: Grid) -> bool:
    """Whatever its headers say: a row with a class, a rate and a device tag."""
    return any(
        all(any(re.fullmatch(pattern, cell) for cell in cells) for pattern in _FAILURE_MODE)
        for _, cells in grid.rows[:100]
    )


def _causes_carry_rates(found: Match, rows: list[tuple[int, list[str]]]) -> bool:
    index = found.columns.get("causes")
    return index is not None and all(_RATE_IN_BRACKETS.search("".join(row[index : index + 1])) for _, row in rows)
