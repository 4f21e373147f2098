"""Credit for diagnostics: a row's DC, and a trip that a faulty final element cannot bring about by itself."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from siltrace import display
from siltrace.analysis import variants
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.claims.claim import Claim, unsupported
from siltrace.analysis.subsystem import Subsystem
from siltrace.analysis.timing import in_high_demand
from siltrace.analysis.verification import Verification
from siltrace.model.documents import Fmea
from siltrace.model.entry import Entry
from siltrace.model.findings import Finding, Location, quoted
from siltrace.model.function import Function
from siltrace.model.paste import mapping_lines
from siltrace.model.quantities import normalised
from siltrace.model.rows import ModeRow

_DECLARE_IT = (
    "Under `diagnostics` in the SRS entry, say how often each automatic diagnostic runs, like `continuous` or `1 s`. "
    "Where there is none, set the DC to 0% and give a Justification."
)


def _takes_dc_without_evidence(row: ModeRow) -> bool:
    if not row.claimed_dc or row.diagnostic or "detection" in row.unread:
        return False
    # A dangerous row whose cell is plainly no diagnostic earns nothing, and has a finding of its own.
    return row.effect == "S" or (row.effect == "D" and row.has_diagnostic)


def undeclared_diagnostics(analysis: Analysis) -> dict[ModeRow, Finding]:
    """The gap of each row that claims a DC without evidence. Rows that name the same diagnostic have the same gap."""
    settings = analysis.settings
    uses: dict[str, list[tuple[Fmea, ModeRow]]] = {}
    for fmea in analysis.project.of(Fmea):
        if fmea.knows("diagnostics") and settings.knows("diagnostics"):
            for row in filter(_takes_dc_without_evidence, fmea.rows(ModeRow)):
                uses.setdefault(normalised(row.text("detection")), []).append((fmea, row))
    gaps: dict[ModeRow, Finding] = {}
    cause = None
    for name, rows in uses.items():
        gap = _undeclared(rows)
        if "diagnostics" in settings.origin.typed:
            gap = replace(gap, paste=gap.paste.removeprefix("diagnostics:\n"))
        if name:
            problem = "Worksheet rows claim a DC from diagnostics that are not declared."
            cause = cause or replace(gap, subject="", problem=problem, paste="")
            gap = replace(gap, cause=cause)
        for _, row in rows:
            gaps[row] = gap
    return gaps


def _undeclared(rows: list[tuple[Fmea, ModeRow]]) -> Finding:
    fmea, first = rows[0]
    name = " ".join(first.text("detection").split())
    others = f" So does {display.counted(len(rows) - 1, 'other row')}." if len(rows) > 1 else ""
    claim = f"{first.item} ({first.name}) claims a DC of {display.stated_percent(first.claimed_dc)}"
    if not name:
        hint = "Name the diagnostic in the cell and declare it in the SRS entry, or set the DC to 0%."
        paste = mapping_lines("diagnostics", ["Its name"], "TBD")
        return unsupported(fmea, first.item, first.at("detection"), f"{claim} with no diagnostic.{others}", hint, paste)
    problem = f"{claim} from {quoted(name)}, which is not a declared diagnostic.{others}"
    paste = mapping_lines("diagnostics", [name], "TBD")
    return unsupported(fmea, name, first.at("detection"), problem, _DECLARE_IT, paste)


def _without_dc(rows: list[ModeRow], verification: Verification) -> Verification:
    subsystems = list(verification.subsystems)
    for row in rows:
        subsystems = [variants.with_dc(subsystem, row, 0.0) for subsystem in subsystems]
    return verification.with_subsystems(subsystems)


def _declaration(analysis: Analysis, fmea: Fmea, row: ModeRow) -> tuple[Entry, Location]:
    """Where the evidence for a row's DC stands; the row itself if there is none."""
    if row.diagnostic is None:
        return fmea, row.at("detection")
    if row.diagnostic.stated_in == "row":
        return fmea, row.at("diagnostic_interval")
    entry = fmea if row.diagnostic.stated_in == "fmea" else analysis.settings
    for name, place in entry.origin.typed["diagnostics"].places.items():
        if normalised(name) == row.diagnostic.name:
            return entry, place
    return entry, entry.at("diagnostics")


