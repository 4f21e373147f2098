"""The few elements of WordprocessingML that a document is made of. Every piece of text is escaped in `run`.

They are joined as strings, since python-docx's own `add_row` and `cell` take longer the more there already is.
"""

import re
from html import escape
from typing import Any

from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

Element = Any
"""Of lxml, which has no types of its own."""

_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_TEXT = '<w:t xml:space="preserve">'
_NAMESPACES = nsdecls("w", "r", "wp", "a", "pic")


def elements(markup: str) -> list[Element]:
    return list(parse_xml(f"<w:body {_NAMESPACES}>{markup}</w:body>"))


def twips(points: float) -> int:
    return round(points * 20)


def storable(text: str) -> str:
    return _NOT_IN_XML.sub("\ufffd", text)


def escaped(text: str) -> str:
    return escape(storable(text))


def run(text: str, properties: str = "") -> str:
    if not text:
        return ""
    content = escaped(text).replace("\n", f"</w:t><w:br/>{_TEXT}").replace("\t", f"</w:t><w:tab/>{_TEXT}")
    return f"<w:r>{properties and f'<w:rPr>{properties}</w:rPr>'}{_TEXT}{content}</w:t></w:r>"


def paragraph(style: str, runs: str, properties: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{escaped(style)}"/>{properties}</w:pPr>{runs}</w:p>'


def gap(points: float, properties: str = "") -> str:
    """An empty paragraph. Word joins two tables that have none between them."""
    spacing = f'<w:spacing w:before="0" w:after="0" w:line="{twips(points)}" w:lineRule="exact"/>'
    return f"<w:p><w:pPr>{spacing}{properties}</w:pPr></w:p>"


def field_start(instruction: str) -> str:
    """What follows, up to FIELD_END, is shown until Word updates the field. No user's text may be an instruction."""
    return (
        '<w:r><w:fldChar w:fldCharType="begin"/></w:r>'
        f'<w:r><w:instrText xml:space="preserve"> {instruction} </w:instrText></w:r>'
        '<w:r><w:fldChar w:fldCharType="separate"/></w:r>'
    )


FIELD_END = '<w:r><w:fldChar w:fldCharType="end"/></w:r>'


def field(instruction: str) -> str:
    return field_start(instruction) + run(" ") + FIELD_END
