"""What the cases of one function have in common: how to trip it, and what then happens."""

from collections.abc import Iterable, Sequence
from typing import Any

from siltrace.analysis.procedures.case import Step, listed
from siltrace.analysis.procedures.vote_tree import Sensor, just_enough, sensors_of, shape_of, tree_of, trips
from siltrace.analysis.trip import Output, Trip, Vote
from siltrace.model.trip_keys import seconds

NORMAL = "Normal running."
TOO_SHORT, LONG_ENOUGH = 0.75, 1.25
"""A timer must still run at the first share of its time, and have run out at the second."""

_DOES = {
    **{action: (f"{action}s", action) for action in ("close", "open", "stop", "start")},
    **{action: (f"switches {action}", f"switch {action}") for action in ("on", "off")},
    "alarm": ("gives its alarm", "give their alarm"),
}


def tags_of(sensors: Iterable[Sensor]) -> tuple[str, ...]:
    return tuple(sensor.tag for sensor in sensors)


def edge(vote: Vote, side: int) -> float | None:
    """The end of the tolerance at which it must have tripped (1), or must not have (-1), in the setpoint's unit."""
    if vote.setpoint is None:
        return None
    tolerance = vote.tolerance and vote.tolerance.in_unit_of(vote.setpoint, as_difference=True)
    margin = tolerance or vote.setpoint.rounding or abs(vote.setpoint.value) / 1000
    return float(f"{vote.setpoint.value + margin * side * (1 if vote.direction == 'high' else -1):.9g}")


def unit_of(vote: Vote) -> str:
    if vote.setpoint is None:
        return ""
    return "% of span" if vote.setpoint.is_of_span else vote.setpoint.unit


def reading(vote: Vote, side: int) -> str:
    """`edge`, with its unit."""
    return f"{edge(vote, side):.9g} {unit_of(vote)}".replace(" %", "%")


def drive(sensors: Iterable[Sensor], side: int = 1) -> list[Step]:
    """Steps that take the sensors just past their setpoint, or just short of it."""
    alike: dict[tuple[float | None, str], list[Sensor]] = {}
    for sensor in sensors:
        alike.setdefault((edge(sensor.vote, side), unit_of(sensor.vote)), []).append(sensor)
    return [Step("set", tags_of(some), value, unit) for (value, unit), some in alike.items()]


def wait(time_s: float) -> Step:
    return Step("wait", (), round(time_s, 6), "s")


def taken_past(sensors: Iterable[Sensor]) -> str:
    """Like `LT-1A and LT-1B above 15.25 m`."""
    alike: dict[str, list[str]] = {}
    for sensor in sensors:
        vote = sensor.vote
        side = "above" if vote.direction == "high" else "below"
        words = f"{side} {reading(vote, 1)}" if vote.setpoint else "to the trip state"
        alike.setdefault(words, []).append(sensor.tag)
    return ", and ".join(f"{listed(tags)} {words}" for words, tags in alike.items())


def what_they_do(effects: Iterable[Output]) -> str:
    """Like `XV-1 and XV-2 close; KM-1 stops after 5 s`."""
    alike: dict[tuple[float, str], list[str]] = {}
    for effect in sorted(effects, key=lambda effect: effect.delay_s):
        alike.setdefault((effect.delay_s, effect.action), []).append(effect.device.text)
    return "; ".join(
        f"{listed(tags)} {_DOES[action][len(tags) > 1]}{f' after {delay_s:g} s' if delay_s else ''}"
        for (delay_s, action), tags in alike.items()
    )


class Subject:
    """A function under test."""

    def __init__(self, trip: Trip) -> None:
        self.trip, self.function = trip, trip.function
        self.tree = tree_of(trip)
        self.sensors = sensors_of(self.tree)
        self.demand = just_enough(self.tree)
        """The sensors that trip it where it does not matter which do."""
        self.outputs = tuple(effect.device.text for effect in trip.effects)
        self.actions = sorted((effect.device.key, effect.action) for effect in trip.effects)
        delays_s = max(vote.delay_s for vote in trip.votes) + max(effect.delay_s for effect in trip.effects)
        self.settle = wait(max(seconds(self.function.response_time), delays_s * LONG_ENOUGH) or 1.0)
        """By then everything that will happen has happened."""

    @property
    def it_trips(self) -> str:
        """With its effects, if they are few enough to repeat in each case."""
        effects = self.trip.effects
        return f"The function trips: {what_they_do(effects) if len(effects) <= 3 else 'every output acts'}."

    def trips_on(self, sensors: Sequence[Sensor]) -> bool:
        return trips(self.tree, sensors)

    def in_order(self, sensors: Sequence[Sensor]) -> list[Sensor]:
        return [sensor for sensor in self.sensors if sensor in sensors]

    def vote_around(self, sensor: Sensor) -> Any:
        """The shape of the sensor's subsystem."""
        return next(shape_of(member) for member in self.tree.members if sensor in sensors_of(member))

    def outcome(self, has_tripped: bool) -> list[Step]:
        """Steps that wait, and then look at the function and at every output."""
        if has_tripped:
            return [self.settle, Step("expect trip"), Step("expect effect", self.outputs)]
        return [self.settle, Step("expect no trip"), Step("expect no effect", self.outputs)]
