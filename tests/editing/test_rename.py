"""`siltrace rename` changes a name everywhere and nothing else, or changes nothing."""

import codecs
import io
import json
import os
import random
import re
from datetime import date

import openpyxl
import pytest
import yaml

from siltrace.assessment import assess
from siltrace.editing.names import Names
from siltrace.editing.new_names import renamings
from siltrace.editing.occurrences import Occurrences
from siltrace.editing.rename_plan import planned
from siltrace.editing.text import EditedTree
from siltrace.operation.acceptance import results_of
from siltrace.reading.files.tree import Folder
from siltrace.reading.project import Reader
from support import CASES, TODAY, Plant, adding, command, files_in
from support.forms import Form
from support.length import sample
from support.trials import TRIALS, apply

FUNCTION, BOM, SHEET = "functions/SF-LEV-101.md", "sheets/bom.csv", "sheets/101.md"
AS_OF = date(2023, 12, 1)


@pytest.fixture
def plant(tmp_path):
    return Plant(tmp_path, "terminal")


def rename(plant, *words):
    run = command("rename", *words, "--project", plant.folder)
    assert run.exit_code == 0, run.output
    return run.output


def refused(plant, *words):
    before = files_in(plant.folder)
    run = command("rename", *words, "--project", plant.folder)
    assert run.exit_code == 2, run.output
    assert files_in(plant.folder) == before
    return run.output


def workbook(*rows):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(data)
    return data.getvalue()


def _everything(assessment, *renamed):
    """The words and figures of the report, in any order, with each of these names as one mark."""
    report = assessment.report()
    for finding in report["findings"]:
        del finding["file"]
    text = re.sub(r'"fingerprint": "\w+"', "", json.dumps(report, ensure_ascii=False))
    for name in renamed:
        text = re.sub(rf"(?i)(?<!\w){re.escape(name)}(?!\w)", "NAME", text)
    text = re.sub(r"\d+\.\d{9,}(e-\d+)?", lambda figure: f"{float(figure[0]):.8g}", text)
    return sorted(re.findall(r"[\w.-]*\w", text))


def _plan(tree, assessment, old, new, kind):
    index = Occurrences(tree, assessment.project)
    return planned(index, renamings(index.names, old, new, kind))


@pytest.mark.parametrize("case", ["terminal", "every-key"])
def test_any_name_gives_the_same_results_and_comes_back_to_the_same_bytes(case):
    tree = Folder(CASES / case / "project")
    reader = Reader()
    before = assess(tree, reader, TODAY)
    names = sorted(Names(before.project).spelling.items())
    for name, old in sample(random.Random(1), names, 2, 4):
        new = re.sub(r"\d+", lambda number: f"87{number[0]}", old, count=1) if re.search(r"\d", old) else f"{old}87"
        if name.kind == "tag":
            new = f"{old}X"  # acceptance cases take sensors in the order of their tags
        there = _plan(tree, before, old, new, name.kind)
        renamed = EditedTree(tree, there.files())
        after = assess(renamed, reader, TODAY)
        assert there.edits, old
        assert name not in Names(after.project).spelling, old
        assert _everything(after, new, old) == _everything(before, new, old), old
        back = _plan(renamed, after, new, old, name.kind).files()
        changed = [file for file in there.edits if back[file] != tree.read(file, 10**6)]
        assert bool(changed) == bool(re.fullmatch("LT-10[12][AB]", old)), old


def test_the_index_of_one_file(plant):
    index = Occurrences(Folder(plant.folder))
    found = [(one.line, one.column, one.end_column, one.kind, one.key) for one in index.in_file(FUNCTION)]
    assert found[0] == (2, 4, 14, "entry", "sf-lev-101")
    assert found[-2] == (10, 14, 17, "entry", "sheet-101")
    assert [index.at(FUNCTION, 8, column).key for column in (32, 39)] == ["lt-101a", "lt-101b"]
    for kind, key, place in [
        ("tag", "lt-101b", (BOM, 6)),
        ("model", "radar-5", ("data/DATA-vendors.md", plant.line_of("data/DATA-vendors.md", "RADAR"))),
        ("item", "fmea-bv-40:2", ("data/FMEA-BV-40.md", plant.line_of("data/FMEA-BV-40.md", "Seat"))),
    ]:
        assert [one[:2] for one in index.definitions(kind, key)] == [place]
    assert len(index.of("item", "fmea-bv-40:2")) == 2


def test_a_half_typed_file_is_indexed_as_words(plant):
    index = Occurrences(Folder(plant.edit(FUNCTION, "[PT-101]", "[PT-101").folder))
    assert "xv-101" in [one.key for one in index.in_file(FUNCTION)]


