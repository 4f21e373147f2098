"""A log's records against the plant: what they name, when they happened, and that each stands once."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import replace
from datetime import datetime, time, timedelta

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.log_events import ProvenTests, events_of
from siltrace.analysis.log_records import (
    is_known,
    known_tags,
    names_our_entry,
    other_equipment,
    plant_zone,
    records_of,
    side_devices,
    similar_tags,
)
from siltrace.display import counted
from siltrace.model.documents import ProofTest, Sheet
from siltrace.model.entry import Entry
from siltrace.model.findings import Finding, quoted, suggestion
from siltrace.model.function import Function
from siltrace.model.identifiers import Reference, id_key, tag_key
from siltrace.model.log import Log
from siltrace.model.log_forms import FilledForm
from siltrace.model.log_rows import (
    BypassRow,
    DeferralRow,
    FailureRow,
    LogRow,
    ProofTestRow,
    TripRow,
    function_of,
    procedure_of,
    tags_of,
)
from siltrace.model.quantities import normalised
from siltrace.model.rows import Table
from siltrace.reading.tables.ways_on import with_ways_on
from siltrace.rules.checks.bom import PHANTOM_DEVICE
from siltrace.rules.checks.broken_links import BROKEN_LINK
from siltrace.rules.checks.input import DUPLICATE_ID, INVALID_VALUE, MISSING_FIELD
from siltrace.rules.checks.slips import DOUBTFUL_VALUE

_MOST_NAMES = 10
_COMMISSIONING = timedelta(days=90)
"""How long before `in_service` a test may be."""
_OR_RETIRE = "If it is gone from the plant, list it under `retired` in this log."


def _more(count: int) -> str:
    return f" The same is true in {counted(count - 1, 'more row')}." if count > 1 else ""


def _by_subject(analysis: Analysis, log: Log) -> list[list[LogRow]]:
    """The rows of one kind that name the same things, together. Thousands of rows are then looked up once."""
    groups: dict[Hashable, list[LogRow]] = defaultdict(list)
    for row in events_of(analysis, log):
        named = procedure_of(row) or function_of(row)
        groups[row.table.layout, named and named.key, *[tag.key for tag in tags_of(row)]].append(row)
    return list(groups.values())


def _unknown(names: dict[str, list[Reference]]) -> Iterator[tuple[Reference, str]]:
    """Each name once. Very many are one mistake, such as a wrong column or another plant's export."""
    if len(names) > _MOST_NAMES:
        others = [found[0].text for found in names.values()]
        yield next(iter(names.values()))[0], f" Nor are {len(others) - 1} other names, such as {quoted(others[1])}."
        return
    for found in names.values():
        yield found[0], _more(len(found))


@PHANTOM_DEVICE.check
def unknown_devices(analysis: Analysis) -> Iterator[Finding]:
    """A failure or a bypass under a mistyped tag would count for no function."""
    logs = analysis.project.of(Log)
    if not logs or not all(sheet.content.complete for sheet in analysis.project.of(Sheet)):
        return
    for log in logs:
        retired = set(map(tag_key, log.retired))
        unknown: dict[str, list[Reference]] = defaultdict(list)
        for rows in analysis.remembered(_by_subject, log) if log.knows("retired", "other_tags") else ():
            others = set() if names_our_entry(analysis, rows[0]) else analysis.remembered(other_equipment, log)
            for tag in tags_of(rows[0]):
                if not is_known(analysis, tag) and tag.key not in retired and tag.key not in others:
                    unknown[tag.key] += [tag] * len(rows)
        for tag, more in _unknown(unknown):
            problem = f"{quoted(tag.text)} is not a device of this project.{more}"
            hint = f"{suggestion(tag.text, analysis.remembered(known_tags))}Correct the tag. {_OR_RETIRE}"
            if not log.other_tags:
                hint += " If this is an export of the whole plant, add `other_tags: ignore`."
            elif similar := analysis.remembered(similar_tags).to(tag.text):
                hint = (
                    f"It is too like {similar} to be passed over. Correct it, or give it that tag with `values` under "
                    "`columns`. If it is other equipment, list it under `retired` in this log."
                )
            yield PHANTOM_DEVICE.finding(log.id, tag.text, tag.where, problem, hint)


