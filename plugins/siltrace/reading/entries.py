"""Read one Markdown file as an entry or a plain page. What is meant as an entry never passes for a page."""

import posixpath
import re
from dataclasses import replace
from typing import NamedTuple

from siltrace.model.body import Body, Ignored
from siltrace.model.entry import Entry, TableEntry
from siltrace.model.fields import one_of
from siltrace.model.findings import BadInput, Finding, Location, quoted, suggestion
from siltrace.model.hazard import Hazard
from siltrace.model.identifiers import follows_scheme, is_usable_id, kind_of
from siltrace.model.kind import KINDS
from siltrace.model.log_forms import LABELS, FilledForm
from siltrace.model.project import PlainPage
from siltrace.model.record import FindingLog, YamlMapping, YamlText, key_spelling
from siltrace.model.srs import Srs
from siltrace.model.typical import Typical
from siltrace.reading import contents
from siltrace.reading.files.attachments import digest
from siltrace.reading.files.ignoring import ignores_file
from siltrace.reading.files.text import decode, merge_conflict
from siltrace.reading.files.tree import Tree
from siltrace.reading.formats import front_matter, markdown
from siltrace.reading.formats.late_keys import refuse_late_keys
from siltrace.reading.studies.family import was_passed_over
from siltrace.reading.tables.catalogue import all_layouts, family_of
from siltrace.reading.tables.dialect import is_format_1
from siltrace.reading.tables.forms import turned
from siltrace.reading.tables.own_words import columns_meant
from siltrace.reading.tables.skipping import unmatched
from siltrace.reading.unread_tables import UnreadTables

_PAGE_KEYS = {"title", "description", "tags", "date", "status", "for", "like"}
_PAGE_KEYS |= {"retired", "number", "part_of", "references"}  # a released page may have these newer keys
_ENTRY_KEYS = {name for kind in KINDS.values() if kind.about.in_first_release for name in kind.keys} - _PAGE_KEYS
_ID_LINE = re.compile(r"""^ ?id ?: *["']?([^\n"'#]*[^\s"'#])""", re.IGNORECASE | re.MULTILINE)
_KIND_LINE = re.compile(r"^kind: *([a-z-]+)", re.MULTILINE)


class FileAsRead(NamedTuple):
    """What one Markdown file turned out to be, and the mistakes in it."""

    result: Entry | PlainPage
    findings: list[Finding]


class Draft(NamedTuple):
    """An entry whose tables are still to be read. They wait for the SRS entry, which has settings for them."""

    entry: Entry
    parsed: markdown.Parsed
    log: FindingLog

    def finish(self, tree: Tree, settings: Srs) -> FileAsRead:
        try:
            entry = _for_tables(self.entry)
            parsed = _with_forms_turned(entry, self._without_old_strays(settings), settings)
            contents.fill(entry, parsed, tree, self.log, settings)
            _check_rows_and_values(entry, self.log)
        except BadInput as fault:
            return lost(self.entry.file, fault, f"id: {self.entry.id}\nkind: {self.entry.about.name}")
        return FileAsRead(self.entry, list(self.log.findings))

    def _without_old_strays(self, settings: Srs) -> markdown.Parsed:
        """In a hazard that has no table to lose a row of, a stray row is only unread content."""
        entry = self.entry
        if not isinstance(entry, Hazard) or not self.parsed.strays:
            return self.parsed
        if (self.parsed.grids or entry.table) and not was_passed_over(entry, settings):
            return self.parsed
        unread = UnreadTables(entry.id, entry.about.name, entry.file, settings)
        unread.add_strays(self.parsed.strays)
        self.log.findings.update(dict.fromkeys(unread.findings))
        return self.parsed._replace(strays=[])


