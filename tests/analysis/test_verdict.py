"""What each route allows, and each way in which a function falls short. The tank's figures are in `support.tank`."""

import pytest
from pytest import approx

from support import adding
from support.tank import (
    FUNCTION,
    HAZARD,
    HIGH_DEMAND,
    PRIOR_USE,
    SRS,
    SWITCH,
    VALVE,
    deviation,
    errors,
    on_valve,
    results,
    subsystem,
    valve_on_bom,
    voted,
)

CERTIFICATE = "certificate: {issuer: Test house, number: 17-101}"


@pytest.mark.parametrize(
    ("edits", "sil"),
    [
        pytest.param([on_valve(f"route: 2H, {PRIOR_USE}")], 2, id="2H in low demand"),
        pytest.param([on_valve(f"route: 2H, {PRIOR_USE}"), HIGH_DEMAND], 1, id="2H in high demand"),
        pytest.param([on_valve("route: 2H")], None, id="2H without prior use"),
        pytest.param([on_valve(f"route: 2H, {PRIOR_USE}"), valve_on_bom("C")], None, id="2H with an unreadable type"),
        pytest.param([on_valve("route: 61511-2003")], 1, id="2003"),
        pytest.param([on_valve(f"route: 61511-2003, {PRIOR_USE}")], 2, id="2003 with prior use"),
        pytest.param(
            [on_valve(f"route: 61511-2003, {PRIOR_USE}"), (FUNCTION, "role: final", "role: logic")],
            1,
            id="2003 with prior use of a logic solver",
        ),
        pytest.param(
            [on_valve(f"route: 61511-2003, {PRIOR_USE}"), (FUNCTION, "role: final, ", "")], None, id="2003 with no role"
        ),
        pytest.param([on_valve(f"route: certified, certified_sil: 3, {CERTIFICATE}")], 3, id="certified"),
        pytest.param([on_valve("route: certified, certified_sil: 3")], None, id="certified without a certificate"),
        pytest.param([on_valve("route: 3H")], None, id="an unreadable route"),
        pytest.param([valve_on_bom("C")], None, id="an unreadable type"),
        pytest.param([on_valve("voting: 1oo2, beta: 10%")], None, id="a vote that lacks a channel"),
        pytest.param(
            [(FUNCTION, "channels: [XV-101]", "voting: 1oo2, beta: 10%, channels: [XV-101, XV-101]")],
            None,
            id="one device in both channels",
        ),
        pytest.param([(FUNCTION, "[XV-101]", "[{channels: [XV-101]}]")], 2, id="a nested group"),
        pytest.param(
            [(FUNCTION, "[XV-101]", f"[{{route: 2H, {PRIOR_USE}, channels: [XV-101]}}]")],
            2,
            id="a nested group on 2H",
        ),
    ],
)
def test_the_sil_that_a_route_allows(tank, edits, sil):
    found = results(tank.apply(edits))
    assert found["subsystems"][VALVE]["sil_by_architecture"] == sil
    assert sil is not None or (found["sil_achieved"], found["verdict"]) == (None, "unknown")


def test_a_type_b_device_with_an_sff_below_60_percent_reaches_no_sil(tank):
    found = results(tank.apply([valve_on_bom("B"), ("fmea.md", "leaks | 1200", "leaks | 100")]))
    assert (found["sil_by_architecture"], found["sil_achieved"], found["verdict"]) == (0, 0, "fail")


def test_a_device_that_has_only_undetected_dangerous_faults_has_an_sff_of_nothing(tank):
    tank.edit("fmea.md", "1200 | S", "1200 | NE")
    assert subsystem(tank, VALVE)["sil_by_architecture"] == 1


def test_a_second_channel_earns_one_sil(tank):
    group = subsystem(tank.apply(voted("voting: 1oo2, beta: 10%")), SWITCH)
    assert (group["hft"], group["sil_by_architecture"]) == (1, 4)


@pytest.mark.parametrize(
    ("edits", "sil"),
    [
        pytest.param([valve_on_bom(sc="")], None, id="unknown"),
        pytest.param([valve_on_bom(sc=""), on_valve(PRIOR_USE)], 2, id="prior use stands in"),
        pytest.param([valve_on_bom(sc=""), ("sheet.md", "relay | A | 2", "relay | A | 1")], 1, id="another is too low"),
    ],
)
def test_a_missing_sc(tank, edits, sil):
    assert results(tank.apply(edits))["sil_by_systematic_capability"] == sil


