"""Read the rows of a HAZOP worksheet."""

import re

from siltrace.model.hazop import HazopRow, Outline, unnumbered
from siltrace.model.identifiers import Reference, id_key
from siltrace.reading.tables.cells import Cells

DITTO = frozenset(
    ['"', "''", "〃", "”", "“", "″", '-"-', "ditto", "idem", "dito", "same", "as above", "see above", "same as above"]
)
_BETWEEN_ITEMS = re.compile(r"[;\n•]|(?<=\s)(?=[0-9]+(?:\.[0-9]+)*[.)]\s+[A-Z])(?<![A-Z] )")
_FUNCTION_ID = re.compile(r"(?<![\w-])SF[-_](?:[A-Za-z]+-[0-9]+|[0-9]{3,})(?:[A-Z]\b)?")


def hazop_row(cells: Cells) -> HazopRow:
    above = cells.table.rows[-1] if cells.table.rows else None
    if not isinstance(above, HazopRow):
        above = None
    hazard = cells.text("hazard") or (above.hazard if above else "")
    outline = _outline(cells, above.outline if above else Outline())
    safeguards = _items(cells.standing_text("safeguards"))
    return HazopRow(
        **cells.place,
        hazard=hazard,
        outline=outline,
        continues=above is not None and (hazard, outline) == (above.hazard, above.outline) and _is_bare(cells),
        severities=tuple(filter(None, map(str.strip, re.split(r"[;\n]", cells.standing_text("severity"))))),
        scenario=cells.standing_text("scenario").strip(),
        safeguards=safeguards,
        functions=_functions(cells, safeguards),
    )


def _outline(cells: Cells, above: Outline) -> Outline:
    """An empty cell continues the one above, until a level further out starts anew."""
    written = Outline(*(_level(cells, column) for column in Outline._fields))
    levels = []
    is_new = False
    for column, own, earlier in zip(Outline._fields, written, above, strict=True):
        # Sheets nest the guide word and the parameter either way round.
        may_continue = not is_new or (column == "guide_word" and written.node in ("", above.node))
        is_ditto = own.lower() in DITTO
        level = earlier if is_ditto or (not own and may_continue) else own
        is_new = is_new or level != earlier
        levels.append(level)
    return Outline(*levels)


def _level(cells: Cells, column: str) -> str:
    return unnumbered(cells.text(column))


def _is_bare(cells: Cells) -> bool:
    """A consequence that is written again is ranked again, unless its cell is merged with the one above."""
    index = cells.table.columns["consequence"]
    return not cells.text("consequence") or (cells.line, index) in cells.grid.merged


def _items(text: str) -> tuple[str, ...]:
    parts = (unnumbered(part.strip()) for part in _BETWEEN_ITEMS.split(text))
    return tuple(filter(None, parts))


def _functions(cells: Cells, safeguards: tuple[str, ...]) -> tuple[Reference, ...]:
    found = list(cells.references("function", id_key))
    for text in _FUNCTION_ID.findall(" ".join(safeguards)):
        found.append(Reference(text, id_key(text), cells.table.place(cells.line, cells.table.columns["safeguards"])))
    return tuple({reference.key: reference for reference in found}.values())
