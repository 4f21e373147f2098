"""Two assessments compared: what changed, what that does to safety, and what else must be reviewed."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, Literal, NamedTuple

from siltrace.analysis.dependencies import Dependencies
from siltrace.analysis.hazop import severity_scale
from siltrace.analysis.procedures.cases import Case
from siltrace.analysis.results import function_results, headline_results
from siltrace.analysis.verification import Verification
from siltrace.assessment import REPORT_FORMAT, Assessment, finding_record
from siltrace.model.documents import Sat, Sheet
from siltrace.model.duties import DUTIES, Duty
from siltrace.model.entry import Entry
from siltrace.model.findings import Finding
from siltrace.model.function import Function
from siltrace.model.identifiers import id_key, tag_key
from siltrace.model.log import Log
from siltrace.model.project import in_order
from siltrace.reading.files.tree import composed
from siltrace.reliability.bands import to_12_digits
from siltrace.review import impact, wording
from siltrace.review.alert_changes import alert_changes
from siltrace.review.cases import cases_due
from siltrace.review.changes import Change, changes_between
from siltrace.review.log_changes import LogChanges
from siltrace.review.management import duties_for
from siltrace.review.pictures import changed_pictures
from siltrace.review.resolved import Resolved
from siltrace.review.revisions import unrevised_changes
from siltrace.review.severities import Scales
from siltrace.review.stale_copies import stale_copies
from siltrace.review.trips import weakened_trips, with_directions
from siltrace.review.weakening import ENTRY_ADDED, TEXT_CHANGED, Remark, Role, for_new_functions, remarks_on
from siltrace.rules.checks.reviews import SUSPECT_LINK
from siltrace.rules.policy import is_lowered, with_project_severity


class Move(NamedTuple):
    """A function whose results moved. One side is None if it was added or removed."""

    function: Function
    before: Verification | None
    after: Verification | None


def _rounded(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _rounded(item) for name, item in value.items()}
    if isinstance(value, list):
        return sorted(map(_rounded, value), key=repr)
    return to_12_digits(value) if isinstance(value, float) else value


def _identity(finding: Finding) -> tuple[str, str, str]:
    """The same finding, wherever its line has moved and whatever figures it quotes."""
    return finding.rule, id_key(finding.entry) or composed(finding.where.file), tag_key(finding.subject)


def is_stale_review(finding: Finding) -> bool:
    return finding.rule == SUSPECT_LINK.code and not finding.accepted


class Comparison:
    """What `siltrace diff` knows of two versions of a project."""

    def __init__(self, before: Assessment, after: Assessment) -> None:
        self.before, self.after = before, after
        old, new = before.project.entries, after.project.entries
        self.added = [entry for key, entry in new.items() if key not in old]
        self.removed = [entry for key, entry in old.items() if key not in new]
        self._all_changes = self._changes()
        self.changed: dict[Entry, list[Change]] = {}
        for entry, changes in self._all_changes.items():
            if own := [change for change in changes if change.is_own]:
                self.changed[entry] = own
        self.new_findings, self.resolved_findings = self._findings()

    def _changes(self) -> dict[Entry, list[Change]]:
        """Inherited ones too. The SRS entry's defaults and `columns` can change what an untouched file means."""
        old, new = self.before.project, self.after.project
        same_settings = old.settings.content.digest == new.settings.content.digest
        found = {}
        for key, entry in new.entries.items():
            if key not in old.entries or (same_settings and old.entries[key].content.digest == entry.content.digest):
                continue
            changes = changes_between(old.entries[key], entry)
            if changes := [change for change in changes if not self._is_derived_anyway(entry, change)]:
                found[entry] = changes
        return found

    def _is_derived_anyway(self, entry: Entry, change: Change) -> bool:
        """A BOM's Functions cell that was emptied or filled, while its device serves the functions that it did."""
        field, sides = change.field, (self.before.analysis, self.after.analysis)
        if not (isinstance(entry, Sheet) and field.is_row and field.name == "functions" and None in change):
            return False
        if not any(side.settings.derives_links for side in sides):
            return False
        old, new = (
            [
                {function.key for function in side.plant.given_to(part) or ()}
                for part in side.plant.parts.get(tag_key(field.part), ())
                if part.sheet.key == entry.key
            ]
            for side in sides
        )
        return old == new and any(new)

    def earlier(self, entry: Entry) -> Entry:
        return self.before.project.entries[entry.key]

    def is_comparable(self, entry: Entry) -> bool:
        """An entry that could not be read at all differs in everything, which tells a reviewer nothing."""
        return entry.knows("title") and self.earlier(entry).knows("title")

    @property
    def fails(self) -> bool:
        return any(finding.fails() for finding in self.new_findings)

    @cached_property
    def new_errors(self) -> list[Finding]:
        """Without the stale reviews, which are work for the reviewer and no fault of the change."""
        return [finding for finding in self.new_findings if finding.fails() and not is_stale_review(finding)]

    @cached_property
    def stale_reviews(self) -> list[str]:
        """The IDs of the entries whose review this change makes stale."""
        stale = filter(is_stale_review, self.new_findings)
        return list(dict.fromkeys(name for finding in stale for name in (finding.entry, *finding.also_on)))

    @cached_property
    def cases_due(self) -> dict[Sat, list[Case]]:
        return cases_due(self.before.analysis, self.after.analysis)

    @cached_property
    def changed_pages(self) -> list[str]:
        """Plain pages whose text is new or gone. One that only moved is neither."""
        return wording.changed_pages(self.before.project.pages, self.after.project.pages)

    @cached_property
    def changed_reviews(self) -> list[str]:
        """The entries whose review records differ."""
        old, new = (
            {(*review[:4], *sorted(review.digests.items())) for review in side.project.reviews}
            for side in (self.before, self.after)
        )
        return sorted({str(record[0]) for record in old ^ new})

    def _findings(self) -> tuple[list[Finding], list[Finding]]:
        waiting: dict[object, list[Finding]] = {}
        for finding in self.before.findings if self.before.analysis.tree.files else ():
            waiting.setdefault(_identity(finding), []).append(finding)
        unmatched, new = [], []
        for finding in self.after.findings:
            # Pair those that read the same first, so that the one left over is the one that is new.
            alike = waiting.get(_identity(finding), [])
            if twin := next(
                (old for old in alike if (old.problem, old.fails()) == (finding.problem, finding.fails())), None
            ):
                alike.remove(twin)
            else:
                unmatched.append(finding)
        for finding in unmatched:
            alike = waiting.get(_identity(finding), [])
            earlier = alike.pop(0) if alike else None
            if earlier is None or (finding.fails() and not earlier.fails()):
                new.append(finding)
        unrevised = unrevised_changes(self.before.analysis, self.after.analysis, self.changed)
        for found in (*unrevised, *stale_copies(self.before.analysis, self.after.analysis)):
            # The base's severities hold, or one change could both break a rule and switch it off.
            if graded := with_project_severity(found, self.before.project.settings):
                new.append(graded)
        return new, [finding for alike in waiting.values() for finding in alike]

    @cached_property
    def moves(self) -> list[Move]:
        old, new = (
            {f.key: found for f, found in side.analysis.verifications.items()} for side in (self.before, self.after)
        )
        pairs = (Move((new.get(key) or old[key]).function, old.get(key), new.get(key)) for key in new | old)
        return [
            move
            for move in pairs
            if move.before is None
            or move.after is None
            or _rounded(headline_results(move.before)) != _rounded(headline_results(move.after))
        ]

    @cached_property
    def headline(self) -> Literal["errors", "weakened", "judgement", "clear"]:
        if self.new_errors:
            return "errors"
        if self.weakenings:
            return "weakened"
        if self.needs_judgement:
            return "judgement"
        return "clear"

    @cached_property
    def weakenings(self) -> list[Remark]:
        return [remark for remark in self.remarks if remark.weakens]

    @cached_property
    def needs_judgement(self) -> list[Remark]:
        """Every other change of meaning."""
        return [remark for remark in self.remarks if not remark.weakens]

    @cached_property
    def remarks(self) -> list[Remark]:
        """Causes come before their effects. A value that was written and also resolved is named once."""
        trips = weakened_trips(self.before.analysis, self.after.analysis)
        remarks = with_directions(list(self._on_what_is_written()), trips)
        said = {remark.movement for remark in remarks if remark.movement}
        resolved = Resolved(self.before.analysis, self.after.analysis)
        inputs = [remark for remark in resolved.inputs() if remark.movement not in said]
        if remarks:
            # A value that merely follows from a change named above is no second thing to judge.
            inputs = [remark for remark in inputs if remark.weakens]
        remarks += inputs
        improved = self.dependencies_after.around(resolved.improved_functions())
        remarks += resolved.results(improved)
        remarks += self._on_findings({entry.id for entry in improved})
        named = {remark.entry for remark in remarks if remark.role != "stale review"}
        for move in self.moves:
            if move.function.id not in named:
                remarks.append(Remark(move.function.id, "Other results moved", "", weakens=False, role="figure"))
        is_explained = any(remark.role != "stale review" for remark in remarks)
        alerts = alert_changes(self.before, self.after, is_explained=is_explained)
        return [*remarks, *changed_pictures(self.before.analysis, self.after.analysis), *alerts]

    def _on_what_is_written(self) -> Iterator[Remark]:
        scales = Scales(severity_scale(self.before.project.settings), severity_scale(self.after.project.settings))
        for entry in self.removed:
            # A log's records may have moved to another. Each that has not is named below.
            is_compared = isinstance(entry, Log) and entry.content.complete
            yield Remark(entry.id, "Entry removed", entry.title, weakens=not is_compared)
        yield from LogChanges(self.before.analysis, self.after.analysis).remarks()
        for entry in self.added:
            yield Remark(entry.id, ENTRY_ADDED, entry.title, weakens=False)
        for entry, changes in self.changed.items():
            if self.is_comparable(entry):
                yield from for_new_functions(remarks_on(entry, changes, scales), changes, self.added)
            else:
                yield Remark(entry.id, "Could not be compared", "One version cannot be read.", weakens=False)
        for key, entry in self.after.project.entries.items():
            if key in self.before.project.entries and self.earlier(entry).about is not entry.about:
                detail = f"{self.earlier(entry).about.noun} → {entry.about.noun}"
                yield Remark(entry.id, "Another kind of entry", detail, weakens=True)
        yield from self._on_settings()
        for file in self.changed_pages:
            yield Remark(file, TEXT_CHANGED, "", weakens=False)
        reviewed = self.after.last_reviews.keys()
        for key, entry in self.after.project.entries.items():
            if key in self.before.last_reviews and key not in reviewed:
                yield Remark(entry.id, "Review record removed", "", weakens=True)

    def _on_settings(self) -> Iterator[Remark]:
        old, new = self.before.project, self.after.project
        if not old.entries:
            return
        # A first SRS entry can lower rules as well as an edit can.
        if new.settings in self.added:
            yield from remarks_on(new.settings, changes_between(old.settings, new.settings))
        for rule, severity in new.settings.rules.items():
            if rule not in old.settings.rules and is_lowered(rule, severity):
                yield Remark(new.settings.id, "Rule lowered", f"rules.{rule}: (none) → {severity}", weakens=True)
        ignored = {(item.kind, item.name, item.entry) for item in old.ignored}
        for item in new.ignored:
            if (item.kind, item.name, item.entry) not in ignored:
                yield Remark(item.entry or item.where.file, "Newly ignored", f"{item.kind} {item.name}", weakens=True)
        # A new default shows its effect only in the functions that inherit it.
        said = {
            change.weakens for changes in self.changed.values() for change in changes if change.field.part == "defaults"
        }
        for entry, changes in self._all_changes.items():
            typical = new.find(entry.origin.typical) if entry.origin.typical else None
            in_typical = {(c.field.label, c.weakens) for c in self.changed.get(typical, ())} if typical else set()
            inherited = [c for c in changes if not c.is_own and (c.field.label, c.weakens) not in in_typical]
            yield from remarks_on(entry, [c for c in inherited if c.weakens and c.weakens not in said])

    def _on_findings(self, improved: set[str]) -> Iterator[Remark]:
        """`improved` has the IDs of the entries where a change to the plant can explain why a finding went."""
        recorded = {id_key(name) for name in self.changed_reviews} & self.after.last_reviews.keys()
        answered: dict[str, None] = {}
        for finding in self.resolved_findings:
            if is_stale_review(finding) and id_key(finding.entry) in recorded:
                answered[finding.entry] = None
                continue
            weakens = finding.severity != "note" and finding.entry not in improved
            what = f"{finding.severity.capitalize()} no longer reported"
            detail = f"{finding.rule}: {finding.problem}"
            yield Remark(finding.entry or finding.where.file, what, detail, weakens, role="report")
        for name in answered:
            last = self.after.last_reviews[id_key(name)]
            yield Remark(name, "Stale review recorded again", f"{last.by}, {last.on}", weakens=False)
        for finding in self.new_findings:
            role: Role = "stale review" if is_stale_review(finding) else "new finding"
            if finding.severity != "note" and not finding.fails():
                what = "New accepted finding" if finding.accepted else "New warning"
                yield Remark(finding.entry or finding.where.file, what, finding.rule, weakens=False, role=role)
            elif role == "stale review":
                yield Remark(finding.entry, "Stale review", finding.problem, weakens=False, role=role)

    @cached_property
    def dependencies_before(self) -> Dependencies:
        return Dependencies(self.before.analysis)

    @cached_property
    def dependencies_after(self) -> Dependencies:
        return Dependencies(self.after.analysis)

    @cached_property
    def duties(self) -> dict[Duty, list[Entry]]:
        found: dict[Duty, dict[Entry, None]] = {duty: {} for duty in DUTIES}
        for entry in (*self.changed, *self.added, *self.removed):
            for duty in duties_for(entry, self.changed.get(entry)):
                found[duty][entry] = None
        return {duty: list(entries) for duty, entries in found.items() if entries}

    @cached_property
    def impacted(self) -> dict[Entry, list[str]]:
        """Unchanged themselves, yet to be reviewed; with the reasons."""
        reasons: dict[str, dict[str, None]] = {}
        for entry, reason in self._impacts():
            reasons.setdefault(entry.key, {})[reason] = None
        entries = self.after.project.entries
        touched = {entry.key for entry in (*self.changed, *self.added)}
        return {
            entry: list(reasons[entry.key])
            for entry in in_order(entries[key] for key in reasons if key in entries and key not in touched)
        }

    def _impacts(self) -> Iterator[tuple[Entry, str]]:
        now, earlier = self.dependencies_after, self.dependencies_before
        shares = impact.Shares((self.before.analysis, earlier), (self.after.analysis, now))
        yield from impact.of_entries(now, self.added, "was added")
        yield from impact.of_changes(now, self.after.analysis, self._all_changes, shares)
        yield from impact.of_results(now, [move.function for move in self.moves])
        # What depended on an entry before the change is concerned too, even if the link is now gone.
        yield from impact.of_entries(earlier, self.removed, "was removed")
        yield from impact.of_changes(earlier, self.before.analysis, self._all_changes, shares)

    def report(self) -> dict[str, Any]:
        """What `siltrace diff --format json` prints."""
        return {
            "format": REPORT_FORMAT,
            "ok": not self.fails,
            "headline": self.headline,
            "added": [entry.id for entry in self.added],
            "removed": [entry.id for entry in self.removed],
            "changed": {
                entry.id: [{"field": c.field.label, "before": c.before, "after": c.after} for c in changes]
                for entry, changes in self.changed.items()
            },
            "changed_pages": self.changed_pages,
            "changed_reviews": self.changed_reviews,
            "stale_reviews": self.stale_reviews,
            "cases_due": {sat.id: [case.number for case in cases] for sat, cases in self.cases_due.items()},
            "weakened": [remark.record() for remark in self.weakenings],
            "needs_judgement": [remark.record() for remark in self.needs_judgement],
            "impacted": [entry.id for entry in self.impacted],
            "impact_reasons": {entry.id: reasons for entry, reasons in self.impacted.items()},
            "functions": {
                move.function.id: {
                    "before": function_results(move.before) if move.before else None,
                    "after": function_results(move.after) if move.after else None,
                }
                for move in self.moves
            },
            "actions": [
                duty._asdict() | {"entries": [entry.id for entry in entries]} for duty, entries in self.duties.items()
            ],
            "new_findings": [finding_record(finding) for finding in self.new_findings],
            "resolved_findings": [finding_record(finding) for finding in self.resolved_findings],
        }
