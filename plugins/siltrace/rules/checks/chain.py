"""The chain from hazard to test: every link runs both ways, and none is missing."""

from collections.abc import Iterator, Sequence

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.coverage import belongs_in_own_fmea, needs_own_fmea
from siltrace.analysis.focus import Focus
from siltrace.analysis.plant import Part, Plant
from siltrace.model.documents import Fmea, ProofTest, Sat, Sheet
from siltrace.model.entry import Entry
from siltrace.model.findings import Finding, Location
from siltrace.model.function import Function
from siltrace.model.typical import Typical
from siltrace.rules.causes import left_open_by_typical
from siltrace.rules.declaration import rule

ONE_WAY_LINK = rule(
    "one-way-link",
    family="Trace",
    when="A function and its hazard, FMEA, sheet, proof test or SAT do not name each other.",
    why="Whoever changes either document must see that the other exists.",
    remedy="Add the link back, or remove both.",
)

TRACE_GAP = rule(
    "trace-gap",
    family="Trace",
    when="A function lacks a link of the chain; one of its sheets is in none of its FMEAs or proof tests; or an "
    "FMEA or test serves nothing.",
    why="Part of the function would be neither analysed nor tested.",
    remedy="Add the link, or set `stage: specification` while documents are pending.",
)

CHAIN = {kind: name for name, kind in Function.links.items() if kind != "function"}

"""The function's key for each kind of entry in its chain."""


def _back_key(entry: Entry) -> str:
    """The key with which the entry names its functions."""
    return "function" if isinstance(entry, Fmea) else "functions"


def _may_mean(plant: Plant, entry: Entry, name: str) -> bool:
    """The key has a mistake with its own finding, and may be meant to name what it seems not to."""
    return not entry.knows(name) or bool(plant.broken(entry, name))


def _one_way(silent: Entry, name: str, other: Entry, problem: str = "") -> Finding:
    problem = problem or f"{other.id} names {silent.id}, but {silent.id} does not name it in return."
    hint = f"Add {other.id} to `{name}` here, or remove the link in {other.file}."
    return ONE_WAY_LINK.finding(silent.id, other.id, silent.at(name), problem, hint)


