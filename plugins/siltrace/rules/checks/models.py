"""Each device, and each model's FMEA, is described once or in ways that agree."""

from collections.abc import Iterator

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.devices import DEVICE_COLUMNS
from siltrace.analysis.focus import Focus
from siltrace.analysis.plant import Part, Plant
from siltrace.model.documents import Fmea, Sheet
from siltrace.model.findings import Finding, nearest, quoted
from siltrace.model.identifiers import tag_key
from siltrace.rules.checks.input import DUPLICATE_ID, INVALID_VALUE, invalid


def nearest_model(plant: Plant, key: str) -> str:
    """A sentence that suggests a model with failure data for a device whose own has none; or nothing."""
    known = [model.name for model in plant.models.values() if model.records or model.fmeas]
    match = nearest(plant.model_name(key), known) if plant.model_name(key) else None
    if not match:
        return ""
    model = plant.models[tag_key(match)]
    if model.parts:
        return f"Did you mean model {match}? "
    # No device is of that model, so the slip is as likely to be in the data.
    where = model.fmeas[0].at("model") if model.fmeas else model.records[0].row.at("model")
    return f"Did you mean model {match}? No BOM has that model, so the mistake may be at {where}. "


@INVALID_VALUE.check
def keys_beside_a_model(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A model's FMEA holds wherever the model is used, so nothing may seem to narrow it."""
    for fmea in focus.of(Fmea):
        others = [name for name in ("function", "system", "sheets") if getattr(fmea, name)]
        if analysis.plant.excluded_tags(fmea):
            others.append("exclusions")
        if fmea.model and others:
            problem = f"An FMEA with `model` holds for every device of that model, so it has no `{others[0]}`."
            yield invalid(fmea, fmea, others[0], problem, f"Delete `{'`, `'.join(others)}`, or delete `model`.")


@DUPLICATE_ID.check
def models_analysed_twice(analysis: Analysis) -> Iterator[Finding]:
    """Two FMEAs of one model may be two halves or two versions, and only their author knows."""
    for first, *others in analysis.plant.fmeas_by_model.values():
        for fmea in others:
            problem = f"{first.id} ({first.at('model')}) already analyses model {fmea.model}."
            hint = "Keep one FMEA for a model. It may have several tables."
            yield DUPLICATE_ID.finding(fmea.id, fmea.model, fmea.at("model"), problem, hint)


def _value(part: Part, column: str) -> object:
    if column == "model":
        return tag_key(part.row.text(column))
    return getattr(part.row, column)


def _disagreement(plant: Plant, part: Part) -> Finding | None:
    for column in DEVICE_COLUMNS:
        first = plant.first_stating(part.tag.key).get(column)
        if first and _value(first, column) and _value(part, column) and _value(first, column) != _value(part, column):
            problem = (
                f"{part.tag.text} has {quoted(part.row.text(column))} in its "
                f"{part.row.table.headers[part.row.table.columns[column]]} cell here, "
                f"but {quoted(first.row.text(column))} on {first.sheet.id} ({first.row.at(column)})."
            )
            hint = "Make the two cells agree, or give each device its own tag."
            return DUPLICATE_ID.finding(part.sheet.id, part.tag.text, part.row.at(column), problem, hint)
    return None


@DUPLICATE_ID.check
def devices_listed_twice(analysis: Analysis) -> Iterator[Finding]:
    """A device has one row on a sheet, and its rows on other sheets say nothing else."""
    for parts in analysis.plant.parts.values():
        first_on: dict[tuple[Sheet, str], Part] = {}
        for part in parts:
            first = first_on.setdefault((part.sheet, part.row.table.layout), part)
            if first is not part:
                problem = f"{part.tag.text} already stands at {first.tag.where}."
                hint = "A tag has one row on a sheet."
                yield DUPLICATE_ID.finding(part.sheet.id, part.tag.text, part.tag.where, problem, hint)
            elif finding := _disagreement(analysis.plant, part):
                yield finding
