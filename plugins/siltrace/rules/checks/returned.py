"""Results that come back: figures that cannot be judged, and forms that prove less than they seem to."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.log_events import events_of, judgements_in
from siltrace.analysis.procedures.lines import lines_of
from siltrace.analysis.procedures.returned import Returned, forms_in, forms_of, last_outcomes
from siltrace.display import counted, listed
from siltrace.model.documents import ProofTest, Sat
from siltrace.model.findings import Finding, quoted, suggestion
from siltrace.model.identifiers import id_key
from siltrace.model.log import Log
from siltrace.model.log_forms import CASE, PARTIAL_STEP, FilledForm, FilledRow
from siltrace.model.log_rows import ProofTestRow
from siltrace.model.paste import mapping_lines
from siltrace.model.rows import Row
from siltrace.rules.checks.broken_links import BROKEN_LINK
from siltrace.rules.checks.input import INVALID_VALUE
from siltrace.rules.checks.slips import DOUBTFUL_VALUE
from siltrace.rules.declaration import Rule, rule

INCOMPLETE_FORM = rule(
    "incomplete-form",
    family="Evidence",
    severity="warning",
    when="A filled form has rows that are empty, added, changed or missing, or its procedure has changed since it "
    "was printed. No later record makes up for that.",
    why="It looks like a finished test, but proves only a part of one.",
    remedy="Export a new form, test what is left, and add it to the log. Or put a name beside Closed by in the form.",
)
PARTIAL_RECORD = rule(
    "partial-record",
    family="Evidence",
    severity="note",
    when="A form proves only a part of today's procedure, but was valid when it was filled in, or has been dealt with. "
    "Or a test has a trip point or a response time for which no limit is specified.",
    why="An assessor must see what a record does not prove.",
    remedy="Nothing is needed. To have figures judged, give the function `trip_on`, `tolerance` and `response_time`.",
)

_ONE_CAMPAIGN_DAYS = 31


def _header(row: Row, column: str) -> str:
    return row.table.headers[row.table.columns[column]]


def _more(rows: Sequence[object]) -> str:
    return f" The same is true in {counted(len(rows) - 1, 'more row')}." if len(rows) > 1 else ""


@DOUBTFUL_VALUE.check
def figures_not_understood(analysis: Analysis) -> Iterator[Finding]:
    """Such a figure may hide a failure. It is no error, since a log may have its own column of that name."""
    for log in analysis.project.of(Log):
        alike = defaultdict(list)
        for row, judgement in judgements_in(analysis, log).items():
            for column, fault in judgement.doubts.items():
                alike[row.table, column, fault.hint].append((row, fault))
        for (_, column, _), found in alike.items():
            row, fault = found[0]
            name = _header(row, column)
            problem = f"{name}: {fault.problem} So this figure is not judged.{_more(found)}"
            hint = f"{fault.hint} If the column means something else, rename it, or add this to the log:"
            paste = mapping_lines("columns", [name], "ignore")
            yield DOUBTFUL_VALUE.finding(log.id, name, row.at(column), problem, hint, paste=paste)


@INVALID_VALUE.check
def figures_on_forms(analysis: Analysis) -> Iterator[Finding]:
    """On a form, these columns are nobody's own."""
    for log in analysis.project.of(Log):
        for form in forms_in(analysis, log):
            for row, judgement in form.judgements.items():
                for column, fault in judgement.doubts.items():
                    problem = f"{_header(row, column)}: {fault.problem} So this row proves nothing."
                    yield INVALID_VALUE.finding(log.id, column, row.at(column), problem, fault.hint)


@PARTIAL_RECORD.check
def figures_without_limits(analysis: Analysis) -> Iterator[Finding]:
    """Nobody must believe that such a figure was checked."""
    for log in analysis.project.of(Log):
        judged = [*judgements_in(analysis, log).items()]
        unjudged: dict[str, list[Row]] = defaultdict(list)
        for row, judgement in (
            *judged,
            *(pair for form in forms_in(analysis, log) for pair in form.judgements.items()),
        ):
            for column in judgement.without_limit:
                unjudged[column].append(row)
        for column, rows in unjudged.items():
            keys = "a `tolerance` beside `trip_on` and `setpoint`" if column == "trip_point" else "a `response_time`"
            hint = f"Give the function {keys}."
            if isinstance(rows[0], FilledRow):
                hint = (
                    "Judge it yourself, since a form keeps the limits that it was printed with. "
                    f"For new forms, give the function {keys}."
                )
            name = _header(rows[0], column)
            problem = f"{name}: {quoted(rows[0].text(column))} has no limit, so it is not judged.{_more(rows)}"
            yield PARTIAL_RECORD.finding(log.id, name, rows[0].at(column), problem, hint)


@BROKEN_LINK.check
def forms_of_nothing(analysis: Analysis) -> Iterator[Finding]:
    """The form of a procedure that is gone would count for nothing."""
    for log in analysis.project.of(Log):
        known = {form.form for form in forms_in(analysis, log)}
        for table in log.content.tables if log.knows("retired") else ():
            name = table.heading["subject"] if isinstance(table, FilledForm) and table not in known else ""
            if name and id_key(name) not in map(id_key, log.retired):
                ids = [entry.id for entry in (*analysis.project.of(ProofTest), *analysis.project.of(Sat))]
                problem = f"This form is for {quoted(name)}, which is no proof test or SAT of this project."
                hint = f"{suggestion(name, ids)}If it is gone from the plant, list it under `retired` in this log."
                yield BROKEN_LINK.finding(log.id, name, table.where, problem, hint)


def _numbers(rows: Sequence[FilledRow]) -> str:
    return listed(str(row.line) for row in rows)


