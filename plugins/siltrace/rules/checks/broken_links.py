"""Every reference leads somewhere: in keys, in test steps, and in running text."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.devices import DeviceModel
from siltrace.analysis.focus import Focus
from siltrace.analysis.mentions import mentions, placement, value_of
from siltrace.analysis.plant import Plant, is_inherited
from siltrace.model.body import Body, local_target
from siltrace.model.documents import Fmea, ProofTest, Sheet
from siltrace.model.entry import Entry
from siltrace.model.findings import BadInput, Finding, Location, suggestion
from siltrace.model.function import Function
from siltrace.model.hazard import Barrier, Credit, Hazard, Scenario
from siltrace.model.identifiers import Reference, item_key
from siltrace.model.kind import KINDS
from siltrace.model.rows import BomRow, ModeRow, StepRow
from siltrace.reading.files.tree import Tree
from siltrace.rules.common import Fault
from siltrace.rules.declaration import rule

BROKEN_LINK = rule(
    "broken-link",
    family="Trace",
    is_fixed=True,
    when="A reference leads to nothing, or to the wrong kind of entry.",
    why="The chain from hazard to test is only as good as each link.",
    remedy="Correct the ID, or write the missing entry.",
)


def _references(analysis: Analysis, entry: Entry) -> Iterator[tuple[Reference, str]]:
    """Each that the graph has not already followed to its end, with the kind of entry that it must lead to."""
    for name, kind in entry.links.items():
        for reference in analysis.plant.broken(entry, name):
            yield reference, kind
    for row in entry.rows(BomRow):
        for reference in row.functions:
            yield reference, "function"
    if not isinstance(entry, Hazard):
        return
    for record in entry.records():
        if isinstance(record, Scenario | Credit | Barrier) and record.function:
            yield record.function, "function"
        if isinstance(record, Credit) and record.layer:
            yield record.layer, "layer"


@BROKEN_LINK.check
def broken_references(analysis: Analysis) -> Iterator[Finding]:
    """An ID that leads to nothing, or to another kind of entry, would drop a document from the chain."""
    project = analysis.project
    first_uses: dict[str, Finding] = {}
    for entry in project.entries.values():
        for reference, kind in _references(analysis, entry):
            found = project.find(reference.text, kind)
            wanted = KINDS[kind].about
            if found is None:
                known = [other.id for other in project.of(KINDS[kind])]
                close = suggestion(reference.text, known) or suggestion(f"{wanted.prefix} {reference.text}", known)
                problem = f"No {wanted.noun} has the ID {reference.text}."
                hint = f"{close}Correct the ID, or write that entry."
            elif found.about.name != kind:
                problem = f"{found.id} is a {found.about.noun}."
                hint = f"Name a {wanted.noun} here, like {wanted.example_id}."
            else:
                continue
            finding = BROKEN_LINK.finding(entry.id, reference.text, reference.where, problem, hint)
            if kind == "typical":  # a renamed one is lost to hundreds of entries at once
                finding = replace(finding, cause=first_uses.setdefault(reference.key, finding))
            yield finding


def _knows_items(analysis: Analysis, test: ProofTest) -> bool:
    """A missing function, FMEA or item number has its own finding."""
    plant = analysis.plant
    fmeas = plant.fmeas_of(test)
    functions = plant.linked(test, Function)
    for function in functions:
        if not analysis.inventories[function].knows_modes:
            return False
        # A device without rates may be of a mistyped model, whose FMEA has the item.
        if not plant.own_fmeas(function) and not all(map(plant.has_data, plant.devices(function))):
            return False
    if not analysis.remembered(_with_lost_items).isdisjoint(fmeas):
        return False
    return bool(functions) and (bool(fmeas) or analysis.has_all_data)


def _with_lost_items(analysis: Analysis) -> set[Fmea]:
    return {fmea for fmea in analysis.project.of(Fmea) if not all(row.item for row in fmea.rows(ModeRow))}


def _items_of(fmeas: Iterable[Fmea]) -> list[str]:
    return [f"{fmea.id}: {row.item}" if fmea.model else row.item for fmea in fmeas for row in fmea.rows(ModeRow)]


def _fault_in_item(plant: Plant, test: ProofTest, item: Reference, step: StepRow | None) -> Fault | None:
    fmeas = plant.fmeas_of(test)
    modes = plant.modes_named(test, item.key, step)
    if not modes:
        if is_inherited(test, step or item):
            return None  # it is for the devices of other tests
        if plant.modes_as_written(fmeas, item.key):
            problem = f"{item.text} is a mode of none of the devices that are tested here."
            return Fault(problem, "Correct the step's Device tag or the test's `sheets`, or delete the item.")
        names = " or ".join(fmea.id for fmea in fmeas) or "any FMEA of this test's functions"
        problem = f"{item.text} is not an item of {names}."
        return Fault(problem, f"{suggestion(item.text, _items_of(fmeas))}Correct it, or delete the step.")
    # An item with an x is meant to stand for several devices.
    if len(fmeas) == 1 or "x" in item.key.split("."):
        return None
    devices: dict[Fmea, set[str]] = {}
    for mode in modes:
        devices.setdefault(mode.fmea, set()).add(mode.tag.key)
    owners = [fmea for fmea in fmeas if fmea in devices]
    for other in owners[1:]:
        if devices[other].isdisjoint(devices[owners[0]]) or other.is_shared or owners[0].is_shared:
            problem = f"{item.text} means different devices in {' and '.join(fmea.id for fmea in owners)}."
            return Fault(problem, f"Say which, like `{owners[0].id}: {item.text}`.")
    return None


@BROKEN_LINK.check
def broken_items(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A step names failure modes of its functions' FMEAs, and leaves no doubt which."""
    plant = analysis.plant
    for test in focus.of(ProofTest):
        steps = plant.steps[test]
        if not _knows_items(analysis, test):
            continue
        items: list[tuple[Reference, StepRow | None]] = []
        for step in steps:
            items += [(item, step.row) for item in plant.items_in(step.row)]
        items += [(item, None) for item in test.untested]
        for item, row in items:
            if fault := _fault_in_item(plant, test, item, row):
                yield BROKEN_LINK.finding(test.id, item.text, item.where, fault.problem, fault.hint)


