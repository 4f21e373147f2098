"""Blocks as the paragraphs and tables of a Word file."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple
from urllib.parse import quote

from docx.document import Document
from docx.image.image import Image
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.parts.image import ImagePart

from siltrace.exports.issuing import StoredPicture
from siltrace.exports.word import pictures
from siltrace.exports.word.markup import FIELD_END, escaped, field, field_start, gap, paragraph, run, twips
from siltrace.exports.word.styles import COLOURS, SOFT, TINTS, Styles
from siltrace.views import document as doc
from siltrace.views.paper.grids import Cell, Grid, Row, Tabular, grids_of, tiles_of
from siltrace.views.paper.sheets import FIGURE_SCALE
from siltrace.views.paper.widths import PADDING, SIZES, wrapped

NEW_PAGE = "<w:pageBreakBefore/>"
_KEEP = "<w:keepNext/>"
_BAR_OFFSET = 8
"""How far into the margin a change bar stands, in points."""
_BAR = f'<w:left w:val="single" w:sz="12" w:space="{_BAR_OFFSET}" w:color="000000"/>'
_TALLEST_PICTURE = 425
_LINES_ON_ANY_PAGE = 35
_NO_GAP = 'distT="0" distB="0" distL="0" distR="0"'
_EMU_PER_POINT = 12700
_FIRST_ID = 100_000
"""Of bookmarks and pictures: above those of any template."""

Format = dict[str, str]
"""A run's properties, by the name of their element."""
_ORDER = ("rStyle", "rFonts", "b", "i", "strike", "color", "sz", "vertAlign")
_FORMATS: dict[str, Format] = {
    "strong": {"b": "<w:b/>"},
    "emphasis": {"i": "<w:i/>"},
    "struck": {"strike": "<w:strike/>"},
    "muted": {"color": SOFT},
    "sub": {"vertAlign": '<w:vertAlign w:val="subscript"/>'},
    "sup": {"vertAlign": '<w:vertAlign w:val="superscript"/>'},
    **{name: {"rFonts": '<w:rFonts w:ascii="Courier New" w:hAnsi="Courier New"/>'} for name in ("code", "paste")},
}


def _bar(is_changed: bool) -> str:
    return f"<w:pBdr>{_BAR}</w:pBdr>" if is_changed else ""


def _pieces(content: doc.Inline, form: Format) -> Iterator[tuple[str | doc.Link | None, Format]]:
    """Text and links, each with its format. None stands at both ends of what takes a line of its own."""
    if isinstance(content, tuple):
        for part in content:
            yield from _pieces(part, form)
    elif isinstance(content, doc.Styled):
        edge = [(None, form)] if content.style in ("line", "paste") else []
        yield from (*edge, *_pieces(content.content, form | _FORMATS.get(content.style, {})), *edge)
    elif isinstance(content, doc.Badge):
        yield content.label, form | {"b": "<w:b/>", "color": f'<w:color w:val="{COLOURS[content.tone]}"/>'}
    elif content:
        yield content.text if isinstance(content, doc.Number) else content, form


class _Piece(NamedTuple):
    text: str
    form: Format
    link: doc.Link | None


def _on_lines(content: doc.Inline, base: Format) -> Iterator[_Piece]:
    has_text = wants_new_line = False
    for piece, form in _pieces(content, base):
        if piece is not None:
            yield _Piece("\n" * wants_new_line + doc.text_of(piece), form, None if isinstance(piece, str) else piece)
            has_text = True
        wants_new_line = has_text and piece is None


