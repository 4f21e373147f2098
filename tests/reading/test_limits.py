"""Each stated limit gives a refusal, in a process whose memory and processor time are capped."""

import json
import os
import subprocess
import sys

import pytest

from support import FMEA, FUNCTION, SAT, SHEET, Plant, adding
from support.worksheets import attach, delimited, repacked, rows_of, workbook

resource = pytest.importorskip("resource")

LAUGHS = "custom:\n  a0: &a0 [x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"  a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]\n" for n in range(1, 12)
)
NESTED = "{channels: [" * 4 + "+200-K201.1" + "]}" * 4


def bomb(plant):
    return repacked(workbook(rows_of(plant)), b"</sheetData>", b" " * 101_000_000 + b"</sheetData>")


TOO_MUCH = {
    "Markdown file": lambda plant: plant.write(SAT, plant.read(SAT) + "x" * 5_000_001),
    "lines": lambda plant: plant.write(SAT, plant.read(SAT) + "x\n" * 100_001),
    "paragraph with links": lambda plant: plant.write(SAT, plant.read(SAT) + "[a](" * 100_000),
    "front matter": lambda plant: plant.edit(*adding(SAT, "description: " + "x" * 1_000_001)),
    "nesting": lambda plant: plant.edit(*adding(SAT, "custom: " + "[" * 200_000)),
    "aliases": lambda plant: plant.edit(*adding(SAT, LAUGHS)),
    "table file": lambda plant: attach(plant, "m.csv", b"x" * 20_000_001),
    "rows": lambda plant: attach(plant, "m.csv", delimited(rows_of(plant)[:1] + rows_of(plant)[1:2] * 50_001)),
    "columns": lambda plant: attach(plant, "m.csv", delimited([row + ["x"] * 200 for row in rows_of(plant)])),
    "cells": lambda plant: attach(plant, "m.csv", ("x," * 99 + "x\n") * 10_001),
    "workbook columns": lambda plant: attach(
        plant, "m.xlsx", workbook(rows_of(plant), lambda sheet: sheet.cell(2, 201, "x"))
    ),
    "unpacked workbook": lambda plant: attach(plant, "m.xlsx", bomb(plant)),
    "groups within groups": lambda plant: plant.edit(FUNCTION, "[+200-K201.1]", f"[{NESTED}]"),
    "devices": lambda plant: plant.edit(FUNCTION, "[+200-K201.1]", f"[[{', '.join(f'K{n}' for n in range(201))}]]"),
}
AWKWARD = {
    "backticks": "` ``" * 200_000,
    "brackets": "[" * 500_000,
    "comments": "<!--" * 200_000,
    "quotes": ">" * 100_000 + " x",
    "admonitions": "".join("    " * depth + "!!! note\n" for depth in range(900)),
}


CHECK_EACH = """
import sys
from siltrace.cli import main
for folder in sys.argv[1:]:
    try:
        main(["check", folder, "--format", "json"])
    except SystemExit:
        print("\\0")
"""


def capped_checks(plants):
    """The errors of each plant. One process checks them all, within the memory and the time that one may take."""

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
        resource.setrlimit(resource.RLIMIT_CPU, (30, 30))

    arguments = [sys.executable, "-c", CHECK_EACH, *(plant.folder for plant in plants.values())]
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    run = subprocess.run(arguments, capture_output=True, text=True, preexec_fn=cap, env=environment, check=False)
    assert run.stderr == ""
    reports = [json.loads(text) for text in run.stdout.split("\0")[:-1]]
    errors = [{found["rule"] for found in report["findings"] if found["severity"] == "error"} for report in reports]
    return dict(zip(plants, errors, strict=True))


def test_past_a_limit(tmp_path):
    plants = {name: Plant(tmp_path / name) for name in TOO_MUCH}
    for name, overload in TOO_MUCH.items():
        overload(plants[name])
    assert [name for name, errors in capped_checks(plants).items() if "limit-exceeded" not in errors] == []


def test_awkward_text_within_the_limits_is_read(tmp_path):
    plants = {name: Plant(tmp_path / name) for name in AWKWARD}
    for name, plant in plants.items():
        plant.write(SAT, plant.read(SAT) + AWKWARD[name])
    assert capped_checks(plants) == {name: set() for name in AWKWARD}


@pytest.mark.parametrize(
    ("entry", "key"),
    [
        pytest.param(FMEA, "table", id="a table"),
        pytest.param(SHEET, "drawing", id="a drawing"),
    ],
)
@pytest.mark.parametrize(
    "name",
    [
        pytest.param("../../secret.csv", id="parent folders"),
        pytest.param("..\\..\\secret.csv", id="parent folders on Windows"),
        pytest.param("link.csv", id="a linked file"),
        pytest.param("linked/secret.csv", id="a linked folder"),
        pytest.param("/absolute", id="an absolute path"),
        pytest.param("C:\\secret.csv", id="a drive letter"),
    ],
)
def test_a_file_outside_the_project_is_out_of_reach(plant, entry, key, name):
    secret = plant.root / "secret.csv"
    secret.write_text(delimited(rows_of(plant)), encoding="utf-8")
    folder = (plant.folder / entry).parent
    (folder / "link.csv").symlink_to(secret)
    if name.startswith("linked"):
        (folder / "linked").symlink_to(plant.root)
    plant.edit(*adding(entry, f"{key}: '{secret if name == '/absolute' else name}'"))
    assert {"leads outside the project" in error.message for error in plant.errors()} == {True}
