"""What a kind of entry declares about itself. It needs nothing of entries, so IDs and keys can be built on it."""

import pkgutil
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from importlib import import_module
from typing import ClassVar, Protocol

import siltrace.model
from siltrace.model.duties import Duty


@dataclass(frozen=True, kw_only=True)
class Kind:
    """All that the rest of siltrace needs to know of a kind. What each must decide has no default."""

    name: str
    """As it is written under `kind:`."""
    noun: str
    position: int
    """Its place in lists, along the chain from hazard to test."""
    example_id: str
    """It starts with the prefix that marks the kind."""
    id_pattern: str
    """What the house scheme wants after the prefix, in lower case."""
    folder: str
    """Where a project's first entry of this kind is written."""
    section: str
    """Its heading in the sidebar; empty for one that stands at the top."""
    depends_on: tuple[str, ...]
    """The kinds of its linked entries whose change calls for its review."""
    tables: tuple[str, ...]
    """The layouts of the tables that it reads."""
    reads_every_table: bool
    """Any other table in it is taken to be meant to count, and is reported."""

    duty: Duty
    """What any change of its substance calls for."""
    row_duty: Duty
    """What a row that is added or removed calls for."""
    revision_matters: bool
    """It stands for a document kept elsewhere, so a new revision is itself a change for those that depend on it."""
    in_first_release: bool = False
    """Only then does a file's name mark an entry. `LOG-book.md` was a fair name for a page before there were logs."""

    @cached_property
    def prefix(self) -> str:
        return self.example_id.replace(" ", "-").partition("-")[0].lower()


class Declaring(Protocol):
    """A class that declares a kind."""

    about: ClassVar[Kind]


class _Declared(Mapping[str, type[Declaring]]):
    """Each such class in `siltrace.model`, by its kind's name. They are found on first use, as they import this."""

    @cached_property
    def _classes(self) -> dict[str, type[Declaring]]:
        found = set()
        for module in pkgutil.iter_modules(siltrace.model.__path__):
            for value in vars(import_module(f"siltrace.model.{module.name}")).values():
                if isinstance(value, type) and isinstance(vars(value).get("about"), Kind):
                    found.add(value)
        classes: list[type[Declaring]] = sorted(found, key=lambda entry_class: vars(entry_class)["about"].position)
        return {entry_class.about.name: entry_class for entry_class in classes}

    def __getitem__(self, name: str) -> type[Declaring]:
        return self._classes[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._classes)

    def __len__(self) -> int:
        return len(self._classes)


DECLARED = _Declared()
