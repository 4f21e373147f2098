"""What a hand-over's reader tells its user: what it read, what it guessed, and what it asks."""

import textwrap
from dataclasses import dataclass, field

ACCOUNT_FILE = "hand-over.txt"
_WIDTH = 110


@dataclass
class Account:
    read: list[str] = field(default_factory=list)
    not_read: list[str] = field(default_factory=list)
    guessed: list[str] = field(default_factory=list)
    questions: list[str] = field(default_factory=list)
    """In the order in which to answer them."""

    def text(self) -> str:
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
                mark = f"{number:>2}. " if items is self.questions else "  - "
                lines += textwrap.wrap(
                    item, _WIDTH, initial_indent=mark, subsequent_indent="    ", break_on_hyphens=False
                )
        return "\n".join(lines[1:]) + "\n"
