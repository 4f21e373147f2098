"""Failure data that nobody should believe: too low for the class of device, or meant for another class."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.certified import equivalent_rate, figure_of
from siltrace.analysis.classes import class_of, classings_of
from siltrace.analysis.focus import Focus
from siltrace.analysis.hardware import Hardware
from siltrace.analysis.plant import Plant
from siltrace.analysis.service_factors import as_in_its_source
from siltrace.analysis.subsystem import series_rates
from siltrace.model.device_classes import CLASSES
from siltrace.model.fields import is_answer, is_evidence
from siltrace.model.findings import Finding, Location, nearest, quoted
from siltrace.model.rows import DeviceRow, ModeRow, Row, Table
from siltrace.model.srs import Srs
from siltrace.reliability.bands import exceeds
from siltrace.rules.checks.slips import DOUBTFUL_VALUE

_FIT = 1e-9
_SENSORS = dict.fromkeys(("transmitter", "detector", "switch"), "sensor")
_JUSTIFICATION = "| Justification |\n|---|\n| TBD |"


def _is_justified_on_bom(plant: Plant, key: str) -> bool:
    """Beside a service factor, the Justification speaks of that."""
    return any(part.row.justification and part.row.service_factor in (None, 1) for part in plant.parts.get(key, ()))


def _explains_its_figures(row: ModeRow) -> bool:
    """On a mode that no diagnostic detects, the Justification says why none does, and nothing of the rate."""
    is_undetected = row.effect == "D" and not (row.has_diagnostic and row.claimed_dc)
    return not is_undetected and is_evidence(row.text("justification"))


def _strangers(analysis: Analysis) -> dict[str, str]:
    """The devices whose class is not their model's, each with the sentence that says so."""
    plant, found = analysis.plant, {}
    for key, (part, *_) in plant.parts.items():
        classings = classings_of(analysis, key)
        if other := next((classing for classing in classings if classing.name != classings[0].name), None):
            found[key] = (
                f"{part.tag.text} is of class {other.name} by {other.said_by}, "
                f"but of class {classings[0].name} by {classings[0].said_by}."
            )
    for model in plant.models.values():
        if not (model.records or model.fmeas) or any(row.device_class for _, row in model.records):
            continue
        # Nothing states the model's class, so most of its tags do. One sensor may serve as transmitter or switch.
        classes = {part.tag: name for part in model.parts if (name := class_of(analysis, part.tag.key))}
        families = {tag: _SENSORS.get(name, name) for tag, name in classes.items()}
        for usual, _count in Counter(families.values()).most_common(1):
            example = next(tag for tag, family in families.items() if family == usual)
            for tag in (tag for tag, family in families.items() if family != usual):
                problem = (
                    f"{tag.text} is of class {classes[tag]}, but its model, {model.name}, "
                    f"is also that of {example.text}, of class {classes[example]}."
                )
                found.setdefault(tag.key, problem)
    return {
        key: problem
        for key, problem in found.items()
        if not _is_justified_on_bom(plant, key)
        and not any(row.justification for _, row in plant.data_by_tag.get(key, ()))
    }


@DOUBTFUL_VALUE.check
def models_of_another_class(analysis: Analysis) -> Iterator[Finding]:
    """A Model that is copied from the row above gives a valve the rates of a solenoid."""
    plant = analysis.plant
    hint = "Correct its Model or its Class. If both are right, say why in a Justification cell of its BOM row."
    for key, problem in analysis.remembered(_strangers).items():
        part = plant.first_stating(key).get("model") or plant.parts[key][0]
        finding = DOUBTFUL_VALUE.finding(part.sheet.id, part.tag.text, part.row.at("model"), problem, hint)
        cause = None
        for data, row in plant.data_by_model.get(plant.model_of(key), ()):
            if row.device_class:
                common = f"Model {row.name} is of class {row.device_class}, and its tags say otherwise."
                cause = DOUBTFUL_VALUE.finding(data.id, "", row.at("device_class"), common, hint, "warning")
        yield replace(finding, cause=cause)


def _unknown_classes(table: Table, settings: Srs) -> Iterator[DeviceRow]:
    """In a project that speaks of no class, the column is the author's own, and may hold a pressure rating."""
    rows = [row for row in table.rows if isinstance(row, DeviceRow) and is_answer(row.text("device_class"))]
    is_ours = settings.required_modes or settings.lowest_rates or any(row.device_class for row in rows)
    for row in rows:
        if not row.device_class and (is_ours or nearest(row.text("device_class"), CLASSES, 0.8)):
            yield row


