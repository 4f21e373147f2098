"""Hand-overs in other contractors' layouts give the facts that they hold."""

from typing import NamedTuple

import pytest

import siltrace
from support import command, files_in, other_hand_overs


class TakenIn(NamedTuple):
    expected: dict
    account: str
    assessment: object
    given: dict
    copied: dict


def taken_in(write, folder):
    expected = write(folder / "given")
    run = command("init", folder / "plant", "--from", folder / "given")
    assert run.exit_code == 0, run.output
    project = folder / "plant" / "project"
    account = " ".join(run.output.split())
    return TakenIn(expected, account, siltrace.load(project), files_in(folder / "given"), files_in(project))


@pytest.fixture(scope="module")
def batch_plant(tmp_path_factory):
    return taken_in(other_hand_overs.batch_plant, tmp_path_factory.mktemp("batch"))


@pytest.fixture(scope="module")
def pump_station(tmp_path_factory):
    return taken_in(other_hand_overs.pump_station, tmp_path_factory.mktemp("pumps"))


@pytest.fixture(params=["batch_plant", "pump_station"])
def taken(request):
    return request.getfixturevalue(request.param)


def facts_of(result):
    trip = result["trip"]
    return {
        "sil": result["sil"],
        "interval_h": result["proof_test_interval_h"],
        "votes": [group["voting"] for group in result["subsystems"] if group["role"] != "logic"],
        "effects": {effect["device"]: effect["action"] for effect in trip["effects"]},
        "not_credited": [effect["device"] for effect in trip["effects"] if not effect["credited"]],
        **{key: trip[key] for key in ("direction", "setpoint", "mode")},
    }


def test_each_function_has_what_the_tables_say(taken):
    functions = taken.assessment.report()["functions"]
    assert functions.keys() == taken.expected.keys()
    for name, expected in taken.expected.items():
        assert {key: facts_of(functions[name])[key] for key in expected} == expected, name


def test_it_does_not_pass_while_questions_are_open(taken):
    assert not taken.assessment.ok


def test_every_kind_of_table_is_found_and_copied_unedited(taken):
    read = taken.account.partition("Read:")[2].partition("Not read:")[0]
    for kind in ("SIF list", "instrument index", "failure data", "LOPA worksheet", "cause and effect matrix"):
        assert read.count(f": {kind},") == 1, kind
    assert {data for name, data in taken.given.items() if not name.endswith(".pdf")} <= set(taken.copied.values())


def test_what_is_not_read_is_named(batch_plant, pump_station):
    for taken, names in (
        (batch_plant, ["Zertifikat FS-1500.pdf", "Termine"]),
        (pump_station, ["Cover letter.pdf", "Valve sizing.xlsx", "Transmittal.csv"]),
    ):
        for name in names:
            assert name in taken.account.partition("Not read:")[2]


def test_a_column_that_is_not_understood_is_a_finding(batch_plant, pump_station):
    for taken, column in ((batch_plant, "Ex-Zone"), (pump_station, "Criticality")):
        assert sum(column in finding.problem for finding in taken.assessment.findings) == 1


def disagreements(taken):
    return [finding for finding in taken.assessment.findings if finding.rule == "disagrees-with-srs"]


def test_tables_that_agree_raise_nothing(batch_plant):
    assert disagreements(batch_plant) == []


def test_tables_that_disagree_are_one_finding_with_both_places(pump_station):
    (finding,) = disagreements(pump_station)
    for words in ("IPF register.csv:3", "25 psig", "Shutdown key.csv:3", "20 psig"):
        assert words in f"{finding.where} {finding.message}"
