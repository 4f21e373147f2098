"""Read an FMEA, which has either safety worksheets or reliability worksheets."""

from siltrace.model.documents import Fmea
from siltrace.model.entry import Entry, TableEntry
from siltrace.model.srs import Srs
from siltrace.reading.fmea.layouts import RELIABILITY, SAFETY
from siltrace.reading.fmea.recognition import unsupported
from siltrace.reading.formats.grid import Grid
from siltrace.reading.tables.catalogue import Family
from siltrace.reading.tables.headers import score
from siltrace.reading.tables.layout import Layout
from siltrace.reading.tables.reader import TableReader


def _layout_of(fmea: Entry, grids: list[Grid]) -> Layout:
    assert isinstance(fmea, Fmea)
    if fmea.function or fmea.system or fmea.model:
        return RELIABILITY if fmea.is_reliability else SAFETY
    # Its function names it, or which it is was lost to a mistake that has its own finding. So go by the tables.
    headers = [grid.rows[0][1] for grid in grids if grid.rows]
    return max(SAFETY, RELIABILITY, key=lambda layout: sum(score(row, layout) for row in headers))


def _prepare(fmea: TableEntry, reader: TableReader, settings: Srs) -> None:
    """Tells the reader which diagnostics are declared, and whether the rows name devices."""
    assert isinstance(fmea, Fmea)
    reader.dialect = reader.dialect._replace(diagnostics=(fmea.diagnostics, settings.diagnostics))
    is_named_by_function = settings.derives_links and all(map(fmea.lacks, ("function", "system", "model")))
    if fmea.system or is_named_by_function:
        return
    if fmea.model and not fmea.function:
        reader.dialect = reader.dialect._replace(device_tags="refused")
    elif fmea.model or not fmea.function:
        # What it analyses is in doubt, and that has its own finding.
        reader.dialect = reader.dialect._replace(device_tags="optional")


FAMILY = Family(
    order=10, layouts=(SAFETY, RELIABILITY), only_layout=_layout_of, prepare=_prepare, unsupported=unsupported
)
