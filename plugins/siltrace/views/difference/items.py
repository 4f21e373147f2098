"""The list of changes, each with its effects in lines below it."""

from collections.abc import Iterator, Sequence

from siltrace import display
from siltrace.model.entry import Entry
from siltrace.review.comparison import Comparison, Move
from siltrace.review.items import Item
from siltrace.review.weakening import ENTRY_ADDED, TEXT_CHANGED, Remark
from siltrace.views import document as doc
from siltrace.views.difference import names, results
from siltrace.views.difference.limits import MOST_ALIKE, MOST_OPEN, cut, cut_table, short
from siltrace.views.document import Block, Inline

_PLURALS = {ENTRY_ADDED: "Entries added", "Row added": "Rows added", "Row removed": "Rows removed"}
_IN_THE_STORY = ("verdict", "achieved", "PFDavg", "PFH", "limit of PFDavg", "limit of PFH")


def _worst_first(item: Item) -> tuple[bool, tuple[int, float]]:
    """Those that make a function miss its target. The rest keep their order."""
    misses = [results.worst_first(move) for move in item.moves if results.now_misses(move)]
    return not misses, min(misses, default=(0, 0.0))


def _kind(item: Item) -> tuple[str, ...]:
    """Items are alike only if their effects are too."""
    return tuple(sorted({remark.what for remark in (*item.edits, *item.effects)}))


