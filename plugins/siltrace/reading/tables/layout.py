"""What a kind of table declares, and how a header's text is taken apart."""

import re
from functools import lru_cache
from typing import NamedTuple

from siltrace.model.declaration import Column
from siltrace.model.quantities import hours_in, normalised, per_hour


class Layout(NamedTuple):
    """A kind of table. `labels`, `synonyms`, `spellings` and `counted` follow from its columns."""

    name: str
    noun: str
    columns: dict[str, Column]
    labels: dict[str, str]
    """Each column's usual header."""
    synonyms: dict[str, list[str]]
    spellings: dict[str, str]
    """From a header's word to its column."""
    needs: tuple[tuple[str, ...], ...]
    """One column of each of these must be there."""
    signs: tuple[tuple[str, ...], ...]
    """Any of these sets of columns marks a table as meant to be of this kind."""
    counted: frozenset[str]
    """The columns that affect a result: a misspelt or doubled one is an error."""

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


def layout_of(name: str, noun: str, columns: dict[str, Column], *, needs: str, signs: str) -> Layout:
    """In `needs`, `a|b` is either column. In `signs`, `a+b` is both."""
    spellings = {}
    for column_name, declared in columns.items():
        for text in (column_name, declared.header, *declared.synonyms):
            spellings[header(text).word] = column_name
    return Layout(
        name,
        noun,
        columns,
        labels={column_name: declared.header for column_name, declared in columns.items()},
        synonyms={column_name: list(declared.synonyms) for column_name, declared in columns.items()},
        spellings=spellings,
        needs=tuple(tuple(part.split("|")) for part in needs.split()),
        signs=tuple(tuple(part.split("+")) for part in signs.split()),
        counted=frozenset(column_name for column_name, declared in columns.items() if declared.counted),
    )
