"""Export an issued document as PDF, through a Chromium, Chrome or Edge that is already installed."""

import base64
import io
from collections.abc import Mapping, Sequence
from urllib.parse import unquote

import pypdf

from siltrace.assessment import Assessment
from siltrace.exports.browsers import Printer, installed_browsers
from siltrace.exports.issuing import refuse_missing_text, stored_picture
from siltrace.model.entry import Entry
from siltrace.model.findings import CannotRun
from siltrace.views.issued.issue import IssuedDocument, documents_of
from siltrace.views.paper.page import as_html

_MOST_PRINTS = 4


def find_browser() -> str:
    """The browser that is tried first."""
    return installed_browsers()[0]


def _page(assessment: Assessment, document: IssuedDocument, stamp: str, pages: Mapping[str, int]) -> str:
    """Self-contained: the project's pictures are embedded."""

    def picture(target: str, anchor: str) -> str | None:
        found = stored_picture(assessment, target.removeprefix("file:")) if target.startswith("file:") else None
        return f"data:{found.media_type};base64,{base64.b64encode(found.data).decode()}" if found else None

    return as_html(document, stamp, picture, pages)


def print_view(assessment: Assessment, entry: Entry, stamp: str) -> str:
    """The page that an entry's PDF is printed from."""
    return _page(assessment, documents_of(assessment, entry=entry)[0], stamp, {})


def _pages_of_headings(document: IssuedDocument, pdf: bytes) -> dict[str, int]:
    """A browser notes in the PDF where each link leads, and the contents link to each heading."""
    try:
        reader = pypdf.PdfReader(io.BytesIO(pdf))
        places = {unquote(name.removeprefix("/")): place for name, place in reader.named_destinations.items()}
        found = {one.anchor: reader.get_destination_page_number(places[one.anchor]) for one in document.contents}
    except (pypdf.errors.PyPdfError, KeyError):
        found = {"": None}
    if None in found.values():
        raise CannotRun(
            "The browser's PDF does not say on which page each heading is, so no contents can be made. "
            "Update the browser, or set SILTRACE_BROWSER to the path of another."
        )
    return {anchor: index + 1 for anchor, index in found.items() if index is not None}


def _as_pdf(assessment: Assessment, document: IssuedDocument, stamp: str, printer: Printer) -> bytes:
    """A browser cannot put page numbers into the contents. So it prints again, until the numbers are the real ones."""
    pages: dict[str, int] = {}
    for _ in range(_MOST_PRINTS):
        pdf = printer.pdf_of(_page(assessment, document, stamp, pages).encode(errors="replace"))
        printed, pages = pages, _pages_of_headings(document, pdf)
        if printed == pages:
            return pdf
    raise CannotRun(f"The pages of {document.entry_id} moved with each print, so its contents would be wrong.")


def as_pdfs(assessment: Assessment, documents: Sequence[IssuedDocument], stamp: str) -> list[bytes]:
    refuse_missing_text(documents)
    printer = Printer()
    return [_as_pdf(assessment, document, stamp, printer) for document in documents]
