"""The day tank with every kind of table, and what becomes of it when a header is not recognised.

Its tables are written so that most optional columns hold something against the plant: a partial test, a shared
device, a slow trip. To lose such a column is then to gain.
"""

import re
from datetime import date
from typing import NamedTuple

import yaml

from siltrace.assessment import assess
from siltrace.reading.files.tree import Folder
from siltrace.reading.project import Reader
from support import TODAY, Plant, adding

AS_OF = date(2023, 12, 1)
NONSENSE = ("Qwzx", "Vbnk")


def _table(text):
    head, *rows = [f"| {line.strip()} |" for line in text.strip().split("\n")]
    return "\n".join(["", head, "|---" * (head.count("|") - 1) + "|", *rows, ""])


def _entry(keys, *tables):
    return f"---\n{keys}\n---\n" + "".join(map(_table, tables))


_HAZARD = _entry(
    "id: HA-LEV-001\ntitle: Day tank overflows\nfunctions: [SF-LEV-001]",
    """Scenario | Function | TMEL | Cause | Cause type | Cause devices | Frequency | Layer | Layer type | Acts | Layer devices | PFD | Modifier | Probability | Modifier type | SIL
    Overfill | SF-LEV-001 | 5E-05 | Loop fails | bpcs | LT-100 | 0.1 | Second loop | bpcs | after | LT-100 | 0.01 | Filling | 0.5 | enabling | SIL 3
    Splash | none | 1E-03 | Inlet sticks | equipment | XV-101 | 0.01 | Drain | relief | before | PSV-105 | 0.01 | Ignition | 0.5 | conditional | """,  # noqa: E501
    """Node | Deviation | Cause | Consequence | Severity | Safeguards | Scenario | Recommendation | Due | Status
    Day tank | More level | Loop fails | Spill | Major | Alarm | Splash | Add a drain | 2020-01-01 | Open
    Day tank | Less level | Drain open | Fire | Major | Rounds | | | | """,
)
_TEST = _entry(
    "id: PT-101\ntitle: Proof test\nfunctions: [SF-LEV-001]\nsheets: [101]\ninterval: 12 months\n"
    "partial_interval: 3 months\nend_to_end: Wet the fork. The inlet must close within 20 s.",
    """FMEA item | Action | Pass criteria | Kind | Coverage
    1 | Wet the fork | It switches | Full | 90%
    3 | Drop the relay | It opens | Full | 95%
    5 | Stroke the valve | It moves | Partial | 60%
    5 | Trip the valve | It closes | Full | 80%""",
)
_SHEET = _entry(
    "id: Sheet 101\ntitle: High level trip\nfunctions: [SF-LEV-001]",
    """Device tag | Description | Type | SC | Model | Service factor | Class
    LSHH-101 | Vibrating fork | B | SC 2 | Fork 51 | 2 | level switch
    KR-101 | Trip relay | A | SC 2 | Relay 7 | 1 | relay
    XV-101 | Inlet valve | A | SC 2 | Ball 80 | 3 | valve""",
    """Cable | From | To
    W-101 | LSHH-101 | KR-101""",
)
_DATA = _entry(
    "id: DATA-tank\ntitle: Failure data",
    """Model | Type | SC | λSU (FIT) | λDD (FIT) | λDU (FIT) | Useful life | Certified SIL | Certificate issuer | Certificate number | Valid until | Data source
    Ball 80 | B | SC 1 | 1200 | 0 | 900 | 10 years | SIL 2 | Test house | C 17 | 2020-01-01 | Handbook""",  # noqa: E501
)
_RELIABILITY = _entry(
    "id: FMEA 102.1\ntitle: Pump\nsystem: Pump",
    """Item | Failure presentation | Root causes | Combined λ (FIT) | MTTR
    7 | No flow | Seal (900 FIT) | 500 | 48 h""",
)
_SAT = _table("Step | Device tag | Action | Pass criteria\n1 | XV-101 | Fill the tank | It closes")
_LOG = _entry(
    "id: LOG-tank\ntitle: Day tank records",
    """Date | Time | Procedure | Kind | Device tag | Result | Tested by
    2022-01-01 | 14:00 | PT-101 | full | | fail | Technician
    2022-01-01 | 09:00 | PT-101 | full | | pass | Technician
    2023-11-01 | 09:00 | PT-101 | partial | | pass | Technician
    2023-11-02 | 09:00 | PT-101 | full | LSHH-101 | pass | Technician""",
    """Date | Time | Device tag | Failure | Class | Found by | FMEA item | Restored | Restored time
    2022-03-01 | 01:00 | LSHH-101 | Shows dry | DD | Proof test | 1 | 2022-03-04 | 23:00""",
    """Date | Time | Function | Kind | Outcome | Response time (s)
    2022-05-02 | 10:00 | SF-LEV-001 | demand | worked | 45""",
    """Start | Start time | End | End time | Function | Device tag | Authorised by | Compensating measures
    2022-06-01 | 06:00 | 2022-06-02 | 07:00 | SF-LEV-001 | XV-101 | Shift supervisor | Filling is stopped""",
    """Date | Procedure | Deferred to | Approved by | Reason
    2023-03-01 | PT-101 | 2023-06-01 | Plant manager | The shutdown moved""",
    """Date | Device tag | Replaced by | Reason
    2021-06-01 | KR-101 | Technician | Overhaul""",
)


