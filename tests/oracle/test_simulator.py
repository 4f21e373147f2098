"""The simulator against textbook cases, worked by hand, and against lives that are played one by one."""

import ast
import math
from pathlib import Path

import pytest

from oracle import demands
from oracle.dice import failed_demands
from oracle.generator import plant_of
from oracle.life import Life
from oracle.plant import MONTH, YEAR, Care, Cause, Device, Function, Group, Layer, Plant, Scenario
from support.length import length

RATE = 1e-7
H = RATE * YEAR
"""λDU·T of a device of 100 FIT that is tested yearly."""


def channels(tags, du=100, **keys):
    return [[Device(tag, du, **keys)] for tag in tags]


def function_of(*subsystems, demand_mode="low", **care):
    usual = Care(YEAR, mttr=8, mrt=0, on_detected_fault="alarm")
    return Function("SF", list(subsystems), Care(**care).within(usual), demand_mode)


def result(*subsystems, **keys):
    function = function_of(*subsystems, **keys)
    return Life(Plant([function])).result(function)


def close(figure):
    """The hand figures are the first terms of a series in λT."""
    return pytest.approx(figure, rel=0.005)


@pytest.mark.parametrize(
    ("group", "by_hand"),
    [
        (Group(1, channels("A")), H / 2),
        (Group(2, channels("AB")), H),
        (Group(1, channels("AB")), H**2 / 3),
        (Group(2, channels("ABC")), H**2),
        (Group(1, channels("ABC")), H**3 / 4),
        (Group(1, channels("AB"), beta=0.1), (0.9 * H) ** 2 / 3 + 0.1 * H / 2),
        (Group(1, channels("AB"), staggered=True), 5 / 24 * H**2),
        (Group(1, channels("AB"), beta=1, staggered=True), H / 4),
        (Group(2, channels("ABC"), beta=1, staggered=True), H / 2),
        (Group(2, channels("ABC"), beta=1, staggered=True, test_all_on_failure=True), H / 6),
        (Group(1, channels("A") + channels("B", 400), beta=1), H / 2),
        (Group(1, channels("A", dd=5000), Care(mrt=24)), H / 2 + RATE * 24 + 5e-6 * 8),
        (Group(1, channels("A", service_factor=3)), 3 * H / 2),
        (Group(1, channels("A"), fixed_pfd=1e-3), H / 2 + 1e-3),
        (Group(1, channels("A"), Care(partial_test_interval=3 * MONTH, partial_test_coverage=0.6)), 0.55 * H / 2),
        (Group(1, channels("A", coverage=0.9)), (0.9 + 0.1 * 10) * H / 2),
        (Group(1, channels("A", coverage=0.9), Care(mission_time=5 * YEAR)), (0.9 + 0.1 * 5) * H / 2),
        # Overhauls after four and eight years of ten: stretches of 4, 4 and 2.
        (Group(1, channels("A", coverage=0.9), Care(mission_time=4 * YEAR)), (0.9 + 0.1 * 3.6) * H / 2),
    ],
)
def test_pfd_avg_by_hand(group, by_hand):
    assert result(group, mission_time=10 * YEAR if group.devices()[0].coverage else None) == close(by_hand)


def test_a_large_rate_follows_the_exponential():
    assert result(Group(1, channels("A", 1e9 / YEAR))) == pytest.approx(1 / math.e)


def test_each_device_s_share_of_a_common_cause_waits_for_its_own_test():
    def leg(solenoid, valve):
        return Group(2, [Group(1, channels(solenoid), Care(3 * MONTH)), *channels(valve, 300)])

    assert result(Group(1, [leg("S", "V"), leg("T", "W")], beta=1)) == close(H / 8 + 3 * H / 2)


def test_time_under_test():
    function = function_of(Group(1, channels("A")))
    function.test_downtime = 2
    assert Life(Plant([function])).pfd(function) == close(H / 2 + 2 / YEAR)


@pytest.mark.parametrize(
    ("group", "action", "by_hand"),
    [
        (Group(1, channels("A", dd=900)), "trip", RATE),
        (Group(1, channels("A", dd=900)), "alarm", 10 * RATE),
        (Group(1, channels("A", dd=900, diagnostic_h=8)), "trip", 10 * RATE),
        (Group(1, channels("AB")), "trip", RATE * H),
        (Group(2, channels("ABC")), "trip", 3 * RATE * H),
        (Group(1, channels("AB", dd=900)), "alarm", 2 * 10 * RATE * (H / 2 + 9 * RATE * 8)),
        (Group(1, channels("AB"), beta=0.1), "trip", 0.1 * RATE + 0.81 * RATE * H),
    ],
)
def test_pfh_by_hand(group, action, by_hand):
    assert result(group, demand_mode="continuous", on_detected_fault=action) == close(by_hand)


def test_functions_that_are_tested_together_or_share_a_device():
    first, second = (function_of(Group(1, channels(tag))) for tag in "AB")
    assert Life(Plant([first, second])).pfd(first, second) == close(4 / 3 * (H / 2) ** 2)
    for function in (first, second):
        function.subsystems.append(Group(1, channels("P", 1)))
    assert Life(Plant([first, second])).pfd(first, second) == close(H / 200 + H**2 / 3)


def life_with(function, *causes):
    return Life(Plant([function], [Scenario(function, [cause]) for cause in causes]))


def test_only_what_acts_first_spares_a_function_its_demands():
    function, layers = function_of(Group(1, channels("A"))), [Layer("relief", 0.01), Layer("alarm", 0.1)]
    life = life_with(function, Cause("Blocked", 10, layers=layers, enabling=0.5, conditional=0.2))
    assert demands.demand_rate(life, function) == close(0.5)
    assert demands.residual(life, life.plant.scenarios[0]) == close(0.5 * 0.2 * 0.01 * H / 2)


@pytest.mark.parametrize(("device", "by_hand"), [("P-1", 0.6), ("P-2", 1.2)])
def test_a_cause_is_known_by_its_name_and_its_device(device, by_hand):
    function = function_of(Group(1, channels("A")))
    life = life_with(function, Cause("Loop fails", 0.6, "P-1"), Cause("Loop fails", 0.6, device))
    assert demands.demand_rate(life, function) == close(by_hand)


def test_in_high_demand_each_hidden_fault_meets_a_demand():
    function, layers = function_of(Group(1, channels("A")), demand_mode="high"), [Layer("relief", 0.1)]
    life = life_with(function, Cause("Charge", 1e6, layers=[*layers, Layer("bpcs", 0.1)], enabling=0.1))
    assert demands.residual(life, life.plant.scenarios[0]) == close(0.1 * H)


@pytest.mark.parametrize("seed", range(length(3, 12)))
def test_lives_played_one_by_one_agree(seed):
    """The rates are raised, so that few lives are enough."""
    plant, lives = plant_of(seed), 50_000
    for device in plant.devices():
        device.du, device.dd = device.du * 20, device.dd * 20
    life = Life(plant)
    for functions in (plant.functions[:1], plant.functions[:2]):
        expected = life.pfd(*functions)
        assert failed_demands(life, functions, lives) == pytest.approx(expected, abs=4 * math.sqrt(expected / lives))


def test_only_the_writer_of_projects_knows_siltrace_and_only_its_public_names():
    found = []
    for file in Path(__file__).parent.glob("*.py"):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = [node.module] if isinstance(node, ast.ImportFrom) else [alias.name for alias in node.names]
                found += [(file.name, name) for name in names if name.startswith("siltrace")]
    assert found == [("project.py", "siltrace")]
