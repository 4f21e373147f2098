"""Credit for low failure rates: none that is dangerous, or lower ones than the device has elsewhere."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.certified import equivalent_rate
from siltrace.analysis.claims.claim import Claim, unsupported
from siltrace.analysis.first_use import OnFirstUse
from siltrace.analysis.hardware import Hardware, Revealed
from siltrace.analysis.plant import Mode
from siltrace.analysis.service_factors import as_in_its_source, factor_of, times
from siltrace.analysis.subsystem import Subsystem
from siltrace.analysis.unknowns import all_known
from siltrace.analysis.verification import Verification
from siltrace.model.fields import is_answer, is_evidence
from siltrace.model.findings import Finding
from siltrace.model.function import Function
from siltrace.model.identifiers import tag_key
from siltrace.reliability.bands import exceeds
from siltrace.reliability.rates import Rates, in_series

_ROUNDING = 1.005
"""A worksheet's rows are typed to three digits, so their sum may fall this far short of the vendor's figure."""
_MOST_SPREAD = 1.05
_LONGEST_USUAL_MTTR_H = 72
"""What a vendor may have assumed for the detected failures in its PFDavg."""


def _first_mode(analysis: Analysis, function: Function, device: Hardware) -> Mode:
    return analysis.inventories[function].modes[device.key][0]


def _analysed_devices(analysis: Analysis, function: Function) -> Iterator[tuple[Hardware, Rates]]:
    """Each of a function's devices whose rates come from an FMEA, once, and with the rates that the FMEA gives."""
    devices = {}
    for subsystem in analysis.verifications[function].subsystems:
        for device in subsystem.devices:
            devices[device.key] = as_in_its_source(device)
    for device in devices.values():
        if device.basis == "fmea" and device.rates:
            yield device, device.rates


def _totals(analysis: Analysis, function: Function) -> dict[str, tuple[float, Mode]]:
    devices = (device for device, _ in _analysed_devices(analysis, function))
    return {device.key: (_total_rate(device), _first_mode(analysis, function, device)) for device in devices}


def _highest_totals(analysis: Analysis) -> Mapping[str, tuple[float, Mode]]:
    """For each device whose rates come from an FMEA, the analysis that gives it the highest failure rate."""
    plant = analysis.plant

    def highest(key: str) -> tuple[float, Mode]:
        totals = [analysis.remembered(_totals, function) for function in plant.users(key)]
        return max((found[key] for found in totals if key in found), key=lambda pair: pair[0])

    return OnFirstUse((key for function in analysis.verifications for key in plant.devices(function)), highest)


def _total_rate(device: Hardware) -> float:
    """With the modes of no effect, since what has none on one function may be dangerous for another."""
    return sum(row.rate or 0.0 for row in device.modes)


def _conflict(mode: Mode, device: Hardware, problem: str, hint: str) -> Finding:
    """It ends with a row for the worksheet, under that worksheet's own headers."""
    table = mode.row.table
    filled_in = {"tag": "" if mode.fmea.model else device.tag, "class": "D", "detection": "None", "dc": "0%"}
    cells = [""] * len(table.headers)
    for column, index in table.columns.items():
        cells[index] = filled_in.get(column, "TBD")
    paste = f"| {' | '.join(cells)} |"
    subject = mode.fmea.model or device.tag
    return Finding("conflicting-rates", mode.fmea.id, subject, mode.row.at("rate"), problem, hint, paste=paste)


def _with_rates(key: str, rates: Rates, verification: Verification) -> Verification:
    def changed(_: Subsystem, device: Hardware) -> Hardware:
        if device.key != key:
            return device
        own, revealed = times(rates, factor_of(device)), None
        if shares := device.derived_coverage:
            revealed = Revealed(shares.proof * own.du, shares.partial * own.du)
        return replace(device, rates=own, revealed_du=revealed, late_dd=min(device.late_dd, own.dd))

    return verification.with_devices(changed)


