"""A second process changes no result, whether it is ahead, behind, wrong about the files, or fails."""

import io
import os
import pickle
import random
import sys
import tempfile
from types import SimpleNamespace

import pytest

from siltrace import second_process
from siltrace.assessment import assess
from siltrace.reading import ahead
from siltrace.reading.files.tree import Folder
from siltrace.reading.project import Reader
from siltrace.second_process import ONE_PROCESS, SecondProcess
from siltrace.views.rendering import render_entry
from support import FMEA, FUNCTION, SRS, TODAY, Plant, adding, command, files_in
from support.damage import corrupted
from support.length import length
from support.programs import run_program
from support.second import always_ahead, with_second_core


@pytest.fixture
def second(monkeypatch):
    with_second_core(monkeypatch)
    with SecondProcess() as second:
        yield second


def after_jobs(second, folder, *names):
    second.start("support.second", folder, *names)
    second._process.wait()
    return second


def test_a_job_is_done_in_another_process(second, tmp_path):
    after_jobs(second, tmp_path, "pid", "λ")
    assert second.take("pid") not in (None, os.getpid())
    assert second.take("λ") == "Λ"
    assert second.take("never ordered") is None


def test_nothing_waits_for_it_and_it_leaves_out_what_was_taken(second, tmp_path):
    second.start("support.second", tmp_path / "go", "early", "late")
    assert second.take("early") is None
    (tmp_path / "go").touch()
    second._process.wait()
    assert (second.take("early"), second.take("late")) == (None, "LATE")


def test_a_job_that_fails_is_left_to_the_caller(second, tmp_path, capfd):
    after_jobs(second, tmp_path, "first", "fails", "last")
    assert [second.take(name) for name in ("first", "fails", "last")] == ["FIRST", None, None]
    assert capfd.readouterr() == ("", "")


def test_a_result_that_does_not_load_is_left_to_the_caller(second, tmp_path):
    assert after_jobs(second, tmp_path, "does not load").take("does not load") is None


def test_a_result_counts_only_once_it_is_whole(tmp_path):
    whole, path = io.BytesIO(), tmp_path / "posted"
    second_process._post(whole, "name", b"result")
    path.touch()
    with path.open("rb") as reading, path.open("ab", buffering=0) as writing:
        inbox, seen = second_process._Inbox(reading), []
        for byte in whole.getvalue():
            writing.write(bytes([byte]))
            seen.append(inbox.get("name"))
    assert seen == [None] * (len(seen) - 1) + [b"result"]