def _are(rows: Sequence[FilledRow]) -> str:
    return f"Row {_numbers(rows)} is" if len(rows) == 1 else f"Rows {_numbers(rows)} are"


def _gaps(form: Returned) -> list[str]:
    """How it falls short of what was printed."""
    printed = [row for row in form.rows if row.fingerprint and not row.unread]
    empty = [row for row in printed if row.has_passed is None and form.verdict(row) is None]
    gaps = []
    if untested := [row for row in empty if row.is_test]:
        gaps.append(f"{_are(untested)} not tested.")
    if unticked := [row for row in empty if not row.is_test]:
        gaps.append(f"{_are(unticked)} preparation or restoration, and not ticked.")
    if added := [row for row in form.rows if not row.fingerprint]:
        gaps.append(f"{_are(added)} added or changed, so a pass there proves nothing.")
    if not form.form.is_intact:
        gaps.append("Some of what was printed is changed or missing.")
    return gaps


def _changes(form: Returned) -> list[str]:
    """How today's form differs from it."""
    entry, revision = form.entry, form.form.heading["revision"]
    changes = []
    if revision != entry.revision:
        changes.append(f"It is of revision {revision or 'none'}, and {entry.id} is now at {entry.revision or 'none'}.")
    if form.lacking and form.form.is_intact:
        names = (
            f"cases of {texts['function']}" if texts["part"] == CASE else f"No. {texts['number']}"
            for texts in form.lacking
        )
        numbers = listed(dict.fromkeys(names))
        changes.append(f"Since it was printed, these are new or have changed: {numbers}.")
    return changes


def _proves(form: Returned) -> str:
    if isinstance(form.entry, Sat):
        passed = sum(bool(form.verdict(row)) and row not in form.outdated for row in form.rows)
        return f"It proves {passed} of the {len(lines_of(form.analysis, form.entry))} rows of {form.entry.id}."
    if form.renews_all:
        return f"It counts as a pass of {form.entry.id}."
    kinds = {kind: [one.text for one, passed in form.devices.items() if passed == kind] for kind in ("full", "partial")}
    renewed = [f"the {kind} test of {listed(tags)}" for kind, tags in kinds.items() if tags]
    return f"It renews only {', and '.join(renewed)}." if renewed else "It renews nothing."


def _tests(analysis: Analysis, test: ProofTest) -> list[ProofTestRow]:
    rows = (row for log in analysis.project.of(Log) for row in events_of(analysis, log))
    tests = (row for row in rows if isinstance(row, ProofTestRow) and row.has_passed and not row.is_partial)
    return [row for row in tests if not row.unread and analysis.plant.resolve(row.procedure, ProofTest) is test]


def _is_made_good(form: Returned) -> bool:
    """Whether other records prove what this one leaves open."""
    analysis, entry = form.analysis, form.entry
    if isinstance(entry, Sat):
        forms = forms_of(analysis, entry)
        is_covered = {line.fingerprint for line in lines_of(analysis, entry)} <= last_outcomes(forms).keys()
        return is_covered and len(forms) > 1 and (forms[-1] is not form or form.is_as_printed)
    others = [row for row in analysis.remembered(_tests, entry) if row.when and row.table.where != form.form.where]
    later = [row for row in others if row.when and form.when and row.when >= form.when]
    if any(not row.tags for row in later):
        return True
    # A repeat on a new form need not test again what has just passed.
    days = (row for row in others if row.when and form.when and (form.when - row.when).days < _ONE_CAMPAIGN_DAYS)
    passed = {tag.key for row in days for tag in row.tags}
    left = {device.key for device, kind in form.devices.items() if kind != "full"}
    return bool(left) and left <= passed and form.is_as_printed


def _is_partial_test(form: Returned) -> bool:
    """Its partial steps are done, and no others were begun."""
    tests = [row for row in form.rows if row.is_test]
    done = [row for row in tests if row.has_passed is not None]
    return form.is_as_printed and bool(done) and done == [row for row in tests if row.text("part") == PARTIAL_STEP]


def _findings(analysis: Analysis) -> dict[Rule, list[Finding]]:
    findings: dict[Rule, list[Finding]] = {INCOMPLETE_FORM: [], PARTIAL_RECORD: []}
    for log in analysis.project.of(Log):
        for form in forms_in(analysis, log):
            gaps, changes = _gaps(form), _changes(form)
            if not form.when or not form.rows[0].signed_by or not (gaps or changes):
                continue
            is_valid = not form.lacking or (form.was_valid and isinstance(form.entry, ProofTest))
            problem = " ".join([*gaps, *changes, _proves(form)])
            is_whole = is_valid and (not gaps or _is_partial_test(form))
            if is_whole or form.rows[0].closed_by or _is_made_good(form):
                kind, hint = PARTIAL_RECORD, "Nothing is needed."
            else:
                kind, hint = INCOMPLETE_FORM, INCOMPLETE_FORM.remedy
                if not is_valid and form.form.is_intact and isinstance(form.entry, ProofTest):
                    hint += f" If the change came after this test, give {form.entry.id} the `date` of the change."
            findings[kind].append(kind.finding(log.id, form.form.where.file, form.form.where, problem, hint))
    return findings


@INCOMPLETE_FORM.check
def incomplete_forms(analysis: Analysis) -> Iterator[Finding]:
    """Half a test must not be taken for a whole one."""
    yield from analysis.remembered(_findings)[INCOMPLETE_FORM]


@PARTIAL_RECORD.check
def earlier_forms(analysis: Analysis) -> Iterator[Finding]:
    """A form that is history still says what it did not prove."""
    yield from analysis.remembered(_findings)[PARTIAL_RECORD]
