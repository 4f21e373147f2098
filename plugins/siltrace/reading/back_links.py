"""With `back_links: derived`, fills in the link keys that entries leave out.

A key that is written is the whole list, and is left alone. All that comes after reading sees both ends of each link,
and so checks the chain in the same way however it was written.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from siltrace.model.documents import Fmea, ProofTest, Sat, Sheet
from siltrace.model.entry import Entry
from siltrace.model.function import Function
from siltrace.model.hazard import Hazard
from siltrace.model.identifiers import Reference
from siltrace.model.project import SomeEntry, find_among, in_order
from siltrace.model.rows import BomRow
from siltrace.model.srs import Srs
from siltrace.model.uses import analysed_for, knows_wiring, wired_into

_KEYS: dict[type[Entry], tuple[str, str]] = {
    Hazard: ("hazards", "functions"),
    Fmea: ("fmeas", "function"),
    Sheet: ("sheets", "functions"),
    ProofTest: ("proof_tests", "functions"),
    Sat: ("sats", "functions"),
}
"""For each kind in the chain: the function's key for it, and its own key for the function."""
_MAY_WORSEN_A_RESULT = (Hazard, Fmea)
"""A function that loses one of these to a mistake could pass for that reason, whatever others it has."""

Pair = tuple[Function, Entry]


def with_functions_of_hazards(entries: dict[str, Entry], settings: Srs) -> dict[str, Entry]:
    """For the LOPA worksheets, which are read next: one without a Function column sizes its hazard's only function."""
    if not settings.derives_links:
        return entries
    chain = _Chain(entries)
    chain.fill_back(Hazard, list(chain.written(Hazard)))
    return chain.entries


def with_back_links(entries: dict[str, Entry], settings: Srs) -> dict[str, Entry]:
    """The entries, with both ends of each link."""
    if not settings.derives_links:
        return entries
    chain = _Chain(entries)
    chain.link_hazards()
    for kind in (Fmea, ProofTest, Sat):
        chain.link(kind)
    chain.link_sheets()
    chain.give_tests_their_sheets()
    return chain.entries


def _is_open(entry: Entry, name: str) -> bool:
    """Whether the key is left for siltrace to fill in. The FMEA of a model or a system is of no function."""
    if isinstance(entry, Fmea) and (entry.model or entry.system):
        return False
    return entry.lacks(name) or name in entry.origin.derived


