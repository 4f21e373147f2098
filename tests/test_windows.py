"""What differs on Windows, made to happen on any system."""

import errno
import io
import os
import sys
from pathlib import Path, PureWindowsPath
from types import SimpleNamespace

import click
import openpyxl
import pytest

from siltrace import writing
from siltrace.cli import main
from siltrace.cli.console import prepare_streams
from siltrace.model.identifiers import unique_names
from support import Plant, command, files_in, run_module

LOCKED = PermissionError(errno.EACCES, "Permission denied")


@pytest.fixture
def bench(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Plant(tmp_path, "bench")


def test_brackets_in_a_file_name_are_no_pattern(bench, monkeypatch):
    Path("SRS2.json").write_text("mine")
    monkeypatch.setattr(click.core, "os", SimpleNamespace(**vars(os) | {"name": "nt"}))
    monkeypatch.setattr(sys, "argv", ["siltrace", "export", "--to", "json", "--output", "SRS[2].json"])
    main(standalone_mode=False)
    assert Path("SRS2.json").read_text() == "mine"
    assert Path("SRS[2].json").exists()


@pytest.mark.parametrize(
    ("chosen", "expected"),
    [("", "10⁻⁷ λ 10⁴ Łódź.md".encode()), ("cp1252", b"10^-7 lambda  10^4 \\u0141\xf3d\\u017a.md")],
)
def test_a_pipe_loses_no_character(monkeypatch, chosen, expected):
    pipe = io.TextIOWrapper(io.BytesIO(), "cp1252", write_through=True)
    monkeypatch.setenv("PYTHONIOENCODING", chosen)
    monkeypatch.setattr(sys, "stdout", pipe)
    monkeypatch.setattr(sys, "stderr", pipe)
    prepare_streams()
    pipe.write("10⁻⁷ λ 10⁴ Łódź.md")
    assert pipe.buffer.getvalue() == expected


CLOSED_PIPE = """
import errno, io, os, sys
from siltrace.cli import run

class Closed(io.FileIO):
    def write(self, data):
        if os.path.sameopenfile(1, pipe):
            raise OSError(errno.EINVAL, "Invalid argument")
        return len(data)

pipe = os.dup(1)
sys.stdout = io.TextIOWrapper(io.BufferedWriter(Closed(1, "w")))
run()
"""


def test_a_closed_pipe_ends_the_command_quietly(tmp_path):
    (tmp_path / "closed.py").write_text(CLOSED_PIPE)
    run = run_module(tmp_path, "closed", "check", "--help")
    assert (run.returncode, run.stderr) == (1, "")


def test_an_entry_may_have_the_name_of_a_device(bench):
    assert command("new", "hazard", "AUX").exit_code == 0
    assert "id: AUX\n" in bench.read("AUX_.md")


def test_no_exported_file_has_the_name_of_a_device():
    names = ["nul", "sheets/COM1.2", "AUX", "AUX_", "AUX-1", "CONTROL"]
    assert unique_names(names, 50) == ["nul_", "sheets/COM1_.2", "AUX_", "AUX_-2", "AUX-1", "CONTROL"]


def test_a_device_is_refused_as_output(bench, monkeypatch):
    monkeypatch.setattr(writing, "_HAS_DEVICE_NAMES", True)
    assert "Windows keeps the name con.json" in command("export", "--to", "json", "--output", "con.json").stderr


def test_a_missing_drive_is_named():
    remedy = writing._remedy(PureWindowsPath("Q:/issued/SRS.pdf"), FileNotFoundError())
    assert remedy.startswith("There is no drive Q:")


def test_a_folder_that_cannot_be_made_is_not_blamed_on_excel(bench):
    Path("taken").touch()
    run = command("export", "--to", "json", "--output", "taken/SRS.json")
    assert run.exit_code == 2
    assert "Check the name of the file and of its folder" in run.stderr


def test_a_locked_workbook_is_named_with_the_remedy(bench, monkeypatch):
    Path("BOM.xlsx").touch()
    read = Path.read_bytes

    def read_unless_locked(path):
        if path.suffix == ".xlsx":
            raise PermissionError(*LOCKED.args, str(path))
        return read(path)

    monkeypatch.setattr(Path, "read_bytes", read_unless_locked)
    run = command("import", "BOM.xlsx")
    assert run.exit_code == 2
    assert "BOM.xlsx cannot be opened: Permission denied. Close it in Excel" in run.stderr


@pytest.mark.parametrize(
    "words", [("export", "--to", "markdown", "--output", "out"), ("init", "out", "--from", "project")]
)
def test_a_locked_file_is_not_left_out(bench, monkeypatch, words):
    def open_unless_locked(path, *arguments, **options):
        if path.endswith(".xlsx"):
            raise LOCKED
        return open(path, *arguments, **options)

    monkeypatch.setattr("siltrace.reading.files.tree.open", open_unless_locked, raising=False)
    bench.write("list.xlsx", "text")
    assert "list.xlsx cannot be opened" in command(*words).stderr
    assert not Path("out").exists()


@pytest.mark.parametrize("form", ["csv", "markdown"])
def test_one_locked_file_leaves_a_whole_export_as_it_was(bench, monkeypatch, form):
    command("export", "--to", form, "--output", "out")
    before, replace, moved = files_in(Path("out")), os.replace, []

    def replace_unless_locked(source, target):
        moved.append(target)
        if len(moved) == len(before):
            raise LOCKED
        replace(source, target)

    bench.edit("data.md", "| 100 |", "| 90 |")
    monkeypatch.setattr(os, "replace", replace_unless_locked)
    assert "close it. Nothing was written." in command("export", "--to", form, "--output", "out").stderr
    assert files_in(Path("out")) == before


@pytest.mark.parametrize(("char", "count", "is_cut"), [("x", 32_767, False), ("x", 32_768, True), ("𝜆", 17_000, True)])
def test_a_cell_too_long_for_excel_says_so(bench, char, count, is_cut):
    bench.edit("index.md", "safe_state: Shut", f"safe_state: {char * count}")
    run = command("export", "--to", "xlsx", "--output", "out.xlsx")
    texts = [str(value) for sheet in openpyxl.load_workbook("out.xlsx") for row in sheet.values for value in row]
    longest = max(texts, key=len)
    assert len(longest.encode("utf-16-le")) <= 2 * 32_767
    assert longest.startswith("[Cut short") is is_cut
    assert ("too long for Excel" in run.stderr) is is_cut
