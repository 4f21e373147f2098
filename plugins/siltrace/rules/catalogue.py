"""All the rules and their checks, found by importing every module of `checks/`."""

import importlib
import inspect
import pkgutil
from collections.abc import Iterable, Iterator

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.first_use import OnFirstUse
from siltrace.analysis.focus import Focus
from siltrace.model.findings import Finding
from siltrace.rules import checks
from siltrace.rules.declaration import DECLARED, FAMILIES, Check, Rule

__all__ = ["CHECKS", "RULES", "Rule", "findings_of_checks", "rule_of"]


def _discovered_rules() -> dict[str, Rule]:
    """In the order of their families, then of their modules' names, then as each module declares them."""
    for module in pkgutil.walk_packages(checks.__path__, f"{checks.__name__}."):
        importlib.import_module(module.name)
    ordered = sorted(DECLARED.values(), key=lambda rule: (FAMILIES.index(rule.family), rule.module))
    return {rule.code: rule for rule in ordered}


def _checks_of(rules: Iterable[Rule]) -> tuple[Check, ...]:
    """A check that serves two rules runs once. The order does not depend on which module was imported first."""
    found: list[Check] = []
    for rule in rules:
        found += sorted(rule.checks, key=lambda check: check.__module__)
    return tuple(dict.fromkeys(found))


RULES = _discovered_rules()
CHECKS = _checks_of(RULES.values())
FOCUSED = frozenset(check for check in CHECKS if "focus" in inspect.signature(check).parameters)


def _of_whole_plant(analysis: Analysis) -> OnFirstUse[Check, list[Finding]]:
    def run(check: Check) -> list[Finding]:
        return list(check(analysis, analysis.remembered(Focus)) if check in FOCUSED else check(analysis))

    return OnFirstUse(CHECKS, run)


def check_by_check(analysis: Analysis) -> "Iterator[list[Finding]]":
    """Run the checks on the whole plant, one for each step. None runs twice."""
    return iter(analysis.remembered(_of_whole_plant).values())


def findings_of_checks(analysis: Analysis, focus: Focus | None = None) -> "list[Finding]":
    """What reading and the checks find, before the project's severities and deviations."""
    found, of_whole_plant = list(analysis.project.findings), analysis.remembered(_of_whole_plant)
    for check in CHECKS:
        found += check(analysis, focus) if focus and check in FOCUSED else of_whole_plant[check]
    return found


def rule_of(finding: Finding) -> Rule:
    """The finding's rule. An undeclared code is a defect in siltrace, and stops the run."""
    if finding.rule not in RULES:
        raise LookupError(f"No module of siltrace.rules.checks declares the rule {finding.rule}: {finding.problem}")
    return RULES[finding.rule]
