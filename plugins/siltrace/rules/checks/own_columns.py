"""A column that was not recognised must not leave its table with the most generous reading."""

from collections.abc import Iterator
from typing import NamedTuple

from siltrace import display
from siltrace.analysis import nameplates
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.readings import fault_if_read_as
from siltrace.model.entry import TableEntry
from siltrace.model.findings import BadInput, Finding, nearest, quoted
from siltrace.model.function import Function
from siltrace.model.identifiers import Reference
from siltrace.model.log import Log
from siltrace.model.log_rows import ProofTestRow
from siltrace.model.lopa_rows import LopaTable
from siltrace.model.measures import parse_range
from siltrace.model.paste import yaml_text
from siltrace.model.quantities import normalised
from siltrace.model.rows import Table, column_letters
from siltrace.model.srs import Srs
from siltrace.model.tags_in_text import KnownNames
from siltrace.reading.devices.kinds_of_test import IS_PARTIAL
from siltrace.reading.formats import shapes
from siltrace.reading.logs.layouts import is_no_reading
from siltrace.reading.tables.catalogue import all_layouts
from siltrace.reading.tables.cells import NOT_GIVEN
from siltrace.reading.tables.guesses import OPEN, is_row_number
from siltrace.reading.tables.headers import JOIN, name_of, targets
from siltrace.rules import sorts_of_cell as sorts
from siltrace.rules.checks.evidence import UNREAD_CONTENT
from siltrace.rules.checks.slips import DOUBTFUL_VALUE

_TAGS, _FUNCTIONS, _MODELS, _SEVERITIES = "device tags", "IDs of functions", "models", "categories of risk"
_KINDS, _TIMES, _DATES, _TYPES = "kinds of test", "times", "dates", "types of cause or layer"
_DEVICE = {"type": "element types", "sc": "levels", "device_class": "device classes"}

_MISSED_IF_ABSENT = {
    "safety": {"causes": "causes with rates", "diagnostic_interval": "intervals"},
    "reliability": {"causes": "causes with rates"},
    "bom": {"model": _MODELS, "functions": _FUNCTIONS, **_DEVICE},
    "cables": {"functions": _FUNCTIONS},
    "steps": {"kind": _KINDS, "tag": _TAGS, "model": _MODELS, "interval": "intervals"},
    "data": {"tag": _TAGS, "model": _MODELS, "valid_until": _DATES, **_DEVICE},
    "lopa": {
        "function": _FUNCTIONS,
        "severity": _SEVERITIES,
        "likelihood": _SEVERITIES,
        "cause_devices": _TAGS,
        "layer_devices": _TAGS,
        "cause_type": _TYPES,
        "layer_type": _TYPES,
        "acts": "the order of layers",
        "modifier_type": "types of modifier",
        "required_sil": "levels",
    },
    "hazop": {"function": _FUNCTIONS},
    "tests": {"kind": _KINDS, "tag": _TAGS, "time": _TIMES},
    "failures": {
        "time": _TIMES,
        "class": "classes of failure",
        "restored": _DATES,
        "restored_time": _TIMES,
        "found_by": "tests or demands",
    },
    "trips": {"time": _TIMES, "response_time": "figures"},
    "bypasses": {
        "kind": "kinds of bypass",
        "function": _FUNCTIONS,
        "tag": _TAGS,
        "start_time": _TIMES,
        "end": _DATES,
        "end_time": _TIMES,
    },
    "deferrals": {"date": _DATES},
}
"""For each kind of table: the columns whose absence earns credit or spares a check, and what their cells hold."""

_DATE_BESIDE = {"time": "date", "restored_time": "restored", "start_time": "start", "end_time": "end"}
_OF_A_SLOT = {
    "layer_devices": ("layer", "devices"),
    "layer_type": ("layer", "type"),
    "acts": ("layer", "acts"),
    "modifier_type": ("modifier", "type"),
}
_MOST_VALUES = 12


class _OwnColumn(NamedTuple):
    name: str
    position: int
    cells: list[str]
    """Those that are filled."""


