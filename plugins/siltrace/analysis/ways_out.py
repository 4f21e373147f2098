"""Changes that would make a failing function pass. Each is offered only after verifying the function again with it."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import replace
from typing import Literal, NamedTuple

from siltrace import display
from siltrace.analysis import variants
from siltrace.analysis.confidence import uncertainty_of
from siltrace.analysis.subsystem import Subsystem
from siltrace.analysis.verification import Shortfall, Verification
from siltrace.model.rows import ModeRow
from siltrace.reliability.bands import HOURS_PER_MONTH
from siltrace.reliability.beta import CAUTIOUS_BETA
from siltrace.reliability.structure import MAX_CHANNELS, MAX_UNLIKE_CHANNELS, Voting

_MOST_MODES = 3
_MOST_CHANGES = 6
_HOURS_PER_DAY = 24.0
_HOURS_PER_WEEK = 168.0


class WayOut(NamedTuple):
    kind: Literal["interval", "channel", "downtime", "diagnostics", "combined"]
    subject: str
    setting: float | str
    """The interval or downtime in hours, the voting, or the DC."""
    description: str
    after: Verification

    @property
    def is_enough(self) -> bool:
        return not self.after.shortfalls


def ways_out(verification: Verification) -> list[WayOut]:
    """Single changes that clear something, those that clear all first; then a combination if none does."""
    if not verification.shortfalls or not verification.performance.models:
        return []
    ways = sorted(_single_changes(verification), key=lambda way: len(way.after.shortfalls))
    if not ways or ways[0].is_enough:
        return ways
    steps = [ways[0]]
    while not steps[-1].is_enough and len(steps) < _MOST_CHANGES:
        further = min(_single_changes(steps[-1].after), key=lambda way: len(way.after.shortfalls), default=None)
        if further is None:
            break
        steps.append(further)
    if not steps[-1].is_enough:
        return ways
    together = " ".join(step.description for step in steps)
    return [WayOut("combined", "", "", f"All of these: {together}", steps[-1].after), *ways]


def _open(verification: Verification) -> set[Shortfall]:
    """Missing the target by the exact method alone is still missing it."""
    found = set(verification.shortfalls)
    if Shortfall("optimistic-method") in found:
        found.remove(Shortfall("optimistic-method"))
        found.add(Shortfall("target-missed"))
    return found


def _helps(before: Verification, after: Verification) -> bool:
    return after.sil_achieved is not None and not after.performance.refusal and _open(after) < _open(before)


def _single_changes(verification: Verification) -> Iterator[WayOut]:
    candidates = [*_other_interval(verification), *_no_downtime(verification)]
    for position, subsystem in enumerate(verification.subsystems):
        candidates += _better_diagnostics(verification, subsystem)
        candidates += _added_channel(verification, position)
    for way in candidates:
        if _helps(verification, way.after):
            yield way


def _other_interval(verification: Verification) -> Iterator[WayOut]:
    """The longest interval that is enough by both methods, in whole months, weeks or days.

    With time under test it may be longer than the present one, and rounding it down may make it too short.
    """
    if Shortfall("target-missed") not in _open(verification):
        return
    longest = min(verification.longest_interval_h or 0.0, verification.longest_interval_by("exact") or 0.0)
    if verification.function.min_confidence and (uncertainty := uncertainty_of(verification)):
        longest = min(longest, uncertainty.longest_interval_h or 0.0)
    for unit in (HOURS_PER_MONTH, _HOURS_PER_WEEK, _HOURS_PER_DAY):
        if longest >= unit:
            hours = math.floor(longest / unit) * unit
            after = verification.with_subsystems(
                [variants.with_interval(one, hours) for one in verification.subsystems]
            )
            if verification.under_test and not _helps(verification, after):
                continue
            yield WayOut(
                "interval", "proof_test_interval", hours, f"Proof test every {display.duration(hours)}.", after
            )
            return


def _no_downtime(verification: Verification) -> Iterator[WayOut]:
    if verification.performance.under_test:
        after = verification.with_subsystems([variants.without_downtime(one) for one in verification.subsystems])
        description = "Proof test with the plant stopped, so that there is no time under test."
        yield WayOut("downtime", "test_downtime", 0.0, description, after)


def _added_channel(verification: Verification, position: int) -> Iterator[WayOut]:
    subsystems = list(verification.subsystems)
    present = subsystems[position]
    if present.voting.variant or present.voting.n == MAX_CHANNELS or len(present.own_series()) < present.voting.n:
        return
    if present.voting.n >= MAX_UNLIKE_CHANNELS and present.odd_channel():
        return
    worst = max(present.own_series(), key=lambda channel: sum(device.rates.du for device in channel if device.rates))
    mark = f" (added {present.voting.n + 1})"
    copy = tuple(replace(device, key=device.key + mark, tag=device.tag + mark) for device in worst)
    voting = Voting(present.voting.m, present.voting.n + 1)
    beta = present.beta
    if not beta and not present.voting.redundant:
        beta = CAUTIOUS_BETA
    subsystems[position] = replace(present, voting=voting, channels=(*present.channels, copy), beta=beta)
    description = f"Add a like channel to {present.name}: {voting}, with β {display.stated_percent(beta)}."
    yield WayOut("channel", present.name, str(voting), description, verification.with_subsystems(subsystems))


def with_dc(verification: Verification, row: ModeRow, dc: float) -> Verification:
    return verification.with_subsystems([variants.with_dc(subsystem, row, dc) for subsystem in verification.subsystems])


def _better_diagnostics(verification: Verification, subsystem: Subsystem) -> Iterator[WayOut]:
    """A higher DC for each of the few modes with the most λDU."""
    hidden = {}
    for device in subsystem.devices:
        for row in device.modes:
            if row.rates and row.rates.du:
                hidden[row] = row.rates
    for row in sorted(hidden, key=lambda row: -hidden[row].du)[:_MOST_MODES]:
        present = hidden[row].dc or 0.0
        if dc := _least_dc(verification, row, present):
            description = f"Raise the DC of {row.item} ({row.name}) from {present:.0%} to {dc:.0%}."
            yield WayOut("diagnostics", row.item, dc, description, with_dc(verification, row, dc))


def _least_dc(verification: Verification, row: ModeRow, present: float) -> float | None:
    """The least whole per cent that clears as much as 99% would."""
    best = with_dc(verification, row, 0.99)
    if present >= 0.99 or not _helps(verification, best):
        return None
    steps = [percent / 100 for percent in range(math.floor(present * 100) + 1, 100)]
    return steps[bisect_left(steps, True, key=lambda dc: _open(with_dc(verification, row, dc)) <= _open(best))]
