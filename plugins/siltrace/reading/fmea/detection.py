"""What a worksheet's Detection method cell names.

A declared name is evidence, in any language. The word lists here are only a second net: they refuse what is plainly no
diagnostic, and passing them supports nothing.
"""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from siltrace.model.fields import is_evidence
from siltrace.model.quantities import normalised
from siltrace.model.rows import Diagnostic

_BETWEEN_NAMES = re.compile(r"([,;/+&]| and | or | und | oder | og | eller )")
_LINK = re.compile(r"\[([^\[\]]{1,200})\]\([^()]{0,500}\)")
_MOST_NAMES = 20
_DENIED = re.compile(
    r"(none|nil|nothing|unknown|undetect\w*|unrevealed|not)\b|(no|false|0)$|no (auto|diag|detect|on-?line)|n/a\b"
    r"|(hidden|latent|dormant|covert)( faults?| failures?)?$"
)
_BY_HAND = re.compile(
    r"proof|inspection|(?<!safety )(?<!the )(?<!per )(?<!user )manual(ly)?\b|"
    r"calibration$|overhaul|walk-? ?down"
    r"|(periodic|function(al)?|annual|yearly|quarterly|monthly|weekly|routine|trip|leak|bench|off-?line)[ -]test"
    r"|^((by|at|on|during) )?(an? |the )?(next )?test(s|ing|ed)?( only)?$"
    r"|stroke[ -]test|stroking|^(partial|full)[ -]stroke$"
    r"|^[pf]v?st$|^pt[ -]?[0-9]*$|^visual(ly| check)?$|^((routine|preventive|scheduled) )?maintenance$"
    r"|operator (round|observ)|^((noticed|seen|found|detected) )?(by )?(an? |the )?((panel|field|shift) )?"
    r"(operators?|technician)(?!.*(alarm|alert))"
    r"|\b(on|upon|by|at) (a |the )?demand|^(an? )?(actual |real |process )?demands?( only)?$"
)
_ONLY_A_TIME = re.compile(
    r"((once )?(every|each|a|per) )?[0-9. ]*(week|month|year)s?|annual(ly)?|(year|month|quarter)ly"
)


class Declared(NamedTuple):
    """The diagnostics that a worksheet may name, each with the hours between its runs."""

    in_fmea: Mapping[str, float | None]
    in_srs: Mapping[str, float | None]

    def find(self, name: str) -> Diagnostic | None:
        """Where both entries declare it, the slower holds."""
        found = []
        if (hours := self.in_fmea.get(name)) is not None:
            found.append(Diagnostic(name, hours, "fmea"))
        if (hours := self.in_srs.get(name)) is not None:
            found.append(Diagnostic(name, hours, "srs"))
        return max(found, key=lambda diagnostic: diagnostic.interval_h, default=None)


@lru_cache(maxsize=4096)
def possible_names(detection: str) -> tuple[str, ...]:
    """Each run of the cell's parts, since a name may itself hold a comma or an `and`."""
    whole = normalised(_LINK.sub(r"\1", detection).replace("\n", ";"))
    pieces = _BETWEEN_NAMES.split(whole, maxsplit=_MOST_NAMES)
    names = [normalised(detection)]
    for first in range(0, len(pieces), 2):
        for last in range(first, len(pieces), 2):
            names.append("".join(pieces[first : last + 1]).strip(" ."))
    return tuple(dict.fromkeys(names))


def vouched_diagnostic(detection: str, row_interval_h: float | None, declared: Declared) -> Diagnostic | None:
    """The diagnostic that supports a row's DC. Of several names one is enough, so the quickest counts."""
    named = [found for name in possible_names(detection) if name and (found := declared.find(name))]
    quickest = min(named, key=lambda diagnostic: diagnostic.interval_h, default=None)
    if row_interval_h is None or not (quickest or may_be_automatic(detection)):
        return quickest
    if quickest and quickest.interval_h > row_interval_h:
        return quickest
    return Diagnostic(quickest.name if quickest else normalised(detection), row_interval_h, "row")


@lru_cache(maxsize=4096)
def may_be_automatic(detection: str) -> bool:
    """False where the cell names nothing, or only a test, a demand or a person."""
    text = normalised(detection)
    if not is_evidence(text) and text not in ("yes", "true"):
        return False
    if _DENIED.match(text):
        return False
    without_asides = re.sub(r"\([^()]*\)", "", text)
    for part in _BETWEEN_NAMES.split(without_asides)[::2]:
        name = part.strip(" .")
        if name and not (_DENIED.match(name) or _BY_HAND.search(name) or _ONLY_A_TIME.fullmatch(name)):
            return True
    return False