def diagnostic_claims(analysis: Analysis, function: Function) -> Iterator[Claim]:
    """One claim for each diagnostic on which the function's devices rely."""
    gaps = analysis.remembered(undeclared_diagnostics)
    by_diagnostic: dict[object, dict[ModeRow, None]] = {}
    for subsystem in analysis.verifications[function].subsystems:
        for device in subsystem.devices:
            for row in device.modes:
                if row in gaps or (row.diagnostic and device.dc_of(row)):
                    by_diagnostic.setdefault(row.diagnostic or gaps[row], {})[row] = None
    for rows in map(list, by_diagnostic.values()):
        first = rows[0]
        items = display.listed((row.item for row in rows), 4)
        entry, where = _declaration(analysis, analysis.plant.modes_in(first)[0].fmea, first)
        credit = f"Diagnostic: {first.text('detection') or 'none named'} ({items})"
        yield Claim(credit, _how_often(first), entry, where, without=partial(_without_dc, rows), gap=gaps.get(first))


def _how_often(row: ModeRow) -> str:
    if row.diagnostic is None:
        return ""
    if not row.diagnostic.interval_h:
        return "Runs continuously"
    return f"Runs every {display.duration(row.diagnostic.interval_h)}"


def _without_trip(group: Subsystem, verification: Verification) -> Verification:
    function = verification.function
    alarmed = variants.with_devices(
        group, lambda _, device: in_high_demand(device, function, trips=False, is_alone=True)
    )
    return verification.with_group(group, replace(alarmed, settings=replace(group.settings, on_detected_fault="alarm")))


def _shutoff_fault(analysis: Analysis, function: Function, subsystem: Subsystem, group: Subsystem) -> str:
    """Why `second_shutoff` does not support the trip; empty if it does."""
    if not group.second_shutoff:
        return "No `second_shutoff` is named."
    for tag in group.second_shutoff:
        if any(device.key == tag.key for device in subsystem.devices):
            return f"Its `second_shutoff`, {tag.text}, is the same device that may have failed."
        placing = analysis.plant.devices(function).get(tag.key)
        if placing and placing.role != "final":
            return (
                f"Its `second_shutoff`, {tag.text}, is not a final element: it acts through the device that has failed."
            )
        if function.is_designed and tag.key not in analysis.plant.parts:
            return f"Its `second_shutoff`, {tag.text}, is on no BOM."
        if not analysis.plant.has_device(tag.key) and not any(map(str.isdigit, tag.key)):
            return f"Its `second_shutoff`, {quoted(tag.text)}, is not a device tag."
    return ""


def shutoff_claims(analysis: Analysis, function: Function) -> Iterator[Claim]:
    """In high demand, a lone valve that is found stuck cannot trip the plant: something else must."""
    if function.low_demand or not function.knows("second_shutoff"):
        return
    for subsystem in analysis.verifications[function].subsystems:
        if subsystem.role != "final" or subsystem.fault_tolerance > 0:
            continue
        for group in subsystem.groups():
            has_detected_faults = any(device.rates and device.rates.dd for device in group.own_devices)
            if group.trips_on_detected_fault and has_detected_faults and group.spec.knows("second_shutoff"):
                yield _shutoff_claim(function, group, _shutoff_fault(analysis, function, subsystem, group))


def _shutoff_claim(function: Function, group: Subsystem, fault: str) -> Claim:
    evidence, where, gap = "", group.spec.at("on_detected_fault"), None
    if group.second_shutoff:
        evidence = "Second shut-off: " + ", ".join(tag.text for tag in group.second_shutoff)
        where = group.second_shutoff[0].where
    if fault:
        problem = f"{group.name} takes credit for tripping on its own faults, and has no second channel. {fault}"
        hint = "Under `second_shutoff`, name the device that then stops the process. Or alarm on a fault."
        gap = unsupported(function, group.name, where, problem, hint, "second_shutoff: TBD")
    credit = f"A detected fault of {group.name} trips"
    return Claim(credit, evidence, function, where, without=partial(_without_trip, group), gap=gap)
