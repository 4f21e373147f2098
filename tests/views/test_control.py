"""Document control on the printed cover, and in the functions that siltrace writes."""

import re
from html import unescape

import pytest

from siltrace.exports.pdf import print_view
from siltrace.scaffold.skeletons import skeleton
from support import Plant, command

SIGNED = "format: 2\nnumber: 20-SRS-001\nrevision: D\napproved_by: Manager\nreferences: {P&ID <1>: C7}\n"


@pytest.fixture
def plant(tmp_path):
    plant = Plant(tmp_path, "terminal").edit("index.md", "format: 2\n", SIGNED)
    return plant.edit("index.md", "defaults: {", "defaults: {part_of: SRS-Terminal, ")


def cover(plant, entry_id):
    assessment = plant.load()
    markup = print_view(assessment, assessment.project.find(entry_id), "")
    found = re.search('<section class="st-cover">.*?</section>', markup, re.DOTALL)
    without_spans = re.sub(r"</?span[^>]*>", "", found[0])  # they keep a tag on one line, and add no space
    return " ".join(unescape(re.sub(r"<[^>]*>", " ", without_spans)).split())


def test_the_cover_has_the_number_and_the_references(plant):
    text = cover(plant, "SRS-Terminal")
    assert "Document number 20-SRS-001" in text
    assert "P&ID <1> C7" in text


def test_the_cover_of_a_part_names_its_document(plant):
    text = cover(plant.edit("tests/PT-101.md", "like:", "part_of: SRS-Terminal\nlike:"), "PT-101")
    assert "Part of SRS-Terminal (20-SRS-001)" in text
    assert "Revision D" in text
    assert "Approved by Manager" in text


def test_a_new_function_is_not_asked_for_a_revision(plant):
    assert "\nrevision:" not in skeleton(plant.load().project, "function", "SF-LEV-104")


def test_an_imported_function_is_part_of_the_document(plant):
    sifs = plant.root / "sifs.csv"
    sifs.write_text("SIF ID,Title,SIL,Typical\nSF-LEV-104,Tank 104,2,TYP-OVERFILL\n", encoding="utf-8")
    run = command("import", sifs, "--project", plant.folder)
    assert plant.load().project.find("SF-LEV-104").revision == "D", run.output
