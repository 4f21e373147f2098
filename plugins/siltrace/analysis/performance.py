"""A function's probabilities, whatever its target. Each is computed on first use."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TypeVar

from siltrace.analysis.subsystem import Subsystem
from siltrace.reliability import methods
from siltrace.reliability.exact import TimeModel, TooComplex
from siltrace.reliability.methods import Method
from siltrace.reliability.spurious import spurious_trip_rate
from siltrace.reliability.structure import Group

Result = TypeVar("Result")


def within_limits(calculate: Callable[[], Result]) -> Result | None:
    try:
        return calculate()
    except TooComplex:
        return None


def _total(parts: list[float | None]) -> float | None:
    return None if not parts or None in parts else sum(part or 0.0 for part in parts)


@dataclass(frozen=True)
class Performance:
    subsystems: tuple[Subsystem, ...]
    method: Method | None

    @cached_property
    def models(self) -> list[Group]:
        """Empty unless every subsystem can be calculated."""
        models = [subsystem.model for subsystem in self.subsystems]
        return [model for model in models if model] if all(models) else []

    def each(self, calculate: Callable[[Group], float]) -> list[float | None]:
        models = (subsystem.model for subsystem in self.subsystems)
        return [within_limits(partial(calculate, model)) if model else None for model in models]

    def parts_by(self, method: Method) -> list[float | None]:
        return self.each(lambda model: methods.group_pfd_avg(model, method))

    def pfd_avg_by(self, method: Method) -> float | None:
        if method == "exact":
            return self.time_model.average if self.time_model else None
        total = _total(self.pfd_parts if method == self.method else self.parts_by(method))
        return None if total is None else min(total, 1.0)

    @cached_property
    def pfd_parts(self) -> list[float | None]:
        return self.parts_by(self.method) if self.method else [None] * len(self.subsystems)

    @cached_property
    def pfd_avg(self) -> float | None:
        return self.pfd_avg_by(self.method) if self.method else None

    @property
    def rrf(self) -> float | None:
        return 1 / self.pfd_avg if self.pfd_avg and self.pfd_avg > 1e-300 else None

    @cached_property
    def pfh_parts(self) -> list[float | None]:
        return self.each(methods.pfh)

    @property
    def pfh(self) -> float | None:
        return _total(self.pfh_parts)

    @cached_property
    def spurious_parts(self) -> list[float | None]:
        rates = zip(self.subsystems, self.each(spurious_trip_rate), strict=True)
        return [rate if subsystem.knows_safe_rates else None for subsystem, rate in rates]

    @property
    def spurious_trip_rate(self) -> float | None:
        return _total(self.spurious_parts)

    @cached_property
    def _exact(self) -> TimeModel | str:
        try:
            return TimeModel(self.models) if self.models else ""
        except TooComplex as refusal:
            return str(refusal)

    @property
    def time_model(self) -> TimeModel | None:
        return None if isinstance(self._exact, str) else self._exact

    @property
    def refusal(self) -> str:
        """Why the exact method will not take this structure, if it will not."""
        return self._exact if isinstance(self._exact, str) else ""

    @cached_property
    def as_designed(self) -> "Performance | None":
        designed = [subsystem.as_designed() for subsystem in self.subsystems]
        return Performance(tuple(filter(None, designed)), self.method) if designed and all(designed) else None
