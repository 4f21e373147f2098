"""The note on a SAT in words. `tests/trials/acceptance.yaml` has the errors of derived cases."""

import pytest

from support.planting import assert_no_finding, assert_one_finding, each_mistake, each_near_miss, mistake, near_miss

SAT, OLD_SETPOINT = "tests/SAT-100.md", "setpoint: 95% of the tank's height"
DERIVED = (SAT, "\ntitle:", "\ncases: derived\ntitle:")
STEPS = (
    SAT,
    "Fill each tank with water until it trips.",
    "| Action | Pass criteria |\n|---|---|\n| Fill it | It trips |",
)


def specified(*tanks):
    edits = [("typicals/TYP-OVERFILL.md", OLD_SETPOINT, "setpoint: 15.2 m"), (SAT, f"{OLD_SETPOINT}\n", "")]
    for tank in tanks:
        keys = f"trip_on: high\neffects: {{XV-{tank}: close}}"
        edits.append((f"functions/SF-LEV-{tank}.md", f"safe_state: XV-{tank} closed", keys))
    return edits


MISTAKES = [
    mistake("words alone", "sat-in-words", specified(101, 102, 103), at=(SAT, "id:"), case="terminal"),
    mistake("one without cases", "sat-in-words", [*specified(101, 102), DERIVED], at=(SAT, "cases:"), case="terminal"),
]
NEAR_MISSES = [
    near_miss("words and cases", ["sat-in-words"], [*specified(101, 102, 103), DERIVED], case="terminal"),
    near_miss("steps", ["sat-in-words"], [*specified(101, 102, 103), STEPS], case="terminal"),
    near_miss("nothing is specified", ["sat-in-words"], [], case="terminal"),
]


@pytest.mark.parametrize(each_mistake, MISTAKES)
def test_one_mistake_gives_one_finding(tmp_path, rule, edits, at, case):
    assert_one_finding(tmp_path, rule, edits, at, case)


@pytest.mark.parametrize(each_near_miss, NEAR_MISSES)
def test_a_near_miss_gives_none(tmp_path, rules, edits, case):
    assert_no_finding(tmp_path, rules, edits, case)
