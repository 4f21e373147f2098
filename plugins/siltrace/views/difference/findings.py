"""The findings that a change brings, and the reviews that it calls for."""

from collections import Counter

from siltrace import display
from siltrace.model.findings import Finding
from siltrace.review.comparison import Comparison, is_stale_review
from siltrace.views import document as doc
from siltrace.views.difference.limits import MOST_OPEN, cut_table, short
from siltrace.views.document import Block, Fold, Inline, Table

_MOST_OPEN_OF_A_RULE = 2
_MOST_NAMED = 12


def findings_table(findings: list[Finding], most: int) -> Table:
    rows: list[list[doc.Inline]] = [
        [
            f"{'accepted ' * finding.accepted}{finding.severity}",
            doc.Styled("tag", finding.rule),
            doc.Styled("tag", str(finding.where)),
            short(finding.message.replace("`", "'"), most),
        ]
        for finding in sorted(findings, key=lambda finding: not finding.fails())
    ]
    return cut_table("Findings", ["Severity", "Rule", "Where", "What, and what to do"], rows, most)


def new_findings(findings: list[Finding], most: int) -> list[Block]:
    """Of many findings of one rule only the first few stand open."""
    if not findings:
        return []
    heading = doc.Heading("New findings", "new-findings", 3)
    if len(findings) <= MOST_OPEN:
        return [heading, findings_table(findings, most)]
    counts: Counter[str] = Counter()
    first = []
    for finding in sorted(findings, key=lambda finding: not finding.fails()):
        counts[finding.rule] += 1
        if counts[finding.rule] <= _MOST_OPEN_OF_A_RULE:
            first.append(finding)
    tally = doc.Paragraph(f"In all: {', '.join(f'{count:,} {rule}' for rule, count in counts.items())}.")
    whole = Fold(f"All new findings ({len(findings):,})", "all-new-findings", [findings_table(findings, most)])
    return [heading, findings_table(first, most), tally, whole]


def reviews_due(comparison: Comparison) -> list[Block]:
    """One line: the stale reviews with their command, then the other entries that the change reaches."""
    stale = comparison.stale_reviews
    named = {*stale, *(move.function.id for move in comparison.moves)}
    sentences: list[Inline] = []
    if stale:
        fails = any(finding.fails() for finding in comparison.new_findings if is_stale_review(finding))
        sentences.append(
            (
                doc.strong(f"{display.counted(len(stale), 'review')} {'is' if len(stale) == 1 else 'are'} now stale"),
                f": {display.listed(stale, _MOST_NAMED)}. Review {'it' if len(stale) == 1 else 'them'}, then run ",
                doc.with_code("`siltrace review --stale --by NAME`."),
                doc.with_code(" Until then `siltrace check` fails.") if fails else "",
            )
        )
    if others := [entry.id for entry in comparison.impacted if entry.id not in named]:
        sentences.append(f"{'Also review' if stale else 'Review'} {display.listed(others, _MOST_NAMED)}.")
    return [doc.Paragraph(doc.joined(sentences, " "))] if sentences else []
