"""Read the cells of a recognised table by their columns' types, reporting each that cannot be read."""

import re
from collections.abc import Callable
from typing import Any, TypeVar

from siltrace.model import quantities
from siltrace.model.declaration import Unit
from siltrace.model.findings import BadInput, Finding, Location, quoted
from siltrace.model.identifiers import Reference, tag_key
from siltrace.model.paste import mapping_lines
from siltrace.model.record import FindingLog
from siltrace.model.rows import Table
from siltrace.model.tags import each_tag
from siltrace.reading.formats.grid import Grid
from siltrace.reading.formats.shapes import are_mostly_figures
from siltrace.reading.formats.spreadsheet_errors import is_spreadsheet_error
from siltrace.reading.formats.strikes import standing
from siltrace.reading.tables.dialect import Dialect
from siltrace.reading.tables.headers import Match
from siltrace.reading.tables.layout import IGNORE

Value = TypeVar("Value")

NOT_GIVEN = frozenset(["", "-", "--", "—", "–", "−", "n/a", "N/A", "N/a", "n.a.", "N.A."])
_BARE = re.compile(r"[0-9]*[.,]?[0-9]+")
_SEPARATOR = re.compile(r"[,;\n]")


class Cells:
    """A cursor over a table's rows."""

    def __init__(self, grid: Grid, table: Table, match: Match, log: FindingLog, dialect: Dialect) -> None:
        self.grid, self.table, self._log = grid, table, log
        self.layout, self.units = match.layout, dict(match.units)
        self.decimal_mark = "." if grid.sheet else ""
        self.line, self.subject = table.where.line, ""
        self.cells: list[str] = []
        self.unread: set[str] = set()
        self._refused: set[str] = set()
        self._without_unit: set[str] = set()
        self._surely_ours: set[str] = set()
        self._passed_over: set[str] = set()
        self.dialect = dialect

    def survey(self, rows: list[tuple[int, list[str]]]) -> None:
        """Settle what no single cell can: the decimal mark, and whether bare fractions are per cent."""
        columns = {name: index for name, index in self.table.columns.items() if name in self.layout.numbers}
        if self.dialect.is_format_1:
            # Such a column may be the author's own, and must not change how the rates beside it are read.
            columns = {name: index for name, index in columns.items() if name not in self.layout.stand_ins} or columns
        texts = {cells[index] for _, cells in rows for index in columns.values()}
        for name, index in columns.items():
            # Format 2 has never let a column of figures pass unread, unless it is declared to be ignored.
            filled = [cells[index] for _, cells in rows if cells[index] not in NOT_GIVEN]
            if self.may_be_own(name) and not self.dialect.is_format_1 and are_mostly_figures(filled):
                self._surely_ours.add(name)
        marks = {quantities.decimal_mark_of(text) for text in texts} - {""}
        if "," in marks:
            self.decimal_mark = "," if len(marks) == 1 and not self.grid.sheet else "?"
        elif self.grid.is_continental and not marks:
            self.decimal_mark = "?"
        for name in sorted(columns.keys() & self.layout.columns_in(Unit.FRACTION)):
            index = columns[name]
            bare = {n: float(row[index].replace(",", ".")) for n, row in rows if _BARE.fullmatch(row[index])}
            self._settle_scale(name, bare)

    def _settle_scale(self, column: str, bare: dict[int, float]) -> None:
        above_one = [line for line, value in bare.items() if value > 1]
        below_one = [line for line, value in bare.items() if 0 < value < 1 or (value == 1 and not above_one)]
        is_handbook_form = column in ("safe_dc", "dc") and "safe_share" in self.table.columns
        if is_handbook_form and above_one and not below_one:
            self.units[column] = "%"
        doubtful = below_one if self.units[column] == "%" else above_one
        if doubtful:
            self._refused.add(column)
            index = self.table.columns[column]
            problem = (
                f"The column {quoted(self.table.headers[index])} is ambiguous: "
                f"{bare[doubtful[0]]:g} could be a fraction or per cent."
            )
            hint = "Write each value with its % sign, or use 0 to 100 under a header with (%)."
            self._report(BadInput(problem, hint), column, self.table.place(doubtful[0], index), column)

    def move_to(self, line: int, cells: list[str]) -> None:
        self.line, self.cells, self.unread = line, cells, set()
        self.subject = self.text("item") or self.text("tag") or self.text("model")
        joined = "".join(cells)
        if not self.grid.faults and not self.grid.merged and "#" not in joined and ":" not in joined:
            return
        for column, index in self.table.columns.items():
            if fault := self.grid.faults.get((line, index)):
                self.reject(column, fault)
            elif is_spreadsheet_error(cells[index]):
                hint = "Correct its formula. A tag that starts with + needs an apostrophe before it in Excel."
                self.reject(column, BadInput(f"The cell holds the spreadsheet error {cells[index]}.", hint))
            elif column in self.layout.rates and (line, index) in self.grid.merged and cells[index] not in NOT_GIVEN:
                problem = "A rate merged over several rows could be their sum, or the rate of each."
                self.reject(column, BadInput(problem, "Unmerge it, and give each row its own rate."))

    @property
    def place(self) -> dict[str, Any]:
        """What every kind of row has. `unread` is shared, so it also gains what is rejected after this."""
        return {"table": self.table, "line": self.line, "cells": self.cells, "unread": self.unread}

    def may_be_own(self, column: str) -> bool:
        """Whether the column may be one of the author's own, which only shares its header with one of ours."""
        declared = self.table.declared.get(column)
        return declared is not None and declared.may_be_own and column not in self._surely_ours

    def _pass_over(self, column: str, fault: BadInput) -> None:
        """Such a column may hold anything. Where a figure might have been meant, it gets one warning."""
        if column not in self.layout.numbers or column in self._passed_over:
            return
        self._passed_over.add(column)
        index = self.table.columns[column]
        name, where = self.table.headers[index], self.table.place(self.line, index)
        problem = f"{name}: {fault.problem} So this cell changes no result."
        hint = f"{fault.hint} If the column means something else, add this to the entry:"
        paste = mapping_lines("columns", [name], IGNORE)
        finding = Finding("unread-content", self._log.entry, name, where, problem, hint, "warning", paste=paste)
        self._log.findings[finding] = None

    def reject(self, column: str, fault: BadInput) -> None:
        if self.may_be_own(column):
            self._pass_over(column, fault)
        elif column not in self.unread:
            self.unread.add(column)
            where = self.table.place(self.line, self.table.columns.get(column, 0))
            named = BadInput(f"{self.layout.labels[column]}: {fault.problem}", fault.hint, rule=fault.rule)
            self._report(named, self.subject or column, where, column)

    def _report(self, fault: BadInput, subject: str, where: Location, column: str) -> None:
        may_be_own = self.table.is_new_column(column) and not (column in self.layout.stand_ins and not self.has_rates)
        self._log.report(fault, subject, where, error_from_format=2 if may_be_own else 1)

    @property
    def has_rates(self) -> bool:
        """Whether a row of failure data gives rates, in any of their forms."""
        return any(map(self.text, ("du", "dd", "sd", "su", "s", "rate", "b10d")))

    def require(self, column: str, hint: str = "Fill it in.") -> None:
        if not self.text(column):
            self.reject(column, BadInput("nothing is given in this row.", hint, rule="missing-field"))

    def text(self, column: str) -> str:
        index = self.table.columns.get(column)
        return "" if index is None or self.cells[index] in NOT_GIVEN else self.cells[index]

    def standing_text(self, column: str) -> str:
        """The cell without what is struck through."""
        text = self.text(column)
        if not text:
            return ""
        return standing(self.grid.struck.get((self.line, self.table.columns[column]), text))

    def read(self, column: str, convert: Callable[[str], Value]) -> Value | None:
        text = self.text(column)
        if not text or column in self.unread:
            return None
        if column in self._refused and _BARE.fullmatch(text):
            self.unread.add(column)
            return None
        try:
            return convert(text)
        except quantities.RateWithoutUnit as fault:
            self._reject_without_unit(column, fault)
        except BadInput as fault:
            self.reject(column, fault)
        return None

    def _reject_without_unit(self, column: str, fault: BadInput) -> None:
        """A header that lacks its unit is one mistake, however many cells stand below it."""
        if column in self._without_unit:
            self.unread.add(column)
            return
        self._without_unit.add(column)
        with_unit = quoted(f"{self.layout.labels[column]} (FIT)")
        hint = (
            f"If the whole column is in FIT, change its header to {with_unit}, or map it to that under `columns`. "
            "Otherwise write the unit after each figure, like 565 FIT."
        )
        self.reject(column, BadInput(fault.problem, hint))

    def quantity(self, column: str, convert: Callable[[str, str, str], Value]) -> Value | None:
        if column not in self.units:
            return None
        return self.read(column, lambda text: convert(text, self.units[column], self.decimal_mark))

    def tags(self, column: str = "tag") -> tuple[Reference, ...]:
        """`LT-101A/B` is two tags. In format 1 it was one, and results rest on that."""
        written = self.references(column, tag_key)
        if self.dialect.is_format_1 or "/" not in self.text(column):
            return written
        return self._once_each(column, each_tag(written)) if written else ()

    def references(self, column: str, to_key: Callable[[str], str]) -> tuple[Reference, ...]:
        text = "" if column in self.unread else self.text(column)
        if not text:
            return ()
        where = self.table.place(self.line, self.table.columns[column])
        if not _SEPARATOR.search(text):
            return (Reference(text, to_key(text), where),)
        parts = [part.strip() for part in _SEPARATOR.split(text)]
        return self._once_each(column, tuple(Reference(part, to_key(part), where) for part in parts if part))

    def _once_each(self, column: str, found: tuple[Reference, ...]) -> tuple[Reference, ...]:
        text = self.text(column)
        if not found or len({reference.key for reference in found}) < len(found):
            self.reject(column, BadInput(f"{quoted(text)} does not name each thing once.", "Correct the list."))
            return ()
        return found
