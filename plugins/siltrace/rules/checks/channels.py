"""Failure rates and channels meet: every dangerous rate counts in a channel, and every channel has rates."""

from collections.abc import Iterator
from dataclasses import replace

from siltrace import display
from siltrace.analysis.analysis import Analysis, missing_roles
from siltrace.analysis.coverage import needs_own_fmea
from siltrace.analysis.demands import demand_rate, demands_on
from siltrace.analysis.focus import Focus
from siltrace.analysis.hardware import Hardware
from siltrace.analysis.plant import Part, Plant
from siltrace.model.documents import Data, Fmea, Sheet
from siltrace.model.entry import Entry
from siltrace.model.findings import Finding, nearest, suggestion
from siltrace.model.function import Function
from siltrace.model.identifiers import Reference
from siltrace.model.rows import DataRow
from siltrace.reliability.bands import HOURS_PER_YEAR, exceeds
from siltrace.rules.checks.models import nearest_model
from siltrace.rules.common import all_groups
from siltrace.rules.declaration import rule

UNALLOCATED_DEVICE = rule(
    "unallocated-device",
    family="FMEA",
    decides_verdict=True,
    when="A device has dangerous failure rates, but sits in no channel.",
    why="Its rates would count nowhere.",
    remedy="Add it to a channel, in series with the device that it serves.",
)

UNUSED_DATA = rule(
    "unused-data",
    family="FMEA",
    severity="warning",
    when="A data row's tag is in no channel and on no BOM, or an FMEA's model is on no BOM.",
    why="It may be a device that was meant to count.",
    remedy="Correct the tag, or delete the row.",
)

NO_FAILURE_DATA = rule(
    "no-failure-data",
    family="FMEA",
    decides_verdict=True,
    when="A channel's device has no rates, or has a B10d and cycles too seldom for that to hold.",
    why="Without them there is no result.",
    remedy="Add FMEA rows or a data row for it.",
)

_WEEKLY = 52 / HOURS_PER_YEAR


def _knows_channels(analysis: Analysis, function: Function) -> bool:
    """A wrong or missing channel has its own finding, and explains a device that is left over."""
    subsystems = analysis.verifications[function].subsystems
    if not subsystems or missing_roles(function):
        return False
    for subsystem in subsystems:
        if not subsystem.is_sound or subsystem.repeats_a_device:
            return False
        if function.is_designed and any(device.part is None for device in subsystem.devices):
            return False
    return all(group.channels for group in function.groups())


