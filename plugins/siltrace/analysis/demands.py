"""How often the hazards' scenarios and event trees call on each function."""

import math
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.coincidence import down_together
from siltrace.analysis.lopa import CreditedLayer, Lopa, Path, credited_functions
from siltrace.analysis.performance import Performance
from siltrace.analysis.unknowns import stated_or
from siltrace.model.function import Function
from siltrace.model.hazard import Credit, Hazard, Modifier
from siltrace.model.quantities import normalised
from siltrace.model.record import Record
from siltrace.model.tags import bare, each_tag
from siltrace.reliability.bands import HOURS_PER_YEAR, exceeds


class Demand(NamedTuple):
    """One cause's calls on one function."""

    hazard: Hazard
    source: Record
    """The scenario or event tree."""
    cause: str
    rate: float
    """Per hour, past the layers that act first, and without the modifiers."""
    cautious_rate: float
    """The same, if the `unordered` layers act after the function."""
    modifiers: tuple[Modifier, ...] = ()
    """Those that may lessen it. A conditional modifier lessens only the harm, and is not among them."""
    devices: frozenset[str] = frozenset()
    """Those of the cause."""
    unordered: tuple[CreditedLayer, ...] = ()
    """The layers that are taken to act first, though neither `acts` nor their type says so."""


def is_low_demand(rate: float) -> bool:
    """At most one a year."""
    return not exceeds(rate * HOURS_PER_YEAR, 1)


def demands_on(analysis: Analysis, function: Function) -> list[Demand]:
    hazards = analysis.plant.hazards_met_by(function)
    found = [one for hazard in hazards for one in analysis.remembered(_in_scenarios, hazard).get(function, ())]
    return found + [one for hazard in hazards for one in analysis.remembered(_in_trees, hazard).get(function, ())]


def demand_rate(
    demands: list[Demand], *, trusting: tuple[str | None, ...] = ("enabling", None), cautious: bool = False
) -> float:
    """Per hour, with the modifiers of the trusted types. Causes add; one that several scenarios name counts once.

    If `cautious`, a layer that does not say when it acts spares the function nothing.
    """
    by_name: dict[str, dict[frozenset[str], dict[Record, float]]] = {}
    for demand in demands:
        share = math.prod(modifier.probability or 0.0 for modifier in demand.modifiers if modifier.type in trusting)
        by_source = by_name.setdefault(normalised(demand.cause), {}).setdefault(demand.devices, {})
        rate = demand.cautious_rate if cautious else demand.rate
        by_source[demand.source] = by_source.get(demand.source, 0.0) + rate * share
    return math.fsum(map(_rate_of_one_name, by_name.values()))


def _rate_of_one_name(by_devices: dict[frozenset[str], dict[Record, float]]) -> float:
    """Different devices make different causes. One without devices may be any of those in another scenario."""
    unplaced = by_devices.get(frozenset(), {})
    placed = [by_source for devices, by_source in by_devices.items() if devices]
    in_one_source = [
        rate + math.fsum(by_source.get(source, 0.0) for by_source in placed) for source, rate in unplaced.items()
    ]
    return max([math.fsum(max(by_source.values()) for by_source in placed), *in_one_source])


def _passing(path: Path, layers: list[CreditedLayer]) -> float:
    """A figure that is unknown has its own finding, and counts as no demand."""
    if path.frequency is None or path.layers_pfd is None:
        return 0.0
    together = down_together(credited_functions(layers))
    return path.frequency * together * math.prod(layer.pfd or 0.0 for layer in layers)


def _layers_ahead(lopa: Lopa, path: Path) -> Iterator[tuple[Function, list[CreditedLayer]]]:
    """Each function on a cause, with the layers that act before it.

    Of those that do not act after the sized function, the credited functions come last, as listed. Then come the sized
    function, and the credited functions that act after it.
    """
    first = [layer for layer in path.layers if layer.acts != "after"]
    ahead = [layer for layer in first if layer.function is None]
    for layer in first:
        if layer.function:
            yield layer.function, ahead
            ahead = [*ahead, layer]
    if lopa.function and lopa.performance:
        yield lopa.function, ahead
        ahead = [*ahead, _as_layer(lopa.function, lopa.performance)]
    for layer in path.layers:
        if layer.function and layer.acts == "after":
            yield layer.function, ahead
            ahead = [*ahead, layer]


@cache
def _credit_ahead() -> Credit:
    return Credit.model_construct(acts="before")


def _as_layer(sized: Function, performance: Performance) -> CreditedLayer:
    """The sized function, as it stands before one that acts after it. Without a PFDavg it spares that one nothing."""
    credit = _credit_ahead()
    return CreditedLayer(credit, sized.id, credit, None, sized, stated_or(performance.pfd_avg, 1.0), performance)


def _demands_of(lopa: Lopa, path: Path) -> Iterator[tuple[Function, Demand]]:
    cause = path.cause
    modifiers = tuple(modifier for modifier in cause.modifiers if modifier.type != "conditional")
    devices = frozenset(bare(tag.key) for tag in each_tag(cause.devices))
    for function, ahead in _layers_ahead(lopa, path):
        unordered = tuple(layer for layer in ahead if layer.acts is None and layer.earns_credit)
        rate, cautious_rate = _passing(path, ahead), _passing(path, [layer for layer in ahead if layer.acts])
        yield (
            function,
            Demand(lopa.hazard, lopa.scenario, cause.name, rate, cautious_rate, modifiers, devices, unordered),
        )


def _in_scenarios(analysis: Analysis, hazard: Hazard) -> dict[Function, list[Demand]]:
    found: dict[Function, list[Demand]] = {}
    for lopa in analysis.scenarios[hazard]:
        for path in lopa.paths:
            for function, demand in _demands_of(lopa, path):
                found.setdefault(function, []).append(demand)
    return found


def _in_trees(analysis: Analysis, hazard: Hazard) -> dict[Function, list[Demand]]:
    found: dict[Function, list[Demand]] = {}
    for tree, branches, _ in analysis.event_trees[hazard]:
        rate = tree.frequency or 0.0
        for branch in branches:
            if branch.function:
                found.setdefault(branch.function, []).append(Demand(hazard, tree, tree.name, rate, rate))
            rate *= branch.probability or 0.0
    return found