@DOUBTFUL_VALUE.check
def unknown_classes(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A mistyped class would spare a device the checks of its class."""
    hint = f"Use one of: {', '.join(CLASSES)}. If the column means something else, map it to `ignore` under `columns`."
    for entry in focus.entries:
        for table in entry.content.tables:
            rows = list(_unknown_classes(table, analysis.settings)) if "device_class" in table.columns else []
            if rows:
                texts = display.listed(dict.fromkeys(quoted(row.text("device_class")) for row in rows), 4)
                problem = f"The Class column holds what is no class of device, and is not read: {texts}."
                yield DOUBTFUL_VALUE.finding(entry.id, "Class", rows[0].at("device_class"), problem, hint)


@DOUBTFUL_VALUE.check
def two_service_factors(analysis: Analysis) -> Iterator[Finding]:
    """A device is in one service, however many sheets show it."""
    for key, parts in analysis.plant.parts.items():
        highest = analysis.plant.stating_service(key)
        for part in parts:
            if highest and part.row.service_factor not in (None, highest.row.service_factor):
                problem = (
                    f"{part.tag.text} has a service factor of {part.row.service_factor:g} here, but "
                    f"{highest.row.service_factor:g} on {highest.sheet.id} ({highest.row.at()}). The higher counts."
                )
                where = part.row.at("service_factor")
                yield DOUBTFUL_VALUE.finding(part.sheet.id, part.tag.text, where, problem, "State it once.")


class _Source(NamedTuple):
    """Where a device's λDU is written."""

    entry: str
    name: str
    row: Row
    where: Location
    du: float
    is_justified: bool


def _source_of(plant: Plant, device: Hardware) -> _Source | None:
    is_justified = _is_justified_on_bom(plant, device.key) or bool(device.record and device.record.row.justification)
    if device.basis == "data" and device.record:
        data, row = device.record
        if row.cycles_per_hour:
            return None  # a B10d gives a low rate from few cycles, which `no-failure-data` limits
        if figure := figure_of(device):
            du = min(filter(None, (figure.pfh, equivalent_rate(figure._replace(pfh=None)))))
            return _Source(data.id, row.name, row, row.at("pfd_avg"), du, is_justified)
        return _Source(data.id, row.name, row, row.at("du"), device.rates.du, is_justified) if device.rates else None
    # With no dangerous rate at all, it is an `unsupported-claim`.
    if device.basis == "fmea" and device.rates and device.rates.dangerous:
        first = next(row for row in device.modes if row.rates and row.rates.dangerous)
        fmea = plant.modes_in(first)[0].fmea
        is_justified |= any(_explains_its_figures(row) for row in device.modes if row.effect == "D")
        name = fmea.model or ", ".join(tag.text for tag in first.tags)
        return _Source(fmea.id, name, first, first.at("rate"), device.rates.du, is_justified)
    return None


def _sources(analysis: Analysis, focus: Focus) -> Iterator[tuple[Hardware, _Source]]:
    """Of each device in a channel. A table in the wrong unit is left to the check of channels below 1 FIT."""
    found, in_wrong_unit = [], set()
    for verification in focus.verifications.values():
        for channel in (channel for group in verification.groups for channel in group.own_series()):
            rates = series_rates(channel)
            for device in map(as_in_its_source, channel):
                if source := _source_of(analysis.plant, device):
                    found.append((device, source))
                    if rates and exceeds(_FIT, rates.total):
                        in_wrong_unit.add(source.row.table)
    return ((device, source) for device, source in found if source.row.table not in in_wrong_unit)


@DOUBTFUL_VALUE.check
def rates_below_the_floor(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A wrong unit, swapped columns, or a figure for the electronics alone."""
    if not analysis.settings.knows("lowest_rates"):
        return
    reported = set()
    for device, source in _sources(analysis, focus):
        name = class_of(analysis, device.key)
        if name is None or source.is_justified or device.key in analysis.remembered(_strangers):
            continue
        floor = analysis.settings.lowest_rate(name)
        if source.where in reported or not exceeds(floor, source.du):
            continue
        reported.add(source.where)
        has = "has a vendor's figure that stands for" if figure_of(device) else "has"
        problem = (
            f"{source.name} {has} a λDU of {source.du / _FIT:.3g} FIT. "
            f"Below {floor / _FIT:g} FIT, that is hard to believe of a device of class {name}."
        )
        row = "its BOM row" if device.basis == "fmea" else "its data row"
        hint = (
            "Check the unit, that λDD and λDU are not swapped, and that the figure includes the parts that touch "
            f"the process. If it is right, say why in a Justification cell of {row}."
        )
        common = "Several devices in this table have a λDU that is too low for their class."
        cause = DOUBTFUL_VALUE.finding(source.entry, "", source.row.table.where, common, hint, "warning")
        yield DOUBTFUL_VALUE.finding(
            source.entry, source.name, source.where, problem, hint, paste=_JUSTIFICATION, cause=cause
        )
