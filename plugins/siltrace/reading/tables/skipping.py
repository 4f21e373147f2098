"""Apply `skip_rows`: take rows out of a table, and keep them to be shown."""

from collections.abc import Iterator, Mapping

from siltrace.display import listed
from siltrace.model.findings import BadInput
from siltrace.model.mapping import RowName
from siltrace.model.rows import SkippedRow, Table
from siltrace.reading.formats.grid import Grid
from siltrace.reading.tables.cells import NOT_GIVEN
from siltrace.reading.tables.frame import FramedGrid, form_of
from siltrace.reading.tables.layout import Rows

_CONTINUED = ("hazard", "node", "deviation", "scenario", "cause")
"""In a hazard study, an empty cell in these columns continues the one above."""


def skipped_rows(grid: Grid, header_line: int, reasons: Mapping[RowName, str]) -> list[SkippedRow]:
    """Any row but the header, also one above it or below `last_row`."""
    names = [name for name in reasons if name.is_in(grid.file, grid.sheet)]
    if not names:
        return []
    rows, form = grid.rows, form_of(grid)
    if isinstance(grid, FramedGrid) and grid.last_row:
        rows = rows + [row for row in grid.whole.rows if row[0] > max(grid.last_row, rows[-1][0])]
    by_row = {name.row: name for name in names}
    skipped = []
    for line, cells in rows:
        name = by_row.get(form.name_of(line) if form else str(line))
        if name and line != header_line:
            skipped.append(SkippedRow(name, line, cells, reasons[name]))
    return skipped


def broken_continuations(table: Table, rows: Rows) -> Iterator[tuple[int, BadInput]]:
    """Without its own cause, a row's layers would be credited to the cause above. `rows` are those that count."""
    if "scenario" not in table.declared:
        return

    def is_filled(cells: list[str], column: str) -> bool:
        return column in table.columns and "".join(cells[table.columns[column] :][:1]) not in NOT_GIVEN

    for skipped in table.skipped:
        line, below = next((row for row in rows if row[0] > skipped.line), (0, []))
        if not line or not is_filled(skipped.cells, "cause"):
            continue
        lost = [name for name in _CONTINUED if is_filled(skipped.cells, name) and not is_filled(below, name)]
        if lost:
            label = table.declared[lost[0]].header
            problem = f"This row takes its {label} from row {skipped.name.row}, which is skipped."
            yield line, BadInput(problem, f"Fill in its {label}, or skip it too.", rule="invalid-table")


def unmatched(reasons: Mapping[RowName, str], tables: list[Table]) -> Iterator[BadInput]:
    """Each name must be that of exactly one row."""
    for name in reasons:
        found = [table for table in tables for row in table.skipped if row.name == name]
        if not found:
            problem = f"There is no row {name} to skip. It is empty, or a header, or in no table that is read."
            yield BadInput(problem, "Rows may have moved. Correct the number, or delete it.")
        elif len(found) > 1:
            choices = listed(str(table.row_name(name.row, tables)) for table in found)
            yield BadInput(f"{len(found)} tables have a row {name}.", f"Say which one to skip: {choices}.")
