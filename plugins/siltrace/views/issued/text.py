"""An author's text as blocks, so that paper and Word show the same.

A document is made without MkDocs, so its prose is CommonMark with tables, admonitions and tabs. Prose may hold HTML, so
all of it is read as HTML. An element that is not known here gives its text.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from html import escape
from html.parser import HTMLParser
from typing import Any

from markdown_it import MarkdownIt

from siltrace.assessment import Assessment
from siltrace.model.body import local_target
from siltrace.model.entry import Entry
from siltrace.model.identifiers import slug
from siltrace.reading.formats.markdown import with_containers
from siltrace.views import document as doc
from siltrace.views.document import Block, Inline
from siltrace.views.layout import Passage
from siltrace.views.prose import expand

# Reading strips control characters from users' text, so a slot cannot be forged.
_SLOT = re.compile("\x02([0-9]+)\x03")
_STYLES: dict[str, Any] = {
    **dict.fromkeys(("strong", "b"), "strong"),
    **dict.fromkeys(("em", "i"), "emphasis"),
    **dict.fromkeys(("s", "del", "strike"), "struck"),
    **{name: name for name in ("code", "sub", "sup")},
}
_HEADINGS = {"h1": 2, "h2": 2, "h3": 3, "h4": 4, "h5": 4, "h6": 4}
_SECTIONS = ("p", "div", "blockquote", "section", "details", "summary", "figure", "figcaption", "dl", "dt", "dd")
_BLOCKS = (*_HEADINGS, *_SECTIONS, "ul", "ol", "li", "table", "pre", "hr")
_WITHOUT_END = ("br", "img", "hr", "input", "col", "wbr", "meta", "link")
_ENDED_BY = {"li": ("li",), "td": ("td", "th"), "th": ("td", "th"), "tr": ("td", "th", "tr")}
"""HTML lets an author leave out these end tags."""
_NOT_TEXT = ("script", "style")
_DEEPEST = 60


@dataclass
class _Element:
    tag: str
    attributes: dict[str, str | None] = field(default_factory=dict)
    children: "list[_Element | str]" = field(default_factory=list)

    def all(self, *tags: str) -> "Iterator[_Element]":
        """The outermost elements within it that have one of the tags."""
        for child in self.children:
            if isinstance(child, _Element):
                yield from [child] if child.tag in tags else child.all(*tags)

    @property
    def text(self) -> str:
        return "".join(child if isinstance(child, str) else child.text for child in self.children)

    def count(self, name: str) -> int:
        written = self.attributes.get(name) or ""
        return int(written) if re.fullmatch("[0-9]{1,3}", written) else 1


class _Tree(HTMLParser):
    def __init__(self, markup: str) -> None:
        super().__init__()
        self.root = _Element("div")
        self._open = [self.root]
        self.feed(markup)
        self.close()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        while self._open[-1].tag in _ENDED_BY.get(tag, ()):
            self._open.pop()
        element = _Element(tag, dict(attrs))
        self._open[-1].children.append(element)
        if tag not in _WITHOUT_END and len(self._open) < _DEEPEST:
            self._open.append(element)

    def handle_endtag(self, tag: str) -> None:
        if tag in (element.tag for element in self._open[1:]):
            while self._open.pop().tag != tag:
                pass

    def handle_data(self, data: str) -> None:
        self._open[-1].children.append(data)


@cache
def _parser() -> MarkdownIt:
    def container(_: Any, tokens: Any, index: int, *rest: Any) -> str:
        title = re.search(r'"(.*)"', tokens[index].info) or re.search(r" (\w+)", tokens[index].info)
        return f"<div><p><strong>{escape(title[1] if title else '')}</strong></p>"

    parser = with_containers().enable("table")
    parser.add_render_rule("container_open", container)
    return parser


class _Reader:
    """Reads one entry's text. What is computed waits in a slot while the Markdown around it is parsed."""

    def __init__(self, file: str) -> None:
        self._file = file
        self._slots: list[Inline | list[Block]] = []
        self._waiting: list[Block] = []
        """Pictures and computed blocks that stood within a line. They follow its block."""

    def hold(self, content: Inline | list[Block]) -> str:
        self._slots.append(content)
        return f"\x02{len(self._slots) - 1}\x03"

    def blocks(self, parent: _Element) -> list[Block]:
        found: list[Block] = []
        line = _Element("p")
        for child in [*parent.children, _Element("hr")]:
            if isinstance(child, str) or child.tag not in _BLOCKS:
                line.children.append(child)
                continue
            content, line = self._line(line), _Element("p")
            if doc.text_of(content).strip():
                found.append(doc.Paragraph(content))
            found += self._taken()
            if child.children:
                found += [*self._block(child), *self._taken()]
        return found

    def _taken(self) -> list[Block]:
        waiting, self._waiting = self._waiting, []
        return waiting

    def _block(self, element: _Element) -> list[Block]:
        if element.tag in _HEADINGS:
            text = doc.text_of(self._line(element))
            return [doc.Heading(text, slug(text), _HEADINGS[element.tag])]
        if element.tag == "pre":
            return [doc.Paragraph(doc.Styled("paste", element.text.rstrip("\n")))]
        if element.tag in ("ul", "ol") and (items := [self._line(item) for item in element.all("li")]):
            return [doc.Bullets(items, first_number=element.count("start") if element.tag == "ol" else None)]
        if element.tag == "table" and (rows := self._rows(element)):
            captions = [doc.Paragraph(self._line(caption)) for caption in element.all("caption")]
            return [*captions, doc.Table("Table", [doc.text_of(cell) for cell in rows[0]], rows[1:])]
        return self.blocks(element)

    def _rows(self, table: _Element) -> list[list[Inline]]:
        """A cell that spans several places is repeated in each, so that every value stays under its header."""
        rows = list(table.all("tr"))
        grid: list[dict[int, Inline]] = [{} for _ in rows]
        for number, row in enumerate(rows):
            column = 0
            for cell in row.all("th", "td"):
                while column in grid[number]:
                    column += 1
                places = dict.fromkeys(range(column, column + max(1, cell.count("colspan"))), self._line(cell))
                for spanned in grid[number : number + max(1, cell.count("rowspan"))]:
                    spanned |= places
        width = max((max(row) + 1 for row in grid if row), default=0)
        return [[row.get(column, "") for column in range(width)] for row in grid if row]

    def _line(self, element: _Element) -> Inline:
        parts = self._parts(element)
        if parts and isinstance(parts[0], str):
            parts[0] = parts[0].lstrip()
        if parts and isinstance(parts[-1], str):
            parts[-1] = parts[-1].rstrip()
        parts = [part for part in parts if part != ""]
        return parts[0] if len(parts) == 1 else tuple(parts)

    def _parts(self, element: _Element) -> list[Inline]:
        parts: list[Inline] = []
        number = element.count("start")
        for child in element.children:
            if isinstance(child, str):
                parts += self._words(child)
            elif child.tag == "li":  # of a list within a list or a cell
                parts.append(doc.Styled("line", (f"{number}. " if element.tag == "ol" else "• ", self._line(child))))
                number += 1
            elif child.tag not in _NOT_TEXT:
                parts.append(self._inline(child))
        return parts

    def _words(self, text: str) -> Iterator[Inline]:
        for position, part in enumerate(_SLOT.split(text)):
            content = self._slots[int(part)] if position % 2 else re.sub(r"[ \t\n]+", " ", part)
            if isinstance(content, list):
                self._waiting += content
            else:
                yield content

    def _inline(self, element: _Element) -> Inline:
        if element.tag == "br":
            return "\n"
        if element.tag == "img":
            source, description = element.attributes.get("src") or "", element.attributes.get("alt") or ""
            if path := local_target(self._file, source):
                self._waiting.append(doc.Picture(path, description))
                return ""
            return doc.Link(description or "Picture", f"url:{source}")
        if element.tag in (*_BLOCKS, "tr") and element.tag not in ("ul", "ol"):
            return doc.Styled("line", self._line(element))
        content = tuple(self._parts(element))
        if element.tag == "a" and (address := element.attributes.get("href")):
            path = local_target(self._file, address)
            if address.startswith("#"):
                return doc.Link(doc.text_of(content), "", address[1:])
            return doc.Link(doc.text_of(content), f"file:{path}" if path else f"url:{address}")
        if element.tag in ("td", "th"):
            return content, " "
        return doc.Styled(_STYLES[element.tag], content) if element.tag in _STYLES else content


def text_blocks(assessment: Assessment, entry: Entry, parts: Sequence[Passage | Block] = ()) -> list[Block]:
    """With its IDs, live values, tables and `siltrace` blocks filled in. `parts` are a layout's own `text`."""
    if not parts and not any(line.strip() for line in entry.content.body.lines):
        return []
    reader = _Reader(entry.file)
    markdown = expand(assessment, entry.content.body, entry, reader.hold, reader.hold, parts)
    return reader.blocks(_Tree(_parser().render(markdown)).root)
