"""The acceptance cases of what follows a vote: effects, latch, reset, start-up override and loss of supply."""

from collections.abc import Iterator
from typing import Any

from siltrace import display
from siltrace.analysis.procedures.case import Case, Step, listed
from siltrace.analysis.procedures.stimulus import (
    LONG_ENOUGH,
    NORMAL,
    TOO_SHORT,
    Subject,
    drive,
    tags_of,
    taken_past,
    wait,
    what_they_do,
)
from siltrace.model.quantities import normalised
from siltrace.model.trip_keys import seconds

_ON_LOSS_OF_AIR = {"closed": "closes", "open": "opens", "last": "stays where it is"}


def _on_demand(subject: Subject, kind: str, words: tuple[str, str, str], steps: list[Step], *tests: Any) -> Case:
    """A case in which any sensors may trip the function, so that a change to them does not make it due."""
    return Case(subject.function, kind, *words, tuple(steps), tests, tags_of(subject.demand), trips=True)


def effects(subject: Subject) -> Iterator[Case]:
    trip_delay_s = max(sensor.vote.delay_s for sensor in subject.demand)
    for effect in subject.trip.effects:
        own = (effect.device.text,)
        steps = [Step("expect no effect", own), *drive(subject.demand)]
        if effect.delay_s:
            steps += [wait(trip_delay_s + effect.delay_s * TOO_SHORT), Step("expect no effect", own)]
        words = (
            NORMAL,
            f"Take {taken_past(subject.demand)}. Watch {own[0]}{f' ({effect.service})' if effect.service else ''}.",
            f"{what_they_do([effect])}. Nothing moves that is not an effect of this function.",
        )
        steps += [subject.settle, Step("expect effect", own)]
        yield _on_demand(subject, "effect", words, steps, effect.device.key, effect.action, effect.delay_s)


def latch_and_reset(subject: Subject) -> Iterator[Case]:
    tags, reset = tags_of(subject.demand), subject.function.reset
    start, back = f"Tripped: take {taken_past(subject.demand)}.", f"Put {listed(tags)} back to normal."
    tripped, restore = [*drive(subject.demand), *subject.outcome(True)], Step("restore", tags)
    cleared = [subject.settle, Step("expect no trip")]
    if reset == "auto":
        words = (start, back, "The trip clears by itself, without a reset.")
        yield _on_demand(subject, "reset", words, [*tripped, restore, *cleared], reset, subject.actions)
    elif reset == "manual":
        stays = subject.outcome(True)
        words = (start, f"{back} Do not reset.", "It stays tripped. No output moves back.")
        yield _on_demand(subject, "latch", words, [*tripped, restore, *stays], subject.actions)
        words = (start, f"Press reset while the demand stands. Then put {listed(tags)} back to normal.", words[2])
        steps = [*tripped, Step("reset"), *stays, restore, *stays]
        yield _on_demand(subject, "reset", words, steps, "refused", subject.actions)
        words = (start, f"{back} Then press reset.", "The trip clears. The outputs can be put back to normal running.")
        steps = [*tripped, restore, subject.settle, Step("reset"), *cleared]
        yield _on_demand(subject, "reset", words, steps, reset, subject.actions)


def overrides(subject: Subject) -> Iterator[Case]:
    override = subject.function.start_override
    if override is None or override.max_duration is None:
        return
    devices, longest = tuple(tag.text for tag in override.device), display.duration(override.max_duration)
    keys, longest_s = sorted(tag.key for tag in override.device), seconds(override.max_duration)
    start = f"Apply the start-up override{f' with {listed(devices)}' if devices else ''}."
    applied, demand = Step("override", devices), drive(subject.demand)

    trip_delay_s = max(sensor.vote.delay_s for sensor in subject.demand)
    # It may be shorter than specified, so it need only outlast the trip delay.
    soon_s = min(trip_delay_s * LONG_ENOUGH or 1.0, longest_s * TOO_SHORT)
    steps = [applied, *demand, wait(soon_s), Step("expect no trip")]
    steps += [wait(longest_s - soon_s + trip_delay_s * LONG_ENOUGH), Step("expect trip")]
    expected = f"No trip while the override lasts. It ends by itself within {longest}, and the function then trips."
    words = (start, f"At once take {taken_past(subject.demand)}, and hold.", expected)
    yield _on_demand(subject, "override", words, steps, keys, longest_s)

    action = f"Let it end as specified: “{override.ends_when.rstrip('.')}”. Then take {taken_past(subject.demand)}."
    steps = [applied, Step("end override", devices), *demand, wait(trip_delay_s * LONG_ENOUGH), Step("expect trip")]
    words = (start, action, "The override has ended. The function trips.")
    yield _on_demand(subject, "override", words, steps, keys, normalised(override.ends_when).rstrip("."))


def loss_of_supply(subject: Subject) -> Iterator[Case]:
    function, mode = subject.function, subject.trip.mode
    credited = [effect._replace(delay_s=0.0) for effect in subject.trip.effects if effect.credited]
    tags = tuple(effect.device.text for effect in credited)
    actions = sorted((effect.device.key, effect.action) for effect in credited)
    cut = "Cut the power to the function's outputs."
    if mode == "energize":
        for action, do, specified in (
            (cut, "cut power", function.on_loss_of_supply),
            ("Break each output circuit in turn, and mend it.", "break circuit", function.line_monitoring),
        ):
            expected = f"As specified: “{specified.rstrip('.')}”." if specified else "An alarm is given."
            tests = (mode, do, normalised(specified).rstrip("."), actions)
            yield Case(function, "supply", NORMAL, action, expected, (), tests)
    else:
        expected = f"{what_they_do(credited) or 'The outputs go to their safe state'}."
        steps = (Step("cut power"), subject.settle, Step("expect effect", tags))
        yield Case(function, "supply", NORMAL, cut, expected, steps, (mode, actions), trips=True)
    for effect in subject.trip.effects:
        if position := effect.fail_position:
            own = (effect.device.text,)
            action = f"Cut the air, or other supply, to the actuator of {own[0]}."
            expected = f"{own[0]} {_ON_LOSS_OF_AIR[position]}."
            steps = (Step("cut air", own), subject.settle, Step(f"expect {position}", own))
            yield Case(function, "supply", NORMAL, action, expected, steps, (effect.device.key, position))