def test_a_scenario_that_needs_a_higher_sil_fails_although_its_figure_is_met(tank):
    # Monthly tests give 820 FIT × 373 h + 980 FIT × 8 h = 3.1E-04, against 5E-04. The devices allow only SIL 2.
    found = results(tank.apply([(HAZARD, "5e-5", "5e-6"), (FUNCTION, "12 months", "1 month")]))
    assert (found["sil_by_probability"], found["sil_achieved"], found["verdict"]) == (3, 2, "fail")


def test_a_target_that_only_the_chosen_method_meets_is_missed(tank):
    # `isa` leaves out the repairs: 820 FIT × 4380 h = 3.59E-03, and with them 1800 FIT × 72 h more.
    tank.apply([adding(SRS, "method: isa"), (SRS, "mttr: 8 h", "mttr: 72 h"), adding(FUNCTION, "target_pfd: 3.6e-3")])
    assert (results(tank)["verdict"], errors(tank)) == ("fail", {"optimistic-method"})


@pytest.mark.parametrize(
    ("edits", "limit"),
    [
        pytest.param([], 1e-6, id="the band"),
        pytest.param([adding(FUNCTION, "target_pfh: 5e-7 /h")], 5e-7, id="a stated target"),
        pytest.param([(HAZARD, "1e-2 /yr", "4.38e-3 /yr")], 5e-7, id="a scenario"),
    ],
)
def test_the_pfh_is_held_against_its_limit(tank, edits, limit):
    # Detected faults only alarm, so the PFH is 820 + 980 FIT.
    found = results(tank.apply([HIGH_DEMAND, (HAZARD, "5e-5 /yr", "1e-2 /yr"), *edits]))
    assert (found["limit"], found["margin"]) == (approx(limit), approx(1 - 1.8e-6 / limit))
    assert (found["sil_by_probability"], found["verdict"]) == (1, "fail")
    assert "target-missed" in errors(tank)


def test_a_stated_pfh_holds_in_low_demand_too(tank):
    assert results(tank.edit(*adding(FUNCTION, "target_pfh: 1e-6 /h")))["verdict"] == "fail"


def test_the_longest_interval_just_meets_the_limit(tank):
    # 820 FIT × T/2 + 1800 FIT × 8 h = 5E-03
    assert results(tank)["max_proof_test_interval_h"] == approx((5e-3 - 1800e-9 * 8) / 410e-9, rel=1e-5)


def test_a_missing_sil_is_no_pass(tank):
    assert results(tank.edit(FUNCTION, "sil: 2\n", ""))["verdict"] == "unknown"


def crediting(frequency):
    layers = "[{function: SF-LEV-001}, {name: Overflow, type: other, pfd: 0.1}]"
    cause = f"{{name: Wrong tank chosen, type: human, frequency: {frequency} /yr, layers: {layers}}}"
    return HAZARD, "\n---\n", f"\n  - {{name: Spill, tolerable_frequency: 1 /yr, causes: [{cause}]}}\n---\n"


def event_tree(frequency):
    barriers = "[{name: Operator, probability: 0.1}, {name: Trip, function: SF-LEV-001}]"
    return adding(HAZARD, f"event_trees: [{{name: Spill, frequency: {frequency} /yr, barriers: {barriers}}}]")


def same_cause_again(frequency):
    return HAZARD, "\n---\n", f"\n      - {{name: Level loop fails, type: human, frequency: {frequency} /yr}}\n---\n"


# The tank's own scenario makes 0.01 demands a year.
@pytest.mark.parametrize(
    ("edit", "is_low"),
    [
        pytest.param(crediting(10), False, id="1.01 with a scenario that credits it"),
        pytest.param(crediting(9.8), True, id="0.99 with a scenario that credits it"),
        pytest.param(event_tree(10), False, id="1.01 with an event tree"),
        pytest.param(event_tree(9.8), True, id="0.99 with an event tree"),
        pytest.param(same_cause_again(0.995), False, id="1.005 with a cause of the same name in the same scenario"),
    ],
)
def test_every_demand_counts(tank, edit, is_low):
    assert ("demand-mode" not in errors(tank.edit(*edit))) == is_low


def test_with_no_process_safety_time_every_mode_of_a_device_is_detected_too_late(tank):
    tank.apply([HIGH_DEMAND, (SRS, "fault: alarm", "fault: trip")])
    tank.edit("fmea.md", "| 4 |", "| 7 | KR-101 | Armature sticks | 500 | D | Mirror contact | 90% | | Manual |\n| 4 |")
    assert subsystem(tank, 1)["sff"] == approx(300 / 1000)


def test_an_unreadable_demand_mode_has_no_band(tank):
    found = results(tank.edit(*adding(FUNCTION, "demand_mode: seldom")))
    assert (found["sil_by_probability"], found["limit"], found["verdict"]) == (None, None, "unknown")


