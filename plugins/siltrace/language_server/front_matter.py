"""Under which keys the cursor stands. A YAML parser cannot tell: while one types, the text is seldom valid."""

import re
from typing import NamedTuple

from siltrace.language_server.text import Span, Text
from siltrace.model.entry import Entry
from siltrace.model.findings import BadInput
from siltrace.model.function import Function
from siltrace.model.group import VotingGroup
from siltrace.model.identifiers import kind_of
from siltrace.model.kind import KINDS
from siltrace.model.record import Record, key_spelling
from siltrace.reading.formats.front_matter import split
from siltrace.scaffold.key_help import records_under

_LINE = re.compile(r"""(?P<indent> *)(?P<dashes>(?:- +)*)(?:(?P<key>"[^"]*"|'[^']*'|[^\s\[{#"'][^#]*?):(?: +|$))?""")
_IN_BRACKETS = re.compile(r""""[^"]*"|(?<!\w)'[^']*'|[\[\]{},]|:(?= |$)""")
_COMMENT = re.compile(r"""("[^"]*"|(?<!\w)'[^']*')|(?:^|\s)#.*""")
_NOT_IN_TYPES: dict[str, type[Record]] = {"defaults": Function, "channels": VotingGroup}
"""Keys that hold a record, though their type does not say so."""


class Spot(NamedTuple):
    keys: tuple[str, ...]
    """From the outermost in, up to the key whose value is being typed."""
    start: int
    """The column at which the unfinished key or value starts."""
    takes_key: bool


def front_matter_lines(text: Text) -> range:
    """Between the two `---` lines, or to the end while the second is still to be typed."""
    try:
        fences = split(text.lines)
    except BadInput as unclosed:
        return range(unclosed.line, len(text.lines))
    return range(fences[0] + 1, fences[1]) if fences else range(0)


def without_comment(line: str) -> str:
    return _COMMENT.sub(lambda found: found[1] or "", line)


def top_key_lines(text: Text, name: str) -> range:
    """The lines of a key of the entry itself, with all that stands under it."""
    lines = front_matter_lines(text)
    starts = [line for line in lines if re.match(r"[^\s#-]", text.lines[line])]
    for start, end in zip(starts, [*starts[1:], lines.stop], strict=False):
        if key_spelling(text.lines[start].partition(":")[0]) == name:
            return range(start, end)
    return range(0)


def stated(text: Text, name: str) -> str:
    lines = top_key_lines(text, name)
    return without_comment(text.lines[lines[0]]).partition(":")[2].strip(" \"'") if lines else ""


def kind_in(text: Text) -> type[Entry]:
    """The base of all kinds, while neither `kind` nor the ID tells."""
    return KINDS.get(stated(text, "kind").lower()) or KINDS.get(kind_of(stated(text, "id")) or "") or Entry


def record_under(record: type[Record], name: str) -> type[Record] | None:
    return (_NOT_IN_TYPES.get(name) or next(records_under(record, name), None)) if name in record.keys else None


def last_key(kind: type[Entry], keys: tuple[str, ...]) -> tuple[type[Record], str, int]:
    """The innermost of these keys that siltrace declares, its record, and how many names of the user's follow it."""
    record: type[Record] = kind
    names = [key_spelling(key) for key in keys]
    while len(names) > 1 and (inner := record_under(record, names[0])):
        record, names = inner, names[1:]
    return record, names[0], len(names) - 1


def spot_at(text: Text, cursor: Span) -> Spot | None:
    """None outside the front matter, and in a comment."""
    lines = front_matter_lines(text)
    before = text.lines[cursor.line][: cursor.start]
    if cursor.line not in lines or without_comment(before) != before:
        return None
    scanner = _Scanner()
    for line in text.lines[lines.start : cursor.line]:
        if written := without_comment(line).rstrip():
            scanner.read(written)
    return scanner.read(before)


class _Scanner:
    def __init__(self) -> None:
        self._indented: list[tuple[int, str]] = []
        """The keys around the line, each with its column."""
        self._brackets: list[tuple[str, str]] = []
        """Each open bracket, with the key in it whose value has begun."""

    def read(self, line: str) -> Spot:
        """Takes the next line, and tells where its end stands."""
        if line[:1].isalpha():
            self._brackets.clear()  # one that was never closed
        if self._brackets:
            return self._read_brackets(line, 0)
        found = _LINE.match(line)
        assert found, "all of its parts are optional"
        # A list's dashes may stand in the same column as its key.
        column = len(found["indent"]) + bool(found["dashes"])
        self._indented = [(start, key) for start, key in self._indented if start < column]
        if found["key"]:
            self._indented.append((found.start("key"), found["key"].strip("\"'")))
        if line[found.end() :].startswith(("[", "{")):
            return self._read_brackets(line, found.end())
        return self._spot(line, found.end(), takes_key=not found["key"])

    def _read_brackets(self, line: str, start: int) -> Spot:
        for found in _IN_BRACKETS.finditer(line, start):
            mark = found[0]
            if mark in ("[", "{"):
                self._brackets.append((mark, ""))
            elif len(mark) > 1 or not self._brackets:
                continue
            elif mark in ("]", "}"):
                self._brackets.pop()
            else:
                key = line[start : found.start()].strip(" \"'") if mark == ":" else ""
                self._brackets[-1] = (self._brackets[-1][0], key)
            start = found.end()
        return self._spot(line, start, takes_key=self._brackets[-1:] == [("{", "")])

    def _spot(self, line: str, start: int, *, takes_key: bool) -> Spot:
        keys = tuple(key for _, key in (*self._indented, *self._brackets) if key)
        return Spot(keys, len(line) - len(line[start:].lstrip(" \"'")), takes_key)
