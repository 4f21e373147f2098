"""Failure data by device and by model, on the terminal with plain rates for its processor."""

import shutil
from pathlib import Path

import pytest

from siltrace.analysis.dependencies import Dependencies
from siltrace.assessment import load
from support import TODAY, beyond_words

TERMINAL = Path(__file__).parents[1] / "cases" / "terminal" / "project"
BOM, VALVE, DATA = "sheets/bom.csv", "data/FMEA-BV-40.md", "data/DATA-vendors.md"
STEPS, FUNCTION, PLC = "typicals/TYP-OVERFILL-TEST.md", "functions/SF-LEV-101.md", "sheets/100.md"
VALVE_STEP = "| FMEA BV-40: 1 | | Close the valve fully | Closed within 50 s |\n"
HEADER = (
    "| Item | Device tag | Failure mode | λ (FIT) | S/D/NE | Detection method | DC | Justification | Data source |\n"
    "|-|-|-|-|-|-|-|-|-|\n"
)
PLAIN_RATES = [
    ("typicals/TYP-OVERFILL.md", "route: certified, ", ""),
    (BOM, "CPU-9", "DO-8"),
]


def terminal(folder, *edits):
    """An edit replaces text, or writes a whole file."""
    shutil.copytree(TERMINAL, folder, dirs_exist_ok=True)
    for file, *texts in (*PLAIN_RATES, *edits):
        text = texts[0]
        if len(texts) == 2:
            text = (folder / file).read_text(encoding="utf-8")
            assert texts[0] in text
            text = text.replace(*texts)
        (folder / file).write_text(text, encoding="utf-8")
    return load(folder, today=TODAY)


def own_fmea(rate, functions="SF-LEV-101"):
    row = f"| V.1 | XV-101 | Sticks | {rate} | D | None | 0% | It stands still | Site records |\n"
    row += "| V.2 | XV-101 | Closes | 1000 | S | None | 0% | | Site records |\n"
    steps = "---\n\n| FMEA item | Action | Pass criteria |\n|-|-|-|\n| V.1 | Close it | Closed |\n"
    return [
        ("own.md", f"---\nid: FMEA 101.1\ntitle: Valve\nfunction: {functions}\nsheets: [101]\n---\n\n{HEADER}{row}"),
        (FUNCTION, "sheets:", "fmeas: [FMEA 101.1]\nsheets:"),
        ("tests/PT-101.md", "101]\n---\n", f"101]\n{steps}"),
    ]


def own_step(cells):
    table = f"| FMEA item | Device tag | Action | Pass criteria |\n|-|-|-|-|\n| {cells} | Close it | Closed |\n"
    return ("tests/PT-101.md", "101]\n---\n", f"101]\n---\n\n{table}")


def added_row(row):
    return (BOM, "100,TB-1,", f"{row}\n100,TB-1,")


SOUND = {
    "as it is": [],
    "a bare item": [(STEPS, "FMEA BV-40: 1", "1")],
    "a model with a space": [(VALVE, "BV-40", "Ball 40"), (BOM, "BV-40", "ball 40"), (STEPS, "BV-40", "Ball 40")],
    "a device on two sheets": [added_row("101,AI-1,Card,,B,")],
    "a typical's step for a model that these tests lack": [
        (STEPS, VALVE_STEP, VALVE_STEP + "| | CPU-9 | Restart it | It runs |\n")
    ],
    "a model's FMEA that a function names too": [(FUNCTION, "sheets:", "fmeas: [FMEA BV-40]\nsheets:")],
    "a function's own rows in place of the model's": own_fmea(540),
    "a spare valve that is declared outside": [
        added_row("101,XV-109,Drain,BV-40,A,2"),
        (FUNCTION, "sheets:", "outside: {XV-109: It only drains the bund}\nsheets:"),
        ("sheets/101.md", "table:", "exclusions: {XV-109: It only drains the bund}\ntable:"),
    ],
}


