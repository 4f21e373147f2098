"""Votes over many like channels, against the binomial distribution."""

import math

import pytest

from siltrace.reliability.exact import TimeModel
from siltrace.reliability.methods import pfd_avg, pfh
from siltrace.reliability.rates import Rates
from siltrace.reliability.spurious import spurious_trip_rate
from siltrace.reliability.structure import Device, Group, Voting

T = 8760.0
VOTES = [pytest.param(m, n, id=f"{m}oo{n}") for m, n in [(2, 12), (11, 12), (1, 64), (32, 64), (63, 64)]]


def vote(m, n, du, su=0.0, **settings):
    channels = tuple((Device(f"GD-{number}", Rates(su=su, du=du)),) for number in range(n))
    return Group(Voting(m, n), channels, T, **settings)


def binomial_average(m, n, du):
    """Simpson's rule over the chance that fewer than M channels work."""

    def failed(hours):
        down = -math.expm1(-du * hours)
        return sum(math.comb(n, k) * down**k * (1 - down) ** (n - k) for k in range(n - m + 1, n + 1))

    steps = 4000
    weights = [1, *([4, 2] * (steps // 2))[:-1], 1]
    return sum(weight * failed(T * step / steps) for step, weight in enumerate(weights)) / (3 * steps)


@pytest.mark.parametrize("du", [pytest.param(2e-6, id="rare faults"), pytest.param(1e-4, id="frequent faults")])
@pytest.mark.parametrize(("m", "n"), VOTES)
def test_the_exact_method_is_the_binomial_average(m, n, du):
    assert pfd_avg(vote(m, n, du), "exact") == pytest.approx(binomial_average(m, n, du), rel=1e-6, abs=0)


@pytest.mark.parametrize(("m", "n"), VOTES)
def test_annex_b_counts_the_sets_that_defeat_the_vote(m, n):
    faults, hidden = n - m + 1, 2e-6 * T
    at_the_test = math.comb(n, faults) * hidden**faults
    assert pfd_avg(vote(m, n, 2e-6)) == pytest.approx(at_the_test / (faults + 1), rel=1e-9, abs=0)
    assert pfh(vote(m, n, 2e-6)) == pytest.approx(at_the_test / T, rel=1e-9, abs=0)


@pytest.mark.parametrize(("m", "n"), VOTES)
def test_spurious_trips_need_m_channels_within_one_repair(m, n):
    expected = n * math.comb(n - 1, m - 1) * 1e-4 * (1e-4 * 8) ** (m - 1)
    assert spurious_trip_rate(vote(m, n, 1e-6, su=1e-4, mttr_h=8)) == pytest.approx(expected, rel=1e-9, abs=0)


def test_each_channel_of_2oo12_is_left_out_of_one_cut_set():
    assert [len(cut.events) for cut in TimeModel([vote(2, 12, 1e-6)]).cut_sets()] == [11] * 12


def test_each_channel_of_11oo12_is_in_a_sixth_of_the_failures():
    shares = TimeModel([vote(11, 12, 1e-8)]).importance()
    assert list(shares.values()) == pytest.approx([11 / 66] * 12, rel=1e-2)
