"""A file's text as the editor holds it and as siltrace reads it, and the way between the two."""

import re
from difflib import SequenceMatcher
from typing import NamedTuple

from lsprotocol import types
from pygls.workspace import PositionCodec

from siltrace.reading.files.text import tidy

# Not `splitlines`, which also ends a line at characters that no editor takes for a line end.
_AFTER_LINE_END = re.compile(r"(?<=\n)|(?<=\r)(?!\n)")


def _same_start(one: str, other: str) -> int:
    """How many characters the two begin with alike."""
    shorter = min(len(one), len(other))
    return next((position for position in range(shorter) if one[position] != other[position]), shorter)


class Span(NamedTuple):
    """A part of a line as siltrace reads it. All three count from 0."""

    line: int
    start: int
    end: int


class Text:
    """Reading drops invisible characters, and editors count in UTF-16 or UTF-8, so their columns differ from ours."""

    def __init__(self, source: str, codec: PositionCodec) -> None:
        self.source, self._codec = source, codec
        self._stored = _AFTER_LINE_END.split(source)
        self.lines = [tidy(line.rstrip("\r\n")) for line in self._stored]

    def of(self, span: Span) -> str:
        return self.lines[span.line][span.start : span.end]

    def _editor_columns(self, line: int) -> list[int]:
        """Where the editor has each character that is read, and then the line's end."""
        columns, column = [], 0
        for character in self._stored[line].rstrip("\r\n"):
            if tidy(character):
                columns.append(column)
            column += self._codec.client_num_units(character)
        return [*columns, column]

    def cursor(self, position: types.Position) -> Span:
        """A position past the end of the line or of the file is taken as that end."""
        line = min(position.line, len(self.lines) - 1)
        column = sum(start < position.character for start in self._editor_columns(line)[:-1])
        return Span(line, column, column)

    def range(self, span: Span) -> types.Range:
        line = min(span.line, len(self.lines) - 1)
        columns = self._editor_columns(line)
        start, end = (types.Position(line, columns[min(column, len(columns) - 1)]) for column in span[1:])
        return types.Range(start, end)

    def edits_to(self, source: str) -> list[types.TextEdit]:
        """Small edits that turn this text into another, so that the cursor and the folds stay where they are."""
        old, new = self._stored, _AFTER_LINE_END.split(source)
        if len(old) == len(new):
            return [self._line_edit(line, new[line]) for line in range(len(old)) if old[line] != new[line]]
        edits = []
        for action, start, end, new_start, new_end in SequenceMatcher(None, old, new).get_opcodes():
            if action != "equal":
                place = types.Range(self._line_start(start), self._line_start(end))
                edits.append(types.TextEdit(place, "".join(new[new_start:new_end])))
        return edits

    def _line_start(self, line: int) -> types.Position:
        """Past the last line, the end of the file."""
        if line < len(self._stored):
            return types.Position(line, 0)
        return types.Position(line - 1, self._codec.client_num_units(self._stored[-1]))

    def _line_edit(self, line: int, new: str) -> types.TextEdit:
        old = self._stored[line]
        same_start = _same_start(old.rstrip("\r\n"), new)
        same_end = _same_start(old[same_start:][::-1], new[same_start:][::-1])
        start = types.Position(line, self._codec.client_num_units(old[:same_start]))
        if same_end < len(old) - len(old.rstrip("\r\n")):
            return types.TextEdit(types.Range(start, self._line_start(line + 1)), new[same_start:])
        end = types.Position(line, self._codec.client_num_units(old[: len(old) - same_end]))
        return types.TextEdit(types.Range(start, end), new[same_start : len(new) - same_end])
