"""SIF lists and BOMs as other tools write them."""

import pytest

from support import files_in
from support.exchange import imported

SIF = "SF-LEV-002"


def run(tank, text, *options):
    (tank.root / "x.csv").write_text(text, encoding="utf-8")
    return imported(tank, "x.csv", *options)


def sif(tank, headers, cells, *options):
    return run(tank, f"SIF ID,SIF description,{headers}\n{SIF},Low level trip,{cells}\n", *options)


@pytest.mark.parametrize(
    "headers",
    ["Required SIL,Assigned SIL", "SIL,LOPA SIL", "Target SIL,SIL after review", "SIL (LOPA),SIL (graph)"],
    ids=str,
)
def test_two_sils_are_a_question_whose_answer_works(tank, headers):
    before, second = files_in(tank.folder), headers.split(",")[1]
    asked = sif(tank, headers, "1,2")
    assert (asked.exit_code, files_in(tank.folder)) == (2, before)
    assert f'--column "{second}=Selected SIL"' in asked.output
    assert sif(tank, headers, "1,2", "--column", f"{second}=Selected SIL").exit_code == 0
    assert tank.load().project.find(SIF).sil == 2


def test_what_was_achieved_is_no_target(tank):
    said = sif(tank, "Target SIL,Achieved SIL,RRF (achieved)", "1,2,450").output
    function = tank.load().project.find(SIF)
    assert (function.sil, function.target_pfd) == (1, None)
    assert "Kept under `custom`: 'Achieved SIL', 'RRF (achieved)'" in said


@pytest.mark.parametrize(
    ("headers", "cells", "pfd"),
    [
        pytest.param("PFD target", "5E-03", 0.005, id="a PFD"),
        pytest.param("RRF", ">= 250", 0.004, id="an RRF"),
        pytest.param("Required PFD,Required RRF", "<0.005,500", 0.002, id="the tighter of both"),
        pytest.param("RRF (achieved),RRF (required)", "900,200", 0.005, id="a result before the target"),
        pytest.param("RRF", '"1,000"', 0.001, id="thousands"),
        pytest.param("RRF", "TBD", None, id="a promise"),
    ],
)
def test_targets_are_read(tank, headers, cells, pfd):
    assert sif(tank, f"SIL,Process safety time (s),{headers}", f"2,90,{cells}").exit_code == 0
    function = tank.load().project.find(SIF)
    assert (function.target_pfd, function.process_safety_time) == pytest.approx((pfd, 90 / 3600))


@pytest.mark.parametrize(
    ("headers", "cells", "says"),
    [
        pytest.param("SIL,RRF", "2,100-1000", '--column "RRF=ignore"', id="a range"),
        pytest.param("SIL,RRF", "2,0.01", "reduces no risk", id="a PFD as the RRF"),
        pytest.param("SIL,Test interval", "2,12", "has no unit", id="an interval without a unit"),
        pytest.param("SIL,Target PFD,Required PFD", "2,0.01,0.001", "could both be", id="two PFD targets"),
        pytest.param("SIL", "7", "x.csv:2", id="no such SIL"),
        pytest.param("SIL (achieved)", "2", "must meet?", id="only a result"),
        pytest.param("PLr", "d", "not supported", id="a PL column"),
        pytest.param("SIL", "PL d", "not supported", id="a PL as the SIL"),
        pytest.param("SIL,Input tags", "2,PT-1 AND PT-2 OR PT-3", "within a vote", id="mixed logic"),
    ],
)
def test_a_sif_list_is_refused(tank, headers, cells, says):
    before = files_in(tank.folder)
    refused = sif(tank, headers, cells)
    assert refused.exit_code and files_in(tank.folder) == before
    assert says in refused.output
    assert "'SIF description'" in refused.output and "nearest to a SIF list" in refused.output


