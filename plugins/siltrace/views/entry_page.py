"""What every entry's page has, around the sections of its kind."""

from siltrace.analysis.live_values import scope_of, with_live_values
from siltrace.assessment import Assessment
from siltrace.model import rows
from siltrace.model.entry import Entry
from siltrace.model.srs import Srs
from siltrace.views import document as doc
from siltrace.views.catalogue import page_of
from siltrace.views.document import Block
from siltrace.views.layout import Layout, drawn_table
from siltrace.views.pages import alerts, common
from siltrace.views.pages.control import control_section
from siltrace.views.pages.departures import departures_section
from siltrace.views.standing import standing_of_entry


def entry_layout(assessment: Assessment, entry: Entry) -> Layout:
    """The whole page, but for its title and its author's text."""
    findings = common.findings_section(assessment, assessment.findings_on(entry))
    if not entry.knows("title", "description"):
        return Layout([doc.Banner("bad", "This entry cannot be read"), *findings], [])
    page = page_of(entry)
    own = page.layout(assessment, entry)

    above: list[Block] = [_status_line(assessment, entry)]
    if entry.description:
        text = with_live_values(assessment.analysis, entry.description, scope_of(assessment.analysis, entry))
        above.append(doc.Paragraph((text, common.inherited_mark(assessment, entry, "description"))))
    if not page.places_findings:
        if not isinstance(entry, Srs):  # its own banner has the status
            above += alerts.status_banner(standing_of_entry(assessment, entry))
        above += findings
    above += own.above
    if page.text_heading and _has_text_without_heading(entry):
        above.append(doc.Heading(page.text_heading, "text"))
    below = [*own.below, *departures_section(entry), *common.links_section(assessment, entry)]
    below += control_section(assessment, entry)
    return Layout(above, below, own.text)


def table_blocks(assessment: Assessment, entry: Entry, table: rows.Table) -> list[Block]:
    """One of an entry's own tables, as its kind draws it."""
    draw = page_of(entry).draw_table
    assert draw is not None, f"The page of a {entry.about.noun} must say how its tables are drawn."
    return drawn_table(assessment, entry, table, draw)


def _status_line(assessment: Assessment, entry: Entry) -> doc.Paragraph:
    about = [
        common.label(entry.about.noun),
        entry.number,
        entry.origin.document and f"Part of {entry.origin.document}",
        entry.revision and f"Revision {entry.revision}",
        entry.status.title(),
        str(entry.date or ""),
    ]
    parts: list[doc.Inline] = [" · ".join(filter(None, about))]
    if any(function.stage == "specification" for function in assessment.analysis.plant.functions_served(entry)):
        parts.append(doc.Badge("Specification stage", "warn"))
    if page_of(entry).is_printed:
        parts.append(doc.Link("Print view", f"print:{entry.key}"))
    return doc.Paragraph(doc.joined(parts, "\N{EM SPACE}"), "actions")


def _has_text_without_heading(entry: Entry) -> bool:
    for line in entry.content.body.lines:
        if line.strip():
            return not line.startswith("#")
    return False
