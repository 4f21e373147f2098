"""Read a log's cells: dates that their column settles, words from a list, and names."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from datetime import time
from functools import lru_cache
from typing import TypeVar

from siltrace.display import counted
from siltrace.model.fields import is_evidence
from siltrace.model.findings import BadInput, Finding, Location, quoted
from siltrace.model.identifiers import Reference, id_key
from siltrace.model.moments import Moment, at_time, is_moment, orders_of, read_moment
from siltrace.model.quantities import normalised
from siltrace.reading.tables.cells import Cells

Value = TypeVar("Value")

DATE_COLUMNS = ("date", "start", "end", "restored", "deferred_to", "start_time", "end_time")
_NO_DATE = frozenset(["00.00.0000", "00/00/0000", "0000-00-00", "00000000"])  # SAP's empty date
_NO_TIME = frozenset(["", "00:00", "00:00:00", "000000"])
_STILL_OPEN = frozenset(["open", "still open", "ongoing", "active", "not yet", "pending"])
_MOST_FINDINGS = 10
_ORDER_WORDS = {"dmy": "day", "mdy": "month"}

is_name = lru_cache(maxsize=4096)(is_evidence)


class LogCells(Cells):
    """A cursor over a log's rows. It holds findings back, so that a mistake in many rows is reported once."""

    held: list[Finding] | None = None
    """While this is a list, it takes the findings, and they are not reported."""

    def start(self, rows: list[tuple[int, list[str]]], date_order: str | None) -> None:
        self._faults: dict[tuple[str, str], dict[str, tuple[BadInput, Location]]] = {}
        self._counts: Counter[tuple[str, str]] = Counter()
        self._orders: dict[str, str | None] = {}
        for column in DATE_COLUMNS:
            if (index := self.table.columns.get(column)) is not None:
                first_lines = {cells[index]: line for line, cells in reversed(rows)}
                self._orders[column] = self._settled_order(column, first_lines, date_order)

    def _settled_order(self, column: str, first_lines: dict[str, int], stated: str | None) -> str | None:
        """Whether the day or the month comes first. None if that is in doubt, which is then reported."""
        seen: dict[tuple[str, ...], list[tuple[int, str]]] = {}
        for text, line in first_lines.items():
            seen.setdefault(orders_of(text), []).append((line, text))
        proven = [order for order in _ORDER_WORDS if (order,) in seen]
        order = stated or max(proven, key=lambda one: len(seen[one,]), default=None)
        if against := [other for other in proven if other != order]:
            line, text = min(seen[against[0],])
            other = f"`date_order` is {stated}" if stated else f"{quoted(min(seen[str(order),])[1])} has not"
            problem = f"{quoted(text)} has the {_ORDER_WORDS[against[0]]} first, but {other}."
            hint = "Write all dates of this column one way, best like 2026-04-03."
        elif order is None and ("dmy", "mdy") in seen:
            line, text = min(seen["dmy", "mdy"])
            problem = f"{quoted(text)} is ambiguous, and no other date in its column shows if the day comes first."
            hint = "Add `date_order: dmy` or `date_order: mdy` to the log, or write dates like 2026-04-03."
        else:
            return order
        fault = BadInput(f"{self.layout.labels[column]}: {problem}", hint)
        self._report(fault, column, self.table.place(line, self.table.columns[column]), column)
        self._refused.add(column)
        return None

    def _report(self, fault: BadInput, subject: str, where: Location, column: str) -> None:
        if self.held is not None:
            self.held.append(fault.finding(self._log.entry, column, where))
            return
        self._faults.setdefault((column, fault.hint), {}).setdefault(fault.problem, (fault, where))
        self._counts[column, fault.problem] += 1

    def finish(self) -> None:
        for (column, _), faults in self._faults.items():
            counts = {problem: self._counts[column, problem] for problem in faults}
            if len(counts) > _MOST_FINDINGS:
                counts = {next(iter(counts)): sum(counts.values())}
            for problem, count in counts.items():
                fault, where = faults[problem]
                finding = fault.finding(self._log.entry, column, where)
                if count > 1:
                    finding = replace(
                        finding, problem=f"{problem} The same is true in {counted(count - 1, 'more row')}."
                    )
                self._log.findings[finding] = None

    def moment(self, column: str, time_column: str = "") -> Moment | None:
        """A date, with the time that may stand in a column of its own."""
        text, clock = self.text(column), self.text(time_column)
        if not text and clock and time_column in self._orders and is_moment(clock):
            return self._whole_moment(time_column, column)
        moment = self._whole_moment(column, column)
        if moment is None or not clock:
            return moment
        timed = self.read(time_column, lambda written: at_time(moment.clock, written))
        if timed and moment.clock.time() not in (time(), timed.clock.time()):
            self.reject(time_column, BadInput("the date beside it has another time.", "Keep one of the two."))
        if time_column in self.unread:
            self.unread.add(column)
            return None
        return timed

    def _whole_moment(self, column: str, meant: str) -> Moment | None:
        text = self.text(column)
        if text in _NO_DATE or (column in self._refused and orders_of(text)):
            if text not in _NO_DATE:
                self.unread.add(meant)
            return None
        from_1904 = self.grid.counts_days_from_1904
        moment = self.read(column, lambda written: read_moment(written, self._orders[column], from_1904=from_1904))
        if column in self.unread:
            self.unread.add(meant)
        return moment

    def needed_moment(self, column: str, time_column: str = "") -> Moment | None:
        moment = self.moment(column, time_column)
        if moment is None:
            self.reject(column, BadInput("no date is given in this row.", "Fill it in.", rule="missing-field"))
        return moment

    def end(self, column: str, time_column: str, start: Moment | None) -> Moment | None:
        """On the clock of its start. It is None while the event is open."""
        text, clock = self.text(column), self.text(time_column)
        if normalised(text) in _STILL_OPEN:
            return None
        end = self.moment(column, time_column)
        has_only_times = column not in self.table.columns
        if end is None and column not in self.unread and clock and (has_only_times or clock not in _NO_TIME):
            if has_only_times and start:
                end = self.read(time_column, lambda written: at_time(start.clock, written))
            elif not has_only_times:
                self.reject(column, BadInput("this row has a time, but no date.", "Fill it in.", rule="missing-field"))
            if end is None:
                self.unread.add(column)
        if end and start and end.zone is not None and start.zone is not None:
            return end._replace(clock=end.clock - end.zone + start.zone)
        return end

    def word(self, column: str, meanings: Mapping[str, Value], usual: str) -> Value | None:
        text = self.text(column)
        if not text or column in self.unread:
            return None
        word = normalised(text).rstrip(".")
        if word not in meanings:
            hint = f"Write {usual}, or say what your own words mean with `values` under `columns`."
            self.reject(column, BadInput(f"{quoted(text)} is not understood.", hint))
        return meanings.get(word)

    def one_entry(self, column: str) -> Reference | None:
        found = self.references(column, id_key)
        if len(found) > 1:
            self.reject(column, BadInput(f"{quoted(self.text(column))} names several.", "Give each a row of its own."))
            return None
        return found[0] if found else None

    def require_name(self, column: str) -> None:
        self.require(column, "Write the name or role of whoever it was.")
        if column not in self.unread and not is_name(self.text(column)):
            problem = f"{quoted(self.text(column))} is a placeholder."
            self.reject(column, BadInput(problem, "Write the name or role of whoever it was.", rule="missing-field"))
