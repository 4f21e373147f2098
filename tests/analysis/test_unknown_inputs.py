"""What is unreadable, missing or given twice earns no figure and no credit. See `support.tank`."""

import pytest
from pytest import approx

from support import adding
from support.tank import (
    FMEA,
    FUNCTION,
    HAZARD,
    HIGH_DEMAND,
    SHEET,
    SRS,
    SWITCH,
    TEST,
    VALVE,
    errors,
    results,
    subsystem,
    valve_group,
)

ALARM = "{name: High alarm, type: alarm, pfd: 0.1, time_available: 20 min, location: control-room, devices: [LSH-102]}"
CRITERIA = adding(SRS, "risk_criteria: {severity: {4: 1e-5 /yr}, likelihood: {3: 0.1 /yr}}")
VALVE_ROW = "| XV-101 | 1200 | 0 | 600 | 90% |"


def scenario(tank):
    return tank.results("HA-LEV-001")["scenarios"][0]


def valve_data(*rows):
    """The valve takes its rates from data rows in place of the FMEA."""
    header = "| Device tag | λS (FIT) | λDD (FIT) | λDU (FIT) | Proof test coverage |\n|-|-|-|-|-|"
    return [
        (FMEA, "| 5 | XV-101 | Sticks open | 600 | D | None | 0% | It moves only on a trip | Site records |\n", ""),
        (FMEA, "| 6 | XV-101 | Air leaks | 1200 | S | None | 0% | | Site records |\n", ""),
        (TEST, "| 5 | Trip the valve | It closes fully |\n", ""),
        ("data.md", None, "\n".join(["---\nid: DATA-valves\ntitle: Valves\n---\n", header, *rows, ""])),
    ]


def step(column, name, coverage):
    table = f"| {column} | Action | Pass criteria | Coverage |\n|-|-|-|-|\n| {name} | Try it | It acts | {coverage} |"
    return TEST, "\n| FMEA item |", f"\n{table}\n\n| FMEA item |"


@pytest.mark.parametrize(
    "edits",
    [
        pytest.param([(HAZARD, "type: bpcs", "type: bpcs\n        modifers: []")], id="an unknown key in a cause"),
        pytest.param([(HAZARD, "pfd: 0.1", "pfd: 0.1, bypased: yes")], id="an unknown key in a layer"),
        pytest.param([(HAZARD, "control-room", "[1, 2]")], id="an unreadable key in a layer"),
        pytest.param([(HAZARD, "pfd: 0.1, ", "")], id="a layer with no figure"),
        pytest.param([(HAZARD, ALARM, "{function: SF-LEV-001, pfd: 0.1}")], id="the function as its own layer"),
        pytest.param([(HAZARD, ALARM, "{function: SF-LEV-009, pfd: 0.1}")], id="a function that does not exist"),
        pytest.param([(HAZARD, ALARM, "{layer: IPL-009}")], id="a layer that does not exist"),
        pytest.param([CRITERIA, (HAZARD, "0.1 /yr", "1 /yr\n        likelihood: 3")], id="a frequency given twice"),
        pytest.param(
            [(HAZARD, "causes:\n", "causes:\n      - {name: Leak, frequency: often}\n")], id="one cause of two unknown"
        ),
    ],
)
def test_a_scenario_with_an_unknown_figure_gives_no_requirement(tank, edits):
    found = scenario(tank.apply(edits))
    assert (found["required_pfd"], found["mitigated_per_year"], found["residual_per_year"]) == (None, None, None)


@pytest.mark.parametrize(
    ("edits", "per_year"),
    [
        pytest.param([], approx(0.01 * 3.606e-3), id="low demand"),
        pytest.param([HIGH_DEMAND], approx(1.8e-6 * 8760), id="high demand, where an alarm earns nothing"),
        pytest.param([(HAZARD, "    function: SF-LEV-001\n", "")], approx(0.01), id="no function"),
        pytest.param([(HAZARD, "function: SF-LEV-001", "function: SF-LEV-009")], None, id="an unknown function"),
        pytest.param([(HAZARD, "5e-5 /yr", "rare")], None, id="no tolerable frequency"),
        pytest.param([(SRS, "mttr: 8 h, ", "")], None, id="no PFDavg"),
        pytest.param([HIGH_DEMAND, (SRS, "mttr: 8 h, ", "")], None, id="no PFH"),
    ],
)
def test_the_residual_risk(tank, edits, per_year):
    assert scenario(tank.apply(edits))["residual_per_year"] == per_year


