"""A safety function's page: what it does, then the verdict, and the calculation folded away below."""

from siltrace.assessment import Assessment
from siltrace.model.function import Function
from siltrace.views.document import Block, Fold
from siltrace.views.layout import KindPage, Layout, Skeleton, titled
from siltrace.views.pages import alerts, calculation, common, evidence, function, service, uncertainty, working
from siltrace.views.pages.annex_d import annex_d_scores
from siltrace.views.pages.coverage import function_coverage
from siltrace.views.pages.requirements import requirements
from siltrace.views.pages.service_factors import included_factors, service_factors
from siltrace.views.standing import standing_of
from siltrace.views.trips.section import what_it_does

_EXAMPLES = {
    "subsystems": """
  - name: Pressure transmitters
    role: sensor                # sensor, logic, interface or final
    voting: 1oo2
    channels: [+300-B301.1, +300-B301.2]
    beta: 10%
  - {name: Safety PLC, role: logic, channels: [+200-A201.1]}
  - {name: Valve, role: final, channels: [[+300-Y301.1, +300-Q301.1]]}   # in series""",
    "requirements": "\n  manual_shutdown: A push button in the control room",
    "outside": "\n  XV-201: Verified with the vessel package",
    "bypass": " none",
}


def _common_cause(assessment: Assessment, entry: Function) -> list[Block]:
    return [*calculation.beta_scores(assessment, entry), *annex_d_scores(assessment, entry)]


def _coverage_without_fmea(assessment: Assessment, entry: Function) -> list[Block]:
    """An FMEA of the function shows the same on its own page."""
    if assessment.analysis.plant.own_fmeas(entry):
        return []
    return function_coverage(assessment, entry)


def _rates(assessment: Assessment, entry: Function) -> list[Block]:
    return [*function.rates(assessment, entry), *included_factors(assessment, entry)]


def _working(assessment: Assessment, entry: Function) -> list[Block]:
    return [*service_factors(assessment, entry), *working.working(assessment, entry)]


def _opening(assessment: Assessment, entry: Function) -> list[Block]:
    verdict, logic = function.verdict(assessment, entry), what_it_does(assessment, entry)
    if not logic:
        return verdict
    return [*function.early_warning(assessment, entry), *titled("What it does", logic), *titled("Verdict", verdict)]


def layout(assessment: Assessment, entry: Function) -> Layout:
    measure = assessment.analysis.verifications[entry].measure
    folds = (
        ("PFD over time", "curve", calculation.curve),
        ("Reliability block diagram", "block-diagram", calculation.block_diagram),
        ("Fault tree, cut sets and importance", "fault-tree", calculation.fault_tree),
        ("The four methods side by side", "methods", calculation.methods),
        ("The working, to follow on a calculator", "working", _working),
        ("Sensitivity to the test interval and to β", "sensitivity", calculation.sensitivity),
        ("Common cause", "beta-score", _common_cause),
        ("BOM coverage", "bom-coverage", _coverage_without_fmea),
        ("Assumptions", "assumptions", working.assumptions),
        ("Topics of IEC 61511-1 10.3.2", "topics", function.topics),
    )
    above = [
        *_opening(assessment, entry),
        *alerts.alerts_section(assessment, standing_of(assessment, [entry])),
        *common.findings_section(assessment, assessment.findings_around(entry)),
        *titled("In service", service.in_service(assessment, entry)),
        *titled("What this result rests on", evidence.rests_on(assessment, entry), "rests-on"),
        *titled(f"{measure} budget", function.budget(assessment, entry), "budget"),
        *titled("Uncertainty", uncertainty.uncertainty(assessment, entry)),
        *function.ways_out_section(assessment, entry),
        *titled("Architecture", function.architecture(assessment, entry)),
        *titled("Trace", function.trace(assessment, entry)),
        *titled("Requirements", requirements(assessment, entry)),
    ]
    depth: list[Block] = [
        Fold(title, anchor, blocks) for title, anchor, build in folds if (blocks := build(assessment, entry))
    ]
    return Layout(above, [*titled("Failure rates", _rates(assessment, entry)), *titled("Calculation", depth)])


PAGE = KindPage(
    kind=Function,
    layout=layout,
    skeleton=Skeleton(examples=_EXAMPLES),
    blocks={
        "what-it-does": what_it_does,
        "verdict": function.verdict,
        "budget": function.budget,
        "architecture": function.architecture,
        "rates": _rates,
        "requirements": requirements,
        "trace": function.trace,
        "curve": calculation.curve,
        "block-diagram": calculation.block_diagram,
        "fault-tree": calculation.fault_tree,
        "methods": calculation.methods,
        "working": _working,
        "sensitivity": calculation.sensitivity,
        "uncertainty": uncertainty.uncertainty,
        "topics": function.topics,
        "rests-on": evidence.rests_on,
    },
    places_findings=True,
    text_heading="Notes",
)
