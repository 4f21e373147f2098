"""An FMEA's page: the worksheet with its computed columns, the summary, BOM coverage and design actions."""

from siltrace import display
from siltrace.analysis.actions import design_actions
from siltrace.analysis.unknowns import all_known
from siltrace.assessment import Assessment
from siltrace.model import rows
from siltrace.model.documents import Fmea
from siltrace.model.function import Function
from siltrace.model.rows import ModeRow, ReliabilityRow, WorksheetRow
from siltrace.reading.fmea.layouts import RELIABILITY, SAFETY
from siltrace.reliability.bands import HOURS_PER_YEAR
from siltrace.reliability.rates import in_series
from siltrace.views import document as doc
from siltrace.views.document import Badge, Block, Inline, Table, Tile, percent, scientific
from siltrace.views.pages import common
from siltrace.views.pages.function import rate_cells

MULTIPLIED = "Included in λ"
_MOST_STEPS = 8
_UNREADABLE = Badge("Unreadable", "bad")
_ACTIONS = {"gap": "Coverage gap", "undetected": "Undetected mode", "recommendation": "Recommendation"}
_SAFETY_TEXT = (
    *(
        "diagnostic_interval",
        "description",
        "io_point",
        "presentation",
        "causes",
        "reaction",
        "local_effect",
        "system_effect",
        "end_effect",
    ),
    *("effect", "severity", "justification", "recommendations", "source"),
)
_RELIABILITY_TEXT = (
    "detection",
    "reaction",
    "impact",
    "criticality",
    "spares",
    "maintenance_interval",
    "maintenance_type",
    "recommendations",
    "source",
)


def _text(row: WorksheetRow, column: str) -> Inline:
    if column == "causes" and row.causes:
        return doc.lines([doc.Styled("tag", text) if len(text) < 45 else text for text in map(str, row.causes)])
    return "" if column == "presentation" and row.text(column) == row.name else row.text(column)


def _typed(row: WorksheetRow, column: str, value: Inline) -> Inline:
    return Badge(row.text(column) or "Not given", "bad") if column in row.unread else value


def multiplication(row: WorksheetRow) -> str:
    """The factors that a row's λ includes, in words, so that nobody applies them again."""
    factors = []
    for column in SAFETY.multipliers:
        if row.text(column) or column in row.unread:
            value = row.text(column) or "not given"
            if column == "distribution" and row.share is not None:
                value = display.stated_percent(row.share)
            factors.append(f"{SAFETY.labels[column]}: {value}")
    return "; ".join(factors)


def _tested_by(assessment: Assessment, row: ModeRow) -> Inline:
    plant = assessment.analysis.plant
    modes = plant.modes_in(row)
    steps = dict.fromkeys(step for mode in modes for step in plant.steps_for(mode))
    cells: list[Inline] = [
        doc.link(step.test, f"step-{step.number}", f"{step.test.id} step {step.number}")
        for step in list(steps)[:_MOST_STEPS]
    ]
    if len(steps) > _MOST_STEPS:
        cells.append(f"and {len(steps) - _MOST_STEPS} more")
    if any(plant.untested_in(mode) for mode in modes):
        cells.append(Badge("Untested", "warn"))
    return doc.lines(cells)


def _mode_cells(assessment: Assessment, row: ModeRow) -> list[Inline]:
    plant = assessment.analysis.plant
    split = (
        [scientific(rate) if rate else doc.Number("", None) for rate in row.rates]
        if row.rates
        else [scientific(None)] * 4
    )
    dc = row.claimed_dc
    return [
        doc.Styled("tag", row.item),
        _typed(row, "tag", doc.lines([common.device_link(plant.part(tag.key), tag.text) for tag in row.tags])),
        row.name,
        _typed(row, "rate", scientific(row.rate)),
        _typed(row, "class", row.effect or ""),
        row.text("detection"),
        _typed(row, "dc", doc.Number(display.stated_percent(dc), dc, "percent")),
        *split,
        _tested_by(assessment, row),
        *(_text(row, column) for column in _SAFETY_TEXT),
    ]


