"""The targets in a SIF list. None of them is guessed."""

import re

from siltrace.imports.refusals import column_option, value_option
from siltrace.model import quantities
from siltrace.model.fields import is_answer
from siltrace.model.findings import BadInput, CannotRun, quoted
from siltrace.model.rows import Row, Table
from siltrace.reading.formats.grid import Grid
from siltrace.reading.registers.sif_list_layout import SIF_LIST
from siltrace.reading.tables.headers import Renames, header_position, match, name_of
from siltrace.reading.tables.layout import IGNORE, header

_RESULT = re.compile(r"achiev|verif|calculat|actual|attain|capab|erreicht")
_LEVEL = re.compile(r"(sil)?[ -]?[0-4a]")
_PERFORMANCE_LEVEL = re.compile(r"plr? ?[a-e]|[b-e]")
_TARGETS = ("sil", "target_pfd", "target_rrf")
_LIMITS = ("target_pfd", "target_rrf", "process_safety_time")


def _mapping(text: str, renames: Renames) -> str:
    """What the author has said that this very header means."""
    said = {_exactly(own): quantities.normalised(known) for own, known in renames}
    return said.get(_exactly(text), "")


def _exactly(text: str) -> tuple[str, str]:
    return name_of(text), header(text).aside


def _is_result(text: str, renames: Renames) -> bool:
    """`SIL (achieved)` is no target, unless the author says that it is."""
    return bool(_RESULT.search(text.lower())) and not _mapping(text, renames)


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


def set_aside(table: Table, renames: Renames) -> None:
    """Leave to `custom` the columns that are ignored, and those that hold a result in place of a target."""
    columns = {}
    for name, index in table.columns.items():
        own = table.headers[index]
        if _mapping(own, renames) != IGNORE and not (name in _TARGETS and _is_result(own, renames)):
            columns[name] = index
    for own, index in table.other_columns().items():
        name = SIF_LIST.spellings.get(header(own).word, "")
        if name not in _LIMITS or _mapping(own, renames) or _is_result(own, renames):
            continue
        first = table.headers[columns.setdefault(name, index)]
        if first != own and not _mapping(first, renames):
            raise CannotRun(
                f"{quoted(first)} and {quoted(own)} could both be the {SIF_LIST.labels[name]}. "
                f"Set one aside, with {column_option(first, IGNORE)} or {column_option(own, IGNORE)}"
            )
    table.columns = columns


def target_pfd(row: Row) -> str:
    """From a PFD target, or from a risk reduction factor. Of the two, the tighter holds."""
    targets = []
    for column, bound in (("target_pfd", "<≤= "), ("target_rrf", ">≥= ")):
        text = row.text(column).lstrip(bound)
        if not text or not is_answer(text):
            continue
        try:
            targets.append(_as_pfd(text, column, row.table))
        except BadInput as fault:
            own = row.table.headers[row.table.columns[column]]
            raise CannotRun(
                f"{row.at(column)}: {own}: {fault.problem} {fault.hint} "
                f"To say what the cell stands for, add: {value_option(row, row.table.columns[column])} "
                f"To keep the column only as a remark, add: {column_option(own, IGNORE)}"
            ) from None
    return f"{min(targets):.6E}".replace("0000E", "E") if targets else ""


def _as_pfd(text: str, column: str, table: Table) -> float:
    if column == "target_pfd":
        unit = header(table.headers[table.columns[column]]).unit
        return quantities.positive(quantities.fraction(text, unit))
    # `1.000` is a thousand in half of the world.
    factor = quantities.number(text, "." if table.sheet else "" if "," in text else "?", thousands=True)
    if factor <= 1:
        raise BadInput(f"{quoted(text)} reduces no risk.", "A risk reduction factor is above 1.")
    return 1 / factor
