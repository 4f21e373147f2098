"""Proof tests and SATs, as forms that a technician can print and fill in."""

from dataclasses import replace

from siltrace import display
from siltrace.analysis.acceptance import diagnostic_checks
from siltrace.analysis.live_values import scope_of, scope_of_step, with_live_values
from siltrace.analysis.plant import Mode
from siltrace.analysis.trip import trip_of
from siltrace.assessment import Assessment
from siltrace.model import rows
from siltrace.model.documents import ProofTest, Sat
from siltrace.model.entry import Entry
from siltrace.model.function import Function
from siltrace.model.typical import is_inherited_item, is_inherited_row
from siltrace.views import document as doc
from siltrace.views.document import Block, Inline, Table, percent
from siltrace.views.pages import common
from siltrace.views.standing import status_of

_RESULT = doc.lines([doc.Styled("tag", "☐ Pass"), doc.Styled("tag", "☐ Fail")])
_ACCEPTED_KEYS = (
    "setpoint",
    "tolerance",
    "trip_delay",
    "effects",
    "logic",
    "safe_state",
    "response_time",
    "trip_mode",
    "reset",
    "on_detected_fault",
    "bypass",
)


def filled_in(assessment: Assessment, entry: Entry, row: rows.Row) -> rows.Row:
    """A step with the live values in its cells filled in."""
    if not isinstance(row, rows.StepRow) or not any("[[" in cell for cell in row.cells):
        return row
    scope = scope_of_step(assessment.analysis, entry, row)
    return replace(row, cells=[with_live_values(assessment.analysis, cell, scope) for cell in row.cells])


def steps_table(assessment: Assessment, test: ProofTest, table: rows.Table) -> Table:
    plant, others = assessment.analysis.plant, table.other_columns()
    steps = [step for step in plant.steps[test] if step.row.table is table]
    boxes = ["As found", "As left"] if status_of(assessment) else ["As found"]
    cells: list[list[Inline]] = []
    for step in steps:
        row, modes = step.row, plant.modes_revealed(step)
        reveals: list[Inline] = [
            (doc.link(fmea, common.row_anchor(mode), mode.item), f" {mode.name}")
            for mode, fmea in {mode.row: mode.fmea for mode in modes}.items()
        ]
        if row.coverage < 1:
            reveals.append(doc.muted(f"Coverage {display.stated_percent(row.coverage)}"))
        devices = list(dict.fromkeys(mode.tag.text for mode in modes))
        devices += [name.text for name in (*row.tags, *row.models) if name.text not in devices]
        if row.is_void:
            reveals = [doc.Badge("Reveals nothing", "warn")]
        texts = filled_in(assessment, test, row)
        cells.append(
            [
                doc.whole(step.number),
                doc.lines([doc.Styled("tag", f"☐ {tag}" if len(devices) > 1 else tag) for tag in devices]),
                (texts.text("action"), common.typical_mark(assessment, test) if is_inherited_row(test, row) else ""),
                texts.text("criteria"),
                doc.lines(reveals) if reveals else row.text("item"),
                "Partial" if row.partial else "Full",
                row.text("interval"),
                *common.other_cells(texts, others),
                *(" " for _ in boxes),
                _RESULT,
            ]
        )
    headers = [
        "Step",
        "Device",
        "Action",
        "Pass criteria",
        "Reveals",
        "Kind",
        "Interval",
        *others,
        *boxes,
        "Result",
    ]
    anchors = [f"step-{step.number}" for step in steps]
    return doc.without_empty_columns(Table(f"Steps of {test.id}", headers, cells, anchors=anchors, style="form"))


def end_to_end(assessment: Assessment, test: ProofTest) -> list[Block]:
    text = with_live_values(assessment.analysis, test.end_to_end, scope_of(assessment.analysis, test))
    trip = (text, common.inherited_mark(assessment, test, "end_to_end"))
    return [Table("End-to-end test", ["Trip test", "Measured time", "Result"], [[trip, " ", _RESULT]], style="form")]


