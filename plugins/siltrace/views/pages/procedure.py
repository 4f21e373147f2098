"""What the forms of proof tests and SATs have in common, and a SAT's own steps."""

from dataclasses import replace

from siltrace.analysis.acceptance import diagnostic_checks
from siltrace.analysis.live_values import scope_of_step, with_live_values
from siltrace.analysis.plant import Mode
from siltrace.assessment import Assessment
from siltrace.model import rows
from siltrace.model.documents import Sat
from siltrace.model.entry import Entry
from siltrace.views import document as doc
from siltrace.views.document import Block, Inline, Table
from siltrace.views.pages import common

_RESULT = doc.lines([doc.Styled("tag", "☐ Pass"), doc.Styled("tag", "☐ Fail")])


def filled_in(assessment: Assessment, entry: Entry, row: rows.Row) -> rows.Row:
    """A step with the live values in its cells filled in."""
    if not isinstance(row, rows.StepRow) or not any("[[" in cell for cell in row.cells):
        return row
    scope = scope_of_step(assessment.analysis, entry, row)
    return replace(row, cells=[with_live_values(assessment.analysis, cell, scope) for cell in row.cells])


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
