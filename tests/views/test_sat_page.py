"""A SAT's page shows which cases have passed, on which revision, and which must be repeated."""

import pytest

from siltrace.views import document as doc
from siltrace.views.pages import sat_form, sat_results
from support import TODAY, Plant
from support.forms import Form
from support.trials import apply, trials_in

FUNCTION = "functions/SF-LEV-101.md"
LOG = "---\nid: LOG-1\ntitle: Forms\ntable: form.xlsx\n---\n"
SNIPPETS = trials_in("acceptance")[0].values[0]["snippets"]


def terminal(folder, snippet="derived"):
    plant = Plant(folder, "terminal")
    apply(plant, [snippet], SNIPPETS)
    return plant


def returned(plant, form):
    form.save()
    return plant.write("log.md", LOG)


def shown(plant):
    """The banner, the first function's row of the summary, and what is on record for each of its cases."""
    assessment = plant.load()
    sat = assessment.project.find("SAT 100")
    banner, summary = sat_results.summary(assessment, sat)
    cases = next(block for block in sat_form.derived_cases(assessment, sat) if isinstance(block, doc.Table))
    on_record = [" ".join(doc.text_of(row[cases.headers.index("On record")]).split()) for row in cases.rows]
    return banner, dict(zip(summary.headers, map(doc.text_of, summary.rows[0]), strict=True)), on_record


def test_without_results_nothing_is_said_to_have_passed(tmp_path):
    assessment = terminal(tmp_path).load()
    [note] = sat_results.summary(assessment, assessment.project.find("SAT 100"))
    assert note.content == "No result of its cases is recorded in a log."


def test_a_change_marks_the_cases_to_repeat(tmp_path):
    plant = terminal(tmp_path)
    banner, _, on_record = shown(returned(plant, Form(plant, "SAT 100").fill(TODAY)))
    assert (banner.tone, banner.title) == ("good", "45 of 45 cases have passed")
    assert set(on_record) == {f"Passed {TODAY} Revision A"}

    banner, row, on_record = shown(plant.edit(FUNCTION, "revision: A\n", "revision: B\nsetpoint: 15.0 m\n"))
    assert (banner.tone, banner.title) == ("warn", "43 of 45 cases have passed")
    assert list(row.values()) == ["SF-LEV-101", "B", "14 of 16", "A", "Cases 1.1, 1.2"]
    assert on_record[1:3] == ["Repeat Changed since its test on revision A", f"Passed {TODAY} Revision A"]


@pytest.mark.parametrize(("result", "tone", "column"), [("fail", "bad", "Failed"), (None, "warn", "Not tested")])
def test_a_case_that_has_not_passed(tmp_path, result, tone, column):
    plant = terminal(tmp_path)
    form = Form(plant, "SAT 100").fill(TODAY)
    form.rows()[3]["Result"].value = result
    banner, row, on_record = shown(returned(plant, form))
    assert (banner.tone, row[column], on_record[3].startswith(column)) == (tone, "Case 2.2", True)


def test_it_is_not_green_while_a_function_has_no_cases(tmp_path):
    plant = terminal(tmp_path, "one not specified")
    banner, _, _ = shown(returned(plant, Form(plant, "SAT 100").fill(TODAY)))
    assert (banner.tone, banner.content) == ("warn", "There are no cases for SF-LEV-103.")


def test_it_is_not_green_while_one_of_its_own_steps_has_failed(tmp_path):
    steps = "derived\n---\n\n| Action | Pass criteria |\n|---|---|\n| Press the button | It trips |\n"
    plant = terminal(tmp_path).edit("tests/SAT-100.md", "derived\n---\n", steps)
    form = Form(plant, "SAT 100").fill(TODAY)
    form.rows(Action="Press the button")[0]["Result"].value = "fail"
    banner, _, _ = shown(returned(plant, form))
    assert (banner.tone, banner.title) == ("warn", "45 of 45 cases have passed")