@pytest.mark.parametrize(
    ("old", "new", "text", "expected"),
    [
        ("XV-101", "ESV-1", "λ of XV-101, **xv-101**, XV-101/XV-102.", "λ of ESV-1, **esv-1**, ESV-1/XV-102."),
        ("XV-101", "ESV-1", "XV-1010 U1-XV-101 XV-101-SOV XV-101.pdf XV-101/102 https://a.example/XV-101", None),
        ("LT-101B", "LT-111", "LT-101A/B vote, LT-102A/B too", "LT-101A and LT-111 vote, LT-102A/B too"),
        ("LT-101B", "LT-101C", "LT-101A / B vote", "LT-101A / C vote"),
        ("Sheet 101", "Sheet 201", "sheet 101, Sheet-101, tank 101", "sheet 201, Sheet-201, tank 101"),
        ("Sheet 101", "Sheet 201", "```siltrace\nbom 101\n```", "```siltrace\nbom 201\n```"),
        ("SF-LEV-101", "SF-LEV-201", "[[SF-LEV-101:pfd_avg]]", "[[SF-LEV-201:pfd_avg]]"),
        ("PT-101", "PT-201", "[PT-101](tests/PT-101.md)", "[PT-201](tests/PT-101.md)"),
        ("BV-40", "BV-50", "A BV-40, in FMEA BV-40.", "A BV-50, in FMEA BV-50."),
    ],
)
def test_running_text(plant, old, new, text, expected):
    output = rename(plant.write("notes.md", f"{text}\n"), old, new)
    assert plant.read("notes.md") == f"{expected or text}\n"
    assert ("notes.md:1" in output) == (expected is None or ".md" in text)


def test_only_its_own_kind_loses_its_number(plant):
    rename(plant.edit(FUNCTION, "[PT-101]", "[101]"), "Sheet 101", "Sheet 201")
    assert "sheets: [100, 201]\nproof_tests: [101]\n" in plant.read(FUNCTION)
    assert "\n201,XV-101," in plant.read(BOM)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("channels: [LT-101A/B]", "channels: [LT-101A, LT-111]"),
        ("channels: ['LT-101A/B']", "channels: ['LT-101A', 'LT-111']"),
        ("channels: LT-101A/B # two", "channels: [LT-101A, LT-111] # two"),
        ("channels:\n      - LT-101A/B # two", "channels:\n      - LT-101A\n      - LT-111 # two"),
    ],
)
def test_a_shorthand_of_channels_stays_two_channels(plant, old, new):
    rename(
        plant.edit(FUNCTION, "{name: Radars, channels: [LT-101A/B]}", f"name: Radars\n    {old}"), "LT-101B", "LT-111"
    )
    assert f"    {new}\n" in plant.read(FUNCTION)


def test_a_shorthand_as_a_key_repeats_its_reason(plant):
    plant.edit(BOM, "101,XY", '101,"HL-1A/B",Lamps,,,\n101,XY')
    rename(plant.edit(*adding(SHEET, "exclusions:\n  HL-1A/B: HL-1A is a lamp")), "HL-1A", "HL-2")
    assert "exclusions:\n  HL-2: HL-2 is a lamp\n  HL-1B: HL-2 is a lamp\n" in plant.read(SHEET)
    assert '101,"HL-2, HL-1B",Lamps' in plant.read(BOM)


def test_deviations_and_live_values(plant):
    deviation = "{rule: useful-life, entry: SF-LEV-101, subject: XV-101, reason: Soon, approved_by: Manager"
    plant.edit(*adding("index.md", f"deviations: [{deviation}, expires: 2099-01-01}}]"))
    plant.write("notes.md", "`[[SF-LEV-101:effects.XV-101.action]]`\n")
    rename(plant, "XV-101", "ESV-1")
    rename(plant, "SF-LEV-101", "SF-LEV-201")
    assert "entry: SF-LEV-201, subject: ESV-1," in plant.read("index.md")
    assert plant.read("notes.md") == "`[[SF-LEV-201:effects.ESV-1.action]]`\n"


