"""Credit for the devices' fitness: prior use, systematic capability, and a low common cause."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.certified import figure_of
from siltrace.analysis.claims.claim import Claim, unsupported
from siltrace.analysis.constraints import earns_higher_sc
from siltrace.analysis.first_use import OnFirstUse
from siltrace.analysis.hardware import Hardware
from siltrace.analysis.plant import Plant
from siltrace.analysis.subsystem import Subsystem
from siltrace.analysis.verification import Verification
from siltrace.model.entry import Entry
from siltrace.model.evidence import PriorUse
from siltrace.model.findings import Finding, Location, quoted
from siltrace.model.function import Function
from siltrace.model.identifiers import tag_key
from siltrace.reading.tables.dialect import is_format_1
from siltrace.reliability.bands import HOURS_PER_YEAR
from siltrace.reliability.beta import CAUTIOUS_BETA
from siltrace.reliability.poisson import chance_of_at_least

_PRIOR_USE_LINES = "prior_use: {devices: TBD, years: TBD, failures: TBD, reference: TBD}"
_NO_SIL = "No SIL could be claimed."
_IN_PLACE_OF_SC = "in place of an SC"
_TOO_UNLIKELY = 0.01
"""A record of prior use speaks against the rates if so many failures are less likely than this."""


def _without_prior_use(group: Subsystem, verification: Verification) -> Verification:
    route = "1H" if group.route == "2H" else group.route
    return verification.with_group(group, replace(group, route=route, prior_use=""))


def expected_failures(group: Subsystem, record: PriorUse) -> float | None:
    """How many failures of any kind the record should have, at the rates of the group's worst channel."""
    if group.rates is None or not group.rates.total or not record.devices or not record.years:
        return None
    return group.rates.total * record.devices * record.years * HOURS_PER_YEAR


def _models_in(plant: Plant, devices: Iterable[Hardware]) -> frozenset[str]:
    return frozenset(filter(None, (plant.model_of(device.key) for device in devices)))


def _models_by_record(analysis: Analysis) -> Mapping[Location, set[frozenset[str]]]:
    """For each record of prior use, the sets of models for which a typical or `defaults` gives it."""
    takers: dict[Location, set[Function]] = {}
    for function in analysis.verifications:
        for spec in function.groups():
            if isinstance(spec.prior_use, PriorUse):
                takers.setdefault(spec.prior_use.where, set()).add(function)

    def models(where: Location) -> set[frozenset[str]]:
        groups = [group for function in takers[where] for group in analysis.verifications[function].groups]
        given = [group for group in groups if getattr(group.spec.prior_use, "where", None) == where]
        return {own for group in given if (own := _models_in(analysis.plant, group.devices))}

    return OnFirstUse(takers, models)


def _of_another_model(analysis: Analysis, giver: Subsystem, group: Subsystem) -> str:
    """Why the record is not shown to be of the group's devices; empty if it is."""
    record, plant = giver.prior_use, analysis.plant
    if isinstance(record, str) or not record.knows("model"):
        return ""
    if not record.model:
        is_shared = len(analysis.remembered(_models_by_record).get(record.where, ())) > 1
        return "The record is given to functions of different models, and names no `model`." if is_shared else ""
    model = tag_key(record.model)
    others = [device for device in group.own_devices if device.sc is None and plant.model_of(device.key) != model]
    for channel in giver.channels:
        devices = channel.devices if isinstance(channel, Subsystem) else channel
        if model not in _models_in(plant, devices):
            others += devices
    if tags := display.listed(dict.fromkeys(device.tag for device in others if device.basis != "design")):
        return f"The record is of the model {record.model}, and does not hold for {tags}."
    return ""


def _prior_use_fault(group: Subsystem) -> str:
    """Why the record of prior use supports nothing; empty if it does."""
    record = group.prior_use
    if isinstance(record, str):
        return f"{quoted(record)} is free text, and gives no figures that can be checked."
    if record.origin.unread or record.origin.has_unknown_key:
        return ""  # the mistake has a finding of its own
    if not record.devices or not record.years or record.failures is None or not record.reference:
        return "The record lacks its devices, years, failures or reference."
    expected = expected_failures(group, record)
    if expected is None or not group.knows_safe_rates:
        return ""
    if chance_of_at_least(round(record.failures), expected) < _TOO_UNLIKELY:
        return f"The record has {record.failures:g} failures, where the rates in use would give about {expected:.2g}."
    return ""


def _prior_use_text(record: PriorUse | str) -> str:
    if isinstance(record, str):
        return record
    figures = f"Devices: {_count(record.devices)}; years: {_count(record.years)}; failures: {_count(record.failures)}"
    if record.model:
        figures = f"Model: {record.model}; {figures[0].lower()}{figures[1:]}"
    return f"{figures} ({record.reference or 'no reference'})"


def _count(figure: float | None) -> str:
    if figure is None:
        return "?"
    return f"{figure:g}"


def prior_use_claims(analysis: Analysis, function: Function) -> Iterator[Claim]:
    """Only where prior use earns something: a route, or the place of a missing SC."""
    if analysis.verifications[function].is_sil_a:
        return
    for subsystem in analysis.verifications[function].subsystems:
        for group in subsystem.groups():
            if group.prior_use and (claim := _prior_use_claim(analysis, function, subsystem, group)):
                yield claim


