"""The cells of a table's line, in Markdown or CSV, however unfinished the line is."""

import re
from typing import NamedTuple

from siltrace.assessment import Assessment
from siltrace.language_server.text import Span, Text
from siltrace.language_server.workspace import Document
from siltrace.model.entry import TableEntry
from siltrace.reading.project import is_markdown
from siltrace.reading.tables.catalogue import all_layouts, renames_of
from siltrace.reading.tables.headers import match


class Cell(NamedTuple):
    span: Span
    """With the spaces around its text."""
    column: str
    """Its name in the table's layout; empty for a column of the author's own."""
    headers: tuple[str, str]
    """As the author writes it, and as findings do."""


def markdown_table(text: Text, line: int) -> range:
    """The lines of the table that holds this line, from its header on. Empty if none does."""
    if "|" not in text.lines[line]:
        return range(0)
    first, last = line, line
    while first and "|" in text.lines[first - 1]:
        first -= 1
    while last + 1 < len(text.lines) and "|" in text.lines[last + 1]:
        last += 1
    is_ruled = last > first and re.fullmatch(r"[\s|:]*-[\s|:-]*", text.lines[first + 1])
    return range(first, last + 1) if is_ruled else range(0)


def _split(text: Text, line: int, delimiter: str) -> list[Span]:
    written = text.lines[line]
    hidden = r"\\." if delimiter == "|" else r'"[^"]*"'
    marks = [found.start() for found in re.finditer(f"{hidden}|[{delimiter}]", written) if found[0] == delimiter]
    spans = [Span(line, start + 1, end) for start, end in zip([-1, *marks], [*marks, len(written)], strict=True)]
    return spans[1:] if delimiter == "|" and written.lstrip().startswith("|") else spans


def cells_of(document: Document, assessment: Assessment, line: int) -> list[Cell]:
    """Empty if the line is in no table."""
    text, entry = document.text, document.entry_in(assessment)
    if not isinstance(entry, TableEntry):
        return []
    if is_markdown(document.file):
        if not (lines := markdown_table(text, line)):
            return []
        header_line, delimiter = lines[0], "|"
    else:
        read = [table.where.line - 1 for table in entry.content.tables if table.where.file == document.file]
        header_line = min(read[0], line) if read else 0
        delimiter = max(",;\t|", key=text.lines[header_line].count)
    headers = tuple(text.of(span).strip(' "') for span in _split(text, header_line, delimiter))
    layouts = [all_layouts()[name] for name in entry.about.tables]
    matches = [match(headers, layout, renames_of(entry, layout, assessment.project.settings)) for layout in layouts]
    if not matches:
        return []
    best = max(matches, key=lambda found: len(found.columns))
    columns = {index: column for column, index in best.columns.items()}
    cells = []
    for index, span in enumerate(_split(text, line, delimiter)[: len(headers)]):
        column = columns.get(index, "")
        cells.append(Cell(span, column, (headers[index], best.layout.labels.get(column, ""))))
    return cells
