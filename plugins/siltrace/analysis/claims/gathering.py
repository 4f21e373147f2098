"""All the claims of a function, a scenario or the whole project."""

from collections.abc import Iterator

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.claims import (
    acceptance,
    boundary,
    capability,
    certificates,
    diagnostics,
    rates,
    service,
    testing,
    voting,
)
from siltrace.analysis.claims.claim import Claim
from siltrace.analysis.claims.energize import energize_claims
from siltrace.analysis.claims.lopa import scenario_claims, target_claims
from siltrace.analysis.claims.systems import system_claims
from siltrace.analysis.focus import Focus
from siltrace.analysis.lopa import Lopa
from siltrace.model.documents import Sat
from siltrace.model.findings import Finding
from siltrace.model.function import Function

_HARDWARE_CLAIMS = (
    boundary.boundary_claims,
    rates.rate_claims,
    service.service_claims,
    diagnostics.diagnostic_claims,
    diagnostics.shutoff_claims,
    testing.coverage_claims,
    testing.partial_test_claims,
    voting.voting_claims,
    energize_claims,
    system_claims,
    capability.beta_claims,
    certificates.certificate_claims,
    certificates.figure_claims,
    capability.prior_use_claims,
    capability.capability_claims,
    capability.independence_claims,
)


def _hardware_claims(analysis: Analysis, function: Function) -> list[Claim]:
    """Those behind its own PFDavg and SIL."""
    claims: list[Claim] = []
    for claims_of_one_sort in _HARDWARE_CLAIMS:
        claims += claims_of_one_sort(analysis, function)
    return claims


def _credited_functions(lopa: Lopa) -> list[Function]:
    functions = []
    for path in lopa.paths:
        for layer in path.layers:
            if layer.function and layer.function is not lopa.function:
                functions.append(layer.function)
    return list(dict.fromkeys(functions))


def claims_of_scenario(analysis: Analysis, lopa: Lopa) -> Iterator[Claim]:
    """Its own credits, and whatever is unsupported in the functions that it credits."""
    yield from scenario_claims(analysis, lopa)
    for function in _credited_functions(lopa):
        for claim in analysis.remembered(_hardware_claims, function):
            if not claim.is_supported:
                credit = f"{function.id}, which is credited, rests on: {claim.credit}"
                yield Claim(credit, claim.evidence, claim.entry, claim.where, gap=claim.gap)


def _claims_of(analysis: Analysis, function: Function) -> list[Claim]:
    claims = [*analysis.remembered(_hardware_claims, function), *target_claims(analysis, function)]
    for lopa in analysis.verifications[function].scenarios:
        claims += claims_of_scenario(analysis, lopa)
    for sat in analysis.plant.linked(function, Sat):
        claims.append(analysis.remembered(acceptance.sat_claim, sat))
    return claims


def claims_of(analysis: Analysis, function: Function) -> list[Claim]:
    """Every credit on which a function's verdict rests."""
    return analysis.remembered(_claims_of, function)


def unsupported_claims(analysis: Analysis, function: Function) -> list[Claim]:
    return [claim for claim in claims_of(analysis, function) if not claim.is_supported]


def gaps_in_evidence(analysis: Analysis, focus: Focus) -> dict[Finding, list[Function]]:
    """Each thing that is missing, once, with the functions that rest on it."""
    gaps: dict[Finding, dict[Function, None]] = {}
    for gap in analysis.remembered(diagnostics.undeclared_diagnostics).values():
        gaps[gap] = {}
    claims = [analysis.remembered(acceptance.sat_claim, sat) for sat in focus.of(Sat)]
    for lopa in focus.lopas():
        if lopa.function is None:
            claims += scenario_claims(analysis, lopa)
    for claim in claims:
        if claim.gap:
            gaps[claim.gap] = {}
    for function in focus.verifications:
        for claim in claims_of(analysis, function):
            if claim.gap:
                gaps.setdefault(claim.gap, {})[function] = None
    return {gap: list(functions) for gap, functions in gaps.items()}
