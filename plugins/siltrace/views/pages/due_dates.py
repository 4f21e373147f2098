"""When tests are due, what their deferrals cost, and how they went."""

from datetime import date, timedelta

from siltrace import display
from siltrace.assessment import Assessment
from siltrace.model.documents import ProofTest
from siltrace.operation.due_dates import Due, as_deferred
from siltrace.operation.event_alerts import moment
from siltrace.views import document as doc
from siltrace.views.document import Badge, Block, Inline, Table
from siltrace.views.figures.timeline import month_starts, timeline_figure
from siltrace.views.layout import titled
from siltrace.views.standing import status_of

_MOST_RECORDS = 20


def _kind(due: Due) -> str:
    return "Partial test" if due.is_partial else "Proof test"


def _state(due: Due, as_of: date) -> Inline:
    late = display.counted(due.days_overdue, "day")
    if due.is_overdue:
        return Badge(f"{late} overdue", "bad")
    if due.days_overdue:
        return Badge(f"{late} late, within the grace", "warn")
    left = f"in {display.counted((due.due - as_of).days, 'day')}" if due.due > as_of else "on that day"
    return Badge(f"Deferred, due {left}", "warn") if due.deferral else f"Due {left}"


def _due_table(dues: list[Due], as_of: date, *, is_register: bool) -> Table:
    rows: list[list[Inline]] = []
    for due in dues:
        rows.append(
            [
                doc.link(due.test),
                _kind(due),
                doc.links(due.functions),
                doc.tags(due.devices),
                doc.Styled("tag", str(due.last or "None recorded")),
                doc.Styled("tag", str(due.due)) if due.days_overdue else doc.due_date(due.due),
                _state(due, as_of),
            ]
        )
    headers = ["Procedure", "Kind", "Functions", "Due first", "Last passed", "Due", f"Status on {as_of}"]
    return doc.without_empty_columns(Table("Due dates", headers, rows, style="register" if is_register else ""))


def _deferrals(assessment: Assessment, dues: list[Due]) -> list[Block]:
    rows: list[list[Inline]] = []
    for due in dues:
        if due.deferral is None:
            continue
        for function in due.functions:
            designed = assessment.analysis.verifications[function]
            deferred = as_deferred(assessment.status().history, due, function)
            limit = designed.limit_value
            is_met = None if deferred.result() is None else not deferred.missed
            rows.append(
                [
                    doc.link(due.test),
                    doc.lines([doc.Styled("tag", f"from {due.planned}"), doc.Styled("tag", f"to {due.due}")]),
                    doc.lines([due.deferral.row.text("reason"), doc.muted(due.deferral.row.text("approved_by"))]),
                    doc.link(function),
                    designed.measure,
                    doc.scientific(designed.result(), limit),
                    doc.scientific(deferred.result(), limit),
                    (doc.Styled("tag", display.scientific(limit)), " ", doc.met(is_met)),
                ]
            )
    if not rows:
        return []
    headers = ["Procedure", "Deferred", "Reason and approval", "Function", "Measure", "As designed", "As deferred"]
    note = doc.note("As deferred is the result if the test were always done this late.")
    return [Table("Deferrals", [*headers, "Limit"], rows), note]


def _dates_ahead(due: Due, as_of: date, end: date) -> list[date]:
    """If each test is done on its day, and a late one at once."""
    days, day = [], max(due.due, as_of)
    while day < end:
        days.append(day)
        day += max(due.interval, timedelta(days=1))
    return days


def _year_ahead(dues: list[Due], as_of: date) -> list[Block]:
    months = month_starts(as_of)
    ahead = [(due, _dates_ahead(due, as_of, months[-1])) for due in dues]
    by_month: dict[date, dict[tuple[ProofTest, bool], None]] = {month: {} for month in months[:-1]}
    for due, days in ahead:
        for day in days:
            by_month[day.replace(day=1)][due.test, due.is_partial] = None
    rows: list[list[Inline]] = []
    for month, tests in by_month.items():
        full = [test for test, is_partial in tests if not is_partial]
        partial = [test for test, is_partial in tests if is_partial]
        rows.append([doc.Styled("tag", f"{month:%Y-%m}"), doc.links(full), doc.links(partial)])
    table = doc.without_empty_columns(Table("Tests by month", ["Month", "Proof tests", "Partial tests"], rows))
    return [timeline_figure(ahead, as_of), doc.Fold("Tests by month", "by-month", [table])]


def schedule_sections(assessment: Assessment) -> list[Block]:
    status = status_of(assessment)
    if status is None or not status.due_dates:
        return []
    return [
        *titled("The next twelve months", _year_ahead(status.due_dates, status.as_of)),
        *titled("Due dates", [_due_table(status.due_dates, status.as_of, is_register=True)]),
        *titled("Deferrals", _deferrals(assessment, status.due_dates)),
    ]


def when_due(assessment: Assessment, test: ProofTest) -> list[Block]:
    status = status_of(assessment)
    if status is None:
        return []
    dues = [due for due in status.due_dates if due.test is test]
    if not dues:
        return []
    return [_due_table(dues, status.as_of, is_register=False), *_deferrals(assessment, dues)]


def past_records(assessment: Assessment, test: ProofTest) -> list[Block]:
    """Newest first."""
    status = status_of(assessment)
    if status is None:
        return []
    records = status.history.tests.get(test, [])
    rows: list[list[Inline]] = []
    for when, log, row in reversed(records[-_MOST_RECORDS:]):
        rows.append(
            [
                doc.Styled("tag", moment(when)),
                "Partial" if row.is_partial else "Full",
                doc.tags([tag.text for tag in row.tags]),
                "Pass" if row.has_passed else (Badge("Fail", "bad"), f" {row.fault}".rstrip()),
                *map(row.text, ("as_found", "as_left", "tested_by", "work_order")),
                row.closed_by,
                doc.link(log),
            ]
        )
    if not rows:
        return []
    headers = ["Date", "Kind", "Device tag", "Result", "As found", "As left", "Tested by", "Work order", "Closed by"]
    blocks: list[Block] = [doc.without_empty_columns(Table(f"Records of {test.id}", [*headers, "Log"], rows))]
    if earlier := records[:-_MOST_RECORDS]:
        failed = sum(not done.row.has_passed for done in earlier)
        logs = doc.links(list(dict.fromkeys(done.log for done in earlier)))
        blocks.append(
            doc.note((f"Not shown: {display.counted(len(earlier), 'earlier record')}, {failed} failed, in ", logs))
        )
    return blocks
