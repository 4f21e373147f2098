"""Turn a worksheet, a BOM, failure data, a SIF list or a hazard study into entries."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from siltrace.exports.cause_and_effect import KEY
from siltrace.imports import columns, refusals, sif_columns
from siltrace.imports.new_entries import BLOCK_KEYS, entries_of
from siltrace.imports.options import KIND_OF_TABLE, Imported, NewEntry, Options
from siltrace.imports.read_back import faults_on_reading
from siltrace.imports.sif_list import function_text, links_back
from siltrace.imports.studies import hazard_entries
from siltrace.model import limits
from siltrace.model.body import Content
from siltrace.model.documents import Sheet
from siltrace.model.findings import BadInput, CannotRun, Location, quoted
from siltrace.model.identifiers import id_key, kind_of, slug, tag_key
from siltrace.model.mapping import EMPTY, OwnValue, header_lines
from siltrace.model.project import Project
from siltrace.model.quantities import normalised
from siltrace.model.record import FindingLog
from siltrace.model.rows import BomRow, Table, column_letters
from siltrace.reading.devices.bom_layout import BOM, implied_renames
from siltrace.reading.devices.layouts import DATA
from siltrace.reading.files.attachments import split_sheet
from siltrace.reading.files.ignoring import ignore_lines, ignores_file
from siltrace.reading.files.tree import Folder, Tree, too_large
from siltrace.reading.fmea.layouts import SAFETY
from siltrace.reading.formats.grid import Grid
from siltrace.reading.formats.loading import grids_of
from siltrace.reading.project import Reader
from siltrace.reading.registers.reader import read_register
from siltrace.reading.registers.sif_list_layout import REGISTER, SIF_LIST
from siltrace.reading.tables.catalogue import all_layouts, project_renames
from siltrace.reading.tables.dialect import Dialect
from siltrace.reading.tables.framing import framed
from siltrace.reading.tables.headers import JOIN, Renames, header_position, match, name_of, score, targets
from siltrace.reading.tables.layout import Layout, header
from siltrace.reading.tables.skipping import unmatched
from siltrace.reading.tables.ways_on import rows_of

_LAYOUTS = [all_layouts()[name] for name in KIND_OF_TABLE]
_OWN_REPORTS = {
    ("function", "title", "verdict"),
    ("fmea", "bomdevice", "description"),
    ("function", "sil", "row"),
    ("function", "row", "title"),
    ("function", "remark", "sil"),
    ("signal", "io", "device"),
}
"""How the other sheets of siltrace's own export begin."""


def import_file(source: str, project: Project, tree: Tree, options: Options) -> Imported:
    """The entries that a file would give. Nothing is written here."""
    name, sheet = split_sheet(source)
    path = Path(name)
    if not path.is_file():
        raise CannotRun(f"There is no file {name}.")
    job = _Import(path, project, options)
    try:
        if path.stat().st_size > limits.TABLE_FILE_BYTES:
            raise too_large(path.name, limits.TABLE_FILE_BYTES)
        grids = grids_of(path.read_bytes(), path.as_posix(), sheet, job.header_score, options.encoding)
        if options.header_row:
            _require_row(grids, header_lines(options.header_row)[0])
        grids = [framed(grid, options.header_row, options.last_row, _LAYOUTS, job.all_renames) for grid in grids]
    except BadInput as fault:
        return Imported(findings=[fault.finding("", "", Location(path.as_posix()))])
    grids = [grid for grid in grids if grid.rows]
    for grid in grids:
        job.read(grid, is_alone=len(grids) == 1)
    result = job.result
    if result.findings:
        if len(grids) > 1 and len(result.advice) + len(job.tables) > 1:
            result.advice.append(f"The options hold for every tab. To import one tab at a time, write {name}#TAB.")
        return result
    for mistake in unmatched(options.skip_rows, job.tables) if job.tables else ():
        raise CannotRun(f"--skip-row: {mistake}")
    hazards = hazard_entries(job.studies, path.stem, project, options)
    if result.entries and hazards and all(project.find(hazard.id) for hazard in hazards):
        # An exported workbook has the studies beside its worksheets, and is imported for the worksheets.
        result.skipped += [f"{table.sheet} (its hazards exist already)" for table, _ in job.studies]
    else:
        result.entries += hazards
    if not result.entries:
        nothing = f"{name} holds no worksheet, BOM, failure data, SIF list or hazard study that can be imported."
        raise CannotRun("\n".join([nothing, *job.passed_over]))
    if len({slug(id_key(entry.id)) for entry in result.entries}) < len(result.entries):
        raise CannotRun(f"Two tables or rows of {name} would get the same ID. Import one tab at a time, as {name}#TAB.")
    for pair in options.renames:
        if pair not in job.effective:
            result.accounts.append(f"{refusals.column_option(*pair)} had no effect. Check the spelling of both names.")
    result.accounts += _idle_values(options, job.tables)
    result.findings = faults_on_reading(result.entries, project, tree)
    if result.findings:
        result.advice = job.understood
    return result


