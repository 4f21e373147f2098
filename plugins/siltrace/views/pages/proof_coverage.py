"""What a proof test reveals. This is for the engineer, and is no part of the form."""

from siltrace import display
from siltrace.analysis.procedures.step_devices import devices_of_step
from siltrace.assessment import Assessment
from siltrace.model.documents import ProofTest
from siltrace.model.function import Function
from siltrace.model.rows import StepRow
from siltrace.views import document as doc
from siltrace.views.document import Block, Inline, Table, percent
from siltrace.views.pages import common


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
    untested: list[list[Inline]] = [
        [item.text, reason] for item, reason in assessment.analysis.plant.untested_items(test).items()
    ]
    blocks += _what_steps_reveal(assessment, test)
    if untested:
        blocks.append(Table("Untested modes", ["Not tested", "Why"], untested))
    return [*blocks, *_left_out(assessment, test)]


def _what_steps_reveal(assessment: Assessment, test: ProofTest) -> list[Block]:
    plant = assessment.analysis.plant
    cells: list[list[Inline]] = []
    for step in plant.steps[test]:
        row = step.row
        reveals: list[Inline] = [
            (doc.link(fmea, common.row_anchor(mode), mode.item), f" {mode.name}")
            for mode, fmea in {mode.row: mode.fmea for mode in plant.modes_revealed(step)}.items()
        ]
        if row.coverage < 1:
            reveals.append(doc.muted(f"Coverage {display.stated_percent(row.coverage)}"))
        if row.is_void:
            reveals = [doc.Badge("Reveals nothing", "warn")]
        if reveals or row.text("item"):
            number = doc.Link(f"Step {step.number}", "", f"step-{step.number}")
            devices = doc.tags([tag.text for tag in devices_of_step(plant, test, row)])
            kind = "Partial" if row.partial else "Full"
            cells.append([number, devices, kind, doc.lines(reveals) if reveals else row.text("item")])
    return [Table("What the steps reveal", ["Step", "Devices", "Kind", "Reveals"], cells)] if cells else []


def _left_out(assessment: Assessment, test: ProofTest) -> list[Block]:
    """What is written, but is not on the form."""
    plant = assessment.analysis.plant
    steps = plant.steps[test]
    parts = []
    if unused := len(list(test.rows(StepRow))) - len(steps):
        parts.append(f"{display.counted(unused, 'step')} of {test.origin.typical}")
    for step in (step for step in steps if step.row.tags):
        printed = {tag.key for tag in devices_of_step(plant, test, step.row)}
        if printed and (others := {tag.key for tag in step.row.tags} - printed):
            parts.append(f"{display.counted(len(others), 'tag')} of step {step.number}")
    return [doc.note(f"Left out: {', '.join(parts)}, for devices that this test does not have.")] if parts else []
