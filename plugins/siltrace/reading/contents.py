"""Fill an entry's content: the tables in its body, and the files that it names."""

import re
from collections.abc import Iterator
from functools import partial

from siltrace.model import limits
from siltrace.model.documents import Data, Fmea, Sheet
from siltrace.model.entry import Entry, TableEntry
from siltrace.model.fields import is_answer
from siltrace.model.findings import BadInput, Location, quoted, suggestion
from siltrace.model.identifiers import DEFAULT_TAG_PATTERN
from siltrace.model.log import Log
from siltrace.model.quantities import normalised
from siltrace.model.record import FindingLog
from siltrace.model.register import Register
from siltrace.model.rows import Table
from siltrace.model.srs import Srs
from siltrace.reading.files.attachments import digest, digests_as_bytes, locate, split_sheet
from siltrace.reading.files.ignoring import ignores_tab
from siltrace.reading.files.tree import Tree
from siltrace.reading.formats.grid import Grid
from siltrace.reading.formats.loading import grids_of
from siltrace.reading.formats.markdown import IGNORE_COMMENT, Parsed
from siltrace.reading.tables.advice import Advice
from siltrace.reading.tables.catalogue import (
    Family,
    all_layouts,
    families_for_files,
    family_of,
    is_column,
    project_renames,
)
from siltrace.reading.tables.dialect import Dialect, is_format_1
from siltrace.reading.tables.framing import framed
from siltrace.reading.tables.headers import Renames, match, score, targets
from siltrace.reading.tables.layout import IGNORE, Layout, header
from siltrace.reading.tables.reader import TableReader
from siltrace.reading.unread_tables import UnreadTables

Attachment = tuple[str, int]
"""A file's name as the entry writes it, and its size limit."""

_HOW_TO_READ = ("columns", "values", "skip_rows", "header_row", "last_row")
_TAG = re.compile(DEFAULT_TAG_PATTERN)
_HOMES = {"safety": "a safety FMEA (one with `function:` or `model:`)", "steps": "a proof test"}


def attachments(entry: Entry) -> list[Attachment]:
    tables = entry.table if isinstance(entry, TableEntry) else ()
    named = [(split_sheet(name)[0], limits.TABLE_FILE_BYTES) for name in tables]
    if isinstance(entry, Sheet) and entry.drawing and not is_address(entry.drawing):
        named.append((entry.drawing, limits.DRAWING_BYTES))
    return named


def is_address(text: str) -> bool:
    return bool(re.match(r"https?://", text, re.IGNORECASE))


def fill(entry: Entry, parsed: Parsed, tree: Tree, log: FindingLog, settings: Srs) -> None:
    content = entry.content
    content.body = parsed.body
    family = family_of(entry)
    others = [grid for grid in parsed.grids if not grid.is_ignored]
    unread = UnreadTables(entry.id, entry.about.name, entry.file, settings)
    unread.add_tables([grid for grid in parsed.grids if grid.is_ignored])
    is_tableless, reader = False, None
    if family and isinstance(entry, TableEntry):
        reader = _reader(entry, family, parsed.grids, log, settings)
        renames, unread.layouts = reader.renames, _layouts_read(entry, reader.layout)
        if entry.knows(*_HOW_TO_READ):
            others = [grid for grid in others if not family.read(entry, grid, reader, settings)]
            reader.ignored += [grid for grid in parsed.grids if grid.is_ignored]
            for name in entry.table:
                _read_file(entry, family, name, tree, reader, unread, parsed.attached.get(name))
        content.complete &= entry.knows("table", *_HOW_TO_READ)
        _refuse_strays(entry, parsed, reader)
        if content.complete and not any(table.rows for table in content.tables):
            _refuse_tableless(entry, others, reader)
            is_tableless = not content.complete
        reader.finish()
        unread.has_tables = bool(content.tables)
        if settings.knows("columns"):
            unread.add_columns(content.tables, renames + _ignored_by_letter(content.tables, renames))
        # A table's cells are text, so nothing in them is a reference.
        spans = {table.span for table in content.tables}
        content.body.prose = [stretch for stretch in content.body.prose if stretch[:2] not in spans]
    # A SAT may list actions and criteria by item, and is no proof test for that.
    allowed = "steps" if entry.about.name == "sat" else ""
    mistakes = list(misplaced(others, allowed)) if entry.knows(*_HOW_TO_READ) else []
    for mistake in mistakes:
        log.report(mistake, "table", entry.where)
    if entry.knows(*_HOW_TO_READ) and settings.knows("columns") and not is_tableless:
        unread.add_tables(without_refused(others, mistakes), reader)
        unread.add_loose_rows(parsed)
    log.findings.update(dict.fromkeys(unread.findings))
    content.ignored = unread.ignored
    if isinstance(entry, Srs):
        _check_project_columns(entry, log)
    if isinstance(entry, Sheet) and entry.drawing and not is_address(entry.drawing):
        try:
            path = locate(tree, entry.file, entry.drawing)
            drawing = tree.read(path, limits.DRAWING_BYTES)
            content.drawing_digest, content.drawing_file = digest(drawing), path
            content.other_drawing_digests = digests_as_bytes(drawing)
        except BadInput as fault:
            log.report(fault, "drawing", entry.at("drawing"))


