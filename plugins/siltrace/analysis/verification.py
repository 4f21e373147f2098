"""A function held against its target: the verdict, and how far the design is from changing it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, NamedTuple

from siltrace import display
from siltrace.analysis import variants
from siltrace.analysis.constraints import Architecture, Capability, architecture_of, capability_of, short_of_dc
from siltrace.analysis.hardware import Hardware
from siltrace.analysis.lopa import Lopa, with_performance
from siltrace.analysis.performance import Performance, within_limits
from siltrace.analysis.subsystem import Subsystem
from siltrace.analysis.unknowns import all_known, lowest
from siltrace.model.function import Function
from siltrace.reliability import methods
from siltrace.reliability.bands import HOURS_PER_YEAR, exceeds, pfd_limit, pfh_limit, sil_of_pfd, sil_of_pfh
from siltrace.reliability.fault_tree import UNDER_TEST
from siltrace.reliability.methods import Method
from siltrace.reliability.search import largest_within, largest_within_dip
from siltrace.reliability.structure import Group

Verdict = Literal["pass", "fail", "unknown"]
Measure = Literal["PFDavg", "PFH"]

LONGEST_SEARCH_H = 50 * HOURS_PER_YEAR
_INTERVAL_FACTORS = (0.25, 0.5, 1, 2, 3, 4)
_BETAS = (0.01, 0.02, 0.05, 0.10)


class Limit(NamedTuple):
    measure: Measure
    value: float
    source: str
    is_band: bool = False
    is_stated: bool = False
    """It is the function's own `target_pfd` or `target_pfh`."""

    def is_met_by(self, result: float) -> bool:
        """Below a band's upper limit; at or below any other target."""
        if self.is_band:
            return exceeds(self.value, result)
        return not exceeds(result, self.value)


class Shortfall(NamedTuple):
    rule: str
    subsystem: str = ""


class BudgetRow(NamedTuple):
    name: str
    voting: str
    part: float | None


class Point(NamedTuple):
    """One row of a sensitivity table."""

    setting: float
    result: float | None
    meets_target: bool


