"""The pages of a Word file: their size and the way they lie, and their headers and footers."""

import re
from copy import deepcopy

from docx.document import Document
from docx.enum.section import WD_ORIENTATION, WD_SECTION_START
from docx.oxml.ns import qn
from docx.shared import Mm

from siltrace.exports.word.markup import Element, elements, field, paragraph, run
from siltrace.exports.word.styles import COLOURS, Styles
from siltrace.views.issued.controlled import IssuedDocument
from siltrace.views.paper import front

_A4 = {
    "page_width": 210, "page_height": 297,
    "left_margin": 20, "right_margin": 14, "top_margin": 18, "bottom_margin": 17,
}  # fmt: skip
"""In millimetres, as in the PDF."""


def has_content(element: Element) -> bool:
    shown = element.iter(qn("w:t"), qn("w:drawing"), qn("w:pict"), qn("w:tbl"), qn("w:instrText"))
    return any(found.tag != qn("w:t") or (found.text or "").strip() for found in shown)


class Pages:
    """All pages are like those of the file's last section, upright or turned."""

    def __init__(self, file: Document) -> None:
        self._last = file.element.body.get_or_add_sectPr()
        for name, millimetres in _A4.items():
            if getattr(self._last, name) is None:
                setattr(self._last, name, Mm(millimetres))
        self._sides = sorted([self._last.page_width, self._last.page_height])

    def room(self, is_landscape: bool) -> float:
        """The width of the text, in points."""
        margins = self._last.left_margin.pt + self._last.right_margin.pt
        return float(self._sides[is_landscape].pt - margins)

    def section(self, is_landscape: bool, is_first: bool = False) -> Element:
        """Only the first has a title page, or starts the count of pages."""
        section = deepcopy(self._last)
        section.page_width, section.page_height = self._sides[is_landscape], self._sides[not is_landscape]
        section.orientation = WD_ORIENTATION.LANDSCAPE if is_landscape else WD_ORIENTATION.PORTRAIT
        section.start_type = WD_SECTION_START.NEW_PAGE
        for only_first in [] if is_first else section.xpath("w:titlePg | w:pgNumType | w:vAlign"):
            section.remove(only_first)
        return section


def _shows_page_number(margin: Element) -> bool:
    instructions = margin.xpath(".//w:instrText/text() | .//w:fldSimple/@w:instr")
    return bool(re.search(r"\bPAGE\b", "".join(instructions), re.IGNORECASE))


def _add(margin: Element, markup: str) -> None:
    if not has_content(margin):
        del margin[:]
    margin.extend(elements(markup))


def add_header_and_footer(file: Document, document: IssuedDocument, styles: Styles) -> None:
    """A template's own are kept. It cannot hide that a document is a draft, nor leave the pages without numbers."""
    caution = run(front.caution(document), f'<w:b/><w:color w:val="{COLOURS["bad"]}"/><w:sz w:val="18"/>')
    last = file.sections[-1]
    header, footer = last.header.part.element, last.footer.part.element
    if not _shows_page_number(header) and not _shows_page_number(footer):
        numbers = run(f"{front.footer(document)}Page ") + field("PAGE") + run(" of ") + field("NUMPAGES")
        _add(footer, paragraph(styles.id_of("Footer"), numbers))
    lines = {header: caution}
    if not has_content(header):
        lines[header] += run(" · " * bool(caution) + front.header(document))
    for section in file.sections if caution else ():
        shown = [section.header]
        shown += [section.first_page_header] if section.different_first_page_header_footer else []
        shown += [section.even_page_header] if file.settings.odd_and_even_pages_header_footer else []
        for other in shown:
            lines.setdefault(other.part.element, caution)
    for margin, runs in lines.items():
        if runs:
            _add(margin, paragraph(styles.id_of("Header"), runs))
