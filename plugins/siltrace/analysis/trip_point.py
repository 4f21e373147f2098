"""Whether a vote's setpoint, with its tolerance, lies where it can do its job."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from siltrace.analysis import nameplates
from siltrace.analysis.devices import Devices
from siltrace.analysis.trip import Vote
from siltrace.model.findings import BadInput, Location
from siltrace.model.measures import Measure, Range, measure_in, parse, parse_range, parse_tolerance

_WHOLE_SPAN = "0 to 100% of span"
_SECOND_FIGURE = re.compile(r"(?:(?P<spread>±|\+/?-)|to |bis |or |and |[-–/(])\s*(?P<figure>.+?)\)?")


class Flaw(NamedTuple):
    subject: str
    where: Location
    problem: str
    hint: str
    also_on: tuple[str, ...] = ()


class _Band(NamedTuple):
    """Where the real trip point may lie."""

    lowest: Measure
    highest: Measure
    words: str
    """The subject of a sentence about it."""


def _at(vote: Vote, name: str, problem: str, hint: str) -> Flaw:
    return Flaw(name, vote.givers[name].at(name), problem, hint)


def _shown(typed: str, resolved: Measure) -> str:
    return typed if resolved.text in typed else f"{typed} ({resolved})"


def _not_comparable(vote: Vote, name: str, other: Measure, words: str) -> Flaw:
    assert vote.setpoint
    problem = f"The setpoint, {vote.setpoint_text}, cannot be compared with {words}. "
    hint = "Write both in one unit."
    if "%" in (other.unit, vote.setpoint.unit):
        hint += " For a share of the range, write `% of span`, and give the sensor a Range on its BOM."
    return _at(vote, name, problem + vote.setpoint.why_not_comparable(other), hint)


def _ranges(plant: Devices, vote: Vote) -> Iterator[tuple[str, Range] | Flaw]:
    for tag in vote.sensors:
        for cell in nameplates.range_cells(plant, tag.key):
            try:
                yield tag.text, parse_range(cell.text)
            except BadInput as fault:
                yield Flaw("Range", cell.where, f"The setpoint cannot be checked: {fault.problem}", fault.hint)


def _unlike_spans(vote: Vote, ranges: list[tuple[str, Range]]) -> Iterator[Flaw]:
    for name in ("setpoint", "tolerance"):
        if not vote.typed(name) or not (parse if name == "setpoint" else parse_tolerance)(vote.typed(name)).is_of_span:
            continue
        for tag, other in ranges[1:]:
            first_tag, first = ranges[0]
            if (other.low.compare(first.low), other.high.compare(first.high)) != (0, 0):
                problem = f"{vote.typed(name)} is not one value: {first_tag} has the range {first}, and {tag} {other}."
                yield _at(vote, name, problem, "Write it in the sensors' unit, or correct the Range.")


def _against_range(vote: Vote, band: _Band, tag: str, scale: Range) -> Iterator[Flaw]:
    below, above = band.lowest.compare(scale.low), band.highest.compare(scale.high)
    if below is None or above is None:
        yield _not_comparable(vote, "setpoint", scale.high, f"the range of {tag}, {scale}")
    elif below <= 0 or above >= 0:
        problem = f"{band.words} is not {'below the top' if above >= 0 else 'above the bottom'} of the range of {tag}"
        hint = "A sensor cannot read beyond its range. Move the setpoint, or correct the Range."
        yield _at(vote, "setpoint", f"{problem}, {scale}.", hint)


def _against_normal(vote: Vote, band: _Band, normal: Range) -> Iterator[Flaw]:
    is_above, is_below = band.lowest.compare(normal.high) == 1, band.highest.compare(normal.low) == -1
    if band.lowest.compare(normal.high) is None:
        yield _not_comparable(vote, "normal", normal.high, f"normal running, {normal}")
    elif not (is_above or is_below):
        hint = "It would trip a healthy plant. Move the setpoint, or correct `normal`."
        yield _at(vote, "setpoint", f"{band.words} reaches into normal running, {normal}.", hint)
    elif is_above != (vote.direction == "high"):
        side = "above" if is_above else "below"
        problem = f"It trips on {vote.direction}, but the setpoint, {vote.setpoint_text}, is {side} normal running"
        yield _at(vote, "trip_on", f"{problem}, {normal}.", "Correct `trip_on`, the setpoint or `normal`.")


def _against_limit(vote: Vote, band: _Band, limit: Measure) -> Iterator[Flaw]:
    assert vote.setpoint
    is_high = vote.direction == "high"
    latest, safe_side = (band.highest, -1) if is_high else (band.lowest, 1)
    words = f"the safe limit, {_shown(vote.typed('safe_limit'), limit)}"
    if latest.compare(limit) is None:
        yield _not_comparable(vote, "safe_limit", limit, words)
    elif vote.setpoint.compare(limit) == -safe_side:
        side = "above" if is_high else "below"
        problem = f"It trips on {vote.direction}, but the setpoint, {vote.setpoint_text}, is {side} {words}."
        yield _at(vote, "setpoint", problem, "It would trip too late. Correct the setpoint, `trip_on` or `safe_limit`.")
    elif latest.compare(limit) != safe_side:
        hint = "Move the setpoint away from the limit, or measure more closely."
        yield _at(vote, "setpoint", f"{band.words} reaches {words}.", hint)


def _second_figures(vote: Vote) -> Iterator[Flaw]:
    """The words after a figure are only shown, so `85 barg to 99 barg` would be checked as 85 barg."""
    for name in ("setpoint", "safe_limit"):
        first = measure_in(vote.typed(name))
        found = _SECOND_FIGURE.fullmatch(first.words) if first else None
        second = measure_in(found["figure"]) if found else None
        if not (first and found and second) or second.words or second.dimension != first.dimension:
            continue
        if found["spread"]:
            is_other = not (vote.tolerance and second.agrees_with(vote.tolerance, as_difference=True))
        else:
            is_other = second.agrees_with(first) is False and not first.agrees_with(second)
        if is_other:
            problem = f"`{name}`: {first} holds a second figure, {second}, which would not be checked."
            yield _at(vote, name, problem, "Write one figure. How far it may lie to either side is `tolerance`.")


def _band(vote: Vote, setpoint: Measure, tolerance: float) -> _Band:
    lowest, highest = setpoint.with_value(setpoint.value - tolerance), setpoint.with_value(setpoint.value + tolerance)
    words = f"The setpoint, {_shown(vote.setpoint_text, setpoint)},"
    if tolerance:
        words += f" with its tolerance of {vote.typed('tolerance')} ({lowest.value:.6g} to {highest}),"
    return _Band(lowest, highest, words)


def flaws_of(plant: Devices, vote: Vote) -> Iterator[Flaw]:
    """For a vote on `high` or `low` with a setpoint. Only the first counts: the others may follow from it."""
    try:
        parse(vote.setpoint_text)
    except BadInput as fault:
        hint = f"{fault.hint} For a switch or a detector, write `trip_on: state`."
        yield _at(vote, "setpoint", f"`setpoint`: {fault.problem}", hint)
        return
    assert vote.setpoint
    yield from _second_figures(vote)
    found = list(_ranges(plant, vote))
    yield from (flaw for flaw in found if isinstance(flaw, Flaw))
    ranges = [pair for pair in found if not isinstance(pair, Flaw)]
    yield from _unlike_spans(vote, ranges)
    if vote.setpoint.is_of_span:
        ranges = [(vote.name, parse_range(_WHOLE_SPAN))]
    tolerance = vote.tolerance.in_unit_of(vote.setpoint, as_difference=True) if vote.tolerance else 0.0
    band = _band(vote, vote.setpoint, tolerance or 0.0)
    for tag, scale in ranges:
        yield from _against_range(vote, band, tag, scale)
    if vote.tolerance and tolerance is None:
        yield _not_comparable(vote, "tolerance", vote.tolerance, f"its tolerance, {vote.typed('tolerance')}")
    if vote.normal:
        yield from _against_normal(vote, band, vote.normal)
    if vote.safe_limit:
        yield from _against_limit(vote, band, vote.safe_limit)
