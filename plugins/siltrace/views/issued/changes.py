"""A document marked against an earlier revision: change bars, notes of what is gone, and the list of changes.

The same document is made from both versions of the project, and their lines are compared. So the list has the
document's own words, and only what the document holds.
"""

from dataclasses import replace
from pathlib import Path

from siltrace.assessment import Assessment, assess
from siltrace.model.findings import CannotRun, quoted
from siltrace.model.identifiers import id_key
from siltrace.reading.files.git import Repository, Revision
from siltrace.review.pictures import changed_pictures
from siltrace.review.respellings import one_spelling
from siltrace.views import document as doc
from siltrace.views.document import Block
from siltrace.views.issued.changes_marks import Marking
from siltrace.views.issued.controlled import IssuedDocument
from siltrace.views.issued.issue import documents_of
from siltrace.views.progress import with_progress

ANCHOR = "changes-since"
_ONE_IN_A_PROJECT = ("srs", "verification")
_HOW_TO_READ = "A bar in the margin marks each new or changed row, paragraph and figure, and each note of a removal."


class Since:
    """An earlier version of the project, against which any number of today's documents can be marked."""

    def __init__(self, before: Assessment, after: Assessment, name: str) -> None:
        """`name` stands for the earlier version where its own revision does not tell it from today's."""
        self._before, self._name = before, name
        self._spelling = one_spelling(before.project, after.project)
        self._pictures = {remark.detail for remark in changed_pictures(before.analysis, after.analysis)}
        self._documents: dict[str, dict[str, IssuedDocument]] = {}

    @classmethod
    def revision(cls, folder: Path, revision: str, after: Assessment) -> "Since":
        """That very commit, which is what the client holds, and not a merge base."""
        repository = Repository(folder)
        try:
            commit = repository.commit(revision)
        except CannotRun as reason:
            hint = "--since takes the git tag or commit that was issued, and not the revision on the cover."
            raise CannotRun(f"{reason} {hint} `git tag` lists the tags.") from None
        tree = Revision(repository, commit)
        if not tree.files:
            raise CannotRun(f"{quoted(revision)} has no project in {repository.folder}. Name a later tag or commit.")
        return cls(assess(tree, today=after.analysis.today, progress=with_progress), after, f"commit {commit[:10]}")

    def mark(self, document: IssuedDocument) -> IssuedDocument:
        if document.kind == "status":
            raise CannotRun("A status report has a date and no revisions, so it cannot be marked. Leave out --since.")
        earlier = self._earlier(document)
        if earlier is None:
            news = doc.Paragraph(f"This document is new since {self._name}, so nothing in it is marked.")
            return replace(document, blocks=[_heading(self._name), news, *document.blocks])
        name = self._name if earlier.revision in ("", document.revision) else f"revision {earlier.revision}"
        marking = Marking(earlier, document, self._spelling, self._pictures)
        front: list[Block] = [_heading(name)]
        if rows := marking.listed():
            front += [
                doc.Paragraph(f"This document is compared with that of {self._name}. {_HOW_TO_READ}"),
                doc.Table("Changes", ["Where", "Change"], rows),
            ]
        else:
            front.append(doc.Paragraph(f"Nothing in this document has changed since {self._name}."))
        return replace(document, blocks=[*front, *marking.blocks()])

    def _earlier(self, document: IssuedDocument) -> IssuedDocument | None:
        if document.kind == "other":
            entry = self._before.project.find(document.entry_id)
            return next(iter(documents_of(self._before, entry=entry)), None) if entry else None
        if document.kind not in self._documents:
            self._documents[document.kind] = {
                id_key(one.entry_id): one for one in documents_of(self._before, document.kind)
            }
        found = self._documents[document.kind]
        renamed = next(iter(found.values()), None) if document.kind in _ONE_IN_A_PROJECT else None
        return found.get(id_key(document.entry_id), renamed)


def _heading(name: str) -> doc.Heading:
    return doc.Heading(f"Changes since {name}", ANCHOR, 1, "portrait")