def _reader(entry: TableEntry, family: Family, grids: list[Grid], log: FindingLog, settings: Srs) -> TableReader:
    layout = family.only_layout(entry, grids) if family.only_layout else all_layouts()[entry.about.tables[0]]
    renames = project_renames(settings.columns, layout) + _renames(entry, layout, log)
    reader = TableReader(layout, renames, log, entry.content, dialect=Dialect(is_format_1(settings)).for_entry(entry))
    if family.prepare:
        family.prepare(entry, reader, settings)
    return reader


def _renames(entry: TableEntry, layout: Layout, log: FindingLog) -> tuple[tuple[str, str], ...]:
    if not entry.columns:
        return ()
    kinds = _layouts_read(entry, layout)
    words = {word for kind in kinds for word in kind.spellings}
    for pair in entry.columns.items():
        is_open = bool(pair[1]) and not is_answer(pair[1])
        if is_open or (normalised(pair[1]) != IGNORE and not any(header(side).word in words for side in pair)):
            labels, noun = list(layout.labels.values()), layout.noun
            if isinstance(entry, Log):
                labels, noun = [label for one in kinds for label in one.labels.values()], "log"
            hint = f"Map your header to `ignore`, or to one of: {', '.join(dict.fromkeys(labels))}."
            fault = BadInput(f"`columns`: {quoted(pair[1])} is not a column of a {noun}.", hint)
            if is_open:
                fault = BadInput(f"`columns`: you have not yet said what {quoted(pair[0])} means.", hint)
            log.report(fault, "columns", entry.origin.typed["columns"].places[pair[0]])
            entry.origin.unread.add("columns")
    return tuple(entry.columns.items())


def _ignored_by_letter(tables: list[Table], renames: Renames) -> Renames:
    """Each ignored column under the name that it has among the author's own: `column F` may have no header."""
    ignored = []
    for table in tables if renames else ():
        meant = targets(table.headers, all_layouts()[table.layout], renames)
        ignored += [(name, IGNORE) for name, index in table.other_columns().items() if meant[index] == IGNORE]
    return tuple(ignored)


def _check_project_columns(srs: Srs, log: FindingLog) -> None:
    for own, known in srs.columns.items():
        is_known = any(header(known).word in layout.spellings for layout in all_layouts().values())
        if normalised(known) != IGNORE and not is_known and not is_column(own):
            labels = [label for layout in all_layouts().values() for label in layout.labels.values()]
            hint = (
                f"{suggestion(known, [*labels, IGNORE])}Map your header to one of siltrace's columns, or to `ignore`."
            )
            fault = BadInput(f"`columns`: {quoted(known)} is not a column of any table.", hint)
            if known and not is_answer(known):
                continue  # each table that has such columns asks about them, in one finding
            log.report(fault, "columns", srs.origin.typed["columns"].places[own])


def _layouts_read(entry: Entry, first: Layout) -> list[Layout]:
    family = family_of(entry)
    return [first] if family and family.only_layout else [all_layouts()[name] for name in entry.about.tables]


