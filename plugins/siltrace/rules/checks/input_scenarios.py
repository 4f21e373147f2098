"""Input checks on LOPA scenarios and event trees: each figure is given, and in one way only."""

from collections.abc import Iterator

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.focus import Focus
from siltrace.analysis.lopa import CreditedLayer, Lopa, category, overridden
from siltrace.model.entry import Entry
from siltrace.model.findings import Finding, quoted
from siltrace.model.hazard import Layer, Protection
from siltrace.model.lopa_rows import RowOrigin
from siltrace.model.record import Record
from siltrace.rules.checks.input import INVALID_VALUE, MISSING_FIELD, invalid, missing
from siltrace.rules.common import event_tree_branches


def _called(record: Record, key: str) -> str:
    """The author of a worksheet knows the column, and not the key."""
    if not isinstance(record.origin, RowOrigin):
        return f"`{key}`"
    return "PFD" if key == "pfd" else key.replace("_", " ").capitalize()


def _one_of_two(entry: Entry, record: Record, figure: str, other: str, *, is_needed: bool = True) -> Iterator[Finding]:
    """A figure is given directly or by the other key, and never both ways."""
    first, second = _called(record, figure), _called(record, other)
    if record.lacks(figure) and record.lacks(other) and is_needed:
        yield missing(entry, record, figure, f"Neither {first} nor {second} is given.", "Give one of them.")
    elif getattr(record, figure) is not None and getattr(record, other) not in (None, ""):
        yield invalid(entry, record, other, f"Both {first} and {second} are given.", "Keep one of them.")


def _known_category(analysis: Analysis, entry: Entry, record: Record, scale: str) -> Iterator[Finding]:
    """A severity or likelihood category must be one that the SRS defines."""
    settings, name = analysis.settings, getattr(record, scale)
    criteria = settings.risk_criteria
    if name and category(analysis.plant, scale, name) is None and (criteria or settings).knows("risk_criteria", scale):
        known = ", ".join(getattr(criteria, scale, ())) or "none"
        hint = f"Define it under `risk_criteria` in the SRS entry, or use one that is defined ({known})."
        yield invalid(entry, record, scale, f"There is no {scale} category {quoted(name)}.", hint)


def _has_credit(entry: Entry, layer: Protection, *, is_needed: bool = True) -> Iterator[Finding]:
    return _one_of_two(entry, layer, "pfd", "credits", is_needed=is_needed)


@MISSING_FIELD.check
@INVALID_VALUE.check
def scenario_frequencies(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """Without one tolerable frequency, and one frequency for each cause, no target follows."""
    for lopa in focus.lopas():
        hazard, function = lopa.hazard, lopa.function
        yield from _one_of_two(hazard, lopa.scenario, "tolerable_frequency", "severity")
        yield from _known_category(analysis, hazard, lopa.scenario, "severity")
        if function:
            is_low_demand = function.low_demand and function.knows("demand_mode")
        else:
            is_low_demand = lopa.scenario.lacks("function")
        for path in lopa.paths:
            yield from _one_of_two(hazard, path.cause, "frequency", "likelihood", is_needed=is_low_demand)
            yield from _known_category(analysis, hazard, path.cause, "likelihood")


@MISSING_FIELD.check
@INVALID_VALUE.check
def layer_credits(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A layer has one credit, stated in one place, and is not the function that the scenario sizes."""
    for entry in focus.of(Layer):
        yield from _has_credit(entry, entry)
    for lopa in focus.lopas():
        for path in lopa.paths:
            for layer in path.layers:
                yield from _faults_in_credit(lopa, layer)


def _faults_in_credit(lopa: Lopa, layer: CreditedLayer) -> Iterator[Finding]:
    hazard, function, credit = lopa.hazard, lopa.function, layer.credit
    if credit.layer and (names := overridden(credit)):
        problem = f"`{names[0]}` stands beside `layer`, whose entry settles it."
        yield invalid(hazard, credit, names[0], problem, "Delete it here.")
    elif credit.lacks("layer"):
        yield from _has_credit(hazard, credit, is_needed=credit.lacks("function"))
    if function and layer.function is function:
        problem = f"{function.id} is credited as a layer in a scenario that sizes it."
        yield invalid(hazard, credit, "function", problem, "A function cannot credit itself: delete this layer.")


@MISSING_FIELD.check
def barrier_probabilities(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """An event tree has no outcome while a barrier has no probability."""
    for hazard, branch in event_tree_branches(focus):
        if branch.barrier.lacks("probability") and branch.barrier.lacks("function"):
            yield missing(hazard, branch.barrier, "probability", hint="Give it, or name a `function`.")
