"""No rule, check or code is left undeclared, and no rule is left untested."""

import ast
import importlib
import inspect
import runpy
from dataclasses import replace
from pathlib import Path

import pytest

from siltrace.model.findings import SEVERITIES, Finding, Location
from siltrace.rules import policy
from siltrace.rules.catalogue import CHECKS, RULES
from siltrace.rules.declaration import FAMILIES, rule
from support import ROOT

PACKAGE = ROOT / "plugins" / "siltrace"
each_rule = pytest.mark.parametrize("code", RULES)


def codes_in(source):
    """The codes that are written out in a call that makes a finding, or in any `rule=` argument."""
    for call in ast.walk(ast.parse(source)):
        if not isinstance(call, ast.Call):
            continue
        arguments = [keyword.value for keyword in call.keywords if keyword.arg == "rule"]
        if ast.unparse(call.func).split(".")[-1] in ("Finding", "Shortfall"):
            arguments += call.args[:1]
        for argument in arguments:
            choices = [argument.body, argument.orelse] if isinstance(argument, ast.IfExp) else [argument]
            yield from (choice.value for choice in choices if isinstance(choice, ast.Constant))


def sources(folder):
    return {path: path.read_text(encoding="utf-8") for path in sorted(folder.rglob("*.py"))}


@pytest.fixture(scope="module")
def planted():
    """The codes that have a planted mistake, and those that have a near miss."""
    mistakes, near_misses = set(), set()
    for path in Path(__file__).parent.glob("test_*_rules.py"):
        for name, cases in runpy.run_path(str(path)).items():
            if name.startswith("MISTAKES"):
                mistakes.update(case.values[0] for case in cases)
            elif name.startswith("NEAR_MISSES"):
                near_misses.update(code for case in cases for code in case.values[0])
    return mistakes, near_misses


@each_rule
def test_a_rule_has_every_part(code):
    declared = RULES[code]
    assert code
    assert declared.family in FAMILIES
    assert declared.severity in SEVERITIES
    assert all(text.strip().endswith(".") for text in (declared.when, declared.why, declared.remedy))
    assert declared.is_fixed or declared.family != "Input"


@each_rule
def test_a_rule_has_a_check_or_is_raised_where_it_says(code):
    declared = RULES[code]
    if declared.checks:
        return
    assert declared.raised_in
    place = Path(importlib.import_module(declared.raised_in).__file__)
    texts = sources(place.parent).values() if place.name == "__init__.py" else [place.read_text(encoding="utf-8")]
    call = f"{code.upper().replace('-', '_')}.finding("
    assert any(code in codes_in(text) or call in text for text in texts)


@each_rule
def test_a_rule_has_a_planted_mistake_and_a_near_miss(planted, code):
    mistakes, near_misses = planted
    assert code in mistakes
    assert code in near_misses


def test_the_planted_cases_name_only_declared_rules(planted):
    assert set().union(*planted) <= RULES.keys()


def test_every_function_with_the_signature_of_a_check_is_registered():
    checks = set()
    for path in sources(PACKAGE / "rules"):
        module = importlib.import_module(".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts))
        for _, function in inspect.getmembers(module, inspect.isfunction):
            signature = inspect.signature(function)
            yields_findings = str(signature.return_annotation).endswith("findings.Finding]")
            takes_the_plant = list(signature.parameters) in (["analysis"], ["analysis", "focus"])
            if takes_the_plant and yields_findings and function is not policy.findings_of:
                checks.add(function)
    assert checks == set(CHECKS)


def test_every_check_says_what_it_guards_against():
    assert [check.__name__ for check in CHECKS if not check.__doc__] == []


def test_every_code_that_is_raised_is_declared():
    raised = {(path.name, code) for path, text in sources(PACKAGE).items() for code in codes_in(text)}
    assert "unreadable" in {code for _, code in raised}
    assert {(file, code) for file, code in raised if code not in RULES} == set()


def test_the_scan_finds_each_way_to_raise_a_code():
    source = 'Finding("a", x)\nBadInput(p, h, rule="b")\nfindings.Finding("c" if x else "d")'
    assert set(codes_in(source)) == {"a", "b", "c", "d"}


def test_an_undeclared_code_stops_the_run(plant):
    analysis = plant.load().analysis
    stray = Finding("no-such-rule", "", "", Location("index.md"), "A fault.", "Mend it.", "note")
    analysis.project = replace(analysis.project, findings=(stray,))
    with pytest.raises(LookupError, match="declares the rule no-such-rule"):
        policy.findings_of(analysis)


def test_a_code_cannot_be_declared_twice():
    with pytest.raises(ValueError, match="already declared"):
        rule("coverage-gap", family="FMEA", when="When.", why="Why.", remedy="Remedy.")
