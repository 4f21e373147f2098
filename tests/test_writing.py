"""A write either happens whole, or not at all."""

import os

import pytest

from siltrace.model.findings import CannotRun
from siltrace.writing import write_files
from support import FMEA, command, files_in
from support.exchange import export


@pytest.mark.parametrize("step", ["fsync", "replace"])
@pytest.mark.parametrize(
    "failure",
    [
        pytest.param(OSError(28, "No space left on device"), id="a full disk"),
        pytest.param(KeyboardInterrupt(), id="Ctrl+C"),
    ],
)
def test_a_failed_or_interrupted_write_leaves_files_whole(plant, monkeypatch, step, failure):
    export(plant, "xlsx", "out.xlsx")
    command("review", "PT-201", "--by", "Assessor", "--project", plant.folder)
    before = files_in(plant.edit(FMEA, "83%", "84%").root)

    def fail(*_):
        raise failure

    monkeypatch.setattr(os, step, fail)
    runs = [
        export(plant, "xlsx", "out.xlsx"),
        command("review", "PT-201", "--by", "Other", "--project", plant.folder),
        command("new", "sat", "SAT 202", "--project", plant.folder),
    ]
    assert all(run.exit_code for run in runs)
    assert files_in(plant.root) == before


def write_three(folder, monkeypatch, fails):
    """A file that exists, a new one, and another that exists. `fails(n)` is what the nth move raises."""
    for name in ("a", "c"):
        (folder / name).write_bytes(b"old")
    replace, moves = os.replace, []

    def move(source, target):
        moves.append(target)
        if failure := fails(len(moves)):
            raise failure
        replace(source, target)

    monkeypatch.setattr(os, "replace", move)
    write_files({folder / name: b"new" for name in "abc"}, replace=True)


LOCKED = PermissionError(13, "Access is denied")


def test_no_copy_is_left_after_a_write(tmp_path, monkeypatch):
    write_three(tmp_path, monkeypatch, lambda move: None)
    assert files_in(tmp_path) == dict.fromkeys("abc", b"new")


@pytest.mark.parametrize("locked", [1, 2, 3])
@pytest.mark.parametrize(("failure", "raised"), [(LOCKED, CannotRun), (KeyboardInterrupt(), KeyboardInterrupt)])
def test_a_locked_file_undoes_the_writes_before_it(tmp_path, monkeypatch, locked, failure, raised):
    with pytest.raises(raised):
        write_three(tmp_path, monkeypatch, lambda move: move == locked and failure)
    assert files_in(tmp_path) == {"a": b"old", "c": b"old"}


def test_a_write_that_cannot_be_undone_is_named_and_its_earlier_content_kept(tmp_path, monkeypatch):
    with pytest.raises(CannotRun, match="a was written, and that could not be undone") as raised:
        write_three(tmp_path, monkeypatch, lambda move: move >= 3 and LOCKED)
    (kept,) = tmp_path.glob(".siltrace-*")
    assert kept.name in str(raised.value)
    assert kept.read_bytes() == b"old"
