"""Which documents a project has, and each as an `IssuedDocument`."""

from datetime import date
from typing import cast, get_args

from siltrace import display
from siltrace.assessment import Assessment
from siltrace.model.entry import Entry
from siltrace.model.function import Function
from siltrace.model.identifiers import slug
from siltrace.model.srs import Srs
from siltrace.views import document as doc
from siltrace.views.catalogue import page_of
from siltrace.views.entry_page import entry_layout
from siltrace.views.issued.assembly import Assembly
from siltrace.views.issued.controlled import DocumentKind, IssuedDocument, PastRevision, Referenced, Signature
from siltrace.views.issued.text import text_blocks
from siltrace.views.pages import common, registers
from siltrace.views.rendering import full_title
from siltrace.views.trips.matrix_page import cause_and_effect

__all__ = ["DOCUMENT_KINDS", "IssuedDocument", "documents_of"]

DOCUMENT_KINDS = tuple(kind for kind in get_args(DocumentKind) if kind != "other")


def _page(assessment: Assessment, entry: Entry) -> list[doc.Block]:
    above, below, text = entry_layout(assessment, entry)
    return [*above[1:], *text_blocks(assessment, entry, text), *([] if page_of(entry).is_form else below)]


def _document(assessment: Assessment, entry: Entry) -> IssuedDocument:
    parts = Assembly()
    parts.add(entry, full_title(entry), _page(assessment, entry), 1, "landscape" if page_of(entry).is_wide else "")
    functions = assessment.project.of(Function) if isinstance(entry, Srs) else []
    if functions:
        parts.add("sif-list", "SIF list", registers.sif_list(assessment), 1, "landscape")
        parts.add("cause-and-effect", "Cause and effect", cause_and_effect(assessment), 1, "landscape")
        parts.add("data-sheets", "Data sheets", [], 1, "portrait")
    for function in functions:
        parts.add(function, full_title(function), _page(assessment, function), 2, "portrait")
    errors = common.open_errors(assessment.findings)
    return IssuedDocument(
        kind=cast(DocumentKind, entry.about.name if entry.about.name in DOCUMENT_KINDS else "other"),
        kind_name="Safety requirements specification" if isinstance(entry, Srs) else common.label(entry.about.noun),
        file_stem=slug(entry.id),
        entry_id=entry.id,
        title=entry.title,
        client=assessment.project.settings.client,
        number=entry.number,
        revision=entry.revision,
        date=entry.date,
        status=entry.status,
        is_draft=entry.status != "approved",
        facts=[],
        signatures=[
            Signature(common.label(key), getattr(entry, key)) for key in ("prepared_by", "reviewed_by", "approved_by")
        ],
        revisions=[
            PastRevision(one.revision, str(one.date or ""), one.description, one.prepared_by, one.approved_by)
            for one in entry.revisions
        ],
        references=[Referenced(name.text, revision) for name, revision in entry.references.items()],
        warnings=[doc.Banner("bad", f"Not for issue: {display.counted(len(errors), 'error')} open")] if errors else [],
        blocks=parts.blocks(),
        sources=[entry, *functions],
    )


def documents_of(
    assessment: Assessment, kind: str | None = None, entry: Entry | None = None, as_of: date | None = None
) -> list[IssuedDocument]:
    """All of them, the SRS first; or those of one kind; or one entry's own. `as_of` is the status report's day."""
    entries = [entry] if entry else [one for one in assessment.project.entries.values() if page_of(one).is_printed]
    return [_document(assessment, one) for one in entries if kind in (None, one.about.name)]
