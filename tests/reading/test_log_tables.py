"""Which table a log's headers make, and what is said about one that cannot be read."""

from datetime import date

import pytest

from siltrace.operation.status import Status
from support.worksheets import workbook


def with_log(tank, content, name="l.csv"):
    return tank.write("l.md", f"---\nid: LOG-a\ntitle: Records\ntable: {name}\n---\n").write(name, content).load()


@pytest.mark.parametrize(("more", "cell", "layout"), [("Reason", "Worn", "replacements"), ("End", "", "bypasses")])
def test_replacements_may_be_approved(tank, more, cell, layout):
    text = f"Date,Device tag,Replaced by,Approved by,{more}\n2025-03-01,XV-101,Fitter,Supervisor,{cell}\n"
    project = with_log(tank, text).project
    assert [table.layout for table in project.find("LOG-a").content.tables] == [layout]
    assert project.findings == []


def test_a_header_that_is_nearly_a_synonym_is_told_which(tank):
    found = with_log(tank, "Date,Equipment,Failure\n2025-03-01,XV-101,Stuck\n").project.findings
    assert "which means Device tag" in found[0].problem


def test_the_lines_to_paste_skip_each_row_that_the_finding_counts(tank):
    text = "Date,Device tag,Failure\n2025-03-01,,Stuck\n2025-03-02,XV-101,Stuck\n2025-03-03,,Leak\n"
    assert [found.paste for found in with_log(tank, text).project.findings] == ["skip_rows:\n  2: TBD\n  4: TBD"]


def test_status_names_a_cell_once(tank):
    loaded = with_log(tank, workbook([["Date", "Device tag", "Failure"], ["soon", "XV-101", "Stuck"]]), "l.xlsx")
    errors = Status(loaded.analysis, loaded.findings, date(2026, 1, 1)).report()["errors"]
    (error,) = [line for line in errors if "'soon'" in line]
    assert error.startswith("l.xlsx ") and error.count("!A2") == 1
