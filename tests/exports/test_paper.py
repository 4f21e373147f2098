"""One small SRS with a change, as a PDF and as a Word file, and that file as LibreOffice lays it out."""

import io
import re
import shutil
import subprocess
from dataclasses import replace
from typing import NamedTuple

import docx
import pypdf
import pytest

from siltrace.exports import pdf
from siltrace.exports.word.file import as_word_files
from siltrace.model.findings import CannotRun
from siltrace.views import document as doc
from siltrace.views.issued.issue import documents_of
from support import FUNCTION, Plant, adding
from support.word import paragraphs_in, srs_with

HEADERS = ["Instrumentation", *(f"Characteristic{number}" for number in range(8))]
WIDE = doc.Table("Wide", HEADERS, [[f"Row{row}x", *["Overpressurisation"] * 8] for row in range(60)])
ADDED = [
    doc.Heading("Größen (λ, β)", "größen-λ", 1, "portrait"),
    doc.Paragraph("Unchanged words"),
    doc.Paragraph("Reworded words", is_changed=True),
    doc.Bullets(["Kept item", "Reworded item"], changed=frozenset([1])),
    doc.Table("Narrow", ["Tag", "Setpoint"], [["Kept row", "1"], ["Reworded row", "2"]], changed=frozenset([1])),
    doc.Heading("Wide section", "wide"),
    WIDE,
    doc.Heading("Last section", "last"),
    doc.Table("Tags", list("ABCDE"), [[", ".join(f"ZS-{7**power}A" for power in range(12))] * 5]),
]
HEADER, FOOTER = "Safety requirements specification: Plant", r"20-SRS-001 · Revision C · Page (\d+) of (\d+)"


class Issued(NamedTuple):
    document: object
    pdf: bytes
    word: bytes


@pytest.fixture(scope="module")
def issued(tmp_path_factory):
    trip = adding(FUNCTION, "trip_on: high\neffects: {+200-K201.1: off}")
    assessment = Plant(tmp_path_factory.mktemp("plant")).edit(*trip).load()
    (srs,) = documents_of(assessment, "srs")
    srs = replace(srs, title="Plant", number="20-SRS-001", revision="C", is_draft=True, blocks=[*srs.blocks, *ADDED])
    return Issued(srs, pdf.as_pdfs(assessment, [srs], "Stamp")[0], as_word_files(assessment, [srs], "Stamp").files[0])


@pytest.fixture(scope="module")
def printed(issued):
    return pypdf.PdfReader(io.BytesIO(issued.pdf)).pages


@pytest.fixture(scope="module")
def converted(issued, tmp_path_factory):
    if not shutil.which("soffice"):
        pytest.skip("LibreOffice is not installed.")
    folder = tmp_path_factory.mktemp("office")
    (folder / "srs.docx").write_bytes(issued.word)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    subprocess.run(["soffice", profile, "--headless", "--convert-to", "pdf", "srs.docx"], cwd=folder, check=True)
    return pypdf.PdfReader(folder / "srs.pdf").pages


@pytest.fixture(scope="module", params=["printed", "converted"])
def pages(request):
    """Each page of one form, with its text."""
    return [(page, " ".join(page.extract_text().split())) for page in request.getfixturevalue(request.param)]


def squeezed(text):
    return "".join(text.split())


def test_each_page_has_number_revision_count_and_the_draft_mark(pages):
    for number, (_, text) in enumerate(pages, 1):
        assert re.search(FOOTER, text).groups() == (str(number), str(len(pages)))
        assert "DRAFT" in text


def test_the_cover_is_the_first_page(pages):
    for words in ("Document number 20-SRS-001", "Revision C", "Signature", "Prepared by", "Approved by"):
        assert words in pages[0][1]


def test_a_wide_table_turns_its_pages_repeats_its_header_and_breaks_no_word(pages):
    with_rows = [(page, text) for page, text in pages if re.search("Row[0-9]+x", text)]
    assert len(with_rows) > 1
    for page, text in with_rows:
        assert page.mediabox.width > page.mediabox.height
        assert all(header in text for header in HEADERS)
    assert sum(text.count("Overpressurisation") for _, text in with_rows) == 60 * 8
    assert "Wide section" in with_rows[0][1]
    assert pages[-1][0].mediabox.width < pages[-1][0].mediabox.height


def test_no_line_of_a_cell_ends_inside_a_tag(pages):
    assert len(re.findall("ZS-[0-9]+A", pages[-1][1])) == 12 * 5