@pytest.mark.parametrize("edits", SOUND.values(), ids=SOUND)
def test_a_sound_plant_has_no_finding(tmp_path, edits):
    assert [finding.message for finding in beyond_words(terminal(tmp_path, *edits))] == []


MISTAKES = {
    "a new device on the shared sheet": ([added_row("100,PSU-1,Supply,,,")], "coverage-gap", BOM, "3 functions"),
    "an exclusion without a reason": (
        [(PLC, "Passive. A loose terminal trips the plant.", "TBD")],
        "coverage-gap",
        BOM,
        "TB-1",
    ),
    "an exclusion of nothing": ([(PLC, "exclusions:", "exclusions:\n  TB-2: Passive")], "phantom-device", PLC, "TB-1?"),
    "a model mistyped on the BOM": (
        [(BOM, "XV-102,Inlet valve,BV-40", "XV-102,Inlet valve,BV-04")],
        "no-failure-data",
        BOM,
        "mean model BV-40",
    ),
    "a model mistyped in its FMEA": (
        [(VALVE, "model: BV-40", "model: BV-04")],
        "no-failure-data",
        BOM,
        "mean model BV-04",
    ),
    "the key mistyped": ([(VALVE, "model:", "modle:")], "unknown-field", VALVE, "model"),
    "a model and a function": (
        [(VALVE, "model:", "function: SF-LEV-101\nmodel:")],
        "invalid-value",
        VALVE,
        "every device",
    ),
    "an undetected mode": ([(VALVE, "It moves only on a trip", "")], "undetected-mode", VALVE, "3 functions"),
    "a data row without a source": (
        [(DATA, "90% | | | | Safety manual", "90% | | | | ")],
        "missing-source",
        DATA,
        "3 functions",
    ),
    "a typical that forgets a mode": (
        [(STEPS, '"FMEA BV-40: 2"', '"FMEA BV-40: 3"')],
        "untested-mode",
        STEPS,
        "3 functions",
    ),
    "a typical that lacks a model": (
        [(STEPS, "| | SOV-3 | Trip the solenoid | It vents within 1 s |\n", "")],
        "unsupported-claim",
        STEPS,
        "3 functions",
    ),
    "an item mistyped in a typical": ([(STEPS, "BV-40: 1", "BV-40: 11")], "broken-link", STEPS, "3 functions"),
    "a model mistyped in a typical": ([(STEPS, "SOV-3", "SOV-33")], "broken-link", STEPS, "SOV-3?"),
    "a step for another function's valve": (
        [own_step("FMEA BV-40: 1 | XV-102")],
        "broken-link",
        "tests/PT-101.md",
        "none of the devices",
    ),
    "a valve in no channel": ([added_row("101,XV-109,Drain,BV-40,A,2")], "unallocated-device", BOM, "XV-109"),
    "a card in no channel": ([added_row("100,AI-2,Card,AI-8,,")], "unallocated-device", BOM, "3 functions"),
    "a card that is only excluded": (
        [added_row("100,AI-2,Card,AI-8,,"), (PLC, "exclusions:", "exclusions:\n  AI-2: Spare")],
        "unsupported-claim",
        "index.md",
        "AI-2",
    ),
    "rows on two sheets that disagree": (
        [(BOM, "103,LT-103,", "103,AI-1,Card,DO-8,,\n103,LT-103,")],
        "duplicate-id",
        BOM,
        "Model cell",
    ),
    "own rows below the model's": (own_fmea(100), "conflicting-rates", "own.md", "FMEA BV-40"),
    "a model's FMEA below its data row": (
        [(DATA, "| SOV-3 |", "| BV-40 | A | 2 | 0 | 0 | 900 | 90% | | | | Manual |\n| SOV-3 |")],
        "conflicting-rates",
        VALVE,
        "3 functions",
    ),
    "a logic solver that is denied": (
        [(FUNCTION, "sheets:", "logic_solver: {none: Wired straight}\nsheets:")],
        "invalid-value",
        FUNCTION,
        "logic",
    ),
    "two FMEAs of one model": (
        [("copy.md", (TERMINAL / VALVE).read_text(encoding="utf-8").replace("id: FMEA BV-40", "id: FMEA BV-41"))],
        "duplicate-id",
        "copy.md",
        "already analyses",
    ),
}


