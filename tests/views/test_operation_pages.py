"""The pages of a plant in service."""

import re
from datetime import date, timedelta

import docx
import pytest
from playwright.sync_api import expect, sync_playwright

import siltrace
from siltrace.assessment import Assessment
from siltrace.exports.pdf import find_browser
from siltrace.views.catalogue import generated_pages
from siltrace.views.figures.timeline import timeline_figure
from siltrace.views.rendering import render_entry, render_project_page, summary_of
from support import ROOT, Plant, adding, command
from support.programs import run_program
from support.tank import FUNCTION
from support.word import paragraphs_in

ON_TIME, LATE = date(2023, 12, 1), date(2024, 3, 1)
LOG = """---
id: LOG-tank
title: Records
---

| Date | Procedure | Result | Tested by | Work order |
|---|---|---|---|---|
| 2022-01-01 | PT-101 | pass | Technician | <b>41 |
| 2023-01-01 | PT-101 | pass | Technician | 42 |

More.
"""
DEFERRAL = (
    "| Procedure | Deferred to | Approved by | Reason |\n|---|---|---|---|\n| PT-101 | 2024-04-01 | Manager | Stop |"
)
GREEN_VERDICT = re.compile(r'st-banner st-good|st-good">✓ (Pass|Tolerable)')


@pytest.fixture
def tank(tmp_path):
    return Plant(tmp_path, "tank").edit(*adding(FUNCTION, "in_service: 2021-01-01")).write("log.md", LOG)


def pages(folder, today):
    assessment = siltrace.load(folder, today=today)
    rendered = {entry.id: render_entry(assessment, entry) for entry in assessment.project.entries.values()}
    rendered |= {name: render_project_page(assessment, name) for name in generated_pages(assessment)}
    return {name: page.above + "".join(page.slots) + page.below for name, page in rendered.items()}


def green(found):
    return [name for name, page in found.items() if GREEN_VERDICT.search(page)]


def test_a_plant_tested_on_time_is_green_and_dated(tank):
    found = pages(tank.folder, ON_TIME)
    assert {"SF-LEV-001", "functions"} <= set(green(found))
    assert [name for name, page in found.items() if "Status on 2023-12-01" not in page] == []


def test_no_page_is_green_beside_an_alert(tank):
    found = pages(tank.folder, LATE)
    assert green(found) == []
    assert [name for name, page in found.items() if "1 alert open" not in page] == []
    for name in ("dashboard", "SF-LEV-001", "schedule", "PT-101"):
        assert "60 days overdue" in found[name]


def test_no_page_is_green_beside_an_error_in_a_log(tank):
    tank.edit("log.md", "2022-01-01", "2022-13-45")
    found = pages(tank.folder, ON_TIME)
    assert green(found) == []
    assert "✓ Met" not in found["SF-LEV-001"].split("What this result")[0]


def test_a_hover_summary_has_the_status(tank):
    assessment = siltrace.load(tank.folder, today=LATE)
    assert "Status on 2024-03-01: 1 alert open" in summary_of(assessment, assessment.project.find("PT-101"))


def test_a_project_without_records_never_asks_for_a_status(tmp_path, monkeypatch):
    monkeypatch.delattr(Assessment, "status")
    assert not any("Status on" in page for page in pages(Plant(tmp_path, "tank").folder, LATE).values())


def test_figures_in_service(tank):
    found = pages(tank.folder, LATE)
    assert "3.81E-03" in found["SF-LEV-001"]
    assert "PT-101: 2023-01-01" in found["SF-LEV-001"]
    # XV-101 has no model. With no failure in 17,520 h its bound is -ln(0.3) / 17,520.
    assert "6.87E-05" in found["models"]


def test_a_deferral_shows_its_cost(tank):
    tank.edit("log.md", "More.", DEFERRAL)
    # 820 FIT over half of 456 days and 8 h of repair, and 980 FIT for 8 h.
    assert "4.50E-03" in pages(tank.folder, LATE)["schedule"]


def test_a_proof_test_is_a_form_with_the_logs_columns(tank):
    page = pages(tank.folder, ON_TIME)["PT-101"]
    form = page[page.index('id="test-record"') : page.index('id="past-records"')]
    for column in ("Date", "Procedure", "Result", "Tested by", "As found", "As left", "Work order", "Signature"):
        assert f">{column}</th>" in form
    assert "&lt;b&gt;41" in page


def test_the_timeline_of_many_procedures_counts_them_by_month(tank):
    (due,) = siltrace.load(tank.folder, today=ON_TIME).status().due_dates
    svg = timeline_figure([(due, [due.due])] * 500, ON_TIME).svg
    assert ">500</text>" in svg
    assert "PT-101" not in svg


def test_the_example_has_no_alert_and_shows_a_field_rate():
    day = date(2026, 12, 19)
    assert siltrace.load(ROOT / "project", today=day).status().ok
    assert "On this field rate" in pages(ROOT / "project", day)["models/PLC-20"]


def test_an_export_does_not_print_a_plain_pass(tank):
    command("export", tank.folder, "--to", "reqif", "--output", tank.root / "out.reqif")
    assert "pass, " in (tank.root / "out.reqif").read_text(encoding="utf-8")


def test_an_old_build_date_hides_no_overdue_test_and_a_strict_build_goes_on(tank):
    build = run_program(tank.configure().root, "mkdocs", "build", "--strict", SOURCE_DATE_EPOCH="1675209600")
    assert build.returncode == 0, build.stderr
    site = tank.root / "site"
    assert "test-overdue" in (site / "project/function/index.html").read_text(encoding="utf-8")
    (printed,) = (path for path in site.rglob("*.html") if "PT-101" in path.as_posix())
    # A controlled document is the same on every day. The status report has the day's alerts.
    assert "overdue" not in printed.read_text(encoding="utf-8").partition("<body")[2]
    options = ("--to", "docx", "--document", "status", "--output", "status.docx")
    run_program(tank.root, "siltrace", "export", *options, SOURCE_DATE_EPOCH="1675209600")
    assert "days overdue" in " ".join(paragraphs_in(docx.Document(tank.root / "status.docx")))


def test_the_readers_clock_marks_a_due_date_that_has_passed(tank):
    body = pages(tank.folder, ON_TIME)["SF-LEV-001"]
    script = ROOT / "plugins/siltrace/views/assets/siltrace.js"
    file = tank.root / "page.html"
    file.write_text(f'<meta charset="utf-8">{body}<script src="{script.as_uri()}"></script>', encoding="utf-8")
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=find_browser()).new_page()
        banner = page.locator(".st-banner").first
        for days, tone, text in ((0, "good", "2023-12-01: no"), (31, "good", "31 days old"), (32, "warn", "1 day ago")):
            page.clock.set_fixed_time(f"{ON_TIME + timedelta(days)}T12:00:00")
            page.goto(file.as_uri())
            expect(banner).to_have_class(f"st-banner st-{tone}")
            expect(banner).to_contain_text(text)
