"""Values that can be read, but are more often a mistake than intended, and on the hopeful side."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.focus import Focus
from siltrace.analysis.hardware import Hardware
from siltrace.analysis.lopa import Lopa
from siltrace.analysis.subsystem import series_rates
from siltrace.model.documents import Fmea
from siltrace.model.entry import Entry, Revision
from siltrace.model.findings import Finding, Location, quoted
from siltrace.model.function import Function
from siltrace.model.hazard import Layer, Protection
from siltrace.model.identifiers import Reference
from siltrace.model.project import REVIEWS_FILE
from siltrace.model.quantities import normalised
from siltrace.model.record import Record
from siltrace.model.rows import ModeRow
from siltrace.model.tags import bare, is_near_miss, overlap
from siltrace.reliability.bands import HOURS_PER_YEAR, exceeds, to_12_digits
from siltrace.rules.declaration import rule

DOUBTFUL_VALUE = rule(
    "doubtful-value",
    family="SIL",
    severity="warning",
    when="A value can be read, but should not be believed as it stands. For example: a β, a failure rate or a repair "
    "time is very low; a DC is above what its diagnostic gives; a tolerable frequency is very high; a modifier is "
    "given twice; a tag nearly matches another; a pass depends on a layer's order, which is not stated; prior use is "
    "too short; a date is in the future; a reference is to an old revision; a copied function or HAZOP row keeps a "
    "device, scenario or cause that does not fit it; or a function in service is unfinished.",
    why="Each is more often a mistake than intended, and makes the design look better than it is.",
    remedy="Correct it. If it is meant, give a data row its Justification, or else record a deviation.",
)

LEAST_USUAL_BETA = 0.005
_MOST_USUAL_TOLERABLE = 0.05 / HOURS_PER_YEAR
_MOST_USUAL_CREDITS = 4
_ONE_FIT = 1e-9
_TIME_ZONES = timedelta(days=1)
"""The author's today may be the build server's tomorrow."""


def _doubtful(entry: Entry, record: Record, name: str, problem: str, hint: str) -> Finding:
    return DOUBTFUL_VALUE.finding(entry.id, name, record.at(name), problem, hint)


def _writer_of(analysis: Analysis, entry: Entry, record: Record, name: str) -> Entry:
    """A value in `defaults` is mended once, in the SRS entry, however many entries inherit it."""
    if name in record.origin.inherited:
        return analysis.settings
    return entry


@DOUBTFUL_VALUE.check
def low_betas(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """`0.05%` for 5% would all but remove the common cause."""
    for function in focus.of(Function):
        for group in function.groups():
            if group.voting.redundant and group.beta is not None and group.beta < LEAST_USUAL_BETA:
                problem = f"β is {display.stated_percent(group.beta)}, which claims almost no common cause."
                yield _doubtful(function, group, "beta", problem, "Check it: 5% is written `5%` or `0.05`.")


@DOUBTFUL_VALUE.check
def repeated_modifiers(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A modifier that is pasted twice would lower the frequency twice."""
    for lopa in focus.lopas():
        for cause in lopa.scenario.causes:
            seen = set()
            for modifier in cause.modifiers:
                if modifier.name and normalised(modifier.name) in seen:
                    problem = f"{quoted(modifier.name)} is credited twice against one cause."
                    yield _doubtful(lopa.hazard, modifier, "name", problem, "Delete one, or give them different names.")
                seen.add(normalised(modifier.name))


