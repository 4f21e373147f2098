"""What every entry has."""

import datetime
from collections.abc import Iterator
from functools import cached_property
from typing import Annotated, Any, ClassVar, TypeVar

from pydantic import Field

from siltrace.model.about import DECLARED, Kind
from siltrace.model.body import Content
from siltrace.model.declaration import FROM_DEFAULTS, OWN
from siltrace.model.duties import (
    AS_KIND,
    SIGNING,
)
from siltrace.model.encodings import Encoding
from siltrace.model.fields import (
    PAIRS,
    Anything,
    Choice,
    ConvertedBy,
    Date,
    Evidence,
    Link,
    Many,
    WordList,
    Words,
    is_answer,
    mapping,
    scalar,
)
from siltrace.model.findings import BadInput, quoted
from siltrace.model.identifiers import Reference, id_key
from siltrace.model.mapping import Columns, HeaderRow, LastRow, OwnValues, SkipRows
from siltrace.model.record import Internal, Record, key
from siltrace.model.rows import Row
from siltrace.model.weakens import (
    AS_READ,
    JUDGED,
    NEUTRAL,
    down,
)

SomeRow = TypeVar("SomeRow", bound=Row)


def _references(value: Any) -> dict[Reference, str]:
    """Without its revision, nobody could tell later whether a document has moved on."""
    found = {}
    for name, revision in mapping(value).items():
        where = value.places[name]
        if not is_answer(scalar(revision)):
            raise BadInput(f"{quoted(name)} has no revision.", "Write its revision or date after it.", line=where.line)
        found[Reference(name, id_key(name), where)] = str(revision).strip()
    return found


class Revision(Record):
    required = ("revision",)

    revision: Words = key("The revision letter or number", NEUTRAL, SIGNING, OWN, "")
    date: Date = key("When it was issued", NEUTRAL, SIGNING, OWN)
    description: Words = key("What changed, and why", NEUTRAL, SIGNING, OWN, "")
    prepared_by: Evidence = key("Who prepared it", NEUTRAL, SIGNING, OWN, "")
    approved_by: Evidence = key("Who approved it", NEUTRAL, SIGNING, OWN, "")


class Entry(Record):
    required: ClassVar[tuple[str, ...]] = ("id", "title")
    about: ClassVar[Kind]

    id: Words = key("The entry's ID; its prefix gives the kind", AS_READ, AS_KIND, OWN, "")
    title: Words = key("A short name", NEUTRAL, AS_KIND, FROM_DEFAULTS, "")
    kind: Annotated[str | None, Choice.among(DECLARED)] = key(
        "The kind, where the ID follows a scheme of your own", AS_READ, AS_KIND, OWN
    )
    description: Words = key("A sentence or two", JUDGED, AS_KIND, FROM_DEFAULTS, "")
    tags: WordList = key("Free labels", NEUTRAL, AS_KIND, FROM_DEFAULTS, ())
    number: Words = key("The document's number in the client's system", NEUTRAL, SIGNING, OWN, "")
    part_of: Link = key(
        "The document whose revision, date, status, signatures and history it has", NEUTRAL, SIGNING, FROM_DEFAULTS
    )
    revision: Words = key("The revision letter or number", NEUTRAL, SIGNING, FROM_DEFAULTS, "")
    date: Date = key("When this revision was issued or last revalidated", NEUTRAL, SIGNING, FROM_DEFAULTS)
    status: Annotated[str, Choice("draft", "review", "approved")] = key(
        "Where it stands in approval",
        down("Status set back", "approved", "review", "draft") | NEUTRAL,
        SIGNING,
        FROM_DEFAULTS,
        "draft",
        shows_default=True,
    )
    prepared_by: Evidence = key("Who prepared it", NEUTRAL, SIGNING, FROM_DEFAULTS, "")
    reviewed_by: Evidence = key("Who reviewed it; not its preparer", NEUTRAL, SIGNING, FROM_DEFAULTS, "")
    approved_by: Evidence = key("Who approved it", NEUTRAL, SIGNING, FROM_DEFAULTS, "")
    revisions: Many[Revision] = key("The revision history", NEUTRAL, SIGNING, FROM_DEFAULTS, ())
    references: Annotated[dict[Reference, str], ConvertedBy(_references), PAIRS] = key(
        "Each document that it rests on, to that document's revision", JUDGED, AS_KIND, FROM_DEFAULTS, {}
    )
    custom: Anything = key("Keys of your own; shown, and compared in reviews", JUDGED, AS_KIND, FROM_DEFAULTS, {})

    content: Internal[Content] = Field(default_factory=Content, repr=False)

    @cached_property
    def key(self) -> str:
        return id_key(self.id)

    @property
    def file(self) -> str:
        return self.origin.where.file

    @property
    def review_due(self) -> datetime.date | None:
        """Five years after its latest date (SRS standard 8.2, FMEA standard 12.2)."""
        latest = max(filter(None, (self.date, *(revision.date for revision in self.revisions))), default=None)
        if latest is None:
            return None
        return latest.replace(year=latest.year + 5, day=min(latest.day, 28) if latest.month == 2 else latest.day)

    def named(self, name: str) -> tuple[Reference, ...]:
        value = getattr(self, name)
        return (value,) if isinstance(value, Reference) else value or ()

    def rows(self, row_type: type[SomeRow]) -> Iterator[SomeRow]:
        return (row for table in self.content.tables for row in table.rows if isinstance(row, row_type))


CONTROL_KEYS = tuple(name for name, declared in Entry.declarations.items() if declared.duty is SIGNING)
SIGNED_KEYS = tuple(name for name in CONTROL_KEYS if name not in ("number", "part_of"))
"""What `part_of` gives."""


class TableEntry(Entry):
    """An entry whose tables may stand in files beside it."""

    table: WordList = key(
        "CSV, TSV or XLSX files that hold its tables; `file.xlsx#Name` picks one tab", AS_READ, AS_KIND, OWN, ()
    )
    encoding: Encoding = key("The code page of its CSV files, where that is not UTF-8", AS_READ, AS_KIND, OWN, "")
    header_row: HeaderRow = key("The row or rows of the header in its files, like 19-21", JUDGED, AS_KIND, OWN, "")
    last_row: LastRow = key("The table's last row in its files, above any totals and notes", JUDGED, AS_KIND, OWN)
    columns: Columns = key(
        "Your header to siltrace's column, for headers that it cannot guess", AS_READ, AS_KIND, OWN, {}
    )
    values: OwnValues = key(
        "Your text in a cell to the value that it stands for, in any column or under one's name",
        AS_READ,
        AS_KIND,
        OWN,
        (),
    )
    skip_rows: SkipRows = key("A row's number to the reason why it must not count", AS_READ, AS_KIND, OWN, {})
