"""What each issued document holds, in whose words, and on which day."""

import re
from datetime import date

import pytest

import siltrace
from siltrace.model.function import Function
from siltrace.model.project import REVIEWS_FILE
from siltrace.model.srs import Srs
from siltrace.rules.catalogue import RULES
from siltrace.views import document as doc
from siltrace.views.entry_page import entry_layout
from siltrace.views.issued.day import for_issue
from siltrace.views.issued.issue import documents_of
from support import FUNCTION, Plant, adding
from support.issued import cells_of, cover_of, section_of, text_of, whole_text

LATER = date(2041, 3, 1)


def issued(plant, kind, today=None):
    return documents_of(siltrace.load(plant.folder, today=today), kind)[0]


@pytest.fixture(scope="module")
def assessment(tmp_path_factory):
    return Plant(tmp_path_factory.mktemp("example"), "example").load()


@pytest.fixture(scope="module")
def documents(assessment):
    return documents_of(assessment)


def test_a_project_has_its_reports_and_a_document_for_each_fmea_and_test(documents):
    kinds = list(dict.fromkeys(document.kind for document in documents))
    assert kinds == ["srs", "verification", "status", "lopa", "fmea", "proof-test", "sat"]
    assert len({document.file_stem.lower() for document in documents}) == len(documents)


def test_a_data_sheet_has_the_consequence_the_range_and_the_fail_position(assessment, documents):
    sheet = text_of(section_of(documents[0], "SF-LEV-401"))
    (lopa,) = assessment.analysis.verifications[assessment.project.find("SF-LEV-401")].scenarios
    assert lopa.scenario.consequence in sheet
    assert all(words in sheet for words in ("Range", "Fail position", "Target SIL", "Proof test every"))
    assert "λDU" not in text_of(documents[0].blocks)


def test_a_general_requirement_stands_once_and_a_departure_from_it_is_named(example):
    srs = issued(example.edit(*adding(FUNCTION, "mttr: 12 h")), "srs")
    assert text_of(srs.blocks).count("Each area has a hard-wired push button") == 1
    assert "replaces them: Time to restore (MTTR)." in text_of(section_of(srs, "SF-PRES-001"))
    assert "Time to restore" not in text_of(section_of(srs, "SF-LEV-401"))


@pytest.mark.parametrize("case", ["example", "terminal"])
def test_whatever_a_page_shows_is_in_the_srs_or_the_verification_report(tmp_path, case):
    """But for the page's own furniture: its line of status, its links, and where its file lies."""
    assessment = for_issue(Plant(tmp_path, case).load())
    both = "\n".join(whole_text(documents_of(assessment, kind)[0]) for kind in ("srs", "verification"))
    for entry in (assessment.project.settings, *assessment.project.of(Function)):
        above, below, _ = entry_layout(assessment, entry)
        furniture = [i for i, one in enumerate(below) if getattr(one, "text", "") in ("Links", "Document control")]
        blocks = [*above[1:], *below[: furniture[0]]]
        values = [doc.text_of(value) for block in blocks if isinstance(block, doc.Facts) for _, value in block.pairs]
        others = cells_of(one for one in blocks if not isinstance(one, doc.Facts | doc.Heading))
        wanted = {line for cell in (*values, *others) for line in cell.split("\n")}
        assert len(wanted) > 20
        assert {line for line in wanted if line not in both} <= {
            "Each function inherits these, unless it states its own.",
            "See the verdict",
        }


def test_the_verification_report_lists_every_finding(plant):
    assessment = plant.load()
    text = text_of(section_of(documents_of(assessment, "verification")[0], "Findings"))
    assert assessment.findings
    assert all(finding.problem.replace("`", "") in text for finding in assessment.findings)


def words_of_the_tool(text):
    keys = [key for kind in (Function, Srs) for key in kind.keys if "_" in key]
    codes = [code for code in RULES if "-" in code]
    names = rf"(?<![\w-])(?:{'|'.join([*keys, *codes])})(?![\w-])"
    marks = r"\w\.(?:md|csv|xlsx)\b|(?m:^Like$|^Format$)|[Ff]ormat 2|\((?:derived|inherited|from TYP)"
    return re.findall(f"{names}|{marks}", text)


def test_the_words_are_the_fields_outside_the_list_of_findings(documents, tmp_path):
    failing = Plant(tmp_path, "terminal").edit("index.md", "defaults: {", "defaults: {target_pfd: 1e-9, ")
    failing_documents = documents_of(failing.load())
    for document in (*documents, *failing_documents):
        findings = section_of(document, "Findings") if document.kind == "verification" else []
        blocks = document.blocks[: len(document.blocks) - len(findings)]
        assert words_of_the_tool(cover_of(document) + text_of(blocks)) == [], document.file_stem
    assert "target-missed" in words_of_the_tool(whole_text(failing_documents[1]))


def test_each_link_within_a_document_has_its_place(documents):
    for document in documents:
        anchors = [one.anchor for one in document.blocks if isinstance(one, doc.Heading)]
        anchors += [name for one in document.blocks if isinstance(one, doc.Table) for name in one.anchors if name]
        assert len(anchors) == len(set(anchors))
        assert set(re.findall(r"target='', anchor='([^']*)'", repr(document.blocks))) <= set(anchors)


def test_only_the_status_report_depends_on_the_day(example, documents):
    """By then every test, action and five-year review is overdue."""
    later = documents_of(siltrace.load(example.folder, today=LATER))
    differing = [one.kind for one, other in zip(documents, later, strict=True) if whole_text(one) != whole_text(other)]
    assert differing == ["status"]
    assert "Test overdue" in whole_text(later[2])
    assert "records need attention" in cover_of(later[2])
    assert [one.warnings for one in documents] == [[]] * len(documents)


