"""What a contractor's header may mean. Each guess is written under `columns`, and listed to be confirmed."""

import re
from collections.abc import Callable, Mapping
from typing import NamedTuple

from siltrace.model.identifiers import tag_key
from siltrace.model.quantities import normalised
from siltrace.reading.formats.shapes import is_figure, is_tag
from siltrace.reading.tables.layout import IGNORE, Layout, header

Known = Mapping[str, set[str]]
"""By one of siltrace's headers: the keys of the tags, IDs or models that the other tables have."""


def _anything(cell: str) -> bool:
    return True


def _is_words(cell: str) -> bool:
    return not is_figure(cell)


def _is_a_or_b(cell: str) -> bool:
    return bool(re.fullmatch(r"(type )?[ab]", normalised(cell)))


def is_name(cell: str) -> bool:
    """A tag, an ID or a number, as opposed to a description."""
    return len(cell.split()) <= 2 and any(map(str.isdigit, cell))


def _is_tag(cell: str) -> bool:
    return is_tag(cell, in_doubt=True) or (is_name(cell) and not cell.isdigit())


class Sign(NamedTuple):
    words: str
    """A pattern for the header, in lower case."""
    column: str
    fits: Callable[[str], bool] = _anything
    """What most of its cells must be like."""


_NUMBER = r"\W*(no|nr|number|id|tag|ref\w*|#)\b"
_MODEL = Sign(r"model|part (no|number)|\btype (no|number|designation)|^(geräte)?typ$|product", "Model")
_DESCRIPTION = Sign(
    r"(instr\w*|device|equipment)\W* type|^(type|equipment|device|component|gerät)$|descr|beschreibung|geräteart",
    "Description",
    _is_words,
)
_TYPE = Sign(r"type?\b|a/b", "Type", _is_a_or_b)

_SIGNS = {
    "bom": (
        Sign(
            r"\btag\b|\bkks\b|stelle|\be?msr\b|repère|^(instrument|item|equipment)" + f"({_NUMBER})?.?$",
            "Device tag",
            _is_tag,
        ),
        Sign(r"p ?& ?id|\bpid\b|\bpefs\b|\br ?& ?i\b", "Sheet"),
        Sign(r"drawing|\bdwg\b|zeichnung", "Sheet"),
        _TYPE,
        _MODEL,
        Sign(r"service(?! factor)|\bduty\b|messaufgabe", "Service", _is_words),
        _DESCRIPTION,
        Sign(r"manufact|maker|^make$|vendor|\bmf[rg]\b|hersteller", "Manufacturer"),
        Sign(r"(range|\bcal|scale|bereich).*(min|\blo|from|zero|von)|^min\W*$|anfang|\blrv\b", "Range min", is_figure),
        Sign(r"(range|\bcal|scale|bereich).*(max|\bhi|\bto\b|full|bis)|^max\W*$|ende$|\burv\b", "Range max", is_figure),
        Sign(r"range|messbereich", "Range"),
        Sign(r"\bunits?\b|^eu$|\buom\b|einheit", "Units", _is_words),
        Sign(r"\bfail|sicherheitsstellung", "Fail position", _is_words),
        Sign(r"system", "System"),
        Sign(r"\bsifs?\b", "Functions", is_name),
    ),
    "data": (
        _TYPE,
        _MODEL,
        *(
            Sign(rf"(^|λ|lambda|\bl|\b)[ _]?{short}\b|^{kind}\w*\W+{detection}", f"λ{short.upper()}", is_figure)
            for short, kind, detection in (
                ("sd", "safe", "det"),
                ("su", "safe", "undet"),
                ("dd", "dang", "det"),
                ("du", "dang", "undet"),
            )
        ),
        Sign(r"^sc\b|systematic|sil capab", "SC"),
        Sign(r"\blife|gebrauchsdauer", "Useful life", is_figure),
        Sign(r"(proof test|\bpt\b).*cov|\bptc\b", "Proof test coverage", is_figure),
        Sign(r"source|^ref|report|quelle", "Data source", _is_words),
        _DESCRIPTION,
        Sign(r"^sff\b|^safe failure fraction", IGNORE, is_figure),  # it is computed from the rates
    ),
    "lopa": (
        Sign(rf"^(scenario|hazard|haz|lopa|szenario){_NUMBER}|^(ref|no|nr|id|scenario|lopa)\.?$", "Hazard", is_name),
        Sign(rf"^(sif|sis|safety function|pcs|ipf)({_NUMBER})?.?$", "Function", is_name),
        Sign(r"\bmitigated|intermediate", "Mitigated frequency", is_figure),
        Sign(r"tolerable|\btmel\b|target freq|acceptable|tolerierbar", "Tolerable frequency", is_figure),
        Sign(r"(\bie\b|cause|initiat|\binit\b).*(freq|likel)|^freq|häufigkeit", "Frequency", is_figure),
        Sign(r"ignit|occupan|presence|vulnerab|zünd|anwesen", "Modifier (conditional)", is_figure),
        Sign(r"enabling|time at risk", "Modifier (enabling)", is_figure),
        Sign(r"(req|target|gap).*\brrf\b|\brrf\b.*(req|target|gap)", "RRF", is_figure),
        Sign(r"(req|target).*\bsil\b|\bsil\b.*(req|target)", "SIL"),
        Sign(r"cause|initiat|ursache", "Cause", _is_words),
        Sign(r"consequence|impact|auswirkung", "Consequence", _is_words),
        Sign(r"scenario|szenario|hazard|event|deviation", "Scenario", _is_words),
    ),
}
_MAY_BE_SEVERAL = ("Modifier (conditional)", "Modifier (enabling)", IGNORE)
_MUST_FIT: dict[str, Callable[[str], bool]] = {
    "type": _is_a_or_b,
    "tag": _is_tag,
    "hazard": is_name,
    "scenario": lambda cell: not is_name(cell),
}
"""Known headers that contractors also use for something else: an index's Type is seldom A or B."""

