"""`--since REV` on a project: what gets a bar and a line, and what does not."""

import docx
import pytest

from siltrace import CannotRun
from siltrace.review.respellings import one_spelling
from siltrace.views import document as doc
from siltrace.views.issued.changes import Since
from siltrace.views.issued.issue import documents_of
from support import Plant, command, git
from support.changes import barred, listed

FUNCTION, NAME = "function.md", "SF-LEV-001 High level trip"
PLANNED = """---
id: SF-LEV-000
title: Low level trip
stage: concept
sil: 1
trip_on: low
setpoint: 1.1 m
effects: {P-300: stop}
subsystems:
  - {name: Switch, role: sensor, channels: [LSLL-300]}
  - {name: Pump, role: final, channels: [P-300]}
---
"""


@pytest.fixture
def issued(tmp_path):
    tank = Plant(tmp_path, "tank").edit("index.md", "title:", "revision: A\ntitle:")
    trip = "trip_on: high\nsetpoint: 15.2 m\neffects: {XV-101: close, P-101: stop}"
    tank.edit(FUNCTION, "setpoint: 90% of span", trip).edit("sat.md", "setpoint: 90% of span\n", "")
    tank.edit(FUNCTION, "logic: Close the inlet on high level.\nsafe_state: XV-101 closed\n", "")
    tank.edit(FUNCTION, "fmeas:", "outside: {P-101: It only saves the pump}\nfmeas:")
    tank.edit("sheet.md", "| XV-101 |", "| P-101 | Feed pump | A | 2 |\n| XV-101 |")
    tank.edit("fmea.md", "sheets:", "exclusions: {P-101: Stopping it is not credited}\nsheets:")
    tank.before = tank.load()
    assert not [found.message for found in tank.before.findings if found.fails()]
    return tank


def marked(tank, *edits, kind="srs"):
    after = tank.apply(edits).load()
    return Since(tank.before, after, "commit 1").mark(documents_of(after, kind)[0]).blocks


def test_a_changed_setpoint_is_marked_wherever_it_is_printed_and_nothing_else_is(issued):
    blocks = marked(issued, (FUNCTION, "15.2 m", "15.6 m"))
    assert list(listed(blocks)) == [NAME]
    assert "15.2 m → 15.6 m" in listed(blocks)[NAME]
    bars = barred(blocks)
    assert {"cause-and-effect", "sf-lev-001"} <= {owner for owner, _ in bars}
    assert all("15.6 m" in text for _, text in bars), bars


def test_a_new_function_is_marked_and_the_one_that_it_moves_down_is_not(issued):
    blocks = marked(issued, ("new.md", None, PLANNED))
    assert list(listed(blocks)) == ["SF-LEV-000 Low level trip"]
    assert listed(blocks)["SF-LEV-000 Low level trip"].startswith("Added")
    bars = barred(blocks)
    assert {owner for owner, _ in bars} == {"sif-list", "cause-and-effect", "sf-lev-000"}
    assert all("SF-LEV-000" in text for owner, text in bars if owner != "sf-lev-000"), bars


def test_a_removed_effect_is_named_where_it_stood(issued):
    blocks = marked(issued, (FUNCTION, ", P-101: stop", ""))
    assert list(listed(blocks)) == [NAME]
    assert "P-101" in listed(blocks)[NAME]
    assert ("cause-and-effect", "Removed: P-101 stop on LSHH-101") in barred(blocks)
    assert {owner for owner, _ in barred(blocks)} <= {"sif-list", "cause-and-effect", "sf-lev-001"}


def test_a_removed_function_is_listed_once(issued):
    issued.before = issued.write("new.md", PLANNED).load()
    blocks = marked(issued, ("new.md", None, None))
    assert list(listed(blocks)) == ["SF-LEV-000 Low level trip"]
    notes = [text for _, text in barred(blocks)]
    assert [text.startswith("Removed: ") and "SF-LEV-000" in text for text in notes] == [True] * 3


