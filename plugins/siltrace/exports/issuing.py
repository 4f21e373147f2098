"""What PDF and Word both need from the project: all of a document's text, and its pictures."""

import mimetypes
from collections.abc import Iterable
from typing import NamedTuple

from siltrace.assessment import Assessment
from siltrace.model import limits
from siltrace.model.findings import BadInput, CannotRun
from siltrace.views.inclusions import REMEDY, inclusions_in
from siltrace.views.issued.controlled import IssuedDocument


class StoredPicture(NamedTuple):
    media_type: str
    data: bytes


def stored_picture(assessment: Assessment, file: str) -> StoredPicture | None:
    tree = assessment.analysis.tree
    path = tree.as_stored(file)
    media_type = mimetypes.guess_type(path)[0] or ""
    if not media_type.startswith("image/") or path not in tree.paths:
        return None
    try:
        return StoredPicture(media_type, tree.read(path, limits.DRAWING_BYTES))
    except BadInput as fault:
        raise CannotRun(str(fault)) from None


def refuse_missing_text(documents: Iterable[IssuedDocument]) -> None:
    """Only the site fills in snippets and macros."""
    if missing := inclusions_in(dict.fromkeys(entry for document in documents for entry in document.sources)):
        raise CannotRun("\n".join(["Nothing was written, because text would be missing.", *map(str, missing), REMEDY]))
