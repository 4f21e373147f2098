"""Signatures must not come to stand under content that nobody signed."""

from collections.abc import Iterator

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.recommendations import is_closed, is_status_column, recommendations_of
from siltrace.model.entry import Entry
from siltrace.model.findings import Finding
from siltrace.model.identifiers import id_key
from siltrace.review.changes import Change


def unrevised_changes(before: Analysis, after: Analysis, changed: dict[Entry, list[Change]]) -> Iterator[Finding]:
    """One finding for each approved document that changed, in itself or in its parts, under its old revision."""
    reasons: dict[str, dict[str, str]] = {}
    for key, entry, reason in _changes_of_documents(before, after, changed):
        reasons.setdefault(key, {}).setdefault(entry.id, reason)
    for key, by_entry in reasons.items():
        old, document = before.project.entries.get(key), after.project.entries.get(key)
        if old is None or document is None or old.status != "approved" or not document.knows("title"):
            continue
        if _has_new_revision(old, document, before):
            continue
        what = display.listed(list(by_entry.values()))
        problem = f"{document.id} was approved, and has changed without a new revision ({what})."
        hint = f"Give {document.origin.document or 'it'} a new `revision`, and have that approved."
        parts = tuple(name for name in by_entry if name != document.id)
        where = document.at("revision", "id")
        yield Finding("unrevised-change", document.id, "revision", where, problem, hint, also_on=parts)


def _has_new_revision(old: Entry, document: Entry, before: Analysis) -> bool:
    """An entry that has just become a part has a new revision only if its document has."""
    if document.origin.document:
        old = before.project.find(document.origin.document) or old
    return bool(document.revision) and document.revision.lower() != old.revision.lower()


def _signed_in(entry: Entry) -> str:
    """The key of the entry that holds its signatures."""
    return id_key(entry.origin.document or entry.id)


def _changes_of_documents(
    before: Analysis, after: Analysis, changed: dict[Entry, list[Change]]
) -> Iterator[tuple[str, Entry, str]]:
    """The key of a document, the entry in it that changed, and a few words on how."""
    old_entries, entries = before.project.entries, after.project.entries
    for key, entry in entries.items():
        old = old_entries.get(key)
        if old is None:
            if entry.origin.document:
                yield _signed_in(entry), entry, f"{entry.id} is new"
        elif not entry.knows("title") or not old.knows("title"):
            continue  # an entry that cannot be read differs in everything
        elif part := _first_substance(after, entry, changed.get(entry, [])):
            if entry.origin.document:
                yield _signed_in(entry), entry, f"{part} of {entry.id}"
            # What has just joined a document is reported there, unless that was not approved.
            if not _joins_approved(before, old, entry):
                yield _signed_in(old), entry, f"{part} of {entry.id}" if old.origin.document else part
        elif entry.origin.document and old.status != "approved" and old.knows("status"):
            yield _signed_in(entry), entry, f"{entry.id} has become a part of it"
    for key, old in old_entries.items():
        if key not in entries and old.origin.document:
            yield _signed_in(old), old, f"{old.id} is removed"


def _joins_approved(before: Analysis, old: Entry, entry: Entry) -> bool:
    if old.origin.document or not entry.origin.document:
        return False
    document = before.project.find(entry.origin.document)
    return document is not None and document.status == "approved"


def _first_substance(after: Analysis, entry: Entry, changes: list[Change]) -> str:
    """The first key or row whose change needs a new revision; empty if there is none."""
    for change in changes:
        if not change.is_control and not _closes_an_action(after, entry, change):
            return change.field.part
    return ""


def _closes_an_action(after: Analysis, entry: Entry, change: Change) -> bool:
    """A study is signed with its actions open. Doing them is what it asks for."""
    field = change.field
    if not field.is_row or not is_closed(str(change.after or "")):
        return False
    if not is_status_column(field.name.removesuffix(" (own column)")):
        return False
    subjects = [action.subject for action in after.remembered(recommendations_of) if action.entry is entry]
    # Rows of one name are told apart by a number in brackets.
    return any(field.part == subject or field.part.startswith(f"{subject} (") for subject in subjects)
