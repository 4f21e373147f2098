"""A log's page."""

from datetime import datetime

from siltrace import display
from siltrace.analysis.log_events import judgements_in
from siltrace.analysis.log_records import records_of
from siltrace.analysis.procedures.returned import forms_in
from siltrace.analysis.readings import Judgement
from siltrace.assessment import Assessment
from siltrace.model.log import Log
from siltrace.model.log_forms import LABELS, FilledForm
from siltrace.model.log_rows import LogRow
from siltrace.model.rows import Row, Table
from siltrace.views import document as doc
from siltrace.views.layout import KindPage, Layout, Skeleton, drawn_table, titled
from siltrace.views.pages import common

MOST_ROWS = 300
_NOT_WRAPPED = ("date", "start", "end", "restored", "deferred_to", "tag")
_SHOWN_OF_FORM = ("function", "number", "tag", "action", "trip_point", "time_taken", "as_found", "as_left", "result")


def layout(assessment: Assessment, entry: Log) -> Layout:
    above, below = common.details(assessment, entry), []
    for number, table in enumerate(entry.content.tables, 1):
        if isinstance(table, FilledForm):
            below += titled(_title(table), _form(assessment, entry, table), f"records-{number}")
            continue
        notes: list[doc.Block] = []
        count = len(_our_rows(assessment, entry, table))
        if others := len(table.rows) - count:
            passed_over = f"{display.counted(others, 'row')} about other equipment {'is' if others == 1 else 'are'}"
            notes.append(doc.note(f"{_title(table)}: {passed_over} passed over, and not shown."))
        if count > MOST_ROWS:
            shown = f"the newest {MOST_ROWS} of {count:,} records are shown"
            notes.append(doc.note(f"{_title(table)}: {shown}. All of them count."))
        if table.span:
            above += notes
        else:
            below += titled(_title(table), notes + drawn_table(assessment, entry, table, records), f"records-{number}")
    return Layout(above, below)


def _our_rows(assessment: Assessment, entry: Log, table: Table) -> list[LogRow]:
    return [row for row in records_of(assessment.analysis, entry) if row.table is table]


def _form(assessment: Assessment, entry: Log, form: FilledForm) -> list[doc.Block]:
    named = assessment.project.find(form.heading["subject"])
    facts: list[tuple[str, doc.Inline]] = [(LABELS["subject"], doc.link(named))] if named else []
    shown = ("revision", "date", "tested_by", "work_order", "closed_by")
    facts += [(LABELS[name], form.heading[name]) for name in shown if form.heading[name]]
    return [doc.Facts(facts), records(assessment, entry, form)]


def _filled_rows(assessment: Assessment, entry: Log, form: FilledForm) -> doc.Table:
    returned = next((one for one in forms_in(assessment.analysis, entry) if one.form is form), None)
    columns = [name for name in _SHOWN_OF_FORM if name in form.columns]
    rows = []
    for row in form.filled:
        judgement = returned.judgements[row] if returned else None
        cells = [_cell(assessment, row, name, row.text(name), judgement) for name in columns]
        if returned and returned.verdict(row) is None:
            cells[-1] = doc.Badge("Proves nothing" if row.has_passed else row.text("result") or "Empty", "warn")
        rows.append(cells)
    headers = [form.headers[form.columns[name]] for name in columns]
    return doc.without_empty_columns(doc.Table(_title(form), headers, rows, style="register"))


def _title(table: Table) -> str:
    if isinstance(table, FilledForm):
        return f"Form {table.where.file.rpartition('/')[2]}"
    if table.span:
        return table.layout.capitalize()
    return f"{table.layout.capitalize()} in {table.where.file} {table.sheet}".rstrip()


def _when(row: Row) -> datetime:
    """A row without a date goes first, where it is seen."""
    return row.when if isinstance(row, LogRow) and row.when else datetime.max


def records(assessment: Assessment, entry: Log, table: Table) -> doc.Table:
    if isinstance(table, FilledForm):
        return _filled_rows(assessment, entry, table)
    judgements: dict[Row, Judgement] = dict(judgements_in(assessment.analysis, entry).items())
    newest = sorted(_our_rows(assessment, entry, table), key=_when, reverse=True)[:MOST_ROWS]
    columns = {index: name for name, index in table.columns.items()}
    rows = [
        [
            _cell(assessment, row, columns.get(index, ""), text, judgements.get(row))
            for index, text in enumerate(row.cells)
        ]
        for row in newest
    ]
    return doc.Table(_title(table), table.headers, rows, style="register")


def _cell(assessment: Assessment, row: Row, column: str, text: str, judgement: Judgement | None) -> doc.Inline:
    if column in row.unread or (judgement and column in judgement.doubts):
        return doc.Badge(text or "Missing", "warn")
    if column == "result" and judgement and judgement.faults:
        return doc.Badge("Fail", "bad"), " ", " ".join(judgement.faults)
    if column in ("procedure", "function") and (named := assessment.project.find(text)):
        return doc.Styled("tag", doc.link(named))
    if column in ("result", "outcome") and False in (
        getattr(row, "has_passed", None),
        getattr(row, "has_worked", None),
    ):
        return doc.Badge(text, "bad")
    if text and column in _NOT_WRAPPED:
        return doc.Styled("tag", text)
    return text


PAGE = KindPage(
    kind=Log,
    layout=layout,
    skeleton=Skeleton(
        tables={
            "Tests": ("Date", "Procedure", "Result", "Tested by", "Kind", "Device tag", "As found", "As left"),
            "Failures": ("Date", "Device tag", "Failure", "Class", "Found by", "FMEA item", "Restored", "Closed by"),
            "Trips": ("Date", "Function", "Kind", "Outcome", "Cause", "Response time", "Closed by"),
            "Bypasses": ("Start", "End", "Function", "Device tag", "Authorised by", "Reason", "Closed by"),
            "Deferrals": ("Date", "Procedure", "Deferred to", "Approved by", "Reason"),
            "Replacements": ("Date", "Device tag", "Replaced by", "Reason"),
        },
    ),
    draw_table=records,
    is_wide=True,
)
