"""Quick fixes: take what a finding says was meant, or put in the lines that it ends with."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

import yaml
from lsprotocol import types

from siltrace import display
from siltrace.editing.keys import Step, value_at, with_value
from siltrace.editing.text import Edit, edited
from siltrace.language_server.cells import markdown_table
from siltrace.language_server.diagnostics import misspelling, placed_findings
from siltrace.language_server.front_matter import front_matter_lines, kind_in, record_under
from siltrace.language_server.text import Text
from siltrace.language_server.workspace import Document
from siltrace.model.findings import BadInput, Finding, quoted
from siltrace.model.record import Record, key_spelling
from siltrace.reading.formats.markdown import IGNORE_COMMENT
from siltrace.reading.project import is_markdown

_LEFT_OUT_KEY = {"unsupported-claim": "diagnostics", "coverage-gap": "exclusions"}
"""By rule, the key under which indented lines belong. A finding leaves it out where the entry has it already."""


class Fix(NamedTuple):
    title: str
    file: str
    edits: list[types.TextEdit]


def quick_fixes(document: Document, place: types.Range) -> list[types.CodeAction]:
    actions = []
    for finding, span, diagnostic in placed_findings(document):
        if not place.start.line <= span.line <= place.end.line:
            continue
        # What cannot be put in without harm is left to the author, who has the lines in the message.
        with suppress(BadInput, yaml.YAMLError):
            for fix in _fixes(document, finding):
                edit = types.WorkspaceEdit({document.project.uri_of(fix.file): fix.edits})
                if fix.edits:
                    actions.append(types.CodeAction(fix.title, types.CodeActionKind.QuickFix, [diagnostic], edit=edit))
    return actions


def _fixes(document: Document, finding: Finding) -> Iterator[Fix]:
    is_here = finding.where.file == document.file
    if is_here and (slip := misspelling(document.text, finding)):
        span, meant = slip
        yield Fix(f"Change to {meant}", document.file, [types.TextEdit(document.text.range(span), meant)])
    if finding.paste.startswith(("|", IGNORE_COMMENT)):
        if is_here and is_markdown(document.file):
            yield from _in_body(document, finding)
    elif finding.paste:
        yield from _in_front_matter(document, finding)


def _bytes_of(text: Text) -> bytes:
    return text.source.encode(errors="replace")


def _in_body(document: Document, finding: Finding) -> Iterator[Fix]:
    text, line = document.text, finding.where.line - 1

    def fix(title: str, additions: dict[int, str]) -> Fix:
        """Each addition goes at the end of its line."""
        ends = {number: len("\n".join(text.lines[: number + 1])) for number in additions}
        edits = [Edit(ends[number], ends[number], more) for number, more in additions.items()]
        return Fix(title, document.file, text.edits_to(edited(_bytes_of(text), edits).decode()))

    table, pasted = markdown_table(text, line), finding.paste.split("\n")
    if finding.paste == IGNORE_COMMENT:
        if table and table[0]:
            yield fix("Declare that this table does not count", {table[0] - 1: f"\n{IGNORE_COMMENT}"})
    elif line in front_matter_lines(text):
        yield fix("Add the table to fill in", {len(text.lines) - 1: f"\n{finding.paste}\n"})
    elif table and len(pasted) == 3 and re.fullmatch(r"(?:\| TBD )+\|", pasted[2]):
        header, rule, filled = (part[1:] for part in pasted)
        names = header.strip(" |").split(" | ")
        is_new = not any(name.lower() in text.lines[table[0]].lower() for name in names)
        if is_new and all(text.lines[number].rstrip().endswith("|") for number in table):
            cells = dict.fromkeys(table, " |" * len(names)) | {line: filled} | {table[0]: header, table[1]: rule}
            yield fix(f"Add {display.listed(names)} to this table", cells)


def _in_front_matter(document: Document, finding: Finding) -> Iterator[Fix]:
    """The keys go to the innermost record at the finding that can have them, in its entry or else in the SRS entry."""
    paste = finding.paste
    if paste.startswith(" "):
        paste = f"{_LEFT_OUT_KEY.get(finding.rule)}:\n{paste}"
    keys = yaml.load(paste, yaml.BaseLoader)
    project = document.project.assessment.project
    owners = [project.find(finding.entry), project.settings]
    if "diagnostics" in keys:
        owners.reverse()
    for owner in owners:
        if owner is None or not owner.file:
            continue
        text = document.project.text_of(owner.file)
        line = finding.where.line - 1 if finding.where.file == owner.file else -1
        if holders := _holders(text, line, set(keys)):
            for path, name in holders:
                data = _merged(_bytes_of(text), path, keys)
                title = f"Add {display.listed(keys)} to {quoted(name) if name else owner.id}"
                yield Fix(title, owner.file, text.edits_to(data.decode()))
            return


def _holders(text: Text, line: int, keys: set[str]) -> list[tuple[tuple[Step, ...], str]]:
    """The path and the name of each record that is meant. On the line of a list's key, that is each of its items."""
    lines = front_matter_lines(text)
    root = yaml.compose("\n".join(text.lines[lines.start : lines.stop]), yaml.BaseLoader)
    records = _records_at(root, kind_in(text), (), line - lines.start)
    found = [(path, name) for path, name, record in records if keys <= record.keys.keys()]
    deepest = max((len(path) for path, _ in found), default=0)
    return [(path, name) for path, name in found if len(path) == deepest]


def _records_at(
    node: Any, record: type[Record], path: tuple[Step, ...], line: int
) -> Iterator[tuple[tuple[Step, ...], str, type[Record]]]:
    if not isinstance(node, yaml.MappingNode):
        return
    names = [str(value.value) for key, value in node.value if key.value == "name"]
    yield path, names[0] if names else "", record
    for key, value in node.value:
        inner = record_under(record, key_spelling(str(key.value)))
        is_list = isinstance(value, yaml.SequenceNode)
        for position, item in enumerate(value.value if is_list else [value]):
            if inner and (line == key.start_mark.line or item.start_mark.line <= line <= _last_line(item)):
                yield from _records_at(item, inner, (*path, key.value, *[position] * is_list), line)


def _last_line(node: Any) -> int:
    """The parser lets an indented block end only where the next one starts."""
    if isinstance(node, yaml.CollectionNode) and not node.flow_style:
        return _last_line(node.value[-1][1] if isinstance(node, yaml.MappingNode) else node.value[-1])
    return int(node.end_mark.line)


def _merged(data: bytes, path: tuple[Step, ...], value: Any) -> bytes:
    """Lists and mappings keep what they have, and a placeholder never takes the place of the author's text."""
    old = value_at(data, path)
    if isinstance(value, dict) and isinstance(old, dict):
        for name, item in value.items():
            data = _merged(data, (*path, name), item)
        return data
    if isinstance(value, list) and old:
        kept = old if isinstance(old, list) else [old]
        value = [*kept, *(item for item in value if item not in kept)]
    elif old and "TBD" in str(value):
        return data
    return with_value(data, path, value)
