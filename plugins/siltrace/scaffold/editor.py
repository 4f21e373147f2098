"""Settings and snippets for Visual Studio Code. The snippets need no extension, and siltrace's own starts by them."""

import json
from collections.abc import Iterator
from typing import Any

from siltrace.model.entry import Entry
from siltrace.model.kind import KINDS
from siltrace.model.record import Record
from siltrace.model.typical import Typical
from siltrace.scaffold.key_help import help_for, options_of, records_under
from siltrace.version import FORMAT

SNIPPETS_FILE = ".vscode/siltrace.code-snippets"

_WHILE_TYPING = {
    # To the editor, a key that has no colon yet is a string.
    "editor.quickSuggestions": {"other": "on", "strings": "on", "comments": "off"},
    "editor.acceptSuggestionOnEnter": "off",
    # After the language server's suggestions, which know the entry's kind.
    "editor.snippetSuggestions": "bottom",
    "editor.wordBasedSuggestions": "off",
    "editor.insertSpaces": True,
    "editor.tabSize": 2,
}


def _keys_in(record: type[Record], place: str) -> Iterator[tuple[str, type[Record], str]]:
    """Each key of a record and of those under it, with the place where it may stand."""
    for name in record.keys:
        if issubclass(record, Entry) and record is not Entry and name in Entry.keys:
            continue
        if record is Typical and name != "for":
            continue  # the rest are those of the kinds that it serves
        yield place, record, name
        for inner in records_under(record, name):
            yield from _keys_in(inner, f"under {name}")


def every_key() -> list[tuple[str, type[Record], str]]:
    keys = list(_keys_in(Entry, "in any entry"))
    for kind, model in KINDS.items():
        keys += _keys_in(model, f"in {kind}")
    return keys


def _blank(record: type[Record], name: str, stop: int) -> str:
    """Never the example: a figure that nobody chose could pass for evidence."""
    options = options_of(record, name)
    return f"{name}: ${{{stop}|{','.join(options)}|}}" if options else f"{name}: ${stop}"


def _key_snippets() -> dict[str, Any]:
    """One for each key, unless it offers other choices in another place."""
    uses: dict[tuple[str, str], dict[str, list[str]]] = {}
    for place, record, name in every_key():
        kind, example = help_for(record, name)
        meaning = f"{record.keys[name]}. {kind}, like {example}"
        uses.setdefault((name, _blank(record, name, 1)), {}).setdefault(meaning, []).append(place)
    snippets = {}
    for (name, body), meanings in uses.items():
        first_place = next(iter(meanings.values()))[0]
        lines = [f"{', '.join(places).capitalize()}: {meaning}" for meaning, places in meanings.items()]
        # The editor takes front matter for YAML, although the file is Markdown.
        snippet = {"scope": "yaml", "prefix": name, "body": [body], "description": "\n\n".join(lines)}
        snippets[f"{name}, {first_place}"] = snippet
    return snippets


def _entry_snippet(kind: str, model: type[Entry]) -> dict[str, Any]:
    needed = [name for name in model.required if name != "id"]
    lines = ["id: $1", f"kind: {kind}", *(_blank(model, name, stop) for stop, name in enumerate(needed, 2))]
    if kind == "srs":
        lines.append(f"format: {FORMAT}")
    return {
        "scope": "markdown",
        "prefix": f"new-{kind}",
        "body": ["---", *lines, "---", "", "$0"],
        "description": f"The required keys of an entry like {model.about.example_id}",
    }


def editor_files() -> dict[str, bytes]:
    entries = {f"New {kind}": _entry_snippet(kind, model) for kind, model in KINDS.items()}
    files = {
        SNIPPETS_FILE: entries | _key_snippets(),
        ".vscode/settings.json": {"[markdown]": _WHILE_TYPING, "[yaml]": _WHILE_TYPING},
    }
    return {name: f"{json.dumps(data, indent=2, ensure_ascii=False)}\n".encode() for name, data in files.items()}
