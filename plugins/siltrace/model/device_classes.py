"""The classes of device, and how a Class cell or the letters of a tag name them."""

import re
from functools import lru_cache

from siltrace.model.findings import BadInput, quoted, suggestion
from siltrace.model.quantities import normalised

CLASSES = ("transmitter", "detector", "switch", "solenoid", "valve", "relay", "logic solver", "other")

LOWEST_RATES = {"transmitter": 10e-9, "detector": 10e-9, "switch": 10e-9, "solenoid": 20e-9, "valve": 50e-9}
"""The λDU per hour below which a figure is more likely a slip than a fact. A judgement, not a standard's."""

_NAMES = {name: name for name in CLASSES} | {
    "solenoid valve": "solenoid",
    "contactor": "relay",
    "plc": "logic solver",
}
_LETTERS = re.compile(r"(?<![A-Z])[A-Z]{2,6}(?=[-_ ]?[0-9])")
_BY_LETTERS = (
    # The letters, the role that the device must have for them to be clear, and its class.
    (r"[AFLPSTWZ]D?Z?I?T", None, "transmitter"),
    (r"[FLPTZ]D?Z?I?S(H{1,3}|L{1,3})|[FLZ]Z?S|ZS[OC]", None, "switch"),
    (r"[PT]D?Z?S", "sensor", "switch"),  # also a power supply, or a terminal strip
    (r"[GF]D", "sensor", "detector"),
    (r"XZ?Y|SOV|XSV", None, "solenoid"),
    (r"[FLPSTU]Z?Y", "final", "solenoid"),  # also a converter
    (r"[XU]Z?V|[FLPT][ZC]?V|E?SDV|ESV|BDV|MOV", None, "valve"),
)


def class_named(text: str) -> str | None:
    """The class that a cell ends with: a `Pressure transmitter` is a transmitter, and `Class 300` is none."""
    words = normalised(text).replace("-", " ").replace("_", " ").split()
    return _NAMES.get(" ".join(words[-2:])) or _NAMES.get(" ".join(words[-1:]))


def device_class(text: str) -> str:
    """A class as the SRS entry names it."""
    if name := _NAMES.get(normalised(text).replace("-", " ").replace("_", " ")):
        return name
    hint = f"{suggestion(text, CLASSES)}Use one of: {', '.join(CLASSES)}."
    raise BadInput(f"{quoted(text)} is not a class of device.", hint)


@lru_cache(maxsize=1 << 14)
def class_by_letters(tag: str, role: str | None) -> str | None:
    """The class that a tag's ISA letters give, where they are clear."""
    for letters in _LETTERS.findall(tag.upper())[-1:]:
        for pattern, needed_role, name in _BY_LETTERS:
            if re.fullmatch(pattern, letters) and needed_role in (None, role):
                return name
    return None
