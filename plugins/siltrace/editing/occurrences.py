"""Where each ID, tag, model and FMEA item stands in a project's Markdown and CSV files."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import accumulate
from typing import NamedTuple

from siltrace.editing.names import Found, Name, NameKind, Names
from siltrace.editing.slots import (
    IN_WORDS,
    FrontMatterSlots,
    Listing,
    Slot,
    block_slots,
    slots_in_words,
    table_slots,
)
from siltrace.model import limits
from siltrace.model.documents import Fmea
from siltrace.model.entry import Entry, TableEntry
from siltrace.model.findings import BadInput
from siltrace.model.function import Function
from siltrace.model.identifiers import item_key, tag_key
from siltrace.model.log_forms import FilledForm
from siltrace.model.project import Project
from siltrace.model.rows import BomRow, DataRow, Table, WorksheetRow
from siltrace.model.tags import devices_at, expanded
from siltrace.reading.files.code_pages import decode_table
from siltrace.reading.files.text import decode
from siltrace.reading.files.tree import Tree
from siltrace.reading.project import Reader, is_markdown
from siltrace.reading.tables.dialect import is_format_1

_PART = re.compile(r"(?:(?!<br ?/?>)[^,;\n])+|<br ?/?>", re.IGNORECASE)
_AROUND = " \t\n*_`'"


class Occurrence(NamedTuple):
    """Positions count characters in the text as siltrace reads it, with one for a line's end."""

    file: str
    line: int
    """From 1."""
    column: int
    """From 0."""
    end_column: int
    kind: NameKind
    key: str
    is_definition: bool
    """An entry's `id`, a tag on a BOM, a model in its data row or its FMEA, or an item in its worksheet."""
    text: str
    """As it is written. Each tag of a shorthand has the whole shorthand."""
    start: int
    """From the file's start."""
    is_doubtful: bool = False
    """It stands in running text, and something of another kind is spelt the same."""
    members: tuple[str, ...] = ()
    """The tags of its shorthand."""
    listing: Listing = IN_WORDS

    @property
    def name(self) -> Name:
        return Name(self.kind, self.key)

    @property
    def end(self) -> int:
        return self.start + len(self.text)


