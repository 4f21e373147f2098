"""What must be settled before a SIF list is imported, and what is left over. No target is guessed."""

import re

from siltrace.imports.refusals import column_option, skip_offer, value_option, with_options
from siltrace.model import quantities
from siltrace.model.findings import CannotRun, Finding, quoted
from siltrace.model.mapping import EMPTY
from siltrace.model.register_rows import RegisterTable
from siltrace.model.rows import Row
from siltrace.reading.formats.grid import Grid
from siltrace.reading.registers.columns import RESULT, column_named
from siltrace.reading.registers.sif_list_layout import SIF_LIST
from siltrace.reading.tables.guesses import OPEN
from siltrace.reading.tables.headers import Renames, header_position, match, name_of
from siltrace.reading.tables.layout import IGNORE, header

_LEVEL = re.compile(r"(sil)?[ -]?[0-4a]")
_PERFORMANCE_LEVEL = re.compile(r"plr? ?[a-e]|[b-e]")
_LIMITS = ("target_pfd", "target_rrf", "process_safety_time")


def _mapping(text: str, renames: Renames) -> str:
    """What the author has said that this very header means."""
    said = {_exactly(own): quantities.normalised(known) for own, known in renames}
    return said.get(_exactly(text), "")


def _exactly(text: str) -> tuple[str, str]:
    return name_of(text), header(text).aside


def _is_result(text: str, renames: Renames) -> bool:
    """`SIL (achieved)` is no target, unless the author says that it is."""
    return bool(RESULT.search(text.lower())) and not _mapping(text, renames)


def sil_question(grid: Grid, renames: Renames) -> str:
    """What the author must settle before the list has one target SIL for each row. Empty if nothing."""
    position = header_position(grid, SIF_LIST, renames)
    headers = grid.rows[position][1]
    taken = match(tuple(headers), SIF_LIST, renames).columns.get("sil")
    if taken is None:
        return ""

    def values(index: int) -> list[str]:
        cells = [row[index] for _, row in grid.rows[position + 1 :] if index < len(row)]
        return [quantities.normalised(cell) for cell in cells]

    if any(map(_PERFORMANCE_LEVEL.fullmatch, values(taken))):
        return "This list gives a performance level (PL) of ISO 13849, which is not supported. A PL is not a SIL."
    candidates = []
    for index, cell in enumerate(headers):
        names_sil = re.search(r"(?<![a-z])sil(?![a-z])|integrity level", cell.lower())
        could_be = index == taken or (names_sil and any(map(_LEVEL.fullmatch, values(index))))
        if could_be and _mapping(cell, renames) != IGNORE and not _is_result(cell, renames):
            candidates.append(cell)
    if headers[taken] in candidates and (len(candidates) == 1 or _mapping(headers[taken], renames)):
        return ""
    candidates = candidates or [headers[taken]]
    choices = [f"  {column_option(cell, SIF_LIST.labels['sil'])}" for cell in candidates]
    names = " or ".join(map(quoted, candidates))
    return "\n".join([f"Is {names} the SIL that each function must meet? Say so with one of these:", *choices])


def doubled_limit(table: RegisterTable, renames: Renames) -> str:
    """What the author must settle where two columns could be the same limit. Empty if nothing."""
    for own in table.not_understood:
        name = column_named(own)
        first = table.headers[table.columns[name]] if name in _LIMITS and name in table.columns else ""
        if first and not _mapping(first, renames):
            return (
                f"{quoted(first)} and {quoted(own)} could both be the {SIF_LIST.labels[name]}. "
                f"Set one aside, with {column_option(first, IGNORE)} or {column_option(own, IGNORE)}"
            )
    return ""


def refusals_of(table: RegisterTable) -> list[Finding]:
    """The cells that stop the import, each with its way on. Any other that cannot be read goes under `custom`."""
    cells = {row.at(column): (row, column) for row in table.records for column in row.unread}
    found: list[tuple[Finding, Row | None]] = []
    for fault in table.faults:
        row, column = cells.get(fault.where, (None, ""))
        if row and column == "id" and not row.text("id"):
            raise CannotRun(f"{fault.where}: this row has no SIF ID. Fill it in. {skip_offer(row)}")
        if row and column in ("target_pfd", "target_rrf", "inputs", "solvers", "outputs"):
            index = table.columns[column]
            meant = OPEN if column in _LIMITS else EMPTY
            raise CannotRun(
                f"{fault.where}: {fault.problem} {fault.hint} "
                f"To say what the cell stands for, add: {value_option(row, index, meant)} "
                f"To keep the column only as a remark, add: {column_option(table.headers[index], IGNORE)}"
            )
        if row is None or column in SIF_LIST.columns or column == "trip_mode":
            found.append((fault, row))
    reworded = with_options(found)
    return [reworded.get(fault, fault) for fault, _ in found]


def what_is_left(table: RegisterTable) -> list[str]:
    """The lines of the account about all that the list says, and no function's key holds."""
    lines = [
        f"  Kept under `custom`, since it is not understood: {fault.where}: {fault.problem}" for fault in table.faults
    ]
    lines += [f"  Not imported: the note in {note.where}: {note.text}" for note in table.notes]
    if lines or table.not_understood:
        lines.append(
            "  Nothing reads those. If they state a requirement, write it into the functions: "
            "otherwise a default holds in its place."
        )
    return lines
