"""A plant's life as probabilities: the average over every way in which its faults can arrive.

A device is down if a fault has arrived since the last moment from which it would have been put right by now. So a set
of devices is up with probability exp(−Σ rate × the longest such time among those that the fault hits). A vote is a sum
of such sets, by inclusion and exclusion. There is no sampling error; `dice.py` plays the same lives one by one.
"""

import math
from collections import Counter
from itertools import combinations

import numpy as np

from oracle.faults import faults_of
from oracle.plant import YEAR, Group

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(3)


def _times(first, second):
    """A sum maps each set of tags to its factor, and stands for the chance that all of each set are up."""
    result = Counter()
    for tags, factor in first.items():
        for more, other in second.items():
            result[tags | more] += factor * other
    return {tags: factor for tags, factor in result.items() if factor}


def _works(node):
    if not isinstance(node, Group):
        return {frozenset(device.tag for device in node): 1}
    channels, result = [_works(channel) for channel in node.channels], Counter()
    for size in range(node.needed, len(channels) + 1):
        for chosen in combinations(channels, size):
            term = {frozenset(): (-1) ** (size - node.needed) * math.comb(size - 1, node.needed - 1)}
            for channel in chosen:
                term = _times(term, channel)
            result.update(term)
    return {tags: factor * (1 - node.fixed_pfd) for tags, factor in result.items()}


def share_under_test(function):
    intervals = [care.proof_test_interval for group, care in function.groups() if group.own_devices()]
    return function.test_downtime / min(intervals)


def _period_h(remedy):
    return remedy.mission_h or math.lcm(*(round(interval) for interval, _ in remedy.tests), remedy.overhaul_h or 1)


def calendar(remedy, horizon_h):
    """The times of a remedy's tests and of its overhauls, from well before the start until well after the end."""
    cycle = _period_h(remedy)
    starts = np.arange(-2 * cycle, horizon_h + 2 * cycle, cycle)[:, None]
    tests = [(starts + np.arange(first, cycle, interval)).ravel() for interval, first in remedy.tests]
    overhauls = np.array([-np.inf, np.inf])
    if remedy.overhaul_h:
        overhauls = (starts + np.arange(0, cycle, remedy.overhaul_h)).ravel()
    return np.sort(np.concatenate([[-np.inf, np.inf], *tests])), overhauls


class Life:
    def __init__(self, plant):
        self.plant, self.faults = plant, faults_of(plant)
        remedies = {remedy for fault in self.faults for _, remedy in fault.hits}
        hidden = [remedy for remedy in remedies if remedy.tests is not None]
        self.horizon_h = math.lcm(*map(_period_h, hidden)) if hidden else YEAR
        calendars = {remedy: calendar(remedy, self.horizon_h) for remedy in hidden}
        edges = [np.linspace(0, self.horizon_h, 5)]
        for remedy, (tests, overhauls) in calendars.items():
            edges += [tests + remedy.repair_h, overhauls]
        edges = np.unique(np.clip(np.concatenate(edges), 0, self.horizon_h).round(6))
        hours = (edges[:-1, None] + np.outer(np.diff(edges), (_NODES + 1) / 2)).ravel()
        self._weights = np.outer(np.diff(edges) / self.horizon_h, _WEIGHTS / 2).ravel()
        self._open_h = {remedy: np.full_like(hours, remedy.repair_h) for remedy in remedies}
        for remedy, (tests, overhauls) in calendars.items():
            repaired = tests[np.searchsorted(tests, hours - remedy.repair_h) - 1]
            self._open_h[remedy] = hours - np.maximum(repaired, overhauls[np.searchsorted(overhauls, hours) - 1])
        self._known = {}

    def _all_up(self, tags):
        if tags not in self._known:
            rates = Counter()
            for fault in self.faults:
                if remedies := frozenset(remedy for tag, remedy in fault.hits if tag in tags):
                    rates[remedies] += fault.rate
            exposure = np.zeros_like(self._weights)
            for remedies, rate in rates.items():
                exposure += rate * np.maximum.reduce([self._open_h[remedy] for remedy in remedies])
            self._known[tags] = np.exp(-exposure)
        return self._known[tags]

    def _up(self, functions, down=frozenset(), first_untouched=False):
        """The chance, at each moment, that all the functions work, also if the devices in `down` are taken away."""
        parts = []
        for position, function in enumerate(functions):
            lost = frozenset() if first_untouched and position == 0 else down
            for subsystem in function.subsystems:
                tags = {device.tag for device in subsystem.devices()}
                works = {up: factor for up, factor in _works(subsystem).items() if not up & lost}
                # Subsystems that share no device fail independently. The others are taken together.
                for other in [part for part in parts if part[0] & tags]:
                    parts.remove(other)
                    tags, works = tags | other[0], _times(works, other[1])
                parts.append((tags, works))
        chance = np.full_like(self._weights, math.prod(1 - share_under_test(function) for function in functions))
        for _, works in parts:
            chance = chance * sum(factor * self._all_up(tags) for tags, factor in works.items())
        return chance

    def pfd(self, *functions):
        """The share of the time in which all of the functions are down at once."""
        return float(sum(sign * self._up(chosen) for sign, chosen in _subsets(functions)) @ self._weights)

    def pfh(self, function, *behind):
        """How often, per hour, a fault defeats the function without a trip, and leaves those `behind` it down too."""
        own, rates = {device.tag for device in function.devices()}, Counter()
        for fault in self.faults:
            rates[frozenset(tag for tag, remedy in fault.hits if not remedy.trips)] += fault.rate
        total = np.zeros_like(self._weights)
        for down, rate in rates.items():
            for sign, chosen in _subsets(behind) if down & own else ():
                before = self._up([function, *chosen], down, first_untouched=True)
                total += sign * rate * (before - self._up([function, *chosen], down))
        return float(total @ self._weights)

    def result(self, function):
        return self.pfd(function) if function.low_demand else self.pfh(function)


def _subsets(functions):
    for size in range(len(functions) + 1):
        for chosen in combinations(functions, size):
            yield (-1) ** size, chosen
