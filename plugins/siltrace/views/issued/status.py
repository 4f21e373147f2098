"""The status report, for operations. It is the only document that depends on the day."""

from siltrace import display
from siltrace.views import document as doc
from siltrace.views.document import Badge, Block, Inline, Table
from siltrace.views.issued.assembly import Assembly
from siltrace.views.pages import actions, alerts, common, due_dates, field_rates, service
from siltrace.views.rendering import full_title
from siltrace.views.standing import ForIssue, standing_of_plant

_NOT_OPERATED = "No function is in service on this date, so no test is due and no record is judged."


def status_warnings(assessment: ForIssue) -> list[doc.Banner]:
    standing = standing_of_plant(assessment)
    if standing is None or not standing.reservation:
        return []
    return [doc.Banner("warn", "The plant's records need attention", f"{alerts.summary(standing)}.")]


def _problems(assessment: ForIssue) -> list[Block]:
    """Today's errors and warnings. The calendar may have brought some since the verification report."""
    status = assessment.status()
    found = [one for one in assessment.findings if one.severity != "note" and not one.accepted]
    rows: list[list[Inline]] = [
        [
            Badge(one.severity.title(), "bad" if one.fails() else "warn"),
            doc.Styled("tag", one.entry),
            (doc.with_code(one.problem), " It may hide an alert." if one in status.errors else ""),
        ]
        for one in dict.fromkeys([*status.errors, *found])
    ]
    return [Table("Open findings", ["Severity", "Concerns", "What"], rows)] if rows else []


def _alerts(assessment: ForIssue) -> list[Block]:
    rows: list[list[Inline]] = [
        [
            Badge(alert.rule.replace("-", " ").capitalize(), "bad"),
            doc.Styled("tag", alert.entry),
            doc.links(alert.functions),
            doc.with_code(alert.problem),
        ]
        for alert in assessment.status().alerts
    ]
    return [Table("Alerts", ["Alert", "Concerns", "Functions", "What"], rows)] if rows else []


def _summary(assessment: ForIssue) -> list[Block]:
    status, standing = assessment.status(), standing_of_plant(assessment)
    if standing is None or not (status.services or standing.reservation):
        return [doc.Paragraph(_NOT_OPERATED)]
    rows: list[list[Inline]] = [
        [
            doc.link(function),
            function.title,
            doc.Styled("tag", str(function.in_service) if function in status.services else "Not in service"),
            common.verdict_badge(assessment, found),
        ]
        for function, found in assessment.analysis.verifications.items()
    ]
    count = f"{display.counted(len(status.services), 'function')} in service. "
    table = Table("Functions", ["Function", "Title", "In service since", "Verdict"], rows)
    return [doc.Paragraph((count, alerts.status_line(standing))), table]


def status_blocks(assessment: ForIssue) -> list[Block]:
    services = assessment.status().services
    parts = Assembly()
    parts.add("summary", "Summary", _summary(assessment), page="portrait")
    for name, title, blocks in (
        ("alerts", "Alerts", _alerts(assessment)),
        ("findings", "Open findings", _problems(assessment)),
        ("schedule", "Proof tests", due_dates.schedule_sections(assessment)),
        ("actions", "Actions", actions.action_register(assessment) if services else []),
    ):
        if blocks:
            parts.add(name, title, blocks)
    if rates := field_rates.field_rate_register(assessment):
        parts.add("models", "Failure rates in the field", rates, page="landscape")
    if services:
        parts.add("in-service", "Each function in service", [], page="portrait")
    for function in services:
        parts.add(function, full_title(function), service.in_service(assessment, function), 2)
    return parts.blocks()
