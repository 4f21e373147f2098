"""Links are written as marks and resolved last, so that one rendering serves any URL scheme, print and export."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache, lru_cache
from html import escape
from itertools import count
from urllib.parse import quote, unquote

Resolver = Callable[[str, str], str | None]
"""From a target and an anchor to a URL; None where this output does not hold the target."""

# Reading strips control characters from users' text, so these cannot be forged.
_OPENS, _CLOSES = "\x02", "\x03"
_unquoted = lru_cache(maxsize=1 << 16)(unquote)


@lru_cache(maxsize=1 << 16)
def mark(target: str, anchor: str = "", attribute: str = "href") -> str:
    """Stands where the attribute will."""
    return f"{_OPENS}{attribute} {quote(target, errors='replace')} {quote(anchor)}{_CLOSES}"


def resolve(markup: str, resolver: Resolver) -> str:
    @cache
    def attribute(inside: str) -> str:
        name, target, anchor = inside.split(" ")
        target = _unquoted(target)
        url = target[4:] if target.startswith("url:") else resolver(target, anchor)
        return f'{name}="{escape(url)}"' if url else ""

    # Splitting finds the marks in a long page many times faster than a pattern does.
    first, *marked = markup.split(_OPENS)
    pieces = [first]
    for piece in marked:
        inside, closing, after = piece.partition(_CLOSES)
        pieces += (attribute(inside), after) if closing else (_OPENS, piece)
    return "".join(pieces)


def with_anchor(url: str, anchor: str) -> str:
    return f"{url}#{anchor}" if anchor else url


def free_folder(paths: Iterable[str]) -> str:
    """Where the generated pages go: `siltrace`, unless the user has something of that name."""
    taken = {path.split("/")[0].lower().removesuffix(".md") for path in paths}
    return next(name for name in numbered_names("siltrace") if name not in taken)


def numbered_names(stem: str, suffix: str = "") -> Iterator[str]:
    """The names to try until one is free: `plot.svg`, `plot-2.svg`, `plot-3.svg` and so on."""
    yield f"{stem}{suffix}"
    for number in count(2):
        yield f"{stem}-{number}{suffix}"
