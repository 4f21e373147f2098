"""How the logs' records differ between two versions. A record is the same in whichever log or file it stands."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import fields
from typing import NamedTuple

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.log_records import records_of
from siltrace.display import counted
from siltrace.model.identifiers import Reference
from siltrace.model.log import Log
from siltrace.model.log_forms import FilledRow
from siltrace.model.log_rows import BypassRow, DeferralRow, FailureRow, LogRow, ProofTestRow, ReplacementRow, TripRow
from siltrace.model.project import Project
from siltrace.model.rows import Row
from siltrace.review.weakening import Remark

_MOST_REMARKS = 20
_MOST_QUOTED = 2
_PLACE = {field.name for field in fields(Row)} | {"held_faults"}
_VALUE_NAMES: dict[type, list[str]] = {
    row_type: [field.name for field in fields(row_type) if field.name not in _PLACE]
    for row_type in (ProofTestRow, FailureRow, TripRow, BypassRow, DeferralRow, ReplacementRow, FilledRow)
}
_READ_AS = {
    "when": ("date", "time", "start", "start_time"),
    "tags": ("tag",),
    "has_passed": ("result",),
    "is_partial": ("kind",),
    "is_demand": ("kind",),
    "has_worked": ("outcome",),
    "failure_class": ("class",),
    "items": ("fmea_item",),
    "restored": ("restored", "restored_time"),
    "end": ("end", "end_time"),
    "response_time_h": ("response_time",),
}
"""The columns behind a row's values, where they are not named alike."""
_WHAT_HAPPENED = ("when", "procedure", "function", "tags", "is_partial", "deferred_to", "subject", "fingerprint")
"""Even an empty one has a meaning: a bypass without a tag is of the whole function."""

Values = dict[str, object]


class _Record(NamedTuple):
    log: Log
    row: LogRow

    def values(self) -> Values:
        """As they were understood, so that another spelling is no change. Empty ones are left out."""
        row = self.row
        values: Values = {column: " ".join(row.text(column).split()) for column in row.table.columns}
        for name in _VALUE_NAMES[type(row)]:
            for column in _READ_AS.get(name, (name,)):
                if column not in row.unread:
                    values.pop(column, None)
            value = getattr(row, name)
            if isinstance(value, Reference):
                value = value.key
            elif isinstance(value, tuple):
                value = tuple(sorted(reference.key for reference in value))
            values[name] = value
        values["is_partial"] = values.get("is_partial") or None
        return {name: value for name, value in values.items() if value not in (None, "", "-", ())}

    def __str__(self) -> str:
        return f"{self.row.at()}: {' | '.join(filter(None, self.row.cells))}"[:300]


def _records(analysis: Analysis, other: Project) -> list[_Record]:
    """Of the logs that may differ from the other version's. The SRS entry's `columns` can change any."""
    project = analysis.project
    same_settings = project.settings.content.digest == other.settings.content.digest
    records = []
    for log in project.of(Log):
        twin = other.entries.get(log.key)
        if not (same_settings and twin and twin.content.digest == log.content.digest):
            records += [_Record(log, row) for row in records_of(analysis, log)]
    return records


class LogChanges:
    """History may grow, and its gaps may be filled. Any other change of it weakens the case."""

    def __init__(self, before: Analysis, after: Analysis) -> None:
        self._remarks: dict[tuple[str, str, bool], list[_Record]] = defaultdict(list)
        self._now: dict[LogRow, _Record] = {}
        old, new = self._pair_equal(_records(before, after.project), _records(after, before.project))
        self._pair_rest(old, new)

    def _pair_equal(self, old: list[_Record], new: list[_Record]) -> tuple[list[_Record], list[_Record]]:
        waiting: dict[object, list[_Record]] = defaultdict(list)
        for record in new:
            waiting[record.row.table.layout, frozenset(record.values().items())].append(record)
        left = []
        for record in old:
            twins = waiting.get((record.row.table.layout, frozenset(record.values().items())))
            if not twins:
                left.append(record)
            elif (twin := twins.pop()).log.key != record.log.key:
                self._remarks[twin.log.id, "moved here", False].append(twin)
        return left, [record for twins in waiting.values() for record in twins]

    def _pair_rest(self, old: list[_Record], new: list[_Record]) -> None:
        waiting: dict[object, list[_Record]] = defaultdict(list)
        for record in reversed(new):
            waiting[_event(record)].append(record)
        for record in old:
            alike = waiting.get(_event(record))
            if not alike:
                self._remarks[record.log.id, "removed or changed", True].append(record)
                continue
            now = self._now[record.row] = alike.pop()
            is_kept = record.values().items() <= now.values().items()
            self._remarks[record.log.id, "filled in" if is_kept else "changed", not is_kept].append(record)
        for alike in waiting.values():
            for record in reversed(alike):
                self._remarks[record.log.id, "added", False].append(record)

    def remarks(self) -> Iterator[Remark]:
        for (log, fate, weakens), records in self._remarks.items():
            listed = records[:_MOST_REMARKS] if weakens or fate == "filled in" else []
            for record in listed:
                now = self._now.get(record.row)
                yield Remark(log, f"Record {fate}", f"{record} → {now}" if now else str(record), weakens)
            if rest := Counter(record.row.table.layout for record in records[len(listed) :]):
                detail = ", ".join(f"{counted(count, 'row')} of {layout}" for layout, count in rest.items())
                if fate == "added" and len(records) <= _MOST_QUOTED:
                    detail += "".join(f". {record}" for record in records)
                yield Remark(log, f"{'More records' if listed else 'Records'} {fate}", detail, weakens)


def _event(record: _Record) -> tuple[object, ...]:
    values = record.values()
    return record.row.table.layout, *map(values.get, _WHAT_HAPPENED)
