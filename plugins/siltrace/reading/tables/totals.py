"""The label of a totals row. Its words are the same in every kind of table; what may stand around them differs."""

import re

_WORDS = "totals?|sum|summe|gesamt|σ"


def totals_label(followed_by: str, *, subject: str = "", own_words: str = "") -> re.Pattern[str]:
    """A pattern for a word like `Total`, and what may follow it. With `subject`, also for `Sensors total`."""
    words = f"{_WORDS}|{own_words}" if own_words else _WORDS
    pattern = rf"(?:sub-? ?|grand )?(?:{words})(?:{followed_by})?"
    if subject:
        pattern += rf"|{subject} (?:sub-?)?totals?:?"
    return re.compile(pattern, re.IGNORECASE)


TOTAL = totals_label("[ :].*", subject="[^0-9]*")
