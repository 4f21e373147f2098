"""Runs a trial: a small edit to a case, with the result that it must give. `trials/README.md` has the keys."""

import contextlib
import json
import math
import shutil

import pytest
import yaml

from support import ROOT, Plant, command, files_in

TRIALS = ROOT / "tests" / "trials"
TOLERANCE = 0.015


def _suite(name):
    suite = yaml.load((TRIALS / name).read_text(encoding="utf-8"), getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    for other in suite.get("uses", []):
        suite["snippets"] = _suite(other)["snippets"] | suite.get("snippets", {})
    return suite


def trials_in(name):
    suite = _suite(f"{name}.yaml")
    shared = {"case": suite["case"], "snippets": suite.get("snippets", {})}
    return [pytest.param(shared | trial, id=f"{name}: {title}") for title, trial in suite["trials"].items()]


def apply(plant, edits, snippets):
    for edit in edits:
        if isinstance(edit, str):
            apply(plant, snippets[edit], snippets)
            continue
        name, *change = edit
        if not change:
            plant.edit(name, None, None)
        elif isinstance(change[0], dict):
            shutil.copyfile(TRIALS / change[0]["copy"], plant.folder / name)
        elif len(change) == 1:
            plant.write(name, change[0])
        else:
            assert change[0] in plant.read(name)
            plant.write(name, plant.read(name).replace(*change))


def _listed(value):
    return value if isinstance(value, list) else [value]


def _check_figures(report, figures):
    for path, expected in figures.items():
        actual = report
        for key in path.split("/"):
            actual = actual[int(key) if isinstance(actual, list) else key]
        assert actual == (pytest.approx(expected, rel=TOLERANCE, abs=0) if isinstance(expected, float) else expected), (
            path
        )


def _check_findings(report, trial):
    raised = [found for found in report["findings"] if found["severity"] != "note" and not found["accepted"]]
    rules = {found["rule"] for found in raised}
    errors = {found["rule"] for found in raised if found["severity"] == "error"}
    assert "unknown-field" not in errors
    if "error" in trial:
        assert errors & set(_listed(trial["error"])), raised
    if "warning" in trial:
        assert rules & set(_listed(trial["warning"])), raised
    if trial.get("clean"):
        assert raised == []
    if trial.get("ok"):
        assert errors == set(), raised
    if "says" in trial:
        assert any(trial["says"].lower() in found["message"].lower() for found in raised), raised
    assert len(raised) <= trial.get("at_most", len(raised)), raised


def _check_import(plant, trial):
    before = files_in(plant.folder)
    with contextlib.chdir(plant.folder):
        run = command("import", *trial["import"], "--project", plant.folder)
    assert bool(run.exit_code) == ("refused" in trial), run.output
    assert (files_in(plant.folder) == before) == ("refused" in trial)
    for word in trial.get("refused", []):
        assert word.lower() in run.output.lower()


def _check_status(plant, trial):
    run = command("status", plant.folder, "--as-of", trial["as_of"], "--format", "json")
    status = json.loads(run.stdout)
    alerts = sorted({alert["rule"] for alert in status["alerts"]})
    if "alerts" in trial:
        assert alerts == sorted(trial["alerts"]), status["alerts"]
        assert run.exit_code == bool(trial["alerts"] or "error" in trial)
    if "alert" in trial:
        assert trial["alert"] in alerts, status["alerts"]
    _check_figures(status, trial.get("status", {}))


def _check_pages(plant, trial):
    pages = plant.root / "pages"
    command("export", plant.folder, "--to", "markdown", "--output", pages)
    for key, is_wanted in (("shows", True), ("hides", False)):
        for page, phrases in trial.get(key, {}).items():
            text = (pages / page).read_text(encoding="utf-8").replace("\\", "").replace("\u00a0", " ")
            for phrase in phrases:
                assert (phrase.lower() in text.lower()) == is_wanted, (page, phrase)


def _check_diff(plant, trial):
    assert plant.diff()["headline"] in _listed(trial["diff"])
    if "diff_says" in trial or "diff_lines" in trial:
        comment = command("diff", "HEAD", "--project", plant.folder).stdout
        assert trial.get("diff_says", "").lower() in comment.lower(), comment
        assert len(comment.splitlines()) <= trial.get("diff_lines", math.inf), comment


def _run(plant, *words):
    with contextlib.chdir(plant.folder):
        run = command(*words, "--project", plant.folder)
    assert run.exit_code == 0, run.output


def run_trial(trial, folder):
    plant = Plant(folder, trial["case"])
    apply(plant, trial.get("before", []), trial["snippets"])
    if "reviewed" in trial:
        _run(plant, "review", *trial["reviewed"], "--by", "Reviewer")
    if "diff" in trial:
        plant.commit()
    apply(plant, trial.get("edits", []), trial["snippets"])
    if "import" in trial:
        _check_import(plant, trial)
    for words in trial.get("run", []):
        _run(plant, *words)
    report = plant.load().report()
    _check_findings(report, trial)
    _check_figures(report, trial.get("figures", {}))
    if "as_of" in trial:
        _check_status(plant, trial)
    if "diff" in trial:
        _check_diff(plant, trial)
    if "shows" in trial or "hides" in trial:
        _check_pages(plant, trial)
