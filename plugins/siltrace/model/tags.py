"""Device tags as people write them: shorthand for several, other punctuation, and slips of the hand."""

import re
from collections.abc import Container, Iterable
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

from siltrace.model.identifiers import Reference, tag_key
from siltrace.model.quantities import normalised

_LETTERED = re.compile(r"(?P<stem>.*[0-9][ .-]?)(?P<letters>[A-Za-z](?: ?/ ?[A-Za-z])+)")
_NUMBERED = re.compile(r"(?P<stem>.*[^0-9/])(?P<numbers>[0-9]+(?:/[0-9]+)+)")
_LOCATION_PREFIX = re.compile(r"^(?:[+=][^-]*)?-")
_MEMBER = re.compile(r"(?P<family>.+)\.(?P<member>[0-9]+|x)")
_LOOK_ALIKES = str.maketrans("oilszb", "011528")


def expanded(tag: str) -> list[str]:
    """The tags that a shorthand stands for: `LT-101A/B/C` is LT-101A, LT-101B and LT-101C. Any other is itself."""
    found = _LETTERED.fullmatch(tag.strip())
    if not found:
        return [tag]
    return [found["stem"] + letter.strip() for letter in found["letters"].split("/")]


def each_tag(written: Iterable[Reference]) -> tuple[Reference, ...]:
    """The same tags, with every shorthand written out."""
    return tuple(Reference(tag, tag_key(tag), one.where) for one in written for tag in expanded(one.text))


def devices_at(end: str, known: Container[str]) -> list[str]:
    """The tags at a cable's end, without the terminal in `LT-101:3` or `TB-1/4`. `known` holds the keys of tags."""
    if tag_key(end) in known:
        return [end]
    device = end.partition(":")[0].strip() or end
    while tag_key(device) not in known and len(expanded(device)) == 1 and "/" in device[1:]:
        device = device.rpartition("/")[0].strip()
    return expanded(device)


@lru_cache(maxsize=1 << 16)
def bare(text: str) -> str:
    """Only the letters and digits, in lower case."""
    return "".join(filter(str.isalnum, normalised(text)))


def mentions(text: str, name: str) -> bool:
    """Whether the name stands in the text as whole words, however it is punctuated."""
    pattern = r"[\W_]*".join(map(re.escape, bare(name)))
    return bool(pattern and re.search(rf"(?<![^\W_]){pattern}(?![^\W_])", normalised(text)))


class _Name(NamedTuple):
    """One device's tag without punctuation. `+300-B301.1` may also be written without its location, as `B301.1`."""

    full: str
    short: str

    def matches(self, other: "_Name") -> bool:
        return bool(self.full) and (self.full in other or other.full in self)


def _name(tag: str) -> _Name:
    return _Name(bare(tag), bare(_LOCATION_PREFIX.sub("", tag)))


@lru_cache(maxsize=1 << 16)
def _candidates(tag: str) -> tuple[str, ...]:
    """Every device that a tag may mean. `LT-101/102` may be one tag or two, so both readings count."""
    tag = normalised(tag)
    tags = expanded(tag)
    if found := _NUMBERED.fullmatch(tag):
        tags += [found["stem"] + number for number in found["numbers"].split("/")]
    return tuple(tags)


def _is_one_device(first: str, second: str) -> bool:
    one, other = _MEMBER.fullmatch(first), _MEMBER.fullmatch(second)
    if one and other and "x" in (one["member"], other["member"]):
        return _name(one["family"]).matches(_name(other["family"]))
    return _name(first).matches(_name(second))


@lru_cache(maxsize=1 << 16)
def overlap(first: str, second: str) -> bool:
    """Whether two tags name a device in common. `B301.x` names B301.1, B301.2 and so on."""
    return any(_is_one_device(one, other) for one in _candidates(first) for other in _candidates(second))


def _is_slip(typed: str, meant: str) -> bool:
    if typed.translate(_LOOK_ALIKES) == meant.translate(_LOOK_ALIKES):
        return True
    if len(typed) == len(meant):
        swapped = (typed[:at] + typed[at + 1] + typed[at] + typed[at + 2 :] for at in range(len(typed) - 1))
        return meant in swapped
    shorter, longer = sorted((typed, meant), key=len)
    # LSH beside LSHH is the alarm switch beside the trip switch, and no slip.
    if shorter in (longer.replace("hh", "h", 1), longer.replace("ll", "l", 1)):
        return False
    return any(longer[:at] + longer[at + 1 :] == shorter for at in range(len(longer)))


def is_near_miss(typed: str, meant: str) -> bool:
    """Another tag, but for two characters swapped, one dropped or added, or look-alikes such as O and 0."""
    if overlap(typed, meant):
        return False
    spellings = {spelling for tag in _candidates(meant) for spelling in _name(tag)}
    return any(_is_slip(bare(tag), spelling) for tag in _candidates(typed) for spelling in spellings)


class SimilarTags:
    """Finds the known tag that another may stand for, without comparing it with each of them."""

    def __init__(self, known: Iterable[str]) -> None:
        self._by_spelling = {spelling: tag for tag in known for spelling in _name(tag) if spelling}
        self._by_stump: dict[str, list[str]] = {}
        for spelling, tag in self._by_spelling.items():
            for stump in _stumps(spelling):
                self._by_stump.setdefault(stump, []).append(tag)

    def to(self, typed: str) -> str | None:
        """The tag that it nearly matches, or holds, as the functional location `U1-XV-101-SOV` holds XV-101."""
        parts = re.findall(r"[^\W_]+", normalised(typed[:100]))
        for start, end in combinations(range(len(parts) + 1), 2):
            if tag := self._by_spelling.get("".join(parts[start:end])):
                return tag
        near = (tag for stump in _stumps(bare(typed[:100])) for tag in self._by_stump.get(stump, ()))
        return next((tag for tag in near if is_near_miss(typed, tag)), None)


def _stumps(spelling: str) -> list[str]:
    """It, and it without each one character. A slip has one of these in common with the tag that was meant."""
    plain = spelling.translate(_LOOK_ALIKES)
    return [plain, *(plain[:at] + plain[at + 1 :] for at in range(len(plain)))]
