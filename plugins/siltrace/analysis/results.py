"""An entry's results as the JSON report gives them. Live values in prose read from the same place."""

from typing import Any

from siltrace.analysis.actions import design_actions
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.claims.claim import Claim
from siltrace.analysis.claims.gathering import claims_of, unsupported_claims
from siltrace.analysis.confidence import uncertainty_of
from siltrace.analysis.coverage import Coverage
from siltrace.analysis.procedures.cases import Case, cases_of
from siltrace.analysis.subsystem import Subsystem
from siltrace.analysis.trip import Trip, Vote, trip_of
from siltrace.analysis.verification import Verification
from siltrace.analysis.ways_out import ways_out
from siltrace.model.documents import Fmea, Sat
from siltrace.model.entry import Entry
from siltrace.model.function import Function
from siltrace.model.hazard import Hazard
from siltrace.reliability.bands import HOURS_PER_YEAR
from siltrace.reliability.methods import METHODS, method_for

Json = dict[str, Any]


def _per_year(rate: float | None) -> float | None:
    return None if rate is None else rate * HOURS_PER_YEAR


def _years(hours: float | None) -> float | None:
    return None if hours is None else hours / HOURS_PER_YEAR


def results_of(analysis: Analysis, entry: Entry) -> Json:
    """An entry's part of the report. Only functions, FMEAs, hazards and SATs have results."""
    if isinstance(entry, Function):
        results = function_results(analysis.verifications[entry]) | _evidence_results(analysis, entry)
        return results | {"trip": _trip_results(trip_of(analysis, entry))}
    if isinstance(entry, Fmea):
        return _fmea_results(analysis, entry)
    if isinstance(entry, Hazard):
        return _hazard_results(analysis, entry)
    if isinstance(entry, Sat):
        return {"cases": [_case_results(analysis, case) for case in cases_of(analysis, entry)]}
    return {}


def _case_results(analysis: Analysis, case: Case) -> Json:
    return {
        "number": case.number,
        "function": case.function.id,
        "kind": case.kind,
        "start": case.start,
        "action": case.action,
        "expected": case.expected,
        "tripped": list(case.tripped),
        "trips": case.trips,
        "effects": {effect.device.text: effect.action for effect in analysis.trips[case.function].effects},
        "steps": [step._asdict() | {"tags": list(step.tags)} for step in case.steps],
        "fingerprint": case.fingerprint,
    }


def _vote_results(vote: Vote | None) -> Json:
    return {
        "direction": vote and vote.direction,
        "setpoint": vote and vote.setpoint_text,
        "delay_s": vote and vote.delay_s,
    }


def _trip_results(trip: Trip | None) -> Json | None:
    """The first vote stands at the top, since most functions have only one."""
    if trip is None:
        return None
    return _vote_results(trip.votes[0] if trip.votes else None) | {
        "mode": trip.mode if trip.function.knows("trip_mode") else None,
        "sentence": trip.sentence,
        "votes": [
            {"name": vote.name, "tags": [tag.text for tag in vote.tags], "voting": str(vote.voting)}
            | _vote_results(vote)
            for vote in trip.votes
        ],
        "effects": [
            {"device": one.device.text, "action": one.action, "credited": one.credited, "delay_s": one.delay_s}
            for one in trip.effects
        ],
    }


def _claim_results(claim: Claim, verification: Verification) -> Json:
    results: Json = {
        "credit": claim.credit,
        "evidence": claim.evidence or None,
        "supported": claim.is_supported,
        "entry": claim.entry.id,
        "result_without": None,
        "limit_without": None,
        "sil_without": None,
    }
    if claim.without:
        without = claim.without(verification)
        results["result_without"] = without.result()
        results["limit_without"] = without.limit_value
        results["sil_without"] = without.sil_achieved
    return results


def _rate_results(subsystem: Subsystem) -> Json:
    results: Json = dict.fromkeys(("lambda_sd", "lambda_su", "lambda_dd", "lambda_du", "sff", "dc"))
    if rates := subsystem.rates:
        results.update(lambda_dd=rates.dd, lambda_du=rates.du, sff=subsystem.sff, dc=rates.dc)
        if subsystem.knows_safe_rates:
            results.update(lambda_sd=rates.sd, lambda_su=rates.su)
    return results


def _evidence_results(analysis: Analysis, function: Function) -> Json:
    verification = analysis.verifications[function]
    return {
        "unsupported_claims": len(unsupported_claims(analysis, function)),
        "outside": [tag.text for tag in function.left_outside.values()],
        "rests_on": [_claim_results(claim, verification) for claim in claims_of(analysis, function)],
    }


def _uncertainty_results(verification: Verification) -> Json:
    results: Json = dict.fromkeys(("pfd_avg_90", "pfh_90", "confidence"))
    if uncertainty := uncertainty_of(verification):
        name = "pfd_avg_90" if verification.function.low_demand else "pfh_90"
        results |= {name: uncertainty.percentile_90, "confidence": uncertainty.confidence}
    return results


