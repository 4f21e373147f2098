"""The ways past an odd cell or row in a file that its author may not edit: `values` and `skip_rows`."""

from collections.abc import Iterable
from dataclasses import replace

from siltrace.model.entry import Entry
from siltrace.model.findings import Finding, Location, quoted
from siltrace.model.log_rows import LogRow
from siltrace.model.paste import mapping_lines, yaml_text
from siltrace.model.rows import Row, Table
from siltrace.reading.formats.shapes import is_number
from siltrace.reading.formats.spreadsheet_errors import is_spreadsheet_error
from siltrace.reading.tables.own_words import column_name

_MOST_OFFERS = 200


def is_about_a_row(finding: Finding) -> bool:
    return finding.rule in ("invalid-value", "missing-field") and finding.severity == "error" and not finding.paste


def odd_cell(finding: Finding, row: Row) -> int | None:
    """The position of the cell that a finding quotes."""
    named = [
        index
        for index, cell in enumerate(row.cells)
        if cell and (cell if is_spreadsheet_error(cell) else quoted(cell)) in finding.problem
    ]
    unread = [index for name, index in row.table.columns.items() if name in row.unread]
    headers = row.table.headers
    return max(named, key=lambda index: (f"{headers[index]}:" in finding.problem, index in unread), default=None)


def row_at(where: Location, tables: Iterable[Table]) -> Row | None:
    for table in tables:
        if (table.where.file, table.sheet) == (where.file, where.cell.rpartition("!")[0]):
            for row in table.rows:
                if where in map(row.at, row.unread) if table.form else row.line == where.line:
                    return row
    return None


def offers(found: Iterable[tuple[Finding, Row | None]]) -> dict[Finding, tuple[Row, int | None]]:
    """The findings that should offer a way on, each with its row, and its cell if another value could help."""
    chosen: dict[Finding, tuple[Row, int | None]] = {}
    seen: set[object] = set()
    for finding, row in found:
        if row is None or not is_about_a_row(finding):
            continue
        index = odd_cell(finding, row)
        if index is not None and is_number(row.cells[index]):
            continue  # it is a mistake, or its column lacks a unit
        if index is None and finding.rule != "missing-field":
            continue
        same = row if index is None else (row.table, index, row.cells[index])
        if same not in seen:
            seen.add(same)
            chosen[finding] = row, index
    return chosen


def rows_of(findings: Iterable[Finding], tables: list[Table]) -> list[tuple[Finding, Row | None]]:
    """Of the first findings only: a table with more has a fault that no single row explains."""
    return [(one, row_at(one.where, tables)) for one in list(filter(is_about_a_row, findings))[:_MOST_OFFERS]]


def _rows_meant(finding: Finding, row: Row) -> list[Row]:
    """A log has one finding for all the rows that leave the same cell empty."""
    empty = [name for name in row.unread if row.at(name) == finding.where and not row.text(name)]
    if not isinstance(row, LogRow) or not empty:
        return [row]
    if row.held_faults and empty != ["tag"]:
        return [row]  # the others may be about other equipment
    return [other for other in row.table.rows if empty[0] in other.unread and not other.text(empty[0])]


def with_ways_on(findings: list[Finding], entries: Iterable[Entry]) -> list[Finding]:
    """A table in an entry's own text is simply corrected, so its findings stay as they are."""
    by_entry: dict[str, list[Finding]] = {}
    for finding in findings:
        by_entry.setdefault(finding.entry, []).append(finding)
    reworded = {}
    for entry in (entry for entry in entries if entry.id in by_entry):
        tables = [table for table in entry.content.tables if table.where.file in entry.content.table_files]
        for finding, (row, index) in offers(rows_of(by_entry[entry.id], tables)).items():
            skip = f"{yaml_text(str(row.table.row_name(row.number, tables)))}: TBD"
            if index is None:
                hint = "If the row must not count, add this to the entry, with your reason in place of TBD:"
                names = [str(row.table.row_name(one.number, tables)) for one in _rows_meant(finding, row)]
                paste = mapping_lines("skip_rows", names[:_MOST_OFFERS], "TBD")
            else:
                hint = (
                    f"If the row must not count, give the reason in `skip_rows: {{{skip}}}`. "
                    "To leave the cell as it is, add this to the entry, with its value in place of TBD:"
                )
                name, text = column_name(row.table.headers, index), row.as_written[index]
                paste = f"values:\n  {yaml_text(name)}: {{{yaml_text(text)}: TBD}}"
            reworded[finding] = replace(finding, hint=f"{finding.hint} {hint}", paste=paste)
    return [reworded.get(finding, finding) for finding in findings] if reworded else findings
