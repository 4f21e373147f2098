"""A small project with no mistake, its figures by hand, and mistakes that are planted in it one at a time."""

from functools import partial
from pathlib import Path
from typing import NamedTuple

from siltrace.assessment import Assessment, assess
from siltrace.reading.files.tree import Folder
from siltrace.selftest.trial import Figure, Outcome, stopped_by

PROJECT = Path(__file__).with_name("project")
SOURCE = "The test project"


class Mistake(NamedTuple):
    what: str
    rule: str
    """The rule that must report it, and so fail a strict check."""
    file: str
    right: str
    wrong: str

    def outcome(self) -> Outcome:
        try:
            rules = _rules_that_fail(assess(_Planted(self)))
        except Exception as error:  # a damaged installation must give a report too
            return Outcome(SOURCE, self.what, self.rule, stopped_by(error), is_met=False)
        is_met = self.rule in rules if self.rule else not rules
        return Outcome(SOURCE, self.what, self.rule or "no finding", ", ".join(rules) or "no finding", is_met)


NO_MISTAKE = Mistake("No mistake is planted", "", "", "", "")
"""An installation that finds fault with everything would find each mistake too."""

MISTAKES = (
    Mistake("A valve fails too often for SIL 2", "target-missed", "fmea.md", "open | 500", "open | 5000"),
    Mistake("A type B switch has no redundancy", "architecture", "sheet.md", "switch | A", "switch | B"),
    Mistake("A valve is capable of SIL 1 only", "systematic-capability", "sheet.md", "valve | A | 2", "valve | A | 1"),
    Mistake("The LOPA needs a higher SIL", "sil-below-lopa", "hazard.md", "5e-5 /yr", "5e-6 /yr"),
    Mistake(
        "An alarm uses the sensor that caused the demand", "layer-not-independent", "hazard.md", "[PSH-202]", "[PT-200]"
    ),
    Mistake("An alarm takes too much credit", "layer-overcredited", "hazard.md", "pfd: 0.1", "pfd: 0.001"),
    Mistake("The trip is slower than the process", "response-time", "function.md", "time: 60 s", "time: 5 s"),
    Mistake(
        "A vote has too few channels", "voting-mismatch", "function.md", "role: final,", "role: final, voting: 1oo2,"
    ),
    Mistake(
        "A function names a hazard that does not exist",
        "broken-link",
        "function.md",
        "[HA-PRS-001]",
        "[HA-PRS-001, HA-PRS-009]",
    ),
    Mistake("A key is mistyped", "unknown-field", "function.md", "mission_time", "mision_time"),
    Mistake("A failure rate is no number", "invalid-value", "fmea.md", "welds | 100", "welds | low"),
    Mistake("A diagnostic is credited that nobody defined", "unsupported-claim", "fmea.md", "Range check", "Watchdog"),
    Mistake(
        "The proof test leaves out the valve",
        "untested-mode",
        "test.md",
        "| 5 | Trip the valve | It closes fully |",
        "",
    ),
    Mistake("The proof test is done too seldom", "disagrees-with-srs", "test.md", "12 months", "24 months"),
    Mistake("The acceptance test has another setpoint", "disagrees-with-srs", "sat.md", "40 barg", "45 barg"),
)


class _Planted(Folder):
    """The project as it reads with one mistake. No file is changed."""

    def __init__(self, mistake: Mistake) -> None:
        super().__init__(PROJECT)
        self._mistake = mistake

    def read(self, path: str, limit: int) -> bytes:
        content, mistake = super().read(path, limit), self._mistake
        return content.replace(mistake.right.encode(), mistake.wrong.encode()) if path == mistake.file else content


def _rules_that_fail(assessment: Assessment) -> list[str]:
    return sorted({finding.rule for finding in assessment.findings if finding.fails(strict=True)})


def project_figures() -> list[Figure]:
    """From the files to the result. The worksheet sums to λDU = 300 + 100 + 500 FIT, and λDD = 700 FIT."""
    source = f"{SOURCE}, by hand"
    return [
        Figure(source, "PFDavg", 900e-9 * (8760 / 2 + 8) + 700e-9 * 8, 1e-6, partial(_result, "pfd_avg")),
        Figure(source, "PFDavg that the LOPA allows", 5e-5 / (0.1 * 0.1), 1e-6, partial(_result, "limit")),
    ]


def _result(name: str) -> float:
    return float(assess(Folder(PROJECT)).results("SF-PRS-001")[name])