def _own_values(typed: str, meant: str) -> list[OwnValue]:
    """Each way to read what a --value names. Only a table's headers tell whether a colon ends a column's name."""
    ways = [("", typed), *((typed[: colon.start()], typed[colon.end() :]) for colon in re.finditer(": *", typed))]
    return [OwnValue(column, "" if text == EMPTY else text, meant) for column, text in ways if text]


def _idle_values(options: Options, tables: list[Table]) -> Iterator[str]:
    found = {normalised(text) for table in tables for cells in table.originals.values() for text in cells.values()}
    for typed, meant in options.values:
        if found.isdisjoint(normalised(value.written) for value in _own_values(typed, meant)):
            yield f"--value for {quoted(typed)} had no effect. It must be the whole text of a cell."


def _require_row(grids: list[Grid], line: int) -> None:
    """--header-row holds for every sheet that is read."""
    if short := [grid.sheet or grid.file for grid in grids if grid.rows and grid.rows[-1][0] < line]:
        raise CannotRun(f"{short[0]} has no row {line}. Correct --header-row, or name one tab, as FILE.xlsx#TAB.")


@dataclass
class _Import:
    """Reads the tables of one file, one after the other."""

    path: Path
    project: Project
    options: Options
    result: Imported = field(default_factory=Imported)
    studies: list[tuple[Table, Renames]] = field(default_factory=list)
    """These wait for the last table, since a hazard may have rows in several."""
    tables: list[Table] = field(default_factory=list)
    """All that were read without a finding."""
    passed_over: list[str] = field(default_factory=list)
    """Why each table was not imported."""
    understood: list[str] = field(default_factory=list)
    """How each of the others was taken."""
    effective: set[tuple[str, str]] = field(default_factory=set)
    """The --column options that some table had a use for."""

    @property
    def all_renames(self) -> Renames:
        return (*self.project.settings.columns.items(), *self.options.renames)

    def renames(self, layout: Layout) -> Renames:
        return project_renames(self.project.settings.columns, layout) + self.options.renames

    def header_score(self, cells: list[str]) -> int:
        return max(score(cells, layout, self.renames(layout)) for layout in _LAYOUTS)

    def read(self, grid: Grid, *, is_alone: bool) -> None:
        candidates = self._candidates(grid)
        layout = self._layout_among(grid, candidates)
        if not is_alone and self._is_of_another_kind(grid, candidates):
            layout = None
        if SIF_LIST in candidates and not _is_own_report(grid) and self._read_as_register(grid, layout):
            return
        nearest = layout or refusals.nearest_layout(grid, candidates, self.renames)
        is_unsupported = bool(refusals.not_supported(grid, nearest, self.renames(nearest)))
        if is_unsupported or layout is None or not self._read_as(grid, layout):
            name = grid.sheet or self.path.name
            self.result.skipped.append(
                f"{name} (scores or performance levels, not supported)" if is_unsupported else name
            )
            needs_tag = not self.options.model
            self.passed_over.append(refusals.way_forward(grid, nearest, self.renames(nearest), needs_tag=needs_tag))

    def _dialect(self, *, needs_tag: bool = True) -> Dialect:
        values = tuple(value for pair in self.options.values for value in _own_values(*pair))
        return Dialect(
            device_tags="required" if needs_tag else "refused", values=values, skip_rows=self.options.skip_rows
        )

    def _read_as_register(self, grid: Grid, layout: Layout | None) -> bool:
        """Whether it is a whole SIF list, or a matrix. `layout` is what its headers alone say."""
        options, renames = self.options, self.renames(REGISTER)
        if layout not in (None, SIF_LIST) and refusals.match_of(grid, layout, self.renames(layout)).is_whole:
            return False
        table = read_register(grid, renames, self._dialect(), options.header_row, options.last_row)
        if table and table.is_matrix:
            self.result.skipped.append(f"{grid.sheet or self.path.name} (a cause and effect matrix)")
            self.passed_over.append(
                "This is a cause and effect matrix. To have it compared with the functions at each check, run "
                "`siltrace new register REG-matrix`, and name the file under `table` there."
            )
            return True
        if not table or not table.rows or any(table.columns.keys().isdisjoint(one) for one in SIF_LIST.needs):
            return False
        advice = refusals.way_forward(grid, SIF_LIST, self.renames(SIF_LIST))
        try:
            question = sif_columns.sil_question(grid, self.renames(SIF_LIST)) or sif_columns.doubled_limit(
                table, renames
            )
            if question:
                raise CannotRun(f"{question}\nNothing was written.")
            if findings := sif_columns.refusals_of(table):
                self.result.findings += findings
                self.result.advice.append(advice)
                return True
            for row in table.records:
                text = function_text(row, self.project)
                rows = dict.fromkeys(range(text.count("\n") + 1), row)
                self.result.entries.append(NewEntry("function", row.function, text, row.at(), rows))
        except CannotRun as reason:
            raise CannotRun(f"{reason}\n{advice}") from None
        self._note_as_read(table, REGISTER, advice)
        account = columns.account(table, table.noun, renames, has_id=bool(options.entry_id))
        self.result.accounts.append("\n".join([account, *sif_columns.what_is_left(table)]))
        return True

    def _note_as_read(self, table: Table, layout: Layout, advice: str) -> None:
        self.understood.append(advice)
        self.tables.append(table)
        for pair in self.options.renames:
            if JOIN in pair[0] or any(targets(table.headers, layout, (pair,))):
                self.effective.add(pair)

    def _candidates(self, grid: Grid) -> list[Layout]:
        """The options narrow down what a table may be."""
        options, kind = self.options, kind_of(self.options.entry_id)
        if options.model or (options.function and kind == "fmea"):
            return [SAFETY]
        if of_its_kind := [layout for layout in _LAYOUTS if KIND_OF_TABLE[layout.name] == kind]:
            return of_its_kind
        if options.function:
            # A BOM and a hazard study serve functions too.
            layout = self._layout_among(grid, _LAYOUTS)
            if layout is None or KIND_OF_TABLE[layout.name] == "fmea" or layout is DATA:
                return [SAFETY]
        return _LAYOUTS

    def _is_of_another_kind(self, grid: Grid, candidates: list[Layout]) -> bool:
        """A workbook's other tabs are not forced into the kind that was asked for."""
        layout = self._layout_among(grid, _LAYOUTS)
        if layout is None or KIND_OF_TABLE[layout.name] in {KIND_OF_TABLE[other.name] for other in candidates}:
            return False
        return refusals.match_of(grid, layout, self.renames(layout)).is_whole

    def _implied(self, grid: Grid, layout: Layout) -> Renames:
        return implied_renames(grid.rows, self.renames(layout)) if layout is BOM else ()

    def _layout_among(self, grid: Grid, candidates: list[Layout]) -> Layout | None:
        if _is_own_report(grid):
            return None
        matches = [
            refusals.match_of(grid, layout, self._implied(grid, layout) + self.renames(layout)) for layout in candidates
        ]
        # The most columns decide, so that a worksheet with one missing is reported and not taken for a BOM.
        meant = [found for found in matches if found.is_meant]
        return max(meant, key=lambda found: (len(found.columns), found.is_whole)).layout if meant else None

    def _read_as(self, grid: Grid, layout: Layout) -> bool:
        """Whether it holds rows of that kind, sound or not."""
        options, implied = self.options, self._implied(grid, layout)
        renames, model = implied + self.renames(layout), ""
        if layout is SAFETY:
            names = [options.entry_id, grid.sheet, self.path.stem]
            model = options.model or _model_of(grid, renames, self.project, names)
        advice = refusals.way_forward(grid, layout, renames, needs_tag=not model)
        if layout is SIF_LIST and (question := sif_columns.sil_question(grid, renames)):
            raise CannotRun(f"{advice}\n{question}\nNothing was written.")
        log, content = FindingLog(""), Content()
        reader = refusals.ImportReader(layout, renames, log, content, dialect=self._dialect(needs_tag=not model))
        if not reader.read(grid):
            return False
        reader.finish()
        reworded = refusals.with_options(rows_of(log.findings, content.tables))
        findings = [reworded.get(finding, finding) for finding in log.findings]
        if not findings:
            table = content.tables[0]
            if not table.rows or layout is SIF_LIST:  # a SIF list comes here only to learn what it lacks
                return False
            implied += columns.harmless_figures(table, renames, self.project)
            renames = implied + self.renames(layout)
            findings = columns.doubtful_figures(table, renames, self.project)
        if findings:
            self.result.findings += findings
            self.result.advice.append(advice)
            return True
        self._note_as_read(table, layout, advice)
        own = replace(options, renames=implied + _renames_in(table, options.renames), model=model)
        try:
            if KIND_OF_TABLE[layout.name] == "hazard":
                self.studies.append((table, own.renames))
            else:
                self.result.entries += entries_of(grid, table, self.path.stem, self.project, own)
        except CannotRun as reason:
            raise CannotRun(f"{reason}\n{advice}") from None
        self.result.accounts.append(columns.account(table, layout.noun, renames, has_id=bool(options.entry_id)))
        return True


