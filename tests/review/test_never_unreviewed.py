"""Any change that moves a function's results, findings or data sheet makes its review stale.

A seeded sample is tried.
"""

import random
import re

import pytest

from siltrace.assessment import assess
from siltrace.model.function import Function
from siltrace.model.log import Log
from siltrace.reading.project import Reader
from siltrace.review.records import with_reviews
from siltrace.rules.catalogue import RULES
from siltrace.views.rendering import render_entry
from support import CASES, TODAY, files_in
from support.damage import Memory
from support.garbling import damaged, damages
from support.length import sample

RECORDS = "siltrace-reviews.txt"
MISREADINGS = {"broken-link", "unread-content", *(code for code, rule in RULES.items() if rule.family == "Input")}
FIGURE = re.compile(r"(?<![\w.-])[0-9]+(?![\w-])")


def words_of_page(assessment, function):
    """Without markup, and without the numbers of lines, which move whenever a file is written anew."""
    page = render_entry(assessment, function)
    return re.sub(r"<[^>]*>|(?<=\.md|csv):[0-9]+", " ", page.above + page.below).split()


def shown(assessment, function):
    """Its results, its findings and the words of its page."""
    findings = [one for one in assessment.findings_around(function) if one.rule != "suspect-link"]
    findings = [one for one in findings if one.severity != "note" or one in assessment.findings_on(function)]
    # A page also repeats another function's finding that stands in a shared file, and warns of any misread input.
    others = {other.id for other in assessment.project.of(Function) if other is not function}
    own = [one for one in findings if one.entry not in others or function.id in one.also_on]
    is_misread = any(one.fails() for one in assessment.findings if one.rule in MISREADINGS)
    seen = {
        "results": assessment.results(function.id),
        "findings": {(one.rule, one.entry, one.subject, one.severity, one.accepted) for one in own},
    }
    return seen if is_misread or own != findings else seen | {"page": words_of_page(assessment, function)}


def changes(chance, files):
    """Garblings, and as many changes that are no mistake: a figure becomes another."""
    garblings = list(damages(chance, {name: data for name, data in files.items() if name.endswith((".md", ".csv"))}))
    figures = [one for one in garblings if one.new == "" and one.part in ("value", "cell") and FIGURE.search(one.old)]
    edits = [one._replace(new=FIGURE.sub(lambda found: str(int(found[0]) + 1), one.old, 1)) for one in figures]
    return [change for some in (garblings, edits) for change in sample(chance, some, 2, 6)]


@pytest.mark.parametrize("case", ["every-key", "terminal"])
def test_what_moves_a_function_makes_its_review_stale(case):
    chance, reader, files = random.Random(1), Reader(), files_in(CASES / case / "project")
    unreviewed = assess(Memory(files), reader, TODAY)
    records = {RECORDS: with_reviews(unreviewed, unreviewed.project.of(Function), "Assessor").encode()}
    reviewed = assess(Memory(files | records), reader, TODAY)
    assert reviewed.findings == unreviewed.findings
    before = {function.key: shown(reviewed, function) for function in reviewed.project.of(Function)}
    missed, spared = [], 0
    # A log grows without a review.
    logs = {file for log in reviewed.project.of(Log) for file in (log.file, *log.content.table_files)}
    for change in changes(chance, {name: data for name, data in files.items() if name not in logs}):
        after = assess(Memory(damaged(files, change) | records), reader, TODAY)
        stale = {finding.entry for finding in after.findings if finding.rule == "suspect-link"}
        for function in after.project.of(Function):
            # Where a title is lost, there is an error and nothing to compare.
            if function.id in stale or function.key not in before or not function.knows("title"):
                continue
            spared += 1
            now = shown(after, function)
            for name, old in before[function.key].items():
                if now.get(name, old) != old:
                    detail = set(now[name]) ^ set(old) if name != "results" else ""
                    missed.append(f"{change}: {name} of {function.id} {detail}")
    assert not missed, "\n".join(missed)
    assert spared
