"""A proof test as a form: its rows, their keys, and the order in which it is printed."""

import pytest

from siltrace.analysis.procedures.form import form_of
from siltrace.exports.pages import as_markdown_files
from siltrace.views.issued.issue import documents_of
from support import Plant
from support.issued import text_of

TYPICAL, TEST = "typicals/TYP-OVERFILL-TEST.md", "tests/PT-101.md"
SPECIFIED = [
    ("typicals/TYP-OVERFILL.md", "95% of the tank's height", "15.2 m\ntrip_on: high\ntolerance: ±50 mm"),
    ("functions/SF-LEV-101.md", "safe_state: XV-101 closed", "effects: {XV-101: close}"),
]
OWN_STEP = "| Device tag | Action | Pass criteria |\n|---|---|---|\n| XV-101 | Grease the stem | Smooth |\n"


@pytest.fixture
def terminal(tmp_path):
    return Plant(tmp_path, "terminal")


def form(plant, name="PT-101"):
    assessment = plant.load()
    return form_of(assessment.analysis, assessment.project.find(name))


def printed(plant):
    assessment = plant.load()
    test = assessment.project.find("PT-101")
    return text_of(documents_of(assessment, entry=test)[0].blocks)


def assert_in_order(page, *texts):
    places = [page.index(text) for text in texts]
    assert places == sorted(places)


def test_a_specified_function_has_a_row_for_each_effect_sensor_and_device(terminal):
    found = form(terminal.apply(SPECIFIED))
    assert [(row.kind, row.tag, row.criteria) for row in found.trip_test] == [
        ("end-to-end", "", ""),
        ("response-time", "", "Safe state within 60 s"),
        ("effect", "XV-101", "It closes"),
        ("trip-point", "LT-101A", "Trips at 15.2 m ± 50 mm"),
        ("trip-point", "LT-101B", "Trips at 15.2 m ± 50 mm"),
    ]
    assert [(row.number, row.tag, row.setpoint) for row in found.steps] == [
        ("1", "LT-101A", "15.2 m"),
        ("1", "LT-101B", "15.2 m"),
        ("2", "AI-1", ""),
        ("3", "DO-1", ""),
        ("4", "XY-101", ""),
        ("5", "XV-101", ""),
    ]


def test_keys_are_unique_and_outlast_a_new_step_but_not_a_new_criterion(terminal):
    before = {row.key for row in form(terminal).rows}
    terminal.edit(TYPICAL, "| | RADAR-5 |", "| | SOV-3 | Look | Dry |\n" * 2 + "| | RADAR-5 |")
    rows = form(terminal.edit(TYPICAL, "within 50 s", "within 40 s")).rows
    assert len({row.key for row in rows}) == len(rows)
    assert [row.tag for row in rows if row.key not in before] == ["XY-101", "XY-101", "XV-101"]


def test_procedures_that_each_have_some_devices_leave_the_trip_test_to_the_most_frequent(terminal):
    terminal.apply(SPECIFIED).edit("functions/SF-LEV-101.md", "[PT-101]", "[PT-101, PT-100]")
    for name, model, months in (("PT-100", "SOV-3", 12), ("PT-101", "RADAR-5", 6)):
        keys = f"id: {name}\ntitle: Test\nfunctions: [SF-LEV-101]\ninterval: {months} months"
        steps = f"| Model | Action | Pass criteria |\n|---|---|---|\n| {model} | Try it | It works |"
        terminal.write(f"tests/{name}.md", f"---\n{keys}\n---\n\n{steps}\n")
    assert [len(form(terminal, name).trip_test) for name in ("PT-100", "PT-101")] == [0, 4]


def test_the_print_is_in_working_order_and_has_the_form_alone(terminal):
    terminal.edit(TYPICAL, "interval:", "preparation: [Lock it]\nrestoration: [Unlock it]\ninterval:")
    terminal.edit(TYPICAL, "| FMEA item |", "Never overfill.\n\n| FMEA item |")
    terminal.edit(TEST, "like:", "preparation: Bring a ladder\nlike:")
    terminal.write(TEST, f"{terminal.read(TEST)}\nGet a permit.\n\n## Extras\n\n{OWN_STEP}\nClose the permit.\n")
    page = printed(terminal)
    preparation = ("12 months", "Never overfill", "Get a permit", "Lock it", "Bring a ladder")
    work = ("at the trip level", "at three heights", "Extras", "Grease the stem")
    assert_in_order(page, *preparation, *work, "Close the permit", "Unlock it", "Signature")
    assert page.count("TYP-OVERFILL-TEST") == 1
    assert "Share of λDU" not in page and "Named by" not in page


def test_text_without_a_table_is_cut_at_its_restoration(terminal):
    terminal.write(TEST, f"{terminal.read(TEST)}\nGet a permit.\n\n## Restoration\n\nClose the permit.\n")
    assert_in_order(printed(terminal), "Get a permit", "at the trip level", "at three heights", "Close the permit")


def test_a_picture_in_the_typical_is_found_from_the_test(terminal):
    terminal.write("typicals/the rig.svg", "<svg/>")
    terminal.edit(TYPICAL, "| FMEA item |", "![Rig](the%20rig.svg)\n\n| FMEA item |")
    assert b"![Rig](../typicals/the%20rig.svg)" in as_markdown_files(terminal.load(), "")[TEST]


@pytest.mark.parametrize(("text", "has_heading"), [("<!-- To\ndo -->", False), ("<!-- To do -->\n\nLock it.", True)])
def test_a_comment_alone_makes_no_preparation(tank, text, has_heading):
    keys = "id: PT-101\ntitle: Test\nfunctions: [SF-LEV-001]\ninterval: 12 months"
    tank.write(tank.load().project.find("PT-101").file, f"---\n{keys}\n---\n\n{text}\n\n{OWN_STEP}")
    assert ("Preparation" in printed(tank)) == has_heading
