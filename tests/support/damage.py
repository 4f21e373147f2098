"""A project held in memory, and ways to corrupt its files."""

import re

from siltrace.reading.files.tree import Tree


class Memory(Tree):
    def __init__(self, contents):
        self.contents, self.files, self.unlisted = contents, sorted(contents), {}

    def read(self, path, limit):
        return self.contents[path]

    def exists_outside(self, path):
        return False


WORD = re.compile(r"[^\s|,;:\[\]{}\"]+")
JUNK = (
    "",
    "0",
    "-1",
    "1e9",
    "abc",
    "nan",
    "100%",
    "[x]",
    "{a: b}",
    "1,234",
    "SF-LEV-001",
    "+200-A202.1",
    "|",
    '"',
    "#",
    "D",
)


def corrupted(chance, text):
    lines = text.split("\n")
    at = chance.randrange(len(lines))
    kind = chance.choice(
        ["value"] * 10 + ["digit"] * 4 + ["delete"] * 4 + ["double", "indent", "blank", "cut", "empty", "gone"]
    )
    if kind == "digit" and not re.search("[0-9]", text):
        kind = "value"
    if kind in ("value", "digit"):
        found = chance.choice(list((WORD if kind == "value" else re.compile("[0-9]")).finditer(text)))
        new = chance.choice(JUNK) if kind == "value" else str((int(found[0]) + chance.randint(1, 9)) % 10)
        return text[: found.start()] + new + text[found.end() :]
    lines[at : at + 1] = {
        "delete": [],
        "double": [lines[at]] * 2,
        "indent": ["  " + lines[at]],
        "blank": ["", lines[at]],
    }.get(kind, [lines[at]])
    return {"cut": text[: chance.randrange(len(text))], "empty": "", "gone": None}.get(kind, "\n".join(lines))
