"""What an unknown header may mean. A guess is only ever suggested, and is left open where it would earn credit."""

import re
from collections.abc import Container
from typing import NamedTuple

from siltrace.model.findings import BadInput
from siltrace.model.mapping import values_of
from siltrace.model.quantities import RateWithoutUnit, normalised, rate_figure
from siltrace.model.rows import column_letters
from siltrace.reading.formats.shapes import are_mostly_figures, shape_of
from siltrace.reading.tables.catalogue import multiplier_words
from siltrace.reading.tables.cells import NOT_GIVEN
from siltrace.reading.tables.headers import JOIN, Renames, match, score, targets
from siltrace.reading.tables.layout import IGNORE, Layout, header

OPEN = "TBD"
_SIGNS = {
    "distribution": r"distribution|share|ratio\b|apportion|\bfmd\b|\balpha\b|mode.*%|%.*mode|anteil",
    "quantity": r"quantity|\bqty\b|\bcount\b|number of|anzahl",
    "dc": r"coverage|\bdc\b|deckung",
    "rate": r"\brates?\b|λ(?! ?[sd])|lambda(?! ?[sd])|\bfit\b|fpmh|ausfallrate",
    "class": r"dangerous|\bsafe\b|class|gefährlich",
    "detection": r"detect|diagnos|mechanism|erkennung",
    "item": r"^(?:#|no|nr|id|ref|pos|line)\.?$|\bmode (?:number|no|nr|id)\b",
    "mode": r"\bmodes?\b|\bfault\b|ausfallart|fehlerart",
    "presentation": r"\bmodes?\b|symptom",
    "description": r"descri|\bdesc\b|service|beschreibung",
    "model": r"model|part (?:no|number)|\bmpn\b",
    "tag": r"\btag|designator|\bref|component|\bpart\b|instrument|equipment|bauteil|\bbmk\b",
    "source": r"source|quelle",
    "action": r"action|instruction|\btask\b",
    "criteria": r"criteri|expected|accept",
    "node": r"\bnode|section|knoten",
    "deviation": r"deviation|abweichung",
    "tolerable_frequency": r"^tolerable freq",
    "frequency": r"^(?:ie|cause|initiating(?: event| cause)?) freq",
    "modifier": r"occupancy|ignition",
    "cause": r"cause|initiat|ursache",
    "consequence": r"consequence|impact|auswirkung",
    "scenario": r"scenario|szenario",
}
_YES, _NO = ("y", "yes", "true", "x", "1", "ja", "j"), ("n", "no", "false", "0", "nein")
_CLASSES = re.compile(r"[sd][du]?|ne|no ?effect|(?:safe|dangerous)(?:[ _-]?(?:un)?detected)?")
_ITEM = re.compile(r"(?:[A-Za-z]{1,4}[- ]?)?0*[1-9][0-9]{0,2}(?:[.-][0-9]{1,3})*[a-z]?")
_ITEM_OR_NOT = "Item, or ignore"
_MOST_VALUES = 12
_MOST_CHOICES = 3


class Guess(NamedTuple):
    column: str
    values: dict[str, str] = {}  # noqa: RUF012 (never changed)
    choices: str = ""
    """What may stand in place of TBD."""
    lacks_unit: bool = False
    """The header is known, and only its unit is asked for."""


def _resembled(text: str, layout: Layout) -> str:
    text = normalised(text[:100])
    return next((name for name, sign in _SIGNS.items() if name in layout.columns and re.search(sign, text)), "")


def _likeliest(text: str, cells: list[str], layout: Layout, settled: dict[str, int]) -> str:
    """`Ref` numbers the rows, or holds the parts' tags."""
    column = _resembled(text, layout)
    holds_tags = bool(cells) and all(shape_of(cell) == "tag" for cell in cells)
    return "tag" if column == "item" and holds_tags and "tag" in layout.columns.keys() - settled.keys() else column


def resemblance(headers: list[str], layout: Layout, renames: Renames) -> int:
    """A known header counts twice as much as one that only sounds right."""
    unknown = [cell for cell in headers if cell and header(cell).word not in layout.spellings]
    return 2 * score(headers, layout, renames) + len({_resembled(cell, layout) for cell in unknown} - {""})


