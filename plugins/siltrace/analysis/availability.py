"""The sums of a reliability FMEA (FMEA standard, 9)."""

import math
from dataclasses import dataclass

from siltrace.model.documents import Fmea
from siltrace.model.rows import ReliabilityRow
from siltrace.reliability.bands import HOURS_PER_YEAR


@dataclass(frozen=True)
class Reliability:
    rate: float | None = None
    availability: float | None = None
    """Counts every failure as stopping the system until it is repaired, so it errs low."""
    dominant: ReliabilityRow | None = None

    @property
    def mtbf_h(self) -> float | None:
        return 1 / self.rate if self.rate else None

    @property
    def failures_per_year(self) -> float | None:
        return None if self.rate is None else self.rate * HOURS_PER_YEAR

    def share(self, row: ReliabilityRow | None) -> float | None:
        return row.rate / self.rate if self.rate and row and row.rate is not None else None


def reliability_of(fmea: Fmea) -> Reliability:
    rates = {row: row.rate for row in fmea.rows(ReliabilityRow)}
    if not rates or not fmea.content.complete or None in rates.values():
        return Reliability()
    repairs = {row: fmea.mttr if row.mttr_h is None and "mttr" not in row.unread else row.mttr_h for row in rates}
    down = math.fsum((rate or 0.0) * (repairs[row] or 0.0) for row, rate in rates.items())
    return Reliability(
        math.fsum(rate or 0.0 for rate in rates.values()),
        None if None in repairs.values() else 1 / (1 + down),
        max(rates, key=lambda row: row.rate or 0.0),
    )
