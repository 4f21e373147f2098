"""A log's page."""

from datetime import datetime

from siltrace import display
from siltrace.analysis.log_records import records_of
from siltrace.assessment import Assessment
from siltrace.model.log import Log
from siltrace.model.log_rows import LogRow
from siltrace.model.rows import Row, Table
from siltrace.views import document as doc
from siltrace.views.layout import KindPage, Layout, Skeleton, drawn_table, titled
from siltrace.views.pages import common

MOST_ROWS = 300
_NOT_WRAPPED = ("date", "start", "end", "restored", "deferred_to", "tag")


def layout(assessment: Assessment, entry: Log) -> Layout:
    above, below = common.details(assessment, entry), []
    for number, table in enumerate(entry.content.tables, 1):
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


def _title(table: Table) -> str:
    if table.span:
        return table.layout.capitalize()
    return f"{table.layout.capitalize()} in {table.where.file} {table.sheet}".rstrip()


def _when(row: Row) -> datetime:
    """A row without a date goes first, where it is seen."""
    return row.when if isinstance(row, LogRow) and row.when else datetime.max


def records(assessment: Assessment, entry: Log, table: Table) -> doc.Table:
    newest = sorted(_our_rows(assessment, entry, table), key=_when, reverse=True)[:MOST_ROWS]
    columns = {index: name for name, index in table.columns.items()}
    rows = [
        [_cell(assessment, row, columns.get(index, ""), text) for index, text in enumerate(row.cells)] for row in newest
    ]
    return doc.Table(_title(table), table.headers, rows, style="register")


def _cell(assessment: Assessment, row: Row, column: str, text: str) -> doc.Inline:
    if column in row.unread:
        return doc.Badge(text or "Missing", "warn")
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
