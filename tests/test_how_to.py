"""Each how-to page works as printed, and each figure in bold agrees with a hand calculation and with the site."""

import re
from datetime import date, timedelta

import pytest
from openpyxl import load_workbook

import siltrace
from support import command, how_to
from support.programs import run_program

# The hand-over starts from five workbooks, and is tested with them in imports/test_hand_over.py.
PAGES = sorted(path.stem for path in how_to.PAGES.glob("*.md") if path.stem != "hand-over")
FUNCTION = "SF-LEV-001"
FIT, YEAR, REPAIR = 1e-9, 8760, 8


def single(du, dd=0, hidden_for=YEAR):
    """IEC 61508-6 annex B for 1oo1, with rates in FIT."""
    return du * FIT * (hidden_for / 2 + REPAIR) + dd * FIT * REPAIR


def pair(du, beta):
    """The same for 1oo2, with no detected failures."""
    independent = 2 * ((1 - beta) * du * FIT) ** 2 * (YEAR / 2 + REPAIR) * (YEAR / 3 + REPAIR)
    return independent + beta * single(du)


PROOF_TESTED = 0.9 * YEAR + 0.1 * 10 * YEAR
STROKED = 0.6 * YEAR / 4 + 0.3 * YEAR + 0.1 * 10 * YEAR
STARTER = single(400 + 100 + 2000)
RADAR_AND_AMPLIFIER = single(100 + 100, 900, PROOF_TESTED)
VALVE = single(2000, 0, PROOF_TESTED)

# The figures that a page takes over from its base, and then its own in the order printed.
BEFORE = {"redundant-group": [STARTER], "partial-stroke": [VALVE], "assessor": [RADAR_AND_AMPLIFIER + VALVE]}
AFTER = {
    "lopa": [("HA-LEV-001", "required", 1e-4 / (0.1 * 0.1 * 0.1 + 0.04 * 0.1)), (FUNCTION, "whole", STARTER)],
    "redundant-group": [(FUNCTION, "valve", pair(2000, 0.1)), (FUNCTION, "whole", single(500) + pair(2000, 0.1))],
    "vendor-data": [(FUNCTION, "whole", RADAR_AND_AMPLIFIER + VALVE), (FUNCTION, "valve", VALVE)],
    "partial-stroke": [
        (FUNCTION, "valve", single(2000, 0, STROKED)),
        (FUNCTION, "whole", RADAR_AND_AMPLIFIER + single(2000, 0, STROKED)),
    ],
    "workbook": [
        (FUNCTION, "valve", single(1500 + 700, 0, PROOF_TESTED)),
        (FUNCTION, "whole", RADAR_AND_AMPLIFIER + single(1500 + 700, 0, PROOF_TESTED)),
    ],
    "typical": [(FUNCTION, "whole", STARTER), ("SF-LEV-002", "whole", single(2500, 0, YEAR / 2))],
    "records": [],
    "assessor": [(FUNCTION, "whole", RADAR_AND_AMPLIFIER + single(2500, 0, PROOF_TESTED))],
}
RESULT = {
    "required": lambda results: results["scenarios"][0]["required_pfd"],
    "whole": lambda results: results["pfd_avg"],
    "valve": lambda results: results["subsystems"][-1]["pfd_avg"],
}


def followed(page, site):
    if base := how_to.base_of(page):
        followed(base, site)
    else:
        command("init", site)
    return how_to.follow(page, site)


@pytest.mark.parametrize("page", PAGES)
def test_a_page_works_as_printed(page, tmp_path):
    outputs = followed(page, tmp_path)
    assert outputs
    for output in outputs:
        assert output.shown == output.promised()
        has_alert = any(": alert [" in line for line in output.shown)
        assert output.exit_status == int(has_alert)

    by_hand = BEFORE.get(page, []) + [figure for _, _, figure in AFTER[page]]
    assert re.findall(r"\*\*(\d\.\d+E-\d+)\*\*", how_to.text_of(page)) == [f"{figure:.2E}" for figure in by_hand]

    build = run_program(tmp_path, "mkdocs", "build", "--strict")
    assert build.returncode == 0, build.stderr
    assessment = siltrace.load(tmp_path / "project")
    for entry, result, figure in AFTER[page]:
        assert RESULT[result](assessment.results(entry)) == pytest.approx(figure, rel=1e-9)
        (built,) = (tmp_path / "site/project").glob(f"*/{entry}/index.html")
        assert f"{figure:.2E}" in built.read_text(encoding="utf-8")


def test_the_due_date_in_the_records_is_a_year_after_the_last_pass():
    due = date(2024, 2, 20) + timedelta(days=365)
    assert f"due on {due}, and is {(date(2025, 3, 1) - due).days} days overdue" in how_to.text_of("records")


def test_a_partial_stroke_without_its_step_is_a_claim_without_evidence(tmp_path):
    followed("partial-stroke", tmp_path)
    procedure = tmp_path / "project/PT-101.md"
    text = re.sub(r"(?m)^(partial_interval:|\| XV-101 \| Partial).*\n", "", procedure.read_text(encoding="utf-8"))
    procedure.write_text(text, encoding="utf-8")
    assert "unsupported-claim" in {finding.rule for finding in siltrace.load(tmp_path / "project").findings}


def test_a_workbook_without_columns_is_refused_with_lines_to_paste(tmp_path):
    followed("workbook", tmp_path)
    assert load_workbook(tmp_path / "project/valve.xlsx")["Modes"]["C2"].value == 1500
    entry = tmp_path / "project/valve.md"
    entry.write_text(re.sub(r"(?s)columns:.*(?=---)", "", entry.read_text(encoding="utf-8")), encoding="utf-8")
    check = command("check", tmp_path / "project")
    assert check.exit_code == 1
    assert "columns:" in check.stdout
    assert "Dangerous?" in check.stdout
