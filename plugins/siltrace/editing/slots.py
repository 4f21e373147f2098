"""The stretches of a file whose key or column says what they hold. All else in it is running text."""

import re
from collections.abc import Iterator
from functools import cache
from typing import Any, Literal, NamedTuple

import yaml

from siltrace.analysis.blocks import block_kinds
from siltrace.model.body import Body
from siltrace.model.fields import HoldsTags
from siltrace.model.findings import BadInput
from siltrace.model.record import Record, key_spelling
from siltrace.model.rows import Row, Table
from siltrace.reading.formats.front_matter import Composer, split

Holds = Literal["id", "entry", "tag", "end", "model", "item", "name", "path", "words", "nothing"]
"""`id` is an entry's own, `end` a cable's, `name` is of any kind, and `path` is that of a live value."""

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_VALUES: dict[str, Holds] = {
    "id": "id",
    "part_of": "entry",
    "entry": "entry",
    "channels": "tag",
    "model": "model",
    "retired": "name",
    "subject": "name",
    **dict.fromkeys(("table", "drawing", "ignore", "tag_pattern", "number", "encoding"), "nothing"),
}
_KEYS: dict[str, Holds] = {
    "effects": "tag",
    "outside": "tag",
    "exclusions": "tag",
    "untested": "item",
    "references": "entry",
    "skip_rows": "nothing",
}
_OWN_WORDS = ("custom", "columns", "requirements", "diagnostics", "risk_criteria", "required_modes", *_KEYS)
"""The keys below these are the author's own."""
_COLUMNS: dict[str, tuple[Holds, str]] = {
    **dict.fromkeys(("Device tag", "Cable", "Cause devices", "Layer devices"), ("tag", "")),
    **dict.fromkeys(("Input tag", "Logic solver", "Output tag"), ("tag", "")),
    **dict.fromkeys(("From", "To"), ("end", "")),
    **dict.fromkeys(("Item", "FMEA item"), ("item", "")),
    **dict.fromkeys(("Function", "Functions", "SIF ID"), ("entry", "function")),
    **dict.fromkeys(("Hazard", "Hazards"), ("entry", "hazard")),
    "Model": ("model", ""),
    "Sheet": ("entry", "sheet"),
    "Typical": ("entry", "typical"),
    "Procedure": ("entry", "proof-test"),
}
_MARKDOWN_CELL = re.compile(r"(?:\\.|[^|\\\n])*")
_ADDRESS = re.compile(r"\b[a-z]{2,8}://[^\s|,;\"]+|\]\([^()\n]{0,500}\)|^ {0,3}\[[^\[\]^\n]+\]: *\S+$", re.MULTILINE)
_BRACKETED = re.compile(r"\[\[([^\[\]\n:]{1,200})(?::([^\[\]\n]{1,200}))?\]\]")
_REQUEST = re.compile(r"\s*(?:(?:show|table|figure|view) *:)?\s*([\w-]+)[\s:]+(?:(?:entry|id|for) *:)?\s*(\S.*)")


class Listing(NamedTuple):
    """How a shorthand in a slot is written out."""

    separator: str
    repeats: tuple[int, int] | None = None
    """What is written once for each tag, if more than the tag: with its quotes, or a key with its value."""
    needs_brackets: bool = False


IN_WORDS = Listing(" and ")


class Slot(NamedTuple):
    start: int
    end: int
    holds: Holds
    links_to: str = ""
    """The kind of entry whose prefix may be left out here."""
    listing: Listing = IN_WORDS
    row: Row | None = None


@cache
def _declared_keys() -> dict[str, tuple[Holds, str]]:
    keys: dict[str, tuple[Holds, str]] = {"layers": ("entry", "layer")}
    records = [Record]
    for record in records:
        records += record.__subclasses__()
        keys |= {name: ("entry", kind) for name, kind in record.links.items()}
        keys |= {name: ("tag", "") for name, field in record.model_fields.items() if HoldsTags in field.metadata}
    return keys | {name: (holds, "") for name, holds in _VALUES.items()}


