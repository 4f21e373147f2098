"""The whole comparison, as a comment on a pull request or as a page."""

import re

from siltrace import display
from siltrace.model.duties import CLAUSES
from siltrace.review.comparison import Comparison, is_stale_review
from siltrace.review.items import Item, items_of
from siltrace.views import document as doc
from siltrace.views import html
from siltrace.views.addresses import resolve
from siltrace.views.difference import results
from siltrace.views.difference.cases import cases_to_repeat
from siltrace.views.difference.details import Details
from siltrace.views.difference.findings import findings_table, new_findings, reviews_due
from siltrace.views.difference.items import ItemList
from siltrace.views.difference.limits import WHOLE
from siltrace.views.document import Block, Fold, Inline
from siltrace.views.findings import evidence_caveat
from siltrace.views.markdown import Writer

COMMENT_MARK = "<!-- siltrace diff -->"
"""Lets a workflow find its earlier comment."""
MOST_COMMENT_BYTES = 60_000
"""GitHub takes 65,536 characters."""
_JOINER = "\N{WORD JOINER}"
_REFERENCE = re.compile(r"""(?<=[#!&$])(?=\d)|(?<=[%~])(?=[\w"])|(?<=\bGH-)(?=\d)|(?<=:)(?=[\w+-]+:)""", re.IGNORECASE)
"""Where GitHub or GitLab would start a link to an issue, a merge request, a milestone or a label, or an emoji."""


class _CommentWriter(Writer):
    """A list item's further lines are a list below it, and an invisible joiner keeps `#2` and `:fire:` as text."""

    def inline(self, content: Inline) -> str:
        if isinstance(content, str):
            return super().inline(_REFERENCE.sub(_JOINER, content)).replace(_JOINER, "&#8288;")
        if isinstance(content, doc.Styled) and content.style == "line":
            return f"\n  - {self.inline(content.content)}"
        if isinstance(content, doc.Styled) and content.style == "code":
            return f"`{doc.text_of(content)}`"  # only siltrace's own commands are given as code
        return super().inline(content)


def _misses(comparison: Comparison) -> str:
    moves = sorted(filter(results.now_misses, comparison.moves), key=results.worst_first)
    if not moves:
        return ""
    verb = "misses its" if len(moves) == 1 else "miss their"
    functions = display.listed(move.function.id for move in moves)
    return f"{display.counted(len(moves), 'function')} now {verb} target: {functions}. "


def _headline(comparison: Comparison, items: list[Item]) -> doc.Banner:
    """It never says that nothing is weakened: siltrace cannot know what a setpoint or a sentence means."""
    errors = len(comparison.new_errors)
    new = set(map(id, comparison.new_findings))
    standing = sum(finding.fails() for finding in comparison.after.findings if id(finding) not in new)
    weakenings = sum(item.weakens for item in items if item.counts)
    points = sum(not item.weakens for item in items if item.counts)
    parts = []
    if errors:
        parts.append(f"brings {display.counted(errors, 'new error')}")
    if weakenings:
        parts.append(f"weakens {display.counted(weakenings, 'thing')}")
    if points:
        parts.append(f"needs judgement on {display.counted(points, 'point')}")
    if comparison.stale_reviews and not parts:
        parts.append(f"makes {display.counted(len(comparison.stale_reviews), 'review')} stale")
    remaining = f"{display.counted(standing, 'earlier error')} still open." if standing and not errors else ""
    if parts:
        sentence = " and ".join(filter(None, (", ".join(parts[:-1]), parts[-1])))
        content = f"{_misses(comparison)}{remaining}".strip()
        return doc.Banner("bad" if errors else "warn", f"This change {sentence}", content)
    title = "No change in meaning"
    if comparison.changed or comparison.changed_reviews:
        title = "Only titles, labels, signatures or revision history changed"
    caveat = evidence_caveat(comparison.after)
    return doc.Banner("warn" if standing or caveat else "good", title, f"{remaining}{caveat}".strip())


def _duties(comparison: Comparison) -> list[Block]:
    duties: list[Inline] = [
        (
            doc.strong(duty.trigger),
            f" ({display.listed(entry.id for entry in entries)}): {duty.action} ",
            doc.muted(f"({duty.clause})"),
        )
        for duty, entries in comparison.duties.items()
    ]
    heading = doc.Heading("Management of change", "management", 3)
    cited = " ".join(duty.clause for duty in comparison.duties)
    meanings = " ".join(f"{clause} {asks}." for clause, asks in CLAUSES.items() if clause in cited)
    return [heading, doc.Bullets(duties, is_checklist=True), doc.Paragraph(doc.muted(meanings))] if duties else []


def _blocks(comparison: Comparison, items: list[Item], most: int) -> list[Block]:
    """`most` caps each list and table. A comment folds only what it has not said; the page has every table."""
    lists = ItemList(comparison, most)
    blocks: list[Block] = [_headline(comparison, items)]
    blocks += lists.section("What this weakens", "weakens", [item for item in items if item.weakens])
    blocks += lists.section("What needs judgement", "judgement", [item for item in items if not item.weakens])
    moves = sorted(comparison.moves, key=results.worst_first)
    if moves and (most == WHOLE or len(lists.told_moves) < len(moves)):
        blocks.append(Fold(f"Results that moved ({len(moves):,})", "results", [results.results_table(moves, most)]))
    # A note on an entry that the change left alone asks nothing of its reviewer.
    touched = {entry.id for entry in (*comparison.changed, *comparison.added)}
    worth_reading = [found for found in comparison.new_findings if found.severity != "note" or found.entry in touched]
    blocks += new_findings([finding for finding in worth_reading if not is_stale_review(finding)], most)
    blocks += reviews_due(comparison)
    return blocks + cases_to_repeat(comparison, most) + _duties(comparison)


def as_markdown(comparison: Comparison, scope: str) -> str:
    items, text = items_of(comparison), ""
    for most in (200, 60, 20, 6, 1):
        folds, aside = Details(comparison, most).not_said_in(items)
        hint = " Long lists are cut: `--format html` has them whole." if most < 200 else ""
        blocks = [*_blocks(comparison, items, most), *folds, doc.note(aside + scope)]
        text = f"{COMMENT_MARK}\n{_CommentWriter().render(blocks)}{hint}"
        if len(text.encode()) <= MOST_COMMENT_BYTES:
            break
    return text


def as_html(comparison: Comparison, scope: str) -> str:
    title = "What this change does to safety"
    blocks = _blocks(comparison, items_of(comparison), WHOLE) + Details(comparison, WHOLE).everything()
    for name, anchor, findings in (
        ("Stale reviews", "stale", list(filter(is_stale_review, comparison.new_findings))),
        ("Findings no longer reported", "resolved", comparison.resolved_findings),
    ):
        if findings:
            blocks.append(Fold(f"{name} ({len(findings):,})", anchor, [findings_table(findings, WHOLE)]))
    body = resolve(f"<h1>{title}</h1>{html.render(blocks)}", lambda target, anchor: None)
    return html.standalone(title, [body], scope)
