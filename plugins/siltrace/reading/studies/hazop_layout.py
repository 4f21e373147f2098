"""The columns of a HAZOP worksheet."""

import re

from siltrace.model.declaration import Column, Unit, column
from siltrace.model.duties import AS_KIND
from siltrace.model.weakens import JUDGED, Weakens, gone
from siltrace.reading.studies.hazop_rows import hazop_row
from siltrace.reading.tables.layout import Home, Layout, any_of, each_of

# Under a merged header, a column goes by both words: `Risk` above `S` is `Risk S`.
# A residual or mitigated ranking is left out on purpose: it has taken credit for the safeguards already.
_RANKINGS = (
    *("Risk", "Risk ranking", "Risk rating", "Risk matrix", "Risk assessment", "Ranking"),
    *("Initial", "Initial risk", "Inherent", "Inherent risk", "Unmitigated", "Unmitigated risk"),
    *("Before safeguards", "Without safeguards", "Risk before safeguards", "Risk without safeguards"),
    "Before risk reduction",
)
RESIDUAL = re.compile(r"\b(?:residual|mitigated|after|remaining|final|revised|with safeguards)\b", re.IGNORECASE)
# Two of these in one table are refused as doubled, so that the graver one is never passed over.
_HARMS = ("Safety", "People", "Health", "Environment", "Environmental", "Env", "Asset", "Assets", "Financial")


def _ranked(*words: str) -> str:
    return ";".join([*words, *(f"{ranking} {word}" for ranking in _RANKINGS for word in words)])


def _text(headers: str, weakens: Weakens = JUDGED, *, counted: bool = False) -> Column:
    return column(headers, Unit.TEXT, weakens, AS_KIND, counted=counted)


_SEVERITY = ";".join(
    [
        _ranked("Severity", "S", "Sev"),
        "Consequence severity;Severity category;Severity rating;Severity level",
        *(f"Severity {harm};{harm} severity" for harm in _HARMS),
    ]
)

# Under a merged header it may be the gravest of several severities, so `ignore` is not offered to paste.
_WORST_SEVERITY = "Under `columns`, map the column with the worst severities to Severity, and the rest to `ignore`."


def _is_residual_rank(column: str, text: str) -> bool:
    """`S (residual)` has taken credit for the safeguards already."""
    return column in ("severity", "likelihood") and bool(RESIDUAL.search(text))


HAZOP = Layout(
    "hazop",
    "HAZOP worksheet",
    {
        "hazard": _text("Hazard;Hazard ID", counted=True),
        "node": _text("Node;Nodes;Study node;Node name;Node description"),
        "parameter": _text("Parameter;Process parameter;Element;Characteristic;Deviation parameter"),
        "guide_word": _text("Guide word;Guide words;GW;Deviation guide word"),
        "deviation": _text("Deviation;Deviations;Process deviation;Deviation description", counted=True),
        "cause": _text(
            "Cause;Causes;Possible cause;Possible causes;Potential cause;Potential causes;Cause description",
            counted=True,
        ),
        "consequence": _text(
            "Consequence;Consequences;Possible consequence;Possible consequences;Potential consequence;"
            "Potential consequences;Consequence description;Effect;Effects",
            counted=True,
        ),
        "severity": _text(_SEVERITY, counted=True),
        "likelihood": _text(_ranked("Likelihood", "L")),
        "safeguards": _text(
            "Safeguards;Safeguard;Existing safeguards;Existing safeguard;Existing controls;Controls;Protection;"
            "Existing protection;Effective safeguards;Safeguards description",
            gone("Safeguards removed"),
        ),
        "function": _text("Function;Safety function;SIF;SIF ID"),
        "scenario": _text(
            "Scenario;LOPA scenario;LOPA ref;LOPA reference", gone("Scenario no longer named"), counted=True
        ),
        "recommendations": _text(
            "Recommendation;Recommendations;Action;Actions;Action required;Actions required;Recommended action;"
            "Recommended actions;Action items;HAZOP recommendations;Recommendations description",
            gone("Recommendation removed"),
        ),
        "owner": _text(
            "Owner;Responsible;Responsibility;Responsible party;Action by;Action owner;Action party;Assigned to;"
            "Action allocated to;By;Who;Recommendation owner;Recommendations owner;Recommendations responsibility"
        ),
        "due": _text(
            "Due;Due date;Target date;Deadline;Action due;Action due date;By when;Recommendation due;"
            "Recommendations due;Recommendations due date"
        ),
        "status": _text("Status;Action status;Recommendation status;Recommendations status"),
    },
    needs=each_of("deviation|guide_word cause consequence"),
    signs=any_of("deviation+cause deviation+consequence guide_word+cause guide_word+consequence"),
    home=Home("a hazard"),
    disowns=_is_residual_rank,
    joins_rows_above=True,
    read_row=hazop_row,
    totals=None,
    unnamed_figures_hint=_WORST_SEVERITY,
)
