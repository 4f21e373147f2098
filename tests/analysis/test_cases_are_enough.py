"""The derived cases pass a model of the right logic, and fail it after each single mistake."""

import contextlib
import itertools
import json
import random
from collections import Counter

import pytest

from support import Plant
from support.logic_solver import channels_in, passes, votes_in, votes_to_trip

# A vote is (M, members), and a member a vote or None for a channel. M of 0 stands for `any`.
CHOSEN = [
    [(1, [None])],
    [(1, [None] * 2)],
    [(2, [None] * 2)],
    [(2, [None] * 3)],
    [(2, [None] * 12)],
    [(0, [None] * 4)],
    [(0, [(2, [None] * 3), (2, [None] * 3)])],
    [(2, [(1, [None] * 2), (2, [None] * 3), None])],
    [(3, [None] * 5), (1, [None] * 2)],
]
NUMBERS = range(len(CHOSEN) + 9)


def _any_vote(chance, depth):
    count = chance.randint(2, 3)
    members = [_any_vote(chance, depth - 1) if depth and chance.random() < 0.4 else None for _ in range(count)]
    return chance.randint(0, count), members


def _build(shape, chance, tags, point=None):
    """The group as the SRS has it, and as a programmer would build it from that."""
    m, members = shape
    group, vote = {"voting": f"{m}oo{len(members)}" if m else "any", "channels": []}, {"m": m or 1, "members": []}
    if point is None and not (all(members) and chance.random() < 0.7):
        high, delay = chance.random() < 0.5, chance.choice([0, 2, 4])
        point = {"high": high, "setpoint": chance.randint(70, 90) if high else chance.randint(10, 30)}
        group |= {"trip_on": "high" if high else "low", "setpoint": f"{point['setpoint']} bar"}
        group["trip_delay"], vote["delay"] = f"{delay} s", delay
    for member in members:
        if member:
            written, built = _build(member, chance, tags, point)
        else:
            written = next(tags)
            built = {"tag": written, "wired_to": written, **point}
        group["channels"].append(written)
        vote["members"].append(built)
    return group, vote


def _function(number):
    chance = random.Random(number)
    shapes = CHOSEN[number] if number < len(CHOSEN) else [_any_vote(chance, 2) for _ in range(chance.randint(1, 2))]
    tags = (f"PT-{number}{count:02}" for count in chance.sample(range(100), 100))
    groups, votes = zip(*(_build(shape, chance, tags) for shape in shapes), strict=True)
    effects = {f"XV-{number}1": {"action": "close", "delay": 0}, f"KM-{number}2": {"action": "stop", "delay": 5}}
    program = {"vote": {"m": 1, "members": list(votes)}, "effects": effects, "latches": number % 4 != 1}
    program |= {"fault_trips": number % 2 == 0, "override": 30}
    keys = {
        "id": f"SF-RIG-{100 + number}",
        "title": "On the rig",
        "tolerance": "1 bar",
        "response_time": "20 s",
        "reset": "manual" if program["latches"] else "auto",
        "on_detected_fault": "trip" if program["fault_trips"] else "alarm",
        "bypass": {"max_duration": "8 h"},
        "start_override": {"max_duration": "30 s", "ends_when": "The pressure is normal"},
        "effects": {tag: f"{effect['action']} after {effect['delay']} s" for tag, effect in effects.items()},
        "subsystems": [
            *(group | {"role": "sensor"} for group in groups),
            {"role": "final", "channels": [f"XV-{number}1"]},
        ],
    }
    return keys, program


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    plant, ids = Plant(tmp_path_factory.mktemp("rig"), "bench"), []
    for keys, _ in map(_function, NUMBERS):
        plant.write(f"{keys['id']}.md", f"---\n{json.dumps(keys)}\n---\n")
        ids.append(keys["id"])
    plant.write("sat.md", f"---\nid: SAT 100\ntitle: Rig\nfunctions: [{', '.join(ids)}]\ncases: derived\n---\n")
    return json.loads(json.dumps(plant.load().results("SAT 100")))


@pytest.fixture(params=NUMBERS)
def rig(request, report):
    keys, program = _function(request.param)
    return program, [case for case in report["cases"] if case["function"] == keys["id"]]


