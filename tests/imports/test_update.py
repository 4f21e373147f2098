"""`import --update` writes a register's values into the functions, and nothing else."""

import os

import pytest

from support import Plant, adding, command, files_in
from support.trials import apply, trials_in

SNIPPETS = trials_in("registers")[0].values[0]["snippets"]
ONE, TWO, THREE = (f"functions/SF-LEV-10{number}.md" for number in (1, 2, 3))
TYPICAL = "typicals/TYP-OVERFILL.md"
NEW_SETPOINT = ("list.csv", "LT-102A/B,1oo2,HH,15.2", "LT-102A/B,1oo2,HH,14.9")
THIRD_RADAR = ("list.csv", "LT-101A/B,1oo2", "LT-101A/B/C,2oo3")
MOVED_MARK = ("matrix.csv", "SF-LEV-102,,X,", "SF-LEV-102,,,X")


@pytest.fixture
def terminal(tmp_path):
    plant = Plant(tmp_path, "terminal")
    apply(plant, ["a list", *SNIPPETS["a matrix"][1:]], SNIPPETS)
    return plant


def update(plant, register="REG-list"):
    """What it says, and the lines that each file has lost and gained."""
    before = files_in(plant.folder)
    run = command("import", "--update", register, "--project", plant.folder)
    changes = {}
    for name, data in files_in(plant.folder).items():
        if data != before[name]:
            old, new = (text.decode().splitlines(keepends=True) for text in (before[name], data))
            changes[name] = [f"-{line}" for line in old if line not in new] + [line for line in new if line not in old]
    return run.output, changes


def test_an_inherited_value_becomes_the_functions_own(terminal):
    terminal.write(TWO, "\ufeff" + terminal.read(TWO).replace("\n", "\r\n"))
    terminal.apply([NEW_SETPOINT, ("list.csv", "DTT,24", "ETT,18"), (THREE, "2 years", "2 years  # as agreed")])
    said, changes = update(terminal)
    assert changes == {
        TWO: ["setpoint: 14.9 m\r\n"],
        THREE: [
            "-proof_test_interval: 2 years  # as agreed\n",
            "proof_test_interval: 18 months  # as agreed\n",
            "trip_mode: energize\n",
        ],
    }
    assert "SF-LEV-102: `setpoint` was '15.2 m', and is now '14.9 m' (list.csv:3)." in said
    assert "Not changed" not in said
    assert update(terminal) == ("The entries agree with REG-list.\n", {})


def test_a_new_sensor_waits_for_its_bom_and_its_vote_with_it(terminal):
    said, changes = update(terminal.apply([THIRD_RADAR, NEW_SETPOINT]))
    assert list(changes) == [TWO]
    assert "LT-101C is on no BOM" in said
    _, changes = update(terminal.edit("sheets/bom.csv", "LT-101A/B", "LT-101A/B/C"))
    assert changes[ONE][1:] == ["  - {name: Radars, channels: [LT-101A, LT-101B, LT-101C], voting: 2oo3}\n"]


def test_a_subsystem_that_only_the_typical_has(terminal):
    terminal.edit(ONE, "  - {name: Radars, channels: [LT-101A/B]}\n", "")
    terminal.edit(TYPICAL, "beta: 10%", "beta: 10%, channels: [LT-101A/B]")
    _, changes = update(terminal.edit("list.csv", "1oo2", "2oo2"))
    assert changes == {ONE: ["  - {name: Radars, voting: 2oo2}\n"]}


def test_a_nested_vote_of_the_typical_is_copied_whole(terminal):
    nested = "channels: [LT-103, {voting: 1oo2, beta: 5%, channels: [LT-101A/B]}]"
    terminal.edit(ONE, ", channels: [LT-101A/B]", "").edit(TYPICAL, "beta: 10%", f"beta: 10%, {nested}")
    terminal.edit("matrix.csv", "LT-101A/B,1oo2,15.2 m,SF-LEV-101,X,,", "LT-101A/B,2oo2,15.2 m,SF-LEV-101,X,,")
    terminal.edit("matrix.csv", "LT-102A/B", "LT-103,1oo1,15.2 m,SF-LEV-101,X,,\nLT-102A/B")
    _, changes = update(terminal, "REG-matrix")
    assert changes == {ONE: ["-  - {name: Radars}\n", f"  - {{name: Radars, {nested.replace('1oo2', '2oo2')}}}\n"]}


