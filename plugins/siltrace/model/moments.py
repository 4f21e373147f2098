"""Dates with times, as people, Excel and maintenance systems write them in a log."""

import re
from datetime import date, datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

from siltrace.model.dates import read_date
from siltrace.model.findings import BadInput, quoted
from siltrace.model.quantities import normalised

_EXCEL_DAY_ZERO = datetime(1899, 12, 30)
_MAC_DAY_ZERO = datetime(1904, 1, 1)
_SECONDS_PER_DAY = 86400
_ISO = re.compile(r"(?:19|2[0-9])[0-9]{2}-[0-9]{2}-[0-9]{2}(?: [0-9]{2}:[0-9]{2}(?::[0-9]{2})?)?")
_SERIAL = re.compile(r"[2-7][0-9]{4}(?:[.,][0-9]+)?")
_DAY_AND_TIME = re.compile(r"(.+?)(?:t|,? (?:at )?)([0-9]{1,2}(?::[0-9]{2}.*|(?:\.[0-9]{2})? ?[ap]\.?m\b.*))")
_CLOCK = re.compile(
    r"(?P<hour>[0-9]{1,2})(?:[:.](?P<minute>[0-9]{2})(?::(?P<second>[0-9]{2})(?:[.,][0-9]+)?)?)?"
    r" ?(?:(?P<half>[ap])\.?m\.?)?(?: ?(?:h|hrs?|uhr)\b)? ?(?P<zone>.*)"
)
_OFFSET = re.compile(r"(?:utc|gmt)? ?([+-])(0?[0-9]|1[0-4])(?::?([0-5][0-9]))?")
_YEAR_LAST = re.compile(r"(?:[a-z]+,? )?([0-9]{1,2})[ ./-]+([0-9]{1,2})[ ./-]+([0-9]{4})(?![0-9])")
_ZONE_HOURS = {
    "z": 0,
    "utc": 0,
    "gmt": 0,
    "wet": 0,
    "west": 1,
    "bst": 1,
    "cet": 1,
    "cest": 2,
    "eet": 2,
    "eest": 3,
    "est": -5,
    "edt": -4,
    "cst": -6,
    "cdt": -5,
    "mst": -7,
    "mdt": -6,
    "pst": -8,
    "pdt": -7,
    "awst": 8,
    "sgt": 8,
    "jst": 9,
    "aest": 10,
    "aedt": 11,
}


class Moment(NamedTuple):
    clock: datetime
    """As the writer's clock showed it."""
    has_time: bool
    zone: timedelta | None = None
    """How far that clock is ahead of UTC, if the text says so."""


def orders_of(text: str) -> tuple[str, ...]:
    """Which of `dmy` and `mdy` a date like 03/04/2026 could be in. None if that makes no difference."""
    found = _YEAR_LAST.match(normalised(text[:100]))
    if not found:
        return ()
    first, second = int(found[1]), int(found[2])
    if first == second or not 1 <= min(first, second) <= 12 or max(first, second) > 31:
        return ()
    if first > 12:
        return ("dmy",)
    if second > 12:
        return ("mdy",)
    return ("dmy", "mdy")


def read_moment(text: str, order: str | None = None, *, from_1904: bool = False) -> Moment:
    """`order` settles a date whose day and month could be either way round, and `from_1904` a serial number."""
    if _ISO.fullmatch(text):
        try:
            return Moment(datetime.fromisoformat(text), len(text) > len("2026-04-03"))
        except ValueError:
            pass  # 24:00 is read below, and a day that does not exist is refused there
    bare = normalised(text[:100])
    if _SERIAL.fullmatch(bare):
        seconds = round(float(bare.replace(",", ".")) * _SECONDS_PER_DAY)
        day_zero = _MAC_DAY_ZERO if from_1904 else _EXCEL_DAY_ZERO
        return Moment(day_zero + timedelta(seconds=seconds), not bare.isdigit())
    if found := _DAY_AND_TIME.fullmatch(bare):
        return at_time(_read_day(found[1], order), found[2])
    return Moment(_read_day(text[:100], order), has_time=False)


@lru_cache(maxsize=1 << 14)
def _read_day(text: str, order: str | None) -> datetime:
    found = _YEAR_LAST.fullmatch(normalised(text))
    if found and order and len(orders_of(text)) == 2:
        day, month = (found[1], found[2]) if order == "dmy" else (found[2], found[1])
        text = f"{found[3]}-{month}-{day}"
    read: date = read_date(text)
    return datetime(read.year, read.month, read.day)


def at_time(day: datetime, text: str) -> Moment:
    since_midnight, zone = _read_time(text)
    return Moment(datetime(day.year, day.month, day.day) + since_midnight, has_time=True, zone=zone)


@lru_cache(maxsize=1 << 14)
def _read_time(text: str) -> tuple[timedelta, timedelta | None]:
    bare = normalised(text[:100])
    refusal = BadInput(f"{quoted(text)} is not a time of day.", "Write it like 18:30, 6:30 PM or 18:30+02:00.")
    # Excel stores a time as a fraction of a day. So 0.25 is 06:00, but 0.30 was typed, and is 00:30.
    if re.fullmatch(r"0(?:[.,](?:[0-9]|[0-9]{3,}|[6-9][0-9]|25))?", bare):
        return timedelta(seconds=round(float(bare.replace(",", ".")) * _SECONDS_PER_DAY)), None
    if re.fullmatch(r"[0-9]{4}|[0-9]{6}", bare):
        bare = ":".join(re.findall("..", bare))
    found = _CLOCK.fullmatch(bare)
    if not found or not (found["minute"] or found["half"]):
        raise refusal
    hour, minute, second = (int(found[part] or 0) for part in ("hour", "minute", "second"))
    if found["half"]:
        if not 1 <= hour <= 12:
            raise refusal
        hour = hour % 12 + (12 if found["half"] == "p" else 0)
    if minute > 59 or second > 59 or (hour, minute, second) > (24, 0, 0):
        raise refusal
    zone = None
    if found["zone"] in _ZONE_HOURS:
        zone = timedelta(hours=_ZONE_HOURS[found["zone"]])
    elif offset := _OFFSET.fullmatch(found["zone"]):
        zone = timedelta(hours=int(offset[1] + offset[2]), minutes=int(offset[1] + (offset[3] or "0")))
    elif found["zone"]:
        raise refusal
    return timedelta(hours=hour, minutes=minute, seconds=second), zone


def is_moment(text: str) -> bool:
    try:
        read_moment(text, "dmy")
    except BadInput:
        return False
    return True
