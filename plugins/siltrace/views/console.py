"""What `siltrace check` says to a person beyond the findings as they are: figures, and one note for many."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from siltrace import display
from siltrace.analysis.verification import Verification
from siltrace.assessment import Assessment
from siltrace.model.findings import Finding
from siltrace.rules.checks.verdict import SRS_INCOMPLETE

_MOST_FIGURES = 8


def passing_figures(assessment: Assessment) -> list[str]:
    """A line for each function that passes, or in a large plant for those nearest to their limits."""
    passing = [found for found in assessment.analysis.verifications.values() if found.verdict == "pass"]
    if not assessment.ok:
        # Beside an error in its documents, a figure within its limit would be a false comfort.
        passing = [one for one in passing if not any(f.fails() for f in assessment.findings_around(one.function))]
    if len(passing) <= _MOST_FIGURES:
        return [_figure(found) for found in passing]
    nearest = sorted(passing, key=lambda found: 1 if found.margin is None else found.margin)[:_MOST_FIGURES]
    heading = f"Of {len(passing):,} functions that pass, these are nearest to their limits. The site lists all."
    return [heading, *map(_figure, nearest)]


def _figure(found: Verification) -> str:
    result, limit = found.result(), found.limit
    unit = " per hour" if found.measure == "PFH" else ""
    line = f"{found.function.id}: {found.measure} {display.scientific(result, found.limit_value)}{unit}"
    if limit:
        line += f", within {display.scientific(limit.value, result)}, {limit.source}"
    return f"{line}."


def with_one_note_on_topics(findings: Sequence[Finding]) -> list[Finding]:
    """Nearly every function of a young SRS lacks the same topics. A warning or an error stays with its function."""
    notes = [one for one in findings if (one.rule, one.severity, one.accepted) == (SRS_INCOMPLETE.code, "note", False)]
    if len(notes) < 2:
        return list(findings)
    lacking = Counter(topic for note in notes for topic in _topics_in(note))
    topics = [
        topic if count == len(notes) else f"{topic} ({count:,} of them)" for topic, count in lacking.most_common()
    ]
    problem = (
        f"{len(notes):,} functions say nothing on topics of IEC 61511-1 10.3.2: {', '.join(topics)}. "
        f"This stands for a note on each of {display.listed(note.entry for note in notes)}."
    )
    hint = "Add each under `requirements`, in the function or in the SRS's `defaults`."
    first, *others = notes
    left_out = set(others)
    return [
        replace(one, problem=problem, hint=hint) if one is first else one for one in findings if one not in left_out
    ]


def _topics_in(note: Finding) -> list[str]:
    return note.problem.rpartition(": ")[2].removesuffix(".").split(", ")