def _below_its_data(device: Hardware, rates: Rates, mode: Mode) -> Claim | None:
    if device.record is None or device.record.row.rates is None:
        return None
    data, row = device.record
    vendors = device.record.row.rates
    if not exceeds(vendors.dangerous, rates.dangerous * _ROUNDING):
        return None
    own, theirs = display.scientific(rates.dangerous, vendors.dangerous), display.scientific(vendors.dangerous)
    name = mode.fmea.model or device.tag
    problem = f"{mode.fmea.id} gives {name} a λD of {own} per hour, but its data row ({row.at()}) gives {theirs}."
    hint = "The FMEA's rows replace the data row. Add the failure modes that they lack, or delete them all."
    return Claim(
        f"A λD of {own} for {device.tag}",
        f"{data.id} gives {theirs}",
        data,
        row.at(),
        without=partial(_with_rates, device.key, vendors),
        gap=_conflict(mode, device, problem, hint),
    )


def _hides_less_than_its_data(device: Hardware, rates: Rates, mode: Mode) -> Claim | None:
    """The worksheet's λD may be high enough only because of modes that are detected."""
    if device.record is None:
        return None
    data, row = device.record
    without, reach = None, rates.du * _ROUNDING
    if row.rates:
        least, without = row.rates.du, partial(_with_rates, device.key, row.rates)
    elif row.certified and row.tags and mode.fmea.model:
        least, reach = equivalent_rate(row.certified), rates.du * _MOST_SPREAD
        if row.certified.at_interval_h and not row.certified.pfh:
            reach += 2 * rates.dd * _LONGEST_USUAL_MTTR_H / row.certified.at_interval_h
    else:
        return None
    if not exceeds(least, reach):
        return None
    own, theirs = display.scientific(rates.du, least), display.scientific(least)
    problem = (
        f"{mode.fmea.id} gives {mode.fmea.model or device.tag} a λDU of {own} per hour, "
        f"but the data row of {row.name} ({row.at()}) {'gives' if row.rates else 'stands for about'} {theirs}."
    )
    hint = "The FMEA's rows replace the data row. Add the undetected modes that they lack, or correct that row."
    gap: Finding | None = _conflict(mode, device, problem, hint)
    evidence = f"{data.id} gives {theirs}"
    # One function may have a diagnostic, or a direction of trip, that the vendor could not count on.
    if not row.tags and not mode.fmea.model:
        hint += " If this function detects more than the vendor assumed, say so in the data row's Justification."
        gap = None if row.justification else replace(_conflict(mode, device, problem, hint), severity="warning")
        evidence = row.justification or evidence
    otherwise = "The vendor's figure would count, which is worse."
    return Claim(f"A λDU of {own} for {device.tag}", evidence, data, row.at("du"), without, otherwise, gap)


def _below_its_figure(device: Hardware, rates: Rates, mode: Mode) -> Claim | None:
    """A vendor's PFDavg or PFH that the FMEA's rates could not reach, even if no diagnostic worked."""
    if device.record is None or device.record.row.certified is None:
        return None
    data, row = device.record
    least = equivalent_rate(device.record.row.certified)
    if row.rates is not None or not exceeds(least, rates.dangerous * _MOST_SPREAD):
        return None
    own, theirs = display.scientific(rates.dangerous, least), display.scientific(least)
    problem = (
        f"{mode.fmea.id} gives {mode.fmea.model or device.tag} a λD of {own} per hour, "
        f"but the PFDavg or PFH in the data row of {device.tag} ({row.at()}) stands for about {theirs}."
    )
    hint = "The FMEA's rows replace the data row. Add the failure modes that they lack, or delete them all."
    return Claim(
        f"A λD of {own} for {device.tag}",
        f"The figure in {data.id} stands for about {theirs}",
        data,
        row.at(),
        otherwise="The vendor's figure would count, which is worse.",
        gap=_conflict(mode, device, problem, hint),
    )


def _below_its_model(analysis: Analysis, device: Hardware, rates: Rates, mode: Mode) -> Claim | None:
    modes = analysis.plant.modes_by_model(device.key)
    parts = all_known(other.row.rates for other in modes)
    if not parts or mode.fmea.model:
        return None
    fmea, models = modes[0].fmea, in_series(parts)
    if not exceeds(models.dangerous, rates.dangerous * _ROUNDING):
        return None
    own, theirs = display.scientific(rates.dangerous, models.dangerous), display.scientific(models.dangerous)
    problem = f"{mode.fmea.id} gives {device.tag} a λD of {own} per hour, but {fmea.id} gives its model {theirs}."
    hint = "These rows replace those of the model. Add the failure modes that they lack, or delete them all."
    return Claim(
        f"A λD of {own} for {device.tag}",
        f"{fmea.id} gives {theirs}",
        fmea,
        fmea.at("model"),
        without=partial(_with_rates, device.key, models),
        gap=_conflict(mode, device, problem, hint),
    )


