"""The name or key at the cursor: what it is, where it is defined, and where it is used."""

import re
from collections.abc import Iterable

from lsprotocol import types

from siltrace.editing.occurrences import Occurrence
from siltrace.language_server import summaries
from siltrace.language_server.front_matter import kind_in, last_key, spot_at
from siltrace.language_server.text import Span, Text
from siltrace.language_server.workspace import Document, OpenProject
from siltrace.model.documents import Fmea
from siltrace.model.function import Function
from siltrace.model.identifiers import item_key
from siltrace.model.rows import WorksheetRow

_KEY = re.compile(r"\w[\w -]*(?=:(?: |$))")
_SYMBOL_KINDS = {
    "entry": types.SymbolKind.Module,
    "tag": types.SymbolKind.Variable,
    "model": types.SymbolKind.Class,
    "item": types.SymbolKind.Field,
}
_MOST_SYMBOLS = 200


def span_of(found: Occurrence) -> Span:
    return Span(found.line - 1, found.column, found.end_column)


def name_at(document: Document, cursor: Span) -> Occurrence | None:
    return document.project.occurrences.at(document.file, cursor.line + 1, cursor.start)


def hover(document: Document, cursor: Span) -> types.Hover | None:
    """As plain text, so that no title or cell can become a link or a picture."""
    if key := _key_at(document.text, cursor):
        span, lines = key[0], [key[1]]
    elif found := name_at(document, cursor):
        span, lines = span_of(found), _summary(document.project, found)
    else:
        return None
    return types.Hover(types.MarkupContent(types.MarkupKind.PlainText, "\n".join(lines)), document.text.range(span))


def _summary(project: OpenProject, found: Occurrence) -> list[str]:
    assessment = project.assessment
    entries, plant = assessment.project.entries, assessment.analysis.plant
    if found.kind == "entry":
        return summaries.of_entry(assessment, entries[found.key])
    if found.kind == "item":
        owner, _, item = found.key.partition(":")
        fmea = entries[owner]
        rows = [row for row in fmea.rows(WorksheetRow) if item_key(row.item) == item] if isinstance(fmea, Fmea) else []
        return [f"{fmea.id}, item {row.item}: {row.name}" for row in rows]
    lines = summaries.of_device(plant, found.key) if found.kind == "tag" else summaries.of_model(plant, found.key)
    return [project.occurrences.names.spelling[found.name], *lines]


def _key_at(text: Text, cursor: Span) -> tuple[Span, str] | None:
    for written in _KEY.finditer(text.lines[cursor.line]):
        spot = spot_at(text, Span(cursor.line, written.end() + 1, written.end() + 1))
        if spot and spot.keys[-1:] == (written[0],) and written.start() <= cursor.start <= written.end():
            record, name, depth = last_key(kind_in(text), spot.keys)
            if name in record.keys and not depth:
                return Span(cursor.line, *written.span()), summaries.of_key(record, name)
    return None


def code_lenses(document: Document) -> list[types.CodeLens]:
    assessment = document.project.assessment
    function = document.entry_in(assessment)
    if not isinstance(function, Function):
        return []
    place = document.text.range(Span(function.at("id").line - 1, 0, 0))
    return [types.CodeLens(place, types.Command(summaries.of_function(assessment, function), ""))]


def _locations(project: OpenProject, occurrences: Iterable[Occurrence]) -> list[types.Location]:
    texts: dict[str, Text] = {}
    locations = []
    for found in occurrences:
        if found.file not in texts:
            texts[found.file] = project.text_of(found.file)
        locations.append(types.Location(project.uri_of(found.file), texts[found.file].range(span_of(found))))
    return locations


def definitions(document: Document, cursor: Span) -> list[types.Location]:
    found, project = name_at(document, cursor), document.project
    return _locations(project, project.occurrences.definitions(*found.name)) if found else []


def references(document: Document, cursor: Span, *, with_definitions: bool) -> list[types.Location]:
    found, project = name_at(document, cursor), document.project
    uses = project.occurrences.of(*found.name) if found else []
    return _locations(project, (one for one in uses if with_definitions or not one.is_definition))


def symbols(project: OpenProject, files: Iterable[str], query: str = "") -> list[types.SymbolInformation]:
    """What these files define. A search stops at a screenful or two, since its user is still typing."""
    index = project.occurrences
    defined: list[tuple[str, Occurrence]] = []
    for file in files:
        if len(defined) > _MOST_SYMBOLS:
            break
        for found in index.in_file(file):
            name = index.names.spelling.get(found.name, found.text)
            if found.is_definition and query.lower() in name.lower():
                defined.append((name, found))
    locations = _locations(project, (found for _, found in defined))
    return [
        types.SymbolInformation(location=location, name=name, kind=_SYMBOL_KINDS[found.kind])
        for (name, found), location in zip(defined, locations, strict=True)
    ]
