"""What the tests share: a project to edit, the command, git, and a running `mkdocs serve`."""

import json
import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.error
import urllib.request
from datetime import date
from pathlib import Path
from unittest import mock

from click.testing import CliRunner

import siltrace
from siltrace.cli import main

ROOT = Path(__file__).resolve().parents[2]
CASES = ROOT / "tests" / "cases"
TODAY = date(2026, 12, 18)

SRS, HAZARD, FUNCTION = "index.md", "hazards/HA-PRES-001.md", "functions/SF-PRES-001.md"
FMEA, DRIVE, SHEET = "fmea/FMEA-201.1.md", "fmea/FMEA-235.1.md", "sheets/201.md"
PROOF_TEST, SAT = "tests/PT-201.md", "tests/SAT-201.md"


class Plant:
    """A copy of a case, or of the example plant, in `<root>/project`."""

    def __init__(self, root, case="refinery"):
        self.root, self.folder = root, root / "project"
        shutil.copytree(ROOT / "project" if case == "example" else CASES / case / "project", self.folder)

    def read(self, name):
        return (self.folder / name).read_text(encoding="utf-8")

    def write(self, name, content):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return self

    def edit(self, name, old, new):
        """Replace the first `old`. With no `old`, `new` is the whole file, and None deletes it."""
        if new is None:
            (self.folder / name).unlink()
            return self
        assert old is None or old in self.read(name), f"{old!r} is not in {name}"
        return self.write(name, new if old is None else self.read(name).replace(old, new, 1))

    def apply(self, edits):
        for edit in edits:
            self.edit(*edit)
        return self

    def load(self):
        return siltrace.load(self.folder, today=TODAY)

    def findings(self):
        """Errors and warnings, without the warnings that every format 1 project has for the evidence it lacks."""
        findings = [finding for finding in self.load().findings if finding.severity != "note"]
        return [finding for finding in findings if (finding.rule, finding.severity) != ("unsupported-claim", "warning")]

    def errors(self):
        return [finding for finding in self.load().findings if finding.fails()]

    def results(self, entry="SF-PRES-001"):
        return self.load().results(entry)

    def line_of(self, name, text):
        return next(number for number, line in enumerate(self.read(name).split("\n"), 1) if text in line)

    def with_evidence(self):
        """The refinery with the statements that format 1 did not ask for, and no line moved."""
        names = sorted({row.split("|")[6].strip() for row in self.read(FMEA).split("\n") if "| +" in row})
        self.edit(SRS, "\n---\n", f"\ndiagnostics: {{{', '.join(f'{name}: 1 s' for name in names)}}}\n---\n")
        self.edit(FUNCTION, "prior_use: ", "prior_use: {devices: 9, years: 12, failures: 0, reference: Report 7} # ")
        self.edit(FUNCTION, "certificate: ", "certificate: {issuer: Test house, number: 17-201} # ")
        return self.edit(FUNCTION, "\n---\n", "\noutside: {XV-201: Verified with the vessel}\n---\n")

    def configure(self, extra="", theme="material", options="{project_dir: project}"):
        """Make a site around it."""
        (self.root / "docs").mkdir(exist_ok=True)
        (self.root / "docs" / "index.md").write_text("# Home\n", encoding="utf-8")
        extensions = "[admonition, pymdownx.superfences, {pymdownx.tabbed: {alternate_style: true}}]"
        config = f"site_name: Plant\ntheme: {theme}\nplugins: [search, {{siltrace: {options}}}]\n"
        (self.root / "mkdocs.yml").write_text(f"{config}markdown_extensions: {extensions}\n{extra}", encoding="utf-8")
        return self

    def commit(self, message="Change"):
        if not (self.root / ".git").exists():
            git(self.root, "init", "--quiet", "--initial-branch", "main")
        git(self.root, "add", "--all")
        git(self.root, "commit", "--quiet", "--allow-empty", "--message", message)
        return self

    def diff(self, *arguments):
        return json.loads(
            command("diff", *(arguments or ["HEAD"]), "--project", self.folder, "--format", "json").stdout
        )


def adding(name, keys):
    """An edit that adds front matter keys."""
    return name, "\ntitle:", f"\n{keys}\ntitle:"


def beyond_words(assessment):
    """Every finding but the note that each function of a case has for stating its trip only in words."""
    return [found for found in assessment.findings if (found.rule, found.severity) != ("not-specified", "note")]


def command(*arguments):
    """Runs on the tests' day. Any exception but an exit is a traceback for the user, and fails the test."""
    with mock.patch("siltrace.assessment.date", mock.Mock(today=lambda: TODAY)):
        return CliRunner().invoke(main, [str(argument) for argument in arguments], catch_exceptions=False)


def git(folder, *arguments):
    settings = ["-c", "user.name=Engineer", "-c", "user.email=engineer@example.invalid", "-c", "commit.gpgsign=false"]
    run = subprocess.run(["git", *settings, *arguments], cwd=folder, capture_output=True, encoding="utf-8", check=False)
    assert run.returncode == 0, run.stdout + run.stderr
    return run.stdout


def run_module(folder, *arguments, **environment):
    return subprocess.run(
        [sys.executable, "-m", *map(str, arguments)],
        cwd=folder,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        env=os.environ | environment,
        timeout=300,
        check=False,
    )


def files_in(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


class Server:
    def __init__(self, folder, *options, path="/", patience=90):
        self._patience = patience
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            address = f"127.0.0.1:{probe.getsockname()[1]}"
        self.url = f"http://{address}{path}"
        self._folder, self._arguments = folder, ["serve", "--livereload", "--dev-addr", address, *options]

    def __enter__(self):
        self._log = tempfile.TemporaryFile()
        arguments = [sys.executable, "-m", "mkdocs", *self._arguments]
        self._process = subprocess.Popen(arguments, cwd=self._folder, stdout=self._log, stderr=self._log)
        try:
            self.wait_for("", bool)
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        self._process.terminate()
        self._process.wait()
        self._log.close()

    def get(self, path):
        try:
            with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(
                self.url + path, timeout=self._patience
            ) as page:
                return page.read().decode()
        except (urllib.error.URLError, ConnectionError):
            return ""

    def wait_for(self, path, is_ready):
        deadline = time.monotonic() + self._patience
        while time.monotonic() < deadline and self._process.poll() is None:
            if (text := self.get(path)) and is_ready(text):
                return text
            time.sleep(0.02)
        self._log.seek(0)
        raise AssertionError(f"{path} never came as expected:\n{self._log.read()[-3000:].decode(errors='replace')}")
