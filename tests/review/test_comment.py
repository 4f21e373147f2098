"""The comment on a pull request, as its reviewer reads it."""

import re
import shutil

import openpyxl
import pytest

from siltrace.assessment import assess
from siltrace.reading.files.tree import Folder
from siltrace.reading.project import Reader
from siltrace.review.comparison import Comparison
from siltrace.views.difference.comment import as_html, as_markdown
from support import FMEA, FUNCTION, HAZARD, SAT, SRS, Plant, adding, command
from support.refinery import SIGNED

DATA, COMMAND = "data/DATA-tank-farm.md", "`siltrace review --stale --by NAME`"
RADAR = (DATA, "| 900 | 120 |", "| 900 | 130 |")


class Base:
    """A project before a change."""

    def __init__(self, plant):
        self.plant, self.reader = plant, Reader()
        self.before = assess(Folder(plant.folder), self.reader)

    def compare(self, plant=None):
        return Comparison(self.before, assess(Folder((plant or self.plant).folder), self.reader))

    def comment(self, plant=None):
        return as_markdown(self.compare(plant), "Compared.")


def reviewed(plant, *ids):
    assert command("review", *ids, "--by", "Checker", "--project", plant.folder).exit_code == 0
    return plant


def revised(plant, name):
    return plant.write(name, re.sub(r"(?m)^revision: .*$", "revision: Z", plant.read(name), count=1))


def items(comment):
    """Each change's line, with the lines below it."""
    found = re.findall(r"(?m)^- (\*\*.*)((?:\n  - .*)*)", comment)
    return {head: below.split("\n  - ")[1:] for head, below in found}


@pytest.fixture(scope="module")
def base(tmp_path_factory):
    plant = Plant(tmp_path_factory.mktemp("reviewed"), "example")
    entries = plant.load().project.entries.values()
    return Base(reviewed(plant, *(entry.id for entry in entries)))


@pytest.fixture
def changed(base, example):
    shutil.copy(base.plant.folder / "siltrace-reviews.txt", example.folder)
    return example


def test_a_word_in_the_srs(base, changed):
    comparison = base.compare(revised(changed.edit(SRS, "preheated feed", "heated feed"), SRS))
    comment = as_markdown(comparison, "Compared.")
    assert len(comment.splitlines()) <= 10, comment
    assert (comparison.headline, comparison.fails) == ("judgement", True)
    assert "**! This change needs judgement on 1 point**\n" in comment
    assert (comment.count(COMMAND), "`siltrace check` fails" in comment, "→ Z" in comment) == (1, True, True)
    assert {finding["rule"] for finding in comparison.report()["new_findings"]} == {"suspect-link"}
    assert all(f"{name}</" in as_html(comparison, "") for name in comparison.stale_reviews)


def test_a_failure_rate(base, changed):
    comment = base.comment(revised(changed.edit(*RADAR), DATA))
    assert len(comment.splitlines()) <= 25, comment
    assert "**! This change weakens 1 thing**" in comment
    ((head, effects),) = items(comment).items()
    assert head == "**Changed λDU** in DATA-tank-farm: RADAR-5, λDU: 120 FIT → 130 FIT"
    assert re.findall(r"SF-LEV-(\d+)", " ".join(effects)) == ["401", "402", "403", "404"]


def as_tank_405(text):
    return text.replace("403", "405").replace("413", "415") if isinstance(text, str) else text


def with_tank_405(plant):
    """A copy of tank 403, with its rows in the bill of materials, the HAZOP and the LOPA."""
    for name in ("functions/SF-LEV-403.md", "sheets/403.md", "tests/PT-403.md"):
        plant.write(as_tank_405(name), as_tank_405(plant.read(name)))
    plant.edit(*adding("functions/SF-LEV-405.md", "in_service: 2026-12-01"))
    bom = plant.read("sheets/tank-farm-bom.csv")
    plant.write("sheets/tank-farm-bom.csv", bom + as_tank_405("".join(re.findall(r"(?m)^403,.*\n", bom))))
    study = openpyxl.load_workbook(plant.folder / "hazards/HA-LEV-400.xlsx")
    for tab in study:
        merged = [cells for cells in tab.merged_cells.ranges if "403" in tab.cell(cells.min_row, 1).value]
        rows = list(tab.iter_rows(merged[0].min_row, merged[0].max_row, values_only=True))
        shift = tab.max_row + 1 - merged[0].min_row
        for row in rows:
            tab.append([as_tank_405(cell) for cell in row])
        for cells in merged:
            tab.merge_cells(None, cells.min_row + shift, cells.min_col, cells.max_row + shift, cells.max_col)
    study.save(plant.folder / "hazards/HA-LEV-400.xlsx")
    for document in ("hazards/HA-LEV-400.md", "typicals/TYP-OVERFILL-TEST.md", SRS):
        revised(plant, document)
    return plant


def test_one_more_tank(base, changed):
    comparison = base.compare(with_tank_405(changed))
    comment = as_markdown(comparison, "Compared.")
    assert len(comment.splitlines()) <= 40, comment
    assert comparison.headline == "judgement"
    assert not re.search(r"(SF-LEV|PT)-40[1-4]", comment)
    assert "Independent high level alarm: " in comment


def test_a_new_scenario_of_an_existing_function_still_weakens(plant):
    base = Base(plant)
    scenario = (
        "scenarios:\n  - {name: Fire, function: SF-PRES-001, tolerable_frequency: 1e-5 /yr,\n"
        "     causes: [{name: Leak, frequency: 0.01 /yr, layers: [{name: Luck, pfd: 0.1}]}]}\n"
    )
    comment = base.comment(plant.edit(HAZARD, "scenarios:\n", scenario))
    assert "### What this weakens\n\n- **Added; More credit** in HA-PRES-001: scenarios.Fire; " in comment


