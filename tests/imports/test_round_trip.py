"""What is exported and imported again counts the same, or is refused."""

import json

from support import FMEA
from support.exchange import FORMULA, export, imported


def figures(plant):
    report = plant.load().report()
    text = json.dumps({key: report[key] for key in ("functions", "fmeas")})
    return json.loads(text, parse_float=lambda number: float(f"{float(number):.10e}"))


def test_a_workbook_exported_and_imported_gives_the_same_results(example):
    example.edit(FMEA, "Contact welded", FORMULA).edit("siltrace-reviews.txt", None, None)
    before = figures(example)
    assert export(example, "xlsx", "out.xlsx").exit_code == 0
    for path in list((example.folder / "fmea").iterdir()):
        path.unlink()
    assert imported(example, "out.xlsx").exit_code == 0
    assert {finding.subject for finding in example.findings()} == {"status"}  # what is imported is a draft
    assert figures(example) == before
    assert any(
        row.name == FORMULA.replace("\\", "")
        for row in example.load().project.find("FMEA 201.1").content.tables[0].rows
    )


def test_csv_exported_and_imported_gives_the_same_results(plant):
    before = figures(plant)["functions"]
    export(plant, "csv", "out")
    assert imported(plant.edit(FMEA, None, None), "out/FMEA-201.1.csv").exit_code == 0
    assert figures(plant)["functions"] == before
    assert {finding.rule for finding in plant.errors()} == {"coverage-gap"}  # a CSV file has no place for exclusions


def test_an_export_of_a_broken_worksheet_cannot_pass(plant):
    assert export(plant.edit(FMEA, "Contact welded", "Contact | welded"), "xlsx", "out.xlsx").exit_code == 1
    run = imported(plant.edit(FMEA, None, None), "out.xlsx#FMEA 201.1")
    assert (run.exit_code, (plant.folder / FMEA).exists()) == (1, False)
