"""Document control on a page and on a cover: number, revision, signatures, parts and references."""

from siltrace.analysis.parts import parts_of
from siltrace.assessment import Assessment
from siltrace.model.entry import SIGNED_KEYS, Entry
from siltrace.views import document as doc
from siltrace.views.document import Block, Inline, Table
from siltrace.views.pages import common


def identity(assessment: Assessment, entry: Entry) -> list[tuple[str, Inline]]:
    """Its number, and the document whose revision and signatures it has."""
    pairs: list[tuple[str, Inline]] = [("Document number", entry.number)] if entry.number else []
    if document := assessment.project.find(entry.origin.document):
        number = doc.muted(f" ({document.number})") if document.number else ""
        pairs.append(("Part of", (doc.link(document), number)))
    elif entry.part_of and entry.knows("revision"):
        pairs.append(("Its users are part of", entry.part_of.text))  # a typical with signatures of its own
    elif entry.part_of or not entry.knows("part_of"):
        pairs.append(("Part of", doc.Badge(entry.part_of.text if entry.part_of else "Unreadable", "bad")))
    return pairs


def signed_facts(assessment: Assessment, entry: Entry, keys: tuple[str, ...]) -> list[tuple[str, Inline]]:
    return common.fields(assessment, assessment.project.find(entry.origin.document) or entry, keys)


def references(assessment: Assessment, entry: Entry) -> list[Block]:
    rows: list[list[Inline]] = []
    for name, revision in entry.references.items():
        other = assessment.project.find(name.text)
        rows.append([doc.link(other) if other else name.text, revision])
    return [Table("References", ["Referenced document", "Revision"], rows)] if rows else []


def control_section(assessment: Assessment, entry: Entry) -> list[Block]:
    pairs = identity(assessment, entry)
    pairs += signed_facts(assessment, entry, tuple(key for key in SIGNED_KEYS if key != "revisions"))
    if parts := parts_of(assessment.analysis, entry):
        pairs.append(("Signed with it", doc.links(parts)))
    pairs += common.fields(assessment, entry, ["tags"])
    pairs += [
        (name, (common.written(value), common.inherited_mark(assessment, entry, f"custom.{name}")))
        for name, value in entry.custom.items()
    ]
    if entry.review_due:
        pairs.append(("Five-year review due", entry.review_due.isoformat()))
    if review := assessment.last_reviews.get(entry.key):
        remark = ", as an editorial change" if review.is_editorial else ""
        pairs.append(("Reviewed against its links", f"{review.on} by {review.by}{remark}"))
    pairs.append(("File", doc.Styled("code", entry.file)))
    heading = doc.Heading("Document control", "document-control")
    return [heading, doc.Facts(pairs), *common.revision_history(entry), *references(assessment, entry)]
