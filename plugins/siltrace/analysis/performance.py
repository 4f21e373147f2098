"""A function's probabilities, whatever its target. Each is computed on first use."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple, TypeVar

from siltrace.analysis import variants
from siltrace.analysis.subsystem import Subsystem
from siltrace.analysis.unknowns import all_known
from siltrace.reliability import methods
from siltrace.reliability.equivalent_rates import with_equivalent_rates
from siltrace.reliability.exact import TimeModel, TooComplex
from siltrace.reliability.methods import Method
from siltrace.reliability.spurious import spurious_trip_rate
from siltrace.reliability.structure import Group, NoCertifiedFigure, share_under_test

Result = TypeVar("Result")


class _ExactAttempt(NamedTuple):
    model: TimeModel | None
    refusal: str = ""


def within_limits(calculate: Callable[[], Result]) -> Result | None:
    """The result, or None if the structure is too complex for the method, or a certified figure does not apply."""
    try:
        return calculate()
    except (TooComplex, NoCertifiedFigure):
        return None


def _pfd_avg(subsystem: Subsystem, method: Method) -> float | None:
    if subsystem.model is None:
        return None
    return within_limits(partial(methods.group_pfd_avg, subsystem.model, method))


def _total(parts: list[float | None]) -> float | None:
    known = all_known(parts)
    if not known:
        return None
    return sum(known)


@dataclass(frozen=True)
class Performance:
    subsystems: tuple[Subsystem, ...]
    method: Method | None

    @cached_property
    def models(self) -> list[Group]:
        """Empty unless every subsystem can be calculated."""
        return all_known(subsystem.model for subsystem in self.subsystems) or []

    def each(self, calculate: Callable[[Group], float]) -> list[float | None]:
        """One figure for each subsystem; None for one that cannot be calculated."""
        figures: list[float | None] = []
        for subsystem in self.subsystems:
            if subsystem.model is None:
                figures.append(None)
            else:
                figures.append(within_limits(partial(calculate, subsystem.model)))
        return figures

    def parts_by(self, method: Method) -> list[float | None]:
        return [subsystem.remembered(_pfd_avg, method) for subsystem in self.subsystems]

    def pfd_avg_by(self, method: Method) -> float | None:
        """The exact method takes the function as a whole; the others add up its subsystems."""
        if method == "exact":
            return self.time_model.average if self.time_model else None
        parts = self.pfd_parts if method == self.method else self.parts_by(method)
        total = _total(parts)
        if total is None:
            return None
        return min(total + self.under_test, 1.0)

    @cached_property
    def under_test(self) -> float:
        """The share of the time that the function is out of service for proof tests. It adds to PFDavg."""
        return share_under_test(self.models)

    @cached_property
    def pfd_parts(self) -> list[float | None]:
        if self.method is None:
            return [None] * len(self.subsystems)
        return self.parts_by(self.method)

    @cached_property
    def pfd_avg(self) -> float | None:
        if self.method is None:
            return None
        return self.pfd_avg_by(self.method)

    @property
    def credited_pfd_avg(self) -> float | None:
        """What it earns as a layer: a closed form that is more hopeful than the exact method earns nothing by that."""
        if self.pfd_avg is None or self.time_model is None:
            return self.pfd_avg
        return max(self.pfd_avg, self.time_model.average)

    @property
    def rrf(self) -> float | None:
        """The risk reduction factor; None where PFDavg is too small to divide by."""
        if self.pfd_avg and self.pfd_avg > 1e-300:
            return 1 / self.pfd_avg
        return None

    @cached_property
    def pfh_parts(self) -> list[float | None]:
        return self.each(lambda model: methods.group_pfh(model, self.method))

    @property
    def pfh(self) -> float | None:
        return _total(self.pfh_parts)

    @cached_property
    def exact_pfh(self) -> float | None:
        """The exact failure frequency of the function as a whole."""
        model = self._exact.model
        if model is None or None in self.each(Group.certified_pfh):
            return None
        if self.under_test:
            return methods.exact_pfh(self.models)
        return model.failure_frequency()

    @cached_property
    def spurious_parts(self) -> list[float | None]:
        rates = self.each(spurious_trip_rate)
        for position, subsystem in enumerate(self.subsystems):
            if not subsystem.knows_safe_rates:
                rates[position] = None
        return rates

    @property
    def spurious_trip_rate(self) -> float | None:
        return _total(self.spurious_parts)

    @property
    def without_safe_rates(self) -> list[str]:
        """The tags of the devices with a certified figure. With any, the spurious trip rate is a lower bound."""
        return [device.tag for subsystem in self.subsystems for device in subsystem.with_figures]

    @cached_property
    def _exact(self) -> _ExactAttempt:
        if not self.models:
            return _ExactAttempt(None)
        try:
            return _ExactAttempt(TimeModel(self.models))
        except TooComplex as refusal:
            return _ExactAttempt(None, str(refusal))

    @cached_property
    def lacks_certified_pfd(self) -> bool:
        """A device has only a vendor's PFH, or a PFDavg that does not hold at its interval."""
        return any(within_limits(model.certified_pfd) is None for model in self.models)

    @property
    def time_model(self) -> TimeModel | None:
        if self.lacks_certified_pfd:
            return None
        return self._exact.model

    @cached_property
    def rising_model(self) -> TimeModel | None:
        """To hold against other functions: a vendor's PFDavg rises between tests, as the λDU that would give it."""
        if self.time_model is None or not any(model.certified_devices for model in self.models):
            return self.time_model
        return within_limits(lambda: TimeModel([with_equivalent_rates(model) for model in self.models]))

    @property
    def refusal(self) -> str:
        """Why the exact method will not take this structure, if it will not."""
        return self._exact.refusal

    @cached_property
    def as_designed(self) -> "Performance | None":
        """On the rates that the SRS assumes, if it assumes them for every subsystem."""
        designed = all_known(variants.as_designed(subsystem) for subsystem in self.subsystems)
        if not designed:
            return None
        return Performance(tuple(designed), self.method)
