"""What an engineer meets on bringing in a plant's own lists."""

import pytest

from siltrace.model.findings import BadInput
from siltrace.model.quantities import target_level
from siltrace.reading.devices.kinds_of_test import is_partial
from siltrace.reading.fmea.layouts import SAFETY
from siltrace.reading.formats.grid import Grid
from siltrace.reading.tables.advice import advise
from support.exchange import imported

RATES = "Model,λSD,λSU,λDD,λDU,Source\nA-1,0,0,0,40,Manual\nA-2,0,0,0,50,Manual\nA-3,0,0,0,60,Manual\n"


def run(tank, text, *options):
    (tank.root / "x.csv").write_text(text, encoding="utf-8")
    return imported(tank, "x.csv", *options)


def test_a_header_without_its_unit_is_one_error_whose_remedy_works(tank):
    said = run(tank, RATES).output
    assert said.count("[invalid-value]") == 1
    assert '--column "λDU=TBD"  (in place of TBD: λDU (FIT)' in said
    assert run(tank, RATES, "--column", "λDU=λDU (FIT)").exit_code == 0


@pytest.mark.parametrize(("rate", "is_asked"), [("1500", True), ("1500 FIT", False), ("1.5E-06", False)], ids=str)
def test_the_lines_to_paste_ask_for_the_unit_of_a_bare_rate(rate, is_asked):
    rows = [(1, ["No.", "Failure mode", "Rate", "Dangerous?"]), (2, ["1", "Sticks", rate, "Y"])]
    assert ("Rate: TBD  # λ (FIT)" in advise(Grid(file="x.csv", rows=rows), [SAFETY]).paste) == is_asked


@pytest.mark.parametrize(
    ("name", "options"), [("Sheet", ()), ("Sheet no", ()), ("Drawing", ("--column", "Drawing=Sheet"))], ids=str
)
def test_a_bom_is_divided_by_its_sheet_column_and_names_its_functions(tank, name, options):
    bom = f"Tag No.,Model,{name},SIF\nLT-701,A-1,700,SF-LEV-001\nLT-801,A-1,800,\n"
    result = run(tank, bom, *options)
    assert result.exit_code == 0, result.output
    assert "`ignore`" not in result.output
    project = tank.load().project
    assert [len(project.find(sheet).functions) for sheet in ("Sheet 700", "Sheet 800")] == [1, 0]


def test_a_bom_without_an_id_is_told_of_the_sheet_column(tank):
    assert '--column "YOUR HEADER=Sheet"' in run(tank, "Tag No.,Model,Drawing\nLT-701,A-1,700\n").output


def test_a_lopa_is_offered_its_frequencies_and_asked_about_a_modifier(tank):
    lopa = "Scenario,Tolerable freq,Cause,IE freq,IPL,PFD,Occupancy\nSpill,1e-4,Loop fails,0.1,Dike,0.1,0.5\n"
    said = run(tank, lopa).output
    assert '--column "Tolerable freq=Tolerable frequency"' in said
    assert '--column "IE freq=Frequency"' in said
    assert '--column "Occupancy=TBD"  (in place of TBD: Modifier or ignore)' in said


@pytest.mark.parametrize(
    ("kind", "partial"), [("PST", True), ("Partial stroke", True), ("Full stroke", False)], ids=str
)
def test_a_step_takes_the_kinds_that_a_log_takes(kind, partial):
    assert is_partial(kind) == partial


@pytest.mark.parametrize("text", ["PL d", "PLr e", "pl-a"])
def test_a_performance_level_is_refused_by_name(text):
    with pytest.raises(BadInput, match="ISO 13849"):
        target_level(text)


def test_the_note_on_format_1_says_what_else_format_2_reads(tank):
    tank.edit("index.md", "format: 2\n", "")
    [note] = [finding for finding in tank.load().findings if finding.rule == "old-format"]
    assert "cable schedules" in note.hint