def test_the_longest_interval_ends_with_the_mission(tank):
    assert results(tank.edit(FUNCTION, "15 years", "13 months"))["max_proof_test_interval_h"] == approx(13 * 730)


def test_no_interval_mends_the_pfh_of_single_devices(tank):
    found = results(tank.apply([HIGH_DEMAND, (HAZARD, "5e-5 /yr", "1e-2 /yr")]))
    assert found["max_proof_test_interval_h"] is None


def test_no_deviation_accepts_what_cannot_be_read(tank):
    approval = "reason: Until the next stop, approved_by: Plant manager, expires: 2027-06-30"
    tank.edit(*adding(SRS, f"deviations: [{{rule: invalid-value, entry: SF-LEV-001, {approval}}}]"))
    found = tank.edit(*adding(FUNCTION, "demand_mode: seldom")).errors()
    assert ("invalid-value", "SF-LEV-001") in {(finding.rule, finding.entry) for finding in found}


def test_the_achieved_sil_is_held_down_by_a_known_sc_while_another_is_unknown(tank):
    # Monthly tests reach SIL 3, as do the relay's SFF and that of the other two with 5000 FIT more that are safe.
    tank.apply([(FUNCTION, "12 months", "1 month"), ("fmea.md", "leaks | 1200", "leaks | 6200")])
    found = results(tank.apply([("fmea.md", "dry | 500", "dry | 5500"), valve_on_bom(sc="")]))
    assert (found["sil_by_probability"], found["sil_by_architecture"], found["sil_achieved"]) == (3, 3, 2)


def test_an_enabling_condition_lessens_the_demands_only_by_its_probability(tank):
    modifier = "{name: In winter, type: enabling, probability: 0.6, justification: Site records}"
    cause = f"{{name: Wrong tank chosen, type: human, frequency: 2 /yr, modifiers: [{modifier}]}}"
    assert "demand-mode" in errors(tank.edit(HAZARD, "\n---\n", f"\n      - {cause}\n---\n"))


def test_a_stated_pfd_holds_in_high_demand_too(tank):
    # As detected faults trip, the PFH is 820 FIT at any interval. The PFDavg is 3.6E-03.
    tank.apply([HIGH_DEMAND, (HAZARD, "5e-5 /yr", "1e-2 /yr"), (SRS, "fault: alarm", "fault: trip")])
    tank.edit(*adding(FUNCTION, "process_safety_time: 60 s"))
    assert (results(tank)["verdict"], results(tank)["max_proof_test_interval_h"]) == ("pass", 15 * 8760)
    assert results(tank.edit(*adding(FUNCTION, "target_pfd: 1e-3")))["verdict"] == "fail"


def test_the_longest_interval_is_by_the_chosen_method(tank):
    tank.edit(*adding(SRS, "method: isa"))  # which leaves out the repairs
    assert results(tank)["max_proof_test_interval_h"] == approx(5e-3 / 410e-9, rel=1e-5)


def test_a_min_dc_that_is_just_met_passes(tank):
    assert results(tank.edit(FUNCTION, "role: sensor", "role: sensor, min_dc: 80%"))["verdict"] == "pass"


def test_a_deviation_that_matches_no_finding_fails(tank):
    assert errors(tank.edit(*deviation())) == {"stale-deviation"}


def test_a_deviation_cannot_bound_a_finding_that_has_no_figure(tank):
    assert errors(tank.apply([valve_on_bom("B"), deviation(rule="architecture")])) == {"invalid-value"}


def test_a_group_reports_the_channel_with_the_most_undetected_faults(tank):
    tank.apply([*voted("voting: 1oo2, beta: 10%"), ("fmea.md", "opens | 300", "opens | 3000")])
    group = subsystem(tank, SWITCH)
    assert (group["lambda_du"], group["sff"]) == (approx(200e-9), approx(1300 / 1500))


def test_a_required_pfh_can_be_beyond_sil_4(tank):
    # 5E-07 /yr ÷ 0.1 is 5.7E-10 /h, and SIL 4 ends at 1E-09.
    assert results(tank.apply([HIGH_DEMAND, (HAZARD, "5e-5", "5e-7")]))["required_sil"] == 5


@pytest.mark.parametrize(
    ("edits", "rule"),
    [
        pytest.param([valve_on_bom("B")], "architecture", id="architecture"),
        pytest.param([valve_on_bom(sc=1)], "systematic-capability", id="SC"),
        pytest.param([on_valve("min_dc: 60%")], "diagnostic-coverage", id="DC"),
    ],
)
def test_a_subsystems_shortfall_is_an_error_on_it(tank, edits, rule):
    assert [(error.rule, error.subject) for error in tank.apply(edits).errors()] == [(rule, "Valve")]