def test_the_status_report_takes_a_day(assessment):
    (report,) = documents_of(assessment, "status", as_of=LATER)
    assert report.date == LATER
    assert f"Status on {LATER}" in whole_text(report)
    assert "Test overdue" in whole_text(report)


def with_deviation(plant, expires):
    deviation = (
        "deviations:\n  - {rule: target-missed, entry: SF-PRES-001, reason: A new relay is on order, "
        f"approved_by: Plant manager, expires: {expires}, up_to: 0.01}}"
    )
    return plant.edit(*adding(FUNCTION, "target_pfd: 1e-6")).edit(*adding("index.md", deviation))


def with_certificate(plant, expires):
    return plant.edit(FUNCTION, "number: 21-117", f"number: 21-117, valid_until: {expires}")


def without_reviews(plant):
    """So that an edit makes no finding of its own."""
    (plant.folder / REVIEWS_FILE).unlink()
    return plant


@pytest.mark.parametrize("limited", [with_deviation, with_certificate])
def test_what_expires_later_stands_on_the_cover_with_its_date_on_any_day(example, limited):
    limited(without_reviews(example), "2030-06-30")
    before, after = (siltrace.load(example.folder, today=day) for day in (date(2030, 6, 30), date(2030, 7, 1)))
    assert (before.ok, after.ok) == (True, False)
    for kind in ("srs", "verification"):
        first, second = (documents_of(assessment, kind)[0] for assessment in (before, after))
        assert whole_text(first) == whole_text(second)
        assert "Not for issue or use after 2030-06-30" in cover_of(second)
    assert re.search(r"Not for issue: \d+ errors? open", cover_of(documents_of(after, "status")[0]))


@pytest.mark.parametrize("limited", [with_deviation, with_certificate])
def test_what_expired_before_the_revision_is_an_open_error(example, limited):
    assert "Not for issue: " in cover_of(issued(limited(without_reviews(example), "2026-01-31"), "srs"))


def test_an_error_of_today_that_no_date_on_the_cover_explains_is_on_the_cover(example):
    without_reviews(example).edit("index.md", "review-overdue: note", "doubtful-value: error")
    example.edit(FUNCTION, "in_service: 2021-11-22", "in_service: 2062-11-22")
    assert any("year ahead" in finding.problem and finding.fails() for finding in example.load().findings)
    assert "Not for issue: " in cover_of(issued(example, "srs"))


def test_a_record_in_the_future_is_not_hidden_by_judging_on_its_day(example):
    assert "Not for issue: " in cover_of(issued(example, "srs", date(2026, 1, 1)))


def test_a_deviation_for_what_expired_after_the_revision_is_not_stale(example):
    deviation = (
        "deviations:\n  - {rule: review-overdue, entry: SF-PRES-001, reason: The review waits for the next stop, "
        "approved_by: Plant manager, expires: 2042-01-31}"
    )
    without_reviews(example).edit(*adding("index.md", deviation))
    assert "error" not in cover_of(issued(example, "srs", LATER))


def test_a_claim_without_evidence_is_on_the_cover_and_the_data_sheet(plant):
    srs, report = documents_of(plant.load())[:2]
    assert all("claims without evidence" in cover_of(one) for one in (srs, report))
    assert "Verification: Pass, without evidence" in text_of(section_of(srs, "SF-PRES-001"))
    assert "No evidence" in text_of(section_of(report, "SF-PRES-001"))


def test_an_approved_cover_names_a_function_that_is_a_draft(example):
    srs = issued(example.edit(FUNCTION, "status: approved", "status: review"), "srs")
    assert not srs.is_draft
    assert "Parts of it are not approved yet\nSF-PRES-001" in cover_of(srs)


def test_a_report_has_its_own_number_and_never_that_of_the_srs(tmp_path):
    plant = Plant(tmp_path, "terminal").edit(*adding("index.md", "number: S-1\nreport_numbers: {verification: V-1}"))
    assert [one.number for one in documents_of(plant.load())[:3]] == ["S-1", "V-1", ""]


def test_an_unreadable_function_still_gives_every_document(plant):
    documents = documents_of(plant.write(FUNCTION, "---\nid: SF-PRES-001\ntitle: [\n---\n").load())
    assert all("Not for issue" in cover_of(one) for one in documents[:3])


def test_an_authors_text_becomes_blocks(plant):
    text = (
        "\n## Scope of *work*\n\nAt most 10<sup>-3</sup>, ~~never~~ <del>once</del> <script>x()</script>\n\n"
        "3. Three\n4. Four\n    - Inner\n\n"
        '<table><tr><th>A<th>B</tr><tr><td rowspan="2">a</td><td>1</td></tr><tr><td>2</td></tr></table>\n\n'
        '!!! warning "Take care"\n    Hot.\n\n![A plan](plan.png)\n'
    )
    blocks = section_of(issued(plant.write(FUNCTION, plant.read(FUNCTION) + text), "srs"), "SF-PRES-001")
    start = next(i for i, block in enumerate(blocks) if getattr(block, "text", "") == "Scope of work")
    heading, line, steps, table, title, warning, picture = blocks[start : start + 7]
    assert heading.level == 3
    assert doc.Styled("sup", ("-3",)) in line.content
    assert doc.Styled("struck", ("once",)) in line.content
    assert "x()" not in doc.text_of(line.content)
    assert (steps.first_number, "• Inner" in doc.text_of(steps.items[1])) == (3, True)
    assert (table.headers, table.rows) == (["A", "B"], [["a", "1"], ["a", "2"]])
    assert (doc.text_of(title.content), warning.content) == ("Take care", "Hot.")
    assert picture == doc.Picture("functions/plan.png", "A plan")
