"""The findings on a few entries or files, without a check of the whole plant."""

from collections.abc import Iterable
from functools import cached_property

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.focus import Focus, Surroundings
from siltrace.model.entry import Entry
from siltrace.model.findings import Finding
from siltrace.model.function import Function
from siltrace.rules.catalogue import findings_of_checks
from siltrace.rules.policy import as_reported, before_policy, without_verdict
from siltrace.rules.reach import shared_by

_ALWAYS_WORTH_IT = 200
"""Going through this many entries again costs less than anyone notices."""


class OnDemand:
    """Runs each check that takes a focus on the entries that can reach what is asked for, and the others whole."""

    def __init__(self, analysis: Analysis) -> None:
        self._analysis = analysis
        self._chosen: set[Entry] = set()
        self._found: list[Finding] | None = None
        self._entries_left = max(len(analysis.project.entries) // 4, _ALWAYS_WORTH_IT)
        """Beyond a quarter of the plant, in all questions together, one full check is quicker."""

    @cached_property
    def _surroundings(self) -> Surroundings:
        return Surroundings(self._analysis)

    def findings(self, entries: Iterable[Entry], files: Iterable[str]) -> list[Finding] | None:
        """Those that name these entries or stand in these files are as in a full check. Use none of the others.

        None where only a full check can tell.
        """
        analysis, files = self._analysis, set(files)
        named = {one for entry in entries for one in (entry, *shared_by(analysis, entry))}
        asked = named | self._surroundings.written_in(files)
        for function in (entry for entry in asked if isinstance(entry, Function)):
            # Whether its review is stale, or its verdict explained, depends on what is found in its documents.
            if analysis.project.reviews or analysis.verifications[function].verdict != "pass":
                named |= {function, *analysis.plant.rests_on(function)}
        found = self._settled(named, files)
        if found is None:
            return None
        found = before_policy(analysis, found, asked)
        # An unreadable value anywhere in the plant would explain it.
        if without_verdict(analysis, found, asked):
            return None
        return as_reported(analysis, found)

    def _settled(self, named: set[Entry], files: set[str]) -> list[Finding] | None:
        """What reading finds, and all that the checks find on these entries or on none, or could merge with that."""
        analysis, names = self._analysis, {"", *(entry.id for entry in named)}
        while True:
            wanted = named | self._surroundings.written_in(files)
            # Any entry may take a default from the SRS, and any finding may be what one of its deviations is for.
            if analysis.settings in wanted or (found := self._found_on(self._surroundings.reaching(wanted))) is None:
                return None
            near = [finding for finding in found if _files_of(finding) & files or _names_in(finding) & names]
            further = {file for finding in near for file in _files_of(finding)}
            if further <= files:
                kept = set(map(id, (*analysis.project.findings, *near)))
                return [finding for finding in found if id(finding) in kept]
            files = files | further

    def _found_on(self, entries: set[Entry]) -> list[Finding] | None:
        if self._found is None or not entries <= self._chosen:
            chosen = self._chosen | entries
            self._entries_left -= len(chosen)
            if self._entries_left < 0:
                return None
            self._found = findings_of_checks(self._analysis, Focus(self._analysis, chosen))
            self._chosen = chosen
        return self._found


def _files_of(finding: Finding) -> set[str]:
    """Alone it stands in its own place, and with others of one cause in the place of that."""
    return {finding.where.file, (finding.cause or finding).where.file}


def _names_in(finding: Finding) -> set[str]:
    return {finding.entry, *finding.also_on, (finding.cause or finding).entry, *(finding.cause or finding).also_on}
