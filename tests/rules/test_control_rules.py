"""The Control rules. Each planted mistake gives one finding, in the right place; a near miss gives none."""

import pytest

from support import FMEA, FUNCTION, PROOF_TEST, SAT, SRS, Plant, adding
from support.planting import assert_no_finding, assert_one_finding, each_mistake, each_near_miss, mistake, near_miss
from support.refinery import (
    DEVIATION,
    NEW_FUSE,
    SIGNED,
)

MISTAKES = [
    mistake(
        "the preparer reviews, with a full stop",
        "approval",
        [adding(SAT, SIGNED.replace("Assessor", "engineer."))],
        at=(SAT, "reviewed_by"),
    ),
    mistake(
        "a placeholder for the approver",
        "approval",
        [adding(SAT, SIGNED.replace("Manager", "TBD"))],
        at=(SAT, "status"),
    ),
    mistake(
        "the preparer reviews, in lower case",
        "approval",
        [adding(SAT, SIGNED.replace("Assessor", "engineer"))],
        at=(SAT, "reviewed_by"),
    ),
    mistake(
        "a deviation that matches nothing",
        "stale-deviation",
        [adding(SRS, DEVIATION % ("coverage-gap", "2030-01-01"))],
        at=(SRS, "- {rule"),
    ),
    mistake("five years and a day", "review-overdue", [adding(SAT, "date: 2021-12-17")], at=(SAT, "date")),
]

NEAR_MISSES = [
    near_miss(
        "three signatures, five years ago to the day",
        ["approval", "review-overdue"],
        [adding(SAT, f"{SIGNED}\ndate: 2021-12-18")],
    ),
    near_miss(
        "a deviation on its last day",
        ["stale-deviation"],
        [NEW_FUSE, adding(SRS, DEVIATION % ("coverage-gap", "2026-12-18"))],
    ),
]


@pytest.mark.parametrize(each_mistake, MISTAKES)
def test_one_mistake_gives_one_finding(tmp_path, rule, edits, at, case):
    assert_one_finding(tmp_path, rule, edits, at, case)


@pytest.mark.parametrize(each_near_miss, NEAR_MISSES)
def test_a_near_miss_gives_none(tmp_path, rules, edits, case):
    assert_no_finding(tmp_path, rules, edits, case)


SLOWER_TRIP = [
    (FUNCTION, "response_time: 3 s", "response_time: 4 s\ntrip_on: high\neffects: {+200-K201.1: off}"),
    (SAT, "3 s", "4 s\ncases: derived"),
]
# These rules need two revisions, so their cases are edits to a commit in which the FMEA is approved.
MISTAKES_IN_A_DIFF = [
    mistake(
        "an approved FMEA edited under its old revision",
        "unrevised-change",
        [(FMEA, "83%", "84%")],
        at=(FMEA, "revision"),
    ),
    mistake("the old response time left in the trip test", "stale-copy", SLOWER_TRIP, at=(PROOF_TEST, "end_to_end")),
]
NEAR_MISSES_IN_A_DIFF = [
    near_miss("a live response time", ["stale-copy"], [*SLOWER_TRIP, (PROOF_TEST, "3 s", "[[response_time]]")]),
    near_miss(
        "an approved FMEA edited under a new revision",
        ["unrevised-change"],
        [(FMEA, "83%", "84%"), (FMEA, "revision: B", "revision: C")],
    ),
]


def approved(folder, case):
    return Plant(folder, case).edit(*adding(FMEA, SIGNED)).commit()


@pytest.mark.parametrize(each_mistake, MISTAKES_IN_A_DIFF)
def test_one_mistake_in_a_diff_gives_one_finding(tmp_path, rule, edits, at, case):
    plant = approved(tmp_path, case).apply(edits)
    (finding,) = plant.diff()["new_findings"]
    assert (finding["rule"], finding["file"], finding["line"]) == (rule, at[0], plant.line_of(*at))


@pytest.mark.parametrize(each_near_miss, NEAR_MISSES_IN_A_DIFF)
def test_a_near_miss_in_a_diff_gives_none(tmp_path, rules, edits, case):
    assert approved(tmp_path, case).apply(edits).diff()["new_findings"] == []
