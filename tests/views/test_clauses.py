"""Whoever reads a checklist does not have the method papers that it cites."""

from siltrace.model.duties import CLAUSES, DUTIES
from support import Plant, command


def test_every_clause_that_a_duty_cites_is_explained():
    assert {clause for duty in DUTIES for clause in duty.clause.split(", ")} == set(CLAUSES)


def test_a_change_says_what_its_clauses_ask(tmp_path):
    plant = Plant(tmp_path, "bench").commit().edit("index.md", "1 year", "6 months")
    text = command("diff", "HEAD", "--project", plant.folder, "--format", "markdown").stdout
    assert "SRS standard 8.2 asks for a review of the SRS" in text
