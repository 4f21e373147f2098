"""The tables of a register: lists with a row for each function, and matrices with a row for each cause."""

from dataclasses import replace

from siltrace.display import counted, listed
from siltrace.model.entry import TableEntry
from siltrace.model.findings import Finding, quoted
from siltrace.model.paste import mapping_lines
from siltrace.model.register_rows import RegisterTable
from siltrace.model.srs import Srs
from siltrace.reading.formats.grid import Grid
from siltrace.reading.registers.sif_list_layout import REGISTER, SIF_LIST
from siltrace.reading.tables.catalogue import Family
from siltrace.reading.tables.reader import TableReader

_MOST_NOTES_QUOTED = 10
_LONGEST_NOTE = 300


def _read(entry: TableEntry, grid: Grid, reader: TableReader, settings: Srs) -> bool:
    from siltrace.reading.registers.reader import read_register  # its many patterns are slow to compile

    is_in_text = grid.span is not None
    header_row, last_row = ("", None) if is_in_text else (entry.header_row, entry.last_row)
    table = read_register(grid, reader.renames, reader.dialect, header_row, last_row)
    if table is None:
        return False
    reader.content.tables.append(table)
    for fault in table.faults:
        reader.log.findings[replace(fault, entry=entry.id)] = None
    if table.not_understood or table.notes:
        reader.log.findings[_unread(entry, table)] = None
    return True


def _unread(entry: TableEntry, table: RegisterTable) -> Finding:
    """One finding for all that a table says and nothing reads. A requirement may stand in any of it."""
    parts, lines = [], []
    if names := list(table.not_understood):
        parts.append(f"the column{'s' if names[1:] else ''} {listed(map(quoted, names), len(names))}")
        lines.append(mapping_lines("columns", names, "TBD  # ignore, or one of siltrace's columns"))
    if table.notes:
        texts = listed((f"'{note.text[:_LONGEST_NOTE]}'" for note in table.notes), _MOST_NOTES_QUOTED)
        parts.append(f"{counted(len(table.notes), 'note')}: {texts}")
    if any(not note.row for note in table.notes):
        lines.append(f"last_row: {table.last_row}")
    if rows := [note.row for note in table.notes if note.row]:
        lines.append(mapping_lines("skip_rows", rows, "TBD  # why the note does not count"))
    problem = f"In this {table.noun}, nothing reads {'; nor '.join(parts)}."
    hint = (
        "Until you answer this, a function may have a default in place of what stands there. "
        f"Write what matters into the entries. Then add this to {entry.id}:"
    )
    first = min(table.not_understood.values(), default=None)
    where = table.notes[0].where if first is None else table.place(table.label_line, first)
    return Finding("unread-content", entry.id, table.sheet or "table", where, problem, hint, paste="\n".join(lines))


FAMILY = Family(order=40, layouts=(SIF_LIST, REGISTER), read=_read, finds_own_header=True)
