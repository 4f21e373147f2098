"""Which way a function's trip point moved, whether it is written in the function, a group, a typical or a range."""

from collections.abc import Iterator

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.meaning import Field, comparable
from siltrace.analysis.trip import Vote, trip_of
from siltrace.model.function import Function
from siltrace.model.measures import Measure, measure_in
from siltrace.review.changes import Change
from siltrace.review.quantities import is_same_measure
from siltrace.review.resolved import paired
from siltrace.review.weakening import Remark, remark_on

_TOWARDS_THE_HAZARD = {"high": 1, "low": -1}


def paired_functions(before: Analysis, after: Analysis) -> list[tuple[Function, Function]]:
    return paired(before.verifications, after.verifications, lambda function: function.key)


def paired_votes(before: Analysis, old: Function, after: Analysis, new: Function) -> list[tuple[Vote, Vote]]:
    was, trip = trip_of(before, old), trip_of(after, new)
    return paired(
        was.votes if was else (),
        trip.votes if trip else (),
        lambda vote: frozenset(tag.key for tag in vote.tags) or vote.name,
        lambda vote: vote.name,
        lambda vote: vote.setpoint and vote.setpoint.dimension,
        lambda vote: None,
    )


def weakened_trips(before: Analysis, after: Analysis) -> list[Remark]:
    """A value that many functions take from one typical is named once, on the typical."""
    remarks: dict[tuple[str, tuple[str, ...]], Remark] = {}
    by_file = {entry.file: entry for entry in after.project.entries.values()}
    for old, new in paired_functions(before, after):
        for was, vote in paired_votes(before, old, after, new):
            for name, what in _weakenings(was, vote):
                change = _change(name, was, vote)
                files = {side.givers[name].at(name).file if name in side.givers else "" for side in (was, vote)}
                entry = by_file.get(files.pop(), new) if len(files) == 1 else new
                remark = remark_on(entry, change)._replace(what=what, weakens=True)
                remarks.setdefault((entry.id, (what, *remark.movement)), remark)
        for remark in _moved_while_specified(before, old, after, new):
            remarks.setdefault((new.id, remark.movement), remark)
    return list(remarks.values())


def _weakenings(old: Vote, new: Vote) -> Iterator[tuple[str, str]]:
    """Each key that became weaker, with the words to show."""
    if old.direction != new.direction:
        yield "trip_on", "Another trip direction"
    elif what := _setpoint_words(old.setpoint, new):
        yield "setpoint", what
    if old.tolerance and _order(old.tolerance, new.tolerance, as_difference=True) not in (0, -1):
        yield "tolerance", "Wider tolerance" if new.tolerance else "Tolerance removed"
    if old.safe_limit and _order(old.safe_limit, new.safe_limit) != 0:
        yield "safe_limit", "Safe limit moved or removed"
    if new.delay_s > old.delay_s:
        yield "trip_delay", "Longer trip delay"


def _setpoint_words(old: Measure | None, new: Vote) -> str:
    if old is None or new.setpoint is None:
        return ""
    order = _order(old, new.setpoint)
    if order is None:
        return "Setpoint cannot be compared with the old one"
    return "Setpoint towards the hazard" if order == _TOWARDS_THE_HAZARD.get(new.direction or "") else ""


def _order(old: Measure, new: Measure | None, *, as_difference: bool = False) -> int | None:
    if new is None:
        return None
    if is_same_measure(old, new, as_difference=as_difference):
        return 0
    return new.compare(old, as_difference=as_difference)


def _change(name: str, old: Vote, new: Vote) -> Change:
    """As typed; or as it works out, where only the sensor's range has changed."""
    values = [comparable(getattr(vote.givers.get(name), name, None)) or None for vote in (old, new)]
    if values[0] == values[1]:
        values = [f"{values[0]} = {getattr(vote, name, None)}" for vote in (old, new)]
    giver = new.givers.get(name)
    label = name if giver is None or isinstance(giver, Function) else f"{new.name} {name}"
    return _between(label, name, *values)


def _between(label: str, name: str, *values: object) -> Change:
    return Change(*(Field(label, name, name, value, Function.declarations[name]) for value in values))


def _moved_while_specified(before: Analysis, old: Function, after: Analysis, new: Function) -> Iterator[Remark]:
    """The change that first gives a function its `trip_on` may move its setpoint too."""
    trip, setpoint = trip_of(after, new), measure_in(old.setpoint)
    if trip is None or setpoint is None or trip_of(before, old):
        return
    for vote in trip.votes:
        if vote.setpoint and vote.setpoint.compare(setpoint) is not None and (what := _setpoint_words(setpoint, vote)):
            change = _between("setpoint", "setpoint", comparable(old.setpoint), comparable(vote.setpoint_text))
            yield remark_on(new, change)._replace(what=what, weakens=True)


def with_directions(remarks: list[Remark], weakened: list[Remark]) -> list[Remark]:
    """A value whose direction is now known needs no judgement as well, and one that was named is not named again."""
    known = {(remark.entry, remark.movement) for remark in weakened}
    kept = [remark for remark in remarks if remark.weakens or (remark.entry, remark.movement) not in known]
    said = {remark.movement for remark in kept if remark.weakens}
    return kept + [remark for remark in weakened if remark.movement not in said]
