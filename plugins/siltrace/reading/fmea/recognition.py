"""Know a worksheet by its cells, and know the kinds of analysis that look like one but give no failure rates."""

import re

from siltrace.model.findings import BadInput
from siltrace.model.identifiers import DEFAULT_TAG_PATTERN
from siltrace.reading.formats.grid import Grid
from siltrace.reading.formats.shapes import is_device_row
from siltrace.reading.tables.headers import Match
from siltrace.reading.tables.layout import Rows, header

_FAILURE_MODE = (r"[SD][DU]?|NE", r"[0-9][0-9.,]*(?:[eE]-[0-9]+| ?FIT)?", rf"(?:{DEFAULT_TAG_PATTERN})(?:[,;].*)?")
_RATE_IN_BRACKETS = re.compile(r"[(\[]\s*[0-9]")
_SCORES = ({"s", "sev", "severity"}, {"o", "occ", "occurrence", "occurence"}, {"d", "det", "detection"})
_RPN = re.compile(r"(?<![A-Za-z])(?i:rpn)|[a-z]RPN")
"""As a word of its own: a Supplier P/N is none."""
_RATES = ("rate", "du", "pfh", "pfd_avg", "b10d")
_GIVE_RATES = "Give each failure mode its failure rate, or keep this table out of the entry."


def has_failure_modes(grid: Grid) -> bool:
    """Whatever its headers say: a row with a class, a rate and a device tag."""
    return any(
        all(any(re.fullmatch(pattern, cell) for cell in cells) for pattern in _FAILURE_MODE)
        for _, cells in grid.rows[:100]
    )


def is_mode_row(cells: list[str]) -> bool:
    """With an element type in it, the row is a device's."""
    return is_device_row(cells) and {"A", "B"}.isdisjoint(cells)


def resembles_worksheet(found: Match, rows: list[list[str]], kind: str, is_format_1: bool) -> bool:
    columns = found.columns.keys()
    return found.is_meant and bool(columns & {"class", "mode"}) and bool(columns & {"rate", "class", "du"})


def rate_in_causes(found: Match, rows: Rows) -> list[str]:
    """A worksheet needs no λ column if each row gives rates in brackets after its causes."""
    index = found.columns.get("causes")
    if "rate" in found.columns or index is None:
        return []
    return ["λ"] if all(_RATE_IN_BRACKETS.search("".join(row[index : index + 1])) for _, row in rows) else []


def unsupported(headers: list[str], found: Match) -> BadInput | None:
    """Scores or a performance level beside failure rates are only columns of the author's own."""
    if found.is_meant and not found.columns.keys().isdisjoint(("deviation", "guide_word")):
        return None  # a HAZOP may rank its risks in any way
    if not found.columns.keys().isdisjoint(_RATES):
        return None
    words = {header(cell).word for cell in headers}
    if any(re.search(r"rate|lambda|^fit", word) for word in words):
        return None
    has_rpn = any(map(_RPN.search, headers)) or any(re.match(r"rpn|riskpriority|rpz$", word) for word in words)
    if has_rpn or all(words & one for one in _SCORES):
        problem = (
            "This is a scored FMEA (severity, occurrence, detection, RPN), which is not supported. "
            "A score is no failure rate, so no PFDavg follows from it."
        )
        return BadInput(problem, _GIVE_RATES)
    if any(
        re.fullmatch(r"(?:required|achieved|target)?(?:plr?|performancelevel)(?:required)?", word) for word in words
    ):
        problem = "This table gives a performance level (PL) of ISO 13849, which is not supported. A PL is not a SIL."
        return BadInput(problem, _GIVE_RATES)
    return None
