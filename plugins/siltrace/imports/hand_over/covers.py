"""A workbook's cover tab, which gives the document's number and revision."""

import re
from itertools import pairwise, takewhile
from typing import NamedTuple

from siltrace.reading.formats.grid import Grid
from siltrace.reading.formats.shapes import is_tag
from siltrace.reading.tables.layout import header

_LABELS = {
    "number": r"(doc|document|dokument|dok|drawing|dwg)(no|nr|number|nummer|id|ref)?",
    "revision": r"rev(ision)?(no|nr)?|issue",
    "title": r"(doc|document)?(title|titel)",
    "client": r"client|customer|owner|kunde|auftraggeber",
    "project": r"(project|projekt)(name|title)?|plant|anlage",
}
_REVISION = re.compile(r"[A-Z]{0,2}[0-9]{0,2}[A-Z]?")
_MOST_ROWS = 60


class Cover(NamedTuple):
    number: str = ""
    revision: str = ""
    title: str = ""
    client: str = ""
    project: str = ""


def _labelled(cell: str) -> str:
    return next((name for name, label in _LABELS.items() if re.fullmatch(label, header(cell).word)), "")


def cover_of(grid: Grid) -> Cover | None:
    """None for a tab that is no cover. One that also names devices may hold something that counts."""
    facts: dict[str, str] = {}
    for position, (_, cells) in enumerate(grid.rows[:_MOST_ROWS]):
        filled = [part.strip() for cell in cells for part in cell.split(": ", 1) if part.strip()]
        for label, value in pairwise(filled):
            name = _labelled(label)
            if name == "revision" and not _REVISION.fullmatch(value):
                value = _latest_revision(grid, position, label)
            if name and value and not _labelled(value):
                facts.setdefault(name, value)
    tags = {cell for _, cells in grid.rows for cell in cells if "-" in cell and is_tag(cell)} - {*facts.values()}
    is_cover = len(facts) > 1 and len(grid.rows) <= _MOST_ROWS and len(tags) < 2
    return Cover(**facts) if is_cover else None


def _latest_revision(grid: Grid, position: int, label: str) -> str:
    """From a table of revisions, which may run either way. Without dates that can be sorted, the last row holds."""
    headers = grid.rows[position][1]
    if label not in headers:
        return ""
    column = headers.index(label)
    below = (cells for _, cells in grid.rows[position + 1 :])
    rows = takewhile(lambda cells: len(cells) > column and cells[column] and _REVISION.fullmatch(cells[column]), below)
    dated = [(re.findall(r"[0-9]{4}-[0-9]{2}-[0-9]{2}", " ".join(cells)), cells[column]) for cells in rows]
    return sorted(dated, key=lambda row: row[0])[-1][1] if dated else ""
