"""The verification of a function whose rates are uncertain, or that asks for a confidence."""

from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import TYPE_CHECKING

from siltrace.analysis.error_factors import Source, Sources
from siltrace.analysis.hardware import Hardware
from siltrace.analysis.performance import within_limits
from siltrace.analysis.subsystem import Subsystem
from siltrace.analysis.verification import Shortfall, Verdict, Verification
from siltrace.reliability.rates import Rates

if TYPE_CHECKING:
    from siltrace.analysis.uncertainty import Uncertainty

_NEGLIGIBLE = 0.01
"""Rates with no more than this share of the result may go without an error factor."""


@dataclass(frozen=True)
class UncertainVerification(Verification):
    """A verification that also holds the function against its `min_confidence`."""

    lookup: Sources

    @cached_property
    def sources(self) -> list[Source]:
        found = []
        for group in self.groups:
            for device in group.own_devices:
                found += self.lookup.of(group, device)
        return found

    @property
    def without_factor(self) -> list[Source]:
        """The sources that are taken as certain, because nobody said otherwise."""
        return [source for source in self.sources if source.error_factor is None and source.is_readable]

    @cached_property
    def lacks_factors(self) -> bool:
        """Whether so much of the result is taken as certain that its confidence shows nothing."""
        if not self.without_factor:
            return False
        if len(self.without_factor) == len(self.sources):
            return True
        rest = self.with_devices(self._uncertain_part).result()
        result = self.result()
        return result is None or rest is None or rest < result * (1 - _NEGLIGIBLE)

    def _uncertain_part(self, group: Subsystem, device: Hardware) -> Hardware:
        """The device, or one that never fails unseen if any of its sources lacks a factor."""
        if all(source.error_factor for source in self.lookup.of(group, device)):
            return device
        if device.rates is None:
            return replace(device, rates=Rates())  # in place of its certified figure
        return replace(device, rates=device.rates._replace(du=0.0))

    @cached_property
    def uncertainty(self) -> "Uncertainty | None":
        """None without a result, without any error factor, or with one that could not be read."""
        method = self.performance.method
        if not any(source.error_factor for source in self.sources):
            return None
        if not all(source.is_readable for source in self.sources):
            return None
        if method is None or self.result() is None or not self.function.knows("demand_mode"):
            return None
        # Imported here, so that a project without error factors does not wait for it.
        from siltrace.analysis.uncertainty import Uncertainty

        return within_limits(lambda: Uncertainty(self, self.lookup, partial(self._measured, method=method)))

    @property
    def misses_confidence(self) -> bool:
        least = self.function.min_confidence
        if least is None or self.uncertainty is None or self.uncertainty.confidence is None:
            return False
        return self.uncertainty.confidence < round(least, 12)

    @cached_property
    def shortfalls(self) -> list[Shortfall]:
        found = super().shortfalls
        if not self.missed and self.misses_confidence:
            return [Shortfall("target-missed"), *found]
        return found

    @cached_property
    def verdict(self) -> Verdict:
        verdict = super().verdict
        if verdict == "pass" and self.confidence_doubt:
            return "unknown"
        return verdict

    @property
    def confidence_doubt(self) -> str:
        """Why its `min_confidence` cannot be shown, if it cannot."""
        if self.function.min_confidence is None or self.result() is None:
            return ""
        if self.lacks_factors:
            return "It asks for a confidence, but some of its failure rates have no error factor."
        if self.uncertainty is None:
            return "It asks for a confidence, which could not be calculated from its error factors."
        return ""


def with_uncertainty(plain: Verification, lookup: Sources) -> UncertainVerification:
    found = UncertainVerification(**vars(plain), lookup=lookup)
    if doubt := found.confidence_doubt:
        return replace(found, doubts=(*found.doubts, doubt))
    return found


def uncertainty_of(verification: Verification) -> "Uncertainty | None":
    if isinstance(verification, UncertainVerification):
        return verification.uncertainty
    return None


def confidence_of(verification: Verification) -> float | None:
    """The probability that the limit is met; None without error factors."""
    uncertainty = uncertainty_of(verification)
    return uncertainty.confidence if uncertainty else None
