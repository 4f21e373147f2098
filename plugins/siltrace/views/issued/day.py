"""The project as a controlled document sees it, which is the same on every day.

It is judged on the latest date that it states itself. What the calendar can undo after that, the cover gives with its
date. If today has an error that no such date explains, the document is judged today: a true cover matters more than an
unchanging one.
"""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import NamedTuple

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.certified import certificate_of
from siltrace.assessment import Assessment
from siltrace.collector import collector_paused
from siltrace.model.entry import Entry
from siltrace.model.findings import Finding
from siltrace.model.function import Function
from siltrace.model.log import Log
from siltrace.model.log_rows import LogRow
from siltrace.model.project import Project
from siltrace.rules.policy import findings_of
from siltrace.rules.reach import with_reach
from siltrace.views.standing import ForIssue

_UNDATED = date(1900, 1, 1)
"""Nothing has expired on this day."""
_FOUND_BY_THE_CALENDAR = ("review-overdue", "action-overdue", "unsupported-claim", "doubtful-value")


def latest_date(project: Project) -> date | None:
    """Of its revisions, its reviews and what its logs record."""
    dates = [review.on for review in project.reviews]
    for entry in project.entries.values():
        dates += filter(None, (entry.date, *(revision.date for revision in entry.revisions)))
    for row in (row for log in project.of(Log) for row in log.rows(LogRow)):
        moments = (row.when, getattr(row, "end", None), getattr(row, "restored", None))
        dates += [moment.date() for moment in moments if moment]
    return max(dates, default=None)


def _on_its_own_day(today: Analysis) -> Assessment | None:
    """None if that is today, or lies ahead."""
    day = latest_date(today.project) or _UNDATED
    if day >= today.today:
        return None
    with collector_paused():
        analysis = today.on_day(day)
        return Assessment(analysis, tuple(with_reach(analysis, finding) for finding in findings_of(analysis)))


def _comes_of_looking_back(finding: Finding, today: Assessment) -> bool:
    """Seen from an earlier day, a start of service lies far ahead, and a deviation may have nothing to accept yet."""
    if finding.rule == "stale-deviation" and "matches no finding" in finding.problem:
        rules = [one.rule.lower() for one in today.project.settings.deviations if one.where == finding.where]
        return any(rule in _FOUND_BY_THE_CALENDAR for rule in rules) and finding not in today.findings
    return (finding.rule, finding.subject) == ("doubtful-value", "in_service") and "year ahead" in finding.problem


class Lapse(NamedTuple):
    last_day: date
    what: str


def _certificates(analysis: Analysis, function: Function) -> Iterator[Lapse]:
    for group in (group for group in analysis.verifications[function].groups if group.route == "certified"):
        for paper in [group.spec.certificate] if group.spec.certificate else map(certificate_of, group.own_devices):
            if paper and not isinstance(paper, str) and paper.valid_until:
                yield Lapse(paper.valid_until, f"certificate {paper.number} of {paper.issuer} is valid")


def lapses(assessment: Assessment, entries: Sequence[Entry]) -> list[Lapse]:
    """What holds for the entries only until a date, the earliest first."""
    analysis, settings = assessment.analysis, assessment.project.settings
    keys = {entry.key for entry in entries}
    found = [
        Lapse(deviation.expires, f"a deviation for {deviation.entry.text} is accepted")
        for deviation in settings.deviations
        if deviation.expires and deviation.entry and (deviation.entry.key in keys or settings.key in keys)
    ]
    for entry in entries:
        if isinstance(entry, Function):
            found += _certificates(analysis, entry)
        if settings.rules.get("review-overdue") == "error" and entry.review_due and not isinstance(entry, Log):
            found.append(Lapse(entry.review_due, f"{entry.origin.document or entry.id} holds without a new review"))
    return sorted(lapse for lapse in set(found) if lapse.last_day >= analysis.today)


def for_issue(today: Assessment) -> ForIssue:
    if isinstance(today, ForIssue):
        return today
    if then := today.analysis.remembered(_on_its_own_day):
        findings = tuple(finding for finding in then.findings if not _comes_of_looking_back(finding, today))
        explained = {finding.rule for finding in findings if finding.severity == "error"}
        if any(lapse.last_day < today.analysis.today for lapse in lapses(then, list(then.project.entries.values()))):
            explained |= {"stale-deviation", "unsupported-claim", "review-overdue"}
        if all(finding.rule in explained for finding in today.findings if finding.fails()):
            return ForIssue(then.analysis, findings)
    return ForIssue(today.analysis, today.findings)
