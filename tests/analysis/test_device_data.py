"""Service factors, classes, and a tag's own data row, where a trial cannot say what is expected."""

import pytest
from pytest import approx

from siltrace.analysis.claims.gathering import claims_of
from siltrace.analysis.dependencies import Dependencies
from siltrace.model.device_classes import class_by_letters
from siltrace.views.rendering import render_entry
from support import Plant, command

BOM = "sheets/bom.csv"
SITE = (
    "---\nid: DATA-site\ntitle: Site records\n---\n\n"
    "| Device tag | λS (FIT) | λDD (FIT) | λDU (FIT) | Data source |\n|---|---|---|---|---|\n"
    "| LT-103 | 300 | 900 | 80 | Site records |\n"
)


@pytest.fixture
def terminal(tmp_path):
    return Plant(tmp_path, "terminal")


def in_service(terminal, row, factor):
    return terminal.edit(BOM, "Type,SC", "Type,SC,Service factor").edit(BOM, row, f"{row},{factor}")


def with_and_without(plant, name):
    """A function's result, and the result without each of its credits."""
    analysis = plant.load().analysis
    function = analysis.project.find(name)
    found = analysis.verifications[function]
    claims = [claim for claim in claims_of(analysis, function) if claim.without]
    return {"": found.result()} | {claim.credit: claim.without(found).result() for claim in claims}


@pytest.mark.parametrize("mode", ["low", "continuous"])
def test_a_factor_is_the_same_as_higher_rates_in_every_what_if(tmp_path, mode):
    by_factor, by_rates = Plant(tmp_path / "a", "tank"), Plant(tmp_path / "b", "tank")
    for plant in (by_factor, by_rates):
        plant.edit("function.md", "sil: 2\n", f"sil: 2\ndemand_mode: {mode}\n")
    plain = with_and_without(by_factor, "SF-LEV-001")[""]
    by_factor.edit("sheet.md", "| SC |\n|---|", "| SC | Service factor |\n|---|---|")
    by_factor.edit("sheet.md", "fork | A | 2 |", "fork | A | 2 | 3 |")
    by_rates.edit("fmea.md", "| 1000 |", "| 3000 |").edit("fmea.md", "| 500 |", "| 1500 |")
    results = with_and_without(by_factor, "SF-LEV-001")
    assert results.pop("A service factor of 3 for LSHH-101") == approx(plain)
    assert any("Frequency monitor" in credit for credit in results)
    assert results == approx(with_and_without(by_rates, "SF-LEV-001"))


def test_a_vendors_pfd_is_multiplied(terminal):
    before = terminal.results("SF-LEV-101")["pfd_avg"]
    after = in_service(terminal, "CPU-9,,", 3).results("SF-LEV-101")["pfd_avg"]
    assert after - before == approx(2 * 4.0e-5)


def test_a_wearing_part_wears_out_sooner(tmp_path):
    """T10d is 1,300,000 / 2,600 = 500 years, and the mission time is 10."""
    plant = Plant(tmp_path, "every-key").edit("sheet-201.csv", "Type,SC", "Type,SC,Service factor")
    plant.edit("sheet-201.csv", "QA-201,A,2", "QA-201,A,2,40")
    assert "useful-life" not in {finding.rule for finding in plant.findings()}
    plant.edit("sheet-201.csv", ",40", ",60")
    assert "useful-life" in {finding.rule for finding in plant.findings()}


def test_of_two_factors_the_higher_counts(terminal):
    in_service(terminal, "XV-101,Inlet valve,BV-40,A,2", "1.1\n100,XV-101,Inlet valve,BV-40,A,2,1.2")
    assert terminal.load().analysis.plant.service_factor("xv-101") == 1.2
    assert any("The higher counts" in finding.problem for finding in terminal.findings())


def test_the_page_shows_the_factor(terminal):
    assessment = in_service(terminal, "XV-101,Inlet valve,BV-40,A,2", 1.5).load()
    page = str(render_entry(assessment, assessment.project.find("SF-LEV-101")))
    assert "A service factor of 1.5 for XV-101" in page
    assert "The rates include service factors: 1.5 for XV-101." in page
    assert "XV-101 has a service factor, so it counts with λDU = 1.5" in page


@pytest.mark.parametrize(("before", "after"), [(1.5, 1.2), (1.5, ""), ("", 0.9), (1.2, 1.5), ("", 1.5)])
def test_diff_takes_only_a_lower_factor_for_a_kinder_service(terminal, before, after):
    row = "XV-101,Inlet valve,BV-40,A,2"
    in_service(terminal, row, before).commit().edit(BOM, f"{row},{before}", f"{row},{after}")
    comment = command("diff", "HEAD", "--project", terminal.folder).stdout
    assert ("Kinder service claimed" in comment) == ((after or 1) < (before or 1))


def test_the_new_columns_have_the_digests_of_the_authors_own(terminal):
    def digests():
        analysis = terminal.load().analysis
        function = analysis.project.find("SF-LEV-101")
        return Dependencies(analysis).digests(function, analysis.project.find("Sheet 101"))

    without = digests()
    terminal.edit(BOM, "Type,SC", "Type,SC,Class,Service factor,Justification")
    terminal.edit(BOM, "XV-101,Inlet valve,BV-40,A,2", "XV-101,Inlet valve,BV-40,A,2,Class 300,1.10,As before")
    as_ours = digests()
    ignoring = "columns: {Class: ignore, Service factor: ignore, Justification: ignore}"
    terminal.edit("index.md", "format: 2\n", f"format: 2\n{ignoring}\n")
    assert as_ours == digests() != without


def test_a_function_depends_on_the_model_whose_cells_it_keeps(terminal):
    analysis = terminal.write("data/DATA-site.md", SITE).load().analysis
    function, vendors = analysis.project.find("SF-LEV-103"), analysis.project.find("DATA-vendors")
    assert "RADAR-5" in Dependencies(analysis).digests(function, vendors)


@pytest.mark.parametrize(
    ("tag", "role", "expected"),
    [
        ("10-PDT-101A", None, "transmitter"),
        ("fit101", None, "transmitter"),
        ("LSHH-101", None, "switch"),
        ("PS-1", "sensor", "switch"),
        ("PS-1", "logic", None),
        ("XY-101", None, "solenoid"),
        ("LY-101", "final", "solenoid"),
        ("LY-101", "sensor", None),
        ("ESDV-7", None, "valve"),
        ("PSV-105", None, None),
        ("TE-101", "sensor", None),
        ("+300-B301.1", "sensor", None),
    ],
)
def test_only_clear_letters_give_a_class(tag, role, expected):
    assert class_by_letters(tag, role) == expected
