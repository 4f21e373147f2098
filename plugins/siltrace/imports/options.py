"""What an import is asked for, and what comes of it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from siltrace.model.findings import Finding, Location
from siltrace.model.mapping import RowName
from siltrace.model.rows import Row
from siltrace.reading.tables.headers import Renames

KIND_OF_TABLE = {
    "safety": "fmea",
    "reliability": "fmea",
    "functions": "function",
    "data": "data",
    "bom": "sheet",
    "lopa": "hazard",
    "hazop": "hazard",
}
"""The kind of entry that each becomes, in the order in which a table is tried: a worksheet has device tags too."""


@dataclass(frozen=True)
class Options:
    entry_id: str = ""
    title: str = ""
    function: str = ""
    sheets: tuple[str, ...] = ()
    renames: Renames = ()
    model: str = ""
    encoding: str = ""
    header_row: str = ""
    last_row: int | None = None
    values: tuple[tuple[str, str], ...] = ()
    """The author's text, perhaps after its column's name and a colon, and the value that it stands for."""
    skip_rows: Mapping[RowName, str] = field(default_factory=dict)


class NewEntry(NamedTuple):
    kind: str
    id: str
    text: str
    source: Location
    """Where it starts in the imported file."""
    rows: Mapping[int, Row]
    """The imported row behind each line of its text that has one."""


@dataclass
class Imported:
    entries: list[NewEntry] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    """Any of them refuses the import."""
    advice: list[str] = field(default_factory=list)
    """For each table with findings: how it was understood, and the way forward."""
    accounts: list[str] = field(default_factory=list)
    """For each table that was read: what became of its columns."""
    skipped: list[str] = field(default_factory=list)
    """Sheets that hold nothing to import."""
