"""Places where a slip would give a more hopeful figure. Each expected value is worked out beside it."""

import math
from dataclasses import replace

import pytest
from pytest import approx

from siltrace import Device, Group, Rates, Voting, pfd_avg, pfd_curve, pfh, spurious_trip_rate
from siltrace.reliability import architecture, bands, lopa
from siltrace.reliability.exact import TimeModel
from siltrace.reliability.poisson import chance_of_at_least
from siltrace.reliability.rates import rate_from_b10d, split_rate

T = 10_000
"""The proof test interval. With λ = 1E-08, λT is 1E-04, and first-order formulas hold to that share."""


def device(tag, du=1e-8, proof=1.0, partial=0.0, **rates):
    return (Device(tag, Rates(du=du, **rates), proof, partial),)


def group(m, *channels, interval=T, variant="", **settings):
    return Group(Voting(m, len(channels), variant), channels, interval, **settings)


def close(value, rel=2e-3):
    return approx(value, rel=rel, abs=0)


def exact(*groups):
    return pfd_avg(groups, "exact")


EITHER_ORDER = pytest.mark.parametrize("step", [1, -1], ids=["kinder first", "kinder last"])


# A device in two places


@EITHER_ORDER
@pytest.mark.parametrize(
    ("kinder", "harsher", "expected"),
    [
        pytest.param({"interval": T / 10}, {}, 1e-8 * T / 2, id="a longer interval"),
        pytest.param({}, {"mrt_h": 1000}, 1e-8 * (T / 2 + 1000), id="a longer repair"),
        pytest.param({"interval": T / 2, "mrt_h": 2400}, {}, 1e-8 * T / 2, id="an interval that outweighs a repair"),
        pytest.param(
            {}, {"interval": T / 2, "mrt_h": 2600}, 1e-8 * (T / 4 + 2600), id="a repair that outweighs an interval"
        ),
    ],
)
def test_a_shared_device_gets_the_less_favourable_treatment(kinder, harsher, expected, step):
    groups = [group(1, device("a"), **kinder), group(1, device("a"), **harsher)]
    assert exact(*groups[::step]) == close(expected)


@EITHER_ORDER
def test_a_shared_device_keeps_the_part_that_one_group_never_tests(step):
    groups = [group(1, device("a", proof=proof), mission_time_h=10 * T) for proof in (1.0, 0.9)]
    assert exact(*groups[::step]) == close(1e-8 * (0.9 * T + 0.1 * 10 * T) / 2)


@EITHER_ORDER
def test_a_shared_device_keeps_the_detected_faults_that_one_group_only_alarms(step):
    # The group that trips has the longer interval, and so the higher unavailability.
    trips = group(1, device("a", dd=9e-8))
    alarms = group(1, device("a", dd=9e-8), interval=T / 2, trips_on_detected_fault=False)
    assert pfh(group(2, *[trips, alarms][::step])) == close(1e-8 + 9e-8)


def test_three_devices_that_are_each_in_two_pairs_are_a_2oo3_vote():
    # With p = 1 − exp(−λt), 2oo3 is down with 3p² − 2p³ = 1 − 3·exp(−2λt) + 2·exp(−3λt). λT is 1.
    pairs = [group(1, device(first, 1e-4), device(second, 1e-4)) for first, second in ("ab", "bc", "ca")]
    assert exact(*pairs) == close(1 - 3 * (1 - math.exp(-2)) / 2 + 2 * (1 - math.exp(-3)) / 3, rel=1e-9)


# The exact method


@pytest.mark.parametrize(
    ("trips", "expected"), [pytest.param(True, 2e-8, id="it trips"), pytest.param(False, 2e-7, id="it only alarms")]
)
def test_the_frequency_of_a_nested_group_has_the_detected_faults_that_only_alarm(trips, expected):
    inner = [group(1, device(tag, dd=9e-8), trips_on_detected_fault=trips) for tag in "ab"]
    assert pfh(group(2, *inner)) == close(expected)


def test_the_frequency_counts_an_event_only_while_the_function_is_up():
    # Each of the two fails the function at λ while the other works, which it does for (1 − exp(−λT))/λT of the time.
    assert pfh(group(2, *(group(1, device(tag, 1e-4)) for tag in "ab"))) == close(2e-4 * (1 - math.exp(-1)), rel=1e-9)


