"""What a function does must be able to prevent the harm: its trip point, its effects and their direction."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from siltrace import display
from siltrace.analysis import nameplates
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.trip import Output, Trip, Vote, states, trip_of
from siltrace.analysis.trip_point import Flaw, flaws_of
from siltrace.model.findings import BadInput, Finding, Location
from siltrace.model.function import Function, VotingGroup
from siltrace.model.identifiers import Reference
from siltrace.model.trip_keys import VOTE_KEYS
from siltrace.rules.causes import left_open_by_typical
from siltrace.rules.checks.input import INVALID_VALUE, MISSING_FIELD, invalid, missing
from siltrace.rules.common import all_groups
from siltrace.rules.declaration import rule

TRIP_LOGIC = rule(
    "trip-logic",
    family="SIL",
    decides_verdict=True,
    when="A specified function's setpoint is no quantity, is outside a sensor's range, is in normal running or reaches "
    "the safe limit; or its effects are incomplete, or contradict a fail position or another function.",
    why="A reliable function that trips too late, or does the wrong thing, prevents nothing.",
    remedy="Correct the value that the message names.",
)

NOT_SPECIFIED = rule(
    "not-specified",
    family="SIL",
    severity="note",
    when="A function has no `trip_on`.",
    why="Its setpoint and its outputs are only words, so nothing checks them.",
    remedy="Give `trip_on`, `setpoint` as a quantity, and `effects`.",
)

_VOTE_IN_WORDS = re.compile(r"(?<![\w.-])([0-9]{1,3})[ -]?(?:oo|out[ -]of)[ -]?([0-9]{1,3})(?![0-9])", re.IGNORECASE)
_POSITION_AFTER = {"close": "closed", "open": "open", "alarm": ""}
_OPPOSITES = (({"close"}, {"open"}), ({"stop", "off"}, {"start", "on"}))


def _trips(analysis: Analysis) -> Iterator[Trip]:
    return filter(None, (trip_of(analysis, function) for function in analysis.verifications))


@NOT_SPECIFIED.check
def unspecified_functions(analysis: Analysis) -> Iterator[Finding]:
    """Nobody should take a pass for a check of what the function does."""
    for function in analysis.verifications:
        if not function.may_be_specified:
            problem = f"{function.id} has no `trip_on`, so its setpoint and its outputs are not checked."
            hint = "Give `trip_on` (high, low or state), and `effects` like {XV-101: close}."
            yield NOT_SPECIFIED.finding(function.id, "trip_on", function.at("setpoint", "id"), problem, hint, "note")


@MISSING_FIELD.check
def trip_keys(analysis: Analysis) -> Iterator[Finding]:
    """Leaving out `trip_on` or a setpoint must not switch the checks off unnoticed."""
    hint = "Give `trip_on`: high, low, or state for a switch or a detector."
    for function in analysis.verifications:
        if function.may_be_specified:
            continue
        # Released functions have a setpoint, and `defaults` also serves functions that are not yet specified.
        names = [name for name in (*VOTE_KEYS, "effects") if name not in ("setpoint", *function.origin.inherited)]
        given = [(function, name) for name in names if getattr(function, name)]
        in_groups = [(group, name) for group in function.groups() for name in VOTE_KEYS if getattr(group, name)]
        for record, name in [*given, *in_groups][:1]:
            problem = f"`{name}` is given, and nothing checks it without `trip_on`."
            finding = MISSING_FIELD.finding(function.id, "trip_on", record.at(name), problem, hint)
            yield left_open_by_typical(analysis.project, function, finding, "`trip_on` is missing.")
    for trip in _trips(analysis):
        for vote in trip.votes:
            for name in ("trip_on", "setpoint"):
                giver = vote.givers.get(name, trip.function)
                if giver.lacks(name):
                    problem = f"`{name}` is missing for {vote.name}."
                    finding = missing(trip.function, giver, name, problem, "Give it on the function, or on that group.")
                    yield left_open_by_typical(analysis.project, trip.function, finding)


@INVALID_VALUE.check
def trip_keys_off_sensors(analysis: Analysis) -> Iterator[Finding]:
    """A trip point on a valve would be read by nothing."""
    for function, group in all_groups(analysis):
        names = [name for name in VOTE_KEYS if states(group.spec, name) and group.spec.knows(name)]
        if names and group.role not in ("sensor", None):
            problem = f"`{names[0]}` is for sensors, and {group.name} has the role {group.role}."
            yield invalid(function, group.spec, names[0], problem, "Move it to the function, or to its sensors.")


def _limits_of_a_state(vote: Vote) -> Iterator[Flaw]:
    """Limits that stand beside `trip_on: state` look checked, and are not."""
    owner = vote.givers["trip_on"]
    for name in ("normal", "safe_limit"):
        if vote.givers.get(name) is owner and vote.typed(name) and owner.at(name).file == owner.at("trip_on").file:
            problem = f"With `trip_on: state` the setpoint is only words, so nothing is held against `{name}`."
            yield Flaw(name, owner.at(name), problem, "Write `trip_on: high` or `low`, or delete this line.")


def _trip_points(analysis: Analysis, trip: Trip) -> Iterator[Flaw]:
    for vote in trip.votes:
        if vote.direction and vote.setpoint_text:
            flaws = _limits_of_a_state(vote) if vote.direction == "state" else flaws_of(analysis.plant, vote)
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


def _fail_positions(analysis: Analysis, trip: Trip) -> Iterator[Flaw]:
    if trip.mode == "energize" or not trip.function.knows("trip_mode"):
        return
    for effect in trip.effects:
        if not effect.credited or effect.action not in _POSITION_AFTER:
            continue
        tag = effect.device
        for cell in nameplates.fail_position_cells(analysis.plant, tag.key):
            try:
                position = nameplates.read_fail_position(cell.text)
            except BadInput as fault:
                yield Flaw("Fail position", cell.where, fault.problem, fault.hint)
                break
            if position != _POSITION_AFTER[effect.action]:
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


@TRIP_LOGIC.check
def trip_logic(analysis: Analysis) -> Iterator[Finding]:
    """Each function by itself. A mistake in a typical, in `defaults` or on a BOM is one finding for all."""
    owners = {entry.file: entry.id for entry in analysis.project.entries.values()}
    causes: dict[tuple[str, Location, str], Finding] = {}
    for trip in _trips(analysis):
        function = trip.function
        flaws = (_trip_points(analysis, trip), _lacking_effects(trip), _fail_positions(analysis, trip))
        for subject, where, problem, hint in (flaw for some in (*flaws, _remark(function)) for flaw in some):
            finding = TRIP_LOGIC.finding(function.id, subject, where, problem, hint)
            cause = replace(finding, entry=owners.get(where.file, function.id))
            yield replace(finding, cause=causes.setdefault((subject, where, hint), cause))


def _is_settled(analysis: Analysis, one: Function, other: Function) -> bool:
    """One of the two yields, and not both. A mistake in `yields_to` has its own finding."""
    plant = analysis.plant
    if any(not function.knows("yields_to") or plant.broken(function, "yields_to") for function in (one, other)):
        return True
    return (other in plant.named(one, "yields_to")) != (one in plant.named(other, "yields_to"))


@TRIP_LOGIC.check
def opposite_effects(analysis: Analysis) -> Iterator[Finding]:
    """When both trip, the programmer must know which wins."""
    drivers: dict[str, list[tuple[Function, Output]]] = defaultdict(list)
    for trip in _trips(analysis):
        for effect in trip.effects:
            drivers[effect.device.key].append((trip.function, effect))
    for driving in drivers.values():
        for ways in _OPPOSITES:
            sides = [[pair for pair in driving if pair[1].action in actions] for actions in ways]
            # The odd one out is the likelier mistake.
            few, many = sorted(sides, key=lambda side: (len(side), any(effect.credited for _, effect in side)))
            for function, effect in few:
                others = [other.id for other, _ in many if not _is_settled(analysis, function, other)]
                if not others:
                    continue
                tag = effect.device
                problem = (
                    f"The effect on {tag.text} is `{effect.action}` here, and `{many[0][1].action}` in "
                    f"{display.listed(others)}. Nothing says which wins."
                )
                hint = "Correct the effect, or name the winner under `yields_to` in the other function only."
                finding = TRIP_LOGIC.finding(function.id, tag.text, tag.where, problem, hint)
                yield replace(finding, also_on=tuple(others))
