"""siltrace against the simulator, on seeded plants."""

import pytest

from oracle.generator import plant_of
from oracle.properties import Trial, never_more_hopeful, one_plant_one_verdict, worse_is_never_better
from support.length import length

PLANTS = length(8, 60)
MISREAD = {"unknown-field", "missing-field", "invalid-value", "invalid-table", "unread-content", "broken-link"}


@pytest.mark.parametrize("seed", range(PLANTS))
def test_the_three_properties_hold(seed, tmp_path):
    trial = Trial(plant_of(seed), tmp_path / "project")
    # A plant that siltrace cannot read or calculate would meet every property.
    assert not MISREAD & trial.rules("error")
    for function in trial.plant.functions:
        assert trial.of(function)["pfd_avg" if function.low_demand else "pfh"]

    broken = [*never_more_hopeful(trial), *one_plant_one_verdict(trial, seed), *worse_is_never_better(trial, seed)]
    assert not broken, f"The projects are in {tmp_path}"
