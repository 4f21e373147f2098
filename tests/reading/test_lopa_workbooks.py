"""A LOPA as a workshop leaves it: merged, filtered, and with hidden columns."""

import openpyxl
import pytest

from support import Plant

HAZARD = "---\nid: HA-LEV-001\ntitle: Overflow\nfunctions: [SF-LEV-001]\ntable: lopa.xlsx\n---\n"
ROWS = [
    ["Scenario", "TMEL", "Cause", "Frequency", "IPL", "Layer type", "PFD"],
    ["Overfill", 5e-5, "Loop fails", 0.1, "High alarm", "alarm", 0.1],
    [None, None, None, None, "Overflow line", "relief", 0.01],
    [None, None, "Wrong tank", 0.001],
]


def with_lopa(plant, change):
    book = openpyxl.Workbook()
    for row in ROWS:
        book.active.append(row)
    change(book.active)
    book.save(plant.folder / "lopa.xlsx")
    return plant.write("hazard.md", HAZARD)


def merge(tab):
    for area in ("A2:A4", "B2:B4", "C2:C3", "D2:D3"):
        tab.merge_cells(area)


def hide_row(number):
    return lambda tab: setattr(tab.row_dimensions[number], "hidden", True)


def required_pfd(plant):
    return plant.results("HA-LEV-001")["scenarios"][0]["required_pfd"]


@pytest.mark.parametrize("change", [merge, hide_row(4)], ids=["merged cells", "a hidden cause"])
def test_each_cause_counts_once(tmp_path, change):
    plant = with_lopa(Plant(tmp_path, "tank"), change)
    assert plant.errors() == []
    assert required_pfd(plant) == pytest.approx(5e-5 / (0.1 * 0.1 * 0.01 + 0.001))


@pytest.mark.parametrize(
    ("change", "cell"),
    [(hide_row(3), "Sheet!G3"), (lambda tab: setattr(tab.column_dimensions["G"], "hidden", True), "Sheet!G2")],
    ids=["row", "column"],
)
def test_a_hidden_credit_is_refused(tmp_path, change, cell):
    plant = with_lopa(Plant(tmp_path, "tank"), change)
    assert cell in [finding.where.cell for finding in plant.errors()]
    assert required_pfd(plant) is None


def test_a_better_layer_in_a_cell_is_weakened(tmp_path):
    plant = with_lopa(Plant(tmp_path, "tank"), merge).commit()
    with_lopa(plant, lambda tab: (merge(tab), tab.cell(2, 4, 0.05)))
    assert plant.diff()["headline"] == "weakened"


def test_a_header_row_past_the_end_is_a_finding(tmp_path):
    plant = with_lopa(Plant(tmp_path, "tank"), merge).edit("hazard.md", "table:", "header_row: 40\ntable:")
    assert "invalid-table" in [finding.rule for finding in plant.errors()]


def test_a_total_loss_is_no_totals_row(tmp_path):
    hazop = "| Deviation | Cause | Consequence | Severity |\n|-|-|-|-|\n| More | Loop | Spill | 2 |\n"
    criteria = "format: 2\nrisk_criteria: {severity: {2: 1e-3 /yr, 4: 5e-5 /yr}, lopa_from: 4}"
    plant = Plant(tmp_path, "tank").edit("index.md", "format: 2", criteria)
    plant.edit("hazard.md", "The tank stands in a bund.", f"{hazop}| | | Total loss of containment | |")
    assert len(plant.errors()) == 1


def test_no_severity_is_ignored_unasked(tmp_path):
    plant = Plant(tmp_path, "tank").edit("hazard.md", "title:", "table: hazop.csv\ntitle:")
    plant.write("hazop.csv", "Deviation,Cause,Consequence,Severity,,\n,,,People,Env,Asset\nMore,Loop,Spill,2,4,1\n")
    assert [(finding.rule, finding.paste) for finding in plant.errors()] == [("unread-content", "")] * 2


SHARED = """Hazard,Scenario,TMEL,Cause,Frequency,IPL,Layer type,PFD
HA-LEV-001,Overfill,1e-4,Loop fails,0.1,Overflow line,relief,0.01
Vacuum,Collapse,1e-4,Vent blocks,0.01,Breaker,relief,0.1
,,,Steam condenses,0.001,,,
LEV-001,Spill,1e-4,Wrong tank,0.02,,,
"""


def with_shared_lopa(plant, table=SHARED, keys=""):
    plant.write("lopa.csv", table).write("hazard.md", HAZARD.replace(".xlsx", ".csv"))
    return plant.write("vacuum.md", f"---\nid: HA-VAC-001\ntitle: Vacuum\ntable: lopa.csv\n{keys}---\n")


def required_pfds(plant, hazard):
    return [scenario["required_pfd"] for scenario in plant.results(hazard)["scenarios"]]


def test_each_hazard_takes_its_own_rows_of_the_worksheet_as_it_is_now(tmp_path):
    plant = with_shared_lopa(Plant(tmp_path, "tank"))
    assert required_pfds(plant, "HA-LEV-001") == pytest.approx([1e-4 / (0.1 * 0.01), 1e-4 / 0.02])
    assert required_pfds(plant, "HA-VAC-001") == pytest.approx([1e-4 / (0.01 * 0.1 + 0.001)])
    with_shared_lopa(plant, SHARED.replace("0.001", "0.004"))
    assert required_pfds(plant, "HA-VAC-001") == pytest.approx([1e-4 / (0.01 * 0.1 + 0.004)])


@pytest.mark.parametrize(
    ("keys", "frequency"),
    [("skip_rows: {4: Not credible}\n", 0.01 * 0.1), ("values: {'0.001': '0.004'}\n", 0.01 * 0.1 + 0.004)],
    ids=["skip_rows", "values"],
)
def test_a_hazard_reads_a_shared_worksheet_by_its_own_keys(tmp_path, keys, frequency):
    plant = with_shared_lopa(Plant(tmp_path, "tank"), keys=keys)
    assert required_pfds(plant, "HA-VAC-001") == pytest.approx([1e-4 / frequency])


def test_a_row_that_is_lost_from_a_shared_worksheet_is_lost_to_each_hazard(tmp_path):
    plant = with_shared_lopa(Plant(tmp_path, "tank"), SHARED + ",,,Pump starts,0.1,,,,stray\n")
    assert "invalid-table" in [error.rule for error in plant.errors()]
    assert required_pfds(plant, "HA-LEV-001") == [None, None]
    assert required_pfds(plant, "HA-VAC-001") == [None]
