"""The hazards, which read the LOPA in place, and the layers that it cannot describe well enough."""

import re

from siltrace.imports.hand_over.account import Account, each
from siltrace.imports.hand_over.given import Given
from siltrace.imports.hand_over.in_place import InPlace
from siltrace.imports.hand_over.stated import StatedFunction
from siltrace.imports.hand_over.text import SRS_ID, Draft, line
from siltrace.model.identifiers import id_key, is_usable_id
from siltrace.reading.formats.shapes import is_tag
from siltrace.reading.studies.lopa_layout import LOPA, NUMBERED
from siltrace.reading.tables.guesses import OPEN
from siltrace.reading.tables.layout import header

_LONE_HAZARD = "HA-LOPA"
_RELIEF = re.compile(
    r"(?i)(?<![a-z])(psv|prv|pzv|pse|srv|rv)(?![a-z])"
    r"|relief|safety valve|(rupture|bursting) dis|berstscheibe|sicherheitsventil"
)
_PFD = re.compile(r"[0-9]+(\.[0-9]+)?([eE]-[0-9]+)?")
_UNTYPED_PFD = 0.1


def _hazard_id(cell: str) -> str:
    return f"HA-{cell}" if cell[0].isdigit() else cell


def _strong_layers(tables: list[Given]) -> dict[str, str]:
    """Each layer of no type that claims more than such a layer earns, with the PFD that all its rows give it."""
    claims: dict[str, set[str]] = {}
    for table in tables:
        meant = [header(table.guesses.get(text, text)).word for text in table.headers]
        columns = {NUMBERED.get(word, (LOPA.spellings.get(word), 0)): index for index, word in enumerate(meant)}
        for (name, number), index in columns.items():
            pfd = columns.get(("layer_pfd", number))
            if name == "layer" and pfd is not None and ("layer_type", number) not in columns:
                for _, cells in table.rows:
                    claims.setdefault(cells[index], set()).add(cells[pfd].replace(",", "."))
    agreed = {name: min(pfds) for name, pfds in claims.items() if len(pfds) == 1 and is_usable_id(name)}
    return {name: pfd for name, pfd in agreed.items() if _PFD.fullmatch(pfd) and float(pfd) < _UNTYPED_PFD}


def _layer(name: str, pfd: str) -> Draft:
    """The worksheet has no column for its type, and is not to be edited. So an entry of its name gives that."""
    kind = (
        line("type", "relief") if _RELIEF.search(name) else line("type", OPEN, "relief; or other, with a justification")
    )
    devices = [line("devices", [name])] if is_tag(name) else []
    return Draft("layer", f"IPL-{name}", name, "layers", [line("part_of", SRS_ID), kind, line("pfd", pfd), *devices])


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
        strong = _strong_layers(tables).items()
        self._layers = [_layer(name, pfd) for name, pfd in strong if id_key(name) not in self._sized]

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
            names = each(draft.id for draft in self._drafts.values())
            self._account.questions.append(f"hazards/: no LOPA was found. Give `lopa_reference` in {names}.")
        if reliefs := [layer.title for layer in self._layers if _RELIEF.search(layer.title)]:
            self._account.guessed.append(f"Relief devices, by their names, and so under layers/: {each(reliefs)}.")
        if others := [layer.title for layer in self._layers if layer.title not in reliefs]:
            self._account.questions.append(f"layers/: give the `type` of {each(others)}.")
        return [*self._drafts.values(), *self._layers]