def _with_forms_turned(entry: Entry, parsed: markdown.Parsed, settings: Srs) -> markdown.Parsed:
    """In format 1 a form was a part of the text, and review records know it as that."""
    if not isinstance(entry, TableEntry) or not entry.about.tables or is_format_1(settings):
        return parsed
    family = family_of(entry)
    if family and family.finds_own_header:
        return parsed
    layouts = [all_layouts()[name] for name in entry.about.tables]
    if family and family.only_layout:
        layouts = [family.only_layout(entry, parsed.grids)]
    renames = (*settings.columns.items(), *entry.columns.items())
    grids = [grid if grid.is_ignored else turned(grid, layouts, renames) or grid for grid in parsed.grids]
    return parsed._replace(grids=grids)


def _check_rows_and_values(entry: Entry, log: FindingLog) -> None:
    """What `skip_rows` and `values` name must be there. If a table was lost, it may be in that."""
    if not isinstance(entry, TableEntry) or not entry.content.complete:
        return
    tables = entry.content.tables
    for fault in unmatched(entry.skip_rows, tables):
        log.report(fault, "skip_rows", entry.at("skip_rows"))
    for value in entry.values:
        if any(columns_meant(value, table, all_layouts()[table.layout]) for table in tables):
            continue
        if value.column == LABELS["subject"] and any(isinstance(table, FilledForm) for table in tables):
            continue  # on a form it stands above the table
        if not value.written.strip():
            fault = BadInput("`values`: only in the column S/D/NE can an empty cell be given a value.", "Fill it in.")
            log.report(fault, "values", entry.at("values"))
        elif value.column:
            close = suggestion(value.column, (text for table in tables for text in table.headers))
            fault = BadInput(f"`values`: no table has a column {quoted(value.column)}.", f"{close}Correct the name.")
            log.report(fault, "values", entry.at("values"))


def _for_tables(entry: Entry) -> Entry:
    """A typical's tables are read as those of the kind that it is for, into the typical's own content."""
    if not isinstance(entry, Typical) or entry.serves is None:
        return entry
    shared = ("id", "origin", "content", *(TableEntry.keys.keys() - Entry.keys.keys()))
    return entry.serves.model_construct(**{name: getattr(entry, name) for name in shared})


class PageDraft(NamedTuple):
    """A plain page. No table on it counts, so one that looks as if it did is reported."""

    path: str
    parsed: markdown.Parsed
    digest: str
    meta: str = ""

    def finish(self, tree: Tree, settings: Srs) -> FileAsRead:
        grids = self.parsed.grids
        unread = UnreadTables("", "", self.path, settings)
        # Format 1 has always warned of a whole worksheet or procedure, under this code.
        mistakes = list(contents.misplaced([grid for grid in grids if not grid.is_ignored and is_format_1(settings)]))
        unread.add_tables(contents.without_refused(grids, mistakes))
        unread.add_loose_rows(self.parsed)
        findings = [replace(fault.finding("", "table", Location(self.path)), severity="warning") for fault in mistakes]
        findings += unread.findings
        if findings and ignores_file(settings, self.path):
            findings = []
            unread.ignored.append(Ignored("File", posixpath.basename(self.path), Location(self.path)))
        page = PlainPage(self.path, self.parsed.body, self.digest, self.meta, ignored=tuple(unread.ignored))
        return FileAsRead(page, findings)


Opened = FileAsRead | Draft | PageDraft


def read_file(path: str, data: bytes) -> Opened:
    text = ""
    try:
        text = decode(data)
        if conflict := merge_conflict(text):
            raise conflict
        return _read_text(path, text, digest(data))
    except BadInput as fault:
        return lost(path, fault, text)


def lost(path: str, fault: BadInput, text: str = "") -> FileAsRead:
    """Salvage the ID if possible: then the one mistake does not also break every link to the entry."""
    found, stated = _ID_LINE.search(text[:5000]), _KIND_LINE.search(text[:5000])
    name = found[1] if found else _id_in_name(path)
    kind = stated[1] if stated and stated[1] in KINDS else kind_of(name)
    findings = [fault.finding(name, "", Location(path))]
    mark = digest(f"{text}{fault}".encode())
    if not name or not kind:
        return FileAsRead(PlainPage(path, Body(), mark, is_broken=True), findings)
    entry = KINDS[kind].unreadable(Location(path), id=name)
    entry.content.complete, entry.content.digest = False, mark
    return FileAsRead(entry, findings)