@ONE_WAY_LINK.check
def one_way_links(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """Whoever changes one of two linked documents must be able to see the other."""
    plant = analysis.plant
    for function in focus.verifications:
        for other in plant.neighbours(function):
            if other.about.name not in CHAIN:
                continue  # a function has no key for this kind, so the link need not run both ways
            if isinstance(other, Typical) or (isinstance(other, Fmea) and other.model):
                continue  # the link follows from `like`, or from the BOM
            forward, back = CHAIN[other.about.name], _back_key(other)
            if not plant.names(other, function) and not _may_mean(plant, other, back):
                yield _one_way(other, back, function)
            # A function that names none at all has a gap in its chain, which is another finding.
            is_gap = function.lacks(forward) and (function.is_designed or forward == "hazards")
            if not plant.names(function, other) and not is_gap and not _may_mean(plant, function, forward):
                yield _one_way(function, forward, other)
    for lopa in focus.lopas():
        if lopa.function and not plant.are_linked(lopa.hazard, lopa.function):
            problem = (
                f"The scenario '{lopa.scenario.name}' sizes {lopa.function.id}, but the two do not name each other."
            )
            yield _one_way(lopa.hazard, "functions", lopa.function, problem)


@ONE_WAY_LINK.check
def one_way_devices(analysis: Analysis) -> Iterator[Finding]:
    """A device must not slip out of a function's scope by its Functions cell."""
    plant = analysis.plant
    for parts in plant.parts.values():
        for part in parts:
            for function in plant.served_by(part) if part.row.functions else ():
                if not plant.are_linked(part.sheet, function):
                    problem = f"{part.tag.text} serves {function.id}, which is not a function of {part.sheet.id}."
                    yield _in_cell(part, problem, "Link the sheet and the function both ways, or correct the cell.")
        yield from _users_left_out(plant, parts)


def _in_cell(part: Part, problem: str, hint: str) -> Finding:
    return ONE_WAY_LINK.finding(part.sheet.id, part.tag.text, part.row.at("functions"), problem, hint)


def _users_left_out(plant: Plant, parts: list[Part]) -> Iterator[Finding]:
    """`parts` are one device's rows, on all the sheets that show it."""
    with_cell = [part for part in parts if part.row.functions and plant.is_in_scope(part)]
    if not with_cell:
        return
    served: set[Function] = set()
    for part in parts:
        named = plant.served_by(part)
        # A broken ID in the cell has its own finding, and may be meant for the function that is left out.
        if len(named) < len(part.row.functions):
            return
        served.update(named)
    part = with_cell[0]
    for function in plant.users(part.tag.key):
        if function not in served:
            problem = f"{function.id} has {part.tag.text} in a channel, but its Functions cell leaves that out."
            yield _in_cell(part, problem, f"Add {function.id} to the cell.")


def _gap(entry: Entry, subject: str, where: Location, problem: str, hint: str) -> Finding:
    return TRACE_GAP.finding(entry.id, subject, where, problem, hint)


@TRACE_GAP.check
def chain_gaps(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """No part of a designed function may go without a drawing, an analysis or a test."""
    plant = analysis.plant
    for function in focus.verifications:
        if function.is_designed:
            yield from _documents_not_named(analysis, function)
            yield from _sheets_left_out(plant, function, Fmea)
            yield from _sheets_left_out(plant, function, ProofTest)
            yield from _devices_on_other_sheets(plant, function)


def _documents(plant: Plant, function: Function, kind: type[Entry]) -> Sequence[Entry]:
    """Those of a kind that are written for the function."""
    return plant.own_fmeas(function) if kind is Fmea else plant.linked(function, kind)


def _documents_not_named(analysis: Analysis, function: Function) -> Iterator[Finding]:
    plant = analysis.plant
    for kind in (Fmea, Sheet, ProofTest, Sat):
        name = CHAIN[kind.about.name]
        if not function.lacks(name):
            continue
        if naming_it := _documents(plant, function, kind):
            hint = f"Add `{name}: [{', '.join(other.id for other in naming_it)}]`."
        elif kind is Fmea and not (analysis.has_all_data and needs_own_fmea(plant, function)):
            continue
        elif kind is Fmea and not all(
            sheet.knows("table") and sheet.content.complete for sheet in plant.linked(function, Sheet)
        ):
            continue  # the BOM that was not read may name models that have data
        else:
            hint = (
                f"Add `{name}: [{kind.about.example_id}]` and write that entry, "
                "or set `stage: specification` while it is pending."
            )
        finding = _gap(function, name, function.at(name), f"{function.id} names no {kind.about.noun}.", hint)
        if kind is Sat and not naming_it:
            finding = left_open_by_typical(analysis.project, function, finding, f"No {kind.about.noun} is named.")
        yield finding


def _devices_on_other_sheets(plant: Plant, function: Function) -> Iterator[Finding]:
    sheets = plant.linked(function, Sheet)
    if not sheets or not plant.is_sure_of(function, "sheets"):
        return
    strays: dict[Sheet, Part] = {}
    for key in plant.devices(function):
        part = plant.part(key)
        if part and not plant.is_on_any(key, sheets):
            strays[part.sheet] = part
    for sheet, part in strays.items():
        problem = f"{part.tag.text} is in a channel, but its sheet, {sheet.id}, is not among the function's."
        yield _gap(function, sheet.id, function.at("sheets"), problem, "Link the sheet and the function both ways.")


def _sheets_left_out(plant: Plant, function: Function, kind: type[Fmea | ProofTest]) -> Iterator[Finding]:
    documents = _documents(plant, function, kind)
    unsure = any(_may_mean(plant, document, "sheets") for document in documents)
    if not documents or unsure or not plant.is_sure_of(function, CHAIN[kind.about.name]):
        return
    if kind is Fmea and any(document.lacks("sheets") for document in documents):
        return
    for sheet in plant.linked(function, Sheet):
        if kind is Fmea and not belongs_in_own_fmea(plant, sheet, function):
            continue
        if not any(plant.names(document, sheet) for document in documents):
            names = " or ".join(document.id for document in documents)
            problem = f"{sheet.id} implements {function.id}, but is in none of its {kind.about.noun}s."
            yield _gap(function, sheet.id, function.at("sheets"), problem, f"Add it to `sheets` in {names}.")


@TRACE_GAP.check
def orphans(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """An FMEA or a test that serves no function looks like work done, and counts for nothing."""
    for entry in focus.entries:
        if isinstance(entry, Fmea) and entry.lacks("system") and entry.lacks("model"):
            hint = "Give it `function`, or `model` for a device model, or `system` for a reliability FMEA."
        elif isinstance(entry, ProofTest | Sat):
            hint = "Give it `functions`."
        else:
            continue
        name = _back_key(entry)
        if entry.lacks(name) and not analysis.plant.linked(entry, Function):
            yield _gap(entry, name, entry.at(name), f"{entry.id} serves no function.", hint)


@TRACE_GAP.check
def sheets_out_of_scope(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """An FMEA must not seem to cover a sheet that is not one of its function's."""
    plant = analysis.plant
    for fmea in focus.of(Fmea):
        functions = plant.linked(fmea, Function)
        if not functions or not fmea.lacks("system") or fmea.model:
            continue
        function = functions[0]
        for sheet in plant.linked(fmea, Sheet):
            is_unsure = _may_mean(plant, sheet, "functions") or _may_mean(plant, function, "sheets")
            if not is_unsure and not any(plant.are_linked(sheet, other) for other in functions):
                problem = f"{sheet.id} is not a sheet of {function.id}, so none of its devices is in scope."
                hint = "Link the sheet and the function both ways, or take it out of `sheets`."
                yield _gap(fmea, sheet.id, fmea.at("sheets"), problem, hint)
