"""The cause and effect matrix, the trip and I/O lists, and the top of a function's page."""

import io
import re
from xml.etree import ElementTree

import openpyxl
import pytest

from siltrace.exports.cause_and_effect import grids
from siltrace.exports.spreadsheets import as_workbook
from siltrace.exports.tables import cell_text
from siltrace.views import document as doc
from siltrace.views import html
from siltrace.views.addresses import resolve
from siltrace.views.entry_page import entry_layout
from siltrace.views.markdown import Writer
from siltrace.views.pages import dashboard, hardware, registers
from siltrace.views.trips import lists
from siltrace.views.trips.causes import IN_ERROR, NOT_SPECIFIED, matrix_of
from siltrace.views.trips.matrix import Cause, Column, Interlock, Mark, Matrix, Output, blocks
from siltrace.views.trips.matrix_page import PAPER, cause_and_effect, drawn
from support import Plant, adding

TANK, BOM = "functions/SF-LEV-101.md", "sheets/bom.csv"
DEVICES = """Sheet,Device tag,Description,Model,Type,SC,Service,Range,Fail position,Manufacturer
100,AI-1,Input card,AI-8,,,,,,
100,CPU-1,Processor,CPU-9,,,,,,
100,DO-1,Output card,DO-8,,,,,,
100,KM-1,Contactor,,,,Pump <b>,,,
100,TB-1,Terminals,,,,,,,
101,LT-101A/B/C/D,Radars,RADAR-5,,,Tank level,0 to 16 m,,Maker
101,XY-101,Solenoid,SOV-3,,,,,,
101,XV-101,Inlet valve,BV-40,A,2,Tank inlet,,FC,
"""
TRIP = """trip_on: high
setpoint: 15.2 m
tolerance: 50 mm
trip_delay: 2 s
normal: 1 to 14 m
safe_limit: 15.7 m
logic: The pump stops last.
effects: {XV-101: close, KM-1: {action: stop, delay: 5 s}}"""
PAIR = "{{voting: 1oo2, beta: 5%, channels: [LT-101{}]{}}}"


@pytest.fixture
def terminal(tmp_path):
    """Tank 101 is specified, and the others are not."""
    plant = Plant(tmp_path, "terminal")
    others = [f"{line},,,,\n" for line in plant.read(BOM).splitlines() if line.startswith(("102", "103"))]
    plant.write(BOM, DEVICES + "".join(others)).edit(*adding(TANK, TRIP))

    return plant.edit("sheets/100.md", "exclusions:\n", "exclusions:\n  KM-1: It is not credited.\n")


def voted(plant, voting, first="", second=""):
    channels = f"[{PAIR.format('A/B', first)}, {PAIR.format('C/D', second)}]"
    return plant.edit(TANK, "channels: [LT-101A/B]", f"voting: {voting}, channels: {channels}")


def rows_of(table):
    return [dict(zip(table.headers, map(cell_text, row), strict=True)) for row in table.rows]


def exported(plant, function="SF-LEV-101"):
    (grid,) = grids(matrix_of(plant.load()))
    rows = [row for row in rows_of(grid) if row["Function"] == function]
    return [{header.partition("\n")[0]: text for header, text in row.items() if text} for row in rows]


def top_of(plant, name="SF-LEV-101"):
    assessment = plant.load()
    return entry_layout(assessment, assessment.project.find(name)).above


def test_a_row_has_all_that_a_programmer_needs(terminal):
    assert exported(terminal) == [
        {"Function": "SF-LEV-101", "SIL": "2", "Row": "1", "Input": "LT-101A, LT-101B", "Service": "Tank level"}
        | {"Voting": "1oo2", "Trip on": "high", "Setpoint": "15.2 m", "Delay": "2 s", "KM-1": "(X) 5 s", "XV-101": "X"}
    ]


def test_a_function_that_is_not_specified_says_so(terminal):
    (row,) = exported(terminal, "SF-LEV-102")
    assert (row["Remark"], row["XY-102"], row["XV-102"]) == (NOT_SPECIFIED, "X", "X")
    tiles = {tile.label: doc.text_of(tile.value) for tile in dashboard.status(terminal.load()).tiles}
    assert tiles["Not specified"] == "2"


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("15.2 m", "12 m"),
        ("action: stop", "action: halt"),
        ("2 s", "soon"),
        ("KM-1:", "KM-9:"),
        ("XV-101: close, ", ""),
    ],
)
def test_faulty_logic_is_not_offered_for_programming(terminal, old, new):
    assert IN_ERROR in exported(terminal.edit(TANK, old, new))[0]["Remark"]


