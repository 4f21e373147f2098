"""Each example in the reference of keys and columns is accepted."""

import pytest

import siltrace
from siltrace.model.record import FindingLog
from siltrace.reading.formats.front_matter import Composer
from siltrace.reading.tables.catalogue import all_layouts
from siltrace.scaffold.editor import every_key
from siltrace.scaffold.key_help import help_for
from support import command
from support.column_help import column_help

KEYS = {f"{record.__name__}.{name}": (record, name) for _, record, name in every_key()}


def mistakes_in(record, line):
    log = FindingLog("")
    record.model_validate(Composer([line], "example.md", 1).compose(), context=log)
    return [finding.problem for finding in log.findings]


@pytest.mark.parametrize(("record", "name"), KEYS.values(), ids=list(KEYS))
def test_the_example_of_a_key_is_accepted(record, name):
    assert mistakes_in(record, f"{name}: {help_for(record, name).example}") == []


def test_a_wrong_example_would_be_noticed():
    assert mistakes_in(KEYS["Function.mttr"][0], "mttr: 8 apples")


SRS = """---
id: SRS-Plant
title: Plant
format: 2
risk_criteria: {severity: {Major: 1E-05 /yr}, likelihood: {Occasional: 0.1 /yr}}
---
"""
MAPPED = "columns: {Distribution: Distribution, Quantity: Quantity}"
OWNERS = {
    "safety": f"id: FMEA 101.1\nfunction: SF-LEV-001\n{MAPPED}",
    "reliability": f"id: FMEA 101.1\nsystem: Filling\n{MAPPED}",
    "bom": "id: Sheet 101",
    "cables": "id: Sheet 101",
    "steps": "id: PT-101",
    "acceptance": "id: SAT 101",
    "data": "id: DATA-vendors",
    "lopa": "id: HA-LEV-001",
    "hazop": "id: HA-LEV-001",
} | dict.fromkeys(("tests", "failures", "trips", "bypasses", "deferrals", "replacements"), "id: LOG-2026")
DEVICE = "description type sc useful_life proof_test_coverage error_factor source device_class justification"
CAUSE = "hazard scenario consequence function cause cause_type cause_devices layer"
ALTERNATIVES = {
    "data": [
        f"tag sd su dd du {DEVICE}",
        "model s dd du",
        "model rate safe_share safe_dc dc",
        "model b10d cycles",
        "model pfd_avg at_interval pfh certified_sil certificate_issuer certificate_number valid_until",
    ],
    "lopa": [
        f"{CAUSE} severity likelihood credits",
        f"{CAUSE} severity likelihood layer_rrf",
        f"{CAUSE} tolerable_frequency frequency layer_pfd layer_type acts layer_devices time_available "
        "response_location responder independent_of_bpcs justification modifier modifier_probability "
        "modifier_type modifier_justification mitigated required_pfd required_rrf required_sil",
    ],
    "steps": ["item tag action criteria kind coverage interval", "model action criteria"],
}
"""Columns that exclude each other stand in separate tables."""


def table(layout, columns):
    headers = [all_layouts()[layout].labels[column] for column in columns]
    return headers, [column_help(layout, column)[1] for column in columns]


@pytest.mark.parametrize("layout", OWNERS)
def test_the_examples_of_a_table_are_accepted(tmp_path, layout):
    forms = [form.split() for form in ALTERNATIVES.get(layout, [" ".join(all_layouts()[layout].labels)])]
    assert {column for form in forms for column in form} == set(all_layouts()[layout].labels)
    (tmp_path / "index.md").write_text(SRS, encoding="utf-8")
    for columns in forms:
        headers, cells = table(layout, columns)
        rows = "".join(f"| {' | '.join(row)} |\n" for row in (headers, ["---"] * len(cells), cells))
        (tmp_path / "entry.md").write_text(f"---\n{OWNERS[layout]}\ntitle: Example\n---\n\n{rows}", encoding="utf-8")
        project = siltrace.load(tmp_path).analysis.project
        assert [finding.problem for finding in project.findings] == []
        assert [len(found.rows) for entry in project.entries.values() for found in entry.content.tables] == [1]


def test_the_examples_of_a_sif_list_are_imported(tmp_path):
    assert set(all_layouts()) - set(OWNERS) == {"functions", "form", "register"}
    command("init", tmp_path)
    project = tmp_path / "project"
    (project / "functions/SF-LEV-001.md").unlink()
    (project / "typical.md").write_text("---\nid: TYP-OVERFILL\ntitle: Overfill\nfor: function\n---\n")
    rows = table("register", all_layouts()["register"].labels)
    (tmp_path / "list.tsv").write_text("".join("\t".join(row) + "\n" for row in rows), encoding="utf-8")
    result = command("import", tmp_path / "list.tsv", "--project", project)
    assert result.exit_code == 0, result.output
    assert siltrace.load(project).analysis.project.find("SF-LEV-001").target_pfd == 2e-3
