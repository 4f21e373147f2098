"""The files that sheets name. One with a Sheet column is parsed once, and each sheet is given its own rows."""

import re
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from siltrace.model import limits
from siltrace.model.documents import Sheet
from siltrace.model.entry import TableEntry
from siltrace.model.findings import BadInput, Finding, Location, quoted, suggestion
from siltrace.model.identifiers import id_key
from siltrace.model.rows import column_letters
from siltrace.model.srs import Srs
from siltrace.reading.devices.bom_layout import BOM, CABLES, implied_renames
from siltrace.reading.files.attachments import locate, split_sheet
from siltrace.reading.files.ignoring import ignores_tab
from siltrace.reading.files.tree import Tree
from siltrace.reading.formats.grid import Grid
from siltrace.reading.formats.loading import grids_of
from siltrace.reading.tables.catalogue import renames_of
from siltrace.reading.tables.cells import NOT_GIVEN
from siltrace.reading.tables.dialect import is_format_1
from siltrace.reading.tables.framing import framed
from siltrace.reading.tables.headers import Match, Renames, header_position, match, score, targets
from siltrace.reading.tables.layout import IGNORE, Layout

NO_SHEET = "none"
"""`Sheet none` takes the rows whose Sheet cell is empty, such as a PLC that is on no P&ID."""

_Line = tuple[int, list[str]]
_AS_A_SPREADSHEET_WRITES = re.compile(r"0[0-9]+|[0-9]+\.0+|[0-9]\.[0-9]+[eE]\+0?[0-9]")


def bom_renames(grid: Grid, sheet: TableEntry, settings: Srs) -> Renames:
    """With what a circuit editor's headers imply. In format 1, only a CSV file must be a BOM whatever its headers."""
    renames = renames_of(sheet, BOM, settings)
    implied = implied_renames(grid.rows, renames)
    if is_format_1(settings) and (grid.span or grid.sheet):
        implied = tuple(pair for pair in implied if pair[1] == IGNORE)
    return implied + renames


def sheets_named(cell: str) -> list[str]:
    return [name.strip() for name in re.split("[,;\n]", cell) if name.strip() not in NOT_GIVEN]


def _header(grid: Grid, layout: Layout, renames: Renames) -> tuple[int, Match]:
    position = header_position(grid, layout, renames)
    return position, match(tuple(grid.rows[position][1]), layout, renames)


def is_cable_schedule(grid: Grid, sheet: TableEntry, settings: Srs) -> bool:
    """A table with a Device tag column is a BOM, whatever else it has. Format 1 did not read cable schedules."""
    if not grid.rows or is_format_1(settings):
        return False
    if not _header(grid, CABLES, renames_of(sheet, CABLES, settings))[1].is_meant:
        return False
    return not _header(grid, BOM, renames_of(sheet, BOM, settings))[1].is_whole


@dataclass
class Shares:
    grids: dict[str, dict[str, list[Grid]]] = field(default_factory=dict)
    """By a sheet's own file, and then by each name under its `table`."""
    findings: list[Finding] = field(default_factory=list)
    """Of the rows that no sheet takes."""


class _Request(NamedTuple):
    """Sheets that ask for the same tabs of a file, under the same headers, share one parsing of it."""

    path: str
    tab: str
    renames: Renames
    encoding: str
    header_row: str
    last_row: int | None


class BomFiles:
    """Shares out the files again and again, parsing only those whose content changed."""

    def __init__(self) -> None:
        self._parsed: dict[_Request, tuple[bytes, list[Grid]]] = {}

    def share_out(self, sheets: list[Sheet], tree: Tree, settings: Srs) -> Shares:
        requests = _requests(sheets, tree, settings)
        self._parsed = {request: parsed for request, parsed in self._parsed.items() if request in requests}
        grids = {request: found for request in requests if (found := self._parse(request, tree)) is not None}
        readers: dict[tuple[str, str], set[str]] = {}
        for request, found in grids.items():
            for grid in (grid for grid in found if grid.rows):
                readers.setdefault((grid.file, grid.sheet), set()).update(sheet.key for sheet, _ in requests[request])
        shares, by_key = Shares(), {sheet.key: sheet for sheet in sheets}
        for request, found in grids.items():
            named = requests[request]
            for grid in found:
                keys = readers.get((grid.file, grid.sheet), set())
                is_ignored = grid.sheet and not request.tab and ignores_tab(settings, grid.file, grid.sheet)
                # In format 1 the column was the author's own, and all rows were the one sheet's.
                is_whole = is_ignored or (is_format_1(settings) and len(keys) < 2)
                split = None if is_whole else _split(grid, named[0][0], settings, by_key)
                if split:
                    split.give_skipped_strays([sheet for sheet in sheets if sheet.key in keys and sheet.skip_rows])
                    shares.findings += split.strays(keys)
                for sheet, written in named:
                    own = split.share_of(sheet) if split else replace(grid, rows=list(grid.rows))
                    shares.grids.setdefault(sheet.file, {}).setdefault(written, []).append(own)
        shares.findings = list(dict.fromkeys(shares.findings))
        return shares

    def _parse(self, request: _Request, tree: Tree) -> list[Grid] | None:
        """A file that cannot be parsed is reported by the sheets that name it."""

        def header_score(cells: list[str]) -> int:
            return max(score(cells, layout, request.renames) for layout in (BOM, CABLES))

        try:
            data = tree.read(request.path, limits.TABLE_FILE_BYTES)
            if request not in self._parsed or self._parsed[request][0] != data:
                grids = grids_of(data, request.path, request.tab, header_score, request.encoding)
                frame = request.header_row, request.last_row, (BOM, CABLES), request.renames
                self._parsed[request] = data, [framed(grid, *frame) for grid in grids]
        except BadInput:
            return None
        return self._parsed[request][1]


