"""The acceptance cases of a function's inputs: trip points, votes, times, bypasses and faults."""

from collections.abc import Iterator

from siltrace.analysis import nameplates
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.procedures.case import Case, Difference, Step, listed
from siltrace.analysis.procedures.stimulus import (
    LONG_ENOUGH,
    NORMAL,
    TOO_SHORT,
    Subject,
    drive,
    reading,
    tags_of,
    taken_past,
    wait,
    what_they_do,
)
from siltrace.analysis.procedures.vote_tree import Sensor, just_enough, proving_sets, shape_of
from siltrace.analysis.settings import giver_of
from siltrace.model.quantities import normalised
from siltrace.model.trip_keys import seconds


def _holding(sensors: list[Sensor]) -> str:
    return f"Take {taken_past(sensors)}, and hold." if sensors else NORMAL


def trip_points(analysis: Analysis, subject: Subject) -> Iterator[Case]:
    for sensor in subject.sensors:
        vote, own = sensor.vote, (sensor.tag,)
        scale = nameplates.range_of(analysis.plant, sensor.key)
        steps = [*drive([sensor]), subject.settle, Step("expect alarm", own)]
        if vote.setpoint:
            verb = "Raise" if vote.direction == "high" else "Lower"
            action = f"{verb} {sensor.tag}{f' ({scale})' if scale else ''} slowly until its channel trips."
            expected = f"It trips at {vote.setpoint_text}, for which no tolerance is specified."
            if vote.tolerance:
                band = f"between {reading(vote, -1)} and {reading(vote, 1)}"
                expected = f"It trips at {vote.setpoint_text} ± {vote.typed('tolerance').lstrip('±+/- ')}, {band}."
            steps = [*drive([sensor], -1), subject.settle, Step("expect no alarm", own), *steps]
        else:
            action, expected = f"Take {taken_past([sensor])}: “{vote.setpoint_text.rstrip('.')}”.", "Its channel trips."
        setpoint = vote.setpoint or normalised(vote.setpoint_text).rstrip(".")
        ends = (scale.low, scale.high) if scale else None
        yield Case(
            subject.function,
            "trip-point",
            NORMAL,
            action,
            f"{expected} The display names {sensor.tag}.",
            tuple(steps),
            tests=(sensor.key, vote.direction, setpoint, vote.tolerance and Difference(vote.tolerance), ends),
            tripped=own,
            trips=subject.trips_on([sensor]),
            reading="Trip point" if vote.setpoint else "",
        )


def votes(subject: Subject) -> Iterator[Case]:
    sets = {tuple(subject.in_order(sensors)) for sensors in proving_sets(subject.tree)}
    for sensors in sorted(sets, key=lambda some: (subject.trips_on(some), list(map(subject.sensors.index, some)))):
        tags, does_trip = tags_of(sensors), subject.trips_on(sensors)
        action = f"Take {taken_past(sensors)}." if sensors else "Leave every sensor normal."
        expected = f"No trip. An alarm names {listed(tags)}." if sensors else "No trip, and no alarm."
        alarm = Step("expect alarm", tags) if sensors else Step("expect no alarm", tags_of(subject.sensors))
        shape = subject.vote_around(sensors[0]) if sensors else shape_of(subject.tree)
        yield Case(
            subject.function,
            "vote",
            NORMAL,
            action,
            subject.it_trips if does_trip else expected,
            (*drive(sensors), *subject.outcome(does_trip), *([] if does_trip else [alarm])),
            tests=(sorted(sensor.key for sensor in sensors), shape),
            tripped=tags,
            trips=does_trip,
        )


def _last_to_trip(subject: Subject) -> Iterator[tuple[Sensor, list[Sensor]]]:
    """For each vote, one of its sensors, and the others that leave the function one short of a trip."""
    for vote in subject.trip.votes:
        if own := [sensor for sensor in subject.sensors if sensor.vote is vote]:
            last = min(own, key=lambda sensor: sensor.key)
            yield last, subject.in_order([one for one in just_enough(subject.tree, last) if one is not last])


def delays(subject: Subject) -> Iterator[Case]:
    for last, held in _last_to_trip(subject):
        if not (delay_s := last.vote.delay_s):
            continue
        short, long = delay_s * TOO_SHORT, delay_s * LONG_ENOUGH
        # It looks before it restores, since a function that resets itself would have forgotten the trip.
        pulse = (*drive([last]), wait(short), Step("expect no trip"), Step("restore", (last.tag,)))
        too_short = (*pulse, *subject.outcome(False))
        yield Case(
            subject.function,
            "delay",
            _holding(held),
            f"Take {taken_past([last])} for {short:g} s, and back to normal. Then take it there again, and hold.",
            f"No trip the first time. The second time it trips after {delay_s:g} s ({short:g} to {long:g} s).",
            (*drive(held), subject.settle, *too_short, *drive([last]), wait(long), Step("expect trip")),
            tests=(last.key, delay_s),
            tripped=tags_of([*held, last]),
            trips=True,
            reading="Delay",
        )


