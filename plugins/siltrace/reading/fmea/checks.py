"""What is checked once a worksheet, or all those of an FMEA, have been read."""

from dataclasses import replace

from siltrace.display import listed
from siltrace.model.body import Content
from siltrace.model.findings import BadInput, Finding
from siltrace.model.record import FindingLog
from siltrace.model.rows import Table
from siltrace.reading.fmea import multipliers
from siltrace.reading.tables.cells import NOT_GIVEN
from siltrace.reading.tables.reader import TableReader


def refuse_tags(reader: TableReader, table: Table) -> None:
    """Refuses device tags in the FMEA of a model. A row that is meant for one device would count for all."""
    if reader.dialect.device_tags != "refused":
        return
    if tagged := [row for row in table.rows if row.text("tag") not in NOT_GIVEN]:
        problem = "This FMEA has a `model`, so its rows hold for every device of that model and take no Device tag."
        hint = "Delete the column. To analyse single devices, write `function` and `sheets` in place of `model`."
        reader.lose(BadInput(problem, hint, rule="invalid-table"), tagged[0].at("tag"))


def check_multipliers(reader: TableReader) -> None:
    """Refuses a missing share or count, which would lose a part of λ."""
    for fault, device, where in multipliers.faults(reader.content.tables) if reader.content.complete else ():
        reader.lose(fault, where, device)


def check_safety_worksheets(reader: TableReader) -> None:
    check_multipliers(reader)
    if reader.content.complete:
        _report_dropped_modes(reader)


def _report_dropped_modes(reader: TableReader) -> None:
    """An ignored worksheet may be an old copy. It may not be the only place where a failure mode stands."""
    dialect = reader.dialect._replace(skip_rows={})
    aside = TableReader(reader.layout, reader.renames, FindingLog(""), Content(), dialect=dialect)
    for grid in reader.ignored:
        aside.read(replace(grid, rows=list(grid.rows)))
    counted_items = {row.text("item") for table in reader.content.tables for row in table.rows}
    for table in aside.content.tables:
        if dropped := [row.text("item") for row in table.rows if row.text("item") not in counted_items]:
            problem = f"This worksheet is ignored, but no other in this FMEA has its items {listed(dropped)}."
            hint = "Do not ignore it. If these failure modes no longer apply, delete them or move them to a plain page."
            reader.log.findings[Finding("invalid-table", reader.log.entry, "table", table.where, problem, hint)] = None
