"""A LOPA worksheet as it was read, before its rows are gathered into scenarios."""

from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from siltrace.model.findings import Location
from siltrace.model.record import Origin
from siltrace.model.rows import Row, Table

RESULT_COLUMNS = ("mitigated", "required_pfd", "required_rrf", "required_sil")
"""Typed results. They are checked, and never used."""


class Slot(NamedTuple):
    """The columns that together give one layer or one modifier in each row."""

    kind: Literal["layer", "modifier"]
    columns: dict[str, str]
    """From a key of the layer or modifier to the table's column that holds it."""
    name: str = ""
    """Where the header is the name, and the cell only its probability."""
    type: str | None = None
    is_for_each_row: bool = False
    """It has neither a number nor a name, so a cause takes as many rows as it has of these."""


@dataclass(eq=False, slots=True)
class LopaTable(Table):
    slots: list[Slot] = field(default_factory=list)
    own_hazards: set[str] = field(default_factory=set)
    """The values of its Hazard column that name the entry which reads it."""
    other_hazards: dict[str, Location] = field(default_factory=dict)
    """The other values, each with its first cell. Their rows are left out of `rows`."""
    unread_orders: list[int] = field(default_factory=list)
    """The positions of columns that are headed Acts, but hold something else, and so stay the author's own."""


@dataclass(eq=False, slots=True, kw_only=True)
class LopaRow(Row):
    values: dict[str, Any]
    """Each filled cell that could be read, by its column. Frequencies are per hour."""
    merged: frozenset[str]
    """The columns in which it shares a merged cell with the row above."""
    follows_own_row: bool
    """The row above is this hazard's too, so an empty cell may continue it."""

    def has(self, column: str) -> bool:
        """Something stands in the cell, whether or not it could be read."""
        return column in self.values or column in self.unread

    def states(self, column: str) -> bool:
        """Something stands in the cell, and not only because it is merged with the one above."""
        return self.has(column) and column not in self.merged


@dataclass(slots=True)
class RowOrigin(Origin):
    """The origin of a record that a worksheet gave. Its places are cells."""

    rows: tuple[LopaRow, ...] = ()
    """A cause's rows, or those of a scenario that hold typed results."""
