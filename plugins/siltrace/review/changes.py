"""What differs between two versions of an entry."""

import difflib
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

from siltrace import display
from siltrace.analysis.meaning import PROSE, ROW_MARK, STEP_ORDER, UNREADABLE, Field, Meaning, meaning_of
from siltrace.model.declaration import Unit
from siltrace.model.entry import CONTROL_KEYS, Entry
from siltrace.model.function import Function
from siltrace.model.identifiers import tag_key
from siltrace.reliability.bands import HOURS_PER_YEAR
from siltrace.review.quantities import is_respelled
from siltrace.review.wording import wording_of

_UNORDERED_COLUMNS = ("tag", "causes")


class Change(NamedTuple):
    """One side is None where the value was added or removed."""

    old: Field | None
    new: Field | None

    @property
    def field(self) -> Field:
        field = self.new or self.old
        assert field is not None
        return field

    @property
    def before(self) -> Any:
        return self.old.value if self.old else None

    @property
    def after(self) -> Any:
        return self.new.value if self.new else None

    @property
    def is_own(self) -> bool:
        """Written in the entry, as opposed to inherited from a typical or the SRS both before and after."""
        sides = [side for side in self if side]
        # A default that the format supplies is nobody's writing either.
        return not any(side.is_inherited for side in sides) or any(side.is_written for side in sides)

    @property
    def is_control(self) -> bool:
        return not self.field.is_row and self.field.part in CONTROL_KEYS

    @property
    def weakens(self) -> str:
        """What it weakens, by its key's or column's own account; empty if that is not known."""
        if UNREADABLE in (self.before, self.after):
            return ""
        return self.field.declared.weakens.words_for(self.before, self.after)

    def shown(self, value: Any) -> str:
        unit = self.field.declared.unit
        if value is None:
            return "(none)"
        if isinstance(value, list):
            return ", ".join(map(str, value))
        if unit is Unit.SIL and isinstance(value, int):
            return display.target_sil(value)
        if not isinstance(value, float):
            return str(value)
        other = self.before if value == self.after else self.after
        if unit is Unit.DURATION:
            return display.duration(value)
        if unit is Unit.FRACTION:
            is_close = isinstance(other, float) and abs(value - other) < 1e-4
            return display.stated_percent(value if is_close else float(f"{value:.4g}"))
        if unit is Unit.FREQUENCY:
            return f"{value * HOURS_PER_YEAR:.6g} /yr"
        if unit is Unit.RATE:
            return display.scientific(value, other if isinstance(other, float) else None)
        return f"{value:.10g}"

    def __str__(self) -> str:
        return f"{self.field.label}: {self.shown(self.before)} → {self.shown(self.after)}"


def changes_between(before: Entry, after: Entry) -> list[Change]:
    old, new = _marked_meaning(before), _marked_meaning(after)
    changes = [Change(old.get(key), new.get(key)) for key in old | new]
    return [change for change in changes if _differs(change)]


def _marked_meaning(entry: Entry) -> Meaning:
    """An entry's meaning, in which what it takes from its typical is marked as inherited."""
    meaning, origin = meaning_of(entry), entry.origin
    if not origin.typical:
        return meaning
    tables = [table for table in entry.content.tables if table in origin.typical_tables]
    has_own_steps = len(tables) < len(entry.content.tables)
    given = meaning
    if has_own_steps:
        given = meaning_of(entry.model_copy(update={"content": replace(entry.content, tables=tables)}))
    inside = tuple(f"{label}." for label in origin.from_typical)
    for key, field in meaning.items():
        if field.is_row:
            is_taken = key in given
        elif field.part == STEP_ORDER:
            is_taken = not has_own_steps
        else:
            is_taken = f"{field.label}.".startswith(inside)
        if is_taken:
            meaning[key] = field._replace(is_inherited=True, is_written=False)
        elif field.part == "subsystems" and _is_default_of_group(entry, field):
            meaning[key] = field._replace(is_written=False)
    return meaning


def _is_default_of_group(entry: Entry, field: Field) -> bool:
    """A subsystem's `voting` or `route` that nobody wrote."""
    if not isinstance(entry, Function) or field.name not in ("voting", "route"):
        return False
    for name, group in zip(entry.subsystem_names(), entry.subsystems, strict=True):
        if field.label == f"subsystems.{name}.{field.name}":
            return field.name not in group.origin.typed
    return False


def _differs(change: Change) -> bool:
    old, new = change
    if old and new and old.part == STEP_ORDER:
        # Adding or deleting a step is a change of its own, and leaves the others in order.
        common = set(old.compared) & set(new.compared)
        return [step for step in old.compared if step in common] != [step for step in new.compared if step in common]
    if old is None or new is None:
        return True
    if old.label == PROSE and not old.is_row:
        return bool(old.value != new.value) and wording_of(old.value) != wording_of(new.value)
    if _cell_or_key(old) == _cell_or_key(new):
        return False
    return old.part == "custom" or not is_respelled(old.name, old.value, new.value)


def _cell_or_key(field: Field) -> Any:
    """Review records know some cells by their text or their order. Neither is part of what such a cell means."""
    if field.stored_as and isinstance(field.value, float):
        return field.value
    if field.is_row and field.name in _UNORDERED_COLUMNS and isinstance(field.compared, list):
        return sorted(field.compared)
    if field.is_row and field.name == "tag" and "," in str(field.value):
        return sorted(tag_key(tag.strip()) for tag in field.value.split(","))
    return field.compared


def whole_rows(changes: list[Change]) -> dict[str, str]:
    """The rows that were `added` or `removed`, not edited."""
    return {
        change.field.part: "added" if change.new else "removed"
        for change in changes
        if change.field.name == ROW_MARK and None in change
    }


def new_records(changes: Iterable[Change]) -> set[str]:
    """The labels of the scenarios, causes, layers and subsystems that were added whole."""
    added = (change.field for change in changes if change.old is None and not change.field.is_row)
    return {field.label.removesuffix(".name") for field in added if field.name == "name" and field.part != "custom"}


def records_around(change: Change, records: set[str]) -> list[str]:
    """Those of the records that hold this new value, the outermost first."""
    label = "" if change.old else change.field.label
    return [label[:end] for end, letter in enumerate(label) if letter == "." and label[:end] in records]


def prose_change(change: Change) -> tuple[str, str]:
    return differing_words(change.before or "", change.after or "")


def differing_words(old_text: str, new_text: str) -> tuple[str, str]:
    """Only the words that differ, with a few around them."""
    old, new = old_text.split(), new_text.split()
    groups = list(difflib.SequenceMatcher(None, old[:20_000], new[:20_000]).get_grouped_opcodes(4))
    before = " … ".join(" ".join(old[group[0][1] : group[-1][2]]) for group in groups)
    after = " … ".join(" ".join(new[group[0][3] : group[-1][4]]) for group in groups)
    return before or "(none)", after or "(none)"
