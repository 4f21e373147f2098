"""Input checks on a function's subsystems: the keys that they need, and those that contradict each other."""

from collections.abc import Iterator

from siltrace import display
from siltrace.analysis.analysis import Analysis, missing_roles
from siltrace.analysis.certified import certificate_of, figure_of, knows_certificate
from siltrace.analysis.constraints import has_group_certificate
from siltrace.analysis.focus import Focus
from siltrace.analysis.hardware import Hardware
from siltrace.analysis.subsystem import Subsystem
from siltrace.model.findings import Finding, quoted
from siltrace.model.function import Function, VotingGroup
from siltrace.reliability.bands import exceeds
from siltrace.reliability.beta import MOST_POINTS
from siltrace.rules.causes import left_open_by_typical
from siltrace.rules.checks.input import INVALID_VALUE, MISSING_FIELD, invalid, missing
from siltrace.rules.common import all_groups

_EVIDENCE = {
    "prior_use": "`prior_use: {devices, years, failures, reference}`",
    "certified_sil": "the SIL that the certificate claims",
    "certificate": "`certificate: {issuer, number}`, or each device a certificate in its data row",
}


@MISSING_FIELD.check
def subsystem_roles(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A function without its sensor, logic or final element would show too low a result."""
    for function in focus.verifications:
        for group in function.subsystems:
            if not group.role and group.lacks("role"):
                yield missing(function, group, "role", hint="Give it: sensor, logic, interface or final.")
        all_have_roles = all(group.role for group in function.subsystems)
        if function.subsystems and all_have_roles and (roles := missing_roles(function)):
            problem = f"No subsystem has the role {' or '.join(roles)}."
            yield missing(function, function, "subsystems", problem, "Add it: its failures count towards the result.")


@INVALID_VALUE.check
def subsystem_names(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """Findings and deviations name a subsystem, so two must not share a name."""
    for function in focus.verifications:
        seen = set()
        for group in function.subsystems:
            if group.name and group.name in seen:
                problem = f"Two subsystems are called {quoted(group.name)}."
                yield invalid(function, group, "name", problem, "Rename one.")
            seen.add(group.name)


def _may_have_certificate(device: Hardware) -> bool:
    """One with no data at all, or with only a certified figure, has a finding of its own if it lacks one."""
    if device.basis == "missing" or figure_of(device):
        return True
    return certificate_of(device) is not None or not knows_certificate(device)


def _keys_of_route(group: Subsystem) -> tuple[str, ...]:
    """The keys that hold the evidence for the group's route."""
    if group.spec.route == "certified":
        if not has_group_certificate(group) and any(map(_may_have_certificate, group.devices)):
            return ()
        return ("certified_sil", "certificate")
    if group.spec.route == "2H" and not group.prior_use:
        return ("prior_use",)
    return ()


@MISSING_FIELD.check
def group_keys(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A group earns nothing without its channels, its β if it is redundant, and the evidence for its route."""
    for function, group in all_groups(focus):
        spec = group.spec
        if spec.lacks("channels") and (function.is_designed or spec.lacks("design")):
            hint = "List its device tags. `design` rates may stand alone only at `stage: specification`."
            yield missing(function, spec, "channels", f"{group.name} has no channels.", hint)
        if spec.voting.redundant and all(map(spec.lacks, ("beta", "beta_score", "annex_d"))) and group.is_sound:
            problem = f"{group.name} is redundant ({spec.voting}), and has no common-cause factor."
            hint = "Give `beta` (10% is the cautious figure), `beta_score` or `annex_d`."
            finding = missing(function, spec, "beta", problem, hint)
            yield left_open_by_typical(analysis.project, function, finding) if spec.origin.typical else finding
        for name in _keys_of_route(group):
            if spec.lacks(name):
                problem = f"{group.name} takes route {spec.route}, which needs `{name}`."
                yield missing(function, spec, name, problem, f"Give {_EVIDENCE[name]}, or take another route.")


@INVALID_VALUE.check
def safe_rate_given_twice(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A safe rate beside its parts could be counted twice, and raise the SFF."""
    for function, group in all_groups(focus):
        design = group.spec.design
        if design and design.lambda_s is not None and (design.lambda_sd, design.lambda_su) != (None, None):
            problem = "`lambda_s` stands beside `lambda_sd` or `lambda_su`."
            yield invalid(function, design, "lambda_s", problem, "Give the total or its parts, not both.")


@INVALID_VALUE.check
def beta_scores(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A score above its category's maximum would buy too low a β."""
    for function, group in all_groups(focus):
        sheet = group.spec.beta_score
        if not sheet:
            continue
        for category, score in sheet.scores().items():
            if score and (score.score or 0) > MOST_POINTS[category]:
                problem = f"`{category}` scores {score.score:g}, and the most is {MOST_POINTS[category]:g}."
                yield invalid(function, sheet, category, problem, "Lower the score.")


def _past_mission(function: Function, record: Function | VotingGroup, interval: float, mission: float) -> Finding:
    name = "mission_time" if record.lacks("proof_test_interval") else "proof_test_interval"
    problem = (
        f"The interval, {display.duration(interval)}, is longer than the mission time, {display.duration(mission)}."
    )
    return invalid(function, record, name, problem, "Correct one of them.")


@INVALID_VALUE.check
def intervals_past_the_mission(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A proof test that would come after the device is replaced never happens."""
    for function, group in all_groups(focus):
        interval, mission = group.interval_h, group.settings.mission_time
        states_either = group.spec.proof_test_interval or group.spec.mission_time
        if states_either and interval and mission and exceeds(interval, mission):
            yield _past_mission(function, group.spec, interval, mission)
    for function in focus.verifications:
        interval, mission = function.proof_test_interval, function.mission_time
        if interval and mission and exceeds(interval, mission):
            yield _past_mission(function, function, interval, mission)


def _has_no_partial_coverage(group: Subsystem) -> bool:
    """Every device of the group has only stated rates, and none has a stated partial test coverage."""
    stated_only = [device for device in group.own_devices if device.basis in ("data", "design")]
    if not stated_only or len(stated_only) != len(group.devices):
        return False
    return all(device.stated_partial is None for device in stated_only)


@MISSING_FIELD.check
def incomplete_partial_tests(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A partial test earns credit only with both its interval and its coverage."""
    for function, group in all_groups(focus):
        if not group.knows_settings:
            continue
        interval, coverage = group.settings.partial_test_interval, group.settings.partial_test_coverage
        if group.spec.partial_test_coverage and interval is None:
            problem = "A partial test has a coverage but no interval."
            hint = "Give the group `partial_test_interval`: the time between two partial tests, like 3 months."
            yield missing(function, group.spec, "partial_test_interval", problem, hint)
        if interval and coverage is None and _has_no_partial_coverage(group):
            problem = f"{group.name} has a partial test, and no FMEA from which to derive its coverage."
            hint = "Give the group `partial_test_coverage`: the share of λDU that the partial test finds, like 60%."
            yield missing(function, group.spec, "partial_test_coverage", problem, hint)


@INVALID_VALUE.check
def impossible_partial_tests(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A partial test is neither rarer nor more thorough than the proof test."""
    for function, group in all_groups(focus):
        if not group.knows_settings:
            continue
        spec, settings = group.spec, group.settings
        if spec.partial_test_interval and group.interval_h and exceeds(spec.partial_test_interval, group.interval_h):
            interval = display.duration(settings.partial_test_interval)
            problem = f"The partial test, every {interval}, is rarer than the proof test."
            yield invalid(function, spec, "partial_test_interval", problem, "Shorten it, or check its unit.")
        partial, proof = spec.partial_test_coverage, settings.proof_test_coverage
        if partial and proof is not None and partial > proof:
            problem = "The partial test's coverage is above the proof test's."
            yield invalid(function, spec, "partial_test_coverage", problem, "Both are shares of λDU: lower it.")


def _states_partial_coverage(function: Function, subsystems: list[Subsystem]) -> bool:
    """A group, or the data of a device in these subsystems, says that the proof test reveals less than all."""
    stated = [group.proof_test_coverage for group in function.groups()]
    for subsystem in subsystems:
        for device in subsystem.devices:
            if not figure_of(device):
                stated.append(device.stated_proof)
    return not set(stated) <= {None, 1}


@MISSING_FIELD.check
def mission_time(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """What no test reveals builds up until the device is replaced."""
    for function, verification in focus.verifications.items():
        partly_tested = [
            group
            for group in verification.groups
            if group.lacks_mission_time and group.coverage and group.spec.knows("mission_time")
        ]
        if not partly_tested or not function.lacks("mission_time"):
            continue
        # A forgotten step has its own finding, and adding the step is the better remedy.
        if analysis.forgotten_modes(function) and not _states_partial_coverage(function, partly_tested):
            continue
        first = partly_tested[0]
        assert first.coverage is not None
        problem = (
            f"The proof test reveals {display.percent(first.coverage.proof)} of the λDU of {first.name}, "
            "so PFDavg needs a `mission_time`."
        )
        finding = missing(function, function, "mission_time", problem, "Give the time to replacement, like 15 years.")
        common = "The proof tests do not reveal all of λDU, so PFDavg needs a `mission_time`."
        yield left_open_by_typical(analysis.project, function, finding, common)


@INVALID_VALUE.check
def outside_and_inside(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A device cannot be both left out of a function and counted in it."""
    for function in focus.verifications:
        for tag in function.left_outside.values():
            if tag.key in analysis.plant.devices(function):
                problem = f"{tag.text} is declared outside {function.id}, but is in one of its channels."
                yield INVALID_VALUE.finding(function.id, "outside", tag.where, problem, "Delete one of the two.")


@INVALID_VALUE.check
def keys_of_another_design(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A key that has no effect on its group shows that the group is not what its author meant."""
    for function, group in all_groups(focus):
        spec = group.spec
        if spec.switch_over is not None and spec.knows("voting") and spec.voting.variant != "D":
            problem = f"`switch_over` applies only to 1oo2D, and {group.name} votes {spec.voting}."
            yield invalid(function, spec, "switch_over", problem, "Delete it, or correct `voting`.")
        if spec.test_all_on_failure and spec.knows("staggered") and not spec.staggered:
            problem = f"`test_all_on_failure` applies only to staggered tests, and {group.name} has none."
            yield invalid(function, spec, "test_all_on_failure", problem, "Delete it, or add `staggered: true`.")


@INVALID_VALUE.check
def fixed_probability_in_a_pfh(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A probability for each demand is no rate, so a PFH would leave it out."""
    for function, group in all_groups(focus):
        if group.spec.fixed_pfd and function.knows("demand_mode") and (not function.low_demand or function.target_pfh):
            problem = f"{function.id} is judged by PFH, which cannot hold the fixed probability of {group.name}."
            hint = "Multiply it by the demand rate, and give that as the λDU of a device in series."
            yield invalid(function, group.spec, "fixed_pfd", problem, hint)


@INVALID_VALUE.check
def time_under_test(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """Time under test must fit in the interval, and must not be stated where the result cannot count it."""
    for function, verification in focus.verifications.items():
        if not function.test_downtime:
            continue
        downtime = display.duration(function.test_downtime)
        too_short = [group.interval_h or 0.0 for group in verification.groups if group.is_always_under_test]
        if too_short:
            interval = display.duration(min(too_short))
            problem = f"The time under test, {downtime}, is not shorter than the proof test interval, {interval}."
            yield invalid(function, function, "test_downtime", problem, "Correct one of them, or check its unit.")
        elif function.knows("demand_mode") and not function.low_demand:
            problem = (
                f"{function.id} is out of service for {downtime} at each proof test. In {function.demand_mode} demand "
                "a demand must be expected in that time, and PFH does not count it."
            )
            hint = "Test it with the plant stopped or otherwise protected, and give it `test_downtime: 0 h`."
            yield invalid(function, function, "test_downtime", problem, hint)