def test_any_of_four_is_never_four_of_four(terminal):
    (row,) = exported(terminal.edit(TANK, "channels: [LT-101A/B]", "voting: any, channels: [LT-101A/B/C/D]"))
    assert row["Voting"] == "any of 4"


def test_votes_that_trip_alone_each_have_the_marks(terminal):
    rows = exported(voted(terminal, "any"))
    assert [(row["Row"], row["Voting"], row["Part of"], row["Delay"], row["XV-101"]) for row in rows] == [
        (number, "1oo2", "any of 2: trips alone", "2 s", "X") for number in "12"
    ]


@pytest.mark.parametrize(
    ("own", "setpoint", "delays"),
    [("", "15.2 m", ["2 s", None, None]), (", setpoint: 15 m", "15 m", [None, "2 s", "2 s"])],
)
def test_votes_that_must_agree_have_no_marks_of_their_own(terminal, own, setpoint, delays):
    rows = exported(voted(terminal, "2oo2", second=own))
    assert [(row["Voting"], row.get("Setpoint"), row.get("XV-101")) for row in rows] == [
        ("2oo2 of rows 1.1, 1.2", None, "X"),
        ("1oo2", "15.2 m", None),
        ("1oo2", setpoint, None),
    ]
    assert [row.get("Delay") for row in rows] == delays
    assert [cell_text(row[-1]) for row in cause_and_effect(terminal.load())[0].groups[0]] == ["", "", ""]


def test_each_format_has_the_headers_the_marks_and_the_legend(terminal):
    assessment = terminal.load()
    page = cause_and_effect(assessment)
    assert re.search('class="st-upright">((?!</th>).)*KM-1((?!</th>).)*Pump &lt;b&gt;', html.render(page))
    markdown = Writer().render(page)
    assert all(
        text in markdown for text in ("KM-1<br>stop<br>Pump &lt;b&gt;", "| (X)<br>5 s | **X** |", "not credited")
    )
    sheet = openpyxl.load_workbook(io.BytesIO(as_workbook(assessment, "")))["Cause and effect"]
    assert (sheet["M5"].value, sheet["M5"].alignment.text_rotation) == ("XV-101\nclose\nTank inlet", 90)
    assert (sheet["M6"].value, sheet["A2"].value, list(sheet.merged_cells)) == ("X", "(X)", [])


def test_a_remark_holds_for_every_row_of_its_function(terminal):
    voted(terminal, "any").edit(*adding(TANK, "start_override: {max_duration: 60 s, ends_when: The pump runs}"))
    page = cause_and_effect(terminal.load())
    assert re.search('<td rowspan="2">((?!</td>).)*Start-up override, at most 60 s', html.render(page))
    assert Writer().render(page).count("Start-up override") == 2


def test_the_trip_list_and_the_io_list(terminal):
    assessment = terminal.load()
    trip = rows_of(lists.trip_table(assessment))[0]
    assert [trip[name] for name in ("Range", "Normal", "Tolerance", "Safe limit", "Effects")] == [
        *("0 to 16 m", "1 to 14 m", "50 mm", "15.7 m"),
        "KM-1 stop after 5 s (not credited)\nXV-101 close",
    ]
    signals = {row["Signal"]: (row["I/O"], row["Used by"]) for row in rows_of(lists.io_table(assessment))}
    assert signals["LT-101A"] == ("Input", "SF-LEV-101: above 15.2 m for 2 s")
    assert signals["KM-1"] == ("Output", "SF-LEV-101: stop after 5 s (not credited)")
    assert signals["XV-102"] == ("Output", "SF-LEV-102: safe state (not specified)")
    assert "CPU-1" not in signals


def test_the_nameplate_shows_with_the_device(terminal):
    assessment = terminal.load()
    sheet = assessment.project.find("Sheet 101")
    bom = hardware.bom_table(assessment, sheet, sheet.content.tables[0])
    for table in (bom, registers.devices(assessment)[0], lists.io_table(assessment)):
        rows = {next(iter(row.values())): row for row in rows_of(table)}
        assert [rows["LT-101A"][name] for name in ("Service", "Manufacturer", "Range")] == [
            "Tank level",
            "Maker",
            "0 to 16 m",
        ]
        assert rows["XV-101"]["Fail position"] == "FC"


