"""The names that a project knows, and how to find them among other words."""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from siltrace.model.documents import Fmea
from siltrace.model.entry import Entry
from siltrace.model.fields import HoldsTags
from siltrace.model.function import Function
from siltrace.model.identifiers import Reference, id_key, item_key, tag_key
from siltrace.model.project import Project
from siltrace.model.quantities import normalised
from siltrace.model.rows import BomRow, DataRow, Row, WorksheetRow
from siltrace.model.tags import expanded

NameKind = Literal["entry", "tag", "model", "item"]

_RUN = re.compile(r"[^\W\d_]+|\d+")
_WORD = re.compile(r"[^\W_]+")
_SHORTHAND = re.compile(r"(?: ?/ ?[A-Za-z](?![^\W_]))+")
_LONGEST_NAME = 100
# `U1-XV-101`, `XV-101_OPEN`, `XV-101.3` and `XV-101.pdf` are other names. `XV-101-based` is not.
_GOES_ON_BEFORE = re.compile(r"(?<=[^\W_])|(?<=[^\W_][-_.])")
_GOES_ON_AFTER = re.compile(r"[_.][^\W_]|-(?![a-z]{2,}\b)[^\W_]")
_ANOTHER_NUMBER = re.compile(r"/[0-9]")
_ITEM_NUMBER = re.compile(r"\.([0-9]+)(?![^\W_]|\.[^\W_])")


class Name(NamedTuple):
    kind: NameKind
    key: str
    """The same for all of its spellings. An item's is its FMEA's key, a colon and its own."""


class Found(NamedTuple):
    start: int
    end: int
    names: list[Name]
    """Several where a tag is spelt like an ID or a model."""
    members: tuple[str, ...] = ()
    """The tags that it stands for, if it is a shorthand."""


class Names:
    """Every ID, tag and model of a project, as it is spelt where it is first found."""

    def __init__(self, project: Project) -> None:
        self.project = project
        self.spelling = {Name("entry", key): entry.id for key, entry in project.entries.items()}
        self.items: dict[str, list[Fmea]] = {}
        for entry in project.entries.values():
            for tag in _tags_in(entry):
                self.spelling.setdefault(Name("tag", tag.key), tag.text)
            for model in filter(None, _models_in(entry)):
                self.spelling.setdefault(Name("model", tag_key(model)), model)
        for fmea in project.of(Fmea):
            for key in {item_key(row.item) for row in fmea.rows(WorksheetRow)}:
                self.items.setdefault(key, []).append(fmea)
        self._first_runs = {run[0] for text in self.spelling.values() if (run := _RUN.search(text.lower()))}
        self._most_words = 1 + max((len(_WORD.findall(text)) for text in self.spelling.values()), default=0)

    def called(self, text: str) -> list[Name]:
        """What a whole key or cell may mean."""
        names = [Name("entry", id_key(text)), Name("tag", tag_key(text)), Name("model", tag_key(text))]
        return [name for name in names if name in self.spelling]

    def in_words(self, text: str, start: int, end: int, *, is_path: bool = False) -> Iterator[Found]:
        """The names in running text, the longest first. In a live value's path, a full stop ends a name."""
        done = start
        for word in _WORD.finditer(text, start, end):
            run = _RUN.match(word[0].lower())
            if word.start() < done or not run or run[0] not in self._first_runs:
                continue
            has_sign = word.start() > start and text[word.start() - 1] in "+=-"
            for first in (word.start() - 1, word.start()) if has_sign else (word.start(),):
                is_inside = not is_path and first > start and _GOES_ON_BEFORE.match(text, first)
                if not is_inside and (found := self._starting_at(text, first, end, is_path)):
                    yield found
                    done = found.end
                    break

    def _starting_at(self, text: str, start: int, end: int, is_path: bool) -> Found | None:
        line = text[start : min(end, start + _LONGEST_NAME)].partition("\n")[0]
        for length in reversed([word.end() for word in _WORD.finditer(line)][: self._most_words]):
            written, last = line[:length], start + length
            more = _SHORTHAND.match(text, last, end)
            if more and len(members := expanded(written + more[0])) > 1:
                if any(Name("tag", tag_key(member)) in self.spelling for member in members):
                    return Found(start, more.end(), [], tuple(members))
                continue
            names = [name for name in self.called(written) if self._is_meant(name, written)]
            if _ANOTHER_NUMBER.match(text, last, end):
                names = [name for name in names if name.kind == "entry"]
            if names and (is_path or not _GOES_ON_AFTER.match(text, last, end) or self._owns(names[0], text, last)):
                return Found(start, last, names)
        return None

    def _is_meant(self, name: Name, written: str) -> bool:
        """A name that could be any word or figure counts only in its own keys and columns."""
        spelling = self.spelling[name]
        if spelling.isalpha() or not any(map(str.isalpha, spelling)):
            return False
        if name.kind == "model" or (" " in written and not re.search(r" [0-9]", written)):
            return written == spelling
        return name.kind == "entry" or normalised(written) == normalised(spelling)

    def _owns(self, name: Name, text: str, end: int) -> bool:
        """Whether this is the FMEA in `FMEA 201.1.3`, which names its item 3."""
        number = _ITEM_NUMBER.match(text, end)
        return bool(number and any(Name("entry", fmea.key) == name for fmea in self.items.get(number[1], ())))


def _tags_in(entry: Entry) -> Iterator[Reference]:
    for row in entry.rows(Row):
        yield from getattr(row, "tags", ())
    for record in entry.records():
        fields = type(record).model_fields
        for key in record.origin.typed:
            # These two also take what is no tag: a failure mode, and an FMEA's item.
            if key in fields and HoldsTags in fields[key].metadata and key not in ("exclusions", "untested"):
                yield from getattr(record, key)
    if isinstance(entry, Function):
        yield from entry.effects
        for group in entry.subsystems:
            yield from group.tags()


def _models_in(entry: Entry) -> Iterator[str]:
    if isinstance(entry, Fmea):
        yield entry.model
    yield from (row.text("model") for row in entry.rows(Row) if isinstance(row, BomRow | DataRow))
