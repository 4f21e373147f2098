"""One thing to try, and how it came out."""

from collections.abc import Callable
from typing import NamedTuple


class Outcome(NamedTuple):
    source: str
    what: str
    expected: str
    found: str
    is_met: bool


class Figure(NamedTuple):
    """A figure that siltrace did not make, and how to ask siltrace for the same."""

    source: str
    what: str
    expected: float
    tolerance: float
    """As a share of the expected figure."""
    calculate: Callable[[], float]
    is_bound: bool = False
    """The source says only that the result is above this figure."""

    def outcome(self) -> Outcome:
        expected = f"{self.expected:.4E} within {100 * self.tolerance:.2g}%"
        if self.is_bound:
            expected = f"above {self.expected:.0E}"
        try:
            value = self.calculate()
            is_close = abs(value - self.expected) <= self.tolerance * self.expected
        except Exception as error:  # a damaged installation must give a report too
            return Outcome(self.source, self.what, expected, stopped_by(error), is_met=False)
        is_met = value > self.expected if self.is_bound else is_close
        return Outcome(self.source, self.what, expected, f"{value:.4E}", is_met)


def stopped_by(error: Exception) -> str:
    return f"no result ({type(error).__name__}: {error})"


def as_printed(source: str, what: str, printed: str, calculate: Callable[[], float]) -> Figure:
    """To be met within half of the last printed digit. A value after > is a bound."""
    number = printed.removeprefix(">")
    digits, _, exponent = number.upper().partition("E")
    last_digit = 10.0 ** (int(exponent or 0) - len(digits.partition(".")[2]))
    # A result exactly between two printed values may have been rounded either way.
    tolerance = last_digit / 2 / float(number) * (1 + 1e-9)
    return Figure(source, what, float(number), tolerance, calculate, is_bound=printed.startswith(">"))
