"""The SIL rules. Each planted mistake gives one finding, in the right place; a near miss gives none."""

import pytest

from siltrace.analysis.topics import TOPICS
from support import FMEA, FUNCTION, HAZARD, SHEET, SRS, adding
from support.planting import assert_no_finding, assert_one_finding, each_mistake, each_near_miss, mistake, near_miss
from support.refinery import (
    ALARM,
    DATA,
    MISSION,
    TWO_MODIFIERS,
    interval,
    relay,
)

EVERY_TOPIC = "requirements:" + "".join(f"\n  {topic}: See the process description" for topic in TOPICS)

MISTAKES = [
    mistake("an interval of 18 months", "target-missed", interval("18 months"), at=(FUNCTION, "sil:")),
    mistake(
        "a stated target below the result",
        "target-missed",
        [adding(FUNCTION, "target_pfd: 2e-4")],
        at=(FUNCTION, "target_pfd"),
    ),
    mistake("a more frequent cause", "target-missed", [(HAZARD, "0.1 /yr", "0.5 /yr")], at=(FUNCTION, "sil:")),
    mistake(
        "a PFH above the band",
        "target-missed",
        [
            adding(FUNCTION, "demand_mode: continuous"),
            (HAZARD, "1e-5", "1e-2"),
            adding(SRS, "rules: {architecture: off}"),
        ],
        at=(FUNCTION, "sil:"),
    ),
    mistake(
        "a single type B relay", "architecture", [(SHEET, "relay | A", "relay | B")], at=(FUNCTION, "Safety relay")
    ),
    mistake(
        "a certificate for a lower SIL",
        "architecture",
        [(FUNCTION, "certified_sil: 3", "certified_sil: 2")],
        at=(FUNCTION, "Safety PLC"),
    ),
    mistake(
        "a single relay on the 2003 route",
        "architecture",
        [relay("route: 61511-2003\nprior_use: Ten years")],
        at=(FUNCTION, "Safety relay"),
    ),
    mistake(
        "route 2H with a low DC",
        "architecture",
        [
            (FUNCTION, "    min_dc: 60%\n", ""),
            (FUNCTION, "5.65e-7", "2e-6"),
            (FMEA, "comparison | 60%", "comparison | 10%"),
        ],
        at=(FUNCTION, "Pressure transmitters"),
    ),
    mistake("SC 2 for SIL 3", "systematic-capability", [(SHEET, "A | 3", "A | 2")], at=(FUNCTION, "Safety relay")),
    mistake("no SC", "systematic-capability", [(SHEET, "A | 3", "A | ")], at=(FUNCTION, "Safety relay")),
    mistake(
        "a minimum DC above the channel's",
        "diagnostic-coverage",
        [(FUNCTION, "min_dc: 90%", "min_dc: 95%")],
        at=(FUNCTION, "min_dc: 95%"),
    ),
    mistake("2oo3 with two channels", "voting-mismatch", [(FUNCTION, ", +300-B301.3]", "]")], at=(FUNCTION, "voting")),
    mistake("4oo3", "voting-mismatch", [(FUNCTION, "2oo3", "4oo3")], at=(FUNCTION, "voting")),
    mistake(
        "one transmitter in two channels",
        "voting-mismatch",
        [(FUNCTION, "B301.3]", "B301.1]")],
        at=(FUNCTION, "voting"),
    ),
    mistake(
        "a target between the two methods' results",
        "optimistic-method",
        [adding(FUNCTION, "target_pfd: 2.88e-4")],
        at=(FUNCTION, "sil:"),
    ),
    mistake(
        "slower than the process safety time",
        "response-time",
        [(FUNCTION, "10 s", "2 s")],
        at=(FUNCTION, "response_time"),
    ),
    mistake(
        "a share just over the whole",
        "response-time",
        [relay("response_time: 3001 ms")],
        at=(FUNCTION, "response_time"),
    ),
    mistake(
        "a limit just below the rate",
        "spurious-trip-rate",
        [adding(FUNCTION, "max_spurious_trip_rate: 0.008")],
        at=(FUNCTION, "max_spurious"),
    ),
    mistake("an hour over the limit", "bypass-duration", [(FUNCTION, "8 h", "9 h")], at=(FUNCTION, "max_duration")),
    mistake("1.5 demands a year", "demand-mode", [adding(FUNCTION, "demand_rate: 1.5")], at=(FUNCTION, "demand_rate")),
    mistake(
        "a target of SIL 4",
        "sil-4",
        [
            (FUNCTION, "sil: 3", "sil: 4"),
            (SHEET, "sil: 3", "sil: 4"),
            adding(SRS, "rules: {architecture: off, target-missed: off, systematic-capability: off}"),
        ],
        at=(FUNCTION, "sil: 4"),
    ),
    mistake(
        "8 years of life in a mission of 10",
        "useful-life",
        [MISSION, ("d.md", None, DATA + "| +200-K201.1 | 1e-8 | 0 | 0 | 8 years | Book |")],
        at=(FUNCTION, "mission_time"),
    ),
    mistake("a beta of 0.05%", "doubtful-value", [(FUNCTION, "beta: 5%", "beta: 0.05%")], at=(FUNCTION, "beta")),
    mistake(
        "a modifier credited twice", "doubtful-value", [(HAZARD, ALARM, ALARM + TWO_MODIFIERS)], at=(HAZARD, "occupied")
    ),
    mistake(
        "a layer whose missing data is switched off",
        "not-verified",
        [
            (
                "z.md",
                None,
                "---\n"
                "id: HA-FIRE-001\n"
                "title: Fire\n"
                "scenarios: [{name: F, function: SF-PRES-001, tolerable_frequency: 1e-5, causes: [{name: "
                "C, frequency: 0.1, layers: [{function: SF-X-001}]}]}]\n"
                "functions: [SF-PRES-001]\n"
                "---\n",
            ),
            (FUNCTION, "[HA-PRES-001]", "[HA-PRES-001, HA-FIRE-001]"),
            (
                "x.md",
                None,
                "---\n"
                "id: SF-X-001\n"
                "title: X\n"
                "stage: specification\n"
                "revision: A\n"
                "hazards: [HA-X-001]\n"
                "sil: 1\n"
                "proof_test_interval: 1 year\n"
                "setpoint: S\n"
                "logic: L\n"
                "safe_state: S\n"
                "response_time: 1 s\n"
                "bypass: none\n"
                "subsystems: [{role: sensor, channels: A}, {role: logic, channels: A}, {role: final, "
                "channels: A}]\n"
                "---\n",
            ),
            ("y.md", None, "---\nid: HA-X-001\ntitle: X\nfunctions: [SF-X-001]\n---\n"),
            adding(SRS, "rules: {no-failure-data: off}"),
        ],
        at=(FUNCTION, "id:"),
    ),
    mistake(
        "topics left out, raised to an error",
        "srs-incomplete",
        [adding(SRS, "rules: {srs-incomplete: error}")],
        at=(FUNCTION, "id:"),
    ),
]

