"""Everything computed for a project, each result when it is first asked for."""

from collections.abc import Callable, Iterator
from copy import copy
from datetime import date
from functools import cached_property
from typing import Any, TypeVar

from siltrace.analysis.availability import Reliability, reliability_of
from siltrace.analysis.confidence import with_uncertainty
from siltrace.analysis.coverage import Coverage, coverage_of, coverage_of_function
from siltrace.analysis.error_factors import Sources, asks_for_uncertainty, has_error_factors
from siltrace.analysis.first_use import OnFirstUse
from siltrace.analysis.hardware import Inventory, has_all_data
from siltrace.analysis.lopa import Lopa, Sequence, analyse_event_tree, analyse_scenario
from siltrace.analysis.performance import Performance
from siltrace.analysis.plant import Mode, Part, Plant
from siltrace.analysis.resolving import subsystems_of
from siltrace.analysis.service_factors import in_service
from siltrace.analysis.trip import Trip, resolve_trip
from siltrace.analysis.trip_flaws import trip_flaws
from siltrace.analysis.trip_point import Flaw
from siltrace.analysis.verification import Verification
from siltrace.model.documents import Fmea, ProofTest
from siltrace.model.entry import Entry
from siltrace.model.function import ROLES, Function
from siltrace.model.hazard import Hazard
from siltrace.model.project import Project
from siltrace.model.scenario_names import joined
from siltrace.model.trip_keys import VOTE_KEYS
from siltrace.reading.files.tree import Tree
from siltrace.reliability.methods import Method

Result = TypeVar("Result")
_DECISIVE_KEYS = (
    "sil",
    "stage",
    "demand_mode",
    "target_pfd",
    "target_pfh",
    "subsystems",
    "method",
    "hazards",
    "logic_solver",
    "min_confidence",
    "effects",
)


