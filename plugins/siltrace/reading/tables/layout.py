"""What a kind of table declares, and how a header's text is taken apart."""

import re
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from siltrace.model.declaration import Column, Unit
from siltrace.model.quantities import hours_in, normalised, per_hour
from siltrace.model.rows import Row, Table
from siltrace.reading.formats.grid import Grid
from siltrace.reading.tables.totals import TOTAL

if TYPE_CHECKING:
    from siltrace.reading.tables.headers import Match
    from siltrace.reading.tables.reader import TableReader

Rows = list[tuple[int, list[str]]]
"""Each with its line."""


def each_of(text: str) -> tuple[tuple[str, ...], ...]:
    """For `needs`: `a|b c` is either of the first two columns, and the third."""
    return tuple(tuple(part.split("|")) for part in text.split())


def any_of(text: str) -> tuple[tuple[str, ...], ...]:
    """For `signs`: `a+b c` is both of the first two columns, or the third."""
    return tuple(tuple(part.split("+")) for part in text.split())


def _has_what_it_needs(found: "Match", rows: list[list[str]], kind: str, is_format_1: bool) -> bool:
    return found.is_whole and sum(not found.layout.columns[name].may_be_own for name in found.columns) > 1


class Home(NamedTuple):
    """Where a kind of table counts, and how to know one that stands elsewhere."""

    place: str
    """In words that follow "Move it to"."""
    resembles: Callable[["Match", list[list[str]], str, bool], bool] = _has_what_it_needs
    """Given its header, its rows, the kind of entry that holds it, and whether the project is in format 1."""
    yields_to: tuple[str, ...] = ()
    """The layouts that a table is taken for, if it resembles them too."""
    has_row: Callable[[list[str]], bool] | None = None
    """Whether these cells are one of its rows, whatever the headers say."""


@dataclass(frozen=True, eq=False)
class Layout:
    """A kind of table: its columns, and all in which it is read differently from other kinds."""

    name: str
    noun: str
    columns: dict[str, Column]
    _: KW_ONLY
    needs: tuple[tuple[str, ...], ...]
    """One column of each of these must be there."""
    signs: tuple[tuple[str, ...], ...]
    """Any of these sets of columns marks a table as meant to be of this kind."""
    home: Home | None = None

    disowns: Callable[[str, str], bool] | None = None
    """Given a column and a header that spells it: whether the header means something else all the same."""
    implied_headers: Callable[["Match", Rows], list[str]] | None = None
    """The columns that may be left out, since other cells hold their values."""
    is_meant_by_cells: Callable[[Grid], bool] | None = None
    """Whether a grid is meant as this kind, whatever its headers say."""
    joins_rows_above: bool = False
    """Rows above a whole header may be a part of it. In other kinds they are titles, as stored reviews know them."""
    groups_rates: bool = False
    """Its columns may stand under a group header like `Failure rate`, and keep their meaning."""
    has_everyday_headers: bool = False
    """Like Date and Failure, which in other tables are the author's own."""

    read_row: Callable[[Any], Row] | None = None
    """Takes `Cells`, or its family's subclass of that. Without it, a row keeps its cells as text."""
    totals: re.Pattern[str] | None = TOTAL
    """The label of a totals row, if it can have one."""
    headings: Literal["none", "merged", "words"] = "merged"
    """When a lone first cell is a heading: never, if it is merged across the table, or also if it is words."""
    stand_ins: tuple[str, ...] = ()
    """Columns that stand for a row's rates where it has none, and may otherwise be the author's own."""

    after_table: Callable[["TableReader", Table], None] | None = None
    after_entry: Callable[["TableReader"], None] | None = None
    """Once all tables of an entry that starts with this layout are read."""
    figures_hint: str = ""
    """What else to tell the author of a column of figures that nothing reads."""
    unnamed_figures_hint: str = ""
    """In place of the usual hint and its line to paste, if that column has no header."""

    @cached_property
    def labels(self) -> dict[str, str]:
        """Each column's usual header."""
        return {name: declared.header for name, declared in self.columns.items()}

    @cached_property
    def synonyms(self) -> dict[str, list[str]]:
        return {name: list(declared.synonyms) for name, declared in self.columns.items()}

    @cached_property
    def spellings(self) -> dict[str, str]:
        """From a header's word to its column."""
        return {
            header(text).word: name
            for name, declared in self.columns.items()
            for text in (name, declared.header, *declared.synonyms)
        }

    @cached_property
    def counted(self) -> frozenset[str]:
        """The columns that affect a result: a misspelt or doubled one is an error."""
        return frozenset(name for name, declared in self.columns.items() if declared.counted)

    @cached_property
    def multipliers(self) -> tuple[str, ...]:
        return tuple(name for name, declared in self.columns.items() if declared.multiplies)

    @cached_property
    def numbers(self) -> frozenset[str]:
        """The columns of figures, in any unit."""
        return frozenset(self.columns) - self.columns_in(Unit.TEXT)

    @cached_property
    def rates(self) -> frozenset[str]:
        return self.columns_in(Unit.RATE)

    def columns_in(self, unit: Unit) -> frozenset[str]:
        return frozenset(name for name, declared in self.columns.items() if declared.unit is unit)

    def telling_column(self, word: str) -> str | None:
        """The column that a header's word names, unless that may just as well be one of the author's own."""
        column = self.spellings.get(word)
        return None if column is None or self.columns[column].may_be_own else column

    def shares_header(self, text: str) -> bool:
        """Whether this header names a column that may be the author's own."""
        word = header(text).word
        return word in self.spellings and not self.telling_column(word)


class Header(NamedTuple):
    word: str
    unit: str
    aside: str
    """What stood in brackets and is no unit."""


IGNORE = "ignore"
"""What `columns` maps a header to, to say that it does not count."""

_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_TRAILING_UNIT = re.compile(r"(.+?)(?:[ ,_]+(?:in )?(fits?|fpmh|per .+|1/.+|percent|pct)| ?(%|/ ?\w+))")


def _word(text: str) -> str:
    return re.sub(r"[\W_]+", "", text.replace("λ", "lambda"))


@lru_cache(maxsize=4096)
def header(text: str) -> Header:
    """`λ DU (FIT)` is the word `lambdadu` in the unit `fit`."""
    text = re.sub(r"\b(c|λ|lambda) ?\(([sd][du]?)\)", r"\1\2", normalised(text[:200]))
    # Without its space, the S under a group header Consequence would spell Consequences.
    text = re.sub(r"^consequences? s\b", "consequence severity", text)
    asides = [part.strip() for part in _BRACKETS.findall(text)]
    name = _BRACKETS.sub(" ", text).strip()
    if (found := _TRAILING_UNIT.fullmatch(name)) and _unit(found[2] or found[3]):
        name = found[1]
        asides.append(found[2] or found[3])
    unit = next(filter(None, map(_unit, asides)), "")
    return Header(_word(name), unit, " ".join(aside for aside in asides if not _unit(aside)))


def _unit(text: str) -> str:
    text = text.removeprefix("in ")
    if text in ("%", "percent", "per cent", "pct"):
        return "%"
    return text if per_hour(text) or hours_in(text) else ""
