"""LOPA and HAZOP worksheets as hazard entries."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from siltrace.imports.entry_text import TablePart, table_entry
from siltrace.imports.options import NewEntry, Options
from siltrace.imports.refusals import skip_offer
from siltrace.model.fields import is_evidence
from siltrace.model.findings import CannotRun
from siltrace.model.function import Function
from siltrace.model.hazop import HazopRow
from siltrace.model.identifiers import follows_scheme, id_key, is_usable_id, kind_of, slug
from siltrace.model.project import Project
from siltrace.model.rows import Row, Table
from siltrace.reading.tables.cells import NOT_GIVEN
from siltrace.reading.tables.headers import Renames

_CONTINUED_IN_A_LOPA = {
    ("scenario",): ("consequence",),
    ("function",): (),
    ("tolerable_frequency", "severity"): (),
    ("cause",): ("frequency", "likelihood", "cause_type", "cause_devices"),
}
"""Cells that continue downwards where they are empty, each with those that it takes along."""


def hazard_entries(
    studies: list[tuple[Table, Renames]], stem: str, project: Project, options: Options
) -> list[NewEntry]:
    """One for each hazard, with its rows of every worksheet in the file."""
    names: dict[str, str] = {}
    parts: dict[str, list[TablePart]] = {}
    columns: dict[str, str] = {}
    for table, renames in studies:
        columns |= dict(renames)
        shares: dict[str, list[Row]] = {}
        for name, row in _rows_by_hazard(table, stem, options):
            names.setdefault(id_key(name), name)
            shares.setdefault(id_key(name), []).append(row)
        for key, rows in shares.items():
            parts.setdefault(key, []).append((table, rows))
    entries = []
    for key, name in names.items():
        entry_id, title = _id_and_title(name, stem, options, is_alone=len(names) == 1)
        keys: dict[str, Any] = {"title": title}
        if functions := _functions(entry_id, parts[key], project, options):
            keys["functions"] = functions
        if columns:
            keys["columns"] = columns
        entries.append(table_entry("hazard", entry_id, keys, parts[key]))
    return entries


def _rows_by_hazard(table: Table, stem: str, options: Options) -> Iterator[tuple[str, Row]]:
    """A row that starts a hazard will have another row above it, or none, so what it continues is written out."""
    has_hazards = any(row.text("hazard") not in NOT_GIVEN for row in table.rows)
    hazard = "" if has_hazards else _only_id(table, stem, options)
    above: dict[str, str] = {}
    for row in table.rows:
        previous, cells = hazard, list(row.cells)
        if row.text("hazard") not in NOT_GIVEN:
            hazard = row.text("hazard")
        if not hazard:
            raise CannotRun(f"{row.at('hazard')}: this row has no hazard. Fill it in. {skip_offer(row)}")
        above = row.outline._asdict() if isinstance(row, HazopRow) else _lopa_cells(row, above)
        if id_key(hazard) != id_key(previous):
            for name in above.keys() & table.columns.keys():
                cells[table.columns[name]] = above[name]
        yield hazard, replace(row, cells=cells)


def _lopa_cells(row: Row, above: dict[str, str]) -> dict[str, str]:
    """What holds for a row: its own cells, and those that it continues."""
    holding = {}
    for leading, following in _CONTINUED_IN_A_LOPA.items():
        is_continued = not any(map(row.text, leading))
        for name in (*leading, *following):
            holding[name] = row.text(name) or (above.get(name, "") if is_continued else "")
    return holding


def _id_and_title(name: str, stem: str, options: Options, *, is_alone: bool) -> tuple[str, str]:
    """A Hazard cell holds an ID, perhaps without its prefix, or a title."""
    title = options.title or f"Imported from {stem}"
    if kind_of(name) == "hazard" or name == options.entry_id:
        return name, title
    if follows_scheme(f"HA-{name}"):
        return f"HA-{name}", title
    if is_alone and options.entry_id:
        return options.entry_id, name
    return name if is_usable_id(name) else slug(name)[:100], name


def _only_id(table: Table, stem: str, options: Options) -> str:
    if options.entry_id:
        return options.entry_id
    for name in (table.sheet, stem):
        if kind_of(name) == "hazard" and follows_scheme(name):
            return name
    raise CannotRun(
        f"The {table.layout.upper()} worksheet at {table.where} has no Hazard column, and the file's name gives no ID. "
        'Add one, like --id "HA-PRES-001", '
        'or name the column that tells the hazards apart: --column "YOUR HEADER=Hazard"'
    )


def _names_one(text: str) -> bool:
    return is_evidence(text) and text.strip().lower() not in ("no sif", "not required")


def _functions(hazard: str, parts: list[TablePart], project: Project, options: Options) -> list[str]:
    """Those that its rows name, and those that already name it. None, if all of these links would be derived."""
    names, derived = options.function.split(","), []
    for table, rows in parts:
        for column, index in table.columns.items():
            cells = [row.cells[index] for row in rows]
            if column == "function":
                named = [name for cell in cells for name in re.split("[,;\n]", cell) if _names_one(name)]
                names += named
                derived += named if table.layout == "lopa" else []
            elif column == "safeguards":
                words = [word.rstrip(".") for cell in cells for word in re.findall(r"[\w.-]+", cell)]
                names += [word for word in words if isinstance(project.find(word), Function)]
    for function in project.of(Function):
        if any(reference.key == id_key(hazard) for reference in function.hazards):
            names.append(function.id)
            derived.append(function.id)
    functions = {id_key(name): name.strip() for name in names if name.strip()}
    if project.settings.derives_links and functions.keys() <= set(map(id_key, derived)):
        return []
    return list(functions.values())
