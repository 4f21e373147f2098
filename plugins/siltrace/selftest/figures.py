"""Figures that others have printed, and figures worked out by hand. The validation page explains each difference."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from siltrace.model.quantities import voting
from siltrace.reliability import annex_d, field_rates
from siltrace.reliability.methods import Method, exact_pfh, pfd_avg, pfh
from siltrace.reliability.rates import Rates
from siltrace.reliability.spurious import spurious_trip_rate
from siltrace.reliability.structure import Device, Group
from siltrace.selftest import annex_b
from siltrace.selftest.trial import Figure, as_printed

YEAR = 8760
BY_HAND = "By hand"
ROUNDING = 1e-9


def figures() -> list[Figure]:
    return [
        *map(annex_b.figure_of, annex_b.cells()),
        *_example_of_annex_b(),
        *_turck(),
        *_pepperl_fuchs(),
        *_jumo(),
        *_rockwell(),
        *_omeiri(),
        *_annex_d(),
        *_test_planner(),
        *_votes_by_hand(),
        *_exact_by_hand(),
        *_spurious_trips_by_hand(),
    ]


def _fit(**rates: float) -> Rates:
    return Rates(**{name: rate * 1e-9 for name, rate in rates.items()})


def _group(
    vote: str, rates: Rates, interval: float = YEAR, repair: float = 8, coverage: float = 1, **settings: Any
) -> Group:
    channels = ((Device("", rates, coverage),),) * voting(vote).n
    return Group(voting(vote), channels, interval, repair, repair, **settings)


def _example_of_annex_b() -> Iterator[Figure]:
    source = "IEC 61508-6 B.3.2.4, second-hand"
    sensors = _group("2oo3", _fit(dd=2250, du=250), beta=0.2, beta_d=0.1)
    logic = _group("1oo2D", _fit(sd=4950, su=50, dd=4950, du=50), beta=0.02, beta_d=0.01)
    valves = [_group("1oo1", _fit(dd=0.6 * rate, du=0.4 * rate)) for rate in (2500, 5000)]
    yield as_printed(source, "PFDavg of the sensors", "2.3E-04", partial(pfd_avg, sensors))
    yield as_printed(source, "PFDavg of the valves", "1.32E-02", partial(pfd_avg, valves))
    # The printed figure has no K term. With it, t′ = (50 × 4388 + 9900 × 8) / 9950 = 30.01 h.
    without_k, with_k = replace(logic, switch_over=1.0), 4.8e-6 + 2 * 0.02 * 4950e-9 * 30.01
    yield Figure(source, "PFDavg of the logic, without a K term", 4.8e-6, 0.02, partial(pfd_avg, without_k))
    yield Figure(source, "PFDavg of the logic, with the K term added by hand", with_k, 0.01, partial(pfd_avg, logic))


def _turck() -> Iterator[Figure]:
    source = "Turck MK13-R-Ex0, exida report 04/07-14"
    for years, printed in ((1, 4.80e-4), (5, 2.40e-3), (10, 4.79e-3)):
        amplifier, what = _group("1oo1", _fit(su=166, du=110), years * YEAR), f"PFDavg, T {years * YEAR} h"
        yield Figure(source, what, printed, 0.007, partial(pfd_avg, amplifier))
        yield Figure(source, f"{what}, method exact", printed, 0.006, partial(pfd_avg, amplifier, "exact"))
    yield as_printed(source, "SFF, no-effect failures as safe", "0.72", lambda: _fit(su=166 + 122, du=110).sff or 0)
    yield as_printed(BY_HAND, "SFF of λSU 166 and λDU 110", "0.60", lambda: _fit(su=166, du=110).sff or 0)


def _pepperl_fuchs() -> Iterator[Figure]:
    source = "Pepperl+Fuchs KFD2-SCD2-Ex.LK safety manual"
    driver = _group("1oo1", _fit(dd=153, du=36.9))
    yield as_printed(source, "PFDavg, method isa", "1.62E-04", partial(pfd_avg, driver, "isa"))
    yield as_printed(source, "PFH", "3.69E-08", partial(pfh, driver))


def _jumo() -> Iterator[Figure]:
    source, rates = "JUMO SIRAS P21 DP safety manual", _fit(dd=1012.19, du=78.07)
    for coverage, printed in ((0.9327, 6.27e-4), (0.8029, 1.03e-3), (0.6763, 1.41e-3)):
        transmitter = _group("1oo1", rates, repair=72, coverage=coverage, mission_time_h=10 * YEAR)
        yield Figure(source, f"PFDavg, coverage {coverage:.2%}", printed, 0.005, partial(pfd_avg, transmitter))


def _rockwell() -> Iterator[Figure]:
    source, rates = "Rockwell 1715-UM001C, adapter", _fit(sd=843, dd=334, du=9.82)
    adapter = _group("1oo2", rates, repair=24, beta=0.01, beta_d=0.01, trips_on_detected_fault=False)
    yield Figure(source, "PFDavg as 1oo2 with alarm", 5.13e-7, 0.01, partial(pfd_avg, adapter))
    yield Figure(source, "PFH as 1oo2 with alarm", 3.45e-9, 0.01, partial(pfh, adapter))
    as_1oo2d = replace(adapter, voting=voting("1oo2D"))
    # t′ = (9.82 × 4404 + 1177 × 24) / 1186.82 = 60.24 h
    without_k, with_k = replace(as_1oo2d, switch_over=1.0), 5.13e-7 + 2 * 0.02 * 334e-9 * 60.24
    yield Figure(source, "PFDavg as 1oo2D, without a K term", 5.13e-7, 0.01, partial(pfd_avg, without_k))
    yield Figure(source, "PFDavg as 1oo2D, with the K term added by hand", with_k, 0.01, partial(pfd_avg, as_1oo2d))


def _omeiri() -> Iterator[Figure]:
    source = "Omeiri, Innal and Liu 2021, table 4, second-hand"
    trips = _group("2oo3", _fit(dd=3000, du=2000), 4380)
    alarms = replace(trips, trips_on_detected_fault=False)
    yield Figure(source, "PFH of 2oo3 with trip", 5.304e-8, 1e-4, partial(pfh, trips))
    yield Figure(source, "PFH of 2oo3 with alarm", 1.299e-7, 0.021, partial(pfh, alarms))
    yield Figure(source, "PFH of 2oo3 with alarm, method exact", 1.299e-7, 0.012, partial(exact_pfh, [alarms]))


def _annex_d() -> Iterator[Figure]:
    source = "IEC 61508-6 table D.6, second-hand"

    def factor(x: float, y: float, vote: str, position: int) -> float:
        factors = annex_d.common_cause(x, y, 2, voting(vote), is_logic=True)
        return factors[position].beta if factors else 0

    # The second example is printed before the factor of 1.5 for its vote.
    for x, y, vote, printed in ((33.5, 25.5, "1oo2", (0.02, 0.005)), (21, 23.5, "2oo3", (0.05 * 1.5, 0.01 * 1.5))):
        for position, name in enumerate(("β", "βD")):
            what = f"{name} of {vote} logic with X {x}, Y {y}, Z 2"
            yield Figure(source, what, printed[position], ROUNDING, partial(factor, x, y, vote, position))


def _test_planner() -> Iterator[Figure]:
    source, what = "Manual of the Python package reliability", "Least MTBF from 6 failures in 10,000 h, at 80%"
    yield as_printed(source, what, "1101.88", lambda: 1 / field_rates.upper_bound(6, 10_000, confidence=0.8))


def _votes_by_hand() -> Iterator[Figure]:
    """With λDU·T = 0.01, and no repair time."""
    cases: list[tuple[Method, str, float, float]] = [
        ("isa", "1oo1", 0, 0.005),
        ("isa", "2oo2", 0, 0.01),
        ("isa", "1oo2", 0.1, 1e-4 / 3 + 5e-4),
        ("isa", "2oo3", 0.1, 1e-4 + 5e-4),
        ("srs", "1oo2", 0.1, 0.9 * 1e-4 / 3 + 5e-4),
        ("srs", "2oo3", 0, 0.75e-4),
        # Without β, MooN is C(N, r)·(λT)^r / (r + 1), where r = N − M + 1.
        ("iec61508", "3oo4", 0, 6 * 1e-4 / 3),
        ("iec61508", "2oo4", 0, 4 * 1e-6 / 4),
        ("iec61508", "6oo8", 0, 56 * 1e-6 / 4),
        ("iec61508", "1oo8", 0, 1e-16 / 9),
        ("iec61508", "8oo8", 0, 8 * 0.005),
    ]
    for method, vote, beta, expected in cases:
        group = _group(vote, _fit(du=1000), 10_000, repair=0, beta=beta)
        what = f"PFDavg of {vote}, λDU·T 0.01, β {beta}, method {method}"
        yield Figure(BY_HAND, what, expected, ROUNDING, partial(pfd_avg, group, method))


def _exact_by_hand() -> Iterator[Figure]:
    """With λDU·T = 0.5, where the closed forms are far off.

    The chance that k given channels all work averages a(k) = (1 − e^(−kλT)) / (kλT) over the interval.
    """
    a1, a2, a3 = 0.786939, 0.632121, 0.517913
    for vote, expected in (("1oo1", 1 - a1), ("1oo2", 1 - 2 * a1 + a2), ("2oo3", 1 - 3 * a2 + 2 * a3)):
        group = _group(vote, _fit(du=50_000), 10_000, repair=0)
        what = f"PFDavg of {vote}, λDU·T 0.5, method exact"
        yield Figure(BY_HAND, what, expected, 1e-4, partial(pfd_avg, group, "exact"))


def _spurious_trips_by_hand() -> Iterator[Figure]:
    """A channel trips at λS + λDD = 5.5E-06 per hour, or at λS = 2.5E-06 if a detected fault only alarms."""
    for vote, trips, expected in (
        ("1oo1", True, 5.5e-6),
        ("1oo1", False, 2.5e-6),
        ("1oo2", True, 11e-6),
        ("2oo2", True, 2 * 5.5e-6**2 * 8 + 0.55e-6),
        ("2oo3", True, 6 * 5.5e-6**2 * 8 + 0.55e-6),
        ("3oo4", True, 12 * 5.5e-6**3 * 64 + 0.55e-6),
    ):
        group = _group(vote, _fit(sd=2000, su=500, dd=3000, du=1000), beta=0.1, trips_on_detected_fault=trips)
        what = f"Spurious trip rate of {vote} with {'trip' if trips else 'alarm'}"
        yield Figure(BY_HAND, what, expected, ROUNDING, partial(spurious_trip_rate, group))