class Analysis:
    def __init__(self, project: Project, tree: Tree, today: date, plant_type: type[Plant] = Plant) -> None:
        self.project, self.tree, self.today = project, tree, today
        self.settings = project.settings
        self._remembered: dict[object, Any] = {}
        self.plant = plant = plant_type(project)

        complete = self.has_all_data = has_all_data(plant)
        functions, hazards = project.of(Function), project.of(Hazard)
        self.inventories = OnFirstUse(functions, lambda function: Inventory(plant, function, has_all_data=complete))
        # Probabilities come before the LOPA and do not depend on it, so two functions may credit each other.
        self._performances = OnFirstUse(functions, self._performance)
        self.scenarios = OnFirstUse(hazards, self._scenarios)
        self.event_trees = OnFirstUse(hazards, self._event_trees)
        self.verifications = OnFirstUse(functions, self._verification)
        self.coverages = OnFirstUse(project.of(Fmea), lambda fmea: coverage_of(plant, fmea, has_all_data=complete))

    def _performance(self, function: Function) -> Performance:
        subsystems = in_service(self.plant, subsystems_of(function, self.inventories[function]))
        return Performance(subsystems, self._method(function))

    def _scenarios(self, hazard: Hazard) -> list[Lopa]:
        return [analyse_scenario(self.plant, hazard, one, self._performances) for one in joined(hazard.scenarios)]

    def _event_trees(self, hazard: Hazard) -> list[Sequence]:
        return [analyse_event_tree(self.plant, one, self._performances) for one in hazard.event_trees]

    def _verification(self, function: Function) -> Verification:
        performance, hazards = self._performances[function], self.plant.hazards_met_by(function)
        scenarios = tuple(lopa for hazard in hazards for lopa in self.scenarios[hazard] if lopa.function is function)
        doubts = tuple(self._doubts(function, performance, scenarios))
        is_flawed = bool(self.trip_flaws.get(function))
        verification = Verification(function, performance, scenarios, doubts, has_flawed_trip=is_flawed)
        if self._is_uncertain or asks_for_uncertainty(function):
            return with_uncertainty(verification, Sources(self.plant, function))
        return verification

    @cached_property
    def _is_uncertain(self) -> bool:
        return has_error_factors(self.plant)

    @cached_property
    def trips(self) -> dict[Function, Trip]:
        return {function: trip for function in self.verifications if (trip := resolve_trip(self.plant, function))}

    @cached_property
    def trip_flaws(self) -> dict[Function, list[Flaw]]:
        return trip_flaws(self.plant, list(self.trips.values()))

    def bom_coverage(self, function: Function) -> Coverage:
        """The function reconciled with its sheets, whether or not it has an FMEA."""
        return coverage_of_function(self.plant, function, has_all_data=self.has_all_data)

    @cached_property
    def reliabilities(self) -> dict[Fmea, Reliability]:
        return {fmea: reliability_of(fmea) for fmea in self.project.of(Fmea) if fmea.is_reliability}

    def remembered(self, compute: Callable[..., Result], *entries: Entry) -> Result:
        """`compute(self, *entries)`, worked out once however many pages ask for it."""
        if (compute, entries) not in self._remembered:
            self._remembered[compute, entries] = compute(self, *entries)
        result: Result = self._remembered[compute, entries]
        return result

    def on_day(self, day: date) -> "Analysis":
        """The same project on another day. The two share their figures: only what is `remembered` reads the date."""
        other = copy(self)
        other.today, other._remembered = day, {}
        return other

    def lopas(self) -> Iterator[Lopa]:
        for scenarios in self.scenarios.values():
            yield from scenarios

    def _method(self, function: Function) -> Method | None:
        """The function's own method, or else the project's; None if the one that holds is unreadable."""
        if not function.knows("method"):
            return None
        if function.method:
            return function.method
        if not self.settings.knows("method"):
            return None
        return self.settings.method

    def unallocated(self, function: Function) -> list[Mode]:
        """For each device with dangerous rates and no channel, its first such mode."""
        placed = self.plant.devices(function).keys() | function.left_outside.keys()
        found = []
        for key, modes in self.inventories[function].modes.items():
            if key in placed:
                continue
            for mode in modes:
                if mode.row.rates is None or mode.row.rates.dangerous:
                    found.append(mode)
                    break
        return found

    def unallocated_parts(self, function: Function) -> list[Part]:
        """Devices that serve the function and have dangerous rates of their own, yet no channel and no excuse."""
        plant = self.plant
        accounted_for = {*plant.devices(function), *self.inventories[function].modes, *function.left_outside}
        found: dict[str, Part] = {}
        for part in plant.dangerous_parts.serving(function):
            if part.tag.key not in accounted_for and not plant.why_excluded(function, part.tag.key):
                found.setdefault(part.tag.key, part)
        return list(found.values())

    def forgotten_modes(self, function: Function) -> list[Mode]:
        """Modes with λDU that no step reveals, and that no proof test lists as untested."""
        inventory = self.inventories[function]
        if not self.plant.linked(function, ProofTest) or not inventory.knows_tests:
            return []
        forgotten = []
        for mode in self.plant.modes_of(function):
            if mode.fmea.model and not inventory.knows_modes:
                continue
            can_hide = mode.row.rates and mode.row.rates.du
            if can_hide and not inventory.revealed(mode).proof and not inventory.is_declared_untested(mode):
                forgotten.append(mode)
        return forgotten

    def _doubts(self, function: Function, performance: Performance, scenarios: tuple[Lopa, ...]) -> Iterator[str]:
        """Why a function's figures may not be the whole truth."""
        if not self._is_read_whole(function):
            yield "Part of its entry could not be read."
        if missing_roles(function):
            yield "It lacks a sensor, a logic solver or a final element."
        if function.logic_solver and not function.logic_solver.none:
            yield "It gives no reason for having no logic solver."
        devices = []
        for subsystem in performance.subsystems:
            devices += subsystem.devices
        if not all(device.knows_type_and_sc for device in devices):
            yield "A device's type or systematic capability could not be read from a BOM."
        if function.stage == "design" and any(device.basis == "design" for device in devices):
            yield "A group has no channels, so it stands on assumed rates."
        has_all_channels = all(group.channels for group in function.groups())
        if has_all_channels and (self.unallocated(function) or self.unallocated_parts(function)):
            yield "Some dangerous failure rates sit in no channel."
        if not self._knows_requirement(function, scenarios):
            yield "What its LOPA requires could not be computed."

    def _is_read_whole(self, function: Function) -> bool:
        if function.key in self.project.contested or self.settings.key in self.project.contested:
            return False
        if any(record.origin.has_unknown_key for record in function.records()):
            return False
        if function.may_be_specified and not all(record.knows(*VOTE_KEYS) for record in (function, *function.groups())):
            return False
        return function.knows(*_DECISIVE_KEYS) and all(group.knows("min_dc", "role") for group in function.groups())

    def _knows_requirement(self, function: Function, scenarios: tuple[Lopa, ...]) -> bool:
        for hazard in self.plant.linked(function, Hazard):
            if not hazard.knows("scenarios") or self.has_lost_function(hazard):
                return False
        return self.plant.is_sure_of(function, "hazards") and all(lopa.need.sil is not None for lopa in scenarios)

    def has_lost_function(self, hazard: Hazard) -> bool:
        """Whether a scenario names a function that cannot be found, and so may be meant for any."""
        return any(lopa.function is None and not lopa.scenario.lacks("function") for lopa in self.scenarios[hazard])


def missing_roles(function: Function) -> list[str]:
    present = {group.role for group in function.subsystems}
    if not function.lacks("logic_solver"):
        present.add("logic")
    return [role for role in ROLES if role != "interface" and role not in present]
