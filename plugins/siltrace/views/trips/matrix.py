"""The cause and effect matrix as data, apart from any drawing of it, and how it is cut into pages."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import networkx as nx

from siltrace.model.function import Function
from siltrace.model.identifiers import natural_order


class Cause(NamedTuple):
    """A row: one vote."""

    number: str
    """Within its function: 1, 2, and 2.1 for a vote that counts towards row 2."""
    channels: Sequence[Sequence[str]]
    """The tags of each channel. A vote over other rows has none."""
    service: str
    voting: str
    direction: str
    setpoint: str
    delay: str
    part_of: str = ""
    """The wider vote that it belongs to, in words."""
    trips_alone: bool = True
    """Only such a row has marks, so that a mark always means "this row is enough"."""


class Column(NamedTuple):
    """One action of one device."""

    key: str
    action: str


class Output(NamedTuple):
    tag: str
    service: str


class Mark(NamedTuple):
    is_credited: bool
    delay: str = ""

    @property
    def symbol(self) -> str:
        """Plain letters survive a photocopy and a CSV file. An O would be read as "open"."""
        return "X" if self.is_credited else "(X)"


class Interlock(NamedTuple):
    """Rows that have the same effects."""

    function: Function | None
    sil: str
    causes: Sequence[Cause]
    marks: Mapping[Column, Mark]
    caveats: Sequence[str] = ()
    """Why one cannot program from these rows alone."""
    remarks: Sequence[str] = ()


class Matrix(NamedTuple):
    interlocks: Sequence[Interlock]
    outputs: Mapping[str, Output]
    """By device key."""


class Page(NamedTuple):
    interlocks: list[Interlock]
    columns: list[Column]


class PageSize(NamedTuple):
    rows: float
    columns: int


def blocks(matrix: Matrix) -> list[list[Interlock]]:
    """Groups of rows that drive no device of another group, in the order of the matrix."""
    sharing: nx.utils.UnionFind[int | str] = nx.utils.UnionFind()
    for position, interlock in enumerate(matrix.interlocks):
        sharing.union(position, *(column.key for column in interlock.marks))
    found: dict[object, list[Interlock]] = {}
    for position, interlock in enumerate(matrix.interlocks):
        found.setdefault(sharing[position], []).append(interlock)
    return list(found.values())


def pages(matrix: Matrix, size: PageSize) -> list[Page]:
    """Each page has only the columns that its rows mark, so the cells grow in step with the plant.

    Small blocks share a page. A block is split only if it is too large for one, and then shares with no other.
    """
    found: list[Page] = []
    has_room = False
    for block in blocks(matrix):
        whole = _page_of(block)
        if not _fits(whole, size):
            found += _split(block, size)
            has_room = False
        elif has_room and _fits(together := _page_of(found[-1].interlocks + block), size):
            found[-1] = together
        else:
            found.append(whole)
            has_room = True
    return found


def _page_of(interlocks: list[Interlock]) -> Page:
    """Columns stand in the order of their first mark, which keeps the marks near the diagonal."""
    columns: dict[Column, None] = {}
    for interlock in interlocks:
        columns |= dict.fromkeys(sorted(interlock.marks, key=lambda column: natural_order(column.key)))
    devices = {key: position for position, key in enumerate(dict.fromkeys(column.key for column in columns))}
    return Page(interlocks, sorted(columns, key=lambda column: devices[column.key]))


def _fits(page: Page, size: PageSize) -> bool:
    rows = sum(len(interlock.causes) for interlock in page.interlocks)
    return rows <= size.rows and len(page.columns) <= size.columns


def _split(block: list[Interlock], size: PageSize) -> Iterator[Page]:
    """A function's rows stay together. One with more effects than a page holds is repeated, with the rest of them."""
    runs: list[list[Interlock]] = []
    for interlock in block:
        if runs and _fits(_page_of([*runs[-1], interlock]), size):
            runs[-1].append(interlock)
        else:
            runs.append([interlock])
    for run in runs:
        columns = _page_of(run).columns
        for start in range(0, max(len(columns), 1), size.columns):
            yield Page(run, columns[start : start + size.columns])


def caveats_on(page: Page, interlock: Interlock) -> list[str]:
    shown = sum(column in interlock.marks for column in page.columns)
    if shown == len(interlock.marks):
        return list(interlock.caveats)
    return [*interlock.caveats, f"Only {shown} of its {len(interlock.marks)} effects are in this part of the matrix"]
