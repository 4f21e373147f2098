"""Which section and line of the earlier document each of today's is, and so what is new, changed or gone."""

import difflib
import re
from collections import deque
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import NamedTuple, TypeVar

from siltrace.views.issued.changes_lines import BANNER, FIGURE, Line, Section

_NEAR = 10
"""An edited line is looked for among this many that have no partner yet, so that time grows in step with the text."""
_MARKUP = re.compile(r"<[^>]*>")

Item = TypeVar("Item", Line, Section)
Spelling = Callable[[str], str]
"""Gives each quantity in a text in one spelling, whichever it had."""


class Difference(NamedTuple):
    """One side is None where the line is new or gone."""

    old: Line | None
    new: Line | None
    follows: Line | None = None
    """For one that is gone: today's line that stood above it."""
    is_moved: bool = False

    @property
    def line(self) -> Line:
        line = self.new or self.old
        assert line is not None
        return line


def _pair_equal(
    old: Sequence[Item], new: Sequence[Item], earlier: dict[Item, Item], key: Callable[[Item], Hashable]
) -> None:
    """Adds to `earlier` those without a partner that have the same key, in their order."""
    taken = set(earlier.values())
    waiting: dict[Hashable, deque[Item]] = {}
    for item in old:
        if item not in taken:
            waiting.setdefault(key(item), deque()).append(item)
    for item in new:
        if item not in earlier and (alike := waiting.get(key(item))):
            earlier[item] = alike.popleft()


def earlier_sections(old: Sequence[Section], new: Sequence[Section]) -> dict[Section, Section]:
    """By its headings; or, where those were reworded, by its content or its anchor."""

    def content(section: Section) -> Hashable:
        return (section.owner, *(tuple(line.cells.items()) for line in section.lines)) if section.lines else section

    earlier: dict[Section, Section] = {}
    _pair_equal(old, new, earlier, lambda section: (section.owner, section.path))
    _pair_equal(old, new, earlier, content)
    _pair_equal(old, new, earlier, lambda section: section.heading.anchor)
    return earlier


def differences(old: Sequence[Line], new: Sequence[Line], spelling: Spelling) -> Iterator[Difference]:
    """A line that only moved is none, unless it is a step."""

    def content(line: Line) -> Hashable:
        return line.group, frozenset(line.cells.items())

    def meaning(line: Line) -> Hashable:
        if line.group == FIGURE:
            return _figure_meaning(line, spelling)
        return line.group, frozenset((spelling(header), spelling(text)) for header, text in line.cells.items())

    earlier: dict[Line, Line] = {}
    _pair_equal(old, new, earlier, content)
    if len(earlier) < len(new):
        _pair_equal(old, new, earlier, meaning)
    same = set(earlier)
    _pair_equal(old, new, earlier, _unique_name(old, new, earlier))
    _pair_alike(old, new, earlier)
    moved = _moved_steps(old, new, earlier)
    for line in new:
        if line not in same or line in moved:
            yield Difference(earlier.get(line), line, is_moved=line in moved)
    today = {before: line for line, before in earlier.items()}
    follows = None
    for line in old:
        if line in today:
            follows = today[line]
        else:
            yield Difference(line, None, follows)


def _figure_meaning(figure: Line, spelling: Spelling) -> Hashable:
    """A respelled label may move the shapes around it, so there the words count alone."""
    svg = figure.cells[FIGURE]
    return FIGURE, svg if spelling(svg) == svg else tuple(_MARKUP.sub(" ", spelling(svg)).split())


def _unique_name(old: Sequence[Line], new: Sequence[Line], earlier: dict[Line, Line]) -> Callable[[Line], Hashable]:
    """A key for the rows that are left, where no other on their side has their name."""
    paired = {*earlier, *earlier.values()}
    repeated: set[Hashable] = set()
    for side in (old, new):
        seen: set[Hashable] = set()
        for line in side:
            if line not in paired:
                name = (line.group, line.subject, line.name)
                repeated |= {name} & seen
                seen.add(name)

    def key(line: Line) -> Hashable:
        name = (line.group, line.subject, line.name)
        return name if (line.name or line.group == BANNER) and name not in repeated else line

    return key


def _pair_alike(old: Sequence[Line], new: Sequence[Line], earlier: dict[Line, Line]) -> None:
    taken = set(earlier.values())
    waiting: dict[Hashable, list[Line]] = {}
    for line in reversed(old):
        if line not in taken:
            waiting.setdefault((line.group, line.subject), []).append(line)
    for line in new:
        others = waiting.get((line.group, line.subject))
        if line in earlier or not others:
            continue
        likeness, position = max((_likeness(others[-n], line), -n) for n in range(1, min(len(others), _NEAR) + 1))
        if likeness >= 0.5:
            earlier[line] = others.pop(position)


def _likeness(old: Line, new: Line) -> float:
    """The share of their words that both have. Facts with two labels are two facts, however alike."""
    if not old.cells.keys() & new.cells.keys():
        return 0
    before, after = (set(" ".join(line.cells.values()).split()) for line in (old, new))
    return 2 * len(before & after) / max(len(before) + len(after), 1)


def _moved_steps(old: Sequence[Line], new: Sequence[Line], earlier: dict[Line, Line]) -> set[Line]:
    positions = {line: position for position, line in enumerate(old)}
    steps = [line for line in new if line.is_step and line in earlier]
    order = [positions[earlier[line]] for line in steps]
    if order == sorted(order):
        return set()
    runs = difflib.SequenceMatcher(None, order, sorted(order), autojunk=False).get_matching_blocks()
    return set(steps) - {line for start, _, size in runs for line in steps[start : start + size]}