@dataclass(frozen=True)
class Verification:
    function: Function
    performance: Performance
    scenarios: tuple[Lopa, ...]
    doubts: tuple[str, ...]
    """Why the figures may not be the whole truth. With any of them the function cannot pass."""
    has_flawed_trip: bool = field(default=False, kw_only=True)
    """However reliable it is, it would trip too late or do the wrong thing."""

    @property
    def subsystems(self) -> tuple[Subsystem, ...]:
        return self.performance.subsystems

    @property
    def groups(self) -> list[Subsystem]:
        """The subsystems, and the groups nested in them."""
        groups: list[Subsystem] = []
        for subsystem in self.subsystems:
            groups += subsystem.groups()
        return groups

    def with_subsystems(self, subsystems: Sequence[Subsystem]) -> "Verification":
        performance = Performance(tuple(subsystems), self.performance.method)
        scenarios = tuple(with_performance(lopa, performance) for lopa in self.scenarios)
        return replace(self, performance=performance, scenarios=scenarios)

    def with_devices(self, change: Callable[[Subsystem, Hardware], Hardware]) -> "Verification":
        return self.with_subsystems([variants.with_devices(subsystem, change) for subsystem in self.subsystems])

    def with_group(self, old: Subsystem, new: Subsystem) -> "Verification":
        return self.with_subsystems([variants.with_group(subsystem, old, new) for subsystem in self.subsystems])

    @property
    def measure(self) -> Measure:
        return "PFDavg" if self.function.low_demand else "PFH"

    def result(self, measure: Measure | None = None) -> float | None:
        """The function's figure: by the measure of its demand mode, unless another is asked for."""
        if (measure or self.measure) == "PFDavg":
            return self.performance.pfd_avg
        return self.performance.pfh

    def exact_result(self, measure: Measure) -> float | None:
        """The figure by the time-dependent model, whatever the chosen method."""
        if measure == "PFDavg":
            return self.performance.pfd_avg_by("exact")
        return self.performance.exact_pfh

    @property
    def under_test(self) -> float:
        """What time under test adds to the result, beside the subsystems' parts. A PFH cannot hold it."""
        return self.performance.under_test if self.function.low_demand else 0.0

    @property
    def parts(self) -> list[float | None]:
        """Each subsystem's part of the result."""
        if self.function.low_demand:
            return self.performance.pfd_parts
        return self.performance.pfh_parts

    @cached_property
    def budget(self) -> list[BudgetRow]:
        """The parts of the result, with a row of its own for what is no failure of a device."""
        rows = []
        for subsystem, part in zip(self.subsystems, self.parts, strict=True):
            if part is None or not any(group.fixed_pfd for group in subsystem.groups()):
                rows.append(BudgetRow(subsystem.name, str(subsystem.voting), part))
                continue
            devices_alone = Performance((variants.without_fixed_pfd(subsystem),), self.performance.method)
            of_devices = devices_alone.pfd_parts[0] or 0.0
            rows.append(BudgetRow(subsystem.name, str(subsystem.voting), of_devices))
            rows.append(BudgetRow(f"{subsystem.name}: fixed probability", "", max(part - of_devices, 0.0)))
        if self.under_test:
            rows.append(BudgetRow(UNDER_TEST, "", self.under_test))
        return rows

    @cached_property
    def limits(self) -> list[Limit]:
        """Strictest first."""
        function, found = self.function, []
        if function.sil is not None and function.knows("demand_mode"):
            band = pfd_limit(function.sil) if function.low_demand else pfh_limit(function.sil)
            found.append(Limit(self.measure, band, f"the {display.target_sil(function.sil)} limit", is_band=True))
        if function.target_pfd is not None:
            found.append(Limit("PFDavg", function.target_pfd, "the stated target", is_stated=True))
        if function.target_pfh is not None:
            found.append(Limit("PFH", function.target_pfh, "the stated target", is_stated=True))
        for lopa in self.scenarios:
            source = f"the requirement of {lopa.hazard.id} ({lopa.scenario.name})"
            if lopa.need.pfd is not None:
                found.append(Limit("PFDavg", lopa.need.pfd, source))
            if lopa.need.pfh is not None:
                found.append(Limit("PFH", lopa.need.pfh, source))
        return sorted(found, key=lambda limit: limit.value)

    @property
    def limit(self) -> Limit | None:
        """The strictest limit on the measure of its demand mode."""
        for limit in self.limits:
            if limit.measure == self.measure:
                return limit
        return None

    @property
    def limit_value(self) -> float | None:
        return self.limit.value if self.limit else None

    @property
    def margin(self) -> float | None:
        """The share of the limit that is unused; negative when it is missed."""
        result = self.result()
        if result is None or self.limit is None:
            return None
        return 1 - result / self.limit.value

    @cached_property
    def missed(self) -> Limit | None:
        """The strictest limit that a known result misses."""
        for limit in self.limits:
            result = self.result(limit.measure)
            if result is not None and not limit.is_met_by(result):
                return limit
        return None

    @cached_property
    def missed_exactly(self) -> Limit | None:
        """A limit that the chosen method meets, and the exact one does not."""
        if self.missed:
            return None
        for limit in self.limits:
            exact = self.exact_result(limit.measure)
            if exact is not None and self.result(limit.measure) is not None and not limit.is_met_by(exact):
                return limit
        return None

    @cached_property
    def architectures(self) -> list[Architecture]:
        return [architecture_of(subsystem, low_demand=self.function.low_demand) for subsystem in self.subsystems]

    @cached_property
    def capabilities(self) -> list[Capability]:
        return [subsystem.remembered(capability_of) for subsystem in self.subsystems]

    @property
    def knows_requirements(self) -> bool:
        """False while a scenario's requirement is unknown: the limits that are left may be far looser."""
        return all(lopa.need.sil is not None for lopa in self.scenarios)

    @property
    def required_sil(self) -> int | None:
        return max((lopa.need.sil for lopa in self.scenarios if lopa.need.sil is not None), default=None)

    @property
    def sil_by_probability(self) -> int | None:
        if not self.function.knows("demand_mode") or (result := self.result()) is None:
            return None
        if self.function.low_demand:
            return sil_of_pfd(result)
        return sil_of_pfh(result)

    @property
    def sil_by_architecture(self) -> int | None:
        """That of the weakest subsystem."""
        levels = all_known(architecture.sil for architecture in self.architectures)
        if not levels:
            return None
        return min(levels)

    @property
    def lowest_sc(self) -> int | None:
        return min((capability.sc for capability in self.capabilities if capability.sc), default=None)

    @property
    def sil_by_systematic_capability(self) -> int | None:
        """Unknown while any device's is, unless a known one already falls short. Prior use supports the target."""
        lowest, target = self.lowest_sc, self.function.sil
        if lowest and target and lowest < target:
            return lowest
        if not self.subsystems or any(capability.unknown for capability in self.capabilities):
            return None
        return lowest or target

    @property
    def sil_achieved(self) -> int | None:
        by_probability, by_architecture = self.sil_by_probability, self.sil_by_architecture
        if self.is_sil_a:
            # Nobody asks for the evidence of its architecture or SC, so it can claim no higher level.
            is_sound = all(architecture.hft is not None for architecture in self.architectures)
            return 0 if by_probability is not None and is_sound else None
        if by_probability is None or by_architecture is None:
            return None
        return min(by_probability, by_architecture, self.sil_by_systematic_capability or self.lowest_sc or 4)

    @property
    def is_sil_a(self) -> bool:
        """Its target is below SIL 1, where the standards ask for no architecture and no SC."""
        return self.function.sil == 0

    @property
    def achieved_label(self) -> str:
        """The achieved level in words. Below SIL 1 that is SIL a only for a function that meets such a target."""
        if self.is_sil_a and not self.missed:
            return display.target_sil(self.sil_achieved)
        return display.sil(self.sil_achieved)

    @property
    def lacks_dc(self) -> bool:
        return any(short_of_dc(subsystem) for subsystem in self.subsystems)

    @cached_property
    def shortfalls(self) -> list[Shortfall]:
        """Each way in which the function is known to fall short."""
        found = []
        if self.missed:
            found.append(Shortfall("target-missed"))
        if self.missed_exactly:
            found.append(Shortfall("optimistic-method"))
        target = self.function.sil or 0
        for subsystem, architecture, capability in zip(
            self.subsystems, self.architectures, self.capabilities, strict=True
        ):
            if architecture.sil is not None and architecture.sil < target:
                found.append(Shortfall("architecture", subsystem.name))
            if capability.sc is not None and capability.sc < target:
                found.append(Shortfall("systematic-capability", subsystem.name))
            if short_of_dc(subsystem):
                found.append(Shortfall("diagnostic-coverage", subsystem.name))
        needed, achieved = self.required_sil or 0, self.sil_achieved
        if needed > target and achieved is not None and achieved < needed:
            found.append(Shortfall("sil-below-lopa"))
        if self.has_flawed_trip:
            found.append(Shortfall("trip-logic"))
        return found

    @cached_property
    def verdict(self) -> Verdict:
        """A known shortfall fails. A pass needs every figure, and no doubt about any."""
        if self.shortfalls:
            return "fail"
        if self.doubts or self.performance.refusal:
            return "unknown"
        if self.sil_achieved is None or self.function.sil is None:
            return "unknown"
        for limit in self.limits:
            if self.result(limit.measure) is None:
                return "unknown"
        for group in self.groups:
            if group.spec.min_dc is not None and not group.channel_rates:
                return "unknown"
        return "pass"

    def _measured(self, models: list[Group], method: Method) -> float:
        if self.function.low_demand:
            return methods.pfd_avg(models, method)
        return math.fsum(methods.group_pfh(model, method) for model in models)

    @property
    def search_limit_h(self) -> float:
        """No interval can be longer than the mission time of a group that has it."""
        missions = [group.settings.mission_time for group in self.groups if not group.keeps_interval]
        longest_h = lowest(self.function.mission_time, *missions) or LONGEST_SEARCH_H
        return min(longest_h, self.longest_certified_interval_h)

    @property
    def longest_certified_interval_h(self) -> float:
        """Past this proof test interval a vendor's PFDavg ceases to hold."""
        if not self.function.low_demand:
            return math.inf
        return min((model.longest_certified_interval_h for model in self.performance.models), default=math.inf)

    def longest_interval_by(self, method: Method | None, near: float | None = None) -> float | None:
        """Groups with an interval of their own keep it. None if no interval, down to an hour, is enough."""
        models, limit, present = self.performance.models, self.limit, self.function.proof_test_interval
        if not models or limit is None or method is None or present is None or not self.knows_requirements:
            return None

        def result(hours: float) -> float:
            return self._measured([model.with_interval(hours) for model in models], method)

        if self.under_test:
            # Frequent tests cost more than they gain: below this interval their downtime alone misses the limit.
            shortest = max(models[0].test_downtime_h / limit.value, 1.0)
            return within_limits(
                lambda: largest_within_dip(result, limit.value, present, shortest, self.search_limit_h)
            )
        return within_limits(lambda: largest_within(result, limit.value, near or present, 1.0, self.search_limit_h))

    @cached_property
    def longest_interval_h(self) -> float | None:
        return self.longest_interval_by(self.performance.method)

    def _point(self, setting: float, models: list[Group]) -> Point:
        method, limit = self.performance.method, self.limit
        if method is None:
            return Point(setting, None, meets_target=False)
        result = within_limits(lambda: self._measured(models, method))
        return Point(setting, result, result is not None and limit is not None and limit.is_met_by(result))

    @cached_property
    def interval_sensitivity(self) -> list[Point]:
        """The result at shorter and longer proof test intervals."""
        models, present = self.performance.models, self.function.proof_test_interval
        if not present or not models:
            return []
        points = []
        for factor in _INTERVAL_FACTORS:
            hours = present * factor
            if hours <= self.search_limit_h:
                points.append(self._point(hours, [model.with_interval(hours) for model in models]))
        return points

    @cached_property
    def beta_sensitivity(self) -> list[Point]:
        """With every redundant group at the same β."""
        models = self.performance.models
        if not models or not any(group.voting.redundant for group in self.groups):
            return []
        points = []
        for beta in _BETAS:
            points.append(self._point(beta, [model.with_beta(beta) for model in models]))
        return points
