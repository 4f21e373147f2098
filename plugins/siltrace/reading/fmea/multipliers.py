"""A worksheet's Distribution and Quantity, which multiply a row's λ."""

import math
import re
from collections.abc import Iterator, Sequence

from siltrace.display import listed, stated_percent
from siltrace.model import quantities
from siltrace.model.findings import BadInput, Location, quoted
from siltrace.model.rows import ModeRow, RootCause, Table, WorksheetRow
from siltrace.reading.tables.cells import NOT_GIVEN, Cells
from siltrace.reliability.rates import Rates

Fault = tuple[BadInput, str, Location]
"""With its subject and its place."""

# Not 1.000, which may be a thousand.
_WHOLE_NUMBER = re.compile(r"([1-9][0-9]{0,5})(?:[.,]00?)?")
_ROUNDING = 0.005
"""How far a device's shares may miss 100%: three times 33.3% is the whole."""


def _count(text: str) -> float:
    whole = _WHOLE_NUMBER.fullmatch(text)
    if not whole:
        raise BadInput(f"{quoted(text)} is not a count of parts.", "Write a whole number, 1 or more.")
    return float(whole[1])


def multiply(row: WorksheetRow, cells: Cells) -> None:
    """Afterwards each rate of the row is the one that counts. Without a readable factor, it has none."""
    factors: list[float | None] = []
    if cells.text("distribution") or "distribution" in cells.unread:
        row.share = cells.quantity("distribution", quantities.fraction)
        factors.append(row.share)
    if cells.text("quantity") or "quantity" in cells.unread:
        factors.append(cells.read("quantity", _count))
    if not factors:
        return
    if None in factors:
        row.rate, row.stated = None, {}
        if isinstance(row, ModeRow) and _has_effect(row):
            row.rates = None
        return
    factor = math.prod(value for value in factors if value is not None)
    row.rate = _times(row.rate, factor)
    row.causes = tuple(RootCause(cause.text, _times(cause.rate, factor)) for cause in row.causes)
    if "rate" in row.stated:
        row.stated["rate"] = row.stated["rate"].scaled(factor)
    if isinstance(row, ModeRow) and row.rates:
        row.rates = Rates(*(rate * factor for rate in row.rates))


def _times(rate: float | None, factor: float) -> float | None:
    return None if rate is None else float(f"{rate * factor:.14e}")


def _has_effect(row: WorksheetRow) -> bool:
    return not isinstance(row, ModeRow) or row.effect != "NE"


def faults(tables: list[Table]) -> Iterator[Fault]:
    """What is wrong with a device's factors taken together."""
    for rows in _rows_by_device(tables, "distribution"):
        yield from _wrong_shares(rows)
    for rows in _rows_by_device(tables, "quantity"):
        yield from _missing_counts([row for row in rows if _has_effect(row)])


def _rows_by_device(tables: list[Table], column: str) -> list[tuple[WorksheetRow, ...]]:
    """Devices that share all their rows come once. None come where a cell has its own finding."""
    by_device: dict[str, list[WorksheetRow]] = {}
    for table in tables:
        for row in table.rows if column in table.columns else ():
            assert isinstance(row, WorksheetRow)
            if not row.unread.isdisjoint(("tag", column)):
                return []
            for key in [tag.key for tag in row.tags] or [""]:
                by_device.setdefault(key, []).append(row)
    return list(dict.fromkeys(map(tuple, by_device.values())))


def _wrong_shares(rows: Sequence[WorksheetRow]) -> Iterator[Fault]:
    empty = [row for row in rows if row.share is None]
    total = math.fsum(row.share or 0.0 for row in rows)
    if len(empty) == len(rows):
        return
    if empty:
        yield _not_given(empty[0], "distribution", "Other rows of this device have a share, so give this one's too.")
    elif abs(total - 1) > _ROUNDING:
        device, items = rows[0].text("tag") or "the rows without a tag", listed(row.item for row in rows)
        problem = f"Distribution: the shares of {device} add up to {stated_percent(total)}, not 100% (items {items})."
        hint = "Correct them, or add the modes that are missing, those with no effect too."
        yield BadInput(problem, hint), device, rows[0].at("distribution")


def _missing_counts(rows: Sequence[WorksheetRow]) -> Iterator[Fault]:
    """A device of several rows, none with a Quantity, is one part. Any other empty cell may be a lost number."""
    empty = [row for row in rows if row.text("quantity") in NOT_GIVEN]
    if len(rows) > 1 and len(empty) == len(rows):
        return
    for row in empty:
        yield _not_given(row, "quantity", "Give the number of parts, even if it is 1.")


def _not_given(row: WorksheetRow, column: str, hint: str) -> Fault:
    problem = f"{column.capitalize()}: nothing is given in this row."
    return BadInput(problem, hint, rule="missing-field"), row.item, row.at(column)