def headline_results(verification: Verification) -> Json:
    """The results that need no search."""
    function, performance = verification.function, verification.performance
    spurious = performance.spurious_trip_rate
    return {
        "verdict": verification.verdict,
        "sil": function.sil,
        "stage": function.stage,
        "demand_mode": function.demand_mode,
        "method": performance.method,
        "proof_test_interval_h": function.proof_test_interval,
        "pfd_avg": performance.pfd_avg,
        "pfh": performance.pfh,
        "rrf": performance.rrf,
        "limit": verification.limit_value,
        "margin": verification.margin,
        **_uncertainty_results(verification),
        "spurious_trip_rate": spurious,
        "spurious_trip_rate_is_lower_bound": bool(performance.without_safe_rates),
        "mean_time_to_spurious_trip_years": _years(1 / spurious) if spurious else None,
        "design_pfd_avg": performance.as_designed.pfd_avg if performance.as_designed else None,
        "required_sil": verification.required_sil,
        "sil_by_probability": verification.sil_by_probability,
        "sil_by_architecture": verification.sil_by_architecture,
        "sil_by_systematic_capability": verification.sil_by_systematic_capability,
        "sil_achieved": verification.sil_achieved,
        "subsystems": [_subsystem_results(verification, position) for position in range(len(verification.subsystems))],
    }


def function_results(verification: Verification) -> Json:
    performance = verification.performance
    curve = performance.time_model.curve if performance.time_model else None
    uncertainty = uncertainty_of(verification)
    return headline_results(verification) | {
        "max_proof_test_interval_h": verification.longest_interval_h,
        "max_proof_test_interval_at_confidence_h": uncertainty.longest_interval_h if uncertainty else None,
        "pfd_avg_by_method": {method: performance.pfd_avg_by(method) for method in METHODS},
        "peak_pfd": curve.peak if curve else None,
        "time_in_sil_band": list(curve.time_in_band) if curve else None,
        "ways_out": [
            {
                "kind": way.kind,
                "subject": way.subject,
                "setting": way.setting,
                "description": way.description,
                "is_enough": way.is_enough,
                "pfd_avg": way.after.performance.pfd_avg,
                "pfh": way.after.performance.pfh,
            }
            for way in ways_out(verification)
        ],
    }


def _subsystem_results(verification: Verification, position: int) -> Json:
    performance, subsystem = verification.performance, verification.subsystems[position]
    architecture, coverage = verification.architectures[position], subsystem.coverage
    model, method = subsystem.model, performance.method
    return {
        "name": subsystem.name,
        "role": subsystem.role,
        "voting": "any" if subsystem.voting.is_any else str(subsystem.voting),
        "method": method_for(model, method).method if model and method else None,
        "pfd_avg": performance.pfd_parts[position],
        "pfh": performance.pfh_parts[position],
        "spurious_trip_rate": performance.spurious_parts[position],
        "spurious_trip_rate_is_lower_bound": bool(subsystem.with_figures),
        "hft": architecture.hft,
        "beta": subsystem.beta,
        "beta_d": subsystem.model and subsystem.model.beta_d,
        "route": subsystem.spec.route,
        "sil_by_architecture": architecture.sil,
        "proof_test_coverage": coverage.proof if coverage else None,
        "partial_test_coverage": coverage.partial if coverage else None,
        **_rate_results(subsystem),
    }


def _coverage_results(coverage: Coverage) -> Json:
    return {
        "in_scope": len(coverage.devices),
        "covered": len(coverage.having("covered")),
        "excluded": len(coverage.having("excluded")),
        "gaps": [device.part.tag.text for device in coverage.having("gap")],
        "effective": coverage.effective,
    }


def _fmea_results(analysis: Analysis, fmea: Fmea) -> Json:
    results: Json = {
        "coverage": _coverage_results(analysis.coverages[fmea]),
        "actions": [
            {"kind": action.kind, "subject": action.subject, "text": action.text, "pfd_avg": action.cost}
            for action in design_actions(analysis, fmea)
        ],
    }
    if sums := analysis.reliabilities.get(fmea):
        results |= {
            "lambda_total": sums.rate,
            "mtbf_years": _years(sums.mtbf_h),
            "failures_per_year": sums.failures_per_year,
            "availability": sums.availability,
            "dominant_item": sums.dominant.item if sums.dominant else None,
            "dominant_share": sums.share(sums.dominant),
        }
    return results


def _hazard_results(analysis: Analysis, hazard: Hazard) -> Json:
    return {
        "scenarios": [
            {
                "name": lopa.scenario.name,
                "function": lopa.function.id if lopa.function else None,
                "required_pfd": lopa.need.pfd,
                "required_pfh": lopa.need.pfh,
                "required_sil": lopa.need.sil,
                "tolerable_per_year": _per_year(lopa.tolerable),
                "mitigated_per_year": _per_year(lopa.mitigated),
                "residual_per_year": _per_year(lopa.residual),
            }
            for lopa in analysis.scenarios[hazard]
        ],
        "event_trees": [
            {"name": sequence.tree.name, "outcome_per_year": _per_year(sequence.outcome)}
            for sequence in analysis.event_trees[hazard]
        ],
    }
