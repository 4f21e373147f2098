"""A controlled document as plain values: what its cover says, and its blocks."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from siltrace.model.entry import Entry
from siltrace.views import document as doc

DocumentKind = Literal["srs", "verification", "status", "lopa", "fmea", "proof-test", "sat", "other"]


class Signature(NamedTuple):
    role: str
    name: str


class PastRevision(NamedTuple):
    revision: str
    date: str
    description: str
    prepared_by: str
    approved_by: str


class Referenced(NamedTuple):
    document: str
    revision: str


@dataclass(frozen=True, kw_only=True)
class IssuedDocument:
    """All that a renderer needs. It draws the cover, the revision history, the references and the contents itself."""

    kind: DocumentKind
    kind_name: str
    """As the cover says it: "Safety requirements specification"."""
    file_stem: str
    entry_id: str
    title: str
    client: str
    number: str
    """In the client's system; empty if none is given."""
    revision: str
    date: datetime.date | None
    status: str
    is_draft: bool
    """It is not approved, and each page says so."""
    facts: Sequence[tuple[str, str]]
    """Whatever else stands on the cover."""
    signatures: Sequence[Signature]
    revisions: Sequence[PastRevision]
    references: Sequence[Referenced]
    warnings: Sequence[doc.Banner]
    """For the cover. A `bad` one means that the document is not for issue."""
    blocks: Sequence[doc.Block]
    """Chapters have headings of level 1. No block is a fold, and no two anchors are the same.

    A link with an empty target leads to an anchor among these blocks. Any other leads out of the document.
    """
    sources: Sequence[Entry]
    """The entries whose own text it prints."""

    @property
    def contents(self) -> list[doc.Heading]:
        return [block for block in self.blocks if isinstance(block, doc.Heading) and block.level <= 2]
