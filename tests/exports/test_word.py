"""What a Word file is made of, with and without a client's template."""

import struct
import zipfile
import zlib

import docx
import pytest
import resvg_py
from docx.shared import Pt

from siltrace.exports.issuing import StoredPicture
from siltrace.exports.word import pictures
from siltrace.exports.word.template import Template
from siltrace.model.findings import CannotRun
from siltrace.views import document as doc
from siltrace.views.figures.canvas import Canvas
from support import Plant
from support.word import instructions_in, opened, paragraphs_in, srs_with, text_in

SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="20" height="10">{}</svg>'
NOT_FOR_ISSUE = doc.Banner("bad", "Not for issue: 1 error open")


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    plant = Plant(tmp_path_factory.mktemp("plant"))
    plant.write("loop.svg", SVG.format('<rect width="5" height="5"/>'))
    plant.write("broken.png", "no picture")
    return plant.load()


def written(project, *blocks, **cover):
    return opened(project, srs_with(project, *blocks, **cover))[0]


def test_headings_are_real_and_the_contents_field_lists_them(project):
    file = written(project, doc.Heading("Limits", "limits"), doc.Heading("Detail", "detail", 3))
    styled = [(one.style.name, text_in(one._p).strip()) for one in file.paragraphs if one.style.name[-1].isdigit()]
    assert styled == [
        *[("toc 1", "Scope"), ("toc 2", "Limits")],
        *[("Heading 1", "Scope"), ("Heading 2", "Limits"), ("Heading 3", "Detail")],
    ]
    assert instructions_in(file.element) == ["TOC", "PAGEREF", "PAGEREF"]
    assert file.element.xpath("//w:hyperlink/@w:anchor") == file.element.xpath("//w:bookmarkStart/@w:name")[:2]


def test_links_are_live_but_start_no_program(project):
    links = [doc.Link("Up", "", "scope"), doc.Link("Web", "url:https://example.com/a b")]
    links += [doc.Link("Run", "url:file:///C:/a.exe"), doc.Link("Entry", "PT-201")]
    last = written(project, doc.Paragraph(tuple(links))).paragraphs[-1]
    assert [(link.text, link.address) for link in last.hyperlinks] == [("Up", ""), ("Web", "https://example.com/a%20b")]
    assert last.text == "UpWebRunEntry"


def test_users_text_stays_text(project):
    text = '{ DATE } {page} </w:t><w:fldSimple w:instr="DATE"/> & \ud800'
    blocks = doc.Heading(text, "x"), doc.Paragraph(text), doc.Table("T", [text], [[text]])
    file = written(project, *blocks, title=text, number=text)
    assert paragraphs_in(file).count(text.replace("\ud800", "\ufffd")) == 6
    assert set(instructions_in(file.element)) == {"TOC", "PAGEREF"}
    assert instructions_in(file.sections[0].footer.part.element) == ["PAGE", "NUMPAGES"]


def test_the_matrix_has_upright_headers_that_repeat(project):
    rows = [["SIF-1", "PT-1", "X"], ["SIF-1", "PT-2", ""]]
    file = written(project, doc.Matrix("Matrix", [], ["SIF", "Input"], [("Inlet", "XV-1", "close")], [rows], 1))
    table = file.tables[-1]._tbl
    assert [text_in(cell) for cell in table.xpath(".//w:tc[w:tcPr/w:textDirection]")] == ["XV-1\nInlet", "close"]
    assert len(table.xpath("w:tr[w:trPr/w:tblHeader]")) == 2
    assert file.sections[-1].page_width > file.sections[-1].page_height


def test_a_table_too_wide_for_any_page_goes_on_in_another(project):
    headers = [f"Characteristic{number}" for number in range(70)]
    file = written(project, doc.Table("T", ["Tag", *headers], [["PT-1", *headers]]))
    parts = [[cell.text for cell in table.rows[1].cells] for table in file.tables if table.cell(0, 0).text == "Tag"]
    assert len(parts) > 1
    assert {part[0] for part in parts} == {"PT-1"}
    assert [text for part in parts for text in part[1:]] == headers


