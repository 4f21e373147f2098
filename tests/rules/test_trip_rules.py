"""The rules on what a function does. `tests/trials/trips.yaml` has each of their checks."""

import pytest

from support.planting import assert_no_finding, assert_one_finding, each_mistake, each_near_miss, mistake, near_miss

TYPICAL = "typicals/TYP-OVERFILL.md"
OLD_SETPOINT = "setpoint: 95% of the tank's height"


def specified(limit, tanks=(101, 102, 103)):
    edits = [
        (TYPICAL, OLD_SETPOINT, f"setpoint: 15.2 m\n{limit}"),
        ("tests/SAT-100.md", OLD_SETPOINT, "setpoint: 15.2 m"),
    ]
    for tank in tanks:
        keys = f"trip_on: high\neffects: {{XV-{tank}: close}}"
        edits.append((f"functions/SF-LEV-{tank}.md", f"safe_state: XV-{tank} closed", keys))
    return edits


AT = (TYPICAL, "setpoint: 15.2 m")
MISTAKES = [
    mistake("at the limit", "trip-logic", specified("safe_limit: 15.2 m"), at=AT, case="terminal"),
    mistake("one function in words", "not-specified", specified("", (101, 102)), at=AT, case="terminal"),
]
NEAR_MISSES = [
    near_miss("below the limit", ["trip-logic", "not-specified"], specified("safe_limit: 15.21 m"), case="terminal"),
]


@pytest.mark.parametrize(each_mistake, MISTAKES)
def test_one_mistake_gives_one_finding(tmp_path, rule, edits, at, case):
    assert_one_finding(tmp_path, rule, edits, at, case)


@pytest.mark.parametrize(each_near_miss, NEAR_MISSES)
def test_a_near_miss_gives_none(tmp_path, rules, edits, case):
    assert_no_finding(tmp_path, rules, edits, case)
