"""Writing each link once saves typing, and must change no result and hide no gap."""

import random
import re

import pytest
import yaml

from siltrace.analysis.systems import Owner, owner_of
from siltrace.assessment import assess
from siltrace.reading.project import Reader
from support import TODAY, command
from support.damage import Memory
from support.tank_farm import TankFarm

SEEDS = range(2)
FORWARD = {"HA": "hazards", "FMEA": "fmeas", "PT": "proof_tests", "SAT": "sats"}


def edited(text, change):
    _, front, body = text.split("---\n", 2)
    keys = yaml.safe_load(front)
    change(keys)
    return f"---\n{yaml.safe_dump(keys, sort_keys=False, allow_unicode=True)}---\n{body}"


def each_link_once(files, seed):
    """For each kind, chance picks the end that keeps the link. Only an FMEA keeps its sheets."""
    chance = random.Random(seed)
    at_function = {prefix: chance.random() < 0.5 for prefix in FORWARD}

    def change(keys):
        prefix = re.match("[A-Za-z]+", keys["id"])[0]
        dropped = [] if prefix == "FMEA" else ["sheets"]
        if prefix == "SRS":
            keys["back_links"] = "derived"
        elif prefix in ("SF", "TYP"):
            dropped += [key for other, key in FORWARD.items() if not at_function[other]]
        elif at_function.get(prefix, True):
            dropped += ["function", "functions"]
        for key in dropped:
            keys.pop(key, None)

    return {name: edited(text, change) if name.endswith(".md") else text for name, text in files.items()}


def assessed(files, reader=None):
    return assess(Memory({name: text.encode() for name, text in files.items()}), reader, TODAY)


def without_lines(value):
    if isinstance(value, dict):
        return {name: without_lines(inner) for name, inner in value.items() if name != "line"}
    return [without_lines(inner) for inner in value] if isinstance(value, list) else value


def links(assessment):
    plant = assessment.analysis.plant
    entries = [entry for entry in assessment.project.entries.values() if entry.about.name != "typical"]
    return {(one.id, key): {other.id for other in plant.named(one, key)} for one in entries for key in one.links}


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("form", [TankFarm.written_once, TankFarm.written_out])
def test_both_forms_give_the_same_report(form, seed):
    files = {
        name: edited(text, dict) if name.endswith(".md") else text for name, text in form(TankFarm(7, seed)).items()
    }
    both_ends, once = assessed(files), assessed(each_link_once(files, seed))
    assert both_ends.ok
    assert without_lines(once.report()) == without_lines(both_ends.report())
    assert links(once) == links(both_ends)


def replacing(name, pattern, new):
    def plant(files, tank):
        path = name.format(tank=tank)
        text, count = re.subn(pattern.format(tank=tank), new.format(tank=tank), files[path], count=1)
        assert count
        return files | {path: text}

    return plant


def deleting(name):
    return lambda files, tank: {path: text for path, text in files.items() if path != name.format(tank=tank)}


FUNCTION, SHEET = "functions/{tank.function}.md", "sheets/{tank.number}.md"
TEST, FMEA = "tests/PT-{tank.number}.md", "fmea/FMEA-{tank.number}.1.md"
GAPS = {
    "no proof test": (deleting(TEST), {"broken-link", "trace-gap"}),
    "no SAT": (deleting("tests/SAT-{tank.plc}00.md"), {"broken-link", "trace-gap"}),
    "no hazard": (deleting("hazards/HA-LEV-{tank.plc}00.md"), {"broken-link", "missing-field"}),
    "no FMEA": (deleting(FMEA), {"broken-link", "no-failure-data"}),
    "no sheet": (deleting(SHEET), {"broken-link", "phantom-device"}),
    "a forgotten device": (replacing(SHEET, r"\Z", "| LY-1 | Isolator | | | |\n"), {"coverage-gap"}),
    "one on the shared sheet": (
        replacing("sheets/{tank.plc}00.md", r"\Z", "| LY-1 | Relay | | | |\n"),
        {"coverage-gap"},
    ),
    "a solenoid in no channel": (replacing(FUNCTION, "XY-{tank.number}, ", ""), {"unallocated-device", "coverage-gap"}),
    "a valve in no channel": (replacing(FUNCTION, ", XV-{tank.number}]", "]"), {"unallocated-device"}),
    "a device on no BOM": (replacing(SHEET, r"\| XY-.*\n", ""), {"phantom-device"}),
    "a mode without a step": (replacing(TEST, r"\| 1 \|.*\n", ""), {"untested-mode"}),
    "a mode without a device": (replacing(FMEA, r"\| XV-\d+ ", "| "), {"missing-field"}),
    "a test done too seldom": (replacing(TEST, "interval: .*", "interval: 5 years"), {"disagrees-with-srs"}),
    "a wrong title block": (replacing(SHEET, "title:", "sil: 4\ntitle:"), {"disagrees-with-srs"}),
    "an FMEA without its sheet": (replacing(FMEA, ", '{tank.number}']", "]"), {"trace-gap"}),
}


@pytest.mark.parametrize("gap", GAPS)
def test_a_planted_gap_is_found_in_both_forms(gap):
    seed = list(GAPS).index(gap)
    farm, (plant, rules) = TankFarm(6, seed), GAPS[gap]
    tank = random.Random(seed).choice(farm.tanks)
    files = plant(farm.written_out(), tank)
    for assessment in (assessed(files), assessed(each_link_once(files, seed))):
        around = assessment.findings_around(assessment.project.find(tank.function))
        assert rules & {finding.rule for finding in around if finding.fails()}, [found.message for found in around]


def test_a_reader_keeps_no_derived_link():
    files, reader = each_link_once(TankFarm(5).written_out(), 0), Reader()
    assert assessed(files, reader).ok
    files["index.md"] = files["index.md"].replace("derived", "written")
    assert assessed(files, reader).report() == assessed(files).report()
    assert not assessed(files).ok


@pytest.mark.parametrize(
    ("owner", "cells"),
    [
        (Owner.OURS, ["", "SIS-20", "sis 20", "S.I.S.020", "DCS / SIS-20"]),
        (
            Owner.DOUBTFUL,
            ["SIS", "SIS-2", "SIS-02", "SIS-200", "SIS-2O", "SSI-20", "SIS-20A", "SIZ", "TBD", "?", "#REF!"],
        ),
        (Owner.SIBLING, ["SIS-21", "SIS-30"]),
        (Owner.OTHER, ["DCS", "DCS-20", "BPCS", "F&G", "Basic process control system"]),
    ],
)
def test_whose_a_system_cell_is(owner, cells):
    assert {cell: owner_of(cell, ("SIS-20",)) for cell in cells} == dict.fromkeys(cells, owner)
    assert {owner_of(cell, ()) for cell in cells} == {Owner.OURS}


def test_a_new_site_is_asked_for_no_link_back(tmp_path):
    command("init", tmp_path)
    project = tmp_path / "project"
    (tmp_path / "102.csv").write_text("Device tag,Description,Type\nLY-1,Relay,A\n")
    assert command("import", tmp_path / "102.csv", "--project", project).exit_code == 0
    for words in (["sheet", "Sheet 103"], ["hazard", "HA-LEV-002"], ["function", "SF-LEV-002"]):
        assert command("new", *words, "--project", project).exit_code == 0
    texts = [path.read_text(encoding="utf-8") for path in project.rglob("*.md")]
    assert len(texts) == 7
    assert not re.search("(?m)^(functions|hazards):", "\n".join(texts))
