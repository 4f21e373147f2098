"""The rules on results that come back. `tests/operation/test_forms.py` has each of their checks."""

import pytest

from support.planting import assert_no_finding, assert_one_finding, each_mistake, each_near_miss, mistake, near_miss

IN_SERVICE = ("functions/SF-LEV-101.md", "revision: A\n", "revision: A\nin_service: 2023-01-01\n")
LOG = "---\nid: LOG-1\ntitle: Tests\n"


def home_made_form(closed_by):
    heading = f",Procedure,PT-101,\n,Date,2023-11-20,\n,Tested by,Fitter,\n,Closed by,{closed_by},\n"
    form = f"{heading}Action,Result,Part,Row check\nLook at it,pass,step,\n"
    return [IN_SERVICE, ("log.md", None, f"{LOG}table: form.csv\n---\n"), ("form.csv", None, form)]


def measured(header, figure):
    table = f"| Date | Procedure | Result | Tested by | {header} |\n|-|-|-|-|-|\n"
    return [IN_SERVICE, ("log.md", None, f"{LOG}---\n\n{table}| 2023-11-20 | PT-101 | pass | Fitter | {figure} |\n")]


MISTAKES = [
    mistake("a form made by hand", "incomplete-form", home_made_form(""), at=("form.csv", 5), case="terminal"),
    mistake("no tolerance", "partial-record", measured("Trip point", "95%"), at=("log.md", "95%"), case="terminal"),
]
NEAR_MISSES = [
    near_miss("a form that is dealt with", ["incomplete-form"], home_made_form("Engineer"), case="terminal"),
    near_miss("a figure with a limit", ["partial-record"], measured("Response time", "60 s"), case="terminal"),
]


@pytest.mark.parametrize(each_mistake, MISTAKES)
def test_mistake(tmp_path, rule, edits, at, case):
    assert_one_finding(tmp_path, rule, edits, at, case)


@pytest.mark.parametrize(each_near_miss, NEAR_MISSES)
def test_near_miss(tmp_path, rules, edits, case):
    assert_no_finding(tmp_path, rules, edits, case)
