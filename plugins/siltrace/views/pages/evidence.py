"""What a function's result rests on: each credit, its evidence, and the result without it."""

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.claims.claim import Claim
from siltrace.analysis.claims.gathering import claims_of
from siltrace.analysis.confidence import UncertainVerification
from siltrace.analysis.verification import Verification
from siltrace.assessment import Assessment
from siltrace.model.entry import Entry
from siltrace.model.function import Function
from siltrace.model.rows import ModeRow, StepRow
from siltrace.views import document as doc
from siltrace.views.document import Badge, Block, Inline, Table
from siltrace.views.pages import common
from siltrace.views.standing import ForIssue


def _evidence(claim: Claim) -> Inline:
    if claim.is_supported:
        return claim.evidence
    return doc.lines([Badge("No evidence", "warn"), *([doc.muted(claim.evidence)] if claim.evidence else [])])


def _anchors(analysis: Analysis, entry: Entry) -> dict[tuple[str, int], str]:
    """Of an entry's failure modes and steps, by file and line."""
    anchors = {row.at()[:2]: common.row_anchor(row) for row in entry.rows(ModeRow)}
    for number, step in enumerate(entry.rows(StepRow), 1):
        anchors[step.at()[:2]] = f"step-{number}"
    return anchors


def _place(assessment: Assessment, claim: Claim) -> Inline:
    """A link to the entry, and to the very row where the page has an anchor for it."""
    anchor = assessment.analysis.remembered(_anchors, claim.entry).get(claim.where[:2], "")
    if isinstance(assessment, ForIssue):
        return doc.link(claim.entry, anchor)
    return doc.lines([doc.link(claim.entry, anchor), doc.muted(doc.Styled("tag", str(claim.where).rpartition("/")[2]))])


def _outcome(without: Verification, present: Verification) -> Inline:
    """In words and not in red: it is what would be, on a page that may well pass."""
    if without.sil_achieved is None:
        return display.UNKNOWN
    needed_sil = max(present.function.sil or 0, without.required_sil or 0)
    short_on: list[str] = []
    if without.missed:
        short_on.append(without.measure)
    elif isinstance(without, UncertainVerification) and without.misses_confidence:
        short_on.append("confidence")
    if without.is_sil_a and needed_sil:
        short_on.append("its target SIL")
    elif (without.sil_by_architecture or 0) < needed_sil:
        short_on.append("architecture")
    if without.lowest_sc and without.lowest_sc < needed_sil:
        short_on.append("SC")
    if without.lacks_dc:
        short_on.append("least DC")
    lines: list[Inline] = [doc.strong(f"Would fail on {', '.join(short_on)}") if short_on else "Would still pass"]
    if without.limit_value != present.limit_value:
        lines.append(doc.muted(("The limit would be ", doc.Styled("tag", display.scientific(without.limit_value)))))
    return doc.lines(lines)


def _row(assessment: Assessment, claim: Claim, present: Verification) -> list[Inline]:
    cells: list[Inline] = [claim.credit, _evidence(claim), _place(assessment, claim)]
    if claim.without is None:
        return [*cells, doc.scientific(None), display.UNKNOWN, doc.muted(claim.otherwise)]
    without = claim.without(present)
    result = doc.scientific(without.result(), without.limit_value)
    return [*cells, result, doc.Styled("tag", without.achieved_label), _outcome(without, present)]


def rests_on(assessment: Assessment, function: Function) -> list[Block]:
    verification = assessment.analysis.verifications[function]
    claims = sorted(claims_of(assessment.analysis, function), key=lambda claim: claim.is_supported)
    if not claims:
        return []
    headers = [
        "Credit",
        "Evidence",
        "Where",
        f"{verification.measure} without it",
        "SIL without it",
        "Outcome without it",
    ]
    explanation = (
        "Each row takes one credit away and leaves the others. siltrace checks that the evidence is stated; "
        "whether it is sound is for the assessor to judge."
    )
    return [
        Table("What this result rests on", headers, [_row(assessment, claim, verification) for claim in claims]),
        doc.note(explanation),
    ]
