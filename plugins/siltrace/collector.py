"""All tuning of Python's garbage collector.

Reading a project makes millions of objects and frees few, so the collector would only scan them again and again.
With 1,000 entries, sparing it that saves about a fifth of the time of a check or a build.
"""

import atexit
import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """For work whose objects nearly all stay in use."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def hold_objects() -> None:
    """Leave all that exists now out of every collection, until `release_objects`."""
    gc.freeze()


def release_objects() -> None:
    gc.unfreeze()


def collect_now() -> None:
    """Free what is no longer used. For a moment when nobody waits."""
    gc.collect()


def skip_last_collection() -> None:
    """Python tidies memory on its way out, although the system is about to take it all back."""
    atexit.register(hold_objects)


def never_collect() -> None:
    """For a command that ends soon."""
    gc.disable()
    skip_last_collection()


def collect_as_usual() -> None:
    """For the one command that runs all day, and would otherwise keep every assessment that it made."""
    gc.enable()
