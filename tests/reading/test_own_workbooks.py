"""An engineer's own file is read without editing it. The figures are those of the day tank, in `support.tank`."""

import io
import json

import openpyxl
import pytest
from pytest import approx

from siltrace.reading.formats.grid import Grid
from siltrace.reading.tables.framing import framed
from support import adding
from support.tank import FMEA, SHEET, TEST, results

HEAD = "---\nid: FMEA 101.1\ntitle: Hardware\nfunction: SF-LEV-001\nsheets: [101]\ntable: {}\n{}\n---\n"
HEADER = [
    ["Part", "Analysis", None, None, None, "Diagnostics", None, "Basis", None, None],
    [None, "Kind of fault", "Dangerous?", "Rate", None, "Mechanism", "DC", "Justification", "Data source", None],
    [None, None, None, "(device)", "(system)", None, None, None, None, None],
]
MERGES = "A19:A21 B19:E19 F19:G19 H19:I19 B20:B21 C20:C21 D20:E20 F20:F21 G20:G21 H20:H21 I20:I21 A22:A23"
MODES = [
    ["LSHH-101", "Shows dry when wet", "Y", 1000, 2000, "Frequency monitor", "80%", None, "Safety manual", 12],
    [None, "Shows wet when dry", "N", 500, 1000, "None", "0%", None, "Safety manual", 14],
    ["KR-101", "Contact welds", "Y", 200, 400, "Mirror contact", "90%", None, "Safety manual", 3],
    ["KR-101", "Coil opens", "n", 300, 600, "None", "0%", None, "Safety manual", 3],
    ["XV-101", "Sticks open", "Y", 600, 1200, "None", "0%", "It moves only on a trip", "Site records", 8],
    ["XV-101", "Air leaks", "N", 1200, 2400, "None", "0%", None, "Site records", 9],
]
FOOTER = [[], ["Total", None, None, 3800, 7600], [None, "SFF", None, "78%"], ["Notes:", "Rates hold at 40 °C."]]
KEYS = """header_row: 19-21
last_row: 27
columns:
  Part: Device tag
  Kind of fault: Failure mode
  "Dangerous?": {column: S/D/NE, values: {Y: D, N: S}}
  Rate (device): λ (FIT)
  Rate (system): ignore
  Mechanism: Detection method
  column J: ignore
  Part + Kind of fault: Item"""


def saved(rows, merges=""):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for area in merges.split():
        book.active.merge_cells(area)
    book.save(data)
    return data.getvalue()


def fmeda(tank, keys="", modes=MODES, footer=FOOTER):
    titles = [["FMEDA of the high level trip"], ["Revision", "B"], ["SFF", "78%", "DC", "54%", "HFT", 0], *[[]] * 15]
    tank.write("fmeda.xlsx", saved([*titles, *HEADER, *modes, *footer], MERGES))
    for number, item in ((1, "LSHH-101 Shows dry when wet"), (3, "KR-101 Contact welds"), (5, "XV-101 Sticks open")):
        tank.write(TEST, tank.read(TEST).replace(f"| {number} |", f"| {item} |"))
    return tank.write(FMEA, HEAD.format("fmeda.xlsx", keys))


def assert_read(tank):
    assert tank.findings() == []
    assert [part["lambda_du"] for part in results(tank)["subsystems"]] == approx([200e-9, 20e-9, 600e-9])


def test_an_fmeda_is_read_in_two_rounds(tank):
    (refusal,) = fmeda(tank).errors()
    assert "'Dangerous?'" in refusal.problem
    assert "nearest to a safety worksheet" in refusal.problem
    answers = {"(device): TBD": "(device): λ (FIT)", "(system): TBD": "(system): ignore", "N: TBD": "N: S"}
    answers["column J: TBD"] = "column J: ignore"
    keys = refusal.paste
    assert keys.count("TBD") == len(answers), keys
    for question, answer in answers.items():
        keys = keys.replace(question, answer)
    assert_read(tank.write(FMEA, HEAD.format("fmeda.xlsx", keys)))


def test_a_suggestion_left_open_earns_nothing(tank):
    (refusal,) = fmeda(tank).errors()
    finding, *_ = tank.write(FMEA, HEAD.format("fmeda.xlsx", refusal.paste)).errors()
    assert "not yet said" in finding.problem
    assert results(tank)["pfd_avg"] is None


def test_an_instrument_index_needs_the_paste_and_a_word_on_its_figures(tank):
    index = "Instrument index\n\nLoop,Instrument,Service,Type,SC,Cost\n"
    index += "101,LSHH-101,Fork,A,2,900\n101,KR-101,Relay,A,2,40\n101,XV-101,Valve,A,2,5000\nTotal,,,,,5940\n"
    head = "---\nid: Sheet 101\ntitle: Trip\nfunctions: [SF-LEV-001]\ntable: index.csv\n---\n"
    (refusal,) = tank.write("index.csv", index).write(SHEET, head).errors()
    assert_read(tank.edit(*adding(SHEET, refusal.paste.replace("TBD", "ignore"))))


@pytest.mark.parametrize(
    "row",
    [
        pytest.param(["XV-101", "Stem breaks", "Y", 50, 100, "None", "0%"], id="whole"),
        pytest.param([None, "Stem breaks", None, 50], id="half filled in"),
        pytest.param([None, "Total loss of air", "Y"], id="named like a total"),
        pytest.param(["XV-102"], id="only a tag"),
    ],
)
def test_data_below_the_last_row_is_an_error(tank, row):
    (finding,) = fmeda(tank, KEYS, footer=[*FOOTER, row]).errors()
    assert (finding.rule, finding.where.cell) == ("invalid-table", "Sheet!A32")
    assert results(tank)["pfd_avg"] is None


