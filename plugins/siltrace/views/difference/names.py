"""A changed value in its author's words: the header of their own column, and their unit."""

import re
from collections.abc import Iterator

from siltrace.analysis.meaning import PROSE
from siltrace.model.declaration import Unit
from siltrace.model.entry import Entry
from siltrace.review.changes import Change, new_records, prose_change, records_around, whole_rows

_FIT = re.compile(r"\W*(?:\bin )?\bFITs?\b\W*$", re.IGNORECASE)
_PER_HOUR_IN_FIT = 1e9
_UNIT_IN_BRACKETS = re.compile(r"\s+[(\[].*[)\]]$")


def _header(entry: Entry | None, change: Change) -> str:
    """Empty for a key. A column that was worked out from others has its usual header."""
    field = change.field
    for table in entry.content.tables if entry and field.is_row else ():
        if field.name in table.columns and table.declared.get(field.name) is field.declared:
            return " ".join(table.headers[table.columns[field.name]].split())
    return getattr(field.declared, "header", "") if field.is_row else ""


def name_of(entry: Entry | None, change: Change) -> str:
    """A figure is shown with a unit of its own, so the header's unit is left out."""
    header = _header(entry, change)
    if change.field.declared.unit is not Unit.TEXT:
        header = _UNIT_IN_BRACKETS.sub("", _FIT.sub("", header))
    return header or ("text" if change.field.label == PROSE else change.field.name)


def label_of(entry: Entry | None, change: Change) -> str:
    field = change.field
    if field.is_row and field.label == f"{field.part}.{field.name}":
        return f"{field.part}, {name_of(entry, change)}"
    return "text" if field.label == PROSE else field.label


def sides_of(entry: Entry | None, change: Change) -> list[str]:
    """The value before, and the value after."""
    if change.field.label == PROSE:
        return list(prose_change(change))
    is_rate = change.field.declared.unit is Unit.RATE
    in_fit = is_rate and _FIT.search(_header(entry, change))
    return [
        f"{value * _PER_HOUR_IN_FIT:.10g} FIT" if in_fit and isinstance(value, float) else change.shown(value)
        for value in (change.before, change.after)
    ]


def change_rows(entry: Entry, changes: list[Change]) -> Iterator[list[str]]:
    """Entry, field, before and after. A row that came or went is one of these, with all its cells."""
    rows = whole_rows(changes)
    cells: dict[str, list[str]] = {part: [] for part in rows}
    for change in changes:
        part = change.field.part
        if part in rows and change.field.label != part:
            before, after = sides_of(entry, change)
            cells[part].append(f"{name_of(entry, change)} {after if change.new else before}")
    for part, fate in rows.items():
        text = "; ".join(cells[part])
        yield [entry.id, f"{part} (row {fate})", *(("(none)", text) if fate == "added" else (text, "(none)"))]
    yield from _value_rows(entry, [change for change in changes if change.field.part not in rows])


def _value_rows(entry: Entry, changes: list[Change]) -> Iterator[list[str]]:
    """A new scenario or subsystem is one row, and so is each of its causes or groups."""
    records = new_records(changes)
    values: dict[str, dict[str, list[str]]] = {}
    for change in changes:
        around = records_around(change, records)
        if not around:
            yield [entry.id, label_of(entry, change), *sides_of(entry, change)]
            continue
        outer, inner = around[:2][-1], around[-1]
        own = values.setdefault(outer, {}).setdefault(inner.removeprefix(outer).removeprefix("."), [])
        if change.field.label != f"{inner}.name":
            own.append(f"{change.field.label.removeprefix(f'{inner}.')} {change.shown(change.after)}")
    for outer, by_inner in values.items():
        texts = (f"{inner}{': ' if inner else ''}{'; '.join(own)}" for inner, own in by_inner.items())
        yield [entry.id, f"{outer} (added)", "(none)", "\n".join(texts)]