def test_the_cells_of_one_row_are_one_change(base, changed):
    comment = base.comment(changed.edit(DATA, "| 900 | 120 |", "| 910 | 130 |"))
    ((head, effects),) = items(comment).items()
    assert ("900 FIT → 910 FIT" in head, "120 FIT → 130 FIT" in head, bool(effects)) == (True, True, True)


@pytest.mark.parametrize(("cell", "changed"), [("SF-LEV-101", []), ("SF-LEV-101; SF-LEV-102", ["Sheet 101"])])
def test_a_functions_cell_that_is_derived_anyway_is_no_change(tmp_path, cell, changed):
    terminal = Plant(tmp_path, "terminal").edit(*adding(SRS, "back_links: derived"))
    bom = terminal.read("sheets/bom.csv")
    terminal.edit("sheets/bom.csv", "Type,SC", "Type,SC,Functions").edit("sheets/bom.csv", "A,2\n", f"A,2,{cell}\n")
    assert list(Base(terminal).compare(terminal.write("sheets/bom.csv", bom)).report()["changed"]) == changed


def test_a_new_record_of_a_log_is_quoted(base, changed):
    log = changed.read("logs/LOG-tests.csv")
    record = re.sub(r"\d\d\.\d\d\.\d{4}", "01.12.2026", log.splitlines()[-1])
    (head,) = items(base.comment(changed.write("logs/LOG-tests.csv", f"{log}{record}\n")))
    assert ("1 row of tests" in head, "01.12.2026" in head) == (True, True)


def test_each_effect_stands_below_its_own_change(base, changed):
    comment = base.comment(changed.edit(*RADAR).edit(FMEA, "83%", "82%").edit(SRS, "preheated feed", "heated feed"))
    functions = {
        head.split("**")[1]: set(re.findall(r"SF-\w+", " ".join(effects))) for head, effects in items(comment).items()
    }
    assert functions == {"Changed λDU": {"SF-LEV"}, "Changed DC": {"SF-PRES"}, "Text changed": set()}
    assert "weakens 2 things and needs judgement on 1 point" in comment


@pytest.mark.parametrize(
    ("edit", "headline"),
    [
        ((FUNCTION, "6 months", "7 months"), "weakens 1 thing and needs judgement on 1 point"),
        ((SRS, "mttr: 8 h", "mttr: 9 h"), "weakens 1 thing and needs judgement on 2 points"),
    ],
)
def test_no_single_change_is_blamed_for_a_shared_effect(plant, edit, headline):
    comment = Base(plant).comment(plant.edit(FMEA, "83%", "82%").edit(*edit))
    (head,) = (head for head, effects in items(comment).items() if effects)
    assert head.startswith("**Effects of several changes together**")
    assert headline in comment


def test_a_change_with_a_worse_effect_is_not_folded_with_its_like(tmp_path):
    terminal = Plant(tmp_path, "terminal")
    spares = "".join(f"| SPARE-{number} | 0 | 0 | 10 |\n" for number in range(6))
    table = f"---\nid: DATA-a\ntitle: Spares\n---\n\n| Model | λS (FIT) | λDD (FIT) | λDU (FIT) |\n|-|-|-|-|\n{spares}"
    base = Base(terminal.write("data/DATA-a.md", table))
    terminal.write("data/DATA-a.md", table.replace("| 10 |", "| 11 |"))
    comment = base.comment(terminal.edit("data/DATA-vendors.md", "| 900 | 80 |", "| 900 | 90 |"))
    assert "RADAR-5, λDU: 80 FIT → 90 FIT\n  - **Result got worse**" in comment
    assert ("2 more, in DATA-a" in comment, "SPARE-5, λDU: 10 FIT → 11 FIT" in comment) == (True, True)


def test_stale_reviews_alone_are_neither_red_nor_green(plant):
    base = Base(reviewed(plant.edit(*adding(SAT, SIGNED)), "SAT 201"))
    comparison = base.compare(plant.edit(*adding(FUNCTION, "prepared_by: Engineer")))
    assert (comparison.headline, comparison.report()["ok"]) == ("judgement", False)
    assert "**! This change makes 1 review stale**" in as_markdown(comparison, "")
    assert comparison.stale_reviews == ["SAT 201"]


def test_recording_a_stale_review_weakens_nothing_but_removing_it_does(plant):
    base = Base(reviewed(plant, "SF-PRES-001").edit(FMEA, "83%", "84%"))
    comment = base.comment(reviewed(plant, "SF-PRES-001"))
    assert ("Stale review recorded again" in comment, "weakens" in comment) == (True, False)
    assert base.compare(plant.edit("siltrace-reviews.txt", None, None)).headline == "weakened"


def test_a_new_record_is_one_item_and_its_values_are_folded(plant):
    base = Base(plant)
    group = "subsystems:\n  - {name: Spare, role: sensor, voting: 1oo1, channels: [+300-B9.9]}\n"
    comment = base.comment(plant.edit(FUNCTION, "subsystems:\n", group))
    assert "**Added** in SF-PRES-001: subsystems.Spare" in items(comment)
    assert "channels +300-B9.9" in comment.partition("What else changed")[2]


@pytest.mark.parametrize("text", ["#2", "!3", "@name", ":fire:", ":+1:", "GH-4", "%5", "&6", "~bug"])
def test_a_reference_stays_text(plant, text):
    comment = Base(plant).comment(plant.edit(SAT, "Trip each", f"Trip {text} each"))
    shown = comment.replace("&amp;", "&").replace("&#126;", "~")
    assert (text in shown.replace("&#8288;", "\N{WORD JOINER}"), text in shown.replace("&#8288;", "")) == (False, True)
