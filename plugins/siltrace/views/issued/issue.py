"""Which documents a project has, and each as an `IssuedDocument`."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import cast, get_args

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.assessment import Assessment
from siltrace.model.documents import Data
from siltrace.model.entry import Entry
from siltrace.model.function import Function
from siltrace.model.hazard import Hazard, Layer
from siltrace.model.identifiers import slug, unique_names
from siltrace.model.srs import Srs
from siltrace.views import document as doc
from siltrace.views.catalogue import page_of
from siltrace.views.issued import pages
from siltrace.views.issued.assembly import Assembly
from siltrace.views.issued.controlled import DocumentKind, IssuedDocument, PastRevision, Referenced, Signature
from siltrace.views.issued.day import for_issue
from siltrace.views.issued.lopa import lopa_blocks
from siltrace.views.issued.srs import srs_blocks
from siltrace.views.issued.status import status_blocks, status_warnings
from siltrace.views.issued.verification import verification_blocks
from siltrace.views.issued.warnings import cover_warnings
from siltrace.views.pages import common, control
from siltrace.views.rendering import full_title
from siltrace.views.standing import ForIssue

__all__ = ["DOCUMENT_KINDS", "IssuedDocument", "documents_of", "file_names"]

DOCUMENT_KINDS = tuple(kind for kind in get_args(DocumentKind) if kind != "other")
_REPORTS = {"verification": "SIL verification report", "status": "Status report", "lopa": "LOPA report"}
"""They are about the whole project, and have no entry of their own."""
_SIGNERS = ("prepared_by", "reviewed_by", "approved_by")
_LONGEST_NAME = 110


def _stems(analysis: Analysis) -> dict[Entry | str, str]:
    entries = [entry for entry in analysis.project.entries.values() if page_of(entry).is_printed]
    srs = analysis.settings.id
    names = [
        *(slug(entry.id) for entry in entries),
        *(f"{slug(srs)[:80]}-{kind}" if srs else kind for kind in _REPORTS),
    ]
    return dict(zip([*entries, *_REPORTS], unique_names(names, _LONGEST_NAME), strict=True))


def file_names(assessment: Assessment) -> dict[Entry, str]:
    """The entries that are a document of their own, each with a name for its file."""
    return {entry: name for entry, name in assessment.analysis.remembered(_stems).items() if isinstance(entry, Entry)}


def _signed_as(assessment: Assessment, entry: Entry, stem: str) -> IssuedDocument:
    """A cover with the entry's number, revision and signatures."""
    facts = [(name, doc.text_of(value)) for name, value in control.identity(assessment, entry) if name == "Part of"]
    if entry.review_due:
        facts.append(("Review due", entry.review_due.isoformat()))
    return IssuedDocument(
        kind=cast(DocumentKind, entry.about.name if entry.about.name in DOCUMENT_KINDS else "other"),
        kind_name=common.label(entry.about.noun),
        file_stem=stem,
        entry_id=entry.id,
        title=entry.title,
        client=assessment.project.settings.client,
        number=entry.number,
        revision=entry.revision,
        date=entry.date,
        status=entry.status,
        is_draft=entry.status != "approved",
        facts=facts,
        signatures=[Signature(common.label(key), getattr(entry, key)) for key in _SIGNERS],
        revisions=[
            PastRevision(one.revision, str(one.date or ""), one.description, one.prepared_by, one.approved_by)
            for one in entry.revisions
        ],
        references=[Referenced(name.text, revision) for name, revision in entry.references.items()],
        warnings=[],
        blocks=[],
        sources=[],
    )


def _unapproved(cover: IssuedDocument, parts: Sequence[Entry]) -> list[doc.Banner]:
    """An approved cover must not lend its signatures to a part that has its own, and is a draft."""
    drafts = [] if cover.is_draft else [part.id for part in parts if part.status != "approved"]
    return [doc.Banner("warn", "Parts of it are not approved yet", display.listed(drafts))] if drafts else []


