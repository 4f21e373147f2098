"""Each layer earns the credit that it is given."""

import math
from collections.abc import Iterator

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.focus import Focus
from siltrace.analysis.lopa import CreditedLayer, Lopa, Path, is_own_function
from siltrace.model.findings import Finding, quoted
from siltrace.model.function import Function
from siltrace.reliability.bands import exceeds, pfd_limit, sil_of_pfd
from siltrace.reliability.lopa import (
    ALARM_MINUTES,
    LEAST_BPCS_FAILURE_RATE,
    MOST_REDUCTION_BY_BPCS,
    MOST_REDUCTION_BY_ONE,
)
from siltrace.rules.common import Fault, event_tree_branches
from siltrace.rules.declaration import rule

LAYER_OVERCREDITED = rule(
    "layer-overcredited",
    family="LOPA",
    decides_verdict=True,
    when="A layer has more credit than its type, response time or computed PFDavg allows; a BPCS cause is below "
    "1E-05 per hour; or a layer is the scenario's own function under another name. A warning if only a "
    "credited function's achieved SIL falls short.",
    why="The function's target would be too low.",
    remedy="Lower the credit.",
)


def _too_much(analysis: Analysis, layer: CreditedLayer) -> Fault | None:
    """Why the layer does not earn its PFD, or None if it does."""
    protection, pfd = layer.protection, layer.pfd
    if pfd is None or pfd == 1:
        return None
    if layer.type in ("alarm", "bpcs") and exceeds(1 / MOST_REDUCTION_BY_ONE, pfd):
        why = f"a layer of type {layer.type} earns at most a factor of {MOST_REDUCTION_BY_ONE}"
        return Fault(why, "Credit it with 0.1.")
    if layer.type == "alarm" and protection.time_available is not None:
        # Where nobody says, the operator may have to go out.
        place = protection.location or "field"
        minutes_needed = ALARM_MINUTES[place]
        if exceeds(minutes_needed / 60, protection.time_available):
            available = display.duration(protection.time_available)
            hint = "Remove the credit, or alarm earlier."
            if not protection.location:
                hint += " If the operator acts in the control room, give `control-room` as the location."
            return Fault(f"the operator has {available}, and needs {minutes_needed} min ({place})", hint)
    return _beyond_function(analysis, layer.function, pfd)


def _beyond_function(analysis: Analysis, function: Function | None, claimed: float) -> Fault | None:
    if function is None:
        return None
    if analysis.verifications[function].is_sil_a and exceeds(pfd_limit(1), claimed):
        why = f"{function.id} has a target of SIL a, which earns a factor of 10 at most"
        return Fault(why, "Delete the figure, or raise that function's target.")
    computed = analysis.verifications[function].performance.pfd_avg
    if computed is None or not exceeds(computed, claimed):
        return None
    why = f"the computed PFDavg of {function.id} is {display.scientific(computed, claimed)}"
    return Fault(why, "Delete the figure to use the computed one, or improve that function.")


def _paths(focus: Focus) -> Iterator[tuple[Lopa, Path]]:
    for lopa in focus.lopas():
        for path in lopa.paths:
            yield lopa, path


def _layers(focus: Focus) -> Iterator[tuple[Lopa, CreditedLayer]]:
    for lopa, path in _paths(focus):
        for layer in path.layers:
            yield lopa, layer


