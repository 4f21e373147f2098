"""What a module in `views/kinds` declares, and the parts from which it lays out its page."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from siltrace.assessment import Assessment
from siltrace.model import rows
from siltrace.model.entry import Entry
from siltrace.views import document as doc
from siltrace.views.document import Block
from siltrace.views.pages import common

EntrySection = Callable[[Assessment, Any], list[Block]]
"""Draws one part of an entry's page."""
TableDrawing = Callable[[Assessment, Any, rows.Table], doc.Table]
"""Draws one of an entry's own tables, with its computed columns."""


@dataclass(frozen=True)
class Passage:
    """Some lines of an author's text, which may be that of the entry's typical."""

    author: Entry
    start: int
    end: int
    tables: Sequence[tuple[tuple[int, int], list[Block]]]
    """The lines of each table in that text, and what is drawn in their place."""

    @property
    def lines(self) -> list[str]:
        return self.author.content.body.lines[self.start : self.end]


class Layout(NamedTuple):
    """What stands above the author's own text, and what below it."""

    above: list[Block]
    below: list[Block]
    text: Sequence[Passage | Block] = ()
    """In place of the author's text as it stands: its passages, with other parts between them."""


@dataclass(frozen=True, kw_only=True)
class Skeleton:
    """What `siltrace new` writes for a kind, beyond the keys and meanings that its class gives."""

    also_needed: tuple[str, ...] = ()
    """Keys that are not required, but that nearly every entry needs. They stand empty, to be filled in."""
    headers: tuple[str, ...] = ()
    """The columns of its empty table."""
    tables: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """For a kind with several tables: the columns of each, by its heading."""
    examples: Mapping[str, str] = field(default_factory=dict)
    """For a key whose form is hard to guess: the YAML that follows its colon."""


@dataclass(frozen=True, kw_only=True)
class KindPage:
    """How the entries of one kind are shown, in the site and in every export."""

    kind: type[Entry]
    layout: Callable[[Assessment, Any], Layout]
    """Its own sections. The status line, findings, links and document control are put around them."""
    skeleton: Skeleton
    draw_table: TableDrawing | None = None
    """Needed if the kind reads tables."""
    blocks: Mapping[str, EntrySection] = field(default_factory=dict)
    """The sections that an author can place with a `siltrace` block, by the name to write there."""
    is_printed: bool = False
    """It is a controlled document, with a print view and a PDF."""
    is_form: bool = False
    """Its print goes to the field, without what stands below the text."""
    is_wide: bool = False
    """Its tables need the room of the table of contents."""
    places_findings: bool = False
    """Its layout shows the findings itself, so they are not put at the top."""
    text_heading: str = ""
    """Stands over the author's text, unless that starts with a heading."""


def titled(title: str, blocks: list[Block], anchor: str = "") -> list[Block]:
    """A section under its heading. An empty section has no heading either."""
    if not blocks:
        return []
    return [doc.Heading(title, anchor or title.lower().replace(" ", "-")), *blocks]


def drawn_table(assessment: Assessment, entry: Entry, table: rows.Table, draw: TableDrawing) -> list[Block]:
    return [draw(assessment, entry, table), *common.remarks(table.remarks)]


def attached_tables(assessment: Assessment, entry: Entry, draw: TableDrawing) -> list[Block]:
    """The tables from files beside the entry. One in its text is drawn where it stands."""
    blocks: list[Block] = []
    for table in entry.content.tables:
        if not table.span:
            blocks += drawn_table(assessment, entry, table, draw)
    return blocks


def all_tables(draw: TableDrawing) -> EntrySection:
    """The block that shows every table of an entry, wherever it is kept."""

    def section(assessment: Assessment, entry: Entry) -> list[Block]:
        return [block for table in entry.content.tables for block in drawn_table(assessment, entry, table, draw)]

    return section
