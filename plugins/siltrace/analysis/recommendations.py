"""The recommendations of every HAZOP and FMEA, with who is to act on each and by when."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.hazop import consequences_of
from siltrace.model.dates import read_date
from siltrace.model.documents import Fmea
from siltrace.model.entry import Entry
from siltrace.model.fields import is_evidence
from siltrace.model.findings import BadInput, Location
from siltrace.model.quantities import normalised
from siltrace.model.rows import Row, Table, WorksheetRow
from siltrace.reading.studies.hazop_layout import HAZOP
from siltrace.reading.tables.layout import header

CLOSED = ("closed", "done", "complete", "completed", "implemented", "resolved", "cancelled", "canceled", "rejected")
"""Any other status is open."""
_TRACKING = ("owner", "due", "status")


def is_closed(status: str) -> bool:
    return normalised(status).rstrip(".") in CLOSED


def is_status_column(name: str) -> bool:
    return HAZOP.spellings.get(header(name).word) == "status"


class Recommendation(NamedTuple):
    entry: Entry
    row: Row
    subject: str
    text: str
    owner: str
    status: str
    due_text: str
    due: date | None
    due_fault: BadInput | None
    due_where: Location

    @property
    def is_open(self) -> bool:
        return not is_closed(self.status)

    def is_overdue(self, today: date) -> bool:
        return self.is_open and self.due is not None and self.due < today


def recommendations_of(analysis: Analysis) -> list[Recommendation]:
    """Ask through `analysis.remembered`."""
    found = []
    columns: dict[Table, dict[str, int]] = {}
    for entry, row, subject in _rows(analysis):
        text = row.text("recommendations")
        if not text or not is_evidence(text):
            continue
        if row.table not in columns:
            columns[row.table] = _tracking_columns(row.table)
        indexes = columns[row.table]
        owner, due_text, status = (row.cells[indexes[name]] if name in indexes else "" for name in _TRACKING)
        due, fault = _due(due_text)
        where = row.table.place(row.line, indexes.get("due", 0))
        found.append(Recommendation(entry, row, subject, text, owner, status, due_text, due, fault, where))
    return found


def _rows(analysis: Analysis) -> Iterator[tuple[Entry, Row, str]]:
    for consequence in analysis.remembered(consequences_of):
        for row in consequence.rows:
            yield consequence.hazard, row, row.name
    for fmea in analysis.project.of(Fmea):
        for mode in fmea.rows(WorksheetRow):
            yield fmea, mode, mode.item


def _tracking_columns(table: Table) -> dict[str, int]:
    """In an FMEA they are columns of the author's own, known by the same headers as in a HAZOP."""
    own = {HAZOP.spellings.get(header(text).word): index for text, index in table.other_columns().items()}
    known = own | table.columns
    return {name: known[name] for name in _TRACKING if name in known}


def _due(text: str) -> tuple[date | None, BadInput | None]:
    """Words without a figure, like `Before start-up`, are a milestone and no mistake."""
    if not any(character.isdigit() for character in text):
        return None, None
    try:
        return read_date(text), None
    except BadInput as fault:
        return None, fault
