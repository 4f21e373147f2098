"""What can stand at the cursor: a key, a value, a name from the project, or a live value."""

import re
from collections.abc import Iterator
from contextlib import suppress

from lsprotocol import types

from siltrace.analysis import nameplates
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.live_values import live_value, scope_of
from siltrace.analysis.results import results_of
from siltrace.language_server import summaries
from siltrace.language_server.cells import cells_of
from siltrace.language_server.front_matter import Spot, kind_in, last_key, record_under, spot_at, stated
from siltrace.language_server.text import Span, Text
from siltrace.language_server.workspace import Document
from siltrace.model.documents import Fmea, ProofTest
from siltrace.model.entry import Entry
from siltrace.model.fields import HoldsTags
from siltrace.model.findings import BadInput
from siltrace.model.paste import yaml_text
from siltrace.model.record import Record
from siltrace.model.rows import ModeRow
from siltrace.model.trip_keys import ACTIONS
from siltrace.model.typical import SERVED, Typical
from siltrace.rules.catalogue import RULES
from siltrace.scaffold.key_help import options_of

Offers = dict[str, str]
"""Each text that is offered, with a few words on it."""

_OPEN_LIVE_VALUE = re.compile(r"\[\[(?:([^\[\]:]+):)? *([^\[\]:]*)$")
_SORT_OF_KEY = {
    "channels": "tag",
    "model": "model",
    "untested": "item",
    "diagnostics": "diagnostic",
    "rule": "rule",
    "rules": "rule",
    "part_of": "entry",
    "entry": "entry",
    "references": "entry",
}
"""For the keys that take names, and do not declare of what."""
_SORT_OF_COLUMN = {
    "tag": "tag",
    "model": "model",
    "item": "item",
    "detection": "diagnostic",
    "diagnostic": "diagnostic",
    "function": "function",
    "functions": "function",
    "sheet": "sheet",
}


def completions(document: Document, cursor: Span) -> list[types.CompletionItem]:
    text = document.text
    assessment = document.project.for_names(document.file)
    analysis, entry = assessment.analysis, document.entry_in(assessment)
    before = text.lines[cursor.line][: cursor.start]
    spot, live = spot_at(text, cursor), _OPEN_LIVE_VALUE.search(before)
    # Where a value starts after the two brackets, they open a list in a list.
    if live and (spot is None or spot.start <= live.start()):
        return _items(text, cursor._replace(start=live.start(2)), _live_values(analysis, entry, live[1]))
    if spot:
        return list(_in_front_matter(text, cursor._replace(start=spot.start), spot, analysis, entry))
    for cell in cells_of(document, assessment, cursor.line):
        if cell.span.start <= cursor.start <= cell.span.end:
            sort = _SORT_OF_COLUMN.get(cell.column, "")
            typed = re.split('[,;"]', before[cell.span.start :])[-1].lstrip()
            return _items(text, cursor._replace(start=cursor.start - len(typed)), _names(analysis, entry, sort))
    return []


def _items(text: Text, typed: Span, offers: Offers, *, as_yaml: bool = False) -> list[types.CompletionItem]:
    """The editor's own idea of a word ends at a hyphen or a space, so each item says what it replaces."""
    place = text.range(typed)
    return [
        types.CompletionItem(
            name,
            kind=types.CompletionItemKind.Value,
            detail=detail or None,
            text_edit=types.TextEdit(place, yaml_text(name) if as_yaml else name),
        )
        for name, detail in offers.items()
    ]


