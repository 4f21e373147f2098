"""The claims behind a function's target: its SIL, its demand mode, and each credit that its scenarios take."""

from collections.abc import Iterator
from dataclasses import replace

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.claims.claim import Claim, Withdrawal, unsupported
from siltrace.analysis.claims.lopa_gaps import cause_gap, justification_of, layer_gap
from siltrace.analysis.demands import demand_rate, demands_on, is_low_demand
from siltrace.analysis.lopa import CreditedLayer, Lopa, Path, without_credits
from siltrace.analysis.verification import Verification
from siltrace.model.fields import is_evidence
from siltrace.model.findings import Finding, quoted
from siltrace.model.function import Function
from siltrace.model.hazard import Credit, Hazard, Modifier
from siltrace.reliability.bands import exceeds

_NO_BASIS = "The target would have no basis."


def scenario_claims(analysis: Analysis, lopa: Lopa) -> Iterator[Claim]:
    """Each layer, credited function and modifier of one scenario, whether or not it sizes a function."""
    for path in lopa.paths:
        cause = path.cause
        if gap := cause_gap(lopa, path):
            yield Claim(f"{cause.name} is not a failure of the BPCS", "", lopa.hazard, cause.where, gap=gap)
        for layer in path.layers:
            if layer.earns_credit:
                yield _layer_claim(analysis, lopa, path, layer)
        for modifier in cause.modifiers:
            if modifier.probability is not None and modifier.probability < 1:
                credit = f"{modifier.name}: probability {modifier.probability:g}, on {cause.name}"
                evidence = _modifier_evidence(modifier)
                yield Claim(credit, evidence, lopa.hazard, modifier.where, _withdrawing(lopa, modifier))


def target_claims(analysis: Analysis, function: Function) -> Iterator[Claim]:
    """Where the function's SIL comes from, and the modifiers without which it would be in high demand."""
    yield from _sil_claims(analysis, function)
    yield from _low_demand_claims(analysis, function)


def _withdrawing(claimed_in: Lopa, credit: Credit | Modifier) -> Withdrawal:
    """The function's PFDavg stays as it is; what its scenarios require of it changes."""

    def without(verification: Verification) -> Verification:
        scenarios = [
            without_credits(lopa, [credit]) if lopa.scenario is claimed_in.scenario else lopa
            for lopa in verification.scenarios
        ]
        return replace(verification, scenarios=tuple(scenarios))

    return without


def _layer_claim(analysis: Analysis, lopa: Lopa, path: Path, layer: CreditedLayer) -> Claim:
    name = layer.function.id if layer.function else layer.name
    return Claim(
        f"{name}: PFD {display.scientific(layer.pfd)}, against {path.cause.name}",
        _layer_evidence(analysis, lopa, layer),
        layer.entry or lopa.hazard,
        layer.protection.at("justification", "pfd", "credits"),
        without=_withdrawing(lopa, layer.credit),
        gap=layer_gap(lopa, path, layer),
    )


def _layer_evidence(analysis: Analysis, lopa: Lopa, layer: CreditedLayer) -> str:
    protection = layer.protection
    facts = [f"Type {layer.type}" if layer.type else "No type"]
    if layer.function:
        computed = analysis.verifications[layer.function].performance.pfd_avg
        facts = [f"Target {display.target_sil(layer.function.sil)}", f"computed PFDavg {display.scientific(computed)}"]
        cycle = analysis.plant.credit_cycle(layer.function)
        if cycle and lopa.function and cycle is analysis.plant.credit_cycle(lopa.function):
            facts.append(f"{display.listed(function.id for function in cycle)} credit each other")
    if stated := layer.credit.acts or protection.acts:
        facts.append(f"acts {stated} the function")
    if protection.devices:
        facts.append(f"uses {display.listed(tag.text for tag in protection.devices)}")
    if protection.time_available is not None:
        facts.append(f"{display.duration(protection.time_available)} to act")
    if protection.responder:
        facts.append(f"answered by {protection.responder}")
    if protection.independent_of_bpcs:
        facts.append("independent of the BPCS")
    if justification := justification_of(layer):
        facts.append(justification)
    return "; ".join(facts)


