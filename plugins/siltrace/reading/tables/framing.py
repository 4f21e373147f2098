"""Cut a table out of its sheet: join a header of several rows into one, and leave out the footer."""

import re
from collections.abc import Sequence
from dataclasses import fields, replace

from siltrace.model.findings import BadInput
from siltrace.model.mapping import header_lines
from siltrace.model.quantities import normalised, per_hour
from siltrace.reading.formats.grid import Grid
from siltrace.reading.formats.shapes import shape_of
from siltrace.reading.tables.catalogue import design_layouts, is_column
from siltrace.reading.tables.forms import turned
from siltrace.reading.tables.frame import FramedGrid
from siltrace.reading.tables.headers import Renames, header_position, match, score
from siltrace.reading.tables.layout import Layout, header
from siltrace.reading.tables.likeness import Likeness

_SCALE = re.compile(r"[0-9]{2}|e-[0-9]|million|billion|\bper\b", re.IGNORECASE)
_RATE = re.compile(r"rates?$|^lambda$")


def framed(
    grid: Grid,
    header_row: str = "",
    last_row: int | None = None,
    layouts: Sequence[Layout] = (),
    renames: Renames = (),
) -> Grid:
    """`header_row` is `19` or `19-21`. Without it, a header of several rows is looked for, of one of `layouts`."""
    if grid.span is not None or not grid.rows or isinstance(grid, FramedGrid):
        return grid
    layouts = layouts or design_layouts()
    form = None if header_row else turned(grid, layouts, renames)
    if form and last_row is None:
        return form
    if form:
        result = framed(form.whole, str(form.header_lines[0]), last_row, layouts, renames)
        assert isinstance(result, FramedGrid)
        return replace(result, form=form.form, is_header_stated=False)
    position, layout = _likeliest_header(grid, layouts, renames)
    lines = header_lines(header_row) if header_row else _stacked_header(grid, position, layout, renames)
    if not lines and last_row is None:
        return grid
    loaded = {field.name: getattr(grid, field.name) for field in fields(Grid)}
    result = FramedGrid(**loaded, whole=grid, header_lines=lines, last_row=last_row, is_header_stated=bool(header_row))
    if lines:
        titles = [row for row in grid.rows if row[0] < lines[0]]
        below = [row for row in grid.rows if row[0] > lines[-1]]
        result.rows = [*titles, (lines[0], joined_header(grid, lines)), *below]
    header_end = lines[-1] if lines else grid.rows[position][0]
    end = max(grid.rows[-1][0] if last_row is None else last_row, header_end)
    result.rows = [row for row in result.rows if row[0] <= end]
    likeness = Likeness([cells for line, cells in grid.rows if header_end < line <= end])
    if late := [line for line, cells in grid.rows if line > end and likeness.is_data(cells)]:
        problem = f"This row looks like data, but it stands below `last_row: {last_row}`, so it would not count."
        hint = f"Write `last_row: {late[-1]}`. If the row must not count, give the reason under `skip_rows`."
        result.refusals += [BadInput(problem, hint, rule="invalid-table", line=line) for line in late]
    if header_row:
        result.refusals += _data_at_the_top(grid, lines, likeness)
    return result


def _data_at_the_top(grid: Grid, lines: range, likeness: Likeness) -> list[BadInput]:
    """`header_row` must not swallow a row of data, nor turn one into a title."""
    width = sum(map(bool, joined_header(grid, lines)))
    faults = []
    for line, cells in grid.rows:
        if line > lines[-1]:
            break
        has_values = any(shape_of(cell) in ("figure", "tag") for cell in cells)
        is_full = line in lines or 2 * sum(map(bool, cells)) > width
        if line != lines[0] and has_values and is_full and likeness.is_data(cells):
            problem = "This row looks like data, but `header_row` puts it in or above the header."
            hint = "Correct `header_row`. If the row must not count, give the reason under `skip_rows`."
            faults.append(BadInput(problem, hint, rule="invalid-table", line=line))
    return faults


def _likeliest_header(grid: Grid, layouts: Sequence[Layout], renames: Renames) -> tuple[int, Layout]:
    places = [(header_position(grid, layout, renames), layout) for layout in layouts]
    return max(places, key=lambda place: score(grid.rows[place[0]][1], place[1], renames))


def header_rows_around(grid: Grid, position: int) -> list[range]:
    """The runs of two or three rows that could be one header with the row at this position, the longest first."""
    rows, own = dict(grid.rows[max(position - 2, 0) : position + 3]), grid.rows[position][0]
    runs = [range(own - above, own - above + size) for size in (3, 2) for above in range(size)]
    return [lines for lines in runs if all(line in rows for line in lines) and _is_one_header(grid, rows, lines)]


