"""Replacements in the PFDavg as operated, and the design over the same years, against hand calculation."""

import math

import pytest

from siltrace import Device, Group, Rates, Voting
from siltrace.reliability.exact import pfd_curve
from siltrace.reliability.operated import DeviceRecord, OperatedModel, average_until

YEAR, RATE = 8760.0, 1e-6


def hours_down(rate, untested_h):
    return untested_h - (1 - math.exp(-rate * untested_h)) / rate


def never_revealed(m, tags, **keys):
    channels = tuple((Device(tag, Rates(du=RATE), 0.0),) for tag in tags)
    return Group(Voting(m, len(tags)), channels, YEAR, mission_time_h=10 * YEAR, **keys)


def test_a_replacement_ends_what_no_test_reveals():
    model = OperatedModel(
        [never_revealed(1, "A")], {"A": DeviceRecord([[YEAR]], replacements=[3 * YEAR])}, [], 4 * YEAR
    )
    assert model.average == pytest.approx((hours_down(RATE, 3 * YEAR) + hours_down(RATE, YEAR)) / (4 * YEAR))


@pytest.mark.parametrize("test_all", [False, True])
@pytest.mark.parametrize(("replaced", "stretches"), [("A", [4]), ("AB", [3, 1])])
def test_a_common_cause_ends_when_enough_channels_are_new(replaced, stretches, test_all):
    group = never_revealed(2, "ABC", beta=1.0, test_all_on_failure=test_all)
    model = OperatedModel([group], dict.fromkeys(replaced, DeviceRecord(replacements=[3 * YEAR])), [], 4 * YEAR)
    assert model.average == pytest.approx(sum(hours_down(RATE, years * YEAR) for years in stretches) / (4 * YEAR))


@pytest.mark.parametrize(("years", "stretches"), [(2.5, [2.5]), (10, [10]), (13, [10, 3])])
def test_the_design_over_its_first_years(years, stretches):
    by_hand = sum(hours_down(RATE, part * YEAR) for part in stretches) / (years * YEAR)
    assert average_until(pfd_curve(never_revealed(1, "A")), years * YEAR) == pytest.approx(by_hand, rel=1e-4)
