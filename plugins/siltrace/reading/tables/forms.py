"""Turn a form into a table. A form has its headers down the first column, and a record in each further one."""

from collections.abc import Sequence
from dataclasses import fields

from siltrace.model.rows import Form
from siltrace.reading.formats.grid import Grid
from siltrace.reading.formats.shapes import is_number, is_tag
from siltrace.reading.tables.frame import FramedGrid
from siltrace.reading.tables.headers import Renames, match, score
from siltrace.reading.tables.layout import Layout

_FEWEST_KNOWN_HEADERS = 3
_MOST_FIELDS = 200


def turned(grid: Grid, layouts: Sequence[Layout], renames: Renames) -> FramedGrid | None:
    """None unless the grid is a form of one of these layouts."""
    if not _FEWEST_KNOWN_HEADERS <= len(grid.rows) <= _MOST_FIELDS or _is_header(grid.rows[0][1], layouts, renames):
        return None
    width = max(len(cells) for _, cells in grid.rows)
    labels = next(filter(any, (_column(grid, index) for index in range(width))), [])
    if not _is_form(grid, labels, layouts, renames):
        return None
    columns = [_column(grid, index) for index in range(width)]
    filled = [index for index, cells in enumerate(columns) if any(cells)]
    if len(filled) < 2:
        return None
    form = Form(tuple(line for line, _ in grid.rows), filled[0])
    positions = {line: position for position, line in enumerate(form.lines)}

    def moved(line: int, index: int) -> tuple[int, int]:
        return form.record_in(index), positions.get(line, -1)

    table = Grid(grid.file, sheet=grid.sheet, span=grid.span, is_continental=grid.is_continental)
    table.faults = {moved(*place): fault for place, fault in grid.faults.items()}
    table.struck = {moved(*place): text for place, text in grid.struck.items()}
    table.hidden_rows = set(map(form.record_in, grid.hidden_columns))
    table.hidden_columns = {positions[line] for line in grid.hidden_rows if line in positions}
    table.counts_days_from_1904 = grid.counts_days_from_1904
    # A value that is merged across several records holds for each of them.
    for (line, first), last in grid.spans.items():
        for index in filled if line in positions and first != filled[0] else ():
            if first < index <= last:
                columns[index][positions[line]] = columns[first][positions[line]]
                table.merged.add(moved(line, index))
    table.rows = [(form.record_in(index), columns[index]) for index in filled]
    loaded = {field.name: getattr(table, field.name) for field in fields(Grid)}
    loaded["rows"] = list(table.rows)
    return FramedGrid(**loaded, whole=table, header_lines=range(form.lines[0], form.lines[0] + 1), form=form)


def _column(grid: Grid, index: int) -> list[str]:
    return [cells[index] if index < len(cells) else "" for _, cells in grid.rows]


def _is_form(grid: Grid, labels: list[str], layouts: Sequence[Layout], renames: Renames) -> bool:
    """An ordinary table may have a title block with such labels. But then it has a header row, or data below them."""
    if any(is_tag(label) or is_number(label) for label in labels):
        return False
    meant = [one for one in layouts if score(labels, one, renames) >= _FEWEST_KNOWN_HEADERS]
    if not any(match(tuple(labels), layout, renames).is_meant for layout in meant):
        return False
    return not any(_is_header(cells, layouts, renames) for _, cells in grid.rows)


def _is_header(cells: list[str], layouts: Sequence[Layout], renames: Renames) -> bool:
    return any(score(cells, one, renames) > 1 and match(tuple(cells), one, renames).is_meant for one in layouts)