_DESCRIPTIVE = re.compile(
    r"(io|signal)(type)?|location|area|manufacturer|maker?|vendor|hersteller|loop(no|number)?|line(no|number)?"
    r"|rev(ision)?|cabinet|junctionbox|jb(no)?|datasheet(no)?|node|pid(no)?|item(no)?|no|nr"
)


def is_descriptive(text: str) -> bool:
    """Whether a header is of a kind on which no result rests. Such a column is shown, and raises no question."""
    return bool(_DESCRIPTIVE.fullmatch(header(text).word))


def _mostly(fits: Callable[[str], bool], cells: list[str]) -> bool:
    return 2 * sum(map(fits, cells)) >= len(cells)


def likeness(headers: list[str], layout: Layout) -> int:
    """How much a row is like this layout's header. A known name counts double."""
    known = {layout.spellings.get(header(text).word) for text in headers if text} - {None}
    texts = [normalised(text) for text in headers if text and header(text).word not in layout.spellings]
    signs = [sign for sign in _SIGNS.get(layout.name, ()) if any(re.search(sign.words, text) for text in texts)]
    return 2 * len(known) + min(len(signs), len(texts))


def _by_cells(unknown: dict[str, list[str]], keys: set[str]) -> str:
    """The header over the most of these names, if that is at least half of them or of its own cells."""
    own = {text: set(map(tag_key, cells)) for text, cells in unknown.items()}
    best = max(own, key=lambda text: len(own[text] & keys), default="")
    shared = len(own[best] & keys) if best else 0
    return best if shared and 2 * shared >= min(len(own[best]), len(keys)) else ""


def guessed_columns(headers: list[str], columns: list[list[str]], layout: Layout, known: Known) -> dict[str, str]:
    """From each header that is not read as it stands to siltrace's. `columns` holds the filled cells under each."""
    taken, unknown, misleading = set(), {}, set()
    for text, cells in zip(headers, columns, strict=True):
        name = layout.spellings.get(header(text).word)
        if name and _mostly(_MUST_FIT.get(name, _anything), cells):
            taken.add(layout.labels[name])
        elif text and cells and headers.count(text) == 1:
            unknown[text] = cells
            misleading |= {text} if name else set()
    guesses = {}
    # What a column holds says more than its header, in any language.
    for column, keys in known.items():
        if column in layout.labels.values() and column not in taken and (text := _by_cells(unknown, keys)):
            guesses[text] = column
            taken.add(column)
            del unknown[text]
    for sign in _SIGNS.get(layout.name, ()):
        # A misleading header must be given some other meaning, or it would be read as it stands.
        if sign.column in taken and not (sign is _DESCRIPTION and misleading & unknown.keys()):
            continue
        fitting = [text for text in unknown if re.search(sign.words, normalised(text))]
        fitting = [text for text in fitting if _mostly(sign.fits, unknown[text])]
        # Of two figures that could be the same one, neither is guessed.
        if sign.column not in _MAY_BE_SEVERAL:
            fitting = [] if len(fitting) > 1 and sign.fits is is_figure else fitting[:1]
        for text in fitting:
            guesses[text] = sign.column
            taken.add(sign.column)
            del unknown[text]
    # A scenario that has only a number goes by that.
    if layout.name == "lopa" and "Scenario" not in taken:
        guesses = {own: column for own, column in guesses.items() if header(own).word != "scenario"}
    return guesses