@pytest.mark.parametrize(
    "edit",
    [
        pytest.param((FUNCTION, "15.2 m", "15200 mm"), id="another unit"),
        pytest.param((FUNCTION, "12 months", "1 year"), id="another word for the interval"),
        pytest.param((FUNCTION, "XV-101: close, P-101: stop", "P-101: stop, XV-101: close"), id="effects swap places"),
        pytest.param(("index.md", "revision: A", "revision: B"), id="the new revision itself"),
        pytest.param(("test.md", "Wet the fork |", "Dip the fork |"), id="a change in another document"),
    ],
)
def test_nothing_is_marked_for(issued, edit):
    blocks = marked(issued, edit)
    assert (listed(blocks), barred(blocks)) == ({}, [])
    assert doc.text_of(blocks[1].content).startswith("Nothing in this document has changed")


def test_a_respelling_hides_no_other_quantity(issued):
    spelling = one_spelling(issued.before.project, issued.edit(FUNCTION, "15.2 m", "15200 mm").load().project)
    assert spelling("above 15.2 m.") == spelling("above 15200 mm.")
    for text in ("1{}", "-{}", "{}/s"):
        assert spelling(text.format("15.2 m")) != spelling(text.format("15200 mm"))


def test_a_failure_rate_is_a_change_of_the_verification_report_and_not_of_the_srs(issued):
    assert not listed(marked(issued, ("fmea.md", "| 600 |", "| 700 |")))
    # λDU of 820 and 920 FIT × 4388 h, and λDD of 980 FIT × 8 h
    assert "3.61E-03 → 4.04E-03" in "".join(listed(marked(issued, kind="verification")).values())


def test_a_document_that_is_new_says_so(issued):
    blocks = marked(issued, ("test.md", "id: PT-101", "id: PT-102"), kind="proof-test")
    assert "This document is new" in doc.text_of(blocks[1].content)
    assert not barred(blocks)


def test_the_status_report_is_refused(issued):
    with pytest.raises(CannotRun, match="no revisions"):
        marked(issued, kind="status")


def test_it_compares_with_the_tag_itself_and_names_its_revision(issued):
    issued.commit()
    git(issued.root, "switch", "--quiet", "--create", "for-issue")
    issued.edit(FUNCTION, "15.2 m", "15.0 m").commit()
    git(issued.root, "tag", "rev-A")
    git(issued.root, "switch", "--quiet", "main")
    after = issued.edit("index.md", "revision: A", "revision: B").load()
    blocks = Since.revision(issued.folder, "rev-A", after).mark(documents_of(after, "srs")[0]).blocks
    assert blocks[0].text == "Changes since revision A"
    assert "→ 15.2 m" in listed(blocks)[NAME]


def test_a_revision_that_cannot_be_compared_is_refused(issued):
    with pytest.raises(CannotRun, match="not in a git repository"):
        Since.revision(issued.folder, "A", issued.before)
    git(issued.root, "init", "--quiet")
    git(issued.root, "commit", "--quiet", "--allow-empty", "--message", "Start")
    with pytest.raises(CannotRun, match=r"does not know the revision .*and not the revision on the cover"):
        Since.revision(issued.folder, "A", issued.before)
    with pytest.raises(CannotRun, match="has no project"):
        Since.revision(issued.folder, "HEAD", issued.before)


def test_the_command_writes_the_bars_and_the_list_in_word(issued):
    output = issued.commit().root / "srs.docx"
    issued.edit(FUNCTION, "15.2 m", "15.6 m")
    export = ("export", issued.folder, "--to", "docx", "--document", "srs", "--output", output, "--since")
    refused = command(*export, "rev-Z")
    assert (refused.exit_code, "rev-Z" in refused.stderr, output.exists()) == (2, True, False)
    assert command(*export, "HEAD").exit_code == 0
    word = docx.Document(output)
    assert "15.2 m → 15.6 m" in "".join(word.element.xpath("//w:t/text()"))
    with_bars = [" ".join(one.text.split()) for one in word.paragraphs if one._p.xpath("w:pPr/w:pBdr/w:left")]
    assert any("15.6 m" in text for text in with_bars)
    assert all("15.6 m" in text or text.startswith("Logic diagram") for text in with_bars if text), with_bars
