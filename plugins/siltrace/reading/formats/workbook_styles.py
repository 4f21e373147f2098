"""The part of a workbook's styles that bears on a value: number formats, strikethrough, and raised or lowered text.

Colours, fills and borders are not looked at, so a fault in one of them stops nothing.
"""

from typing import NamedTuple
from xml.etree import ElementTree

from siltrace.reading.formats.rich_text import Font, font_of

# Chinese, Japanese, Korean and Thai dates and times, whose formats a workbook does not spell out (ECMA-376, 18.8.30).
_LOCAL_DATES = (*range(27, 37), *range(50, 59), *range(71, 79), 81)
_FIRST_OWN_FORMAT = 164


class Style(NamedTuple):
    number_format: str | None = "General"
    """None if the workbook has lost it."""
    font: Font = Font()
    is_date: bool = False
    is_duration: bool = False


LOST = Style(number_format=None)


def read_styles(xml: bytes) -> dict[str, Style]:
    """By the number that a cell gives. A cell whose number is not among them has the style `LOST`."""
    from openpyxl.styles.numbers import is_date_format, is_timedelta_format

    styles = {"0": Style()}
    try:
        root = ElementTree.fromstring(xml)
    except ElementTree.ParseError:
        return styles
    own = {each.get("numFmtId"): each.get("formatCode") for each in _listed(root, "numFmts", "numFmt")}
    fonts = {str(number): font_of(each) for number, each in enumerate(_listed(root, "fonts", "font"))}
    for number, each in enumerate(_listed(root, "cellXfs", "xf")):
        name = each.get("numFmtId", "0")
        code = own[name] if name in own else _built_in(name)
        font = fonts.get(each.get("fontId", "0"), Font())
        styles[str(number)] = Style(code, font, is_date_format(code or ""), is_timedelta_format(code or ""))
    return styles


def _listed(root: ElementTree.Element, group: str, name: str) -> list[ElementTree.Element]:
    """Some programs wrap an item in alternatives. It must keep its place, since cells find it by that."""
    return [[item, *item.iterfind(f".//{{*}}{name}")][-1] for item in root.iterfind(f"{{*}}{group}/*")]


def _built_in(name: str) -> str | None:
    from openpyxl.styles.numbers import BUILTIN_FORMATS

    if not name.isdecimal() or int(name) >= _FIRST_OWN_FORMAT:
        return None
    return "yyyy-mm-dd" if int(name) in _LOCAL_DATES else BUILTIN_FORMATS.get(int(name), "General")