def _in_front_matter(
    text: Text, typed: Span, spot: Spot, analysis: Analysis, entry: Entry | None
) -> Iterator[types.CompletionItem]:
    kind = kind_in(text)
    holder: type[Record] | None = kind
    if spot.keys:
        record, name, depth = last_key(kind, spot.keys)
        if name not in record.keys:
            return
        holder = None if depth else record_under(record, name)
        line = text.lines[typed.line]
        if line[: typed.start].endswith(":"):
            return  # the space after the colon comes first
        is_in_quotes = line[: typed.start].endswith(("'", '"'))
        yield from _items(text, typed, _values(analysis, entry, record, name, depth), as_yaml=not is_in_quotes)
    if holder and spot.takes_key:
        served = SERVED.get(stated(text, "for")) if holder is Typical else None
        place, has_colon = text.range(typed), re.match(r"\w*:", text.lines[typed.line][typed.end :])
        for key in Typical.keys_for(served) if served else holder.keys:
            yield types.CompletionItem(
                key,
                kind=types.CompletionItemKind.Property,
                documentation=summaries.of_key(holder, key),
                text_edit=types.TextEdit(place, key if has_colon else f"{key}: "),
            )


def _values(analysis: Analysis, entry: Entry | None, record: type[Record], name: str, depth: int) -> Offers:
    """Never a figure: one that nobody chose could pass for evidence."""
    if depth:
        return dict.fromkeys(ACTIONS if name == "effects" and depth == 1 else (), "")
    field = record.model_fields[name]
    if options := options_of(record, name):
        return dict.fromkeys(options, "")
    if field.annotation is bool:
        return {"true": "", "false": ""}
    sort = _SORT_OF_KEY.get(name) or record.declarations[name].links_to
    return _names(analysis, entry, sort or ("tag" if HoldsTags in field.metadata else ""))


def _names(analysis: Analysis, entry: Entry | None, sort: str) -> Offers:
    """`sort` is a kind of entry, or one of those named here."""
    plant = analysis.plant
    if sort == "tag":
        return {
            parts[0].tag.text: nameplates.stated(plant, key, "service") or parts[0].row.text("description")
            for key, parts in plant.parts.items()
        }
    if sort == "model":
        return {model.name: "" for model in plant.models.values()}
    if sort == "item":
        return _fmea_items(analysis, entry)
    if sort == "diagnostic":
        # As they are written: the declarations know them only in lower case.
        declaring = [analysis.settings, *([entry] if isinstance(entry, Fmea) else [])]
        return {name: "Declared diagnostic" for one in declaring for name in one.origin.typed.get("diagnostics", ())}
    if sort == "rule":
        return dict.fromkeys(RULES, "")
    return {one.id: one.title for one in analysis.project.entries.values() if sort in ("entry", one.about.name)}


def _fmea_items(analysis: Analysis, entry: Entry | None) -> Offers:
    """Those that a test's steps can name. An item that two FMEAs have is offered with the ID of each."""
    if not isinstance(entry, ProofTest | Typical):
        return {}
    fmeas = analysis.plant.fmeas_of(entry) if isinstance(entry, ProofTest) else analysis.project.of(Fmea)
    rows: dict[str, list[tuple[Fmea, ModeRow]]] = {}
    for fmea in fmeas:
        for row in fmea.rows(ModeRow):
            rows.setdefault(row.item, []).append((fmea, row))
    offers = {}
    for item, alike in rows.items():
        for fmea, row in alike:
            devices = fmea.model or ", ".join(tag.text for tag in row.tags)
            offers[f"{fmea.id}: {item}" if len(alike) > 1 else item] = f"{devices}: {row.name}"
    return offers


def _live_values(analysis: Analysis, entry: Entry | None, named: str | None) -> Offers:
    """After `[[ID:`, that entry's values. After `[[`, those of this entry's function, and the IDs."""
    if named:
        source, offers = analysis.project.find(named.strip()), {}
    else:
        source = next(iter(scope_of(analysis, entry).functions), None) if entry else None
        offers = _names(analysis, entry, "entry")
    if source:
        for name in (*source.keys, *analysis.remembered(results_of, source)):
            with suppress(BadInput):
                offers[name] = f"{live_value(analysis, source, name)} in {source.id}"
    return offers
