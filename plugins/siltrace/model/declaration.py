"""What a key and a table column say of themselves, each in the one place where it is defined."""

from dataclasses import dataclass
from enum import Enum, auto

from siltrace.model.duties import Duty
from siltrace.model.weakens import Weakens


class Unit(Enum):
    """What kind of value it is, which settles how it is shown. A key has it from its type."""

    TEXT = auto()
    NUMBER = auto()
    SIL = auto()
    DURATION = auto()
    FRACTION = auto()
    RATE = auto()
    FREQUENCY = auto()


class Inheritance(Enum):
    """Where a key that is left out takes its value from."""

    OWN = "nowhere"
    FROM_DEFAULTS = "in a function, the SRS entry's `defaults`"
    FROM_GROUP = "the nearest group around it, or else its function"


OWN, FROM_DEFAULTS, FROM_GROUP = Inheritance.OWN, Inheritance.FROM_DEFAULTS, Inheritance.FROM_GROUP


@dataclass(frozen=True)
class Declaration:
    """What a change of one value means to a reviewer."""

    weakens: Weakens
    duty: Duty
    unit: Unit = Unit.TEXT


@dataclass(frozen=True, kw_only=True)
class Key(Declaration):
    """A key of the front matter. `key()` makes one."""

    inherits: Inheritance
    links_to: str
    """The kind of entry that it names, if it is a link."""
    shows_default: bool
    """Its default counts as a value, so that a change reads `1H → 2H`. Review digests depend on this."""


@dataclass(frozen=True, kw_only=True)
class Column(Declaration):
    """A column of a table. `column()` makes one."""

    header: str
    synonyms: tuple[str, ...]
    counted: bool
    """It affects a result: a misspelt or doubled header is an error."""
    since_format: int
    """In an earlier format it was the author's own column, and could hold anything."""
    may_be_own: bool
    """So it was in released projects of format 2. It can be ignored, and never tells what kind of table this is."""
    multiplies: bool
    """It multiplies λ, and only where `columns` maps a header to it: many worksheets have done so already."""


def column(
    headers: str,
    unit: Unit,
    weakens: Weakens,
    duty: Duty,
    *,
    counted: bool = False,
    since_format: int = 1,
    may_be_own: bool = False,
    multiplies: bool = False,
) -> Column:
    """Declares a column. `headers` is its usual header and then its synonyms, with `;` between them."""
    header, *synonyms = headers.split(";")
    return Column(
        weakens,
        duty,
        unit,
        header=header,
        synonyms=tuple(synonyms),
        counted=counted,
        since_format=2 if may_be_own else since_format,
        may_be_own=may_be_own,
        multiplies=multiplies,
    )
