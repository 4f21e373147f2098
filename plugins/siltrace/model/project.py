"""A project as it was read: entries, plain pages, review records, and what could not be read."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

from siltrace.model.body import Body, Ignored
from siltrace.model.entry import Entry
from siltrace.model.findings import Finding
from siltrace.model.identifiers import id_key, natural_order
from siltrace.model.kind import KINDS
from siltrace.model.srs import Srs

SomeEntry = TypeVar("SomeEntry", bound=Entry)

REVIEWS_FILE = "siltrace-reviews.txt"


def in_order(entries: Iterable[SomeEntry]) -> list[SomeEntry]:
    """Along the chain from hazard to test, then by ID."""
    return sorted(entries, key=lambda entry: (entry.about.position, natural_order(entry.key)))


class PlainPage(NamedTuple):
    file: str
    body: Body
    digest: str
    meta: str = ""
    """Its own front matter, untouched."""
    is_broken: bool = False
    """It is meant as an entry, or cannot be decoded. A finding says which."""
    ignored: tuple[Ignored, ...] = ()


class Review(NamedTuple):
    """`entry` was reviewed against `dependency`, whose parts then had these digests."""

    entry: str
    dependency: str
    by: str
    on: date
    digests: dict[str, str]
    line: int = 0
    is_narrow: bool = False
    """Its digests are of the entry's own share of the dependency. Those of 0.1.0 and 0.2.0 are of the whole."""
    is_editorial: bool = False
    """The reviewer says that only wording had changed since the review before."""


@dataclass(frozen=True)
class Project:
    entries: dict[str, Entry]
    """By ID key, in order."""
    pages: list[PlainPage]
    settings: Srs
    """The SRS entry, or the default settings where there is none."""
    reviews: list[Review]
    findings: list[Finding]
    contested: frozenset[str]
    """Keys of the IDs that two files claim."""
    ignored: tuple[Ignored, ...] = ()
    """Every column, table, tab and file that is declared not to count."""

    def of(self, kind: type[SomeEntry]) -> list[SomeEntry]:
        return list(self._by_kind.get(kind, ()))

    @cached_property
    def _by_kind(self) -> dict[type[Entry], list[Any]]:
        return {kind: [entry for entry in self.entries.values() if type(entry) is kind] for kind in KINDS.values()}

    def find(self, text: str, kind: str | None = None) -> Entry | None:
        return find_among(self.entries, text, kind)


def find_among(entries: dict[str, Entry], text: str, kind: str | None = None) -> Entry | None:
    """Where a key implies the kind, the prefix may be left out. The entry found may be of another kind."""
    entry = entries.get(id_key(text))
    if kind and (entry is None or entry.about.name != kind):
        return entries.get(id_key(f"{KINDS[kind].about.prefix}-{text}"), entry)
    return entry
