"""Input rules. Reading raises them for single values; the checks here judge what needs more than one."""

from collections.abc import Iterator

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.focus import Focus
from siltrace.analysis.procedures.trip_tests import functions_tripped
from siltrace.analysis.sizes import is_within_limits
from siltrace.model import limits
from siltrace.model.documents import Fmea, ProofTest
from siltrace.model.entry import Entry
from siltrace.model.findings import Finding, Location
from siltrace.model.function import Function
from siltrace.model.identifiers import item_key
from siltrace.model.record import Record
from siltrace.model.rows import Row, WorksheetRow
from siltrace.rules.causes import left_open_by_typical
from siltrace.rules.declaration import rule

UNREADABLE = rule(
    "unreadable",
    family="Input",
    is_fixed=True,
    when="A file cannot be opened or decoded, or the project has no entries.",
    why="What cannot be read cannot be counted.",
    remedy="Save the file again as UTF-8, or as .xlsx without a password.",
    raised_in="siltrace.reading",
)

INVALID_FRONT_MATTER = rule(
    "invalid-front-matter",
    family="Input",
    is_fixed=True,
    when="The front matter is missing, unclosed, not valid YAML, or repeats a key.",
    why="The file would otherwise pass for a plain page and drop out of every check.",
    remedy="Put the keys between two `---` lines, and put text that holds `: ` or ` #` in quotes.",
    raised_in="siltrace.reading",
)

UNKNOWN_FIELD = rule(
    "unknown-field",
    family="Input",
    is_fixed=True,
    when="A key is not one that this kind of entry takes.",
    why="A misspelt key must not fall back to its default.",
    remedy="Correct it, or move it under `custom`.",
    raised_in="siltrace.model",
)

MISSING_FIELD = rule(
    "missing-field",
    family="Input",
    is_fixed=True,
    when="A required key or cell is not given.",
    why="A missing figure is never taken as zero.",
    remedy="Give it. A function may inherit it from the SRS's `defaults`.",
)

INVALID_VALUE = rule(
    "invalid-value",
    family="Input",
    is_fixed=True,
    when="A value is not of its type, is out of range, is ambiguous, or contradicts another.",
    why="A guess could be wrong by a factor of a thousand.",
    remedy="Write it as the message shows, with its unit.",
)

INVALID_TABLE = rule(
    "invalid-table",
    family="Input",
    is_fixed=True,
    when="A table nearly matches, has a row with too many cells, or has rows outside it. A warning for a worksheet"
    " on a plain page.",
    why="Its rows would drop out of the sums unnoticed.",
    remedy="Correct the header or the row, or map headers under `columns`.",
    raised_in="siltrace.reading",
)

DUPLICATE_ID = rule(
    "duplicate-id",
    family="Input",
    is_fixed=True,
    when="Two entries, worksheet items, data rows, tags on a sheet or FMEAs of a model have the same name, or a "
    "device's rows on two sheets disagree.",
    why="A reference to it could mean either.",
    remedy="Rename one, or delete the copy.",
)

LIMIT_EXCEEDED = rule(
    "limit-exceeded",
    family="Input",
    is_fixed=True,
    when="A file or a structure is past a stated limit.",
    why="A damaged file must be refused, or the check might never end.",
    remedy="Split it, or check the units that made it so large.",
)


def missing(entry: Entry, record: Record, name: str, problem: str = "", hint: str = "") -> Finding:
    """The finding for a key that a record needs and lacks."""
    if not hint:
        meaning = record.keys[name]
        hint = "Give it"
        if isinstance(record, Function) and name != "title":
            hint += ", here or under `defaults` in the SRS entry"
        hint += f" ({meaning[0].lower()}{meaning[1:]})."
    return MISSING_FIELD.finding(entry.id, name, record.at(name), problem or f"`{name}` is missing.", hint)


def invalid(entry: Entry, record: Record, name: str, problem: str, hint: str) -> Finding:
    """The finding for a key whose value contradicts another."""
    return INVALID_VALUE.finding(entry.id, name, record.at(name), problem, hint)


