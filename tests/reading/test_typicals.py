"""Typicals: what is inherited, what a mistake costs, and how they are imported, compared and shown."""

import random
import re

import jsonschema
import pytest

from siltrace.assessment import assess
from siltrace.reading.files.tree import Folder
from siltrace.reading.project import Reader
from siltrace.views.reference import json_schema
from siltrace.views.rendering import render_entry
from support import Plant, adding, command

TYPICAL = """---
id: TYP-TRIP
title: Level trip
for: function
hazards: [HA-LEV-001]
sil: 2
proof_test_interval: 12 months
setpoint: 90% of span
requirements: {manual_shutdown: A push button, startup: No override}
subsystems:
  - {name: Switch, role: sensor, mttr: 8 h}
  - {name: Relay, role: logic, channels: [KR-101]}
  - {name: Valve, role: final}
---
"""
TYPICAL_TEST = """---
id: TYP-TEST
title: Level test
for: proof-test
interval: 12 months
---

| FMEA item | Action | Pass criteria |
|---|---|---|
| 1 | Wet the fork | It switches |
| 3 | Drop the relay | Its contact opens |
"""
LIKE_TYPICALS = [
    ("typical.md", None, TYPICAL),
    ("typical-test.md", None, TYPICAL_TEST),
    ("function.md", "hazards: [HA-LEV-001]\nsil: 2\nproof_test_interval: 12 months\n", "like: TYP-TRIP\n"),
    ("function.md", "setpoint: 90% of span\n", ""),
    ("function.md", "role: sensor, ", ""),
    ("function.md", "role: final, ", ""),
    ("function.md", "  - {name: Relay, role: logic, channels: [KR-101]}\n", ""),
    ("test.md", "interval: 12 months\n", "like: TYP-TEST\n"),
    ("test.md", "| 1 | Wet the fork | It switches |\n| 3 | Drop the relay | Its contact opens |\n", ""),
]
FUNCTION = "SF-LEV-001"


@pytest.fixture
def tank(tmp_path):
    return Plant(tmp_path, "tank").apply(LIKE_TYPICALS)


def test_the_results_are_those_of_the_plant_written_in_full(tank, tmp_path):
    assert tank.findings() == []
    assert tank.results(FUNCTION) == Plant(tmp_path / "full", "tank").results(FUNCTION)


