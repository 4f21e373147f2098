"""Findings that are worked out on demand equal those of a full check."""

import random
import re

import pytest

from siltrace.analysis.first_use import OnFirstUse
from siltrace.assessment import LazyAssessment, assess, assess_lazily
from siltrace.model.function import Function
from siltrace.reading.project import Reader
from support import FUNCTION, SRS, TODAY, Plant, adding, command, files_in
from support.damage import Memory, corrupted
from support.laziness import assert_equal_to_full_check, broken_promises
from support.length import length
from support.tank_farm import TankFarm, write_files

BROKEN_ELSEWHERE = {"data/DATA-broken.md": b"---\nid: DATA-broken\ntitle: Broken\ntable: lost.csv\n---\n"}
ACCEPTED = (
    "deviations: [{rule: target-missed, entry: SF-PRES-001, up_to: 0.5, reason: Until the turnaround, "
    "approved_by: Manager, expires: 2027-06-01}]\nrules: {srs-incomplete: warning, missing-source: off}"
)
MISSED = adding(FUNCTION, "target_pfd: 1e-6")


def farm(root, functions=4):
    plant = Plant(root, "tank")
    plant.folder = root / "farm"
    write_files(plant.folder, TankFarm(functions).written_once())
    return plant


def reviewed(root):
    plant = Plant(root, "example")
    command("review", "SF-PRES-001", "SF-LEV-001", "--by", "Assessor", "--project", plant.folder)
    return plant


PLANTS = {
    "example, reviewed": reviewed,
    "typicals and models": farm,
    "every key": lambda root: Plant(root, "every-key"),
    "a deviation and a policy": lambda root: Plant(root).apply([adding(SRS, ACCEPTED), MISSED]),
}


@pytest.mark.parametrize("name", PLANTS)
def test_each_file_and_entry_has_the_findings_of_a_full_check_after_any_edit(tmp_path, name):
    chance, originals, reader = random.Random(name), files_in(PLANTS[name](tmp_path).folder), Reader()
    texts = sorted(file for file in originals if file.endswith((".md", ".csv")) and re.search(rb"\d", originals[file]))
    on_demand = 0
    for step in range(length(3, 6)):
        files = originals | (BROKEN_ELSEWHERE if step % 3 == 2 else {})
        for file in chance.sample(texts, min(step, 2)):
            text = corrupted(chance, files.pop(file).decode(errors="replace"))
            files |= {} if text is None else {file: text.encode()}
        full = assess(Memory(files), reader, TODAY)
        assert broken_promises(full.analysis) == []
        on_demand += assert_equal_to_full_check(full, chance)
    assert on_demand  # or a full check was compared with itself


def lazily(plant):
    return assess_lazily(Memory(files_in(plant.folder)), today=TODAY)


def test_a_broken_file_elsewhere_takes_the_pass_away(tmp_path):
    files = files_in(farm(tmp_path).folder)
    for contents, is_pass in ((files, True), (files | BROKEN_ELSEWHERE, False)):
        verifications = assess_lazily(Memory(contents), today=TODAY).analysis.verifications
        assert all(found.verdict == "pass" for found in verifications.values()) is is_pass


def test_an_open_file_verifies_no_other_function(tmp_path, monkeypatch):
    lazy, verified = lazily(farm(tmp_path)), set()
    function = lazy.project.of(Function)[0]
    original = type(lazy.analysis)._doubts
    monkeypatch.setattr(type(lazy.analysis), "_doubts", lambda *given: verified.add(given[1]) or original(*given))
    lazy.findings_in(function.file)
    assert verified == {function}
    assert not lazy.is_checked


def test_only_a_full_check_can_say_that_nothing_explains_a_verdict(plant, monkeypatch):
    monkeypatch.setattr("siltrace.analysis.analysis.Analysis._doubts", lambda *_: ["It is in doubt."])
    lazy = lazily(plant)
    assert "not-verified" in [finding.rule for finding in lazy.findings_in(FUNCTION)]


def test_a_missed_target_in_a_shared_file_shows_only_on_its_own_function(tmp_path):
    plant = farm(tmp_path, 7)
    project = plant.load().project
    function, *others = project.of(Function)
    typical = project.find(function.origin.typical)
    plant.apply([adding(typical.file, "target_pfd: 9e-3"), adding(function.file, "test_downtime: 30 days")])
    full = plant.load()
    (missed,) = [finding for finding in full.findings if finding.rule == "target-missed"]
    assert (missed.entry, missed.where.file) == (function.id, typical.file)
    for assessment in (full, LazyAssessment(full.analysis)):
        shown_on = [one.id for one in full.project.of(Function) if missed in assessment.findings_around(one)]
        assert shown_on == [function.id]
    assert any(other.origin.typical == typical.id for other in others)


def test_a_fault_in_a_calculation_is_not_taken_for_a_missing_key():
    results = OnFirstUse(["known"], {}.__getitem__)
    assert results.get("other") is None
    with pytest.raises(KeyError):
        results.get("known")
