"""Files to entries to assessment: the one value that every view shows."""

import os
from collections.abc import Iterable, Iterator, Sequence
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
from siltrace.model.log import Log
from siltrace.model.project import Project, Review
from siltrace.reading.files.tree import Folder, Tree
from siltrace.reading.project import Progress, Reader
from siltrace.reliability.structure import Group
from siltrace.rules.catalogue import check_by_check, rule_of
from siltrace.rules.on_demand import OnDemand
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
            self._statuses[day] = Status(self.analysis, self._on_records(), day)
        return self._statuses[day]

    def _on_records(self) -> Sequence[Finding]:
        """At least the findings through which a record may be lost: those in logs, and those made in reading."""
        logs, unread = self.project.of(Log), [finding.where.file for finding in self.project.findings]
        files = [file for log in logs for file in (log.file, *log.content.table_files)]
        found = self._ahead_of_full_check(logs, [*files, *unread])
        return self.findings if found is None else found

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
        return _by_place(self.findings)

    def _reaching(self, entries: Sequence[Entry], files: Sequence[str]) -> dict[str, list[Finding]]:
        """Findings by entry ID and by file: at least those of these entries and files."""
        found = self._ahead_of_full_check(entries, files)
        return self._by_entry if found is None else _by_place(found)

    def _ahead_of_full_check(self, entries: Sequence[Entry], files: Sequence[str]) -> list[Finding] | None:
        return None

    @property
    def is_checked(self) -> bool:
        """Whether `findings` is at hand, so that asking for it costs nothing."""
        return "findings" in vars(self)

    @cached_property
    def last_reviews(self) -> dict[str, Review]:
        """Each reviewed entry's latest record, by its key."""
        in_turn = sorted(self.project.reviews, key=lambda review: (review.on, review.is_editorial))
        return {id_key(review.entry): review for review in in_turn}

    def in_steps(self) -> Iterator[object]:
        """The full check in short steps, between which other questions can be answered."""
        yield from self.analysis.verifications.values()
        yield from check_by_check(self.analysis)
        yield self.findings

    def findings_in(self, file: str) -> list[Finding]:
        return self._reaching([], [file]).get(file, [])

    def findings_on(self, *entries: Entry) -> list[Finding]:
        """Those that name any of the entries, or stand in its file."""
        found = self._reaching(entries, [entry.file for entry in entries])
        places = [place for entry in entries for place in (entry.id, entry.file)]
        return list(dict.fromkeys(finding for place in places for finding in found.get(place, ())))

    def findings_around(self, function: Function) -> list[Finding]:
        """On the function, and on the documents that its case rests on."""
        if function not in self._by_function:
            findings = self.findings_on(function, *self.analysis.plant.rests_on(function))
            self._by_function[function] = [one for one in findings if not self._is_result_of_others(one, function)]
        return self._by_function[function]

    @cached_property
    def _by_function(self) -> dict[Function, list[Finding]]:
        return {}

    def _is_result_of_others(self, finding: Finding, function: Function) -> bool:
        """Another function's missed target may stand in a file that both share. This one's would be found by itself."""
        if function.id in (finding.entry, *finding.also_on) or not rule_of(finding).has_figure:
            return False
        return isinstance(self.project.find(finding.entry), Function)


class LazyAssessment(Assessment):
    """Works out each finding when a page or an open file asks for it. The answers are those of a full check."""

    def __init__(self, analysis: Analysis) -> None:
        object.__setattr__(self, "analysis", analysis)

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        with collector_paused():
            return tuple(with_reach(self.analysis, finding) for finding in findings_of(self.analysis))

    @cached_property
    def _on_demand(self) -> OnDemand:
        return OnDemand(self.analysis)

    def _ahead_of_full_check(self, entries: Sequence[Entry], files: Sequence[str]) -> list[Finding] | None:
        with collector_paused():
            found = None if self.is_checked else self._on_demand.findings(entries, files)
            return None if found is None else [with_reach(self.analysis, finding) for finding in found]


def _by_place(findings: Iterable[Finding]) -> dict[str, list[Finding]]:
    found: dict[str, list[Finding]] = {}
    for finding in findings:
        for place in {finding.entry, finding.where.file, *finding.also_on}:
            found.setdefault(place, []).append(finding)
    return found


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
