"""Whether two spellings of a setpoint, a tolerance, a limit or a range mean the same."""

import math

from siltrace.model.findings import BadInput
from siltrace.model.measures import Measure, parse, parse_range, parse_tolerance

_FOUR_DIGITS = 5e-4
"""A conversion may be rounded this far. 50 ft for 15.2 m is another setpoint, and 49.87 ft is not."""


def is_same_measure(old: Measure, new: Measure, *, as_difference: bool = False) -> bool:
    value = old.in_unit_of(new, as_difference=as_difference)
    if value is None or not new.agrees_with(old, as_difference=as_difference):
        return False
    return math.isclose(value, new.value, rel_tol=_FOUR_DIGITS, abs_tol=1e-12)


def is_respelled(name: str, before: object, after: object) -> bool:
    """Whether a key or a column holds the same quantity as before, with the same words after it."""
    if not isinstance(before, str) or not isinstance(after, str):
        return False
    try:
        pairs = zip(_measures(name, before), _measures(name, after), strict=True)
    except BadInput:
        return False
    same = [
        old.words == new.words and is_same_measure(old, new, as_difference=name == "tolerance") for old, new in pairs
    ]
    return bool(same) and all(same)


def _measures(name: str, text: str) -> list[Measure]:
    if name in ("setpoint", "safe_limit"):
        return [parse(text)]
    if name == "tolerance":
        return [parse_tolerance(text)]
    if name in ("normal", "range"):
        ends = parse_range(text)
        return [ends.low, ends.high]
    return []
