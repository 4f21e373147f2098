"""A rough result for every draw of the rates at once.

The methods take one set of rates at a time, which is too slow for thousands of draws. The sketch gives only the shape:
the few terms of which a result is nearly a weighted sum. `uncertainty.py` takes the weights from the method itself.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from siltrace.reliability.exact import Array
from siltrace.reliability.lattice import DRAWS, multiples
from siltrace.reliability.structure import Device, Group


class Share(NamedTuple):
    """A part of a device's λDU that is uncertain as one. Shares of one dimension move together."""

    dimension: int
    error_factor: float
    part: Device
    """Its λDU, and how much of that the tests reveal; or its certified figures."""


Shares = tuple[Share, ...]


class Term(NamedTuple):
    """One way to fail: how much of the time it holds, and how often it arrives."""

    down: Array
    frequency: Array


class _Sketch(NamedTuple):
    terms: list[Term]
    whole: Term
    """What a common cause takes its share of."""


def _sum(terms: Sequence[Term]) -> Term:
    down, frequency = terms[0]
    for term in terms[1:]:
        down, frequency = down + term.down, frequency + term.frequency
    return Term(down, frequency)


def _any_set_of(size: int, channels: Sequence[Term]) -> Term:
    """That any `size` of the channels are down together."""
    first = channels[0]
    if all(channel.down is first.down for channel in channels):
        others_down = float(math.comb(len(channels), size)) * first.down ** (size - 1)
        return Term(others_down * first.down, others_down * size * first.frequency)
    sets: list[Term] = []
    for channel in channels:
        grown = [channel]
        for smaller in sets[: size - 1]:
            arrivals = smaller.frequency * channel.down + smaller.down * channel.frequency
            grown.append(Term(smaller.down * channel.down, arrivals))
        sets = [_sum([new, *sets[count : count + 1]]) for count, new in enumerate(grown)]
    return sets[-1]


def _worst_set_of(size: int, channels: Sequence[Array]) -> Array:
    """The highest geometric mean of any `size` of the channels."""
    if all(channel is channels[0] for channel in channels):
        return channels[0]
    products: list[Array] = []
    for channel in channels:
        grown = [channel, *(smaller * channel for smaller in products[: size - 1])]
        for count, product in enumerate(products):
            grown[count] = np.maximum(grown[count], product)
        products = grown
    mean: Array = products[-1] ** (1 / size)
    return mean


def _hidden_faults(group: Group, shares: Shares) -> Term:
    down, frequency = np.zeros(DRAWS), np.zeros(DRAWS)
    for share in shares:
        rate = share.part.rates.du * multiples(share.dimension, share.error_factor)
        frequency += rate
        rate *= group.weighted_interval_h(share.part) / 2 + group.mrt_h
        down += rate
        if share.part.is_certified:
            pfd = group.with_missed_faults(share.part)
            down += pfd * multiples(share.dimension, share.error_factor)
            frequency += (share.part.certified_pfh or 0.0) * multiples(share.dimension, share.error_factor)
    return Term(down, frequency)


def _channels(group: Group, shares_in_turn: Callable[[], Shares]) -> Iterator[_Sketch]:
    known: dict[object, _Sketch] = {}
    for channel in group.channels:
        if isinstance(channel, Group):
            yield _group(channel, shares_in_turn)
            continue
        shares = tuple(share for _ in channel for share in shares_in_turn())
        detected = sum(device.rates.dd for device in channel)
        unsafe = sum(map(group.unsafe_dd, channel))
        if (shares, detected, unsafe) not in known:
            hidden = _hidden_faults(group, shares)
            term = Term(hidden.down + detected * group.mttr_h, hidden.frequency + unsafe)
            known[shares, detected, unsafe] = _Sketch([term], hidden)
        yield known[shares, detected, unsafe]


def _group(group: Group, shares_in_turn: Callable[[], Shares]) -> _Sketch:
    channels = list(_channels(group, shares_in_turn))
    wholes = [channel.whole for channel in channels]
    fixed = [Term(np.full(DRAWS, group.fixed_pfd), np.zeros(DRAWS))] if group.fixed_pfd else []
    if not group.voting.redundant:
        return _Sketch([term for channel in channels for term in channel.terms] + fixed, _sum(wholes))
    size = group.voting.faults_to_fail
    together = _any_set_of(size, [_sum(channel.terms) for channel in channels])
    own = (2 * (1 - group.beta)) ** size
    independent = Term(together.down * (own / (size + 1)), together.frequency * (own / 2 / size))
    whole = Term(
        _worst_set_of(size, [one.down for one in wholes]), _worst_set_of(size, [one.frequency for one in wholes])
    )
    return _Sketch([independent, Term(whole.down * group.beta, whole.frequency * group.beta), *fixed], whole)


def terms_of(groups: Sequence[Group], shares: Sequence[Shares], *, as_frequency: bool) -> Array:
    """A row for each term and a column for each draw. `shares` follows the order of the groups' `devices()`."""
    shares_in_turn = iter(shares).__next__
    rows = []
    for group in groups:
        for term in _group(group, shares_in_turn).terms:
            rows.append(term.frequency if as_frequency else term.down)
    return np.array(rows)