@pytest.mark.parametrize(
    ("encoding", "mark"),
    [("utf-8", codecs.BOM_UTF8), ("utf-16-le", codecs.BOM_UTF16_LE), ("windows-1253", b""), ("shift-jis", b"")],
)
def test_no_other_byte_changes(plant, encoding, mark):
    text = plant.read(BOM).replace(",", ";").replace("Solenoid", '"λ; ""two""\nlines"').replace("\n", "\r\n")
    plant.write(BOM, mark + text.encode(encoding))
    for sheet in range(100, 104) if not mark else ():
        plant.edit(*adding(f"sheets/{sheet}.md", f"encoding: {encoding}"))
    plant.write(FUNCTION, plant.read(FUNCTION).replace("XV-101 closed", "'λ\u00a0XV-101'").replace("\n", "\r\n"))
    before = files_in(plant.folder)
    rename(plant, "SOV-3", "SOV-44")
    rename(plant, "XV-101", "ESV-1")
    after = files_in(plant.folder)
    assert after[BOM] == mark + text.replace("SOV-3", "SOV-44").replace("XV-101", "ESV-1").encode(encoding)
    assert after[FUNCTION] == before[FUNCTION].replace(b"XV-101", b"ESV-1")


@pytest.mark.parametrize(
    ("old", "new", "says"),
    [
        ("XV-101", "xv-102", "is taken: it is a device tag"),
        ("XV-101", "PT-101", "is taken: it is an entry"),
        ("XV-101", "XV-099", "LOG-1 keeps records under that name"),
        ("PT-101", "PT-099", "LOG-1 keeps records under that name"),
        ("PT-101", "PT-098", "review records"),
        ("XV-101", "XV-101", "already"),
        ("XV-101", "XV-1A/B", "several tags"),
        *[("XV-101", new, "cannot be a name") for new in ("", "A,B", "A|B", "&A", "TBD", "A\nB")],
        ("Sheet 101", "201", "like Sheet 201"),
        ("PT-101", "SAT 900", "not the ID of a proof test"),
        ("XV-1011", "XV-2", "Did you mean XV-101?"),
        ("LT-101A/B", "LT-9", "one at a time"),
    ],
)
def test_a_name_that_is_refused(plant, old, new, says):
    plant.write("log.md", "---\nid: LOG-1\ntitle: Log\nretired: [XV-099, PT-099]\n---\n")
    plant.write("siltrace-reviews.txt", "PT-098\t\tReviewer\t2026-01-01\n")
    assert says in refused(plant, old, new)


def test_a_file_that_cannot_be_read_may_hide_the_name(plant):
    assert "First mend sheets/102.md" in refused(plant.edit("sheets/102.md", "]", ""), "XV-101", "ESV-1")


def test_a_place_that_is_not_found_stops_the_rename(plant):
    """YAML reads the escape as a 1."""
    plant.edit(FUNCTION, "XV-101]]", '"XV-10\\x31"]]')
    assert "would bring an error" in refused(plant, "XV-101", "ESV-1")


def test_a_result_that_would_change_stops_the_rename(plant):
    data = "| Device tag | λDU (FIT) | Data source |\n|---|---|---|\n| Own | 20 | Site records |\n"
    plant.write("data/own.md", f'---\nid: DATA-own\ntitle: Own\nvalues: {{Own: "XY-10\\x31"}}\n---\n{data}')
    assert "would change a result" in refused(plant, "XY-101", "SY-1")


def test_a_tag_that_is_spelt_like_an_entry(plant):
    for file in (BOM, FUNCTION):
        plant.edit(file, "XY-101", "PT-101")
    plant.write("notes.md", "PT-101\n[[PT-101]]\n")
    assert "--kind entry or --kind tag" in refused(plant, "PT-101", "PT-201")
    assert "notes.md:1" in rename(plant, "PT-101", "PT-201", "--kind", "entry")
    assert plant.read("notes.md") == "PT-101\n[[PT-201]]\n"
    assert "[[PT-101, XV-101]]}\nsheets: [100, 101]\nproof_tests: [PT-201]" in plant.read(FUNCTION)


def test_a_dry_run_shows_the_lines(plant):
    before = files_in(plant.folder)
    assert "-safe_state: XV-101 closed\n+safe_state: ESV-1 closed\n" in rename(plant, "XV-101", "ESV-1", "--dry-run")
    assert files_in(plant.folder) == before


def test_all_files_or_none(plant, monkeypatch):
    replace = os.replace

    def locked(source, target):
        if target.name == "bom.csv":
            raise PermissionError(13, "It is open")
        replace(source, target)

    monkeypatch.setattr(os, "replace", locked)
    assert "Nothing was written" in refused(plant, "XV-101", "ESV-1")


def test_workbook_cells_are_listed(plant):
    plant.write("sheets/bom.xlsx", workbook(*(line.split(",") for line in plant.read(BOM).splitlines())))
    plant.edit(BOM, None, None)
    for sheet in range(100, 104):
        plant.edit(f"sheets/{sheet}.md", "bom.csv", "bom.xlsx")
    assert rename(plant, "LT-101B", "LT-111", "--dry-run").count("sheets/bom.xlsx Sheet!B6: LT-101A, LT-111\n") == 1
    assert re.findall(r"Sheet!(\w+): 201", rename(plant, "Sheet 101", "Sheet 201")) == ["A6", "A7", "A8"]


