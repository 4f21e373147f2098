"""No device drops out of scope unnoticed: by serving no function, or by a slip in its System cell."""

from collections.abc import Iterator
from dataclasses import replace

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.plant import Part, Plant
from siltrace.analysis.systems import Owner
from siltrace.model.documents import Fmea, Sheet
from siltrace.model.findings import Finding, quoted
from siltrace.model.function import Function
from siltrace.model.uses import knows_wiring
from siltrace.rules.checks.bom import COVERAGE_GAP
from siltrace.rules.checks.slips import DOUBTFUL_VALUE


def _knows_uses(plant: Plant) -> bool:
    """False if a reported mistake may hide a function's use of any device."""
    for function in plant.project.of(Function):
        if not knows_wiring(function) or not function.knows("outside"):
            return False
    for fmea in plant.project.of(Fmea):
        is_unsure = fmea in plant.hiding_devices or not fmea.knows("function") or plant.broken(fmea, "function")
        if is_unsure and not fmea.model and not fmea.system:
            return False
    return True


def _must_account_for_devices(plant: Plant, sheet: Sheet) -> bool:
    """Not while its functions are only specified, nor where it is declared to be no safety sheet."""
    if not sheet.knows("functions", "exclusions"):
        return False
    if functions := plant.linked(sheet, Function):
        return any(function.is_designed for function in functions)
    is_declared = sheet.origin.typed.get("functions") == []
    return not is_declared and not any(fmea.system for fmea in plant.linked(sheet, Fmea))


@COVERAGE_GAP.check
def devices_of_no_function(analysis: Analysis) -> Iterator[Finding]:
    """Where the channels say which functions a device serves, one that is in none may have been forgotten."""
    plant = analysis.plant
    if not analysis.settings.derives_links or not _knows_uses(plant):
        return
    for parts in plant.parts.values():
        strays = [part for part in parts if plant.is_stray(part) and _must_account_for_devices(plant, part.sheet)]
        if not strays:
            continue
        sheet, _, tag = strays[0]
        problem = f"{tag.text} serves no function: it is in no channel, effect or FMEA."
        hint = "Add it to a channel or an FMEA, or give a reason under this sheet's `exclusions`."
        if analysis.settings.systems:
            hint += " If it belongs to another system, say so in its System cell."
        if not plant.linked(sheet, Function):
            hint += " If this is no safety sheet, write `functions: []` in it."
        functions = dict.fromkeys(function.id for part in strays for function in plant.served_by(part))
        yield replace(COVERAGE_GAP.finding(sheet.id, tag.text, tag.where, problem, hint), also_on=tuple(functions))


@DOUBTFUL_VALUE.check
def doubtful_systems(analysis: Analysis) -> Iterator[Finding]:
    """One finding for each name in the System column that is like one of `systems`, and is not it."""
    plant, ours = analysis.plant, display.listed(analysis.settings.systems)
    alike: dict[tuple[Owner, str], list[Part]] = {}
    for part in (part for parts in plant.parts.values() for part in parts):
        owner = plant.owner_of(part)
        if owner in (Owner.DOUBTFUL, Owner.SIBLING) and part.tag.key not in plant.exclusions(part.sheet):
            alike.setdefault((owner, part.row.system), []).append(part)
    for (owner, name), parts in alike.items():
        sheet, where = parts[0].sheet, parts[0].row.at("system")
        tags = display.listed(dict.fromkeys(part.tag.text for part in parts))
        if owner is Owner.SIBLING:
            problem = f"{quoted(name)} is taken to be another system than {ours}. Out of scope for that reason: {tags}."
            yield DOUBTFUL_VALUE.finding(sheet.id, name, where, problem, "If that is a slip, correct the cell.", "note")
        else:
            problem = f"The System {quoted(name)} may be meant for {ours}. In scope for that reason: {tags}."
            hint = "Correct the cell. If it is another system, give that reason under the sheet's `exclusions`."
            yield DOUBTFUL_VALUE.finding(sheet.id, name, where, problem, hint)
