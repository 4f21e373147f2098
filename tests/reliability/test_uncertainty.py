"""The distribution against quadrature, which uses neither the lattice nor the sketch."""

import itertools
import math
from functools import partial
from statistics import NormalDist

import numpy as np
import pytest

from siltrace.reliability import methods
from siltrace.reliability.rates import Rates
from siltrace.reliability.sketch import Share
from siltrace.reliability.structure import Device, Group, Voting
from siltrace.reliability.uncertainty import Distribution
from support.length import length

NORMAL = NormalDist()
YEAR = 8760.0
MEASURES = {
    "iec61508": methods.pfd_avg,
    "exact": partial(methods.pfd_avg, method="exact"),
    "pfh": methods.pfh,
}


def multiple(z, factor):
    sigma = math.log(factor) / 1.645
    return math.exp(sigma * z - sigma**2 / 2)


def device(tag, du, dd=0.0, coverage=1.0):
    return (Device(tag, Rates(dd=dd, du=du), coverage),)


def group(m, *channels, interval=YEAR, beta=0.05, **settings):
    return Group(Voting(m, len(channels)), channels, interval, 8, 8, beta, beta / 2, **settings)


# A tag's letter is its source: devices with one letter move together.
STRUCTURES = {
    "like 1oo2 and a valve": lambda a, b: [
        group(1, device("a1", 2e-6 * a, 1e-5), device("a2", 2e-6 * a, 1e-5), beta=0.01),
        group(1, device("b", 3e-8 * b)),
    ],
    "unlike 1oo2 that only alarms": lambda a, b: [
        group(1, device("a", 1e-6 * a, 6e-6), device("b", 3e-6 * b), trips_on_detected_fault=False)
    ],
    "staggered 2oo3": lambda a, b: [
        group(2, device("a1", 2e-6 * a), device("a2", 2e-6 * a), device("b", 1e-6 * b), staggered=True)
    ],
    "nested": lambda a, b: [group(1, device("a", 1e-6 * a), group(1, device("b1", 4e-6 * b), device("b2", 4e-6 * b)))],
    "poorly tested for 20 years": lambda a, b: [
        group(1, device("a1", 2e-6 * a, 0, 0.7), device("a2", 2e-6 * a, 0, 0.7), mission_time_h=20 * YEAR),
        group(1, device("b", 5e-7 * b, 0, 0.8), mission_time_h=20 * YEAR),
    ],
    "mostly time under test": lambda a, b: [
        group(1, device("a", 4e-7 * a), device("b", 2e-6 * b), test_downtime_h=6.0)
    ],
    "three unlike channels": lambda a, b, c: [
        group(2, device("a", 2e-6 * a), device("b", 1e-6 * b, 5e-6), device("c", 5e-7 * c))
    ],
}


def distribution(groups, factor, measure, limit=None):
    shares = [(Share("abc".index(part.tag[0]), factor, part),) for one in groups for part in one.devices()]
    return Distribution(groups, shares, MEASURES[measure], measure == "pfh", (0.9,), limit)


def chance_below(build, factor, measure, limit):
    """Along the diagonal the result only rises, so bisect there, and use Gauss-Hermite points across it."""
    size = build.__code__.co_argcount
    axes = np.linalg.qr(np.column_stack([np.ones(size), np.eye(size)[:, 1:]]))[0]
    points, weights = np.polynomial.hermite_e.hermegauss(14 if size == 2 else 10)
    total = 0.0
    for across in itertools.product(range(len(points)), repeat=size - 1):
        start, low, high = axes[:, 1:] @ points[list(across)], -6.0, 6.0
        for _ in range(14):
            middle = (low + high) / 2
            result = MEASURES[measure](build(*(multiple(z + middle / math.sqrt(size), factor) for z in start)))
            low, high = (middle, high) if result < limit else (low, middle)
        total += NORMAL.cdf((low + high) / 2) * np.prod(weights[list(across)] / weights.sum())
    return total


@pytest.mark.parametrize("factor", [10, 3][: length(1, 2)], ids="factor {}".format)
@pytest.mark.parametrize("measure", MEASURES)
@pytest.mark.parametrize("name", STRUCTURES)
def test_within_one_per_cent_of_quadrature(name, measure, factor):
    build = STRUCTURES[name]
    groups = build(*[1.0] * build.__code__.co_argcount)
    limit = MEASURES[measure](groups) * 1.2
    found = distribution(groups, factor, measure, limit)
    below = partial(chance_below, build, factor, measure)
    assert below(found.percentile(0.9) * 0.99) < 0.9 < below(found.percentile(0.9) * 1.01)
    assert found.chance_below(limit) == pytest.approx(below(limit), abs=0.004)


@pytest.mark.parametrize("factor", [3, 10], ids="factor {}".format)
@pytest.mark.parametrize("decay", [1.0, 0.9], ids=["equal rows", "a few rows lead"])
def test_fifty_rows_against_their_convolution(decay, factor):
    rates = [2e-8 * decay**row for row in range(50)]
    sigma, cells = math.log(factor) / 1.645, 2**14
    width = 4 * sum(rates) / cells
    edges = (np.arange(cells) + 0.5) * width
    density = np.ones(1)
    for rate in rates:
        below = [NORMAL.cdf((math.log(edge / rate) + sigma**2 / 2) / sigma) for edge in edges]
        spectrum = np.fft.rfft(density, 2 * cells) * np.fft.rfft(np.diff(below, prepend=0), 2 * cells)
        density = np.fft.irfft(spectrum)[:cells]
    pfd, cumulative = edges * (YEAR / 2 + 8), np.cumsum(density)
    limit = sum(rates) * YEAR / 2 * 1.1

    shares = [tuple(Share(row, factor, device("", rate)[0]) for row, rate in enumerate(rates))]
    found = Distribution([group(1, device("a", sum(rates)))], shares, methods.pfd_avg, False, (0.9,), limit)
    assert found.percentile(0.9) == pytest.approx(np.interp(0.9, cumulative, pfd), rel=0.01)
    assert found.chance_below(limit) == pytest.approx(np.interp(limit, pfd, cumulative), abs=0.005)


@pytest.mark.parametrize("limit", [1e-4, 3e-3], ids=["shorter", "longer"])
@pytest.mark.parametrize("name", ["like 1oo2 and a valve", "staggered 2oo3"])
def test_the_longest_interval_has_the_confidence_and_little_more(name, limit):
    hours = distribution(STRUCTURES[name](1, 1), 3, "iec61508").longest_interval_h(0.9, limit, YEAR, 50 * YEAR)
    chance = chance_below(
        lambda a, b: [one.with_interval(hours) for one in STRUCTURES[name](a, b)], 3, "iec61508", limit
    )
    assert 0.9 <= chance < 0.905


def test_time_under_test_may_call_for_a_longer_interval():
    build = STRUCTURES["mostly time under test"]
    groups = [one.with_interval(YEAR / 2) for one in build(1, 1)]
    hours = distribution(groups, 3, "iec61508").longest_interval_h(0.9, 1.3e-3, YEAR / 2, 50 * YEAR)
    assert (
        0.9
        <= chance_below(lambda a, b: [one.with_interval(hours) for one in build(a, b)], 3, "iec61508", 1.3e-3)
        < 0.905
    )


def test_the_larger_rate_matters_most():
    found = distribution([group(1, device("a", 1e-7)), group(1, device("b", 2e-6))], 3, "iec61508")
    assert found.influences()[1] > 0.95
