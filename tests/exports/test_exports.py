"""Each format of `siltrace export`."""

import csv
import posixpath
import re
import subprocess
import sys
from xml.etree import ElementTree

import openpyxl
import pypdf
from pytest import approx
from reqif.parser import ReqIFParser

from support import FMEA, FUNCTION, SAT, command, files_in
from support.exchange import FORMULA, export
from support.programs import run_program


def test_a_formula_stays_text(plant):
    plant.edit(FMEA, "Contact welded", FORMULA)
    export(plant, "xlsx", "out.xlsx")
    export(plant, "csv", "out")
    book = openpyxl.load_workbook(plant.root / "out.xlsx")
    assert book.sheetnames == [
        *("Register", "FMEA 201.1", "FMEA 235.1", "Coverage", "Trace matrix", "Findings", "LOPA"),
        *("Cause and effect", "SIF list", "Trip list", "IO list"),
    ]
    assert book["Register"]["G2"].value == approx(2.8701e-4, rel=1e-4)
    assert {cell.data_type for sheet in book for row in sheet.rows for cell in row} == {"s", "n"}
    with (plant.root / "out/FMEA-201.1.csv").open(encoding="utf-8-sig", newline="") as file:
        cells = [cell for row in csv.reader(file) for cell in row]
    assert not any(cell.startswith(("=", "+", "-", "@")) for cell in cells)


def test_an_export_never_changes_the_project(plant):
    before = files_in(plant.folder)
    assert [export(plant, "markdown", "project").exit_code, export(plant, "json", f"project/{SAT}").exit_code] == [2, 2]
    assert files_in(plant.folder) == before


def test_json_is_the_report(plant):
    export(plant, "json", "out.json")
    assert (plant.root / "out.json").read_text() == command("check", plant.folder, "--format", "json").stdout


def test_reqif_reads_back_and_is_valid(proven):
    plant = proven
    export(plant.edit(FUNCTION, "Overpressure protection", "Over <pressure> & more"), "reqif", "out.reqif")
    content = ReqIFParser.parse(str(plant.root / "out.reqif")).core_content.req_if_content
    names = {item.identifier: item.long_name for item in content.spec_objects}
    (function,) = (item for item in content.spec_objects if item.long_name == "SF-PRES-001")
    assert {"Over <pressure> & more", "2.87E-04", "pass"} <= {attribute.value for attribute in function.attributes}
    assert ("SF-PRES-001", "PT-201") in {(names[link.source], names[link.target]) for link in content.spec_relations}
    assert len(content.specifications[0].children) == 11
    script = "from reqif.cli.main import main; main()"
    run = subprocess.run(
        [sys.executable, "-c", script, "validate", "--use-reqif-schema", "out.reqif"],
        cwd=plant.root,
        capture_output=True,
        text=True,
        check=False,
    )
    assert "0 errors, 0 schema issues found, 0 semantic issues" in run.stdout, run.stdout + run.stderr


def test_markdown_is_publishable_without_siltrace(example):
    assert export(example, "markdown", "out/docs").exit_code == 0
    files = files_in(example.root / "out/docs")
    page = files[FUNCTION].decode()
    assert "| Total |  | 2.87E-04 | 100.0% | 3.86E-04 |" in page
    assert "margin of\n64.1%" in page
    for name, data in files.items():
        if name.endswith(".svg"):
            assert ElementTree.fromstring(data).tag.endswith("svg")
        for target in re.findall(r"\]\(([^)#]+)", data.decode()) if name.endswith(".md") else ():
            assert posixpath.normpath(posixpath.join(posixpath.dirname(name), target)) in files
    (example.root / "out/mkdocs.yml").write_text("site_name: Plain\nvalidation: {anchors: warn}\n")
    run = run_program(example.root / "out", "mkdocs", "build", "--strict")
    assert run.returncode == 0, run.stderr


def test_the_srs_as_pdf(plant):
    assert export(plant, "pdf", "srs.pdf").exit_code == 0
    reader = pypdf.PdfReader(plant.root / "srs.pdf")
    cover = " ".join(reader.pages[0].extract_text().split())
    assert all(text in cover for text in ("SRS-RefineryXYZ", "Approvals", "Page 1 of"))
    assert [mark.title for mark in reader.outline if isinstance(mark, dict)][-1] == "Data sheets"
    assert reader.outline[-1][0].title.startswith("SF-PRES-001")


def test_without_a_browser_it_says_what_to_install(plant, monkeypatch):
    monkeypatch.setattr("shutil.which", lambda name: None)
    monkeypatch.delenv("SILTRACE_BROWSER", raising=False)
    run = export(plant, "pdf", "pt.pdf", "--entry", "PT-201")
    assert (run.exit_code, "Install one" in run.stderr) == (2, True)
