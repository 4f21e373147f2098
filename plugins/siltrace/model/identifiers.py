"""IDs, device tags and item numbers: how they are spelt, and when two spellings are one."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from siltrace.model.about import DECLARED
from siltrace.model.findings import Location
from siltrace.model.quantities import normalised

DEFAULT_TAG_PATTERN = r"\+[0-9A-Z]+-[A-Z]+[0-9]+(?:\.[0-9]+)*|CBL-[0-9]+-[0-9]+"

# Review records store these keys. So a later kind's prefix is not added here: it would change the key of `LOGIC-1`.
_STORED_PREFIX = re.compile(r"(srs|ha|ipl|sf|fmea|sheet|pt|sat|data)([ _-]?)(.+)")
_OWN_SCHEME = re.compile(r"^([a-z]+)[ _-](?=[0-9])")


class Reference(NamedTuple):
    """An ID, tag or item as written; `key` is the same for all of its spellings."""

    text: str
    key: str
    where: Location


@cache
def _kinds_by_prefix() -> dict[str, str]:
    return {entry_class.about.prefix: name for name, entry_class in DECLARED.items()}


@cache
def _prefixed() -> re.Pattern[str]:
    return re.compile(rf"({'|'.join(_kinds_by_prefix())})([ _-]?)(.+)")


@lru_cache(maxsize=1 << 16)
def id_key(text: str) -> str:
    bare = normalised(text)
    found = _STORED_PREFIX.fullmatch(bare)
    return f"{found[1]}-{found[3]}" if found else _OWN_SCHEME.sub(r"\1", bare)


@lru_cache(maxsize=1 << 16)
def kind_of(text: str) -> str | None:
    """The kind that an ID's prefix gives. `HAZ003` has none: its prefix is not `HA`."""
    found = _prefixed().fullmatch(normalised(text))
    return _kinds_by_prefix()[found[1]] if found and (found[2] or found[3][0].isdigit()) else None


def is_usable_id(text: str) -> bool:
    """These characters separate IDs in lists, live values and the review file."""
    return 0 < len(text) <= 100 and text.isprintable() and not re.search(r"[,;:\[\]]|^#|^ | $", text)


def follows_scheme(text: str) -> bool:
    kind = kind_of(text)
    found = _prefixed().fullmatch(normalised(text))
    return bool(kind and found and re.fullmatch(DECLARED[kind].about.id_pattern, found[3]))


@lru_cache(maxsize=1 << 16)
def tag_key(text: str) -> str:
    return normalised(text).replace(" ", "")


@lru_cache(maxsize=1 << 16)
def item_key(text: str) -> str:
    return tag_key(text).removeprefix("fmea").lstrip("-_")


@lru_cache(maxsize=1 << 16)
def natural_order(text: str) -> tuple[str | int, ...]:
    """Sorts 201.2 before 201.10."""
    parts = re.split(r"([0-9]{1,18})", text.lower())
    return tuple(int(part) if position % 2 else part for position, part in enumerate(parts))


@lru_cache(maxsize=1 << 16)
def slug(text: str) -> str:
    """For anchors and file names."""
    return re.sub(r"[^\w.]+", "-", text).strip("-.") or "x"


def not_a_device(path: str) -> str:
    """Windows takes AUX, COM1 and the like for devices, whatever follows the dot. Such a file becomes AUX_."""
    return re.sub(r"(?i)(^|/)(CON|PRN|AUX|NUL|(?:COM|LPT)[1-9¹²³])(?=$|[./])", r"\1\2_", path)


def unique_names(names: list[str], longest: int) -> list[str]:
    """Excel and Windows both ignore letter case."""
    taken: dict[str, str] = {}
    for name in map(not_a_device, names):
        candidates = (name[:longest] if n == 1 else f"{name[: longest - 6]}-{n}" for n in range(1, len(names) + 2))
        free = next(candidate for candidate in candidates if candidate.lower() not in taken)
        taken[free.lower()] = free
    return list(taken.values())
