"""A recorded review holds only for the content that was reviewed."""

from collections.abc import Iterator
from itertools import chain
from typing import TYPE_CHECKING

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.model.entry import Entry
from siltrace.model.findings import Finding, Severity
from siltrace.model.identifiers import id_key
from siltrace.model.project import Review
from siltrace.rules.declaration import rule

if TYPE_CHECKING:
    from siltrace.analysis.dependencies import Dependencies

SUSPECT_LINK = rule(
    "suspect-link",
    family="Trace",
    severity="warning",
    may_be_error=True,
    when="Something that an entry depends on changed after its recorded review. An error if the entry is approved.",
    why="The review was of content that is no longer there.",
    remedy="Review the entry, then run `siltrace review`.",
)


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


def _fewest_changes(review: Review, forms: Iterator[dict[str, str]]) -> list[str]:
    """The forms are of one content, so a match with any of them is no change."""
    changes = []
    for digests in forms:
        changes.append(_changed_parts(review, digests))
        if not changes[-1]:
            break
    return min(changes, key=len)


def _changes_since(dependencies: "Dependencies", entry: Entry, reviews: dict[str, list[Review]]) -> dict[str, str]:
    """What has happened to each dependency since the entry's reviews, by the dependency's ID."""
    last = max(chain.from_iterable(reviews.values()), key=lambda review: review.on)
    since = f"since {last.by} reviewed {entry.id} on {last.on}"
    present = {other.key: other for other in dependencies.of(entry)}
    problems = {}
    for key, records in reviews.items():
        if key and key not in present:
            former = records[0].dependency
            problems[former] = f"{entry.id} no longer depends on {former}, {since}."
    for key, other in present.items():
        if not other.knows("title"):
            continue
        if key not in reviews:
            problems[other.id] = f"{entry.id} has come to depend on {other.id} {since}."
            continue
        # A merge may leave two records for one link. A match with either is a review of this content.
        changes = [_fewest_changes(review, dependencies.digests_in_each_form(entry, other)) for review in reviews[key]]
        if all(changes):
            problems[other.id] = f"{other.id} has changed {since}: {display.listed(changes[-1], 8)}."
    return problems


@SUSPECT_LINK.check
def suspect_links(analysis: Analysis) -> Iterator[Finding]:
    """A review must not vouch for content that changed after it. Only a reviewed entry can be suspect."""
    recorded: dict[Entry, dict[str, list[Review]]] = {}
    for review in analysis.project.reviews:
        if entry := analysis.project.find(review.entry):
            by_dependency = recorded.setdefault(entry, {})
            by_dependency.setdefault(id_key(review.dependency), []).append(review)
    if not recorded:
        return
    from siltrace.analysis.dependencies import Dependencies  # it loads networkx

    dependencies = Dependencies(analysis)
    for entry, reviews in recorded.items():
        if not entry.knows("title"):
            continue
        severity: Severity = "error" if entry.status == "approved" else "warning"
        hint = f'Review it, then run `siltrace review "{entry.id}" --by NAME`.'
        for subject, problem in _changes_since(dependencies, entry, reviews).items():
            yield SUSPECT_LINK.finding(entry.id, subject, entry.at("id"), problem, hint, severity)
