"""What a specified function does: the votes that trip it, and the effects that follow."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple, Protocol

from siltrace.analysis import nameplates
from siltrace.analysis.devices import Devices
from siltrace.analysis.settings import giver_of
from siltrace.analysis.sizes import is_within_limits
from siltrace.model.function import Function, VotingGroup
from siltrace.model.identifiers import Reference, natural_order
from siltrace.model.measures import Measure, Range, measure_in, parse, parse_range, parse_tolerance
from siltrace.model.record import Record
from siltrace.model.trip_keys import VOTE_KEYS, seconds
from siltrace.reliability.structure import Voting

Chain = tuple[Record, ...]
"""A group, the groups around it, and last the function."""


@dataclass(frozen=True)
class Vote:
    """A group of sensors with one trip point. What is not given, or cannot be read, is None."""

    group: VotingGroup
    name: str
    tags: tuple[Reference, ...]
    sensors: tuple[Reference, ...]
    """Those of its tags whose range is that of the process, as opposed to an isolator's 4 to 20 mA."""
    voting: Voting
    within: tuple[VotingGroup, ...]
    """The groups around it, from the nearest to its subsystem. Their votes decide whether it trips the function."""
    direction: str | None
    setpoint_text: str
    """As typed. With `state` it is all there is."""
    setpoint: Measure | None
    """This and the next three are in the sensors' unit where they were given in % of span."""
    tolerance: Measure | None
    normal: Range | None
    safe_limit: Measure | None
    delay_s: float
    range: Range | None
    """Of the first sensor that has one."""
    service: str
    givers: dict[str, Record]
    """For each of `VOTE_KEYS` that holds for it, the group or function that states it."""

    def typed(self, name: str) -> str:
        """The text of `tolerance`, `normal`, `safe_limit` or `setpoint`; empty if there is none."""
        return str(getattr(self.givers.get(name), name, ""))

    @property
    def condition(self) -> str:
        """Like `above 85 barg for 2 s`."""
        side = {"high": "above", "low": "below"}.get(self.direction or "")
        words = f"{side} {self.setpoint_text}" if side else f"“{self.setpoint_text.rstrip('.')}”"
        return f"{words} for {self.delay_s:g} s" if self.delay_s else words


class Output(NamedTuple):
    """An effect, with what the BOMs say of its device."""

    device: Reference
    action: str
    delay_s: float
    credited: bool
    service: str
    fail_position: str
    """`closed`, `open`, `last`, or empty."""


@dataclass(frozen=True)
class Trip:
    function: Function
    votes: tuple[Vote, ...]
    effects: tuple[Output, ...]
    """In the order of their tags."""
    mode: str
    """`de-energize`, unless `trip_mode` says `energize`."""

    @property
    def sentence(self) -> str:
        """Like `When 1oo2 of LT-1A and LT-1B read above 15 m, close XV-1.`"""
        votes = {vote.group: vote for vote in self.votes}
        # Sensor subsystems are in series, so each must be able to trip the function alone.
        causes = [_cause(group, votes) for group in self.function.subsystems if group.role == "sensor"]
        return f"When {', or when '.join(filter(None, causes)) or 'it trips'}, {_actions(self.effects)}."


def _all_of(items: list[str]) -> str:
    return " and ".join(filter(None, (", ".join(items[:-1]), items[-1])))


def _members(group: VotingGroup) -> str:
    """Who votes, with the votes of the groups inside."""
    names = [
        f"({_members(channel)})" if isinstance(channel, VotingGroup) else " + ".join(tag.text for tag in channel)
        for channel in group.channels
    ]
    if len(names) == 1:
        return names[0]
    return f"{_how_many(group)} of {_all_of(names) if names else group.name or 'the sensors'}"


def _how_many(group: VotingGroup) -> str:
    return "any" if group.vote.is_any else str(group.vote)


