"""What a cell looks like, whatever the language of its header."""

import re

from siltrace.model.identifiers import DEFAULT_TAG_PATTERN
from siltrace.model.quantities import normalised

_NUMBER = r"[-+]?(?:[0-9]{1,3}(?:[ .,'][0-9]{3})+|[0-9]*)[.,]?[0-9]+(?: ?e ?[-+]?[0-9]+| ?[x×*·] ?10\^?-?[0-9]+)?"
_NUMBERS = rf"(?:[<>≤≥~≈=€$£x×]{{1,2}} ?)?{_NUMBER}(?: ?[-/] ?{_NUMBER})?"
_UNIT = r"(?:[%‰€$£×]|[/°]? ?[^\W\d]+\.?(?:[ /-][^\W\d]+\.?)?)"
_FIGURE = re.compile(rf"(?:{_NUMBERS}(?: ?{_UNIT})?|[^\W\d]+\.? {_NUMBERS} ?{_UNIT})(?: ?\([^()]*\)|\*+)?")
_BARE_NUMBER = re.compile(rf"{_NUMBER} ?(?:%|fit)?")
_TAG = re.compile(rf"{DEFAULT_TAG_PATTERN}|(?:[0-9]+-)?[A-Z]{{1,6}}-?[0-9]{{2,}}[A-Z]?(?:\.[0-9]+)*")
_MAYBE_NUMBER = re.compile(r"[-+]?[.,]?[0-9][0-9.,]*(?:e[-+]?[0-9]+)? ?(?:%|fit|fpmh|/ ?\w+)?", re.IGNORECASE)
_SHORT_TAG = r"(?:[0-9]{1,4}-)?[A-Z]{1,5}-?[0-9]{1,5}[A-Z]?(?:[-.][0-9A-Z]{1,5})*"
_MAYBE_TAG = re.compile(rf"(?:{_TAG.pattern}|{_SHORT_TAG})(?:[,;/].*)?")
_CODE = re.compile(r"[A-Za-z]{1,2}|yes|true|false|safe|dangerous|no effect", re.IGNORECASE)
_LONGEST_FIGURE = 40
_LONGEST_VALUE = 200


def is_figure(cell: str) -> bool:
    """A number, duration or percentage: `1,5E-07`, `70 %`, `5 Jahre`, `alle 5 Jahre`. A date or a tag is none."""
    return len(cell) <= _LONGEST_FIGURE and bool(_FIGURE.fullmatch(normalised(cell)))


def are_mostly_figures(cells: list[str]) -> bool:
    return bool(cells) and 2 * sum(map(is_figure, cells)) >= len(cells)


def is_number(cell: str, *, in_doubt: bool = False) -> bool:
    """A figure with no words beside it. `in_doubt` is the answer for the likes of `1.2.3` and `4/5`."""
    if in_doubt and _MAYBE_NUMBER.fullmatch(cell[:_LONGEST_VALUE]):
        return True
    return len(cell) <= _LONGEST_FIGURE and bool(_BARE_NUMBER.fullmatch(normalised(cell)))


def is_tag(cell: str, *, in_doubt: bool = False) -> bool:
    """`in_doubt` is the answer for the likes of `K1`, and for a list that starts with a tag."""
    return bool((_MAYBE_TAG if in_doubt else _TAG).fullmatch(cell[:_LONGEST_VALUE]))


def shape_of(cell: str) -> str:
    """`figure`, `tag`, `code` or `words`. What may be a value counts as one, so that no row passes for a title."""
    if is_number(cell, in_doubt=True):
        return "figure"
    if is_tag(cell, in_doubt=True):
        return "tag"
    return "code" if _CODE.fullmatch(cell) else "words"


def is_device_row(cells: list[str]) -> bool:
    """A device tag, a number, and a failure class or an element type."""
    has_class = any(re.fullmatch(r"[SD][DU]?|NE|A|B", cell) for cell in cells)
    return has_class and any(map(is_tag, cells)) and any(map(is_number, cells))
