"""The closed forms, against published figures and hand calculations."""

from dataclasses import replace

import pytest
from pytest import approx

from siltrace import Device, Group, Rates, Voting, pfd_avg, pfh, spurious_trip_rate
from siltrace.model.quantities import voting
from siltrace.reliability import architecture, bands, lopa
from siltrace.reliability.beta import beta_from_score
from siltrace.reliability.methods import group_pfd_avg, method_for
from siltrace.reliability.search import largest_within
from siltrace.reliability.working import Working


def group(text, rates, interval=8760, **settings):
    vote = voting(text)
    each = rates if isinstance(rates, list) else [rates] * vote.n
    return Group(
        vote, tuple(part if isinstance(part, Group) else (Device("", part),) for part in each), interval, **settings
    )


DU = Rates(du=1e-6)
MIXED = Rates(sd=2e-6, su=5e-7, dd=3e-6, du=1e-6)
SENSOR = group("2oo3", Rates(dd=1.41e-6, du=5.65e-7), 4380, mttr_h=8, beta=0.05, beta_d=0.025)
SRS_EXAMPLE = [
    SENSOR,
    group("1oo1", Rates(dd=6.42e-7, du=1.09e-7), 4380, mttr_h=8),
    group("1oo1", Rates(dd=2.67e-7, du=3.35e-8), 4380, mttr_h=8),
]


def test_the_srs_standards_worked_example():
    assert [pfd_avg(part, "srs") for part in SRS_EXAMPLE] == approx([6.65e-5, 2.44e-4, 7.55e-5], rel=1e-3)
    assert pfd_avg(SRS_EXAMPLE, "srs") == approx(3.86e-4, rel=1e-3)


@pytest.mark.parametrize(
    ("hours", "total"),
    [
        pytest.param(2190, 1.96e-4, id="3 months"),
        pytest.param(8760, 7.73e-4, id="12 months"),
        pytest.param(13140, 11.7e-4, id="18 months"),
    ],
)
def test_the_srs_standards_sensitivity_as_corrected(hours, total):
    assert pfd_avg([part.with_interval(hours) for part in SRS_EXAMPLE], "srs") == approx(total, rel=4e-3)


def test_1oo1d_nt_has_its_bracket_in_the_right_place():
    subject = group("1oo1D-NT", MIXED, 10_000, mttr_h=72)
    for method in ("isa", "srs", "iec61508"):
        assert pfd_avg(subject, method) == approx(0.005 + 5e-6 * 72)
    assert pfh(subject) == approx(4e-6)
    assert spurious_trip_rate(subject) == approx(5e-7)


def test_1oo2d():
    # t′ = (1e-6·5008 + 5e-6·8) / 6e-6 = 841.33 h; U = 9e-7; L + λSD = 9e-7 + 2.85e-6 + 2e-6 = 5.75e-6
    subject = group("1oo2D", MIXED, 10_000, mttr_h=8, mrt_h=8, beta=0.1, beta_d=0.05)
    double = 2 * 9e-7 * 5.75e-6 * 841.3333
    assert pfd_avg(subject) == approx(double * 3341.333 + 0.04 * 3e-6 * 841.3333 + 1e-7 * 5008 + 0.05 * 3e-6 * 8)
    assert pfh(subject) == approx(double + 0.04 * 3e-6 + 1e-7)


def test_unlike_channels():
    pair = group("1oo2", [DU, Rates(du=4e-6)], 10_000, beta=0.1)
    assert pfd_avg(pair) == approx(0.81 * 0.01 * 0.04 / 3 + 0.1 * 2e-6 * 5000)
    trio = group("2oo3", [DU, Rates(du=2e-6), Rates(du=3e-6)], 10_000)
    assert pfd_avg(trio) == approx((2 + 3 + 6) * 1e-4 / 3)
    assert pfd_avg(group("2oo2", [DU, Rates(du=3e-6)], 10_000)) == approx(0.02)


