"""Why a table is not imported, and what to type next."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from siltrace.model.findings import Finding, quoted
from siltrace.model.mapping import EMPTY, RowName
from siltrace.model.rows import Row
from siltrace.reading.devices.bom_layout import BOM
from siltrace.reading.fmea.layouts import SAFETY
from siltrace.reading.formats.grid import Grid
from siltrace.reading.formats.shapes import is_tag
from siltrace.reading.tables.advice import KNOWN_HEADER, Advice, advise, doubt, unsupported
from siltrace.reading.tables.guesses import OPEN
from siltrace.reading.tables.headers import Match, Renames, header_position, match, needed
from siltrace.reading.tables.layout import IGNORE, Layout, header
from siltrace.reading.tables.own_words import column_name
from siltrace.reading.tables.reader import TableReader
from siltrace.reading.tables.ways_on import offers

RenamesFor = Callable[[Layout], Renames]
_ACTS_IN_A_SHELL = re.compile(r'["$`\\!]')


class ImportReader(TableReader):
    """Suggests no keys for an entry, since there is none yet. `way_forward` gives the same as options."""

    def advice(self, grid: Grid, layouts: Sequence[Layout] = ()) -> Advice:
        return Advice()


def _pair(own: str, known: str) -> str:
    """As it is typed. These characters would act in a shell, and a header is recognised without them."""
    name = " ".join(_ACTS_IN_A_SHELL.sub(" ", own).split())
    return f'"{name}={known}"'


def column_option(own: str, known: str) -> str:
    return f"--column {_pair(own, known)}"


def value_option(row: Row, index: int, meant: str = OPEN) -> str:
    written = row.as_written[index]
    text = "THE CELL'S TEXT" if _ACTS_IN_A_SHELL.search(written) else written
    return f"--value {_pair(f'{column_name(row.table.headers, index)}: {text}', meant)}"


def skip_offer(row: Row) -> str:
    """With a colon after the tab, since some shells act on a `!`."""
    tab = "" if _ACTS_IN_A_SHELL.search(row.table.sheet) else row.table.sheet
    name = str(RowName(tab, row.number)).replace("!", ":")
    return f"If the row must not count, add this, with your reason in place of {OPEN}: --skip-row {_pair(name, OPEN)}"


def with_options(found: list[tuple[Finding, Row | None]]) -> dict[Finding, Finding]:
    """Each finding on an odd cell or row, to the same with the options that would get past it."""
    reworded = {}
    for finding, (row, index) in offers(found).items():
        hints = [finding.hint, skip_offer(row)]
        if index is not None:
            hints.insert(1, f"To say what the cell stands for, add: {value_option(row, index)}")
        reworded[finding] = replace(finding, hint=" ".join(hints))
    return reworded


def headers_of(grid: Grid, layout: Layout, renames: Renames) -> list[str]:
    return grid.rows[header_position(grid, layout, renames)][1]


def match_of(grid: Grid, layout: Layout, renames: Renames) -> Match:
    return match(tuple(headers_of(grid, layout, renames)), layout, renames)


def not_supported(grid: Grid, layout: Layout, renames: Renames) -> str:
    """Why a scored FMEA or a list of performance levels is refused. A SIL or a HAZOP beside them can be read."""
    found = match_of(grid, layout, renames)
    if found.is_whole and layout.name not in ("safety", "reliability"):
        return ""
    fault = unsupported(headers_of(grid, layout, renames), layout, renames)
    return fault.problem if fault else ""


def nearest_layout(grid: Grid, candidates: Sequence[Layout], renames: RenamesFor) -> Layout:
    def nearness(layout: Layout) -> int:
        by_headers = advise(grid, [layout], renames(layout)).nearness - doubt(grid, layout)
        return by_headers + (KNOWN_HEADER + 1 if layout is BOM and _lists_parts(grid) else 0)

    return max(candidates, key=nearness)


def _lists_parts(grid: Grid) -> bool:
    """Most rows start with designators, and some with several, like `R3, R6, R9`. No designator comes twice."""
    parts = [re.split(r"[,; ]+", next(filter(None, cells), "")) for _, cells in grid.rows]
    tagged = [names for names in parts if all(is_tag(name, in_doubt=True) for name in names)]
    is_each_once = len({names[0] for names in tagged}) == len(tagged)
    return 2 * len(tagged) > len(parts) and is_each_once and any(len(names) > 1 for names in tagged)


def way_forward(grid: Grid, layout: Layout, renames: Renames, *, needs_tag: bool = True) -> str:
    """The headers that were seen, the kind of table that they are nearest to, and each option that is missing."""
    advice = advise(grid, [layout], renames, needs_tag=needs_tag)
    place = f"row {advice.line} of {grid.sheet}" if grid.sheet else f"row {advice.line}"
    lines = [f"The headers on {place} are: {', '.join(quoted(cell) for cell in advice.headers if cell)}."]
    if not advice.has_rows:
        return f"{lines[0]}\nThere are no rows below them, so there is nothing to import."
    lines.append(f"They are nearest to a {layout.noun}.")
    if reason := not_supported(grid, layout, renames):
        return "\n".join([*lines, reason])
    found = match(tuple(advice.headers), layout, renames, needs_tag=needs_tag)
    needs = needed(layout, found.columns, needs_tag=needs_tag)
    missing = [options for options in needs if found.columns.keys().isdisjoint(options)]
    if missing:
        lines.append(f"There is no column for: {'; '.join(layout.labels[options[0]] for options in missing)}.")
    if options := _options(advice, layout, renames, missing, is_settled=not found.faults):
        lines += ["Check these options, and add those that are true:", *(f"  {option}" for option in options)]
    if layout is SAFETY and ("tag",) in missing:
        lines.append('If the rows hold for every device of one model, add: --model "YOUR MODEL"')
    return "\n".join(lines)


def _options(
    advice: Advice, layout: Layout, renames: Renames, missing: list[tuple[str, ...]], *, is_settled: bool
) -> list[str]:
    """A guess is only offered. Where the headers are settled, only a column's words or unit can be in doubt."""
    options = []
    if advice.header_row and not is_settled:
        options.append(f"--header-row {advice.header_row}")
    if advice.last_row:
        options.append(f"--last-row {advice.last_row}")
    for own, guess in advice.guesses.items():
        is_new = (own, guess.column) not in renames and guess.column != IGNORE and not is_settled
        if is_new and guess.column != OPEN:
            options.append(column_option(own, guess.column))
        elif is_new or guess.lacks_unit:
            options.append(f"{column_option(own, OPEN)}  (in place of {OPEN}: {guess.choices})")
        for word, meant in guess.values.items():
            choices = f"  (in place of {OPEN}: {guess.choices})" if meant == OPEN else ""
            options.append(f"--value {_pair(word or EMPTY, meant)}{choices}")
    guessed = {layout.spellings.get(header(guess.column).word) for guess in advice.guesses.values()}
    for lacking in missing:
        if guessed.isdisjoint(lacking):
            options.append(column_option("YOUR HEADER", layout.labels[lacking[0]]))
    return options
