"""The quantities that a change only writes in another way, such as 15200 mm for 15.2 m."""

import re
from collections.abc import Callable, Iterator

from siltrace.analysis.meaning import meaning_of
from siltrace.model.project import Project
from siltrace.review.quantities import is_respelled


def one_spelling(before: Project, after: Project) -> Callable[[str], str]:
    """A function that gives each of those in a text a mark, which is the same for all its spellings."""
    marks: dict[str, str] = {}
    for old, new in _respelled(before, after):
        marks[old] = marks[new] = marks.get(old) or marks.get(new) or f"‹{old}›"
    if not marks:
        return str
    spellings = "|".join(map(re.escape, sorted(marks, key=len, reverse=True)))
    # 15.2 m is not in 115.2 m, -15.2 m or 15.2 m/s.
    pattern = re.compile(rf"(?<![\w.,−-])(?:{spellings})(?![\w/])")
    return lambda text: pattern.sub(lambda found: marks[found[0]], text)


def _respelled(before: Project, after: Project) -> Iterator[tuple[str, str]]:
    same_settings = before.settings.content.digest == after.settings.content.digest
    for key, entry in after.entries.items():
        earlier = before.entries.get(key)
        if earlier is None or (same_settings and earlier.content.digest == entry.content.digest):
            continue
        old, new = meaning_of(earlier), meaning_of(entry)
        for label, field in new.items():
            was = old[label].value if label in old else field.value
            if was != field.value and field.part != "custom" and is_respelled(field.name, was, field.value):
                yield " ".join(was.split()), " ".join(field.value.split())