@pytest.mark.parametrize("joint", ["AND", "or", "&", "+", "/"])
def test_a_conjunction_parts_tags(tank, joint):
    cells = f"2,LSL-A {joint} LSL-B,1oo2,PLC A {joint} PLC B,1oo2"
    assert sif(tank, "SIL,Initiators,Input voting,Logic solver,Logic voting", cells).exit_code == 0
    groups = tank.load().project.find(SIF).subsystems[:2]
    assert [tag.text for group in groups for tag in group.tags()] == ["LSL-A", "LSL-B", "PLC A", "PLC B"]


def test_a_sif_list_gives_a_specified_function(tank):
    headers = "SIL,Sensors,Voting,Trip type,Setpoint,Units,Final elements,Action,DTT/ETT,Reset,Remarks"
    cells = (
        '1,"FT-1A/B, FT-2A/B","1oo2 per pass, any of 2",LL,12,m3/h,XV-7,Open,ETT,By key,UPS\nNote 1: it is monitored'
    )
    said = sif(tank, headers, cells).output
    function = tank.load().project.find(SIF)
    assert (function.trip_on, function.setpoint, function.trip_mode) == ("low", "12 m3/h", "energize")
    assert {tag.text: effect for tag, effect in function.effects.items()} == {"XV-7": "open"}
    assert [str(group.vote) for group in function.subsystems[0].subgroups()] == ["1oo2", "1oo2"]
    assert function.custom == {"Remarks": "UPS", "Reset": "By key"}
    assert all(text in said for text in ("'Remarks'", "'By key'", "it is monitored", "a default holds"))


def test_a_trip_mode_that_is_not_understood_stops_the_import(tank):
    refused = sif(tank, "SIL,DTT/ETT", "1,See note")
    assert refused.exit_code == 1 and '--value "DTT/ETT: See note=TBD"' in refused.output


def test_a_matrix_is_not_imported_as_a_list(tank):
    refused = run(tank, "SIF,Description,SIL,Cause tag,XV-1\nSF-LEV-002,Trip,1,LT-1,C\n")
    assert refused.exit_code == 2 and "siltrace new register" in refused.output


BOMS = {
    "KiCad": 'Reference,Value,Footprint,Qty\n"R1,R2",10k,R_0603,2\nU1,LM393,SOIC-8,1\n',
    "KiCad with a title": 'Source:,trip.sch\nCount:,3\nRefs,Qnty,Description\n"R1, R2",2,Resistor\nU1,1,Comparator\n',
    "Altium": 'Designator,Description,Function\n"R1, R2",Resistor,Pull-up\nU1,Comparator,Trip\n',
    "AutoCAD Electrical": 'TAGS,QTY,CATALOG,MFG,DESCRIPTION\n"R1,R2",2,700-P,AB,Resistor\nU1,1,800T,AB,Relay\n',
    "EPLAN": "Device tag;Quantity;Designation;Function\nR1;1;Resistor;Trip\nR2;1;Resistor;Trip\nU1;1;Relay;Trip\n",
    "an instrument index": 'Tag No.,Service,Reference,Range max\n"R1,R2",Level,D-5,2500\nU1,Flow,D-6,40\n',
}


@pytest.mark.parametrize("tool", BOMS)
def test_a_bom_from_another_tool(tank, tool):
    assert run(tank, BOMS[tool], "--id", "Sheet 102").exit_code == 0
    project = tank.load().project
    rows = project.find("Sheet 102").content.tables[0].rows
    assert [tag.text for row in rows for tag in row.tags] == ["R1", "R2", "U1"]
    assert project.findings == []


def test_import_says_what_became_of_the_columns(tank):
    said = run(tank, BOMS["KiCad"], "--id", "Sheet 102").output
    assert "Used: 'Reference' as Device tag." in said
    assert "'Qty'" in said.partition("mapped to `ignore`")[2]


def test_a_function_column_of_safety_functions_is_not_set_aside(tank):
    refused = run(tank, "Designator,Description,Function\nU1,Comparator,SF-LEV-001\n", "--id", "Sheet 102")
    assert refused.exit_code == 1 and "nearly 'Functions'" in refused.output