def _is_one_header(grid: Grid, rows: dict[int, list[str]], lines: range) -> bool:
    """No row holds a value, and each leaves a gap under or over the next, or is merged with it."""
    if any(shape_of(cell) in ("figure", "tag") for line in lines for cell in rows[line]):
        return False
    if sum(map(bool, rows[lines[0]])) < 2:
        return False  # a title
    for line in lines[1:]:
        upper, lower = rows[line - 1], rows[line]
        is_merged = any((line, index) in grid.merged for index in range(len(lower)))
        has_gap = any(cell and not "".join(upper[index : index + 1]) for index, cell in enumerate(lower))
        if not is_merged and not has_gap:
            return False
    return True


def _stacked_header(grid: Grid, position: int, layout: Layout, renames: Renames) -> range:
    """Several rows are one header only where they name more columns together, or are merged."""
    line, cells = grid.rows[position]
    alone, is_whole = score(cells, layout, renames), match(tuple(cells), layout, renames).is_whole
    for lines in header_rows_around(grid, position):
        # Rows above a whole header have always been titles, and stored reviews know them as such.
        if is_whole and lines[0] < line and lines[-1] == line and not layout.joins_rows_above:
            continue
        is_merged = lines[-1] > line and any((lines[-1], index) in grid.merged for index in range(len(cells)))
        together = score(joined_header(grid, lines), layout, renames)
        if together > max(alone, 1) or (is_merged and together == alone > 1):
            return lines
    return range(0)


def joined_header(grid: Grid, lines: range) -> list[str]:
    """One name for each column."""
    rows = {line: cells for line, cells in grid.rows[: lines[-1]] if line in lines}
    if len(rows) < 2:
        return next(iter(rows.values()), [""])
    width = max(map(len, rows.values()))
    rows = {line: cells + [""] * (width - len(cells)) for line, cells in rows.items()}
    spread = [_spread(grid, line, rows) for line in rows]
    stacks = [
        list(dict.fromkeys(" ".join(row[index].split()) for row in spread if row[index])) for index in range(width)
    ]
    return [_name(stack, stacks) for stack in stacks]


def _spread(grid: Grid, line: int, rows: dict[int, list[str]]) -> list[str]:
    """A group's name stands for each column under it. Where no cell is merged, the empty ones beside it show that."""
    has_merges = any(first == line for first, _ in grid.spans)
    cells = list(rows[line])
    lower = [row for other, row in rows.items() if other > line]
    upper = [row for other, row in rows.items() if other < line]
    for index in range(1, len(cells)):
        if cells[index] or not any(row[index] for row in lower):
            continue
        if has_merges:
            is_same_group = _is_spanned(grid, line, index)
        else:
            is_same_group = any(row[index - 1] for row in lower) and not any(row[index] for row in upper)
        if is_same_group:
            cells[index] = cells[index - 1]
    return cells


def _is_spanned(grid: Grid, line: int, index: int) -> bool:
    return any(index <= grid.spans.get((line, first), 0) for first in range(index))


def _is_unit(text: str) -> bool:
    """Also any other text that stands wholly in brackets."""
    bare = text.strip("()[] ")
    return bool(per_hour(normalised(bare)) or bare == "%" or re.fullmatch(r"[(\[][^()\[\]]*[)\]]", text))


def _name(stack: list[str], stacks: list[list[str]]) -> str:
    """One column's name, from its texts in each row. No unit or scale above or below it is lost."""
    words = [text for text in stack if not _is_unit(text)] or stack[:1]
    asides = [text.strip("()[] ") for text in stack if text not in words]
    name = " ".join(words)
    if len(words) > 1 and not is_column(name) and not _is_disowned(name, words[-1]):
        if _is_qualifier(words[-1], words[-2], stacks):
            asides.insert(0, words.pop())
        *groups, name = words
        is_repeated = sum(name in other for other in stacks) > 1 and not asides
        for group in groups:
            if unit := header(group).unit:
                asides.append(unit)
            if is_repeated or _SCALE.search(header(group).aside if unit else group):
                asides.append(re.sub(r"[()\[\]]", "", group))
    return " ".join([name, *(f"({aside})" for aside in asides)])


def _is_disowned(name: str, lowest: str) -> bool:
    """Whether the group's name says that this is not the column that its lowest word spells."""
    word = header(lowest).word
    return any(one.disowns(one.spellings.get(word, ""), name) for one in design_layouts() if one.disowns)


def _is_qualifier(lower: str, upper: str, stacks: list[list[str]]) -> bool:
    """`Device` under `Rate` says which rate it is, and `Name` under `Cause` says nothing new."""
    if _RATE.search(header(upper).word):
        columns = {layout.spellings.get(header(lower).word) for layout in design_layouts() if layout.groups_rates}
        return columns <= {None, "tag"}
    return is_column(upper) and not is_column(lower) and sum(upper in other for other in stacks) == 1
