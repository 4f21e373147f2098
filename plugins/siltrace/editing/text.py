"""Edits by position in a file's text, applied to the file's own bytes."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from siltrace.model.findings import BadInput, quoted
from siltrace.reading.files.code_pages import decode_table, is_unicode
from siltrace.reading.files.text import decode, tidy, untidied
from siltrace.reading.files.tree import Tree

_LINE_END = re.compile(r"\r\n|\r|\n")
_CHARACTER = re.compile(r"\r\n|.", re.DOTALL)


class Edit(NamedTuple):
    """`text` takes the place of `decode(data)[start:end]`: positions count in the text as siltrace reads it."""

    start: int
    end: int
    text: str


class EditedTree(Tree):
    """The project as it would be."""

    def __init__(self, tree: Tree, edited: dict[str, bytes]) -> None:
        self.files, self.hidden, self.unlisted = tree.files, tree.hidden, tree.unlisted
        self._tree, self._edited = tree, edited

    def read(self, path: str, limit: int) -> bytes:
        return self._edited.get(path) or self._tree.read(path, limit)

    def exists_outside(self, path: str) -> bool:
        return self._tree.exists_outside(path)


def applied(text: str, edits: Iterable[Edit]) -> str:
    """A text with these edits."""
    for edit in sorted(edits, reverse=True):
        text = text[: edit.start] + edit.text + text[edit.end :]
    return text


def edited(data: bytes, edits: Iterable[Edit], code_page: str = "") -> bytes:
    """The file with these edits, in its own encoding and line ends. Its entry may name a code page."""
    is_named = bool(code_page) and not is_unicode(data)
    stored, encoding = (data.decode(code_page), code_page) if is_named else untidied(data)
    # Reading drops invisible characters and makes CRLF one character, so positions differ in what is stored.
    spans = [found.span() for found in _CHARACTER.finditer(stored) if tidy(found[0])]
    spans.append((len(stored), len(stored)))
    pieces, done = [], 0
    for edit in sorted(edits, key=lambda edit: (edit.start, edit.end)):
        start = spans[edit.start][0]
        end = spans[edit.end - 1][1] if edit.end > edit.start else start
        if start < done:
            raise ValueError("Two edits overlap.")
        line_end = _LINE_END.search(stored, start) or _LINE_END.search(stored)
        pieces += [stored[done:start], edit.text.replace("\n", line_end[0] if line_end else "\n")]
        done = end
    text = "".join([*pieces, stored[done:]])
    remedy = "Save the file as UTF-8, and try again."
    try:
        result = text.encode(encoding)
    except UnicodeEncodeError as error:
        raise BadInput(f"The file's encoding has no {quoted(text[error.start])}.", remedy) from None
    # Without a mark the encoding is told from the bytes, and new bytes could tell another.
    read_back = decode_table(result, code_page) if is_named else decode(result)
    if read_back != tidy(text) or stored.encode(encoding) != data:
        raise BadInput("The new text would not be read back from the file's encoding.", remedy)
    return result
