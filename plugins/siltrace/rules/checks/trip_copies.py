"""Setpoints and response times that a test copies from the SRS."""

import re
from collections.abc import Iterator

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.focus import Focus
from siltrace.analysis.live_values import scope_of, with_live_values
from siltrace.analysis.texts import times_in
from siltrace.analysis.trip import Vote, on_scale, trip_of
from siltrace.model.documents import ProofTest, Sat
from siltrace.model.findings import Finding, Location, quoted
from siltrace.model.function import Function
from siltrace.model.measures import Measure, measure_in, measures_in
from siltrace.model.quantities import normalised
from siltrace.model.trip_keys import seconds
from siltrace.reliability.bands import exceeds
from siltrace.rules.checks.copies import DISAGREES_WITH_SRS, differs, strictest
from siltrace.rules.declaration import rule

STALE_COPY = rule(
    "stale-copy",
    family="Trace",
    when="A change moves a setpoint or a time, and the old value still stands in a linked entry. "
    "Only `siltrace diff` can see this.",
    why="The plant would be set and tested to the old value.",
    remedy="Write a live value like `[[setpoint]]` in its place. If it means something else, put it in `backticks`.",
    raised_in="siltrace.review",
)


def _as_text(setpoint: str) -> list[str | float]:
    """`285 psig`, `285psig` and `285.0 PSIG` are one setpoint."""
    pieces = re.split(r"([0-9]+(?:\.[0-9]{1,2}(?![0-9]))?)", normalised(setpoint).replace(" ", ""))
    parts: list[str | float] = []
    for position, piece in enumerate(pieces):
        is_number = position % 2 == 1 and not piece.startswith("0")
        parts.append(float(piece) if is_number else piece)
    return parts


def _is_setpoint_of(vote: Vote, copy: Measure) -> bool:
    if vote.setpoint is None:
        return False
    typed = measure_in(vote.setpoint_text) or vote.setpoint
    return bool(copy.agrees_with(typed) or on_scale(copy, vote.range).agrees_with(vote.setpoint))


def _why_not(copy: Measure | None, vote: Vote) -> str:
    """A sentence to add, where the two cannot even be compared."""
    if copy and vote.setpoint and on_scale(copy, vote.range).compare(vote.setpoint) is None:
        return f" {copy.why_not_comparable(vote.setpoint)}"
    return ""


def _accepted_setpoint(analysis: Analysis, sat: Sat, function: Function) -> Iterator[Finding]:
    written = with_live_values(analysis, sat.setpoint, scope_of(analysis, sat)._replace(functions=(function,)))
    trip, copy = trip_of(analysis, function), measure_in(written)
    votes = [vote for vote in trip.votes if vote.setpoint_text] if trip else []
    for vote in votes:
        if _is_setpoint_of(vote, copy) if copy and vote.setpoint else _as_text(written) == _as_text(vote.setpoint_text):
            return
    if votes:
        governing = " and ".join(dict.fromkeys(quoted(vote.setpoint_text) for vote in votes))
        yield differs(sat, "setpoint", quoted(written), function, governing, _why_not(copy, votes[0]))
    elif function.setpoint and _as_text(written) != _as_text(function.setpoint):
        original = measure_in(function.setpoint)
        if not (copy and original and copy.words == original.words and copy.agrees_with(original)):
            yield differs(sat, "setpoint", quoted(written), function, quoted(function.setpoint))


@DISAGREES_WITH_SRS.check
def acceptance_values(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A site test must not accept another setpoint than the SRS's, nor a longer response time."""
    for sat in focus.of(Sat):
        times = {function: function.response_time for function in analysis.plant.linked(sat, Function)}
        for function, allowed in times.items():
            if sat.setpoint:
                yield from _accepted_setpoint(analysis, sat, function)
            if sat.response_time and allowed and exceeds(sat.response_time, allowed):
                copied, governing = display.duration(sat.response_time), display.duration(allowed)
                yield differs(sat, "response_time", copied, function, governing)
        tighter = strictest(sat, "response_time", times, min, display.duration, may_be_less=True)
        yield from (finding for finding in tighter if finding.severity == "note")


def _misses(text: str, function: Function, votes: tuple[Vote, ...]) -> Iterator[tuple[str, str, str]]:
    """The key, what the text says and what the function says, wherever the two disagree."""
    for vote in votes:
        if vote.setpoint is None:
            continue
        alike = [
            copy
            for copy in measures_in(text, vote.setpoint.unit)
            if on_scale(copy, vote.range).dimension == vote.setpoint.dimension and not _is_tolerance_of(vote, copy)
        ]
        if alike and not any(_is_setpoint_of(other, copy) for other in votes for copy in alike):
            yield "setpoint", display.listed(list(map(str, alike))), f"{vote.setpoint_text}.{_why_not(alike[0], vote)}"
    times = times_in(text)
    if times and function.response_time and all(exceeds(time, seconds(function.response_time)) for _, time in times):
        said = display.listed([str(time) for time, _ in times])
        yield "response_time", said, f"{display.duration(function.response_time)}."


def _is_tolerance_of(vote: Vote, copy: Measure) -> bool:
    if vote.tolerance is None or _is_setpoint_of(vote, copy):
        return False
    difference = vote.range.part(copy.value) if vote.range and copy.is_of_span else copy
    return difference.compare(vote.tolerance, as_difference=True) == 0


@DISAGREES_WITH_SRS.check
def end_to_end_values(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """The trip test is in words, which may mean something else, so this is only a warning."""
    seen: set[tuple[Location, str]] = set()
    for test in focus.of(ProofTest):
        scope, where = scope_of(analysis, test), test.at("end_to_end")
        owner = test.origin.typical if "end_to_end" in test.origin.from_typical else test.id
        for function in scope.functions:
            if not (trip := trip_of(analysis, function)):
                continue
            text = with_live_values(analysis, test.end_to_end, scope._replace(functions=(function,)))
            for key, said, governing in _misses(text, function, trip.votes):
                if (where, governing) not in seen:
                    seen.add((where, governing))
                    problem = f"`end_to_end` says {said}, but the `{key}` of {function.id} is {governing}"
                    hint = f"Write [[{key}]] there, which always shows the function's value."
                    yield DISAGREES_WITH_SRS.finding(owner, f"end_to_end {key}", where, problem, hint, "warning")