def _cause(group: VotingGroup, votes: dict[VotingGroup, Vote]) -> str:
    own = votes.get(group)
    if not any(inner in votes for inner in _inside(group)):
        if own is None:
            return ""
        verb = "signal" if own.direction == "state" else "read"
        return f"{_members(group)} {verb}{'s' if group.vote.to_trip == 1 else ''} {own.condition}"
    parts = []
    for channel in group.channels:
        if isinstance(channel, VotingGroup):
            parts.append(_cause(channel, votes))
        elif own:
            parts.append(f"{' + '.join(tag.text for tag in channel)} is {own.condition}")
    return f"{_how_many(group)} of these hold{'s' if group.vote.to_trip == 1 else ''} ({'; '.join(parts)})"


def _actions(effects: tuple[Output, ...]) -> str:
    verbs = {"on": "switch on", "off": "switch off", "alarm": "raise the alarm"}
    alike: dict[tuple[float, str], list[str]] = {}
    for effect in sorted(effects, key=lambda effect: (effect.delay_s, not effect.credited)):
        alike.setdefault((effect.delay_s, effect.action), []).append(effect.device.text)
    parts = [
        f"{verbs.get(action, action)} {_all_of(tags)}{f' after {delay_s:g} s' if delay_s else ''}"
        for (delay_s, action), tags in alike.items()
    ]
    return "; ".join(parts) or "no effect is stated"


def _inside(group: VotingGroup) -> Iterator[VotingGroup]:
    for inner in group.subgroups():
        yield inner
        yield from _inside(inner)


def states(record: Record, name: str) -> bool:
    """Whether it gives the key, even unreadably."""
    return name in record.origin.typed or not record.knows(name)


def _is_split(group: VotingGroup) -> bool:
    """A group is one vote, unless a group inside it has a trip point of its own."""
    return any(states(inner, name) for inner in _inside(group) for name in VOTE_KEYS)


def _voting_chains(group: VotingGroup, around: Chain) -> Iterator[Chain]:
    chain, is_split = (group, *around), _is_split(group)
    if not is_split or len(group.subgroups()) < len(group.channels):
        yield chain
    for inner in group.subgroups() if is_split else ():
        yield from _voting_chains(inner, chain)


def _setting(name: str, chain: Chain) -> str:
    return str(getattr(giver_of(name, chain), name) or "")


def _is_for_another_variable(name: str, chain: Chain, giver: Record) -> bool:
    """The limits of the pressure do not hold for a group that watches the temperature, nor a high limit for low."""
    outer = chain[chain.index(giver) :]
    if name not in ("tolerance", "normal", "safe_limit") or len(outer) == len(chain):
        return False
    own, theirs = measure_in(_setting("setpoint", chain)), measure_in(_setting("setpoint", outer))
    # A unit that is not known may be a slip, which must not shed the limits.
    if own and theirs and own.known_unit and theirs.known_unit and own.dimension != theirs.dimension:
        return not (name == "tolerance" and parse_tolerance(_setting(name, outer)).is_of_span)
    direction, their_direction = _setting("trip_on", chain), _setting("trip_on", outer)
    return their_direction not in ("", direction) and name == "safe_limit"


def _givers(chain: Chain) -> dict[str, Record]:
    givers = {}
    for name in VOTE_KEYS:
        giver = giver_of(name, chain)
        if states(giver, name) and not (giver.knows(name) and _is_for_another_variable(name, chain, giver)):
            givers[name] = giver
    return givers


def on_scale(measure: Measure, scale: Range | None) -> Measure:
    """A reading in % of span, in the unit of the range if there is one."""
    return scale.point(measure.value) if scale and measure.is_of_span else measure


def _like_setpoint(measure: Measure, setpoint: Measure | None) -> Measure:
    """Beside a setpoint in % of span, a plain % is of span too."""
    return replace(measure, words=setpoint.words) if setpoint and setpoint.is_of_span and not measure.words else measure