def test_time_under_repair_is_a_share_of_the_whole_cycle():
    # Up for 1/λ = 1000 h, and down for 250 h.
    assert exact(group(1, device("a", du=0, dd=1e-3), mttr_h=250)) == close(0.2, rel=1e-9)


def test_a_staggered_channel_waits_for_its_own_test():
    # In a mission of T, the lower rate is first in the order and goes untested. The higher is tested at T/2.
    # The mean of t × (t, or t − T/2) is T²/3 − 3T²/16.
    pair = group(1, device("a", 2e-8), device("b"), staggered=True, mission_time_h=T)
    assert exact(pair) == close(2e-16 * T**2 * (1 / 3 - 3 / 16))


def test_unlike_intervals_are_averaged_over_their_common_cycle():
    # Over 6 units, the product of ages of periods 2 and 3 has the mean 2·3/4 + gcd²/12 = 19/12.
    pair = group(1, group(1, device("a"), interval=2000), group(1, device("b"), interval=3000))
    assert exact(pair) == close(1e-16 * 1000**2 * 19 / 12)


def test_the_curve_runs_from_test_to_test():
    curve = pfd_curve(group(1, device("a"), mission_time_h=2 * T))
    assert (curve.hours[:, 0].tolist(), curve.hours[:, -1].tolist()) == ([0, T], [T, 2 * T])
    assert (curve.pfd[:, -1].tolist(), curve.average) == (close([1e-4, 1e-4]), close(5e-5))


def test_the_likeliest_cut_set_comes_first():
    cuts = TimeModel(
        [group(1, device("a"), device("b")), group(1, device("c")), group(1, device("d", 2e-8))]
    ).cut_sets()
    assert cuts == [(("d",), close(1e-4)), (("c",), close(5e-5)), (("a", "b"), close(1e-8 / 3))]


# Limits


def test_a_vote_takes_its_mth_best_channel():
    assert architecture.group_sil_1h(Voting(2, 2), [3, 1]) == 1
    assert architecture.group_sil_1h(Voting(1, 2), [1, 2]) == 3


def test_the_sff_that_a_sil_needs():
    assert [architecture.sff_needed_1h("B", sil) for sil in (1, 2, 3, 4)] == [0.6, 0.9, 0.99, None]


def test_the_pfh_limits_of_iec_61508_table_3():
    assert [bands.pfh_limit(sil) for sil in (1, 2, 3, 4)] == [1e-5, 1e-6, 1e-7, 1e-8]


def test_a_need_beyond_sil_4_is_not_taken_for_sil_4():
    assert (bands.sil_of_pfh(9e-10, highest=5), bands.sil_of_pfd(9e-6, highest=5)) == (5, 5)


def test_the_last_bit_of_a_float_exceeds_nothing():
    assert not bands.exceeds(0.1 + 0.2, 0.3)
    assert bands.exceeds(0.30000000001, 0.3)


def test_causes_add_in_low_demand_and_the_least_protected_decides_in_high_demand():
    assert lopa.required_pfd(1e-9, [1e-6, 3e-6]) == close(2.5e-4, rel=1e-9)
    assert lopa.required_pfh(1e-9, [0.01, 0.1]) == close(1e-8, rel=1e-9)


# Nested groups and devices in series


@pytest.mark.parametrize("method", ["iec61508", "srs", "isa", "exact"])
def test_devices_in_series_add_each_with_its_own_coverage(method):
    channel = device("a", 1e-8, proof=0.5, partial=0.2) + device("b", 3e-8, proof=0.9, partial=0.6)
    subject = group(1, channel, mission_time_h=10 * T, partial_test_interval_h=T / 10)
    first, second = 0.2 * 0.1 + 0.3 + 0.5 * 10, 0.6 * 0.1 + 0.3 + 0.1 * 10
    assert pfd_avg(subject, method) == close((1e-8 * first + 3e-8 * second) * T / 2)


def test_a_common_cause_has_the_mean_coverages_of_its_channels():
    channels = device("a", 1e-10, proof=0.9, partial=0.6), device("b", 1e-10, proof=0.7, partial=0.2)
    subject = group(1, *channels, beta=0.5, mission_time_h=10 * T, partial_test_interval_h=T / 10)
    assert exact(subject) == close(0.5e-10 * (0.4 * 0.1 + 0.4 + 0.2 * 10) * T / 2)


