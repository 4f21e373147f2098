"""The SRS entry's page: the project's status, functions, general requirements and settings."""

from siltrace.assessment import Assessment
from siltrace.model.srs import Srs
from siltrace.views import document as doc
from siltrace.views.document import Block
from siltrace.views.layout import KindPage, Layout, Skeleton, titled
from siltrace.views.pages import common, dashboard, hazard, registers

_EXAMPLES = {
    "report_numbers": " {verification: 20-VER-001, lopa: 20-LOP-001, status: 20-STA-001}",
    "deviations": """
  - {rule: coverage-gap, entry: FMEA 201.1, subject: +200-F201.1,
     reason: Why, approved_by: Plant manager, expires: 2030-06-30}""",
    "defaults": "\n  mttr: 8 h\n  reset: manual",
    "risk_criteria": "\n  severity: {4: 1e-5 /yr}\n  likelihood: {3: 0.1 /yr}",
    "diagnostics": "\n  Channel comparison: continuous\n  Mirror contact: 1 s",
    "ignore": " [old/*.xlsx]",
    "lowest_rates": " {valve: 200 FIT}",
    "required_modes": "\n  transmitter: [Drift high, Drift low]",
    "max_bypass": " {3: 8 h}",
    "rules": " {srs-incomplete: error}",
}


def layout(assessment: Assessment, entry: Srs) -> Layout:
    above: list[Block] = [dashboard.status(assessment)]
    if cover := common.fields(assessment, entry, ("client", "prepared_by", "reviewed_by", "approved_by")):
        above.append(doc.Facts(cover))
    shown_elsewhere = ("client", "defaults", "risk_criteria", "deviations")
    left_at_default = {"format", "tag_pattern"} - entry.origin.typed.keys()
    below = [
        *titled("Safety functions", registers.functions(assessment)),
        *titled("General requirements", _general_requirements(entry)),
        *titled("Settings", common.details(assessment, entry, *shown_elsewhere, *left_at_default)),
        *titled("Risk matrix", hazard.risk_matrix(assessment) if entry.risk_criteria else []),
        *dashboard.exceptions(assessment),
    ]
    return Layout(above, below)


def _general_requirements(entry: Srs) -> list[Block]:
    if not entry.defaults:
        return []
    typed = entry.defaults.origin.typed
    pairs = [(common.label(key), common.written(value)) for key, value in typed.items() if key != "requirements"]
    pairs += [(common.label(topic), text) for topic, text in entry.defaults.requirements.items()]
    if not pairs:
        return []
    return [doc.Paragraph("Each function inherits these, unless it states its own."), doc.Facts(pairs)]


PAGE = KindPage(
    kind=Srs,
    layout=layout,
    skeleton=Skeleton(examples=_EXAMPLES),
    is_printed=True,
)
