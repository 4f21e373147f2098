"""What a plant writes once: certificates, a model's worksheet, shorthand tags, one BOM file, and cables."""

from datetime import date

import openpyxl
import pytest

from siltrace.analysis.meaning import meaning_of
from siltrace.model.rows import BomRow, DataRow, ModeRow
from siltrace.reading.devices import shared_boms
from siltrace.reading.files.tree import Folder
from siltrace.reading.project import Reader
from support import Plant

BOM, DATA, MODEL, FUNCTION = "sheets/bom.csv", "data/DATA-vendors.md", "data/FMEA-BV-40.md", "functions/SF-LEV-101.md"
LAST_DEVICE = "| XV-101 | Inlet valve | A | 2 |\n"


@pytest.fixture
def terminal(tmp_path):
    return Plant(tmp_path, "terminal")


def change(plant, name, old, new):
    assert old in plant.read(name)
    plant.write(name, plant.read(name).replace(old, new))


def read(plant, reader=None):
    return (reader or Reader()).read(Folder(plant.folder))


def tags_on(project, sheet):
    return [tag.text for row in project.find(sheet).rows(BomRow) for tag in row.tags]


def data_row(project, model):
    return next(row for row in project.find("DATA-vendors").rows(DataRow) if row.name == model)


def mistakes(project, file):
    return [(finding.rule, finding.where.line) for finding in project.findings if finding.where.file == file]


def test_a_vendors_figure_stands_in_place_of_rates(terminal):
    row = data_row(read(terminal), "CPU-9")
    assert (row.rates, row.unread) == (None, set())
    assert row.certified == (4e-5, 20 * 8760, None)
    assert row.certificate == (3, "Test house", "17-201", None)


@pytest.mark.parametrize(
    "cells",
    [
        "4.0E-05 | ",
        "0 | 20 years",
        "1.5 | 20 years",
        "TBD | 20 years",
        " | 20 years",
        " | ",
        "4E-05 | 20",
        "4E-05 | 0 h",
    ],
)
def test_a_bad_vendors_figure_is_one_error_in_any_format(terminal, cells):
    change(terminal, DATA, "4.0E-05 | 20 years", cells)
    project = read(terminal)
    assert [finding.error_from_format for finding in project.findings if finding.where.file == DATA] == [1]
    assert data_row(project, "CPU-9").certified is None


def test_rates_count_before_a_figure_beside_them(terminal):
    change(terminal, DATA, "| Proof test coverage |", "| PFDavg |")
    project = read(terminal)
    row = data_row(project, "RADAR-5")
    assert (row.rates.du, row.certified, mistakes(project, DATA)) == (80e-9, None, [])


@pytest.mark.parametrize(
    ("written", "sil", "until"), [("3 May 2031", 3, date(2031, 5, 3)), ("n/a", 3, None), ("03/05/2031", None, None)]
)
def test_a_certificate_with_an_unreadable_date_claims_no_sil(terminal, written, sil, until):
    change(terminal, DATA, "At interval | Certified SIL |", "At interval | Valid until | Certified SIL |")
    change(terminal, DATA, "|\n| CPU-9", "|---|\n| CPU-9")
    change(terminal, DATA, "20 years |", f"20 years | {written} |")
    certificate = data_row(read(terminal), "CPU-9").certificate
    assert (certificate.sil, certificate.valid_until) == (sil, until)


@pytest.mark.parametrize(
    ("old", "new", "column"),
    [
        ("4.0E-05", "2.0E-05", "pfd_avg"),
        ("20 years", "30 years", "at_interval"),
        ("years | 3 |", "years | 4 |", "certified_sil"),
    ],
)
def test_a_bolder_claim_is_seen_to_weaken(terminal, old, new, column):
    def field():
        fields = meaning_of(read(terminal).find("DATA-vendors")).values()
        return next(field for field in fields if field.label == f"CPU-9.{column}")

    before = field()
    change(terminal, DATA, old, new)
    assert before.compared != field().compared
    assert before.declared.weakens.words_for(before.value, field().value)


def test_a_models_worksheet_has_no_tags(terminal):
    project = read(terminal)
    assert [row.tags for row in project.find("FMEA BV-40").rows(ModeRow)] == [(), (), ()]
    assert mistakes(project, MODEL) == []


def test_tags_in_a_models_worksheet_are_one_finding(terminal):
    change(terminal, MODEL, "Justification", "Device tag")
    assert mistakes(read(terminal), MODEL) == [("invalid-table", 9)]


def test_shorthand_is_several_channels(terminal):
    radars = read(terminal).find("SF-LEV-101").subsystems[0]
    assert [[tag.text for tag in channel] for channel in radars.channels] == [["LT-101A"], ["LT-101B"]]


def test_shorthand_in_series_is_refused_with_both_ways_to_write_it(terminal):
    change(terminal, FUNCTION, "[[XY-101, XV-101]]", "[[XY-1A/B, XV-1A/B]]")
    (finding,) = (finding for finding in read(terminal).findings if finding.where.file == FUNCTION)
    assert "[[XY-1A, XV-1A], [XY-1B, XV-1B]] for 2 channels, or [[XY-1A, XY-1B, XV-1A, XV-1B]]" in finding.hint


def test_shorthand_gives_each_tag_its_reason(tank):
    change(tank, "fmea.md", "\nsheets:", "\nexclusions: {TB-1A/B: Passive}\nsheets:")
    (fmea,) = (entry for entry in read(tank).entries.values() if entry.file == "fmea.md")
    assert {tag.text: reason for tag, reason in fmea.exclusions.items()} == {"TB-1A": "Passive", "TB-1B": "Passive"}


