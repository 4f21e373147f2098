"""Columns of the author's own that could as well be the one that was read."""

import re

from siltrace.model.quantities import normalised
from siltrace.model.rows import Table
from siltrace.model.srs import Srs
from siltrace.reading.tables.catalogue import all_layouts
from siltrace.reading.tables.cells import NOT_GIVEN
from siltrace.reading.tables.layout import header


def severities(settings: Srs) -> set[str]:
    """The categories that the risk criteria define."""
    return set(settings.risk_criteria.severity) if settings.risk_criteria else set()


def _pattern(cell: str) -> str:
    """`C4` is like `C2`, and `B` is like `D`."""
    return "letter" if len(cell) == 1 and cell.isalpha() else re.sub("[0-9]", "9", cell)


def may_be_severity(table: Table, index: int, settings: Srs) -> bool:
    """A study ranks each row before and after its safeguards, and the milder rank would spare it its LOPA."""
    layout = all_layouts()[table.layout]
    if "severity" not in layout.counted or "severity" not in table.columns:
        return False
    if layout.spellings.get(header(table.headers[index]).word, "severity") != "severity":
        return False  # a second likelihood
    read = [normalised(row.text("severity")) for row in table.rows]
    pairs = [(normalised(row.cells[index]), taken) for row, taken in zip(table.rows, read, strict=True)]
    pairs = [(own, taken) for own, taken in pairs if own not in NOT_GIVEN]
    if all(own == taken for own, taken in pairs):
        return False
    categories = severities(settings) | set(read) - NOT_GIVEN
    patterns = set(map(_pattern, categories))
    is_on_the_scale = 2 * sum(own in categories for own, _ in pairs) > len(pairs)
    return is_on_the_scale or all(_pattern(own) in patterns for own, _ in pairs)