class Occurrences:
    """The index of a tree, with the project that was read from it. A file is searched when it is first asked for."""

    def __init__(self, tree: Tree, project: Project | None = None) -> None:
        self.tree, self.project = tree, project or Reader().read(tree)
        self.names = Names(self.project)
        self.tables: dict[str, list[tuple[Entry, Table]]] = {}
        self.encodings: dict[str, str] = {}
        self._entries = {entry.file: entry for entry in self.project.entries.values()}
        self._bodies = {page.file: page.body for page in self.project.pages}
        self._found: dict[str, list[Occurrence]] = {}
        seen = set()
        for entry in self.project.entries.values():
            self._bodies[entry.file] = entry.content.body
            for file in entry.content.table_files if isinstance(entry, TableEntry) else ():
                self.encodings[file] = self.encodings.get(file) or getattr(entry, "encoding", "")
            for table in entry.content.tables:
                if table not in seen:
                    self.tables.setdefault(table.where.file, []).append((entry, table))
                    seen.add(table)

    @property
    def files(self) -> list[str]:
        """Those that are text. A filled form is sealed, and is not among them."""
        return [file for file in self.tree.files if self._is_text(file)]

    def _is_text(self, file: str) -> bool:
        if any(isinstance(table, FilledForm) for _, table in self.tables.get(file, ())):
            return False
        is_table = file in self.encodings and file.lower().endswith((".txt", ".tab"))
        return is_markdown(file) or is_table or file.lower().endswith((".csv", ".tsv"))

    def data(self, file: str) -> bytes:
        return self.tree.read(file, limits.MARKDOWN_BYTES if is_markdown(file) else limits.TABLE_FILE_BYTES)

    def text(self, file: str) -> str:
        """As siltrace reads it, or BadInput."""
        data = self.data(file)
        return decode(data) if is_markdown(file) else decode_table(data, self.encodings.get(file, ""))

    def in_file(self, file: str) -> list[Occurrence]:
        """In order. A file that cannot be read has none."""
        if file not in self._found:
            try:
                self._found[file] = self._search(file, self.text(file)) if self._is_text(file) else []
            except BadInput:
                self._found[file] = []
        return self._found[file]

    def at(self, file: str, line: int, column: int) -> Occurrence | None:
        """What stands at a cursor. In `LT-101A/B`, that is LT-101B only on the B."""
        found = [one for one in self.in_file(file) if one.line == line and one.column <= column <= one.end_column]
        if found and found[0].members:
            member = found[0].members[found[0].text.count("/", 0, column - found[0].column)]
            found = [one for one in found if one.key == tag_key(member)]
        return found[0] if found else None

    def of(self, kind: NameKind, key: str) -> list[Occurrence]:
        return [one for file in self.files for one in self.in_file(file) if one.key == key and one.kind == kind]

    def definitions(self, kind: NameKind, key: str) -> list[Occurrence]:
        """Only the files that can hold one are searched."""
        if kind in ("entry", "item"):
            entries = [entry for entry in [self.project.entries.get(key.partition(":")[0])] if entry]
        else:
            entries = [entry for entry in self.project.entries.values() if _defines(entry, Name(kind, key))]
        files = dict.fromkeys(file for entry in entries for file in (entry.file, *entry.content.table_files))
        return [one for file in files for one in self.in_file(file) if one.is_definition and one.name == (kind, key)]

    def in_cell(self, entry: Entry, slot: Slot, text: str) -> list[Occurrence]:
        """For a cell that is in no text file. The slot's positions count in `text`."""
        return _Search(self.names, "", text, entry).of([slot])

    def _search(self, file: str, text: str) -> list[Occurrence]:
        tables = self.tables.get(file, [])
        search = _Search(self.names, file, text, self._entries.get(file) or next((one for one, _ in tables), None))
        slots = list(FrontMatterSlots(text, search.line_starts)) if file in self._entries else []
        for _, table in tables:
            slots += table_slots(table, text, search.line_starts, is_markdown=is_markdown(file))
        if file in self._bodies:
            slots += block_slots(self._bodies[file], search.line_starts)
        return search.of(slots)


def _defines(entry: Entry, name: Name) -> bool:
    if name.kind == "tag":
        return any(tag.key == name.key for row in entry.rows(BomRow) for tag in row.tags)
    models = [entry.model] if isinstance(entry, Fmea) else [row.text("model") for row in entry.rows(DataRow)]
    return name.key in map(tag_key, models)


def _with_gaps(slots: Iterable[Slot], start: int, end: int) -> Iterator[tuple[Slot, bool]]:
    """Each slot once, and the running text between them, for which the flag is set."""
    for slot in sorted(slots, key=lambda slot: (slot.start, slot.holds == "nothing")):
        if slot.start >= start:
            yield Slot(start, slot.start, "words"), True
            yield slot, False
            start = max(slot.end, slot.start)
    yield Slot(start, end, "words"), True


