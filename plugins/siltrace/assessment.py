"""Files to entries to assessment: the one value that every view shows."""

import os
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.results import results_of
from siltrace.collector import collector_paused
from siltrace.model.documents import Fmea, Sat
from siltrace.model.entry import Entry
from siltrace.model.findings import Finding
from siltrace.model.function import Function
from siltrace.model.hazard import Hazard
from siltrace.model.identifiers import id_key
from siltrace.model.project import Project, Review
from siltrace.reading.files.tree import Folder, Tree
from siltrace.reading.project import Progress, Reader
from siltrace.reliability.structure import Group
from siltrace.rules.policy import findings_of
from siltrace.rules.reach import with_reach
from siltrace.version import __version__

if TYPE_CHECKING:
    from siltrace.operation.status import Status

REPORT_FORMAT = 1


@dataclass(frozen=True)
class Assessment:
    """A project's graph, results and findings. `ok`, `findings`, `results`, `report`, `groups`, `status` are public."""

    analysis: Analysis
    findings: tuple[Finding, ...]

    @property
    def project(self) -> Project:
        return self.analysis.project

    @property
    def ok(self) -> bool:
        """No error is open."""
        return not self.fails()

    def fails(self, *, strict: bool = False) -> bool:
        return any(finding.fails(strict=strict) for finding in self.findings)

    def results(self, entry_id: str) -> dict[str, Any]:
        """One function's, FMEA's, hazard's or SAT's part of the JSON report."""
        return results_of(self.analysis, self._entry(entry_id))

    def groups(self, function_id: str) -> list[Group]:
        """A function's subsystems as plain numbers, to pass to the equations. Empty if any is unknown."""
        function = self._entry(function_id)
        if not isinstance(function, Function):
            raise KeyError(f"{function_id} is not a safety function")
        return list(self.analysis.verifications[function].performance.models)

    def status(self, as_of: date | None = None) -> "Status":
        """What the logs show on a date; by default today."""
        from siltrace.operation.status import Status  # `check` has no need of it

        day = as_of or self.analysis.today
        if day not in self._statuses:
            self._statuses[day] = Status(self.analysis, self.findings, day)
        return self._statuses[day]

    @cached_property
    def _statuses(self) -> "dict[date, Status]":
        return {}

    def _entry(self, entry_id: str) -> Entry:
        entry = self.project.find(entry_id)
        if entry is None:
            raise KeyError(f"There is no entry {entry_id}")
        return entry

    def report(self, *, strict: bool = False) -> dict[str, Any]:
        """What `siltrace check --format json` prints."""
        parts: dict[str, type[Entry]] = {"functions": Function, "fmeas": Fmea, "hazards": Hazard, "sats": Sat}
        return {
            "format": REPORT_FORMAT,
            "siltrace": __version__,
            "ok": not self.fails(strict=strict),
            "findings": [finding_record(finding) for finding in self.findings],
            **{
                name: {entry.id: results_of(self.analysis, entry) for entry in self.project.of(kind)}
                for name, kind in parts.items()
            },
        }

    @cached_property
    def _by_entry(self) -> dict[str, list[Finding]]:
        found: dict[str, list[Finding]] = {}
        for finding in self.findings:
            for place in {finding.entry, finding.where.file, *finding.also_on}:
                found.setdefault(place, []).append(finding)
        return found

    @cached_property
    def last_reviews(self) -> dict[str, Review]:
        """Each reviewed entry's latest record, by its key."""
        in_turn = sorted(self.project.reviews, key=lambda review: (review.on, review.is_editorial))
        return {id_key(review.entry): review for review in in_turn}

    def findings_in(self, file: str) -> list[Finding]:
        return self._by_entry.get(file, [])

    def findings_on(self, entry: Entry) -> list[Finding]:
        return list(dict.fromkeys([*self._by_entry.get(entry.id, []), *self.findings_in(entry.file)]))

    def findings_around(self, function: Function) -> list[Finding]:
        """On the function, and on the documents that its case rests on."""
        return self._by_function[function]

    @cached_property
    def _by_function(self) -> dict[Function, list[Finding]]:
        return {function: self._around(function) for function in self.analysis.verifications}

    def _around(self, function: Function) -> list[Finding]:
        findings = []
        for entry in (function, *self.analysis.plant.rests_on(function)):
            findings += self.findings_on(entry)
        return list(dict.fromkeys(findings))


class LazyAssessment(Assessment):
    """Works out each finding when a page or an open file asks for it. The answers are those of a full check."""

    def __init__(self, analysis: Analysis) -> None:
        object.__setattr__(self, "analysis", analysis)

    @cached_property
    def findings(self) -> tuple[Finding, ...]:  # type: ignore[override]
        with collector_paused():
            return tuple(with_reach(self.analysis, finding) for finding in findings_of(self.analysis))


def finding_record(finding: Finding) -> dict[str, Any]:
    return {
        "rule": finding.rule,
        "severity": finding.severity,
        "accepted": finding.accepted,
        "entry": finding.entry or None,
        "subject": finding.subject,
        "file": finding.where.file,
        "line": finding.where.line,
        "cell": finding.where.cell or None,
        "message": finding.message,
        "deviation": finding.deviation or None,
        "paste": finding.paste or None,
        "also_on": [other for other in finding.also_on if other != finding.entry],
    }


def assess_lazily(
    tree: Tree, reader: Reader | None = None, today: date | None = None, progress: Progress = iter
) -> Assessment:
    """Read the project, and work out each result and finding only when it is asked for."""
    with collector_paused():
        project = (reader or Reader()).read(tree, progress)
        # Never SOURCE_DATE_EPOCH: building an old commit must not bring an expired deviation back to life.
        return LazyAssessment(Analysis(project, tree, today or date.today()))


def assess(
    tree: Tree, reader: Reader | None = None, today: date | None = None, progress: Progress = iter
) -> Assessment:
    """Read the project and run every check."""
    with collector_paused():
        lazy = assess_lazily(tree, reader, today, progress)
        return Assessment(lazy.analysis, lazy.findings)


def load(folder: str | os.PathLike[str], *, today: date | None = None) -> Assessment:
    """Read and check the project in a folder. Faults in it are findings, not exceptions."""
    return assess(Folder(Path(folder)), today=today)
