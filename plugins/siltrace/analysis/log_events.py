"""The events in a log: its rows with their figures judged, and the tests that its forms prove."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.log_records import records_of
from siltrace.analysis.procedures.returned import Returned, forms_in
from siltrace.analysis.readings import Judgement, judge_record
from siltrace.model.documents import ProofTest
from siltrace.model.findings import Location
from siltrace.model.identifiers import Reference
from siltrace.model.log import Log
from siltrace.model.log_forms import PARTIAL_STEP, FilledForm, FilledRow
from siltrace.model.log_rows import LogRow, ProofTestRow
from siltrace.model.rows import Table

_COLUMNS = ("result", "date", "tested_by", "work_order", "as_found", "as_left")


@dataclass(eq=False, slots=True, kw_only=True)
class ProvenTests(Table):
    """A form as a table of tests. Its places are those of the form."""

    source: FilledForm

    def place(self, line: int, index: int) -> Location:
        return self.source.places.get(_COLUMNS[index]) or self.source.place(line, self.source.columns["result"])


def judgements_in(analysis: Analysis, log: Log) -> dict[ProofTestRow, Judgement]:
    """Of the tests that have a trip point or a response time."""
    return analysis.remembered(_judgements_in, log)


def _judgements_in(analysis: Analysis, log: Log) -> dict[ProofTestRow, Judgement]:
    tests = (row for row in records_of(analysis, log) if isinstance(row, ProofTestRow))
    return {row: judgement for row in tests if (judgement := judge_record(analysis, row))}


def events_of(analysis: Analysis, log: Log) -> list[LogRow]:
    return analysis.remembered(_events_of, log)


def _events_of(analysis: Analysis, log: Log) -> list[LogRow]:
    judgements, events = judgements_in(analysis, log), []
    for row in records_of(analysis, log):
        if isinstance(row, ProofTestRow) and row in judgements and judgements[row].faults:
            row = replace(row, has_passed=False, fault=" ".join(judgements[row].faults))
        if not isinstance(row, FilledRow):
            events.append(row)
    for form in forms_in(analysis, log):
        if isinstance(form.entry, ProofTest) and form.when:
            events += _tests_on(form)
    return events


def why_failed(form: Returned, row: FilledRow) -> str:
    return " ".join(form.judgements[row].faults) or f"Row {row.text('number') or row.line} of the form failed."


def _tests_on(form: Returned) -> Iterator[ProofTestRow]:
    """One for all that passed, and one for each device that failed."""
    columns = {name: index for index, name in enumerate(_COLUMNS)}
    table = ProvenTests("tests", list(_COLUMNS), columns, form.form.where, declared={}, source=form.form)
    heading = [form.form.heading[name] for name in ("date", "tested_by", "work_order")]

    def test(row: FilledRow, tags: Sequence[Reference], *, is_partial: bool, fault: str = "") -> ProofTestRow:
        notes = [row.text(name) if fault else "" for name in ("as_found", "as_left")]
        return ProofTestRow(
            table=table,
            line=row.line,
            cells=["fail" if fault else "pass", *heading, *notes],
            unread=set(),
            when=row.when,
            zone=row.zone,
            closed_by=row.closed_by,
            procedure=row.subject,
            has_passed=not fault,
            is_partial=is_partial,
            tags=tuple(tags),
            fault=fault,
        )

    if form.renews_all:
        yield test(form.rows[0], (), is_partial=form.is_partial_procedure)
    else:
        for kind in ("full", "partial"):
            if tags := [device for device, passed in form.devices.items() if passed == kind]:
                yield test(form.rows[0], tags, is_partial=kind == "partial")
    failed: dict[Reference | None, list[FilledRow]] = {}
    for row in form.failed:
        failed.setdefault(form.device_of(row.text("tag")), []).append(row)
    for device, rows in failed.items():
        is_partial = all(row.text("part") == PARTIAL_STEP for row in rows)
        fault = " ".join(why_failed(form, row) for row in rows)
        yield test(rows[0], [device] if device else [], is_partial=is_partial, fault=fault)
