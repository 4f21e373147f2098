"""Never wrongly green: corrupt the example plant one value, line or file at a time.

Each corruption must give a finding, or a change that `diff` reports, or provably mean the same.
"""

import random
import re

import pytest
import yaml

from siltrace.assessment import assess
from siltrace.reading.project import Reader
from siltrace.review.comparison import Comparison
from siltrace.views.catalogue import generated_pages
from siltrace.views.difference.comment import as_markdown
from siltrace.views.rendering import render_entry, render_project_page
from support import ROOT, TODAY, files_in
from support.damage import Memory, corrupted
from support.length import length

CLEAN = files_in(ROOT / "project")


def independent_reading(name, text):
    """By PyYAML and a split on pipes, without what says nothing: spacing, rule lines and default values."""
    front, body = f"{text.lstrip()}\n".split("---\n", 2)[1:] if name.endswith(".md") else ("", text)
    if name.endswith(".txt"):
        return {line.strip() for line in text.split("\n") if not line.startswith("# ")} - {""}
    # A header may turn into another spelling of itself. One that turned into something else changes every row.
    body = re.sub(r"(?m)^ *\|.*\n(?= *\| ---)|^.*,Failure mode,.*\n", "", body)
    if name.startswith("logs/") and name.endswith(".md"):
        body = re.sub(r"(?m)^(?! *\|).*", "", body)  # of a log, only the records are compared
    keys = yaml.load(front, yaml.BaseLoader) or {}
    said = re.sub(r"'(format': '1|diverse': 'false|functions': \[\])'?,? ?", "", repr(keys))
    rows = [
        line
        for line in body.split("\n")
        if not re.fullmatch(r"[ |,-]*", line) and not (line.startswith("|") and "| --- |" in line)
    ]
    cells = [re.sub(r"(?<=[|,]) *(0%?|Comprehensive) *(?=[|,])", "", row) for row in rows]
    return re.sub(r"[\s']", "", said), re.sub(r"[\s|',]", "", "".join(cells))


def figures(assessment):
    report = assessment.report()
    return report["functions"], report["fmeas"], report["hazards"]


def lost_only_a_derived_link(before, after, clean, assessment, name):
    """The example derives its links, so one that is deleted at one end may still be whole."""
    lost = set(before.split("\n")) ^ set(after.split("\n"))
    if len(lost) != 1 or len(after) > len(before):
        return False
    key = lost.pop().partition(":")[0]
    was, now = (
        next((e for e in side.project.entries.values() if e.file == name), None) for side in (clean, assessment)
    )
    if not (was and now and key in was.links):
        return False
    return {link.text.split()[-1] for link in getattr(was, key)} == {
        link.text.split()[-1] for link in getattr(now, key)
    }


@pytest.mark.parametrize("seed", range(4), ids="seed {}".format)
def test_a_corruption_is_never_silent(seed):
    chance, reader = random.Random(seed), Reader()
    clean = assess(Memory(CLEAN), reader, TODAY)
    silent = []
    for _ in range(length(2, 100)):
        name = chance.choice(sorted(name for name in CLEAN if not name.endswith(".xlsx")))
        before = CLEAN[name].decode()
        after = corrupted(chance, before)
        files = {path: data for path, data in CLEAN.items() if path != name} | (
            {} if after is None else {name: after.encode()}
        )
        assessment = assess(Memory(files), reader, TODAY)
        comparison = Comparison(clean, assessment)
        # No view may fail on it either.
        assert as_markdown(comparison, "")
        assert all(
            render_entry(assessment, entry)
            for entry in assessment.project.entries.values()
            if entry.file == name or entry.about.name == "function"
        )
        assert all(render_project_page(assessment, page) for page in generated_pages(assessment))
        if assessment.ok:
            assert {found.verdict for found in assessment.analysis.verifications.values()} == {"pass"}
        entries = (comparison.changed, comparison.added, comparison.removed)
        records = (comparison.changed_reviews, comparison.weakenings, comparison.needs_judgement)
        if not any((assessment.findings, *entries, *records)):
            assert figures(assessment) == figures(clean)
            is_same = independent_reading(name, before) == independent_reading(name, after)
            if not is_same and not lost_only_a_derived_link(before, after, clean, assessment, name):
                silent.append((name, set(before.split("\n")) ^ set(after.split("\n"))))
    assert silent == []
