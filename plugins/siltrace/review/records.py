"""Record that entries were reviewed against what they depend on now."""

from collections.abc import Sequence

from siltrace.analysis.dependencies import Dependencies
from siltrace.assessment import Assessment
from siltrace.model.entry import Entry
from siltrace.model.fields import is_evidence
from siltrace.model.findings import CannotRun, suggestion
from siltrace.model.identifiers import id_key
from siltrace.model.project import REVIEWS_FILE, Review
from siltrace.reading.files.text import tidy
from siltrace.reading.reviews import format_reviews
from siltrace.rules.catalogue import RULES


def find_entry(assessment: Assessment, entry_id: str) -> Entry:
    entry = assessment.project.find(entry_id)
    if entry is None:
        close = suggestion(entry_id, (other.id for other in assessment.project.entries.values()))
        raise CannotRun(f"There is no entry {entry_id}. {close}Put an ID that has a space in quotes.")
    return entry


def with_reviews(assessment: Assessment, entries: Sequence[Entry], reviewer: str) -> str:
    """The new text of the review file."""
    reviewer = " ".join(tidy(reviewer).split())
    if not is_evidence(reviewer):
        raise CannotRun("Say who reviewed it, with --by.")
    project, dependencies = assessment.project, Dependencies(assessment.analysis)
    involved = [other for entry in entries for other in (entry, *dependencies.of(entry))]
    # Rewriting a file that was not wholly read would lose records, and a digest of half an entry would be a false one.
    for finding in (
        *assessment.findings_in(REVIEWS_FILE),
        *(f for other in involved for f in assessment.findings_on(other)),
    ):
        if RULES[finding.rule].family == "Input":
            raise CannotRun(f"Nothing was recorded. First mend {finding.where}: {finding.message}")
    keys, today = {entry.key for entry in entries}, assessment.analysis.today
    reviews = [review for review in project.reviews if id_key(review.entry) not in keys]
    for entry in dict.fromkeys(entries):
        records = [
            Review(entry.id, other.id, reviewer, today, dependencies.digests(entry, other))
            for other in dependencies.of(entry)
        ]
        reviews += records or [Review(entry.id, "", reviewer, today, {})]
    return format_reviews(reviews, (entry.id for entry in project.entries.values()))
