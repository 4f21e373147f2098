"""What to tell the author of a table that was refused: what was seen, and the lines that would have it read."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from siltrace.display import listed
from siltrace.model.findings import BadInput, quoted
from siltrace.model.mapping import header_row_text, is_class, values_of
from siltrace.model.paste import yaml_text
from siltrace.reading.formats.grid import Grid
from siltrace.reading.formats.shapes import is_figure
from siltrace.reading.tables.catalogue import families
from siltrace.reading.tables.frame import FramedGrid
from siltrace.reading.tables.framing import header_rows_around, joined_header
from siltrace.reading.tables.guesses import OPEN, Guess, guesses, resemblance
from siltrace.reading.tables.headers import Renames, header_position, match, needed
from siltrace.reading.tables.layout import Layout
from siltrace.reading.tables.likeness import Likeness

_MOST_TITLE_ROWS = 100
_MOST_HEADERS = 40
_SAMPLE_ROWS = 300
_BELOW_ONE = re.compile(r"(?<![0-9])0?[.,][0-9]|[0-9] ?(?:[eE]|\^)-[0-9]|\b10-[0-9]|\b1 ?(?:/|in) ?[0-9]")
KNOWN_HEADER = 2
"""What one adds to `Advice.nearness`."""


@dataclass
class Advice:
    headers: list[str] = field(default_factory=list)
    line: int = 1
    """Of the header."""
    layout: Layout | None = None
    """The kind of table that the headers are nearest to, if any."""
    nearness: int = 0
    """For choosing among the sheets of a workbook."""
    has_rows: bool = True
    missing: list[str] = field(default_factory=list)
    """The needed columns that no header names yet."""
    guesses: dict[str, Guess] = field(default_factory=dict)
    header_row: str = ""
    last_row: int | None = None
    unsupported: BadInput | None = None
    """Set if this is a kind of analysis that no mapping can help."""

    @property
    def mapping(self) -> dict[str, str]:
        return {own: guess.column for own, guess in self.guesses.items()}

    @property
    def seen(self) -> str:
        """Sentences for the refusal."""
        if not any(self.headers):
            return ""
        text = f"The headers on row {self.line} are {listed(map(quoted, filter(None, self.headers)), _MOST_HEADERS)}."
        if self.layout:
            text += f" They are nearest to a {self.layout.noun}"
            text += f", which also needs: {'; '.join(self.missing)}." if self.missing else "."
        return text

    @property
    def paste(self) -> str:
        """All the keys, with what the entry maps already."""
        if self.unsupported:
            return ""
        lines = [f"{key}: {row}" for key, row in (("header_row", self.header_row), ("last_row", self.last_row)) if row]
        if self.guesses:
            lines.append("columns:")
        for own, guess in self.guesses.items():
            meant = yaml_text(guess.column)
            if guess.values:
                values = ", ".join(f"{yaml_text(word)}: {yaml_text(value)}" for word, value in guess.values.items())
                meant = f"{{column: {meant}, values: {{{values}}}}}"
            lines.append(f"  {yaml_text(own)}: {meant}" + (f"  # {guess.choices}" if guess.choices else ""))
        return "\n".join(lines)

    @property
    def how_to_paste(self) -> str:
        decide = f", and decide each {OPEN}" if OPEN in self.paste else ""
        return f"Put these lines in the entry, in place of any that it has for these keys{decide}:"


def advise(grid: Grid, layouts: Sequence[Layout], renames: Renames = (), *, needs_tag: bool = True) -> Advice:
    """`layouts` are the kinds of table that could be read here."""
    whole = grid.whole if isinstance(grid, FramedGrid) else grid
    if not whole.rows or not layouts:
        return Advice()
    found = [(_header_lines(grid, whole, layout, renames), layout) for layout in layouts]
    lines, layout = max(
        found, key=lambda one: resemblance(joined_header(whole, one[0]), one[1], renames) - doubt(whole, one[1])
    )
    headers = joined_header(whole, lines)
    advice = Advice(headers, lines[0], unsupported=unsupported(headers, layout, renames))
    advice.nearness = resemblance(headers, layout, renames)
    rows = [row for row in whole.rows if row[0] > lines[-1]]
    advice.has_rows = bool(rows)
    if advice.unsupported or not advice.nearness:
        return advice
    if whole.span is None:
        advice.last_row = _last_row(rows)
        is_stated = isinstance(grid, FramedGrid) and grid.is_header_stated
        if is_stated or len(lines) > 1 or lines[0] != whole.rows[0][0]:
            advice.header_row = header_row_text(lines[0], lines[-1])
    body = [cells for line, cells in rows if line <= (advice.last_row or line)]
    named = match(tuple(headers), layout, renames).columns
    needs = needed(layout, named, needs_tag=needs_tag)
    advice.layout = layout
    advice.missing = [" or ".join(map(layout.labels.__getitem__, one)) for one in needs if named.keys().isdisjoint(one)]
    advice.guesses = {own: Guess(known, values_of(known)) for own, known in renames if known != OPEN}
    advice.guesses |= guesses(headers, body, layout, renames, needs)
    _ask_about_empty_classes(advice, body)
    return advice


def doubt(grid: Grid, layout: Layout) -> int:
    """What the cells take off the nearness of the headers: a study without a frequency or a PFD is hardly a LOPA."""
    if "frequency" not in layout.columns:
        return 0
    cells = (cell for _, row in grid.rows[:_SAMPLE_ROWS] for cell in row)
    return 0 if any(is_figure(cell) and _BELOW_ONE.search(cell) for cell in cells) else KNOWN_HEADER


def _ask_about_empty_classes(advice: Advice, body: list[list[str]]) -> None:
    """A column that marks only the dangerous modes, with an X, leaves open what the others are."""
    likeness = Likeness(body)
    for index, text in enumerate(advice.headers):
        own = " ".join(text.split())
        guess = advice.guesses.get(own)
        if guess is None or not is_class(guess.column) or len(guess.values) != 1 or "" in guess.values:
            continue
        if any(not "".join(cells[index : index + 1]) and likeness.is_data(cells) for cells in body):
            advice.guesses[own] = Guess(guess.column, guess.values | {"": OPEN}, "S, D or NE")


def _header_lines(grid: Grid, whole: Grid, layout: Layout, renames: Renames) -> range:
    if whole.span is not None:
        return range(whole.rows[0][0], whole.rows[0][0] + 1)
    scores = [resemblance(cells, layout, renames) for _, cells in whole.rows[:_MOST_TITLE_ROWS]]
    position = scores.index(max(scores))
    if not max(scores):
        widths = [sum(map(bool, cells)) for _, cells in whole.rows[:_MOST_TITLE_ROWS]]
        position = widths.index(max(widths))
    elif match(tuple(whole.rows[known := header_position(whole, layout, renames)][1]), layout, renames).is_whole:
        position = known
    line = whole.rows[position][0]
    options = [*header_rows_around(whole, position), range(line, line + 1)]
    if isinstance(grid, FramedGrid) and grid.header_lines:
        options.append(grid.header_lines)
    return max(options, key=lambda lines: resemblance(joined_header(whole, lines), layout, renames))


def _last_row(rows: list[tuple[int, list[str]]]) -> int | None:
    """None where no footer follows the data."""
    likeness = Likeness([cells for _, cells in rows[: (len(rows) + 1) // 2]])
    last = next((line for line, cells in reversed(rows) if likeness.is_data(cells)), None)
    return last if last and last < rows[-1][0] else None


def unsupported(headers: list[str], layout: Layout, renames: Renames = ()) -> BadInput | None:
    """Why no mapping can help, if a family knows these headers as a kind of analysis that is not read."""
    found = match(tuple(headers), layout, renames)
    if found.is_meant and "consequence" in found.columns:
        return None  # a hazard study may rank its rows, and needs no failure rates
    return next(filter(None, (one.unsupported(headers, found) for one in families() if one.unsupported)), None)