@pytest.mark.parametrize("seed", range(5))
def test_it_does_not_matter_which_keys_stand_in_the_typical(tmp_path, seed):
    plant = Plant(tmp_path, "tank")
    expected = plant.results(FUNCTION)
    lines = re.findall(r"(?m)^(?!id|title|revision)\w+: .+\n", plant.read("function.md"))
    moved = random.Random(seed).sample(lines, len(lines) // 2)
    plant.apply([*(("function.md", line, "") for line in moved), adding("function.md", "like: TYP-A")])
    plant.write("typical.md", f"---\nid: TYP-A\ntitle: Trip\nfor: function\n{''.join(moved)}---\n")
    assert (plant.findings(), plant.results(FUNCTION)) == ([], expected)


def test_the_entry_comes_before_the_typical_and_that_before_the_defaults(tank):
    tank.apply(
        [adding("typical.md", "mttr: 24 h\nstatus: review"), adding("function.md", "requirements: {startup: Own}")]
    )
    function = tank.load().project.find(FUNCTION)
    assert (function.mttr, function.reset, function.status) == (24, "manual", "draft")
    assert function.requirements == {"manual_shutdown": "A push button", "startup": "Own"}


MISTAKES = {
    "a bad value": ("typical.md", "mttr: 8 h", "mttr: soon", "invalid-value"),
    "a mistyped key": ("typical.md", "sil:", "sill:", "unknown-field"),
    "a key of the other kind": (*adding("typical.md", "end_to_end: Trip it"), "unknown-field"),
    "no role": ("typical.md", "role: sensor, ", "", "missing-field"),
    "a placeholder": ("typical.md", "90% of span", "TBD", "missing-field"),
    "design rates without λDU": ("typical.md", "mttr: 8 h", "design: {type: A}", "missing-field"),
    "no for": ("typical.md", "for: function\n", "", "missing-field"),
    "a mistyped for": ("typical.md", "for: function", "for: fnction", "invalid-value"),
    "a typical like another": (*adding("typical.md", "like: TYP-TEST"), "invalid-value"),
    "unclosed front matter": ("typical.md", "final}\n---", "final}", "invalid-front-matter"),
    "a hazard that is not there": ("typical.md", "HA-LEV-001", "HA-LEV-002", "broken-link"),
    "a bad value in a typical test": ("typical-test.md", "12 months", "often", "invalid-value"),
    "a missing typical": ("function.md", "TYP-TRIP", "TYP-TRAP", "broken-link"),
    "a typical for tests": ("function.md", "TYP-TRIP", "TYP-TEST", "broken-link"),
    "a test like a function": ("test.md", "TYP-TEST", "TYP-TRIP", "broken-link"),
    "a mistyped like": ("function.md", "like:", "lik:", "unknown-field"),
    "a name that nearly matches": ("function.md", "name: Valve", "name: Valves, role: final", "invalid-value"),
    "another name and no role": ("function.md", "name: Valve", "name: Inlet", "invalid-value"),
    "a name twice": ("function.md", "name: Valve", "name: switch", "invalid-value"),
}


@pytest.mark.parametrize(("file", "old", "new", "rule"), MISTAKES.values(), ids=MISTAKES)
def test_a_mistake_is_one_finding_and_no_pass(tank, file, old, new, rule):
    tank.edit(file, old, new)
    assert [(finding.rule, finding.where.file) for finding in tank.findings()] == [(rule, file)]
    assert tank.results(FUNCTION)["verdict"] != "pass"
    if file.startswith("typical"):
        assert "reaches 1 function" in tank.findings()[0].problem
    assessment = tank.load()
    assert all(render_entry(assessment, entry).above for entry in assessment.project.entries.values())


def test_like_among_the_defaults_is_refused(tank):
    tank.edit("index.md", "defaults: {", "defaults: {like: TYP-TRIP, ")
    assert [(finding.rule, finding.subject) for finding in tank.findings()] == [("invalid-value", "like")]


def test_a_page_named_like_a_typical_stays_a_page(tmp_path):
    plant = Plant(tmp_path, "tank").write("TYP-notes.md", "---\nfor: operators\n---\n\nNotes.\n")
    assert plant.findings() == []


def test_a_reader_that_is_kept_follows_the_typical(tank):
    reader = Reader()
    assert assess(Folder(tank.folder), reader).project.find(FUNCTION).sil == 2
    tank.edit("typical.md", "sil: 2", "sil: 3")
    project = assess(Folder(tank.folder), reader).project
    assert project.find(FUNCTION).sil == 3
    assert [len(table.rows) for table in project.find("PT-101").content.tables] == [2, 1]


def test_pages_mark_what_is_inherited_and_search_finds_it(tank):
    assessment = tank.load()
    pages = {entry.id: render_entry(assessment, entry) for entry in assessment.project.entries.values()}
    text = {name: re.sub("<[^>]+>", "", page.above + page.below) for name, page in pages.items()}
    assert "90% of span (from TYP-TRIP)" in text[FUNCTION]
    assert "MTTR: 8 h (from TYP-TRIP)" in text[FUNCTION]
    assert "Based onTYP-TEST" in text["PT-101"]
    assert FUNCTION in text["TYP-TRIP"]
    assert "90% of span" in pages[FUNCTION].keywords


@pytest.mark.parametrize(
    ("file", "old", "new", "typical", "user"),
    [
        pytest.param("typical.md", "mttr: 8 h", "mttr: 4 h", "TYP-TRIP", FUNCTION, id="in a subsystem"),
        pytest.param("typical.md", "mttr: 8 h", "mttr: 8 h, route: 2H", "TYP-TRIP", FUNCTION, id="over a default"),
        pytest.param("typical.md", "sil: 2", "sil: 1", "TYP-TRIP", FUNCTION, id="a key"),
        pytest.param("typical-test.md", "It switches", "It trips", "TYP-TEST", "PT-101", id="a step"),
    ],
)
def test_a_change_to_a_typical_is_one_change(tank, file, old, new, typical, user):
    report = tank.commit().edit(file, old, new).diff()
    assert {name: len(changes) for name, changes in report["changed"].items()} == {typical: 1}
    assert user in report["impacted"]
    assert report["headline"] != "clear"


def test_an_override_is_the_function_s_change(tank):
    report = tank.commit().apply([adding("function.md", "sil: 1")]).diff()
    assert list(report["changed"]) == [FUNCTION]


def test_the_schema_knows_the_keys_of_each_kind():
    validator = jsonschema.Draft202012Validator(json_schema())
    typical = {"id": "TYP-A", "title": "Trip", "for": "function"}
    assert validator.is_valid(typical | {"sil": 2})
    assert not validator.is_valid(typical | {"interval": "1 year"})
    assert validator.is_valid({"id": "PT-101", "title": "Test", "like": "TYP-A"})
    assert not validator.is_valid({"id": "PT-101", "title": "Test"})


def imported_plant(folder, count):
    """A plant from a SIF list. Each function is tested less often than the one before."""
    plant = Plant(folder, "tank")
    for name in ("fmea", "function", "sat", "sheet", "test"):
        plant.edit(f"{name}.md", None, None)
    plant.write("hazard.md", "---\nid: HA-LEV-001\ntitle: Overflow\nlopa_reference: LOPA 7\nfunctions: []\n---\n")
    design = "design: {lambda_du: 100 FIT, lambda_s: 900 FIT, type: A, sc: 2}"
    plant.write("typical.md", TYPICAL).apply(
        [
            adding("typical.md", "logic: Close\nsafe_state: Closed\nresponse_time: 20 s\nbypass: none"),
            ("typical.md", "mttr: 8 h", design),
            ("typical.md", "[KR-101]", f"[KR-101], {design}"),
            (
                "typical.md",
                "role: final",
                "role: final, design: {lambda_du: 200 FIT, lambda_s: 9000 FIT, type: A, sc: 2}",
            ),
        ]
    )
    rows = [f"SF-LEV-{n},Tank {n},TYP-TRIP,2,LSH-{n},XY-{n}; XV-{n},{n + 200} days" for n in range(100, 100 + count)]
    source = folder / "sifs.csv"
    source.write_text("\n".join(["SIF ID,Name,Typical,Target SIL,Sensors,Final elements,Test interval", *rows]))
    output = command("import", source, "--project", plant.folder).output
    return plant.edit("hazard.md", "functions: []", re.search(r"(?m)^functions: .*", output)[0])


def test_a_sif_list_and_a_typical_make_a_verified_plant(tmp_path):
    plant = imported_plant(tmp_path, 3)
    assert plant.errors() == []
    assert plant.results("SF-LEV-101")["verdict"] == "pass"
    text = plant.read("functions/SF-LEV-101.md")
    assert "  - {name: Valve, channels: [[XY-101, XV-101]]}" in text
    assert "setpoint" not in text


def test_an_import_refuses_a_typical_that_is_not_there(tank, tmp_path):
    (tmp_path / "sifs.csv").write_text("SIF ID,Name,Typical,Target SIL\nSF-LEV-002,Tank 2,TYP-TRAP,2\n")
    result = command("import", tmp_path / "sifs.csv", "--project", tank.folder)
    assert result.exit_code != 0
    assert "Did you mean TYP-TRIP?" in result.output


def test_a_comment_on_many_functions_starts_with_the_worst_and_stays_short(tmp_path):
    plant = imported_plant(tmp_path, 60).commit().edit("typical.md", "200 FIT", "2500 FIT")
    comment = command("diff", "HEAD", "--project", plant.folder).stdout
    unfolded = re.sub(r"(?s)<details>.*?</details>", "", comment)
    assert re.search(r"SF-LEV-\d+", unfolded)[0] == "SF-LEV-159"
    assert len([line for line in unfolded.split("\n") if line]) < 60
