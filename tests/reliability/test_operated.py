"""The exact method on real test dates."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest

from siltrace import Device, Group, Rates, Voting, pfd_avg
from siltrace.reliability import field_rates
from siltrace.reliability.operated import DeviceRecord, OperatedModel

YEAR = 8760.0


def seeded_group(chance, name):
    m, n = chance.choice([(1, 1), (1, 2), (2, 2), (2, 3), (1, 3), (2, 4)])
    channels = []
    for number in range(n):
        # Staggering goes by rate, so these are tested in the order of the list.
        rates = Rates(dd=1e-6, du=(number + chance.uniform(1, 1.9)) * 1e-6)
        channels.append((Device(f"{name}{number}", rates, chance.choice([1.0, 0.9]), 0.5),))
    return Group(
        Voting(m, n),
        tuple(channels),
        chance.choice([YEAR, 2 * YEAR]),
        mttr_h=8,
        mrt_h=24,
        beta=0.1,
        beta_d=0.05,
        mission_time_h=10 * YEAR,
        partial_test_interval_h=chance.choice([None, YEAR / 4]),
        staggered=chance.random() < 0.5,
        test_all_on_failure=chance.random() < 0.5,
    )


def on_time(group):
    records = {}
    for turn, (device,) in enumerate(group.channels):
        phase = turn / group.voting.n if group.staggered else 0.0
        proof, partial = group.proof_test_interval_h, group.partial_test_interval_h
        partial_tests = np.arange(phase * partial, 10 * YEAR, partial) if partial else ()
        records[device.tag] = DeviceRecord([np.arange(phase * proof, 10 * YEAR, proof)], partial_tests)
    return records


@pytest.mark.parametrize("seed", range(40))
def test_tests_done_on_time_give_the_designs_exact_figure(seed):
    chance = random.Random(seed)
    groups = [seeded_group(chance, name) for name in "AB"]
    operated = OperatedModel(groups, on_time(groups[0]) | on_time(groups[1]), [], 10 * YEAR).average
    # The design adds the wait of a common cause for further staggered tests as a constant; the real dates do not.
    has_wait = any(group.staggered and group.voting.m > 1 and group.voting.redundant for group in groups)
    # Where staggered channels differ in coverage, the design lets only the better test find that share of it.
    has_poorer = any(
        group.staggered and len({one.proof_test_coverage for one in group.devices()}) > 1 for group in groups
    )
    tolerance = 3e-2 if has_poorer else 5e-3 if has_wait else 1e-9
    assert operated == pytest.approx(pfd_avg(groups, "exact"), rel=tolerance)


SINGLE = Group(Voting(1, 1), ((Device("A", Rates(du=1e-5)),),), YEAR)
PAIR = replace(SINGLE, voting=Voting(1, 2), channels=(*SINGLE.channels, (Device("B", Rates(du=1e-5)),)))


def hours_down(untested_h):
    return untested_h - (1 - math.exp(-1e-5 * untested_h)) / 1e-5


def test_a_late_test_by_hand():
    model = OperatedModel([SINGLE], {"A": DeviceRecord([[1.5 * YEAR]])}, [], 2 * YEAR)
    assert model.average == pytest.approx((hours_down(1.5 * YEAR) + hours_down(0.5 * YEAR)) / (2 * YEAR))


def test_a_device_is_as_old_as_the_oldest_part_of_its_test():
    model = OperatedModel([SINGLE], {"A": DeviceRecord([[YEAR], []])}, [], 2 * YEAR)
    assert model.average == pytest.approx(hours_down(2 * YEAR) / (2 * YEAR))


def test_bypasses_that_overlap_count_once():
    model = OperatedModel([SINGLE], {}, [(0, 60), (40, 100)], YEAR)
    assert model.average == pytest.approx((100 + hours_down(YEAR) - hours_down(100)) / YEAR)


def test_a_pair_with_one_channel_bypassed_is_a_single_channel():
    model = OperatedModel([PAIR], {"B": DeviceRecord(bypasses=[(0, YEAR)])}, [], YEAR)
    assert model.average == pytest.approx(hours_down(YEAR) / YEAR)


def test_the_bound_without_a_failure_by_hand():
    assert field_rates.upper_bound(0, 1e6) == pytest.approx(-math.log(0.3) / 1e6)


def test_the_bound_agrees_with_the_test_planner_in_the_manual_of_the_reliability_package():
    assert 1 / field_rates.upper_bound(6, 10_000, confidence=0.8) == pytest.approx(1101.88, abs=0.005)