def _with_tables(analysis: Analysis) -> list[TableEntry]:
    return [entry for entry in analysis.project.entries.values() if isinstance(entry, TableEntry)]


def _project_tags(analysis: Analysis) -> Iterator[str]:
    """With those of the control system, which stand only in a LOPA."""
    yield from analysis.plant.parts
    for function in analysis.project.of(Function):
        yield from analysis.plant.devices(function)
    for lopa in analysis.lopas():
        for path in lopa.paths:
            yield from (tag.key for tag in path.cause.devices)
            yield from (tag.key for layer in path.layers for tag in layer.protection.devices)
            for row in getattr(path.cause.origin, "rows", ()):
                # Twice in a row, a tag may be that of the cause and of its layer.
                yield from (cell for cell in row.cells if row.cells.count(cell) > 1 and shapes.is_tag(cell))


def _sorts_of(analysis: Analysis) -> dict[str, sorts.Sort]:
    plant, criteria = analysis.plant, analysis.settings.risk_criteria
    categories = {*criteria.severity, *criteria.likelihood} if criteria else set()
    has_overrides = any(function.start_override for function in analysis.project.of(Function))
    return {
        _TAGS: sorts.names_among(KnownNames(_project_tags(analysis))),
        _FUNCTIONS: sorts.names_among(KnownNames(function.id for function in analysis.project.of(Function))),
        _MODELS: sorts.models_among({*plant.data_by_model, *plant.fmeas_by_model}),
        _SEVERITIES: lambda cells: categories.issuperset(map(normalised, cells)),
        _KINDS: sorts.kinds_of_test,
        _TIMES: sorts.times,
        _DATES: sorts.dates,
        _TYPES: sorts.types_of_layer,
        "causes with rates": sorts.causes_with_rates,
        "classes of failure": sorts.failure_classes,
        "device classes": sorts.device_classes,
        "element types": sorts.element_types,
        "figures": sorts.seconds,
        "intervals": sorts.intervals,
        "kinds of bypass": lambda cells: has_overrides and sorts.start_ups(cells),
        "levels": sorts.levels,
        "tests or demands": sorts.tests_or_demands,
        "the order of layers": sorts.orders,
        "types of modifier": sorts.types_of_modifier,
    }


def _lacks(table: Table, column: str) -> bool:
    """Whether the table has no such column, and that could matter."""
    if isinstance(table, LopaTable) and column in _OF_A_SLOT:
        kind, key = _OF_A_SLOT[column]
        return any(
            slot.kind == kind and key not in slot.columns and not getattr(slot, key, None) for slot in table.slots
        )
    if column in table.columns:
        return False
    if column in _DATE_BESIDE:
        dates = [row.text(_DATE_BESIDE[column]) for row in table.rows]
        return not any(dates) or any(date and not sorts.times([date]) for date in dates)
    if column == "found_by":
        return any(getattr(row, "failure_class", None) == "DD" for row in table.rows)
    if column == "valid_until":
        return any(getattr(row, "certificate", None) for row in table.rows)
    return True


def _open_columns(entry: TableEntry, table: Table) -> Iterator[_OwnColumn]:
    """The author's own columns, without those that are declared not to count."""
    ignored = {(item.name, item.where) for item in entry.content.ignored}
    for name, index in table.other_columns().items():
        cells = [row.cells[index] for row in table.rows]
        filled = [cell for cell in cells if cell not in NOT_GIVEN]
        is_ignored = (name, table.place(table.where.line, index)) in ignored
        if filled and not is_ignored and not is_row_number(name, cells, 0):
            yield _OwnColumn(name, index, filled)


def _line_to_paste(own: _OwnColumn, labels: list[str], sort: str) -> str:
    """Only the author knows what a column means, so the choice is left open."""
    words = [cell for cell in dict.fromkeys(own.cells) if normalised(cell) not in IS_PARTIAL]
    if sort == _KINDS and 0 < len(words) <= _MOST_VALUES:
        values = ", ".join(f"{yaml_text(word)}: {OPEN}" for word in words)
        meant = f"{{column: {labels[0]}, values: {{{values}}}}}  # full or partial; or ignore in place of it all"
    else:
        meant = f"{OPEN}  # {', '.join(labels)} or ignore"
    return f"columns:\n  {yaml_text(own.name)}: {meant}"


