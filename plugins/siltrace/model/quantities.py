"""Convert text to numbers by the field's type. Whatever could mean two things is refused."""

import math
import re
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from siltrace.model.findings import BadInput, quoted
from siltrace.reliability.bands import HOURS_PER_MONTH, HOURS_PER_YEAR
from siltrace.reliability.structure import MAX_CHANNELS, Voting

HIGHEST_RATE = 1e-2
LONGEST_DURATION_H = 1000 * HOURS_PER_YEAR

_LOOK_ALIKES = str.maketrans(
    {**dict.fromkeys("−–—‐‑‒", "-"), **dict.fromkeys("\u00a0\u202f\u2009\u2007", " "), "’": "'"}
)
_LOOK_ALIKES |= {wide: chr(wide - 0xFEE0) for wide in range(0xFF01, 0xFF5F)}  # full-width forms
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_RAISED = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+")
_NUMBER = re.compile(
    r"(?P<sign>[+-]?) ?(?:10\^(?P<power>[+-]?[0-9]+)"
    r"|(?P<digits>[.,]?[0-9](?:[0-9.,']| (?=[0-9]{3}\b))*)"
    r"(?:e(?P<exponent>[+-]?[0-9]+)| ?[x×*·] ?10 ?(?:\^|\*\*|(?=-))\(?(?P<times>[+-]?[0-9]+)\)?)?)"
    r" ?(?P<unit>.*)"
)
_GROUPED = {mark: re.compile(rf"[1-9][0-9]{{0,2}}(?:{re.escape(mark)}[0-9]{{3}})+") for mark in ",. '"}
_PLAIN = re.compile(r"[0-9]+\.?[0-9]*|\.[0-9]+")

_HOURS = {
    name: hours
    for names, hours in (
        ("ms msec millisecond milliseconds", 1 / 3.6e6),
        ("s sec secs second seconds", 1 / 3600),
        ("min mins minute minutes", 1 / 60),
        ("h hr hrs hour hours", 1.0),
        ("d day days", 24.0),
        ("w wk wks week weeks", 168.0),
        ("mo mth mths month months", HOURS_PER_MONTH),
        ("y a yr yrs year years annum", HOURS_PER_YEAR),
    )
    for name in names.split()
}


class Figure(NamedTuple):
    """A number as typed: `tolerance` is half of its last digit."""

    value: float
    tolerance: float
    unit: str

    def scaled(self, factor: float) -> "Figure":
        # Rounding makes 565 FIT the very same float as 5.65e-7.
        return Figure(float(f"{self.value * factor:.14e}"), self.tolerance * factor, self.unit)

    def agrees_with(self, computed: float) -> bool:
        return abs(self.value - computed) <= self.tolerance + 1e-9 * abs(computed)


def normalised(text: str) -> str:
    """Lower case, with the characters that word processors substitute put back."""
    if not text.isascii():
        text = _RAISED.sub(lambda found: "^" + found[0].translate(_SUPERSCRIPTS), text).translate(_LOOK_ALIKES)
    return " ".join(text.lower().split())


@lru_cache(maxsize=1 << 12)
def figure(text: str, example: str, decimal_mark: str = "", *, thousands: bool = False) -> Figure:
    """`decimal_mark` is what the surrounding table uses: `,`, `.`, `?` where it may be either, or nothing."""
    found = _NUMBER.fullmatch(normalised(text)) if len(text) < 100 else None
    if not found:
        raise BadInput(f"{quoted(text)} is not a number.", f"Write it like {example}.")
    exponent = found["power"] or found["exponent"] or found["times"]
    unit = found["unit"].strip()
    digits = found["digits"] or "1"
    digits = _digits(digits, decimal_mark, exponent is not None, thousands)
    has_stray_digits = unit[:1].isdigit() and not re.match("1/[a-z]", unit)  # 1/a and 1/h are units
    if not _PLAIN.fullmatch(digits) or has_stray_digits or abs(int(exponent or 0)) > 30:
        raise BadInput(f"{quoted(text)} is not a usable number.", f"Write it like {example}.")
    value = float(f"{digits}e{exponent or 0}")
    if found["sign"] == "-" and value:
        raise BadInput(f"{quoted(text)} is negative.", f"Write a positive value, like {example}.")
    last_digit = int(exponent or 0) - len(digits.partition(".")[2])
    return Figure(value, 0.5 * 10.0**last_digit if value else 0.0, unit)