@INVALID_VALUE.check
def faults_in_our_rows(analysis: Analysis) -> Iterator[Finding]:
    """`other_tags` passes over the mistakes in rows about other equipment, and no others."""
    for log in analysis.project.of(Log):
        alike: dict[Hashable, list[Finding]] = defaultdict(list)
        for row in records_of(analysis, log):
            for fault in row.held_faults:
                alike[row.table, fault.subject, fault.hint].append(fault)
        found = [replace(faults[0], problem=faults[0].problem + _more(len(faults))) for faults in alike.values()]
        yield from with_ways_on(found, [log])


def _has_two_kinds(analysis: Analysis, test: ProofTest) -> bool:
    kinds = {bool(step.row.partial) for step in analysis.plant.steps[test]}
    return len(kinds) == 2


@DOUBTFUL_VALUE.check
def tests_of_no_kind(analysis: Analysis) -> Iterator[Finding]:
    """A test without a Kind counts as a full one. A partial stroke would then end the alert for the full test."""
    for log in analysis.project.of(Log):
        doubtful = []
        for row in records_of(analysis, log) if not log.tests_are and log.knows("tests_are") else ():
            if isinstance(row, ProofTestRow) and row.is_partial is None and "kind" not in row.unread:
                test = analysis.plant.resolve(row.procedure, ProofTest)
                if test and analysis.remembered(_has_two_kinds, test):
                    doubtful.append((row, test))
        if doubtful:
            first, test = doubtful[0]
            problem = f"This test has no Kind, so it counts as a full one, but {test.id} has partial steps too."
            hint = "Write full or partial under Kind. If all such tests were full, add `tests_are: full` to the log."
            yield DOUBTFUL_VALUE.finding(log.id, "tests_are", first.at("kind"), problem + _more(len(doubtful)), hint)


@BROKEN_LINK.check
def unknown_entries(analysis: Analysis) -> Iterator[Finding]:
    """So would a record of a mistyped procedure or function."""
    for log in analysis.project.of(Log):
        if log.knows("retired"):
            groups = analysis.remembered(_by_subject, log)
            yield from _unknown_of_kind(analysis, log, ProofTest, [(procedure_of(rows[0]), rows) for rows in groups])
            yield from _unknown_of_kind(analysis, log, Function, [(function_of(rows[0]), rows) for rows in groups])


def _unknown_of_kind(
    analysis: Analysis, log: Log, kind: type[Entry], named: list[tuple[Reference | None, list[LogRow]]]
) -> Iterator[Finding]:
    retired = set(map(id_key, log.retired))
    unknown: dict[str, list[Reference]] = defaultdict(list)
    for name, rows in named:
        if name is None or analysis.plant.resolve(name, kind):
            continue
        is_retired = not retired.isdisjoint((name.key, id_key(f"{kind.about.prefix}-{name.text}")))
        if not is_retired or analysis.project.find(name.text):
            unknown[name.key] += [name] * len(rows)
    for name, more in _unknown(unknown):
        problem = f"{quoted(name.text)} is not a {kind.about.noun} of this project.{more}"
        hint = f"{suggestion(name.text, [entry.id for entry in analysis.project.of(kind)])}Correct it. {_OR_RETIRE}"
        yield BROKEN_LINK.finding(log.id, name.text, name.where, problem, hint)


@INVALID_VALUE.check
def retired_but_present(analysis: Analysis) -> Iterator[Finding]:
    """`retired` takes nothing out of the figures, and its author must not believe that it does."""
    for log in analysis.project.of(Log):
        for name in log.retired:
            if analysis.plant.has_device(tag_key(name)) or analysis.project.find(name):
                problem = f"{name} is listed as retired, but is still in the project. Its records count."
                hint = "Take it out of `retired`, or out of the design."
                yield INVALID_VALUE.finding(log.id, name, log.at("retired"), problem, hint)


