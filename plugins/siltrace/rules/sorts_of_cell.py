"""What a column holds, told from its cells alone, since its header may be in any language.

Each function takes a column's filled cells. They serve only to ask a question, and never to read a value.
"""

import re
from collections.abc import Callable

from siltrace.model.device_classes import class_named
from siltrace.model.hazard import CAUSE_TYPES
from siltrace.model.identifiers import tag_key
from siltrace.model.moments import is_moment
from siltrace.model.quantities import normalised
from siltrace.model.tags_in_text import KnownNames
from siltrace.reading.devices.kinds_of_test import IS_PARTIAL
from siltrace.reading.formats.shapes import is_figure

Sort = Callable[[list[str]], bool]

_MOST_WORDS_IN_A_LABEL = 5
_MOST_WORDS_BESIDE_A_NAME = 3
_PARTIAL = (
    r"par[tcz]i[ae]l\w*|part|teil(?:weise)?|gedeeltelijk\w*|deels?|del(?:vis\w*)?|osittai\w*|cz[eę][sś]ciow\w*"
    r"|[cč][aá]ste[cč]n\w*|részleges|k[iı]smi|частичн\w*|部分\w*|부분\w*"
)
_FULL = r"full\w*|compl[eè]+t\w*|comprehensive|voll\w*|komplet\w*|gesamt\w*|tota+le?|int[eé]gral\w*|pe[lł]n\w*|полн\w*"
_TEST = (
    r"test|stroke|pr[uü]e?f|hub|essai|course|prueba|carrera|ensa[iy]o|curso|prov|prøv|corsa|proef|slag|koe"
    r"|skok|zdvih|zkou[sš]k|pr[oó]b[ay]|strok|ход|испытан|провер|тест"
)
_PARTIAL_TEST = re.compile(
    rf"\bpv?st\b|\b(?:{_PARTIAL})[ -]?(?:\w+ )?(?:{_TEST})"
    rf"|(?:{_TEST})\w* (?:\w+ ){{0,2}}(?!(?:del|part)\b)(?:{_PARTIAL})\b"
)
_EXTENT = re.compile(rf"(?:(?:{_TEST})\w* )?(?:{_PARTIAL}|{_FULL})(?:[ -](?:{_TEST})\w*)?")
_TEST_OR_DEMAND = re.compile(rf"{_TEST}|demand|anforderung|sollicit|solicit|aanspraak|richiesta|inspe[ck]")
_START_UP = re.compile(r"start[ -]?up|anfahr|d[eé]marrage|arranque|avviamento|opstart|oppstart")
_CLOCK = re.compile(r"(?:.*[ t])?(?:[01]?[0-9]|2[0-4])(?:[:hu][0-5][0-9].*|(?:\.[0-5][0-9])? ?(?:[ap]\.?m\.?|uhr|uur))")
_BARE_CLOCK = re.compile(r"(?:[01][0-9]|2[0-3])(?:\.[0-5][0-9](?: ?h)?|[0-5][0-9]00)|0[0-9][0-5][0-9]")
_FOUR_DIGIT_CLOCK = re.compile(r"(?:[01][0-9]|2[0-3])[0-5][05]")
_MIDNIGHT = re.compile(r"(?:.*[ t])?0?0:?00(?::?00)?")


def _mostly(fits: Callable[[str], object]) -> Sort:
    return lambda cells: 2 * sum(bool(fits(normalised(cell[:200]))) for cell in cells) >= len(cells)


def _mostly_like(pattern: str) -> Sort:
    return _mostly(re.compile(pattern).fullmatch)


def _is_label(cell: str) -> bool:
    return len(cell.split()) <= _MOST_WORDS_IN_A_LABEL


def names_among(known: KnownNames) -> Sort:
    """One cell of nothing but such names is enough. A remark that mentions one is not."""

    def holds(cells: list[str]) -> bool:
        naming = [cell for cell in dict.fromkeys(cells) if known.found_in(cell)]
        if any(all(re.search("[0-9]", word) for word in cell.split()) or cell in known for cell in naming):
            return True
        labels = {cell for cell in naming if sum(map(str.isalpha, cell.split())) <= _MOST_WORDS_BESIDE_A_NAME}
        return 2 * sum(cell in labels for cell in cells) >= len(cells)

    return holds


def models_among(known: set[str]) -> Sort:
    return lambda cells: not known.isdisjoint(map(tag_key, cells))


def kinds_of_test(cells: list[str]) -> bool:
    """One partial test is enough, since it would count as a full one."""
    labels = {normalised(cell) for cell in cells if _is_label(cell)}
    if any(_PARTIAL_TEST.search(cell) or re.fullmatch(_PARTIAL, cell) for cell in labels):
        return True
    # `Completed` is a work order's status.
    return _mostly(lambda cell: not cell.startswith("complete") and (cell in IS_PARTIAL or _EXTENT.fullmatch(cell)))(
        cells
    )


def start_ups(cells: list[str]) -> bool:
    """One is enough, since it would get the time of a bypass for repair."""
    return any(_START_UP.search(normalised(cell)) for cell in cells if _is_label(cell))


def times(cells: list[str]) -> bool:
    """Four digits that never change are a plant's code, and midnight is what an export writes for no time."""
    distinct = {normalised(cell) for cell in cells}
    if all(map(_MIDNIGHT.fullmatch, distinct)):
        return False
    if len(distinct) > 1 and all(map(_FOUR_DIGIT_CLOCK.fullmatch, distinct)):
        return True
    return _mostly(lambda cell: _BARE_CLOCK.fullmatch(cell) or (len(cell.split()) <= 3 and _CLOCK.fullmatch(cell)))(
        cells
    )


dates = _mostly(lambda cell: not cell.isdigit() and is_moment(cell))
# A work order's number is longer.
seconds = _mostly(lambda cell: is_figure(cell) and not re.search("[0-9]{5}", cell))
tests_or_demands = _mostly(lambda cell: _is_label(cell) and _TEST_OR_DEMAND.search(cell))
intervals = _mostly_like(
    r"continu\w*|kontinuierlich|(?:hour|dai|week|month|quarter|year|annual)ly|\w*(?:täg|wöchent|monat|jähr)lich"
    r"|\w+(?:ag|ek|aand|aar)e?lijks|(?:mensu|ann?u|trimestri?|semestri?)[ae]l\w*"
)
element_types = _mostly_like(r"(?:t[iy]p[eo]? )?[ab]")
levels = _mostly_like(r"(?:sil|sc) ?[0-4]")
device_classes = _mostly(class_named)
failure_classes = _mostly_like(r"[sd][du]|s|ne|no effect|safe|(?:safe|dangerous),? (?:un)?detected")
causes_with_rates = _mostly(re.compile(r"[(\[] ?[0-9.,]+ ?(?:e-[0-9]+|fit)").search)
types_of_layer = _mostly_like(
    "|".join(CAUSE_TYPES) + r"|dcs|pcs|plc|pls|plt|sncc|scd|sdcd|psv|alarm\w*|alarme?|leitsystem|mensch\w*|humai?no?"
)
orders = _mostly_like(r"before|after|vor(?:her)?|nach(?:her)?|avant|après|antes|después|depois|voor|na|prima|dopo")
types_of_modifier = _mostly_like(r"enabling|condi[tc]ion+[ae]l|bedingt")