def test_causes_with_a_frequency_add_up_although_the_severity_is_a_category(tank):
    cause = "      - {name: Leak, frequency: 0.1 /yr}\n"
    tank.apply([CRITERIA, (HAZARD, "tolerable_frequency: 5e-5 /yr", "severity: 4"), (HAZARD, "pfd: 0.1", "credits: 1")])
    assert scenario(tank.edit(HAZARD, "causes:\n", f"causes:\n{cause}"))["required_pfd"] == approx(1e-5 / 0.11)


def test_a_data_row_gives_a_figure(tank):
    found = subsystem(tank.apply(valve_data(VALVE_ROW)), VALVE)
    assert found["pfd_avg"] == approx(600e-9 * (0.9 * 4380 + 0.1 * 65_700 + 8))


@pytest.mark.parametrize(
    "edits",
    [
        pytest.param(valve_data(VALVE_ROW, VALVE_ROW.replace("600", "900")), id="two data rows"),
        pytest.param(valve_data(VALVE_ROW, VALVE_ROW.replace("XV-101", "")), id="a data row that could be its own"),
        pytest.param(valve_data(VALVE_ROW.replace("90%", "most")), id="an unreadable coverage in its data row"),
        pytest.param([*valve_data(VALVE_ROW), step("Device tag", "XV-101", "most")], id="an unreadable step for it"),
        pytest.param([step("FMEA item", 5, "most")], id="an unreadable step for its mode"),
        pytest.param([(FMEA, "| 6 | XV-101 |", "| 6 | |")], id="a mode that could be its own"),
        pytest.param([adding(TEST, "untested: 5")], id="an unreadable list of untested modes"),
        pytest.param([(FUNCTION, "[PT-101]", "[PT-101, {}]")], id="an unreadable list of tests"),
        pytest.param([(FUNCTION, "[FMEA 101.1]", "[FMEA 101.1, {}]")], id="an unreadable list of FMEAs"),
        pytest.param([(FMEA, "leaks | 1200", "leaks | many")], id="an unreadable rate of one mode"),
        pytest.param([(FMEA, "| 600 |", "| 0 |"), (FMEA, "| 1200 |", "| 0 |")], id="rates of nothing"),
    ],
)
def test_a_device_in_doubt_gives_no_figure(tank, edits):
    assert subsystem(tank.apply(edits), VALVE)["pfd_avg"] is None


@pytest.mark.parametrize(
    "design",
    [pytest.param("type: C, sc: 2", id="an unreadable type"), pytest.param("type: A, sc: 9", id="an unreadable SC")],
)
def test_a_design_in_doubt_earns_no_sil(tank, design):
    assumed = valve_group(f"design: {{lambda_du: 600 FIT, lambda_s: 1200 FIT, {design}}}")
    tank.apply([adding(FUNCTION, "stage: specification"), assumed])
    assert subsystem(tank, VALVE)["sil_by_architecture"] is None


def test_a_device_on_no_bom_earns_no_sil(tank):
    assert subsystem(tank.edit(SHEET, "| XV-101 | Inlet valve | A | 2 |\n", ""), VALVE)["sil_by_architecture"] is None


def test_with_no_safe_rate_there_is_no_spurious_trip_rate(tank):
    found = results(tank.apply([adding(FUNCTION, "stage: specification"), valve_group("design: {lambda_du: 1e-7}")]))
    assert found["subsystems"][VALVE]["pfd_avg"] == approx(1e-7 * 4388)
    assert found["spurious_trip_rate"] is None


def test_a_mode_that_is_declared_untested_earns_nothing_from_a_step(tank):
    tank.edit(*adding(TEST, "untested: {5: The plant cannot stop}"))
    assert subsystem(tank, VALVE)["pfd_avg"] == approx(600e-9 * (65_700 + 8))