def _channels_of_vote(group: VotingGroup) -> Iterator[tuple[Reference, ...]]:
    """Its channels in series, without those of inner groups that are votes of their own."""
    is_split = _is_split(group)
    for channel in group.channels:
        if not isinstance(channel, VotingGroup):
            yield channel
        elif not is_split:
            yield from _channels_of_vote(channel)


def _sensors(plant: Devices, channel: tuple[Reference, ...]) -> list[Reference]:
    cells = {tag: found for tag in channel if (found := nameplates.range_cells(plant, tag.key))}
    return [tag for tag in cells if not cells[tag][0].text.endswith("mA")] or list(cells)


def _vote(plant: Devices, chain: Chain, subsystem_name: str) -> Vote:
    group, *within = (record for record in chain if isinstance(record, VotingGroup))
    channels = list(_channels_of_vote(group))
    tags = tuple(tag for channel in channels for tag in channel)
    sensors = tuple(tag for channel in channels for tag in _sensors(plant, channel))
    givers = _givers(chain)
    typed = {name: getattr(givers.get(name), name, None) for name in VOTE_KEYS}
    scale = next(filter(None, (nameplates.range_of(plant, tag.key) for tag in sensors)), None)
    services = dict.fromkeys(nameplates.stated(plant, tag.key, "service") for tag in tags)
    setpoint = tolerance = normal = safe_limit = None
    if typed["trip_on"] in ("high", "low"):
        if written := measure_in(typed["setpoint"] or ""):
            setpoint = on_scale(written, scale)
        if typed["tolerance"]:
            tolerance = _like_setpoint(parse_tolerance(typed["tolerance"]), written)
            tolerance = scale.part(tolerance.value) if scale and tolerance.is_of_span else tolerance
        if typed["normal"]:
            ends = parse_range(typed["normal"])
            low, high = (on_scale(_like_setpoint(end, written), scale) for end in (ends.low, ends.high))
            normal = Range(low, high, ends.text)
        if typed["safe_limit"]:
            safe_limit = on_scale(_like_setpoint(parse(typed["safe_limit"]), written), scale)
    return Vote(
        group=group,
        name=group.name or subsystem_name,
        tags=tags,
        sensors=sensors,
        voting=group.vote,
        within=tuple(within),
        direction=typed["trip_on"],
        setpoint_text=typed["setpoint"] or "",
        setpoint=setpoint,
        tolerance=tolerance,
        normal=normal,
        safe_limit=safe_limit,
        delay_s=seconds(typed["trip_delay"]),
        range=scale,
        service=", ".join(filter(None, services)),
        givers=givers,
    )


def _outputs(plant: Devices, function: Function) -> Iterator[Output]:
    credited = {tag.key for group in function.subsystems if group.role == "final" for tag in group.tags()}
    for tag in sorted(function.effects, key=lambda tag: natural_order(tag.text)):
        effect, service = function.effects[tag], nameplates.stated(plant, tag.key, "service")
        position = nameplates.fail_position_of(plant, tag.key)
        yield Output(tag, effect.action, effect.delay_s, tag.key in credited, service, position)


def resolve_trip(plant: Devices, function: Function) -> Trip | None:
    """From the function as it is written, and the BOMs; None if it is not specified."""
    if not function.is_specified or not is_within_limits(function):
        return None
    votes = []
    for group, name in zip(function.subsystems, function.subsystem_names(), strict=True):
        if group.role == "sensor":
            votes += [_vote(plant, chain, name) for chain in _voting_chains(group, (function,))]
    return Trip(function, tuple(votes), tuple(_outputs(plant, function)), function.trip_mode or "de-energize")


class _Analysis(Protocol):
    @property
    def trips(self) -> dict[Function, Trip]: ...


def trip_of(analysis: _Analysis, function: Function) -> Trip | None:
    """What the function does; None if it is not specified."""
    return analysis.trips.get(function)
