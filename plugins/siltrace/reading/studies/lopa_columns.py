"""Tell which columns of a LOPA worksheet belong to which layer or modifier, in each of its three shapes."""

import re
from collections.abc import Callable
from typing import Literal, NamedTuple

from siltrace.model.fields import one_of
from siltrace.model.findings import BadInput, nearest, quoted
from siltrace.model.hazard import LAYER_TYPES, ORDERS
from siltrace.model.lopa_rows import RESULT_COLUMNS, LopaTable, Slot
from siltrace.model.quantities import hours_in, normalised, per_hour
from siltrace.reading.formats.shapes import is_figure
from siltrace.reading.studies.lopa_layout import LAYER_KEYS, LOPA, MODIFIER_KEYS, NUMBERED
from siltrace.reading.tables.cells import NOT_GIVEN
from siltrace.reading.tables.headers import Renames, targets
from siltrace.reading.tables.layout import IGNORE, Header, header

FREQUENCIES = ("frequency", "tolerable_frequency", "mitigated")
PROBABILITIES = ("layer_pfd", "modifier_probability", "required_pfd")
MODIFIER_TYPES = ("enabling", "conditional")
_FIGURES = (*FREQUENCIES, *PROBABILITIES, "credits", "layer_rrf", "required_rrf", "time_available")
_ONE_TO_A_ROW = ("cause", "frequency", "likelihood", "tolerable_frequency", "severity")
_CREDIT_COLUMNS = {"layer": ("layer_pfd", "credits", "layer_rrf"), "modifier": ("modifier_probability",)}
# If one of these were lost to a slip in its header, a limit on credit or a check of independence would go with it.
_LIMITING = {word: name for word, name in LOPA.spellings.items() if name in ("layer_type", "layer_devices")}


class Reading(NamedTuple):
    """How the cells of one column are read."""

    column: str
    """The layout's column whose type they have."""
    unit: str


class _Heading(NamedTuple):
    position: int
    column: str
    number: int
    own: Header
    known: Header
    """What `columns` maps it to, or else the same as `own`."""
    is_mapped: bool


def _invalid(problem: str, hint: str) -> BadInput:
    return BadInput(problem, hint, rule="invalid-table")


