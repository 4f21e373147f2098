"""A refusal shows the way forward, and whatever is not refused can be read."""

import csv
import io
import shlex
import tempfile
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from support import Plant, files_in
from support.exchange import imported
from support.length import length

FMEA = ("--id", "FMEA 101.2", "--function", "SF-LEV-001", "--sheets", "101")
HEADERS = "Item,Device tag,Failure mode,λ (FIT),S/D/NE,Detection method"
ROW = "1,XV-101,Sticks,600,D,None"


def run(tank, text, *options, encoding="utf-8"):
    (tank.root / "x.csv").write_text(text, encoding=encoding)
    return imported(tank, "x.csv", *options)


def modes(tank, entry="FMEA 101.2"):
    return tank.load().project.find(entry).content.tables[0].rows


def test_a_function_means_a_safety_worksheet(tank):
    said = run(tank, "Item,Device tag,Failure mode,Root cause,λ (FIT)\n1,XV-101,Sticks,Wax,600\n", *FMEA).output
    assert "'Root cause'" in said and "nearest to a safety worksheet" in said
    assert '--column "YOUR HEADER=S/D/NE"' in said


def test_a_class_that_says_yes_or_no(tank):
    text = f"{HEADERS.replace('S/D/NE', 'Dangerous?')}\n1,XV-101,Sticks,600,Y,None\n2,XV-101,Closes,50,n,None\n"
    assert '--column "Dangerous?=S/D/NE"' in run(tank, text, *FMEA).output
    options = (*FMEA, "--column", "Dangerous?=S/D/NE", "--value", "Y=D")
    assert run(tank, text, *options).exit_code == 1
    assert run(tank, text, *options, "--value", "N=S").exit_code == 0
    assert [row.effect for row in modes(tank)] == ["D", "S"]


@pytest.mark.parametrize("scores", ["Severity,Occurrence,Detection,RPN", "S,O,D,Risk"], ids=str)
def test_a_scored_fmea_is_not_supported(tank, scores):
    refused = run(tank, f"Item,Failure mode,Cause,{scores}\n1,Sticks,Wax,6,3,4,72\n", "--id", "FMEA 101.2")
    assert refused.exit_code == 2 and "not supported" in refused.output


def test_unknown_figures_in_a_worksheet_are_a_question(tank):
    text = f"{HEADERS},RPN\n{ROW},72\n"
    assert '--column "RPN=ignore"' in run(tank, text, *FMEA).output
    assert run(tank, text, *FMEA, "--column", "RPN=ignore").exit_code == 0


def test_the_table_within_a_sheet_in_another_code_page(tank):
    text = f"Έργο,Δεξαμενή\n\n{HEADERS}\n{ROW.replace('Sticks', 'Κολλάει')}\n,Checked by the assessor\n"
    options = (*FMEA, "--encoding", "cp1253", "--header-row", "3")
    assert run(tank, text, *options, encoding="cp1253").exit_code == 1
    assert run(tank, text, *options, "--last-row", "4", encoding="cp1253").exit_code == 0
    assert [row.name for row in modes(tank)] == ["Κολλάει"]


def test_a_worksheet_of_a_model(tank):
    text = "Item,Failure mode,λ (FIT),S/D/NE,Detection method\n1,Sticks,600,D,None\n"
    assert "--model" in run(tank, text, *FMEA).output
    assert run(tank, text, "--model", "BV-40").exit_code == 0
    assert modes(tank, "FMEA BV-40")[0].rate == pytest.approx(600e-9)


TABLES = [
    (FMEA, [HEADERS.split(","), ROW.split(",")]),
    (("--id", "Sheet 102"), [["Designator", "Description", "Qty"], ["R1", "Resistor", "2"]]),
    (("--id", "DATA-x"), [["Model", "λDU (FIT)", "λDD (FIT)", "λS (FIT)"], ["M-1", "5", "6", "7"]]),
    (
        (),
        [["SIF ID", "Name", "SIL", "Sensors", "RRF", "Test interval"], ["SF-A-001", "Trip", "2", "PT-1", "200", "1 y"]],
    ),
    (("--id", "HA-A-001"), [["Node", "Deviation", "Cause", "Consequence"], ["Tank", "More", "Loop fails", "Spill"]]),
]
CELLS = st.sampled_from(
    ["", "TBD", "12", "1,5", "a|b", "A AND B", "x\ny", "<!--", "[a]", "k: v", "---", "Notes", "~~a~~"]
)


@settings(max_examples=length(10, 40))
@given(st.sampled_from(TABLES), st.lists(st.tuples(st.integers(0, 1), st.integers(0, 6), CELLS), max_size=2))
def test_check_reads_whatever_import_writes(table, changes):
    options, rows = table[0], [[*row, ""] for row in table[1]]
    for row, column, cell in changes:
        rows[row][column % len(rows[row])] = cell
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    with tempfile.TemporaryDirectory() as root:
        tank = Plant(Path(root), "tank")
        before = files_in(tank.folder)
        if run(tank, text.getvalue(), *options).exit_code:
            assert changes and files_in(tank.folder) == before
        else:
            assert files_in(tank.folder) != before
            assert {finding.rule for finding in tank.load().project.findings} <= {"missing-field"}


@pytest.mark.parametrize(
    "text", [f"{HEADERS}\n{ROW}\n", "Item,Failure mode,λ (FIT),MTTR\n1,Stops,600,8 h\n"], ids=["safety", "reliability"]
)
def test_missing_links_are_only_left_to_do(tank, text):
    assert run(tank, text, "--id", "FMEA 101.2").exit_code == 0
    assert "missing-field" in {finding.rule for finding in tank.errors() if finding.entry == "FMEA 101.2"}


def test_the_suggested_options_import_a_foreign_worksheet(tank):
    text = "FMEDA of the valve\nComponent,Fault,Base rate (FIT),Dangerous?,Diagnosis\nXV-101,Sticks,600,Y,None\n"
    suggested = [line for line in run(tank, text, *FMEA).output.splitlines() if line.startswith("  --")]
    assert run(tank, text, *FMEA, *shlex.split(" ".join(suggested))).exit_code == 0, suggested
    assert [(row.effect, row.rate) for row in modes(tank)] == [("D", pytest.approx(600e-9))]


def test_a_header_row_past_the_end(tank):
    assert "has no row 9" in run(tank, f"{HEADERS}\n{ROW}\n", *FMEA, "--header-row", "9").output


@pytest.mark.parametrize(
    ("mapping", "is_idle"), [("Typo=DC", True), ("Item=Nonsense", True), ("Note=ignore", False)], ids=str
)
def test_a_mapping_without_effect_is_named(tank, mapping, is_idle):
    said = run(tank, f"{HEADERS},Note\n{ROW},New\n", *FMEA, "--column", mapping).output
    assert ("had no effect" in said) == is_idle
