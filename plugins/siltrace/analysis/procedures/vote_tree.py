"""A function's sensors as a tree of votes, and the few sets of tripped sensors that prove it."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from siltrace.analysis.trip import Trip, Vote
from siltrace.model.function import VotingGroup
from siltrace.model.identifiers import Reference


@dataclass(frozen=True, eq=False)
class Sensor:
    """The device of one channel that sees the process."""

    tag: str
    key: str
    vote: Vote
    within: tuple[VotingGroup, ...]
    """The groups around it, from the nearest to its subsystem."""


@dataclass(frozen=True, eq=False)
class Gate:
    """It trips when `needed` of its members do."""

    needed: int
    members: tuple["Gate | Sensor", ...]


Node = Gate | Sensor


def tree_of(trip: Trip) -> Gate:
    """Each sensor subsystem trips the function alone."""
    votes = {vote.group: vote for vote in trip.votes}
    subsystems = [_gate((group,), votes) for group in trip.function.subsystems if group.role == "sensor"]
    return Gate(1, tuple(subsystems))


def _gate(within: tuple[VotingGroup, ...], votes: dict[VotingGroup, Vote]) -> Gate:
    group = within[0]
    members: list[Node] = []
    for position, channel in enumerate(group.channels or [()] * group.vote.n, 1):
        if isinstance(channel, VotingGroup):
            members.append(_gate((channel, *within), votes))
        else:
            members.append(_sensor(channel, position, next(votes[one] for one in within if one in votes), within))
    return Gate(min(group.vote.to_trip, len(members)), tuple(members))


def _sensor(channel: tuple[Reference, ...], position: int, vote: Vote, within: tuple[VotingGroup, ...]) -> Sensor:
    if not channel:
        # At the specification stage a group may have no tags yet.
        places = [str(outer.channels.index(inner) + 1) for inner, outer in pairwise(within)]
        name = f"{vote.name} {'.'.join([*reversed(places), str(position)])}"
        return Sensor(name, name, vote, within)
    tag = next((tag for tag in channel if tag in vote.sensors), channel[0])
    return Sensor(tag.text, tag.key, vote, within)


def sensors_of(node: Node) -> list[Sensor]:
    return [node] if isinstance(node, Sensor) else [one for member in node.members for one in sensors_of(member)]


def shape_of(node: Node) -> Any:
    """Who votes and how, whatever the order in which they are written."""
    if isinstance(node, Sensor):
        return [node.key, node.vote.direction]
    return [node.needed, sorted(map(shape_of, node.members), key=str)]


def trips(node: Node, tripped: Collection[Sensor]) -> bool:
    if isinstance(node, Sensor):
        return node in tripped
    return sum(trips(member, tripped) for member in node.members) >= node.needed


def just_enough(node: Node, near: Sensor | None = None, *, without: Sensor | None = None) -> list[Sensor]:
    """Sensors that trip it with none to spare, from as close to `near` as may be. Empty if it cannot trip."""
    if isinstance(node, Sensor):
        return [] if node is without else [node]
    members = sorted(node.members, key=lambda member: near not in sensors_of(member))
    able = [found for member in members if (found := just_enough(member, near, without=without))]
    return [one for found in able[: node.needed] for one in found] if len(able) >= node.needed else []


def proving_sets(gate: Gate, held: tuple[Sensor, ...] = ()) -> Iterator[list[Sensor]]:
    """For each member, a set that just trips with it, and the same set without it. Some sets come twice.

    The two differ in that member alone, which shows that it counts, and that no other sensor stands in for it. The
    members are taken in a ring, so a vote of N gives at most 2N sets. `held` leaves the votes around it one short.
    """
    ring = sorted(gate.members, key=lambda member: min(sensor.key for sensor in sensors_of(member)))
    for position, member in enumerate(ring):
        following = (ring[position + 1 :] + ring[:position])[: gate.needed - 1]
        one_short = (*held, *(sensor for other in following for sensor in _first_enough(other)))
        if isinstance(member, Gate):
            yield from proving_sets(member, one_short)
        else:
            yield [*one_short]
            yield [*one_short, member]


def _first_enough(node: Node) -> list[Sensor]:
    """As `just_enough`, but the same whatever the order in which the channels are written."""
    if isinstance(node, Sensor):
        return [node]
    sets = sorted(map(_first_enough, node.members), key=lambda found: (len(found), found[0].key))
    return [sensor for found in sets[: node.needed] for sensor in found]
