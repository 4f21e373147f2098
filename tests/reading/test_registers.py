"""SIF lists and matrices, as different offices lay them out."""

import csv
import io

import pytest

from siltrace.model.mapping import OwnValue
from siltrace.reading.formats.grid import Grid
from siltrace.reading.formats.loading import grids_of
from siltrace.reading.registers.reader import read_register
from siltrace.reading.tables.dialect import Dialect
from support import CASES


def grid_of(text, *, turned=False):
    rows = list(csv.reader(io.StringIO(text.strip("\n")), delimiter="|"))
    width = max(map(len, rows))
    rows = [row + [""] * (width - len(row)) for row in rows]
    grid = Grid("x.xlsx", sheet="Tab")
    for line, cells in enumerate(zip(*rows, strict=True) if turned else rows, 1):
        grid.add(line, list(cells))
    return grid


def marks(table):
    return [(row.function, row.sensors, {one.tag: one.text for one in row.effects}) for row in table.records]


MATRICES = {
    "action above": "|||Close|Open\nCause tag|Voting|SIF|XV-1|XV-2\nPT-1A/B|1oo2|SIF-1|X|\nLT-2|1oo1|SIF-2|X|x",
    "the action below the tag": "Tag|Vote|SIF No.|XV-1|XV-2\n|||Inlet|Vent\n|||CLOSE|OPEN\n"
    "PT-1A/B|1oo2|SIF-1|●|-\nLT-2|1oo1|SIF-2|●|●",
    "letters in the cells": "SIF|Initiator|XV-1|XV-2\nSIF-1|PT-1A, PT-1B|C|\nSIF-2|LT-2|C|O",
    "words in the cells": "Title of the plant\n\nSIF|Tag|XV-1|XV-2\nSIF-1|PT-1A/B|Close|\nSIF-2|LT-2|Close|Open",
    "all in one header cell": "SIF|Tag|Close XV-1|XV-2 open\nSIF-1|PT-1A/B|X|\nSIF-2|LT-2|X|X",
    "labelled header rows": "||Service|Inlet|Vent\n||P&ID|PID-1|PID-2\n||Tag|XV-1|XV-2\n||Action|Close|Open\n"
    "SIF|Cause tag|Description\nSIF-1|PT-1A/B|Pressure|X|\nSIF-2|LT-2|Level|X|X",
    "German": "|||Zu|Auf\nSchutzfunktion|Messstelle|Auswahl|XV-1|XV-2\nSIF-1|PT-1A/B|1v2|X|\nSIF-2|LT-2|1v1|X|X",
    "no known header": "|||Close|Open\nToiminto|Anturi|Äänestys|XV-1|XV-2\nSIF-1|PT-1A/B|1oo2|X|\nSIF-2|LT-2|1oo1|X|X",
}


@pytest.mark.parametrize("turned", [False, True], ids=["causes down", "causes across"])
@pytest.mark.parametrize("layout", MATRICES)
def test_a_matrix(layout, turned):
    table = read_register(grid_of(MATRICES[layout], turned=turned))
    assert marks(table) == [
        ("SIF-1", ["PT-1A", "PT-1B"], {"XV-1": "close"}),
        ("SIF-2", ["LT-2"], {"XV-1": "close", "XV-2": "open"}),
    ]
    assert (table.is_turned, table.faults, table.not_understood, table.notes) == (turned, [], {}, [])


@pytest.mark.parametrize(("turned", "cell"), [(False, "Tab!D2"), (True, "Tab!B4")])
@pytest.mark.parametrize("mark", ["T5", "S", "1", "see note 4 on the second sheet"])
def test_a_mark_that_is_not_known_is_an_error_until_it_is_mapped(mark, turned, cell):
    grid = grid_of(f"SIF|Initiator|XV-1|XV-2\nSIF-1|PT-1|C|{mark}\nSIF-2|LT-2|C|", turned=turned)
    assert [fault.where.cell for fault in read_register(grid).faults] == [cell]
    mapped = read_register(grid, dialect=Dialect(values=(OwnValue("", mark, "stop"),)))
    assert (mapped.faults, marks(mapped)[0][2]) == ([], {"XV-1": "close", "XV-2": "stop"})


