"""A form goes out, and comes back as a record that proves what it proves and no more."""

from datetime import date

import pytest
import yaml

from siltrace.operation.acceptance import results_of
from support import Plant, command
from support.forms import Form, saved_by_libreoffice
from support.trials import TRIALS, apply

DAY, LATER, AS_OF = date(2023, 11, 20), date(2023, 11, 24), date(2023, 12, 1)
RENEWED, NOT_RENEWED = "2024-11-19", "2024-01-01"  # 365 days after the test, and after `in_service`
STEPS, FUNCTION, TYPICAL = "typicals/TYP-OVERFILL-TEST.md", "functions/SF-LEV-101.md", "typicals/TYP-OVERFILL.md"
NEW_STEP = (STEPS, "| | DO-8", "| | RADAR-5 | Clean the antenna | It is clean |\n| | DO-8")


@pytest.fixture
def plant(tmp_path):
    plant = Plant(tmp_path, "terminal")
    apply(plant, ["specified"], yaml.safe_load((TRIALS / "logic.yaml").read_text(encoding="utf-8"))["snippets"])
    plant.edit("tests/SAT-100.md", "setpoint: 15.2 m\nresponse_time: 60 s\n", "cases: derived\n")
    plant.edit(STEPS, "interval: 12 months\n", "interval: 12 months\nrestoration: [Close the permit]\n")
    return plant.edit(FUNCTION, "revision: A\n", "revision: A\nin_service: 2023-01-01\n")


def returned(plant, *forms):
    """The assessment, the due date of PT-101, the alerts' messages, and what is said of the log."""
    for form in forms:
        form.save()
    if forms:
        plant.write(
            "log.md", f"---\nid: LOG-1\ntitle: Forms\ntable: [{', '.join(one.path.name for one in forms)}]\n---\n"
        )
    assessment = plant.load()
    report = assessment.status(AS_OF).report()
    findings = {found.rule: found.message for found in assessment.findings if found.entry == "LOG-1"}
    return assessment, report["tests"]["PT-101"]["due"], [alert["message"] for alert in report["alerts"]], findings


def trip_point(form, tag="LT-101A"):
    return next(row["Trip point"] for row in form.rows(Device_tag=tag) if not row["Trip point"].protection.locked)


def renewed(assessment):
    tests = assessment.status(AS_OF).history.tests[assessment.project.find("PT-101")]
    return {tag.text for test in tests if test.row.has_passed for tag in test.row.tags}


def test_the_round_trip_through_libreoffice(plant, tmp_path):
    plant.edit(STEPS, "Force the output off", "=1+1 & <b>λ</b>  twice")
    good, bad = Form(plant, "PT-101").fill(DAY), Form(plant, "PT-101", "bad.xlsx").fill(DAY)
    trip_point(good).value, trip_point(bad).value = 15.25, 15.251
    saved = saved_by_libreoffice([good.save().path, bad.save().path], tmp_path / "saved")
    plant.write("log.md", "---\nid: LOG-1\ntitle: Forms\ntable: form.xlsx\n---\n").write("form.xlsx", saved[0])
    assert returned(plant)[1:] == (RENEWED, [], {})
    _, due, [alert], _ = returned(plant.write("form.xlsx", saved[1]))
    assert due == NOT_RENEWED
    assert "for LT-101A" in alert
    assert "15.251 m, is outside 15.2 m ± 50 mm" in alert


def test_only_results_can_be_typed_and_text_stays_text(plant):
    form = Form(plant.edit(STEPS, "Force the output off", "=1+1"), "PT-101")
    [row] = form.rows(Device_tag="DO-1")
    assert (row["Action"].value, row["Action"].data_type) == ("=1+1", "s")
    assert form.sheet.protection.sheet
    assert [name for name, cell in row.items() if not cell.protection.locked] == ["As found", "As left", "Result"]
    [choices] = [one for one in form.sheet.data_validations.dataValidation if row["Result"].coordinate in one]
    assert choices.formula1 == '"pass,fail,not tested"'


def test_the_command_writes_a_form_and_replaces_none(plant):
    def export(entry, name="out.xlsx"):
        return command("export", plant.folder, "--to", "form", "--entry", entry, "--output", plant.root / name)

    assert "no proof test or SAT" in export("SF-LEV-101").output
    assert ".xlsx" in export("PT-101", "out.csv").output
    assert export("PT-101").exit_code == 0
    assert "may hold results" in export("PT-101").output


