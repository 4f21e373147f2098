"""A review is of the entry's own share of its neighbours, and stale reviews are answered at once."""

import pytest

from siltrace.analysis.dependencies import Dependencies
from siltrace.assessment import assess
from siltrace.model.findings import CannotRun
from siltrace.model.project import Review
from siltrace.reading.project import Reader
from siltrace.reading.reviews import format_reviews
from siltrace.review.records import with_reviews
from siltrace.views.rendering import render_entry
from support import CASES, TODAY, Plant, command, files_in
from support.damage import Memory

RECORDS, BOM, DATA, HAZARD = "siltrace-reviews.txt", "sheets/bom.csv", "data/DATA-vendors.md", "HA-LEV-100.md"
TERMINAL, READER = files_in(CASES / "terminal" / "project"), Reader()
TANKS = {"SF-LEV-101", "SF-LEV-102", "SF-LEV-103"}
TESTS = {"PT-101", "PT-102", "PT-103"}


def edited(files, *edits):
    files = dict(files)
    for name, old, new in edits:
        assert old is None or old.encode() in files[name], old
        files[name] = new.encode() if old is None else files[name].replace(old.encode(), new.encode(), 1)
    return files


def load(files, today=TODAY):
    return assess(Memory(files), READER, today)


def reviewed(files, ids=TANKS | TESTS, by="Assessor", **options):
    assessment = load(files)
    entries = [assessment.project.find(name) for name in sorted(ids)]
    return files | {RECORDS: with_reviews(assessment, entries, by, **options).encode()}


def reviewed_as_released(files):
    """0.2.0 recorded the whole of each neighbour, and of the data only the row that a device went by."""
    assessment = load(files)
    function, dependencies = assessment.project.find("SF-LEV-101"), Dependencies(assessment.analysis)
    records = [
        Review(function.id, other.id, "Assessor", TODAY, dependencies.digests(function, other))
        for other in dependencies.of(function)
    ]
    for record in records:
        if "XY-101" in record.digests:
            record.digests.pop("SOV-3", None)
    return files | {RECORDS: format_reviews(records, []).encode()}


def suspects(files, today=TODAY):
    return [finding for finding in load(files, today).findings if finding.rule == "suspect-link"]


def stale(files):
    return {finding.entry for finding in suspects(files)}


def scenario(tank):
    cause = "{name: Ship pumps on, frequency: 0.1 /yr}"
    return f"  - {{name: Tank {tank}, function: SF-LEV-{tank}, tolerable_frequency: 5e-3 /yr, causes: [{cause}]}}\n"


def tank(file):
    return TERMINAL[file].decode().replace("103", "104")


SCENARIOS = HAZARD, "lopa_reference:", f"scenarios:\n{scenario(101)}{scenario(102)}lopa_reference:"
FOURTH_TANK = (
    *((file.replace("103", "104"), None, tank(file)) for file in TERMINAL if "103" in file),
    (BOM, "103,LT-103,", "104,LT-104,Radar,RADAR-5,,\n104,XY-104,Solenoid,SOV-3,,\n103,LT-103,"),
    (BOM, "103,LT-103,", "104,XV-104,Inlet valve,BV-40,A,2\n103,LT-103,"),
    *((file, "SF-LEV-103]", "SF-LEV-103, SF-LEV-104]") for file in (HAZARD, "sheets/100.md", "tests/SAT-100.md")),
    ("tests/SAT-100.md", " 103]", " 103, 104]"),
    (HAZARD, "scenarios:\n", f"scenarios:\n{scenario(104)}"),
    ("sheets/100.md", "title:", "revision: B\ntitle:"),
)


@pytest.fixture(scope="module")
def terminal():
    return reviewed(edited(TERMINAL, SCENARIOS))


def test_a_new_tank_with_every_link_written_makes_no_other_stale(terminal):
    assert [finding.message for finding in load(edited(terminal, *FOURTH_TANK)).findings if finding.fails()] == []
    assert stale(edited(terminal, *FOURTH_TANK)) == set()


@pytest.mark.parametrize(
    ("edit", "reached"),
    [
        ((HAZARD, "0.1 /yr", "0.11 /yr"), {"SF-LEV-101"}),
        ((BOM, "XV-102,Inlet valve", "XV-102,Gate valve"), {"SF-LEV-102", "PT-102"}),
        ((BOM, "Terminals", "Spring terminals"), TANKS | TESTS),
        (("sheets/101.md", "title:", "revision: B\ntitle:"), {"SF-LEV-101", "PT-101"}),
        (("index.md", "mttr: 8 h", "mttr: 9 h"), TANKS | TESTS),
        (("functions/SF-LEV-101.md", "like:", "mttr: 9 h\nlike:"), {"SF-LEV-101", "PT-101"}),
        ((DATA, "| SOV-3 |", "| SOV-4 | A | 3 | 400 | 0 | 90 | 100% | | | | Safety manual |\n| SOV-3 |"), set()),
        ((DATA, "are invented", "are made up"), TANKS),
    ],
    ids=["a scenario", "a valve", "all's device", "its own sheet", "a default", "itself", "unused data", "prose"],
)
def test_a_change_reaches_those_whom_it_concerns_once(terminal, edit, reached):
    assert sorted(finding.entry for finding in suspects(edited(terminal, edit))) == sorted(reached)