def test_coverage(assessment: Assessment, test: ProofTest) -> list[Block]:
    analysis = assessment.analysis
    cells: list[list[Inline]] = []
    for function in analysis.plant.linked(test, Function):
        for subsystem in analysis.verifications[function].subsystems:
            coverage, partial = subsystem.coverage, subsystem.settings.partial_test_interval
            cells.append(
                [
                    doc.link(function, "working"),
                    subsystem.name,
                    doc.duration(subsystem.interval_h),
                    percent(coverage.proof if coverage else None),
                    subsystem.coverage_basis.capitalize(),
                    doc.duration(partial) if partial else "",
                    percent(coverage.partial if coverage else None) if partial else "",
                ]
            )
    headers = [
        "Function",
        "Subsystem",
        "Proof test every",
        "Share of λDU revealed",
        "Basis",
        "Partial test every",
        "Share that it reveals",
    ]
    blocks: list[Block] = [doc.without_empty_columns(Table("Test coverage", headers, cells))] if cells else []
    mark = common.typical_mark(assessment, test)
    untested: list[list[Inline]] = [
        [item.text, (reason, mark if is_inherited_item(test, item) else "")]
        for item, reason in assessment.analysis.plant.untested_items(test).items()
    ]
    if untested:
        blocks.append(Table("Untested modes", ["Not tested", "Why"], untested))
    return blocks


def record() -> list[Block]:
    roles = ("Tested by", "Witnessed by", "Returned to service, bypasses removed")
    return [
        Table(
            "Test record",
            ["Role", "Name", "Date", "Signature"],
            [[role, " ", " ", " "] for role in roles],
            style="form",
        )
    ]


def log_form(assessment: Assessment, test: ProofTest) -> list[Block]:
    """The fields of a log's table of tests, so that a filled form is typed in as one row."""
    if status_of(assessment) is None:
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


def acceptance(assessment: Assessment, sat: Sat) -> list[Block]:
    cells: list[list[Inline]] = []
    for function in assessment.analysis.plant.linked(sat, Function):
        scope = scope_of(assessment.analysis, function)
        criteria = common.fields(assessment, function, _ACCEPTED_KEYS)
        if trip := trip_of(assessment.analysis, function):
            criteria.insert(0, ("Trip", trip.sentence))
        criteria += [
            (subsystem.name, (f"Votes {subsystem.voting}: ", doc.tags([device.tag for device in subsystem.devices])))
            for subsystem in assessment.analysis.verifications[function].subsystems
        ]
        criteria += [
            (common.label(topic), with_live_values(assessment.analysis, function.requirements[topic], scope))
            for topic in ("manual_shutdown", "output_actions")
            if function.requirements.get(topic)
        ]
        cells += [[doc.link(function), name, value, " ", _RESULT] for name, value in criteria]
    return [
        Table(
            "Acceptance criteria",
            ["Function", "Criterion", "The SRS requires", "As found", "Result"],
            cells,
            style="form",
        )
    ]


def acceptance_steps(assessment: Assessment, sat: Sat, table: rows.Table) -> Table:
    others = table.other_columns()
    cells: list[list[Inline]] = []
    anchors = []
    for number, written in enumerate(sat.rows(rows.StepRow), 1):
        if written.table is table:
            row = filled_in(assessment, sat, written)
            texts = map(row.text, ("tag", "action", "criteria", "diagnostic", "fmea_item"))
            cells.append([row.text("step") or str(number), *texts, *common.other_cells(row, others), " ", _RESULT])
            anchors.append(f"step-{number}")
    headers = ["Step", "Device", "Action", "Pass criteria", "Diagnostic", "FMEA item", *others, "As found", "Result"]
    return doc.without_empty_columns(Table(f"Steps of {sat.id}", headers, cells, anchors=anchors, style="form"))


def unverified_diagnostics(assessment: Assessment, sat: Sat) -> list[Block]:
    checks = diagnostic_checks(assessment.analysis.plant, sat)
    by_name: dict[str, list[Mode]] = {}
    for check in checks:
        if not check.steps:
            by_name.setdefault(check.name, []).extend(check.modes)
    if not by_name:
        return [doc.Paragraph("None: a step verifies each diagnostic that is credited.")] if checks else []
    cells: list[list[Inline]] = []
    for name, modes in by_name.items():
        items = {mode.row: doc.link(mode.fmea, common.row_anchor(mode.row), mode.row.item) for mode in modes}
        cells.append(
            [name, doc.tags(list(dict.fromkeys(mode.tag.text for mode in modes))), doc.joined([*items.values()])]
        )
    how = "A step verifies a diagnostic by naming it, or by naming a mode that it detects under FMEA item."
    return [Table("Diagnostics that no step verifies", ["Diagnostic", "Devices", "FMEA items"], cells), doc.note(how)]
