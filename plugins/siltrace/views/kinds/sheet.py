"""A sheet's page: its title block, drawing and bill of materials."""

from siltrace.assessment import Assessment
from siltrace.model.documents import Sheet
from siltrace.model.rows import BomRow
from siltrace.views.layout import KindPage, Layout, Skeleton, all_tables, attached_tables, titled
from siltrace.views.pages import common, hardware
from siltrace.views.pages.as_found import as_found


def layout(assessment: Assessment, entry: Sheet) -> Layout:
    above = [*common.details(assessment, entry, "drawing"), *hardware.drawing(entry)]
    below = titled("Bill of materials", attached_tables(assessment, entry, hardware.sheet_table))
    tags = (tag for row in entry.rows(BomRow) for tag in row.tags)
    return Layout(above, below + titled("Trip points as found", as_found(assessment, tags)))


PAGE = KindPage(
    kind=Sheet,
    layout=layout,
    skeleton=Skeleton(
        also_needed=("functions",),
        headers=("Device tag", "Description", "Type", "SC", "Model"),
    ),
    draw_table=hardware.sheet_table,
    blocks={"bom": all_tables(hardware.sheet_table)},
)
