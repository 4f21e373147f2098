"""Functions that share a device, where no trial can reach: another design, and too many shared states."""

import pytest
from pytest import approx

from siltrace.analysis.demands import demand_rate, demands_on
from siltrace.analysis.lopa import with_performance
from siltrace.analysis.performance import Performance
from siltrace.reliability import shared_events
from support import Plant
from support.exchange import export
from support.trials import _suite, apply

YEAR = 8760


def bench(folder, *edits):
    plant = Plant(folder, "bench")
    apply(plant, list(edits), _suite("order-and-sharing.yaml")["snippets"])
    return plant


def only_scenario(plant):
    (lopa,) = plant.load().analysis.lopas()
    return lopa


def test_a_better_sensor_does_not_make_up_for_a_shared_plc(tmp_path):
    lopa = only_scenario(bench(tmp_path, "one PLC", "both credited"))
    without_sensor = Performance(lopa.performance.subsystems[1:], lopa.performance.method)
    assert with_performance(lopa, without_sensor).residual * YEAR == approx(0.1 * 50e-9 * 4388, rel=0.01)


def test_with_too_many_shared_states_only_the_best_function_counts(tmp_path, monkeypatch):
    monkeypatch.setattr(shared_events, "MAX_STATES", 1)
    lopa = only_scenario(bench(tmp_path, "one PLC", "both credited"))
    assert lopa.residual * YEAR == approx(0.1 * 550e-9 * 4388, rel=0.01)


def test_and_in_high_demand_the_other_earns_nothing(tmp_path, monkeypatch):
    monkeypatch.setattr(shared_events, "MAX_STATES", 0)
    cause = ["hazard.md", "CAUSE", "{name: It fails, layers: [{function: SF-TEST-002}]}"]
    assert only_scenario(bench(tmp_path, "one PLC", "high demand", cause)).residual == approx(550e-9, rel=0.01)


def yearly_demands(plant):
    analysis = plant.load().analysis
    return {function.id: demand_rate(demands_on(analysis, function)) * YEAR for function in analysis.verifications}


@pytest.mark.parametrize(
    ("acts", "first", "second"), [("before", "SF-TEST-002", "SF-TEST-001"), ("after", "SF-TEST-001", "SF-TEST-002")]
)
def test_the_later_function_is_called_on_when_the_earlier_has_failed(tmp_path, acts, first, second):
    cause = f"{{name: Surge, frequency: 0.5 /yr, layers: [{{function: SF-TEST-002, acts: {acts}}}]}}"
    found = yearly_demands(bench(tmp_path, "a second function", ["hazard.md", "CAUSE", cause]))
    assert found == {first: approx(0.5), second: approx(0.5 * 500e-9 * 4388, rel=0.01)}


def test_causes_of_one_name_give_the_same_demands_after_an_export(tmp_path):
    loop = "{{name: Loop fails, frequency: 0.3 /yr, devices: [LIC-{}]}}".format
    spill = f"  - {{name: Spill, function: SF-TEST-001, tolerable_frequency: 1e-3 /yr, causes: [{loop(2)}]}}\n"
    plant = bench(tmp_path, "a cause", ["hazard.md", "CAUSE]}\n", f"{loop(1)}, {loop(2)}]}}\n{spill}"])
    assert yearly_demands(plant) == {"SF-TEST-001": approx(0.6)}
    export(plant, "csv", "out")
    plant.write("lopa.csv", (plant.root / "out/LOPA.csv").read_bytes())
    plant.write("hazard.md", plant.read("hazard.md").partition("scenarios:")[0] + "table: lopa.csv\n---\n")
    assert yearly_demands(plant) == {"SF-TEST-001": approx(0.6)}
