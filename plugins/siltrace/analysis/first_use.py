"""Results that are worked out when they are first asked for."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import TypeVar

Key = TypeVar("Key")
Result = TypeVar("Result")


class OnFirstUse(Mapping[Key, Result]):
    """A result for each key. Going through the keys alone works out nothing."""

    def __init__(self, keys: Iterable[Key], compute: Callable[[Key], Result]) -> None:
        self._keys, self._compute = dict.fromkeys(keys), compute
        self._results: dict[Key, Result] = {}

    def __getitem__(self, key: Key) -> Result:
        if key not in self._results:
            if key not in self._keys:
                raise KeyError(key)
            self._results[key] = self._compute(key)
        return self._results[key]

    def get(self, key: Key, default: Result | None = None) -> Result | None:  # type: ignore[override]
        """`Mapping.get` would take a KeyError within the calculation for a missing key."""
        return self[key] if key in self._keys else default

    def __contains__(self, key: object) -> bool:
        return key in self._keys

    def __iter__(self) -> Iterator[Key]:
        return iter(self._keys)

    def __len__(self) -> int:
        return len(self._keys)
