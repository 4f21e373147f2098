"""The entries that an imported table becomes: their IDs, their links and their front matter."""

import re
from collections.abc import Iterator
from typing import Any

from siltrace.exports.tables import HEADER_BLOCK
from siltrace.imports import columns, refusals
from siltrace.imports.entry_text import table_entry
from siltrace.imports.options import KIND_OF_TABLE, NewEntry, Options
from siltrace.model.findings import CannotRun
from siltrace.model.function import Function
from siltrace.model.identifiers import follows_scheme, id_key, kind_of
from siltrace.model.kind import KINDS
from siltrace.model.project import Project
from siltrace.model.rows import Row, Table
from siltrace.reading.formats.grid import Grid
from siltrace.reading.tables.layout import IGNORE, header

BLOCK_KEYS = {header(label).word: key for key, label in HEADER_BLOCK.items()}


def entries_of(grid: Grid, table: Table, stem: str, project: Project, options: Options) -> Iterator[NewEntry]:
    kind, model = KIND_OF_TABLE[table.layout], options.model
    block = _header_block(grid, table) if kind == "fmea" else {}
    if model:
        block = {"id": f"FMEA {model}"} | block | {"model": model}
    by_sheet = columns.sheet_column(table)
    groups: dict[str, list[Row]] = {}
    if kind == "sheet" and by_sheet is not None and not options.entry_id:
        for row in table.rows:
            if not (number := row.cells[by_sheet]):
                problem = f"{row.table.place(row.line, by_sheet)}: this device has no sheet."
                raise CannotRun(f"{problem} Fill it in. {refusals.skip_offer(row)}")
            groups.setdefault(number if kind_of(number) else f"Sheet {number}", []).append(row)
    else:
        groups[options.entry_id or block.pop("id", "") or _id_from(kind, grid.sheet, stem)] = table.rows
    block.pop("id", None)
    for entry_id, rows in groups.items():
        keys = {"title": f"Imported from {stem}"} | ({} if model else _links(kind, entry_id, project)) | block
        if kind == "sheet" and not project.settings.derives_links:
            keys["functions"] = _functions_served(rows, _links(kind, entry_id, project).get("functions", []), project)
        given = {
            "title": options.title,
            "function" if kind == "fmea" else "functions": kind != "data" and options.function,
        }
        keys |= {name: value for name, value in given.items() if value} | (
            {"sheets": list(options.sheets)} if options.sheets and kind == "fmea" else {}
        )
        mapped = dict(options.renames)
        if kind == "sheet" and by_sheet is not None and not options.entry_id:
            mapped[table.headers[by_sheet]] = IGNORE  # it has chosen the entry, and has no other use
        keys |= {"columns": mapped} if mapped else {}
        yield table_entry(kind, entry_id, keys, [(table, rows)])


def _functions_served(rows: list[Row], naming: list[str], project: Project) -> list[str]:
    """The functions that name a sheet, and those that its Functions cells name."""
    cells = [name for row in rows for name in re.split(r"[,;\n]", row.text("functions"))]
    found = [project.find(name.strip(), "function") for name in cells]
    return list(dict.fromkeys([*naming, *(function.id for function in found if function)]))


def _id_from(kind: str, *names: str) -> str:
    for name in (*names, *(f"{KINDS[kind].about.prefix}-{name}" for name in reversed(names) if name)):
        if kind_of(name) == kind and follows_scheme(name):
            rest = name[len(KINDS[kind].about.prefix) :].lstrip(" _-")
            return KINDS[kind].about.example_id[: len(KINDS[kind].about.prefix) + 1] + rest
    problem = f'The file\'s name gives no ID. Add one, like --id "{KINDS[kind].about.example_id}".'
    if kind == "sheet":
        problem += f" If a column gives each device's drawing, add: {refusals.column_option('YOUR HEADER', 'Sheet')}"
    raise CannotRun(problem)


def _header_block(grid: Grid, table: Table) -> dict[str, Any]:
    keys: dict[str, Any] = {}
    for line, cells in grid.rows:
        label, *values = [cell for cell in cells if cell]
        key = BLOCK_KEYS.get(header(label).word) if line < table.where.line and values else None
        if key == "model" and "tag" in table.columns:
            continue  # its rows are for single devices, so the model is only a remark
        if key == "exclusions":
            keys.setdefault(key, {})[values[0]] = " ".join(values[1:])
        elif key:
            keys[key] = [part.strip() for part in values[0].split(",")] if key == "sheets" else values[0]
        if key and " ".join([label, *values]) in table.remarks:
            table.remarks.remove(" ".join([label, *values]))
    if "function" in keys:
        keys["function"] = keys["function"].split(" — ")[0]
        if "," in keys["function"]:
            keys["function"] = [name.strip() for name in keys["function"].split(",")]
    return keys


def _links(kind: str, entry_id: str, project: Project) -> dict[str, Any]:
    """A function that already names the new entry tells what it belongs to."""
    key = {"fmea": "fmeas", "sheet": "sheets"}.get(kind)
    spellings = (id_key(entry_id), id_key(entry_id).partition("-")[2])
    naming = [f for f in project.of(Function) if key and any(reference.key in spellings for reference in f.named(key))]
    is_derived = project.settings.derives_links
    if kind == "fmea" and naming:
        # An empty mapping is neither written nor asked for.
        function = {} if is_derived else naming[0].id
        return {"function": function, "sheets": [reference.text for reference in naming[0].sheets]}
    return {"functions": [function.id for function in naming]} if kind == "sheet" and not is_derived else {}
