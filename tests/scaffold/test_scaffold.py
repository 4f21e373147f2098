"""The starter site, and the skeletons of new entries."""

import re

import pytest

from siltrace.model.kind import KINDS
from support import command
from support.programs import run_program


def test_init_gives_a_site_that_builds(tmp_path):
    assert command("init", tmp_path).exit_code == 0
    assert run_program(tmp_path, "mkdocs", "build", "--strict").returncode == 0
    assert command("init", tmp_path).exit_code == 2


@pytest.mark.parametrize("kind", KINDS)
def test_a_skeleton_says_what_is_missing(plant, kind):
    if kind == "srs":
        plant.edit("index.md", None, None)
    assert command("new", kind, "Own 7", "--project", plant.folder).exit_code == 0
    rules = {finding.rule for finding in plant.errors() if finding.entry == "Own 7"}
    assert "missing-field" in rules
    assert rules.isdisjoint({"invalid-front-matter", "unknown-field"})
    path = plant.load().project.find("Own 7").file
    # With every example switched on, each is still a key in its right place.
    examples = re.sub(r"(?m)^# (?=[a-z_]+:|  )", "", plant.read(path))
    assert {finding.rule for finding in plant.write(path, examples).errors()}.isdisjoint(
        {"invalid-front-matter", "unknown-field"}
    )
