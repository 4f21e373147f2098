"""`skip_rows` must not take a record out of a log unseen."""

import re
from collections.abc import Iterator

from siltrace.analysis.analysis import Analysis
from siltrace.model.documents import ProofTest
from siltrace.model.findings import Finding, quoted
from siltrace.model.function import Function
from siltrace.model.identifiers import tag_key
from siltrace.model.log import Log
from siltrace.model.moments import is_moment
from siltrace.model.quantities import normalised
from siltrace.model.rows import SkippedRow, Table
from siltrace.rules.checks.slips import DOUBTFUL_VALUE


def _subject(analysis: Analysis, row: SkippedRow) -> str:
    """A device, test or function of this project that the row names."""
    for name in (*row.cells, *re.findall(r"\w[\w.-]*\w", row.text)):
        if analysis.plant.users(tag_key(name)) or isinstance(analysis.project.find(name), Function | ProofTest):
            return name
    return ""


def _is_dated(table: Table, row: SkippedRow) -> bool:
    """A procedure may go by its number alone, so a date is sign enough of a record."""
    dates = [index for name, index in table.columns.items() if name in ("date", "start")]
    return any(is_moment(cell) for index, cell in enumerate(row.cells) if index in dates)


def _could_raise_an_alert(table: Table, row: SkippedRow) -> bool:
    """Without a test that passed, the next one is only due sooner."""
    index = table.columns.get("result")
    return index is None or normalised("".join(row.cells[index : index + 1])) not in ("pass", "passed", "ok")


@DOUBTFUL_VALUE.check
def skipped_records(analysis: Analysis) -> Iterator[Finding]:
    """Skipping a row must not be a way to end an alert unseen."""
    for log in analysis.project.of(Log):
        for table in log.content.tables:
            for row in table.skipped:
                is_ours = _subject(analysis, row) or (_is_dated(table, row) and table.layout != "failures")
                if is_ours and _could_raise_an_alert(table, row):
                    problem = f"The skipped row {quoted(row.text)} looks like a record, which could raise an alert."
                    hint = "Let it count, and explain an odd cell under `values`. If it is false, record a deviation."
                    yield DOUBTFUL_VALUE.finding(log.id, row.text, table.place(row.line, 0), problem, hint, "warning")
