"""The SIL itself: probability, architecture, systematic capability and diagnostics."""

from collections.abc import Iterator
from dataclasses import replace

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.certified import certificate_of, figure_of
from siltrace.analysis.constraints import (
    Architecture,
    capability_of,
    has_group_certificate,
    is_programmable_logic,
    lowest_dc,
    short_of_dc,
)
from siltrace.analysis.focus import Focus
from siltrace.analysis.subsystem import Subsystem
from siltrace.analysis.verification import Shortfall, Verification
from siltrace.analysis.ways_out import ways_out
from siltrace.model.findings import Finding
from siltrace.model.function import Function
from siltrace.reliability.architecture import sff_needed_1h
from siltrace.rules.common import Fault, largest_part
from siltrace.rules.declaration import rule

TARGET_MISSED = rule(
    "target-missed",
    family="SIL",
    decides_verdict=True,
    has_figure=True,
    when="PFDavg or PFH misses the band, the stated target or the LOPA's requirement.",
    why="The function does not reduce the risk enough.",
    remedy="Make one of the changes that the function's page lists.",
)

ARCHITECTURE = rule(
    "architecture",
    family="SIL",
    decides_verdict=True,
    when="A subsystem's fault tolerance is too low for the SIL. A warning if a device's type is unknown.",
    why="Failure rates are uncertain, so the standards also ask for redundancy.",
    remedy="Add a channel, raise the SFF, or justify another route.",
)

SYSTEMATIC_CAPABILITY = rule(
    "systematic-capability",
    family="SIL",
    decides_verdict=True,
    when="A device's SC is below the SIL. In format 1, a warning if it is unknown.",
    why="Redundancy does not help against a design fault.",
    remedy="Use a device with that SC; prior use stands in for a missing one.",
)

DIAGNOSTIC_COVERAGE = rule(
    "diagnostic-coverage",
    family="SIL",
    decides_verdict=True,
    when="A channel's DC is below the group's `min_dc`.",
    why="The SRS made it a requirement.",
    remedy="Detect more of the dangerous failures, or revise the SRS.",
)


def with_meaningful_figures(focus: Focus) -> Iterator[Verification]:
    """A device in two channels has its own finding, and makes the figures meaningless."""
    for verification in focus.verifications.values():
        if not any(subsystem.repeats_a_device for subsystem in verification.subsystems):
            yield verification


def computed_remedy(verification: Verification, shortfall: Shortfall) -> str:
    """The first change of each kind that would, by itself, end this shortfall."""
    remedies: dict[str, str] = {}
    for way in reversed(ways_out(verification)):
        if way.kind != "combined" and shortfall not in way.after.shortfalls:
            remedies[way.kind] = way.description
    return " Or: ".join(reversed(remedies.values()))


