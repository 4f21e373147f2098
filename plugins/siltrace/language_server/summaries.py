"""What a function, a device, a model, an item or a key comes to, in a few lines of plain text."""

from siltrace import display
from siltrace.analysis import nameplates
from siltrace.analysis.graph import Mode
from siltrace.analysis.plant import DataRecord, Plant
from siltrace.assessment import Assessment
from siltrace.model.entry import Entry
from siltrace.model.function import Function
from siltrace.model.record import Record
from siltrace.reliability.rates import Rates
from siltrace.scaffold.key_help import help_for, options_of
from siltrace.views.pages.common import open_errors, verdict_badge

_MOST_FILES = 2


def of_function(assessment: Assessment, function: Function) -> str:
    """The verdict is the page's own, so it is a plain pass only where the page is green."""
    found = assessment.analysis.verifications[function]
    parts = [
        verdict_badge(assessment, found).label,
        f"Target {display.target_sil(function.sil)}",
        f"{found.measure} {display.scientific(found.result(), found.limit_value)}",
        f"Margin {display.percent(found.margin, 0)}",
    ]
    errors = open_errors(assessment.findings_around(function))
    # A file that is not open shows no finding, so nothing else would say where to look.
    if elsewhere := dict.fromkeys(error.where.file for error in errors if error.where.file != function.file):
        parts.append(f"Errors in {display.listed(elsewhere, _MOST_FILES)}")
    elif not errors and found.verdict == "unknown":
        parts.append("siltrace check says why")
    return " · ".join(parts)


def of_entry(assessment: Assessment, entry: Entry) -> list[str]:
    heading = f"{entry.id}: {entry.title}" if entry.title else entry.id
    return [heading, of_function(assessment, entry)] if isinstance(entry, Function) else [heading]


def of_key(record: type[Record], name: str) -> str:
    if options := options_of(record, name):
        return f"{record.keys[name]}. One of: {', '.join(options)}."
    kind, example = help_for(record, name)
    return f"{record.keys[name]}. {kind}, like {example}"


def of_device(plant: Plant, key: str) -> list[str]:
    lines = []
    service = nameplates.stated(plant, key, "service") or nameplates.stated(plant, key, "description")
    if service:
        lines.append(f"Service: {service}")
    if model := plant.model_name(key):
        lines.append(f"Model: {model}")
    lines += _rates_of_modes(plant.modes_of_device(key)) + _rates_of_records(plant.records(key))
    if (factor := plant.service_factor(key)) not in (None, 1):
        lines.append(f"Its service factor multiplies these rates by {factor:g}.")
    users = [function.id for function in plant.users(key)]
    return [*lines, f"In the channels of: {display.listed(users) or 'no function'}"]


def of_model(plant: Plant, key: str) -> list[str]:
    if key not in plant.models:
        return []
    model = plant.models[key]
    return [
        *_rates_of_records(model.records),
        *(f"Analysed in {fmea.id}" for fmea in model.fmeas),
        f"Devices: {display.listed(part.tag.text for part in model.parts) or 'none'}",
        f"In the channels of: {display.listed(function.id for function in model.functions) or 'no function'}",
    ]


def _rates(rates: Rates | None) -> str:
    if rates is None:
        return "No rates"
    du, dd, safe = (display.scientific(rate) for rate in (rates.du, rates.dd, rates.safe))
    return f"λDU {du}, λDD {dd}, λS {safe} per hour"


def _rates_of_records(records: list[DataRecord]) -> list[str]:
    return [f"{_rates(row.rates)}, in {entry.id}" for entry, row in records]


def _rates_of_modes(modes: list[Mode]) -> list[str]:
    lines = []
    for fmea in dict.fromkeys(mode.fmea for mode in modes):
        rows = [mode.row.rates for mode in modes if mode.fmea is fmea]
        known = [rates for rates in rows if rates is not None]
        # A sum without a row that could not be read would be too low.
        if len(known) < len(rows) or not fmea.content.complete:
            lines.append(f"Its rates in {fmea.id} cannot all be read.")
        else:
            lines.append(f"{_rates(Rates(*map(sum, zip(*known, strict=True))))}, in {fmea.id}")
    return lines
