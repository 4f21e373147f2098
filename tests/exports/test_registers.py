"""What siltrace exports, it reads back as a register without a finding."""

import shutil

import pytest

import siltrace
from support import CASES, TODAY, command


@pytest.mark.parametrize("case", ["terminal", "every-key"])
def test_the_exported_list_and_matrix_agree(tmp_path, case):
    project = shutil.copytree(CASES / case / "project", tmp_path / "project")
    assert command("export", project, "--to", "xlsx", "--output", project / "out.xlsx").exit_code == 0
    tabs = '["out.xlsx#SIF list", "out.xlsx#Cause and effect"]'
    (project / "exported.md").write_text(f"---\nid: REG-exported\ntitle: As exported\ntable: {tabs}\n---\n")
    assessment = siltrace.load(project, today=TODAY)
    register = assessment.project.find("REG-exported")
    assert [table.is_matrix for table in register.tables] == [False, True]
    assert [one.message for one in assessment.findings_on(register) if "these tabs" not in one.problem] == []
