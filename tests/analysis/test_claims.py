"""What a result rests on, how that is shown, and how a project moves up from format 1."""

import json
import re

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font
from pytest import approx

import siltrace
from siltrace.reliability.poisson import chance_of_at_least
from siltrace.views.rendering import render_entry, render_project_page
from support import CASES, FMEA, FUNCTION, SRS, TODAY, adding, beyond_words, command

RELEASED = CASES / "released-0.1.0"


def _figures(value, like):
    """Only the fields that the release had."""
    if isinstance(like, dict):
        return {name: _figures(value[name], inner) for name, inner in like.items()}
    if isinstance(like, list):
        return [_figures(item, inner) for item, inner in zip(value, like, strict=True)]
    return approx(value, rel=1e-9) if isinstance(value, float) else value


def test_the_released_example_keeps_its_figures_and_review_records():
    assessment = siltrace.load(RELEASED / "project", today=TODAY)
    released = json.loads((RELEASED / "report.json").read_text(encoding="utf-8"))
    # The release left out that the last fault of a vote may be a detected one that only alarms. Nothing else moves.
    for name, orders, du, dd, hours in (
        ("SF-PRES-001", 6, 5.644e-7, 1.4076e-6, 4380),
        ("SF-TEMP-001", 2, 1.9e-7, 5.1e-7, 8760),
    ):
        down_h = (du * (hours / 2 + 8) + dd * 8) / (du + dd)
        left_out = orders * (0.95 * du + 0.975 * dd) * down_h * 0.975 * dd
        released["functions"][name]["pfh"] += left_out
        released["functions"][name]["subsystems"][0]["pfh"] += left_out
    assert released == _figures(assessment.report(), released)
    assert assessment.project.reviews
    assert {(finding.rule, finding.severity) for finding in assessment.findings} == {
        ("unsupported-claim", "warning"),
        ("old-format", "note"),
        ("not-specified", "note"),
    }


def test_a_column_that_was_the_authors_own_voids_no_review(tank):
    tank.edit("test.md", "| Pass criteria |\n|---|", "| Pass criteria | Device |\n|---|---|")
    tank.edit("test.md", "fully |", "fully | XV-101 |")
    command("review", "SF-LEV-001", "--by", "Assessor", "--project", tank.folder)
    assert "step%205=629c3ba733" in tank.read("siltrace-reviews.txt")  # as release 0.1.0 records it


def test_the_refinery_is_answered_by_filling_in_four_pastes(plant):
    pastes = [finding.paste for finding in plant.load().findings if finding.rule == "unsupported-claim"]
    diagnostics, outside, prior_use, certificate = pastes
    plant.apply([adding(SRS, diagnostics), adding(FUNCTION, outside), adding(SRS, "format: 2")])
    plant.edit(FUNCTION, "certificate: ", f"{certificate} # ")
    assert len(plant.errors()) == 4, "pasted as they stand, they are no evidence"
    plant.write(SRS, plant.read(SRS).replace("TBD", "1 s"))
    plant.edit(FUNCTION, "prior_use: ", prior_use.replace("TBD", "30") + " # ")
    plant.write(FUNCTION, plant.read(FUNCTION).replace("TBD", "Report 7"))
    assert not plant.load().fails(strict=True)


def test_the_result_without_each_credit(tank):
    rows = {row["credit"].split(" (")[0]: row for row in tank.results("SF-LEV-001")["rests_on"]}
    assert all(row["supported"] for row in rows.values())
    # All 1000 FIT of the fork are then undetected: 1620 FIT × 4388 h + 180 FIT × 8 h, and an SFF of a third.
    fork = rows["Diagnostic: Frequency monitor"]
    assert (fork["result_without"], fork["sil_without"], fork["entry"]) == (approx(7.110e-3, rel=1e-3), 1, "SRS-Tank")
    # The valve's 600 FIT then wait 15 years: 600 FIT × 65,708 h + 220 FIT × 4388 h + 980 FIT × 8 h.
    assert rows["Proof test coverage of 100.0%: XV-101"]["result_without"] == approx(4.0398e-2, rel=1e-3)


def test_nothing_is_plain_green_on_an_unsupported_claim(plant, tmp_path):
    assessment = plant.apply([adding(SRS, "rules: {unsupported-claim: off}")]).load()
    assert assessment.results("SF-PRES-001")["verdict"] == "pass"
    pages = [render_entry(assessment, entry) for entry in assessment.project.entries.values()]
    pages += [render_project_page(assessment, name) for name in ("dashboard", "functions", "traceability", "hazards")]
    for page in pages:
        assert not re.search(r"st-banner st-good|✓ (Pass|Met<|Tolerable)", page.above + page.below.split("<details")[0])
    assert "1 function rests on claims without evidence" in command("check", plant.folder).stdout
    for form, file in (("csv", "Register.csv"), ("markdown", FUNCTION), ("reqif", "")):
        run = command("export", plant.folder, "--to", form, "--output", tmp_path / form)
        assert "without evidence" in run.stdout
        assert "without evidence" in (tmp_path / form / file).read_text(encoding="utf-8")


