"""A progress bar for long runs, on a terminal only."""

import sys
from collections.abc import Iterator, Sequence
from typing import TypeVar

import click

Item = TypeVar("Item")
_WORTH_SHOWING = 500


def with_progress(items: Sequence[Item], label: str = "siltrace: reading") -> Iterator[Item]:
    if len(items) < _WORTH_SHOWING or not sys.stderr.isatty():
        yield from items
        return
    with click.progressbar(items, label=label, file=sys.stderr, update_min_steps=len(items) // 100) as bar:
        yield from bar