def test_a_review_follows_its_entry_and_is_stale(plant):
    command("review", "PT-101", "SF-LEV-101", "--by", "Reviewer", "--project", plant.folder)
    before = files_in(plant.folder)
    assert "siltrace review --stale" in rename(plant, "SF-LEV-101", "SF-LEV-201")
    assert files_in(plant.folder)["siltrace-reviews.txt"] == before["siltrace-reviews.txt"].replace(
        b"SF-LEV-101", b"SF-LEV-201"
    )
    assert {finding.rule for finding in plant.findings()} == {"suspect-link"}
    rename(plant, "SF-LEV-201", "SF-LEV-101")
    assert files_in(plant.folder) == before


@pytest.fixture
def running(plant):
    apply(plant, ["specified"], yaml.safe_load((TRIALS / "logic.yaml").read_text(encoding="utf-8"))["snippets"])
    plant.edit("tests/SAT-100.md", "setpoint: 15.2 m\nresponse_time: 60 s\n", "cases: derived\n")
    return plant.edit(FUNCTION, "revision: A\n", "revision: A\nin_service: 2023-01-01\n")


def test_a_workbook_of_records_keeps_counting(running):
    tests = [["Date", "Procedure", "Result", "Tested by"], ["2023-11-20", "PT-101", "pass", "Technician"]]
    failures = [["Date", "Device tag", "Failure", "Class"], ["2023-11-21", "LT-101A/B", "Frozen", "DU"]]
    running.write("tests.xlsx", workbook(*tests)).write("failures.xlsx", workbook(*failures))
    running.write("log.md", "---\nid: LOG-1\ntitle: Log\nother_tags: ignore\ntable: [tests.xlsx, failures.xlsx]\n---\n")
    before, alerts = files_in(running.folder), running.load().status(AS_OF).report()["alerts"]
    for old, new in [("PT-101", "PT-201"), ("PT-201", "PT-301"), ("LT-101B", "LT-101C")]:
        assert "LOG-1 keeps the records" in rename(running, old, new)
    assert "values: {Procedure: {PT-101: PT-301}, Device tag: {LT-101A/B: LT-101A/C}}\n" in running.read("log.md")
    status = running.load().status(AS_OF).report()
    assert status["tests"]["PT-301"]["due"] == "2024-11-19"  # 365 days after the test
    assert [alert["rule"] for alert in status["alerts"]] == [alert["rule"] for alert in alerts]
    assert "LT-101C" in str(status["alerts"])
    assert "keeps records under that name" in refused(running, "PT-102", "PT-101")
    rename(running, "PT-301", "PT-101")
    rename(running, "LT-101C", "LT-101B")
    assert files_in(running.folder) == before


@pytest.mark.parametrize(("old", "new"), [("PT-101", "PT-201"), ("XV-101", "ESV-1"), ("SF-LEV-101", "SF-LEV-201")])
def test_a_filled_form_keeps_counting(running, old, new):
    for entry, name in (("PT-101", "test.xlsx"), ("SAT 100", "sat.xlsx")):
        Form(running, entry, name).fill(date(2023, 11, 20)).save()
    before = files_in(running.write("log.md", "---\nid: LOG-1\ntitle: Log\ntable: [test.xlsx, sat.xlsx]\n---\n").folder)
    assert "New:" not in rename(running, old, new)
    assessment = running.load()
    assert assessment.status(AS_OF).report()["tests"][new if old == "PT-101" else "PT-101"]["due"] == "2024-11-19"
    assert {result.has_passed for result in results_of(assessment.analysis, assessment.project.find("SAT 100"))} == {
        True
    }
    rename(running, new, old)
    assert files_in(running.folder) == before


def test_a_rename_does_not_bring_an_outdated_form_up_to_date(running):
    Form(running, "PT-101").fill(date(2023, 11, 20)).save()
    running.write("log.md", "---\nid: LOG-1\ntitle: Log\ntable: form.xlsx\n---\n")
    rename(running.edit("typicals/TYP-OVERFILL-TEST.md", "within 50 s", "within 40 s"), "XV-101", "ESV-1")
    assert "incomplete-form" in {finding.rule for finding in running.findings()}
    assert running.load().status(AS_OF).report()["tests"]["PT-101"]["due"] == "2024-01-01"
