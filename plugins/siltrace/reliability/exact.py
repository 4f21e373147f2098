"""The time-dependent method: evaluate the real voting structure at each instant, then average."""

from collections.abc import Sequence
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from siltrace.reliability.bands import pfd_limit
from siltrace.reliability.fault_tree import FaultTree, Gate, Schedule
from siltrace.reliability.structure import Group, TooComplex

__all__ = ["Curve", "CutSet", "TimeModel", "TooComplex", "pfd_curve", "pfd_model"]

Array = NDArray[np.float64]

MAX_TEST_INSTANTS = 20_000
MAX_REPEATED_DEVICES = 8
MAX_EVALUATIONS = 20_000_000
"""Instants × events × states of the repeated devices: bounds both time and memory."""

# Eight Gauss-Legendre points between tests integrate up to the fifteenth power of time without error.
_POINTS = np.array([0.1834346424956498, 0.5255324099163290, 0.7966664774136267, 0.9602898564975363])
_SHARES = np.array([0.3626837833783620, 0.3137066458778873, 0.2223810344533745, 0.1012285362903763])
_NODES = np.concatenate([1 - _POINTS[::-1], 1 + _POINTS]) / 2
_WEIGHTS = np.concatenate([_SHARES[::-1], _SHARES]) / 2


@cache
def _quadrature(order: int) -> tuple[Array, Array]:
    """Nodes and weights on 0 to 1. The chance of `order` hidden faults together grows with that power of time."""
    if order <= len(_NODES):
        return _NODES, _WEIGHTS
    points, shares = np.polynomial.legendre.leggauss(order // 2 + len(_NODES))
    return (1 + points) / 2, shares / 2


def _widest_vote(group: Group) -> int:
    """Many channels make PFD(t) steep, even where few faults defeat them."""
    return max([group.voting.n, *(_widest_vote(inner) for inner in group.channels if isinstance(inner, Group))])


def quadrature_for(tree: FaultTree, groups: Sequence[Group]) -> tuple[Array, Array]:
    return _quadrature(max([tree.order, *map(_widest_vote, groups)]))


class Curve(NamedTuple):
    """PFD(t). Each row is the stretch between two test instants, both ends included."""

    hours: Array
    pfd: Array
    average: float
    peak: float
    time_in_band: tuple[float, ...]
    """The share of the time spent below SIL 1, and in SIL 1 to 4."""


class CutSet(NamedTuple):
    events: tuple[str, ...]
    pfd_avg: float


class TimeModel:
    """Subsystems in series over their mission time or, unless they all have the same, over whole test cycles."""

    def __init__(self, groups: Sequence[Group]) -> None:
        self.tree = FaultTree(groups)
        if len(self.tree.repeated) > MAX_REPEATED_DEVICES:
            raise TooComplex(f"uses more than {MAX_REPEATED_DEVICES} devices in more than one place")
        self.mission_time_h = self.tree.mission_time_h
        self._schedules = sorted({test for event in self.tree.events for _, tests in event.hidden for test in tests})
        self.horizon_h = self.mission_time_h or _whole_cycles_h(self._schedules)
        edges = _test_instants(self._schedules, self.horizon_h)
        self._starts, self._lengths = edges[:-1], np.diff(edges)
        self._cost = len(self._starts) * (len(self.tree.events) + 8) * 2 ** len(self.tree.repeated)
        nodes, weights = quadrature_for(self.tree, groups)
        if self._cost * len(nodes) > MAX_EVALUATIONS:
            raise TooComplex(f"needs more than {MAX_EVALUATIONS:,} evaluations (tests × devices × shared states)")
        self._weights = np.outer(self._lengths / self.horizon_h, weights).ravel()
        self._down = self.event_probabilities(nodes)

    @cached_property
    def average(self) -> float:
        return self._mean(top_probability(self.tree, self._down))

    @cached_property
    def curve(self) -> Curve:
        count = len(self._starts)
        nodes = np.linspace(0, 1, max(3, min(200, 2000 // count, MAX_EVALUATIONS // self._cost)))
        pfd = top_probability(self.tree, self.event_probabilities(nodes)).reshape(count, len(nodes))
        # PFD(t) rises between tests, so each limit is crossed at most once in a stretch.
        limits = np.array([pfd_limit(sil) for sil in range(1, 5)])[:, None, None]
        part_below = np.clip((limits - pfd[:, :-1]) / np.maximum(np.diff(pfd), 1e-300), 0, 1).mean(axis=2)
        below = np.concatenate([[1.0], part_below @ self._lengths / self.horizon_h, [0.0]])
        hours = self._starts[:, None] + np.outer(self._lengths, nodes)
        return Curve(hours, pfd, self.average, float(pfd.max()), tuple(np.maximum(-np.diff(below), 0).tolist()))

    def cut_sets(self) -> list[CutSet]:
        events = self.tree.events
        found = [
            CutSet(tuple(events[index].name for index in members), self._mean(self._down[list(members)].prod(axis=0)))
            for members in self.tree.cut_sets()
        ]
        return sorted(found, key=lambda cut_set: -float(f"{cut_set.pfd_avg:.9e}"))

    def importance(self) -> dict[str, float]:
        """Fussell-Vesely: the share of PFDavg that would go if the event never happened."""
        if not self.average:
            return {event.name: 0.0 for event in self.tree.events}
        twins = self.tree.twins()
        shares = {index: max(0.0, 1 - self._mean(self._given(index, 0.0)) / self.average) for index in set(twins)}
        return {event.name: shares[twin] for event, twin in zip(self.tree.events, twins, strict=True)}

    def failure_frequency(self) -> float:
        """The average rate at which events arrive while they alone stand between the function and failure."""
        twins = self.tree.twins()
        decisive = {index: self._mean(self._given(index, 1.0) - self._given(index, 0.0)) for index in set(twins)}
        return sum(event.frequency * decisive[twin] for event, twin in zip(self.tree.events, twins, strict=True))

    def _mean(self, values: Array) -> float:
        return min(float((values * self._weights).sum()), 1.0)

    def _given(self, index: int, probability: float) -> Array:
        down = self._down.copy()
        down[index] = probability
        return top_probability(self.tree, down)

    def event_probabilities(self, nodes: Array) -> Array:
        """1 − A·exp(−Σ λk·ak(t)) for each event, at the nodes of every stretch."""
        hours = self._starts[:, None] + np.outer(self._lengths, nodes)
        # The middle of a stretch tells its last test without any doubt from rounding.
        middles = self._starts + self._lengths / 2
        last = {test: middles - (middles - test.offset_h) % test.interval_h for test in self._schedules}
        start = [np.zeros_like(middles)] if self.mission_time_h else []
        ages = {}
        exposure = np.zeros((len(self.tree.events), hours.size))
        repair = np.array([[event.under_repair] for event in self.tree.events])
        for row, constant, event in zip(exposure, repair, self.tree.events, strict=True):
            for rate, tests in event.hidden:
                if tests not in ages:
                    renewed = np.maximum.reduce([last[test] for test in tests] + start)
                    ages[tests] = np.maximum(hours - renewed[:, None], 0).ravel()
                row += rate * ages[tests]
            if self.mission_time_h and event.waits_h:
                # A mission starts with everything new, so in its first cycle no fault is older than the mission.
                for (rate, tests), wait_h in zip(event.hidden, event.waits_h, strict=True):
                    constant -= rate * wait_h
                    row += rate * np.minimum(wait_h, np.maximum(hours.ravel() - ages[tests], 0))
                np.maximum(constant, 0, out=constant)
        down: Array = (repair - np.expm1(-exposure)) / (1 + repair)
        return down


def top_probability(tree: FaultTree, down: Array) -> Array:
    """A repeated event makes a gate's inputs dependent, so sum over its two states."""
    inputs = list(down)
    if not tree.repeated:
        return _gate(tree.top, inputs)
    states = np.arange(2 ** len(tree.repeated))[:, None]
    weight = np.ones((len(states), down.shape[1]))
    for bit, index in enumerate(tree.repeated):
        failed = (states >> bit) & 1
        weight *= np.where(failed, down[index], 1 - down[index])
        inputs[index] = failed.astype(np.float64)
    total: Array = (weight * _gate(tree.top, inputs)).sum(axis=0)
    return total


def pfd_model(groups: Sequence[Group]) -> TimeModel:
    """A model whose probabilities are complete: it refuses a device whose vendor gives no PFDavg that holds."""
    for group in groups:
        group.certified_pfd()
    return TimeModel(groups)


def pfd_curve(*groups: Group) -> Curve:
    """PFD(t) of subsystems in series."""
    return pfd_model(groups).curve


def _gate(node: Gate | int, events: list[Array]) -> Array:
    """The chance that at least `needs` independent inputs have failed, built up without subtracting from 1."""
    if isinstance(node, int):
        return events[node]
    at_least: dict[int, Array] = {}
    for taken, item in enumerate(node.inputs, 1):
        down = _gate(item, events)
        # Fewer than this could not reach `needs`, even if all the remaining inputs failed.
        fewest = max(node.needs - (len(node.inputs) - taken), 1)
        grown = {}
        for count in range(fewest, min(taken, node.needs) + 1):
            one_fewer, already = at_least.get(count - 1, 1.0), at_least.get(count, 0.0)
            grown[count] = already + (one_fewer - already) * down
        at_least = grown
    return at_least[node.needs]


def _whole_cycles_h(schedules: list[Schedule]) -> float:
    """The shortest time in which every schedule repeats, or comes closest to it within 60 cycles."""
    intervals = {schedule.interval_h for schedule in schedules} or {8760.0}
    longest = max(intervals)
    if len(intervals) == 1:
        return longest
    affordable = int(2000 / sum(longest / schedule.interval_h for schedule in schedules))
    spans = longest * np.arange(1, max(1, min(60, affordable)) + 1)
    cycles = spans[:, None] / np.array(sorted(intervals))
    misfit = (np.abs(cycles - np.round(cycles)) / cycles).max(axis=1)
    return float(spans[np.argmin(np.round(misfit, 9))])


def _test_instants(schedules: list[Schedule], horizon_h: float) -> Array:
    if sum(horizon_h / schedule.interval_h for schedule in schedules) > MAX_TEST_INSTANTS:
        raise TooComplex(f"has more than {MAX_TEST_INSTANTS:,} tests in its mission time")
    instants = [np.arange(schedule.offset_h, horizon_h, schedule.interval_h) for schedule in schedules]
    edges = np.sort(np.concatenate([[0.0, horizon_h], *instants]))
    distinct: Array = edges[np.concatenate([[True], np.diff(edges) > horizon_h * 1e-12])]
    return distinct