def uses_of_prior_use(group: Subsystem) -> list[str]:
    """What prior use earns the group."""
    uses = []
    if group.route == "2H" or (group.route == "61511-2003" and group.role != "logic"):
        uses.append(f"route {group.route}")
    if any(device.sc is None for device in group.own_devices):
        uses.append(_IN_PLACE_OF_SC)
    return uses


def _prior_use_claim(analysis: Analysis, function: Function, subsystem: Subsystem, group: Subsystem) -> Claim | None:
    uses = uses_of_prior_use(group)
    if not uses:
        return None
    # No figure can be put on a missing SC.
    without = None if _IN_PLACE_OF_SC in uses else partial(_without_prior_use, group)
    # A nested group may have it from a group around it.
    giver = next(other for other in subsystem.groups() if other.spec.prior_use is group.prior_use)
    where, gap = giver.spec.at("prior_use"), None
    if fault := _prior_use_fault(giver):
        problem = f"{giver.name} takes credit for prior use. {fault}"
        hint = "Give the operating experience in figures, with the report that holds it."
        gap = unsupported(function, giver.name, where, problem, hint, _PRIOR_USE_LINES)
    elif fault := _of_another_model(analysis, giver, group):
        problem = f"{giver.name} takes credit for prior use. {fault}"
        hint = "Name the record's `model`, and give each function with another model a `prior_use` of its own."
        gap = unsupported(function, giver.name, where, problem, hint, _PRIOR_USE_LINES.replace("{", "{model: TBD, "))
    credit = f"Prior use of {group.name} ({', and '.join(uses)})"
    return Claim(credit, _prior_use_text(group.prior_use), function, where, without=without, otherwise=_NO_SIL, gap=gap)


def _place_of_sc(function: Function, subsystem: Subsystem, device: Hardware) -> tuple[Entry, Location]:
    """Where a device's SC stands, or would."""
    if device.record and (not device.part or (device.sc and device.record.row.sc == device.sc)):
        return device.record.entry, device.record.row.at("sc")
    if device.part:
        return device.part.sheet, device.part.row.at("sc")
    return function, subsystem.spec.at("design")


def _unstated_sc(analysis: Analysis, function: Function, subsystem: Subsystem, devices: list[Hardware]) -> Finding:
    tags = display.listed(device.tag for device in devices)
    problem = f"The systematic capability of {tags} is not stated."
    hint = "Give its SC on the BOM, in the data table or under `design`. Or give the group a record of prior use."
    gap = unsupported(function, subsystem.name, subsystem.spec.where, problem, hint, _PRIOR_USE_LINES)
    if is_format_1(analysis.settings):
        gap = replace(gap, rule="systematic-capability", severity="warning")  # as that format's deviations name it
    entry, where = _place_of_sc(function, subsystem, devices[0])
    return replace(gap, cause=replace(gap, entry=entry.id, subject=tags, where=where))


def capability_claims(analysis: Analysis, function: Function) -> Iterator[Claim]:
    verification = analysis.verifications[function]
    if verification.is_sil_a:
        return
    for subsystem, capability in zip(verification.subsystems, verification.capabilities, strict=True):
        credit = f"Systematic capability of {subsystem.name}"
        unstated = [
            device for device in capability.unknown if device.knows_type_and_sc and (device.rates or figure_of(device))
        ]
        # Prior use that is unreadable, or missing from a route that needs it, has a finding of its own.
        if (
            unstated
            and subsystem.spec.knows("prior_use")
            and (subsystem.route not in ("2H", "61511") or subsystem.prior_use)
        ):
            gap = _unstated_sc(analysis, function, subsystem, unstated)
            yield Claim(credit, "", *_place_of_sc(function, subsystem, unstated[0]), otherwise=_NO_SIL, gap=gap)
        elif device := capability.limiting:
            evidence = f"SC {device.sc} is stated for {device.tag}"
            yield Claim(credit, evidence, *_place_of_sc(function, subsystem, device), otherwise=_NO_SIL)


def _without_independence(group: Subsystem, verification: Verification) -> Verification:
    return verification.with_group(group, replace(group, spec=group.spec.model_copy(update={"sc_independence": ""})))


def independence_claims(analysis: Analysis, function: Function) -> Iterator[Claim]:
    for group in analysis.verifications[function].groups:
        if earns_higher_sc(group):
            yield Claim(
                f"One SC more for the diverse channels of {group.name}",
                group.spec.sc_independence,
                function,
                group.spec.at("sc_independence"),
                without=partial(_without_independence, group),
            )


def _with_cautious_beta(group: Subsystem, verification: Verification) -> Verification:
    spec = group.spec.model_copy(update={"beta_d": None, "annex_d": None})
    return verification.with_group(group, replace(group, beta=CAUTIOUS_BETA, spec=spec))


def beta_claims(analysis: Analysis, function: Function) -> Iterator[Claim]:
    for group in analysis.verifications[function].groups:
        if group.voting.redundant and group.beta is not None and group.beta < CAUTIOUS_BETA:
            sheet = group.spec.beta_score
            evidence = "Stated, with no score"
            if sheet and sheet.total is not None:
                evidence = f"A score of {sheet.total:g} points"
            if group.spec.annex_d:
                evidence = f"Scored by IEC 61508-6 annex D: {group.spec.annex_d.justification}"
            yield Claim(
                f"β of {display.stated_percent(group.beta)} for {group.name}, in place of {CAUTIOUS_BETA:.0%}",
                evidence,
                function,
                group.spec.at("annex_d", "beta_score", "beta"),
                without=partial(_with_cautious_beta, group),
            )
