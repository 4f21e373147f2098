"""Simulated plants: the alerts on rates are rare where the assumptions hold, and come where they do not."""

import random
from collections import Counter

from support.length import length
from support.records import FAILURES, TESTS, TRIPS, at, in_service, passed, status_after

YEAR, YEARS = 8760, 10
EDITS = [
    ("function.md", "sil: 2\n", "sil: 2\ndemand_rate: 0.2 /yr\n"),
    ("fmea.md", "| 600 |", "| 20000 |"),
    ("fmea.md", "| 1200 |", "| 20000 |"),
]
DEMANDS, SPURIOUS_TRIPS, STICKING = 0.2 / YEAR, 20_800e-9, 20_000e-9
RULES = ("demand-rate-exceeded", "spurious-rate-exceeded", "failure-rate-exceeded")


def events(chance, rate):
    hours = 0.0
    while (hours := hours + chance.expovariate(rate)) < YEARS * YEAR:
        yield hours


def alerts_in(plants, factor):
    """A stuck valve stays stuck until the next test finds it."""
    chance, counts = random.Random(1), Counter()
    for _ in range(plants):
        trips = [f"{at(hours)},SF-LEV-001,demand,worked" for hours in events(chance, factor * DEMANDS)]
        trips += [f"{at(hours)},SF-LEV-001,spurious,worked" for hours in events(chance, factor * SPURIOUS_TRIPS)]
        found = sorted({at((hours // YEAR + 1) * YEAR) for hours in events(chance, factor * STICKING)})
        tables = {
            TESTS: [passed(year * YEAR) for year in range(1, YEARS + 1)],
            TRIPS: trips,
            FAILURES: [f"{day},XV-101,Stuck,DU,5,{day}" for day in found],
        }
        status = status_after(in_service("tank", tables, edits=EDITS), YEARS * YEAR)
        counts.update({alert.rule for alert in status.alerts})
    return {rule: counts[rule] / plants for rule in RULES}


def test_healthy_plants_seldom_alert():
    shares = alerts_in(length(60, 200), factor=1)
    assert max(shares.values()) <= 0.05, shares


def test_plants_at_eight_times_the_rates_alert():
    shares = alerts_in(20, factor=8)
    assert min(shares.values()) >= 0.9, shares
