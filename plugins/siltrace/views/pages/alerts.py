"""The status with its date, and its alerts."""

from siltrace import display
from siltrace.assessment import Assessment
from siltrace.operation.alert import Alert
from siltrace.views import document as doc
from siltrace.views.document import Badge, Block, Inline, Table
from siltrace.views.pages import common
from siltrace.views.standing import Standing
from siltrace.views.status import counted_findings

_MOST_ALERTS = 10
_MOST_ERRORS = 15


def summary(standing: Standing) -> str:
    parts = []
    if standing.alerts:
        parts.append(f"{display.counted(len(standing.alerts), 'alert')} open")
    if standing.errors:
        parts.append(f"{counted_findings(standing.errors)} that may hide a record")
    if standing.unknown:
        parts.append(f"unknown figures for {display.listed(function.id for function in standing.unknown)}")
    if not parts and not standing.functions:
        return "no function is in service yet"
    return ", ".join(parts) or "no alert"


def _next_test(standing: Standing) -> Inline:
    functions = set(standing.functions)
    for due in standing.status.due_dates:
        if not due.days_overdue and not functions.isdisjoint(due.functions):
            kind = "partial test" if due.is_partial else "proof test"
            return f" The next {kind} is ", doc.link(due.test), ", due ", doc.due_date(due.due), "."
    return ""


def status_line(standing: Standing) -> Inline:
    """For a banner that has a title of its own."""
    return doc.strong(doc.status_date(standing.status.as_of)), f": {summary(standing)}.", _next_test(standing)


def status_banner(standing: Standing | None) -> list[Block]:
    """For the top of a page that has no verdict of its own."""
    if standing is None:
        return []
    if not standing.reservation:
        return [doc.Paragraph(status_line(standing), "status")]
    rules = display.listed(dict.fromkeys(alert.rule for alert in standing.alerts))
    lines = [
        status_line(standing),
        (doc.Link("The dashboard", "page:dashboard", "alerts"), " has the details", rules and f": {rules}", "."),
    ]
    return [doc.Banner("warn", f"The plant's records need attention: {standing.reservation}", doc.lines(lines))]


def _alert_row(assessment: Assessment, alert: Alert) -> list[Inline]:
    entry = assessment.project.find(alert.entry)
    place = doc.Styled("tag", doc.Styled("code", str(alert.where)))
    return [
        Badge(alert.rule, "bad"),
        doc.lines([doc.link(entry), place] if entry else [place]),
        doc.links(alert.functions),
        doc.lines([doc.with_code(alert.problem), doc.muted(doc.with_code(alert.hint))]),
    ]


def alerts_section(assessment: Assessment, standing: Standing | None) -> list[Block]:
    if standing is None or not standing.reservation:
        return []
    blocks: list[Block] = [
        doc.Heading("Alerts", "alerts"),
        doc.Paragraph((doc.status_date(standing.status.as_of), f": {summary(standing)}.")),
    ]
    if standing.alerts:
        rows = [_alert_row(assessment, alert) for alert in standing.alerts]
        headers = ["Alert", "Where", "Functions", "What, and what to do"]
        blocks.append(Table("Alerts", headers, rows[:_MOST_ALERTS]))
        if rest := rows[_MOST_ALERTS:]:
            table = Table("More alerts", headers, rest, style="register")
            blocks.append(doc.Fold(display.counted(len(rest), "more alert"), "more-alerts", [table]))
    if standing.errors:
        blocks.append(doc.Paragraph("A record that is not read, or is misread, raises no alert. Mend these first."))
        blocks.append(common.findings_table(assessment, standing.errors[:_MOST_ERRORS]))
    if len(standing.errors) > _MOST_ERRORS:
        blocks.append(doc.Paragraph(doc.Link("All findings", "page:findings")))
    if standing.unknown:
        blocks.append(doc.Paragraph(("The figures in service cannot be calculated for ", doc.links(standing.unknown))))
    return blocks
