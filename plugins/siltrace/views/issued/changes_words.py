"""What changed in a line, in the document's own words."""

import textwrap

from siltrace.review.changes import differing_words
from siltrace.views.issued.changes_lines import FIGURE, MATRIX, PICTURE, Line
from siltrace.views.issued.changes_pairs import Difference, Spelling

_SHORT = 160
"""Letters. A longer row or paragraph is cut."""
_QUOTED_WHOLE = 60
"""Letters. Of a longer text that changed, only the words that differ are quoted."""


def quoted(line: Line) -> str:
    if line.group in (FIGURE, PICTURE):
        return f"a {line.group}"
    if line.name and list(line.cells) == [line.name]:
        return f"{line.name}: {line.cells[line.name]}"
    return ", ".join(line.cells.values())


def described(difference: Difference, spelling: Spelling) -> str:
    old, new = difference.old, difference.new
    if old is None or new is None:
        return f"{'Added' if new else 'Removed'}: {shortened(quoted(difference.line))}"
    if new.group in (FIGURE, PICTURE):
        return f"The {new.group} has changed"
    parts = ["moved in the order of the steps"] if difference.is_moved else []
    for header in new.cells | old.cells:
        before, after = old.cells.get(header, ""), new.cells.get(header, "")
        if spelling(before) != spelling(after):
            parts.append(": ".join(filter(None, [header, from_to(before, after)])))
    what = "; ".join(parts)
    if difference.is_moved:
        return f"{shortened(quoted(new))}: {what}"
    is_named = new.name == old.name and new.name not in ("", *new.cells)
    return f"{shortened(new.name)}, {what}" if is_named else what


def lost_effects(difference: Difference) -> list[str]:
    """A mark that left the matrix may have taken its column with it, and then nothing shows that it was there."""
    old, new = difference.old, difference.new
    if old is None or new is None or new.group != MATRIX:
        return []
    return [f"{header} on {new.name}" for header in old.cells if header not in new.cells]


def from_to(before: str, after: str) -> str:
    if max(len(before), len(after)) > _QUOTED_WHOLE:
        before, after = map(_excerpt, (before, after), differing_words(before, after))
    return f"{before or '(none)'} → {after or '(none)'}"


def _excerpt(text: str, words: str) -> str:
    """With dots where the text goes on."""
    start = "" if not text or text.startswith(words.partition(" … ")[0]) else "… "
    end = "" if not text or text.endswith(words.rpartition(" … ")[2]) else " …"
    return shortened(start + words + end, 3 * _SHORT)


def shortened(text: str, letters: int = _SHORT) -> str:
    return textwrap.shorten(text, letters, placeholder=" …")