@LAYER_OVERCREDITED.check
def reliable_bpcs(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A BPCS as a cause must not claim to fail more seldom than IEC 61511 allows."""
    least = LEAST_BPCS_FAILURE_RATE
    for lopa, path in _paths(focus):
        cause = path.cause
        if cause.type == "bpcs" and path.frequency is not None and exceeds(least, path.frequency):
            problem = (
                f"{quoted(cause.name)} is a failure of the BPCS at {display.per_year(path.frequency, least)}. "
                f"A BPCS may not claim less than {display.per_year(least, path.frequency)}, which is 1E-05 per hour."
            )
            hint = "Give it a frequency of 0.1 /yr or more. If it matters only part of the time, add a modifier."
            where = cause.at("frequency", "likelihood")
            yield LAYER_OVERCREDITED.finding(lopa.hazard.id, cause.name, where, problem, hint)


@LAYER_OVERCREDITED.check
def self_credits(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A function must not lower its own target by standing as a layer under another name."""
    for lopa, layer in _layers(focus):
        if lopa.function and layer.earns_credit and is_own_function(layer, lopa.function):
            problem = f"The layer {quoted(layer.name)} names {lopa.function.id}, which this scenario sizes."
            hint = "A function cannot credit itself: delete this layer. If it is something else, give it another name."
            yield LAYER_OVERCREDITED.finding(lopa.hazard.id, layer.name, layer.credit.where, problem, hint)


@LAYER_OVERCREDITED.check
def overcredited_layers(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A layer must not claim more than its type, its operator's time or its computed PFDavg allows."""
    for lopa, layer in _layers(focus):
        fault = _too_much(analysis, layer)
        if fault is None:
            continue
        # A layer entry is mended in one place, however often it is credited.
        if layer.entry:
            owner, subject = layer.entry.id, layer.entry.id
        elif layer.function:
            owner, subject = lopa.hazard.id, layer.function.id
        else:
            owner, subject = lopa.hazard.id, layer.name
        problem = f"{subject} is credited with a PFD of {display.scientific(layer.pfd)}, but {fault.problem}."
        yield LAYER_OVERCREDITED.finding(owner, subject, layer.protection.at("pfd", "credits"), problem, fault.hint)


@LAYER_OVERCREDITED.check
def bpcs_layers_together(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """Layers in one BPCS fail together, so their credits together have a limit."""
    for lopa, path in _paths(focus):
        cause = path.cause
        most, because = MOST_REDUCTION_BY_BPCS, ""
        if cause.type == "bpcs":
            most, because = MOST_REDUCTION_BY_ONE, ", as the BPCS is also the cause"
        together = math.prod(layer.pfd or 1.0 for layer in path.layers if layer.protection.type == "bpcs")
        # A layer with too much credit has its own finding.
        if exceeds(1 / most, together) and not any(_too_much(analysis, layer) for layer in path.layers):
            problem = f"The BPCS layers together claim a factor of {1 / together:,.0f}, and may earn {most}{because}."
            yield LAYER_OVERCREDITED.finding(lopa.hazard.id, cause.name, cause.at("layers"), problem, "Remove one.")


@LAYER_OVERCREDITED.check
def overcredited_barriers(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A function in an event tree must not be credited with less than its computed PFDavg."""
    for hazard, branch in event_tree_branches(focus):
        barrier = branch.barrier
        if barrier.probability and (fault := _beyond_function(analysis, branch.function, barrier.probability)):
            problem = f"{barrier.name} is credited with {display.scientific(barrier.probability)}, but {fault.problem}."
            yield LAYER_OVERCREDITED.finding(hazard.id, barrier.name, barrier.at("probability"), problem, fault.hint)


@LAYER_OVERCREDITED.check
def credit_beyond_sil(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A low PFDavg is not all: a function's architecture and SC also bound the risk reduction that it can claim."""
    for lopa, layer in _layers(focus):
        function = layer.function
        if not function or not layer.pfd or _too_much(analysis, layer):
            continue
        achieved = analysis.verifications[function].sil_achieved
        if achieved is not None and achieved < sil_of_pfd(layer.pfd):
            problem = (
                f"{function.id} is credited with {display.scientific(layer.pfd)}, "
                f"but it achieves only {display.sil(achieved)}."
            )
            hint = f"State a PFD of at least {display.scientific(pfd_limit(achieved + 1))}."
            yield LAYER_OVERCREDITED.finding(lopa.hazard.id, function.id, layer.credit.where, problem, hint, "warning")
