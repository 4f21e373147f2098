"""The places where a setpoint or a time still stands as it was before a change."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.live_values import scope_of, scope_of_step
from siltrace.analysis.texts import Text, all_texts, times_in
from siltrace.analysis.trip import trip_of
from siltrace.model.documents import ProofTest, Sat
from siltrace.model.entry import Entry
from siltrace.model.findings import Finding, Location
from siltrace.model.function import Function
from siltrace.model.log import Log
from siltrace.model.measures import Measure, measure_in, measures_in
from siltrace.model.trip_keys import VOTE_KEYS, seconds
from siltrace.review.quantities import is_same_measure
from siltrace.review.trips import paired_functions, paired_votes
from siltrace.rules.checks.trip_copies import STALE_COPY

Value = Measure | float
"""A setpoint, or a time in seconds."""

_TIMES = ("response_time", "process_safety_time")
_CODE = re.compile(r"`[^`]*`")
_VALUES_OF_A_FUNCTION = (*VOTE_KEYS, *_TIMES, "subsystems", "effects")


class Moved(NamedTuple):
    key: str
    old: Value
    new: Value | None


def stale_copies(before: Analysis, after: Analysis) -> Iterator[Finding]:
    """One finding for each place, however many functions share it."""
    seen: set[tuple[Location, str]] = set()
    for old, function in paired_functions(before, after):
        for moved in _moved(before, old, after, function) if function.is_specified else ():
            for text, copy in _stale(after, function, moved):
                if (text.where, copy) not in seen:
                    seen.add((text.where, copy))
                    problem = (
                        f"{copy} still stands here, but the `{moved.key}` of {function.id} "
                        f"has changed from {_shown(moved.old)} to {_shown(moved.new)}."
                    )
                    hint = f"Write [[{moved.key}]] in its place. If it means something else, put it in `backticks`."
                    if text.key == moved.key:
                        hint = "Correct it, or delete this line: the page shows the function's value."
                    yield STALE_COPY.finding(text.owner, f"{moved.key} {copy}", text.where, problem, hint)


def _shown(value: Value | None) -> str:
    if isinstance(value, Measure):
        return value.text
    return display.duration(value / 3600) if value else "none"


def _moved(before: Analysis, old: Function, after: Analysis, new: Function) -> Iterator[Moved]:
    for name in _TIMES:
        was, now = seconds(getattr(old, name)), seconds(getattr(new, name))
        if was and was != now and new.knows(name):
            yield Moved(name, was, now)
    for earlier, vote in paired_votes(before, old, after, new):
        if earlier.delay_s and earlier.delay_s != vote.delay_s and new.knows("trip_delay"):
            yield Moved("trip_delay", earlier.delay_s, vote.delay_s)
        if earlier.setpoint and vote.setpoint and not is_same_measure(earlier.setpoint, vote.setpoint):
            yield Moved("setpoint", earlier.setpoint, vote.setpoint)
            if (typed := measure_in(earlier.setpoint_text)) and typed != earlier.setpoint:
                yield Moved("setpoint", typed, measure_in(vote.setpoint_text))
    trip, setpoint = trip_of(after, new), measure_in(old.setpoint)
    if trip and setpoint and not old.is_specified:
        for vote in trip.votes:
            if vote.setpoint and vote.setpoint.compare(setpoint):
                yield Moved("setpoint", setpoint, vote.setpoint)


def _values_now(analysis: Analysis, function: Function) -> list[Value]:
    """A figure that is still one of these may well mean that one."""
    values: list[Value | None] = [seconds(getattr(function, name)) for name in _TIMES]
    values += [seconds(group.response_time) for group in function.groups()]
    if trip := trip_of(analysis, function):
        values += [effect.delay_s for effect in trip.effects]
        for vote in trip.votes:
            values += [vote.delay_s, vote.setpoint, measure_in(vote.setpoint_text), vote.safe_limit]
    return list(filter(None, values))


def _copies(words: str, value: Value, *, is_in_test: bool) -> list[str]:
    """The quantities in a text that are this value, as they are written."""
    if not isinstance(value, Measure):
        return [str(time) for time, length in times_in(words) if length == value]
    copies = []
    for copy in measures_in(words, value.unit):
        # Outside a test, a bare percentage is far more often a coverage or a share.
        if copy.unit == "%" and not copy.is_of_span and not is_in_test and not _has_same_words(words, copy, value):
            continue
        agrees = copy.agrees_with(value)
        if agrees or (agrees is None and copy.agrees_with(value, as_difference=True)):  # 85 bar for 85 barg
            copies.append(str(copy))
    return copies


def _has_same_words(words: str, copy: Measure, value: Measure) -> bool:
    return bool(value.words) and f"{copy} {value.words}".lower() in words.lower()


def _linked(analysis: Analysis, function: Function) -> list[Entry]:
    """A log keeps the values of its day, and another function has its own."""
    plant = analysis.plant
    entries = [entry for entry in plant.neighbours(function) if not isinstance(entry, Log | Function)]
    entries += filter(None, map(plant.typical_of, plant.linked(function, ProofTest)))
    return list(dict.fromkeys([function, *entries]))


def _may_be_a_copy(entry: Entry, text: Text, moved: Moved) -> bool:
    """A key or a cell that holds a quantity alone is a value in its own right, except in a test."""
    if isinstance(entry, Sat) and text.key == "response_time":
        is_shorter = isinstance(moved.new, float) and moved.new < seconds(entry.response_time)
        return moved.key == text.key and is_shorter
    if text.step or (isinstance(entry, Sat) and text.key == moved.key):
        return True
    if isinstance(entry, Function) and text.key in _VALUES_OF_A_FUNCTION:
        return False
    alone = measure_in(text.words)
    return alone is None or bool(alone.words)


def _stale(analysis: Analysis, function: Function, moved: Moved) -> Iterator[tuple[Text, str]]:
    def is_true_of(other: Function, copy: str) -> bool:
        return any(_copies(copy, value, is_in_test=True) for value in _values_now(analysis, other))

    for entry in _linked(analysis, function):
        texts, is_test = list(all_texts(analysis, entry)), isinstance(entry, ProofTest | Sat)
        for text in texts:
            for copy in _copies(_CODE.sub("", text.words), moved.old, is_in_test=is_test):
                scope = scope_of_step(analysis, entry, text.step) if text.step else scope_of(analysis, entry)
                if function not in scope.functions or is_true_of(function, copy):
                    continue
                # It may speak of another function. A test of both must then give this one's new value as well.
                is_anothers = any(is_true_of(other, copy) for other in scope.functions)
                if is_anothers and (not is_test or _gives_new_value(texts, moved)):
                    continue
                if _may_be_a_copy(entry, text, moved):
                    yield text, copy


def _gives_new_value(texts: list[Text], moved: Moved) -> bool:
    return any(
        f"{moved.key}]]" in text.words or not moved.new or _copies(text.words, moved.new, is_in_test=True)
        for text in texts
    )
