"""Read the cells of a LOPA worksheet, each by the type of its column."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from siltrace.model import quantities
from siltrace.model.fields import is_evidence, one_of, tolerable_frequency
from siltrace.model.findings import BadInput, quoted
from siltrace.model.hazard import CAUSE_TYPES, LAYER_TYPES, ORDERS
from siltrace.model.identifiers import Reference, tag_key
from siltrace.model.lopa_rows import LopaRow, LopaTable
from siltrace.model.quantities import Figure, normalised
from siltrace.model.record import FindingLog
from siltrace.model.rows import Row
from siltrace.model.tags import each_tag
from siltrace.reading.formats.grid import Grid
from siltrace.reading.formats.spreadsheet_errors import is_spreadsheet_error
from siltrace.reading.formats.strikes import standing
from siltrace.reading.studies.hazop_rows import DITTO
from siltrace.reading.studies.lopa_columns import MODIFIER_TYPES, Reading
from siltrace.reading.tables.cells import NOT_GIVEN

_NONE = frozenset(["none", "no", "nil", "not required", "no sif", "no ipl", "no credit"])
_MAY_BE_NONE = ("function", "layer", "modifier", "layer_pfd", "credits", "layer_rrf", "required_pfd", "required_rrf")
_CHOICES = {
    "cause_type": CAUSE_TYPES,
    "layer_type": LAYER_TYPES,
    "acts": ORDERS,
    "modifier_type": MODIFIER_TYPES,
    "response_location": ("control-room", "field"),
}


def _frequency(text: str, unit: str, mark: str) -> Figure:
    read = quantities.figure(text, "0.1 /yr", mark)
    factor = quantities.per_hour(read.unit or unit or "/yr")
    if factor is None:
        raise BadInput(f"{quoted(text)} has the unknown unit {quoted(read.unit)}.", "Write it like 0.1 /yr.")
    return Figure(read.value * factor, read.tolerance * factor, "")


def _plain_figure(text: str, unit: str, mark: str) -> Figure:
    read = quantities.figure(text, "0.01 or 100", mark)
    if read.unit not in ("", "%"):
        raise BadInput(f"{quoted(text)} is not a plain number.", "Leave out the unit.")
    return read.scaled(0.01) if "%" in (read.unit, unit) else read


def _pfd_of_rrf(text: str, unit: str, mark: str) -> float:
    factor = quantities.number(text, mark)
    if factor < 1:
        raise BadInput(f"{quoted(text)} is below 1, so it is not an RRF.", "Write 100 for a PFD of 0.01.")
    return 1 / factor


def _probability(text: str, unit: str, mark: str) -> float:
    if found := re.fullmatch(r"rrf[ =:]*(.+)|(.+?) ?rrf", normalised(text)):
        return _pfd_of_rrf(found[1] or found[2], "", mark)
    read = quantities.figure(text, "0.1", mark)
    if read.value > 1 and not read.unit and not unit:
        hint = f"If it is a risk reduction factor, write `RRF {text}`, or map the column to `Layer RRF`."
        raise BadInput(f"{quoted(text)} is above 1, so it is not a probability.", hint)
    if unit == "%" and not read.unit and read.value <= 1:
        raise BadInput(f"{quoted(text)} could be a fraction or per cent.", "Write it with its % sign.")
    if not read.value:
        raise BadInput("A probability of 0 would remove all risk.", "For no credit, write 1 or leave the cell empty.")
    return quantities.fraction(text, unit, mark)


def _sil(text: str, unit: str, mark: str) -> int:
    """0 is below SIL 1, and 5 is beyond SIL 4."""
    bare = normalised(text).replace("sil", "").strip()
    if bare in ("0", "<1", "< 1", "nr", *_NONE):
        return 0
    return 5 if bare in (">4", "> 4") else quantities.target_level(text)


_CONVERTERS: dict[str, Callable[[str, str, str], Any]] = {
    "frequency": lambda *cell: quantities.positive(_frequency(*cell).value),
    "mitigated": _frequency,
    "layer_pfd": _probability,
    "modifier_probability": _probability,
    "layer_rrf": _pfd_of_rrf,
    "credits": lambda text, _, mark: quantities.number(text, mark),
    "time_available": quantities.duration,
    "required_pfd": _plain_figure,
    "required_rrf": _plain_figure,
    "required_sil": _sil,
    "independent_of_bpcs": lambda text, *_: one_of(text, ("yes", "no", "true", "false")) in ("yes", "true"),
}


@lru_cache(maxsize=1 << 14)
def _value(text: str, reading: Reading, mark: str) -> Any:
    """None where the cell says that there is nothing."""
    column, unit = reading
    if is_spreadsheet_error(text):
        raise BadInput(f"The cell holds the spreadsheet error {text}.", "Correct its formula.")
    if standing(text) != text.strip():
        raise _struck()
    if column in _MAY_BE_NONE and normalised(text) in _NONE:
        return None
    if column in ("scenario", "cause", "function") and text.lower().strip(" .") in DITTO:
        return None  # as a name of its own it would split a scenario, whose causes must add
    if column == "tolerable_frequency":
        per_hour = _frequency(text, unit, mark).value
        tolerable_frequency(f"{text} {unit}" if unit and not quantities.figure(text, "", mark).unit else text)
        return per_hour
    if column in _CHOICES:
        return one_of(text, _CHOICES[column])
    if column == "responder":
        return text if is_evidence(text) else None
    if column == "function" and re.search("[,;\n]", text):
        raise BadInput("Only one function may stand here.", "Name the one that it sizes, and any other as a Layer.")
    return _CONVERTERS[column](text, unit, mark) if column in _CONVERTERS else text


def _struck() -> BadInput:
    return BadInput("It is struck through, so it may or may not count.", "Delete it, or remove the strikethrough.")


def _gives_credit(column: str, value: Any) -> bool:
    if column in ("layer_pfd", "layer_rrf", "modifier_probability"):
        return bool(value < 1)
    return column in ("layer", "credits") and bool(value)


def decimal_mark_in(grid: Grid, table: LopaTable, readings: dict[str, Reading]) -> str:
    """What the figures of all its rows show the table to use."""
    figures = [
        index for name, index in table.columns.items() if name in readings and readings[name].column in _CONVERTERS
    ]
    marks = {quantities.decimal_mark_of(row.cells[index]) for row in table.rows for index in figures}
    if grid.is_continental or "," in marks:
        return "?"
    return "." if grid.sheet else ""


class LopaCells:
    """Reads a table's rows, and reports each cell that cannot be read."""

    def __init__(self, grid: Grid, table: LopaTable, readings: dict[str, Reading], mark: str, log: FindingLog) -> None:
        self._grid, self._table, self._readings, self._mark, self._log = grid, table, readings, mark, log

    def read(self, row: Row, reported: set[int], *, follows_own_row: bool, is_format_1: bool) -> LopaRow:
        """`reported` are the positions of the cells that have their finding already."""
        grid, table, line = self._grid, self._table, row.line
        values, unread = {}, set()
        for name, index in table.columns.items():
            text, reading = row.cells[index], self._readings[name]
            try:
                if index in reported:
                    unread.add(name)
                elif fault := grid.faults.get((line, index)):
                    raise fault
                elif (line, index) in grid.struck:
                    raise _struck()
                elif text not in NOT_GIVEN and (value := _value(text, reading, self._mark)) is not None:
                    is_hidden = line in grid.hidden_rows or index in grid.hidden_columns
                    if is_hidden and _gives_credit(reading.column, value):
                        hint = "Show its row and column, or clear the filter. If it is not meant to count, delete it."
                        raise BadInput("This credit stands in a hidden cell, where no reader sees it.", hint)
                    is_tags = reading.column.endswith("_devices")
                    values[name] = self._tags(text, line, index, is_format_1) if is_tags else value
            except BadInput as fault:
                unread.add(name)
                named = BadInput(f"{table.headers[index]}: {fault.problem}", fault.hint, rule=fault.rule)
                self._log.report(named, name, table.place(line, index))
        merged = frozenset(
            name for name, index in table.columns.items() if grid.merged and (line, index) in grid.merged
        )
        return LopaRow(
            table=table,
            line=line,
            cells=row.cells,
            unread=unread,
            values=values,
            merged=merged,
            follows_own_row=follows_own_row,
        )

    def _tags(self, text: str, line: int, index: int, is_format_1: bool) -> tuple[Reference, ...]:
        where = self._table.place(line, index)
        parts = [part.strip() for part in re.split(r"[,;\n]", text)]
        tags = tuple(Reference(part, tag_key(part), where) for part in parts if part)
        return tags if is_format_1 else each_tag(tags)
