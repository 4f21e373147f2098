"""An author's Markdown with its IDs, live values, tables and `siltrace` blocks expanded."""

import re
from collections.abc import Callable, Sequence

from siltrace.analysis.mentions import Mention, mentions, placement, value_of
from siltrace.assessment import Assessment
from siltrace.model.body import Body
from siltrace.model.entry import Entry
from siltrace.model.findings import BadInput
from siltrace.views import document as doc
from siltrace.views import html
from siltrace.views.catalogue import PROJECT_BLOCKS, page_of
from siltrace.views.entry_page import table_blocks
from siltrace.views.markdown import escaped
from siltrace.views.pages import common

_SLOT = re.compile(r"<p>siltraceslot([0-9]+)x</p>|siltraceslot([0-9]+)x")
_INDENT = re.compile(r"(?:[ \t>]|(?:[-*+]|[0-9]+[.)]) )*")


def expand(
    assessment: Assessment,
    body: Body,
    entry: Entry | None,
    write_inline: Callable[[doc.Inline], str],
    write_blocks: Callable[[list[doc.Block]], str],
) -> str:
    """The two writers give the Markdown that stands for what is computed."""
    lines = list(body.lines)
    for mention in reversed(list(mentions(assessment.analysis, body))):
        if (text := _mention(assessment, mention, entry, write_inline)) is not None:
            line = lines[mention.line]
            lines[mention.line] = line[: mention.start] + text + line[mention.end :]
    for stretch in body.prose if entry else ():
        # The entry's ID and title are the page's one top heading.
        if stretch.is_heading and lines[stretch.start].startswith("# "):
            lines[stretch.start] = "#" + lines[stretch.start]
    spans = (
        [(table.span, table_blocks(assessment, entry, table)) for table in entry.content.tables if table.span]
        if entry
        else []
    )
    spans += [((block.start, block.end), placed_blocks(assessment, block.request, entry)) for block in body.placements]
    for (start, end), blocks in sorted(spans, key=lambda item: item[0], reverse=True):
        found = _INDENT.match(lines[start])
        first = found[0] if found else ""
        indent = re.sub(r"[^\t>]", " ", first)
        own = write_blocks(blocks).split("\n")
        lines[start:end] = [indent.rstrip(), first + own[0], *(indent + line for line in own[1:]), indent.rstrip()]
    return "\n".join(lines)


def _mention(
    assessment: Assessment, mention: Mention, page: Entry | None, write_inline: Callable[[doc.Inline], str]
) -> str | None:
    if mention.path and (mention.target or not mention.text):
        return escaped(value_text(assessment, mention, page))
    if mention.target is None:
        return None
    entry, row = mention.target
    # A link inside a heading would break the table of contents.
    if mention.in_heading:
        return escaped(mention.text) if mention.is_explicit else None
    return write_inline(doc.link(entry, common.row_anchor(row) if row else "", mention.text))


def value_text(assessment: Assessment, mention: Mention, page: Entry | None = None) -> str:
    """A live value, or a mark that there is none."""
    try:
        return value_of(assessment.analysis, mention, page)
    except BadInput:
        return f"[✗ no value {mention.written}]"


def placed_blocks(assessment: Assessment, request: str, page: Entry | None) -> list[doc.Block]:
    """What a `siltrace` block asks for, or a banner that says why it cannot be shown."""
    try:
        name, entry = placement(assessment.analysis, request, page)
    except BadInput as fault:
        return [doc.Banner("bad", fault.problem, fault.hint)]
    if entry is None:
        return PROJECT_BLOCKS[name](assessment)
    return page_of(entry).blocks[name](assessment, entry)


class Slots:
    """Holds ready HTML while the Markdown around it is converted, by whichever library."""

    def __init__(self) -> None:
        self.contents: list[str] = []

    def _hold(self, markup: str) -> str:
        self.contents.append(markup)
        return f"siltraceslot{len(self.contents) - 1}x"

    def expand(self, assessment: Assessment, body: Body, entry: Entry | None) -> str:
        return expand(
            assessment,
            body,
            entry,
            lambda inline: self._hold(html.inline(inline)),
            lambda blocks: self._hold(html.render(blocks)),
        )


def filled(markup: str, contents: Sequence[str]) -> str:
    def content(found: re.Match[str]) -> str:
        number = int(found[1] or found[2])
        if number >= len(contents):
            return found[0]
        return f"<p>{contents[number]}</p>" if found[1] and contents[number].startswith("<a ") else contents[number]

    return _SLOT.sub(content, markup) if contents else markup
