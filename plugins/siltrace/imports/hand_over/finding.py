"""Find each table of a hand-over by its content. Names of files and tabs mean nothing."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from siltrace.display import counted
from siltrace.imports.hand_over.account import Account
from siltrace.imports.hand_over.covers import Cover, cover_of
from siltrace.imports.hand_over.given import Given, path_in_project, place_of
from siltrace.imports.hand_over.meanings import Known, likeness
from siltrace.model import limits
from siltrace.model.findings import BadInput, CannotRun
from siltrace.model.identifiers import tag_key
from siltrace.model.register_rows import RegisterTable
from siltrace.reading.devices.bom_layout import BOM
from siltrace.reading.devices.layouts import DATA
from siltrace.reading.files.tree import Tree
from siltrace.reading.formats.grid import Grid
from siltrace.reading.formats.loading import grids_of
from siltrace.reading.registers.reader import read_register
from siltrace.reading.studies.lopa_layout import LOPA

Progress = Callable[[list[str]], Iterable[str]]
Found = Given | RegisterTable | None

_TABLE_FILES = (".xlsx", ".xlsm", ".csv", ".tsv", ".tab", ".xls", ".xlsb", ".ods", ".fods")
_KNOWN_BY = {
    LOPA: ({"cause"}, {"frequency", "tolerable_frequency"}),
    DATA: ({"model", "tag"}, {"du", "dd", "rate", "b10d", "pfd_avg", "pfh"}),
    BOM: ({"tag"}, {"model", "manufacturer", "range", "range_max", "fail_position"}),
}
"""A table is of the first layout for which it has a column of each set."""
_NOUNS = {LOPA: "LOPA worksheet", DATA: "failure data", BOM: "instrument index"}


class Register(NamedTuple):
    grid: Grid
    table: RegisterTable
    cover: Cover


@dataclass
class HandOver:
    files: dict[str, bytes] = field(default_factory=dict)
    """To be copied into the project as they are."""
    tables: list[Given] = field(default_factory=list)
    registers: list[Register] = field(default_factory=list)
    covers: dict[str, Cover] = field(default_factory=dict)
    """By the name of the tab, as `ignore` takes it."""

    def of(self, layout_name: str) -> list[Given]:
        return [table for table in self.tables if table.layout.name == layout_name]


def find_tables(tree: Tree, account: Account, progress: Progress) -> HandOver:
    hand_over = HandOver()
    workbooks: list[list[Grid]] = []
    account.not_read += [f"{path}: {fault}" for path, fault in tree.unlisted.items()]
    for path in progress(sorted(tree.files)):
        if not path.lower().endswith(_TABLE_FILES):
            account.not_read.append(f"{path} is no workbook or CSV file. It was not copied.")
            continue
        name = path.replace("#", "_")  # under `table`, a # starts the name of a tab
        try:
            if name != path and name in (*tree.files, *hand_over.files):
                raise BadInput("Its name has a #.", "Rename it.")
            data = hand_over.files[name] = tree.read(path, limits.TABLE_FILE_BYTES)
            grids = [grid for grid in grids_of(data, name, "", _header_score) if grid.rows]
        except BadInput as fault:
            # A lock passes, and a site that was started without the workbook cannot be started again.
            if fault.rule == "unreadable" and name not in hand_over.files:
                raise CannotRun(f"{fault} Nothing was written.") from None
            account.not_read.append(f"{path}: {fault}")
            continue
        account.not_read += [] if grids else [f"{path} is empty."]
        workbooks.append(grids)

    # The tables name each other's tags, functions and models, so what one round finds helps the next.
    tabs = [grid for grids in workbooks for grid in grids]
    registers = [read_register(grid) for grid in tabs]
    found: list[Found] = [register if register and _is_evident(register) else None for register in registers]
    for _ in range(2):
        known = _names_in(found)
        found = [_best_reading(grid, register, known) for grid, register in zip(tabs, registers, strict=True)]
    readings = iter(found)
    for grids in workbooks:
        _sort_tabs([(grid, next(readings)) for grid in grids], hand_over, account)
    return hand_over


def _is_evident(register: RegisterTable) -> bool:
    """An index may have a function and a SIL beside each tag, but it has no column of final elements."""
    return register.is_matrix or "outputs" in register.columns


def _best_reading(grid: Grid, register: RegisterTable | None, known: Known) -> Found:
    table = _as_table(grid, known)
    if table is None or register is None:
        return table or register
    if "tolerable_frequency" in table.found.columns:
        return table
    return table if "model" in table.found.columns and not _is_evident(register) else register


def _names_in(found: list[Found]) -> Known:
    rows = [row for table in found if isinstance(table, RegisterTable) for row in table.records]
    names = {
        "Device tag": [tag for row in rows for tag in (*row.sensors, *(effect.tag for effect in row.effects))],
        "Function": [row.function for row in rows],
        "Model": [row.get("model", "") for table in found if isinstance(table, Given) for row in table.records()],
        "Sheet": [row.value("drawing") for row in rows],
        "Hazard": [row.value("scenario") for row in rows if not row.value("scenario").isdigit()],
    }
    return {column: set(map(tag_key, texts)) - {""} for column, texts in names.items()}


def _header_score(cells: list[str]) -> int:
    return sum(map(bool, cells)) + max(likeness(cells, layout) for layout in _KNOWN_BY)


def _sort_tabs(found: list[tuple[Grid, Found]], hand_over: HandOver, account: Account) -> None:
    """The cover comes first, since it speaks for every table of its workbook."""
    covers = {path_in_project(grid): cover for grid, table in found if not table and (cover := cover_of(grid))}
    hand_over.covers |= covers
    cover = next(iter(covers.values()), Cover())
    issue = f" Document {cover.number}, revision {cover.revision}." if cover.number and cover.revision else ""
    tabs: dict[str, list[tuple[Grid, int]]] = {}
    for grid, table in found:
        if isinstance(table, Given):
            table.cover = cover
            hand_over.tables.append(table)
            tabs.setdefault(_NOUNS[table.layout], []).append((grid, len(table.rows)))
        elif table:
            hand_over.registers.append(Register(grid, table, cover))
            tabs.setdefault(table.noun, []).append((grid, len(table.rows)))
        elif path_in_project(grid) not in covers:
            account.not_read.append(
                f"{place_of(grid)} is no table of a known kind. "
                "Name it under `table` in an entry, or under `ignore` in index.md."
            )
    for noun, sized in tabs.items():
        first = sized[0][0]
        place = f"{first.file}, {counted(len(sized), 'tab')}" if sized[1:] else place_of(first)
        account.read.append(f"{place}: {noun}, {counted(sum(rows for _, rows in sized), 'row')}.{issue}")


def _as_table(grid: Grid, known: Known) -> Given | None:
    for layout, needs in _KNOWN_BY.items():
        table = Given(grid, layout, known)
        if table.rows and all(not need.isdisjoint(table.found.columns) for need in needs):
            return table
    return None
