"""Deviations: findings that someone has accepted, with a reason and until a date."""

from collections.abc import Iterator
from dataclasses import replace

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.model.findings import Finding
from siltrace.model.identifiers import id_key, tag_key
from siltrace.model.srs import Deviation, Srs
from siltrace.reading.tables.dialect import is_format_1
from siltrace.reliability.bands import exceeds
from siltrace.rules.catalogue import RULES, rule_of
from siltrace.rules.checks.control import STALE_DEVIATION
from siltrace.rules.checks.input import INVALID_VALUE, MISSING_FIELD


def _lacks_its_bound(deviation: Deviation, settings: Srs) -> bool:
    rule = RULES.get(deviation.rule.lower())
    return not is_format_1(settings) and rule is not None and rule.has_figure and deviation.lacks("up_to")


def unbounded_deviations(settings: Srs) -> Iterator[Finding]:
    """Whoever accepts a missed target accepts one figure, not whatever the figure may become."""
    for deviation in settings.deviations:
        rule = RULES.get(deviation.rule.lower())
        if _lacks_its_bound(deviation, settings):
            problem = f"The deviation for {deviation.rule} does not say how poor a result is accepted."
            hint = "Give the worst PFDavg or PFH that its approver accepts."
            yield MISSING_FIELD.finding(settings.id, "up_to", deviation.where, problem, hint, paste="up_to: TBD")
        elif deviation.up_to and rule and not rule.has_figure:
            problem = f"`up_to` bounds a PFDavg or PFH, and {deviation.rule} has neither."
            yield INVALID_VALUE.finding(settings.id, "up_to", deviation.at("up_to"), problem, "Delete it.")


def _can_accept(deviation: Deviation, settings: Srs) -> bool:
    """A deviation that cannot has a finding of its own."""
    rule = RULES.get(deviation.rule.lower())
    if rule is None or rule.is_fixed or _lacks_its_bound(deviation, settings):
        return False
    if deviation.origin.has_unknown_key or deviation.origin.unread:
        return False
    return all(getattr(deviation, key) for key in deviation.required)


def _names(deviation: Deviation, finding: Finding | None) -> bool:
    if finding is None or deviation.entry is None or id_key(finding.entry) != deviation.entry.key:
        return False
    return deviation.lacks("subject") or tag_key(finding.subject) == tag_key(deviation.subject)


def _accepted(finding: Finding, deviation: Deviation) -> Finding:
    """The finding marked as accepted, unless its figure is past the deviation's bound."""
    if deviation.up_to and finding.figure and exceeds(finding.figure, deviation.up_to):
        bound = display.scientific(deviation.up_to, finding.figure)
        return replace(finding, hint=f"Its deviation accepts no more than {bound}. {finding.hint}")
    terms = f"Accepted by {deviation.approved_by} until {deviation.expires}"
    if deviation.up_to:
        terms += f", up to {display.scientific(deviation.up_to)}"
    return replace(finding, deviation=f"{terms}: {deviation.reason}")


def _stale(deviation: Deviation, settings: Srs, fault: str, hint: str) -> Finding:
    assert deviation.entry is not None
    code = deviation.rule.lower()
    name = f"{code} on {deviation.entry.text} {deviation.subject}".strip()
    problem = f"The deviation for {name} {fault}."
    return STALE_DEVIATION.finding(settings.id, deviation.subject or code, deviation.where, problem, hint)


def with_deviations(analysis: Analysis, findings: list[Finding]) -> list[Finding]:
    """The findings with those marked that are accepted, and one more for each deviation that is stale."""
    settings = analysis.settings
    # With unreadable input, the finding that a deviation is for may just be out of sight.
    sees_all = not any(rule_of(finding).is_fixed and finding.fails() for finding in findings)
    positions: dict[str, list[int]] = {}
    for position, finding in enumerate(findings):
        positions.setdefault(finding.rule, []).append(position)
    result = list(findings)
    for deviation in settings.deviations:
        if not _can_accept(deviation, settings) or not deviation.entry or not deviation.expires:
            continue
        if deviation.expires < analysis.today:
            hint = "Correct the finding, or have it approved again."
            result.append(_stale(deviation, settings, f"expired on {deviation.expires}", hint))
            continue
        is_used = False
        other_subjects = []
        for position in positions.get(deviation.rule.lower(), ()):
            finding = findings[position]
            if _names(deviation, finding) or _names(deviation, finding.cause):
                result[position] = _accepted(result[position], deviation)
                is_used = True
            elif id_key(finding.entry) == deviation.entry.key:
                other_subjects.append(finding.subject)
        if sees_all and not is_used:
            hint = "Delete it."
            if other_subjects:
                hint = f"Delete it, or give one of these subjects: {', '.join(other_subjects)}."
            result.append(_stale(deviation, settings, "matches no finding", hint))
    return result
