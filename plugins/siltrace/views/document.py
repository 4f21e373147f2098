"""A page's parts, before they become HTML, Markdown or a spreadsheet. A `str` is always text, never markup."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Literal

from siltrace import display
from siltrace.model.entry import Entry

Tone = Literal["good", "bad", "warn", "plain"]
SYMBOLS: dict[Tone, str] = {"good": "✓", "bad": "✗", "warn": "!", "plain": ""}
"""No meaning rests on colour alone."""


@dataclass(slots=True)
class Link:
    text: str
    target: str
    """An entry's key, `page:NAME`, `file:PATH`, `print:KEY`, `url:ADDRESS`, or empty for this page."""
    anchor: str = ""


@dataclass(slots=True)
class Badge:
    text: str
    tone: Tone = "plain"

    @property
    def label(self) -> str:
        return f"{SYMBOLS[self.tone]} {self.text}".strip()


@dataclass(slots=True)
class Number:
    text: str
    value: float | None
    style: Literal["scientific", "percent", "plain"] = "plain"


@dataclass(slots=True)
class Styled:
    style: Literal[
        "strong", "code", "muted", "tag", "line", "paste", "due", "as-of", "emphasis", "sub", "sup", "struck"
    ]
    """A `line` starts a new line; a `tag` is never broken across lines; `paste` keeps its spacing, to be copied.

    The script holds the date in a `due` or an `as-of` against the reader's clock.
    """
    content: "Inline"


Inline = str | Link | Badge | Number | Styled | tuple["Inline", ...]


@dataclass(slots=True)
class Heading:
    text: str
    anchor: str
    level: int = 2
    page: Literal["", "portrait", "landscape"] = ""
    """On paper it starts a new page. The pages lie this way until another heading says otherwise."""
    is_changed: bool = False


@dataclass(slots=True)
class Paragraph:
    content: Inline
    style: Literal["", "note", "actions", "status"] = ""
    is_changed: bool = False
    """It differs from the last revision, and has a bar in the margin."""


@dataclass(slots=True)
class Bullets:
    items: Sequence[Inline]
    is_checklist: bool = False
    first_number: int | None = None
    """Of a numbered list."""
    changed: frozenset[int] = frozenset()
    """The positions of the items that have a change bar."""


@dataclass(slots=True)
class Table:
    caption: str
    headers: Sequence[str]
    rows: Sequence[Sequence[Inline]]
    footer: Sequence[Sequence[Inline]] = ()
    anchors: Sequence[str] = ()
    style: Literal["", "register", "wide", "form", "steps", "ticks", "matrix"] = ""
    """A `register` or `wide` table sorts and filters. A `form` has room to write in, as have `steps` and `ticks`,
    whose columns are always the same.
    """
    changed: frozenset[int] = frozenset()
    """The positions of the rows that have a change bar. The footer's rows follow the others."""


@dataclass(slots=True)
class Matrix:
    """Causes in rows, and effects in narrow columns whose headers are written upright."""

    title: str
    legend: Sequence[Inline]
    headers: Sequence[str]
    """Of the columns that describe a cause."""
    effects: Sequence[tuple[str, str, str]]
    """The service, tag and action of each further column."""
    groups: Sequence[Sequence[Sequence[Inline]]]
    """Rows that belong together."""
    shared: int = 0
    """How many leading cells are the same in all rows of a group, and may be drawn once."""
    changed: frozenset[int] = frozenset()
    """The positions of the rows that have a change bar, counted through all groups."""


@dataclass(slots=True)
class Facts:
    pairs: Sequence[tuple[str, Inline]]
    changed: frozenset[int] = frozenset()
    """The positions of the pairs that have a change bar."""


@dataclass(slots=True)
class Tile:
    label: str
    value: Inline
    note: Inline = ""


@dataclass(slots=True)
class Banner:
    tone: Tone
    title: str
    content: Inline = ""
    tiles: Sequence[Tile] = ()
    is_changed: bool = False


@dataclass(slots=True)
class Figure:
    name: str
    svg: str
    description: str
    is_changed: bool = False


@dataclass(slots=True)
class Picture:
    file: str
    description: str


@dataclass(slots=True)
class Fold:
    title: str
    anchor: str
    blocks: "Sequence[Block]"


Block = Heading | Paragraph | Bullets | Table | Matrix | Facts | Banner | Figure | Picture | Fold


def link(entry: Entry, anchor: str = "", text: str = "") -> Link:
    return Link(text or entry.id, entry.key, anchor)


def joined(items: Sequence[Inline], separator: str = ", ") -> Inline:
    return tuple(part for position, item in enumerate(items) for part in ((separator, item) if position else (item,)))


def lines(items: Sequence[Inline]) -> Inline:
    return tuple(Styled("line", item) for item in items)


def links(entries: Sequence[Entry]) -> Inline:
    return joined([link(entry) for entry in entries])


def tags(names: Sequence[str]) -> Inline:
    return joined([Styled("tag", name) for name in names])


def strong(content: Inline) -> Styled:
    return Styled("strong", content)


def muted(content: Inline) -> Styled:
    return Styled("muted", content)


def due_date(day: date) -> Styled:
    return Styled("due", day.isoformat())


def status_date(day: date) -> Styled:
    return Styled("as-of", f"Status on {day}")


def with_code(message: str) -> Inline:
    """A finding's words, where `backticks` mark what to type."""
    parts = message.split("`")
    if len(parts) % 2 == 0:
        return message
    return tuple(Styled("code", part) if position % 2 else part for position, part in enumerate(parts))


def note(content: Inline) -> Paragraph:
    return Paragraph(content, "note")


def scientific(value: float | None, *limits: float | None) -> Number:
    return Number(display.scientific(value, *limits), value, "scientific")


def percent(value: float | None, *limits: float | None) -> Number:
    return Number(display.percent(value, *limits), value, "percent")


def whole(value: int | None) -> Number:
    return Number(display.UNKNOWN if value is None else str(value), value)


def duration(hours: float | None) -> Number:
    return Number(display.duration(hours), hours)


def met(is_met: bool | None, yes: str = "Met", no: str = "Not met") -> Badge:
    return Badge("Unknown", "warn") if is_met is None else Badge(yes, "good") if is_met else Badge(no, "bad")


def text_of(content: Inline) -> str:
    if isinstance(content, str):
        return content
    if isinstance(content, tuple):
        return "".join(map(text_of, content))
    if isinstance(content, Styled):
        return ("\n" if content.style == "line" else "") + text_of(content.content)
    return content.text


def without_column(table: Table, header: str) -> Table:
    def kept(row: Sequence[Inline]) -> list[Inline]:
        return [cell for name, cell in zip(table.headers, row, strict=True) if name != header]

    headers = [name for name in table.headers if name != header]
    return replace(table, headers=headers, rows=list(map(kept, table.rows)), footer=list(map(kept, table.footer)))


def without_empty_columns(table: Table, keep: int = 1) -> Table:
    used = [
        index
        for index in range(len(table.headers))
        if index < keep or any(row[index] not in ("", ()) for row in table.rows)
    ]
    if len(used) < len(table.headers):
        table.headers = [table.headers[index] for index in used]
        table.rows = [[row[index] for index in used] for row in table.rows]
        table.footer = [[row[index] for index in used] for row in table.footer]
    return table
