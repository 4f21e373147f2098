"""One table of a hand-over: where it stands, and what its columns mean."""

from dataclasses import dataclass, field
from functools import cached_property

from siltrace.imports.hand_over.covers import Cover
from siltrace.imports.hand_over.meanings import Known, guessed_columns, is_descriptive, likeness
from siltrace.model.mapping import header_row_text
from siltrace.model.rows import column_letters
from siltrace.reading.formats.grid import Grid
from siltrace.reading.tables.cells import NOT_GIVEN
from siltrace.reading.tables.framing import framed, header_rows_around, joined_header
from siltrace.reading.tables.guesses import is_row_number
from siltrace.reading.tables.headers import Match, header_position, match
from siltrace.reading.tables.layout import Layout, Rows, header
from siltrace.reading.tables.likeness import Likeness
from siltrace.reading.tables.reader import is_unit_row

WORKBOOKS = "workbooks"
"""The project's folder for the files as they were handed over."""

_MOST_TITLE_ROWS = 40


def path_in_project(grid: Grid) -> str:
    return f"{WORKBOOKS}/{grid.file}#{grid.sheet}".removesuffix("#")


def place_of(grid: Grid) -> str:
    return grid.file + (f", tab {grid.sheet}" if grid.sheet else "")


@dataclass(eq=False)
class Given:
    """A grid, taken as a table of one layout."""

    grid: Grid
    layout: Layout
    known: Known
    cover: Cover = field(default_factory=Cover)

    @cached_property
    def header_lines(self) -> range:
        scores = [likeness(cells, self.layout) for _, cells in self.grid.rows[:_MOST_TITLE_ROWS]]
        position = scores.index(max(scores))
        line = self.grid.rows[position][0]
        options = [range(line, line + 1), *header_rows_around(self.grid, position)]
        return max(options, key=lambda lines: likeness(joined_header(self.grid, lines), self.layout))

    @cached_property
    def headers(self) -> list[str]:
        return [" ".join(text.split()) for text in joined_header(self.grid, self.header_lines)]

    @cached_property
    def _below(self) -> Rows:
        width = len(self.headers)
        rows = [(line, cells + [""] * (width - len(cells))) for line, cells in self.grid.rows]
        return [(line, cells) for line, cells in rows if line > self.header_lines[-1] and not is_unit_row(cells)]

    @cached_property
    def last_row(self) -> int:
        usual = Likeness([cells for _, cells in self._below[: (len(self._below) + 1) // 2]])
        return next((line for line, cells in reversed(self._below) if usual.is_data(cells)), 0)

    @cached_property
    def rows(self) -> Rows:
        """Without headings, and without a header that is repeated."""
        rows = [(line, cells) for line, cells in self._below if line <= self.last_row and cells != self.headers]
        return [(line, cells) for line, cells in rows if line not in self.grid.banners or any(cells[1:])]

    @property
    def notes(self) -> dict[int, str]:
        return {line: " ".join(filter(None, cells)) for line, cells in self._below if line > self.last_row}

    @cached_property
    def _filled(self) -> list[list[str]]:
        return [
            [cells[index] for _, cells in self.rows if cells[index] not in NOT_GIVEN]
            for index in range(len(self.headers))
        ]

    @cached_property
    def guesses(self) -> dict[str, str]:
        return guessed_columns(self.headers, self._filled, self.layout, self.known)

    @cached_property
    def found(self) -> Match:
        return match(tuple(self.headers), self.layout, tuple(self.guesses.items()))

    @cached_property
    def not_understood(self) -> list[str]:
        """The headers of columns that hold something on which a result may rest."""
        return [
            text or f"column {column_letters(index)}"
            for index, (text, cells) in enumerate(zip(self.headers, self._filled, strict=True))
            if cells and text not in self.guesses and header(text).word not in self.layout.spellings
            if text and not is_descriptive(text) and not is_row_number(text, cells, 0)
        ]

    def records(self) -> list[dict[str, str]]:
        """Each row's filled cells, by the layout's names for its columns."""
        columns = self.found.columns.items()
        return [{name: cells[at] for name, at in columns if cells[at] not in NOT_GIVEN} for _, cells in self.rows]

    @cached_property
    def header_row(self) -> str:
        """Empty where a check finds the header by itself."""
        renames = tuple(self.guesses.items())
        grid = framed(self.grid, layouts=[self.layout], renames=renames)
        seen = grid.rows[header_position(grid, self.layout, renames)][1]
        is_found = [" ".join(text.split()) for text in seen] == self.headers
        return "" if is_found else header_row_text(self.header_lines[0], self.header_lines[-1])
