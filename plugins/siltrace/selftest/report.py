"""Runs every trial, and writes down what was tried, on what, and when."""

import hashlib
import platform
import re
from dataclasses import dataclass
from datetime import datetime
from importlib import metadata
from pathlib import Path

from siltrace.display import counted
from siltrace.selftest.figures import figures
from siltrace.selftest.mistakes import MISTAKES, NO_MISTAKE, project_figures
from siltrace.selftest.trial import Outcome
from siltrace.version import __version__

TITLE = "siltrace self-test"
SCOPE = (
    "This report is evidence for your own assessment of the tool. It is no qualification and no certificate.\n"
    "It tries a sample of the equations and rules, and says nothing about your project or its data.\n"
    'The page "Validation" of the manual explains the sources and the tolerances.'
)
_PACKAGE = Path(__file__).parent.parent


@dataclass(frozen=True)
class Report:
    started: datetime
    figures: list[Outcome]
    mistakes: list[Outcome]
    clean_project: Outcome

    @property
    def misses(self) -> list[Outcome]:
        return [outcome for outcome in (*self.figures, self.clean_project, *self.mistakes) if not outcome.is_met]

    @property
    def summary(self) -> str:
        met, found = (sum(outcome.is_met for outcome in part) for part in (self.figures, self.mistakes))
        counts = f"{met} of {len(self.figures)} figures are met"
        counts += f", and {found} of {len(self.mistakes)} planted mistakes are found."
        if not self.misses:
            return f"Passed. {counts}"
        advice = "Do not rely on this installation. Install siltrace again, and repeat the test."
        return f"FAILED in {counted(len(self.misses), 'trial')}. {counts}\n{advice}"

    def as_text(self) -> str:
        versions = [f"  {name}: {version}" for name, version in _versions().items()]
        parts = [f"{TITLE}\n{self.started:%Y-%m-%d %H:%M} (UTC{self.started:%z})", self.summary, SCOPE]
        parts += ["MISSED", by_source(self.misses)] if self.misses else []
        parts += ["VERSIONS", "\n".join(versions), "FIGURES", by_source(self.figures)]
        parts += ["PLANTED MISTAKES", by_source([self.clean_project, *self.mistakes])]
        return "\n\n".join(parts) + "\n"


def run() -> Report:
    return Report(
        started=datetime.now().astimezone(),
        figures=[figure.outcome() for figure in (*figures(), *project_figures())],
        mistakes=[mistake.outcome() for mistake in MISTAKES],
        clean_project=NO_MISTAKE.outcome(),
    )


def by_source(outcomes: list[Outcome]) -> str:
    lines: dict[str, list[str]] = {}
    for source, what, expected, found, is_met in outcomes:
        line = f"  {'ok    ' if is_met else 'MISSED'}  {what}. Expected: {expected}. Found: {found}."
        lines.setdefault(source, [source]).append(line)
    return "\n\n".join(map("\n".join, lines.values()))


def _versions() -> dict[str, str]:
    return {
        "siltrace": __version__,
        "SHA-256 of its source": _digest(),
        "Python": f"{platform.python_version()} ({platform.python_implementation()})",
        "System": platform.platform(),
        **{name: _version_of(name) for name in _libraries()},
    }


def _libraries() -> list[str]:
    """Those that every installation has. An extra's requirement has a condition after a semicolon."""
    try:
        required = metadata.requires("mkdocs-siltrace") or []
    except metadata.PackageNotFoundError:  # run from a folder, without being installed
        return []
    return [re.split(r"[^\w.-]", requirement)[0] for requirement in required if ";" not in requirement]


def _version_of(library: str) -> str:
    try:
        return metadata.version(library)
    except metadata.PackageNotFoundError:
        return "not installed"


def _digest() -> str:
    """Tells a changed installation from the release whose number it bears. Line ends do not count."""
    digest = hashlib.sha256()
    for name in sorted(path.relative_to(_PACKAGE).as_posix() for path in _PACKAGE.rglob("*.py")):
        digest.update(f"{name}\0".encode() + (_PACKAGE / name).read_bytes().replace(b"\r\n", b"\n") + b"\0")
    return digest.hexdigest()
