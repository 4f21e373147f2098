"""Cells as text, before anyone knows what kind of table they make."""

from dataclasses import dataclass, field

from siltrace.model import limits
from siltrace.model.findings import BadInput


@dataclass(slots=True)
class Grid:
    file: str
    rows: list[tuple[int, list[str]]] = field(default_factory=list)
    """Line or row number, and cells. Empty rows are left out."""
    sheet: str = ""
    span: tuple[int, int] | None = None
    """A Markdown table's lines in the body. Its header is its first row."""
    is_continental: bool = False
    """Semicolons separate its cells, so its decimal mark may be a comma."""
    counts_days_from_1904: bool = False
    """As old Mac workbooks do. It matters where a date stands as a bare number."""
    faults: dict[tuple[int, int], BadInput] = field(default_factory=dict)
    """Cells, by line and column, whose value is not there to read."""
    merged: set[tuple[int, int]] = field(default_factory=set)
    """Cells that repeat the value of a merged cell above."""
    struck: dict[tuple[int, int], str] = field(default_factory=dict)
    """A workbook's cells that are struck through in whole or in part, each with the text that still stands."""
    banners: set[int] = field(default_factory=set)
    """Rows whose first cell is merged across columns."""
    spans: dict[tuple[int, int], int] = field(default_factory=dict)
    """Cells merged across columns: by line and first column, the last column. Each line of the area is listed."""
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    is_ignored: bool = False
    """Its author has declared that it does not count."""
    is_passed_over: bool = False
    """A workbook's tab that holds something, but was not asked for. Its rows are not loaded."""
    is_share: bool = False
    """Only one sheet's rows of its file are here."""
    cell_count: int = 0

    def content(self) -> list[object]:
        """All that can be read from it, without the numbers of its lines."""
        content: list[object] = [self.file, self.sheet, self.is_continental, self.is_passed_over]
        content.append(self.counts_days_from_1904)
        for line, cells in self.rows:
            places = [(line, index) for index in range(len(cells))]
            marks = [(str(self.faults.get(place)), place in self.merged, self.struck.get(place)) for place in places]
            content.append((cells, marks, line in self.banners, [self.spans.get(place) for place in places]))
        return content

    def add(self, line: int, cells: list[str]) -> None:
        if not any(cells):
            return
        self.cell_count += len(cells)
        for what, size, limit in (
            ("rows", len(self.rows), limits.TABLE_ROWS),
            ("columns", len(cells), limits.TABLE_COLUMNS),
            ("cells", self.cell_count, limits.TABLE_CELLS),
        ):
            if size > limit:
                raise limits.exceeded("The table", limit, what, "Split it, or delete what is not used.", line)
        self.rows.append((line, cells))