@TARGET_MISSED.check
def target_missed(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A function must not reduce the risk by less than its SIL, its stated target or its LOPA asks."""
    for verification in with_meaningful_figures(focus):
        limit = verification.missed
        if not limit:
            continue
        function, result = verification.function, verification.result(limit.measure)
        if limit.measure == "PFDavg":
            subject, parts = "pfd_avg", verification.performance.pfd_parts
        else:
            subject, parts = "pfh", verification.performance.pfh_parts
        largest = largest_part(verification.subsystems, parts).name
        if limit.measure == "PFDavg" and verification.performance.under_test > max(part or 0.0 for part in parts):
            largest = "the time under test"
        elif limit.measure == verification.measure:
            largest = max(verification.budget, key=lambda row: row.part or 0.0).name
        problem = (
            f"{limit.measure} is {display.scientific(result, limit.value)}, which misses "
            f"{limit.source}, {display.scientific(limit.value, result)}. The largest part is {largest}."
        )
        hint = computed_remedy(verification, Shortfall(TARGET_MISSED.code))
        if not hint and verification.under_test:
            hint = "No single change is enough: combine less time under test, redundancy and better diagnostics."
        elif not hint:
            hint = "No single change is enough: combine a shorter interval, redundancy and better diagnostics."
        where = function.at("sil")
        if limit.is_stated:
            where = function.at("target_pfd", "target_pfh", "sil")
        yield TARGET_MISSED.finding(function.id, subject, where, problem, hint, figure=result)


def _why_limited(subsystem: Subsystem, found: Architecture, target: int) -> Fault:
    """What holds the subsystem's architecture below the target SIL, and what would lift it."""
    route, device, voting = subsystem.route, found.limiting, subsystem.voting
    add_a_channel = f"Add a channel ({voting.m}oo{voting.n + 1})"
    if route == "certified" and device and (certificate := certificate_of(device)) and certificate.sil:
        why = f"{device.tag} is certified for SIL {certificate.sil}"
        if voting.redundant:
            why += f", and HFT {found.hft} adds to that only as far as the stated SC"
        return Fault(why, "Use a device certified for this SIL, or add a channel of devices with this SC.")
    if device and figure_of(device):
        why = f"{device.tag} has only a certified figure, and so no SFF"
        if certificate_of(device) and route != "certified":
            return Fault(why, "Give the group `route: certified`, so that its certificate counts.")
        return Fault(why, "Give its data row a Certified SIL with the certificate, and take `route: certified`.")
    if route == "certified" and device is None:
        return Fault("that is its certificate's claim", "Use a device certified for this SIL, or another route.")
    if device is None or device.rates is None:
        return Fault(f"route {route}, HFT {found.hft}", f"{add_a_channel}, or take another route.")

    described = f"type {device.type or 'unknown, so B'}"
    if len(subsystem.devices) > voting.n:
        described = f"{device.tag}, {described}"
    if route == "certified":
        described = f"{device.tag} has no certificate, so route 1H judges it: type {device.type or 'unknown, so B'}"
    if route == "61511" and device in capability_of(subsystem).unknown:
        why = f"route 61511 needs an SC or prior use for each device, and {device.tag} has neither"
        return Fault(why, "State its SC, give the group `prior_use`, or take route 1H.")
    if route == "61511-2003":
        table = "table 5, for programmable logic" if is_programmable_logic(subsystem, device) else "table 6"
        why = f"route {route} ({table}), {described}, SFF {display.percent(device.sff)}, HFT {found.hft}"
        return Fault(why, f"{add_a_channel}, raise its SFF, or take another route.")
    if route in ("2H", "61511"):
        why = (
            f"route {route} needs a DC of 60% from a type B device ({described}, DC {display.percent(device.rates.dc)})"
        )
        return Fault(why, "Improve its diagnostics, state its type, or take route 1H.")

    options = [add_a_channel]
    if sff := sff_needed_1h(device.type or "B", target - (found.hft or 0)):
        options.append(f"raise SFF to {sff:.0%}")
    if not device.type:
        options.append("state its type")
    route_2h = "route 2H"
    if target > 2:
        route_2h += f" with HFT {target - 2}"
    why = f"{described}, SFF {display.percent(device.sff)}, HFT {found.hft}"
    return Fault(why, f"{', '.join(options)}, or justify {route_2h}.")


def _unknown_types(function: Function, subsystem: Subsystem) -> Iterator[Finding]:
    untyped = [device for device in subsystem.devices if not device.type and device.knows_type_and_sc and device.rates]
    if subsystem.route == "certified":
        if has_group_certificate(subsystem):
            return
        untyped = [device for device in untyped if not certificate_of(device)]
    if not untyped:
        return
    problem = f"The type of {display.listed(device.tag for device in untyped)} is not stated, so it counts as B."
    hint = "Give Type A or B on the BOM, in the data table, or under `design`."
    finding = ARCHITECTURE.finding(function.id, subsystem.name, subsystem.spec.where, problem, hint, "warning")
    if part := untyped[0].part:
        on_the_bom = replace(finding, entry=part.sheet.id, subject=part.tag.text, where=part.row.at("type"))
        finding = replace(finding, cause=on_the_bom)
    yield finding


def _at_certified_row(finding: Finding, subsystem: Subsystem, found: Architecture) -> Finding:
    """Where devices stand on their data rows' certificates, one weak row is the cause in every function."""
    device = found.limiting
    if subsystem.route != "certified" or device is None or device.record is None:
        return finding
    data, row = device.record
    return replace(finding, cause=replace(finding, entry=data.id, subject=row.name, where=row.at("certified_sil")))


@ARCHITECTURE.check
def architecture(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """Good figures alone must not earn a SIL for which the fault tolerance is too low."""
    for function, verification in focus.verifications.items():
        for subsystem, found in zip(verification.subsystems, verification.architectures, strict=True):
            if Shortfall(ARCHITECTURE.code, subsystem.name) in verification.shortfalls:
                why, hint = _why_limited(subsystem, found, function.sil or 0)
                problem = f"{subsystem.name} reaches {display.sil(found.sil)}, not SIL {function.sil}: {why}."
                finding = ARCHITECTURE.finding(function.id, subsystem.name, subsystem.spec.where, problem, hint)
                yield _at_certified_row(finding, subsystem, found)
            elif not verification.is_sil_a:
                yield from _unknown_types(function, subsystem)


@SYSTEMATIC_CAPABILITY.check
def systematic_capability(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A device must not serve a higher SIL than its design is fit for."""
    for verification in focus.verifications.values():
        function = verification.function
        for subsystem, found in zip(verification.subsystems, verification.capabilities, strict=True):
            where = subsystem.spec.where
            if found.limiting and Shortfall(SYSTEMATIC_CAPABILITY.code, subsystem.name) in verification.shortfalls:
                problem = (
                    f"{found.limiting.tag} in {subsystem.name} has SC {found.limiting.sc}"
                    f"{', which independence raises by one' if found.sc != found.limiting.sc else ''}, "
                    f"and SIL {function.sil} needs SC {function.sil}."
                )
                yield SYSTEMATIC_CAPABILITY.finding(
                    function.id, subsystem.name, where, problem, "Use a device with that SC."
                )


@DIAGNOSTIC_COVERAGE.check
def diagnostic_coverage(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """No channel may detect less of its dangerous failures than the SRS requires."""
    for function, verification in focus.verifications.items():
        for subsystem in verification.subsystems:
            if group := short_of_dc(subsystem):
                least = group.spec.min_dc
                problem = (
                    f"{group.name} has a diagnostic coverage of {display.percent(lowest_dc(group), least)}, "
                    f"and the SRS requires {display.stated_percent(least)}."
                )
                remedy = computed_remedy(verification, Shortfall(DIAGNOSTIC_COVERAGE.code, subsystem.name))
                hint = remedy or "Detect more of its dangerous failures, or revise `min_dc`."
                yield DIAGNOSTIC_COVERAGE.finding(function.id, subsystem.name, group.spec.at("min_dc"), problem, hint)
