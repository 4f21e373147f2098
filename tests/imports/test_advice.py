"""Advice on a table fits its cells, and `import` sets aside no column that could count."""

import pytest

from support.exchange import imported
from support.worksheets import workbook

SHEET, HAZARD = ("--id", "Sheet 102"), ("--id", "HA-LEV-002")
STUDY = "Deviation,Cause,Consequence"


def run(tank, text, *options):
    (tank.root / "x.csv").write_text(text, encoding="utf-8")
    return imported(tank, "x.csv", *options)


@pytest.mark.parametrize("cells", [("3", "2"), ("1.5", ""), ("x2", "x1")], ids=str)
def test_figures_that_could_be_a_service_factor_are_a_question(tank, cells):
    text = f"Device tag,Description,Einsatzfaktor\nXV-201,Valve,{cells[0]}\nXV-202,Valve,{cells[1]}\n"
    asked = run(tank, text, *SHEET)
    assert asked.exit_code == 1 and "could be a Service factor" in asked.output
    assert run(tank, text, *SHEET, "--column", "Einsatzfaktor=ignore").exit_code == 0


def test_other_figures_of_a_bom_need_no_question(tank):
    text = "Device tag,Description,Qty,Bestellnummer,Spannung\nXV-201,Valve,2,448812,24 V\n"
    assert run(tank, text, *SHEET).exit_code == 0


@pytest.mark.parametrize(
    ("headers", "first", "second", "is_asked"),
    [
        ("Schwere", "4", "2", True),
        ("Severity,Schwere", "Minor,4", "Minor,2", True),
        ("Severity,Kosten", "Minor,4000", "Minor,250", False),
        ("Ref", "1.1", "1.2", False),
    ],
)
def test_figures_that_could_be_a_severity_are_a_question(tank, headers, first, second, is_asked):
    said = run(tank, f"{STUDY},{headers}\nMore,Stuck,Spill,{first}\nLess,Leak,Dry,{second}\n", *HAZARD).output
    assert ("could be the Severity" in said) == is_asked


def test_a_doubled_column_may_be_the_one_that_is_missing(tank):
    text = "Guideword,Effect,Cause,Consequence\nMore,High level,Stuck,Spill\n"
    assert "Consequence, Deviation, or ignore" in run(tank, text, *HAZARD).output
    assert run(tank, text, *HAZARD, "--column", "Effect=Deviation").exit_code == 0


def test_advice_on_the_worksheet_of_a_model(tank):
    text = "Failure Mode Number,Component Name,Failure mode,λ (FIT),S/D/NE\nFM 1,Seat,Leaks,60,D\n"
    said = run(tank, text, "--model", "V1").output
    assert '"Failure Mode Number=Item"' in said and "Device tag" not in said


def test_a_parts_list_is_known_by_its_designators_and_a_part_number_is_no_rpn(tank):
    said = run(tank, 'Name,Qty,Supplier P/N,Desc\nU6,1,595-A,Amplifier\n"R3, R6",2,71-B,Resistor\n').output
    assert "nearest to a bill of materials" in said and "Device tag, or ignore" in said


@pytest.mark.parametrize(("figure", "noun"), [("3", "HAZOP"), ("0.01", "LOPA")])
def test_a_study_without_small_figures_is_nearer_to_a_hazop(tank, figure, noun):
    text = f"Hazard,Event,Consequences,Threats,Chance\nFuel,Overfill,Fire,Stuck valve,{figure}\n"
    assert f"nearest to a {noun}" in run(tank, text, *HAZARD).output


def test_a_blank_table_is_said_to_have_no_rows(tank):
    assert "no rows below them" in run(tank, f"{STUDY}\n", *HAZARD).output


def test_a_form_in_a_workbook(tank):
    fields = [
        ["Scenario:", "Overfill", "Overfill"],
        ["Cause:", "Drain blocked", "Wrong tank"],
        ["Frequency:", "0.01", "0.002"],
        ["TMEL:", "5e-5", "5e-5"],
    ]
    entry = "---\nid: HA-LEV-001\ntitle: Day tank overflows\nfunctions: [SF-LEV-001]\ntable: l.xlsx\n---\n"
    tank.write("hazard.md", entry).write("l.xlsx", workbook(fields))
    rows = tank.load().project.find("HA-LEV-001").content.tables[0].rows
    assert [(row.text("cause"), float(row.text("frequency"))) for row in rows] == [
        ("Drain blocked", 0.01),
        ("Wrong tank", 0.002),
    ]
    fields[2][2] = "often"
    faults = tank.write("l.xlsx", workbook(fields)).load().project.findings
    assert [fault.where.cell.rpartition("!")[2] for fault in faults] == ["C3"]


def test_row_numbers_with_gaps_are_no_severities(tank):
    rows = "".join(f"{number},More,Cause {number},Spill\n" for number in (1, 2, 4, 5, 7, 8, 9))
    assert run(tank, f"Ref,{STUDY}\n{rows}", *HAZARD).exit_code == 0


def test_a_risk_rating_is_not_advised_to_be_the_severity(tank):
    said = run(tank, f"{STUDY},Risk_rating\nMore,Stuck,Spill,12\n", *HAZARD).output
    assert '"Risk_rating=TBD"' in said


def test_a_sum_with_only_its_unit_is_no_row_of_data(tank):
    head = "Item,Device tag,Failure mode,λ (FIT),Effect class\n"
    text = f"{head}1,XV-101,Sticks,600,D\n2,XV-101,Closes,50,S\n,,Fit,650,\n"
    assert "--last-row 3" in run(tank, text, "--id", "FMEA 101.2", "--function", "SF-LEV-001").output
