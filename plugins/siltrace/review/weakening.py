"""Sorts what an author changed: it weakens the case, or needs judgement, or has declared itself neutral."""

from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from siltrace.analysis.meaning import PROSE
from siltrace.model.device_classes import LOWEST_RATES
from siltrace.model.documents import Data
from siltrace.model.entry import Entry
from siltrace.model.identifiers import id_key
from siltrace.model.weakens import REMOVED
from siltrace.reliability.bands import exceeds
from siltrace.review.changes import Change, new_records, prose_change, records_around, whole_rows
from siltrace.review.severities import NO_SCALES, Scales, weakened_ranking

Role = Literal["edit", "figure", "report", "new finding", "stale review"]
"""An `edit` is what the author did. The others follow from edits; a `report` is an alert, or a finding that went."""
TEXT_CHANGED, PICTURE_CHANGED, ENTRY_ADDED = "Text changed", "Picture changed", "Entry added"


class Remark(NamedTuple):
    """Something that a reviewer must see first. It may well be right."""

    entry: str
    """An ID, or a file where there is no entry."""
    what: str
    detail: str
    weakens: bool
    """Otherwise it needs judgement."""
    movement: tuple[str, ...] = ()
    """Of one value, wherever it was seen: the same for a key and for what that key resolves to."""
    change: Change | None = None
    """The value that it is about, if it is about one."""
    role: Role = "edit"

    def record(self) -> dict[str, str]:
        return {"entry": self.entry, "what": self.what, "detail": self.detail}


def remark_on(entry: Entry, change: Change) -> Remark:
    if change.field.label == PROSE:
        return Remark(entry.id, TEXT_CHANGED, " → ".join(prose_change(change)), weakens=False, change=change)
    movement = (change.field.name, change.weakens, str(change.before), str(change.after))
    what = change.weakens or f"Changed {change.field.name}"
    return Remark(entry.id, what, str(change), bool(change.weakens), movement, change)


def _lowered_floor(change: Change) -> str:
    """A class that `lowest_rates` leaves out has siltrace's own floor."""
    if change.field.part != "lowest_rates":
        return ""
    usual = LOWEST_RATES.get(change.field.name, 0.0)
    before, after = (rate if isinstance(rate, float) else usual for rate in (change.before, change.after))
    return "Lower failure rates are believed" if exceeds(before, after) else ""


def remarks_on(entry: Entry, changes: list[Change], scales: Scales = NO_SCALES) -> Iterator[Remark]:
    """A row or a record that came or went is named once, without each value in it."""
    rows = whole_rows(changes)
    for row, fate in rows.items():
        # A row of a catalogue may be unused. If it was used, the device's resolved rates show it.
        weakens = fate == "removed" and not isinstance(entry, Data)
        yield Remark(entry.id, f"Row {fate}", row, weakens)
    removed = {}
    for change in changes:
        if change.field.declared.weakens is REMOVED and change.new is None:
            removed[change.field.label.removesuffix(".name")] = change.weakens
    inside_removed = tuple(f"{label}." for label in removed)
    for label, what in removed.items():
        if not label.startswith(inside_removed):
            yield Remark(entry.id, what, label, weakens=True)
    for change in changes:
        if (change.field.is_row and change.field.part in rows) or change.field.label.startswith(inside_removed):
            continue
        if what := weakened_ranking(entry, change, scales) or _lowered_floor(change):
            yield Remark(entry.id, what, str(change), weakens=True, change=change)
        elif change.weakens or not change.field.declared.weakens.is_neutral:
            yield remark_on(entry, change)


def for_new_functions(remarks: Iterable[Remark], changes: list[Change], added: list[Entry]) -> Iterator[Remark]:
    """Credits in a new scenario of a new function need judgement, as in a new hazard. Nothing was stronger before."""
    records, keys = new_records(changes), {entry.key for entry in added}
    sizing = {
        change.field.label.removesuffix(".function")
        for change in changes
        if change.field.part == "scenarios" and change.field.name == "function" and id_key(str(change.after)) in keys
    }
    for remark in remarks:
        around = records_around(remark.change, records) if remark.change else []
        yield remark._replace(weakens=False) if around and around[0] in sizing else remark
