"""Read the tables of sheets, test procedures and data entries."""

from dataclasses import replace

from siltrace.model.documents import Sat, Sheet
from siltrace.model.entry import TableEntry
from siltrace.model.record import FindingLog
from siltrace.model.srs import Srs
from siltrace.reading.devices.bom_layout import BOM, CABLES
from siltrace.reading.devices.layouts import ACCEPTANCE, DATA, STEPS
from siltrace.reading.devices.shared_boms import bom_renames, is_cable_schedule
from siltrace.reading.formats.grid import Grid
from siltrace.reading.tables.catalogue import Family, renames_of
from siltrace.reading.tables.reader import TableReader


def _prepare(entry: TableEntry, reader: TableReader, settings: Srs) -> None:
    if isinstance(entry, Sat):
        # Format 1 did not read a SAT's tables, so a mistake in one fails no such project.
        reader.log = FindingLog(entry.id, reader.log.findings, error_from_format=2)


def _read(entry: TableEntry, grid: Grid, reader: TableReader, settings: Srs) -> bool:
    """A sheet has two kinds of table."""
    if isinstance(entry, Sheet) and is_cable_schedule(grid, entry, settings):
        reader = replace(reader, layout=CABLES, renames=renames_of(entry, CABLES, settings))
    elif isinstance(entry, Sheet):
        reader = replace(reader, renames=bom_renames(grid, entry, settings))
    return reader.read(grid)


FAMILY = Family(order=20, layouts=(BOM, CABLES, STEPS, ACCEPTANCE, DATA), prepare=_prepare, read=_read)
