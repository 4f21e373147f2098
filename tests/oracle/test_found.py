"""The smallest plants on which a property once failed. Few seeded plants are of these kinds."""

import pytest

from oracle.plant import MONTH, YEAR, Care, Cause, Device, Function, Group, Layer, Plant, Scenario
from oracle.properties import Trial, never_more_hopeful


def function_of(sensor, interval_h=YEAR, number=1, **keys):
    ideal = [Group(1, [[Device(f"D{number}{place}0", 0.001)]], Care(on_detected_fault="alarm")) for place in (1, 2)]
    return Function(f"SF-TEST-00{number}", [sensor, *ideal], Care(interval_h, mttr=8, on_detected_fault="trip"), **keys)


def alike(numbers, du, **keys):
    return [[Device(f"D{number}", du, **keys)] for number in numbers]


QUARTERLY = Group(1, alike([2], 2900), Care(3 * MONTH))
STAGGERED = Group(1, alike([3, 4], 600), beta=0.02, staggered=True)
FUNCTIONS = {
    "a slow diagnostic in a vote": function_of(
        Group(1, alike([1, 2], 1000, dd=9000, written="fmea", diagnostic_h=8), beta=0.1),
        demand_mode="continuous",
        process_safety_time=0.01,
    ),
    "a well-tested device beside a valve": function_of(
        Group(1, [*alike([1], 2500), Group(2, [QUARTERLY, *alike([3], 1000)])], beta=0.1), 4 * YEAR
    ),
    "a staggered group beside two plain channels": function_of(Group(2, [*alike([1, 2], 500), STAGGERED], beta=0.1)),
}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_it_is_not_too_hopeful(name, tmp_path):
    trial = Trial(Plant([FUNCTIONS[name]]), tmp_path / "project")
    assert trial.of(FUNCTIONS[name])["verdict"] == "pass"
    assert not list(never_more_hopeful(trial))


def test_a_credited_closed_form_gives_no_pass_that_the_plant_denies(tmp_path):
    function = function_of(Group(1, alike([1], 100, dd=9000)), method="isa")
    scenario = Scenario(None, [Cause("Loop fails", 0.1, layers=[Layer(function=function)])])
    assert not list(never_more_hopeful(Trial(Plant([function], [scenario]), tmp_path / "project")))


def test_vaguer_data_earn_no_silent_pass_and_no_longer_interval(tmp_path):
    def assessed(error_factor):
        function = function_of(Group(1, alike([1], 2200, error_factor=error_factor)), sil=2, min_confidence=0.7)
        trial = Trial(Plant([function]), tmp_path / "project")
        interval_h = trial.of(function)["max_proof_test_interval_at_confidence_h"]
        return trial.of(function)["verdict"], interval_h, "doubtful-value" in trial.rules("warning")

    verdict, sharp_h, is_doubted = assessed(2.4)
    assert (verdict, is_doubted) == ("fail", False)
    for error_factor in (4, 5, 10):
        verdict, interval_h, is_doubted = assessed(error_factor)
        assert is_doubted or (verdict == "fail" and interval_h <= sharp_h * 1.03)


def test_an_unknown_requirement_earns_no_interval(tmp_path):
    sized = function_of(Group(1, alike([1], 500)))
    lapsed = function_of(Group(1, alike([2], 500, written="vendor", at_interval_h=YEAR)), 2 * YEAR, number=2)
    scenario = Scenario(sized, [Cause("Loop fails", 0.1, layers=[Layer(function=lapsed)])])
    results = Trial(Plant([sized, lapsed], [scenario]), tmp_path / "project").of(sized)
    assert (results["verdict"], results["max_proof_test_interval_h"]) == ("unknown", None)