def _digits(digits: str, decimal_mark: str, has_exponent: bool, thousands: bool) -> str:
    if digits.isdigit() or ("," not in digits and digits[1:2] == "." and (has_exponent or digits[0] == "0")):
        return digits
    last = max(digits.rfind(","), digits.rfind("."))
    whole, decimals = (digits[:last], digits[last + 1 :]) if last >= 0 else (digits, "")
    for mark, grouped in _GROUPED.items():
        if grouped.fullmatch(whole) and (last < 0 or digits[last] != mark):
            return f"{whole.replace(mark, '')}.{decimals}"
    mark = digits[last]
    if last < 0 or has_exponent or not _GROUPED[mark].fullmatch(digits):
        return digits.replace(",", ".")
    if digits.count(mark) > 1 or (thousands and mark == "," and decimal_mark != ","):
        return digits.replace(mark, "")
    if decimal_mark == mark or (mark == "." and not decimal_mark):
        return digits.replace(",", ".")
    raise BadInput(
        f"{quoted(digits)} is ambiguous: '{mark}' could be a decimal mark or a thousands separator.",
        f"Write {whole}{decimals}, or {whole}{mark}{decimals}0 if it is a decimal.",
    )


@lru_cache(maxsize=1 << 14)
def decimal_mark_of(text: str) -> str:
    """The decimal mark that a cell proves its table to use, if it proves one."""
    found = re.match(r"([0-9]+)([.,])([0-9]+)(?![0-9.,])([eE]?)", text)
    if not found or (len(found[3]) == 3 and not found[4] and found[1][0] != "0" and len(found[1]) <= 3):
        return ""
    return found[2]


def number(text: str, decimal_mark: str = "", *, thousands: bool = False) -> float:
    read = figure(text, "2.5", decimal_mark, thousands=thousands)
    if read.unit:
        raise BadInput(f"{quoted(text)} is not a plain number.", "Leave out the unit.")
    return read.value


def hours_in(unit: str) -> float | None:
    return _HOURS.get(unit.rstrip("."))


def duration_figure(text: str, header_unit: str = "", decimal_mark: str = "") -> Figure:
    """In hours. `4,380 h` has a thousands separator, as hours are not written to three decimals."""
    in_hours = hours_in(re.sub(r"[^a-z]", "", text.lower()) or header_unit) == 1
    if in_hours and not decimal_mark and re.fullmatch(r"[1-9][0-9]{0,2}\.[0-9]{3}\D*", text.strip()):
        decimal_mark = "?"
    read = figure(text, "6 months or 8 h", decimal_mark, thousands=in_hours)
    factor = hours_in(read.unit.removeprefix("-") or header_unit)
    if factor is None:
        problem = f"has the unknown unit {quoted(read.unit)}" if read.unit else "has no unit"
        raise BadInput(f"{quoted(text)} {problem}.", "Add ms, s, min, h, days, weeks, months or years.")
    return read.scaled(factor)


@lru_cache(maxsize=1 << 14)
def duration(text: str, header_unit: str = "", decimal_mark: str = "") -> float:
    hours = duration_figure(text, header_unit, decimal_mark).value
    if hours > LONGEST_DURATION_H:
        raise BadInput(f"{quoted(text)} is over 1,000 years.", "Check the number and its unit.")
    return hours


@lru_cache(maxsize=1 << 14)
def per_hour(unit: str) -> float | None:
    """What one of this rate unit is per hour: `FIT`, `/yr`, `per 10^6 h`, `×10^-9/h`."""
    unit = re.sub(r"^(?:failures?|f|1|events?)(?=/|per)", "", unit.replace(" ", ""))
    if unit in ("fit", "fits", "fpmh"):
        return 1e-6 if unit == "fpmh" else 1e-9
    if found := re.fullmatch(r"(?:/|per)(?:(?:10\^|1?e\+?)([0-9]{1,2})|(million|billion))?([a-z.]+)", unit):
        power = int(found[1] or {"million": 6, "billion": 9}.get(found[2], 0))
        hours = hours_in(found[3])
        return 10.0**-power / hours if hours else None
    if found := re.fullmatch(r"([a-z]+)\^?-1", unit):
        hours = hours_in(found[1])
        return 1 / hours if hours else None
    if found := re.fullmatch(r"[x×*]?(?:10\^?|1?e)-([0-9]{1,2})(.*)", unit):
        rest = per_hour(found[2]) if found[2] else 1.0
        return rest * 10.0 ** -int(found[1]) if rest else None
    return None


class RateWithoutUnit(BadInput):
    """A bare figure that is too high to be a rate per hour."""


