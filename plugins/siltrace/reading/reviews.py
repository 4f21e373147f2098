"""The file of review records: its format, both ways."""

from collections.abc import Iterable
from datetime import date
from urllib.parse import quote, unquote

from siltrace.model.findings import BadInput, Finding, Location
from siltrace.model.identifiers import id_key, natural_order
from siltrace.model.project import REVIEWS_FILE, Review
from siltrace.reading.files.text import merge_conflict

_PREAMBLE = """\
# Review records. `siltrace review` writes this file: commit it, and do not edit it.
# Each line: entry, what it was reviewed against, reviewer, date, digests of that content.
# @form=2 marks digests of only the part that concerns the entry; a line without it is of the whole.
"""
_NARROW, _EDITORIAL = "@form=2", "@change=editorial"
"""No part's name is written with a bare @."""
_MARKERS = ("<<<<<<<", "|||||||", "=======", ">>>>>>>")


def parse_reviews(text: str) -> tuple[list[Review], list[Finding]]:
    reviews, findings = [], []
    if conflict := merge_conflict(text):
        hint = "Keep the records of both sides, and delete the lines with <<<<<<<, ======= and >>>>>>>."
        findings.append(Finding("unreadable", "", "", Location(REVIEWS_FILE, conflict.line), conflict.problem, hint))
    for number, line in enumerate(text.split("\n"), 1):
        if not line.strip() or line.startswith("# ") or (conflict and line.startswith(_MARKERS)):
            continue
        try:
            entry, dependency, by, on, *parts = line.split("\t")
            words = "".join(parts).split()
            marks = {word for word in words if word.startswith("@")}
            if marks - {_NARROW, _EDITORIAL}:
                hint = "Upgrade siltrace, if a later release wrote it. Otherwise restore it from git."
                fault = BadInput("This review record is of an unknown form.", hint, rule="unreadable")
                findings.append(fault.finding("", "", Location(REVIEWS_FILE, number)))
                continue
            pairs = (word.split("=") for word in words if word not in marks)
            digests = {unquote(name): value for name, value in pairs}
            day = date.fromisoformat(on.strip())
            reviews.append(Review(entry, dependency, by, day, digests, number, _NARROW in marks, _EDITORIAL in marks))
        except ValueError:
            hint = "After a merge conflict keep both sides and delete the marker lines. Otherwise restore it from git."
            fault = BadInput("This line is not a review record.", hint, rule="unreadable")
            findings.append(fault.finding("", "", Location(REVIEWS_FILE, number)))
    return reviews, findings


def format_reviews(reviews: Iterable[Review], entry_ids: Iterable[str]) -> str:
    """Every entry has a heading, reviewed or not. Two branches' reviews then never touch, and git merges them."""
    blocks: dict[str, list[str]] = {id_key(name): [f"# {name}"] for name in entry_ids}
    for review in sorted(reviews, key=lambda review: natural_order(id_key(review.dependency))):
        words = [mark for mark, is_set in ((_NARROW, review.is_narrow), (_EDITORIAL, review.is_editorial)) if is_set]
        words += [f"{quote(name, safe='+/,')}={value}" for name, value in sorted(review.digests.items())]
        line = "\t".join((review.entry, review.dependency, review.by, review.on.isoformat(), " ".join(words)))
        blocks.setdefault(id_key(review.entry), [f"# {review.entry}"]).append(line.rstrip("\t"))
    return _PREAMBLE + "".join("\n" + "\n".join(blocks[key]) + "\n" for key in sorted(blocks, key=natural_order))
