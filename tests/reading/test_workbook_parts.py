"""What a workbook's styles, stored texts and settings do to its cells."""

import io

import openpyxl
import pytest
from openpyxl.styles import Font, PatternFill

from siltrace.model import limits
from siltrace.model.findings import BadInput
from siltrace.reading.formats import workbook as reading
from siltrace.reading.formats.workbook import read_workbook
from support import Plant, command
from support.reviews import review_as_released
from support.worksheets import repacked


def saved(*rows, prepare=lambda sheet: None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    prepare(book.active)
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def grid_of(data, old=None, new=None):
    if old:
        assert repacked(data, old, new) != repacked(data, old, rb"\g<0>")
        data = repacked(data, old, new)
    return read_workbook(data, "a.xlsx")[0]


def styled(sheet):
    sheet["A1"].number_format = '0.00" fpmh"'
    sheet["A1"].fill = PatternFill("solid", fgColor="FFAA00")
    sheet["B1"].font = Font(strike=True, family=2)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (b"00FFAA00", b"orange"),
        (b'<family val="2"', b'<family val="34"'),
        (b"<fill>.*</fill>", b"<fill/>"),
        (b"<cellStyleXfs.*</cellStyleXfs>", b""),
        (b"</sheetData>", b'</sheetData><conditionalFormatting sqref="?"><cfRule type="odd"/></conditionalFormatting>'),
    ],
    ids=["colour", "font", "fill", "named style", "conditional format"],
)
def test_a_fault_in_the_styles_loses_no_unit_and_no_strike(old, new):
    grid = grid_of(saved([0.55, "Old"], prepare=styled), old, new)
    assert (grid.rows, grid.faults, grid.struck) == ([(1, ["0.55 fpmh", "Old"])], {}, {(1, 1): ""})


@pytest.mark.parametrize(
    ("old", "new"),
    [(b"<numFmts.*</numFmts>", b""), (b"<cellXfs.*</cellXfs>", b""), (b"</styleSheet>", b"")],
    ids=["formats", "styles of cells", "cut off"],
)
def test_a_number_whose_format_is_lost_is_refused_alone(old, new):
    grid = grid_of(saved([0.55, "Old", 3], prepare=styled), old, new)
    assert grid.rows[0][1][1:] == ["Old", "3"]
    assert list(grid.faults) == [(1, 0)]
    assert "number format" in grid.faults[1, 0].problem


def test_a_tab_is_found_without_the_space_after_its_name():
    data = saved(["Item"], prepare=lambda sheet: setattr(sheet, "title", "Modes "))
    assert read_workbook(data, "a.xlsx", "modes")[0].rows == [(1, ["Item"])]


def test_a_date_in_an_east_asian_format():
    def dated(sheet):
        sheet["A1"].number_format = "mm-dd-yy"

    assert grid_of(saved([45292], prepare=dated), b'numFmtId="14"', b'numFmtId="31"').rows == [(1, ["2024-01-01"])]


@pytest.mark.parametrize(
    "stored",
    [
        b"<t>1</t><r><t>500 FIT</t></r>",
        b"<r><t>15</t></r><r><rPr><b/></rPr><t>00</t></r><r><t> </t></r><r><t>FIT</t></r>",
        b'<r><rPr><color rgb="red"/><strike val="0"/></rPr><t>1500 FIT</t></r><rPh sb="0" eb="1"><t>x</t></rPh>',
    ],
    ids=["after plain text", "with a lone space", "with a wrong colour and a guide"],
)
def test_text_in_runs_is_read_whole(stored):
    grid = grid_of(saved(["Rate"]), b"<t>Rate</t>", stored)
    assert (grid.rows, grid.struck) == ([(1, ["1500 FIT"])], {})


@pytest.mark.parametrize(
    ("settings", "stored", "is_read"),
    [
        (b'calcMode="manual" calcOnSave="0"', b"550", False),
        (b'calcMode="manual" calcCompleted="0"', b"550", False),
        (b'calcMode="manual"', b"550", True),
        (b'calcOnSave="0"', b"0", True),
    ],
)
def test_a_result_is_refused_if_it_may_be_out_of_date(settings, stored, is_read):
    data = repacked(saved(["=B1", 1]), rb"</f><v ?(/>|></v>)", b"</f><v>%s</v>" % stored)
    grid = grid_of(data, b"<calcPr [^>]*>", b"<calcPr %s/>" % settings)
    assert grid.rows == [(1, [stored.decode(), "1"])]
    assert ["manual" in fault.problem for fault in grid.faults.values()] == ([] if is_read else [True])


def test_too_many_rows_are_refused_before_any_cell_is_read(monkeypatch):
    def formatted(sheet):
        for line in range(5, 20):
            sheet.cell(line, 1).number_format = "0%"

    monkeypatch.setattr(limits, "TABLE_ROWS", 3)
    assert len(grid_of(saved(["Item"], [1], [2], [3], prepare=formatted)).rows) == 4
    monkeypatch.delattr(reading, "CellReader")
    with pytest.raises(BadInput, match="limit of 3 rows"):
        grid_of(saved(["Item"], [1], [2], [3], [4]))


def test_leading_zeros_break_no_link_and_no_review(tmp_path):
    tank = Plant(tmp_path, "tank")
    _, front, table = tank.read("fmea.md").split("---\n", 2)
    header, _, *rows = [[cell.strip() for cell in line.split("|")[1:-1]] for line in table.strip().split("\n")]
    tank.write("fmea.md", f"---\n{front}table: modes.xlsx\n---\n")

    def rules_with(style):
        def number(sheet):
            for cell in sheet["A"][1:]:
                cell.value, cell.number_format = int(cell.value), style

        tank.write("modes.xlsx", saved(header, *rows, prepare=number))
        return {finding.rule for finding in tank.findings()}

    rules_with("General")
    review_as_released(tank, "PT-101")  # 0.2.0 read 001 as 1
    reviewed = rules_with("General")
    assert "suspect-link" not in reviewed
    assert rules_with("000") == reviewed
    rows[0][2] = "Shows empty"
    assert rules_with("000") - reviewed == {"suspect-link"}


@pytest.mark.parametrize(("year", "serial"), [(1900, 44927), (1904, 43465)])
def test_a_serial_date_counts_from_the_day_that_its_workbook_does(tmp_path, year, serial):
    rows = ["Date", "Procedure", "Result", "Tested by"], [serial, "PT-101", "pass", "Technician"]
    data = repacked(saved(*rows), rb"<workbookPr\b", b'<workbookPr date1904="%d"' % (year == 1904))
    tank = Plant(tmp_path, "tank").edit("function.md", "sil: 2\n", "sil: 2\nin_service: 2018-01-01\n")
    tank.write("log.md", "---\nid: LOG-tank\ntitle: Tests\ntable: log.xlsx\n---\n").write("log.xlsx", data)
    status = command("status", tank.folder, "--as-of", "2023-12-01", "--format", "json")
    assert '"due": "2024-01-01"' in status.stdout
