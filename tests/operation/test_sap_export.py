"""The manual's SAP export, read with the manual's mapping."""

import re
from datetime import datetime

import pytest

from support import ROOT
from support.records import assessed, in_service

MANUAL = (ROOT / "docs" / "logs.md").read_text(encoding="utf-8").partition("## Exports from SAP")[2]


@pytest.mark.parametrize("start_time", ["Start Malfn (T)", "StrtMalfn (T)"])
def test_the_mapping_fits_the_export(start_time):
    export, keys = (re.search(rf"(?s)```{name}\n(.*?)```", MANUAL)[1] for name in ("csv", "yaml"))
    files = {"notifications.csv": export, "log.md": f"---\n{keys}---\n"}
    files = {name: text.replace("Start Malfn (T)", start_time) for name, text in files.items()}
    assessment = assessed(in_service("tank") | files)
    assert [finding.message for finding in assessment.findings if finding.severity != "note"] == []
    ((when, _, row),) = assessment.status().history.failures
    assert (when, row.restored) == (datetime(2025, 3, 14, 8, 15), datetime(2025, 3, 14, 13, 40))
    assert (row.tags[0].text, row.text("failure"), row.failure_class) == ("XV-101", "Air leak", "S")