def _id_in_name(path: str) -> str:
    stem = re.sub(r"(?i)\.(md|markdown)(\.txt)?$", "", posixpath.basename(path))
    # `data-sources.md` is a fair name for a plain page; `DATA-vendors.md` is not.
    kind = kind_of(stem)
    if kind is None or not KINDS[kind].about.in_first_release:
        return ""
    is_free_form = KINDS[kind].about.id_pattern == ".+"
    return stem if follows_scheme(stem) and (not is_free_form or stem[:3].isupper()) else ""


def _read_text(path: str, text: str, file_digest: str) -> Opened:
    lines = text.split("\n")
    fences = front_matter.split(lines)
    if fences is None:
        opening = re.split(r"```|~~~", "\n".join(lines[:40]))[0]
        if _id_in_name(path) or _ID_LINE.search(opening):
            hint = "Start the file with a line of three hyphens, then `id:` and the other keys, then three hyphens."
            raise BadInput("This looks like an entry, but it has no front matter.", hint, rule="invalid-front-matter")
        return PageDraft(path, markdown.parse(lines, path, 1), file_digest)
    start, end = fences
    composer = front_matter.Composer(lines[start + 1 : end], path, start + 2)
    keys = composer.compose()
    parsed = markdown.parse(lines[end + 1 :], path, end + 2)
    named = {key_spelling(name): value for name, value in keys.items()}
    if "id" not in named and not _id_in_name(path) and _ENTRY_KEYS.isdisjoint(named):
        return PageDraft(path, parsed, file_digest, "\n".join(lines[start + 1 : end]))
    log = FindingLog(_id(named, keys))
    entry = _entry(keys, named, composer, log)
    refuse_late_keys(parsed, entry.keys)
    entry.content.digest = file_digest
    return Draft(entry, parsed, log)


def _id(named: dict[str, object], keys: YamlMapping) -> str:
    value = named.get("id")
    if not isinstance(value, YamlText) or not value.strip():
        hint = "Add a line like `id: SF-PRES-001`. For a plain page, remove the entry keys or rename the file."
        raise BadInput(
            "This looks like an entry, but it has no `id`.", hint, rule="missing-field", line=keys.where.line
        )
    if not is_usable_id(value.strip()):
        hint = "Keep it under 100 characters, without , ; : [ ] or a leading #."
        raise BadInput(f"{quoted(value)} cannot be an ID.", hint, line=value.where.line)
    return value.strip()


def _entry(keys: YamlMapping, named: dict[str, object], composer: front_matter.Composer, log: FindingLog) -> Entry:
    stated = named.get("kind")
    try:
        kind = one_of(stated, tuple(KINDS)) if isinstance(stated, YamlText) else kind_of(log.entry)
    except BadInput as fault:
        raise BadInput(f"`kind`: {fault.problem}", fault.hint, line=keys.places.get("kind", keys.where).line) from None
    if kind is None:
        examples = ", ".join(entry_class.about.example_id for entry_class in KINDS.values())
        raise BadInput(
            f"The ID {quoted(log.entry)} does not tell what kind of entry this is.",
            f"Add `kind:` ({', '.join(KINDS)}), or use an ID like {examples}.",
            rule="missing-field",
            line=keys.places.get("id", keys.where).line,
        )
    spoilt = {name for name, _ in composer.faults} - {"id"}
    for name, mistake in composer.faults:
        log.report(mistake, name, keys.where)
    for name in spoilt:
        keys.pop(name, None)
    entry = KINDS[kind].model_validate(keys, context=log)
    entry.origin.unread.update(map(key_spelling, spoilt))
    if not entry.id:
        raise BadInput("`id` is given twice.", "Keep one.", rule="invalid-front-matter", line=keys.where.line)
    return entry