def _requests(sheets: list[Sheet], tree: Tree, settings: Srs) -> dict[_Request, list[tuple[Sheet, str]]]:
    requests: dict[_Request, list[tuple[Sheet, str]]] = {}
    for sheet in sheets:
        for written in dict.fromkeys(sheet.table):
            name, tab = split_sheet(written)
            try:
                path = locate(tree, sheet.file, name)
            except BadInput:
                continue  # the sheet reports it
            renames = renames_of(sheet, BOM, settings)
            request = _Request(path, tab, renames, sheet.encoding, sheet.header_row, sheet.last_row)
            requests.setdefault(request, []).append((sheet, written))
    return requests


@dataclass
class _Split:
    """A table's rows, sorted by their Sheet cells."""

    grid: Grid
    head: list[_Line]
    """The header, and the titles above it."""
    column: int
    sheets: dict[str, Sheet]
    rows: dict[str, list[_Line]] = field(default_factory=dict)
    """By the key of their sheet."""
    unknown: list[tuple[int, str]] = field(default_factory=list)
    """The line, and what stands there in place of a sheet."""

    def add(self, line: int, cells: list[str]) -> None:
        cell = "".join(cells[self.column : self.column + 1])
        keys = {self._key(name or NO_SHEET): name for name in sheets_named(cell) or [""]}
        for key, name in keys.items():
            if key in self.sheets:
                self.rows.setdefault(key, []).append((line, cells))
            else:
                self.unknown.append((line, name))

    def _key(self, name: str) -> str:
        if _AS_A_SPREADSHEET_WRITES.fullmatch(name) and id_key(f"sheet-{name}") not in self.sheets:
            name = f"{float(name):.12g}"
        return id_key(name) if id_key(name) in self.sheets else id_key(f"sheet-{name}")

    def give_skipped_strays(self, readers: list[Sheet]) -> None:
        """A row on no sheet, like a sum, goes to the sheet that skips it. That sheet then shows it."""
        for sheet in readers:
            numbers = {name.row for name in sheet.skip_rows if name.is_in(self.grid.file, self.grid.sheet)}
            lines = {line for line, _ in self.unknown if str(line) in numbers}
            own = dict(self.rows.get(sheet.key, [])) | {line: cells for line, cells in self.grid.rows if line in lines}
            if lines:
                self.rows[sheet.key] = sorted(own.items())
                self.unknown = [stray for stray in self.unknown if stray[0] not in lines]

    def share_of(self, sheet: Sheet) -> Grid:
        return replace(self.grid, rows=self.head + self.rows.get(sheet.key, []), is_share=True)

    def strays(self, readers: set[str]) -> list[Finding]:
        """A row that no sheet takes would be in no function's scope."""
        findings = []
        for line, name in self.unknown:
            if name:
                meant = suggestion(f"Sheet {name}", (sheet.id for sheet in self.sheets.values()))
                problem, hint = f"There is no sheet {quoted(name)}.", f"{meant}Correct the cell, or add that sheet."
            else:
                problem, hint = "This row does not say on which sheet it is.", "Fill in its Sheet cell."
                hint += f" For devices on no drawing, add a `Sheet {NO_SHEET}` that names this file."
                hint += " If the row must not count, give the reason under `skip_rows` in one of the sheets."
            findings.append(Finding("broken-link", "", name or "Sheet", self._place(line), problem, hint))
        for key, rows in self.rows.items():
            sheet = self.sheets[key]
            if key not in readers and sheet.knows("table"):
                problem = f"{sheet.id} does not name {self.grid.file}, so its rows here do not count."
                hint = f"Name the file under `table` in {sheet.file}, or correct the Sheet cell."
                findings.append(Finding("broken-link", sheet.id, "table", self._place(rows[0][0]), problem, hint))
        return findings

    def _place(self, line: int) -> Location:
        tab = self.grid.sheet
        return Location(self.grid.file, line, f"{tab}!{column_letters(self.column)}{line}" if tab else "")


def _holds_units(cells: list[str]) -> bool:
    """A row like `(m)` under the header."""
    return all(re.fullmatch(r"[(\[][^0-9]{1,8}[)\]]", cell) for cell in cells if cell not in NOT_GIVEN)


def _split(grid: Grid, reader: Sheet, settings: Srs, sheets: dict[str, Sheet]) -> _Split | None:
    """None for a table without a Sheet column."""
    if not grid.rows:
        return None
    layout = CABLES if is_cable_schedule(grid, reader, settings) else BOM
    renames = bom_renames(grid, reader, settings) if layout is BOM else renames_of(reader, layout, settings)
    position, found = _header(grid, layout, renames)
    headers, column = grid.rows[position][1], found.columns.get("sheet")
    if column is None or not found.is_meant or targets(headers, layout, renames)[column] == IGNORE:
        return None
    start = position + 1
    if start < len(grid.rows) and _holds_units(grid.rows[start][1]):
        start += 1
    split = _Split(grid, grid.rows[: position + 1], column, sheets)
    for line, cells in grid.rows[start:]:
        is_heading = line in grid.banners and not any(cells[1:])
        if cells != headers and not is_heading and any(cell.strip("-: ") for cell in cells):
            split.add(line, cells)
    return split