def _is_own_report(grid: Grid) -> bool:
    opening = grid.rows[: len(KEY) + 1]  # the matrix has its legend above its headers
    return any(tuple(header(cell).word for cell in cells[:3]) in _OWN_REPORTS for _, cells in opening)


def _renames_in(table: Table, renames: Renames) -> Renames:
    """A mapping that was given for another tab has no place in this table's entry."""
    headers = {name_of(name) for name in (*table.headers, *table.other_columns())}
    headers |= {name_of(f"column {column_letters(index)}") for index in range(len(table.headers))}
    kept = []
    for own, known in renames:
        # Items that were joined from two columns now have a column of their own.
        if name_of(own) in headers or (name_of(known) in headers and JOIN not in own):
            kept.append((own, known))
    return tuple(kept)


def _model_of(grid: Grid, renames: Renames, project: Project, names: list[str]) -> str:
    """The model that a worksheet without device tags analyses: stated above it, or a BOM's model in its name."""
    position = header_position(grid, SAFETY, renames)
    if "tag" in match(tuple(grid.rows[position][1]), SAFETY, renames).columns:
        return ""
    for _, cells in grid.rows[:position]:
        label, *values = [cell for cell in cells if cell]
        if values and BLOCK_KEYS.get(header(label).word) == "model":
            return values[0]
    models = {
        tag_key(row.text("model")): row.text("model") for sheet in project.of(Sheet) for row in sheet.rows(BomRow)
    }
    for name in names:
        if model := models.get(tag_key(name).removeprefix("fmea").lstrip("-_")):
            return model
    return ""


def advice_on_source(source: str, folder: Path, project: Project) -> str:
    """What is left to do once a file's entries are written. `project` is as it was before."""
    advice = [*links_back(project, Reader().read(Folder(folder))), _advice_on_file(source, folder, project)]
    return "\n".join(filter(None, advice))


def _advice_on_file(source: str, folder: Path, project: Project) -> str:
    """What to do with an imported file that lies in the project, where `check` would report it as unread."""
    path, root = Path(split_sheet(source)[0]).resolve(), folder.resolve()
    if not path.is_relative_to(root):
        return ""
    name = path.relative_to(root).as_posix()
    is_named = any(name in entry.content.table_files for entry in project.entries.values())
    if is_named or ignores_file(project.settings, name):
        return ""
    return (
        f"{name} lies in the project, but the new entries do not read it, and `siltrace check` will report it.\n"
        f"Move it out of the project, or add this to the SRS entry:\n{ignore_lines([name])}"
    )
