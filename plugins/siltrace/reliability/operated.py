"""The exact method on the dates on which tests were really done, and with the bypasses that were really set."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from siltrace.reliability.exact import (
    MAX_EVALUATIONS,
    MAX_REPEATED_DEVICES,
    Array,
    Curve,
    quadrature_for,
    top_probability,
)
from siltrace.reliability.fault_tree import Event, FaultTree, Gate, Reach
from siltrace.reliability.structure import Group, TooComplex

Stretch = tuple[float, float]
"""From and until, in hours since the function went into service."""


class DeviceRecord(NamedTuple):
    """What was done to one device, in hours since the function went into service."""

    proof_tests: Sequence[Sequence[float]] = ()
    """For each procedure that has a part in its proof test. It is as old as the one that was done longest ago."""
    partial_tests: Sequence[float] = ()
    bypasses: Sequence[Stretch] = ()
    """When it was down for certain: bypassed, or waiting for a late repair."""
    replacements: Sequence[float] = ()
    """These also end the faults that no test reveals."""


class OperatedModel:
    """Subsystems in series, from the day on which they were new until `span_h`."""

    def __init__(
        self, groups: Sequence[Group], records: Mapping[str, DeviceRecord], bypasses: Sequence[Stretch], span_h: float
    ) -> None:
        """`records` is by device tag. During `bypasses` the whole function is down."""
        for group in groups:
            group.certified_pfd()
        self._tree, self._records, self._span_h = FaultTree(groups), records, span_h
        edges = _edges(records, bypasses, span_h)
        self._starts, self._lengths = edges[:-1], np.diff(edges)
        self._middles = self._starts + self._lengths / 2
        self._nodes, self._weights = quadrature_for(self._tree, groups)
        cost = len(edges) * len(self._nodes) * (len(self._tree.events) + 8) * 2 ** len(self._tree.repeated)
        if len(self._tree.repeated) > MAX_REPEATED_DEVICES or cost > MAX_EVALUATIONS:
            raise TooComplex(f"needs more than {MAX_EVALUATIONS:,} evaluations (records × devices × shared states)")
        self.is_bypassed = self._within(bypasses)
        """For each stretch between two records."""
        self._votes = _votes_of_common_causes(self._tree, self._tree.top)

    @property
    def average(self) -> float:
        _, pfd = self.at(self._nodes)
        return min(float(pfd @ self._weights @ self._lengths) / self._span_h, 1.0)

    def at(self, nodes: Array) -> tuple[Array, Array]:
        """The hours and PFD(t) at these shares of every stretch between two records, with a row for each stretch."""
        hours = self._starts[:, None] + np.outer(self._lengths, nodes)
        down = np.array([self._down(index, event, hours).ravel() for index, event in enumerate(self._tree.events)])
        pfd = top_probability(self._tree, down).reshape(hours.shape)
        return hours, np.where(self.is_bypassed[:, None], 1.0, pfd)

    def _down(self, index: int, event: Event, hours: Array) -> Array:
        exposure = np.zeros_like(hours)
        for (rate, _), reach in zip(event.hidden, event.reaches, strict=True):
            node = self._votes.get(index, index)
            renewed = self._renewed(node, reach)
            if event.ends_at_first_test:
                renewed = np.maximum(renewed, self._first_found(node, reach))
            exposure += rate * (hours - renewed[:, None])
        # The real dates tell how long a common cause waits for further tests.
        waiting = sum(rate * wait_h for (rate, _), wait_h in zip(event.hidden, event.waits_h, strict=False))
        repair = max(event.under_repair - waiting, 0.0)
        down: Array = (repair - np.expm1(-exposure)) / (1 + repair)
        if event.is_device and event.name in self._records:
            down[self._within(self._records[event.name].bypasses)] = 1.0
        return down

    def _renewed(self, node: Gate | int, reach: Reach, *, by_tests_alone: bool = False) -> Array:
        """For each stretch, since when a fault could have been hiding in a device, or in enough channels of a vote."""
        if isinstance(node, int):
            record = self._records.get(self._tree.events[node].name, DeviceRecord())
            replaced = self._last_of(() if by_tests_alone else record.replacements)
            return np.maximum(self._last_test(record, reach), replaced)
        inputs = [item for item in node.inputs if self._can_hide_faults(item, reach)]
        if not inputs:
            return np.zeros_like(self._middles)
        oldest_first = np.sort([self._renewed(item, reach, by_tests_alone=by_tests_alone) for item in inputs], axis=0)
        renewed: Array = oldest_first[min(node.needs, len(inputs)) - 1]
        return renewed

    def _first_found(self, vote: Gate | int, reach: Reach) -> Array:
        """The last test of any one channel. A replacement finds nothing, so it has no other channel tested."""
        channels = (
            [item for item in vote.inputs if self._can_hide_faults(item, reach)] if isinstance(vote, Gate) else []
        )
        tested = [self._renewed(channel, reach, by_tests_alone=True) for channel in channels]
        latest: Array = np.max([np.zeros_like(self._middles), *tested], axis=0)
        return latest

    def _can_hide_faults(self, node: Gate | int, reach: Reach) -> bool:
        """Of those that some test reveals, or of those that none does, as `reach` is."""
        if isinstance(node, Gate):
            return any(self._can_hide_faults(item, reach) for item in node.inputs)
        event = self._tree.events[node]
        return event.is_device and any((own == "none") == (reach == "none") for own in event.reaches)

    def _last_test(self, record: DeviceRecord, reach: Reach) -> Array:
        if reach == "none":
            return np.zeros_like(self._middles)
        last: Array = np.min([self._last_of(hours) for hours in record.proof_tests or [()]], axis=0)
        if reach == "partial":
            return np.maximum(last, self._last_of(record.partial_tests))
        return last

    def _last_of(self, hours: Sequence[float]) -> Array:
        """For each stretch, the latest of these instants before it, or else the start."""
        instants = np.sort(np.maximum([0.0, *hours], 0.0))
        last: Array = instants[np.searchsorted(instants, self._middles) - 1]
        return last

    def _within(self, stretches: Sequence[Stretch]) -> "np.typing.NDArray[np.bool_]":
        begun = np.searchsorted(sorted(start for start, _ in stretches), self._middles)
        ended = np.searchsorted(sorted(end for _, end in stretches), self._middles)
        return begun > ended


def average_until(curve: Curve, span_h: float) -> float:
    """The mean of a design's PFD(t) over its first hours, by the trapezium rule. Past its end, the curve repeats."""
    hours, pfd = curve.hours.ravel(), curve.pfd.ravel()
    period_h = float(hours[-1])
    cycles, rest_h = divmod(span_h, period_h)
    before = hours < rest_h
    times, values = np.append(hours[before], rest_h), np.append(pfd[before], np.interp(rest_h, hours, pfd))
    area = float(np.diff(times) @ (values[1:] + values[:-1])) / 2
    return (cycles * period_h * curve.average + area) / span_h


def _edges(records: Mapping[str, DeviceRecord], bypasses: Sequence[Stretch], span_h: float) -> Array:
    """Every instant at which PFD(t) may jump."""
    instants = {0.0, span_h}
    for record in records.values():
        instants.update(record.partial_tests, record.replacements, *record.proof_tests, *record.bypasses)
    instants.update(*bypasses)
    return np.unique(np.clip(list(instants), 0.0, span_h))


def _votes_of_common_causes(tree: FaultTree, node: Gate | int) -> dict[int, Gate]:
    """A common cause stands in a gate after the vote that it defeats."""
    votes: dict[int, Gate] = {}
    if isinstance(node, Gate):
        for item in node.inputs:
            if isinstance(item, int) and not tree.events[item].is_device and isinstance(node.inputs[0], Gate):
                votes[item] = node.inputs[0]
            votes |= _votes_of_common_causes(tree, item)
    return votes