def test_only_a_row_that_fits_on_a_page_is_kept_whole(project):
    table = written(project, doc.Table("T", ["Text"], [["short"], ["long " * 2000]])).tables[-1]
    assert [bool(row._tr.xpath("w:trPr/w:cantSplit")) for row in table.rows[1:]] == [True, False]


@pytest.mark.parametrize(
    ("is_draft", "warnings", "mark"),
    [(False, [], ""), (True, [], "DRAFT"), (False, [NOT_FOR_ISSUE], "NOT FOR ISSUE")],
)
def test_the_header_says_what_is_not_for_issue(project, is_draft, warnings, mark):
    header = written(project, is_draft=is_draft, warnings=warnings).sections[-1].header.paragraphs[0].text
    assert header.partition("Safety")[0].strip(" ·") == mark


def test_a_picture_that_cannot_be_shown_is_named(project):
    file, remarks = opened(project, srs_with(project, doc.Picture("loop.svg", "Loop"), doc.Picture("broken.png", "B")))
    assert len(file.inline_shapes) == 1
    assert paragraphs_in(file)[-1] == "[Picture not shown: B]"
    assert ["broken.png" in remark for remark in remarks] == [True]


def test_a_drawing_brings_in_no_other_file(tmp_path):
    def drawn(content):
        return pictures.stored_image(StoredPicture("image/svg+xml", SVG.format(content).encode())).blob

    (tmp_path / "other.png").write_bytes(drawn('<rect width="20" height="10"/>'))
    assert drawn(f'<image width="20" height="10" href="{tmp_path / "other.png"}"/>') == drawn("")


def box(text):
    canvas = Canvas()
    canvas.box(0, 20, (100, 40), text, style="box key")
    return pictures.figure_image(canvas.figure("box", 100, 40, "A box").svg).blob


