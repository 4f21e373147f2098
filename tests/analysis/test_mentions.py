"""Words in double brackets, on a page that is no entry."""

import pytest


@pytest.mark.parametrize(
    ("written", "says"),
    [
        ("Relief study", "There is no entry Relief study."),
        ("Setpoint", "like [[SF-PRES-001:Setpoint]]"),
        ("pfd_avg", "like [[SF-PRES-001:pfd_avg]]"),
    ],
)
def test_only_a_value_is_told_to_name_its_function(plant, written, says):
    (finding,) = plant.write("notes.md", f"See [[{written}]].\n").errors()
    assert says in finding.message
