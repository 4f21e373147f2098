"""Document control: signatures, deviations, the five-year review and revisions."""

from collections.abc import Iterator
from dataclasses import replace

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.focus import Focus
from siltrace.analysis.parts import parts_of
from siltrace.model.entry import Entry
from siltrace.model.findings import Finding
from siltrace.model.log import Log
from siltrace.model.quantities import normalised
from siltrace.rules.checks.slips import DOUBTFUL_VALUE
from siltrace.rules.declaration import rule

APPROVAL = rule(
    "approval",
    family="Control",
    when="An entry is approved without three signatures, or is reviewed by its preparer.",
    why="An approval needs a check by a second person, and a named approver.",
    remedy="Add the signatures, or set `status: review`.",
)

STALE_DEVIATION = rule(
    "stale-deviation",
    family="Control",
    when="A deviation has expired, or matches no finding.",
    why="A leftover deviation could accept a later, different fault.",
    remedy="Delete it, or have it approved again.",
    raised_in="siltrace.rules.deviations",
)

REVIEW_OVERDUE = rule(
    "review-overdue",
    family="Control",
    severity="warning",
    when="An entry's latest date is over five years old.",
    why="Over the years, a plant and its data come to differ from the documents.",
    remedy="Revalidate it, and give it a new `date`.",
)

UNREVISED_CHANGE = rule(
    "unrevised-change",
    family="Control",
    when="An approved entry, or a part of it, changed without a new revision. Only `siltrace diff` can see this.",
    why="The signatures would stand under content that nobody signed.",
    remedy="Give it a new `revision`, and have it approved.",
    raised_in="siltrace.review",
)

_SIGNATURES = ("prepared_by", "reviewed_by", "approved_by")


def _letters(name: str) -> str:
    return "".join(filter(str.isalnum, normalised(name)))


def _documents(analysis: Analysis) -> Iterator[Entry]:
    """The entries that hold their own signatures. A mistake there is not repeated for each of their parts."""
    return (entry for entry in analysis.project.entries.values() if not entry.origin.document)


def _with_parts(analysis: Analysis, document: Entry, finding: Finding) -> Finding:
    return replace(finding, also_on=tuple(part.id for part in parts_of(analysis, document)))


@APPROVAL.check
def approval(analysis: Analysis) -> Iterator[Finding]:
    """An approval needs all three signatures, and a reviewer who is not the preparer."""
    for entry in _documents(analysis):
        unsigned = [name for name in _SIGNATURES if entry.lacks(name)]
        if entry.status == "approved" and unsigned:
            problem = f"{entry.id} is approved without {' or '.join(f'`{name}`' for name in unsigned)}."
            hint = "Add all three signatures, or set `status: review`."
            yield _with_parts(analysis, entry, APPROVAL.finding(entry.id, "status", entry.at("status"), problem, hint))
        if entry.reviewed_by and _letters(entry.reviewed_by) == _letters(entry.prepared_by):
            problem = f"{entry.id} is reviewed by its preparer, {entry.prepared_by}."
            hint = "Have someone else review it."
            finding = APPROVAL.finding(entry.id, "reviewed_by", entry.at("reviewed_by"), problem, hint)
            yield _with_parts(analysis, entry, finding)


@REVIEW_OVERDUE.check
def review_overdue(analysis: Analysis) -> Iterator[Finding]:
    """A document must not go on for more than five years without being held against the plant."""
    for entry in _documents(analysis):
        if isinstance(entry, Log):
            continue  # history does not go out of date
        if (due := entry.review_due) and due < analysis.today:
            problem = f"{entry.id} was due for its five-year review on {due}."
            hint = "Revalidate it, and give it a new `date`."
            finding = REVIEW_OVERDUE.finding(entry.id, "date", entry.at("date", "revisions"), problem, hint)
            yield _with_parts(analysis, entry, finding)


@DOUBTFUL_VALUE.check
def superseded_references(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """Where a referenced document is an entry, its revision is known."""
    for entry in focus.entries:
        for name, revision in entry.references.items():
            other = analysis.project.find(name.text)
            if other and other.revision and normalised(other.revision) != normalised(revision):
                problem = f"This refers to revision {revision} of {other.id}, which is at revision {other.revision}."
                hint = "Check what has changed there, and then give that revision here."
                yield DOUBTFUL_VALUE.finding(entry.id, name.text, name.where, problem, hint)