def pixels(png):
    """The red, green and blue of each pixel, with the PNG's filters undone."""
    width, height = struct.unpack(">II", png[16:24])
    packed, position = b"", 8
    while position < len(png):
        length, kind = struct.unpack(">I4s", png[position : position + 8])
        packed += png[position + 8 : position + 8 + length] if kind == b"IDAT" else b""
        position += length + 12
    data, size = zlib.decompress(packed), width * 4
    above = [0] * (size + 4)
    for start in range(0, height * (size + 1), size + 1):
        line = [0] * 4
        for index, byte in enumerate(data[start + 1 : start + 1 + size]):
            left, up, corner = line[index], above[index + 4], above[index]
            nearest = min((left, up, corner), key=lambda value: abs(left + up - corner - value))
            line.append((byte + (0, left, up, (left + up) // 2, nearest)[data[start]]) % 256)
        yield from (tuple(line[index : index + 3]) for index in range(4, size + 4, 4))
        above = line


def test_a_figure_has_the_colours_of_its_styles():
    colours = list(pixels(box("PT-101")))
    assert colours.count((0xE8, 0xEF, 0xFA)) > 0.8 * len(colours)
    assert (0x1C, 0x24, 0x30) in colours
    assert (0, 0, 0) not in colours


def test_greek_letters_are_drawn():
    assert len({box("λ"), box("β"), box("\U0010fffd"), box("")}) == 4


def test_without_a_font_no_figure_loses_its_text(monkeypatch):
    draw = resvg_py.svg_to_bytes
    monkeypatch.setattr(resvg_py, "svg_to_bytes", lambda **given: draw(**given, skip_system_fonts=True))
    pictures._figure_style.cache_clear()
    with pytest.raises(CannotRun, match="fonts-liberation"):
        box("PT-101")


def client_file(path, cover=("No. {number}",), header=(), footer=()):
    """Each piece of text is a run of its own."""
    file = docx.Document()
    file.styles["Heading 1"].font.size = Pt(31)
    file.styles["Heading 1"].element.styleId = "berschrift1"
    section = file.sections[0]
    for line, pieces in zip(
        (file.add_paragraph(), section.header.paragraphs[0], section.footer.paragraphs[0]),
        (cover, header, footer),
        strict=True,
    ):
        for piece in pieces:
            line.add_run(piece).bold = True
    file.save(path)
    return path


def in_template(project, path, **cover):
    cover = {"number": "20-SRS-001", "revision": "C", "is_draft": False, "warnings": []} | cover
    return opened(project, srs_with(project, **cover), Template(path))


def test_a_template_gives_cover_header_footer_and_styles(project, tmp_path):
    cover = ["No. {nu", "mb", "er}, rev. {", "Revision} of {title}."]
    path = client_file(tmp_path / "c.docx", cover, ["Client {number}"], ["Sheet {pa", "ge}/{pages} end"])
    file, _ = in_template(project, path, title="{client} <b>")
    assert file.paragraphs[0].text == "No. 20-SRS-001, rev. C of {client} <b>."
    assert [line.text for line in file.sections[-1].header.paragraphs] == ["Client 20-SRS-001"]
    (footer,) = file.sections[-1].footer.paragraphs
    assert (footer.text.split(), instructions_in(footer._p)) == (["Sheet", "/", "end"], ["PAGE", "NUMPAGES"])
    assert all(run.bold for run in footer.runs)
    assert (file.paragraphs[-1].style.style_id, file.paragraphs[-1].style.font.size) == ("berschrift1", Pt(31))


def test_a_template_cannot_hide_a_draft_a_warning_or_the_page_numbers(project, tmp_path):
    file = docx.Document(client_file(tmp_path / "c.docx", header=["Client"], footer=["Confidential"]))
    file.sections[0].different_first_page_header_footer = True
    file.save(tmp_path / "c.docx")
    file, _ = in_template(project, tmp_path / "c.docx", is_draft=True, warnings=[NOT_FOR_ISSUE])
    assert NOT_FOR_ISSUE.title in file.paragraphs[0].text
    for header in (file.sections[0].first_page_header, file.sections[-1].header):
        assert "DRAFT, NOT FOR ISSUE" in text_in(header.part.element)
    assert text_in(file.sections[-1].footer.part.element).startswith("Confidential20-SRS-001 · Revision C · Page")
    assert [section.different_first_page_header_footer for section in file.sections] == [True, False]


def test_a_missing_style_and_an_empty_field_are_stated(project, tmp_path):
    file, (empty, lacking) = in_template(project, client_file(tmp_path / "c.docx"), number="")
    assert "no value for {number}" in empty
    assert "Table Text" in lacking
    assert "Heading 1" not in lacking
    assert (file.styles["Table Text"].font.name, file.styles["Table Text"].font.size) == ("Arial", Pt(8))


def test_an_unknown_field_is_refused(tmp_path):
    with pytest.raises(CannotRun, match=r"unknown field \{revison\}. Did you mean \{revision\}\?"):
        Template(client_file(tmp_path / "c.docx", footer=["{revi", "son}"]))


def test_what_is_no_word_file_is_refused(tmp_path):
    (tmp_path / "text.docx").write_text("words")
    with zipfile.ZipFile(tmp_path / "other.docx", "w") as other:
        other.writestr("content.xml", "<a/>")
    for name, words in (("text", "not a Word file"), ("other", "not a Word file"), ("none", "could not be read")):
        with pytest.raises(CannotRun, match=words):
            Template(tmp_path / f"{name}.docx")


def test_a_template_that_unpacks_to_too_much_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr("siltrace.model.limits.UNPACKED_WORKBOOK_BYTES", 1000)
    with pytest.raises(CannotRun, match="1,000 bytes"):
        Template(client_file(tmp_path / "c.docx"))


def test_a_dotx_is_a_template_too(project, tmp_path):
    with zipfile.ZipFile(client_file(tmp_path / "c.docx")) as given, zipfile.ZipFile(tmp_path / "c.dotx", "w") as dotx:
        for name in given.namelist():
            dotx.writestr(name, given.read(name).replace(b"document.main+xml", b"template.main+xml"))
    assert in_template(project, tmp_path / "c.dotx")[0].paragraphs[0].text == "No. 20-SRS-001"