def test_a_mark_that_moves(terminal):
    _, changes = update(terminal.edit(*MOVED_MARK), "REG-matrix")
    assert changes == {TWO: ["-effects: {XV-102: close}\n", "effects: {XV-103: close}\n"]}


def test_effects_from_the_defaults_are_kept_beside_the_new_one(terminal):
    terminal.edit(ONE, "effects: {XV-101: close}\n", "").edit("index.md", "{mttr", "{effects: {XV-101: close}, mttr")
    _, changes = update(terminal.edit("matrix.csv", "SF-LEV-101,X,,", "SF-LEV-101,X,X,"), "REG-matrix")
    assert changes == {ONE: ["effects: {XV-101: close, XV-102: close}\n"]}


def test_a_valve_that_the_list_drops_is_pointed_out(terminal):
    terminal.edit(THREE, "[[XY-103, XV-103]]", "[XV-103]")
    terminal.write("list.csv", "SIF No.,Description,Target SIL,Final Element Tag(s),Action\n")
    terminal.write("list.csv", terminal.read("list.csv") + "SF-LEV-103,Tank 103 overfill trip,1,XV-102,Close\n")
    said, changes = update(terminal)
    assert "  - {name: Inlet valve, channels: [XV-102]}\n" in changes[THREE]
    assert "XV-103 is no longer in a channel, but is still under `effects`" in said


LEFT = {
    "a function on one side only": (
        [("list.csv", "SF-LEV-103,", "SF-LEV-104,")],
        ["SF-LEV-104 is in the register", "SF-LEV-103 is in the project"],
    ),
    "a vote that the sensors cannot give": ([("list.csv", "1oo2", "2oo3")], ["would have a mistake"]),
    "a lost typical": ([(TYPICAL, "", None)], ["typical cannot be read"]),
    "an anchor": (
        [adding(TWO, "setpoint: &level 15.2 m\nlogic: *level"), NEW_SETPOINT],
        ["without changing something else"],
    ),
    "two rows that disagree": (
        [
            (
                "list.csv",
                "SF-LEV-103,",
                "SF-LEV-102,Tank 102 overfill trip,3,LT-102A/B,1oo2,HH,15.2,m,DTT,12\nSF-LEV-103,",
            )
        ],
        ["by hand"],
    ),
    "a cell that cannot be read": ([("list.csv", "DTT,24", "perhaps,24")], ["Not read", "perhaps"]),
    "a mark that moves to a device on no BOM": ([MOVED_MARK, ("matrix.csv", "XV-103", "XV-9")], ["XV-9 is on no BOM"]),
    "a typical's effect": ([adding(TYPICAL, "effects: {TB-1: off}")], ["comes from TYP-OVERFILL"]),
    "a table that is lost": ([("REG-list.md", "list.csv", "[list.csv, more.csv]"), NEW_SETPOINT], ["read whole"]),
}


@pytest.mark.parametrize("title", LEFT)
def test_what_cannot_be_changed_is_said(terminal, title):
    edits, phrases = LEFT[title]
    said, changes = update(terminal.apply(edits), "REG-matrix" if "mark" in title or "effect" in title else "REG-list")
    assert changes == {}
    for phrase in (*phrases, "Nothing was written"):
        assert phrase in said


def test_one_locked_file_leaves_all_as_they_were(terminal, monkeypatch):
    replace = os.replace

    def locked(source, target):
        if target.name == "SF-LEV-103.md":
            raise PermissionError(13, "Access is denied")
        replace(source, target)

    monkeypatch.setattr(os, "replace", locked)
    said, changes = update(terminal.apply([NEW_SETPOINT, ("list.csv", "DTT,24", "DTT,18")]))
    assert changes == {}
    assert "SF-LEV-103.md could not be written" in said
    assert "Changed" not in said


@pytest.mark.parametrize(
    ("words", "phrase"),
    [
        (["--update", "REG-lst"], "Did you mean"),
        (["list.csv", "--update", "REG-list"], "only a register's ID"),
        (["--update", "REG-list", "--value", "a=b"], "only a register's ID"),
        ([], "FILE"),
    ],
)
def test_a_mistaken_command(terminal, words, phrase):
    run = command("import", *words, "--project", terminal.folder)
    assert run.exit_code == 2
    assert phrase in run.output
