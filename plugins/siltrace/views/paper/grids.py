"""Tables, matrices, facts and tiles as one kind of grid, with each column's width decided."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from siltrace.views import document as doc
from siltrace.views.paper.widths import PADDING, SIZES, Need, ems, fitted, need_of, portions, reads_well

_ROOM_TO_WRITE = {"form": 24, "steps": 32, "ticks": 20}
"""The height of a form's rows, in points."""
_BLANK_EMS = 6
_LABEL_SHARE = 0.27
_FACTS_KEPT_TOGETHER = 10
_LINE_HEIGHT, _RAGGED = 1.2, 1.1
"""In ems; and how much more room text takes when it wraps between words."""
_MATRIX_HEAD = 116
"""In points. Chromium repeats only a head that takes less than a quarter of the page."""


class Cell(NamedTuple):
    content: doc.Inline
    is_head: bool = False
    align: str = "left"
    is_upright: bool = False
    across: int = 1
    down: int = 1
    """How many rows it takes; 0 for a place that a cell above it takes."""


class Row(NamedTuple):
    cells: Sequence[Cell]
    height: float = 0
    """The least, in points."""
    anchor: str = ""
    is_changed: bool = False
    stays_with_next: bool = False


class Grid(NamedTuple):
    size: float
    widths: Sequence[float]
    head: Sequence[Row]
    """Repeated on each page."""
    rows: Sequence[Row]


Tabular = doc.Table | doc.Matrix | doc.Facts


def _as_printed(content: doc.Inline) -> str:
    """Text as wide as the content: a badge has a symbol, and in code each character is as wide as an n."""
    if isinstance(content, str):
        return content
    if isinstance(content, tuple):
        return "".join(map(_as_printed, content))
    if isinstance(content, doc.Styled):
        text = _as_printed(content.content)
        if content.style == "code":
            return re.sub(r"\S", "n", text)
        return f"\n{text}\n" if content.style == "line" else text
    return content.label.replace(" ", "-", 1) if isinstance(content, doc.Badge) else content.text


def _column_needs(headers: Sequence[str], rows: Sequence[Sequence[doc.Inline]]) -> list[Need]:
    needs = []
    for column, header in enumerate(headers):
        texts = {_as_printed(row[column]) for row in rows if column < len(row)}
        needs.append(need_of(texts, header, _BLANK_EMS if " " in texts else 1))
    return needs


def is_wide(block: doc.Block, room: float) -> bool:
    if isinstance(block, doc.Table):
        return not reads_well(_column_needs(block.headers, [*block.rows, *block.footer]), room)
    return isinstance(block, doc.Matrix)


def _table(table: doc.Table, room: float) -> list[Grid]:
    rows = [[*row, *[""] * (len(table.headers) - len(row))] for row in (*table.rows, *table.footer)]
    needs = _column_needs(table.headers, rows)
    numeric = {column for row in rows for column, cell in enumerate(row) if isinstance(cell, doc.Number)}
    aligns = ["right" if column in numeric else "left" for column in range(len(needs))]
    height, anchors = _ROOM_TO_WRITE.get(table.style, 0), dict(enumerate(table.anchors))
    grids = []
    for columns in portions(needs, room, 1) if needs else ():
        head = Row([Cell(table.headers[column], True, aligns[column]) for column in columns], stays_with_next=True)
        body = []
        for number, row in enumerate(rows):
            is_total = number >= len(table.rows)
            cells = [Cell(row[column], is_total, aligns[column]) for column in columns]
            has_total_below = len(table.rows) <= number + 1 < len(rows)
            body.append(Row(cells, height, anchors.pop(number, ""), number in table.changed, has_total_below))
        grids.append(Grid(*fitted([needs[column] for column in columns], room), [head], body))
    return grids


def _matrix(matrix: doc.Matrix, room: float) -> list[Grid]:
    """The legend stands in the corner, so that each page has it."""
    causes, size = len(matrix.headers), SIZES[0]
    rows = [row for group in matrix.groups for row in group]
    needs = _column_needs([*matrix.headers, *[""] * len(matrix.effects)], rows)
    action_height = need_of(action for *_, action in matrix.effects).least * size + 2 * PADDING
    tag_height = need_of(tag for _, tag, _ in matrix.effects).least * size + 2 * PADDING
    device_height = max(tag_height, _MATRIX_HEAD - action_height)
    for column, (service, _, action) in enumerate(matrix.effects, causes):
        # Upright text needs a wider column for each line that it wraps to.
        device_lines = 1 + math.ceil(_RAGGED * ems(service) * size / device_height)
        lines = max(device_lines, math.ceil(ems(action) * size / action_height))
        width = max(needs[column].least, _LINE_HEIGHT * lines)
        needs[column] = Need(width, width, width)

    def upright(content: doc.Inline) -> Cell:
        return Cell(content, is_upright=True)

    grids = []
    for columns in portions(needs, room, causes):
        effects = [matrix.effects[column - causes] for column in columns[causes:]]
        legend = Cell(doc.lines([doc.strong(matrix.title), *matrix.legend]), across=causes)
        devices = [upright(doc.lines([doc.strong(tag), service])) for service, tag, _ in effects]
        actions = [upright(action)._replace(is_head=True) for *_, action in effects]
        head = [
            Row([legend, *devices], device_height, stays_with_next=True),
            Row([*(Cell(header, True) for header in matrix.headers), *actions], action_height, stays_with_next=True),
        ]
        body: list[Row] = []
        for group in matrix.groups:
            for position, row in enumerate(group):
                cells = [Cell(row[column], align="left" if column < causes else "center") for column in columns]
                for column in range(matrix.shared):
                    cells[column] = Cell("", down=0) if position else Cell(row[column], down=len(group))
                is_last = position == len(group) - 1
                body.append(Row(cells, is_changed=len(body) in matrix.changed, stays_with_next=not is_last))
        grids.append(Grid(*fitted([needs[column] for column in columns], room), head, body))
    return grids


def _facts(facts: doc.Facts, room: float) -> list[Grid]:
    """All facts have one width of label, so that they line up from table to table."""
    together = len(facts.pairs) - 1 if len(facts.pairs) <= _FACTS_KEPT_TOGETHER else 0
    rows = [
        Row([Cell(label, True), Cell(value)], is_changed=number in facts.changed, stays_with_next=number < together)
        for number, (label, value) in enumerate(facts.pairs)
    ]
    return [Grid(SIZES[0], [room * _LABEL_SHARE, room * (1 - _LABEL_SHARE)], [], rows)] if rows else []


def tiles_of(banner: doc.Banner) -> doc.Table:
    values = [doc.lines([doc.strong(tile.value), *filter(None, [tile.note])]) for tile in banner.tiles]
    changed = frozenset([0] if banner.is_changed else [])
    return doc.Table(banner.title, [tile.label for tile in banner.tiles], [values], changed=changed)


def grids_of(block: Tabular, room: float) -> list[Grid]:
    """More than one if its columns do not fit side by side in `room` points."""
    if isinstance(block, doc.Facts):
        return _facts(block, room)
    return _matrix(block, room) if isinstance(block, doc.Matrix) else _table(block, room)
