"""The verification report, for the assessor: method, data, each function's result and working, and what is open."""

from siltrace import display
from siltrace.assessment import Assessment
from siltrace.model.documents import Data, Fmea
from siltrace.model.function import Function
from siltrace.model.rows import ModeRow
from siltrace.reliability.methods import METHODS
from siltrace.views import document as doc
from siltrace.views.document import Block, Inline, Table
from siltrace.views.issued import pages
from siltrace.views.issued.assembly import Assembly
from siltrace.views.issued.day import latest_date
from siltrace.views.kinds import function as function_page
from siltrace.views.layout import titled
from siltrace.views.pages import calculation, common, dashboard, hazard, overview, registers
from siltrace.views.pages.departures import departures_section
from siltrace.views.pages.ignored import ignored_section
from siltrace.views.rendering import full_title

_SETTINGS_OF_THE_METHOD = ("error_factor", "diagnostics", "lowest_rates", "required_modes")
_SETTINGS_SHOWN_ELSEWHERE = ("client", "report_numbers", "defaults", "risk_criteria", "deviations", "method")


def _summary(assessment: Assessment) -> list[Block]:
    day = latest_date(assessment.project) and f"It is judged as on {assessment.analysis.today}. "
    scope = (
        f"This report verifies the design. {day or ''}"
        "What the plant's tests, failures and bypasses show is in the status report."
    )
    return [
        doc.Paragraph(scope),
        dashboard.status(assessment),
        *titled("Results", registers.functions(assessment)),
        *titled("What does not pass", overview.not_passing(assessment)),
        *titled("Claims without evidence", overview.without_evidence(assessment)),
        *titled("Traceability", registers.traceability(assessment)),
    ]


def _method(assessment: Assessment) -> list[Block]:
    settings = assessment.project.settings
    used: dict[str | None, list[Function]] = {}
    for function, found in assessment.analysis.verifications.items():
        if function.low_demand:
            used.setdefault(found.performance.method, []).append(function)
    rows: list[list[Inline]] = [
        [method, calculation.SOURCES[method], display.listed(one.id for one in used.get(method, ())) or "Comparison"]
        for method in METHODS
    ]
    criteria = [
        "Its PFDavg, or its PFH in high or continuous demand, is within the tightest limit that its SIL, its own "
        "target and its hazards set.",
        "Each subsystem has the fault tolerance that its route demands for the SIL.",
        "Each subsystem has the systematic capability for the SIL, or rests on prior use.",
        "Each credit that it takes has stated evidence. Whether that evidence is sound is for the assessor to judge.",
    ]
    pairs = common.fields(assessment, settings, _SETTINGS_OF_THE_METHOD)
    return [
        doc.Paragraph("A function has a clear pass when all of this holds, and no error concerns it:"),
        doc.Bullets(criteria),
        Table("Methods", ["Method for PFDavg", "Follows", "Used for"], rows),
        doc.Paragraph("Each function's section lists the assumptions of its calculation, and gives the working."),
        *titled("Assumptions for the whole plant", [doc.Facts(pairs)] if pairs else [], "assumptions"),
        *titled("Risk matrix", hazard.risk_matrix(assessment) if settings.risk_criteria else []),
    ]


def _worksheets(assessment: Assessment) -> list[Block]:
    rows: list[list[Inline]] = []
    for fmea in assessment.project.of(Fmea):
        if modes := list(fmea.rows(ModeRow)):
            sources = "; ".join(dict.fromkeys(filter(None, (mode.text("source") for mode in modes))))
            rows.append([doc.link(fmea), fmea.title, fmea.number, fmea.revision, sources or "None is named"])
    table = Table("FMEAs", ["FMEA", "Title", "Number", "Revision", "Data sources"], rows)
    said = doc.Paragraph("These FMEAs give rates for each failure mode. Each is a document of its own.")
    return [said, doc.without_empty_columns(table)] if rows else []


def _function(assessment: Assessment, function: Function) -> list[Block]:
    if not pages.is_readable(function):
        return pages.opening(assessment, function)
    above, below, _ = function_page.layout(assessment, function)
    review = assessment.last_reviews.get(function.key)
    reviewed = [doc.note(f"Reviewed against its sources on {review.on}, by {review.by}.")] if review else []
    return [*above, *reviewed, *below]


def _findings(assessment: Assessment) -> list[Block]:
    """The one chapter that speaks of rules, keys and files."""
    settings = assessment.project.settings
    departures: list[Block] = []
    for entry in assessment.project.entries.values():
        if section := departures_section(entry):
            departures.append(doc.Paragraph(doc.strong(entry.id)))
            departures += [block for block in section if isinstance(block, Table)]
    left_out = [*_SETTINGS_OF_THE_METHOD, *_SETTINGS_SHOWN_ELSEWHERE, *({"tag_pattern"} - settings.origin.typed.keys())]
    checks = common.details(assessment, settings, *left_out)
    return [
        *dashboard.findings(assessment),
        *dashboard.exceptions(assessment),
        *ignored_section(assessment),
        *titled("Rows that are skipped, and cells that are read otherwise", departures, "departures"),
        *titled("Settings of the checks", checks, "settings"),
    ]


def verification_blocks(assessment: Assessment) -> list[Block]:
    parts = Assembly()
    parts.add("functions", "Summary", _summary(assessment), page="landscape")
    parts.add("method", "Method", _method(assessment), page="portrait")
    tables, worksheets = assessment.project.of(Data), _worksheets(assessment)
    if tables or worksheets:
        parts.add("failure-data", "Failure data", worksheets, page="landscape")
    for data in tables:
        parts.add(data, full_title(data), pages.page_blocks(assessment, data), 2)
    if functions := assessment.project.of(Function):
        parts.add("results", "Verification of each function", [], page="portrait")
    for position, function in enumerate(functions):
        parts.add(function, full_title(function), _function(assessment, function), 2, "portrait" if position else "")
    parts.add("findings", "Findings", _findings(assessment), page="landscape")
    return parts.blocks()
