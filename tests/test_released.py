"""What users stored with release 0.2.0 opens whole: its example, with the figures that it gave."""

import json

from pytest import approx

import siltrace
from support import CASES, TODAY

RELEASED = CASES / "released-0.2.0"


def leaves(value, path=()):
    if not isinstance(value, dict | list):
        yield path, value
        return
    for name, inner in value.items() if isinstance(value, dict) else enumerate(value):
        yield from leaves(inner, (*path, name))


def test_the_example_has_no_error_and_no_stale_review():
    assessment = siltrace.load(RELEASED / "project", today=TODAY)
    assert len(assessment.project.reviews) > 10
    assert [finding for finding in assessment.findings if finding.severity != "note"] == []


def test_the_example_keeps_every_field_and_figure():
    released = json.loads((RELEASED / "report.json").read_text(encoding="utf-8"))
    report = dict(leaves(siltrace.load(RELEASED / "project", today=TODAY).report()))
    for path, value in leaves(released):
        assert report[path] == (approx(value, rel=1e-6) if isinstance(value, float) else value), path
