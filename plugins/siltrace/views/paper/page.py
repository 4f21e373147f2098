"""An issued document as one HTML page, for a browser to print."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import lru_cache
from html import escape

from markupsafe import Markup

from siltrace.views import document as doc
from siltrace.views import html
from siltrace.views.addresses import Resolver, resolve
from siltrace.views.issued.controlled import IssuedDocument
from siltrace.views.paper import front
from siltrace.views.paper.grids import Cell, Grid, Row, Tabular, grids_of, tiles_of
from siltrace.views.paper.sheets import FIGURE_SCALE, sheets_of
from siltrace.views.paper.widths import TAG

_PORTRAIT, _LANDSCAPE = 498, 745
"""The width of the text on A4, in points, within the margins of paper.css."""


@lru_cache(maxsize=1 << 14)
def _text_with_whole_tags(text: str) -> str:
    parts = TAG.split(text) if "-" in text else [text]
    return html.inline(tuple(doc.Styled("tag", part) if index % 2 else part for index, part in enumerate(parts)))


def _with_whole_tags(content: doc.Inline) -> str:
    """As HTML in which no line ends at a tag's hyphen."""
    if isinstance(content, str):
        return _text_with_whole_tags(content)
    if isinstance(content, tuple):
        return "".join(map(_with_whole_tags, content))
    if isinstance(content, doc.Styled) and content.style != "tag":
        return html.styled(content.style, _with_whole_tags(content.content))
    if isinstance(content, doc.Link) and TAG.fullmatch(content.text):
        return html.styled("tag", html.inline(content))
    return html.inline(content)


def _cell(cell: Cell, row: Row) -> str:
    tag, content = "th" if cell.is_head else "td", _with_whole_tags(cell.content)
    attributes = "" if cell.align == "left" else f' class="{cell.align}"'
    if cell.is_upright:
        attributes, content = ' class="upright"', f'<div style="height:{row.height - 3:.0f}pt">{content}</div>'
    attributes += f' colspan="{cell.across}"' if cell.across > 1 else ""
    attributes += f' rowspan="{cell.down}"' if cell.down > 1 else ""
    return f"<{tag}{attributes}>{content}</{tag}>" if cell.down else ""


def _row(row: Row) -> str:
    classes = " ".join(filter(None, ["st-changed" * row.is_changed, "st-stays" * row.stays_with_next]))
    attributes = f' class="{classes}"' if classes else ""
    attributes += f' id="{escape(row.anchor)}"' if row.anchor else ""
    attributes += f' style="height:{row.height:.0f}pt"' if row.height else ""
    return f"<tr{attributes}>{''.join(_cell(cell, row) for cell in row.cells)}</tr>\n"


def _grid(grid: Grid) -> str:
    room = sum(grid.widths)
    columns = "".join(f'<col style="width:{width / room:.2%}">' for width in grid.widths)
    head = f"<thead>{''.join(map(_row, grid.head))}</thead>" if grid.head else ""
    return (
        f'<table style="font-size:{grid.size}pt">{columns}{head}<tbody>{"".join(map(_row, grid.rows))}</tbody></table>'
    )


def _blocks(blocks: Iterable[doc.Block], room: float) -> Iterator[str]:
    for block in blocks:
        if isinstance(block, Tabular):
            yield from map(_grid, grids_of(block, room))
        elif isinstance(block, doc.Banner) and block.tiles:
            yield from _blocks([replace(block, tiles=()), tiles_of(block)], room)
        elif getattr(block, "is_changed", False):
            yield f'<div class="st-changed">{html.render([block])}</div>'
        else:
            yield html.render([block])


def _cover(document: IssuedDocument, stamp: str) -> str:
    """Its headings are no bookmarks."""
    parts = [
        f'<p class="st-cover-title">{escape(block.text)}</p>' if isinstance(block, doc.Heading) else markup
        for block in (*document.warnings, *front.control(document, stamp))
        for markup in _blocks([block], _PORTRAIT)
    ]
    kind = f'<p class="st-kind">{escape(document.kind_name)}</p>'
    return f'<section class="st-cover">{kind}<p class="st-title">{escape(document.title)}</p>{"".join(parts)}</section>'


def _contents(document: IssuedDocument, pages: Mapping[str, int]) -> str:
    lines = "".join(
        f'<a class="st-level-{heading.level}" href="#{escape(heading.anchor)}"><span>{escape(heading.text)}</span>'
        f'<span class="st-page-number">{pages.get(heading.anchor, "")}</span></a>\n'
        for heading in document.contents
    )
    classes = "st-contents st-portrait" if front.contents_start_a_page(document) else "st-contents"
    return f'<nav class="{classes}"><p class="st-cover-title">{front.CONTENTS}</p>{lines}</nav>'


def _css_string(text: str) -> str:
    return "".join(char if char.isalnum() else f"\\{ord(char):06x}" for char in text)


def as_html(document: IssuedDocument, stamp: str, outside: Resolver, pages: Mapping[str, int] | None = None) -> str:
    """`outside` gives the links and pictures that leave the document, and `pages` the page of each heading's anchor."""
    return resolve(
        with_marks_for_links(document, stamp, pages),
        lambda target, anchor: outside(target, anchor) if target else f"#{anchor}",
    )


def with_marks_for_links(document: IssuedDocument, stamp: str, pages: Mapping[str, int] | None = None) -> str:
    parts = [_cover(document, stamp), _contents(document, pages or {})]
    for is_landscape, blocks in sheets_of(document.blocks, _PORTRAIT):
        style, room = ("st-landscape", _LANDSCAPE) if is_landscape else ("st-portrait", _PORTRAIT)
        parts.append(f'<section class="{style}">{"".join(_blocks(blocks, room))}</section>')
    template = html.templates().get_template("paper.html")
    page = template.render(
        title=front.name_of(document),
        style=Markup(html.asset("paper.css") + html.asset("figures.css")),
        figure_scale=FIGURE_SCALE * 4 / 3,
        header=_css_string(front.header(document)),
        caution=_css_string(front.caution(document)),
        footer=_css_string(front.footer(document)),
    )
    # A whole plant's SRS is too large to copy through the template.
    before, _, after = page.rpartition("<main>")
    return "".join([before, "<main>", *parts, after])
