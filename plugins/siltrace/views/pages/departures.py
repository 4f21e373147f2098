"""Where an entry does not read its tables as they stand: the rows that it skips, and the cells that it rewords."""

from siltrace.display import listed
from siltrace.model.entry import Entry
from siltrace.views import document as doc
from siltrace.views.document import Block, Inline
from siltrace.views.layout import titled


def departures_section(entry: Entry) -> list[Block]:
    return [*titled("Skipped rows", _skipped_rows(entry)), *titled("Values as written", _reworded_cells(entry))]


def _skipped_rows(entry: Entry) -> list[Block]:
    rows: list[list[Inline]] = [
        [doc.Styled("code", str(table.place(row.line, 0))), row.text, row.reason]
        for table in entry.content.tables
        for row in table.skipped
    ]
    if not rows:
        return []
    said = doc.Paragraph("The author has declared that these rows do not count. No result includes them.")
    return [said, doc.Table("Skipped rows", ["Where", "The row", "Reason"], rows)]


def _reworded_cells(entry: Entry) -> list[Block]:
    places: dict[tuple[str, str, str], list[str]] = {}
    for table in entry.content.tables:
        for row in table.rows:
            for index, written in table.originals.get(row.line, {}).items():
                alike = places.setdefault((table.headers[index], written, row.cells[index]), [])
                alike.append(str(table.place(row.line, index)))
    rows: list[list[Inline]] = [
        [doc.Styled("code", listed(alike)), header, written or doc.muted("(empty)"), meant or doc.muted("(empty)")]
        for (header, written, meant), alike in places.items()
    ]
    if not rows:
        return []
    said = doc.Paragraph("The author has declared what these cells stand for. The results use the value under Read as.")
    return [said, doc.Table("Values as written", ["Where", "Column", "Written", "Read as"], rows)]
