"""The text of an entry that has tables in its body."""

import re
from typing import Any

from siltrace.imports.options import NewEntry
from siltrace.model.entry import Entry
from siltrace.model.kind import KINDS
from siltrace.model.mapping import EMPTY
from siltrace.model.paste import yaml_text
from siltrace.model.quantities import normalised
from siltrace.model.rows import Row, Table
from siltrace.reading.tables.own_words import column_name
from siltrace.scaffold.skeletons import key_lines, opening

TablePart = tuple[Table, list[Row]]
"""A table, and those of its rows that go into one entry."""

_NEEDED = {"safety": ("function", "sheets"), "reliability": ("system", "criticality", "sheets")}


def keys_to_fill(kind: type[Entry], names: list[str]) -> list[str]:
    """As comments: an empty key cannot be read, while an absent one is reported as missing."""
    lines = ["# Still to fill in. Remove the # and the space before each key, and give it a value."] if names else []
    for name in names:
        lines += key_lines(kind, name, is_needed=False)
    return lines


def _cell(text: str) -> str:
    escaped = re.sub(r"[\\|*`<]|_(?=_)|(?<=_)_", lambda found: "\\" + found[0], text)
    return re.sub(r"\r\n?|\n", "<br>", escaped)


def row_line(cells: list[str]) -> str:
    return f"| {' | '.join(map(_cell, cells))} |"


def _head_lines(table: Table) -> list[str]:
    """Its titles and skipped rows as text, and its header."""
    lines = [""]
    remarks = table.remarks + [f"Not imported ({row.reason}): {row.text}" for row in table.skipped]
    if remarks:
        lines += ["~~~~text", *(" ".join(re.sub("~{4,}", "~", remark).split()) for remark in remarks), "~~~~", ""]
    return [*lines, row_line(table.headers), row_line(["---"] * len(table.headers))]


def _values(parts: list[TablePart]) -> dict[str, dict[str, str]]:
    """The entry keeps each cell as it was written, and says what it stands for."""
    values: dict[str, dict[str, str]] = {}
    for table, rows in parts:
        for row in rows:
            for index, written in table.originals.get(row.line, {}).items():
                meanings = values.setdefault(column_name(table.headers, index), {})
                if normalised(written or EMPTY) not in map(normalised, meanings):
                    meanings[written or EMPTY] = row.cells[index] or EMPTY
    return values


def _key_lines(keys: dict[str, Any], indent: str = "") -> list[str]:
    lines = []
    for name, value in keys.items():
        if isinstance(value, dict):
            lines += [f"{indent}{yaml_text(name)}:", *_key_lines(value, f"{indent}  ")] if value else []
        else:
            lines.append(f"{indent}{yaml_text(name)}: {yaml_text(value)}")
    return lines


def table_entry(kind: str, entry_id: str, keys: dict[str, Any], parts: list[TablePart]) -> NewEntry:
    lines = opening(kind, entry_id) + _key_lines(keys | {"values": _values(parts)})
    needed = () if "model" in keys else _NEEDED.get(parts[0][0].layout, ())
    lines += keys_to_fill(KINDS[kind], [name for name in needed if name not in keys])
    lines.append("---")
    sources = {}
    for table, rows in parts:
        lines += _head_lines(table)
        for row in rows:
            lines.append(row_line(row.as_written))
            sources[len(lines)] = row
    return NewEntry(kind, entry_id, "\n".join(lines) + "\n", parts[0][0].where, sources)
