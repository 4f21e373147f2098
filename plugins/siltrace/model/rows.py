"""Rows of worksheets, bills of materials, test procedures and failure data."""

from dataclasses import dataclass, field
from datetime import date
from typing import Literal, NamedTuple

from siltrace.display import exact
from siltrace.model.declaration import Column
from siltrace.model.findings import Location
from siltrace.model.identifiers import Reference
from siltrace.model.mapping import RowName
from siltrace.model.quantities import Figure
from siltrace.reliability.rates import Rates


def column_letters(index: int) -> str:
    """0 is A, 26 is AA."""
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


class Total(NamedTuple):
    """A typed totals row, and how many rows stand above it."""

    position: int
    figures: dict[str, tuple[Figure, Location]]


class SkippedRow(NamedTuple):
    """A row that `skip_rows` takes out."""

    name: RowName
    line: int
    cells: list[str]
    reason: str

    @property
    def text(self) -> str:
        return " · ".join(" ".join(cell.split()) for cell in self.cells if cell)


class Form(NamedTuple):
    """Where the cells of a form stand. As a table, its columns are rows, numbered on from its first line."""

    lines: tuple[int, ...]
    """Of each header."""
    header_column: int

    def record_in(self, column: int) -> int:
        return self.lines[0] + column - self.header_column

    def letters_of(self, record: int) -> str:
        return column_letters(record - self.lines[0] + self.header_column)

    def name_of(self, record: int) -> str:
        return f"column {self.letters_of(record)}"


@dataclass(eq=False, slots=True)
class Table:
    """A recognised table. `columns` maps each known column to its position among the headers."""

    layout: str
    headers: list[str]
    columns: dict[str, int]
    where: Location
    sheet: str = ""
    """The workbook sheet that holds it."""
    span: tuple[int, int] | None = None
    """Its lines in the entry's body, if it stands there."""
    declared: dict[str, Column] = field(kw_only=True)
    """Every column that its layout knows."""
    is_share: bool = False
    """These are one sheet's rows of a file that has a Sheet column."""
    rows: list["Row"] = field(default_factory=list)
    totals: list[Total] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    """Title and heading rows: no data, but shown."""
    skipped: list[SkippedRow] = field(default_factory=list)
    originals: dict[int, dict[int, str]] = field(default_factory=dict)
    """What was written in each cell that `values` replaced, by line and position."""
    form: Form | None = None

    def place(self, line: int, index: int) -> Location:
        if self.form:
            letters, line = self.form.letters_of(line), self.form.lines[min(index, len(self.form.lines) - 1)]
            return Location(self.where.file, line, f"{self.sheet}!{letters}{line}" if self.sheet else "")
        cell = f"{self.sheet}!{column_letters(index)}{line}" if self.sheet else ""
        return Location(self.where.file, line, cell)

    def row_name(self, number: str, among: list["Table"]) -> RowName:
        """The shortest name that tells one of its rows from those of the other tables."""
        others = [table for table in among if table is not self]
        file = self.where.file.rpartition("/")[2]
        if not others:
            return RowName("", number)
        if any(table.sheet == self.sheet for table in others) and self.sheet:
            return RowName(f"{file}#{self.sheet}", number)
        return RowName(self.sheet or file, number)

    def is_new_column(self, column: str) -> bool:
        return column in self.declared and self.declared[column].since_format > 1

    def other_columns(self, *, as_in_format_1: bool = False) -> dict[str, int]:
        """The author's own columns, by a header that is made unique."""
        known = {index for name, index in self.columns.items() if not (as_in_format_1 and self.is_new_column(name))}
        if "sheet" in self.columns and not self.is_share:
            known.discard(self.columns["sheet"])  # it chooses no rows here
        others: dict[str, int] = {}
        for index, header in enumerate(self.headers):
            if index not in known and (header or any(row.cells[index] for row in self.rows)):
                others[header if header and header not in others else f"{header or 'Column'} {index + 1}"] = index
        return others


@dataclass(eq=False, slots=True, kw_only=True)
class Row:
    table: Table
    line: int
    cells: list[str]
    unread: set[str]
    """Columns whose value is lost to a reported mistake."""

    def text(self, column: str) -> str:
        index = self.table.columns.get(column)
        return "" if index is None else self.cells[index]

    @property
    def number(self) -> str:
        """As `skip_rows` names it."""
        return self.table.form.name_of(self.line) if self.table.form else str(self.line)

    @property
    def as_written(self) -> list[str]:
        """Its cells before `values` was applied."""
        originals = self.table.originals.get(self.line, {})
        return [originals.get(index, cell) for index, cell in enumerate(self.cells)]

    def at(self, column: str = "") -> Location:
        return self.table.place(self.line, self.table.columns.get(column, 0))