class Body:
    """Gives the markup of blocks, and adds to the file the pictures and addresses that it refers to."""

    def __init__(self, file: Document, styles: Styles, stored: Callable[[str], StoredPicture | None]) -> None:
        self._part, self._style, self._stored = file.part, styles.id_of, stored
        self._ids = count(_FIRST_ID)
        self._bookmarks: dict[str, int] = {}
        self._addresses: dict[str, str] = {}
        self._images: dict[str, str] = {}
        self.left_out: list[str] = []
        """The files of pictures that could not be shown."""

    def _bookmark(self, anchor: str) -> int:
        """Word allows only short names, of letters and digits."""
        return self._bookmarks.setdefault(anchor, _FIRST_ID + len(self._bookmarks))

    def _marked(self, anchor: str, runs: str) -> str:
        if not anchor:
            return runs
        number = self._bookmark(anchor)
        return f'<w:bookmarkStart w:id="{number}" w:name="_Ref{number}"/>{runs}<w:bookmarkEnd w:id="{number}"/>'

    def _place_of(self, link: doc.Link) -> str:
        if not link.target:
            return f'w:anchor="_Ref{self._bookmark(link.anchor)}"'
        if not link.target.lower().startswith(("url:http://", "url:https://", "url:mailto:")):
            return ""
        address = quote(link.target.removeprefix("url:"), safe="%/:#?&=+@,;~!$'()*", errors="replace")
        if address not in self._addresses:
            self._addresses[address] = f"rId{next(self._ids)}"
            self._part.rels.add_relationship(RELATIONSHIP_TYPE.HYPERLINK, address, self._addresses[address], True)
        return f'r:id="{self._addresses[address]}"'

    def _runs(self, content: doc.Inline, base: Format | None = None, room: float = math.inf) -> str:
        """`room` is a cell's width in ems. Word's own unbreakable hyphen would hide a tag from a search."""
        pieces = list(_on_lines(content, base or {}))
        whole = wrapped("".join(piece.text for piece in pieces), room)
        runs, end = [], 0
        for text, form, link in pieces:
            start, end = end, end + len(text)
            place = self._place_of(link) if link else ""
            style = {"rStyle": f'<w:rStyle w:val="{escaped(self._style("Hyperlink"))}"/>'} if place else {}
            markup = run(whole[start:end], "".join((form | style).get(name, "") for name in _ORDER))
            runs.append(f"<w:hyperlink {place}>{markup}</w:hyperlink>" if place else markup)
        return "".join(runs)

    def text(self, style: str, content: doc.Inline, properties: str = "") -> str:
        return paragraph(self._style(style), self._runs(content), properties)

    def _cell(self, cell: Cell, width: float, row: Row, anchor: str, size: float) -> str:
        properties = f'<w:tcW w:w="{twips(width)}" w:type="dxa"/>'
        properties += f'<w:gridSpan w:val="{cell.across}"/>' if cell.across > 1 else ""
        properties += {0: "<w:vMerge/>", 1: ""}.get(cell.down, '<w:vMerge w:val="restart"/>')
        properties += '<w:shd w:val="clear" w:color="auto" w:fill="EEF1F5"/>' if cell.is_head else ""
        layout = _KEEP if row.stays_with_next else ""
        if cell.is_upright:
            properties += '<w:textDirection w:val="btLr"/><w:vAlign w:val="center"/>'
            layout += '<w:spacing w:before="0" w:after="0"/><w:ind w:left="40"/>'
        layout += f'<w:jc w:val="{cell.align}"/>' if cell.align != "left" else ""
        # The size is stated, since a template's larger type would break words in columns of these widths.
        room = math.inf if cell.is_upright else (width - PADDING) / size
        runs = self._marked(anchor, self._runs(cell.content, {"sz": f'<w:sz w:val="{size * 2:.0f}"/>'}, room))
        style = self._style("Table Heading" if cell.is_head else "Table Text")
        return f"<w:tc><w:tcPr>{properties}</w:tcPr>{paragraph(style, runs, layout)}</w:tc>"

    def _row(self, grid: Grid, row: Row, is_head: bool, has_bars: bool) -> str:
        cells, column = [_margin_cell(row)] if has_bars else [], 0
        for cell in row.cells:
            width = sum(grid.widths[column : column + cell.across])
            cells.append(self._cell(cell, width, row, "" if column else row.anchor, grid.size))
            column += cell.across
        # Word cuts off a row that may not split and is taller than the page.
        lines = max(map(_lines_taken, row.cells, grid.widths))
        properties = "<w:cantSplit/>" if is_head or lines < _LINES_ON_ANY_PAGE else ""
        properties += f'<w:trHeight w:val="{twips(row.height)}" w:hRule="atLeast"/>' if row.height else ""
        properties += "<w:tblHeader/>" if is_head else ""
        return f"<w:tr><w:trPr>{properties}</w:trPr>{''.join(cells)}</w:tr>"

    def _grid(self, grid: Grid) -> str:
        has_bars = any(row.is_changed for row in grid.rows)
        widths = [twips(width) for width in [_BAR_OFFSET] * has_bars + list(grid.widths)]
        padding = "".join(f'<w:{side} w:w="{twips(PADDING - 0.5)}" w:type="dxa"/>' for side in ("left", "right"))
        properties = (
            f'<w:tblStyle w:val="{escaped(self._style("Table Grid"))}"/><w:tblW w:w="{sum(widths)}" w:type="dxa"/>'
            f'<w:tblInd w:w="{-twips(_BAR_OFFSET) * has_bars}" w:type="dxa"/><w:tblLayout w:type="fixed"/>'
            f"<w:tblCellMar>{padding}</w:tblCellMar>"
        )
        columns = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
        rows = [self._row(grid, row, True, has_bars) for row in grid.head]
        rows += [self._row(grid, row, False, has_bars) for row in grid.rows]
        return f"<w:tbl><w:tblPr>{properties}</w:tblPr><w:tblGrid>{columns}</w:tblGrid>{''.join(rows)}</w:tbl>{gap(5)}"

    def _picture(self, image: Image, scale: float, room: float, description: str, properties: str) -> str:
        """`scale` is in points for each pixel. python-docx's own `add_picture` looks at every earlier picture."""
        number = next(self._ids)
        if image.sha1 not in self._images:
            self._images[image.sha1] = f"rId{number}"
            part = ImagePart.from_image(image, PackURI(f"/word/media/picture{number}.{image.ext}"))
            self._part.rels.add_relationship(RELATIONSHIP_TYPE.IMAGE, part, f"rId{number}")
        scale = min(scale, room / image.px_width, _TALLEST_PICTURE / image.px_height) * _EMU_PER_POINT
        extent = f'cx="{image.px_width * scale:.0f}" cy="{image.px_height * scale:.0f}"'
        name = f'id="{number}" name="Picture {number}" descr="{escaped(description)}"'
        drawing = (
            f"<w:r><w:drawing><wp:inline {_NO_GAP}><wp:extent {extent}/><wp:docPr {name}/><a:graphic>"
            '<a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/picture">'
            f"<pic:pic><pic:nvPicPr><pic:cNvPr {name}/><pic:cNvPicPr/></pic:nvPicPr>"
            f'<pic:blipFill><a:blip r:embed="{self._images[image.sha1]}"/><a:stretch><a:fillRect/></a:stretch>'
            f'</pic:blipFill><pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {extent}/></a:xfrm>'
            '<a:prstGeom prst="rect"/></pic:spPr></pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>'
        )
        return paragraph(self._style("Body Text"), drawing, properties)

    def _stored_picture(self, picture: doc.Picture, room: float) -> str:
        stored = self._stored(picture.file)
        image = pictures.stored_image(stored) if stored else None
        if not stored or not image:
            self.left_out.append(picture.file)
            return self.text("Body Text", f"[Picture not shown: {picture.description or picture.file}]")
        zoom = pictures.ZOOM if stored.media_type == "image/svg+xml" else 1
        return self._picture(image, 0.75 / zoom, room, picture.description, "")

    def _list(self, bullets: doc.Bullets) -> str:
        """The numbers are text, so that they stay as they were issued."""
        items = []
        for position, item in enumerate(bullets.items):
            sign = "☐" if bullets.is_checklist else "•"
            sign = sign if bullets.first_number is None else f"{bullets.first_number + position}."
            runs = run(f"{sign}\t") + self._runs(item)
            items.append(paragraph(self._style("List"), runs, _bar(position in bullets.changed)))
        return "".join(items)

    def block(self, block: doc.Block, room: float, starts_page: bool = False) -> str:
        """`room` is the width of the text, in points. Only a heading starts a page."""
        bar = _bar(getattr(block, "is_changed", False))
        if isinstance(block, Tabular):
            return "".join(map(self._grid, grids_of(block, room)))
        match block:
            case doc.Heading(text, anchor, level):
                runs = self._marked(anchor, run(" ".join(text.split())))
                return paragraph(self._style(f"Heading {level}"), runs, NEW_PAGE * starts_page + bar)
            case doc.Paragraph(content, style):
                return self.text("Note" if style in ("note", "actions") else "Body Text", content, bar)
            case doc.Bullets():
                return self._list(block)
            case doc.Banner(tone, title, content, tiles) if tiles:
                return self.block(replace(block, tiles=()), room) + self.block(tiles_of(block), room)
            case doc.Banner(tone, title, content):
                tint = f'<w:shd w:val="clear" w:color="auto" w:fill="{TINTS[tone]}"/>'
                return self.text("Body Text", doc.lines([doc.Badge(title, tone), content]), bar + tint)
            case doc.Figure(_, svg, description):
                image, scale = pictures.figure_image(svg), FIGURE_SCALE / pictures.ZOOM
                return self._picture(image, scale, room, description, _KEEP + bar) + self.text(
                    "Caption", description, bar
                )
            case doc.Picture():
                return self._stored_picture(block, room)
            case doc.Fold(title, anchor, blocks):
                return "".join(self.block(part, room) for part in (doc.Heading(title, anchor, 4), *blocks))

    def contents(self, headings: Sequence[doc.Heading], room: float) -> str:
        """A field that already lists the headings. Only Word knows their pages, and fills them in on opening."""
        tab = f'<w:tabs><w:tab w:val="right" w:leader="dot" w:pos="{twips(room)}"/></w:tabs>'
        lines: list[str] = []
        for heading in headings:
            name = f"_Ref{self._bookmark(heading.anchor)}"
            runs = run(" ".join(heading.text.split()) + "\t") + field(f"PAGEREF {name} \\h")
            opening = "" if lines else field_start('TOC \\o "1-2" \\h \\z')
            closing = FIELD_END if heading is headings[-1] else ""
            line = f'{opening}<w:hyperlink w:anchor="{name}">{runs}</w:hyperlink>{closing}'
            lines.append(paragraph(self._style(f"TOC {heading.level}"), line, tab))
        return "".join(lines)


def _lines_taken(cell: Cell, width: float) -> float:
    """At most: no character is wider than the size of its type."""
    text = doc.text_of(cell.content)
    return text.count("\n") + len(text) * SIZES[0] / width


def _margin_cell(row: Row) -> str:
    """A row has no margin of its own. So its change bar is the edge of an empty cell that stands in the page's."""
    left = _BAR if row.is_changed else '<w:left w:val="nil"/>'
    borders = f'<w:tcBorders><w:top w:val="nil"/>{left}<w:bottom w:val="nil"/></w:tcBorders>'
    empty = gap(1).replace("<w:pPr>", f"<w:pPr>{_KEEP * row.stays_with_next}")
    return f'<w:tc><w:tcPr><w:tcW w:w="{twips(_BAR_OFFSET)}" w:type="dxa"/>{borders}</w:tcPr>{empty}</w:tc>'
