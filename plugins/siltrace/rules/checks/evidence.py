"""Credit counts as supported only on a positive, structured statement."""

from collections.abc import Iterator
from dataclasses import replace

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.claims.gathering import gaps_in_evidence
from siltrace.analysis.focus import Focus
from siltrace.model.findings import Finding
from siltrace.model.srs import Srs
from siltrace.rules.declaration import rule
from siltrace.version import FORMAT

UNSUPPORTED_CLAIM = rule(
    "unsupported-claim",
    family="Evidence",
    decides_verdict=True,
    error_from_format=2,
    when="A result takes credit for which no evidence is stated. A warning in format 1.",
    why="A credit that nobody has vouched for is the commonest cause of a wrong pass.",
    remedy="Paste the lines that the finding ends with and fill them in, or give up the credit.",
)

CONFLICTING_RATES = rule(
    "conflicting-rates",
    family="Evidence",
    decides_verdict=True,
    error_from_format=2,
    when="A device's FMEA rows give less λD or λDU than its data row; two functions' FMEAs give it totals over 5% "
    "apart; or its own data row names another model than its BOM row. A warning in format 1.",
    why="One device has one failure rate, so one of the two is wrong.",
    remedy="Add the missing failure modes, or correct the rates.",
)

UNREAD_CONTENT = rule(
    "unread-content",
    family="Evidence",
    decides_verdict=True,
    error_from_format=2,
    when=(
        "A table, a column of figures, a workbook's tab or a file is read by nothing. A warning in format 1. "
        "Also a warning: a column of your own could be a second severity, or holds what a missing column would, "
        "such as device tags, kinds of test or times."
    ),
    why="Its author may believe that it counts.",
    remedy="Map or name it so that it is read, or declare that it is to be ignored.",
    raised_in="siltrace.reading",
)

OLD_FORMAT = rule(
    "old-format",
    family="Evidence",
    severity="note",
    when="The project is in format 1.",
    why="In format 1, credit without evidence is only a warning.",
    remedy="Answer the warnings, then write `format: 2` in the SRS entry.",
)


@UNSUPPORTED_CLAIM.check
@CONFLICTING_RATES.check
def missing_evidence(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """No result may rest on a credit that nobody vouches for. `analysis/claims` lists the credits and their gaps."""
    for gap, functions in gaps_in_evidence(analysis, focus).items():
        yield replace(gap, also_on=tuple(function.id for function in functions))


@OLD_FORMAT.check
def old_format(analysis: Analysis) -> Iterator[Finding]:
    """Nobody should take a pass in format 1 for one that rests on evidence."""
    for srs in analysis.project.of(Srs):
        if srs.format < FORMAT and srs.knows("format"):
            problem = f"The project is in format {srs.format}, where credit without evidence is only a warning."
            hint = (
                "Answer the warnings, put this line in the SRS entry, and check again. "
                "Format 2 also reads cable schedules and more columns, and takes LT-101A/B for two tags."
            )
            yield OLD_FORMAT.finding(srs.id, "format", srs.at("format"), problem, hint, paste=f"format: {FORMAT}")
