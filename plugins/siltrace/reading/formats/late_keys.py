"""Front matter keys that stand below the closing `---`, where they would pass for prose."""

import re
from collections.abc import Collection, Iterator
from functools import cache

from siltrace.model.findings import BadInput, quoted
from siltrace.model.record import Record, key_spelling
from siltrace.reading.formats.markdown import Parsed

_KEY = re.compile(r"\s*(?:- +)?\{? *([A-Za-z][\w -]*):(?: +(.*)|$)")
_MOST_WORDS_IN_A_VALUE = 3
_FAIR_IN_PROSE = ("number", "references")
"""Released entries may start a paragraph so, and nothing is lost if such a line is only shown."""


def refuse_late_keys(parsed: Parsed, own_keys: Collection[str]) -> None:
    lines = parsed.body.lines
    for number, (start, block, is_closed) in enumerate(_blocks(parsed)):
        is_cut_off = block[0].startswith(" ") and all(map(_KEY.match, block))
        if number == 0 and (start == 0 or is_closed or is_cut_off):
            is_late = _continues_front_matter(block, is_closed=is_closed)
        else:
            is_late = _states_keys(block, set(own_keys).difference(_FAIR_IN_PROSE))
        if is_late:
            raise BadInput(
                f"{quoted(lines[start])} stands below the `---` that closes the front matter, so it would not count.",
                "Move it above that line, and keep only one closing `---`. If it is an example, fence it as code.",
                rule="invalid-front-matter",
                line=parsed.body.first_line + start,
            )


def _blocks(parsed: Parsed) -> Iterator[tuple[int, list[str], bool]]:
    """Each run of lines outside fences and comments: where it starts, its lines, and whether `---` follows it."""
    lines = parsed.body.lines
    hidden = {line for start, end in parsed.hidden for line in range(start, end)}
    start, block, has_ended = 0, list[str](), False
    for position, line in enumerate(lines):
        is_rule = line.rstrip() in ("---", "...") and position not in hidden
        is_text = bool(line.strip()) and not is_rule and position not in hidden and not line.lstrip().startswith("#")
        if block and (is_rule or (is_text and has_ended)):
            yield start, block, is_rule
            block = []
        if is_text and not block:
            start = position
        if is_text:
            block.append(line)
        has_ended = not is_text
    if block:
        yield start, block, False


def _continues_front_matter(block: list[str], *, is_closed: bool) -> bool:
    """The first lines of the body, where they touch the front matter or a second `---` closes them."""
    if not all(map(_is_yaml, block if is_closed else block[:1])):
        return False
    if is_closed and block[0].startswith("  "):
        return True
    names = [found[1] for line in block if (found := _KEY.match(line))]
    return any(name in _all_keys() or ("_" in name and key_spelling(name) in _all_keys()) for name in names)


def _states_keys(block: list[str], own_keys: Collection[str]) -> bool:
    """A later paragraph that is nothing but keys. Indented code and a sentence after a colon are not."""
    first = _KEY.match(block[0])
    if not first or not block[0][0].isalpha() or first[1] not in own_keys or not all(map(_is_yaml, block)):
        return False
    value = first[2] or ""
    words = value.split()
    is_figure = len(words) <= _MOST_WORDS_IN_A_VALUE and any(map(str.isdigit, value))
    is_short = (len(words) <= 1 or is_figure) and not value.endswith(".")
    return is_short or "_" in first[1] or len(block) > 1 or value.startswith(("[", "{"))


def _is_yaml(line: str) -> bool:
    return bool(_KEY.match(line)) or line.startswith((" ", "- "))


@cache
def _all_keys() -> frozenset[str]:
    """Those of every kind of entry, and of the records inside them."""
    kinds: list[type[Record]] = [Record]
    for kind in kinds:
        kinds += kind.__subclasses__()
    return frozenset(name for kind in kinds for name in kind.keys) - {"references"}
