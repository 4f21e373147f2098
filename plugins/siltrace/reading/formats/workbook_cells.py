"""One cell of a workbook, as the text that it stands for."""

import re
from datetime import date, datetime, time, timedelta
from typing import Any

from siltrace.model.findings import BadInput
from siltrace.reading.files.text import tidy
from siltrace.reading.formats.number_formats import shown_number, shown_text
from siltrace.reading.formats.rich_text import joined, runs_of

_FIRST_OWN_FORMAT = 164
_LONE_MARK = re.compile(r"[-−]?[0-9]{1,2}")


def cell_text(cell: Any) -> str:
    """Raises BadInput where the cell shows no value that can be relied on."""
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "e":
        hint = "Correct its formula. A tag that starts with + needs an apostrophe before it in Excel."
        raise BadInput(f"The cell holds the spreadsheet error {tidy(str(value))}.", hint)
    if isinstance(value, list):
        return shown_text(joined(runs_of(value, cell.font)), cell.number_format)
    if isinstance(value, str):
        text = tidy(value.replace("_x000D_", "")).strip()
        # Only a workbook's own formats can change text, and looking a format up is slow.
        if text and cell.style_array.numFmtId >= _FIRST_OWN_FORMAT:
            return tidy(shown_text(text, cell.number_format))
        return text
    if isinstance(value, bool):
        return str(value)
    if isinstance(value, int | float):
        return tidy(shown_number(value, cell.number_format or "General"))
    return _moment(value)


def lone_mark(text: str, font: Any) -> BadInput | None:
    """A small number that is raised as a whole may be a footnote mark, or the exponent of the cell beside it."""
    if font.vertAlign != "superscript" or not _LONE_MARK.fullmatch(text):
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
