"""A project in a repository as people really have them."""

import hashlib
import shutil
import unicodedata

import pytest

from siltrace.reading.files import attachments
from siltrace.reading.files import git as reading_git
from siltrace.reading.files.git import describe, path_in_repository
from support import FMEA, SHEET, Plant, adding, command, git
from support.programs import run_program
from support.reviews import review_as_released

SVG = b'<svg xmlns="http://www.w3.org/2000/svg">\n<text>K201</text>\n</svg>\n'
CRLF = SVG.replace(b"\n", b"\r\n")
MIXED = SVG.replace(b"\n", b"\r\n", 1)


def clean(plant):
    return f"commit {git(plant.root, 'rev-parse', 'HEAD')[:10]}"


@pytest.mark.parametrize("name", ["rates.csv", "vendor/rates.xlsx", "draft.md"])
def test_an_ignored_file_is_uncommitted(plant, name):
    (plant.root / ".gitignore").write_text("*.csv\nvendor/\ndraft.md\n")
    assert describe(plant.commit().folder) == clean(plant)
    assert describe(plant.write(name, "x").folder) == f"{clean(plant)} with uncommitted changes"


def test_an_untracked_file_counts_though_git_hides_it(plant):
    git(plant.commit().root, "config", "status.showUntrackedFiles", "no")
    assert describe(plant.write("new.md", "x").folder).endswith("uncommitted changes")


def test_what_programs_leave_behind_is_no_change(plant):
    plant.commit().write("~$rates.xlsx", "x").write("sheets/Thumbs.db", "x").write(".cache/a.md", "x")
    assert describe(plant.folder) == clean(plant)


@pytest.mark.parametrize("flag", ["--assume-unchanged", "--skip-worktree"])
@pytest.mark.parametrize("edit", [("83%", "84%"), (None, None)], ids=["edited", "deleted"])
def test_a_file_that_git_does_not_watch(plant, flag, edit):
    git(plant.commit().root, "update-index", flag, f"project/{FMEA}")
    assert describe(plant.folder) == clean(plant)
    assert describe(plant.edit(FMEA, *edit).folder).endswith("uncommitted changes")


def test_a_project_that_is_ignored_whole(plant):
    (plant.root / ".gitignore").write_text("/project/\n")
    assert describe(plant.commit().folder).endswith("uncommitted changes")


def test_a_project_under_a_dot_folder(tmp_path):
    inner = Plant(tmp_path / ".docs")
    inner.root = tmp_path
    assert describe(inner.commit().folder) == clean(inner)
    assert describe(inner.write("new.md", "x").folder).endswith("uncommitted changes")


def test_a_damaged_index_is_not_clean(plant):
    (plant.commit().root / ".git/index").write_text("damaged")
    assert "unknown" in describe(plant.folder)


def test_no_commit(plant):
    assert describe(plant.folder) == "files that are in no git commit"
    git(plant.root, "init", "--quiet")
    assert describe(plant.folder) == "files that are in no git commit"


@pytest.mark.parametrize("language", ["en", "de"])
def test_a_repository_of_another_owner(plant, monkeypatch, language):
    plant.commit()
    settings = {"GIT_TEST_ASSUME_DIFFERENT_OWNER": "1", "LANGUAGE": language, "LC_ALL": "C.UTF-8"}
    for name, value in (settings | {"GIT_CONFIG_NOSYSTEM": "1", "GIT_CONFIG_GLOBAL": str(plant.root / "none")}).items():
        monkeypatch.setenv(name, value)
    assert "git refuses" in describe(plant.folder)
    assert path_in_repository(plant.folder) == "project"
    refusal = command("diff", "HEAD", "--project", plant.folder)
    assert refusal.exit_code == 2
    assert "safe.directory" in refusal.stderr


@pytest.mark.parametrize("names_work_tree", [False, True], ids=["as git sets them", "with a relative work tree"])
def test_in_the_hook_of_a_worktree(plant, tmp_path_factory, monkeypatch, names_work_tree):
    other = tmp_path_factory.mktemp("trees") / "other"
    git(plant.commit().root, "worktree", "add", "--quiet", str(other))
    expected = clean(plant)
    monkeypatch.chdir(other)
    monkeypatch.setenv("GIT_DIR", str(plant.root / ".git/worktrees/other"))
    monkeypatch.setenv("GIT_INDEX_FILE", "next-index.lock")
    if names_work_tree:
        monkeypatch.setenv("GIT_WORK_TREE", ".")
    assert (describe(other / "project"), path_in_repository(other / "project")) == (expected, "project")
    assert '"headline": "clear"' in command("diff", "HEAD", "--format", "json").stdout