@pytest.mark.parametrize(
    ("old", "new", "says"),
    [
        pytest.param("last_row: 27", "last_row: 26", "last_row: 27", id="last row too early"),
        pytest.param("last_row: 27", "last_row: 5", "last_row: 5", id="last row above the header"),
        pytest.param("last_row: 27\n", "", "last_row: 27", id="no last row"),
        pytest.param("last_row: 27", "last_row: end", "not a row number", id="last row in words"),
        pytest.param("19-21", "19-22", "header_row: 19-21", id="header takes a row of data"),
        pytest.param("19-21", "10", "header_row: 19-21", id="header on an empty row"),
        pytest.param("19-21", "900", "header_row: 19-21", id="header beyond the sheet"),
        pytest.param("19-21", "21-19", "not a row number", id="header backwards"),
        pytest.param(", N: S", "", "Sheet!C23", id="a value is not mapped"),
        pytest.param("N: S", "N: Q", "not a class", id="a value is mapped to nonsense"),
        pytest.param("N: S", "N: S, n: D", "given twice", id="a value is mapped twice"),
        pytest.param("values:", "value:", "two keys", id="values is misspelt"),
        pytest.param("Part + Kind", "Prat + Kind", "no column for: Item", id="a joined header is misspelt"),
    ],
)
def test_wrong_keys_are_errors(tank, old, new, says):
    errors = fmeda(tank, KEYS.replace(old, new)).errors()
    assert says in "\n".join(finding.message for finding in errors)


def test_an_exact_header_takes_no_other(tank):
    fmeda(tank, KEYS.replace("  Rate (system): ignore\n", ""))
    assert [(finding.rule, finding.subject) for finding in tank.findings()] == [("unread-content", "Rate (system)")]


@pytest.mark.parametrize(
    ("old", "new", "shown"),
    [
        pytest.param("N: S", "N: NE", "NE", id="values"),
        pytest.param("last_row: 27", "last_row: 28", "last_row", id="last row"),
    ],
)
def test_a_changed_key_shows_in_the_diff(tank, old, new, shown):
    fmeda(tank, KEYS).commit().edit(FMEA, old, new)
    assert shown in json.dumps(tank.diff())


@pytest.mark.parametrize(
    ("table", "says"),
    [
        pytest.param("Item,Part,Failure mode,S,O,D,RPN\n1,Valve,Sticks,6,3,4,72\n", "scored FMEA", id="scored"),
        pytest.param("Function,Category,PLr,PL\nGuard door,3,d,d\n", "ISO 13849", id="performance level"),
    ],
)
def test_other_methods_are_not_supported(tank, table, says):
    (finding,) = tank.write("other.csv", table).write(FMEA, HEAD.format("other.csv", "")).errors()
    assert says in finding.problem
    assert "not supported" in finding.problem
    assert not finding.paste


def test_a_count_and_a_share_are_left_open(tank):
    table = "Ref,Qty,Fault,FIT,Mode %,Safe?,Diagnostic\nR1,2,Open,5,60%,Y,None\nR1,2,Short,5,40%,N,None\n"
    (refusal,) = tank.write("parts.csv", table).write(FMEA, HEAD.format("parts.csv", "")).errors()
    assert [line.split("#")[0].strip() for line in refusal.paste.split("\n")[1:]] == [
        "Ref: Device tag",
        "Qty: TBD",
        "Fault: Failure mode",
        "Mode %: TBD",
        '"Safe?": {column: S/D/NE, values: {Y: TBD, N: TBD}}',
        "Ref + Fault: Item",
    ]


def test_a_hazop_with_two_header_rows_needs_no_key(tank):
    table = "Node,Deviation,Cause,Consequence,Risk,,Safeguards\n,,,,Severity,Likelihood,\n"
    tank.write("hazop.csv", f"{table}Tank,More level,Loop fails,Spill,2,3,Alarm\n")
    assert tank.edit(*adding("hazard.md", "table: hazop.csv")).findings() == []


def test_a_hazard_is_refused_as_a_hazard(tank):
    (finding,) = (
        tank.write("study.csv", "Who,When\nChair,May\n").edit(*adding("hazard.md", "table: study.csv")).errors()
    )
    assert "LOPA" in finding.problem
    assert "HAZOP" in finding.problem
    assert "'Who'" in finding.problem


TWO_ROWS = [
    ["Item", "Device tag", "Failure mode", "Failure rates (FIT)", "", "S/D/NE", "Diagnosis", ""],
    ["", "", "", "λ", "λDU", "", "Detection method", "DC"],
    ["1", "XV-101", "Sticks open", "600", "600", "D", "None", "0%"],
]


def grid_of(rows):
    return Grid("table.csv", list(enumerate(rows, 1)))


def test_two_header_rows_are_found_and_keep_their_unit():
    joined = ["Item", "Device tag", "Failure mode", "λ (fit)", "λDU (fit)", "S/D/NE", "Detection method", "DC"]
    assert framed(grid_of(TWO_ROWS)).rows == [(1, joined), (3, TWO_ROWS[2])]


def test_a_first_row_of_words_is_no_second_header():
    rows = [["Device tag", "Description", ""], ["Pump", "Spare", "Model"], ["Fan", "Cooling", ""]]
    assert framed(grid_of(rows)).rows == grid_of(rows).rows
