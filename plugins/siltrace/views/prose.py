"""An author's Markdown with its IDs, live values, tables and `siltrace` blocks expanded."""

import posixpath
import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from urllib.parse import quote, unquote

from siltrace.analysis.mentions import Mention, mentions, placement, value_of
from siltrace.assessment import Assessment
from siltrace.model.body import Body, MarkdownLink, local_target
from siltrace.model.entry import Entry
from siltrace.model.findings import BadInput
from siltrace.views import document as doc
from siltrace.views import html
from siltrace.views.catalogue import PROJECT_BLOCKS, page_of
from siltrace.views.entry_page import table_blocks
from siltrace.views.layout import Passage
from siltrace.views.markdown import escaped
from siltrace.views.pages import common

_SLOT_ALONE = re.compile(r"siltraceslot[0-9]+x")
_SLOT = re.compile(r"<p>siltraceslot([0-9]+)x</p>|siltraceslot([0-9]+)x")
_LINK_TARGET = re.compile(r"(\]\( *|\]: *)(?:<([^<>\n]+)>|([^\s()]+))")
_INDENT = re.compile(r"(?:[ \t>]|(?:[-*+]|[0-9]+[.)]) )*")


def expand(
    assessment: Assessment,
    body: Body,
    entry: Entry | None,
    write_inline: Callable[[doc.Inline], str],
    write_blocks: Callable[[list[doc.Block]], str],
    parts: Sequence[Passage | doc.Block] = (),
) -> str:
    """The two writers give the Markdown that stands for what is computed. `parts` are a layout's own `text`."""

    def expanded(body: Body, shown: range, tables: Sequence[tuple[tuple[int, int], list[doc.Block]]]) -> str:
        lines = list(body.lines[: shown.stop])
        for mention in reversed(list(mentions(assessment.analysis, body))):
            if mention.line in shown and (text := _mention(assessment, mention, entry, write_inline)) is not None:
                line = lines[mention.line]
                lines[mention.line] = line[: mention.start] + text + line[mention.end :]
        for stretch in body.prose if entry else ():
            # The entry's ID and title are the page's one top heading.
            if stretch.is_heading and stretch.start in shown and lines[stretch.start].startswith("# "):
                lines[stretch.start] = "#" + lines[stretch.start]
        spans = [(span, blocks) for span, blocks in tables if span[0] in shown]
        for block in body.placements:
            if block.start in shown:
                spans.append(((block.start, block.end), placed_blocks(assessment, block.request, entry)))
        for (start, end), blocks in sorted(spans, key=lambda item: item[0], reverse=True):
            found = _INDENT.match(lines[start])
            first = found[0] if found else ""
            indent = re.sub(r"[^\t>]", " ", first)
            own = write_blocks(blocks).split("\n")
            lines[start:end] = [indent.rstrip(), first + own[0], *(indent + line for line in own[1:]), indent.rstrip()]
        return "\n".join(lines[shown.start :])

    if entry is None:
        return expanded(body, range(len(body.lines)), [])
    if not parts:
        tables = [(table.span, table_blocks(assessment, entry, table)) for table in entry.content.tables if table.span]
        return expanded(body, range(len(body.lines)), tables)
    texts = []
    for part in parts:
        if isinstance(part, Passage):
            text = expanded(part.author.content.body, range(part.start, part.end), part.tables)
            texts.append(_with_moved_links(text, _moved_links(part.author, entry)).strip("\n"))
        else:
            texts.append(write_blocks([part]))
    return "\n\n".join(filter(None, texts))


def _moved_links(author: Entry, page: Entry) -> dict[str, str]:
    """Each link to a file in the author's text, as it must be written on another entry's page."""
    moved = {}
    for link in author.content.body.links if author is not page else ():
        if path := local_target(author.file, link.target):
            # Under a root of their own, so that a link may leave the project's folder.
            root = "/_" * 20
            relative = posixpath.relpath(f"{root}/{path}", f"{root}/{posixpath.dirname(page.file)}")
            moved[unquote(link.target)] = quote(relative) + "".join(link.target.partition("#")[1:])
    return moved


def _with_moved_links(markdown: str, moved: dict[str, str]) -> str:
    def moved_link(found: re.Match[str]) -> str:
        target = unquote(found[2] or found[3])
        return found[1] + moved[target] if target in moved else found[0]

    return _LINK_TARGET.sub(moved_link, markdown) if moved else markdown


def with_links_of_typical(assessment: Assessment, entry: Entry) -> Body:
    """An entry's body, with the links that its page may have from its typical's text."""
    body = entry.content.body
    typical = assessment.project.find(entry.origin.typical) if entry.origin.typical else None
    targets = _moved_links(typical, entry).values() if typical else ()
    return replace(body, links=[*body.links, *(MarkdownLink(target, 0) for target in targets)])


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

    def expand(
        self, assessment: Assessment, body: Body, entry: Entry | None, parts: Sequence[Passage | doc.Block] = ()
    ) -> str:
        return expand(
            assessment,
            body,
            entry,
            lambda inline: self._hold(html.inline(inline)),
            lambda blocks: self._hold(html.render(blocks)),
            parts,
        )


def without_conversion(markdown: str) -> str | None:
    """As HTML, if it is nothing but slots. Many an entry is only its tables, and a converter is costly to set up."""
    paragraphs = [paragraph for part in markdown.split("\n\n") if (paragraph := part.strip("\n")).strip()]
    if not all(map(_SLOT_ALONE.fullmatch, paragraphs)):
        return None
    return "\n".join(f"<p>{paragraph}</p>" for paragraph in paragraphs)


def filled(markup: str, contents: Sequence[str]) -> str:
    def content(found: re.Match[str]) -> str:
        number = int(found[1] or found[2])
        if number >= len(contents):
            return found[0]
        return f"<p>{contents[number]}</p>" if found[1] and contents[number].startswith("<a ") else contents[number]

    return _SLOT.sub(content, markup) if contents else markup