@pytest.mark.parametrize(
    "text",
    [
        "||Close|Vent\nSIF|Tag|XV-1|XV-2\nSIF-1|PT-1|X|X",
        "||Close|Close\nSIF|Tag|XV-1|XV-2\nSIF-1|PT-1|X|O",
    ],
    ids=["an unknown action", "a mark against its header"],
)
def test_a_doubtful_action_is_an_error(text):
    table = read_register(grid_of(text))
    assert (len(table.faults), marks(table)[0][2]) == (1, {"XV-1": "close"})


def test_a_mark_that_is_struck_through_is_an_error():
    grid = grid_of("SIF|Tag|XV-1\nSIF-1|PT-1|C")
    grid.struck[2, 2] = ""
    assert "struck through" in read_register(grid).faults[0].problem


def test_a_tag_that_is_merged_over_two_actions():
    grid = grid_of("SIF|Tag|XV-1|\n||Close|Open\nSIF-1|PT-1|X|\nSIF-2|PT-2||X")
    grid.spans[1, 2] = 3
    assert [found for *_, found in marks(read_register(grid))] == [{"XV-1": "close"}, {"XV-1": "open"}]


def test_notes_under_a_turned_matrix():
    text = "SIF||SIF-1|SIF-2\nCause tag||PT-1|LT-2\nVoting||1oo1|1oo1\nXV-1|Close|X|X\n\nNotes\n1. XV-1 closes slowly."
    table = read_register(grid_of(text))
    assert ([note.text for note in table.notes], table.last_row) == (["1. XV-1 closes slowly."], 4)
    assert read_register(grid_of(text), last_row=4).notes == []


LISTS = {
    "groups above the headers": "General||Target|Initiators||||Final elements|||Times|\n"
    "SIF|Name|SIL|Tag|Voting|Direction|Setpoint (barg)|Tag|Voting|Action|Test interval|Trip mode\n||||||||||[months]\n"
    "SIF-1|Trip|SIL 2|PT-1A/B|1oo2|High|85|XV-1, XV-2|1oo2|Close|6|Energise to trip",
    "German": "Schutzfunktion|Bezeichnung|Ziel-SIL|Sensoren|Auswahl|Richtung|Grenzwert|Einheit|Aktoren|Auswahl|Aktion"
    "|Prüfintervall (Monate)|Wirkprinzip\n"
    "SIF-1|Trip|2|PT-1A/B|1v2|Hoch|85|barg|XV-1; XV-2|1v2|Schließen|6|Arbeitsstrom",
    "told by its cells": "Ref|Name|Integrity|Detection|Logic type|Trip point|Acts on|Arrangement|Does|TI|Principle\n"
    "SIF-1|Trip|SIL 2|PT-1A, B|1oo2|> 85 barg|XV-1 and XV-2|1oo2|Close|6 months|ETT",
}


@pytest.mark.parametrize("layout", LISTS)
def test_a_list(layout):
    table = read_register(grid_of(LISTS[layout]))
    assert (table.faults, table.not_understood) == ([], {})
    assert marks(table) == [("SIF-1", ["PT-1A", "PT-1B"], {"XV-1": "close", "XV-2": "close"})]
    (row,) = table.records
    assert [group.voting for group in row.groups.values()] == ["1oo2", "1oo2"]
    assert {key: stated.text for key, stated in row.values.items()} == {
        "title": "Trip",
        "sil": "2",
        "trip_on": "high",
        "setpoint": "85 barg",
        "proof_test_interval": "6 months",
        "trip_mode": "energize",
    }


def test_a_result_and_a_fail_position_are_not_taken_for_requirements():
    table = read_register(grid_of("SIF|Sensors|Outputs|Achieved|Fail position\nSIF-1|PT-1|XV-1|SIL 3|Open"))
    assert list(table.not_understood) == ["Achieved", "Fail position"]


def test_of_a_hand_over_only_the_list_and_the_matrix_are_registers():
    files = sorted((CASES / "hand-over").glob("*.xlsx"))
    grids = [grid for file in files for grid in grids_of(file.read_bytes(), file.name, "", len)]
    matrix, sif_list = filter(None, map(read_register, grids))
    assert sum(len(row.effects) for row in matrix.records) == 40
    assert (list(sif_list.not_understood), len(sif_list.notes)) == (["Remarks"], 3)
    passes = sif_list.records[4].groups["sensor"]
    assert (passes.voting, passes.inner_voting, len(passes.inner_tags)) == ("any", "1oo2", 4)