@contextlib.contextmanager
def _with(part, **changes):
    right = dict(part)
    part.update(changes)
    yield
    part.clear()
    part.update(right)


def _mistakes_of_voting(program):
    votes, channels = votes_in(program["vote"]), channels_in(program["vote"])
    for vote in votes:
        for m in set(range(1, len(vote["members"]) + 1)) - {vote["m"]}:
            yield "another M", vote, {"m": m}
        for member in vote["members"]:
            others = [other for other in vote["members"] if other is not member]
            yield "a channel left out", vote, {"members": others}
            yield "a channel left out, and M with it", vote, {"members": others, "m": vote["m"] - 1}
    for channel, neighbour in itertools.permutations(channels, 2):
        yield "wired to a neighbour", channel, {"wired_to": neighbour["tag"]}


def _other_mistakes(program):
    channels, effects = channels_in(program["vote"]), program["effects"]
    for channel in channels:
        yield "the wrong direction", channel, {"high": not channel["high"]}
        yield "a setpoint too high", channel, {"setpoint": channel["setpoint"] + 1.1}
        yield "a setpoint too low", channel, {"setpoint": channel["setpoint"] - 1.1}
        yield "a bypass that does not end", program, {"stays_bypassed": channel["tag"]}
    for vote in votes_in(program["vote"]):
        if vote.get("delay"):
            yield "no delay", vote, {"delay": 0}
            yield "twice the delay", vote, {"delay": 2 * vote["delay"]}
        tags = {channel["tag"] for channel in channels_in(vote)}
        for tag in sorted(tags):
            if votes_to_trip(vote, tags - {tag}):  # or else the right bypass defeats it too
                yield "a bypass that defeats the whole vote", vote, {"defeated_by": tag}
    for device, effect in effects.items():
        yield "a missing effect", effects, {device: None}
        yield "a reversed effect", effect, {"reversed": True}
        yield "the opposite action", effect, {"action": {"close": "open", "stop": "start"}[effect["action"]]}
        yield "a slow effect", effect, {"delay": 21}
        if effect["delay"]:
            yield "an effect without its delay", effect, {"delay": 0}
    yield "no latch, or one too many", program, {"latches": not program["latches"]}
    if program["latches"]:
        yield "no reset", program, {"no_reset": True}
    if program["fault_trips"]:
        yield "a fault that does not vote", program, {"fault_trips": False}
    yield "an override that lasts too long", program, {"override": 60}
    yield "no override", program, {"override": 0}


def test_the_right_logic_passes_every_case(rig):
    program, cases = rig
    assert len(cases) > 10
    assert [case["number"] for case in cases if not passes(program, case)] == []


def test_the_votes_alone_find_each_mistake_of_voting(rig):
    program, cases = rig
    votes = [case for case in cases if case["kind"] == "vote"]

    def is_accepted():
        return all(votes_to_trip(program["vote"], case["tripped"]) == case["trips"] for case in votes)

    assert is_accepted()
    assert len(votes) <= 2 * len(channels_in(program["vote"]))
    for name, part, changes in _mistakes_of_voting(program):
        with _with(part, **changes):
            assert not is_accepted(), (name, changes)


def test_each_other_mistake_fails_a_case(rig):
    program, cases = rig
    for name, part, changes in _other_mistakes(program):
        with _with(part, **changes):
            cases.sort(key=lambda case: case["kind"] not in name)  # the likely ones first, to save time
            assert not all(passes(program, case) for case in cases), (name, changes)


def test_two_sensors_that_are_swapped_fail_a_case(rig):
    """No vote can tell, where the two are in the same one. The alarm's tag does."""
    program, cases = rig
    for one, other in itertools.pairwise(channels_in(program["vote"])):
        with _with(one, wired_to=other["tag"]), _with(other, wired_to=one["tag"]):
            assert not all(passes(program, case) for case in cases)


def test_every_kind_of_case_and_of_mistake_is_tried(report):
    programs = [program for _, program in map(_function, NUMBERS)]
    mistakes = Counter(name for one in programs for name, *_ in (*_mistakes_of_voting(one), *_other_mistakes(one)))
    assert (len(mistakes), len({case["kind"] for case in report["cases"]})) == (21, 11), mistakes
    assert min(mistakes.values()) > 5
    assert len({case["fingerprint"] for case in report["cases"]}) == len(report["cases"])
