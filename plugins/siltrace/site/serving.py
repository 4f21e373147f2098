"""Keeps `mkdocs serve` up, quick to notice a saved file, and of one size however long it runs."""

import gc
import logging
import threading
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.utils import CountHandler

if TYPE_CHECKING:
    from mkdocs.livereload import LiveReloadServer

_POLL_SECONDS = 0.1
_POLL_SECONDS_PER_FILE = 0.1 / 1000
"""Looking through a larger project as often would keep a processor busy."""
_RELOAD_SECONDS = 0.7


def never_abort(config: MkDocsConfig, log: logging.Logger) -> None:
    """Under `strict` a warning would end the build, and so stop or hang the server. MkDocs is counting them already."""
    config.strict = False
    for handler in [handler for handler in log.handlers if isinstance(handler, CountHandler)]:
        log.removeHandler(handler)


def is_news(record: logging.LogRecord) -> bool:
    """A page that is already in place gives MkDocs nothing to write, and it would say so for each."""
    return not str(record.msg).startswith("Page skipped")


def tune(server: "LiveReloadServer", config: MkDocsConfig, file_count: int) -> None:
    """MkDocs looks for a saved file every half second, and goes on looking while it builds, which slows the build."""
    idle, build = threading.Event(), server.builder
    interval = max(_POLL_SECONDS, file_count * _POLL_SECONDS_PER_FILE)

    def look(for_changes: Callable[[float], None], _: float) -> None:
        idle.wait()
        for_changes(interval)

    def rebuild() -> None:
        idle.clear()
        try:
            build()
        finally:
            idle.set()
            # Nothing else would free the build before. It can wait until the browser has its page.
            sweep = threading.Timer(_RELOAD_SECONDS, gc.collect)
            sweep.daemon = True
            sweep.start()

    for path in config.watch:
        server.watch(path)  # MkDocs would do so only after this event
    for emitter in server.observer.emitters:
        emitter.queue_events = partial(look, emitter.queue_events)  # type: ignore[method-assign]
    idle.set()
    server.builder = rebuild
