"""One acceptance case: in words for a person, and as steps for a test rig."""

import hashlib
import json
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from siltrace.model.function import Function
from siltrace.model.measures import Measure
from siltrace.model.units import in_one_unit

KINDS = {
    "trip-point": "Trip points",
    "vote": "Votes",
    "delay": "Trip delay",
    "response-time": "Response time",
    "effect": "Effects",
    "latch": "Latch",
    "reset": "Reset",
    "bypass": "Bypass",
    "override": "Start-up override",
    "fault": "Detected fault",
    "supply": "Loss of supply",
}
"""Each kind with its heading. A kind's place is part of its cases' numbers, so a new one goes last."""

# Letters alone, so that no spreadsheet takes a fingerprint for a number or a date.
_AS_LETTERS = str.maketrans("0123456789abcdef", "bcdfghjkmnpqrstx")


class Step(NamedTuple):
    """Something that a rig does or looks at. The manual lists the values of `do`."""

    do: str
    tags: tuple[str, ...] = ()
    value: float | None = None
    unit: str = ""


class Difference(NamedTuple):
    """A quantity without a zero point, like a tolerance."""

    measure: Measure


@dataclass(frozen=True, eq=False)
class Case:
    function: Function
    kind: str
    start: str
    action: str
    expected: str
    steps: tuple[Step, ...]
    """From normal running, with the function reset."""
    tests: tuple[Any, ...]
    """The facts of the specification that it tests, and no others. Users have their fingerprint stored."""
    tripped: tuple[str, ...] = ()
    """The sensors that it takes past their setpoint."""
    trips: bool = False
    """Whether the function trips in the course of it."""
    reading: str = ""
    """What is measured and written down: `Trip point`, `Response time`, `Delay`, or nothing."""
    position: int = 0
    """Among the function's cases of its kind, from 1."""

    @property
    def label(self) -> str:
        """Like `2.3`, the third case of the second kind."""
        return f"{list(KINDS).index(self.kind) + 1}.{self.position}"

    @property
    def number(self) -> str:
        """Like `SF-LEV-101/2.3`. Other functions, and cases of other kinds, do not move it."""
        return f"{self.function.id}/{self.label}"

    @cached_property
    def fingerprint(self) -> str:
        """Eight letters that change when the case must be repeated, whatever its number and its wording."""
        text = json.dumps(_plain((self.function.key, self.kind, self.tests)))
        return hashlib.sha256(text.encode()).hexdigest()[:8].translate(_AS_LETTERS)


def _plain(fact: Any) -> Any:
    if isinstance(fact, Difference):
        return in_one_unit(fact.measure.value, fact.measure.unit, is_difference=True)
    if isinstance(fact, Measure):
        return in_one_unit(fact.value, fact.unit)
    return [_plain(part) for part in fact] if isinstance(fact, tuple | list) else fact


def listed(names: Iterable[str]) -> str:
    """Like `A, B and C`."""
    *others, last = list(names) or [""]
    return f"{', '.join(others)} and {last}" if others else last
