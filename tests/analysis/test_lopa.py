"""From hazard to target."""

import pytest
from pytest import approx

from support import HAZARD, SRS, adding
from support.refinery import scenario

CRITERIA = adding(SRS, "risk_criteria:\n  severity: {4: 1e-5 /yr}\n  likelihood: {2: 0.01, 3: 0.1 /yr}")


def first(plant, hazard="HA-PRES-001"):
    return plant.results(hazard)["scenarios"][0]


@pytest.mark.parametrize(
    ("rrf", "sil"),
    [
        pytest.param(0.5, 0, id="no reduction needed"),
        pytest.param(10, 0, id="top of no SIL"),
        pytest.param(10.1, 1, id="just SIL 1"),
        pytest.param(100, 1, id="top of SIL 1"),
        pytest.param(100.1, 2, id="just SIL 2"),
        pytest.param(1000, 2, id="top of SIL 2"),
        pytest.param(1001, 3, id="just SIL 3"),
        pytest.param(2e5, 5, id="beyond SIL 4"),
    ],
)
def test_band_edges(plant, rrf, sil):
    layers = "[{name: A, pfd: 0.1}, {name: B, pfd: 0.1}]"
    plant.edit(
        *scenario(f"function: SF-PRES-001, causes: {{name: Leak, frequency: {rrf * 1e-3:.6g}, layers: {layers}}}")
    )
    assert (first(plant)["required_pfd"], first(plant)["required_sil"]) == (approx(1 / rrf), sil)


def test_modifiers_and_the_residual_risk(plant):
    plant.edit(HAZARD, "0.025 /yr", "0.025 /yr\n        modifiers: {name: Occupancy, probability: 40%}")
    assert first(plant)["mitigated_per_year"] == approx(0.011)
    assert first(plant)["residual_per_year"] == approx(0.011 * 2.8701e-4, rel=1e-4)


@pytest.mark.parametrize(
    ("layer", "sil", "pfd"),
    [
        pytest.param("credits: 1", 3, 1e-3, id="one credit"),
        pytest.param("credits: 4", 0, 1, id="credits enough"),
        pytest.param("pfd: 0.1", 3, 1e-5 / 0.011, id="a PFD leaves the matrix"),
    ],
)
def test_the_risk_matrix_needs_a_scenario_wholly_in_its_terms(plant, layer, sil, pfd):
    causes = ", ".join(f"{{name: C{n}, likelihood: {n}, layers: [{{name: L, {layer}}}]}}" for n in (2, 3))
    plant.apply([CRITERIA, (HAZARD, "scenarios:\n", f"scenarios:\n  - {{name: M, severity: 4, causes: [{causes}]}}\n")])
    assert (first(plant)["required_sil"], first(plant)["required_pfd"]) == (sil, approx(pfd))


def test_a_bad_scenario_leaves_the_others_computed(plant):
    plant.edit(*scenario("causes: {name: Leak, likelihood: 7}"))
    assert [item["required_pfd"] for item in plant.results("HA-PRES-001")["scenarios"]] == [None, approx(8e-4)]


def test_functions_may_credit_each_other_with_their_computed_pfd(accelerator):
    accelerator.write("HAZ003-IE01.md", accelerator.read("HAZ003-IE01.md").replace(", pfd: 0.01}", "}"))
    assert accelerator.errors() == []
    required = accelerator.results("HAZ003-IE01")["scenarios"][1]["required_pfh"]
    # The lock and its key fail at 6.0E-08. The PLCs' common cause, 5% of 3 FIT, takes SIF02 down with it.
    both = (6e-8 * 7.8373e-4 + 1.5e-10) / (6e-8 + 1.5e-10)
    assert required == approx(1e-6 / 8760 / (0.1 * both), rel=2e-3)


def test_a_credit_beyond_the_computed_pfd(accelerator):
    accelerator.edit("HAZ003-IE01.md", "SIF02, pfd: 0.01", "SIF02, pfd: 7e-4")
    assert [(finding.rule, finding.subject) for finding in accelerator.errors()] == [("layer-overcredited", "SIF02")]


def test_a_credit_beyond_the_achieved_sil_gets_a_warning(accelerator):
    accelerator.edit("HAZ003-IE01.md", "SIF04, pfd: 0.01", "SIF04, pfd: 6e-4")
    assert [finding.severity for finding in accelerator.findings() if finding.rule == "layer-overcredited"] == [
        "warning"
    ]


def test_sif02_is_no_layer_for_sif03(accelerator):
    accelerator.edit(
        "HAZ003-IE02.md", "        layers:\n", "        layers:\n          - {function: SIF02, pfd: 0.01}\n"
    )
    (error,) = accelerator.errors()
    assert (error.rule, error.where.line) == ("layer-not-independent", accelerator.line_of("HAZ003-IE02.md", "SIF02"))
    assert "Relay001, C001, Relay002, C002" in error.message


def test_a_shared_logic_solver_is_a_warning(accelerator):
    def shared():
        return [finding.severity for finding in accelerator.findings() if finding.rule == "shared-logic"]

    assert shared() == ["warning", "warning"]
    accelerator.edit("SIF04.md", "LS001, LS002", "LS003, LS004").edit("DATA-devices.md", "LS002", "LS002, LS003, LS004")
    assert shared() == []


def test_an_event_tree_takes_a_functions_computed_pfd(accelerator):
    accelerator.edit("HAZ003-IE02.md", "probability: 0.0009433", "function: SIF02")
    outcome = accelerator.results("HAZ003-IE02")["event_trees"][0]["outcome_per_year"]
    assert outcome == approx(2.48 * 0.5 * 1e-4 * 7.8373e-4, rel=1e-4)
