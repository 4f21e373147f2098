"""Parts of several pages, joined into one document."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Literal

from siltrace.model.entry import Entry
from siltrace.model.identifiers import slug
from siltrace.views import document as doc
from siltrace.views.addresses import numbered_names
from siltrace.views.document import Block, Inline

Orientation = Literal["", "portrait", "landscape"]
Rewording = Callable[[Inline], Inline]


def reworded(block: Block, change: Rewording) -> Block:
    """The block with a change made to each of its cells, items and paragraphs."""

    def rows(old: Sequence[Sequence[Inline]]) -> list[list[Inline]]:
        return [[change(cell) for cell in row] for row in old]

    match block:
        case doc.Paragraph():
            return replace(block, content=change(block.content))
        case doc.Bullets():
            return replace(block, items=[change(item) for item in block.items])
        case doc.Table():
            return replace(block, rows=rows(block.rows), footer=rows(block.footer))
        case doc.Matrix():
            return replace(block, legend=[change(line) for line in block.legend], groups=list(map(rows, block.groups)))
        case doc.Facts():
            return replace(block, pairs=[(label, change(value)) for label, value in block.pairs])
        case doc.Banner():
            tiles = [doc.Tile(tile.label, change(tile.value), change(tile.note)) for tile in block.tiles]
            return replace(block, content=change(block.content), tiles=tiles)
    return block


def with_links(content: Inline, change: Callable[[doc.Link], Inline]) -> Inline:
    if isinstance(content, str):
        return content
    if isinstance(content, tuple):
        return tuple([with_links(part, change) for part in content])
    if isinstance(content, doc.Styled):
        return doc.Styled(content.style, with_links(content.content, change))
    return change(content) if isinstance(content, doc.Link) else content


def _unfolded(blocks: Iterable[Block], deeper: int) -> Iterator[Block]:
    """A fold becomes a section, one level below the heading that it stands under."""
    level = 1 + deeper
    for block in blocks:
        if isinstance(block, doc.Fold):
            yield doc.Heading(block.title, block.anchor, min(level + 1, 6))
            yield from _unfolded(block.blocks, level - 1)
        elif isinstance(block, doc.Heading):
            level = min(block.level + deeper, 6)
            yield replace(block, level=level)
        else:
            yield block


def anchor_of(owner: str, anchor: str = "") -> str:
    """Where a part of an entry's page stands in a document."""
    return f"{slug(owner)}--{anchor}" if anchor else slug(owner)


class Assembly:
    """Takes sections in turn. Each belongs to an entry, or to a name of its own, and its anchors start with that."""

    def __init__(self) -> None:
        self._blocks: list[tuple[str, Block]] = []
        self._anchors: set[str] = set()

    def _free(self, anchor: str) -> str:
        free = next(name for name in numbered_names(anchor) if name not in self._anchors)
        self._anchors.add(free)
        return free

    def add(
        self, owner: Entry | str, title: str, blocks: Sequence[Block], level: int = 1, page: Orientation = ""
    ) -> None:
        """A section under its title. Its own headings, which start at level 2, go below that."""
        key = owner if isinstance(owner, str) else owner.key
        for block in (doc.Heading(title, "", level, page), *_unfolded(blocks, level - 1)):
            placed = block
            if isinstance(block, doc.Heading):
                placed = replace(block, anchor=self._free(anchor_of(key, block.anchor)))
            elif isinstance(block, doc.Table) and block.anchors:
                placed = replace(block, anchors=[name and self._free(anchor_of(key, name)) for name in block.anchors])
            self._blocks.append((key, placed))

    def blocks(self) -> list[Block]:
        """With each link led to its place in this document, if it has one."""
        owner = ""

        def led(link: doc.Link) -> Inline:
            key = link.target.removeprefix("page:") or owner
            for anchor in (anchor_of(key, link.anchor), anchor_of(key)) if ":" not in key else ():
                if anchor in self._anchors:
                    return doc.Link(link.text, "", anchor)
            return link if link.target else link.text

        found = []
        for owner, block in self._blocks:  # noqa: B007 (`led` reads it)
            found.append(reworded(block, lambda content: with_links(content, led)))
        return found
