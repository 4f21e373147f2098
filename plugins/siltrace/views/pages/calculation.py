"""The depth of a function's page: curves, diagrams, the four methods and the sensitivities."""

from siltrace import display
from siltrace.analysis.performance import within_limits
from siltrace.analysis.verification import Point, Verification
from siltrace.assessment import Assessment
from siltrace.model.function import Function
from siltrace.reliability.beta import MOST_POINTS
from siltrace.reliability.fault_tree import MAX_CUT_SETS, UNDER_TEST
from siltrace.reliability.methods import METHODS
from siltrace.views import document as doc
from siltrace.views.document import Block, Inline, Table, percent, scientific
from siltrace.views.figures.blocks import block_diagram as draw_blocks
from siltrace.views.figures.charts import curve_figure
from siltrace.views.figures.trees import fault_tree_figure
from siltrace.views.pages import common
from siltrace.views.pages.function import longest_interval, method_changes

NOT_COMPUTED = doc.Paragraph("This cannot be computed until the function's findings are mended.")
SOURCES = {
    "iec61508": "IEC 61508-6 annex B",
    "srs": "the SRS standard, 6.1",
    "isa": "the simplified equations of ISA-TR84.00.02",
    "exact": "time-dependent integration",
}
_MOST_CUT_SETS_SHOWN = 40
_MOST_EVENTS_SHOWN = 16


def _pfd_limit(found: Verification) -> float | None:
    return next((limit.value for limit in found.limits if limit.measure == "PFDavg"), None)


def _no_model(found: Verification) -> Block:
    if found.performance.lacks_certified_pfd and found.result() is not None:
        return doc.Paragraph("This needs a PFDavg for every device, and one has only a certified PFH that applies.")
    return NOT_COMPUTED


def curve(assessment: Assessment, function: Function) -> list[Block]:
    found = assessment.analysis.verifications[function]
    model = found.performance.time_model
    if model is None:
        return [_no_model(found)]
    span = f"the mission time of {display.duration(model.horizon_h)}" if model.mission_time_h else "whole test cycles"
    notes = []
    if found.performance.under_test:
        notes.append(doc.note("Time under test is spread evenly over the curve. During a test itself, PFD is 1."))
    if any(subsystem.with_figures for subsystem in found.subsystems):
        notes.append(doc.note("A certified PFDavg is drawn as a constant, so the true peak is somewhat higher."))
    shares = [[percent(share, 0.0) for share in reversed(model.curve.time_in_band)]]
    return [
        curve_figure(model.curve, _pfd_limit(found), repeats=not model.mission_time_h),
        Table("Time in each SIL band", ["SIL 4 or better", "SIL 3", "SIL 2", "SIL 1", "Below SIL 1"], shares),
        doc.note(f"The share of time in each band, over {span}. The target applies to the average, not to the peak."),
        *notes,
    ]


def block_diagram(assessment: Assessment, function: Function) -> list[Block]:
    subsystems = assessment.analysis.verifications[function].subsystems
    return [draw_blocks(subsystems) if subsystems and all(part.is_sound for part in subsystems) else NOT_COMPUTED]


def _events(names: tuple[str, ...]) -> str:
    if len(names) > _MOST_EVENTS_SHOWN:
        names = (*names[: _MOST_EVENTS_SHOWN - 1], f"{len(names) - _MOST_EVENTS_SHOWN + 1} more")
    return " AND ".join(names)


def fault_tree(assessment: Assessment, function: Function) -> list[Block]:
    found = assessment.analysis.verifications[function]
    model = found.performance.time_model
    if model is None:
        return [_no_model(found)]
    blocks: list[Block] = [fault_tree_figure(model.tree, "Fails on demand")]
    cut_sets = within_limits(model.cut_sets)
    if cut_sets is None:
        blocks.append(doc.note(f"It has more than {MAX_CUT_SETS:,} minimal cut sets, so they are not listed."))
    else:
        rows: list[list[Inline]] = [
            [_events(cut.events), doc.whole(len(cut.events)), scientific(cut.pfd_avg)]
            for cut in cut_sets[:_MOST_CUT_SETS_SHOWN]
        ]
        blocks.append(Table("Minimal cut sets", ["Minimal cut set", "Order", "PFDavg"], rows))
        if len(cut_sets) > len(rows):
            blocks.append(doc.note(f"These are the largest {len(rows)} of {len(cut_sets):,}."))
    ranked = sorted(model.importance().items(), key=lambda item: -round(item[1], 9))
    return [
        *blocks,
        Table("Importance", ["Device or cause", "Importance"], [[name, percent(share, 0.0)] for name, share in ranked]),
        doc.note("Importance (Fussell-Vesely) is the share of PFDavg that would go if that failure never happened."),
    ]