def test_a_device_with_an_empty_row_is_not_renewed_until_it_is_tested(plant):
    form, rest = Form(plant, "PT-101").fill(DAY), Form(plant, "PT-101", "rest.xlsx").fill(LATER)
    form.rows(Device_tag="LT-101B")[-1]["Result"].value = None
    assessment, due, _, findings = returned(plant, form)
    assert (due, renewed(assessment)) == (NOT_RENEWED, {"LT-101A", "AI-1", "DO-1", "XY-101", "XV-101"})
    assert "not tested" in findings["incomplete-form"]
    assert list(returned(plant, form, rest)[3]) == ["partial-record"]


def test_without_the_trip_test_nothing_is_renewed(plant):
    form = Form(plant, "PT-101").fill(DAY)
    form.rows(Time_limit="60 s")[0]["Result"].value = "not tested"
    assert "It renews nothing" in returned(plant, form)[3]["incomplete-form"]


def test_a_restoration_that_is_not_ticked_is_reported(plant):
    form = Form(plant, "PT-101").fill(DAY)
    form.rows(Part="restoration")[0]["Result"].value = None
    _, due, _, findings = returned(plant, form)
    assert (due, list(findings)) == (RENEWED, ["incomplete-form"])


@pytest.mark.parametrize(
    ("day", "signer", "rule"),
    [
        (None, "Technician", "missing-field"),
        (DAY, "TBD", "missing-field"),
        (date(2999, 1, 1), "Fitter", "invalid-value"),
    ],
)
def test_a_form_needs_a_date_and_a_name(plant, day, signer, rule):
    _, due, _, findings = returned(plant, Form(plant, "PT-101").fill(day, signer))
    assert (due, list(findings)) == (NOT_RENEWED, [rule])


@pytest.mark.parametrize(("header", "text"), [("Trip point", "15.2 bar"), ("Trip point", "fine"), ("Result", "gut")])
def test_a_cell_that_is_not_understood_proves_nothing(plant, header, text):
    form = Form(plant, "PT-101").fill(DAY)
    form.rows(Device_tag="LT-101A")[0][header].value = text
    _, due, _, findings = returned(plant, form)
    assert (due, list(findings)) == (NOT_RENEWED, ["invalid-value"])


def test_a_slow_trip_fails(plant):
    form = Form(plant, "PT-101").fill(DAY)
    form.rows(Time_limit="60 s")[0]["Response time"].value = 61
    assessment, _, [alert], _ = returned(plant, form)
    assert "61 s, is over the 60 s" in alert
    assert renewed(assessment) == set()


@pytest.mark.parametrize(("result", "due", "alerts"), [("pass", RENEWED, 0), ("fail", NOT_RENEWED, 1)])
def test_an_added_row_counts_only_as_a_failure(plant, result, due, alerts):
    form = Form(plant, "PT-101").fill(DAY)
    form.sheet.append({2: "XV-101", 4: "Look for leaks", form.rows()[0]["Result"].column: result})
    _, found, raised, findings = returned(plant, form)
    assert (found, len(raised)) == (due, alerts)
    assert "added or changed" in findings["incomplete-form"]


@pytest.mark.parametrize("header", ["Tolerance", "Action", None])
def test_a_changed_or_deleted_row_proves_nothing(plant, header):
    form = Form(plant, "PT-101").fill(DAY)
    for name, cell in form.rows(Device_tag="LT-101A")[0].items():
        if header in (name, None):
            cell.value = header and "500 mm"
    plant.edit("tests/PT-101.md", "---\nid:", "---\ndate: 2026-06-01\nid:")
    _, due, _, findings = returned(plant, form)
    assert (due, list(findings)) == (NOT_RENEWED, ["incomplete-form"])


def test_an_older_form_proves_the_devices_whose_steps_are_the_same(plant):
    form = Form(plant, "PT-101").fill(DAY)
    assessment, due, _, findings = returned(plant.edit(*NEW_STEP), form)
    assert (due, renewed(assessment)) == (NOT_RENEWED, {"AI-1", "DO-1", "XY-101", "XV-101"})
    assert "new or have changed" in findings["incomplete-form"]


