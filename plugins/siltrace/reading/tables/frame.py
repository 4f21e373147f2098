"""A grid in which the table's header and its last row are settled."""

from dataclasses import dataclass, field

from siltrace.model.findings import BadInput
from siltrace.model.rows import Form
from siltrace.reading.formats.grid import Grid


@dataclass(slots=True)
class FramedGrid(Grid):
    """Its header is one row, however many it had in the file, and its footer is cut off."""

    whole: Grid = field(kw_only=True)
    """As it was loaded."""
    header_lines: range = range(0)
    """Empty where the header is still to be looked for."""
    last_row: int | None = None
    is_header_stated: bool = False
    """By `header_row`, as opposed to found."""
    refusals: list[BadInput] = field(default_factory=list)
    """Each with its line: data that the frame would leave out."""
    form: Form | None = None
    """Set if it was turned from a form. `whole` is then turned too."""

    def content(self) -> list[object]:
        return [*Grid.content(self), *map(str, self.refusals)]


def form_of(grid: Grid) -> Form | None:
    return grid.form if isinstance(grid, FramedGrid) else None