class ItemList:
    """Writes items. Of many of one kind only the first few stand open, so that they cannot bury another kind."""

    def __init__(self, comparison: Comparison, most: int) -> None:
        self._comparison, self._most = comparison, most
        self._has_left_out = False
        self.told_moves: set[str] = set()
        """The IDs of the functions whose figures stand in a line."""

    def section(self, title: str, anchor: str, items: list[Item]) -> list[Block]:
        if not items:
            return []
        self._has_left_out = False
        by_kind: dict[tuple[str, ...], list[Item]] = {}
        for item in sorted(items, key=_worst_first):
            by_kind.setdefault(_kind(item), []).append(item)
        bullets: list[Inline] = []
        for alike in by_kind.values():
            bullets += [(self._head(item), doc.lines(self._below(item))) for item in alike[:MOST_ALIKE]]
            if rest := alike[MOST_ALIKE:]:
                bullets.append(self._more([(item.edits or item.effects) for item in rest], self._title(rest[0])))
        blocks: list[Block] = [doc.Heading(title, anchor, 3), doc.Bullets(cut(bullets, self._most))]
        if self._has_left_out:
            remarks = [remark for item in items for remark in (*item.edits, *item.effects)]
            rows = [[remark.entry, self._what(remark), self._detail(remark)] for remark in remarks]
            table = cut_table(title, ["Entry", "What", "Detail"], rows, self._most)
            blocks.append(doc.Fold(f"The whole list ({len(rows):,})", f"all-{anchor}", [table]))
        return blocks

    def _entry(self, remark: Remark) -> Entry | None:
        return self._comparison.after.project.find(remark.entry)

    def _what(self, remark: Remark) -> str:
        if remark.change and remark.what == f"Changed {remark.change.field.name}":
            return f"Changed {names.name_of(self._entry(remark), remark.change)}"
        return remark.what

    def _values(self, remark: Remark) -> str:
        assert remark.change is not None
        sides = names.sides_of(self._entry(remark), remark.change)
        return " → ".join(f"“{side}”" if remark.what == TEXT_CHANGED else side for side in sides)

    def _detail(self, remark: Remark) -> str:
        if remark.change is None:
            return short(remark.detail, self._most)
        label = "" if remark.what == TEXT_CHANGED else f"{names.label_of(self._entry(remark), remark.change)}: "
        return short(label + self._values(remark), self._most)

    def _listed(self, texts: Sequence[str], separator: str = ", ") -> str:
        distinct = list(dict.fromkeys(texts))
        rest = distinct[MOST_OPEN:]
        self._has_left_out |= bool(rest)
        return separator.join(distinct[:MOST_OPEN]) + (f" and {len(rest):,} more" if rest else "")

    def _more(self, rest: list[list[Remark]], what: str) -> Inline:
        self._has_left_out = True
        entries = display.listed(dict.fromkeys(remark.entry for remarks in rest for remark in remarks))
        return doc.strong(what), f": {len(rest):,} more", entries and f", in {entries}"

    def _title(self, item: Item) -> str:
        if not item.edits:
            return "Effects of several changes together" if item.shared_by else "Effects with no edit to explain them"
        what = "; ".join(dict.fromkeys(map(self._what, item.edits)))
        return _PLURALS.get(what, what) if len(item.edits) > 1 else what

    def _head(self, item: Item) -> Inline:
        title = doc.strong(self._title(item))
        if not item.edits:
            entries = dict.fromkeys(edit.entry for other in item.shared_by for edit in other.edits)
            return title, f", those in {display.listed(entries)}" if entries else ""
        if item.edits[0].what in (ENTRY_ADDED, "Entry removed"):
            return title, f": {self._listed([f'{edit.entry} ({self._detail(edit)})' for edit in item.edits])}"
        details = self._listed([self._detail(edit) for edit in item.edits], "; ")
        return title, f" in {self._listed([edit.entry for edit in item.edits])}", details and f": {details}"

    def _below(self, item: Item) -> list[Inline]:
        """The functions' results, worst first, and then every other effect."""
        of_results: dict[str, list[Remark]] = {move.function.id: [] for move in item.moves}
        others = []
        for effect in item.effects:
            is_result = effect.role == "figure" and not (effect.change and effect.change.field.part)
            if is_result and effect.entry in of_results:
                of_results[effect.entry].append(effect)
            else:
                others.append(effect)
        return [*self._results(item.moves, of_results), *self._other_effects(others)]

    def _results(self, moves: list[Move], remarks: dict[str, list[Remark]]) -> Iterator[Inline]:
        """Functions that fare alike share a line."""
        alike: dict[tuple[str, str, str], list[Move]] = {}
        for move in sorted(moves, key=results.worst_first):
            own = remarks[move.function.id]
            whats = sorted({remark.what for remark in own if remark.weakens})
            what = "; ".join(whats) or ("Result moved" if move.before else "New result")
            story = results.story_of(move)
            for remark in own:
                if remark.change and remark.change.field.name not in _IN_THE_STORY:
                    name = remark.change.field.name
                    story += f" {name[0].upper()}{name[1:]} {self._values(remark)}."
            alike.setdefault((what, results.hardware_of(move), story), []).append(move)
        shown = min(self._most, MOST_OPEN)
        for (what, hardware, story), same in list(alike.items())[:shown]:
            ids = [move.function.id for move in same]
            self.told_moves.update(ids[:MOST_OPEN])
            yield doc.strong(what), f": {short(hardware, self._most)}{self._listed(ids)}: {story}"
        if rest := [move for same in list(alike.values())[shown:] for move in same]:
            self._has_left_out = True
            yield (
                doc.strong("; ".join(dict.fromkeys(key[0] for key in list(alike)[shown:]))),
                f": {results.summary(rest)}",
            )

    def _other_effects(self, effects: list[Remark]) -> Iterator[Inline]:
        """Devices or scenarios whose value moved alike share a line."""
        by_kind: dict[str, dict[object, list[Remark]]] = {}
        for effect in effects:
            by_kind.setdefault(effect.what, {}).setdefault(effect.movement or effect.detail, []).append(effect)
        for what, lines in by_kind.items():
            for same in list(lines.values())[:MOST_ALIKE]:
                detail = self._detail(same[0])
                if same[0].change:
                    parts = self._listed([effect.change.field.part for effect in same if effect.change])
                    detail = f"{parts}{', ' if parts else ''}{same[0].change.field.name}: {self._values(same[0])}"
                yield (
                    doc.strong(what),
                    f" in {self._listed([effect.entry for effect in same])}",
                    detail and f": {detail}",
                )
            if rest := list(lines.values())[MOST_ALIKE:]:
                yield self._more(rest, what)