def _of_entry(assessment: ForIssue, entry: Entry, stem: str) -> IssuedDocument:
    cover = _signed_as(assessment, entry, stem)
    if isinstance(entry, Srs):
        sources = [entry, *assessment.project.of(Function)]
        return replace(
            cover,
            kind_name="Safety requirements specification",
            warnings=[*cover_warnings(assessment, sources), *_unapproved(cover, sources)],
            blocks=srs_blocks(assessment, entry),
            sources=sources,
        )
    own = pages.own_facts(entry)
    blocks = [*([doc.Facts(own)] if own else []), *pages.page_blocks(assessment, entry)]
    parts = Assembly()
    is_wide = page_of(entry).is_wide and not page_of(entry).is_form
    parts.add(entry, full_title(entry), blocks, page="landscape" if is_wide else "portrait")
    sources = list(filter(None, [entry, assessment.project.find(entry.origin.typical)]))
    return replace(cover, warnings=cover_warnings(assessment, sources, entry), blocks=parts.blocks(), sources=sources)


def _report_cover(assessment: Assessment, kind: str, stem: str) -> IssuedDocument:
    """A report is issued with the SRS, and so has its revision and signatures, but a number of its own."""
    srs = assessment.project.settings
    cover = _signed_as(assessment, srs, stem)
    goes_with = " ".join(filter(None, [srs.number or srs.id, srs.revision and f"revision {srs.revision}"]))
    return replace(
        cover,
        kind=cast(DocumentKind, kind),
        kind_name=_REPORTS[kind],
        entry_id=f"{srs.id}-{kind}" if srs.id else kind,
        number=getattr(srs.report_numbers, kind, ""),
        facts=[*([("Goes with the SRS", goes_with)] if srs.id else []), *cover.facts],
    )


def _design_report(assessment: ForIssue, kind: str, stem: str) -> IssuedDocument:
    cover, project = _report_cover(assessment, kind, stem), assessment.project
    parts: Sequence[Entry] = project.of(Hazard) if kind == "lopa" else project.of(Function)
    sources: list[Entry] = [*parts, *project.of(Layer)] if kind == "lopa" else [*project.of(Data)]
    return replace(
        cover,
        warnings=[*cover_warnings(assessment, sources), *_unapproved(cover, parts)],
        blocks=lopa_blocks(assessment) if kind == "lopa" else verification_blocks(assessment),
        sources=sources,
    )


def _status_report(today: Assessment, day: date, stem: str) -> IssuedDocument:
    """Nobody has signed it: it is made anew on each day."""
    assessment = ForIssue(today.analysis, today.findings, day)
    cover = _report_cover(assessment, "status", stem)
    return replace(
        cover,
        title=f"{cover.title}, on {day}" if cover.title else f"On {day}",
        facts=[fact for fact in cover.facts if fact[0] != "Review due"],
        revision="",
        date=day,
        status="",
        is_draft=False,
        signatures=[Signature(role, "") for role, _ in cover.signatures],
        revisions=[],
        references=[],
        warnings=[*cover_warnings(assessment, []), *status_warnings(assessment)],
        blocks=status_blocks(assessment),
    )


def documents_of(
    assessment: Assessment, kind: str | None = None, entry: Entry | None = None, as_of: date | None = None
) -> list[IssuedDocument]:
    """All of them, the SRS first; or those of one kind; or one entry's own. `as_of` is the status report's day."""
    stems = assessment.analysis.remembered(_stems)
    if entry:
        return [_of_entry(for_issue(assessment), entry, stems.get(entry) or slug(entry.id))]
    reports = [name for name in _REPORTS if name != "lopa" or assessment.project.of(Hazard)]
    entries = [one for one in stems if isinstance(one, Entry)]
    in_turn: list[Entry | str] = [*(one for one in entries if isinstance(one, Srs)), *reports]
    in_turn += [one for one in entries if not isinstance(one, Srs)]
    wanted = [one for one in in_turn if kind in (None, one if isinstance(one, str) else one.about.name)]
    design = for_issue(assessment) if any(one != "status" for one in wanted) else None
    documents = []
    for one in wanted:
        if design is None or one == "status":
            documents.append(_status_report(assessment, as_of or assessment.analysis.today, stems[one]))
        elif isinstance(one, str):
            documents.append(_design_report(design, one, stems[one]))
        else:
            documents.append(_of_entry(design, one, stems[one]))
    return documents
