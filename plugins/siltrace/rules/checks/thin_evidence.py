"""What a function states of itself that can be read, but that nobody should believe without more."""

from collections.abc import Iterator
from dataclasses import replace

from siltrace import display
from siltrace.analysis import variants
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.claims.capability import expected_failures, uses_of_prior_use
from siltrace.analysis.confidence import UncertainVerification
from siltrace.analysis.constraints import twin_devices
from siltrace.analysis.error_factors import USUAL_CONFIDENCE, worst_factor
from siltrace.analysis.focus import Focus
from siltrace.analysis.subsystem import Subsystem
from siltrace.model.evidence import PriorUse
from siltrace.model.findings import Finding
from siltrace.model.function import Function
from siltrace.reliability.bands import exceeds
from siltrace.rules.checks.integrity import with_meaningful_figures
from siltrace.rules.checks.slips import DOUBTFUL_VALUE, LEAST_USUAL_BETA
from siltrace.rules.common import all_groups

_LEAST_BETA_IN_THE_FIELD = 0.02
_ERROR_OF_A_PERCENTILE = 0.01


def _has_unscored_beta(group: Subsystem) -> bool:
    return group.voting.redundant and group.spec.lacks("beta_score") and group.spec.lacks("annex_d")


@DOUBTFUL_VALUE.check
def low_beta_of_like_devices(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """Like devices in the field share their design, their process and their technician."""
    for function, group in all_groups(focus):
        beta = group.spec.beta
        if group.role not in ("sensor", "final") or beta is None or not _has_unscored_beta(group):
            continue
        if beta >= LEAST_USUAL_BETA and exceeds(_LEAST_BETA_IN_THE_FIELD, beta) and twin_devices(group):
            problem = (
                f"β is {display.stated_percent(beta)} for like devices in the field, with no score. "
                f"Below {_LEAST_BETA_IN_THE_FIELD:.0%} it needs one."
            )
            hint = "Score the group under `beta_score` or `annex_d`, or raise `beta`. 5% to 10% is usual."
            yield DOUBTFUL_VALUE.finding(function.id, "beta", group.spec.at("beta"), problem, hint)


@DOUBTFUL_VALUE.check
def short_prior_use(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """So few hours would show no failure even of a far worse device."""
    for function, group in all_groups(focus):
        record = group.prior_use
        if not isinstance(record, PriorUse) or not uses_of_prior_use(group) or function.sil == 0:
            continue
        expected = expected_failures(group, record)
        if expected is not None and exceeds(1.0, expected) and not record.failures:
            problem = (
                f"The prior use of {group.name} is too short to show anything: at the rates in use, "
                f"it would have {expected:.2g} failures of any kind."
            )
            hint = "Give a record with enough devices and years to expect one failure, or do without prior use."
            yield DOUBTFUL_VALUE.finding(function.id, "prior_use", record.where, problem, hint)


@DOUBTFUL_VALUE.check
def vague_data(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """The wider a log-normal rate, the more of it lies below its mean, so vaguer data would look more certain."""
    hint = "Check the error factors: 3 to 10 is usual. If they are right, ask for a higher `min_confidence`."
    for found in with_meaningful_figures(focus):
        if isinstance(found, UncertainVerification) and (problem := _too_vague(found)):
            function = found.function
            yield DOUBTFUL_VALUE.finding(function.id, "confidence", function.at("min_confidence", "id"), problem, hint)


def _too_vague(found: UncertainVerification) -> str:
    """Why the confidence shows nothing; empty if it does show something."""
    function, result = found.function, found.result()
    wanted = function.min_confidence or USUAL_CONFIDENCE
    if all((source.error_factor or 1.0) <= worst_factor(wanted) for source in found.sources):
        return ""
    if found.uncertainty is None or result is None:
        return ""
    figure = found.uncertainty.distribution.percentile(wanted)
    if figure < result * (1 - _ERROR_OF_A_PERCENTILE):
        return (
            f"With {display.stated_percent(wanted)} confidence, {found.measure} of {function.id} is at most "
            f"{display.scientific(figure)}. That is below its mean, {display.scientific(result)}, "
            "so the confidence shows nothing."
        )
    narrower = found.uncertainty.narrower if function.min_confidence and not found.misses_confidence else None
    if narrower and narrower.confidence is not None and narrower.confidence < round(wanted, 12):
        return (
            f"{function.id} reaches {display.stated_percent(wanted)} confidence only because its data are vague. "
            f"With no error factor above {worst_factor(wanted):.2g}, it would not."
        )
    return ""


@DOUBTFUL_VALUE.check
def diagnostics_of_unknown_use(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """Without a process safety time or a demand rate, nobody can tell whether a diagnostic trips in time."""
    for found in with_meaningful_figures(focus):
        if all(subsystem.counts_late_dd for subsystem in found.subsystems) or found.missed:
            continue
        if_late = found.with_subsystems([variants.counting_late_dd(subsystem, True) for subsystem in found.subsystems])
        if limit := if_late.missed:
            function = found.function
            problem = (
                f"{function.id} meets {limit.source} only if its diagnostics trip before the next demand. "
                f"If they do not, its PFH is {display.scientific(if_late.result('PFH'), limit.value)}."
            )
            hint = "Give its `process_safety_time` or its `demand_rate`, so that this can be checked."
            yield DOUBTFUL_VALUE.finding(function.id, "demand_rate", function.at("demand_mode"), problem, hint)


@DOUBTFUL_VALUE.check
def running_but_unfinished(analysis: Analysis) -> Iterator[Finding]:
    """A function is designed and approved before it guards a plant."""
    has_approvals = any(entry.status == "approved" for entry in analysis.project.entries.values())
    for function in analysis.project.of(Function):
        if function.in_service is None or function.in_service > analysis.today:
            continue
        running = f"{function.id} has been in service since {function.in_service}"
        if function.stage == "specification":
            problem = f"{running}, but is still at the specification stage."
            hint = "Give it its FMEA, sheets and tests and `stage: design`, or correct `in_service`."
            yield DOUBTFUL_VALUE.finding(function.id, "stage", function.at("stage"), problem, hint)
        elif has_approvals and function.status == "draft" and function.knows("status"):
            problem = f"{running}, but is a draft, while other entries are approved."
            hint = "Have it approved, or give it `status: review` while it is being changed."
            finding = DOUBTFUL_VALUE.finding(function.id, "status", function.at("status", "in_service"), problem, hint)
            if document := analysis.project.find(function.origin.document):
                problem = f"{document.id} is a draft, but parts of it are in service, and other entries are approved."
                at_document = replace(finding, entry=document.id, where=document.at("status", "id"), problem=problem)
                finding = replace(at_document, also_on=(function.id,))
            yield finding