def test_a_default_that_is_overridden_is_not_inherited():
    files = reviewed(edited(TERMINAL, ("functions/SF-LEV-101.md", "like:", "mttr: 12 h\nlike:")), TANKS)
    assert stale(edited(files, ("index.md", "mttr: 8 h", "mttr: 9 h"))) == TANKS - {"SF-LEV-101"}


def test_the_revision_of_a_shared_drawing_that_is_kept_elsewhere_counts():
    files = reviewed(edited(TERMINAL, ("sheets/100.md", "title:", "drawing: https://example.invalid/100\ntitle:")))
    assert stale(edited(files, ("sheets/100.md", "title:", "revision: B\ntitle:"))) == TANKS | TESTS


def test_a_change_on_anothers_sheet_reaches_it_through_a_shared_device(terminal):
    files = edited(terminal, (BOM, "102,XY-102,", "102,XY-101,Solenoid,SOV-3,,1\n102,XY-102,"))
    (finding,) = (finding for finding in suspects(files) if finding.entry == "SF-LEV-101")
    assert "its results" in finding.message


def test_the_calendar_alone_makes_no_review_stale():
    expiring = (
        DATA,
        "| Data source |\n|---|---|---|---|---|---|---|---|---|\n",
        "| Valid until |\n|" + "---|" * 9 + "\n",
    )
    files = reviewed(edited(TERMINAL, expiring, (DATA, "17-201 | Safety manual", "17-201 | 2027-01-31")))
    later = TODAY.replace(year=2028)
    assert len(load(files, later).findings) > len(load(files).findings)
    assert suspects(files, later) == []


def test_a_released_record_still_depends_on_the_whole_neighbour():
    files = reviewed_as_released(edited(TERMINAL, SCENARIOS))
    assert suspects(files) == []
    assert {finding.subject for finding in suspects(edited(files, *FOURTH_TANK))} == {"HA-LEV-100", "Sheet 100"}


@pytest.mark.parametrize(("on_bom", "is_stale"), [("A,3", False), (",", True)])
def test_cells_from_a_models_row_stale_a_released_record_only_if_they_move_something(on_bom, is_stale):
    own_row = "| Device tag | λS (FIT) | λDD (FIT) | λDU (FIT) | Proof test coverage | Data source |\n"
    own_row += "|---|---|---|---|---|---|\n| XY-101 | 400 | 0 | 140 | 100% | Site records |\n\n| Model |"
    files = edited(TERMINAL, (DATA, "| Model |", own_row), (BOM, "SOV-3,,", f"SOV-3,{on_bom}"))
    assert bool(suspects(reviewed_as_released(files))) == is_stale


def test_an_editorial_review_is_shown_and_keeps_the_earlier_name(terminal):
    files = reviewed(edited(terminal, (DATA, "are invented", "are made up")), TANKS, "Checker", editorial=True)
    assessment = load(files)
    assert suspects(files) == []
    records = {(one.dependency == "DATA-vendors", one.by, one.is_editorial) for one in assessment.project.reviews}
    assert records == {(True, "Checker", True), (False, "Assessor", False)}
    page = render_entry(assessment, assessment.project.find("SF-LEV-101"))
    assert "by Checker, as an editorial change" in page.above + page.below


def test_what_moves_a_result_or_was_never_reviewed_is_not_editorial(terminal):
    with pytest.raises(CannotRun, match="moved its results"):
        reviewed(edited(terminal, (DATA, "| 900 | 80 |", "| 900 | 90 |")), TANKS, editorial=True)
    with pytest.raises(CannotRun, match="no review yet"):
        reviewed(TERMINAL, editorial=True)


def test_a_record_of_an_unknown_form_is_unreadable(terminal):
    files = edited(terminal, (RECORDS, "\t@form=2", "\t@form=3"))
    assert "unreadable" in {finding.rule for finding in load(files).findings}


def test_stale_shows_each_change_once_and_records_all(tmp_path, terminal):
    plant = Plant(tmp_path, "terminal").apply([SCENARIOS]).write(RECORDS, terminal[RECORDS])
    plant.edit(DATA, "| 900 | 80 |", "| 900 | 90 |")
    arguments = "review", "--by", "Checker", "--project", plant.folder
    assert command(*arguments).exit_code == 2
    assert command(*arguments, "--stale").stdout.split("\n")[:4] == [
        "DATA-vendors has changed: RADAR-5.",
        "  It reaches SF-LEV-101, SF-LEV-102, SF-LEV-103.",
        "Results or findings moved in SF-LEV-101, SF-LEV-102, SF-LEV-103.",
        "Recorded 3 reviews.",
    ]
    assert "No review is stale" in command(*arguments, "--stale").stdout