def _tested_by(analysis: Analysis, test: ProofTest) -> set[str]:
    """What its steps name, and those devices of its functions that no procedure names."""
    plant = analysis.plant
    keys = plant.devices_tested(test)
    for function in plant.linked(test, Function):
        named = [plant.devices_tested(other) for other in plant.linked(function, ProofTest)]
        keys |= set(plant.devices(function)).difference(*named) | function.left_outside.keys()
    return keys


@BROKEN_LINK.check
def devices_out_of_place(analysis: Analysis) -> Iterator[Finding]:
    """A record of a real device counts for nothing under a procedure or function that does not have it."""
    for log in analysis.project.of(Log):
        for rows in analysis.remembered(_by_subject, log):
            # A form names the devices that its procedure had then.
            for tag in () if isinstance(rows[0].table, ProvenTests) else tags_of(rows[0]):
                if analysis.plant.has_device(tag.key) and (problem := _out_of_place(analysis, rows[0], tag)):
                    hint = "Correct the tag, or what stands beside it."
                    yield BROKEN_LINK.finding(log.id, tag.text, tag.where, problem + _more(len(rows)), hint)


def _out_of_place(analysis: Analysis, row: LogRow, tag: Reference) -> str:
    plant = analysis.plant
    test, function = plant.resolve(procedure_of(row), ProofTest), plant.resolve(function_of(row), Function)
    if test and test.content.complete and tag.key not in analysis.remembered(_tested_by, test):
        return f"{test.id} does not test {tag.text}."
    if tag.key in analysis.remembered(side_devices) and not plant.users(tag.key):
        return ""
    if function and function.knows("subsystems") and not plant.has_in_channel(function, tag.key):
        return f"{tag.text} is in no channel of {function.id}. If the whole function was bypassed, name no device."
    if isinstance(row, BypassRow) and not row.function and not plant.users(tag.key):
        return f"{tag.text} is in no function's channel, so this bypass would not count. Name the function instead."
    return ""


def _functions_concerned(analysis: Analysis, row: LogRow) -> list[Function]:
    plant = analysis.plant
    if function := plant.resolve(function_of(row), Function):
        return [function]
    if test := plant.resolve(procedure_of(row), ProofTest):
        return plant.linked(test, Function)
    return [function for tag in tags_of(row) for function in plant.users(tag.key)]


def _date_column(row: LogRow) -> str:
    return next((name for name in ("date", "start", "start_time") if name in row.table.columns), "")


@MISSING_FIELD.check
def records_outside_service(analysis: Analysis) -> Iterator[Finding]:
    """Only the time from `in_service` on counts. What several functions share is in service with the first."""
    not_in_service: dict[Function, LogRow] = {}
    for log in analysis.project.of(Log):
        early: dict[Function, list[LogRow]] = defaultdict(list)
        for rows in analysis.remembered(_by_subject, log):
            functions = _functions_concerned(analysis, rows[0])
            if not functions or not all(function.knows("in_service") for function in functions):
                continue
            starts = {function.in_service: function for function in functions if function.in_service}
            if not starts:
                not_in_service.setdefault(functions[0], rows[0])
                continue
            start = datetime.combine(min(starts), time())
            if isinstance(rows[0], ProofTestRow):
                start -= _COMMISSIONING
            if before := [row for row in rows if row.when and row.when < start]:
                early[starts[min(starts)]] += before
        # One `in_service` under `defaults` may be too late for hundreds of functions.
        is_general = len(early) > _MOST_NAMES
        for function, rows in list(early.items())[: 1 if is_general else None]:
            count = sum(map(len, early.values())) if is_general else len(rows)
            problem = f"This record is from before {function.id} went into service, on {function.in_service}."
            hint = "Correct the date, or `in_service`. Only a test may be earlier, by up to 90 days."
            where = rows[0].at(_date_column(rows[0]))
            yield INVALID_VALUE.finding(log.id, function.id, where, problem + _more(count), hint)
    for function, row in list(not_in_service.items())[: 1 if len(not_in_service) > _MOST_NAMES else None]:
        problem = f"This record is about {function.id}, which has no `in_service`, so it would not count."
        if len(not_in_service) > _MOST_NAMES:
            problem += f" The same is true of {len(not_in_service) - 1} more functions."
        hint = "Give the function the day on which it went into operation, like `in_service: 2026-04-03`."
        yield MISSING_FIELD.finding(function.id, "in_service", row.at(_date_column(row)), problem, hint)


