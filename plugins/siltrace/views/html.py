"""Blocks as HTML. Every piece of text passes through `escape` here, and nowhere else."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from html import escape
from importlib import resources

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from siltrace.views import document as doc
from siltrace.views.addresses import mark

_LONG_TEXT, _LONG_FACT = 24, 36
_STYLES = {
    "strong": ("<strong>", "</strong>"),
    "emphasis": ("<em>", "</em>"),
    "struck": ("<s>", "</s>"),
    "sub": ("<sub>", "</sub>"),
    "sup": ("<sup>", "</sup>"),
    "code": ("<code>", "</code>"),
    "muted": ('<span class="st-muted">', "</span>"),
    "tag": ('<span class="st-tag">', "</span>"),
    "paste": ('<span class="st-paste">', "</span>"),
    "due": ('<span class="st-due">', "</span>"),
    "as-of": ('<span class="st-as-of">', "</span>"),
    "line": ('<span class="st-line">', "</span>"),
}


@cache
def asset(name: str) -> str:
    return (resources.files("siltrace.views") / "assets" / name).read_text(encoding="utf-8")


@cache
def templates() -> Environment:
    return Environment(
        loader=PackageLoader("siltrace.views"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )


def standalone(title: str, body: Iterable[str], stamp: str) -> str:
    """One self-contained page."""
    style = Markup(asset("siltrace.css") + asset("figures.css") + asset("standalone.css"))
    # The title also goes into a CSS string, for the running header.
    running = "".join(char if char.isalnum() or char == " " else f"\\{ord(char):06x}" for char in title)
    page = templates().get_template("standalone.html").render(title=title, running=running, stamp=stamp, style=style)
    # A whole plant's changes are too large to copy through the template.
    before, _, after = page.rpartition("<main>")
    return "".join([before, "<main>", *body, after])


@lru_cache(maxsize=1 << 14)
def _text(text: str) -> str:
    return escape(text).replace("\n", "<br>")


@lru_cache(maxsize=1 << 14)
def _link(text: str, target: str, anchor: str) -> str:
    is_entry = target and ":" not in target
    summary = f' class="st-id" data-entry="{escape(target)}"' if is_entry else ""
    return f"<a {mark(target, anchor)}{summary}>{escape(text)}</a>"


def styled(style: str, markup: str) -> str:
    opening, closing = _STYLES[style]
    return f"{opening}{markup}{closing}"


def inline(content: doc.Inline) -> str:
    if isinstance(content, str):
        return _text(content)
    if isinstance(content, tuple):
        return "".join(map(inline, content))
    if isinstance(content, doc.Styled):
        return styled(content.style, inline(content.content))
    if isinstance(content, doc.Link):
        return _link(content.text, content.target, content.anchor)
    if isinstance(content, doc.Badge):
        return f'<span class="st-badge st-{content.tone}">{escape(content.label)}</span>'
    return escape(content.text)


@lru_cache(maxsize=1 << 14)
def _text_cell(text: str) -> str:
    """A form has room to write in, and a worksheet has room for a sentence."""
    style = ' class="blank"' if text == " " else ' class="long"' if len(text) > _LONG_TEXT else ""
    return f"<td{style}>{inline(text.strip())}</td>"


def _cell(content: doc.Inline) -> str:
    if isinstance(content, str):
        return _text_cell(content)
    if isinstance(content, doc.Number):
        # Scientific and per cent figures sort by their text; a duration's unit varies.
        order = f' data-sort="{content.value:.6g}"' if content.style == "plain" and content.value is not None else ""
        return f'<td class="n"{order}>{escape(content.text)}</td>'
    is_long = isinstance(content, tuple) and len(content) > 0 and len(doc.text_of(content[0])) > _LONG_TEXT
    return f'<td class="long">{inline(content)}</td>' if is_long else f"<td>{inline(content)}</td>"


def _rows(rows: Sequence[Sequence[doc.Inline]], anchors: Sequence[str] = ()) -> str:
    openings = [f'<tr id="{escape(anchor)}">' if anchor else "<tr>" for anchor in anchors] or ["<tr>"] * len(rows)
    return "\n".join(f"{opening}{''.join(map(_cell, row))}</tr>" for opening, row in zip(openings, rows, strict=True))


def _table(table: doc.Table) -> str:
    """Built by joining strings: a template costs several times as much for each cell, and a plant has a million."""
    sample = table.rows[:20]
    numeric = {index for row in sample for index, cell in enumerate(row) if isinstance(cell, doc.Number)}
    headers = ""
    for index, header in enumerate(table.headers):
        alignment = " class=n" if index in numeric else ""
        headers += f'<th scope="col"{alignment}>{escape(header)}</th>'
    footer = f"<tfoot>{_rows(table.footer)}</tfoot>" if table.footer else ""
    return (
        f'<div class="st-scroll st-{table.style or "plain"}-table" role="region" '
        f'tabindex="0" aria-label="{escape(table.caption)}">'
        f'<table class="st-table"><thead><tr>{headers}</tr></thead><tbody>\n{_rows(table.rows, table.anchors)}'
        f"</tbody>{footer}</table></div>"
    )


def _matrix(matrix: doc.Matrix) -> str:
    """The legend stands in the corner, so that each printed page has it.

    Tag and service share a cell, since Chromium repeats only a head that takes less than a quarter of the page.
    """
    width = len(matrix.headers)

    def upright(content: doc.Inline) -> str:
        return f'<th scope="col" class="st-upright"><div>{inline(content)}</div></th>'

    devices = "".join(upright(doc.lines([doc.strong(tag), service])) for service, tag, _ in matrix.effects)
    actions = "".join(upright(action) for *_, action in matrix.effects)
    legend = inline(doc.lines([doc.strong(matrix.title), *matrix.legend]))
    headers = "".join(f'<th scope="col">{escape(header)}</th>' for header in matrix.headers)
    head = f'<tr><td class="st-legend" colspan="{width}">{legend}</td>{devices}</tr><tr>{headers}{actions}</tr>'

    def rows(group: Sequence[Sequence[doc.Inline]]) -> Iterator[str]:
        shared = "".join(f'<td rowspan="{len(group)}">{inline(cell)}</td>' for cell in group[0][: matrix.shared])
        for cells in group:
            cause = "".join(f"<td>{inline(cell)}</td>" for cell in cells[matrix.shared : width])
            marks = "".join(f'<td class="st-mark">{inline(cell)}</td>' for cell in cells[width:])
            yield f"<tr>{shared}{cause}{marks}</tr>"
            shared = ""

    body = "\n".join(f"<tbody>{''.join(rows(group))}</tbody>" for group in matrix.groups)
    return (
        f'<div class="st-scroll st-cause-effect" role="region" tabindex="0" aria-label="{escape(matrix.title)}">'
        f'<table class="st-table"><thead>{head}</thead>\n{body}</table></div>'
    )


def _fact(label: str, value: doc.Inline) -> str:
    """On a data sheet two short facts share a line."""
    opening = '<tr class="long">' if len(doc.text_of(value)) > _LONG_FACT else "<tr>"
    return f'{opening}<th scope="row">{escape(label)}</th><td>{inline(value)}</td></tr>'


def _banner(banner: doc.Banner) -> str:
    tiles = [(tile.label, Markup(inline(tile.value)), Markup(inline(tile.note))) for tile in banner.tiles]
    template = templates().get_template("banner.html")
    return template.render(
        banner=banner, symbol=doc.SYMBOLS[banner.tone], text=Markup(inline(banner.content)), tiles=tiles
    )


def _list(bullets: doc.Bullets) -> str:
    box = "☐ " if bullets.is_checklist else ""
    lines = ""
    for position, item in enumerate(bullets.items):
        opening = '<li class="st-changed">' if position in bullets.changed else "<li>"
        lines += f"{opening}{box}{inline(item)}</li>"
    if bullets.first_number is not None:
        return f'<ol class="st-list" start="{bullets.first_number}">{lines}</ol>'
    classes = "st-list st-checklist" if bullets.is_checklist else "st-list"
    return f'<ul class="{classes}">{lines}</ul>'


def _block(block: doc.Block) -> str:
    match block:
        case doc.Table():
            return _table(block)
        case doc.Matrix():
            return _matrix(block)
        case doc.Heading(text, anchor, level):
            return f'<h{level} id="{escape(anchor)}">{escape(text)}</h{level}>'
        case doc.Paragraph(content, style):
            return f'<p class="st-{style or "text"}">{inline(content)}</p>'
        case doc.Bullets():
            return _list(block)
        case doc.Facts(pairs):
            rows = "".join(_fact(label, value) for label, value in pairs)
            return f'<table class="st-table st-facts"><tbody>{rows}</tbody></table>'
        case doc.Banner():
            return _banner(block)
        case doc.Figure(_, svg, description):
            return (
                f'<figure class="st-figure"><div class="st-canvas">{svg}</div><figcaption>'
                f"{escape(description)}</figcaption></figure>"
            )
        case doc.Picture(file, description):
            return f'<p><img class="st-drawing" {mark("file:" + file, "", "src")} alt="{escape(description)}"></p>'
        case doc.Fold(title, anchor, blocks):
            return (
                f'<details class="st-fold" id="{escape(anchor)}"><summary>'
                f"{escape(title)}</summary>{render(blocks)}</details>"
            )


def render(blocks: Iterable[doc.Block]) -> str:
    return "\n".join(map(_block, blocks))