def test_partial_coverage_weights_the_interval():
    valve = Group(Voting(), ((Device("", DU, 0.9, 0.6),),), 8760, mission_time_h=87_600, partial_test_interval_h=730)
    assert pfd_avg(valve) == approx(1e-6 * (0.6 * 730 + 0.3 * 8760 + 0.1 * 87_600) / 2)


def test_isa_between_groups_does_not_multiply_averages():
    single = group("1oo1", DU, 10_000)
    assert pfd_avg(group("1oo2", [single, single], 10_000), "isa") == approx(1e-4 / 3)
    assert pfd_avg(group("2oo2", [single, single], 10_000), "isa") == approx(0.01)
    pair = group("1oo2", DU, 10_000)
    assert pfd_avg(group("1oo2", [pair, pair], 10_000), "isa") == approx(1e-8 / 5)


def test_pfh_adds_detected_faults_that_only_alarm():
    assert pfh(group("2oo2", MIXED)) == approx(2e-6)
    assert pfh(group("2oo2", MIXED, trips_on_detected_fault=False)) == approx(8e-6)
    pair = group("1oo2", MIXED, beta=0.1, beta_d=0.05)
    # L = 3.75E-06 and t(2) = 4380/4 h. The last fault may now be one of the 2.85E-06 that are detected.
    added = 0.05 * 3e-6 + 2 * 3.75e-6 * 1095 * 2.85e-6
    assert pfh(replace(pair, trips_on_detected_fault=False)) - pfh(pair) == approx(added)


@pytest.mark.parametrize(
    ("subject", "wanted", "used"),
    [
        pytest.param(group("1oo3", DU), "srs", "iec61508", id="srs has no 1oo3"),
        pytest.param(group("2oo2", DU), "srs", "iec61508", id="srs has no 2oo2"),
        pytest.param(group("1oo2D", DU), "isa", "iec61508", id="isa has no 1oo2D"),
        pytest.param(group("1oo2", [DU, MIXED]), "srs", "iec61508", id="srs has no unlike channels"),
        pytest.param(group("1oo1D-NT", DU), "iec61508", "isa", id="iec61508 has no 1oo1D-NT"),
        pytest.param(group("1oo2", DU, staggered=True), "isa", "exact", id="isa has no staggering"),
        pytest.param(group("1oo2", [group("2oo2", DU), DU]), "srs", "exact", id="srs has no nested groups"),
        pytest.param(group("2oo3", [group("2oo2", DU), DU, DU]), "isa", "exact", id="isa has no 2oo3 between groups"),
    ],
)
def test_a_change_of_method_is_said(subject, wanted, used):
    choice = method_for(subject, wanted)
    assert choice.method == used
    assert wanted in choice.reason
    assert pfd_avg(subject, wanted) == pfd_avg(subject, used)


@pytest.mark.parametrize("method", ["iec61508", "srs", "isa"])
@pytest.mark.parametrize("text", ["1oo1", "2oo2", "1oo2", "2oo3", "2oo5", "1oo2D", "1oo1D-NT"])
@pytest.mark.parametrize(
    "first", [MIXED, Rates(1e-7, 1e-7, 1e-6, 4e-6), group("1oo2", MIXED, beta=0.1)], ids=["like", "unlike", "nested"]
)
def test_the_working_gives_its_results_on_a_calculator(method, text, first):
    subject = group(text, [first] + [MIXED] * (voting(text).n - 1), mttr_h=8, mrt_h=24, beta=0.1, beta_d=0.05)
    working = Working()
    group_pfd_avg(subject, method, working)
    pfh(subject, working)
    spurious_trip_rate(subject, working)
    for step in working.steps:
        typed = step.numbers.replace("×", "*").replace("−", "-").replace("^", "**").replace("²", "**2")
        assert eval(typed) == approx(step.value, rel=5e-4, abs=0), step