class LopaColumns:
    """Settles a table's `columns` and `slots`, and how each column is read."""

    def __init__(self, table: LopaTable, renames: Renames, refuse: Callable[[BadInput, int], None]) -> None:
        self._table, self._refuse = table, refuse
        self.readings: dict[str, Reading] = {}
        self._slots: dict[tuple[str, int], Slot] = {}
        matched, table.columns = table.columns, {}
        mapped = targets(table.headers, LOPA, renames)
        headings = [found for index, target in enumerate(mapped) if (found := self._heading(index, target, matched))]
        present = {(heading.column, heading.number) for heading in headings}
        # A mapped header goes first, so that it wins over one that merely looks right.
        for heading in sorted(headings, key=lambda heading: not heading.is_mapped):
            try:
                self._add(heading, present)
            except BadInput as fault:
                refuse(fault, heading.position)
        for (_, number), slot in sorted(self._slots.items()):
            if number and "name" not in slot.columns:
                slot = slot._replace(name=f"{slot.kind.title()} {number}")
            table.slots.append(slot)

    def _heading(self, index: int, mapped: str, matched: dict[str, int]) -> _Heading | None:
        text = self._table.headers[index]
        own, known = header(text), header(mapped or text)
        column = next((name for name in LOPA.counted if matched.get(name) == index), None)
        if column:
            return _Heading(index, column, 0, own, known, bool(mapped))
        if mapped == IGNORE:
            return None
        column = LOPA.spellings.get(known.word)
        if column is None and LOPA.spellings.get(known.word.rstrip("0123456789")) in _ONE_TO_A_ROW:
            problem = f"The column {quoted(text)} would not count: only layers and modifiers can be numbered."
            hint = "Give each cause a row of its own. If the column means something else, map it under `columns:`."
            self._refuse(_invalid(problem, hint), index)
        elif column is None and (close := nearest(known.word, _LIMITING, 0.86)):
            problem = (
                f"The header {quoted(text)} is nearly {quoted(LOPA.labels[_LIMITING[close]])}, and would not count."
            )
            self._refuse(_invalid(problem, "Correct the header, or map it under `columns:`."), index)
        if column is None or column in LOPA.counted:
            return None
        if column == "acts" and not mapped and not self._mostly(index, lambda cell: normalised(cell) in ORDERS):
            self._table.unread_orders.append(index)
            return None
        return _Heading(index, column, NUMBERED.get(known.word, ("", 0))[1], own, known, bool(mapped))

    def _add(self, heading: _Heading, present: set[tuple[str, int]]) -> None:
        column = heading.column
        if column not in LAYER_KEYS and column not in MODIFIER_KEYS:
            # A second column of text or of results stays the author's own.
            if column not in self._table.columns or column not in (*RESULT_COLUMNS, "consequence"):
                self._take(column, heading, column)
            return
        kind: Literal["layer", "modifier"] = "layer" if column in LAYER_KEYS else "modifier"
        if column == kind and self._holds_probabilities(heading, present):
            self._add_named(kind, heading)
            return
        name = f"{column} {heading.number}" if heading.number else column
        self._take(name, heading, column)
        slot = self._slots.setdefault((kind, heading.number), Slot(kind, {}, is_for_each_row=not heading.number))
        slot.columns[(LAYER_KEYS | MODIFIER_KEYS)[column]] = name

    def _holds_probabilities(self, heading: _Heading, present: set[tuple[str, int]]) -> bool:
        """Whether a Layer or Modifier column is one layer or modifier, and not a list of their names."""
        if heading.is_mapped and heading.known.aside:
            return True
        has_partner = any((column, heading.number) in present for column in _CREDIT_COLUMNS[heading.column])
        if has_partner and not heading.is_mapped and not heading.own.aside:
            return False
        return self._mostly(heading.position, is_figure)

    def _mostly(self, position: int, fits: Callable[[str], bool]) -> bool:
        """Whether at least half of a column's filled cells fit."""
        filled = [cell for row in self._table.rows if (cell := row.cells[position]) not in NOT_GIVEN]
        return 2 * sum(map(fits, filled)) >= len(filled)

    def _add_named(self, kind: Literal["layer", "modifier"], heading: _Heading) -> None:
        types = LAYER_TYPES if kind == "layer" else MODIFIER_TYPES
        text, stated_type = self._table.headers[heading.position], heading.known.aside
        if heading.known.word == "enablingcondition":
            stated_type = "enabling"
        elif heading.is_mapped and stated_type:
            try:
                stated_type = one_of(stated_type, types)
            except BadInput as fault:
                raise _invalid(f"`columns`: the type of {quoted(text)}: {fault.problem}", fault.hint) from None
        name = f"{kind} in column {heading.position + 1}"
        # Its brackets may hold a tag, as in `Relief valve (PSV-101)`.
        without_tag = Header(heading.own.word, heading.own.unit, aside=_scale_in(heading.own))
        self._take(name, heading._replace(own=without_tag), _CREDIT_COLUMNS[kind][0])
        key = "pfd" if kind == "layer" else "probability"
        self._table.slots.append(Slot(kind, {key: name}, text, stated_type if stated_type in types else None))

    def _take(self, name: str, heading: _Heading, column: str) -> None:
        table = self._table
        if name in table.columns:
            first, second = table.headers[table.columns[name]], table.headers[heading.position]
            hint = "Number them, like IPL 1, PFD 1, IPL 2, PFD 2. Or map one to `ignore` under `columns:`."
            raise _invalid(f"{quoted(first)} and {quoted(second)} both mean {LOPA.labels[column]}.", hint)
        unit = heading.known.unit or heading.own.unit
        if column in _FIGURES and not _unit_fits(column, unit, heading):
            problem = f"The unit in the header {quoted(table.headers[heading.position])} is not understood."
            hint = "Use (/yr) or (/h) for a frequency, (min) for a time, and (%) or nothing for a probability."
            raise _invalid(problem, f"{hint} Or map the header under `columns:`, with its unit.")
        table.columns[name] = heading.position
        self.readings[name] = Reading(column, unit)


def _scale_in(own: Header) -> str:
    """What stands in a header's brackets, if that may change the meaning of its figures, like `log` or `RRF`."""
    return own.aside if re.search(r"10 ?\^|\b1?e ?-|\b10-|\blog|credit|rrf", own.aside) else ""


def _unit_fits(column: str, unit: str, heading: _Heading) -> bool:
    """`Frequency (per 1000 batches)` must not pass for per year."""
    aside = heading.own.aside
    is_explained = bool(heading.is_mapped and heading.known.unit)
    is_unexplained = aside and not is_explained and LOPA.spellings.get(header(aside).word) != column
    if is_unexplained and (column in FREQUENCIES or re.search("[0-9]|log|credit|rrf", aside)):
        return False
    if not unit:
        return True
    if column in FREQUENCIES:
        return per_hour(unit) is not None
    if column == "time_available":
        return hours_in(unit) is not None
    return column in PROBABILITIES and unit == "%"
