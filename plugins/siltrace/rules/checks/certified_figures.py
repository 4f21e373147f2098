"""A vendor's PFDavg or PFH counts only where it holds: in series, for its measure, and up to its interval."""

from collections.abc import Iterator
from dataclasses import replace

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.certified import figure_of, is_proof_tested, lasts_the_mission
from siltrace.analysis.focus import Focus
from siltrace.analysis.hardware import Hardware
from siltrace.analysis.subsystem import Subsystem
from siltrace.analysis.unknowns import lowest
from siltrace.analysis.verification import Verification
from siltrace.model.findings import Finding
from siltrace.model.function import Function
from siltrace.model.rows import CertifiedFigure
from siltrace.reliability.bands import exceeds
from siltrace.rules.checks.channels import NO_FAILURE_DATA
from siltrace.rules.common import Fault

_GIVE_RATES = "Give its failure rates in place of the figure"


def _needs_rates(subsystem: Subsystem, device: Hardware) -> Fault | None:
    """What the groups around a device ask of it that only rates can tell."""
    for group in subsystem.groups():
        if device not in group.with_figures:
            continue
        if group.voting.redundant:
            problem = f"has only a certified figure, which counts in series only, but {group.name} votes {group.voting}"
            hint = f"{_GIVE_RATES}. If the figure is for the redundant set as a whole, list that as one device."
            return Fault(problem, hint)
        if group.spec.min_dc is not None:
            problem = f"has only a certified figure, so the `min_dc` of {group.name} cannot be checked"
            return Fault(problem, f"{_GIVE_RATES}, or move it to a subsystem without `min_dc`.")
    return None


def _past_its_interval(group: Subsystem, device: Hardware, figure: CertifiedFigure) -> Fault | None:
    mission_h, at_interval_h = group.settings.mission_time, figure.at_interval_h
    if at_interval_h is None:
        return Fault("has a PFDavg, but no interval for which that holds", "Give its At interval.")
    if lasts_the_mission(figure, mission_h):
        return None
    longest = display.duration(at_interval_h)
    holds = f"has a PFDavg that holds for up to {longest} between tests"
    add_a_step = f"or add a step that names it to a proof test, at most every {longest}."
    if is_proof_tested(device):
        coverage = lowest(group.settings.proof_test_coverage, device.stated_proof, 1.0)
        if mission_h is None and coverage != 1:
            problem = f"{holds}, but its test finds {display.percent(coverage)} of the faults"
            return Fault(problem, "Give a `mission_time`: the other faults stay until the device is replaced.")
        if group.interval_h is None or not exceeds(group.interval_h, at_interval_h):
            return None
        problem = f"{holds}, but it is tested every {display.duration(group.interval_h)}"
        return Fault(problem, f"Test it at least every {longest}, or give the vendor's figure for the longer interval.")
    if mission_h is None:
        problem = f"{holds}, but no full step tests it, and there is no mission time"
        return Fault(problem, f"Give a `mission_time` of at most {longest}, {add_a_step}")
    problem = f"{holds}, but no full step tests it, and the mission time is {display.duration(mission_h)}"
    return Fault(problem, f"Shorten `mission_time` to {longest}, {add_a_step}")


def _unfit_figure(analysis: Analysis, verification: Verification, group: Subsystem, device: Hardware) -> Fault | None:
    """Why the device's figure cannot give a result by which the function is judged."""
    function, figure = verification.function, figure_of(device)
    if figure is None or not function.knows("demand_mode"):
        return None
    measures = {verification.measure, *(limit.measure for limit in verification.limits)}
    if "PFH" in measures and figure.pfh is None:
        return Fault("has only a PFDavg, but the function is judged by PFH", "Give its PFH, or its failure rates.")
    if "PFDavg" not in measures:
        return None
    if figure.pfd_avg is None:
        hint = "Give its PFDavg and At interval, or its failure rates."
        return Fault("has only a PFH, but the function is judged by PFDavg", hint)
    # A mistake that hides the mission time or a step has its own finding.
    if not group.knows_settings or not analysis.inventories[function].knows_tests:
        return None
    return _past_its_interval(group, device, figure)


def _finding(function: Function, group: Subsystem, device: Hardware, fault: Fault) -> Finding:
    """One data row may be that of many devices, in many functions."""
    assert device.record is not None
    data, row = device.record
    problem = f"{device.tag} ({row.at()}) {fault.problem}."
    finding = NO_FAILURE_DATA.finding(function.id, device.tag, group.spec.at("channels"), problem, fault.hint)
    cause = NO_FAILURE_DATA.finding(data.id, row.name, row.at(), f"{row.name} {fault.problem}.", fault.hint)
    return replace(finding, cause=cause)


@NO_FAILURE_DATA.check
def certified_figures(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A vendor's result cannot be scaled or voted, so outside its conditions the device has no data."""
    for function, verification in focus.verifications.items():
        for subsystem in verification.subsystems:
            for group in subsystem.groups():
                for device in filter(figure_of, group.own_devices):
                    fault = _needs_rates(subsystem, device) or _unfit_figure(analysis, verification, group, device)
                    if fault:
                        yield _finding(function, group, device, fault)
