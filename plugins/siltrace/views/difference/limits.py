"""Lists, tables and texts cut to a length that a comment can hold."""

from collections.abc import Sequence

from siltrace.views.document import Inline, Table

WHOLE = 10**6
"""As `most`, it cuts nothing."""
MOST_ALIKE = 4
MOST_OPEN = 10


def cut(items: Sequence[Inline], most: int) -> list[Inline]:
    return [*items[:most], *([f"… and {len(items) - most:,} more"] if len(items) > most else [])]


def cut_table(caption: str, headers: list[str], rows: Sequence[Sequence[Inline]], most: int) -> Table:
    rest: list[list[Inline]] = (
        [[f"… and {len(rows) - most:,} more", *[""] * (len(headers) - 1)]] if len(rows) > most else []
    )
    return Table(caption, headers, [*rows[:most], *rest])


def short(text: str, most: int, longest: int = 300) -> str:
    longest = longest if most < WHOLE else most
    return text if len(text) <= longest else f"{text[:longest]}…"
