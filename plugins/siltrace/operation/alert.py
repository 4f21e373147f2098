"""What an alert is, and the kinds of them. An alert fails no build: a site that stopped would hide it."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from siltrace.model.findings import Location
from siltrace.model.function import Function

ALERTS = {
    "test-overdue": "A full or partial test is past its due date.",
    "open-failure": "A test or a SAT failed and has not passed since, or a dangerous failure is past its repair time.",
    "unclassified-failure": "A failure has no Class or a doubtful one, or a failed test has no row under Failures.",
    "bypass-exceeded": "A bypass is open, was longer than `max_duration`, or was not allowed at all.",
    "failed-on-demand": "On a demand or a spurious trip the function failed, or was slower than its response time.",
    "demand-rate-exceeded": "There were more demands than chance explains at the assumed rate.",
    "spurious-rate-exceeded": "There were more spurious trips than chance explains at the calculated rate.",
    "failure-rate-exceeded": "A model had more dangerous undetected failures than chance explains at its λDU.",
    "target-missed-in-service": "The result as operated, as deferred or on the field rates misses the limit.",
    "past-useful-life": "A device is past its useful life, or a function past its mission time.",
}
"""When each is raised, by its code."""


class Alert(NamedTuple):
    rule: str
    entry: str
    subject: str
    problem: str
    hint: str
    where: Location
    functions: Sequence[Function]
    """Those on whose pages it is shown."""
    event: datetime | None = None
    """When it happened, for an alert on a single record."""

    @property
    def message(self) -> str:
        return f"{self.problem} {self.hint}"
