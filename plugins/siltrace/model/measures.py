"""Process quantities, like a setpoint or a range: read from text, converted and compared."""

import math
import re
from dataclasses import dataclass, replace
from functools import lru_cache

from siltrace.model import units
from siltrace.model.findings import BadInput, quoted
from siltrace.model.quantities import figure

_SIGNS = "-+−–"
_NUMBER = rf"[{_SIGNS}]?(?:[1-9][0-9]{{0,2}}(?:[ \u00a0\u202f'][0-9]{{3}}){{1,4}}(?![0-9])|[.,]?[0-9]{{1,15}})"
_NUMBER += r"(?:[.,][0-9]{1,15}){0,4}(?:[eE][-+]?[0-9]{1,2})?"
_NUMBER_AND_REST = re.compile(rf"({_NUMBER})\s*(.*)", re.DOTALL)
# Not the digits of a tag, a date or a clause. The end of a range, as in 0-16 m, is a number.
_IN_TEXT = re.compile(rf"(?<![\w.,/:])(?<![^\W\d][{_SIGNS}])({_NUMBER})[ \u00a0\u202f]?(?=[^\s\d])")
_RANGE = re.compile(rf"({_NUMBER})\s*([^{_SIGNS}\s\d.…]\S*?(?: \S+?)??)??\s*(?:to\b|bis\b|\.{{2,3}}|…|[-–—])\s*(.+)")
_OF_SPAN = re.compile(r"(?:of )?(?:the )?(?:span|range)\b", re.IGNORECASE)
_LONGEST_TEXT = 300
_MOST_WORDS_IN_UNIT = 3
_FLOAT_NOISE = 1e-9


@dataclass(frozen=True)
class Measure:
    """A number with its unit. `parse` makes one."""

    value: float
    unit: str
    """As typed."""
    text: str
    """The number, the unit and the words, as typed."""
    words: str = ""
    """What follows the unit, like `of span`."""
    rounding: float = 0.0
    """Half of its last digit."""

    def __str__(self) -> str:
        return self.text

    @property
    def known_unit(self) -> units.KnownUnit | None:
        return units.unit_named(self.unit)

    @property
    def dimension(self) -> str:
        """Like `pressure`. A unit that is not known is a dimension of its own."""
        known = self.known_unit
        return known.dimension if known else f"unit {units.plain_spelling(self.unit)}"

    @property
    def is_of_span(self) -> bool:
        return self.unit == "%" and bool(_OF_SPAN.match(self.words))

    def with_value(self, value: float) -> "Measure":
        """Another quantity in the same unit."""
        return Measure(value, self.unit, f"{value:.6g} {self.unit}")

    def in_unit_of(self, other: "Measure", *, as_difference: bool = False) -> float | None:
        """Its value in the other's unit; None if the two cannot be compared. `why_not_comparable` says why."""
        if self.dimension != other.dimension:
            return None
        source, target = self.known_unit, other.known_unit
        if source is None or target is None or source == target:
            return self.value
        return (units.as_difference if as_difference else units.as_reading)(self.value, source, target)

    def compare(self, other: "Measure", *, as_difference: bool = False) -> int | None:
        """-1 if it is below the other, 0 if it is the same and 1 if it is above; None if that cannot be told."""
        value = self.in_unit_of(other, as_difference=as_difference)
        if value is None:
            return None
        if math.isclose(value, other.value, rel_tol=_FLOAT_NOISE, abs_tol=_FLOAT_NOISE**2):
            return 0
        return 1 if value > other.value else -1

    def agrees_with(self, original: "Measure", *, as_difference: bool = False) -> bool | None:
        """Whether it is a true copy: the same number, or in another unit the original rounded to its own digits."""
        value = original.in_unit_of(self, as_difference=as_difference)
        if value is None:
            return None
        rounding = 0.0 if self.known_unit == original.known_unit else self.rounding
        return abs(value - self.value) <= rounding + _FLOAT_NOISE * abs(value)

    def why_not_comparable(self, other: "Measure") -> str:
        """A sentence, for two measures that cannot be compared."""
        for measure in (self, other):
            if measure.known_unit is None:
                return f"The unit {quoted(measure.unit)} is unknown or ambiguous, so it is not converted."
        if self.dimension != other.dimension:
            return f"One is a {self.dimension}, and the other a {other.dimension}."
        plain = other if self.known_unit and self.known_unit.datum else self
        return f"The unit {quoted(plain.unit)} does not say whether it is gauge or absolute."


