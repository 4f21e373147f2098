"""Which entries are signed with which document."""

from siltrace.analysis.analysis import Analysis
from siltrace.model.entry import Entry


def _by_document(analysis: Analysis) -> dict[str, list[Entry]]:
    parts: dict[str, list[Entry]] = {}
    for entry in analysis.project.entries.values():
        parts.setdefault(entry.origin.document, []).append(entry)
    return parts


def parts_of(analysis: Analysis, document: Entry) -> list[Entry]:
    """The entries that have this one's revision and signatures."""
    return list(analysis.remembered(_by_document).get(document.id, ()))
