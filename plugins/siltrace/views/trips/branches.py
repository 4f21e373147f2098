"""A function's sensors as a tree of votes. The matrix and the logic diagram both draw it, so they cannot differ."""

from collections.abc import Sequence
from typing import NamedTuple

from siltrace.analysis import nameplates
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.register_values import one_is_enough
from siltrace.analysis.subsystem import Series, Subsystem
from siltrace.analysis.trip import Vote, trip_of
from siltrace.model.function import Function
from siltrace.reliability.structure import Voting


class Sensor(NamedTuple):
    """One channel."""

    tags: Sequence[str]
    service: str


class Branch(NamedTuple):
    """A vote over sensors, or else over other votes."""

    voting: Voting
    sensors: Sequence[Sensor]
    members: "Sequence[Branch]"
    vote: Vote | None
    """Gives its sensors' trip point. None if the function is not specified."""
    delay_s: float


def branches_of(analysis: Analysis, function: Function) -> list[Branch]:
    """One for each subsystem of sensors. Each trips the function by itself."""
    trip = trip_of(analysis, function)
    votes = {vote.group: vote for vote in trip.votes} if trip else {}

    def sensor(series: Series) -> Sensor:
        services = (nameplates.stated(analysis.plant, device.key, "service") for device in series)
        return Sensor([device.tag for device in series], next(filter(None, services), ""))

    def branch(group: Subsystem, vote: Vote | None, delay_s: float) -> Branch:
        if own := votes.get(group.spec):
            vote, delay_s = own, own.delay_s
        if len(group.own_series()) == len(group.channels):
            return Branch(group.voting, [sensor(series) for series in group.own_series()], (), vote, delay_s)
        # Members that trip alone, or have trip points of their own, each have their own timer.
        is_split = any(inner.spec in votes for inner in group.groups() if inner is not group)
        passed_on = delay_s if is_split or one_is_enough(group.voting) else 0.0
        members = [
            branch(channel, vote, passed_on)
            if isinstance(channel, Subsystem)
            else Branch(Voting(), [sensor(channel)], (), vote, passed_on)
            for channel in group.channels
        ]
        return Branch(group.voting, (), members, vote, delay_s - passed_on)

    return [branch(group, None, 0.0) for group in analysis.verifications[function].subsystems if group.role == "sensor"]


def delay_text(delay_s: float) -> str:
    return f"{delay_s:.12g} s" if delay_s else ""