@EITHER_ORDER
def test_a_common_cause_of_nested_groups_has_the_coverage_of_all(step):
    inner = [group(1, device(tag, 1e-10, proof), mission_time_h=10 * T) for tag, proof in (("a", 1.0), ("b", 0.6))]
    assert exact(group(1, *inner[::step], beta=0.5, mission_time_h=10 * T)) == close(0.5e-10 * (0.8 + 2) * T / 2)


def test_a_common_cause_of_nested_groups_takes_a_series_whole_and_a_vote_once():
    series = group(2, device("a", 2e-10), device("b", 2e-10))
    vote = group(1, device("c", 1e-10), device("d", 1e-10))
    assert exact(group(1, series, vote, beta=0.1)) == close(0.1 * math.sqrt(4e-10 * 1e-10) * T / 2)


def test_a_common_cause_of_detected_faults_alone():
    pair = group(1, device("a", 0, dd=1e-8), device("b", 0, dd=1e-8), beta_d=0.1, mttr_h=8)
    assert exact(pair) == close(0.1 * 1e-8 * 8)


def test_the_exact_1oo2d_has_the_switch_over_term():
    # With no λDU, t′ is the MTTR. 2% of either channel's detected faults fail to switch over.
    pair = group(1, device("a", 0, dd=1e-8), device("b", 0, dd=1e-8), variant="D", mttr_h=8)
    assert exact(pair) == close(2 * 0.02 * 1e-8 * 8)
    assert pfh(group(1, pair)) == close(2 * 0.02 * 1e-8)


@pytest.mark.parametrize(
    ("variant", "down"), [pytest.param("", 1e-6, id="1oo1"), pytest.param("D-NT", 4e-6, id="1oo1D-NT")]
)
def test_a_d_architecture_is_down_for_safe_detected_faults_too(variant, down):
    assert exact(group(1, device("a", 0, dd=1e-6, sd=3e-6), variant=variant, mttr_h=8)) == close(down * 8)


@pytest.mark.parametrize("method", ["iec61508", "srs", "isa", "exact"])
def test_a_device_in_both_channels_is_no_redundancy(method):
    pair = group(1, device("a"), device("a"))
    assert (pfd_avg(pair, method), pfh(pair)) == (close(1e-8 * T / 2), close(1e-8))


# The closed forms


@pytest.mark.parametrize(
    ("n", "both"),
    [
        pytest.param(2, 0.01**2 / 3 + 0.01 * 0.004 + 0.004**2, id="1oo2"),
        pytest.param(3, 3 * (0.01**2 / 4 + 0.01 * 0.004 + 0.004**2), id="2oo3"),
    ],
)
def test_srs_with_a_long_repair(n, both):
    # h = 0.01 and d = 0.004
    subject = group(n - 1, *(device(tag, 1e-6, dd=4e-5) for tag in "abc"[:n]), mttr_h=100, beta=0.1, beta_d=0.05)
    assert pfd_avg(subject, "srs") == close(0.9 * 0.95 * both + 0.1 * 0.005 + 0.05 * 0.004, rel=1e-9)


def test_annex_b_with_a_long_repair():
    # L = 9E-07 + 2.85E-06;  t(2) = (5000 + 1000)/4 + 100·3/4 = 1575;  t(3) = (10,000/3 + 1000)/4 + 75 = 3475/3
    channels = (device(tag, 1e-6, dd=3e-6) for tag in "ab")
    subject = group(1, *channels, mttr_h=100, mrt_h=1000, beta=0.1, beta_d=0.05)
    assert pfd_avg(subject) == close(2 * 3.75e-6**2 * 1575 * 3475 / 3 + 1.5e-7 * 100 + 1e-7 * 6000, rel=1e-9)
    assert pfh(subject) == close(2 * 3.75e-6 * 9e-7 * 1575 + 1e-7, rel=1e-9)


def test_the_pfh_of_three_faults_and_of_unlike_channels():
    assert pfh(group(1, *(device(tag) for tag in "abc"))) == close(1e-8**3 * T**2, rel=1e-9)
    assert pfh(group(2, device("a"), device("b", 2e-8), device("c", 3e-8))) == close((2 + 3 + 6) * 1e-16 * T, rel=1e-9)


def test_isa_between_groups_has_a_common_cause_and_the_coverage_of_a_single_channel():
    # The single channel has T′ = 0.5·T/10 + 0.3·T + 0.2·10T = 2.35T.
    settings = {"beta": 0.1, "mission_time_h": 10 * T, "partial_test_interval_h": T / 10}
    subject = group(1, group(1, device("a", 1e-6)), device("b", 4e-6, proof=0.8, partial=0.5), **settings)
    expected = 0.01 * (0.04 * 2.35) / 3 + 0.1 * 2e-6 * math.sqrt(2.35) * T / 2
    assert pfd_avg(subject, "isa") == close(expected, rel=1e-9)


