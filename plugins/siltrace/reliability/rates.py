"""Failure rates, and their sums and means."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple


class Rates(NamedTuple):
    """Failure rates per hour: safe or dangerous, detected or undetected."""

    sd: float = 0.0
    su: float = 0.0
    dd: float = 0.0
    du: float = 0.0

    @property
    def safe(self) -> float:
        return self.sd + self.su

    @property
    def dangerous(self) -> float:
        return self.dd + self.du

    @property
    def total(self) -> float:
        return self.safe + self.dangerous

    @property
    def sff(self) -> float | None:
        return (self.safe + self.dd) / self.total if self.total else None

    @property
    def dc(self) -> float | None:
        return self.dd / self.dangerous if self.dangerous else None


def split_rate(rate: float, *, dangerous: bool, dc: float) -> Rates:
    detected, undetected = rate * dc, rate * (1 - dc)
    return Rates(0.0, 0.0, detected, undetected) if dangerous else Rates(detected, undetected)


def rate_from_b10d(b10d_cycles: float, cycles_per_hour: float) -> float:
    """λD of a wearing part (ISO 13849-1 annex C)."""
    return 0.1 * cycles_per_hour / b10d_cycles


def in_series(parts: Iterable[Rates]) -> Rates:
    return Rates(*map(math.fsum, zip(*parts, strict=True)))


def geometric_mean(values: Sequence[float]) -> float:
    if min(values) == max(values):
        return values[0]
    return math.exp(math.fsum(map(math.log, values)) / len(values)) if min(values) > 0 else 0.0


def mean_rates(parts: Iterable[Rates]) -> Rates:
    return Rates(*map(geometric_mean, zip(*parts, strict=True)))