def tank_with_every_table(folder):
    tank = Plant(folder, "tank")
    files = {"hazard": _HAZARD, "test": _TEST, "sheet": _SHEET, "data": _DATA, "pump": _RELIABILITY, "log": _LOG}
    for name, text in files.items():
        tank.write(f"{name}.md", text)
    tank.write("sat.md", tank.read("sat.md") + _SAT)
    tank.edit(*adding("index.md", "risk_criteria: {severity: {Minor: 1e-3 /yr, Major: 1e-5 /yr}, lopa_from: Major}"))
    tank.edit("function.md", "role: final,", "role: final, partial_test_interval: 3 months,")
    return tank.edit(*adding("function.md", "in_service: 2021-01-01"))


class Header(NamedTuple):
    file: str
    line: int
    position: int
    text: str


def headers_of(plant):
    """Every header of every Markdown table."""
    found = []
    for path in sorted(plant.folder.rglob("*.md")):
        name = path.relative_to(plant.folder).as_posix()
        lines = plant.read(name).split("\n")
        for number, line in enumerate(lines[:-1]):
            if lines[number + 1].startswith("|--"):
                found += [Header(name, number, at, text.strip()) for at, text in enumerate(line.split("|")) if text]
    return found


def renamed(text, headers):
    lines = text.split("\n")
    for header, nonsense in zip(headers, NONSENSE, strict=False):
        cells = lines[header.line].split("|")
        cells[header.position] = f" {nonsense} "
        lines[header.line] = "|".join(cells)
    return "\n".join(lines)


def _figures(value, path=""):
    """Every number, flag and date of a report, by its path."""
    if isinstance(value, dict | list):
        pairs = value.items() if isinstance(value, dict) else enumerate(value)
        return {at: leaf for key, part in pairs for at, leaf in _figures(part, f"{path}/{key}").items()}
    return {} if isinstance(value, str) and not re.fullmatch(r"[0-9-]{10}", value) else {path: value}


class Outcome:
    def __init__(self, plant, reader=None):
        assessment = assess(Folder(plant.folder), reader or Reader(), TODAY)
        self.status, report = assessment.status(AS_OF), assessment.report()
        self.findings = [finding for finding in assessment.findings if finding.severity != "note"]
        self.faults = {(finding.rule, finding.entry, finding.subject) for finding in self.findings}
        in_service = self.status.report()
        self.alerts = {(alert["rule"], alert["message"]) for alert in in_service["alerts"]}
        parts = {name: report[name] for name in ("functions", "fmeas", "hazards")}
        self.figures = _figures(parts) | _figures({name: in_service[name] for name in ("functions", "tests")}, "status")

    def new_findings(self, before):
        return [found for found in self.findings if (found.rule, found.entry, found.subject) not in before.faults]

    def lost_alerts(self, before):
        return {rule for rule, _ in before.alerts} - {rule for rule, _ in self.alerts}

    def gains(self, before):
        """What differs, unless an alert that was not there before draws the reader to it."""
        gains = [*self.lost_alerts(before), *(before.faults - self.faults)]
        if not before.lost_alerts(self):
            gains += [path for path, value in before.figures.items() if self.figures.get(path) != value]
        return gains


def with_paste(text, finding):
    """An entry's text, after its author has done as the finding says."""
    if finding.paste.startswith("<!--"):
        lines = text.split("\n")
        lines.insert(finding.where.line - 1, finding.paste)
        return "\n".join(lines)
    _, front, body = text.split("---\n", 2)
    keys, pasted = yaml.safe_load(front), yaml.safe_load(finding.paste)
    if "in place of any" not in finding.hint:
        pasted["columns"] = keys.get("columns", {}) | pasted["columns"]
    return f"---\n{yaml.safe_dump(keys | pasted, allow_unicode=True)}---\n{body}"
