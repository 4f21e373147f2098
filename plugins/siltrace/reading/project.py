"""Read a whole project."""

from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import NamedTuple, cast

from siltrace.model import limits
from siltrace.model.documents import Sheet
from siltrace.model.entry import Entry, TableEntry
from siltrace.model.findings import BadInput, Finding, Location
from siltrace.model.function import Function
from siltrace.model.project import REVIEWS_FILE, PlainPage, Project, Review, in_order
from siltrace.model.srs import Srs
from siltrace.reading.back_links import with_back_links, with_functions_of_hazards
from siltrace.reading.contents import attachments
from siltrace.reading.devices.shared_boms import BomFiles, Shares
from siltrace.reading.entries import Draft, FileAsRead, Opened, PageDraft, lost, read_file
from siltrace.reading.files.attachments import digest, locate, split_sheet
from siltrace.reading.files.text import decode
from siltrace.reading.files.tree import Tree
from siltrace.reading.parts import with_documents
from siltrace.reading.reviews import parse_reviews
from siltrace.reading.shorthand import written_out
from siltrace.reading.studies.lopa_scenarios import with_scenarios
from siltrace.reading.tables.dialect import is_format_1
from siltrace.reading.tables.ways_on import with_ways_on
from siltrace.reading.typicals import with_typicals
from siltrace.reading.unread_files import UnreadFiles

Progress = Callable[[list[str]], Iterable[str]]


class _State(NamedTuple):
    """What a file holds for an entry that names it."""

    content: str
    lines: tuple[int, ...] = ()
    """Where a sheet's rows stand in a shared file. If they only move, they are read again but have not changed."""


class _CachedFile(NamedTuple):
    data: bytes
    attached: list[_State]
    read: FileAsRead


class _TableSettings(NamedTuple):
    """What the SRS entry says that bears on other entries' tables. If it changes, they are read again."""

    in_digest: str
    unread_keys: frozenset[str]
    format: int
    srs_id: str
    srs_file: str
    derives_links: bool

    @classmethod
    def of(cls, srs: Srs) -> "_TableSettings":
        unread = frozenset(srs.origin.unread)
        return cls(_settings_in_digest(srs), unread, srs.format, srs.id, srs.file, srs.derives_links)


@lru_cache(maxsize=1)
def _settings_in_digest(settings: Srs) -> str:
    """The settings that give a table's bytes their meaning. Review records store a digest of this very text."""
    return repr((settings.columns, settings.ignore, settings.diagnostics))


class Batch(NamedTuple):
    """Files that were read apart from the rest of their project."""

    table_settings: _TableSettings
    files: dict[str, _CachedFile]