def _modifier_evidence(modifier: Modifier) -> str:
    kinds = {"enabling": "An enabling condition", "conditional": "A conditional modifier", None: "No type"}
    reason = modifier.justification if is_evidence(modifier.justification) else "no justification is given"
    return f"{kinds[modifier.type]}; {reason}"


def _required(lopa: Lopa) -> str:
    if lopa.need.pfd is not None and not exceeds(1.0, lopa.need.pfd):
        return "no SIL"
    return display.target_sil(lopa.need.sil)


def _sil_claims(analysis: Analysis, function: Function) -> Iterator[Claim]:
    if function.sil is None:
        return
    credit = f"A target of {display.target_sil(function.sil)} is enough"
    scenarios = analysis.verifications[function].scenarios
    for lopa in scenarios:
        evidence = f"The scenario {quoted(lopa.scenario.name)} requires {_required(lopa)}"
        yield Claim(credit, evidence, lopa.hazard, lopa.scenario.where, otherwise=_NO_BASIS)
    hazards = analysis.plant.linked(function, Hazard)
    studies = [hazard for hazard in hazards if hazard.lopa_reference]
    for hazard in studies:
        yield Claim(credit, hazard.lopa_reference, hazard, hazard.at("lopa_reference"), otherwise=_NO_BASIS)
    # A hazard that is missing or misread has its own finding.
    if scenarios or studies or not hazards or not all(_is_understood(analysis, hazard) for hazard in hazards):
        return
    hazard = hazards[0]
    where = hazard.at("lopa_reference", "functions", "id")
    problem = f"{hazard.id} has a function whose SIL comes from no scenario, and it names no study that sets it."
    hint = "Add a scenario that names that function, or name the study in the hazard's front matter:"
    gap = unsupported(hazard, "lopa_reference", where, problem, hint, "lopa_reference: TBD")
    yield Claim(credit, "", hazard, where, otherwise=_NO_BASIS, gap=gap)


def _is_understood(analysis: Analysis, hazard: Hazard) -> bool:
    return hazard.knows("scenarios", "lopa_reference") and not analysis.has_lost_function(hazard)


def _low_demand_claims(analysis: Analysis, function: Function) -> Iterator[Claim]:
    if not function.low_demand or not function.knows("demand_mode"):
        return
    demands = demands_on(analysis, function)
    unmodified = demand_rate(demands, trusting=())
    # Too many demands in spite of the modifiers is the rule `demand-mode`.
    if is_low_demand(unmodified) or not is_low_demand(demand_rate(demands)):
        return
    is_proven = is_low_demand(demand_rate(demands, trusting=("enabling",)))
    for demand in demands:
        for modifier in demand.modifiers:
            if modifier.probability == 1 or (is_proven and modifier.type != "enabling"):
                continue
            credit = f"Low demand thanks to {modifier.name}; with no modifier, {display.per_year(unmodified)}"
            gap = _untyped_modifier(demand.hazard, modifier) if modifier.lacks("type") else None
            yield Claim(
                credit,
                _modifier_evidence(modifier),
                demand.hazard,
                modifier.at("type"),
                otherwise="It would be in high demand.",
                gap=gap,
            )


def _untyped_modifier(hazard: Hazard, modifier: Modifier) -> Finding:
    problem = f"Low demand holds only if {quoted(modifier.name)} lessens the demands, and that modifier has no type."
    hint = (
        "Write `enabling` if there is no demand without it, or `conditional` if it only reduces the harm. "
        "Use the column Modifier type, or this key:"
    )
    return unsupported(hazard, modifier.name, modifier.where, problem, hint, "type: TBD")
