"""Cells as Excel shows them. Each file in saved/ holds the same cells, as saved by the program that it is named for."""

import io
import zipfile
from datetime import datetime, time, timedelta
from pathlib import Path

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from siltrace.model import quantities
from siltrace.model.findings import BadInput
from siltrace.reading.formats.loading import grids_of
from siltrace.reading.formats.workbook import read_workbook

SAVED = Path(__file__).parent / "saved"
ACCOUNTING = '_("$"* #,##0.00_);_("$"* \\(#,##0.00\\);_("$"* "-"??_);_(@_)'


def read(value, style=None, font=None):
    """The cell's text, or None if it is refused."""
    book = openpyxl.Workbook()
    cell = book.active.cell(1, 1, value)
    if style:
        cell.number_format = style
    if font:
        cell.font = font
    data = io.BytesIO()
    book.save(data)
    (grid,) = read_workbook(data.getvalue(), "a.xlsx")
    return None if grid.faults else grid.rows[0][1][0]


def saved(name):
    return read_workbook((SAVED / f"{name}.xlsx").read_bytes(), "a.xlsx")[0]


def raised(text):
    return TextBlock(InlineFont(vertAlign="superscript"), text)


def lowered(text):
    return TextBlock(InlineFont(vertAlign="subscript"), text)


@pytest.mark.parametrize(
    ("value", "style", "shown"),
    [
        (0.55, '0.00" fpmh"', "0.55 fpmh"),
        (8, "0\\ \\h", "8 h"),
        (6, 'General" months"', "6 months"),
        ("0.55", '@" fpmh"', "0.55 fpmh"),
        (550000, "0,", "550"),
        (550000000, "#,##0.0,,", "550"),
        (1300000, '0.0,,"M"', "1300000"),
        (1300000, '#,##0" cycles"', "1300000"),
        (90, '0"%"', "90%"),
        (0.9, "0.0 %", "90%"),
        (5, "0_%", "5"),
        (5, "0*%", "5"),
        (2, '"SIL "0', "SIL 2"),
        (7, '"PT-"000', "PT-007"),
        (1, "000", "001"),
        (1234, "000", "1234"),
        (0.5, "0000", "0.5"),
        (1e9, "yyyy-mm-dd", None),
        (0.5, '[<1]0.00" fpmh";0" FIT"', "0.5 fpmh"),
        (550, '[<1]0.00" fpmh";0" FIT"', "550 FIT"),
        (5, "0;-0%", "5"),
        (-5, "0;[Red](0)", "-5"),
        (-5, "0;0", "-5"),
        (1, '"Yes";;"No"', "Yes"),
        (0, ACCOUNTING, "0"),
        (12.5, ACCOUNTING, "12.5"),
        (5.65e-7, "0.0E+00", "5.65E-07"),
        (0.25, "# ?/?", "0.25"),
        (201.1, "0.00", "201.10"),
        (550, ";;;", None),
        (0, ";;;", None),
        ("D", ";;;", None),
        (55, '0"."0', None),
        (5, '0"000"', None),
        ("#N/A", None, None),
        (datetime(2026, 3, 4), None, "2026-03-04"),
        (datetime(2026, 3, 4, 6, 30, 15), None, "2026-03-04 06:30:15"),
        (time(6, 30), None, "06:30"),
        (timedelta(minutes=20), "[h]:mm", "20 min"),
    ],
)
def test_a_number_format(value, style, shown):
    assert read(value, style) == shown


@pytest.mark.parametrize(
    ("runs", "shown"),
    [
        (["5.5×10", raised("−"), raised("7"), " h", raised("-1")], "5.5×10⁻⁷ h-1"),
        (["550", raised("1)")], "550"),
        (["λ (FIT)", raised("2")], "λ (FIT)"),
        (["λ", lowered("DU")], "λDU"),
        (["B10", lowered("d")], "B10d"),
        (["2", raised("nd"), " valve"], "2nd valve"),
    ],
    ids=["exponent", "footnote", "header's footnote", "index", "index after a name's digits", "ordinal"],
)
def test_raised_and_lowered_text(runs, shown):
    assert read(CellRichText(runs)) == shown


@pytest.mark.parametrize(
    "runs",
    [["130", raised("1")], ["12", raised("a")], [raised("1"), "55"], ["55", lowered("1")], ["110", raised("3")]],
    ids=["digit", "letter", "in front", "lowered", "no power of ten"],
)
def test_a_doubtful_mark_is_no_part_of_a_number(runs):
    with pytest.raises(BadInput):
        quantities.duration(read(CellRichText(runs)), "h")


@pytest.mark.parametrize(("value", "shown"), [(3, None), (550, "550")], ids=["a mark", "a value"])
def test_a_cell_that_is_raised_as_a_whole(value, shown):
    assert read(value, font=Font(vertAlign="superscript")) == shown


@pytest.mark.parametrize("name", ["xlsxwriter", "xlsxwriter-inline", "libreoffice"])
def test_each_program_shows_the_same(name):
    rows = dict(saved(name).rows)
    assert rows[2][:4] == ["10³", "0.55 fpmh", "SIL 2", "5"]
    assert rows[3][:3] == ["2026-03-04 06:30", "06:30", "36.5 h"]


def test_a_stored_zero_is_no_result():
    assert set(saved("xlsxwriter").faults) == {(1, index) for index in range(5)}


def test_a_calculated_zero_is_read_and_an_error_is_not():
    grid = saved("libreoffice")
    assert grid.rows[0] == (1, ["0", "550", "XV-101", "2", "4"])
    assert set(grid.faults) == {(4, 0)}


def test_strict_open_xml():
    data = io.BytesIO()
    with zipfile.ZipFile(SAVED / "libreoffice.xlsx") as usual, zipfile.ZipFile(data, "w") as strict:
        for name in usual.namelist():
            part = usual.read(name).replace(b"<workbook ", b'<workbook conformance="strict" ')
            for area in (b"spreadsheetml", b"officeDocument"):
                part = part.replace(b"schemas.openxmlformats.org/%s/2006" % area, b"purl.oclc.org/ooxml/" + area)
            strict.writestr(name, part)
    assert read_workbook(data.getvalue(), "a.xlsx")[0].rows == saved("libreoffice").rows


def test_hidden_cells_count_and_merged_ones_have_their_span():
    book = openpyxl.Workbook()
    book.active.append(["Rate", None, "Class"])
    book.active.merge_cells("A1:B1")
    book.active.row_dimensions[1].hidden = book.active.column_dimensions["C"].hidden = True
    data = io.BytesIO()
    book.save(data)
    (grid,) = read_workbook(data.getvalue(), "a.xlsx")
    assert (grid.rows, grid.spans) == ([(1, ["Rate", "", "Class"])], {(1, 0): 1})


@pytest.mark.parametrize("file", ["a.xls", "a.xlsb", "a.ods", "renamed.xlsx"])
def test_another_kind_of_workbook_is_refused_with_the_way_forward(file):
    with pytest.raises(BadInput) as refusal:
        grids_of(b"\xd0\xcf\x11\xe0", file, "", len)
    assert ".xlsx" in refusal.value.hint