def test_its_end_leaves_no_process_and_no_file(second, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    second.start("support.second", tmp_path / "never")
    second.end()
    assert second._process.poll() is not None
    assert list(tmp_path.iterdir()) == []


def test_it_imports_nothing_from_the_current_folder(second, tmp_path, monkeypatch):
    (tmp_path / "pickle.py").write_text("raise SystemExit(1)\n")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("sys.path", [os.path.abspath(path) for path in sys.path if path not in ("", ".")])
    assert after_jobs(second, tmp_path, "a").take("a") == "A"


@pytest.mark.parametrize(
    "hinder",
    [
        lambda patch: patch.setenv(ONE_PROCESS, "1"),
        lambda patch: patch.setattr("siltrace.second_process._has_second_core", lambda: False),
        lambda patch: patch.setattr("sys.executable", "no-such-python"),
        lambda patch: patch.setattr(tempfile, "tempdir", "no-such-folder"),
    ],
    ids=["switched off", "one core", "no program may be started", "no folder for temporary files"],
)
def test_it_may_not_start_at_all(second, tmp_path, monkeypatch, hinder):
    hinder(monkeypatch)
    second.start("support.second", tmp_path, "a")
    assert not second.is_started
    assert second.take("a") is None


def shown(assessment):
    entries = assessment.project.entries.values()
    return assessment.report(), [(entry.content.digest, render_entry(assessment, entry)) for entry in entries]


@pytest.mark.parametrize("case", ["example", "every-key", "terminal", "released-0.1.0", "released-0.2.0"])
def test_files_read_elsewhere_give_the_same_project_after_any_edit(tmp_path, monkeypatch, case):
    monkeypatch.setattr(ahead, "_FILES_IN_A_BATCH", 4)
    plant, chance = Plant(tmp_path, case), random.Random(case)
    names = sorted(name for name in files_in(plant.folder) if name.endswith(".md"))
    for _ in range(length(1, 8)):
        name = chance.choice(names)
        plant.edit(name, None, corrupted(chance, plant.read(name) + "\n1\n"))
        sent = {first: pickle.dumps(job()) for first, job in ahead.jobs(plant.folder) if chance.random() < 0.7}
        elsewhere = SimpleNamespace(take=lambda first, sent=sent: first in sent and pickle.loads(sent[first]))
        tree = Folder(plant.folder)
        assert shown(assess(tree, ahead.reader_ahead(tree, elsewhere), TODAY)) == shown(assess(tree, today=TODAY)), name


def test_tables_are_read_again_if_they_were_read_by_another_srs(proven, monkeypatch):
    before = ahead.srs_among(Folder(proven.folder), [SRS])
    proven.edit(*adding(SRS, "columns: {DC: ignore}"))
    monkeypatch.setattr(ahead, "_likely_srs", lambda *_: before)
    tree = Folder(proven.folder)
    findings = assess(tree, ahead.reader_ahead(tree, SecondProcess()), TODAY).findings
    assert "invalid-table" in [finding.rule for finding in findings]


def test_a_batch_that_was_read_by_another_srs_than_the_rest_is_dropped(proven):
    tree, reader = Folder(proven.folder), Reader()
    before = ahead.srs_among(tree, [SRS])
    proven.edit(*adding(SRS, "columns: {DC: ignore}"))
    now = ahead.srs_among(tree, [SRS])
    for paths, srs in (([SRS], now), ([FMEA], before), ([FUNCTION], now)):
        reader.keep(Reader().read_alone(tree, paths, srs))
    assert "invalid-table" in [finding.rule for finding in assess(tree, reader, TODAY).findings]


def test_a_later_reading_opens_every_file_again(proven):
    tree = Folder(proven.folder)
    reader = ahead.reader_ahead(tree, SecondProcess())
    assert assess(tree, reader, TODAY).ok
    proven.edit(*adding(FUNCTION, "target_pfd: 1e-6"))
    assert not assess(tree, reader, TODAY).ok


def test_a_check_parses_no_file_again_that_the_second_process_has_read(proven, monkeypatch):
    alone = command("check", proven.folder, "--format", "json").stdout
    always_ahead(monkeypatch)
    monkeypatch.setattr("siltrace.reading.contents.fill", None)
    assert command("check", proven.folder, "--format", "json").stdout == alone


def built(plant):
    run = run_program(plant.root, "mkdocs", "build", "--quiet", SOURCE_DATE_EPOCH="1700000000")
    assert run.returncode == 0, run.stderr
    return files_in(plant.root / "site")


def test_a_site_is_the_same_to_the_byte(example, monkeypatch):
    alone = built(example.configure().commit())
    taken = always_ahead(monkeypatch)
    assert built(example) == alone
    assert len(taken) > 50
    assert all(taken)


@pytest.mark.parametrize(
    "edit",
    [(FMEA, "83%", "84%"), (FUNCTION, "The function", "This function"), ("notes.md", "Notes", "Remarks")],
    ids=["a figure", "a word", "a plain page"],
)
def test_no_page_is_taken_from_another_state_of_the_project(proven, monkeypatch, edit):
    taken = always_ahead(monkeypatch, meanwhile=lambda: proven.edit(*edit))
    built(proven.write("notes.md", "# Notes\n").configure())
    assert taken
    assert not any(taken)


def test_no_page_is_taken_where_the_site_withholds_a_file(proven, monkeypatch):
    proven.write("secret.md", "# Notes\n\n| Device tag | λDU (FIT) |\n|---|---|\n| Hush-hush | 5 |\n")
    assert any(finding.where.file == "secret.md" for finding in proven.load().findings)
    taken = always_ahead(monkeypatch)
    site = built(proven.configure("exclude_docs: secret.md\n"))
    assert not taken
    assert not [name for name, content in site.items() if b"secret.md" in content]
