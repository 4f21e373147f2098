"""No cell of a register can be garbled without a finding on that register."""

import pytest

from siltrace.assessment import assess
from siltrace.reading.project import Reader
from support import CASES, TODAY, files_in
from support.damage import Memory

CASE = files_in(CASES / "every-key" / "project")
# A header, the cell that agrees with the function, and another.
CELLS = [
    ("SIF", "SF-LEV-001", "SF-LEV-009"),
    ("Title", "High level trip", "Low level trip"),
    ("SIL", "SIL 2", "SIL 1"),
    ("Hazard", "HA-LEV-001", "HA-DOOR-001"),
    ("Target RRF", "143", "200"),
    ("Demand mode", "Low demand", "High demand"),
    ("Sensors", "LT-101", "LT-104"),
    ("Sensor voting", "1oo2", "2oo2"),
    ("Trip type", "HH", "LL"),
    ("Setpoint", "90 %", "91 %"),
    ("Tolerance", "±1 %", "±2 %"),
    ("Normal", "1000 to 8000 mm", "1 to 9 m"),
    ("Safe limit", "9.8 m", "9.8 ft"),
    ("Delay (s)", "2", "20"),
    ("Logic solver", "KS-101", "KS-102"),
    ("Logic voting", "1oo1", "1oo2"),
    ("Final elements", "XV-101", "XV-102"),
    ("FE voting", "1oo1", "2oo2"),
    ("Action", "Close", "Open"),
    ("DTT/ETT", "DTT", "ETT"),
    ("Safe state", "XV-101 and XV-109 closed.", "XV-101 closed"),
    ("Response time (s)", "20", "2"),
    ("Process safety time (s)", "120", "12"),
    ("Test interval (years)", "1", "2"),
    ("MTTR (h)", "12", "8"),
    ("Mission time", "12 years", "20 years"),
    ("Reset", "Manual at the panel", "Automatic"),
    ("Min MTTFS (yr)", "2", "20"),
    ("Bypass", "By key for 8 h", "None"),
    ("Bypass", "By key for 8 h", "By key for 72 h"),
]
READER = Reader()


def findings_with(changed):
    cells = {header: cell for header, cell, _ in CELLS} | changed
    pair = {"SIF": "SF-LEV-001", "Sensors": "LT-102 & LT-103", "Sensor voting": "2oo2", "Setpoint": "9200 mm"}
    rows = [cells, cells.values(), [pair.get(header, "") for header in cells]]
    files = CASE | {
        "register.md": b"---\nid: REG-list\ntitle: SIF list\ntable: list.csv\n---\n",
        "list.csv": "\n".join(map(",".join, rows)).encode(),
    }
    found = assess(Memory(files), READER, TODAY).findings
    return [one for one in found if one.entry == "REG-list" and "has no row" not in one.problem]


def test_the_same_values_in_other_words_agree():
    assert findings_with({}) == []


@pytest.mark.parametrize(("header", "other"), [(header, other) for header, _, other in CELLS])
def test_a_cell_that_differs_is_found(header, other):
    assert ("disagrees-with-srs", 2) in [(one.rule, one.where.line) for one in findings_with({header: other})]


@pytest.mark.parametrize(("voting", "is_found"), [("1oo2", False), ("2oo2", True)])
def test_a_marked_row_must_be_enough_by_itself(voting, is_found):
    matrix = (
        "SIF,Cause tag,Voting,XV-101,XV-109\nSF-LEV-001,LT-101,1oo1,C,C 5 s\nSF-LEV-001,LT-102 & LT-103,2oo2,C,C 5 s"
    )
    files = CASE | {
        "register.md": b"---\nid: REG-matrix\ntitle: Matrix\ntable: matrix.csv\n---\n",
        "matrix.csv": matrix.encode(),
        "level.md": CASE["level.md"].replace(b"voting: 1oo2", f"voting: {voting}".encode()),
    }
    subjects = [one.subject for one in assess(Memory(files), READER, TODAY).findings if one.entry == "REG-matrix"]
    assert {subject for subject in subjects if "LEV-001" in subject} == ({"SF-LEV-001 voting"} if is_found else set())
