"""What has changed since each recorded review."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from datetime import date
from functools import cached_property
from typing import NamedTuple

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.concerns import Concerns, is_inherited
from siltrace.analysis.confidence import uncertainty_of
from siltrace.analysis.dependencies import Dependencies
from siltrace.analysis.outcome import FINDINGS, RESULTS, outcome_digests
from siltrace.analysis.plant import DataRecord, Plant
from siltrace.model.entry import Entry
from siltrace.model.findings import Finding, Severity
from siltrace.model.function import Function
from siltrace.model.identifiers import id_key
from siltrace.model.project import REVIEWS_FILE, Review
from siltrace.rules.catalogue import findings_of_checks, rule_of
from siltrace.rules.checks.reviews import SUSPECT_LINK
from siltrace.rules.reach import with_reach

ITSELF = ""
"""In place of a dependency, in the record of what a function itself says and comes to."""
CHANGED, NEW, GONE = "changed", "new", "gone"


class Change(NamedTuple):
    """What has happened to one dependency, or to the reviewed function itself."""

    subject: str
    fate: str
    parts: tuple[str, ...] = ()


class _PlantAsReleased(Plant):
    """As in 0.1.0 and 0.2.0, where a tag's own data row took nothing from its model's."""

    def records(self, key: str) -> list[DataRecord]:
        return self.data_by_tag.get(key) or self.data_by_model.get(self.model_of(key), [])


class Staleness:
    """Compares a project with its review records. `findings` are those of the checks, if they have been run."""

    def __init__(self, analysis: Analysis, findings: list[Finding] | None = None) -> None:
        self._analysis, self._findings = analysis, findings
        self.dependencies = Dependencies(analysis)
        self._concerns = Concerns(analysis, self.dependencies)
        self._on_other_days: dict[date, Staleness] = {}
        self.reviews: dict[Entry, list[Review]] = {}
        for review in analysis.project.reviews:
            if entry := analysis.project.find(review.entry):
                self.reviews.setdefault(entry, []).append(review)

    def digests(self, entry: Entry) -> dict[str, dict[str, str]]:
        """What a review would record now, by the ID of each dependency."""
        digests = {other.id: self._concerns.digests(entry, other) for other in self.dependencies.of(entry)}
        if isinstance(entry, Function):
            digests[ITSELF] = self._concerns.whole(entry) | self._outcome(entry)
        return digests or {ITSELF: {}}

    def stale(self, among: Collection[Entry] | None = None) -> dict[Entry, list[Change]]:
        """Only a reviewed entry can be stale."""
        reviewed = [entry for entry in self.reviews if among is None or entry in among]
        changes = {entry: self.changes(entry) for entry in reviewed if entry.knows("title")}
        return {entry: found for entry, found in changes.items() if found}

    def changes(self, entry: Entry) -> list[Change]:
        """A merge may leave records of both forms. A match with either is a review of this content."""
        narrow = [review for review in self.reviews[entry] if review.is_narrow]
        wide = [review for review in self.reviews[entry] if not review.is_narrow]
        if not narrow:
            return self._since_wide(entry, wide)
        changes = self._of_dependencies(entry, narrow)
        if isinstance(entry, Function):
            changes += self._of_itself(entry, changes)
        return [] if wide and not self._since_wide(entry, wide) else changes

    def moved(self, entry: Entry) -> list[str]:
        """Which of a function's results and findings differ from its record, where that has them."""
        return [part for part in self._own_parts(entry) if part.startswith((RESULTS, FINDINGS))]

    def _since_wide(self, entry: Entry, reviews: list[Review]) -> list[Change]:
        changes = self._of_dependencies(entry, reviews)
        if changes and isinstance(entry, Function) and self._takes_cells_to_no_effect(entry):
            return min(changes, self._as_released._of_dependencies(entry, reviews), key=_size)
        return changes

    def _takes_cells_to_no_effect(self, function: Function) -> bool:
        plant = self._analysis.plant
        if all(plant.written_records(key) == plant.records(key) for key in plant.devices(function)):
            return False
        return self._outcome(function) == self._as_released._outcome(function) and _same_uncertainty(
            self._analysis, self._as_released._analysis, function
        )

    @cached_property
    def _as_released(self) -> "Staleness":
        now = self._analysis
        return Staleness(Analysis(now.project, now.tree, now.today, _PlantAsReleased))

    def _of_dependencies(self, entry: Entry, reviews: list[Review]) -> list[Change]:
        """The reviews are all of one form."""
        recorded: dict[str, list[Review]] = {}
        for review in reviews:
            recorded.setdefault(id_key(review.dependency), []).append(review)
        present = {other.key: other for other in self.dependencies.of(entry)}
        changes = [Change(found[0].dependency, GONE) for key, found in recorded.items() if key and key not in present]
        for key, other in present.items():
            if not other.knows("title"):
                continue
            if key not in recorded:
                changes.append(Change(other.id, NEW))
                continue
            if reviews[0].is_narrow:
                parts = _fewest_changes(recorded[key], [self._concerns.digests(entry, other)])
                parts = self._concerns.that_count(entry, other, parts)
            else:
                parts = _fewest_changes(recorded[key], self.dependencies.digests_in_each_form(entry, other))
            if parts:
                changes.append(Change(other.id, CHANGED, tuple(parts)))
        return changes

    def _of_itself(self, function: Function, causes: list[Change]) -> list[Change]:
        """One change is reported once: where a dependency has changed, not again by what follows from that."""
        parts = self._own_parts(function)
        if not any(review.is_narrow and review.dependency == ITSELF for review in self.reviews[function]):
            parts = [RESULTS]
        written = [part for part in parts if not part.startswith("its ")]
        if causes:
            parts = [part for part in written if not is_inherited(function, part)]
        return [Change(function.id, CHANGED, tuple(parts))] if parts else []

    def _own_parts(self, entry: Entry) -> list[str]:
        records = [review for review in self.reviews.get(entry, ()) if review.is_narrow and review.dependency == ITSELF]
        if not records or not isinstance(entry, Function):
            return []

        def changed(outcome: dict[str, str]) -> list[str]:
            parts = _fewest_changes(records, [self._concerns.whole(entry) | outcome])
            return self._concerns.that_count(entry, entry, parts)

        parts = changed(self._outcome(entry))
        # An action that falls due has its own finding. The calendar alone makes no review stale.
        if _only_findings(parts) and not changed(self._on(records[-1].on)._outcome(entry)):
            return []
        return parts

    def _on(self, day: date) -> "Staleness":
        if day == self._analysis.today:
            return self
        if day not in self._on_other_days:
            self._on_other_days[day] = Staleness(Analysis(self._analysis.project, self._analysis.tree, day))
        return self._on_other_days[day]

    def _outcome(self, function: Function) -> dict[str, str]:
        """With its own findings, and the errors and warnings on the documents that it rests on."""
        found = [*self._by_entry.get(function.id, ())]
        for entry in self._analysis.plant.rests_on(function):
            found += [finding for finding in self._by_entry.get(entry.id, ()) if not _is_note(finding)]
        return outcome_digests(self._analysis, function, found)

    @cached_property
    def _by_entry(self) -> dict[str, list[Finding]]:
        analysis = self._analysis
        found: dict[str, list[Finding]] = {}
        for finding in findings_of_checks(analysis) if self._findings is None else self._findings:
            is_off = analysis.settings.rules.get(finding.rule) == "off"
            if not is_off and finding.rule != "review-overdue" and finding.where.file != REVIEWS_FILE:
                for name in {finding.entry, *with_reach(analysis, finding).also_on}:
                    found.setdefault(name, []).append(finding)
        return found


