"""Tables that Markdown does not take for tables: in a code fence or a comment, or pasted from a CSV file."""

import csv
import re
from collections.abc import Iterator
from typing import NamedTuple

from siltrace.reading.formats import shapes
from siltrace.reading.formats.markdown import Parsed, is_marked_ignored, split_row
from siltrace.reading.tables.catalogue import design_layouts
from siltrace.reading.tables.headers import score

_COMMENT_MARK = re.compile(r"<!--|-->")
_RULE_CELL = re.compile(r":?-+:?")
_TIGHT_DELIMITER = re.compile(r"(?<![0-9])[,;](?! )|[,;](?![ 0-9])|;(?! )")
_LONGEST_ROW = 5000


class LooseRows(NamedTuple):
    line: int
    """The file's line of the first row."""
    rows: list[list[str]]
    form: str
    """Why they are no table, in words that follow "These rows"."""
    is_ignored: bool


def loose_rows(parsed: Parsed) -> Iterator[LooseRows]:
    """Each run of lines that look like rows."""
    lines = parsed.body.lines
    in_tables = {line for grid in parsed.grids if grid.span for line in range(*grid.span)}
    hidden_from = {line: start for start, end in parsed.hidden for line in range(start, end)}
    run: LooseRows | None = None
    for position, line in enumerate(lines):
        is_hidden = position in hidden_from
        cells = [] if position in in_tables else _cells(lines, position, is_hidden=is_hidden)
        if cells and run:
            run.rows.append(cells)
        elif cells:
            form = (
                "stand in a code block or a comment" if is_hidden else "have commas or semicolons between their cells"
            )
            starts = (position, hidden_from.get(position, position))
            is_ignored = any(is_marked_ignored(lines, start) for start in starts)
            run = LooseRows(parsed.body.first_line + position, [cells], form, is_ignored)
        elif run and not (line.strip() and re.search("[|,;\t]", line) and position not in in_tables):
            yield run
            run = None
    if run:
        yield run


def _cells(lines: list[str], position: int, *, is_hidden: bool) -> list[str]:
    """The line's cells, if it looks like a row and not like a sentence or a drawing."""
    line = _COMMENT_MARK.sub("", lines[position]).strip(" \t>")
    below = "".join(lines[position + 1 : position + 2]).strip(" \t>")
    if len(line) > _LONGEST_ROW:
        return []
    if "|" in line:
        # Outside a code block or a comment, such a line is a stray row, which has its own finding.
        return _piped_cells(line, below) if is_hidden else []
    for delimiter in ";,\t" if is_hidden else ";,":
        if line.count(delimiter) < 2:
            continue
        cells = [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))]
        is_header = below.count(delimiter) >= 2 and _is_header(cells)
        is_tight = delimiter == "\t" or len(_TIGHT_DELIMITER.findall(line)) >= 2
        is_sentence = "://" in line or "`" in line or "{" in line or "[" in line
        if is_header or shapes.is_device_row(cells) or (is_tight and not is_sentence and _has_values(cells)):
            return cells
    return []


def _piped_cells(line: str, below: str) -> list[str]:
    cells, cells_below = split_row(line), split_row(below)
    is_header = len(cells_below) == len(cells) > 1 and all(map(_RULE_CELL.fullmatch, cells_below))
    is_row = len(cells) >= 3 and "--" not in line and "  " not in "".join(cells) and _has_values(cells)
    return cells if is_header or is_row else []


def _has_values(cells: list[str]) -> bool:
    return any(shapes.is_number(cell) or shapes.is_tag(cell) for cell in cells)


def _is_header(cells: list[str]) -> bool:
    return any(score(cells, layout) >= max(3, len(cells) / 2) for layout in design_layouts())
