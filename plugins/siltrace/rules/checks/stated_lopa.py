"""The results that somebody typed into a LOPA worksheet agree with what is computed."""

import math
from collections.abc import Iterator
from dataclasses import replace

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.focus import Focus
from siltrace.analysis.lopa import Lopa, cause_alone
from siltrace.model.findings import Finding
from siltrace.model.lopa_rows import RESULT_COLUMNS, LopaRow, RowOrigin
from siltrace.rules.checks.stated import STATED_VALUE

_HINT = "Correct the inputs, or clear the typed figure: it is computed. If it means something else, map it to `ignore`."


def _agrees(row: LopaRow, column: str, lopa: Lopa) -> bool:
    typed, pfd = row.values[column], lopa.need.pfd
    if column == "required_sil":
        return bool(typed == lopa.need.sil)
    if column == "mitigated":
        return lopa.mitigated is None or typed.agrees_with(lopa.mitigated)
    if pfd is None:
        return False
    # Where there is no gap, worksheets show 1 as often as the ratio. An RRF is often rounded up.
    if column == "required_pfd":
        return any(map(typed.agrees_with, (pfd, min(pfd, 1.0))))
    return any(map(typed.agrees_with, (1 / pfd, math.ceil(1 / pfd))))


def _computed(column: str, lopa: Lopa) -> str:
    if column == "required_sil":
        return display.target_sil(lopa.need.sil)
    if column == "mitigated":
        return display.per_year(lopa.mitigated)
    if lopa.need.pfd is None:
        return f"a PFH of {display.scientific(lopa.need.pfh)}"
    return display.scientific(lopa.need.pfd) if column == "required_pfd" else f"{1 / lopa.need.pfd:.4g}"


def _wrong_results(lopa: Lopa, rows: tuple[LopaRow, ...]) -> Iterator[Finding]:
    """A result in a cause's row may be that of the whole scenario, or of that cause alone."""
    paths = {
        row: path for path in lopa.paths if isinstance(path.cause.origin, RowOrigin) for row in path.cause.origin.rows
    }
    for row in rows:
        wrong = [name for name in RESULT_COLUMNS if row.states(name) and name in row.values]
        wrong = [name for name in wrong if not _agrees(row, name, lopa)]
        if wrong and row in paths:
            alone = cause_alone(lopa, paths[row])
            wrong = [name for name in wrong if not _agrees(row, name, alone)]
        if wrong:
            headers, columns = row.table.headers, row.table.columns
            differences = [
                f"{headers[columns[name]]} is typed as {row.text(name)}, but the scenario gives {_computed(name, lopa)}"
                for name in wrong
            ]
            problem = f"{lopa.scenario.name}: {'; '.join(differences)}."
            finding = STATED_VALUE.finding(lopa.hazard.id, lopa.scenario.name, row.at(wrong[0]), problem, _HINT)
            # Format 1 did not read a table in a hazard's text.
            yield replace(finding, error_from_format=2) if row.table.span else finding


@STATED_VALUE.check
def stated_lopa_results(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A typed result that differs shows that the worksheet was read otherwise than its authors meant it."""
    for lopa in focus.lopas():
        origin = lopa.scenario.origin
        if isinstance(origin, RowOrigin) and origin.rows and lopa.need.sil is not None:
            yield from _wrong_results(lopa, origin.rows)
