"""The words for a full and a partial test, which are the same in a procedure and in a log."""

from siltrace.model.fields import one_of
from siltrace.model.quantities import normalised

_PARTIAL = "partial;partial test;partial stroke;partial stroke test;pst;pvst"
_FULL = "full;full test;comprehensive;complete;proof test;full proof test;full stroke;full stroke test;fst"
IS_PARTIAL = dict.fromkeys(_PARTIAL.split(";"), True) | dict.fromkeys(_FULL.split(";"), False)


def is_partial(text: str) -> bool:
    """Read the Kind of a test step."""
    if normalised(text) in IS_PARTIAL:
        return IS_PARTIAL[normalised(text)]
    return one_of(text, ("Comprehensive", "Partial", "Full")) == "Partial"