def test_the_faults_of_a_slow_diagnostic_are_revealed_only_as_far_as_the_step_does(tank):
    tank.apply([(SRS, "continuous", "1 month"), (TEST, "| 1 | Wet the fork | It switches |\n", "")])
    found = results(tank.edit(*step("FMEA item", 1, "50%")))
    fork = found["subsystems"][SWITCH]
    assert (fork["lambda_du"], fork["lambda_dd"], fork["proof_test_coverage"]) == approx((1000e-9, 0, 0.5))
    assert not any("Frequency monitor" in claim["credit"] for claim in found["rests_on"])


def test_one_unknown_subsystem_leaves_no_figure_of_the_others_alone(tank):
    found = results(tank.edit(FMEA, "leaks | 1200", "leaks | many"))
    assert found["max_proof_test_interval_h"] is None
    assert set(found["pfd_avg_by_method"].values()) == {None}


def test_one_unknown_channel_leaves_its_group_without_rates(tank):
    tank.edit(*valve_group("voting: 1oo2, beta: 10%, channels: [XV-101, XV-102]"))
    assert subsystem(tank, VALVE)["lambda_du"] is None


@pytest.mark.parametrize(
    ("keys", "per_year"),
    [
        pytest.param("barriers: [{name: Trip, function: SF-LEV-001}]", approx(3.606e-4), id="the computed figure"),
        pytest.param("barriers: [{name: Trip, function: SF-LEV-001, probability: 0.01}]", approx(1e-3), id="stated"),
        pytest.param("barriers: [{name: Bund, probability: 0.01}], barrers: []", None, id="an unknown key"),
    ],
)
def test_an_event_trees_outcome(tank, keys, per_year):
    tank.edit(*adding(HAZARD, f"event_trees: [{{name: Spill, frequency: 0.1 /yr, {keys}}}]"))
    assert tank.results("HA-LEV-001")["event_trees"][0]["outcome_per_year"] == per_year


def test_a_function_that_the_exact_method_refuses_does_not_pass(tank):
    # An hourly test for 15 years is too many tests.
    found = results(tank.edit(*valve_group("proof_test_interval: 1 h, channels: [XV-101]")))
    assert (found["sil_achieved"], found["pfd_avg_by_method"]["exact"], found["verdict"]) == (2, None, "unknown")


def test_groups_that_are_nested_too_deeply_give_no_figure(tank):
    tank.edit(*valve_group("channels: [{" * 4 + "channels: [XV-101]" + "}]" * 4))
    assert results(tank)["pfd_avg"] is None


@pytest.mark.parametrize(
    "edits",
    [
        pytest.param(valve_data(VALVE_ROW, VALVE_ROW.replace("600", "900")), id="two data rows"),
        pytest.param(valve_data(VALVE_ROW.replace("XV-101", "")), id="a data row that could be its own"),
        pytest.param([(FMEA, "| 6 | XV-101 |", "| 6 | |")], id="a mode that could be its own"),
        pytest.param([(FMEA, "leaks | 1200", "leaks | many")], id="an unreadable rate of one mode"),
    ],
)
def test_assumed_rates_do_not_stand_in_for_rates_in_doubt(tank, edits):
    assumed = valve_group("design: {lambda_du: 1 FIT}, channels: [XV-101]")
    assert subsystem(tank.apply([*edits, adding(FUNCTION, "stage: specification"), assumed]), VALVE)["pfd_avg"] is None


@pytest.mark.parametrize(
    "layer",
    [
        pytest.param("{name: High level trip, type: sif, pfd: 0.1, devices: [LSH-102]}", id="by its title"),
        pytest.param("{name: Second, layer: IPL-1}", id="by the title of a layer entry"),
        pytest.param("{name: Operator, pfd: 0.1, time_available: 1 min}", id="a hurried alarm with no type"),
    ],
)
def test_a_layer_is_judged_as_what_it_is_whatever_it_is_called(tank, layer):
    tank.write("layer.md", "---\nid: IPL-1\ntitle: High level trip\npfd: 0.1\n---\n")
    assert "layer-overcredited" in errors(tank.edit(HAZARD, ALARM, layer))
