"""Word files: making a client's template, and reading what an export wrote."""

import io
from dataclasses import replace

import docx
from docx.oxml.ns import qn

from siltrace.exports.word.file import as_word_files
from siltrace.views import document as doc
from siltrace.views.issued.issue import documents_of


def srs_with(assessment, *blocks, **cover):
    """The project's SRS, with these blocks in place of its own."""
    (srs,) = documents_of(assessment, "srs")
    return replace(srs, blocks=[doc.Heading("Scope", "scope", 1), *blocks], **cover)


def opened(assessment, document, template=None):
    """The Word file, and the remarks on it."""
    (data,), remarks = as_word_files(assessment, [document], "Stamp", template)
    return docx.Document(io.BytesIO(data)), remarks


def text_in(element):
    return "".join(map(str, element.xpath(".//w:t | .//w:br")))


def paragraphs_in(file):
    return [text for paragraph in file.element.body.iter(qn("w:p")) if (text := text_in(paragraph)).strip()]


def instructions_in(element):
    return [text.split()[0] for text in element.xpath(".//w:instrText/text()")]