@INVALID_VALUE.check
def future_dates(analysis: Analysis) -> Iterator[Finding]:
    """A log holds what has happened. A planned test or a planned end is no record."""
    tonight = datetime.combine(analysis.today, time.max)
    for log in analysis.project.of(Log):
        for table in log.content.tables:
            late: dict[str, list[LogRow]] = defaultdict(list)
            for row in table.rows:
                if isinstance(row, LogRow) and row.when and row.when > tonight:
                    late[_date_column(row)].append(row)
                elif isinstance(row, BypassRow) and row.end and row.end > tonight:
                    late["end"].append(row)
                elif isinstance(row, FailureRow) and row.restored and row.restored > tonight:
                    late["restored"].append(row)
            hint = "Correct the date. Record only what has happened, not what is planned."
            if late and isinstance(table, FilledForm):
                problem = f"{quoted(table.heading['date'])} is in the future."
                yield INVALID_VALUE.finding(log.id, "date", table.places["date"], problem, hint)
                continue
            for column, rows in late.items():
                problem = f"{quoted(rows[0].text(column))} is in the future.{_more(len(rows))}"
                yield INVALID_VALUE.finding(log.id, column, rows[0].at(column), problem, hint)


def _identities(row: LogRow, zone: timedelta) -> list[Hashable]:
    """What makes two rows one record, for each device that it names. Who wrote it down does not matter."""
    when = row.when and row.when + row.shift_to(zone)
    event: Hashable = when
    if isinstance(row, ProofTestRow):
        event = when, row.has_passed, bool(row.is_partial)
    elif isinstance(row, FailureRow):
        event = when, normalised(row.text("failure"))
    elif isinstance(row, TripRow):
        event = when, row.is_demand
    elif isinstance(row, DeferralRow):
        event = row.deferred_to
    return [(tag.key, event) for tag in tags_of(row)] or [event]


@DUPLICATE_ID.check
def repeated_records(analysis: Analysis) -> Iterator[Finding]:
    """Exports overlap. A failure or a demand that stands twice would count twice."""
    seen: dict[Hashable, dict[Hashable, LogRow]] = defaultdict(dict)
    for log in analysis.project.of(Log):
        repeats: dict[tuple[Table, Table], list[tuple[LogRow, LogRow]]] = defaultdict(list)
        for rows in analysis.remembered(_by_subject, log):
            procedure, function = procedure_of(rows[0]), function_of(rows[0])
            entry = analysis.plant.resolve(procedure, ProofTest) or analysis.plant.resolve(function, Function)
            named = procedure or function
            earlier = seen[rows[0].table.layout, entry.key if entry else named and named.key]
            for row in rows:
                for identity in () if row.unread else _identities(row, analysis.remembered(plant_zone)):
                    if (first := earlier.setdefault(identity, row)) is not row:
                        repeats[row.table, first.table].append((row, first))
                        break
        for pairs in repeats.values():
            row, first = pairs[0]
            problem = f"This record also stands at {first.at()}.{_more(len(pairs))}"
            hint = "Delete one. If they are two events on one day, give each its time."
            yield DUPLICATE_ID.finding(log.id, row.table.layout, row.at(), problem, hint)
