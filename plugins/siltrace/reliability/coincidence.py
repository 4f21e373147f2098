"""How much likelier functions are to be down together than the product of their averages says.

A function is likeliest to be down just before its test. Functions that are tested together reach those peaks together,
so the average of the product of their curves is higher: by a third, for two single channels.
"""

import math
from collections.abc import Sequence

import numpy as np

from siltrace.reliability.exact import Array, Curve

_MOST_CYCLES = 60
_MOST_STRETCHES = 50_000


def _common_span_h(periods_h: list[float], stretches_per_hour: float) -> float:
    """The shortest time in which every curve repeats, or comes closest to it."""
    longest = max(periods_h)
    affordable = int(_MOST_STRETCHES / (longest * stretches_per_hour))
    spans = longest * np.arange(1, max(1, min(_MOST_CYCLES, affordable)) + 1)
    cycles = spans[:, None] / np.array(periods_h)
    misfit = (np.abs(cycles - np.round(cycles)) / cycles).max(axis=1)
    return float(spans[np.argmin(np.round(misfit, 9))])


def _stretch_edges(curves: Sequence[Curve], periods_h: list[float], span_h: float) -> Array:
    """Every instant at which any of the functions is tested."""
    instants = [np.array([span_h])]
    for curve, period_h in zip(curves, periods_h, strict=True):
        repeats = period_h * np.arange(min(math.ceil(span_h / period_h), _MOST_STRETCHES))
        instants.append((repeats[:, None] + curve.hours[:, 0]).ravel())
    edges: Array = np.unique(np.minimum(np.concatenate(instants), span_h))
    return edges


def common_hours(curves: Sequence[Curve]) -> tuple[Array, Array]:
    """The instants at which to compare the curves, and the weight of each in an average.

    All start new at the same time, which brings as many of their tests together as their intervals allow.
    """
    periods_h = [float(curve.hours[-1, -1]) for curve in curves]
    stretches_per_hour = sum(len(curve.hours) / period_h for curve, period_h in zip(curves, periods_h, strict=True))
    span_h = _common_span_h(periods_h, stretches_per_hour)
    edges = _stretch_edges(curves, periods_h, span_h)
    lengths = np.diff(edges)
    points, shares = np.polynomial.legendre.leggauss(6)
    hours = edges[:-1, None] + np.outer(lengths, (points + 1) / 2)
    weights = np.outer(lengths / span_h, shares / 2)

    return hours.ravel(), weights.ravel()


def at_hours(curve: Curve, values: Array, hours: Array) -> Array:
    """Values that are given at a curve's own hours, at other hours. A curve repeats after its last hour."""
    found: Array = np.interp(hours % curve.hours[-1, -1], curve.hours.ravel(), values.ravel())
    return found


def coincidence_factor(curves: Sequence[Curve]) -> float:
    """The average of the product of independent PFD(t) curves, over the product of their averages; at least 1."""
    hours, weights = common_hours(curves)
    product, product_of_averages = np.ones_like(hours), 1.0
    for curve in curves:
        pfd = at_hours(curve, curve.pfd, hours)
        product *= pfd
        product_of_averages *= float((pfd * weights).sum())
    if not product_of_averages:
        return 1.0
    return max(float((product * weights).sum()) / product_of_averages, 1.0)
