"""How wide a table's columns must be, so that no word breaks. Lengths are in points, or in ems where that is said."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

PADDING = 3
"""On each side of a cell."""
SIZES = (8, 7.5, 7)
"""Of a table's type. It gets the largest at which it reads well."""
_TIGHT_SIZES = (7, 6.5, 6)
_LONGEST_WORD, _READABLE_LINE, _LONGEST_LINE = 22, 9, 40
"""In ems. A longer word, such as a web address, may break."""

TAG = re.compile(r"(?<![\w-])((?=[\w.-]{0,30}[0-9])[\w.]{1,20}(?:-[\w.]{1,20}){1,6})")
"""A word such as PT-2001A. A line must not end at its hyphen."""
_LONGEST_LIST = 300

# Arial Bold, rounded up. There is no browser here to measure with.
_EMS = {
    **dict.fromkeys(" ijlI.,'/|", 0.29),
    **dict.fromkeys("ft:;!()[]-r", 0.37),
    **dict.fromkeys("0123456789aceksvxyz", 0.57),
    **dict.fromkeys("mwMW%@…—→✓✗☐", 0.95),
}


class Need(NamedTuple):
    """What a column needs, in ems: for its longest word, to be read with ease, and to have no line wrapped."""

    least: float
    readable: float
    most: float


def _ems(character: str) -> float:
    if unicodedata.east_asian_width(character) in "WF":
        return 1
    return _EMS.get(character) or (0.76 if character.isupper() else 0.63)


@lru_cache(maxsize=1 << 16)
def ems(text: str) -> float:
    return sum(map(_ems, text))


@lru_cache(maxsize=1 << 16)
def _word_and_line(text: str) -> tuple[float, float]:
    lines = [[ems(word) for word in line.split(" ")] for line in text.split("\n")]
    return max(map(max, lines)), max(sum(line) + ems(" ") * (len(line) - 1) for line in lines)


def wrapped(text: str, room: float) -> str:
    """With line breaks in place of spaces, so that a cell of `room` ems breaks no tag. Long prose wraps by itself."""
    if len(text) > _LONGEST_LIST or _word_and_line(text)[1] <= room or not TAG.search(text):
        return text
    characters, used = list(text), 0.0
    for word in re.finditer(r"\n|[^ \n]+", text):
        if used and word[0] != "\n" and used + ems(word[0]) > room:
            characters[word.start() - 1], used = "\n", 0
        used = 0 if word[0] == "\n" else used + ems(word[0]) + ems(" ")
    return "".join(characters)


def need_of(cells: Iterable[str], header: str = "", at_least: float = 1) -> Need:
    """A header may wrap more than the cells below it."""
    words, lines = zip((at_least, at_least), *map(_word_and_line, cells), strict=True)
    header_word, header_line = _word_and_line(header)
    least = min(max(*words, header_word), _LONGEST_WORD)
    readable = max(least, min(max(lines), _READABLE_LINE))
    return Need(least, readable, max(readable, min(max(*lines, header_line), _LONGEST_LINE)))


def _total(columns: Sequence[float], size: float) -> float:
    return sum(columns) * size + 2 * PADDING * len(columns)


def reads_well(needs: Sequence[Need], room: float, size: float = SIZES[-1]) -> bool:
    return _total([need.readable for need in needs], size) <= room


def _size(needs: Sequence[Need], room: float) -> float | None:
    easy = (size for size in SIZES if reads_well(needs, room, size))
    tight = (size for size in _TIGHT_SIZES if _total([need.least for need in needs], size) <= room)
    return next(easy, None) or next(tight, None)


def portions(needs: Sequence[Need], room: float, repeated: int) -> list[list[int]]:
    """The columns that stand side by side. If they do not all fit, each portion repeats the first ones."""
    if _size(needs, room):
        return [list(range(len(needs)))]
    found = [list(range(repeated))]
    for column in range(repeated, len(needs)):
        if len(found[-1]) > repeated and not reads_well([needs[index] for index in (*found[-1], column)], room):
            found.append(list(range(repeated)))
        found[-1].append(column)
    return found


def fitted(needs: Sequence[Need], room: float) -> tuple[float, list[float]]:
    """The size of type, and each column's width."""
    size = _size(needs, room) or _TIGHT_SIZES[-1]
    widths = [0.0] * len(needs)
    for stage in zip(*needs, strict=True):
        wanted = [_total([column], size) - width for column, width in zip(stage, widths, strict=True)]
        share = min(1, max(0, room - sum(widths)) / sum(wanted)) if sum(wanted) > 0 else 0
        widths = [width + more * share for width, more in zip(widths, wanted, strict=True)]
    stretch = room / sum(widths)
    return size, [width * stretch for width in widths]