class _Search:
    """The search of one text."""

    def __init__(self, names: Names, file: str, text: str, entry: Entry | None) -> None:
        self._names, self._file, self._text, self._entry = names, file, text, entry
        self._project = names.project
        self.line_starts = list(accumulate((len(line) + 1 for line in text.split("\n")[:-1]), initial=0))

    def of(self, slots: list[Slot]) -> list[Occurrence]:
        return [one for slot, _ in _with_gaps(slots, 0, len(self._text)) for one in self._in(slot)]

    def _in(self, slot: Slot) -> Iterator[Occurrence]:
        if slot.holds == "words":
            for inner, is_gap in _with_gaps(slots_in_words(self._text, slot.start, slot.end), slot.start, slot.end):
                yield from self._in_words(inner) if is_gap else self._in(inner)
        elif slot.holds == "path":
            yield from self._in_words(slot)
        elif slot.holds != "nothing":
            # A model's name may have a comma in it.
            if slot.holds == "model" and (whole := list(self._whole(slot, *self._trimmed(slot.start, slot.end)))):
                yield from whole
                return
            parts = [self._trimmed(*part.span()) for part in _PART.finditer(self._text, slot.start, slot.end)]
            if len(parts) > 1 and slot.listing.repeats:
                slot = slot._replace(listing=Listing(", "))
            for start, end in parts:
                found = list(self._whole(slot, start, end))
                yield from found if found or slot.holds == "item" else self._in_words(Slot(start, end, "words"))

    def _trimmed(self, start: int, end: int) -> tuple[int, int]:
        written = self._text[start:end]
        start += len(written) - len(written.lstrip(_AROUND))
        return start, start + len(written.strip(_AROUND))

    def _in_words(self, slot: Slot) -> Iterator[Occurrence]:
        for found in self._names.in_words(self._text, slot.start, slot.end, is_path=slot.holds == "path"):
            yield from self._occurrences(found)

    def _whole(self, slot: Slot, start: int, end: int) -> Iterator[Occurrence]:
        """What one item of a key or a cell names."""
        written, known = self._text[start:end], self._names.spelling
        if slot.holds == "item":
            yield from self._item(slot, start, end)
        elif slot.holds in ("id", "entry"):
            if entry := self._project.find(written, slot.links_to or None):
                yield from self._occurrences(Found(start, end, [Name("entry", entry.key)]), slot.holds == "id")
        elif slot.holds == "name":
            yield from self._occurrences(Found(start, end, self._names.called(written)))
        elif slot.holds == "model":
            if (model := Name("model", tag_key(written))) in known:
                is_own = isinstance(slot.row, DataRow) or (slot.row is None and isinstance(self._entry, Fmea))
                yield from self._occurrences(Found(start, end, [model]), is_own)
        else:
            if slot.holds == "end" and Name("tag", tag_key(written)) not in known:
                device = written.partition(":")[0].strip()
                tags = devices_at(device, ())
                written = device if len(tags) > 1 else tags[0]
            is_own = slot.holds == "tag" and isinstance(slot.row, BomRow)
            found = Found(start, start + len(written), [Name("tag", tag_key(written))])
            if len(members := expanded(written)) > 1 and not is_format_1(self._project.settings):
                found = found._replace(members=tuple(members))
            yield from self._occurrences(found, is_own, slot.listing)

    def _item(self, slot: Slot, start: int, end: int) -> Iterator[Occurrence]:
        """`3`, or `FMEA 201.1: 3`."""
        owner, colon, item = self._text[start:end].rpartition(":")
        fmeas, is_own = self._names.items.get(item_key(item), []), isinstance(slot.row, WorksheetRow)
        if is_own:
            fmeas = [fmea for fmea in fmeas if fmea is self._entry]
        elif colon:
            named = self._project.find(owner.strip(), "fmea")
            name = Name("entry", named.key) if named else Name("model", item_key(owner))
            yield from self._occurrences(Found(*self._trimmed(start, start + len(owner)), [name]))
            fmeas = [fmea for fmea in fmeas if fmea is named or Name("model", tag_key(fmea.model)) == name]
        elif len(fmeas) > 1:
            fmeas = [fmea for fmea in fmeas if fmea in self._own_fmeas()]
        if len(fmeas) == 1:
            found = Found(*self._trimmed(end - len(item), end), [Name("item", f"{fmeas[0].key}:{item_key(item)}")])
            yield from self._occurrences(found, is_own)

    def _own_fmeas(self) -> list[Entry | None]:
        functions = [self._project.find(one.text, "function") for one in getattr(self._entry, "functions", ())]
        named = [one for function in functions if isinstance(function, Function) for one in function.fmeas]
        return [self._project.find(one.text, "fmea") for one in named]

    def _occurrences(
        self, found: Found, is_definition: bool = False, listing: Listing = IN_WORDS
    ) -> Iterator[Occurrence]:
        line = bisect_right(self.line_starts, found.start)
        column, text = found.start - self.line_starts[line - 1], self._text[found.start : found.end]
        place = self._file, line, column, column + len(text)
        for name in [Name("tag", tag_key(member)) for member in found.members] or found.names:
            if name.kind == "item" or name in self._names.spelling:
                is_doubtful = len(found.names) > 1
                yield Occurrence(*place, *name, is_definition, text, found.start, is_doubtful, found.members, listing)