def response_times(subject: Subject) -> Iterator[Case]:
    allowed, effects = subject.function.response_time, subject.trip.effects
    timed = sorted((effect.device.key, effect.action, effect.delay_s) for effect in effects)
    for last, held in _last_to_trip(subject) if allowed else ():
        demand = (*drive(held), subject.settle, *drive([last]))
        yield Case(
            subject.function,
            "response-time",
            _holding(held),
            f"Take {taken_past([last])} in one step. Time it until the last output has finished moving.",
            f"Within {seconds(allowed):g} s: {what_they_do(effects)}.",
            (*demand, wait(seconds(allowed)), Step("expect effect", subject.outputs)),
            tests=(last.key, seconds(allowed), last.vote.delay_s, timed),
            tripped=tags_of([*held, last]),
            trips=True,
            reading="Response time",
        )


def _others_that_trip(subject: Subject, sensor: Sensor) -> list[Sensor]:
    return subject.in_order(just_enough(subject.tree, sensor, without=sensor))


def bypasses(subject: Subject) -> Iterator[Case]:
    """Nothing says how a vote degrades, so each case holds whether the channel is dropped or counts as healthy."""
    function = subject.function
    if function.bypass is None:
        return
    if not function.bypass.allowed:
        action = "Look for a bypass switch, a force or a jumper on its inputs and outputs."
        yield Case(function, "bypass", NORMAL, action, "There is none. No bypass is allowed.", (), ("none",))
        return
    for sensor in subject.sensors:
        own, others = (sensor.tag,), _others_that_trip(subject, sensor)
        action, expected = f"Take {taken_past([sensor])}.", "The operator is shown the bypass. No trip."
        steps = [Step("bypass", own), *drive([sensor]), *subject.outcome(False), Step("expect bypass shown", own)]
        if others:
            action += f" Put it back to normal. Then take {taken_past(others)}."
            expected = f"{expected[:-1]} on {sensor.tag}. It trips on {listed(tags_of(others))}."
            steps += [Step("restore", own), *drive(others), *subject.outcome(True)]
        tests, start = (sensor.key, subject.vote_around(sensor)), f"Bypass {sensor.tag}."
        tripped = tags_of([sensor, *others])
        yield Case(function, "bypass", start, action, expected, tuple(steps), tests, tripped, trips=bool(others))

        demand = subject.in_order(just_enough(subject.tree, sensor))
        yield Case(
            function,
            "bypass",
            start,
            f"Remove the bypass. Take {taken_past(demand)}.",
            "The bypass is no longer shown. The function trips.",
            (Step("bypass", own), Step("end bypass", own), *drive(demand), *subject.outcome(True)),
            tests=(*tests, "end"),
            tripped=tags_of(demand),
            trips=True,
        )


def _has_diagnostics(analysis: Analysis, subject: Subject, sensor: Sensor) -> bool:
    """A transmitter's signal can leave its range. A switch shows no fault, unless the figures say that it does."""
    subsystems = analysis.verifications[subject.function].subsystems
    rates = next((one.rates for one in subsystems if one.spec is sensor.within[-1]), None)
    return rates is None or bool(rates.dd) or nameplates.range_of(analysis.plant, sensor.key) is not None


def faults(analysis: Analysis, subject: Subject) -> Iterator[Case]:
    for sensor in subject.sensors:
        reaction = getattr(giver_of("on_detected_fault", (*sensor.within, subject.function)), "on_detected_fault", None)
        if not reaction or not _has_diagnostics(analysis, subject, sensor):
            continue
        # 1oo2D switches to its good channel, and 1oo1D-NT does not trip.
        votes_to_trip = reaction == "trip" and sensor.within[0].vote.variant not in ("D", "D-NT")
        trips_at_once = votes_to_trip and subject.trips_on([sensor])
        if votes_to_trip:
            others = subject.in_order([one for one in just_enough(subject.tree, sensor) if one is not sensor])
        else:
            others = _others_that_trip(subject, sensor)
        action = f"Give {sensor.tag} a fault that is detected, such as a signal out of range."
        expected = f"A fault alarm names {sensor.tag}. {'The function trips' if trips_at_once else 'No trip'}."
        steps = [Step("fault", (sensor.tag,)), *subject.outcome(trips_at_once), Step("expect alarm", (sensor.tag,))]
        if others:
            action += f" Then take {taken_past(others)}."
            expected = f"{expected[:-1]} on the fault alone. Then the function trips."
            steps += [*drive(others), *subject.outcome(True)]
        yield Case(
            subject.function,
            "fault",
            NORMAL,
            action,
            expected,
            tuple(steps),
            tests=(sensor.key, votes_to_trip, subject.vote_around(sensor)),
            tripped=tags_of(others),
            trips=trips_at_once or bool(others),
        )
