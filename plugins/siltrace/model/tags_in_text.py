"""Find known tags or IDs among other words."""

import re
from collections.abc import Iterable

from siltrace.model.quantities import normalised
from siltrace.model.tags import bare, expanded

_PART = re.compile(r"[^\W_]+")
_LOCATION = re.compile(r"^[+=][^-]*-")
_MOST_PARTS = 6
_LONGEST_TEXT = 500


class KnownNames:
    """Tags or IDs, found however they are punctuated: `LSHH 101` and `1000-TK-LSHH-101` both hold LSHH-101."""

    def __init__(self, names: Iterable[str]) -> None:
        self._names: dict[str, str] = {}
        for name in names:
            for spelling in (name, _LOCATION.sub("", name)):
                # Without a digit or without a letter, it could be any word or figure.
                if re.search("[0-9]", spelling) and any(map(str.isalpha, spelling)):
                    self._names.setdefault(bare(spelling), name)

    def __contains__(self, text: str) -> bool:
        return bare(text) in self._names

    def found_in(self, text: str) -> list[str]:
        words = [tag for word in normalised(text[:_LONGEST_TEXT]).split() for tag in expanded(word.strip(".,;:()"))]
        parts = _PART.findall(" ".join(words))
        runs = ("".join(parts[at : at + size]) for at in range(len(parts)) for size in range(1, _MOST_PARTS + 1))
        return list(dict.fromkeys(self._names[run] for run in runs if run in self._names))
