"""Text that its author has struck through, and so withdrawn."""

import re

_STRUCK = re.compile(r"~~.*?(?:~~|$)|^~[^~]+~$|<(s|del|strike)>.*?(?:</\1>|$)|(?:.[\u0335\u0336])+", re.I | re.DOTALL)
_MARKS = re.compile(r"~|</?(?i:s|del|strike)>|\u0335|\u0336")


def standing(text: str) -> str:
    """What is left of a cell without its struck-through parts."""
    if not _MARKS.search(text):
        return text.strip()
    return _STRUCK.sub("", text).strip()


def unmarked(text: str) -> str:
    """A cell as it read before anything in it was struck through."""
    return _MARKS.sub("", text)