def test_each_contents_entry_gives_its_headings_real_page(issued, printed):
    """Headings are found by their large type, and not by the links from which the numbers were made."""
    large = []
    for page in printed:
        pieces = []

        def visit(text, matrix, text_matrix, font, size, pieces=pieces):
            if abs(size * matrix[0]) > 11.5:
                pieces.append(text)

        page.extract_text(visitor_text=visit)
        large.append(squeezed("".join(pieces)))
    contents = squeezed("".join(page.extract_text() for page in printed[:2])).partition("Contents")[2]
    assert len(issued.document.contents) > 5
    for heading in issued.document.contents:
        title = squeezed(heading.text)
        assert contents.startswith(title)
        number, contents = re.match("([0-9]+)(.*)", contents.removeprefix(title)).groups()
        assert title in large[int(number) - 1], heading.text


def test_the_word_file_and_the_pdf_have_the_same_text(issued, printed):
    texts = [" ".join(page.extract_text().split()) for page in printed]
    on_paper = squeezed("".join(re.sub(f"{FOOTER}|{HEADER}|DRAFT(, NOT FOR ISSUE)?", "", text) for text in texts))
    in_word = [text.removeprefix("•") for text in paragraphs_in(docx.Document(io.BytesIO(issued.word)))]
    assert len(in_word) > 600
    assert [text for text in in_word if squeezed(text) not in on_paper] == []

    drawn = "".join(block.svg for block in issued.document.blocks if isinstance(block, doc.Figure))
    known = squeezed("".join(in_word) + drawn + HEADER) + "DRAFT NOT FOR ISSUE Page"
    assert {word for word in re.findall("[A-Za-z][a-z]{2,}", " ".join(texts)) if word not in known} == set()


def test_libreoffice_shows_all_the_text_and_each_figure(issued, converted):
    shown = squeezed("".join(page.extract_text() for page in converted))
    in_word = " ".join(paragraphs_in(docx.Document(io.BytesIO(issued.word))))
    assert {word for word in re.findall("[A-Za-z][a-z]{2,}", in_word) if word not in shown} == set()
    figures = [block for block in issued.document.blocks if isinstance(block, doc.Figure)]
    assert sum(len(re.findall(rb"/Im[0-9]+ Do", page.get_contents().get_data())) for page in converted) == len(figures)
    assert figures


@pytest.mark.skipif(not shutil.which("pdftoppm"), reason="Poppler is not installed.")
def test_change_bars_stand_in_the_margin_beside_what_changed(pages):
    (page,) = [page for page, text in pages if "Reworded words" in text]
    alone, file = pypdf.PdfWriter(), io.BytesIO()
    alone.add_page(page)
    alone.write(file)
    # The left margin, 19 mm wide, with a pixel for each point.
    command = ["pdftoppm", "-gray", "-r", "72", "-W", "53", "-H", "842", "-"]
    margin = subprocess.run(command, input=file.getvalue(), capture_output=True, check=True).stdout.split(b"\n", 3)[3]
    has_bar = {}

    def visit(text, matrix, text_matrix, font, size):
        if found := re.search("(Unchanged|Kept|Reworded) [a-z]+", text):
            line = round(842 - (text_matrix[5] * matrix[3] + matrix[5])) - 3
            has_bar[found[0]] = min(margin[line * 53 : (line + 1) * 53]) < 128

    page.extract_text(visitor_text=visit)
    assert has_bar == {
        **dict.fromkeys(["Unchanged words", "Kept item", "Kept row"], False),
        **dict.fromkeys(["Reworded words", "Reworded item", "Reworded row"], True),
    }


@pytest.mark.parametrize("fault", ["no places", "no PDF", "moving pages"])
def test_contents_that_would_be_wrong_are_refused(plant, monkeypatch, fault):
    prints = []

    def pdf_of(self, page):
        prints.append(page)
        writer, file = pypdf.PdfWriter(), io.BytesIO()
        for _ in prints:
            writer.add_blank_page(100, 100)
        if fault == "moving pages":
            writer.add_named_destination("scope", len(prints) - 1)
        writer.write(file)
        return b"%PDF-1.4\n%%EOF" if fault == "no PDF" else file.getvalue()

    monkeypatch.setattr(pdf.Printer, "pdf_of", pdf_of)
    assessment = plant.load()
    with pytest.raises(CannotRun, match="moved with each print" if fault == "moving pages" else "on which page"):
        pdf.as_pdfs(assessment, [srs_with(assessment)], "")
