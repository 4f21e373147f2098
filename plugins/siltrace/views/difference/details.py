"""The changed values one by one, and why each other entry is to be reviewed."""

from siltrace.model.entry import Entry
from siltrace.model.identifiers import id_key
from siltrace.review.changes import Change
from siltrace.review.comparison import Comparison
from siltrace.review.items import Item
from siltrace.views.difference.limits import MOST_OPEN, cut_table, short
from siltrace.views.difference.names import change_rows
from siltrace.views.document import Block, Fold

_HEADERS = ["Entry", "Field", "Before", "After"]
_LONGEST_ASIDE = 600
_LONGEST_CELL = 1000


def _identity(entry_id: str, change: Change) -> tuple[str, ...]:
    return entry_id, change.field.label, str(change.before), str(change.after)


class Details:
    """The folded tables at the end."""

    def __init__(self, comparison: Comparison, most: int) -> None:
        self._comparison, self._most = comparison, most

    def everything(self) -> list[Block]:
        comparison = self._comparison
        rows = [[entry.id, "entry added", "(none)", entry.title] for entry in comparison.added]
        rows += [[entry.id, "entry removed", entry.title, "(none)"] for entry in comparison.removed]
        rows += self._rows(comparison.changed)
        rows += [[file, "text of a plain page", "", "changed"] for file in comparison.changed_pages]
        impacts = [[entry.id, " ".join(reasons)] for entry, reasons in comparison.impacted.items()]
        changes = self._fold("What changed", _HEADERS, rows + self._records())
        return changes + self._fold("To be reviewed", ["Entry", "Why"], impacts)

    def not_said_in(self, items: list[Item]) -> tuple[list[Block], str]:
        """The changes that no item shows: as a fold, or as a sentence if they are a few signatures and the like."""
        said = {
            _identity(edit.entry, edit.change)
            for item in items
            for edit in item.edits
            if edit.change and short(edit.detail, self._most) == edit.detail
        }
        unsaid = {
            entry: [change for change in changes if _identity(entry.id, change) not in said]
            for entry, changes in self._comparison.changed.items()
        }
        rows, records = self._rows(unsaid), self._records()
        sentences = [f"{entry} {label}: {before} → {after}" for entry, label, before, after in rows]
        by_review: dict[str, list[str]] = {}
        for name, _, _, after in records:
            by_review.setdefault(after, []).append(name)
        sentences += [f"the review record of {', '.join(names)}: {after}" for after, names in by_review.items()]
        aside = "; ".join(sentences)
        is_neutral = all(change.field.declared.weakens.is_neutral for found in unsaid.values() for change in found)
        if is_neutral and len(sentences) <= MOST_OPEN and len(aside) <= _LONGEST_ASIDE:
            return [], aside and f"Also changed: {aside}. "
        return self._fold("What else changed", _HEADERS, rows + records), ""

    def _rows(self, changed: dict[Entry, list[Change]]) -> list[list[str]]:
        comparison = self._comparison
        rows: list[list[str]] = []
        for entry, changes in changed.items():
            if comparison.is_comparable(entry):
                rows += change_rows(entry, changes)
            else:
                sides = (comparison.earlier(entry), entry)
                states = ["readable" if side.knows("title") else "unreadable" for side in sides]
                rows.append([entry.id, "the whole entry", *states])
        return rows

    def _records(self) -> list[list[str]]:
        comparison, rows = self._comparison, []
        for name in comparison.changed_reviews:
            sides = (side.last_reviews.get(id_key(name)) for side in (comparison.before, comparison.after))
            rows.append([name, "review record", *(f"{last.by}, {last.on}" if last else "(none)" for last in sides)])
        return rows

    def _fold(self, title: str, headers: list[str], rows: list[list[str]]) -> list[Block]:
        table = cut_table(
            title, headers, [[short(cell, self._most, _LONGEST_CELL) for cell in row] for row in rows], self._most
        )
        return [Fold(f"{title} ({len(rows):,})", title.lower().replace(" ", "-"), [table])] if rows else []
