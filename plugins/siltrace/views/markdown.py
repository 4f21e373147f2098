"""Blocks as Markdown that GitHub, GitLab and site generators all read, with users' text kept as text."""

import html
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from urllib.parse import quote

from siltrace.views import document as doc
from siltrace.views.addresses import Resolver

# Entities work in every dialect, where a backslash before < or ~ does not. The joiner after @ stops a mention.
_ENTITIES = {
    "&": "&amp;",
    "<": "&lt;",
    ">": "&gt;",
    "~": "&#126;",
    "$": "&#36;",
    "{": "&#123;",
    "@": "@&#8288;",
    "|": "&#124;",
}
_SPECIAL = re.compile(r"[&<>~${@|\\`*\[\]]|(?<![^\W_])_|_(?![^\W_])|(?<=:)/(?=/)")
_BLOCK_START = re.compile(r"^(?:[#/=]|[-+](?=[ -]|$)|[0-9]+(?=[.)] ))")


def escaped(text: str) -> str:
    text = _SPECIAL.sub(
        lambda found: _ENTITIES.get(found[0]) or ("&#47;" if found[0] == "/" else "\\" + found[0]), text
    )
    return text.replace("\n", "<br>")


def _at_line_start(text: str) -> str:
    """A leading / would be a GitLab command, and #, - or `1.` would start a heading or a list."""
    return _BLOCK_START.sub(lambda found: f"&#{ord(found[0][0])};{found[0][1:]}", text.lstrip())


@dataclass
class Writer:
    resolver: Resolver = lambda target, anchor: None
    save_figure: Callable[[doc.Figure], str] | None = None
    """Stores a figure and gives its URL."""

    def inline(self, content: doc.Inline) -> str:
        if isinstance(content, str):
            return escaped(content)
        if isinstance(content, tuple):
            return "".join(map(self.inline, content)).removeprefix("<br>")
        if isinstance(content, doc.Link):
            url = self._url(content.target, content.anchor)
            return f"[{escaped(content.text)}]({url})" if url else escaped(content.text)
        if not isinstance(content, doc.Styled):
            return escaped(content.label if isinstance(content, doc.Badge) else content.text)
        inner = self.inline(content.content)
        return {"strong": f"**{inner}**", "line": f"<br>{inner}"}.get(content.style, inner) if inner else ""

    def _url(self, target: str, anchor: str = "") -> str:
        url = target[4:] if target.startswith("url:") else self.resolver(target, quote(anchor))
        return quote(url or "", safe="%/:#?&=+@")

    def render(self, blocks: Iterable[doc.Block]) -> str:
        return "\n\n".join(map(self._block, blocks))

    def _table(self, headers: Sequence[str], rows: Iterable[Sequence[doc.Inline]], anchors: Sequence[str] = ()) -> str:
        cells = [[self.inline(cell) for cell in row] for row in rows]
        for row, anchor in zip(cells, anchors, strict=False):
            row[0] = self._anchor(anchor) + row[0]
        return "\n".join(
            f"| {' | '.join(row)} |" for row in [list(map(escaped, headers)), ["---"] * len(headers), *cells]
        )

    def _anchor(self, anchor: str) -> str:
        return f'<a id="{anchor}"></a>' if anchor and self.save_figure else ""

    def _block(self, block: doc.Block) -> str:
        match block:
            case doc.Heading(text, anchor, level):
                return f"{'#' * level} {escaped(' '.join(text.split()))}{self._anchor(anchor)}"
            case doc.Paragraph(content):
                return _at_line_start(self.inline(content))
            case doc.Bullets(items, is_checklist):
                return "\n".join(
                    f"- {'[ ] ' if is_checklist else ''}{_at_line_start(self.inline(item))}" for item in items
                )
            case doc.Table():
                return self._table(block.headers, [*block.rows, *block.footer], block.anchors)
            case doc.Matrix(title, legend, headers, effects, groups):
                upright = [f"{tag}\n{action}\n{service}".strip() for service, tag, action in effects]
                table = self._table([*headers, *upright], [row for group in groups for row in group])
                return f"{self.inline(doc.lines([doc.strong(title), *legend]))}\n\n{table}"
            case doc.Facts(pairs):
                return self._table(["Field", "Value"], pairs)
            case doc.Banner(tone, title, content, tiles):
                text = f"**{escaped(f'{doc.SYMBOLS[tone]} {title}'.strip())}** {self.inline(content)}".strip()
                rows = [(tile.label, tile.value, tile.note) for tile in tiles]
                return f"{text}\n\n{self._table(['Measure', 'Value', 'Note'], rows)}" if tiles else text
            case doc.Figure(description=description):
                return f"![{escaped(description)}]({self.save_figure(block) if self.save_figure else ''})"
            case doc.Picture(file, description):
                return f"![{escaped(description)}]({self._url('file:' + file)})"
            case doc.Fold(title, anchor, blocks):
                # Not every generator reads Markdown inside <details>, so an exported page has headings instead.
                if self.save_figure:
                    return self.render([doc.Heading(title, anchor, 3), *blocks])
                return f"<details><summary>{html.escape(title)}</summary>\n\n{self.render(blocks)}\n\n</details>"