@UNREAD_CONTENT.check
def columns_that_may_be_meant(analysis: Analysis) -> Iterator[Finding]:
    """A log that says `Scope` for Kind would count each partial stroke as a full test."""
    if not analysis.settings.knows("columns"):
        return
    reported = {(finding.subject, finding.where) for finding in analysis.project.findings}
    for entry in _with_tables(analysis):
        misnamed = {header for _, header in _unmatched(entry.columns, entry.content.tables)}
        for table in entry.content.tables:
            for own in _open_columns(entry, table):
                where = table.place(table.where.line, own.position)
                if (own.name, where) in reported or own.name in misnamed:
                    continue
                if not (meant := _may_be(analysis, table, own)):
                    continue
                labels, sort = [table.declared[column].header for column in meant], next(iter(meant.values()))
                problem = (
                    f"The column {quoted(own.name)} holds {sort}, like {quoted(own.cells[0])}, but nothing reads it. "
                    f"The table is read as if it had no {' or '.join(labels)}, which may make the result look better."
                )
                if isinstance(entry, Log):
                    problem += " It could hide an alert."
                hint = f"Add this to the entry, and decide each {OPEN}:"
                paste = _line_to_paste(own, labels, sort)
                yield UNREAD_CONTENT.finding(entry.id, own.name, where, problem, hint, "warning", paste=paste)


def _reads_as(column: str, text: str, dimension: str) -> bool:
    try:
        if column == "range":
            return parse_range(text).high.dimension == dimension
        return bool(nameplates.read_fail_position(text))
    except BadInput:
        return False


def _unchecked_devices(analysis: Analysis) -> Iterator[tuple[Reference, str, str]]:
    """Each device whose range or fail position a trip would be held against, if it had one."""
    for trip in analysis.trips.values():
        for vote in trip.votes:
            if vote.setpoint and not vote.sensors:
                yield from ((tag, "range", vote.setpoint.dimension) for tag in vote.tags)
        for effect in trip.effects:
            is_valve = effect.credited and effect.action in ("close", "open")
            if is_valve and not nameplates.fail_position_cells(analysis.plant, effect.device.key):
                yield effect.device, "fail_position", ""


@UNREAD_CONTENT.check
def columns_that_a_trip_needs(analysis: Analysis) -> Iterator[Finding]:
    """A range under the header `Messbereich` would leave the setpoint unchecked."""
    open_columns: dict[Table, list[_OwnColumn]] = {}
    for tag, column, dimension in _unchecked_devices(analysis):
        for sheet, row, _ in analysis.plant.parts.get(tag.key, ()):
            table = row.table
            if column not in table.declared or column in table.columns:
                continue
            if table not in open_columns:
                open_columns[table] = list(_open_columns(sheet, table))
            for own in open_columns[table]:
                if _reads_as(column, row.cells[own.position], dimension):
                    label, where = table.declared[column].header, table.place(table.where.line, own.position)
                    problem = f"The column {quoted(own.name)} looks like a {label}, but no trip is checked against it."
                    hint, paste = f"Add this to the entry, and decide the {OPEN}:", _line_to_paste(own, [label], "")
                    yield UNREAD_CONTENT.finding(sheet.id, own.name, where, problem, hint, "warning", paste=paste)


def _unjudged_columns(log: Log, table: Table, settings: Srs) -> Iterator[tuple[_OwnColumn, str]]:
    """Each column that could be a reading which the table lacks, with that reading. As found is only shown."""
    candidates = list(_open_columns(log, table))
    if (position := table.columns.get("as_found")) is not None:
        mapping = (*settings.columns.items(), *log.columns.items())
        if not targets(table.headers, all_layouts()[table.layout], mapping)[position]:
            # By its letter, since a pair of two known headers would be read the other way round.
            candidates.append(_OwnColumn(f"Column {column_letters(position)}", position, []))
    for column in ("trip_point", "time_taken"):
        if column not in table.columns:
            yield from ((own, column) for own in candidates if not is_no_reading(column, own.name))


