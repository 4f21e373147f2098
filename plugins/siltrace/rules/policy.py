"""Run every rule, then apply the project's severities and deviations. Neither ever changes a verdict."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import cast

from siltrace.analysis.analysis import Analysis
from siltrace.model.entry import Entry
from siltrace.model.findings import SEVERITIES, Finding, Location, Severity, quoted, suggestion
from siltrace.model.srs import Srs
from siltrace.reading.tables.dialect import is_format_1
from siltrace.rules.catalogue import RULES, findings_of_checks, rule_of
from siltrace.rules.causes import one_for_each_cause
from siltrace.rules.checks.input import INVALID_VALUE
from siltrace.rules.checks.verdict import unexplained_verdicts
from siltrace.rules.deviations import unbounded_deviations, with_deviations


def findings_of(analysis: Analysis) -> list[Finding]:
    """Everything that is reported on a project, in the order of its files."""
    entries = set(analysis.project.entries.values())
    found = before_policy(analysis, findings_of_checks(analysis), entries)
    return as_reported(analysis, [*found, *without_verdict(analysis, found, entries)])


def before_policy(analysis: Analysis, found: list[Finding], entries: Collection[Entry]) -> list[Finding]:
    """What the checks have found, with the stale reviews of these entries and the mistakes in the policy itself."""
    settings = analysis.settings
    if analysis.project.reviews:
        from siltrace.rules.staleness import suspect_links  # it loads networkx

        found = [*found, *suspect_links(analysis, found, entries)]
    found = [*found, *_bad_settings(settings), *unbounded_deviations(settings)]
    return [_by_default(finding, settings) for finding in _once_each(found)]


def without_verdict(analysis: Analysis, found: list[Finding], entries: Collection[Entry]) -> list[Finding]:
    """It comes before the project's own settings, which hide a finding but leave the verdict explained."""
    errors = [finding for finding in found if finding.severity == "error"]
    if any(rule_of(error).is_fixed for error in errors):
        return []
    return list(unexplained_verdicts(analysis, errors, entries))


def as_reported(analysis: Analysis, found: list[Finding]) -> list[Finding]:
    """Accepted, merged and graded as the project asks, in the order of its files."""
    settings = analysis.settings
    # Deviations name single findings, so they come before findings are merged.
    found = with_deviations(analysis, found)
    reported = []
    for finding in one_for_each_cause(found):
        if graded := with_project_severity(finding, settings):
            reported.append(graded)
    return sorted(reported, key=lambda finding: (finding.where, finding.rule, finding.subject, finding.problem))


def _once_each(findings: list[Finding]) -> list[Finding]:
    """A mistake in `defaults`, a layer entry or a shared file is found once for each entry that uses it."""
    firsts: dict[object, Finding] = {}
    for finding in findings:
        owner = "" if rule_of(finding).is_fixed else finding.entry
        firsts.setdefault((finding.rule, owner, finding.subject, finding.where, finding.problem), finding)
    return list(firsts.values())


def _by_default(finding: Finding, settings: Srs) -> Finding:
    """The finding at the severity that it has before the project's own `rules`."""
    rule = rule_of(finding)
    if rule.gravest != "error":
        return replace(finding, severity=rule.severity)
    if settings.format < max(rule.error_from_format, finding.error_from_format):
        return replace(finding, severity="warning")
    return finding


def _lowers_a_verdict(code: str, level: str | None, settings: Srs) -> bool:
    return not is_format_1(settings) and RULES[code].decides_verdict and is_lowered(code, level)


def with_project_severity(finding: Finding, settings: Srs) -> Finding | None:
    """The finding at the severity that the project gives its rule, or None if the rule is off."""
    level = settings.rules.get(finding.rule)
    if rule_of(finding).is_fixed or level is None or _lowers_a_verdict(finding.rule, level, settings):
        return finding
    if level == "off":
        return None
    return replace(finding, severity=cast(Severity, level))


def is_lowered(code: str, level: str | None) -> bool:
    """Whether this level makes any finding of the rule less grave than it would be."""
    if code not in RULES or level is None:
        return False
    order = (*SEVERITIES, "off")
    return order.index(level) > order.index(RULES[code].gravest)


def _bad_settings(settings: Srs) -> Iterator[Finding]:
    """`rules` and `deviations` name only rules that exist, and relax only those that may be relaxed."""
    places = getattr(settings.origin.typed.get("rules"), "places", {})
    for (code, level), where in zip(settings.rules.items(), places.values(), strict=False):
        if code not in RULES:
            yield _no_such_rule(settings, "rules", where, code)
        elif RULES[code].is_fixed and level != "error":
            yield _cannot_be_relaxed(settings, "rules", where, code)
        elif _lowers_a_verdict(code, level, settings):
            problem = f"{code} decides whether a function passes, so in format 2 it cannot be lowered."
            hint = "Delete this. Correct each finding, or have it accepted under `deviations`."
            yield INVALID_VALUE.finding(settings.id, "rules", where, problem, hint)
    for deviation in settings.deviations:
        code = deviation.rule.lower()
        if not code:
            continue
        if code not in RULES:
            yield _no_such_rule(settings, "deviations", deviation.at("rule"), code)
        elif RULES[code].is_fixed:
            yield _cannot_be_relaxed(settings, "deviations", deviation.at("rule"), code)


def _no_such_rule(settings: Srs, key: str, where: Location, code: str) -> Finding:
    hint = f"{suggestion(code, RULES)}`siltrace explain` lists them."
    return INVALID_VALUE.finding(settings.id, key, where, f"There is no rule {quoted(code)}.", hint)


def _cannot_be_relaxed(settings: Srs, key: str, where: Location, code: str) -> Finding:
    problem = f"{code} cannot be lowered or accepted: results would rest on something that was not read."
    return INVALID_VALUE.finding(settings.id, key, where, problem, "Delete this, and correct the finding.")
