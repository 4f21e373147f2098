"""The BOM and the analysis are of the same hardware: no device is left out, and none is made up."""

from collections.abc import Iterator
from dataclasses import replace

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.coverage import belongs_in_own_fmea, gaps_on, knows_coverage, needs_own_fmea, parts_on
from siltrace.analysis.focus import Focus
from siltrace.analysis.plant import Part, Plant
from siltrace.model.documents import Fmea, Sheet
from siltrace.model.entry import Entry
from siltrace.model.findings import Finding, Location, suggestion
from siltrace.model.function import Function
from siltrace.model.identifiers import Reference
from siltrace.model.rows import WorksheetRow
from siltrace.reliability.bands import exceeds
from siltrace.rules.checks.models import nearest_model
from siltrace.rules.declaration import rule

COVERAGE_GAP = rule(
    "coverage-gap",
    family="FMEA",
    decides_verdict=True,
    when="A device in scope has no analysis, data or reasoned exclusion; its worksheet lacks one of the "
    "`required_modes`; or a reliability FMEA is below its target.",
    why="A device that nobody analysed adds failures that no figure shows.",
    remedy="Add its failure modes or a data row, name it as a root cause, or exclude it with a reason.",
)

PHANTOM_DEVICE = rule(
    "phantom-device",
    family="FMEA",
    when="A tag in a worksheet, a log, an exclusion or (at the design stage) a channel or an effect is on no BOM.",
    why="The analysis is of hardware other than what is drawn.",
    remedy="Correct the tag, or add the device to its sheet.",
)

_COVER_IT = "Add its failure modes or a data row, name it as a root cause, or give a reason under `exclusions`."


def _unshared(analysis: Analysis, part: Part) -> Finding:
    """The cause of a gap on a sheet that several functions share."""
    if analysis.plant.users(part.tag.key) and analysis.plant.given_to(part) is None:
        problem = (
            f"{part.sheet.id} serves several functions, and does not say which device serves which. "
            "So each function's FMEA lacks the devices of the others."
        )
        hint = "Add this column to the BOM. Leave a cell empty only for a device that serves them all."
        paste = "| Functions |\n|---|\n| TBD |"
        return COVERAGE_GAP.finding(part.sheet.id, "Functions", part.row.table.where, problem, hint, paste=paste)
    problem = f"{part.tag.text} is on this BOM, but is neither analysed nor excluded with a reason."
    hint = f"{nearest_model(analysis.plant, part.tag.key)}{_COVER_IT}"
    first = analysis.plant.parts[part.tag.key][0]
    return COVERAGE_GAP.finding(first.sheet.id, first.tag.text, first.tag.where, problem, hint)


def _place_of_gap(fmea: Fmea, part: Part) -> Location:
    """At the device's exclusion, if it has one without a reason; otherwise at the FMEA's sheets."""
    for tag in fmea.exclusions:
        if tag.key == part.tag.key:
            return tag.where
    return fmea.at("sheets")