def _refuse_no_table(entry: Entry, name: str, grids: list[Grid], reader: TableReader, where: Location) -> None:
    """The advice is about the grid that comes nearest."""
    kinds = _layouts_read(entry, reader.layout)
    wanted = kinds if entry.about.name in ("hazard", "log") else [reader.layout]
    needed = [", ".join(layout.labels[options[0]] for options in layout.needs) for layout in wanted]
    hint = f"Give it a header with {'; or with '.join(needed)}, and rows below. Map other headers under `columns:`."
    advised = [(reader.advice(grid, kinds), grid.sheet) for grid in grids]
    advice, tab = max(advised, key=lambda one: (one[0].nearness, bool(one[0].headers)), default=(Advice(), ""))
    if tab:
        where = Location(where.file, advice.line, f"{tab}!A{advice.line}")
    if advice.guesses:
        hint = "Map your headers under `columns:`."
    fault = BadInput(f"{name} holds no {' or '.join(layout.noun for layout in wanted)}.", hint, rule="invalid-table")
    reader.refuse(fault, where, advice)


def _read_file(
    entry: TableEntry,
    family: Family,
    written: str,
    tree: Tree,
    reader: TableReader,
    unread: UnreadTables,
    grids: list[Grid] | None,
) -> None:
    """`grids` is what the file holds for this entry, if that is known already."""
    name, sheet = split_sheet(written)
    where, settings = entry.at("table"), unread.settings
    try:
        path = locate(tree, entry.file, name)
        reader.content.table_files.append(path)
        data = tree.read(path, limits.TABLE_FILE_BYTES) if grids is None else b""
        where = Location(path)
        if grids is None:
            grids = grids_of(data, path, sheet, partial(_best_score, entry, reader), entry.encoding)
            kinds = _layouts_read(entry, reader.layout)
            if not family.finds_own_header:
                grids = [framed(grid, entry.header_row, entry.last_row, kinds, reader.renames) for grid in grids]
        recognised = {}
        for grid in grids:
            # A tab that the entry names is read, whatever `ignore` says.
            if grid.sheet and not sheet and ignores_tab(settings, path, grid.sheet):
                reader.ignored.append(grid)
                recognised[grid.sheet] = False
            elif grid.rows or grid.is_passed_over:
                is_read = any(one.read(entry, grid, reader, settings) for one in families_for_files(entry, family))
                if is_read or grid.is_passed_over or unread.may_count(grid, reader):
                    recognised[grid.sheet] = is_read
        if not any(recognised.values()):
            _refuse_no_table(entry, written, grids, reader, where)
            return
        tabs = reader.content.tabs
        for tab in filter(None, recognised):
            tabs[path, tab] = recognised[tab] or tabs.get((path, tab), False)
    except BadInput as fault:
        reader.lose(fault, where)


def _best_score(entry: TableEntry, reader: TableReader, cells: list[str]) -> int:
    return max(score(cells, all_layouts()[name], reader.renames) for name in entry.about.tables)


def _refuse_tableless(entry: Entry, others: list[Grid], reader: TableReader) -> None:
    """A sheet may have no devices. But if it has a table of tags, that is its BOM under headers that we do not know."""
    tagged = [grid for grid in others if any(_TAG.fullmatch(cell) for _, cells in grid.rows for cell in cells)]
    if isinstance(entry, Sheet) and tagged:
        _refuse_no_table(entry, "This entry", tagged, reader, Location(entry.file, tagged[0].rows[0][0]))
    elif isinstance(entry, Fmea | Data | Register):
        _refuse_no_table(entry, "This entry", others, reader, entry.where)


def _refuse_strays(entry: Entry, parsed: Parsed, reader: TableReader) -> None:
    for line in parsed.strays:
        fault = BadInput(
            "This looks like a table row, but it is in no Markdown table, so it would not count.",
            "Remove any empty line, indentation or unclosed ``` before it. "
            "A table starts with a header and a |---|---| line, and has | between its cells, not tabs.",
            rule="invalid-table",
        )
        reader.lose(fault, Location(entry.file, line))


def without_refused(grids: list[Grid], mistakes: list[BadInput]) -> list[Grid]:
    lines = {mistake.line for mistake in mistakes}
    return [grid for grid in grids if grid.rows and grid.rows[0][0] not in lines]


def misplaced(grids: list[Grid], allowed: str = "") -> Iterator[BadInput]:
    """Whole worksheets and procedures, where nothing reads them."""
    for line, headers in (grid.rows[0] for grid in grids if grid.rows):
        for name, home in _HOMES.items():
            if (
                name != allowed
                and (found := match(tuple(headers), all_layouts()[name])).is_whole
                and "item" in found.columns
            ):
                problem = f"This is a {found.layout.noun}, which counts only in {home}."
                hint = f"Move it there. If it is not meant to count, put {IGNORE_COMMENT} on the line before it."
                yield BadInput(problem, hint, rule="invalid-table", line=line)
