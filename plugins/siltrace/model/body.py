"""The Markdown below the front matter, and what in it siltrace expands."""

import posixpath
import re
from dataclasses import dataclass, field
from typing import Literal, NamedTuple
from urllib.parse import unquote

from siltrace.model.findings import Location
from siltrace.model.rows import Table


class Stretch(NamedTuple):
    """Lines of running text, counted from the body's first. Code is in none of them."""

    start: int
    end: int
    is_heading: bool = False


class Placement(NamedTuple):
    """A fenced `siltrace` block."""

    start: int
    end: int
    request: str


class MarkdownLink(NamedTuple):
    target: str
    line: int


class Ignored(NamedTuple):
    """Something that its author has declared not to count."""

    kind: Literal["Row", "Column", "Table", "Tab", "File"]
    name: str
    where: Location
    entry: str = ""


@dataclass(slots=True)
class Body:
    lines: list[str] = field(default_factory=list)
    first_line: int = 1
    """The file's line number of `lines[0]`."""
    prose: list[Stretch] = field(default_factory=list)
    placements: list[Placement] = field(default_factory=list)
    links: list[MarkdownLink] = field(default_factory=list)


@dataclass(slots=True)
class Content:
    """All of an entry that is not front matter."""

    body: Body = field(default_factory=Body)
    tables: list[Table] = field(default_factory=list)
    complete: bool = True
    """False once a table or row was lost to a reported mistake: sums over the rest would be too low."""
    digest: str = ""
    """Changes whenever the entry's file, or a file that it names, does."""
    drawing_file: str = ""
    drawing_digest: str = ""
    other_drawing_digests: tuple[str, ...] = ()
    """Of the same drawing with other line endings, as a review record may know it."""
    table_files: list[str] = field(default_factory=list)
    """The files that `table` names, from the project's root."""
    tabs: dict[tuple[str, str], bool] = field(default_factory=dict)
    """Each tab of those that is not empty, by file and name, and whether this entry reads it."""
    ignored: list[Ignored] = field(default_factory=list)


def local_target(file: str, target: str) -> str:
    """The path from the project's root that a link in `file` leads to; empty for an address or an anchor."""
    path = unquote(re.split("[#?]", target)[0])
    if not path or path.startswith("/") or re.match(r"[A-Za-z][A-Za-z0-9+.-]+:", path):
        return ""
    return posixpath.normpath(posixpath.join(posixpath.dirname(file), path))
