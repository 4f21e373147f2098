"""A locked attachment, and the plugins that would lose or mistake part of the project."""

import re
import shutil

import pytest

from support import Plant
from support.programs import run_program

OURS = "siltrace"


@pytest.fixture
def bench(tmp_path):
    return Plant(tmp_path, "bench").edit("index.md", "title:", "format: 2\ntitle:").configure(theme="mkdocs")


def build(plant, plugins, *flags):
    config = plant.root / "mkdocs.yml"
    config.write_text(re.sub("plugins: .*", f"plugins: [{', '.join(plugins)}]", config.read_text()))
    return run_program(plant.root, "mkdocs", "build", *flags)


@pytest.mark.parametrize(("flags", "status"), [([], 0), (["--strict", "-q"], 1)])
def test_a_locked_attachment_is_named_and_fails_a_strict_build(bench, monkeypatch, flags, status):
    copy = shutil.copyfile

    def copy_unless_locked(source, target):
        if source.endswith(".pdf"):
            raise PermissionError(13, "Permission denied")
        copy(source, target)

    monkeypatch.setattr(shutil, "copyfile", copy_unless_locked)
    run = build(bench.write("manual.pdf", "text"), [OURS], *flags)
    assert run.returncode == status
    assert "manual.pdf cannot be opened" in run.stderr


def test_print_site_has_an_entry_with_its_results(bench):
    assert build(bench, [OURS, "print-site"]).returncode == 0
    printed = (bench.root / "site/print_page/index.html").read_text(encoding="utf-8")
    function = printed.partition('id="project-function"')[2].partition('class="print-page"')[0]
    assert "4.39E-04" in function  # 100.06 FIT × (8760 h / 2 + 8 h)
    assert "<table" in function


@pytest.mark.parametrize("order", [1, -1], ids=["listed first", "listed last"])
def test_a_redirect_finds_an_entry(bench, order):
    run = build(bench, ["{redirects: {redirect_maps: {old.md: project/function.md}}}", OURS][::order], "--strict")
    assert run.returncode == 0, run.stderr
    assert "../project/function/" in (bench.root / "site/old/index.html").read_text()


@pytest.mark.parametrize(("start", "end", "clashes"), [("[[", "]]", True), ("<<<", ">>>", False)])
def test_a_clash_with_macros_is_named(bench, start, end, clashes):
    macros = f"{{macros: {{j2_variable_start_string: '{start}', j2_variable_end_string: '{end}'}}}}"
    assert ("`j2_variable_start_string` of the macros plugin" in build(bench, [macros, OURS]).stderr) is clashes