def _lacks_data(plant: Plant, model: DeviceModel) -> bool:
    """Whether a function has a device of this model, and no rates for it from anywhere."""
    for part in model.parts:
        if not plant.has_data(part.tag.key) and not all(map(plant.own_fmeas, plant.users(part.tag.key))):
            return True
    return False


@BROKEN_LINK.check
def unknown_names_in_typicals(analysis: Analysis) -> Iterator[Finding]:
    """A typical's step may be for other tests' devices. One that is for none in the plant is mistyped."""
    plant = analysis.plant
    sources = [*analysis.project.of(Fmea), *analysis.project.of(Sheet)]
    if not analysis.has_all_data or not all(entry.content.complete for entry in sources):
        return
    if analysis.remembered(_with_lost_items) or plant.with_lost_tags:
        return
    reached: dict[tuple[Entry, Reference], list[str]] = {}
    for test, names in plant.unknown_names.items():
        for name in names:
            functions = reached.setdefault((plant.typical_of(test) or test, name), [])
            functions += [function.id for function in plant.linked(test, Function)]
    if not reached:
        return
    known = [*_items_of(plant.modes), *(model.name for model in plant.models.values())]
    known += [parts[0].tag.text for parts in plant.parts.values()]
    without_data = {key for key, model in plant.models.items() if _lacks_data(plant, model)}
    for (typical, name), functions in reached.items():
        # An item of a model's missing FMEA is the rule `no-failure-data`.
        if ":" in name.text and item_key(name.text.partition(":")[0]) in without_data:
            continue
        problem = f"{name.text} is not an FMEA item, model or device tag of this plant."
        hint = f"{suggestion(name.text, known)}Correct it, or delete it."
        finding = BROKEN_LINK.finding(typical.id, name.text, name.where, problem, hint)
        yield replace(finding, also_on=tuple(dict.fromkeys(functions)))


@BROKEN_LINK.check
def broken_prose(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """Running text must not point to an entry, a value, a block or a file that is not there."""
    for entry in focus.entries:
        yield from _broken(analysis, entry.file, entry.content.body, entry)
    for page in analysis.project.pages:
        yield from _broken(analysis, page.file, page.body, None)


def _broken(analysis: Analysis, file: str, body: Body, entry: Entry | None) -> Iterator[Finding]:
    owner = entry.id if entry else ""
    steps = {row.line for row in entry.rows(StepRow) if row.table.span} if entry else set()
    for mention in mentions(analysis, body):
        where = Location(file, body.first_line + mention.line)
        if where.line in steps and mention.path:
            continue  # `live_values.py` checks it with the step's own devices
        if mention.target is None and mention.text:
            known = (other.id for other in analysis.project.entries.values())
            hint = (
                f"{suggestion(mention.text, known)}Correct it, or put it in `backticks` if it is not in this project."
            )
            yield BROKEN_LINK.finding(owner, mention.text, where, f"There is no entry {mention.text}.", hint)
        elif mention.path:
            try:
                value_of(analysis, mention, entry)
            except BadInput as fault:
                yield fault.finding(owner, mention.written, where)
    for block in body.placements:
        try:
            placement(analysis, block.request, entry)
        except BadInput as fault:
            yield fault.finding(owner, block.request.strip(), Location(file, body.first_line + block.start))
    for link in body.links:
        if (path := local_target(file, link.target)) and (hint := _why_missing(analysis.tree, path)):
            problem = f"The link to {link.target} leads to no file."
            yield BROKEN_LINK.finding(owner, link.target, Location(file, link.line), problem, hint)


def _why_missing(tree: Tree, path: str) -> str:
    """What to do about a link to this path, or nothing if the file is there."""
    if "\\" in path:
        return "Write / between folders, also on Windows."
    if tree.as_stored(path) in tree.paths or (path.split("/")[0] == ".." and tree.exists_outside(path)):
        return ""
    return f"{suggestion(path, tree.files)}Name it from this page's folder; letter case counts."
