"""The layers and modifiers that a cause's rows give."""

import math
import re
from typing import Any, TypeVar

from siltrace.model.entry import Entry
from siltrace.model.findings import BadInput, Location, quoted
from siltrace.model.function import Function
from siltrace.model.hazard import ORDER_BY_TYPE, Credit, Layer, Modifier
from siltrace.model.identifiers import Reference, follows_scheme, id_key, kind_of
from siltrace.model.lopa_rows import LopaRow, LopaTable, RowOrigin, Slot
from siltrace.model.project import find_among
from siltrace.model.quantities import normalised
from siltrace.model.record import FindingLog, Origin, Record
from siltrace.reading.studies.lopa_grouping import TOTAL, comparable

SomeRecord = TypeVar("SomeRecord", bound=Record)
_FIGURES = ("pfd", "credits", "rrf", "probability")
_OF_AN_ALARM = ("time_available", "location", "responder", "independent_of_bpcs")
_BLANKS: dict[type[Record], Any] = {}


def record_of(kind: type[SomeRecord], origin: Origin) -> SomeRecord:
    """A record of values that are read already. Copying a blank one is much faster than constructing it."""
    if kind not in _BLANKS:
        _BLANKS[kind] = kind.model_construct()
    record: SomeRecord = _BLANKS[kind].model_copy(update={**origin.typed, "origin": origin})
    return record


def origin_of(row: LopaRow, columns: dict[str, str]) -> RowOrigin:
    """A record's keys as its cells give them. `columns` leads from each key to its column."""
    origin = RowOrigin(Location(""))
    for key, column in columns.items():
        if column in row.values:
            origin.typed[key] = row.values[column]
        elif column in row.unread:
            origin.unread.add(key)
        if column in row.table.columns:
            origin.places[key] = row.at(column)
    origin.where = origin.places.get("name") or next(iter(origin.places.values()))
    return origin


