"""Plays lives one by one: draws when each fault arrives, follows it to its repair, and makes one demand."""

import numpy as np

from oracle.life import calendar, share_under_test
from oracle.plant import Group


def _restored(remedy, arrivals, horizon_h):
    if remedy.tests is None:
        return arrivals + remedy.repair_h
    tests, overhauls = calendar(remedy, horizon_h)
    found = tests[np.searchsorted(tests, arrivals)]
    return np.minimum(found + remedy.repair_h, overhauls[np.searchsorted(overhauls, arrivals)])


def _longest_h(remedy):
    """No older fault can still be there."""
    if remedy.tests is None:
        return remedy.repair_h
    return remedy.repair_h + max([interval for interval, _ in remedy.tests] or [remedy.overhaul_h])


def _works(node, down, random, lives):
    if not isinstance(node, Group):
        return ~np.any([down[device.tag] for device in node], axis=0)
    votes = sum(_works(channel, down, random, lives).astype(int) for channel in node.channels)
    return (votes >= node.needed) & (random.random(lives) >= node.fixed_pfd)


def failed_demands(life, functions, lives, seed=0):
    """The share of lives in which one demand, at a random moment, finds all of the functions down."""
    random, horizon_h = np.random.default_rng(seed), life.horizon_h
    demand = random.uniform(0, horizon_h, lives)
    down = {device.tag: np.zeros(lives, bool) for device in life.plant.devices()}
    for fault in life.faults:
        past_h = max(_longest_h(remedy) for _, remedy in fault.hits)
        whose = random.integers(lives, size=random.poisson(fault.rate * past_h * lives))
        arrivals = demand[whose] - random.uniform(0, past_h, len(whose))
        for tag, remedy in fault.hits:
            is_open = demand[whose] < _restored(remedy, arrivals, horizon_h)
            down[tag][whose[is_open]] = True
    stopped = np.zeros(lives, bool)
    for function in functions:
        works = np.all([_works(subsystem, down, random, lives) for subsystem in function.subsystems], axis=0)
        stopped |= works & (random.random(lives) >= share_under_test(function))
    return 1 - stopped.mean()
