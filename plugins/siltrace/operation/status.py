"""The plant's status on one date: its alerts, due dates and figures. Every view of the records shows this value."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from functools import cached_property
from typing import Any

from siltrace.analysis.analysis import Analysis
from siltrace.model.findings import Finding
from siltrace.model.function import Function
from siltrace.model.hazard import Hazard
from siltrace.model.log import Log
from siltrace.operation import acceptance, event_alerts, standing_alerts
from siltrace.operation.alert import ALERTS, Alert
from siltrace.operation.due_dates import Due, as_deferred, due_dates
from siltrace.operation.experience import Experience, experience_of, on_field_rates
from siltrace.operation.history import History
from siltrace.operation.service import Service
from siltrace.reading.logs.layouts import HOME

STATUS_FORMAT = 1
_DOUBTS = ("unread-content", "doubtful-value")
"""In a log, even as warnings, these mean that a record may have been misread."""
Json = dict[str, Any]


class Status:
    """`as_of`, `ok`, `alerts` and `report` are public."""

    def __init__(self, analysis: Analysis, findings: Sequence[Finding], as_of: date) -> None:
        self.as_of, self._findings = as_of, findings
        self.history = History(analysis, as_of)
        self.due_dates = due_dates(self.history)
        self.experience = experience_of(self.history)
        by_device = {key: pooled for pooled in self.experience.values() for key in pooled.devices}
        self.services = {
            function: Service(self.history, function, on_field_rates(analysis.verifications[function], by_device))
            for function in self.history.in_service
        }

    @property
    def ok(self) -> bool:
        """There is no alert, and nothing that could hide one."""
        return not self.alerts and not self.errors and not self.unknown

    @cached_property
    def alerts(self) -> list[Alert]:
        order = list(ALERTS)
        return sorted(self._alerts(), key=lambda alert: order.index(alert.rule))

    def _alerts(self) -> Iterator[Alert]:
        yield from event_alerts.failed_tests(self.history)
        yield from acceptance.failed_cases(self.history.analysis, self.as_of)
        yield from event_alerts.failures(self.history)
        yield from event_alerts.bypasses(self.history)
        yield from event_alerts.failed_demands(self.history)
        for due in self.due_dates:
            yield from standing_alerts.overdue(due)
            yield from standing_alerts.deferred_too_far(self.history, due)
        for experience in self.experience.values():
            yield from standing_alerts.failure_rate(experience)
        for service in self.services.values():
            yield from standing_alerts.without_procedure(service)
            yield from standing_alerts.trip_rates(service)
            yield from standing_alerts.missed_targets(service)
            yield from standing_alerts.old_age(service)

    @cached_property
    def errors(self) -> list[Finding]:
        """The findings through which a record may be lost: errors and doubts in a log, and what could not be read."""
        project = self.history.analysis.project
        logs = {log.id for log in project.of(Log)}
        files = {file for log in project.of(Log) for file in (log.file, *log.content.table_files)}
        in_reading = {(finding.rule, finding.where) for finding in project.findings}
        errors = []
        for finding in self._findings:
            if finding.entry in logs or finding.where.file in files:
                may_hide = finding.fails() or (finding.rule in _DOUBTS and not finding.accepted)
            else:
                is_unread = finding.fails() and (finding.rule, finding.where) in in_reading
                may_hide = is_unread and not self._is_in_text_of_hazard(finding)
            if may_hide:
                errors.append(finding)
        return errors

    def _is_in_text_of_hazard(self, finding: Finding) -> bool:
        """Where such a fault puts a limit in doubt, the function is `unknown`. A log's table there is a lost record."""
        hazard = self.history.analysis.project.find(finding.entry)
        if not isinstance(hazard, Hazard) or re.search(rf"\b{HOME.place}\b", finding.message):
            return False
        return finding.where.file == hazard.file and finding.where.line >= hazard.content.body.first_line

    @cached_property
    def unknown(self) -> list[Function]:
        """The functions in service whose figures cannot be calculated."""
        return [function for function, service in self.services.items() if not service.is_known]

    def alerts_on(self, function: Function) -> list[Alert]:
        return self._by_function.get(function, [])

    @cached_property
    def _by_function(self) -> dict[Function, list[Alert]]:
        found: dict[Function, list[Alert]] = defaultdict(list)
        for alert in self.alerts:
            for function in alert.functions:
                found[function].append(alert)
        return found

    def report(self) -> Json:
        """What `siltrace status --format json` prints."""
        tests: dict[str, Json] = {}
        for due in sorted(self.due_dates, key=lambda due: due.is_partial):
            if due.is_partial:
                tests.setdefault(due.test.id, self._due_record(due))["partial"] = self._due_record(due)
            else:
                tests[due.test.id] = self._due_record(due)
        return {
            "format": STATUS_FORMAT,
            "as_of": self.as_of.isoformat(),
            "ok": self.ok,
            "alerts": [_alert_record(alert) for alert in self.alerts],
            "errors": [_error_line(finding) for finding in self.errors],
            "unknown": [function.id for function in self.unknown],
            "tests": tests,
            "functions": {function.id: _service_record(service) for function, service in self.services.items()},
            "models": {pooled.name: _experience_record(pooled) for pooled in self.experience.values()},
        }

    def _due_record(self, due: Due) -> Json:
        record: Json = {
            "last": due.last and due.last.isoformat(),
            "due": due.due.isoformat(),
            "days_overdue": due.days_overdue,
        }
        if due.deferral:
            record["deferred_from"] = due.planned.isoformat()
            record["pfd_as_deferred"] = {
                function.id: as_deferred(self.history, due, function).performance.pfd_avg for function in due.functions
            }
        return record


def _error_line(finding: Finding) -> str:
    """The message of a finding in a workbook starts with its cell."""
    return f"{finding.where.file} {finding.message}" if finding.where.cell else f"{finding.where}: {finding.message}"


def _alert_record(alert: Alert) -> Json:
    return {
        "rule": alert.rule,
        "entry": alert.entry,
        "subject": alert.subject,
        "message": alert.message,
        "file": alert.where.file,
        "line": alert.where.line,
        "cell": alert.where.cell or None,
        "functions": [function.id for function in alert.functions],
    }


def _service_record(service: Service) -> Json:
    return {
        "pfd_as_operated": service.pfd_as_operated,
        "pfd_as_designed_so_far": service.pfd_as_designed_so_far,
        "pfd_on_field_rates": service.on_field_rates.performance.pfd_avg,
        "pfh_on_field_rates": service.on_field_rates.performance.pfh,
        "max_proof_test_interval_on_field_rates_h": service.on_field_rates.longest_interval_h,
        "bypass_hours": service.bypass_hours,
        "demands": len(service.demands),
        "spurious_trips": len(service.spurious_trips),
    }


def _experience_record(experience: Experience) -> Json:
    return {
        "hours": experience.hours,
        "du_failures": len(experience.failures),
        "expected_du_failures": experience.expected,
        "p_value": experience.p_value,
        "lambda_du": experience.design_rate,
        "lambda_du_70": experience.upper_bound,
        "lambda_du_updated": experience.updated_rate,
    }
