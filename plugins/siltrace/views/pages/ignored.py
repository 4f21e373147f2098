"""What the authors have declared not to count."""

from siltrace.assessment import Assessment
from siltrace.model.body import Ignored
from siltrace.views import document as doc
from siltrace.views.document import Block, Inline, Table

_MOST_PLACES = 12


def ignored_section(assessment: Assessment) -> list[Block]:
    """One row for each ignored table, tab or file, and one for a column however many tables have it."""
    alike: dict[tuple[str, str], list[Ignored]] = {}
    for item in assessment.project.ignored:
        alike.setdefault((item.kind, item.name), []).append(item)
    for entry in assessment.project.entries.values():
        for table in (table for table in entry.content.tables if table not in entry.origin.typical_tables):
            for row in table.skipped:
                item = Ignored("Row", row.reason, table.place(row.line, 0), entry.id)
                alike.setdefault((item.kind, item.name), []).append(item)
    if not alike:
        return []
    rows: list[list[Inline]] = []
    for (kind, name), items in sorted(alike.items()):
        places = [_place(assessment, item) for item in items[:_MOST_PLACES]]
        if len(items) > _MOST_PLACES:
            places.append(f"and {len(items) - _MOST_PLACES} more")
        rows.append([kind, name, doc.lines(places)])
    return [
        doc.Heading("Ignored content", "ignored-content"),
        doc.Paragraph("The authors have declared that these do not count. No result includes them."),
        Table("Ignored content", ["Kind", "What", "Where"], rows),
    ]


def _place(assessment: Assessment, item: Ignored) -> Inline:
    where = item.where.file if item.kind in ("File", "Tab") else str(item.where)
    entry = assessment.project.find(item.entry) if item.entry else None
    return (doc.link(entry), f", {where}") if entry else where
