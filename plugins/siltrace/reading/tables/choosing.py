"""Which kind of table a grid is, where an entry reads several kinds."""

from collections.abc import Callable, Sequence

from siltrace.reading.formats.grid import Grid
from siltrace.reading.tables.headers import Renames, header_position, match
from siltrace.reading.tables.layout import Layout


def layout_for(grid: Grid, candidates: Sequence[Layout], renames: Callable[[Layout], Renames]) -> Layout | None:
    """The most columns decide, so that a table with one missing is reported and not taken for a smaller kind."""
    meant = []
    for layout in candidates if grid.rows else ():
        headers = grid.rows[header_position(grid, layout, renames(layout))][1]
        found = match(tuple(headers), layout, renames(layout))
        if found.is_meant:
            meant.append(found)
    if not meant:
        return None
    return max(meant, key=lambda found: (len(found.columns), found.is_whole)).layout
