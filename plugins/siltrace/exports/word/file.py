"""A whole Word file: the cover, the contents and the blocks, in a client's template or in none."""

import io
from collections.abc import Sequence
from datetime import UTC, datetime
from functools import partial
from typing import NamedTuple

import docx
from docx.document import Document
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml.ns import qn
from docx.shared import Mm

from siltrace import display
from siltrace.assessment import Assessment
from siltrace.exports.issuing import refuse_missing_text, stored_picture
from siltrace.exports.word.body import NEW_PAGE, Body
from siltrace.exports.word.markup import Element, elements, gap, storable
from siltrace.exports.word.pages import Pages, add_header_and_footer, has_content
from siltrace.exports.word.styles import DEFAULTS, Styles
from siltrace.exports.word.template import Template
from siltrace.views import document as doc
from siltrace.views.issued.controlled import IssuedDocument
from siltrace.views.paper import front
from siltrace.views.paper.sheets import sheets_of

_WORD_2013 = (
    '<w:compat><w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" '
    'w:val="15"/></w:compat>'
)
_AFTER_UPDATE_FIELDS = ("hdrShapeDefaults", "footnotePr", "endnotePr", "compat", "docVars", "rsids", "themeFontLang")
"""Word wants its settings in a fixed order."""


class WordFiles(NamedTuple):
    files: list[bytes]
    remarks: list[str]
    """What the user should know of them, such as a style that the template lacks."""


def _blank() -> Document:
    """python-docx's own file, without its styles, its Letter paper and its preview picture."""
    file = docx.Document()
    file.styles.element[:] = elements(DEFAULTS)
    file.settings.element[:] = elements(_WORD_2013)
    file.element.body[:] = elements("<w:sectPr><w:pgSz/><w:pgMar w:gutter='0'/></w:sectPr>")
    file.sections[0].header_distance = file.sections[0].footer_distance = Mm(9)
    for links in (file.part.package.rels, file.part.rels):
        for name, link in list(links.items()):
            if link.reltype in (RELATIONSHIP_TYPE.THUMBNAIL, RELATIONSHIP_TYPE.NUMBERING) or "Effects" in link.reltype:
                del links[name]
    file.core_properties.created = datetime.now(UTC)
    return file


def _describe(file: Document, document: IssuedDocument, stamp: str) -> None:
    """Set the file's properties, and have Word fill in the page numbers of the contents when it opens."""
    properties = file.core_properties
    properties.title, properties.comments = storable(front.name_of(document))[:255], stamp
    properties.author = properties.last_modified_by = ""
    properties.modified = datetime.now(UTC)
    settings = file.settings.element
    for earlier in settings.findall(qn("w:updateFields")):
        settings.remove(earlier)
    later = [
        index for index, one in enumerate(settings) if one.tag in {qn(f"w:{name}") for name in _AFTER_UPDATE_FIELDS}
    ]
    settings.insert(min(later, default=len(settings)), elements('<w:updateFields w:val="true"/>')[0])


def _trim_cover(body: Element) -> list[Element]:
    """What a template has on its pages, without the empty lines and the page break at its end."""
    cover = list(body)[:-1]
    while cover and not has_content(cover[-1]) and not _ends_section(cover[-1]):
        body.remove(cover.pop())
    return cover


def _ends_section(element: Element) -> bool:
    return element.find(f".//{qn('w:sectPr')}") is not None


def _write(file: Document, document: IssuedDocument, stamp: str, pages: Pages, body: Body) -> None:
    end, room = file.element.body.sectPr, pages.room(False)

    def add(markup: str) -> None:
        # Row by row: the time that lxml takes to move an element grows with the square of its size.
        for element in elements(markup):
            end.addprevious(end.makeelement(element.tag))
            end.getprevious().extend(list(element))

    def end_section(section: Element) -> None:
        # The gap after a table can carry it. One more paragraph might get a page to itself.
        if has_content(end.getprevious()) or _ends_section(end.getprevious()):
            add(gap(1))
        end.getprevious().get_or_add_pPr().append(section)

    warnings = "".join(body.block(warning, room) for warning in document.warnings)
    if cover := _trim_cover(file.element.body):
        for element in elements(warnings):
            cover[0].addprevious(element)
        add(body.text("TOC Heading", "Document control", "" if _ends_section(cover[-1]) else NEW_PAGE))
    else:
        add(body.text("Subtitle", document.kind_name) + body.text("Title", document.title) + warnings)
    for block in front.control(document, stamp):
        add(body.text("TOC Heading", block.text) if isinstance(block, doc.Heading) else body.block(block, room))
    add(body.text("TOC Heading", front.CONTENTS, NEW_PAGE * front.contents_start_a_page(document)))
    add(body.contents(document.contents, room))

    section, lies_turned = pages.section(False, is_first=True), None
    for is_landscape, blocks in sheets_of(document.blocks, room):
        starts_section = is_landscape != lies_turned
        if starts_section:
            end_section(section)
            section, lies_turned = pages.section(is_landscape), is_landscape
        for block in blocks:
            add(body.block(block, pages.room(is_landscape), starts_page=block is blocks[0] and not starts_section))
    file.element.body.replace(end, section)


def as_word_files(
    assessment: Assessment, documents: Sequence[IssuedDocument], stamp: str, template: Template | None = None
) -> WordFiles:
    refuse_missing_text(documents)
    files, remarks, lacking = [], [], set()
    for document in documents:
        file = template.filled(document) if template else _blank()
        styles, pages = Styles(file), Pages(file)
        body = Body(file, styles, partial(stored_picture, assessment))
        add_header_and_footer(file, document, styles)
        _write(file, document, stamp, pages, body)
        _describe(file, document, stamp)
        saved = io.BytesIO()
        file.save(saved)
        files.append(saved.getvalue())
        lacking.update(styles.added)
        for picture in body.left_out:
            remarks.append(
                f"The picture {picture} is missing or cannot go into a Word file. Give it as PNG, JPEG or SVG."
            )
        if template and (empty := template.empty_fields(document)):
            remarks.append(f"{document.file_stem} has no value for {', '.join(empty)}, so the template is blank there.")
    if template and lacking:
        styles_lacking = f"{display.counted(len(lacking), 'style')}, so siltrace's own are used"
        remarks.append(f"The template lacks {styles_lacking}: {', '.join(sorted(lacking))}.")
    return WordFiles(files, list(dict.fromkeys(remarks)))
