"""Whether a row outside a table looks like one of its rows, or like a title, a total or a note."""

import re
from collections import Counter

from siltrace.reading.formats.shapes import shape_of
from siltrace.reading.tables.cells import NOT_GIVEN
from siltrace.reading.tables.totals import totals_label

# Anything may follow `Sum`, but `Total loss of signal` is a failure mode.
_AFTER_SUM = r"(?<!total)(?<!totals)\b.*"
_TOTAL = totals_label(rf"{_AFTER_SUM}| ?:| \(.*| (?:λ|fit|failure|safe|dangerous|rate|cost|part).*", subject=".*")
_RESULT = re.compile(
    r"(?:sff|dc|pfd\w*|pfh|mtbf|mttf\w*|sil|hft|safe failure fraction|diagnostic coverage)\b.*"
    r"|fit|fpmh|%|(?:λ|lambda).{0,12}|(?:safe|dangerous) (?:un)?detected.{0,12}",
    re.IGNORECASE,
)
_SAMPLE_ROWS = 200


def _shapes(cells: list[str]) -> dict[int, str]:
    return {index: shape_of(cell) for index, cell in enumerate(cells) if cell not in NOT_GIVEN}


class Likeness:
    """What the cells of each column are like, in the rows of a table."""

    def __init__(self, rows: list[list[str]]) -> None:
        seen: dict[int, Counter[str]] = {}
        for cells in rows[:_SAMPLE_ROWS]:
            for index, shape in _shapes(cells).items():
                seen.setdefault(index, Counter())[shape] += 1
        self._usual = {index: shapes.most_common(1)[0][0] for index, shapes in seen.items()}

    def is_data(self, cells: list[str]) -> bool:
        """A row that is only half filled in is data too."""
        shapes = _shapes(cells)
        if not self._usual:
            return len(shapes) > 1
        alike = Counter(shape for index, shape in shapes.items() if self._usual.get(index) == shape)
        labels = [cells[index] for index, shape in shapes.items() if shape != "figure"]
        if all(_TOTAL.fullmatch(label[:200]) or _RESULT.fullmatch(label[:200]) for label in labels):
            return False
        if alike["tag"] or (alike["code"] and len(shapes) > 1) or (alike["figure"] and alike["words"]):
            return True
        filled = len(shapes.keys() & self._usual.keys())
        if alike["figure"] or "figure" not in self._usual.values():
            return filled > 1
        return filled > 1 and 2 * filled > len(self._usual)
