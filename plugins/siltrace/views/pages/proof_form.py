"""The parts of a proof test that a technician prints and fills in."""

from collections.abc import Sequence

from siltrace.analysis.procedures.form import FormRow, form_of
from siltrace.analysis.procedures.trip_tests import with_trip_test
from siltrace.assessment import Assessment
from siltrace.model import rows
from siltrace.model.documents import ProofTest
from siltrace.views import document as doc
from siltrace.views.document import Block, Inline, Table
from siltrace.views.pages import common
from siltrace.views.standing import is_operated

_RESULT = doc.lines([doc.Styled("tag", "☐ Pass"), doc.Styled("tag", "☐ Fail")])
_SHORT = 14
"""Letters that fit a line of the Device column, and so need not be parted from their unit."""
_FACTS = {
    "interval": "Test interval",
    "partial_interval": "Partial test interval",
    "sheets": "Sheets",
    "like": "Based on",
    "table": "Steps from",
}


def covers(assessment: Assessment, test: ProofTest) -> list[Block]:
    """The typical is named here, and not again on each line that comes from it."""
    facts: list[tuple[str, Inline]] = []
    for key, label in _FACTS.items():
        if not test.lacks(key) and common.is_shown(assessment, key):
            mark = common.inherited_mark(assessment, test, key) if key in test.origin.derived else ""
            facts.append((label, (common.field(assessment, test, key), mark)))
    form = form_of(assessment.analysis, test)
    for function, words in form.covers:
        facts.append((function.id, doc.lines([doc.link(function, text=function.title), words])))
    blocks: list[Block] = [doc.Facts(facts)]
    if {row.is_partial for row in form.steps} == {True, False}:
        partial = "In a partial test, leave out the trip test, and do only the steps that are marked “Partial test”."
        blocks.append(doc.Paragraph(partial))
    return blocks


def checklist(caption: str, things: Sequence[FormRow]) -> list[Block]:
    cells: list[list[Inline]] = [[row.number, row.action, doc.Styled("tag", "☐ Done"), " "] for row in things]
    return [Table(caption, ["Step", "Action", "Done", "Initials"], cells, style="ticks")] if cells else []


def trip_test(assessment: Assessment, test: ProofTest) -> list[Block]:
    analysis = assessment.analysis
    form = form_of(analysis, test)
    blocks: list[Block] = []
    if form.trip_test:
        first = "Do this before anything is cleaned, moved or adjusted, and write down what you find."
        blocks += [doc.Paragraph(first), _to_fill_in("Trip test", form.trip_test)]
    for function, _ in form.covers:
        if test not in (others := analysis.remembered(with_trip_test, function)):
            blocks.append(doc.Paragraph((f"The trip test of {function.id} is in ", doc.links(others), ".")))
    return blocks


def steps_table(assessment: Assessment, test: ProofTest, table: rows.Table) -> Table:
    steps = [row for row in form_of(assessment.analysis, test).steps if row.step and row.step.row.table is table]
    drawn = _to_fill_in(f"Steps of {test.id}", steps)
    first_rows = {row.number: row for row in reversed(steps)}
    drawn.anchors = [f"step-{row.number}" if first_rows[row.number] is row else "" for row in steps]
    return drawn


def _to_fill_in(caption: str, form_rows: Sequence[FormRow]) -> Table:
    cells: list[list[Inline]] = [
        [row.number, _device(row), _action(row), row.criteria, " ", " ", _RESULT] for row in form_rows
    ]
    headers = ["Step", "Device", "Action", "Pass criteria", "As found", "As left", "Result"]
    return Table(caption, headers, cells, style="steps")


def _device(row: FormRow) -> Inline:
    facts: list[Inline] = [row.service, row.range and f"Range {row.range}"]
    if row.setpoint and row.kind == "step":  # a trip point has it in its pass criteria
        tolerance = doc.Styled("tag", f"± {row.tolerance}") if len(row.tolerance) < _SHORT else f"± {row.tolerance}"
        facts.append((f"Setpoint {row.setpoint} ", tolerance if row.tolerance else ""))
    return doc.lines([doc.strong(row.tag), *filter(None, facts)]) if row.tag else ""


def _action(row: FormRow) -> Inline:
    parts: list[Inline] = [row.action, *(doc.muted(f"{header}: {text}") for header, text in row.notes)]
    if row.is_partial:
        parts.append(doc.Badge("Partial test"))
    if row.step and row.step.row.is_void:
        parts.append(doc.Badge("Reveals nothing", "warn"))
    return doc.lines(parts) if len(parts) > 1 else row.action


def log_form(assessment: Assessment, test: ProofTest) -> list[Block]:
    """The fields of a log's table of tests, so that a filled form is typed in as one row."""
    if not assessment.analysis.remembered(is_operated):
        return []
    kinds = doc.lines([doc.Styled("tag", "☐ Full"), doc.Styled("tag", "☐ Partial")])
    what: list[Inline] = [" ", test.id, test.revision or " ", kinds, " ", " "]
    return [
        Table(
            "What was tested",
            ["Date", "Procedure", "Revision", "Kind", "Device tag", "Work order"],
            [what],
            style="form",
        ),
        Table("How it went", ["As found", "As left", "Result", "Tested by"], [[" ", " ", _RESULT, " "]], style="form"),
        doc.note(
            "Enter these fields in the log. Leave Device tag empty if every device was tested. If a step failed as "
            "found, the result is Fail: record the failure too, and the repeated test as a row of its own."
        ),
    ]