def methods(assessment: Assessment, function: Function) -> list[Block]:
    found = assessment.analysis.verifications[function]
    performance = found.performance
    columns = {method: performance.parts_by(method) for method in METHODS}
    changes = {method: method_changes(found, method) for method in METHODS}
    rows: list[list[Inline]] = []
    for position, subsystem in enumerate(found.subsystems):
        cells: list[Inline] = [subsystem.name]
        for method in METHODS:
            cell = scientific(columns[method][position])
            if subsystem.name in changes[method]:
                cell.text += " *"
            cells.append(cell)
        rows.append(cells)
    if performance.under_test:
        rows.append([UNDER_TEST, *(scientific(performance.under_test) for _ in METHODS)])
    footer: list[list[Inline]] = [
        ["PFDavg", *(scientific(performance.pfd_avg_by(method), _pfd_limit(found)) for method in METHODS)]
    ]
    headers = ["Subsystem", *(f"{method} (chosen)" if method == performance.method else method for method in METHODS)]
    sources = "; ".join(f"{method}: {source}" for method, source in SOURCES.items())
    return [
        Table("The four methods", headers, rows, footer),
        *(doc.note(f"* {change}") for texts in changes.values() for change in texts.values()),
        doc.note(
            f"{sources}. The exact total is of the whole structure, so it is a little under the sum of its parts."
        ),
    ]


def _points(found: Verification, name: str, points: list[Point], labels: list[str]) -> list[Block]:
    limit = found.limit_value
    rows: list[list[Inline]] = [
        [label, scientific(point.result, limit), doc.met(None if point.result is None else point.meets_target)]
        for label, point in zip(labels, points, strict=True)
    ]
    return [Table(f"Sensitivity to {name}", [name, found.measure, "Target"], rows)] if rows else []


def sensitivity(assessment: Assessment, function: Function) -> list[Block]:
    found = assessment.analysis.verifications[function]
    intervals, betas = found.interval_sensitivity, found.beta_sensitivity
    if not intervals:
        return [NOT_COMPUTED]
    longest = f"Longest interval that meets the target: {longest_interval(found, found.longest_interval_h)}"
    if found.performance.method != "exact" and function.low_demand:
        longest += (
            "; by the exact method "
            f"{longest_interval(found, found.longest_interval_by('exact', found.longest_interval_h))}"
        )
    own = (
        " Groups with an interval of their own keep it."
        if any(group.proof_test_interval for group in function.groups())
        else ""
    )
    if found.under_test:
        own += " Each test takes the function out of service, so too short an interval misses the target as well."
    return [
        *_points(found, "Proof test interval", intervals, [display.duration(point.setting) for point in intervals]),
        doc.Paragraph(f"{longest}.{own}"),
        *_points(
            found, "β of every redundant group", betas, [display.stated_percent(point.setting) for point in betas]
        ),
    ]


def beta_scores(assessment: Assessment, function: Function) -> list[Block]:
    blocks: list[Block] = []
    for group in assessment.analysis.verifications[function].groups:
        if sheet := group.spec.beta_score:
            rows: list[list[Inline]] = [
                [
                    common.label(name),
                    doc.Number(f"{score.score or 0:g}" if score else "0", score.score if score else 0),
                    doc.Number(f"{MOST_POINTS[name]:g}", MOST_POINTS[name]),
                    score.justification if score else doc.muted("Not scored"),
                ]
                for name, score in sheet.scores().items()
            ]
            result = (
                f"{'Diverse' if sheet.diverse else 'Identical'} channels: β {display.stated_percent(sheet.beta)}; "
                f"used: {display.stated_percent(group.beta)}"
            )
            total = doc.Number(display.UNKNOWN if sheet.total is None else f"{sheet.total:g}", sheet.total)
            footer: list[list[Inline]] = [["Total", total, doc.whole(20), result]]
            blocks.append(Table(f"β score of {group.name}", [group.name, "Score", "Of", "Justification"], rows, footer))
    return (
        [*blocks, doc.note("The 0 to 20 scale is that of the SRS standard, 6.6.2. It is not IEC 61508-6 annex D.")]
        if blocks
        else []
    )
