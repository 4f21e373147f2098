"""Functions that share devices: the failure of such a device is one event, which is in the fault tree of each.

The chance that all are down is summed over the states of the shared events. In each state the rest is independent.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from siltrace.reliability.coincidence import at_hours, common_hours
from siltrace.reliability.exact import Array, TimeModel, top_probability
from siltrace.reliability.fault_tree import UNDER_TEST, Gate
from siltrace.reliability.structure import TooComplex

MAX_STATES = 1000
MAX_EVALUATIONS = 2_000_000
"""States × instants. Each claim and way out of a function works them out again."""

Place = tuple[int, int]
"""The position of a function, and that of an event in its fault tree."""


class Member(NamedTuple):
    model: TimeModel
    shared: Mapping[str, frozenset[str]]
    """From the name of an event to the tags that it stands for, and that another member has too."""


@dataclass
class _Shared:
    """One failure that reaches several functions."""

    places: list[Place] = field(default_factory=list)
    """Where it stands as an event."""
    takes_down: list[Place] = field(default_factory=list)
    """The devices that it reaches, in every function, which need not vote them in the same way."""


def _events_under(node: Gate | int) -> Iterator[int]:
    if isinstance(node, int):
        yield node
        return
    for item in node.inputs:
        yield from _events_under(item)


def _with_gates(gate: Gate) -> Iterator[tuple[int, Gate]]:
    """Each event, with the gate that it enters."""
    for item in gate.inputs:
        if isinstance(item, int):
            yield item, gate
        else:
            yield from _with_gates(item)


def _shared_events(members: Sequence[Member]) -> list[_Shared]:
    """The shared devices, and the events of a whole group, like its common cause, that reach any of them."""
    devices: dict[frozenset[str], _Shared] = {}
    causes: dict[tuple[frozenset[str], str, int], _Shared] = {}
    for position, (model, shared) in enumerate(members):
        events = model.tree.events
        own = {index: shared[one.name] for index, one in enumerate(events) if one.is_device and one.name in shared}
        for index, device in own.items():
            devices.setdefault(device, _Shared()).places.append((position, index))
        seen: Counter[tuple[frozenset[str], str]] = Counter()
        for index, gate in _with_gates(model.tree.top):
            if events[index].is_device or events[index].name == UNDER_TEST:
                continue
            if reached := frozenset(tag for other in _events_under(gate) for tag in own.get(other, ())):
                like = reached, events[index].name.partition(":")[0]
                seen[like] += 1
                causes.setdefault((*like, seen[like]), _Shared()).places.append((position, index))
    everything = [*((reached, cause) for (reached, _, _), cause in causes.items()), *devices.items()]
    for reached, event in everything:
        event.takes_down = [place for tags, device in devices.items() if tags & reached for place in device.places]
    return [event for _, event in everything]


def _with_failed(down: list[Array], event: _Shared) -> list[Array]:
    failed = [rows.copy() for rows in down]
    for position, index in (*event.places, *event.takes_down):
        failed[position][index] = 1.0
    return failed


class Together:
    """Several functions on one time axis."""

    def __init__(self, members: Sequence[Member]) -> None:
        self._trees = [member.model.tree for member in members]
        self._shared = _shared_events(members)
        hours, self._weights = common_hours([member.model.curve for member in members])
        self._down = [_events_at(member.model, hours) for member in members]
        self._states = 0

    def all_down(self) -> float:
        """The average probability that every function is down."""
        return self._average(self._down, self._shared)

    def others_down_as_first_fails(self) -> float:
        """The share of the first function's dangerous failures that find all the others down, or take them down."""
        tree, failures, unprotected = self._trees[0], 0.0, 0.0
        for index, event in enumerate(tree.events):
            if not event.frequency:
                continue
            same = next((one for one in self._shared if (0, index) in one.places), _Shared([(0, index)]))
            rest = [one for one in self._shared if one is not same]
            after = _with_failed(self._down, same)
            before = [self._down[0].copy(), *after[1:]]
            before[0][index] = 0.0
            decisive = top_probability(tree, after[0]) - top_probability(tree, before[0])
            failures += event.frequency * float(decisive @ self._weights)
            unprotected += event.frequency * (self._average(after, rest) - self._average(before, rest))
        return min(unprotected / failures, 1.0) if failures else 0.0

    def _average(self, down: list[Array], shared: list[_Shared]) -> float:
        return float(self._all_down(down, shared) @ self._weights)

    def _all_down(self, down: list[Array], shared: list[_Shared]) -> Array:
        self._states += 1
        if self._states > MAX_STATES or self._states * len(self._weights) > MAX_EVALUATIONS:
            raise TooComplex("shares too many devices to sum over their states")
        tops = [top_probability(tree, rows) for tree, rows in zip(self._trees, down, strict=True)]
        if not shared or all(top.min() > 1 - 1e-12 for top in tops):
            independent: Array = np.prod(tops, axis=0)
            return independent
        event, *rest = shared
        # It is down for all at most as often as for the one that tests it best. The excess stays each one's own.
        chance = min((down[position][index] for position, index in event.places), key=self._weights.dot)
        working = [rows.copy() for rows in down]
        for position, index in event.places:
            excess = np.maximum(down[position][index] - chance, 0.0)
            working[position][index] = excess / np.maximum(1 - chance, 1e-300)
        total: Array = chance * self._all_down(_with_failed(down, event), rest)
        if chance.min() < 1:
            total += (1 - chance) * self._all_down(working, rest)
        return total


def _events_at(model: TimeModel, hours: Array) -> Array:
    nodes = np.linspace(0, 1, model.curve.hours.shape[1])
    return np.array([at_hours(model.curve, row, hours) for row in model.event_probabilities(nodes)])