NEAR_MISSES = [
    near_miss(
        "DC and response times at their limits",
        ["diagnostic-coverage", "response-time"],
        [(FUNCTION, "min_dc: 90%", "min_dc: 91.5%"), (FUNCTION, "10 s", "3 s"), relay("response_time: 3 s")],
    ),
    near_miss(
        "demand rate, trip rate and target at their limits",
        ["demand-mode", "spurious-trip-rate", "optimistic-method"],
        [adding(FUNCTION, "demand_rate: 1 /yr\nmax_spurious_trip_rate: 0.009\ntarget_pfd: 2.9e-4")],
    ),
    near_miss(
        "a useful life as long as the mission",
        ["useful-life"],
        [MISSION, ("d.md", None, DATA + "| +200-K201.1 | 1e-8 | 0 | 0 | 10 years | Book |")],
    ),
    near_miss(
        "prior use in place of an SC",
        ["systematic-capability"],
        [(SHEET, "A | 3", "A | "), relay("prior_use: Ten years on this site")],
    ),
    near_miss("an interval of 16 months", ["target-missed"], interval("16 months")),
    near_miss(
        "a certificate for a higher SIL, with a target of SIL 3",
        ["architecture", "sil-4"],
        [(FUNCTION, "certified_sil: 3", "certified_sil: 4")],
    ),
    near_miss(
        "the three channels in another order",
        ["voting-mismatch"],
        [(FUNCTION, "B301.1, +300-B301.2", "B301.2, +300-B301.1")],
    ),
    near_miss("a bypass as long as the limit", ["bypass-duration"], [(FUNCTION, "8 h", "480 min")]),
    near_miss("a beta of 2%", ["doubtful-value"], [(FUNCTION, "beta: 5%", "beta: 2%")]),
    near_miss(
        "a failed verdict whose finding is switched off",
        ["not-verified"],
        [(SHEET, "relay | A", "relay | B"), adding(SRS, "rules: {architecture: off}")],
    ),
    near_miss("every topic answered", ["srs-incomplete"], [adding(FUNCTION, EVERY_TOPIC)]),
]


@pytest.mark.parametrize(each_mistake, MISTAKES)
def test_one_mistake_gives_one_finding(tmp_path, rule, edits, at, case):
    assert_one_finding(tmp_path, rule, edits, at, case)


@pytest.mark.parametrize(each_near_miss, NEAR_MISSES)
def test_a_near_miss_gives_none(tmp_path, rules, edits, case):
    assert_no_finding(tmp_path, rules, edits, case)