class RootCause(NamedTuple):
    text: str
    """Without its rate, which may have been in the unit of the table's header."""
    rate: float | None

    def __str__(self) -> str:
        return self.text if self.rate is None else f"{self.text} ({exact(self.rate)})"


@dataclass(eq=False, slots=True, kw_only=True)
class WorksheetRow(Row):
    """A failure mode of a safety FMEA, or a failure presentation of a reliability FMEA."""

    item: str
    name: str
    tags: tuple[Reference, ...]
    causes: tuple[RootCause, ...]
    rate: float | None
    stated: dict[str, Figure]
    """Typed figures that can be computed. They are checked, and never used."""
    share: float | None = None
    """Its Distribution. `rate` includes this and its Quantity already."""


class Diagnostic(NamedTuple):
    """An automatic diagnostic that the author has vouched for, by saying how often it runs."""

    name: str
    interval_h: float
    """0 is continuous."""
    stated_in: Literal["row", "fmea", "srs"]


@dataclass(eq=False, slots=True, kw_only=True)
class ModeRow(WorksheetRow):
    effect: str | None
    """S, D or NE."""
    claimed_dc: float | None
    has_diagnostic: bool
    """Whether its DC counts in the figures."""
    diagnostic: Diagnostic | None
    """The evidence for that, if there is any."""
    rates: Rates | None


@dataclass(eq=False, slots=True, kw_only=True)
class ReliabilityRow(WorksheetRow):
    mttr_h: float | None


@dataclass(eq=False, slots=True, kw_only=True)
class DeviceRow(Row):
    """A row that describes devices: on a BOM, or in a table of failure data."""

    device_class: str | None = None
    """None where its Class cell is empty, or holds something else, like a pressure rating."""
    justification: str = ""
    """Empty where the cell is no evidence."""


@dataclass(eq=False, slots=True, kw_only=True)
class BomRow(DeviceRow):
    tags: tuple[Reference, ...]
    type: str | None
    sc: int | None
    functions: tuple[Reference, ...]
    service_factor: float | None = None
    system: str = ""
    """Empty where the cell is, or is struck through."""


@dataclass(eq=False, slots=True, kw_only=True)
class CableRow(BomRow):
    """A cable of a cable schedule. It is in scope like any device on a BOM."""

    ends: tuple[Reference, ...]
    """As written, perhaps with a terminal: `TB-1/4`."""


@dataclass(eq=False, slots=True, kw_only=True)
class StepRow(Row):
    items: tuple[Reference, ...]
    tags: tuple[Reference, ...]
    models: tuple[Reference, ...]
    partial: bool
    stated_coverage: float | None
    interval_h: float | None
    is_void: bool
    """It is struck through, or says that nothing is tested."""

    @property
    def coverage(self) -> float:
        """The share that it finds of each failure mode that it names."""
        return 1.0 if self.stated_coverage is None else self.stated_coverage


class DeviceCertificate(NamedTuple):
    """A data row's certificate cells, whole or not. A placeholder reads as an empty cell."""

    sil: int | None
    issuer: str
    number: str
    valid_until: date | None


class CertifiedFigure(NamedTuple):
    """A vendor's PFDavg, which holds up to an interval, or its PFH, or both."""

    pfd_avg: float | None
    at_interval_h: float | None
    pfh: float | None


@dataclass(eq=False, slots=True, kw_only=True)
class DataRow(DeviceRow):
    tags: tuple[Reference, ...]
    type: str | None
    sc: int | None
    rates: Rates | None
    knows_safe_rate: bool
    useful_life_h: float | None
    proof_test_coverage: float | None
    error_factor: float | None
    cycles_per_hour: float | None
    """For a wearing part with a B10d."""
    certificate: DeviceCertificate | None = None
    """None where the row says nothing of one."""
    certified: CertifiedFigure | None = None
    """In place of `rates`, where the vendor gives only a result."""

    @property
    def name(self) -> str:
        return ", ".join(tag.text for tag in self.tags) or self.text("model")
