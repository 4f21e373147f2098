"""Whose a BOM row is, by its System cell and the SRS entry's `systems`."""

import re
from difflib import SequenceMatcher
from enum import Enum, auto

from siltrace.model.fields import is_evidence
from siltrace.model.quantities import normalised
from siltrace.model.tags import bare

_SEVERAL = re.compile(r"[,;/+&\n]")
_ALIKE = 0.66
"""The share of their characters in which two names agree, from which one may be a slip for the other: SIS and SIZ."""


class Owner(Enum):
    OURS = auto()
    DOUBTFUL = auto()
    """It may be a slip for one of ours, so it stays in scope."""
    SIBLING = auto()
    """Another system, whose name differs from one of ours in its number alone."""
    OTHER = auto()

    @property
    def is_in_scope(self) -> bool:
        return self in (Owner.OURS, Owner.DOUBTFUL)


def owner_of(cell: str, systems: tuple[str, ...]) -> Owner:
    """An empty cell is ours, and so is any cell in a project that names no systems."""
    ours = [_spelling(system) for system in systems]
    if not ours or not cell or any(_spelling(name) in ours for name in (cell, *_SEVERAL.split(cell))):
        return Owner.OURS
    name = _spelling(cell)
    if not name or not is_evidence(cell) or "?" in cell or cell.startswith("#"):
        return Owner.DOUBTFUL
    likenesses = {_likeness(name, own) for own in ours}
    return next(owner for owner in Owner if owner in likenesses)


def _spelling(name: str) -> str:
    """The same for `SIS-20`, `sis 20` and `SIS020`."""
    return bare(re.sub(r"(?<![0-9])0+(?=[0-9])", "", normalised(name)))


def _likeness(name: str, own: str) -> Owner:
    if own in name or name in own or sorted(name) == sorted(own):
        return Owner.DOUBTFUL
    (letters, number), (own_letters, own_number) = _letters_and_number(name), _letters_and_number(own)
    if number and own_number and letters == own_letters:
        return Owner.DOUBTFUL if sorted(number.strip("0")) == sorted(own_number.strip("0")) else Owner.SIBLING
    # DCS-20 is no slip for SIS-20, so a number that they share does not count.
    if number == own_number:
        name, own = letters, own_letters
    return Owner.DOUBTFUL if _are_alike(name, own) or _are_alike(letters, own_letters) else Owner.OTHER


def _letters_and_number(name: str) -> tuple[str, str]:
    letters = name.rstrip("0123456789")
    return letters, name.removeprefix(letters)


def _are_alike(one: str, other: str) -> bool:
    return SequenceMatcher(None, one[:100], other[:100]).ratio() >= _ALIKE
