"""A cell's text in several fonts. Raised and lowered digits must not run into the number beside them."""

import re
from itertools import groupby
from typing import NamedTuple
from xml.etree.ElementTree import Element

from siltrace.reading.files.text import tidy

NAMESPACE = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
_TEXT, _RUN, _RUN_FONT = (NAMESPACE + name for name in ("t", "r", "rPr"))
_RAISED = str.maketrans("0123456789-−–+", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁻⁺")
_EXPONENT = re.compile(r"[-−–+]?[0-9]+")
_FOOTNOTE = re.compile(r"[0-9a-z]{1,2}\)|\[[0-9a-z]{1,2}\]|\([a-z]\)|[*†‡]+\)?")
_ENDS_IN_DIGIT = re.compile(r"[0-9][.,]? *$")
_ORDINALS = ("st", "nd", "rd", "th", "er", "e", "o", "º", "ª", "®", "™")


class Font(NamedTuple):
    position: str = "baseline"
    """Or `superscript`, or `subscript`."""
    is_struck: bool = False


class Run(NamedTuple):
    text: str
    font: Font | None
    """None if it has the font of its cell."""


def font_of(element: Element) -> Font:
    position, strike = element.find("{*}vertAlign"), element.find("{*}strike")
    stated = "" if position is None else position.get("val", "")
    return Font(
        stated if stated in ("superscript", "subscript") else "baseline",
        strike is not None and strike.get("val") not in ("0", "false"),
    )


def text_of(element: Element) -> str | list[Run]:
    """A stored text: plain, in runs, or plain with runs after it. A guide to its pronunciation is left out."""
    runs = []
    for part in element:
        if part.tag == _TEXT and part.text:
            runs.append(Run(part.text.replace("_x005F_", "_"), None))
        elif part.tag == _RUN and (text := part.findtext(_TEXT)):
            font = part.find(_RUN_FONT)
            runs.append(Run(text.replace("_x005F_", "_"), None if font is None else font_of(font)))
    return runs if any(run.font for run in runs) else "".join(run.text for run in runs)


def joined(runs: list[Run]) -> str:
    """The runs as plain text that means the same: 10³ stays a power, and a footnote mark is no digit."""
    parts = []
    for position, alike in groupby(runs, key=lambda run: (run.font or Font()).position):
        parts.append((position, tidy("".join(run.text for run in alike).replace("_x000D_", ""))))
    text = ""
    for index, (position, part) in enumerate(parts):
        following = "".join(later for _, later in parts[index + 1 : index + 2])
        if position == "baseline" or len(parts) == 1 or not part.strip():
            text += part
        elif position == "superscript":
            text = _with_raised(text, part, following)
        else:
            text = _with_lowered(text, part, following)
    return text.strip()


def _with_raised(before: str, part: str, following: str) -> str:
    mark = part.strip()
    space = " " if part.endswith(" ") else ""
    if before.rstrip().endswith((")", "]")) and not following.strip() and len(mark) <= 3 and mark[0] not in "-−–":
        return before  # a footnote to a header with its unit
    touches_number = _ENDS_IN_DIGIT.search(before) or following[:1].isdigit()
    if not touches_number or mark in _ORDINALS:
        return before + part
    if _EXPONENT.fullmatch(mark):
        return before.rstrip() + mark.translate(_RAISED) + space
    if _FOOTNOTE.fullmatch(mark) and not following[:1].isdigit():
        return before + space
    return f"{before}^{part}"  # no number reads like this, so a raised `a` is never taken for years


def _with_lowered(before: str, part: str, following: str) -> str:
    """An index belongs to its name, as in λDU and B10d, but never to a number."""
    follows_number = re.search(r"(?<![\w.,])[0-9][0-9.,]* *$", before)
    joins_digits = before[-1:].isdigit() and part[0].isdigit()
    if follows_number or joins_digits or (not before and following[:1].isdigit()):
        return f"{before}_{part}"
    return before + part