def test_a_form_that_was_valid_when_it_was_filled_stays_a_pass(plant):
    form = Form(plant, "PT-101").fill(DAY)
    trip_point(form).value = 15.21
    plant.edit(*NEW_STEP).edit(TYPICAL, "15.2 m", "15.0 m")
    plant.edit("tests/PT-101.md", "---\nid:", "---\ndate: 2026-06-01\nid:")
    _, due, alerts, findings = returned(plant, form)
    assert (due, alerts, list(findings)) == (RENEWED, [], ["partial-record"])


def test_a_form_with_only_its_partial_steps_renews_no_full_test(plant):
    plant.edit(TYPICAL, "role: final}", "role: final, partial_test_interval: 3 months}")
    plant.edit(STEPS, "interval: 12 months\n", "interval: 12 months\npartial_interval: 3 months\n")
    plant.edit(STEPS, "Pass criteria |\n|---|", "Pass criteria | Kind |\n|---|---|")
    plant.edit(STEPS, "within 50 s |", "within 50 s | |\n| FMEA BV-40: 1 | | Stroke it by 15% | It moves | Partial |")
    form = Form(plant, "PT-101").fill(DAY)
    for row in form.rows():
        if not row["Action"].value.startswith(("Partial test", "Close the permit")):
            row["Result"].value = None
    assessment, due, *_ = returned(plant, form)
    [test] = assessment.status(AS_OF).history.tests[assessment.project.find("PT-101")]
    assert (due, test.row.is_partial, renewed(assessment)) == (NOT_RENEWED, True, {"XV-101"})


def test_diff_sees_an_old_row_that_is_given_the_check_of_a_new_one(plant):
    old = Form(plant, "PT-101").fill(DAY)
    plant.edit(STEPS, "It drops", "It drops within 1 s")
    checks = [form.rows(Device_tag="DO-1")[0]["Row check"].value for form in (old, Form(plant, "PT-101", "new.xlsx"))]
    (plant.folder / "new.xlsx").unlink()
    assert returned(plant, old)[1] == NOT_RENEWED
    plant.commit()
    was, now = (check.partition("-")[0] for check in checks)
    plant.edit("log.md", "table:", f"values: {{Row check: {{{was}: {now}}}}}\ntable:")
    assert returned(plant)[1] == RENEWED
    assert plant.diff()["headline"] == "weakened"


def test_a_form_of_a_procedure_that_is_gone(plant):
    form = Form(plant, "PT-101").fill(DAY)
    form.beside("Procedure").value = "PT-999"
    assert list(returned(plant, form)[3]) == ["broken-link"]


def test_diff_sees_a_failure_that_is_turned_into_a_pass(plant):
    form = Form(plant, "SAT 100").fill(DAY)
    form.rows()[0]["Result"].value = "fail"
    returned(plant, form)
    plant.commit()
    form.fill(DAY).save()
    assert "Record changed" in str(plant.diff())


def cases(assessment):
    return results_of(assessment.analysis, assessment.project.find("SAT 100"))


def test_a_failed_case_is_an_alert_until_it_has_passed(plant):
    form, repeat = Form(plant, "SAT 100").fill(DAY), Form(plant, "SAT 100", "repeat.xlsx").fill(LATER)
    trip_point(form).value = 15.4
    assessment, _, [alert], findings = returned(plant, form)
    assert "is outside" in alert
    assert findings == {}
    [failed] = [result for result in cases(assessment) if result.must_repeat]
    assert (failed.case.tripped, failed.date, failed.signed_by, failed.revision) == (
        ("LT-101A",),
        DAY,
        "Technician",
        "A",
    )
    for row in repeat.rows()[1:]:
        row["Result"].value = None
    assessment, _, alerts, findings = returned(plant, form, repeat)
    assert all(result.has_passed for result in cases(assessment))
    assert (alerts, list(findings)) == ([], ["partial-record"])


def test_a_change_makes_its_cases_due_again(plant):
    form = Form(plant, "SAT 100").fill(DAY)
    assessment, _, _, findings = returned(plant.edit(FUNCTION, "revision: A", "setpoint: 14.8 m\nrevision: B"), form)
    due = [result.case for result in cases(assessment) if result.must_repeat]
    assert {case.function.id for case in due} == {"SF-LEV-101"}
    assert sum(case.kind == "trip-point" for case in due) == 2
    assert all(result.has_passed is not result.must_repeat for result in cases(assessment))
    assert list(findings) == ["incomplete-form"]
