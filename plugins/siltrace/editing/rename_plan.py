"""The edits that put a new name in each place of the old one, and the cells that cannot be edited."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from siltrace.editing.new_names import Renaming
from siltrace.editing.occurrences import Occurrence, Occurrences
from siltrace.editing.slots import Listing, Slot, held_in
from siltrace.editing.text import Edit, applied, edited
from siltrace.model.entry import Entry
from siltrace.model.findings import BadInput, CannotRun, Finding, Location
from siltrace.model.identifiers import id_key, tag_key
from siltrace.model.log_forms import LABELS, FilledForm
from siltrace.model.project import REVIEWS_FILE
from siltrace.model.rows import Table
from siltrace.model.tags import expanded

_REVIEWED_ID = re.compile(r"^# (.+)$|^([^\t\n]+)\t([^\t\n]*)\t", re.MULTILINE)


class FixedCell(NamedTuple):
    """A cell of a workbook or of a filled form that holds the name."""

    entry: Entry
    table: Table
    where: Location
    column: str
    """siltrace's header, for a column of names."""
    written: str
    read_as: str
    new: str
    """What it should say."""


@dataclass
class Plan:
    index: Occurrences
    renamings: list[Renaming]
    edits: dict[str, list[Edit]] = field(default_factory=dict)
    """By file. Positions count in `index.text(file)`."""
    cells: list[FixedCell] = field(default_factory=list)
    """What is left for the user to change."""
    logs: list[Entry] = field(default_factory=list)
    """The logs that state the old name, for their workbooks and filled forms."""
    new_findings: list[Finding] = field(default_factory=list)
    gone_findings: list[Finding] = field(default_factory=list)

    def files(self) -> dict[str, bytes]:
        """The new bytes of each file that changes."""
        files = {}
        for file, edits in self.edits.items():
            try:
                files[file] = edited(self.index.data(file), edits, self.index.encodings.get(file, ""))
            except BadInput as fault:
                raise CannotRun(f"Nothing was renamed. {file}: {fault}") from None
        return files

    def in_cell(self, entry: Entry, slot: Slot, text: str) -> str:
        return applied(text, _edits(text, self.index.in_cell(entry, slot, text), self.renamings))


def planned(index: Occurrences, changes: list[Renaming]) -> Plan:
    plan = Plan(index, changes)
    names, text_files = {one.name for one in plan.renamings}, index.files
    for file in text_files:
        found = [one for one in index.in_file(file) if one.name in names]
        if found and (edits := _edits(index.text(file), found, plan.renamings)):
            plan.edits[file] = edits
    if REVIEWS_FILE in index.tree.paths and (edits := list(_in_reviews(index.text(REVIEWS_FILE), plan.renamings))):
        plan.edits[REVIEWS_FILE] = edits
    for file in sorted(index.tables.keys() - text_files):
        for entry, table in index.tables[file]:
            plan.cells += _fixed_cells(plan, entry, table)
    return plan


def _edits(text: str, found: list[Occurrence], changes: list[Renaming]) -> list[Edit]:
    """From the last to the first, so that a value that is repeated for a second key has the new name too."""
    by_name = {one.name: one for one in changes}
    edits: list[Edit] = []
    for one in reversed(found):
        if one.name not in by_name or one.is_doubtful:
            continue
        if one.members:
            edits += _in_shorthand(text, one, by_name[one.name], edits)
        else:
            edits.append(Edit(one.start, one.end, by_name[one.name].for_(one.text)))
    return sorted(edit for edit in edits if edit.text != text[edit.start : edit.end])


def _in_shorthand(text: str, found: Occurrence, renaming: Renaming, later: list[Edit]) -> list[Edit]:
    """It stays a shorthand if only a letter changes. Otherwise its tags are written out."""
    tags = [renaming.for_(tag) if tag_key(tag) == found.key else tag for tag in found.members]
    letters = iter(tag[-1] for tag in tags)
    short = re.sub(r"[A-Za-z](?= ?/ ?[A-Za-z]\b|$)", lambda old: next(letters, old[0]), found.text)
    if expanded(short) == tags:
        return [Edit(found.start, found.end, short)]
    separator, repeats, needs_brackets = found.listing
    start, end = repeats or (found.start, found.end)
    inside = [Edit(one.start - found.end, one.end - found.end, one.text) for one in later if one.end <= end]
    before, after = text[start : found.start], applied(text[found.end : end], inside)
    if needs_brackets:
        return [Edit(start, end, f"[{separator.join(before + tag + after for tag in tags)}]")]
    # The last tag keeps what stands after the shorthand.
    return [Edit(found.start, found.end, (after + separator + before).join(tags))]


def _in_reviews(text: str, changes: list[Renaming]) -> Iterator[Edit]:
    """A record follows its entry. Its digests stay, so it vouches for nothing that the reviewer did not see."""
    new_ids = {one.name.key: one.new for one in changes if one.name.kind == "entry"}
    for found in _REVIEWED_ID.finditer(text):
        for group in (1, 2, 3):
            if new := new_ids.get(id_key(found[group] or "")):
                yield Edit(*found.span(group), new)


def _fixed_cells(plan: Plan, entry: Entry, table: Table) -> Iterator[FixedCell]:
    columns = {index: column for column, index in table.columns.items()}
    new_texts: dict[tuple[int, str], str] = {}
    header = [(table.where.line, table.headers, table.headers, None)]
    for line, cells, written, row in header + [(row.line, row.cells, row.as_written, row) for row in table.rows]:
        for index, text in enumerate(cells):
            holds, links_to = held_in(table, columns.get(index, "")) if row else ("words", "")
            if (index, text) not in new_texts:
                slot = Slot(0, len(text), holds, links_to, Listing(", "), row)
                new_texts[index, text] = plan.in_cell(entry, slot, text)
            if (new := new_texts[index, text]) != text:
                column = "" if holds == "words" else table.declared[columns[index]].header
                yield FixedCell(entry, table, table.place(line, index), column, written[index], text, new)
    if isinstance(table, FilledForm):
        subject = table.heading["subject"]
        if (new := plan.in_cell(entry, Slot(0, len(subject), "entry"), subject)) != subject:
            yield FixedCell(
                entry, table, table.places["subject"], LABELS["subject"], table.printed_subject, subject, new
            )
