"""Every family of tables. A folder of `reading/` is one if it has a `family.py` that declares a `FAMILY`."""

import pkgutil
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

import siltrace.reading
from siltrace.model.entry import Entry, TableEntry
from siltrace.model.findings import BadInput
from siltrace.model.quantities import normalised
from siltrace.model.srs import Srs
from siltrace.reading.formats.grid import Grid
from siltrace.reading.tables.layout import IGNORE, Layout, header

if TYPE_CHECKING:
    from siltrace.reading.tables.headers import Match
    from siltrace.reading.tables.reader import TableReader


def _read_as_it_stands(entry: TableEntry, grid: Grid, reader: "TableReader", settings: Srs) -> bool:
    return reader.read(grid)


@dataclass(frozen=True, kw_only=True)
class Family:
    """Kinds of table that belong together, and how the entries that hold them are read."""

    order: int
    """Its place in the manual. Of two layouts that fit a table equally well, the earlier is taken."""
    layouts: tuple[Layout, ...]
    only_layout: Callable[[Entry, list[Grid]], Layout] | None = None
    """Where an entry reads only one of the layouts that its kind lists: which."""
    prepare: Callable[[TableEntry, "TableReader", Srs], None] | None = None
    """Sets an entry's reader up, before its first table."""
    read: Callable[[TableEntry, Grid, "TableReader", Srs], bool] = _read_as_it_stands
    """Chooses a grid's layout and reads it. False if the grid was meant as none of them."""
    unsupported: Callable[[list[str], "Match"], BadInput | None] | None = None
    """Why no mapping can help a table with these headers."""
    finds_own_header: bool = False
    """Its `read` takes each grid as it was loaded, and applies `header_row` and `last_row` itself."""
    goes_first_in: tuple[str, ...] = ()
    """The kinds of entry whose files it is offered before their own family. Its tables must be unmistakable."""


@cache
def families() -> tuple[Family, ...]:
    folders = pkgutil.iter_modules(siltrace.reading.__path__, "siltrace.reading.")
    names = [f"{folder.name}.family" for folder in folders if folder.ispkg]
    found = [import_module(name).FAMILY for name in names if find_spec(name)]
    return tuple(sorted(found, key=lambda family: family.order))


@cache
def all_layouts() -> dict[str, Layout]:
    return {layout.name: layout for family in families() for layout in family.layouts}


def family_of(entry: Entry) -> Family | None:
    """None for a kind of entry that holds no tables."""
    return _family_with(entry.about.tables)


@cache
def _family_with(layouts: tuple[str, ...]) -> Family | None:
    return next((one for one in families() for layout in one.layouts if layout.name in layouts), None)


def families_for_files(entry: Entry, own: Family) -> list[Family]:
    return [*(one for one in families() if entry.about.name in one.goes_first_in), own]


@cache
def design_layouts() -> tuple[Layout, ...]:
    """Those whose headers say something wherever they stand."""
    return tuple(layout for layout in all_layouts().values() if not layout.has_everyday_headers)


@cache
def multiplier_words() -> frozenset[str]:
    """Headers like Quantity, which tell no kind of table and number no rows."""
    return frozenset(name for layout in all_layouts().values() for name in layout.multipliers)


def is_column(name: str) -> bool:
    """Whether this is a header of one of the design layouts."""
    return any(header(name).word in layout.spellings for layout in design_layouts())


def project_renames(columns: dict[str, str], layout: Layout) -> tuple[tuple[str, str], ...]:
    """The part of the SRS entry's `columns` that concerns one kind of table."""
    renames = []
    for own, known in columns.items():
        is_ignored = normalised(known) == IGNORE
        target = known if is_column(known) else own
        if layout.shares_header(target) and layout.telling_column(header(own).word):
            continue  # `Type: Class` is meant for worksheets, and must not take a BOM's Type away
        if is_ignored or header(target).word in layout.spellings:
            renames.append((own, known))
    return tuple(renames)


def renames_of(entry: TableEntry, layout: Layout, settings: Srs) -> tuple[tuple[str, str], ...]:
    """The SRS entry's `columns`, and then the entry's own."""
    return project_renames(settings.columns, layout) + tuple(entry.columns.items())
