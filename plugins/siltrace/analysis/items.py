"""An FMEA's failure modes, found by the item numbers that proof tests and prose give them."""

import re

from siltrace.analysis.graph import Mode
from siltrace.model.documents import Fmea
from siltrace.model.identifiers import Reference, item_key, tag_key
from siltrace.model.rows import ModeRow

_WILDCARD = re.compile(r"(?<=\.)[xX](?=\.)")
_RANGE = re.compile(r"(.*\.)([0-9]{1,4})(?:-|\.\.|to)(?:\1)?([0-9]{1,4})")


def modes_in_worksheet(fmea: Fmea) -> list[Mode]:
    """A mode for each tag of each row. The `x` of an item like `B301.x.3` becomes the tag's position."""
    modes = []
    for row in fmea.rows(ModeRow):
        for position, tag in enumerate(row.tags, 1):
            modes.append(Mode(fmea, row, tag, _WILDCARD.sub(str(position), row.item, count=1)))
    return modes


def modes_of_model(fmea: Fmea, tag: Reference | None = None) -> list[Mode]:
    """The rows of a model's FMEA as the modes of one device; without a tag, of the model itself."""
    tag = tag or Reference(fmea.model, tag_key(fmea.model), fmea.at("model"))
    return [Mode(fmea, row, tag, row.item) for row in fmea.rows(ModeRow)]


def _as_number(key: str) -> str:
    """A spreadsheet may write the item 1 as 001 or 1.0. No item's key has a space, so this is the key of no other."""
    whole = key.removesuffix(".0")
    return f"number {whole.lstrip('0')}" if whole.isdecimal() else key


def _spellings(item: str) -> set[str]:
    """The item's key, also with an `x` for one of its inner numbers."""
    parts = item_key(item).split(".")
    spellings = {".".join(parts), _as_number(".".join(parts))}
    for at in range(1, min(len(parts) - 1, 4)):
        spellings.add(".".join([*parts[:at], "x", *parts[at + 1 :]]))
    return spellings


class ItemIndex:
    """Looks up failure modes by their items."""

    def __init__(self, modes: dict[Fmea, list[Mode]]) -> None:
        self._modes: dict[tuple[Fmea, str], list[Mode]] = {}
        for fmea, own in modes.items():
            for mode in own:
                for spelling in _spellings(mode.item):
                    self._modes.setdefault((fmea, spelling), []).append(mode)

    def item(self, fmeas: list[Fmea], key: str) -> list[Mode]:
        key = key.removeprefix("fmea")
        for spelling in (key, _as_number(key)):
            if found := [mode for fmea in fmeas for mode in self._modes.get((fmea, spelling), [])]:
                return found
        return []

    def item_or_range(self, fmeas: list[Fmea], key: str) -> list[Mode]:
        """A range with a hole in it names nothing."""
        found = self.item(fmeas, key)
        span = _RANGE.fullmatch(key)
        if found or span is None:
            return found
        stem, first, last = span.groups()
        for number in range(int(first), int(last) + 1):
            modes = self.item(fmeas, f"{stem}{number}")
            if not modes:
                return []
            found += modes
        return found
