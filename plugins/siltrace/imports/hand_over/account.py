"""What a hand-over's reader tells its user: what it read, what it guessed, and what it asks."""

import textwrap
from collections.abc import Iterable
from dataclasses import dataclass, field

ACCOUNT_FILE = "hand-over.txt"
_WIDTH = 110


def each(names: Iterable[str]) -> str:
    """All of them, however many: a guess that is not listed cannot be confirmed."""
    return ", ".join(names)


@dataclass
class Account:
    read: list[str] = field(default_factory=list)
    not_read: list[str] = field(default_factory=list)
    guessed: list[str] = field(default_factory=list)
    questions: list[str] = field(default_factory=list)
    """In the order in which to answer them."""

    def text(self, most_lines: int | None = None) -> str:
        """With `most_lines`, a longer item is cut short, and refers to the file."""
        wrapper = textwrap.TextWrapper(_WIDTH, subsequent_indent="    ", break_on_hyphens=False, max_lines=most_lines)
        wrapper.placeholder = f" ... The rest is in {ACCOUNT_FILE}."
        parts = {
            "Read": self.read,
            "Not read": self.not_read,
            "Guessed. Confirm each, or correct it": self.guessed,
            "Questions. Answer them in this order": self.questions,
        }
        lines = []
        for heading, items in parts.items():
            lines += ["", f"{heading}:"] if items else []
            for number, item in enumerate(dict.fromkeys(items), 1):
                wrapper.initial_indent = f"{number:>2}. " if items is self.questions else "  - "
                lines += wrapper.wrap(item)
        return "\n".join(lines[1:]) + "\n"
