"""The hazards, which read the LOPA in place, and the layers that it cannot describe well enough."""

import re

from siltrace.display import listed
from siltrace.imports.hand_over.account import Account
from siltrace.imports.hand_over.given import Given
from siltrace.imports.hand_over.in_place import InPlace
from siltrace.imports.hand_over.stated import StatedFunction
from siltrace.imports.hand_over.text import SRS_ID, Draft, line
from siltrace.model.identifiers import id_key, is_usable_id
from siltrace.reading.formats.shapes import is_number
from siltrace.reading.studies.lopa_layout import LOPA, NUMBERED
from siltrace.reading.tables.guesses import OPEN
from siltrace.reading.tables.layout import header

_LONE_HAZARD = "HA-LOPA"
_RELIEF_TAG = re.compile(r"(?:[0-9]+-)?(?:PSV|PRV|PZV|PSE|SRV|RV)-?[0-9][0-9A-Z-]*")


def _hazard_id(cell: str) -> str:
    return f"HA-{cell}" if cell[0].isdigit() else cell


def _relief_valves(tables: list[Given]) -> list[Draft]:
    """A layer of no type earns a factor of 10 at most. Where the LOPA has no column for it, an entry gives the type."""
    claims: dict[str, set[str]] = {}
    for table in tables:
        meant = [header(table.guesses.get(text, text)).word for text in table.headers]
        columns = {NUMBERED.get(word, (LOPA.spellings.get(word), 0)): index for index, word in enumerate(meant)}
        for (name, number), index in columns.items():
            pfd = columns.get(("layer_pfd", number))
            if name != "layer" or pfd is None or ("layer_type", number) in columns:
                continue
            for _, cells in table.rows:
                if _RELIEF_TAG.fullmatch(cells[index]) and is_number(cells[pfd]):
                    claims.setdefault(cells[index], set()).add(cells[pfd])
    keys = [line("part_of", SRS_ID), line("type", "relief")]
    return [
        Draft("layer", f"IPL-{tag}", tag, "layers", [*keys, line("pfd", min(pfds)), line("devices", [tag])])
        for tag, pfds in claims.items()
        if len(pfds) == 1
    ]


class Hazards:
    def __init__(self, tables: list[Given], in_place: InPlace, account: Account) -> None:
        self._account = account
        self._drafts: dict[str, Draft] = {}
        self._sized: set[str] = set()
        """The functions that the LOPA names."""
        readers: dict[str, list[Given]] = {}
        for table in tables:
            for row in table.records():
                self._sized.add(id_key(row.get("function", "")))
                name = row.get("hazard", "") if "hazard" in table.found.columns else _LONE_HAZARD
                if not name or not is_usable_id(name):
                    continue
                title = "Hazards of the LOPA" if name == _LONE_HAZARD else row.get("scenario", name)
                key = id_key(_hazard_id(name))
                self._drafts.setdefault(key, Draft("hazard", _hazard_id(name), title, "hazards"))
                if table not in readers.setdefault(key, []):
                    readers[key].append(table)
        for key, draft in self._drafts.items():
            draft.keys = [line("part_of", SRS_ID), *in_place.keys(readers[key], draft.path)]
        self._has_lopa = bool(tables)
        self._layers = _relief_valves(tables)

    def named_by(self, function: StatedFunction) -> list[str]:
        """What the function must say itself, because no row of the LOPA names it."""
        if id_key(function.id) in self._sized:
            return []
        cell = function.value("hazards") or function.value("scenario")
        names = [_hazard_id(name) for name in map(str.strip, re.split("[,;\n]", cell)) if is_usable_id(name)]
        if self._has_lopa:
            return [name for name in names if id_key(name) in self._drafts]
        keys = [line("part_of", SRS_ID), line("lopa_reference", OPEN, "the study that sets the SIL")]
        for name in names or [_LONE_HAZARD]:
            self._drafts.setdefault(id_key(name), Draft("hazard", name, f"Hazard {name}", "hazards", keys))
        return names or [_LONE_HAZARD]

    def drafts(self) -> list[Draft]:
        if self._drafts and not self._has_lopa:
            names = listed(draft.id for draft in self._drafts.values())
            self._account.questions.append(f"hazards/: no LOPA was found. Give `lopa_reference` in {names}.")
        if self._layers:
            names = listed(draft.title for draft in self._layers)
            self._account.guessed.append(f"Relief devices, by their letters, and so under layers/: {names}.")
        return [*self._drafts.values(), *self._layers]
