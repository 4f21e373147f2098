"""One cell of a workbook, as the text that it stands for."""

import re
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from typing import NamedTuple
from xml.etree.ElementTree import Element

from siltrace.model.findings import BadInput
from siltrace.reading.files.text import tidy
from siltrace.reading.formats.number_formats import shown_number, shown_text
from siltrace.reading.formats.rich_text import NAMESPACE, Font, Run, joined, text_of
from siltrace.reading.formats.workbook_styles import LOST, Style

_VALUE, _INLINE_TEXT = f"{NAMESPACE}v", f"{NAMESPACE}is"
_LONE_MARK = re.compile(r"[-−]?[0-9]{1,2}")


class Shown(NamedTuple):
    text: str
    fault: BadInput | None = None
    """Why the cell shows no value that can be relied on."""
    standing: str | None = None
    """If anything is struck through, the text that is not."""


_EMPTY = Shown("")


class CellReader(NamedTuple):
    """Holds what the cells of all tabs refer to."""

    texts: Sequence[str | list[Run]]
    styles: dict[str, Style]
    day_zero: datetime

    def read(self, cell: Element) -> Shown:
        kind, stored = cell.get("t", "n"), self._stored(cell)
        if not stored:
            return _EMPTY
        style = self.styles.get(cell.get("s") or "0", LOST)
        if isinstance(stored, list):
            return _in_several_fonts(stored, style)
        try:
            text = self._text(kind, stored, style)
        except BadInput as fault:
            return Shown(tidy(stored).strip(), fault)
        return Shown(text, _lone_mark(text, style.font), "" if style.font.is_struck and text else None)

    def _stored(self, cell: Element) -> str | list[Run] | None:
        if cell.get("t") == "inlineStr":
            inline = cell.find(_INLINE_TEXT)
            return None if inline is None else text_of(inline)
        stored = cell.findtext(_VALUE)
        return self.texts[int(stored)] if stored and cell.get("t") == "s" else stored

    def _text(self, kind: str, stored: str, style: Style) -> str:
        if kind == "e":
            hint = "Correct its formula. A tag that starts with + needs an apostrophe before it in Excel."
            raise BadInput(f"The cell holds the spreadsheet error {tidy(stored)}.", hint)
        if kind == "b":
            return str(bool(int(stored)))
        if kind == "d" or (kind == "n" and style.is_date):
            return _moment(self._date(kind, stored, style))
        if kind != "n":
            text = tidy(stored.replace("_x000D_", "")).strip()
            return text and tidy(shown_text(text, style.number_format or "General"))
        if style.number_format is None:
            problem = "The workbook has lost this cell's number format, which may have given its unit or scale."
            raise BadInput(problem, "Open the workbook in Excel, check what the cell shows, and save it.")
        number = int(stored) if stored.lstrip("-").isdecimal() else float(stored)
        return tidy(shown_number(number, style.number_format or "General"))

    def _date(self, kind: str, stored: str, style: Style) -> date | time | timedelta:
        from openpyxl.utils.datetime import from_excel, from_ISO8601

        try:
            found: date | time | timedelta | None = (
                from_ISO8601(stored) if kind == "d" else from_excel(float(stored), self.day_zero, style.is_duration)
            )
        except (OverflowError, ValueError):
            found = None
        if found is None:
            problem = f"The cell has the format of a date, but {tidy(stored)} is no date."
            raise BadInput(problem, "Give the cell the format General, and type what it should say.")
        return found


def _in_several_fonts(stored: list[Run], style: Style) -> Shown:
    runs = [Run(run.text, run.font or style.font) for run in stored]
    standing = [run for run in runs if not (run.font and run.font.is_struck)]
    try:
        text = shown_text(joined(runs), style.number_format or "General")
    except BadInput as fault:
        return Shown(joined(runs), fault)
    return Shown(text, None, joined(standing) if len(standing) < len(runs) else None)


def _lone_mark(text: str, font: Font) -> BadInput | None:
    """A small number that is raised as a whole may be a footnote mark, or the exponent of the cell beside it."""
    if font.position != "superscript" or not _LONE_MARK.fullmatch(text):
        return None
    problem = f"The whole cell is raised, so {text} could be a footnote mark or an exponent."
    return BadInput(problem, "Write the whole value in this cell, without superscript.")


def _moment(value: date | time | timedelta) -> str:
    if isinstance(value, timedelta):
        return _duration(value)
    if isinstance(value, time):
        return _time_of_day(value)
    if not isinstance(value, datetime):
        return value.isoformat()
    # A time is stored as a fraction of a day, and so may fall just short of its second.
    rounded = (value + timedelta(milliseconds=500)).replace(microsecond=0)
    if rounded.time() == time():
        return rounded.date().isoformat()
    return f"{rounded.date().isoformat()} {_time_of_day(rounded.time())}"


def _time_of_day(value: time) -> str:
    if value.microsecond:
        return value.isoformat("milliseconds")
    return value.isoformat("seconds" if value.second else "minutes")


def _duration(value: timedelta) -> str:
    """In the largest unit that needs no rounding."""
    seconds = round(value.total_seconds(), 3)
    if seconds % 1800 == 0:
        return f"{seconds / 3600:.15g} h"
    if seconds % 60 == 0:
        return f"{seconds / 60:.15g} min"
    return f"{seconds:.15g} s"