class _Chain:
    """The entries, of which more and more are replaced by a copy with its links filled in."""

    def __init__(self, entries: dict[str, Entry]) -> None:
        self.entries = dict(entries)
        self._sheets_showing: dict[str, list[str]] = {}
        """By a device's key, the keys of its sheets."""
        for sheet in self._all(Sheet):
            for tag in (tag for row in sheet.rows(BomRow) for tag in row.tags):
                self._sheets_showing.setdefault(tag.key, []).append(sheet.key)

    def _sheets_of(self, device: str) -> list[Entry]:
        return [self.entries[key] for key in self._sheets_showing.get(device, ())]

    def _all(self, kind: type[SomeEntry]) -> list[SomeEntry]:
        return [entry for entry in self.entries.values() if type(entry) is kind]

    def _found(self, references: Iterable[Reference], kind: type[SomeEntry]) -> list[SomeEntry]:
        found = (find_among(self.entries, reference.text, kind.about.name) for reference in references)
        return [entry for entry in found if isinstance(entry, kind)]

    def _is_in_doubt(self, entry: Entry, name: str, kind: type[Entry]) -> bool:
        """The key has a mistake with its own finding, and may be meant to name any entry of the kind."""
        return not entry.knows(name) or len(self._found(entry.named(name), kind)) < len(entry.named(name))

    def written(self, kind: type[Entry]) -> Iterator[Pair]:
        """The links with this kind that either end states."""
        forward, back = _KEYS[kind]
        for function in self._all(Function):
            yield from ((function, other) for other in self._found(function.named(forward), kind))
        for other in self._all(kind):
            yield from ((function, other) for function in self._found(other.named(back), Function))

    def link(self, kind: type[Entry], implied: Iterable[Pair] = (), unsure: Iterable[Function] = ()) -> None:
        """Fills in both ends. The `unsure` functions may have more such links than could be read."""
        forward, back = _KEYS[kind]
        pairs, in_doubt = [*self.written(kind), *implied], set(unsure)
        may_lack_one = any(self._is_in_doubt(other, back, Function) for other in self._all(kind))
        others: dict[Function, list[Entry]] = {function: [] for function in self._all(Function)}
        for function, other in pairs:
            others[function].append(other)
        self.fill_back(kind, pairs)
        for function, linked in others.items():
            is_lost = function in in_doubt or (may_lack_one and (not linked or kind in _MAY_WORSEN_A_RESULT))
            self._fill(function, forward, linked, is_lost=is_lost)

    def fill_back(self, kind: type[Entry], pairs: list[Pair]) -> None:
        forward, back = _KEYS[kind]
        may_lack_one = any(
            self._is_in_doubt(function, forward, kind) or (kind is Sheet and not knows_wiring(function))
            for function in self._all(Function)
        )
        functions: dict[Entry, list[Entry]] = {other: [] for other in self._all(kind)}
        for function, other in pairs:
            functions[other].append(function)
        for other, linked in functions.items():
            self._fill(other, back, linked, is_lost=may_lack_one and not linked)

    def link_hazards(self) -> None:
        sized: list[Pair] = []
        has_lost_one = False
        for hazard in self._all(Hazard):
            for scenario in hazard.scenarios:
                named = [scenario.function] if scenario.function else []
                functions = self._found(named, Function)
                sized += [(function, hazard) for function in functions]
                is_lost = len(functions) < len(named) or not scenario.knows("function")
                has_lost_one |= is_lost and _is_open(hazard, "functions")
            has_lost_one |= not hazard.knows("scenarios") and _is_open(hazard, "functions")
        self.link(Hazard, sized, self._all(Function) if has_lost_one else ())

    def link_sheets(self) -> None:
        pairs: list[Pair] = []
        has_lost_rows = False
        for sheet in self._all(Sheet):
            has_lost_rows |= not sheet.content.complete or not sheet.knows("table")
            for row in sheet.rows(BomRow):
                has_lost_rows |= not row.tags
                pairs += [(function, sheet) for function in self._found(row.functions, Function)]
        unsure = []
        for function in self._all(Function):
            keys = wired_into(function)
            pairs += [(function, sheet) for key in keys for sheet in self._sheets_of(key)]
            if not knows_wiring(function) or (has_lost_rows and not keys <= self._sheets_showing.keys()):
                unsure.append(function)
        for fmea in self._all(Fmea):
            in_scope = set(self._found(fmea.sheets, Sheet))
            for key, functions in analysed_for(fmea, self.entries).items():
                sheets = in_scope.intersection(self._sheets_of(key))
                pairs += [(function, sheet) for function in functions for sheet in sheets]
        # Where an end has a list of its own, a device that it leaves out is a gap for the checks to find.
        implied = [pair for pair in pairs if _is_open(pair[0], "sheets") and _is_open(pair[1], "functions")]
        self.link(Sheet, implied, unsure)

    def give_tests_their_sheets(self) -> None:
        tests: list[ProofTest | Sat] = [*self._all(ProofTest), *self._all(Sat)]
        for test in tests:
            functions = self._found(test.functions, Function)
            sheets = [sheet for function in functions for sheet in self._sheets_to_test(function)]
            is_lost = self._is_in_doubt(test, "functions", Function) or not all(f.knows("sheets") for f in functions)
            self._fill(test, "sheets", sheets, is_lost=is_lost)

    def _sheets_to_test(self, function: Function) -> set[Entry]:
        """With any that its own list leaves out by mistake, since that has one finding already."""
        sheets: set[Entry] = set(self._found(function.sheets, Sheet))
        showing = (self._sheets_of(device) for device in wired_into(function))
        return sheets.union(*(others for others in showing if sheets.isdisjoint(others)))

    def _fill(self, entry: Entry, name: str, others: Iterable[Entry], *, is_lost: bool) -> None:
        references = tuple(Reference(other.id, other.key, entry.at(name)) for other in in_order(set(others)))
        if not _is_open(entry, name) or not (references or is_lost):
            return
        origin = replace(
            entry.origin,
            unread=(entry.origin.unread - {name}) | ({name} if is_lost else set()),
            inherited=entry.origin.inherited | {name},
            derived=entry.origin.derived | {name},
        )
        content = entry.content
        if name == "hazards":
            # `diff` must see a function answer fewer hazards, though its own file is the same.
            content = replace(content, digest=" ".join([content.digest, *(other.key for other in references)]))
        self.entries[entry.key] = entry.model_copy(update={name: references, "origin": origin, "content": content})
