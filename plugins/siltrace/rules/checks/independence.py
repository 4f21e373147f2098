"""The cause, the layers and the function of a scenario do not fail together, nor do the functions in an event tree."""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.focus import Focus
from siltrace.analysis.lopa import Lopa, Path, Sequence, is_own_function
from siltrace.model.findings import Finding, Location
from siltrace.model.function import Function
from siltrace.model.hazard import Hazard
from siltrace.model.identifiers import Reference
from siltrace.model.tags import bare, overlap
from siltrace.rules.declaration import rule

LAYER_NOT_INDEPENDENT = rule(
    "layer-not-independent",
    family="LOPA",
    decides_verdict=True,
    when="A layer, the cause or the function shares a device with another of them, or two functions in an event "
    "tree do.",
    why="Probabilities multiply only for failures that are independent.",
    remedy="Remove the credit, or use separate devices.",
)


class Party(NamedTuple):
    """The cause, a layer or the function, with the devices that it depends on."""

    name: str
    where: Location
    devices: list[Reference]
    logic: set[str]
    """The keys of those that are a safety function's logic solver."""
    identity: object
    """What shows two credits to be of one layer: its entry, or else its name."""

    def is_same_layer_as(self, other: "Party") -> bool:
        return self.identity is not None and self.identity == other.identity

    def shared_with(self, other: "Party") -> list[Reference]:
        """Its devices that the other one also depends on."""
        return [tag for tag in self.devices if any(overlap(tag.key, theirs.key) for theirs in other.devices)]

    def field_devices_shared_with(self, other: "Party") -> list[Reference]:
        """The shared devices, without those that are the logic solver of both."""
        common_logic = self.logic & other.logic
        return [tag for tag in self.shared_with(other) if tag.key not in common_logic]


def _party(
    analysis: Analysis,
    name: str,
    where: Location,
    tags: tuple[Reference, ...],
    function: Function | None,
    identity: object = None,
) -> Party:
    devices, logic = list(tags), set()
    if function:
        for key, placing in analysis.plant.devices(function).items():
            devices.append(placing.tag)
            if placing.role == "logic":
                logic.add(key)
    return Party(name, where, devices, logic, identity)


def _parties(analysis: Analysis, lopa: Lopa, path: Path) -> Iterator[Party]:
    function, cause = lopa.function, path.cause
    if function:
        yield _party(analysis, function.id, lopa.scenario.where, (), function)
    yield _party(analysis, f"the cause '{cause.name}'", cause.at("devices"), cause.devices, None)
    for layer in path.layers:
        # A function that credits itself has its own finding.
        if function and (layer.function is function or is_own_function(layer, function)):
            continue
        name = layer.name
        identity: object = bare(layer.credit.name) or None
        if entry := layer.entry or layer.function:
            name, identity = entry.id, entry
        yield _party(analysis, name, layer.credit.where, layer.protection.devices, layer.function, identity)


def _barriers(analysis: Analysis, sequence: Sequence) -> Iterator[Party]:
    for branch in sequence.branches:
        if function := branch.function:
            yield _party(analysis, function.id, branch.barrier.where, (), function, function)


def pairs_of_parties(analysis: Analysis, focus: Focus) -> Iterator[tuple[Hazard, Party, Party]]:
    """Every two parties whose probabilities a LOPA or an event tree multiplies."""
    for lopa in focus.lopas():
        for path in lopa.paths:
            for first, second in combinations(_parties(analysis, lopa, path), 2):
                yield lopa.hazard, first, second
    for hazard, sequences in focus.event_trees.items():
        for sequence in sequences:
            for first, second in combinations(_barriers(analysis, sequence), 2):
                yield hazard, first, second


def sharing(first: Party, second: Party, tags: list[Reference]) -> str:
    """The sentence that says which devices two parties share."""
    names = display.listed(dict.fromkeys(tag.text for tag in tags))
    return f"{second.name[0].upper()}{second.name[1:]} shares {names} with {first.name}."


@LAYER_NOT_INDEPENDENT.check
def independence(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """One failure must not defeat two things whose probabilities are multiplied."""
    for hazard, first, second in pairs_of_parties(analysis, focus):
        if second.is_same_layer_as(first):
            problem = f"{second.name} is credited twice against one cause."
            hint = "Keep one."
        elif shared := second.field_devices_shared_with(first):
            problem = sharing(first, second, shared)
            hint = "One failure would defeat both. Remove the credit, or use separate devices."
        else:
            continue
        yield LAYER_NOT_INDEPENDENT.finding(hazard.id, second.name, second.where, problem, hint)