class Credits:
    """Reads the layers and modifiers of one cause."""

    def __init__(self, rows: list[LopaRow], entries: dict[str, Entry], log: FindingLog) -> None:
        self.layers: list[Credit] = []
        self.modifiers: list[Modifier] = []
        self.is_in_doubt = False
        self._entries, self._log = entries, log
        self._seen: dict[tuple[str, str], tuple[Slot, list[object]]] = {}
        for row in rows:
            self._add_row(row, is_first=row is rows[0])

    def _add_row(self, row: LopaRow, *, is_first: bool) -> None:
        assert isinstance(row.table, LopaTable)
        found: list[tuple[Slot, RowOrigin]] = []
        loose = []
        for slot in row.table.slots:
            filled = [key for key, column in slot.columns.items() if row.has(column)]
            if not filled or not (is_first or any(row.states(slot.columns[key]) for key in filled)):
                continue
            origin = origin_of(row, slot.columns)
            if "name" not in filled and _is_no_credit(origin):
                if not slot.name and not any(key in filled for key in _FIGURES):
                    loose.append(origin)
                continue
            if slot.name:
                origin.typed["name"] = slot.name
            if slot.type:
                origin.typed["type"] = slot.type
            if self._is_new(slot, origin):
                found.append((slot, origin))
        for origin in loose:
            self._give_to_its_layer(origin, found)
        for slot, origin in found:
            if slot.kind == "layer":
                self.layers.append(self._credit(origin))
            else:
                self.modifiers.append(record_of(Modifier, origin))

    def _is_new(self, slot: Slot, origin: Origin) -> bool:
        name = origin.typed.get("name", "")
        if "name" in origin.unread:
            return True
        if not name:
            return self._refuse(origin.where, f"This row has a figure for a {slot.kind}, but no name.", "Name it.")
        if TOTAL.fullmatch(name):
            problem = f"{quoted(name)} would be credited on top of what it sums up."
            return self._refuse(origin.where, problem, "Delete it: the total is computed.")
        key, values = (slot.kind, normalised(name)), list(map(comparable, origin.typed.values()))
        if key not in self._seen:
            self._seen[key] = slot, values
            return True
        if self._seen[key] == (slot, values) and not slot.is_for_each_row:
            return False  # filled down beside the cause's other rows
        hint = "Keep one. If they are two, or belong to two causes, give each a name of its own."
        return self._refuse(origin.where, f"{quoted(name)} is credited twice against one cause.", hint)

    def _give_to_its_layer(self, loose: Origin, found: list[tuple[Slot, RowOrigin]]) -> None:
        """Give each cell of a column without a number, like `Responder` beside `IPL 1` and `IPL 2`, to its layer.

        A justification holds for all. Any other cell is refused, unless only one layer can be meant.
        """
        alarms = [origin for _, origin in found if origin.typed.get("type") == "alarm"]
        layers = [origin for slot, origin in found if slot.kind == "layer"]
        unordered = [origin for origin in layers if origin.typed.get("type") not in ORDER_BY_TYPE] or layers
        self.is_in_doubt |= bool(loose.unread)
        for key, value in loose.typed.items():
            if key == "justification":
                takers = [origin for _, origin in found]
            elif key in _OF_AN_ALARM and len(alarms) == 1:
                takers = alarms
            elif key == "acts" and len(unordered) <= 1:
                takers = unordered
            elif key == "location" or value is False:
                continue
            else:
                hint = "Name the layer in this row, or number this column like its layer's."
                self._refuse(loose.places[key], "It is not clear which layer this cell belongs to.", hint)
                continue
            for origin in takers:
                if key not in origin.typed:
                    origin.typed[key], origin.places[key] = value, loose.places[key]

    def _credit(self, origin: Origin) -> Credit:
        typed = origin.typed
        if "rrf" in origin.unread:
            origin.unread.add("pfd")
        if "rrf" in typed:
            pfd = typed.pop("rrf")
            if not math.isclose(typed.setdefault("pfd", pfd), pfd, rel_tol=0.01):
                self._refuse(origin.places["rrf"], "The layer's RRF is not 1 over its PFD.", "Correct one of them.")
            origin.places.setdefault("pfd", origin.places["rrf"])
        if "pfd" in typed and "credits" in typed and math.isclose(typed["pfd"], 10.0 ** -min(typed["credits"], 30)):
            del typed["pfd"]
        if kind := self._kind_named(typed.get("name", "")):
            name = typed.pop("name")
            typed[kind], origin.places[kind] = Reference(name, id_key(name), origin.where), origin.where
            if isinstance(entry := find_among(self._entries, name, kind), Layer):
                _drop_repeated(typed, entry)
        return record_of(Credit, origin)

    def _kind_named(self, name: str) -> str | None:
        """`layer` or `function`, if the name is an ID. One that is mistyped must not pass for a description."""
        for kind in (Layer, Function):
            if isinstance(find_among(self._entries, name, kind.about.name), kind):
                return kind.about.name
        is_like_id = " " not in name and follows_scheme(name) and not re.fullmatch(r"(?i)ipl-?[0-9]{1,2}", name)
        return kind_of(name) if is_like_id and kind_of(name) in ("layer", "function") else None

    def _refuse(self, where: Location, problem: str, hint: str) -> bool:
        self._log.report(BadInput(problem, hint, rule="invalid-table"), "layers", where)
        self.is_in_doubt = True
        return False


def _is_no_credit(origin: Origin) -> bool:
    if not origin.unread.isdisjoint(_FIGURES):
        return False
    return origin.typed.get("credits", 0) == 0 and all(
        origin.typed.get(key, 1) == 1 for key in ("pfd", "rrf", "probability")
    )


def _drop_repeated(typed: dict[str, Any], entry: Layer) -> None:
    """A worksheet shows a layer entry's figures beside its ID. Only one that differs is a mistake."""
    stated = {key: getattr(entry, key) for key in typed if key in entry.keys and key != "justification"}
    for key, value in stated.items():
        if key == "pfd":
            is_same = math.isclose(typed[key], entry.claimed_pfd or 0.0)
        else:
            is_same = comparable(typed[key]) == comparable(value)
        if is_same:
            del typed[key]
