"""Apply what an entry says of cells: the values that words stand for, and an Item made of two cells."""

import re
from collections.abc import Sequence

from siltrace.model.mapping import OwnValue, values_of
from siltrace.model.quantities import normalised
from siltrace.model.rows import Table, column_letters
from siltrace.reading.tables.cells import NOT_GIVEN
from siltrace.reading.tables.headers import JOIN, Renames, name_of, targets
from siltrace.reading.tables.layout import IGNORE, Layout, Rows, header
from siltrace.reading.tables.likeness import Likeness

_CLASSES = ("s", "d", "ne", "sd", "su", "dd", "du")


def column_name(headers: list[str], index: int) -> str:
    """Its header, or its letter where that would name no column or several."""
    is_unique = headers[index] and list(map(name_of, headers)).count(name_of(headers[index])) == 1
    return " ".join(headers[index].split()) if is_unique else f"column {column_letters(index)}"


def columns_meant(value: OwnValue, table: Table, layout: Layout) -> list[int]:
    """A column goes by its own header, its letter, or siltrace's name for it."""
    class_column = [table.columns["class"]] if "class" in table.columns else []
    if value.column:
        named = [n for n, target in enumerate(targets(table.headers, layout, ((value.column, IGNORE),))) if target]
        known = table.columns.get(layout.spellings.get(header(value.column).word, ""))
        named = named or ([] if known is None else [known])
    elif class_column and normalised(value.meant) in _CLASSES:
        named = class_column  # `1` for D must not rename item 1
    else:
        named = list(range(len(table.headers)))
    # Anywhere else, one line could fill a whole column with credit.
    return named if value.written.strip() else [index for index in named if index in class_column]


def translated(table: Table, rows: Rows, layout: Layout, renames: Renames, values: Sequence[OwnValue]) -> Rows:
    """The table keeps what was written. A word that is not mapped stays, and its column may then refuse it."""
    by_column: dict[int, dict[str, str]] = {}
    for value in sorted(values, key=lambda value: bool(value.column)):
        for index in columns_meant(value, table, layout):
            by_column.setdefault(index, {})[normalised(value.written)] = value.meant
    for index, target in enumerate(targets(table.headers, layout, renames)):
        for written, meant in values_of(target).items():
            by_column.setdefault(index, {})[normalised(written)] = meant
    if not by_column:
        return rows
    likeness, result = Likeness([cells for _, cells in rows]), []
    for line, as_written in rows:
        cells = as_written + [""] * (len(table.headers) - len(as_written))
        for index, meanings in by_column.items():
            meant = meanings.get(normalised(cells[index]), cells[index])
            if meant != cells[index] and (cells[index] or _is_record(as_written, layout, likeness)):
                table.originals.setdefault(line, {})[index], cells[index] = cells[index], meant
        result.append((line, cells))
    return result


def _is_record(cells: list[str], layout: Layout, likeness: Likeness) -> bool:
    """A heading or a totals row keeps its empty cells."""
    filled = [cell for cell in cells if cell not in NOT_GIVEN]
    return len(filled) > 1 and (likeness.is_data(cells) or not (layout.totals and layout.totals.fullmatch(filled[0])))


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