def test_shorthand_stays_one_tag_in_format_1(terminal):
    change(terminal, "index.md", "format: 2\n", "")
    project = read(terminal)
    assert tags_on(project, "Sheet 101") == ["LT-101A/B", "XY-101", "XV-101"]
    assert [tag.text for tag in project.find("SF-LEV-101").subsystems[0].tags()] == ["LT-101A/B"]


@pytest.mark.parametrize("cell", ["101", "Sheet 101", "sheet-101", "101.0", "1.01E+02", '"101, 102"'])
def test_a_sheet_takes_its_own_rows(terminal, cell):
    change(terminal, BOM, "101,XY", f"{cell},XY")
    project = read(terminal)
    assert tags_on(project, "Sheet 101") == ["LT-101A", "LT-101B", "XY-101", "XV-101"]
    assert mistakes(project, BOM) == []


@pytest.mark.parametrize("cell", ["110", "", "-", "SF-LEV-101"])
def test_a_row_for_no_sheet_is_one_finding(terminal, cell):
    change(terminal, BOM, "101,XY", f"{cell},XY")
    assert mistakes(read(terminal), BOM) == [("broken-link", 7)]


def test_a_row_of_units_needs_no_sheet(terminal):
    change(terminal, BOM, "Type,SC\n", "Type,SC\n,,[-],,(A/B),\n")
    assert mistakes(read(terminal), BOM) == []


def test_rows_for_a_sheet_that_does_not_name_the_file_are_one_finding(terminal):
    change(terminal, "sheets/102.md", "table: bom.csv\n", "")
    assert mistakes(read(terminal), BOM) == [("broken-link", 9)]


def test_a_stray_row_of_a_workbook_is_reported_at_its_cell(terminal):
    book = openpyxl.Workbook()
    for row in (["Plant BOM"], ["Device tag", "Sheet"], ["LT-1", 101], ["LT-2", 110]):
        book.active.append(row)
    book.save(terminal.folder / "sheets/bom.xlsx")
    change(terminal, "sheets/101.md", "bom.csv", "[bom.csv, bom.xlsx]")
    project = read(terminal)
    assert [finding.where.cell for finding in project.findings if finding.rule == "broken-link"] == ["Sheet!B4"]
    assert tags_on(project, "Sheet 101")[-1] == "LT-1"


def test_a_bad_row_spoils_only_its_own_sheet(terminal):
    change(terminal, BOM, "XY-102,Solenoid", "XY-102,Solenoid, 24 V,x,y")
    project = read(terminal)
    assert mistakes(project, BOM) == [("invalid-table", 10)]
    assert [project.find(f"Sheet {n}").content.complete for n in (101, 102, 103)] == [True, False, True]


def test_format_1_reads_the_file_of_one_sheet_whole(tank):
    change(tank, "index.md", "format: 2\n", "")
    change(tank, "sheet.md", "\nfunctions:", "\ntable: more.csv\nfunctions:")
    tank.write("more.csv", "Device tag,Sheet\nTB-1,7\n")
    assert tags_on(read(tank), "Sheet 101")[-1] == "TB-1"


def test_the_file_is_parsed_once_and_a_new_row_changes_one_sheet(terminal, monkeypatch):
    parsed, parse = [], shared_boms.grids_of
    monkeypatch.setattr(shared_boms, "grids_of", lambda *given: parsed.append(given[1]) or parse(*given))
    reader = Reader()
    before = read(terminal, reader)
    change(terminal, BOM, "101,XY", "101,TB-7,Terminals,,,\n101,XY")
    after = read(terminal, reader)
    sheets = [f"Sheet {n}" for n in (100, 101, 102, 103)]
    assert [name for name in sheets if before.find(name).content.digest != after.find(name).content.digest] == [
        sheets[1]
    ]
    assert next(after.find("Sheet 102").rows(BomRow)).line == 10
    assert parsed == [BOM, BOM]


def with_cable(tank, end):
    change(
        tank,
        "sheet.md",
        LAST_DEVICE,
        f"{LAST_DEVICE}\n| Cable | From | To |\n|---|---|---|\n| W-1 | {end} | KR-101 |\n",
    )
    change(tank, "fmea.md", "\nsheets:", "\nexclusions: {W-1: A break trips the plant}\nsheets:")
    return tank


@pytest.mark.parametrize("end", ["LSHH-101", "LSHH-101:3", "lshh-101 / 4", "LSHH-101:3, 4", "LSHH-101/X1/4"])
def test_a_cable_may_end_at_a_terminal(tank, end):
    assert with_cable(tank, end).findings() == []


@pytest.mark.parametrize("end", ["LSHH-110", "JB-1:3", "JB-1/4", "LSHH-101, JB-1", "W-1", ":3"])
def test_a_cables_end_must_be_on_a_bom(tank, end):
    assert [finding.rule for finding in with_cable(tank, end).findings()] == ["phantom-device"]


def test_a_cable_may_be_on_the_bom_too(tank):
    change(with_cable(tank, "LSHH-101"), "sheet.md", LAST_DEVICE, f"{LAST_DEVICE}| W-1 | Cable | | |\n")
    assert tank.findings() == []


def test_format_1_only_warns_of_a_cable_schedule(tank):
    change(tank, "sheet.md", LAST_DEVICE, f"{LAST_DEVICE}\n| Cable | From | To |\n|---|---|---|\n| W-1 | A | B |\n")
    change(tank, "index.md", "format: 2\n", "")
    assert [(finding.rule, finding.severity) for finding in tank.findings()] == [("unread-content", "warning")]
