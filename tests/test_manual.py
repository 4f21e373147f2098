"""The manual says what the product does."""

import re

import pytest

import manual
from support import ROOT, command
from support.programs import run_program


@pytest.mark.parametrize("name", manual.GENERATED)
def test_generated_parts_are_current(name):
    text = (ROOT / "docs" / name).read_text(encoding="utf-8")
    assert "<!-- generated -->" in text
    assert text == manual.current(name), "run: python tests/manual.py"


def blocks(name, language):
    return re.findall(rf"(?s)```{language}\n(.*?)```", (ROOT / "docs" / name).read_text(encoding="utf-8"))


def test_the_python_example_runs(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    (example,) = blocks("automation.md", "python")
    exec(example, {})
    assert capsys.readouterr().out.split() == ["True", "2.87E-04", "9.57E-04"]


def test_the_tutorial_ends_in_a_verified_design(tmp_path):
    """Its `markdown` blocks are whole entries, and its `yaml` block replaces the function's subsystems."""
    command("init", tmp_path)
    for number, entry in enumerate(blocks("tutorial.md", "markdown")):
        (tmp_path / "project" / f"{number}.md").write_text(entry, encoding="utf-8")
    function = tmp_path / "project/functions/SF-LEV-001.md"
    (keys,) = blocks("tutorial.md", "yaml")
    text = re.sub(r"(?m)^stage:.*\n", "", function.read_text())
    function.write_text(re.sub(r"(?s)subsystems:.*?(?=---)", keys, text))
    assert "1 function: 1 pass. 0 errors, 0 warnings" in command("check", tmp_path / "project").stdout
    assert run_program(tmp_path, "mkdocs", "build", "--strict").returncode == 0
