"""Where a new page starts, and which way it lies."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from siltrace.views import document as doc
from siltrace.views.paper.grids import is_wide

FIGURE_SCALE = 0.6
"""Points on paper for each pixel of a figure."""


class Sheets(NamedTuple):
    """Blocks that start on a new page, and run on over as many as they need."""

    is_landscape: bool
    blocks: list[doc.Block]


def _sections(blocks: Iterable[doc.Block]) -> Iterator[list[doc.Block]]:
    """Each starts with its headings, so that no heading is left alone on a page."""
    section: list[doc.Block] = []
    for block in blocks:
        if isinstance(block, doc.Heading) and section and not isinstance(section[-1], doc.Heading):
            yield section
            section = []
        section.append(block)
    if section:
        yield section


def sheets_of(blocks: Iterable[doc.Block], portrait_room: float) -> list[Sheets]:
    """A section with a table that is too wide for an upright page turns its pages."""
    found: list[Sheets] = []
    asked = "portrait"
    for section in _sections(blocks):
        ways = [block.page for block in section if isinstance(block, doc.Heading) and block.page]
        asked = ways[-1] if ways else asked
        is_landscape = asked == "landscape" or any(is_wide(block, portrait_room) for block in section)
        if ways or not found or found[-1].is_landscape != is_landscape:
            found.append(Sheets(is_landscape, []))
        found[-1].blocks.extend(section)
    return found
