"""A document cut into sections and lines: the things that can each have a change bar."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from siltrace.model.identifiers import slug
from siltrace.views import document as doc
from siltrace.views.document import Block, Inline

MATRIX, FIGURE, PICTURE, BANNER, TEXT = "matrix", "figure", "picture", "banner", "text"
_NUMBERING = ("Row", "Step", "Case")
"""Columns that only count the rows."""
_UNORDERED = ("Safe state",)
"""Columns that list things in an order that means nothing."""
_NUMBER = re.compile(r"^(Step )?[0-9.]+(; |$)")
_ROW_NUMBERS = re.compile(r"(?<=\brow )[0-9.]+|(?<=\brows )[0-9., ]+")
_ABOUT_THE_PART = re.compile(r"; Only [0-9]+ of its [0-9]+ effects are in this part of the matrix")

Cells = dict[str, str]
"""Text by its column's header. An empty cell is left out, so that a new column changes only the rows that fill it."""


class Place(NamedTuple):
    block: int
    row: int = 0


@dataclass(eq=False)
class Line:
    """A row, a paragraph or a figure."""

    group: str
    """It is compared only with the lines of the same group: one table, or all the text of a section."""
    cells: Cells
    places: list[Place]
    """A row of the matrix is drawn again in each part that has some of its effects."""
    name: str = ""
    """What a reader knows a row by."""
    subject: str = ""
    """The anchor of the section that a row of a list is about."""
    is_step: bool = False
    """Its place in the order is part of what it says."""


@dataclass(eq=False)
class Section:
    """A heading, and the lines up to the next one."""

    heading: doc.Heading
    position: int
    end: int
    """The position of its last block."""
    owner: str
    """The anchor of the entry or chapter that it is a part of."""
    path: tuple[str, ...]
    """The headings from below its owner's down to its own."""
    lines: list[Line] = field(default_factory=list)


def sections_of(blocks: Sequence[Block]) -> list[Section]:
    """The first is for whatever stands before any heading."""
    sections = [Section(doc.Heading("Introduction", "", 1), -1, -1, "", ())]
    above: list[doc.Heading] = []
    matrix_rows: dict[object, Line] = {}
    for position, block in enumerate(blocks):
        if isinstance(block, doc.Heading):
            owner = block.anchor.partition("--")[0]
            above = [] if owner == block.anchor else [*(one for one in above if one.level < block.level), block]
            sections.append(Section(block, position, position, owner, tuple(one.text for one in above)))
            matrix_rows = {}
        elif isinstance(block, doc.Matrix):
            sections[-1].lines += _matrix_lines(block, position, matrix_rows)
        else:
            sections[-1].lines += _lines(block, position)
        sections[-1].end = position
    return sections


def _text(content: Inline) -> str:
    """On one line. Where the author's text happens to wrap is no part of it."""
    parts = (" ".join(part.split()) for part in _with_breaks(content).split("\n"))
    return "; ".join(filter(None, parts))


def _with_breaks(content: Inline) -> str:
    if isinstance(content, tuple):
        return "".join(map(_with_breaks, content))
    if isinstance(content, doc.Styled):
        inner = _with_breaks(content.content)
        return {"line": f"\n{inner}", "struck": f"(struck out: {inner})"}.get(content.style, inner)
    return doc.text_of(content).replace("\n", " ")


def _cells(headers: Sequence[str], row: Sequence[Inline]) -> Cells:
    cells: Cells = {}
    for header, content in zip(headers, row, strict=False):
        text = _text(content)
        if header in _NUMBERING:
            text = _NUMBER.sub("", text)
        elif header in _UNORDERED:
            text = "; ".join(sorted(text.split("; ")))
        if text:
            cells[header] = f"{cells[header]}; {text}" if header in cells else text
    return cells


def _subject(content: Inline) -> str:
    if isinstance(content, tuple):
        return next(filter(None, map(_subject, content)), "")
    if isinstance(content, doc.Styled):
        return _subject(content.content)
    if isinstance(content, doc.Link):
        return slug(content.target) if content.target else content.anchor.partition("--")[0]
    return ""


def _lines(block: Block, position: int) -> Iterator[Line]:
    whole = [Place(position)]
    match block:
        case doc.Paragraph() if _text(block.content):
            yield Line(TEXT, {"": _text(block.content)}, whole)
        case doc.Bullets():
            for row, item in enumerate(block.items):
                yield Line(TEXT, {"": _text(item)}, [Place(position, row)], is_step=block.first_number is not None)
        case doc.Facts():
            for row, (label, value) in enumerate(block.pairs):
                yield Line("facts", {label: _text(value)}, [Place(position, row)], label)
        case doc.Table():
            yield from _table_lines(block, position)
        case doc.Banner():
            tiles = {tile.label: _text(doc.lines([tile.value, tile.note])) for tile in block.tiles}
            yield Line(BANNER, {"": _text(doc.lines([block.title, block.content])), **tiles}, whole)
        case doc.Figure():
            yield Line(FIGURE, {FIGURE: block.svg}, whole, block.name)
        case doc.Picture():
            yield Line(PICTURE, {PICTURE: block.file}, whole, block.description)


def _table_lines(table: doc.Table, position: int) -> Iterator[Line]:
    is_step, subsystem = "Step" in table.headers[:1], ""
    for row, content in enumerate([*table.rows, *table.footer]):
        cells = _cells(table.headers, content)
        # A subsystem is named in its first row only, yet a device that moves to another one has changed.
        if "Subsystem" in table.headers[:1] and row < len(table.rows):
            subsystem = cells.get("Subsystem", subsystem)
            cells = {"Subsystem": subsystem} | cells
        if cells:
            name = cells.get("Tag") or next(iter(cells.values()))
            yield Line(f"table {table.caption}", cells, [Place(position, row)], name, _subject(content[0]), is_step)


def _matrix_lines(matrix: doc.Matrix, position: int, seen: dict[object, Line]) -> Iterator[Line]:
    """How the matrix is cut into parts, and how its rows are numbered, is no part of what it says."""
    effects = [f"{tag} {action}".strip() for _, tag, action in matrix.effects]
    for row, content in enumerate(one for group in matrix.groups for one in group):
        causes = [_ABOUT_THE_PART.sub("", _text(cell)) for cell in content[: len(matrix.headers)]]
        marks = [
            _text(mark) and _text(mark) + (f" ({service})" if service else "")
            for mark, (service, _, _) in zip(content[len(causes) :], matrix.effects, strict=True)
        ]
        cells = _cells(matrix.headers, [_ROW_NUMBERS.sub(_without_first_numbers, text) for text in causes])
        identity = tuple(causes)
        if identity not in seen:
            name = cells.get("Input") or next(iter(cells.values()), "")
            seen[identity] = Line(MATRIX, cells, [], name, _subject(content[0]) if causes else "")
            yield seen[identity]
        seen[identity].cells |= _cells(effects, marks)
        seen[identity].places.append(Place(position, row))


def _without_first_numbers(found: re.Match[str]) -> str:
    """Rows 2.1 and 2.2 become 3.1 and 3.2 when a row is added above them."""
    return re.sub(r"(?<![0-9.])[0-9]+", "n", found[0])
