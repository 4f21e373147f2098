"""What a document's cover says, and what stands on each of its pages."""

from siltrace.views import document as doc
from siltrace.views.issued.controlled import IssuedDocument

CONTENTS = "Contents"
_SHORT_CONTENTS = 8
_LONGEST_HEADER = 110


def name_of(document: IssuedDocument) -> str:
    return " ".join(f"{document.entry_id} {document.title}".split())


def header(document: IssuedDocument) -> str:
    text = " ".join(document.title.split())
    if document.kind_name.lower() not in text.lower():
        text = f"{document.kind_name}: {text}".removesuffix(": ")
    return text if len(text) <= _LONGEST_HEADER else f"{text[: _LONGEST_HEADER - 1]}…"


def footer(document: IssuedDocument) -> str:
    """It is followed by "Page n of m"."""
    parts = [document.number or document.entry_id, document.revision and f"Revision {document.revision}"]
    return "".join(f"{part} · " for part in parts if part)


def caution(document: IssuedDocument) -> str:
    """For each page, since a page may be copied without its cover."""
    is_unfit = any(warning.tone == "bad" for warning in document.warnings)
    return ", ".join(filter(None, ["DRAFT" * document.is_draft, "NOT FOR ISSUE" * is_unfit]))


def contents_start_a_page(document: IssuedDocument) -> bool:
    """A few lines of contents go on the cover."""
    return len(document.contents) > _SHORT_CONTENTS


def control(document: IssuedDocument, stamp: str) -> list[doc.Block]:
    """The cover, below its title and its warnings."""
    facts = [
        ("Client", document.client),
        ("Document number", document.number),
        ("Document ID", document.entry_id),
        ("Revision", document.revision),
        ("Date", str(document.date or "")),
        ("Status", document.status[:1].upper() + document.status[1:]),
        *document.facts,
    ]
    blocks: list[doc.Block] = [doc.Facts([(label, value) for label, value in dict.fromkeys(facts) if value])]
    signatures = [[role, name or " ", " ", " "] for role, name in document.signatures]
    history = ["Revision", "Date", "Description", "Prepared by", "Approved by"]
    for table in (
        doc.Table("Approvals", ["Role", "Name", "Signature", "Date"], signatures, style="form"),
        doc.Table("Revision history", history, document.revisions),
        doc.Table("References", ["Document", "Revision"], document.references),
    ):
        if table.rows:
            blocks += [doc.Heading(table.caption, ""), doc.without_empty_columns(table)]
    return [*blocks, doc.note(stamp)]
