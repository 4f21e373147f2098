"""Apply what `columns` says of cells: the values that words stand for, and an Item made of two cells."""

import re

from siltrace.model.mapping import values_of
from siltrace.model.quantities import normalised
from siltrace.reading.tables.cells import NOT_GIVEN
from siltrace.reading.tables.headers import JOIN, Renames, targets
from siltrace.reading.tables.layout import Layout, Rows, header


def translated(headers: list[str], rows: Rows, layout: Layout, renames: Renames) -> Rows:
    """A word that is not mapped stays, and its column refuses it if it is no value there."""
    by_column = {
        index: {normalised(own): meant for own, meant in values.items()}
        for index, target in enumerate(targets(headers, layout, renames))
        if (values := values_of(target))
    }
    if not by_column:
        return rows
    return [
        (line, [by_column[n].get(normalised(cell), cell) if n in by_column else cell for n, cell in enumerate(cells)])
        for line, cells in rows
    ]


def with_items(headers: list[str], rows: Rows, layout: Layout, renames: Renames) -> tuple[list[str], Rows]:
    """`Part + Failure mode: Item` adds a column. Unlike a row's number, such a name survives an inserted row."""
    for own, known in renames:
        if JOIN not in own or own in headers or layout.spellings.get(header(known).word) != "item":
            continue
        parts = [_position(part, headers, layout) for part in own.split(JOIN)]
        places = [place for place in parts if place is not None]
        if places != parts:
            continue
        width, extended = len(headers), []
        for line, cells in rows:
            padded = cells + [""] * (width - len(cells))
            item = own if padded == headers else _item([padded[place] for place in places])
            extended.append((line, [*padded[:width], item, *padded[width:]]))
        return [*headers, own], extended
    return headers, rows


def _position(name: str, headers: list[str], layout: Layout) -> int | None:
    found = [index for index, target in enumerate(targets(headers, layout, ((name, "ignore"),))) if target]
    return found[0] if len(found) == 1 else None


def _item(cells: list[str]) -> str:
    """Without the marks that separate items in a proof test's list."""
    if any(cell in NOT_GIVEN for cell in cells):
        return ""
    return " ".join(re.sub(r"[,;]", " ", " ".join(cells)).split())
