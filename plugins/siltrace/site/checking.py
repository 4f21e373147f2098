"""The check before each build: it fails the build or, under `mkdocs serve`, only says what it found."""

import logging
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import PluginError

from siltrace.assessment import Assessment, assess, assess_lazily
from siltrace.model.findings import Finding
from siltrace.reading.files.git import shown_path
from siltrace.reading.files.tree import Absent, Tree
from siltrace.reading.project import Reader
from siltrace.site.exclusions import Exclusions, refusal
from siltrace.site.log import log
from siltrace.views.console import with_one_note_on_topics
from siltrace.views.findings import evidence_caveat, line_of, tally
from siltrace.views.progress import with_progress

_CHECKED_AT_ONCE = 200
"""With no more entries than this the full check takes so little time that a preview's pages may wait for it."""


class Checked(NamedTuple):
    assessment: Assessment
    exclusions: Exclusions
    rest_of_check: Iterator[object] | None
    """In a large project's preview: the steps of the full check, and of saying what it found."""


class Checker:
    """Keeps what it has parsed from one build to the next."""

    def __init__(self, *, is_serving: bool, shows_drafts: bool) -> None:
        self._is_serving, self._shows_drafts = is_serving, shows_drafts
        self._reader = Reader()

    def check(self, folder: Path, tree: Tree, config: MkDocsConfig, *, is_preview: bool) -> Checked:
        assessment, rest = assess_lazily(tree, self._reader, progress=with_progress), None
        if is_preview and len(assessment.project.entries) > _CHECKED_AT_ONCE:
            rest = self._check_and_report(assessment, folder)
        else:
            self._report(assessment, folder, strict=config.strict)
        exclusions = Exclusions(folder, config, shows_drafts=self._shows_drafts)
        return Checked(self._without_leak(assessment, folder, exclusions), exclusions, rest)

    def _check_and_report(self, assessment: Assessment, folder: Path) -> Iterator[object]:
        yield from assessment.in_steps()
        self._report(assessment, folder, strict=False)

    def _report(self, assessment: Assessment, folder: Path, *, strict: bool) -> None:
        findings, shown = with_one_note_on_topics(assessment.findings), shown_path(folder)
        lines = [line_of(finding, shown) for finding in findings]
        # Only a raised error fails a build under -q, so the findings travel in it.
        if assessment.fails(strict=strict) and not self._is_serving:
            raise PluginError("\n".join([f"siltrace: {tally(assessment.findings)} The site was not changed.", *lines]))
        for finding, line in zip(findings, lines, strict=True):
            log.log(_log_level(finding), line)
        log.info("siltrace: %s%s", tally(assessment.findings), evidence_caveat(assessment))

    def _without_leak(self, assessment: Assessment, folder: Path, exclusions: Exclusions) -> Assessment:
        """No project at all, if its pages would show what mkdocs.yml withholds."""
        conflicts = exclusions.conflicts(assessment.project)
        if not conflicts:
            return assessment
        reason = refusal(conflicts, shown_path(folder))
        if not self._is_serving:
            raise PluginError(f"siltrace: {reason} The site was not changed.")
        log.warning("siltrace: %s", reason)
        return assess(Absent(reason)) if any(map(exclusions.withholds, conflicts.values())) else assessment


def _log_level(finding: Finding) -> int:
    """Only what would fail a strict check is a warning, since MkDocs counts those under `--strict`."""
    if finding.fails(strict=True):
        return logging.WARNING
    if finding.severity == "note":
        return logging.DEBUG
    return logging.INFO