def guesses(
    headers: list[str], rows: list[list[str]], layout: Layout, renames: Renames, needs: list[tuple[str, ...]]
) -> dict[str, Guess]:
    """A line for each column that is not read as it stands, and may be meant to count."""
    found = match(tuple(headers), layout, renames)
    width = max(map(len, [headers, *rows]))
    cells = [[row[index] for row in rows if index < len(row) and row[index] not in NOT_GIVEN] for index in range(width)]
    headers = headers + [""] * (width - len(headers))
    names = [_name(headers, index) for index in range(width)]
    mapped = targets(headers, layout, renames)
    faulty = found.doubtful.keys()
    # `Mode %` is a share, although its word is that of the failure mode.
    shares = {
        index
        for index, text in enumerate(headers)
        if _resembled(text, layout) in layout.multipliers and not mapped[index]
    }
    settled = {column: index for column, index in found.columns.items() if index not in faulty | shares}
    meant = {
        index: found.doubtful.get(index) or _likeliest(headers[index], cells[index], layout, settled)
        for index in range(width)
        if index not in settled.values() and (headers[index] or cells[index]) and (not mapped[index] or index in faulty)
    }
    if any("tag" in options for options in layout.needs) and not any("tag" in options for options in needs):
        # A model's worksheet refuses device tags.
        meant = {index: "" if column == "tag" and index not in faulty else column for index, column in meant.items()}
    absent = [options for options in needs if {*settled, *meant.values()}.isdisjoint(options)]
    result = {}
    for index, column in meant.items():
        if index in faulty and (spare := _spare_labels(column, layout, needs, {*settled, *meant.values()})):
            result[names[index]] = Guess(OPEN, choices=f"{layout.labels[column]}, {', '.join(spare)}, or ignore")
        elif column and column not in settled:
            rivals = [other for other in meant if meant[other] == column]
            result[names[index]] = _guess(column, headers[index], cells[index], layout, is_alone=len(rivals) == 1)
        elif index in faulty:
            result[names[index]] = Guess(
                OPEN, choices=f"{layout.labels[column]} here or in the other column, or ignore"
            )
        elif ("item",) in absent and _may_be_items(cells[index]):
            result[names[index]] = Guess(OPEN, choices=_ITEM_OR_NOT)
        elif lacking := [layout.labels[options[0]] for options in absent if options != ("item",)]:
            result[names[index]] = Guess(OPEN, choices=f"{', '.join(lacking)}, or ignore")
        elif are_mostly_figures(cells[index]) and not is_row_number(headers[index], cells[index], 0):
            result[names[index]] = Guess(OPEN, choices=what_figures_may_be(layout, settled))
    for column, index in settled.items():
        if column in layout.rates and not found.units[column] and any(map(_needs_unit, cells[index])):
            label = layout.labels[column]
            result[names[index]] = Guess(OPEN, choices=f"{label} (FIT) or {label} (fpmh)", lacks_unit=True)
    if (place := settled.get("class")) is not None:
        given = values_of(mapped[place])
        others = [cell for cell in cells[place] if normalised(cell) not in map(normalised, given)]
        if values := _classes(headers[place], others):
            result[names[place]] = Guess(layout.labels["class"], given | values, "S, D or NE")
    places = {column: index for index, column in meant.items()} | settled
    places = {column: index for column, index in places.items() if cells[index]}
    parts = [names[places[name]] for name in ("tag", "mode", "presentation", "description") if name in places][:2]
    may_have_items = any(guess.choices == _ITEM_OR_NOT for guess in result.values())
    if ("item",) in absent and len(parts) == 2 and not may_have_items and "Item" not in dict(renames).values():
        result[JOIN.join(parts)] = Guess("Item")
    return result


def _spare_labels(column: str, layout: Layout, needs: list[tuple[str, ...]], taken: set[str]) -> list[str]:
    """Of two headers that mean one column of a study, one may be a missing one: an Effect may be a Deviation."""
    if "consequence" not in layout.columns or column not in ("cause", "consequence"):
        return []
    return [layout.labels[options[0]] for options in needs if options[0] not in taken | layout.numbers]


def what_figures_may_be(layout: Layout, present: Container[str]) -> str:
    """The choices for a column of figures that nothing reads. Only its author may say that it does not count."""
    lacking = [label for name, label in layout.labels.items() if name in layout.numbers and name not in present]
    named = f", such as {', '.join(lacking[:_MOST_CHOICES])}" if lacking else ""
    return f"{IGNORE}, or one of siltrace's columns{named}"


def is_row_number(name: str, cells: list[str], rows_before: int) -> bool:
    """1, 2, 3 and so on in every row, from the top of this table or of the entry's first."""
    own = header(name)
    if own.unit or own.word in multiplier_words():
        return False
    numbers = [cell.rstrip(".)").lstrip("0") for cell in cells]
    return any(numbers == [str(first + row) for row in range(len(cells))] for first in (1, rows_before + 1))


def _may_be_items(cells: list[str]) -> bool:
    """Test steps name these, so no Item may be made up in their place."""
    return len(set(cells)) == len(cells) > 0 and all(map(_ITEM.fullmatch, cells))


def _needs_unit(rate: str) -> bool:
    try:
        rate_figure(rate)
    except BadInput as fault:
        return isinstance(fault, RateWithoutUnit)
    return False


def _name(headers: list[str], index: int) -> str:
    """An empty or repeated header goes by its letter."""
    is_unique = [normalised(cell) for cell in headers].count(normalised(headers[index])) == 1
    return " ".join(headers[index].split()) if headers[index] and is_unique else f"column {column_letters(index)}"


def _guess(column: str, text: str, cells: list[str], layout: Layout, *, is_alone: bool) -> Guess:
    label = layout.labels[column]
    if column in layout.multipliers:
        return Guess(OPEN, choices=f"{label} if λ is still to be multiplied by it, or else ignore")
    if column in layout.rates and not header(text).unit:
        return Guess(OPEN, choices=f"{label} (FIT), {label} (/h) or ignore")
    if not is_alone or column in ("dc", "modifier", "severity") or (column in layout.numbers and header(text).aside):
        return Guess(OPEN, choices=f"{label} or ignore")
    if column == "class":
        if cells and all(shape_of(cell) == "figure" and cell not in ("0", "1") for cell in cells):
            return Guess(OPEN, choices=f"{label} or ignore")
        values = _classes(text, cells)
        return Guess(label, values, "S, D or NE" if OPEN in values.values() else "")
    if column == "detection" and all(normalised(cell) in _YES + _NO for cell in cells):
        return Guess(OPEN, choices=f"{label} if it names the diagnostic, or else ignore")
    return Guess(label)


def _classes(text: str, cells: list[str]) -> dict[str, str]:
    """Only D is filled in: whether the rest is safe or has no effect changes the safe failure fraction."""
    asks_dangerous = re.fullmatch(r"(?:is)?dangerous(?:failure|mode)?(?:yn|yesno)?", header(text).word)
    words = {normalised(cell): cell for cell in sorted(cells, reverse=True) if not _CLASSES.fullmatch(normalised(cell))}
    values = {cell: "D" if asks_dangerous and word in _YES else OPEN for word, cell in words.items()}
    return dict(list(values.items())[:_MOST_VALUES])
