"""What a group states of how it is built and kept: its switch-over, its tests, its overhauls, a fixed probability."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from siltrace import display
from siltrace.analysis import variants
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.claims.claim import Claim
from siltrace.analysis.subsystem import Subsystem
from siltrace.analysis.verification import Verification
from siltrace.model.function import Function
from siltrace.reliability.bands import exceeds
from siltrace.reliability.structure import SWITCH_OVER_SUCCESS


def _with_usual_switch_over(group: Subsystem, verification: Verification) -> Verification:
    return verification.with_group(group, replace(group, switch_over=SWITCH_OVER_SUCCESS))


def _with_tests_in_turn(group: Subsystem, verification: Verification) -> Verification:
    return verification.with_group(group, replace(group, test_all_on_failure=False))


def _with_mission_time(group: Subsystem, hours: float, verification: Verification) -> Verification:
    return verification.with_group(group, variants.with_mission_time(group, hours))


def _without_fixed_pfd(group: Subsystem, verification: Verification) -> Verification:
    return verification.with_group(group, replace(group, fixed_pfd=0.0))


def _overhaul_claim(function: Function, group: Subsystem) -> Claim:
    credit = f"{group.name} is replaced or overhauled every {display.duration(group.spec.mission_time)}"
    evidence = "Stated only: confirm it in the maintenance plan"
    without = partial(_with_mission_time, group, function.mission_time) if function.mission_time else None
    otherwise = "What its tests miss would stay for ever."
    return Claim(credit, evidence, function, group.spec.at("mission_time"), without=without, otherwise=otherwise)


def voting_claims(analysis: Analysis, function: Function) -> Iterator[Claim]:
    """Where the format has no place for their evidence, the row tells the assessor what to ask for."""
    for group in analysis.verifications[function].groups:
        spec = group.spec
        if group.voting.variant == "D" and exceeds(group.switch_over, SWITCH_OVER_SUCCESS):
            credit = f"{group.name} switches over on {display.stated_percent(group.switch_over)} of detected faults"
            evidence = "Stated only: confirm it in the safety manual"
            without = partial(_with_usual_switch_over, group)
            yield Claim(credit, evidence, function, spec.at("switch_over"), without=without)
        if spec.mission_time:
            yield _overhaul_claim(function, group)
        if spec.fixed_pfd and group.fixed_pfd:
            credit = f"A fixed probability of {display.scientific(group.fixed_pfd)} for {group.name}"
            without = partial(_without_fixed_pfd, group)
            yield Claim(credit, spec.fixed_pfd.reason, function, spec.at("fixed_pfd"), without=without)
        if spec.staggered and group.test_all_on_failure:
            credit = f"A failure found in {group.name} has its other channels tested at once"
            evidence = "Stated only: confirm it in the proof test procedure"
            without = partial(_with_tests_in_turn, group)
            yield Claim(credit, evidence, function, spec.at("test_all_on_failure"), without=without)
