"""Where what a function does contradicts itself, its devices or another function."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

from siltrace import display
from siltrace.analysis import nameplates
from siltrace.analysis.devices import Devices
from siltrace.analysis.trip import Output, Trip, Vote
from siltrace.analysis.trip_point import Flaw, flaws_of
from siltrace.model.findings import BadInput
from siltrace.model.function import Function, VotingGroup
from siltrace.model.identifiers import Reference

_VOTE_IN_WORDS = re.compile(r"(?<![\w.-])([0-9]{1,3})[ -]?(?:oo|out[ -]of)[ -]?([0-9]{1,3})(?![0-9])", re.IGNORECASE)
_POSITION_AFTER = {"close": "closed", "open": "open", "alarm": ""}
_OPPOSITES = (({"close"}, {"open"}), ({"stop", "off"}, {"start", "on"}))


def _limits_of_a_state(vote: Vote) -> Iterator[Flaw]:
    """Limits that stand beside `trip_on: state` look checked, and are not."""
    owner = vote.givers["trip_on"]
    for name in ("normal", "safe_limit"):
        if vote.givers.get(name) is owner and vote.typed(name) and owner.at(name).file == owner.at("trip_on").file:
            problem = f"With `trip_on: state` the setpoint is only words, so nothing is held against `{name}`."
            yield Flaw(name, owner.at(name), problem, "Write `trip_on: high` or `low`, or delete this line.")


def _trip_points(plant: Devices, trip: Trip) -> Iterator[Flaw]:
    for vote in trip.votes:
        if vote.direction and vote.setpoint_text:
            flaws = _limits_of_a_state(vote) if vote.direction == "state" else flaws_of(plant, vote)
            if first := next(flaws, None):
                yield first


def _series_in(group: VotingGroup) -> Iterator[tuple[Reference, ...]]:
    for channel in group.channels:
        yield from _series_in(channel) if isinstance(channel, VotingGroup) else (channel,)


def _lacking_effects(trip: Trip) -> Iterator[Flaw]:
    function = trip.function
    if not function.knows("effects"):
        return
    where = function.at("effects", "id")
    if not trip.effects:
        hint = "Give `effects`, with every output, like {XV-101: close}."
        yield Flaw("effects", where, f"{function.id} has no `effects`, so nothing says what a trip does.", hint)
        return
    driven = {effect.device.key for effect in trip.effects}
    for group in function.subsystems:
        for tags in _series_in(group) if group.role == "final" else ():
            if driven.isdisjoint(tag.key for tag in tags):
                channel = " + ".join(tag.text for tag in tags)
                stated = display.listed(effect.device.text for effect in trip.effects)
                problem = f"The figures take credit for {channel}, but `effects` drives only {stated}."
                yield Flaw(tags[-1].text, where, problem, "Give it its action under `effects`, or correct the tag.")


def _fail_positions(plant: Devices, trip: Trip) -> Iterator[Flaw]:
    if trip.mode == "energize" or not trip.function.knows("trip_mode"):
        return
    for effect in trip.effects:
        if not effect.credited:
            continue
        # Any other action says nothing of a position, but it needs a device that moves.
        tag, wanted = effect.device, _POSITION_AFTER.get(effect.action)
        for cell in nameplates.fail_position_cells(plant, tag.key):
            try:
                position = nameplates.read_fail_position(cell.text)
            except BadInput as fault:
                if wanted is not None:
                    yield Flaw("Fail position", cell.where, fault.problem, fault.hint)
                break
            if position == "last" or wanted not in (None, position):
                fails = "stays where it is" if position == "last" else f"goes {position}"
                problem = (
                    f"The effect on {tag.text} is `{effect.action}`, by de-energizing. "
                    f"But without energy it {fails} ({cell.text}, at {cell.where})."
                )
                hint = (
                    "Correct the effect or the Fail position. If it needs energy to trip, write `trip_mode: energize`."
                )
                yield Flaw(tag.text, tag.where, problem, hint)
                break


def _remark(function: Function) -> Iterator[Flaw]:
    groups = list(function.groups())
    if not groups or not all(group.knows("voting", "channels") for group in groups):
        return
    votes = {(group.vote.to_trip, group.vote.n) for group in groups}
    for found in _VOTE_IN_WORDS.finditer(function.logic):
        if (int(found[1]), int(found[2])) not in votes:
            real = display.listed(dict.fromkeys(str(group.vote) for group in groups))
            problem = f"The remark under `logic` says {found[0]}, but the groups vote {real}."
            yield Flaw("logic", function.at("logic"), problem, "Correct `voting`, or take the vote out of the remark.")
            return


def _is_settled(plant: Devices, one: Function, other: Function) -> bool:
    """One of the two yields, and not both. A mistake in `yields_to` has its own finding."""
    if any(not function.knows("yields_to") or plant.broken(function, "yields_to") for function in (one, other)):
        return True
    return (other in plant.named(one, "yields_to")) != (one in plant.named(other, "yields_to"))


def _opposite_effects(plant: Devices, trips: Iterable[Trip]) -> Iterator[tuple[Function, Flaw]]:
    """When both trip, the programmer must know which wins."""
    drivers: dict[str, list[tuple[Function, Output]]] = defaultdict(list)
    for trip in trips:
        for effect in trip.effects:
            drivers[effect.device.key].append((trip.function, effect))
    for driving in drivers.values():
        for ways in _OPPOSITES:
            sides = [[pair for pair in driving if pair[1].action in actions] for actions in ways]
            # The odd one out is the likelier mistake.
            few, many = sorted(sides, key=lambda side: (len(side), any(effect.credited for _, effect in side)))
            for function, effect in few:
                if others := [other.id for other, _ in many if not _is_settled(plant, function, other)]:
                    problem = (
                        f"The effect on {effect.device.text} is `{effect.action}` here, and `{many[0][1].action}` in "
                        f"{display.listed(others)}. Nothing says which wins."
                    )
                    hint = (
                        "Correct the effect. Or, in the one function that gives way, name the other under `yields_to`."
                    )
                    yield function, Flaw(effect.device.text, effect.device.where, problem, hint, tuple(others))


def trip_flaws(plant: Devices, trips: list[Trip]) -> dict[Function, list[Flaw]]:
    """For each specified function, all that the rule `trip-logic` reports."""
    flaws = {
        trip.function: [
            *_trip_points(plant, trip),
            *_lacking_effects(trip),
            *_fail_positions(plant, trip),
            *_remark(trip.function),
        ]
        for trip in trips
    }
    for function, flaw in _opposite_effects(plant, trips):
        flaws[function].append(flaw)
    return flaws
