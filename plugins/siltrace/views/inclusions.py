"""Snippets and macros: text that only MkDocs fills in, and that a document made without it would lack."""

from collections.abc import Iterable
from typing import NamedTuple

from siltrace.model.body import Body
from siltrace.model.entry import Entry
from siltrace.model.findings import quoted
from siltrace.reading.formats.extensions import SNIPPET_LINE, extension_syntax
from siltrace.reading.formats.markdown import with_containers

REMEDY = "Write the text itself in its place. If the marks are meant to be shown, put them between backticks."


class Inclusion(NamedTuple):
    file: str
    line: int
    text: str

    def __str__(self) -> str:
        return f"{self.file}:{self.line}: {quoted(self.text)} is a snippet or a macro, which only the site fills in."


def inclusions(file: str, body: Body) -> list[Inclusion]:
    """The first of each line. A snippet is included even in a code block."""
    text = "\n".join(body.lines)
    if "{" not in text and "8<" not in text:
        return []
    by_line = {position: line for position, line in enumerate(body.lines) if SNIPPET_LINE.fullmatch(line)}
    for token in with_containers().disable("inline").parse(text):
        if token.map and token.type in ("inline", "html_block", "container_open"):
            source = token.content or token.info
            for found in extension_syntax(source):
                if found.lastgroup == "macro":
                    by_line.setdefault(token.map[0] + source.count("\n", 0, found.start()), found[0])
    return [Inclusion(file, body.first_line + position, by_line[position]) for position in sorted(by_line)]


def inclusions_in(entries: Iterable[Entry]) -> list[Inclusion]:
    """A table that siltrace reads is left out: its cells are shown as typed, on the site too."""
    found = []
    for entry in entries:
        body = entry.content.body
        spans = [table.span for table in entry.content.tables if table.span]
        for inclusion in inclusions(entry.file, body):
            if not any(start <= inclusion.line - body.first_line < end for start, end in spans):
                found.append(inclusion)
    return found