class Reader:
    """Reads a project again and again, parsing only the files whose content changed."""

    def __init__(self) -> None:
        self._kept: dict[str, _CachedFile] = {}
        self._table_settings: _TableSettings | None = None
        self._boms = BomFiles()
        self._read_ahead: set[str] = set()
        """The files that the next reading need not open again."""

    def read(self, tree: Tree, progress: Progress = iter) -> Project:
        paths = [path for path in tree.files if is_markdown(path)]
        self._kept = {path: self._kept[path] for path in paths if path in self._kept}
        files, findings = self._read_files(paths, tree, progress)
        self._read_ahead = set()
        findings += [finding for file in files for finding in file.findings]
        findings += [fault.finding("", "", Location(path)) for path, fault in tree.unlisted.items()]
        pages = [file.result for file in files if isinstance(file.result, PlainPage)]
        entries: dict[str, Entry] = {}
        contested = set()
        srs = None
        for entry in (file.result for file in files if isinstance(file.result, Entry)):
            if first := entries.get(entry.key) or (srs if isinstance(entry, Srs) else None):
                findings.append(_duplicate(entry, first))
                pages.append(PlainPage(entry.file, entry.content.body, entry.content.digest, is_broken=True))
                contested.add(first.key)
                continue
            entries[entry.key] = entry
            srs = entry if isinstance(entry, Srs) else srs
        if not entries and not findings:
            hint = "Check the folder's name, or write a first entry with `siltrace new function SF-PRES-001`."
            findings.append(Finding("unreadable", "", "", Location("."), "The project has no entries.", hint))
        # Without a readable SRS, a file that could not be read may well be it.
        is_lost = srs is None and any(page.is_broken for page in pages)
        settings = srs or (Srs.unreadable(Location(".")) if is_lost else Srs.model_construct())
        entries = with_typicals(entries, findings, contested)
        entries = {key: _with_defaults(entry, settings) for key, entry in entries.items()}
        entries = with_scenarios(with_functions_of_hazards(entries, settings), settings, findings)
        entries = with_back_links(entries, settings)
        ordered = {entry.key: entry for entry in in_order(entries.values())}
        ordered = with_documents(ordered, settings, findings)
        if srs:
            settings = cast(Srs, ordered[srs.key])  # it may itself be part of a document
        reviews = _read_reviews(tree, findings)
        unread = UnreadFiles(tree, settings, list(ordered.values()))
        if settings.knows("ignore"):
            unread.add_contradictions()
            unread.add_lost_entries(paths)
        if settings.knows("ignore") and _all_tables_are_found(unread.entries, pages):
            unread.add_table_files()
            unread.add_tabs()
        ignored = [item for entry in ordered.values() for item in entry.content.ignored]
        ignored += [item for page in pages for item in page.ignored] + unread.ignored
        findings = with_ways_on(findings, ordered.values()) + unread.findings
        return Project(ordered, pages, settings, reviews, findings, frozenset(contested), tuple(ignored))

    def read_alone(self, tree: Tree, paths: list[str], settings: Srs) -> Batch:
        """Without the entries that name a table's file, since they may share it with others."""
        named = _NamedFiles(tree, Shares())
        for path in paths:
            data, file = self._open(path, tree)
            entry = _entry_in(file)
            if not isinstance(entry, TableEntry) or not entry.table:
                self._finish(path, data, file, named, settings)
        return Batch(_TableSettings.of(settings), self._kept)

    def keep(self, batch: Batch) -> None:
        """As the start of its next reading."""
        if self._table_settings in (None, batch.table_settings):
            self._table_settings = batch.table_settings
            self._kept |= batch.files
            self._read_ahead.update(batch.files)

    def _read_files(self, paths: list[str], tree: Tree, progress: Progress) -> tuple[list[FileAsRead], list[Finding]]:
        """Front matter first and tables after it, since the SRS entry says how tables are to be read."""
        opened = {path: self._open(path, tree) for path in progress(paths)}
        settings = _settings_among(file for _, file in opened.values())
        table_settings = _TableSettings.of(settings)
        sheets = [entry for _, file in opened.values() if isinstance(entry := _entry_in(file), Sheet)]
        shares = self._boms.share_out(sheets, tree, settings)
        named = _NamedFiles(tree, shares)
        for path in [path for path, kept in self._kept.items() if kept.read is opened[path][1]]:
            kept = self._kept[path]
            if table_settings != self._table_settings or kept.attached != named.states(kept.read):
                del self._kept[path]
                opened[path] = self._open(path, tree)
        self._table_settings = table_settings
        return [self._finish(path, *opened.pop(path), named, settings) for path in paths], shares.findings

    def _open(self, path: str, tree: Tree) -> tuple[bytes | None, Opened]:
        """A file's bytes, unless nothing new is to be kept of it, and as much as can be read without the SRS entry."""
        if path in self._read_ahead and path in self._kept:
            return None, self._kept[path].read
        try:
            data = tree.read(path, limits.MARKDOWN_BYTES)
            if path.lower().endswith(".txt"):
                hint = "Rename it to end in .md; Notepad adds .txt unless you choose 'All files'."
                fault = BadInput("This file ends in .txt, so it would not be read.", hint, rule="unreadable")
                return None, lost(path, fault, decode(data))
        except BadInput as fault:
            self._kept.pop(path, None)
            return None, lost(path, fault)
        kept = self._kept.get(path)
        if kept and kept.data == data:
            return None, kept.read
        return data, read_file(path, data)

    def _finish(self, path: str, data: bytes | None, file: Opened, named: "_NamedFiles", settings: Srs) -> FileAsRead:
        if isinstance(file, Draft):
            file.parsed.attached.update(named.shares.grids.get(path, {}))
            if not is_format_1(settings):
                file = file._replace(entry=written_out(file.entry, file.log))
        read = file.finish(named.tree, settings) if isinstance(file, Draft | PageDraft) else file
        if data is None:
            return read
        attached = named.states(read)
        if isinstance(read.result, Entry) and (attached or read.result.content.tables):
            # The same bytes mean something else under other settings, or beside other files.
            parts = [read.result.content.digest, *(state.content for state in attached), _settings_in_digest(settings)]
            read.result.content.digest = digest(" ".join(parts).encode(errors="replace"))
        self._kept[path] = _CachedFile(data, attached, read)
        return read