def rate_figure(text: str, header_unit: str = "", decimal_mark: str = "") -> Figure:
    read = figure(text, "5.65E-07 or 565 FIT", decimal_mark)
    unit = read.unit or header_unit
    factor = per_hour(unit) if unit else 1.0
    if factor is None:
        raise BadInput(f"{quoted(text)} has the unknown unit {quoted(unit)}.", "Use /h, /yr, FIT or fpmh.")
    if not read.value and factor <= 1e-9:
        read = read._replace(tolerance=0.5)
    read = read.scaled(factor)
    if read.value > HIGHEST_RATE:
        fault = BadInput if unit else RateWithoutUnit
        raise fault(
            f"{quoted(text)} is above 1E-02 per hour, which no device is; it looks like FIT.",
            "Write the unit after it (565 FIT), or in the column's header.",
        )
    if factor < 1e-5 and 0 < read.value < (1e-13 if factor <= 1e-9 else 1e-12):
        raise BadInput(
            f"{quoted(text)} in {unit.upper()} is {read.value:.1E} per hour; it looks like a rate per hour already.",
            "Correct the unit, in the cell or in the column's header.",
        )
    return read


def failure_rate(text: str, header_unit: str = "", decimal_mark: str = "") -> float:
    return rate_figure(text, header_unit, decimal_mark).value


def frequency(text: str) -> float:
    """Per hour, like every rate. A bare number is per year."""
    read = figure(text, "0.1 /yr")
    factor = per_hour(read.unit or "/yr")
    if factor is None:
        raise BadInput(f"{quoted(text)} has the unknown unit {quoted(read.unit)}.", "Use /yr or /h.")
    return read.value * factor


@lru_cache(maxsize=1 << 14)
def fraction(text: str, header_unit: str = "", decimal_mark: str = "") -> float:
    read = figure(text, "90% or 0.9", decimal_mark)
    if read.unit not in ("", "%", "percent", "per cent"):
        raise BadInput(f"{quoted(text)} is not a fraction.", "Write it like 90% or 0.9.")
    value = float(Decimal(repr(read.value)) / 100) if read.unit or header_unit == "%" else read.value
    if value > 1:
        hint = "Write a value from 0 to 1, or from 0% to 100% with its % sign."
        raise BadInput(f"{quoted(text)} is above 1 (100%).", hint)
    return value


@lru_cache(maxsize=1 << 14)
def level(text: str) -> int:
    """A SIL or a systematic capability."""
    found = re.fullmatch(r"(?:sil|sc)?[ -]?([1-4])(?:\.0)?", normalised(text))
    if not found:
        raise BadInput(f"{quoted(text)} is not a level from 1 to 4.", "Write it like 3 or SIL 3.")
    return int(found[1])


def target_level(text: str) -> int:
    """A target SIL. `a`, some risk reduction but less than SIL 1, is 0."""
    if re.fullmatch(r"(?:sil)?[ -]?a", normalised(text)):
        return 0
    if re.fullmatch(r"(?:pl ?r?|performance level)[ :=-]*[a-e]", normalised(text)):
        problem = f"{quoted(text)} is a performance level of ISO 13849, which is not supported."
        raise BadInput(problem, "A PL is not a SIL. Give the SIL that your risk assessment requires, like SIL 2.")
    return level(text)


def voting(text: str) -> Voting:
    if any_of := re.fullmatch(r"any(?: of ([1-9][0-9]{0,3}))?", normalised(text)):
        count = voting(f"1oo{any_of[1]}").n if any_of[1] else 0
        return Voting(count, count, "any")
    found = re.fullmatch(
        r"([1-9][0-9]{0,3}) ?(?:oo|out[ -]of|of) ?([1-9][0-9]{0,3}) ?(d(?:[ -]?nt)?)?", normalised(text)
    )
    if found:
        m, n = int(found[1]), int(found[2])
        if n > MAX_CHANNELS:
            problem = f"{quoted(text)} is past the limit of {MAX_CHANNELS} channels."
            raise BadInput(problem, "Split it into nested groups.", rule="limit-exceeded")
        if not found[3]:
            return Voting(m, n)
        if (m, n) == ((1, 2) if found[3] == "d" else (1, 1)):
            return Voting(m, n, "D" if found[3] == "d" else "D-NT")
    raise BadInput(f"{quoted(text)} is not a voting.", "Write it like 2oo3 (letters o), 1oo2D, 1oo1D-NT or any.")


def positive(value: float) -> float:
    if not value > 0 or math.isinf(value):
        raise BadInput("The value is zero.", "Give a value above zero.")
    return value