@dataclass(frozen=True)
class Range:
    """From `low` to `high`, which are in one unit."""

    low: Measure
    high: Measure
    text: str

    def __str__(self) -> str:
        return self.text

    def part(self, percent: float) -> Measure:
        """A difference that is given in % of span."""
        return self.high.with_value((self.high.value - self.low.value) * percent / 100)

    def point(self, percent: float) -> Measure:
        """A reading that is given in % of span."""
        return self.high.with_value(self.low.value + self.part(percent).value)


def _split_unit(rest: str) -> tuple[str, str]:
    """The unit and the words after it. The longest known unit wins: `bar g` is not `bar`."""
    words = rest.split()
    for count in range(min(len(words), _MOST_WORDS_IN_UNIT), 0, -1):
        unit = " ".join(words[:count]).rstrip(".,;:!?*_`\"'|]")
        unit = unit if "(" in unit else unit.rstrip(")")
        is_article = count > 1 and words[count - 1] == "a" and len(words) > count
        if units.unit_named(unit) and not is_article:
            return unit, " ".join(words[count:])
    return words[0].rstrip(".,;:"), " ".join(words[1:])


def _measure(number: str, unit: str, text: str, words: str = "") -> Measure:
    read = figure(number.lstrip(_SIGNS), "85 barg")
    sign = -1 if number[0] in _SIGNS and number[0] != "+" else 1
    return Measure(sign * read.value, unit, text, words, read.tolerance)


@lru_cache(maxsize=4096)
def parse(text: str) -> Measure:
    """`90% of span` is 90 in the unit `%`, with the words `of span`. Raises `BadInput`."""
    text = " ".join(text.split())
    found = _NUMBER_AND_REST.fullmatch(text) if len(text) < _LONGEST_TEXT else None
    if not found or not re.match(r"[^\W\d_]|[%°º˚℃℉]", found[2]) or re.match(r"(?:to|or|and|bis)\b", found[2]):
        raise BadInput(f"{quoted(text)} is not one number with its unit.", "Write it like 85 barg or 90% of span.")
    unit, words = _split_unit(found[2])
    return _measure(found[1], unit, text, words)


def measure_in(text: str) -> Measure | None:
    """`parse`, with None for a text that is no quantity."""
    try:
        return parse(text)
    except BadInput:
        return None


def parse_tolerance(text: str) -> Measure:
    """With or without ±."""
    measure = parse(re.sub(r"^\s*(?:±|\+/?-)\s*", "", text))
    if measure.value < 0:
        raise BadInput(f"{quoted(text)} is negative.", "Write how far the trip point may lie to either side.")
    return measure


@lru_cache(maxsize=4096)
def parse_range(text: str) -> Range:
    """`0 to 16 m`, `0-16 m` or `-50 °C ... 200 °C`. Raises `BadInput`."""
    text = " ".join(text.split())
    hint = "Write the lower end, the upper end and one unit, like 0 to 16 m."
    found = _RANGE.fullmatch(text) if len(text) < _LONGEST_TEXT else None
    if not found:
        raise BadInput(f"{quoted(text)} is not a range.", hint)
    try:
        high = parse(found[3])
    except BadInput as fault:
        raise BadInput(f"{quoted(text)} is not a range. {fault.problem}", hint) from None
    unit = found[2] or high.unit
    low = _measure(found[1], unit, f"{found[1]} {unit}", high.words)
    value = low.in_unit_of(high)
    if value is None or value >= high.value:
        raise BadInput(f"{quoted(text)} does not run from a lower to a higher value.", hint)
    return Range(low if value == low.value else high.with_value(value), high, text)


def measures_in(text: str, *also: str) -> list[Measure]:
    """Every quantity in running text whose unit is known, or is one of `also`. They have no `words` but `of span`."""
    found = []
    for match in _IN_TEXT.finditer(text):
        unit, words = _split_unit(text[match.end() : match.end() + 60])
        is_preposition = unit == "in" and words[:1].isalnum()
        if is_preposition or not (units.unit_named(unit) or unit in also):
            continue
        try:
            measure = _measure(match[1], unit, match[0] + unit)
        except BadInput:
            continue  # like 1,500: it is not known which number is meant
        if unit == "%" and (span := _OF_SPAN.match(words)):
            measure = replace(measure, words=span[0], text=f"{measure.text} {span[0]}")
        found.append(measure)
    return found
