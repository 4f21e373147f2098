"""Record that entries were reviewed against what they depend on now."""

from collections.abc import Iterator, Sequence

from siltrace import display
from siltrace.assessment import Assessment
from siltrace.model.entry import Entry
from siltrace.model.fields import is_evidence
from siltrace.model.findings import CannotRun, suggestion
from siltrace.model.identifiers import id_key
from siltrace.model.project import REVIEWS_FILE, Review, in_order
from siltrace.reading.files.text import tidy
from siltrace.reading.reviews import format_reviews
from siltrace.rules.catalogue import RULES
from siltrace.rules.staleness import CHANGED, GONE, NEW, Change, Staleness

_FATES = {CHANGED: "has changed", NEW: "is a new dependency", GONE: "is no longer a dependency"}


def find_entry(assessment: Assessment, entry_id: str) -> Entry:
    entry = assessment.project.find(entry_id)
    if entry is None:
        close = suggestion(entry_id, (other.id for other in assessment.project.entries.values()))
        raise CannotRun(f"There is no entry {entry_id}. {close}Put an ID that has a space in quotes.")
    return entry


def each_change_once(staleness: Staleness, stale: dict[Entry, list[Change]]) -> Iterator[str]:
    """Lines that name what changed, each followed by the entries that it reaches."""
    reached: dict[tuple[str, str, str], list[str]] = {}
    for entry in in_order(stale):
        for change in stale[entry]:
            for part in change.parts or ("",):
                reached.setdefault((change.subject, change.fate, part), []).append(entry.id)
    items: dict[tuple[str, str, tuple[str, ...]], list[str]] = {}
    for (subject, fate, part), ids in reached.items():
        items.setdefault((subject, fate, tuple(ids)), []).append(part)
    for (subject, fate, entries), parts in items.items():
        yield f"{subject} {_FATES[fate]}{': ' if any(parts) else ''}{', '.join(parts)}."
        if entries != (subject,):
            yield f"  It reaches {', '.join(entries)}."
    if moved := [entry.id for entry in in_order(stale) if staleness.moved(entry)]:
        yield f"Results or findings moved in {', '.join(moved)}."


def _refuse_unless_editorial(staleness: Staleness, entry: Entry) -> None:
    if entry not in staleness.reviews:
        raise CannotRun(f"Nothing was recorded. {entry.id} has no review yet. Review it without --editorial.")
    if moved := staleness.moved(entry):
        problem = f"The change to {entry.id} is not editorial, as it moved {display.listed(moved)}."
        raise CannotRun(f"Nothing was recorded. {problem} Review it without --editorial.")


def _as_editorial(records: list[Review], earlier: list[Review]) -> list[Review]:
    """A record that still holds is kept, and with it the name of whoever reviewed the substance."""
    marked = []
    for record in records:
        same = (old for old in earlier if (old.dependency, old.digests) == (record.dependency, record.digests))
        marked.append(next((old for old in same if old.is_narrow), record._replace(is_editorial=True)))
    return marked


def with_reviews(
    assessment: Assessment,
    entries: Sequence[Entry],
    reviewer: str,
    *,
    editorial: bool = False,
    staleness: Staleness | None = None,
) -> str:
    """The new text of the review file."""
    reviewer = " ".join(tidy(reviewer).split())
    if not is_evidence(reviewer):
        raise CannotRun("Say who reviewed it, with --by.")
    project, staleness = assessment.project, staleness or Staleness(assessment.analysis)
    involved = [other for entry in entries for other in (entry, *staleness.dependencies.of(entry))]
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
        digests = staleness.digests(entry)
        records = [Review(entry.id, other, reviewer, today, digests[other], is_narrow=True) for other in digests]
        if editorial:
            _refuse_unless_editorial(staleness, entry)
            records = _as_editorial(records, staleness.reviews[entry])
        reviews += records
    return format_reviews(reviews, (entry.id for entry in project.entries.values()))
