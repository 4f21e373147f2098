"""A site acceptance test's page: its derived cases, its own steps, criteria and a record to fill in."""

from siltrace.assessment import Assessment
from siltrace.model.documents import Sat
from siltrace.views.document import Block
from siltrace.views.layout import KindPage, Layout, Passage, Skeleton, attached_tables, drawn_table, titled
from siltrace.views.pages import common, procedure, sat_form, sat_results


def layout(assessment: Assessment, entry: Sat) -> Layout:
    tables = [
        (table.span, drawn_table(assessment, entry, table, procedure.acceptance_steps))
        for table in entry.content.tables
        if table.span
    ]
    form: list[Passage | Block] = [
        Passage(entry, 0, len(entry.content.body.lines), tables),
        *titled("Steps", attached_tables(assessment, entry, procedure.acceptance_steps)),
        *titled("Cases", sat_form.derived_cases(assessment, entry)),
        *titled("Acceptance criteria", sat_form.criteria(assessment, entry)),
        *titled("Test record", procedure.record()),
    ]
    below = titled("Diagnostics that no step verifies", procedure.unverified_diagnostics(assessment, entry))
    return Layout([*common.details(assessment, entry), *sat_results.summary(assessment, entry)], below, form)


PAGE = KindPage(
    kind=Sat,
    layout=layout,
    skeleton=Skeleton(
        also_needed=("functions",),
        headers=("Action", "Pass criteria", "Diagnostic"),
        examples={"cases": " derived"},
    ),
    draw_table=procedure.acceptance_steps,
    blocks={"acceptance": sat_form.criteria},
    is_printed=True,
    is_form=True,
)