def _same_uncertainty(one: Analysis, other: Analysis, function: Function) -> bool:
    first, second = (uncertainty_of(analysis.verifications[function]) for analysis in (one, other))
    return (first and first.percentile_90) == (second and second.percentile_90)


def _only_findings(parts: Sequence[str]) -> bool:
    return bool(parts) and all(part.startswith(FINDINGS) for part in parts)


def _is_note(finding: Finding) -> bool:
    return "note" in (finding.severity, rule_of(finding).gravest)


def _size(changes: list[Change]) -> int:
    return sum(len(change.parts) or 1 for change in changes)


def _changed_parts(review: Review, present: dict[str, str]) -> list[str]:
    """The names of the parts whose digests differ from the review's. Letter case does not count in a name."""
    names, before, after = {}, {}, {}
    for name, digest in review.digests.items():
        names[name.lower()] = name
        before[name.lower()] = digest
    for name, digest in present.items():
        names[name.lower()] = name
        after[name.lower()] = digest
    return [name for key, name in names.items() if before.get(key) != after.get(key)]


def _fewest_changes(reviews: list[Review], forms: Iterable[dict[str, str]]) -> list[str]:
    """The forms are of one content, and a merge may leave two records for one link. Any match is no change."""
    changes = []
    for digests in forms:
        changes += [_changed_parts(review, digests) for review in reversed(reviews)]
        if not all(changes):
            break
    return min(changes, key=len)


def _problem(entry: Entry, change: Change, last: Review) -> str:
    since = f"since {last.by} reviewed {'it' if change.subject == entry.id else entry.id} on {last.on}"
    if change.fate == GONE:
        return f"{entry.id} no longer depends on {change.subject}, {since}."
    if change.fate == NEW:
        return f"{entry.id} has come to depend on {change.subject} {since}."
    return f"{change.subject} has changed {since}: {display.listed(list(change.parts), 8)}."


def suspect_links(analysis: Analysis, findings: list[Finding], entries: Collection[Entry]) -> Iterator[Finding]:
    """A review must not vouch for content that changed after it."""
    staleness = Staleness(analysis, findings)
    for entry, changes in staleness.stale(entries).items():
        last = max(staleness.reviews[entry], key=lambda review: review.on)
        hint = f'Review it, then run `siltrace review "{entry.id}" --by NAME`, or `--stale` in place of the ID for all.'
        for change in changes:
            # A later release may find more in the same files, and that must not fail a project by itself.
            is_error = entry.status == "approved" and not _only_findings(change.parts)
            severity: Severity = "error" if is_error else "warning"
            problem = _problem(entry, change, last)
            yield SUSPECT_LINK.finding(entry.id, change.subject, entry.at("id"), problem, hint, severity)