@pytest.mark.parametrize(("edits", "rule", "file", "words"), MISTAKES.values(), ids=MISTAKES)
def test_one_mistake_is_one_finding_at_its_own_place(tmp_path, edits, rule, file, words):
    findings = beyond_words(terminal(tmp_path, *edits))
    assert [(finding.rule, finding.where.file) for finding in findings] == [(rule, file)]
    assert words in findings[0].message


def test_a_step_reveals_a_models_mode_only_on_its_own_tests_devices(tmp_path):
    assessment = terminal(tmp_path, (STEPS, VALVE_STEP, ""), own_step("FMEA BV-40: 1 |"))
    coverages = [assessment.results(f"SF-LEV-10{n}")["subsystems"][2]["proof_test_coverage"] for n in (1, 2)]
    # Of the solenoid's 150 FIT and the valve's 500 + 40, the second test reveals only the solenoid's.
    assert coverages == pytest.approx([650 / 690, 150 / 690])


def test_a_function_depends_on_its_models_fmea_and_not_the_reverse(tmp_path):
    analysis = terminal(tmp_path).analysis
    fmea, function = analysis.project.find("FMEA BV-40"), analysis.project.find("SF-LEV-101")
    dependencies = Dependencies(analysis)
    assert fmea in analysis.plant.rests_on(function)
    assert fmea in dependencies.of(function)
    assert dependencies.of(fmea) == []


def test_a_function_without_an_fmea_is_reconciled_with_its_bom(tmp_path):
    analysis = terminal(tmp_path, added_row("100,PSU-1,Supply,,,")).analysis
    coverage = analysis.bom_coverage(analysis.project.find("SF-LEV-103"))
    assert [len(coverage.having(status)) for status in ("covered", "excluded", "gap")] == [6, 1, 1]


def test_a_step_by_model_earns_nothing_on_a_sheet_that_its_test_leaves_out(tmp_path):
    findings = beyond_words(terminal(tmp_path, ("tests/PT-101.md", "[100, 101]", "[101]")))
    assert [(finding.rule, finding.entry) for finding in findings] == [
        ("trace-gap", "SF-LEV-101"),
        ("unsupported-claim", "PT-101"),
    ]


def test_a_model_knows_its_devices_and_functions(tmp_path):
    model = terminal(tmp_path).analysis.plant.models["radar-5"]
    assert [part.tag.text for part in model.parts] == ["LT-101A", "LT-101B", "LT-102A", "LT-102B", "LT-103"]
    assert (len(model.records), len(model.functions)) == (1, 3)


def test_functions_may_share_the_fmea_of_their_logic_solver(tmp_path):
    front = "id: FMEA 100.1\ntitle: PLC\nfunction: [SF-LEV-101, SF-LEV-102, SF-LEV-103]\nsheets: [100]"
    rows = "| P.1 | CPU-1 | Halts | 10 | D | None | 0% | Nothing sees it | Manual |\n"
    rows += "| P.2 | CPU-1 | Trips | 990 | S | None | 0% | | Manual |\n"
    assessment = terminal(
        tmp_path,
        ("plc.md", f"---\n{front}\n---\n\n{HEADER}{rows}"),
        (BOM, "Processor,DO-8,,", "Processor,,B,3"),
        ("typicals/TYP-OVERFILL.md", "sats:", "fmeas: [FMEA 100.1]\nsats:"),
        (STEPS, VALVE_STEP, VALVE_STEP + "| P.1 | | Restart it | It runs |\n"),
    )
    assert [finding.message for finding in beyond_words(assessment)] == []
    assert assessment.results("SF-LEV-103")["subsystems"][1]["lambda_du"] == pytest.approx((5 + 10 + 4) * 1e-9)
