"""What a cell's number format adds to its value: a unit, a prefix, or a scale (ECMA-376 part 1, 18.8.31).

A format's rounding is not applied, so that no digit is lost.
"""

import operator
import re
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from siltrace.model.findings import BadInput, quoted

_TOKEN = re.compile(r'"[^"]*"?|[\\_*].|\[[^\]]*\]|General|E[+-]|.', re.IGNORECASE | re.DOTALL)
_PLACEHOLDER = re.compile(r"[0#?@]|General", re.IGNORECASE)
_NUMBER_PATTERN = re.compile(r"[0#?,.]+(?:E[+-][0#?]+)?|(?:[0#?,]+ +)?[0#?]+/[0-9#?]+|General|@", re.IGNORECASE)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *([-+]?[0-9]*\.?[0-9]+(?:E[-+]?[0-9]+)?)\]", re.IGNORECASE)
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_CURRENCY = re.compile("[$€£¥]")
_COUNTED = re.compile(r"(?:pcs?|pieces?|ea|off|stk|stück|x|×|cycles?|ops|operations)\.?", re.IGNORECASE)
_THOUSANDS = {"k": 1, "K": 1, "M": 2, "Mio": 2, "Mio.": 2, "million": 2}
_PLAIN_FORMAT = "Give the cell the format General, and type what it should say."


class Section(NamedTuple):
    """One of the parts, between semicolons, of a number format."""

    prefix: str
    pattern: str
    """What stands for the value, like `#,##0.00`. Empty where the value is not shown."""
    suffix: str
    condition: tuple[str, float] | None
    power: int
    """Of ten, by which the value is multiplied before it is shown."""


def shown_number(value: float, style: str) -> str:
    """The number with all that its format says of it. Raises BadInput where the format hides or disguises it."""
    if style == "General":
        return f"{value:.15g}".upper()
    sections = _sections(style)
    section = _section_for(value, sections)
    if section is None:
        raise _disguised(style)
    if not section.pattern:
        return _words_for(value, section, sections, style)
    prefix, suffix = section.prefix, section.suffix
    joins_digits = re.search(r"(?:[0-9]|^\s*[.,])$", prefix) or re.match("[.,]?[0-9]", suffix)
    if joins_digits or not _NUMBER_PATTERN.fullmatch(section.pattern):
        raise _disguised(style)
    if value < 0:
        # The value's own sign takes the place of the format's.
        prefix, suffix = prefix.strip("-( "), suffix.rstrip("-) ")
    if section.power:
        value = float(Decimal(repr(value)).scaleb(section.power))
    digits = f"{value:.15g}".upper()
    if re.fullmatch("0+", section.pattern) and (prefix.strip() or (digits.isdecimal() and not suffix.strip())):
        digits = digits.zfill(len(section.pattern))  # the tag PT-007, or the item 001
    elif isinstance(value, float) and (fixed := re.fullmatch(r"0\.(0+)", style)):
        padded = f"{value:.{len(fixed[1])}f}"
        if float(padded) == value:
            digits = padded  # keeps item 201.10 apart from 201.1
    if suffix.strip() == "%":
        suffix = "%"
    return f"{prefix}{digits}{suffix}".strip()


def shown_text(text: str, style: str) -> str:
    """Text has the fourth section of a format, or the last one if that holds an @."""
    if style in ("General", "@"):
        return text
    sections = _sections(style)
    section = sections[-1]
    if section.pattern == "@":
        return f"{section.prefix}{text}{section.suffix}".strip()
    if len(sections) < 4 or section.pattern:
        return text
    raise _disguised(style)


def _disguised(style: str) -> BadInput:
    return BadInput(f"The cell's number format {quoted(style)} hides or changes its value.", _PLAIN_FORMAT)


def _words_for(value: float, section: Section, sections: tuple[Section, ...], style: str) -> str:
    """A section without digits shows its own words, like Yes for 1. Accounts show zero as a dash, or not at all."""
    words = section.prefix.strip()
    if words.strip("-–— "):
        return words
    if value == 0 and any(other.pattern not in ("", "@") for other in sections):
        return "0"
    raise _disguised(style)


def _section_for(value: float, sections: tuple[Section, ...]) -> Section | None:
    numeric = sections[:3]
    if len(numeric) > 1 and numeric[-1].pattern == "@":
        numeric = numeric[:-1]
    # Without conditions of their own, the sections are for positive values, negative values and the rest.
    defaults: list[tuple[str, float] | None] = [None]
    if len(numeric) == 2:
        defaults = [(">=", 0), None]
    elif len(numeric) == 3:
        defaults = [(">", 0), ("<", 0), None]
    for section, default in zip(numeric, defaults, strict=True):
        condition = section.condition or default
        if condition is None or _COMPARISONS[condition[0]](value, condition[1]):
            return section
    return None


@lru_cache(maxsize=1024)
def _sections(style: str) -> tuple[Section, ...]:
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(style):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    return tuple(_section(tokens) for tokens in parts)


def _section(tokens: list[str]) -> Section:
    condition = None
    for token in tokens:
        if found := _CONDITION.fullmatch(token):
            condition = (found[1], float(found[2]))
    places = [index for index, token in enumerate(tokens) if _PLACEHOLDER.fullmatch(token)]
    if _printed(tokens).replace("?", "").strip() == "-":
        return Section("-", "", "", condition, 0)  # the zero of an accounting format, `"-"??`
    if not places:
        return Section(_printed(tokens), "", "", condition, 0)
    start, end = places[0], places[-1] + 1
    if tokens[start - 1 : start] == ["."]:
        start -= 1
    while end < len(tokens) and tokens[end] in (",", "."):
        end += 1
    pattern = "".join(tokens[start:end]).replace("\\ ", " ")
    prefix, suffix = _printed(tokens[:start]), _printed(tokens[end:])
    # Each comma that no digit follows divides by a thousand. A k or M after the number says so, and undoes it.
    thousands = sum(len(commas) for commas in re.findall(r",+(?=\.|$)", pattern))
    if thousands and _THOUSANDS.get(suffix.strip()) == thousands:
        thousands, suffix = 0, ""
    if _COUNTED.fullmatch(suffix.strip()):
        suffix = ""
    # A quoted or escaped % is only printed; a bare one also multiplies by 100.
    return Section(prefix, pattern, suffix, condition, 2 * tokens.count("%") - 3 * thousands)


def _printed(tokens: list[str]) -> str:
    """The words among these tokens. Padding, colours, conditions and currency signs say nothing of the value."""
    words = ""
    for token in tokens:
        if token[0] == '"':
            words += token.strip('"')
        elif token[0] == "\\":
            words += token[1:]
        elif token.startswith("[$"):
            words += token[2:-1].partition("-")[0]
        elif token[0] not in "_*[":
            words += token
    return _CURRENCY.sub("", words)
