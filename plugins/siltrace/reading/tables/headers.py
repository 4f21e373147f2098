"""Find a table's header row, and tell which column is which."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from siltrace.display import listed
from siltrace.model.declaration import Unit
from siltrace.model.findings import BadInput, nearest, quoted
from siltrace.model.mapping import values_of
from siltrace.model.quantities import hours_in, normalised, per_hour
from siltrace.model.rows import column_letters
from siltrace.reading.formats.grid import Grid
from siltrace.reading.tables.catalogue import multiplier_words
from siltrace.reading.tables.frame import FramedGrid
from siltrace.reading.tables.layout import IGNORE, Layout, header

Renames = tuple[tuple[str, str], ...]
"""The `columns:` mappings of the SRS entry and then of the entry itself. The last word on a header holds."""

JOIN = " + "
"""Between two headers whose cells together make a row's Item."""

_BY_LETTER = re.compile(r"column [a-z]{1,2}")
_MOST_TITLE_ROWS = 100
_MAP_IT = "Correct the header, or map your own to it under `columns:`."


@dataclass
class Match:
    """One row, read as a layout's header."""

    layout: Layout
    columns: dict[str, int] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    faults: list[tuple[int, BadInput]] = field(default_factory=list)
    """With the column's position. Any of them makes the table unreadable."""
    doubtful: dict[int, str] = field(default_factory=dict)
    """By position: the column that a faulty header seems to mean."""
    is_meant: bool = False
    is_whole: bool = False


def _invalid(problem: str, hint: str) -> BadInput:
    return BadInput(problem, hint, rule="invalid-table")


def renamed(layout: Layout, renames: Renames) -> dict[str, str]:
    """The user's header to siltrace's header, or to `ignore`. The mapping may be written either way round."""
    result: dict[str, str] = {}
    for own, known in renames:
        is_backwards = header(known).word not in layout.spellings or (
            layout.shares_header(known) and layout.telling_column(header(own).word)
        )
        if normalised(known) != IGNORE and is_backwards and not _is_special(known, own):
            own, known = known, own
        result.pop(_exact(own), None)
        result[_exact(own)] = IGNORE if normalised(known) == IGNORE else known
    return result


def _is_special(known: str, own: str) -> bool:
    """A column's letter, or a column with values, is only ever written the usual way round."""
    return bool(values_of(known) or _BY_LETTER.fullmatch(_exact(own)))


def _exact(text: str) -> str:
    return " ".join(normalised(text[:200]).split())


def targets(cells: Sequence[str], layout: Layout, renames: Renames) -> list[str]:
    """What `columns` says of each header: by its letter, else by its exact text, else by its word."""
    mapped = renamed(layout, renames)
    if not mapped:
        return [""] * len(cells)
    texts = [_exact(cell) for cell in cells]
    # A name that is one header exactly takes no other: `Rate (device)` is not `Rate (system)`.
    by_word = {name_of(own): known for own, known in mapped.items() if own not in texts}
    # The last word holds, also where an earlier mapping spelt the same header another way.
    order = list(mapped)
    found = []
    for index, text in enumerate(texts):
        letter = f"column {column_letters(index).lower()}"
        is_made_up = JOIN in text and text in mapped  # an Item of two cells has no letter in the file
        if letter in mapped and letter not in texts and not is_made_up:
            found.append(mapped[letter])
        elif text in mapped and sum(name_of(other) == name_of(text) for other in texts) > 1:
            found.append(mapped[text])
        elif text in mapped:
            found.append(mapped[next(own for own in reversed(order) if name_of(own) == name_of(text))])
        else:
            found.append(by_word.get(name_of(text), "") if text else "")
    return found


def name_of(text: str) -> str:
    """What is the same for all spellings of a header, also of one without letters, like `#`."""
    return header(text).word or normalised(text)


def ignored_words(renames: Renames) -> set[str]:
    last = {_exact(own): normalised(known) for own, known in renames}
    return {name_of(own) for own, target in last.items() if target == IGNORE}