def test_the_verdict_says_what_is_outside(example):
    assessment = example.load()
    page = render_entry(assessment, assessment.project.find("SF-PRES-001"))
    banner = page.above.split("st-tiles")[0]
    assert "st-good" in banner
    assert "XV-201 is outside this result" in banner


def _second_function(tank, *edits):
    """SF-LEV-002: a copy of the tank's function and its documents, on the same sheet."""
    for name in ("function.md", "fmea.md", "test.md", "sat.md", "hazard.md"):
        text = tank.read(name).replace("LEV-001", "LEV-002").replace("101.1", "101.2")
        text = text.replace("PT-101", "PT-102").replace("SAT 101", "SAT 102")
        for old, new in edits:
            text = text.replace(old, new)
        tank.write(f"second/{name}", text)
    return tank.edit("sheet.md", "[SF-LEV-001]", "[SF-LEV-001, SF-LEV-002]")


@pytest.mark.parametrize(
    ("edits", "rules"),
    [
        pytest.param([("| 1200 | S", "| 1100 | S")], ["conflicting-rates"], id="totals 5.9% apart"),
        pytest.param([("| 1200 | S", "| 1120 | S")], [], id="totals 4.7% apart"),
        pytest.param([("| 1200 | S", "| 1300 | S"), ("| 600 | D", "| 500 | D")], [], id="another split"),
    ],
)
def test_two_functions_give_one_device_its_rates(tank, edits, rules):
    assert [finding.rule for finding in _second_function(tank, *edits).errors()] == rules


def test_a_fault_of_a_shared_device_is_one_finding_on_every_page(tank):
    assessment = _second_function(tank).edit("sheet.md", "relay | A | 2", "relay | A |").load()
    (finding,) = beyond_words(assessment)
    assert (finding.rule, finding.where.file) == ("unsupported-claim", "sheet.md")
    assert all(finding in assessment.findings_on(function) for function in assessment.analysis.verifications)


def test_a_sheet_that_does_not_say_which_device_serves_which_is_one_finding(tank):
    _second_function(tank, ("LSHH-101", "LSHH-102"), ("XV-101", "XV-102"))
    tank.write("sheet.md", tank.read("sheet.md") + "| LSHH-102 | Fork | A | 2 |\n| XV-102 | Valve | A | 2 |\n")
    assert [(finding.rule, finding.subject) for finding in tank.errors()] == [("coverage-gap", "Functions")]


def test_a_sats_page_lists_the_diagnostics_that_no_step_verifies(tank):
    tank.write(
        "sat.md", tank.read("sat.md") + "\n| Action | Pass criteria |\n|-|-|\n| Jam it | The mirror contact alarms |\n"
    )
    assessment = tank.load()
    unverified = render_entry(assessment, assessment.project.find("SAT 101")).below.split("no step verifies</h2>")[1]
    assert "Frequency monitor" in unverified
    assert "Mirror contact" not in unverified


@pytest.mark.parametrize("by", ["the cell's font", "the text's font"])
def test_a_cell_struck_through_in_excel_is_no_diagnostic(plant, by):
    book = openpyxl.Workbook()
    book.active.append(["Item", "Tag", "Failure mode", "λ (FIT)", "S/D/NE", "Detection method", "DC", "Data source"])
    book.active.append(["K9", "+200-K201.1", "Welds", 0.01, "D", "Mirror contact", "100%", "Manual"])
    book.save(plant.folder / "fmea" / "more.xlsx")
    assert plant.apply([adding(FMEA, "table: more.xlsx")]).errors() == []
    if by == "the cell's font":
        book.active["F2"].font = Font(strike=True)
    else:
        book.active["F2"] = CellRichText(TextBlock(InlineFont(strike=True), "Mirror contact"))
    book.save(plant.folder / "fmea" / "more.xlsx")
    assert "undetected-mode" in {finding.rule for finding in plant.errors()}


@pytest.mark.parametrize(
    ("count", "expected", "chance"),
    [(0, 2.0, 1.0), (1, 0.0, 0.0), (1, 2.0, 0.864665), (3, 2.0, 0.323324), (10, 5.0, 0.031828)],
    ids=["none", "no exposure", "1 − e⁻²", "1 − 5e⁻²", "far in the tail"],
)
def test_the_chance_of_a_count(count, expected, chance):
    assert chance_of_at_least(count, expected) == approx(chance, abs=1e-6)
