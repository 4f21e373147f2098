"""How long the seeded random tests run: a small sample, or with `--long` the whole length.

SILTRACE_LONGER multiplies either, for a search that takes hours.
"""

import os

is_long = False
"""Set by `conftest.py`, before any test is imported."""


def length(short, long):
    return (long if is_long else short) * int(os.environ.get("SILTRACE_LONGER", "1"))


def sample(chance, choices, short, long):
    return chance.sample(choices, min(length(short, long), len(choices)))