@COVERAGE_GAP.check
def coverage_gaps(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A device that nobody analysed or excluded adds failures that no figure shows."""
    plant = analysis.plant
    reported: set[tuple[Function, str]] = set()
    for fmea in focus.of(Fmea):
        coverage = analysis.coverages[fmea]
        if fmea.is_reliability or not coverage.is_sure:
            continue
        for device in coverage.having("gap"):
            part = device.part
            pairs = {(function, part.tag.key) for function in plant.linked(fmea, Function)}
            if pairs <= reported or plant.is_stray(part):
                continue
            reported |= pairs
            problem = (
                f"{part.tag.text} is on the BOM of {part.sheet.id} ({part.tag.where}), "
                "but is neither analysed nor excluded with a reason."
            )
            where = _place_of_gap(fmea, part)
            cause = _unshared(analysis, part)
            yield COVERAGE_GAP.finding(fmea.id, part.tag.text, where, problem, _COVER_IT, cause=cause)


def _sheets_without_fmea(plant: Plant, function: Function) -> Iterator[Sheet]:
    """The function's sheets that none of its FMEAs lists, and rightly so. The rest are the rule `trace-gap`."""
    fmeas = plant.own_fmeas(function)
    if not fmeas and needs_own_fmea(plant, function):
        return
    for sheet in plant.linked(function, Sheet):
        if any(plant.are_linked(fmea, sheet) for fmea in fmeas):
            continue
        if not fmeas or not belongs_in_own_fmea(plant, sheet, function):
            yield sheet


@COVERAGE_GAP.check
def gaps_outside_fmeas(analysis: Analysis) -> Iterator[Finding]:
    """A function that is built from its devices' own data is reconciled with its BOM all the same."""
    plant = analysis.plant
    forgotten: dict[str, tuple[Part, list[str]]] = {}
    for function in analysis.verifications:
        if not analysis.has_all_data or not knows_coverage(plant, function):
            continue
        # Until its channels have their tags, the design is still open.
        if not function.is_designed:
            continue
        for sheet in _sheets_without_fmea(plant, function):
            for part in gaps_on(plant, sheet, function):
                # One that is in a channel is the rule `no-failure-data`.
                if not plant.has_in_channel(function, part.tag.key):
                    forgotten.setdefault(part.tag.key, (part, []))[1].append(function.id)
    for part, functions in forgotten.values():
        finding = _unshared(analysis, part)
        yield replace(finding, cause=finding, also_on=tuple(functions))


@COVERAGE_GAP.check
def reliability_coverage(analysis: Analysis) -> Iterator[Finding]:
    """A reliability FMEA must not cover less of its BOM than the SRS asks."""
    target = analysis.settings.reliability_coverage
    if target is None or not analysis.settings.knows("reliability_coverage"):
        return
    for fmea in analysis.reliabilities:
        coverage = analysis.coverages[fmea]
        if coverage.effective is not None and exceeds(target, coverage.effective):
            gaps = display.listed(device.part.tag.text for device in coverage.having("gap"))
            problem = (
                f"{fmea.id} covers {display.percent(coverage.effective, target)} of its BOM, "
                f"and the target is {display.stated_percent(target)}. Not covered: {gaps}."
            )
            hint = "Name these tags among the root causes, or give reasons under `exclusions`."
            yield COVERAGE_GAP.finding(fmea.id, "coverage", fmea.at("sheets"), problem, hint)


def _knows_boms(plant: Plant, entry: Entry) -> bool:
    """The entry has sheets, and every tag on them was read."""
    sheets = plant.linked(entry, Sheet)
    return bool(sheets) and plant.with_lost_tags.isdisjoint(sheets) and plant.is_sure_of(entry, "sheets")


def _knows_scope(plant: Plant, fmea: Fmea) -> bool:
    """The BOMs of the FMEA, and those of its function, are known."""
    for function in plant.linked(fmea, Function):
        if function.sheets and not _knows_boms(plant, function):
            return False
    return _knows_boms(plant, fmea)


def _tags_used(analysis: Analysis) -> Iterator[tuple[Entry, Reference]]:
    """Each tag that must be on a BOM, with the entry in which it is written."""
    plant = analysis.plant
    for fmea in analysis.coverages:
        if fmea.model or not _knows_scope(plant, fmea):
            continue
        for row in fmea.rows(WorksheetRow):
            for tag in plant.tags_in(row):
                yield fmea, tag
        for tag in plant.excluded_tags(fmea):
            yield fmea, tag
    for sheet in analysis.project.of(Sheet):
        if sheet.content.complete and sheet not in plant.with_lost_tags:
            for tag in sheet.exclusions:
                yield sheet, tag
    for function in analysis.verifications:
        if function.is_designed and _knows_boms(plant, function):
            for placing in plant.devices(function).values():
                yield function, placing.tag
            override = function.start_override.device if function.start_override else ()
            for tag in (*function.effects, *override):
                yield function, tag


@PHANTOM_DEVICE.check
def phantom_devices(analysis: Analysis) -> Iterator[Finding]:
    """The analysis must not be of hardware that is not drawn. Each tag is reported once, at its first use."""
    uses: dict[str, list[tuple[Entry, Reference]]] = {}
    for entry, tag in _tags_used(analysis):
        if tag.key not in analysis.plant.parts:
            uses.setdefault(tag.key, []).append((entry, tag))
    for (entry, tag), *later_uses in uses.values():
        problem = f"{tag.text} is on no BOM."
        # The functions that are like one typical all use its tags at the same place.
        if places := list(dict.fromkeys(str(other.where) for _, other in later_uses if other.where != tag.where)):
            problem += f" It is also used at {display.listed(places, 3)}."
        nearby = []
        for sheet in [entry] if isinstance(entry, Sheet) else analysis.plant.linked(entry, Sheet):
            for part in parts_on(sheet):
                nearby.append(part.tag.text)
        hint = f"{suggestion(tag.text, nearby)}Correct the tag, or add the device to its sheet."
        finding = PHANTOM_DEVICE.finding(entry.id, tag.text, tag.where, problem, hint)
        yield replace(finding, also_on=tuple(dict.fromkeys(other.id for other, _ in later_uses)))