@MISSING_FIELD.check
def required_keys(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A key that is left out must not be taken for harmless."""
    for entry in focus.entries:
        for record in entry.records():
            for name in record.required:
                if not record.needs(name):
                    continue
                finding = missing(entry, record, name)
                yield left_open_by_typical(analysis.project, entry, finding) if record is entry else finding


@MISSING_FIELD.check
@INVALID_VALUE.check
def fmea_subject(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """An FMEA is of a safety function or of a system, not of both."""
    for fmea in focus.of(Fmea):
        if not fmea.lacks("model"):
            continue
        if fmea.lacks("sheets"):
            yield missing(fmea, fmea, "sheets")
        if fmea.function and fmea.system:
            yield invalid(fmea, fmea, "system", "An FMEA has `function` or `system`, not both.", "Delete one.")
        elif fmea.is_reliability and fmea.lacks("criticality"):
            yield missing(fmea, fmea, "criticality")


@INVALID_VALUE.check
def logic_solver_denied(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A function has a logic solver or says why it has none, not both."""
    for function in focus.of(Function):
        if function.logic_solver and any(group.role == "logic" for group in function.subsystems):
            problem = "`logic_solver` says that there is none, but a subsystem has the role `logic`."
            yield invalid(function, function, "logic_solver", problem, "Delete one of the two.")


@MISSING_FIELD.check
def trip_tests(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """Devices that work one by one may still not trip together, so each function needs a trip test somewhere."""
    for test in focus.of(ProofTest):
        unwritten = [function.id for function in functions_tripped(analysis, test) if not function.may_be_specified]
        if unwritten and test.lacks("end_to_end"):
            problem = f"`end_to_end` is missing, so {test.id} has no trip test for {display.listed(unwritten)}."
            hint = (
                "Write the trip test, from sensor to final element. "
                "Or specify the function with `trip_on` and `effects`, and siltrace writes it."
            )
            finding = missing(test, test, "end_to_end", problem, hint)
            yield left_open_by_typical(analysis.project, test, finding, "`end_to_end` is missing.")


@MISSING_FIELD.check
def untested_reasons(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A mode must not be excused from testing without a reason."""
    for test in focus.of(ProofTest):
        for item, reason in test.untested.items():
            if not reason:
                problem = f"{item.text} is listed as untested without a reason."
                yield MISSING_FIELD.finding(test.id, item.text, item.where, problem, "Say why no step can reveal it.")


def _repeated(entry: Entry, name: str, where: Location, first: Location, hint: str) -> Finding:
    return DUPLICATE_ID.finding(entry.id, name, where, f"{name} already stands at {first}.", hint)


@DUPLICATE_ID.check
def duplicate_rows(analysis: Analysis) -> Iterator[Finding]:
    """A device must not have two rows of data, which could disagree."""
    plant = analysis.plant
    for original, *copies in (*plant.data_by_tag.values(), *plant.data_by_model.values()):
        for data, row in copies:
            yield _repeated(data, row.name, row.at("tag"), original.row.at("tag"), "Keep one row of data for it.")


@DUPLICATE_ID.check
def duplicate_items(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """Test steps name modes by item, so an item is unique among the FMEAs that a function has to itself."""
    plant = analysis.plant
    seen: dict[tuple[Entry, str], Row] = {}
    for fmea in focus.of(Fmea):
        owner = fmea if fmea.is_shared else next(iter(plant.linked(fmea, Function)), fmea)
        for row in fmea.rows(WorksheetRow):
            if not row.item:
                continue
            items = [mode.item for mode in plant.modes_in(row)] or [row.item]
            earlier = []
            for item in items:
                first = seen.setdefault((owner, item_key(item)), row)
                if first is not row:
                    earlier.append(first)
            if earlier:
                hint = "Give each row its own item number."
                yield _repeated(fmea, row.item, row.at("item"), earlier[0].at("item"), hint)


@LIMIT_EXCEEDED.check
def structure_limits(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A function that is too large to compute gets a refusal, not a hang or a guess."""
    for function, verification in focus.verifications.items():
        if not is_within_limits(function):
            problem = (
                f"{function.id} is past the limit of {limits.FUNCTION_DEVICES} devices or groups, "
                f"or of {limits.GROUP_DEPTH} levels of groups."
            )
        elif refusal := verification.performance.refusal:
            problem = f"{function.id} {refusal}, which is past the exact method's limit."
        else:
            continue
        hint = "Check the intervals' units, or split the function."
        yield LIMIT_EXCEEDED.finding(function.id, "subsystems", function.at("subsystems"), problem, hint)
