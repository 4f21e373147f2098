"""What adds up across functions and scenarios, though each passes by itself."""

import math
from collections.abc import Iterator

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.focus import Focus
from siltrace.model.findings import Finding
from siltrace.reliability.bands import exceeds
from siltrace.rules.checks.independence import pairs_of_parties, sharing
from siltrace.rules.checks.slips import DOUBTFUL_VALUE
from siltrace.rules.declaration import rule

SHARED_LOGIC = rule(
    "shared-logic",
    family="LOPA",
    severity="warning",
    when="Functions that are credited together share a logic solver.",
    why="Its failure defeats them both.",
    remedy="Show that it is good enough for both, and record a deviation.",
)

CUMULATIVE_RISK = rule(
    "cumulative-risk",
    family="LOPA",
    severity="warning",
    when="A function meets each of its scenarios, but not their sum.",
    why="The same people may be exposed to all of them.",
    remedy="Improve the function, or add a layer.",
)


@SHARED_LOGIC.check
def shared_logic_solvers(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """One logic solver's failure must not defeat two credited functions unnoticed."""
    hint = "Show that the logic solver is good enough for both together, and record that as a deviation."
    for hazard, first, second in pairs_of_parties(analysis, focus):
        if first.logic.isdisjoint(second.logic):
            continue
        # Any other sharing is an error of its own.
        if second.is_same_layer_as(first) or second.field_devices_shared_with(first):
            continue
        problem = sharing(first, second, second.shared_with(first))
        yield SHARED_LOGIC.finding(hazard.id, second.name, second.where, problem, hint)


@CUMULATIVE_RISK.check
def cumulative_risk(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """Each scenario's residual risk counts as a share of what is tolerable for it, and the shares add."""
    for function, verification in focus.verifications.items():
        shares = [lopa.residual / lopa.tolerable for lopa in verification.scenarios if lopa.residual and lopa.tolerable]
        if shares and not verification.missed and exceeds(total := math.fsum(shares), 1):
            names = display.listed(lopa.scenario.name for lopa in verification.scenarios)
            problem = (
                f"{function.id} meets each demand on it ({names}), "
                f"but together they reach {display.percent(total)} of the tolerable risk."
            )
            hint = "Improve the function or add a layer, if your risk criteria apply to the sum."
            yield CUMULATIVE_RISK.finding(function.id, "scenarios", function.at("hazards"), problem, hint)


@DOUBTFUL_VALUE.check
def under_test_together(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """The figures take it that functions on one cause are never out for testing at the same time."""
    for lopa in focus.lopas():
        for path in lopa.paths:
            functions = dict.fromkeys([lopa.function, *(layer.function for layer in path.layers)])
            out_for_testing = [function.id for function in functions if function and function.test_downtime]
            if len(out_for_testing) > 1:
                problem = f"{display.listed(out_for_testing)} guard one cause, and each is out of service for its test."
                hint = "Schedule their tests so that one always stays in service, and record that as a deviation."
                yield DOUBTFUL_VALUE.finding(lopa.hazard.id, path.cause.name, path.cause.at("layers"), problem, hint)