def test_a_unit_column_without_a_range_is_still_shown(terminal):
    assessment = terminal.edit(BOM, "Fail position", "Unit").load()
    sheet = assessment.project.find("Sheet 101")
    assert rows_of(hardware.bom_table(assessment, sheet, sheet.content.tables[0]))[-1]["Unit"] == "FC"


def test_a_page_opens_with_what_the_function_does(terminal):
    text = html.render(top_of(terminal))
    places = [
        text.index(words) for words in ("When 1oo2 of", "Remark: The pump", "Logic diagram", "Safe limit: ", "st-tiles")
    ]
    assert places == sorted(places)
    assert "What it does" not in html.render(top_of(terminal, "SF-LEV-102"))


def test_a_failing_verdict_stands_above_all(terminal):
    above = top_of(terminal.edit(*adding(TANK, "sil: 3")))
    first = next(block for block in above if isinstance(block, doc.Banner | doc.Heading))
    assert (first.tone, first.title[:4]) == ("bad", "Fail")


def test_the_scale_is_true(terminal):
    (figure,) = (block for block in top_of(terminal) if isinstance(block, doc.Figure) and block.name == "scale")
    shapes = {shape.get("class"): shape for shape in ElementTree.fromstring(resolve(figure.svg, lambda *_: None))}
    start, width = (float(shapes["track"].get(name)) for name in ("x", "width"))
    lines = [float(re.match(r"M([\d.]+)", shapes[name].get("d"))[1]) for name in ("setpoint", "limit")]
    metres = [(x - start) / width * 16 for x in (float(shapes["normal"].get("x")), *lines)]
    assert metres == pytest.approx([1, 15.2, 15.7], abs=0.01)
    assert float(shapes["tolerance"].get("width")) / width * 16 == pytest.approx(0.1, abs=0.001)


def matrix_with(effects):
    """A row for each list of tags."""
    interlocks = [
        Interlock(
            None, "", [Cause(str(row), (), "", "", "", "", "")], {Column(tag, "close"): Mark(True) for tag in tags}
        )
        for row, tags in enumerate(effects)
    ]
    return Matrix(interlocks, {tag: Output(tag, "") for tags in effects for tag in tags})


def test_blocks_share_no_device():
    found = blocks(matrix_with([["A"], ["B"], ["C"], ["A", "C"], []]))
    assert [[interlock.causes[0].number for interlock in block] for block in found] == [["0", "2", "3"], ["1"], ["4"]]


def test_a_block_that_fits_a_page_is_not_split():
    parts = drawn(matrix_with([*([f"V{number}"] for number in range(10)), *[["A"]] * 10]))
    assert [len(part.groups) for part in parts] == [10, 10]


def test_a_split_says_where_the_rest_is():
    assert "are in parts 1 to 3." in Writer().render(drawn(matrix_with([["A"]] * 40))[:1])
    first, second = (Writer().render([part]) for part in drawn(matrix_with([[f"V{n}" for n in range(20)]])))
    assert ("Only 12 of its 20 effects" in first, "Only 8 of its 20 effects" in second) == (True, True)


SHAPES = {
    "apart": lambda count: [[f"V{n}", f"P{n}"] for n in range(count)],
    "one effect shared by all": lambda count: [[f"V{n}", "HORN"] for n in range(count)],
    "a chain": lambda count: [[f"V{n}", f"V{n + 1}"] for n in range(count)],
    "one cause trips all": lambda count: [[f"V{n}" for n in range(count)], *([f"V{n}"] for n in range(count))],
}


@pytest.mark.parametrize("shape", SHAPES)
def test_the_cells_grow_in_step_with_the_plant_and_no_mark_is_lost(shape):
    def sizes(count):
        effects = SHAPES[shape](count)
        parts, tabs = drawn(matrix_with(effects)), grids(matrix_with(effects))
        assert all(len(part.groups) <= PAPER.rows and len(part.effects) <= PAPER.columns for part in parts)
        on_paper = [cell for part in parts for group in part.groups for row in group for cell in row]
        in_tabs = [cell for tab in tabs for row in tab.rows for cell in row]
        for cells in (on_paper, in_tabs):
            assert sum(doc.text_of(cell) == "X" for cell in cells if cell) == sum(map(len, effects))
        return len(on_paper), len(in_tabs), len(html.render(parts))

    assert all(large < 4.4 * small for small, large in zip(sizes(125), sizes(500), strict=True))
