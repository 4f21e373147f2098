"""All the rules and their checks, found by importing every module of `checks/`."""

import importlib
import pkgutil
from collections.abc import Iterable

from siltrace.analysis.analysis import Analysis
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


def findings_of_checks(analysis: Analysis) -> "list[Finding]":
    """What reading and the checks find, before the project's severities and deviations."""
    found = list(analysis.project.findings)
    for check in CHECKS:
        found += check(analysis)
    return found


def rule_of(finding: Finding) -> Rule:
    """The finding's rule. An undeclared code is a defect in siltrace, and stops the run."""
    if finding.rule not in RULES:
        raise LookupError(f"No module of siltrace.rules.checks declares the rule {finding.rule}: {finding.problem}")
    return RULES[finding.rule]