@pytest.mark.parametrize(
    ("pfd", "sil"),
    [
        pytest.param(0.1, 0, id="the edge of SIL 1"),
        pytest.param(0.0999, 1, id="just in SIL 1"),
        pytest.param(0.01, 1, id="the edge of SIL 2"),
        pytest.param(1e-6 / 1e-3, 2, id="the edge of SIL 3 as a quotient"),
        pytest.param(9.99e-4, 3, id="just in SIL 3"),
        pytest.param(1e-4, 3, id="the edge of SIL 4"),
        pytest.param(1e-7, 4, id="beyond SIL 4"),
    ],
)
def test_bands(pfd, sil):
    assert bands.sil_of_pfd(pfd) == bands.sil_of_pfh(pfd / 1e4) == sil


@pytest.mark.parametrize(
    ("kind", "sff", "by_hft"),
    [
        pytest.param("A", 0.59, [1, 2, 3], id="type A below 60%"),
        pytest.param("A", 3e-8 / 5e-8, [2, 3, 4], id="type A at 60% as a quotient"),
        pytest.param("A", 0.9, [3, 4, 4], id="type A at 90%"),
        pytest.param("A", 0.99, [3, 4, 4], id="type A at 99%"),
        pytest.param("B", 0.59, [0, 1, 2], id="type B below 60%"),
        pytest.param("B", 0.8996, [1, 2, 3], id="type B just below 90%"),
        pytest.param("B", 0.9, [2, 3, 4], id="type B at 90%"),
        pytest.param("B", 0.99, [3, 4, 4], id="type B at 99%"),
    ],
)
def test_route_1h(kind, sff, by_hft):
    sil = architecture.device_sil_1h(kind, sff)
    assert [architecture.group_sil_1h(Voting(1, n), [sil] * n) for n in (1, 2, 3)] == by_hft


def test_other_routes():
    assert architecture.group_sil_1h(Voting(2, 3), [3, 1, 2]) == 3
    assert [architecture.sil_2h(hft, low_demand=True) for hft in range(4)] == [2, 3, 4, 4]
    assert [architecture.sil_2h(hft, low_demand=False) for hft in range(3)] == [1, 3, 4]
    # The handbook's appendix F: 1ooX between a 2oo3 and a 1oo2 group tolerates 1 + 1 + 1; XooX the lowest.
    assert architecture.fault_tolerance(Voting(1, 2), [1, 1]) == 3
    assert architecture.fault_tolerance(Voting(2, 2), [1, 0]) == 0


@pytest.mark.parametrize(
    ("score", "same", "diverse"),
    [
        pytest.param(0, 10, 5, id="0 points"),
        pytest.param(4.5, 10, 5, id="4.5 points"),
        pytest.param(5, 5, 2.5, id="5 points"),
        pytest.param(12.5, 2, 1, id="12.5 points"),
        pytest.param(14.5, 2, 1, id="14.5 points"),
        pytest.param(15, 1, 0.5, id="15 points"),
        pytest.param(17.5, 1, 0.5, id="17.5 points"),
        pytest.param(18, 0.5, 0.5, id="18 points"),
    ],
)
def test_beta_from_a_score(score, same, diverse):
    assert [beta_from_score(score, diverse=kind) * 100 for kind in (False, True)] == approx([same, diverse])


def test_part_of_an_order_counts_as_a_whole_one():
    assert [lopa.orders_of_reduction(frequency / 8760, 1e-5 / 8760) for frequency in (0.1, 0.11, 1e-6)] == [4, 5, 0]


def test_the_search_comes_from_below():
    found = largest_within(lambda x: x * x + x, 110, 500, 1, 1e6)
    assert 10 - 2e-5 < found < 10
    assert largest_within(lambda x: 1 + x / 1e9, 2, 5, 1, 100) == 100
    assert largest_within(lambda x: 3 + x, 2, 5, 1, 100) is None