def _reliability_cells(assessment: Assessment, fmea: Fmea, row: ReliabilityRow) -> list[Inline]:
    sums, rate = assessment.analysis.reliabilities.get(fmea), row.rate
    years = 1 / rate / HOURS_PER_YEAR if rate else None
    return [
        doc.Styled("tag", row.item),
        row.text("tag"),
        row.text("io_point"),
        row.name,
        _typed(row, "causes", _text(row, "causes")),
        scientific(rate),
        doc.Number(display.years(1 / rate if rate else None).removesuffix(" years"), years),
        percent(sums.share(row) if sums else None),
        display.duration(row.mttr_h) if row.mttr_h is not None else "",
        *(_text(row, column) for column in _RELIABILITY_TEXT),
    ]


def worksheet_table(assessment: Assessment, fmea: Fmea, table: rows.Table) -> Table:
    others = table.other_columns()
    always_shown = 11 if table.layout == SAFETY.name else 1
    found = [row for row in table.rows if isinstance(row, WorksheetRow)]
    if table.layout == SAFETY.name:
        headers = ["Item", "Device tag", "Failure mode", "λ (/h)", "S/D/NE", "Detection method", "DC"]
        headers += ["λSD", "λSU", "λDD", "λDU", "Revealed by", *(SAFETY.labels[column] for column in _SAFETY_TEXT)]
        cells = [_mode_cells(assessment, row) for row in found if isinstance(row, ModeRow)]
    else:
        headers = [
            "Item",
            "Device tag",
            "I/O point",
            "Failure presentation",
            "Root causes",
            "Combined λ (/h)",
            "MTBF (yr)",
        ]
        headers += ["Share of failures", "MTTR", *(RELIABILITY.labels[column] for column in _RELIABILITY_TEXT)]
        cells = [_reliability_cells(assessment, fmea, row) for row in found if isinstance(row, ReliabilityRow)]
    if any(column in table.columns for column in SAFETY.multipliers):
        position = 4 if table.layout == SAFETY.name else 6
        headers.insert(position, MULTIPLIED)
        for own, row in zip(cells, found, strict=True):
            is_read = row.unread.isdisjoint(SAFETY.multipliers)
            own.insert(position, multiplication(row) if is_read else Badge(multiplication(row), "bad"))
        always_shown += 1
    body = [[*own, *common.other_cells(row, others)] for own, row in zip(cells, found, strict=True)]
    anchors = [common.row_anchor(row) for row in found]
    result = Table(f"Worksheet of {fmea.id}", [*headers, *others], body, anchors=anchors, style="wide")
    if fmea.model and table.layout == SAFETY.name:
        headers = [header for header in result.headers if header != "Device tag"]
        result = Table(
            f"Worksheet of {fmea.id}", headers, [[row[0], *row[2:]] for row in body], anchors=anchors, style="wide"
        )
        always_shown -= 1
    return doc.without_empty_columns(result, always_shown)


def summary(assessment: Assessment, fmea: Fmea) -> list[Block]:
    if fmea.is_reliability:
        return _reliability_summary(assessment, fmea)
    if fmea.model:
        return _model_summary(assessment, fmea)
    analysis, blocks = assessment.analysis, list[Block]()
    for function in analysis.plant.linked(fmea, Function):
        own = {mode.tag.key: mode.tag for mode in analysis.plant.modes_of(function) if mode.fmea is fmea}
        found = analysis.verifications[function]
        badge, result = (
            common.verdict_badge(assessment, found),
            display.scientific(found.result(), found.limit_value),
        )
        blocks.append(
            doc.Paragraph(
                (
                    badge,
                    " ",
                    doc.link(function),
                    f" {function.title}: {display.target_sil(function.sil)} target, {found.measure} {result}.",
                )
            )
        )
        homes = {device.key: subsystem for subsystem in found.subsystems for device in subsystem.devices}
        table_rows: list[list[Inline]] = []
        for key, tag in own.items():
            device, home = analysis.inventories[function].hardware(tag), homes.get(key)
            where: Inline = f"{home.name} ({home.voting})" if home else doc.muted("In no channel")
            coverage = device.derived_coverage
            cells = rate_cells(device.rates)
            total = scientific(device.rates.total if device.rates else None)
            table_rows.append(
                [
                    common.device_link(device.part, device.tag),
                    where,
                    *cells[:4],
                    total,
                    *cells[4:],
                    percent(coverage.proof if coverage else None),
                ]
            )
        headers = ["Device", "Subsystem", "λSD", "λSU", "λDD", "λDU", "λ total", "SFF", "DC", "Proof test coverage"]
        blocks += [
            Table("Summary", headers, table_rows),
            doc.note(f"Rates are per hour, summed over all the FMEAs of {function.id}, before any service factor."),
        ]
    return blocks