@UNALLOCATED_DEVICE.check
def unallocated_devices(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """The dangerous failures of a device in no channel would count nowhere."""
    plant = analysis.plant
    analysed: dict[tuple[Entry, Reference], list[Function]] = {}
    with_data: dict[tuple[Entry, Reference], list[Function]] = {}
    for function in focus.verifications:
        if not _knows_channels(analysis, function):
            continue
        for mode in analysis.unallocated(function):
            # A tag that is on no BOM has its own finding.
            is_phantom = mode.tag.key not in plant.parts and bool(plant.linked(mode.fmea, Sheet))
            if mode.row.rates and not is_phantom:
                analysed.setdefault((mode.fmea, mode.tag), []).append(function)
        for part in analysis.unallocated_parts(function):
            # A stray is the rule `coverage-gap`, once the function is designed.
            if not (plant.is_stray(part) and function.is_designed):
                with_data.setdefault((part.sheet, part.tag), []).append(function)
    for (entry, tag), functions in analysed.items():
        yield _unallocated(plant, entry, tag, functions, "", "")
    for (entry, tag), functions in with_data.items():
        source = "its model's FMEA" if plant.model_fmeas(tag.key) else "a data table"
        other_way = " Or say under `outside` in the function why it does not count."
        yield _unallocated(plant, entry, tag, functions, f" in {source}", other_way)


def _unallocated(
    plant: Plant, entry: Entry, tag: Reference, functions: list[Function], source: str, other_way: str
) -> Finding:
    """One finding for a device, however many functions it serves."""
    names = [function.id for function in functions]
    problem = f"{tag.text} has dangerous failure rates{source}, but is in no channel of {display.listed(names)}."
    home = functions[0].file if len(functions) == 1 else "each"
    hint = f"Add it to a channel in {home}; devices in series go in one list, like [[A, B]].{other_way}"
    finding = UNALLOCATED_DEVICE.finding(entry.id, tag.text, tag.where, problem, hint)
    part = plant.part(tag.key)
    is_shared_out = isinstance(entry, Sheet) or (isinstance(entry, Fmea) and entry.is_shared)
    if part and is_shared_out and plant.users(tag.key) and plant.given_to(part) is None:
        finding = replace(finding, cause=_serves_them_all(part))
    return replace(finding, also_on=tuple(names))


def _serves_them_all(part: Part) -> Finding:
    problem = (
        f"{part.sheet.id} serves several functions, and has devices that are in the channels of only some. "
        "A device with no Functions cell serves them all."
    )
    hint = "Say in this column of the BOM which functions each serves, or add it to the channels of the others."
    paste = "| Functions |\n|---|\n| TBD |"
    return UNALLOCATED_DEVICE.finding(part.sheet.id, "", part.sheet.where, problem, hint, paste=paste)


def _knows_all_channels(analysis: Analysis) -> bool:
    return all(_knows_channels(analysis, function) for function in analysis.verifications)


@UNUSED_DATA.check
def unused_data(analysis: Analysis) -> Iterator[Finding]:
    """Data for a tag that nothing knows is probably for a device that was meant to count."""
    for data in analysis.project.of(Data):
        for row in data.rows(DataRow):
            if not row.rates or not row.rates.dangerous:
                continue
            for tag in row.tags:
                if not analysis.plant.has_device(tag.key) and analysis.remembered(_knows_all_channels):
                    problem = f"{tag.text} has failure data, but is in no channel and on no BOM, so it counts nowhere."
                    yield UNUSED_DATA.finding(data.id, tag.text, tag.where, problem, "Correct the tag, or delete it.")


@UNUSED_DATA.check
def unused_models(analysis: Analysis) -> Iterator[Finding]:
    """An FMEA of a model that no BOM has may be meant for devices that now stand on other figures."""
    plant = analysis.plant
    if plant.with_lost_tags or not all(sheet.content.complete for sheet in analysis.project.of(Sheet)):
        return
    in_use = [model for model in plant.models.values() if model.parts]
    without_data = [model.name for model in in_use if model.functions and not model.records and not model.fmeas]
    for model in plant.models.values():
        # Where devices of a model that is spelt nearly so lack their rates, that is the finding.
        if model.fmeas and not model.parts and not nearest(model.name, without_data):
            fmea = model.fmeas[0]
            problem = f"No BOM has a device of model {model.name}, so {fmea.id} counts nowhere."
            hint = f"{suggestion(model.name, [other.name for other in in_use])}Correct `model`, or the BOM."
            yield UNUSED_DATA.finding(fmea.id, model.name, fmea.at("model"), problem, hint)


def _without_rates(plant: Plant, function: Function, device: Hardware) -> Finding:
    part = device.part
    name = "it"
    if model := plant.model_name(device.key):
        name = f"model {model}"
    hint = f"{nearest_model(plant, device.key)}Add its failure modes to an FMEA, or a row for {name} to a data table"
    if not model:
        hint += ", or give its Model on a sheet's BOM"
    if not function.is_designed:
        hint += ", or give the group `design` rates"
    where = plant.devices(function)[device.key].tag.where
    finding = NO_FAILURE_DATA.finding(function.id, device.tag, where, f"{device.tag} has no failure rates.", f"{hint}.")
    if part is None:
        return finding
    if model and not plant.own_fmeas(function):
        first = plant.models[plant.model_of(device.key)].parts[0]
        problem = f"Model {plant.model_name(first.tag.key)}, of {first.tag.text}, has no failure rates."
        cause = NO_FAILURE_DATA.finding(first.sheet.id, model, first.row.at("model"), problem, finding.hint)
        problem = f"{device.tag} has no failure rates: there are none for its model, {model}."
        return replace(finding, where=part.row.at("model"), problem=problem, cause=cause)
    return replace(finding, cause=replace(finding, entry=part.sheet.id, where=part.tag.where))


@NO_FAILURE_DATA.check
def no_failure_data(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A device without rates must not be taken for one that never fails."""
    for function, verification in focus.verifications.items():
        # A missing FMEA has its own finding, and so has a tag that is on no BOM.
        if function.is_designed and not analysis.plant.own_fmeas(function) and needs_own_fmea(analysis.plant, function):
            continue
        devices = {}
        for subsystem in verification.subsystems:
            for device in subsystem.devices:
                devices[device.key] = device
        for device in devices.values():
            if device.basis == "missing" and (device.part or not function.is_designed):
                yield _without_rates(analysis.plant, function, device)


@NO_FAILURE_DATA.check
def rare_cycles(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A B10d counts wear. A part that mostly stands still fails by sticking, which it does not count."""
    for function, group in all_groups(focus):
        for device in group.own_devices:
            if device.record is None or device.basis != "data":
                continue
            data, row = device.record
            cycles = row.cycles_per_hour
            if cycles is None:
                continue
            demands = max(function.demand_rate or 0.0, demand_rate(demands_on(analysis, function)))
            problem = f"{device.tag} has {cycles * HOURS_PER_YEAR:.4g} cycles a year"
            if exceeds(demands, cycles):
                problem += f", fewer than the {demands * HOURS_PER_YEAR:.4g} demands on it."
                hint = "Each demand is a cycle: correct Cycles per year."
            elif function.low_demand and exceeds(_WEEKLY, cycles):
                problem += ". A B10d gives no failure rate for a part that moves less than weekly."
                hint = "Give it failure rates for low demand, from its safety manual or from site records."
            else:
                continue
            yield NO_FAILURE_DATA.finding(data.id, device.tag, row.at("cycles"), problem, hint)
