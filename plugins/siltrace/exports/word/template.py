"""A client's Word file, which gives a document its styles, header, footer and cover."""

import difflib
import io
import re
import zipfile
from collections.abc import Iterator, Mapping
from copy import deepcopy
from itertools import accumulate
from pathlib import Path

import docx
from docx.document import Document
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.oxml.ns import qn

from siltrace.exports.word.markup import Element, elements, field, run, storable
from siltrace.model import limits
from siltrace.model.findings import CannotRun
from siltrace.views.issued.controlled import IssuedDocument

_FIELD = re.compile(r"\{+\s*(\w[^{}]{0,40}?)\s*\}+")
_WORDS_OWN = {"page": "PAGE", "pages": "NUMPAGES"}
_SIGNED = ("prepared_by", "reviewed_by", "approved_by")
FIELDS = ("title", "kind", "id", "number", "revision", "date", "status", "client", *_SIGNED, *_WORDS_OWN)
_DOTX = "application/vnd.openxmlformats-officedocument.wordprocessingml.template.main+xml"


def _values(document: IssuedDocument) -> dict[str, str]:
    return {
        "title": document.title,
        "kind": document.kind_name,
        "id": document.entry_id,
        "number": document.number,
        "revision": document.revision,
        "date": str(document.date or ""),
        "status": document.status,
        "client": document.client,
        **dict.fromkeys(_SIGNED, ""),
        **{_name(role): name for role, name in document.signatures},
    }


def _name(written: str) -> str:
    return "_".join(written.lower().split())


def _as_docx(path: Path) -> bytes:
    """A .dotx differs from a .docx in one word."""
    copy = io.BytesIO()
    with zipfile.ZipFile(path) as given, zipfile.ZipFile(copy, "w") as written:
        if sum(member.file_size for member in given.infolist()) > limits.UNPACKED_WORKBOOK_BYTES:
            raise CannotRun(
                f"The template {path} unpacks to over {limits.UNPACKED_WORKBOOK_BYTES:,} bytes. Use a smaller one."
            )
        for name in given.namelist():
            data = given.read(name)
            if name == "[Content_Types].xml":
                data = data.replace(_DOTX.encode(), CONTENT_TYPE.WML_DOCUMENT_MAIN.encode())
            written.writestr(name, data)
    return copy.getvalue()


def _paragraphs(file: Document) -> Iterator[list[Element]]:
    """The pieces of text of each paragraph, also in headers, footers, tables and text boxes."""
    margins = (RELATIONSHIP_TYPE.HEADER, RELATIONSHIP_TYPE.FOOTER)
    parts = [file.part, *(link.target_part for link in file.part.rels.values() if link.reltype in margins)]
    for part in parts:
        for paragraph in list(part.element.iter(qn("w:p"))):
            yield [text for text in paragraph.iter(qn("w:t")) if next(text.iterancestors(qn("w:p"))) is paragraph]


def _fields_in(texts: list[Element]) -> list[re.Match[str]]:
    return list(_FIELD.finditer("".join(text.text or "" for text in texts)))


def _insert_field(text: Element, instruction: str, after: str) -> None:
    """One of Word's own fields, behind a piece of text and in its format."""
    own = text.getparent()
    added = elements(field(instruction) + (run(after) or "<w:r/>"))
    added[-1].extend(list(text.itersiblings()))
    for new in reversed(added):
        if own.rPr is not None:
            new.insert(0, deepcopy(own.rPr))
        own.addnext(new)


def _fill(texts: list[Element], values: Mapping[str, str]) -> None:
    """Word splits text into runs wherever it was edited, so a field may start in one and end in another.

    The fields are found first and filled from the last, so that no value is ever read as a field.
    """
    starts = list(accumulate((len(text.text or "") for text in texts), initial=0))
    for found in reversed(_fields_in(texts)):
        name = _name(found[1])
        for text, start, end in zip(texts, starts, starts[1:], strict=False):
            if end <= found.start() or start >= found.end():
                continue
            before, after = (text.text or "")[: max(found.start() - start, 0)], (text.text or "")[found.end() - start :]
            text.set(qn("xml:space"), "preserve")
            if start > found.start():
                text.text = after
            elif name in _WORDS_OWN:
                text.text = before
                _insert_field(text, _WORDS_OWN[name], after)
            else:
                text.text = before + storable(" ".join(values[name].split())) + after


class Template:
    """Read and checked once, for any number of documents."""

    def __init__(self, path: Path) -> None:
        try:
            self._data = _as_docx(path)
            file = docx.Document(io.BytesIO(self._data))
            written = [found for texts in _paragraphs(file) for found in _fields_in(texts)]
        except CannotRun:
            raise
        except OSError as error:
            raise CannotRun(f"The template {path} could not be read: {error.strerror or error}.") from None
        except Exception:  # a damaged file can fail anywhere in zipfile, lxml or python-docx
            raise CannotRun(
                f"The template {path} is not a Word file that can be read. "
                "Open it in Word, and save it as a Word Document (.docx) with no password."
            ) from None
        if unknown := {found[0]: _name(found[1]) for found in written if _name(found[1]) not in FIELDS}:
            problems = [
                f"The template {path} has the unknown field {shown}.{_guess(name)}" for shown, name in unknown.items()
            ]
            known = ", ".join(f"{{{name}}}" for name in FIELDS)
            raise CannotRun("\n".join([*problems, f"The fields are {known}. Nothing was written."]))
        self._used = dict.fromkeys(_name(found[1]) for found in written)

    def empty_fields(self, document: IssuedDocument) -> list[str]:
        values = _values(document)
        return [f"{{{name}}}" for name in self._used if values.get(name) == ""]

    def filled(self, document: IssuedDocument) -> Document:
        file, values = docx.Document(io.BytesIO(self._data)), _values(document)
        for texts in _paragraphs(file):
            _fill(texts, values)
        return file


def _guess(name: str) -> str:
    return "".join(f" Did you mean {{{close}}}?" for close in difflib.get_close_matches(name, FIELDS, 1))