def _model_summary(assessment: Assessment, fmea: Fmea) -> list[Block]:
    parts = all_known(row.rates for row in fmea.rows(ModeRow))
    rates = in_series(parts) if parts and fmea.content.complete else None
    cells = rate_cells(rates)
    row: list[Inline] = [fmea.model, *cells[:4], scientific(rates.total if rates else None), *cells[4:]]
    devices = display.counted(len(assessment.analysis.coverages[fmea].devices), "device")
    functions = display.counted(len(assessment.analysis.plant.linked(fmea, Function)), "function")
    return [
        Table("Summary", ["Model", "λSD", "λSU", "λDD", "λDU", "λ total", "SFF", "DC"], [row]),
        doc.note(f"Rates are per hour, for one device. They hold for {devices}, in {functions}."),
    ]


def _reliability_summary(assessment: Assessment, fmea: Fmea) -> list[Block]:
    sums = assessment.analysis.reliabilities[fmea]
    dominant, yearly = sums.dominant, sums.failures_per_year
    tiles = [
        Tile("Failure rate", scientific(sums.rate), "per hour"),
        Tile("MTBF", display.years(sums.mtbf_h)),
        Tile("Failures a year", display.UNKNOWN if yearly is None else f"{yearly:.3g}"),
        Tile(
            "Availability",
            display.availability(sums.availability),
            "needs an mttr" if sums.availability is None else "if every failure stops it",
        ),
        Tile(
            "Dominant mode",
            percent(sums.share(dominant)),
            doc.link(fmea, common.row_anchor(dominant), dominant.name) if dominant else "",
        ),
    ]
    return [doc.Banner("plain", f"Reliability of {fmea.system}", "", tiles)]


def maintenance(assessment: Assessment, fmea: Fmea) -> list[Block]:
    columns = ("criticality", "maintenance_interval", "maintenance_type", "spares")
    planned = [row for row in fmea.rows(ReliabilityRow) if any(map(row.text, columns[1:]))]
    cells: list[list[Inline]] = [
        [
            doc.link(fmea, common.row_anchor(row), row.item),
            row.name,
            doc.Number(f"{row.rate * HOURS_PER_YEAR:.3g}", row.rate * HOURS_PER_YEAR)
            if row.rate is not None
            else _UNREADABLE,
            *map(row.text, columns),
        ]
        for row in sorted(planned, key=lambda row: -(row.rate or 0.0))
    ]
    headers = ["Item", "Failure", "Failures a year", "Criticality", "Interval", "Maintenance", "Spares"]
    return [doc.without_empty_columns(Table("Maintenance and spares", headers, cells))] if cells else []


def actions(assessment: Assessment, fmea: Fmea) -> list[Block]:
    cells: list[list[Inline]] = [
        [
            doc.link(fmea, common.row_anchor(action.row), action.subject)
            if action.row
            else doc.Styled("tag", action.subject),
            _ACTIONS[action.kind],
            action.text,
            "" if fmea.is_reliability else scientific(action.cost),
        ]
        for action in design_actions(assessment.analysis, fmea)
    ]
    if not cells:
        return [doc.Paragraph("There is no undetected mode, coverage gap or recommendation.")]
    explanation = (
        "The cost is how far PFDavg would fall if the mode were always detected. A gap's cost is unknown, "
        "so it comes first."
    )
    functions = assessment.analysis.plant.linked(fmea, Function)
    if len(functions) > 1:
        explanation += f" The costs are those in {functions[0].id}."
    table = doc.without_empty_columns(Table("Design actions", ["Item", "Kind", "Action", "Cost in PFDavg"], cells))
    return [table] if fmea.is_reliability else [table, doc.note(explanation)]
