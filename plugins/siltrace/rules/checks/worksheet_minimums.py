"""What the SRS entry asks of every worksheet: the modes of each class of device, and no more DC than is allowed."""

from collections.abc import Iterator
from dataclasses import replace

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.classes import class_of
from siltrace.analysis.focus import Focus
from siltrace.analysis.plant import Mode, Plant
from siltrace.model.diagnostics import max_dcs
from siltrace.model.documents import Fmea
from siltrace.model.fields import is_evidence
from siltrace.model.findings import Finding, quoted
from siltrace.model.paste import mapping_lines
from siltrace.model.rows import ModeRow
from siltrace.model.srs import Srs
from siltrace.model.tags import bare
from siltrace.reading.fmea.detection import possible_names
from siltrace.reliability.bands import exceeds
from siltrace.rules.checks.bom import COVERAGE_GAP
from siltrace.rules.checks.slips import DOUBTFUL_VALUE


def _is_excused(plant: Plant, fmeas: list[Fmea], mode: Mode, name: str) -> bool:
    """The mode is excluded with a reason: for all devices of an FMEA, or for this one."""
    names = {bare(name), bare(mode.tag.text + name)}
    return any(bare(excluded) in names for fmea in fmeas for excluded in plant.exclusions(fmea))


def _missing(plant: Plant, modes: list[Mode], required: list[str]) -> list[str]:
    fmeas = list(dict.fromkeys(mode.fmea for mode in modes))
    if not plant.hiding_devices.isdisjoint(fmeas) or not all(bare(mode.row.name) for mode in modes):
        return []  # the row may be there, in something that has a finding of its own
    present = [bare(mode.row.name) for mode in modes]
    absent = [name for name in required if not any(text.startswith(bare(name)) for text in present)]
    return [name for name in absent if not _is_excused(plant, fmeas, modes[0], name)]


@COVERAGE_GAP.check
def required_modes(analysis: Analysis) -> Iterator[Finding]:
    """A worksheet without its worst mode adds up all the same (FMEA standard, 6.5)."""
    plant, required = analysis.plant, analysis.settings.required_modes
    gaps: dict[tuple[Fmea, ModeRow, str, tuple[str, ...]], list[str]] = {}
    for function, inventory in analysis.inventories.items() if required else ():
        for key, modes in inventory.modes.items() if inventory.knows_modes else ():
            name = class_of(analysis, key) or ""
            if missing := _missing(plant, modes, required.get(name, [])):
                gaps.setdefault((modes[0].fmea, modes[0].row, name, tuple(missing)), []).append(function.id)
    for (fmea, row, name, lacking), functions in gaps.items():
        device = fmea.model or ", ".join(tag.text for tag in row.tags)
        problem = (
            f"{device} is of class {name}, and lacks {display.counted(len(lacking), 'failure mode')} "
            f"that the SRS entry requires: {', '.join(map(quoted, lacking))}."
        )
        hint = "For each, add a row whose Failure mode starts with that name. Or say in this FMEA why it cannot happen:"
        own = f"{row.tags[0].text} " if len(row.tags) == 1 else ""
        paste = mapping_lines("exclusions", [own + mode for mode in lacking], "TBD")
        if "exclusions" in fmea.origin.typed:
            paste = paste.removeprefix("exclusions:\n")
        finding = COVERAGE_GAP.finding(fmea.id, device, row.at("mode"), problem, hint, paste=paste)
        yield replace(finding, also_on=tuple(dict.fromkeys(functions)))


def _most_dc(row: ModeRow, fmea: Fmea, settings: Srs) -> tuple[float, str] | None:
    """That of the best diagnostic which the row names, with its name. Of two limits for one name, the lower holds."""
    limits = []
    for name in possible_names(row.text("detection")):
        stated = [found[name] for found in map(max_dcs, (fmea.diagnostics, settings.diagnostics)) if name in found]
        if stated:
            limits.append((min(stated), name))
        elif fmea.diagnostics.get(name) is not None or settings.diagnostics.get(name) is not None:
            limits.append((1.0, name))
    return max(limits, default=None)


@DOUBTFUL_VALUE.check
def overstated_diagnostics(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A range check does not find 99% of a transmitter's faults (FMEA standard, 6.7)."""
    hint = "Lower the DC, or say in the row's Justification cell why it is higher for this mode."
    for fmea in focus.of(Fmea):
        if not (max_dcs(fmea.diagnostics) or max_dcs(analysis.settings.diagnostics)):
            continue
        for row in fmea.rows(ModeRow):
            if row.effect != "D" or not row.claimed_dc or not row.has_diagnostic:
                continue
            most, name = _most_dc(row, fmea, analysis.settings) or (1.0, "")
            if exceeds(row.claimed_dc, most) and not is_evidence(row.text("justification")):
                limit = f"{quoted(row.text('detection'))} is declared to give at most {display.stated_percent(most)}"
                problem = (
                    f"{row.item} ({row.name}) claims a DC of {display.stated_percent(row.claimed_dc)}, but {limit}."
                )
                common = f"Several rows claim more than the `max_dc` of {quoted(name)}, {display.stated_percent(most)}."
                cause = DOUBTFUL_VALUE.finding(fmea.id, "", row.table.where, common, hint, "warning")
                yield DOUBTFUL_VALUE.finding(fmea.id, row.item, row.at("dc"), problem, hint, cause=cause)