def test_a_work_tree_that_only_variables_name(plant, tmp_path_factory, monkeypatch):
    expected = clean(plant.commit())
    monkeypatch.setenv("GIT_DIR", str(shutil.move(plant.root / ".git", tmp_path_factory.mktemp("bare"))))
    monkeypatch.setenv("GIT_WORK_TREE", ".")
    monkeypatch.chdir(plant.root)
    assert describe(plant.folder) == expected


def test_an_untouched_clone_on_windows(tmp_path):
    clone = Plant(tmp_path / "origin", "example").commit()
    git(tmp_path, "clone", "--quiet", "--config", "core.autocrlf=true", "origin", "clone")
    clone.root, clone.folder = tmp_path / "clone", tmp_path / "clone/project"
    assert b"\r\n" in (clone.folder / "sheets/201.svg").read_bytes()
    assert "suspect-link" not in {finding.rule for finding in clone.findings()}
    assert (clone.diff()["headline"], clone.diff()["changed"]) == ("clear", {})
    assert describe(clone.folder) == clean(clone)


def review_as_the_first_release(plant, monkeypatch):
    """It digested a drawing's bytes as they were."""
    with monkeypatch.context() as first_release:
        first_release.setattr("siltrace.reading.contents.digest", lambda data: hashlib.sha256(data).hexdigest())
        review_as_released(plant, "PT-201")


def review_now(plant, _):
    assert command("review", "PT-201", "--by", "Assessor", "--project", plant.folder).exit_code == 0


@pytest.mark.parametrize("review", [review_as_the_first_release, review_now])
@pytest.mark.parametrize(
    ("reviewed", "present", "is_suspect"),
    [
        pytest.param(SVG, CRLF, False, id="LF, then CRLF"),
        pytest.param(CRLF, SVG, False, id="CRLF, then LF"),
        pytest.param(CRLF, CRLF, False, id="CRLF"),
        pytest.param(MIXED, MIXED, False, id="mixed"),
        pytest.param(CRLF, CRLF.replace(b"K201", b"K202"), True, id="edited"),
        pytest.param(b"\0" + SVG, b"\0" + CRLF, True, id="binary"),
    ],
)
def test_a_record_of_a_drawings_bytes_holds(plant, monkeypatch, review, reviewed, present, is_suspect):
    plant.edit(*adding(SHEET, "drawing: loop.dxf")).write("sheets/loop.dxf", reviewed)
    review(plant, monkeypatch)
    rules = {finding.rule for finding in plant.write("sheets/loop.dxf", present).findings()}
    assert ("suspect-link" in rules) == is_suspect


@pytest.mark.parametrize(("stored", "written"), [("NFD", "NFC"), ("NFC", "NFD")])
def test_an_accent_in_either_form(plant, stored, written):
    file, name = (unicodedata.normalize(form, "Pläne/Kühler.svg") for form in (stored, written))
    plant.write(f"sheets/{file}", SVG).edit(*adding(SHEET, f"drawing: {name}"))
    assert plant.errors() == []
    assert plant.commit().diff("HEAD", "HEAD")["headline"] == "clear"
    repository = reading_git.Repository(plant.folder)
    revision = reading_git.Revision(repository, repository.commit("HEAD"))
    assert revision.read(attachments.locate(revision, SHEET, name), 1000) == SVG
    assert revision.as_stored(f"sheets/{name}") in revision.files
    assert revision.as_stored(f"sheets/{name.lower()}") not in revision.files


def test_a_link_to_a_decomposed_name(plant):
    plant.write("Ku\u0308hler.svg", SVG).write("notes.md", "# Notes\n\n![Cooler](K\u00fchler.svg)\n").configure()
    assert plant.errors() == []
    run = run_program(plant.root, "mkdocs", "build")
    assert run.returncode == 0, run.stderr
    (page,) = (plant.root / "site").rglob("notes/index.html")
    assert "Ku%CC%88hler.svg" in page.read_text(encoding="utf-8")
