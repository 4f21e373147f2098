"""A form that went out as a workbook, and came back filled in."""

import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date

from siltrace.model.findings import Location
from siltrace.model.identifiers import Reference
from siltrace.model.log_rows import LogRow
from siltrace.model.rows import Table

PREPARATION, TRIP_TEST, STEP, PARTIAL_STEP, RESTORATION, CASE, HEADING = (
    "preparation",
    "trip test",
    "step",
    "partial step",
    "restoration",
    "case",
    "heading",
)
"""What stands under Part. Users have these words stored."""

LABELS = {
    "subject": "Procedure",
    "revision": "Revision",
    "issued": "Issued",
    "seal": "Form check",
    "date": "Date",
    "tested_by": "Tested by",
    "work_order": "Work order",
    "closed_by": "Closed by",
}
"""Above the table, each with its value to the right."""

_PRINTED = ("part", "number", "function", "revision", "tag", "action", "criteria", "setpoint", "tolerance", "limit")
# Letters alone, so that no spreadsheet takes a check for a number or a date.
_AS_LETTERS = str.maketrans("0123456789abcdef", "bcdfghjkmnpqrstx")


def letters_for(*texts: str) -> str:
    """A short digest. Spaces and invisible characters do not count, since spreadsheets change them."""
    kept = ("".join(one for one in text if one.isprintable() and not one.isspace()) for text in texts)
    return hashlib.sha256("\n".join(kept).encode()).hexdigest()[:8].translate(_AS_LETTERS)


def check_of(subject: str, fingerprint: str, texts: Mapping[str, str]) -> str:
    """What a row tests, and a digest that shows whether it still reads as it was printed. It is no signature."""
    return f"{fingerprint}-{letters_for(subject, fingerprint, *(texts.get(column, '') for column in _PRINTED))}"


def seal_of(subject: str, revision: str, issued: str, checks: Iterable[str]) -> str:
    """Shows whether a form still has all its rows."""
    return letters_for(subject, revision, issued, *sorted(checks))


@dataclass(eq=False, slots=True, kw_only=True)
class FilledRow(LogRow):
    """Its `when` and `closed_by` are those of its form."""

    subject: Reference | None
    """The proof test or SAT."""
    signed_by: str
    """Empty for a placeholder too."""
    fingerprint: str
    """Of what it tests. Empty for a row that was added or changed."""
    has_passed: bool | None
    """As its Result says. None if it was not tested."""

    @property
    def is_test(self) -> bool:
        return self.text("part") not in (PREPARATION, RESTORATION)


@dataclass(eq=False, slots=True, kw_only=True)
class FilledForm(Table):
    heading: dict[str, str] = field(default_factory=dict)
    """What stands beside each of `LABELS`."""
    printed_subject: str = ""
    """Its procedure's ID as it was printed, which the log's `values` may have replaced."""
    places: dict[str, Location] = field(default_factory=dict)
    issued: date | None = None
    """The latest date of the entries from which it was written."""
    is_intact: bool = False
    """It has every row that was printed, as it was printed."""

    @property
    def filled(self) -> list[FilledRow]:
        return [row for row in self.rows if isinstance(row, FilledRow)]