def _all_tables_are_found(entries: list[Entry], pages: list[PlainPage]) -> bool:
    """If not, a mistake has its own finding, and a file that seems unnamed may be the one that was meant."""
    if any(page.is_broken for page in pages):
        return False
    with_tables = [entry for entry in entries if isinstance(entry, TableEntry)]
    return all(entry.knows("table") and len(entry.content.table_files) == len(entry.table) for entry in with_tables)


def _entry_in(file: Opened) -> Entry | PlainPage | None:
    if isinstance(file, PageDraft):
        return None
    return file.entry if isinstance(file, Draft) else file.result


def _settings_among(files: Iterable[Opened]) -> Srs:
    for entry in map(_entry_in, files):
        if isinstance(entry, Srs):
            return entry
    return Srs.model_construct()


def srs_among(tree: Tree, paths: list[str]) -> Srs | None:
    entries = (_entry_in(Reader()._open(path, tree)[1]) for path in paths)
    return next((entry for entry in entries if isinstance(entry, Srs)), None)


def is_markdown(path: str) -> bool:
    return path.lower().endswith((".md", ".markdown", ".md.txt"))


class _NamedFiles:
    """What the files that entries name hold now. Each is digested once, however many entries name it."""

    def __init__(self, tree: Tree, shares: Shares) -> None:
        self.tree, self.shares = tree, shares
        self._digests: dict[tuple[str, int], str] = {}

    def states(self, read: FileAsRead) -> list[_State]:
        entry = read.result
        if not isinstance(entry, Entry):
            return []
        states, shared = [], set()
        for written, grids in self.shares.grids.get(entry.file, {}).items():
            if any(grid.is_share for grid in grids):
                shared.add(split_sheet(written)[0])
                places = tuple(line for grid in grids for line, _ in grid.rows)
                states.append(_State(digest(repr([grid.content() for grid in grids]).encode()), places))
            else:
                states.append(self._state(entry, split_sheet(written)[0], limits.TABLE_FILE_BYTES))
        named = [(name, limit) for name, limit in attachments(entry) if name not in shared]
        return states + [self._state(entry, name, limit) for name, limit in named]

    def _state(self, entry: Entry, name: str, limit: int) -> _State:
        try:
            path = locate(self.tree, entry.file, name)
            if (path, limit) not in self._digests:
                self._digests[path, limit] = digest(self.tree.read(path, limit))
            return _State(path + self._digests[path, limit])
        except BadInput as fault:
            return _State(str(fault))


def _duplicate(entry: Entry, first: Entry) -> Finding:
    if entry.key == first.key:
        problem, hint = (
            f"{entry.id} is also the ID of {first.file}.",
            "Give one of them another ID, or delete the copy.",
        )
    else:
        problem, hint = (
            f"A project has one SRS, and {first.file} is {first.id}.",
            "Merge the two, or split the project.",
        )
    return Finding("duplicate-id", entry.id, entry.id, entry.at("id"), problem, hint)


def _with_defaults(entry: Entry, settings: Srs) -> Entry:
    if not isinstance(entry, Function):
        return entry
    if not settings.knows("defaults"):
        return entry.inheriting(Function.unreadable(settings.where))
    return entry.inheriting(settings.defaults) if settings.defaults else entry


def _read_reviews(tree: Tree, findings: list[Finding]) -> list[Review]:
    if REVIEWS_FILE not in tree.paths:
        return []
    try:
        reviews, faults = parse_reviews(decode(tree.read(REVIEWS_FILE, limits.REVIEWS_BYTES)))
    except BadInput as fault:
        reviews, faults = [], [fault.finding("", "", Location(REVIEWS_FILE))]
    findings += faults
    return reviews
