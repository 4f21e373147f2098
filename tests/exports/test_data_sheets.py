"""The printed SRS: a data sheet for each function, and its working in an appendix."""

import re
from html import unescape
from itertools import pairwise

import pypdf
import pytest

from siltrace.exports.pdf import print_view
from siltrace.model.function import Function
from siltrace.views.addresses import resolve
from siltrace.views.rendering import render_entry
from support import FUNCTION, Plant, adding, command
from support.exchange import export

APPENDIX = "Appendix: the working"


def printed(plant):
    assessment = plant.load()
    return print_view(assessment, assessment.project.settings, "")


def text_of(markup):
    return unescape(re.sub(r"<[^>]*>", "", markup))


def data_sheet(plant, name="sf-pres-001"):
    return text_of(re.search(f'<section [^>]* id="{name}">.*?</section>', printed(plant), re.DOTALL | re.I)[0])


def test_bookmarks_lead_to_data_sheets_of_two_pages(example):
    example.write(FUNCTION, example.read(FUNCTION) + "\n# A title in the notes\n")
    command("review", "--stale", "--by", "Assessor", "--project", example.folder)
    assert export(example, "pdf", "srs.pdf").exit_code == 0
    reader = pypdf.PdfReader(example.root / "srs.pdf")
    titles = sorted(f"{entry.id} {entry.title}" for entry in example.load().project.of(Function))
    starts = {mark.title: reader.get_destination_page_number(mark) for mark in reader.outline if isinstance(mark, dict)}
    settings = example.load().project.settings
    assert list(starts)[:2] == [settings.id, f"{settings.id} {settings.title}"]
    chapters = list(starts)[2:]  # after the cover and the SRS's own text
    assert (sorted(chapters[:-1]), chapters[-1]) == (titles, APPENDIX)
    for title, following in pairwise(chapters):
        assert starts[following] - starts[title] in (1, 2), title
        assert title in " ".join(reader.pages[starts[title]].extract_text().split())
    assert sorted(mark.title for mark in reader.outline[-1] if isinstance(mark, dict)) == titles


@pytest.mark.parametrize("case", ["example", "terminal", "refinery"])
def test_nothing_of_a_functions_page_is_lost(tmp_path, case):
    plant = Plant(tmp_path, case)
    assessment, whole = plant.load(), printed(plant)
    text = text_of(whole)
    for function in assessment.project.of(Function):
        page = render_entry(assessment, function)
        markup = resolve(page.above + page.below, lambda target, anchor: None)
        parts = re.findall(r"<(td|p|li|h2|summary|figcaption)\b[^>]*>(.*?)</\1>", markup, re.DOTALL)
        assert len(parts) > 100
        wanted = {text_of(part).removesuffix(" (inherited)") for _, part in parts}
        assert [part for part in wanted if part not in text] == []


def test_each_link_of_a_data_sheet_and_its_working_has_its_place(example):
    whole = printed(example).lower()
    anchors = set(re.findall(r' id="([^"]*)"', whole))
    links = set(re.findall(r' href="#([^"]*)"', whole))
    assert links - anchors == set()
    assert {"sf-pres-001", "sf-pres-001--appendix", "sf-pres-001--rests-on"} <= links


def test_a_general_requirement_stands_once_and_is_named_on_the_data_sheet(example):
    general = example.load().project.settings.defaults.requirements["manual_shutdown"]
    assert text_of(printed(example)).count(general) == 1
    sheet = data_sheet(example)
    assert re.search("It also inherits these general requirements: .*Manual shutdown", sheet)
    assert "The table replaces" not in sheet


def test_a_function_that_departs_from_a_general_requirement_says_so(example):
    example.edit(*adding(FUNCTION, "mttr: 12 h"))
    sheet = data_sheet(example)
    assert "MTTR12 h" in sheet
    assert "The table replaces these general requirements: MTTR." in sheet


def test_what_comes_from_a_typical_stays_on_the_data_sheet(tmp_path):
    assert "SIL 2 (from TYP-OVERFILL)" in data_sheet(Plant(tmp_path, "terminal"), "sf-lev-101")


def test_a_derived_hazard_is_no_general_requirement(example):
    sheet = data_sheet(example, "sf-lev-401")
    assert "HazardsHA-LEV-400 (derived)" in sheet
    assert "general requirements: Hazards" not in sheet


def test_claims_without_evidence_stay_beside_the_verdict(plant):
    assert "No evidence" in data_sheet(plant)


def test_claims_with_evidence_go_to_the_appendix(example):
    assert "Outcome without it" not in data_sheet(example)
    assert "Outcome without it" in printed(example).partition(f"{APPENDIX}</h1>")[2]