class FrontMatterSlots:
    """Each key and value of an entry's front matter."""

    def __init__(self, text: str, line_starts: list[int]) -> None:
        self._text, self._line_starts = text, line_starts
        self._seen: set[int] = set()

    def __iter__(self) -> Iterator[Slot]:
        lines = self._text.split("\n")
        try:
            if fences := split(lines):
                self._first = fences[0] + 1
                # This stops at the limits, where `yaml.compose` would overflow.
                Composer(lines[self._first : fences[1]], "", 1).compose()
                root = yaml.compose("\n".join(lines[self._first : fences[1]]) + "\n", _LOADER)
                yield from self._in(root, "", None) if root else ()
        except (BadInput, yaml.YAMLError):
            return

    def _in(self, node: Any, key: str, holder: Any) -> Iterator[Slot]:
        if id(node) in self._seen:
            return  # an alias
        self._seen.add(id(node))
        if isinstance(node, yaml.ScalarNode):
            holds, links_to = _declared_keys().get(key, ("words", ""))
            whole = self._span(node)
            if isinstance(holder, yaml.SequenceNode):
                listing = Listing(self._separator(holder, whole[0]), whole)
            else:
                listing = Listing(", ", whole, needs_brackets=True)
            yield Slot(*self._inside(node), holds, links_to, listing)
        elif isinstance(node, yaml.SequenceNode):
            for item in node.value:
                yield from self._in(item, key, node)
        else:
            for name, value in node.value:
                pair = self._span(name)[0], self._span(value)[1]
                # The keys under `values` are what cells say, and those cells are left as they are too.
                holds = "nothing" if key == "values" else _KEYS.get(key, "words")
                yield Slot(*self._inside(name), holds, listing=Listing(self._separator(node, pair[0]), pair))
                own = key_spelling(name.value)
                if "values" in (key, own):
                    yield from self._in(value, "values", node)
                else:
                    yield from self._in(value, "custom" if key in _OWN_WORDS else own, node)

    def _separator(self, holder: Any, start: int) -> str:
        if holder.flow_style:
            return ", "
        dash = "- " if isinstance(holder, yaml.SequenceNode) else ""
        column = start - self._text.rfind("\n", 0, start) - 1
        return "\n" + " " * (holder.start_mark.column if dash else column) + dash

    def _span(self, node: Any) -> tuple[int, int]:
        start, end = (self._line_starts[self._first + at.line] + at.column for at in (node.start_mark, node.end_mark))
        if isinstance(node, yaml.CollectionNode) and not node.flow_style:
            # The parser lets a block run on over the comments and empty lines after it.
            last = node.value[-1]
            return start, self._span(last[1] if isinstance(node, yaml.MappingNode) else last)[1]
        return start, start + len(self._text[start:end].rstrip())

    def _inside(self, node: Any) -> tuple[int, int]:
        """Without its anchor and its quotes."""
        start, end = self._span(node)
        if anchor := re.match(r"&\S+\s*", self._text[start:end]):
            start += anchor.end()
        return (start + 1, end - 1) if node.style in ("'", '"') else (start, end)


def held_in(table: Table, column: str) -> tuple[Holds, str]:
    """What a column holds, and the kind of entry that it names."""
    declared = table.declared.get(column)
    return _COLUMNS.get(declared.header if declared else "", ("words", ""))


def table_slots(table: Table, text: str, line_starts: list[int], *, is_markdown: bool) -> Iterator[Slot]:
    """The cells that hold names, and those that `values` gives another meaning."""
    typed = {index: held_in(table, column) for column, index in table.columns.items()}
    typed = {index: held for index, held in typed.items() if held[0] != "words"}
    delimiter = "|" if is_markdown else ""
    for row in table.rows:
        written, cells = row.as_written, {}
        translated: dict[int, tuple[Holds, str]] = dict.fromkeys(table.originals.get(row.line, ()), ("nothing", ""))
        for index, (holds, links_to) in (typed | translated).items():
            line = table.place(row.line, index).line
            if not written[index] or line > len(line_starts):
                continue
            if line not in cells:
                delimiter = delimiter or _delimiter(text, line_starts[line - 1], written)
                cells[line] = _cells(text, line_starts[line - 1], delimiter, is_markdown)
            # In a form, or beside a frame, a cell is not at its column's position.
            for start, end in (*cells[line][index : index + 1], *cells[line]):
                if _letters(text[start:end]) == _letters(written[index]):
                    is_bare = delimiter == "," and text[start - 1 : start] != '"'
                    yield Slot(start, end, holds, links_to, Listing("; " if is_bare else ", "), row)
                    break


def _letters(cell: str) -> str:
    return "".join(filter(str.isalnum, re.sub(r"(?i)<br ?/?>", "", cell)))


def _delimiter(text: str, start: int, written: list[str]) -> str:
    def fit(mark: str) -> int:
        return sum(text[first:last].strip() in written for first, last in _cells(text, start, mark, False))

    return max(",;\t|", key=fit)


def _cells(text: str, start: int, delimiter: str, is_markdown: bool) -> list[tuple[int, int]]:
    """Where each cell of the row that starts here stands, without its quotes."""
    pattern = _MARKDOWN_CELL if is_markdown else re.compile(rf' *=?"((?:[^"]|"")*)" *|[^{delimiter}\n]*')
    cells = []
    while found := pattern.match(text, start):
        cells.append(found.span(found.lastindex or 0))
        start = found.end() + 1
        if text[found.end() : start] != delimiter:
            break
    has_border = is_markdown and not text[slice(*cells[0])].strip(" \t>")
    return cells[1:] if has_border else cells


def block_slots(body: Body, line_starts: list[int]) -> Iterator[Slot]:
    """The ID in each `siltrace` block."""
    for block in body.placements:
        found = _REQUEST.match(block.request)
        if found and (kind := block_kinds().get(found[1].lower())):
            line = block.start + 1 + block.request.count("\n", 0, found.start(2))
            column = body.lines[line].rfind(found[2])
            if column >= 0 and body.first_line + line <= len(line_starts):
                start = line_starts[body.first_line + line - 1] + column
                yield Slot(start, start + len(found[2]), "entry", kind)


def slots_in_words(text: str, start: int, end: int) -> Iterator[Slot]:
    """Addresses, which name files, and `[[links]]` and live values."""
    for found in _ADDRESS.finditer(text, start, end):
        yield Slot(*found.span(), "nothing")
    for found in _BRACKETED.finditer(text, start, end):
        yield Slot(*found.span(1), "entry")
        if found[2]:
            yield Slot(*found.span(2), "path")
