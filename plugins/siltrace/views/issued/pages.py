"""An entry's page as a part of a document."""

from siltrace.assessment import Assessment
from siltrace.model.entry import Entry
from siltrace.views import document as doc
from siltrace.views.catalogue import page_of
from siltrace.views.document import Block
from siltrace.views.issued.text import text_blocks
from siltrace.views.layout import titled
from siltrace.views.pages import common, control
from siltrace.views.pages.departures import departures_section


def is_readable(entry: Entry) -> bool:
    return entry.knows("title", "description")


def opening(assessment: Assessment, entry: Entry) -> list[Block]:
    if not is_readable(entry):
        return [doc.Banner("bad", f"{entry.id} cannot be read")]
    return [doc.Paragraph(common.live(assessment, entry, entry.description))] if entry.description else []


def headed(title: str, text: list[Block]) -> list[Block]:
    """An author's text under a heading, unless it starts with one."""
    return text if not title or (text and isinstance(text[0], doc.Heading)) else titled(title, text, "text")


def own_facts(entry: Entry) -> list[tuple[str, doc.Inline]]:
    return [(common.label(name), common.written(value)) for name, value in entry.custom.items()]


def own_control(assessment: Assessment, entry: Entry) -> list[Block]:
    """For a part of a document. One that is signed with the document has nothing to add to its cover."""
    pairs: list[tuple[str, doc.Inline]] = []
    history: list[Block] = []
    if entry.origin.document != assessment.project.settings.id or not entry.origin.document:
        signed = ("revision", "date", "status", "prepared_by", "reviewed_by", "approved_by")
        pairs, history = control.signed_facts(assessment, entry, signed), common.revision_history(entry)
    pairs = [*([("Document number", entry.number)] if entry.number else []), *pairs, *own_facts(entry)]
    blocks = [*([doc.Facts(pairs)] if pairs else []), *history, *control.references(assessment, entry)]
    return titled("Document control", blocks)


def page_blocks(assessment: Assessment, entry: Entry) -> list[Block]:
    """The sections of its kind, around its author's text. A form goes to the field without what stands below that."""
    if not is_readable(entry):
        return opening(assessment, entry)
    page = page_of(entry)
    above, below, text = page.layout(assessment, entry)
    findings = [] if page.places_findings else common.findings_section(assessment, assessment.findings_on(entry))
    departures = [
        doc.without_column(block, "Where") if isinstance(block, doc.Table) else block
        for block in departures_section(entry)
    ]
    return [
        *opening(assessment, entry),
        *findings,
        *above,
        *headed(page.text_heading, text_blocks(assessment, entry, text)),
        *([] if page.is_form else [*below, *departures]),
    ]