@lru_cache(maxsize=512)
def match(cells: tuple[str, ...], layout: Layout, renames: Renames = (), *, needs_tag: bool = True) -> Match:
    result, meant = Match(layout), targets(cells, layout, renames)
    headers = [header(cell) for cell in cells]
    ignored = {index for index, target in enumerate(meant) if target == IGNORE}
    mapped = {index for index, target in enumerate(meant) if target} - ignored
    # Mapped headers go first, so that they win over one that merely looks right. Ignored ones go last.
    for index in sorted(range(len(cells)), key=lambda n: (n not in mapped, n in ignored)):
        own = headers[index]
        known = header(meant[index]) if index in mapped else own
        column = layout.spellings.get(known.word)
        if column is None or (column in layout.multipliers and index not in mapped):
            continue
        if index not in mapped and layout.disowns and layout.disowns(column, cells[index]):
            continue
        if index in ignored and (column in result.columns or layout.columns[column].may_be_own):
            continue
        if index in ignored and column in layout.counted:
            problem = f"{quoted(cells[index])} cannot be ignored: the results depend on {layout.labels[column]}."
            hint = "Take it out of `columns`. If the column means something else, rename its header."
            result.faults.append((index, _invalid(problem, hint)))
        if column in result.columns:
            first = result.columns[column]
            counts = column in layout.counted or column in layout.multipliers
            if counts and (index in mapped or first not in mapped):
                result.doubtful |= {first: column, index: column}
                problem = f"{quoted(cells[first])} and {quoted(cells[index])} both mean {layout.labels[column]}."
                result.faults.append((index, _invalid(problem, "Rename one, or pick one under `columns:`.")))
            continue
        result.columns[column] = index
        implied = "fit" if known.word in ("fit", "fitrate") else "%" if "percent" in known.word else ""
        result.units[column] = (known.unit or own.unit or implied) if column in layout.numbers else ""
        if column in layout.numbers and not _unit_fits(layout, column, result.units[column], known.aside):
            if layout.columns[column].since_format > 1:
                del result.columns[column], result.units[column]  # it stays the author's own, as in format 1
                continue
            result.doubtful[index] = column
            problem = f"The unit in the header {quoted(cells[index])} is not understood."
            hint = "Use (/h), (FIT), (/yr), (%), (h) or (years), or map the header under `columns:`."
            result.faults.append((index, _invalid(problem, hint)))
    misspelt = {column: index for column, index in _misspelt(cells, result) if not meant[index]}
    found = result.columns.keys() | misspelt.keys()
    # One header that is only nearly ours, like Equipment on a tab of remarks, marks nothing.
    is_evident = bool(result.columns) or len(found) > 1
    result.is_meant = is_evident and any(found.issuperset(sign) for sign in layout.signs)
    needs = needed(layout, result.columns, needs_tag=needs_tag)
    missing = [options for options in needs if result.columns.keys().isdisjoint(options)]
    result.is_whole = not missing
    for column, index in misspelt.items():
        result.doubtful[index] = column
        problem = f"The header {quoted(cells[index])} is nearly {_nearest_name(cells[index], layout, column)}"
        problem += ", and would not count."
        result.faults.append((index, _invalid(problem, _MAP_IT)))
    if absent := [" or ".join(layout.labels[name] for name in names) for names in missing if found.isdisjoint(names)]:
        problem = f"This looks like a {layout.noun}, but it has no column for: {'; '.join(absent)}."
        unknown = [cell for index, cell in enumerate(cells) if cell and index not in result.columns.values()]
        problem += f" Not recognised: {listed(map(quoted, unknown), 4)}." if unknown else ""
        # Saving in a legacy code page turns λ into ? or into other letters.
        is_garbled = any(re.match(r"[?\x80-\xff]", cell) for cell in unknown)
        advice = " If a λ is garbled, save the file as UTF-8." if is_garbled else ""
        result.faults.append((0, _invalid(problem, f"Add it. If it is there: {_MAP_IT.lower()}{advice}")))
    return result


def needed(layout: Layout, columns: dict[str, int], *, needs_tag: bool) -> list[tuple[str, ...]]:
    """A worksheet without a DC column needs no Detection method. Its modes then count as undetected."""
    needs = [options for options in layout.needs if needs_tag or "tag" not in options]
    return [options for options in needs if "dc" in columns or options != ("detection",)]


def _unit_fits(layout: Layout, column: str, unit: str, aside: str) -> bool:
    # `Failure rate (lambda)` is harmless, but `λ (per 1000 cycles)` must not pass for per hour.
    if not unit and aside and not re.fullmatch(r"λ ?\w{0,2}|lambda ?\w{0,2}|dc|total|cycles|0 ?(-|to) ?1|-", aside):
        return False
    if unit and re.search(r"[0-9]|million|billion", aside):
        return False
    if not unit:
        return True
    match layout.columns[column].unit:
        case Unit.RATE:
            return bool(per_hour(unit))
        case Unit.FRACTION:
            return unit == "%"
        case Unit.DURATION:
            return bool(hours_in(unit))
    return column == "cycles" and per_hour(unit) is not None


def _misspelt(cells: tuple[str, ...], result: Match) -> Iterator[tuple[str, int]]:
    layout = result.layout
    wanted = {word: column for word, column in layout.spellings.items() if column in layout.counted - {*result.columns}}
    for index, cell in enumerate(cells):
        word = header(cell).word
        # λD and λNE are columns of their own, not slips for λDD.
        is_unknown = word not in layout.spellings and len(word) > 2 and not word.startswith("lambda")
        if is_unknown and (close := nearest(word, wanted, 0.84)):
            yield wanted[close], index


def _nearest_name(text: str, layout: Layout, column: str) -> str:
    """`Equipment` is not like `Device tag`, but it is like another name for that."""
    label = layout.labels[column]
    names = {header(name).word: name for name in (*layout.synonyms[column], label)}
    name = names[nearest(header(text).word, names, 0) or header(label).word]
    return quoted(label) if name == label else f"{quoted(name)}, which means {label}"


def score(cells: list[str], layout: Layout, renames: Renames = ()) -> int:
    return _score(tuple(cells), layout, renames)


@lru_cache(maxsize=4096)
def _score(cells: tuple[str, ...], layout: Layout, renames: Renames) -> int:
    # A column's letter is the same in every row, so it cannot tell which row is the header.
    by_name = tuple(pair for pair in renames if not _BY_LETTER.fullmatch(_exact(pair[0])))
    columns = set()
    for cell, target in zip(cells, targets(cells, layout, by_name), strict=True):
        if cell and header(cell).word not in multiplier_words():
            columns.add(layout.telling_column(header(cell if target in ("", IGNORE) else target).word))
    return len(columns - {None})


def header_position(grid: Grid, layout: Layout, renames: Renames = ()) -> int:
    """Title rows may stand above the header of a spreadsheet."""
    if grid.span is not None:
        return 0
    if isinstance(grid, FramedGrid) and grid.header_lines:
        return next(position for position, row in enumerate(grid.rows) if row[0] == grid.header_lines[0])
    scores = [score(cells, layout, renames) for _, cells in grid.rows[:_MOST_TITLE_ROWS]]
    best = scores.index(max(scores))
    # A fuller header further down must not turn the table above it into title rows.
    whole = (n for n in range(best) if scores[n] > 1 and match(tuple(grid.rows[n][1]), layout, renames).is_whole)
    return next((n for n in whole if not any(line == grid.rows[n + 1][0] for line, _ in grid.merged)), best)