@UNREAD_CONTENT.check
def readings_that_nothing_judges(analysis: Analysis) -> Iterator[Finding]:
    """A trip point under the header `Schaltpunkt` would leave a test passed that was outside its tolerance."""
    for log in analysis.project.of(Log) if analysis.trips else ():
        for table in log.content.tables:
            passed = [row for row in table.rows if isinstance(row, ProofTestRow) and row.has_passed]
            for own, column in _unjudged_columns(log, table, analysis.settings) if passed else ():
                faults = (fault_if_read_as(analysis, row, own.position, column) for row in passed)
                if fault := next(filter(None, faults), ""):
                    label, where = table.declared[column].header, table.place(table.where.line, own.position)
                    problem = (
                        f"The column {quoted(table.headers[own.position])} looks like a {label}, "
                        f"but nothing judges it. If it is one, a test that passed is a failure. {fault}"
                    )
                    hint, paste = f"Add this to the entry, and decide the {OPEN}:", _line_to_paste(own, [label], "")
                    yield UNREAD_CONTENT.finding(log.id, own.name, where, problem, hint, "warning", paste=paste)


def _may_be(analysis: Analysis, table: Table, own: _OwnColumn) -> dict[str, str]:
    """The lacking columns whose sort of cells this one has."""
    holds = analysis.remembered(_sorts_of)
    missed = _MISSED_IF_ABSENT.get(table.layout, {})
    return {column: sort for column, sort in missed.items() if _lacks(table, column) and holds[sort](own.cells)}


def _unmatched(columns: dict[str, str], tables: list[Table]) -> Iterator[tuple[str, str | None]]:
    """Each name that fits no header, with the nearest header."""
    if not columns:
        return
    distinct = {(table.layout, *table.headers): table for table in tables}.values()
    others = dict.fromkeys(name for table in distinct for name in table.other_columns())
    for pair in columns.items():
        if name_of(pair[0]) in map(name_of, others) or JOIN in pair[0]:
            continue
        if not any(any(targets(table.headers, all_layouts()[table.layout], (pair,))) for table in distinct):
            free = [name for name in others if name_of(name) not in map(name_of, columns)]
            headers = [header for table in distinct for header in table.headers if header]
            yield pair[0], nearest(pair[0], free, 0.4) or nearest(pair[0], headers, 0)


@DOUBTFUL_VALUE.check
def names_that_match_no_header(analysis: Analysis) -> Iterator[Finding]:
    """Its author believes that a column is mapped, and it is not."""
    entries, settings = _with_tables(analysis), analysis.settings
    # A table that was lost to a mistake may have had the header.
    scopes: list[tuple[TableEntry | Srs, list[Table]]] = [
        (entry, entry.content.tables) for entry in entries if entry.content.complete
    ]
    if len(scopes) == len(entries) and not any(page.is_broken for page in analysis.project.pages):
        scopes.append((settings, [table for entry in entries for table in entry.content.tables]))
    unread = {found.entry for found in analysis.project.findings if found.subject.startswith(("table", "columns"))}
    for entry, tables in scopes:
        places = getattr(entry.origin.typed.get("columns"), "places", {})
        is_in_doubt = bool(unread) if entry is settings else entry.id in unread
        if is_in_doubt or not entry.knows("columns") or not tables:
            continue
        for name, header in _unmatched(entry.columns, tables):
            if name in places and places[name].file == entry.file:
                scope = "any table" if entry is settings else display.listed(dict.fromkeys(map(_place_of, tables)))
                problem = f"`columns` names {quoted(name)}, which is no header of {scope}, so that line does nothing."
                hint = f"The nearest header is {quoted(header)}. Correct the name, or delete the line."
                yield DOUBTFUL_VALUE.finding(entry.id, name, places[name], problem, hint)


def _place_of(table: Table) -> str:
    return f"{table.where.file}#{table.sheet}" if table.sheet else table.where.file
