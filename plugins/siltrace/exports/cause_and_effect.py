"""The cause and effect matrix for a spreadsheet: a plain grid, with one row of headers and no merged cell."""

import math

from siltrace.views.document import Inline, Table
from siltrace.views.trips.matrix import Matrix, Page, PageSize, caveats_on, pages
from siltrace.views.trips.matrix_page import HOW_TO_READ, LEGEND, inputs

CAUSE_HEADERS = (
    *("Function", "SIL", "Row", "Input", "Service", "Voting", "Part of", "Trip on", "Setpoint", "Delay", "Remark"),
)
KEY = [*([symbol, meaning] for symbol, meaning in LEGEND.items()), ["How to read", HOW_TO_READ]]
"""The rows above the grid in a workbook."""
_TAB = PageSize(rows=math.inf, columns=60)
"""One grid for a whole plant would grow with its square."""


def grids(matrix: Matrix) -> list[Table]:
    return [
        _grid(matrix, page, "Cause and effect" + (f" {number}" if number > 1 else ""))
        for number, page in enumerate(pages(matrix, _TAB), 1)
    ]


def _grid(matrix: Matrix, page: Page, name: str) -> Table:
    """An effect's header has up to three lines: the tag, the action and the service."""
    headers = list(CAUSE_HEADERS)
    for column in page.columns:
        output = matrix.outputs[column.key]
        headers.append(f"{output.tag}\n{column.action}\n{output.service}".strip())
    rows: list[list[Inline]] = []
    for interlock in page.interlocks:
        found = [interlock.marks.get(column) for column in page.columns]
        marks = [f"{mark.symbol} {mark.delay}".strip() if mark else "" for mark in found]
        rows += [
            [
                interlock.function.id if interlock.function else "",
                interlock.sil,
                cause.number,
                inputs(cause),
                cause.service,
                cause.voting,
                cause.part_of,
                cause.direction,
                cause.setpoint,
                cause.delay,
                "; ".join([*caveats_on(page, interlock), *interlock.remarks]),
                *(marks if cause.trips_alone else [""] * len(marks)),
            ]
            for cause in interlock.causes
        ]
    return Table(name, headers, rows)
