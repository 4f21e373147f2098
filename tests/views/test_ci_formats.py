"""`check` for consoles and CI services, and the CI files that `init` writes."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
import yaml

from support import FUNCTION, ROOT, SAT, SRS, adding, command, git, run_module
from support.programs import run_script
from support.refinery import DEVIATION, NEW_FUSE

ODD_NAME = "a,b %1 é.md"


@pytest.fixture
def plant(proven):
    return proven


@pytest.fixture
def faulty(plant, monkeypatch):
    """An error in an oddly named file, a warning, three notes and an accepted error; checked from a subfolder."""
    plant.apply([NEW_FUSE, adding(SRS, DEVIATION % ("coverage-gap", "2099-01-01")), (FUNCTION, "3.35e-8", "3e-8")])
    plant.write(ODD_NAME, plant.read(SAT).replace("285 psig", '"95%\\n::error::<b>[x]{0}"')).edit(
        SAT, None, None
    ).commit()
    monkeypatch.chdir(plant.folder / "sheets")
    return plant


def check(form):
    return command("check", "..", "--format", form).stdout


def test_github(faulty):
    lines = check("github").splitlines()
    assert [line.split()[0] for line in lines[:6]] == ["::error", *["::notice"] * 3, "::warning", "::notice"]
    assert lines[6].startswith(f"project/{ODD_NAME}:6: error [disagrees-with-srs]")
    assert not any("::" in line for line in lines[6:])
    assert lines[0].startswith(
        "::error file=project/a%2Cb %251 é.md,line=6,title=disagrees-with-srs::`setpoint` is '95%25 ::error::"
    )


def test_gitlab_fingerprints_survive_edits(faulty):
    before = json.loads(check("gitlab"))
    assert before[0]["location"] == {"path": f"project/{ODD_NAME}", "lines": {"begin": 6}}
    assert [issue["severity"] for issue in before] == ["critical", "info", "info", "info", "minor", "info"]
    faulty.edit(ODD_NAME, "title:", "\ntitle:").edit(FUNCTION, "3e-8", "2e-8")
    assert len({issue["fingerprint"] for issue in before + json.loads(check("gitlab"))}) == 6


def test_sarif(faulty):
    log = json.loads(check("sarif"))
    (run,) = log["runs"]
    first, accepted, *_ = run["results"]
    assert log["version"] == "2.1.0"
    assert all(
        run["tool"]["driver"]["rules"][result["ruleIndex"]]["id"] == result["ruleId"] for result in run["results"]
    )
    assert first["locations"][0]["physicalLocation"]["artifactLocation"]["uri"] == "project/a%2Cb%20%251%20%C3%A9.md"
    assert "\\[x\\]{{0}}" in first["message"]["text"]
    assert (accepted["suppressions"][0]["status"], accepted["level"], first["level"]) == ("accepted", "note", "error")
    assert len({result["partialFingerprints"]["primaryLocationLineHash"] for result in run["results"]}) == 6


def test_junit(faulty):
    (suite,) = ElementTree.fromstring(check("junit"))
    assert (suite.get("failures"), suite.get("skipped"), suite.get("tests")) == ("1", "1", str(len(suite)))
    assert "<b>" in suite.find("*/failure").get("message")


def test_exit_status(plant):
    assert command("check", plant.folder, "--strict").exit_code == 0
    plant.edit(FUNCTION, "3.35e-8", "3e-8")
    assert [command("check", plant.folder, *flags).exit_code for flags in ([], ["--strict"])] == [0, 1]
    assert command("check", plant.root / "nowhere").exit_code == 2


def test_a_legacy_windows_console(plant):
    run = run_module(plant.edit(FUNCTION, "3.35e-8", "3e-8").root, "siltrace", "check", PYTHONIOENCODING="cp1252")
    assert run.stderr == ""
    assert f"project/{FUNCTION}:39: warning [design-rate-exceeded] Safety relay has lambda DU 3.35E-08" in run.stdout


def test_help_imports_nothing_heavy():
    script = "import sys, siltrace.cli; siltrace.cli.main(['--help'], standalone_mode=False); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert {"numpy", "networkx", "mkdocs", "pydantic"}.isdisjoint(modules)


needs_bash = pytest.mark.skipif(os.name == "nt" or not shutil.which("bash"), reason="the CI files run in bash")
# Stands in for pip, gh and curl: records its call, and answers as GitHub would.
MOCK = (
    '#!/bin/sh\necho "$(basename "$0") $*" >> "$CALLS"\ncase "$*" in *head.sha*) echo abc ;; '
    '*paginate*) echo "$EARLIER" ;; esac\n'
)


@pytest.fixture
def pull_request(tmp_path):
    """A new site, a change that fails its function, and a shell to run CI steps in."""
    site, tools = tmp_path / "site", tmp_path / "tools"
    command("init", site)
    git(site, "init", "--quiet")
    git(site, "add", ".")
    git(site, "commit", "--quiet", "--message", "Start")
    tools.mkdir()
    for name in ("pip", "gh", "curl"):
        (tools / name).write_text(MOCK)
        (tools / name).chmod(0o755)
    path = os.pathsep.join([str(tools), str(Path(sys.executable).parent), os.environ["PATH"]])
    common = {"PATH": path, "CALLS": str(tmp_path / "calls"), "RUNNER_TEMP": str(tmp_path), "EARLIER": ""}

    def shell(script, **variables):
        return run_script(site, script, os.environ | common | variables)

    def spoil():
        function = site / "project/functions/SF-LEV-001.md"
        function.write_text(function.read_text().replace("12 months", "5 years"))

    return site, shell, spoil


@needs_bash
def test_the_github_workflows(pull_request, tmp_path):
    site, shell, spoil = pull_request
    check, comment = (
        yaml.safe_load((site / ".github/workflows" / name).read_text())
        for name in ("siltrace.yml", "siltrace-comment.yml")
    )
    jobs = [*check["jobs"].values(), *comment["jobs"].values()]
    steps = {step["name"]: step["run"] for job in jobs for step in job["steps"] if "run" in step}
    # What keeps a fork harmless: its code runs without write access, and its text never becomes part of a script.
    assert check["permissions"] == {"contents": "read"}
    assert "pull_request_target" not in check[True]
    assert not any("checkout" in step.get("uses", "") for step in comment["jobs"]["comment"]["steps"])
    assert not any("${{" in script for script in steps.values())
    variables = {
        "BASE": "HEAD",
        "NUMBER": "7",
        "GITHUB_STEP_SUMMARY": str(tmp_path / "summary"),
        "GITHUB_REPOSITORY": "o/r",
    }
    assert [shell(steps[name], **variables) for name in ("Install", "Check", "Compare", "Build")] == [0, 0, 0, 0]
    assert (site / "site/index.html").is_file()
    spoil()
    assert [shell(steps[name], **variables) for name in ("Check", "Compare", "Build")] == [1, 1, 1]
    assert "Longer test interval" in (tmp_path / "review/comment.md").read_text()
    for sha, earlier in (("other", ""), ("abc", ""), ("abc", "55")):
        assert shell(steps["Comment"], HEAD_SHA=sha, EARLIER=earlier, **variables) == 0
    posts = re.findall(r"--method (\w+ \S+)", (tmp_path / "calls").read_text())
    assert posts == ["POST repos/o/r/issues/7/comments", "PATCH repos/o/r/issues/comments/55"]
    (tmp_path / "review/number").write_text("7/../1")
    assert shell(steps["Comment"], HEAD_SHA="abc", **variables) == 1


@needs_bash
def test_the_gitlab_pipeline(pull_request, tmp_path):
    site, shell, spoil = pull_request
    pipeline = yaml.safe_load((site / ".gitlab-ci.yml").read_text())
    variables = {
        "CI_MERGE_REQUEST_DIFF_BASE_SHA": "HEAD",
        "CI_API_V4_URL": "api",
        "CI_MERGE_REQUEST_PROJECT_ID": "3",
        "CI_MERGE_REQUEST_IID": "7",
    }

    def job(name, **more):
        return shell("\n".join(pipeline[name]["script"]), **variables, **more)

    assert [job(name) for name in ("check", "compare", "comment", "pages")] == [0, 0, 0, 0]
    assert (site / "public/index.html").is_file()
    assert not (tmp_path / "calls").exists()
    spoil()
    assert [job("check"), job("compare"), job("comment", SILTRACE_COMMENT_TOKEN="t")] == [1, 1, 0]
    assert "target-missed" in (site / "code-quality.json").read_text()
    assert "body=<comment.md api/projects/3/merge_requests/7/notes" in (tmp_path / "calls").read_text()


@needs_bash
def test_a_request_is_not_blamed_for_what_others_merged(pull_request, tmp_path):
    site, shell, spoil = pull_request
    start = git(site, "rev-parse", "HEAD").strip()
    git(site, "commit", "--quiet", "--allow-empty", "--message", "The request")
    git(site, "switch", "--quiet", "--create", "target", start)
    spoil()
    git(site, "commit", "--quiet", "--all", "--message", "Another change")
    target = git(site, "rev-parse", "HEAD").strip()
    git(site, "merge", "--quiet", "--no-edit", "-")
    steps = yaml.safe_load((site / ".github/workflows/siltrace.yml").read_text())["jobs"]["check"]["steps"]
    (github,) = (step for step in steps if step.get("name") == "Compare")
    assert shell(github["run"], **github["env"], GITHUB_STEP_SUMMARY=str(tmp_path / "summary")) == 0
    gitlab = "\n".join(yaml.safe_load((site / ".gitlab-ci.yml").read_text())["compare"]["script"])
    assert shell(gitlab, CI_MERGE_REQUEST_DIFF_BASE_SHA=start, CI_MERGE_REQUEST_TARGET_BRANCH_SHA=target) == 0
    assert shell(f"siltrace diff {start}") == 1


@needs_bash
def test_the_pre_commit_hooks(pull_request):
    site, shell, spoil = pull_request
    (local,) = yaml.safe_load((site / ".pre-commit-config.yaml").read_text())["repos"][0]["hooks"]
    (shared,) = yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text())
    assert local["language"] == "python"
    assert local["additional_dependencies"] == (site / "requirements.txt").read_text().splitlines()[1:]
    assert (shell(local["entry"]), shell(shared["entry"])) == (0, 0)
    spoil()
    assert (shell(local["entry"]), shell(shared["entry"])) == (1, 1)
    installed = Path(sys.executable).parent
    assert shell(f"PATH='{installed}':$PATH; {local['entry']} > printed") == 1
    assert "target-missed" in (site / "printed").read_text(encoding="utf-8")
