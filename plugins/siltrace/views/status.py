"""The plant's status as text, for a console or a nightly job's log."""

from datetime import timedelta

from siltrace import display
from siltrace.model.findings import Finding
from siltrace.operation.due_dates import Due, as_deferred
from siltrace.operation.status import Status
from siltrace.views.findings import line_of

_SOON = timedelta(days=30)


def _deferred(status: Status, due: Due) -> str:
    costs = []
    for function in due.functions:
        designed, deferred = status.services[function].as_designed, as_deferred(status.history, due, function)
        figures = f"{display.scientific(designed.result())} → {display.scientific(deferred.result())}"
        costs.append(f"{function.id} {designed.measure} {figures}{' (over its limit)' if deferred.missed else ''}")
    return f"{due.test.id} is deferred from {due.planned} to {due.due}. At that interval: {display.listed(costs)}."


def counted_findings(findings: list[Finding]) -> str:
    """A doubt about a log counts against the status even as a warning."""
    return display.counted(len(findings), "error" if all(finding.fails() for finding in findings) else "finding")


def summary(status: Status) -> str:
    parts = [f"{display.counted(len(status.services), 'function')} in service"]
    parts.append(display.counted(len(status.alerts), "alert"))
    if status.errors:
        parts.append(f"{counted_findings(status.errors)} that may hide more")
    if status.unknown:
        parts.append(
            f"no verdict on {display.listed(function.id for function in status.unknown)} (run `siltrace check`)"
        )
    return f"Status on {status.as_of}: {', '.join(parts)}."


def as_text(status: Status, folder: str) -> str:
    lines = [line_of(finding, folder) for finding in status.errors]
    for alert in status.alerts:
        lines.append(
            line_of(
                Finding(alert.rule, alert.entry, alert.subject, alert.where, alert.problem, alert.hint), folder, "alert"
            )
        )
    for due in status.due_dates:
        if due.deferral:
            lines.append(_deferred(status, due))
        elif not due.is_overdue and due.due <= status.as_of + _SOON:
            lines.append(f"{due.test.id}{' (partial)' if due.is_partial else ''} is due on {due.due}.")
    if not status.services:
        lines.append("No function is in service on this date. Give each function that is running an `in_service` date.")
    return "\n".join([*lines, summary(status)])
