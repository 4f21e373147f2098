"""The tables that a spreadsheet export holds. A worksheet is in a form that siltrace reads back unchanged."""

from collections.abc import Iterator
from typing import NamedTuple

from siltrace import display
from siltrace.analysis.procedures.cases import cases_of
from siltrace.assessment import Assessment
from siltrace.exports import cause_and_effect
from siltrace.exports.lopa import lopa_table
from siltrace.model.documents import Fmea, Sat
from siltrace.model.rows import ModeRow, ReliabilityRow, WorksheetRow
from siltrace.reading.fmea.layouts import RELIABILITY, SAFETY
from siltrace.reliability.bands import HOURS_PER_YEAR
from siltrace.reliability.rates import Rates
from siltrace.views import document as doc
from siltrace.views.document import Inline, Number, Table
from siltrace.views.pages import common, registers
from siltrace.views.pages.coverage import coverage_table
from siltrace.views.pages.worksheet import MULTIPLIED, multiplication
from siltrace.views.trips import lists
from siltrace.views.trips.causes import matrix_of

HEADER_BLOCK = {
    "id": "FMEA document",
    "title": "Title",
    "revision": "Revision",
    "function": "Safety function",
    "model": "Model",
    "system": "System",
    "criticality": "Criticality",
    "mttr": "MTTR",
    "error_factor": "Error factor",
    "sheets": "Drawing sheets",
    "exclusions": "Exclusion",
}
"""The rows above a worksheet, as in the FMEA standard's 7.1, by front matter key."""
_UNITS = {"mtbf": " (yr)", "mttr": " (h)", **dict.fromkeys(SAFETY.rates, " (/h)")}


class Export(NamedTuple):
    name: str
    table: Table
    header_block: list[list[str]]
    upright_from: int | None = None
    """The position from which its columns are narrow, with their headers written upright."""


def exported_tables(assessment: Assessment) -> Iterator[Export]:
    fmeas = assessment.project.of(Fmea)
    yield Export("Register", registers.function_table(assessment), [])
    yield from (Export(fmea.id, _worksheet(fmea), _header_block(fmea)) for fmea in fmeas)
    headers = [
        "FMEA",
        "BOM device",
        "Description",
        "Sheet",
        "FMEA items",
        "Modes analysed",
        "Covered?",
        "Reason for exclusion",
    ]
    rows: list[list[Inline]] = []
    for fmea in fmeas:
        table = coverage_table(assessment, fmea)
        cells = (dict(zip(table.headers, row, strict=True)) | {"FMEA": fmea.id} for row in table.rows)
        rows += [[row.get(header, "") for header in headers] for row in cells]
    yield Export("Coverage", Table("Coverage", headers, rows), [])
    yield Export("Trace matrix", registers.trace_table(assessment), [])
    yield Export("Findings", common.findings_table(assessment, assessment.findings), [])
    if (lopa := lopa_table(assessment)).rows:
        yield Export("LOPA", lopa, [])
    for grid in cause_and_effect.grids(matrix_of(assessment)):
        yield Export(grid.caption, grid, cause_and_effect.KEY, len(cause_and_effect.CAUSE_HEADERS))
    yield Export("SIF list", lists.sif_table(assessment), [])
    yield Export("Trip list", lists.trip_table(assessment), [])
    yield Export("IO list", lists.io_table(assessment), [])
    if (cases := _cases_table(assessment)).rows:
        yield Export(cases.caption, cases, [])


def _cases_table(assessment: Assessment) -> Table:
    headers = ["SAT", "Case", "Function", "Kind", "Starting state", "Action", "Expected", "Tripped", "Trips"]
    rows: list[list[Inline]] = []
    for sat in assessment.project.of(Sat):
        for case in cases_of(assessment.analysis, sat):
            words = [case.kind, case.start, case.action, case.expected]
            outcome = [", ".join(case.tripped), "yes" if case.trips else "no"]
            rows.append([sat.id, case.number, case.function.id, *words, *outcome, case.fingerprint])
    return Table("Acceptance cases", [*headers, "Fingerprint"], rows)


def _header_block(fmea: Fmea) -> list[list[str]]:
    values = {
        key: ", ".join(reference.text for reference in fmea.named(key)) if key in fmea.links else getattr(fmea, key)
        for key in HEADER_BLOCK
        if key != "exclusions"
    } | {"mttr": fmea.mttr is not None and f"{fmea.mttr:.12g} h"}
    values["error_factor"] = fmea.error_factor is not None and f"{fmea.error_factor:.12g}"
    block = [[HEADER_BLOCK[key], value] for key, value in values.items() if value]
    return block + [[HEADER_BLOCK["exclusions"], tag.text, reason] for tag, reason in fmea.exclusions.items()]


def _rate(value: float | None) -> Inline:
    return "" if value is None else Number(display.exact(value), value, "scientific")


def _cells(row: WorksheetRow) -> dict[str, Inline]:
    cells: dict[str, Inline] = {column: row.text(column) for column in row.table.columns}
    cells |= {"rate": _rate(row.rate), "causes": "; ".join(map(str, row.causes))}
    if isinstance(row, ModeRow):
        dc = row.claimed_dc
        cells |= {
            "mode": row.name,
            "class": row.effect or "",
            "dc": "" if dc is None else Number(f"{dc * 100:.14g}%", dc, "percent"),
        }
        cells |= {name: _rate(getattr(row.rates, name, None)) for name in Rates._fields}
    elif isinstance(row, ReliabilityRow):
        figures = {"mtbf": 1 / row.rate / HOURS_PER_YEAR if row.rate else None, "mttr": row.mttr_h}
        cells |= {name: "" if value is None else Number(display.exact(value), value) for name, value in figures.items()}
    if not row.unread.isdisjoint(SAFETY.multipliers):
        cells["rate"] = f"unreadable: {multiplication(row)}"
    # Under another header the same text could read as a figure, and a wrong one.
    return cells | {column: f"unreadable: {row.text(column)}" for column in row.unread if row.text(column)}


def _worksheet(fmea: Fmea) -> Table:
    layout = RELIABILITY if fmea.is_reliability else SAFETY
    needed = {options[0] for options in layout.needs}
    if fmea.model:
        needed.discard("tag")
    others = {table: table.other_columns() for table in fmea.content.tables}
    own = list(dict.fromkeys(header for columns in others.values() for header in columns))
    rows = []
    for row in fmea.rows(WorksheetRow):
        extra = {header: row.cells[index] for header, index in others[row.table].items()}
        # λ is exported as it counts. Its factors go as words, since as columns they could be applied twice.
        if factors := multiplication(row):
            extra[MULTIPLIED] = factors
        rows.append((_cells(row), extra))
    if MULTIPLIED not in own and any(MULTIPLIED in extra for _, extra in rows):
        own.append(MULTIPLIED)
    if not fmea.content.complete:
        rows.append(({"item": "?", "rate": "unreadable rows are missing from this worksheet"}, {}))
    columns = [column for column in layout.labels if column in needed or any(cells.get(column) for cells, _ in rows)]
    columns = [column for column in columns if column not in SAFETY.multipliers]
    headers = [layout.labels[column] + _UNITS.get(column, "") for column in columns]
    body = [
        [*(cells.get(column, "") for column in columns), *(extra.get(header, "") for header in own)]
        for cells, extra in rows
    ]
    return Table(fmea.id, [*headers, *own], body)


def cell_text(cell: Inline) -> str:
    return doc.text_of(cell).strip()
