"""From the five workbooks of `cases/hand-over` to a plant that passes a strict check."""

import re

import pytest
import yaml
from openpyxl import load_workbook

from siltrace.views.issued.issue import documents_of
from support import command, how_to
from support.hand_over import ROUNDS, WORKBOOKS, HandedOver, lines_by_hand
from support.issued import text_of
from support.programs import run_program

EXPECTED = yaml.safe_load((WORKBOOKS / "expected.yaml").read_text(encoding="utf-8"))
FIT, YEAR, REPAIR, MISSION = 1e-9, 8760, 8, 20 * 8760


@pytest.fixture(scope="module")
def fresh(tmp_path_factory):
    return HandedOver(tmp_path_factory.mktemp("fresh"))


@pytest.fixture(scope="module")
def report(fresh):
    return fresh.load().report()


@pytest.fixture(scope="module")
def answered(tmp_path_factory):
    return HandedOver(tmp_path_factory.mktemp("answered")).answered()


@pytest.mark.parametrize("name", EXPECTED["functions"])
def test_a_function_has_what_the_workbooks_say(report, name):
    result = report["functions"][name]
    effects = result["trip"]["effects"]
    facts = {
        "sil": result["sil"],
        "interval_h": result["proof_test_interval_h"],
        "votes": [group["voting"] for group in result["subsystems"] if group["role"] != "logic"],
        "effects": {effect["device"]: effect["action"] for effect in effects},
        "not_credited": [effect["device"] for effect in effects if not effect["credited"]],
        **{key: result["trip"][key] for key in ("direction", "setpoint", "mode")},
    }
    wanted = EXPECTED["functions"][name]
    assert {key: facts[key] for key in wanted} == wanted


def test_it_does_not_pass_and_asks_few_questions(report):
    assert set(report["functions"]) == set(EXPECTED["functions"])
    assert not report["ok"]
    assert len([one for one in report["findings"] if one["severity"] != "note"]) <= EXPECTED["at_most_findings"]
    assert "pass" not in {result["verdict"] for result in report["functions"].values()}


def test_the_workbooks_are_copied_unedited_and_their_covers_give_the_references(fresh):
    for path in WORKBOOKS.glob("*.xlsx"):
        assert (fresh.folder / "workbooks" / path.name).read_bytes() == path.read_bytes()
    assert "  20-SA-LOP-001: 0\n" in fresh.read("index.md")
    assert "number: 20-IN-DAT-001\nrevision: 0\n" in fresh.read("data/DATA-vendors.md")


def test_nothing_is_overwritten(fresh):
    before = fresh.texts()
    again = command("init", fresh.root, "--from", WORKBOOKS)
    assert again.exit_code != 0
    assert "never overwritten" in again.output
    assert fresh.texts() == before


def test_two_rounds_of_answers_reach_a_strict_check(tmp_path):
    plant = HandedOver(tmp_path)
    before = plant.texts()
    first, second = ROUNDS
    (missed,) = plant.apply(first).findings()
    assert (missed.rule, missed.entry) == ("target-missed", "SIF-002")
    assert missed.problem.partition(" The largest")[0] in how_to.text_of("hand-over")
    assert command("check", plant.apply(second).folder, "--strict").exit_code == 0
    assert len(lines_by_hand(before, plant.texts())) <= 120


def test_every_mark_of_the_matrix_is_on_the_page_of_a_strict_build(answered):
    build = run_program(answered.root, "mkdocs", "build", "--strict")
    assert build.returncode == 0, build.stderr
    effects, *causes = load_workbook(next(WORKBOOKS.glob("*CEM*")))["C&E"].iter_rows(min_row=5, values_only=True)
    wanted = [(row[0].split("/")[0], tag) for row in causes for tag, x in zip(effects, row, strict=True) if x == "X"]
    assert len(wanted) == 40
    (page,) = answered.root.glob("site/**/cause-and-effect/index.html")
    head, _, *rows = re.findall(r"(?s)<tr>(.*?)</tr>", page.read_text(encoding="utf-8"))
    outputs = re.findall(r"<strong>(\w+-\d+)</strong>", head)
    shown = [
        (re.search(r'"st-tag">([^<]+)', row)[1], output)
        for row in rows
        for output, mark in zip(outputs, re.findall(r'"st-mark">(.*?)</td>', row), strict=True)
        if "X" in mark
    ]
    assert shown == wanted


def test_a_printed_proof_test_names_no_sheet_that_is_no_drawing(answered):
    assessment = answered.load()
    page = text_of(documents_of(assessment, entry=assessment.project.find("PT-SIF-001"))[0].blocks)
    assert "Devices on no drawing" in page
    assert "Sheet PID-20-001" in page
    assert "Sheet none" not in page


def hidden_for(interval, coverage):
    """What the proof test does not find stays until the end of the mission."""
    return coverage * interval + (1 - coverage) * MISSION


def single(du, dd, hours):
    """IEC 61508-6 annex B for 1oo1, with rates in FIT."""
    return du * FIT * (hours / 2 + REPAIR) + dd * FIT * REPAIR


def one_fault_tolerant(factor, du, dd, hours, beta):
    """The same for 1oo2, whose factor is 2, and 2oo3, whose factor is 6. βD is half of β."""
    channel, group = ((du * (hours / share + REPAIR) + dd * REPAIR) / (du + dd) for share in (2, 3))
    independent = ((1 - beta) * du + (1 - beta / 2) * dd) * FIT
    return factor * independent**2 * channel * group + single(beta * du, beta / 2 * dd, hours)


def test_two_figures_agree_with_a_calculation_by_hand(answered):
    plc = single(12, 2100, hidden_for(5 * YEAR, 0.99))
    radar = single(80, 900, hidden_for(2 * YEAR, 0.9))
    relay_and_contactor = single(4 + 400, 0, hidden_for(2 * YEAR, 0.99))
    transmitters = one_fault_tolerant(6, 32, 258, hidden_for(YEAR, 0.9), 0.05)
    solenoid_and_valve = (180 * hidden_for(YEAR, 0.99) + 750 * hidden_for(YEAR, 0.9)) / 930
    valves = one_fault_tolerant(2, 930, 0, solenoid_and_valve, 0.1)
    assessment = answered.load()
    assert assessment.results("SIF-006")["pfd_avg"] == pytest.approx(radar + plc + relay_and_contactor, rel=1e-6)
    assert assessment.results("SIF-001")["pfd_avg"] == pytest.approx(transmitters + plc + valves, rel=1e-6)


def test_the_how_to_page_shows_what_is_printed_and_what_is_answered(fresh, answered):
    page = how_to.text_of("hand-over")
    assert len(page.split()) < 1200
    printed = re.findall(r"(?s)```text\n(.*?)```", page)[0]
    assert all(line in fresh.account for line in printed.splitlines())
    written = "\n".join(answered.texts().values())
    answers = [line for block in re.findall(r"(?s)```yaml\n(.*?)```", page) for line in block.splitlines()]
    assert answers
    assert [line for line in answers if line not in written] == []
