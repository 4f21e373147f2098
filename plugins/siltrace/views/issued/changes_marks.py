"""Where the change bars go, and the lines of the list of changes."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from siltrace import display
from siltrace.views import document as doc
from siltrace.views.document import Block, Inline
from siltrace.views.issued import changes_words as words
from siltrace.views.issued.changes_lines import FIGURE, PICTURE, TEXT, Place, Section, sections_of
from siltrace.views.issued.changes_pairs import Difference, Spelling, differences, earlier_sections
from siltrace.views.issued.controlled import IssuedDocument

_MOST_DETAILS = 12
"""For one line of the list. A changed failure rate moves dozens of figures in the working."""


@dataclass
class _Item:
    """One line of the list: all that changed about one function or chapter."""

    whole: str = ""
    """Said alone, where all of it is new or gone."""
    details: list[str] = field(default_factory=list)
    elsewhere: dict[str, list[str]] = field(default_factory=dict)
    """What changed in its rows of other chapters, by their titles."""


class Marking:
    """Two versions of one document, compared."""

    def __init__(self, old: IssuedDocument, new: IssuedDocument, spelling: Spelling, pictures: set[str]) -> None:
        self._new, self._spelling, self._pictures = new, spelling, pictures
        self._bars: dict[int, set[int]] = defaultdict(set)
        self._notes: dict[int, list[str]] = defaultdict(list)
        self._items: dict[str, _Item] = defaultdict(_Item)
        self._on_cover = list(_cover_changes(old, new))
        before, after = sections_of(old.blocks), sections_of(new.blocks)
        self._titles = {one.owner: one.heading.text for one in (*before, *after) if not one.path}
        self._present = {section.owner for section in after}
        earlier = earlier_sections(before, after)
        self._compare_sections(after, earlier)
        self._note_removed_sections(before, {one: section for section, one in earlier.items()})

    def _compare_sections(self, sections: Sequence[Section], earlier: dict[Section, Section]) -> None:
        last_new = None
        for section in sections:
            old = earlier.get(section)
            if old is None:
                self._bar([Place(section.position), *(place for line in section.lines for place in line.places)])
                if not _is_inside(section, last_new):
                    self._list_whole(section, "Added")
                    last_new = section
                continue
            if self._spelling(old.heading.text) != self._spelling(section.heading.text):
                self._bar([Place(section.position)])
                self._items[section.owner].details.append(f"Title: {old.heading.text} → {section.heading.text}")
            found = list(differences(old.lines, section.lines, self._spelling))
            marked = {difference.new for difference in found}
            for line in section.lines:
                if line.group == PICTURE and line.cells[PICTURE] in self._pictures and line not in marked:
                    found.append(Difference(line, line))
            # A row names its value, and so says most plainly what changed.
            for difference in sorted(found, key=lambda one: one.line.group in (TEXT, FIGURE)):
                self._mark(section, difference)
                self._list(section, difference)

    def _note_removed_sections(self, sections: Sequence[Section], today: dict[Section, Section]) -> None:
        end, last_removed = -1, None
        for section in sections:
            if section in today:
                end = today[section].end
            elif not _is_inside(section, last_removed):
                self._notes[end].append(f"Removed: the section “{section.heading.text}”")
                self._list_whole(section, "Removed")
                last_removed = section

    def _bar(self, places: Sequence[Place]) -> None:
        for block, row in places:
            self._bars[block].add(row)

    def _mark(self, section: Section, difference: Difference) -> None:
        line, follows = difference.line, difference.follows
        if difference.new:
            self._bar(line.places)
            self._notes[line.places[-1].block] += [f"Removed: {one}" for one in words.lost_effects(difference)]
            return
        # Under the table that held it, if that is still there.
        near = follows if follows and follows.group == line.group else None
        near = near or (next((one for one in section.lines if one.group == line.group), None) if line.name else None)
        near = near or follows
        block = near.places[-1].block if near else section.position
        self._notes[block].append(f"Removed: {words.shortened(words.quoted(line))}")

    def _list(self, section: Section, difference: Difference) -> None:
        detail, subject = words.described(difference, self._spelling), difference.line.subject
        is_in_a_list = subject not in ("", section.owner) and subject in self._titles and not section.path
        if is_in_a_list:
            self._items[subject].elsewhere.setdefault(section.heading.text, []).append(detail)
        else:
            self._items[section.owner].details.append(f"{section.path[-1]}. {detail}" if section.path else detail)

    def _list_whole(self, section: Section, verb: str) -> None:
        if section.path:
            self._items[section.owner].details.append(f"{verb}: the section “{section.heading.text}”")
        else:
            self._items[section.owner].whole = f"{verb} as a whole."

    def listed(self) -> list[list[Inline]]:
        rows: list[list[Inline]] = [["Cover and references", doc.lines(self._on_cover)]] if self._on_cover else []
        for owner, title in self._titles.items():
            if owner in self._items:
                where = doc.Link(title, "", owner) if owner and owner in self._present else title
                rows.append([where, doc.lines(self._said(self._items[owner]))])
        return rows

    def _said(self, item: _Item) -> list[Inline]:
        # The lists and the matrix often repeat a data sheet.
        own = tuple(item.details[:_MOST_DETAILS])
        others = [
            f"{title}. {detail}"
            for title, details in item.elsewhere.items()
            for detail in details
            if not any(one.endswith(detail) for one in own)
        ]
        details = [item.whole] if item.whole else list(dict.fromkeys(item.details + others))
        said: list[Inline] = [*details[:_MOST_DETAILS]]
        if more := len(details) - len(said):
            said.append(f"And {display.counted(more, 'more change')}, marked in the text.")
        if item.elsewhere and (item.whole or not others):
            said.append(doc.muted(f"Also marked in: {', '.join(item.elsewhere)}."))
        return said

    def blocks(self) -> Iterator[Block]:
        yield from self._notes_after(-1)
        for position, block in enumerate(self._new.blocks):
            yield from _with_bars(block, self._bars[position]) if position in self._bars else [block]
            yield from self._notes_after(position)

    def _notes_after(self, position: int) -> list[Block]:
        return [doc.Paragraph(text, "note", is_changed=True) for text in dict.fromkeys(self._notes.get(position, ()))]


def _is_inside(section: Section, outer: Section | None) -> bool:
    return outer is not None and section.owner == outer.owner and section.path[: len(outer.path)] == outer.path


def _with_bars(block: Block, rows: set[int]) -> list[Block]:
    if isinstance(block, doc.Table | doc.Facts | doc.Bullets | doc.Matrix):
        return [replace(block, changed=frozenset(rows))]
    if isinstance(block, doc.Heading | doc.Paragraph | doc.Banner | doc.Figure):
        return [replace(block, is_changed=True)]
    return [block, doc.Paragraph("The picture above is new or changed.", "note", is_changed=True)]


def _cover_changes(old: IssuedDocument, new: IssuedDocument) -> Iterator[str]:
    """Without the revision, its date and its signatures, which every issue changes."""
    before, after = (
        {"Title": one.title, "Client": one.client, "Number": one.number}
        | {f"Reference to {name}": revision or "listed" for name, revision in one.references}
        for one in (old, new)
    )
    for label in after | before:
        if before.get(label, "") != after.get(label, ""):
            yield f"{label}: {words.from_to(before.get(label, ''), after.get(label, ''))}"
