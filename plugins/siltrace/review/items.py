"""A comparison's remarks as items: each thing that the author did, with what follows from it."""

from dataclasses import dataclass, field

from siltrace.model.identifiers import id_key
from siltrace.model.log import Log
from siltrace.review.changes import new_records, records_around
from siltrace.review.comparison import Comparison, Move
from siltrace.review.weakening import ENTRY_ADDED, PICTURE_CHANGED, TEXT_CHANGED, Remark


@dataclass(eq=False)
class Item:
    """One change. It has several edits where they are one act, like the cells of a row, or a tank's new entries."""

    edits: list[Remark]
    """Empty for effects that cannot be put down to one change."""
    effects: list[Remark] = field(default_factory=list)
    moves: list[Move] = field(default_factory=list)
    shared_by: list["Item"] = field(default_factory=list)
    """The changes that may each have had a part in these effects."""

    @property
    def weakens(self) -> bool:
        return any(remark.weakens for remark in (*self.edits, *self.effects))

    @property
    def counts(self) -> bool:
        """The effects of several changes are no further thing, unless they alone show that those weaken."""
        return not self.shared_by or (self.weakens and not any(item.weakens for item in self.shared_by))


def items_of(comparison: Comparison) -> list[Item]:
    """Stale reviews are left out, and so is a new warning that follows from an edit. Each has a place of its own."""
    edits = [remark for remark in comparison.remarks if remark.role == "edit"]
    acts: dict[object, Item] = {}
    records = {entry.id: new_records(changes) for entry, changes in comparison.changed.items()}
    for position, remark in enumerate(edits):
        around = records_around(remark.change, records.get(remark.entry, set())) if remark.change else []
        if around:
            # A new scenario, cause or subsystem is named once. Of its values, only those that weaken are named too.
            added = Remark(remark.entry, "Added", around[0], weakens=False)
            item = acts.setdefault((remark.entry, around[0]), Item([added]))
            item.edits += [remark] if remark.weakens else []
        else:
            acts.setdefault(_act(remark) or position, Item([])).edits.append(remark)
    causes = _Causes(comparison, list(acts.values()))
    for remark in comparison.remarks:
        if remark.role in ("figure", "report") or (remark.role == "new finding" and not edits):
            causes.item_for(remark.entry, is_figure=remark.role == "figure").effects.append(remark)
    for move in comparison.moves:
        causes.item_for(move.function.id, is_figure=True).moves.append(move)
    return [*acts.values(), *causes.shared.values()]


def _act(remark: Remark) -> object:
    """The same for edits that a reviewer takes as one."""
    if remark.what == ENTRY_ADDED:
        return remark.what
    if remark.what in ("Row added", "Row removed"):
        return remark.what, remark.entry, remark.weakens
    if remark.what == "Stale review recorded again":
        return remark.what, remark.detail
    if remark.change and remark.change.field.is_row:
        return remark.entry, remark.change.field.part
    return None


class _Causes:
    """Finds the change that an effect follows from. Where several may have caused it, none gets the blame."""

    def __init__(self, comparison: Comparison, items: list[Item]) -> None:
        self._comparison = comparison
        self._moved = {move.function.key for move in comparison.moves}
        self._added = {entry.key for entry in comparison.added}
        self._logs = {log.key for side in (comparison.before, comparison.after) for log in side.project.of(Log)}
        self._items = items
        self._of_values: dict[str, list[Item]] = {}
        for item in items:
            if item.edits[0].what not in (TEXT_CHANGED, PICTURE_CHANGED):
                for key in dict.fromkeys(id_key(edit.entry) for edit in item.edits):
                    self._of_values.setdefault(key, []).append(item)
        self._found: dict[tuple[str, bool], Item] = {}
        self.shared: dict[frozenset[Item], Item] = {}

    def item_for(self, entry_id: str, *, is_figure: bool) -> Item:
        key = id_key(entry_id)
        if (key, is_figure) not in self._found:
            sources = {key} if key in self._added else self._sources(key) | (set() if is_figure else self._logs)
            near = [item for source in sorted(sources) for item in self._of_values.get(source, ())]
            causes = list(dict.fromkeys(near)) or self._items
            if len(causes) == 1:
                self._found[key, is_figure] = causes[0]
            else:
                self._found[key, is_figure] = self.shared.setdefault(frozenset(causes), Item([], shared_by=causes))
        return self._found[key, is_figure]

    def _sources(self, key: str) -> set[str]:
        """The entry and what it rests on, and the same for each function among those whose results moved."""
        sources = self._neighbours(key)
        return sources.union(*map(self._neighbours, sources & self._moved))

    def _neighbours(self, key: str) -> set[str]:
        comparison, keys = self._comparison, {key}
        for project, dependencies in (
            (comparison.before.project, comparison.dependencies_before),
            (comparison.after.project, comparison.dependencies_after),
        ):
            keys.add(project.settings.key)
            if entry := project.entries.get(key):
                for other in (entry, *dependencies.of(entry)):
                    keys |= {other.key, id_key(other.origin.typical or other.id)}
        return keys