def _below_another_analysis(analysis: Analysis, device: Hardware, rates: Rates, mode: Mode) -> Claim | None:
    """Their split may differ: a reading that is stuck high is safe for a high trip only."""
    highest, other = analysis.remembered(_highest_totals)[device.key]
    total = _total_rate(device)
    if not exceeds(highest, total * _MOST_SPREAD):
        return None
    own, theirs = display.scientific(total), display.scientific(highest)
    problem = f"{mode.fmea.id} gives {device.tag} a total rate of {own} per hour, but {other.fmea.id} gives {theirs}."
    gap = _conflict(mode, device, problem, "Add the failure modes that are lacking, or correct the rates.")
    cause = _conflict(
        other, device, f"Other FMEAs give {device.tag} a lower total rate than {other.fmea.id}.", gap.hint
    )
    scaled = times(rates, highest / total)
    return Claim(
        f"A total failure rate of {own} for {device.tag}",
        f"{other.fmea.id} gives {theirs}",
        other.fmea,
        other.row.at("rate"),
        without=partial(_with_rates, device.key, scaled),
        gap=replace(gap, cause=cause),
    )


def _never_dangerous(device: Hardware, mode: Mode) -> Claim:
    credit, otherwise = f"{device.tag} never fails dangerously", "Its dangerous rate would be unknown."
    for row in device.modes:
        if is_evidence(row.text("justification")):
            return Claim(credit, row.text("justification"), mode.fmea, row.at("justification"), otherwise=otherwise)
    if device.record and device.record.row.rates:
        data, data_row = device.record
        return Claim(credit, "Its data row gives 0", data, data_row.at("du"), otherwise=otherwise)
    name = mode.fmea.model or device.tag
    problem = f"{name} is in a channel, but has no dangerous failure rate."
    hint = "Add its dangerous modes. If it has none, say why in a Justification cell of one of its rows."
    gap = unsupported(mode.fmea, name, mode.row.at("tag"), problem, hint, "| Justification |\n|---|\n| TBD |")
    return Claim(credit, "", mode.fmea, mode.row.at("tag"), otherwise=otherwise, gap=gap)


def _data_of_other_models(analysis: Analysis, function: Function) -> Iterator[Claim]:
    """A tag's own data row outlives the device that it was written for."""
    plant = analysis.plant
    for key in plant.devices(function):
        part = plant.first_stating(key).get("model")
        for data, row in plant.data_by_tag.get(key, ()):
            model = row.text("model")
            if part is None or not (is_answer(model) and is_answer(part.row.text("model"))):
                continue
            if tag_key(model) == plant.model_of(key):
                continue
            tag, where = part.tag.text, row.at("model")
            problem = (
                f"This row is for {tag} as a {model}, but {part.sheet.id} ({part.row.at('model')}) "
                f"has it as a {part.row.text('model')}."
            )
            hint = "If the device was replaced, delete this row or give it the new data. If not, correct the Model."
            gap = Finding("conflicting-rates", data.id, tag, where, problem, hint)
            otherwise = "The data of the model on the BOM would count."
            yield Claim(f"The data of a {model} for {tag}", "", data, where, otherwise=otherwise, gap=gap)


def rate_claims(analysis: Analysis, function: Function) -> Iterator[Claim]:
    yield from _data_of_other_models(analysis, function)
    for device, rates in _analysed_devices(analysis, function):
        mode = _first_mode(analysis, function, device)
        conflict = (
            _below_its_data(device, rates, mode)
            or _below_its_figure(device, rates, mode)
            or _below_its_model(analysis, device, rates, mode)
            or _below_another_analysis(analysis, device, rates, mode)
            or _hides_less_than_its_data(device, rates, mode)
        )
        if conflict:
            yield conflict
        elif not rates.dangerous:
            yield _never_dangerous(device, mode)