@DOUBTFUL_VALUE.check
def tolerable_frequencies(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A wrong unit or exponent in a tolerable frequency would lower the target."""
    declared: set[float] = set()
    if criteria := analysis.settings.risk_criteria:
        declared.update(map(to_12_digits, criteria.severity.values()))
    for lopa in focus.lopas():
        tolerable = lopa.scenario.tolerable_frequency
        if tolerable and exceeds(tolerable, _MOST_USUAL_TOLERABLE) and to_12_digits(tolerable) not in declared:
            problem = f"{quoted(lopa.scenario.name)} tolerates its harm at {display.per_year(tolerable)}."
            hint = "Check the unit and the exponent. If it is meant, declare it as a severity under `risk_criteria`."
            yield _doubtful(lopa.hazard, lopa.scenario, "tolerable_frequency", problem, hint)


def _protections(focus: Focus) -> Iterator[tuple[Entry, Protection]]:
    """Every layer entry and every credit in a scenario, with the entry in which it is written."""
    for entry in focus.of(Layer):
        yield entry, entry
    for lopa in focus.lopas():
        for cause in lopa.scenario.causes:
            for credit in cause.layers:
                yield lopa.hazard, credit


@DOUBTFUL_VALUE.check
def many_credits(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A factor typed as credits would claim that many powers of ten."""
    for entry, layer in _protections(focus):
        if layer.credits is not None and layer.credits > _MOST_USUAL_CREDITS:
            problem = f"The layer claims {layer.credits:g} credits, and each credit is a factor of 10."
            yield _doubtful(entry, layer, "credits", problem, "Check it: a factor of 100 is 2 credits.")


def _tags_of(lopa: Lopa) -> Iterator[tuple[Entry, Reference]]:
    """The tags of the causes and layers, each with the entry in which it is written."""
    for path in lopa.paths:
        for tag in path.cause.devices:
            yield lopa.hazard, tag
        for layer in path.layers:
            for tag in layer.protection.devices:
                yield layer.entry or lopa.hazard, tag


@DOUBTFUL_VALUE.check
def mistyped_tags(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A tag of the BPCS need not be on a BOM, so a slip in a shared device's tag would hide the sharing."""
    hint = "If that device is meant, the two are not independent. If not, add this one to a sheet's BOM."
    on_a_bom = set(map(bare, analysis.plant.parts))
    for lopa in focus.lopas():
        if lopa.function is None:
            continue
        own = analysis.plant.devices(lopa.function)
        for entry, tag in _tags_of(lopa):
            if bare(tag.key) in on_a_bom or any(overlap(tag.key, key) for key in own):
                continue
            for key, meant in own.items():
                if is_near_miss(tag.key, key):
                    problem = (
                        f"{tag.text} is on no BOM, and looks like {meant.tag.text}, which {lopa.function.id} uses."
                    )
                    yield DOUBTFUL_VALUE.finding(entry.id, tag.text, tag.where, problem, hint)
                    break


def _source_of_rates(
    analysis: Analysis, function: Function, device: Hardware, design_at: Location
) -> tuple[str, Location, Location]:
    """The ID of the entry that gives a device its rates, their place, and the place of their table."""
    if device.basis == "data" and device.record:
        return device.record.entry.id, device.record.row.at(), device.record.row.table.where
    if device.basis == "fmea":
        mode = analysis.inventories[function].modes[device.key][0]
        return mode.fmea.id, mode.row.at("rate"), mode.row.table.where
    return function.id, design_at, design_at


@DOUBTFUL_VALUE.check
def tiny_channels(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A wrong unit in one header shrinks every channel of that table, so the table is their common cause."""
    hint = "Check the unit: 1 FIT is 1E-09 per hour, or 8.76E-06 per year."
    for function, verification in focus.verifications.items():
        for group in verification.groups:
            for channel in group.own_series():
                rates = series_rates(channel)
                if rates is None or not exceeds(_ONE_FIT, rates.total):
                    continue
                entry, where, table = _source_of_rates(analysis, function, channel[0], group.spec.at("design"))
                name = " + ".join(device.tag for device in channel)
                problem = f"The channel {name} fails at {display.scientific(rates.total)} per hour, below 1 FIT."
                common = "The rates here give several channels less than 1 FIT in all."
                cause = DOUBTFUL_VALUE.finding(entry, "rates", table, common, hint, "warning")
                yield DOUBTFUL_VALUE.finding(entry, name, where, problem, hint, cause=cause)


@DOUBTFUL_VALUE.check
def zero_rates(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A dangerous mode with a rate of 0 looks analysed, and counts for nothing."""
    hint = "Give its rate. If it cannot happen, class it as NE and say why."
    for fmea in focus.of(Fmea):
        for row in fmea.rows(ModeRow):
            if row.effect == "D" and row.rate == 0:
                problem = f"Item {row.item} is a dangerous failure mode with a rate of 0."
                common = "Several dangerous failure modes in this table have a rate of 0."
                cause = DOUBTFUL_VALUE.finding(fmea.id, "rates", row.table.where, common, hint, "warning")
                yield DOUBTFUL_VALUE.finding(fmea.id, row.item, row.at("rate"), problem, hint, cause=cause)


def _records_with_repair_times(focus: Focus) -> Iterator[tuple[Entry, Record]]:
    for fmea in focus.of(Fmea):
        yield fmea, fmea
    for function in focus.of(Function):
        for record in (function, *function.groups()):
            yield function, record


@DOUBTFUL_VALUE.check
def instant_repairs(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A repair time of 0 would take the detected failures out of the result."""
    for entry, record in _records_with_repair_times(focus):
        for name in ("mttr", "mrt"):
            if getattr(record, name, None) == 0:
                writer = _writer_of(analysis, entry, record, name)
                problem = f"The {name.upper()} is 0, which claims that a repair takes no time."
                yield _doubtful(writer, record, name, problem, "Give the time that it takes, like `8 h`.")


@DOUBTFUL_VALUE.check
def future_dates(analysis: Analysis) -> Iterator[Finding]:
    """A date in the future would put off the five-year review."""
    latest = analysis.today + _TIME_ZONES
    hint = "Give the day on which it was done."
    for entry in analysis.project.entries.values():
        dated: list[Entry | Revision] = [] if entry.origin.document else [entry, *entry.revisions]
        for record in dated:
            # The latest revision usually repeats the entry's own date.
            is_repeat = record is not entry and record.date == entry.date
            if record.date and record.date > latest and not is_repeat:
                writer = _writer_of(analysis, entry, record, "date")
                yield _doubtful(writer, record, "date", f"The date {record.date} is in the future.", hint)
    for review in analysis.project.reviews:
        if review.on > latest:
            problem = f"The review of {review.entry} is dated {review.on}, which is in the future."
            finding = DOUBTFUL_VALUE.finding(review.entry, "review", Location(REVIEWS_FILE), problem, hint)
            yield replace(finding, where=Location(REVIEWS_FILE, review.line), cause=finding)


def _foundations(analysis: Analysis, function: Function) -> list[Entry]:
    """The documents that a function's case rests on."""
    plant = analysis.plant
    entries = list(plant.neighbours(function))
    for lopa in analysis.verifications[function].scenarios:
        for path in lopa.paths:
            entries += [layer.entry for layer in path.layers if layer.entry]
    for key in plant.devices(function):
        for record in plant.records(key):
            entries.append(record.entry)
    return list(dict.fromkeys(entries))


@DOUBTFUL_VALUE.check
def draft_foundations(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """An approved function must not rest on a document that nobody has approved."""
    resting: dict[Entry, list[str]] = {}
    for function in focus.of(Function):
        if function.status == "approved":
            for entry in _foundations(analysis, function):
                if entry.status == "draft" and entry.knows("status"):
                    document = analysis.project.find(entry.origin.document) or entry
                    if function.id not in resting.setdefault(document, []):
                        resting[document].append(function.id)
    for entry, functions in resting.items():
        problem = f"{entry.id} is a draft, but an approved function rests on it: {display.listed(functions)}."
        hint = "Have it approved, or make it `part_of` an approved document, or set the function back to review."
        yield DOUBTFUL_VALUE.finding(entry.id, "status", entry.at("status", "id"), problem, hint)


@DOUBTFUL_VALUE.check
def self_approvals(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """An approval by the preparer is no second opinion."""
    hint = "Have someone else approve it."
    for entry in focus.entries:
        # Earlier revisions are history, and cannot be mended.
        current = [revision for revision in entry.revisions if revision.revision == entry.revision]
        signed: list[Entry | Revision] = [] if entry.origin.document else [entry, *current]
        for record in signed:
            if record.approved_by and bare(record.approved_by) == bare(record.prepared_by):
                problem = f"{entry.id} is approved by its preparer, {record.prepared_by}."
                yield _doubtful(entry, record, "approved_by", problem, hint)
                break
