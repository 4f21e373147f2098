"""The acceptance cases that must be repeated after a change."""

from itertools import groupby

from siltrace import display
from siltrace.analysis.procedures.cases import KINDS, Case
from siltrace.review.comparison import Comparison
from siltrace.views import document as doc
from siltrace.views.difference.limits import cut
from siltrace.views.document import Block, Inline


def _by_kind(cases: list[Case]) -> str:
    """Like `1.1, 1.2 (trip points); 3.1 (trip delay)`."""
    return "; ".join(
        f"{', '.join(case.label for case in alike)} ({KINDS[kind].lower()})"
        for kind, alike in groupby(cases, key=lambda case: case.kind)
    )


def cases_to_repeat(comparison: Comparison, most: int) -> list[Block]:
    """Functions with the same cases share a line."""
    items: list[Inline] = []
    for sat, cases in comparison.cases_due.items():
        alike: dict[str, list[str]] = {}
        for function, own in groupby(cases, key=lambda case: case.function):
            alike.setdefault(_by_kind(list(own)), []).append(function.id)
        items += [(doc.strong(sat.id), f" for {display.listed(ids, most)}: {text}") for text, ids in alike.items()]
    count = display.counted(sum(map(len, comparison.cases_due.values())), "acceptance case")
    return (
        [doc.Heading(f"Repeat {count}", "cases", 3), doc.Bullets(cut(items, most), is_checklist=True)] if items else []
    )