def test_isa_between_groups_with_terms_of_several_powers():
    # With x = t/T: a 1oo1D-NT is down 0.01x + 0.004, a 1oo2 1E-04x² + 0.001x, a 2oo3 3E-04x² + 0.001x, a 2oo2 0.02x.
    alarmed = group(1, device("a", 1e-6, dd=4e-5), variant="D-NT", mttr_h=100)
    for m, n, square, line in ((1, 2, 1e-4, 0.001), (2, 3, 3e-4, 0.001), (2, 2, 0, 0.02)):
        other = group(m, *(device(tag, 1e-6) for tag in "bcd"[:n]), beta=0.1)
        mean = 0.01 * (square / 4 + line / 3) + 0.004 * (square / 3 + line / 2)
        assert pfd_avg(group(1, alarmed, other), "isa") == close(mean, rel=1e-9)


def test_a_hopeless_design_is_capped_at_one():
    assert pfd_avg([group(1, device(tag, 1.5e-4)) for tag in "ab"]) == 1


def test_a_new_interval_reaches_nested_groups_that_have_none_of_their_own():
    subject = group(2, group(1, device("a")), group(1, device("b"), keeps_interval=True))
    assert exact(subject.with_interval(3 * T)) == close(1e-8 * (3 * T + T) / 2)


@pytest.mark.parametrize(
    ("present", "beta_d"),
    [pytest.param({"beta": 0.02, "beta_d": 0.016}, 0.08, id="in proportion"), pytest.param({}, 0.05, id="half")],
)
def test_a_new_beta_reaches_nested_groups_and_beta_d(present, beta_d):
    pair = group(1, *(device(tag, 1e-10, dd=1e-8) for tag in "ab"), mttr_h=50, **present)
    assert exact(group(1, pair).with_beta(0.1)) == close(0.1 * 1e-10 * T / 2 + beta_d * 1e-8 * 50)


def test_spurious_trips_of_unlike_and_nested_channels():
    inner = group(1, device("a", su=1e-6), device("b", su=3e-6))
    subject = group(2, inner, device("c", su=1e-6), mttr_h=100, beta=0.1)
    assert spurious_trip_rate(subject) == close(2 * 4e-6 * 1e-6 * 100 + 0.1 * 2e-6, rel=1e-9)


@pytest.mark.parametrize(
    "change",
    [
        pytest.param({"voting": Voting(0, 1)}, id="no channel is needed"),
        pytest.param({"voting": Voting(1, 2)}, id="a channel is missing"),
        pytest.param({"proof_test_interval_h": 0}, id="no interval"),
        pytest.param({"channels": (device("a", proof=0.9),)}, id="untested faults and no mission time"),
    ],
)
def test_a_group_that_cannot_be_calculated_is_refused(change):
    with pytest.raises(ValueError):
        replace(group(1, device("a")), **change)


# Rates


def test_the_shares_of_a_rate():
    assert split_rate(10, dangerous=True, dc=0.6) == approx((0, 0, 6, 4))
    assert split_rate(10, dangerous=False, dc=0.6) == approx((6, 4, 0, 0))
    rates = Rates(sd=1, su=2, dd=3, du=4)
    assert (rates.sff, rates.dc) == approx((0.6, 3 / 7))
    assert (Rates().sff, Rates().dc) == (None, None)


def test_a_rate_from_a_b10d():
    assert rate_from_b10d(2e6, 4) == close(2e-7, rel=1e-9)


@pytest.mark.parametrize(
    ("count", "expected", "chance"),
    [
        pytest.param(0, 2, 1, id="none"),
        pytest.param(1, 0, 0, id="one where none is expected"),
        pytest.param(1, 0.5, 1 - math.exp(-0.5), id="one"),
        pytest.param(4, 2, 1 - math.exp(-2) * (1 + 2 + 2 + 4 / 3), id="above the mean"),
        pytest.param(3, 4, 1 - math.exp(-4) * (1 + 4 + 8), id="below the mean"),
    ],
)
def test_the_chance_of_so_many_failures(count, expected, chance):
    assert chance_of_at_least(count, expected) == close(chance, rel=1e-9)
