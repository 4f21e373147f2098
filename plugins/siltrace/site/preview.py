"""Under `mkdocs serve`, a page of the project is made when a browser asks for it.

Nothing of an earlier build is shown again, so no page can be stale. The first build is whole, and so is every
published one.
"""

import logging
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from jinja2 import Environment
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import Files
from mkdocs.structure.nav import Navigation

from siltrace.collector import collect_now, collector_paused
from siltrace.reading.files.tree import Folder
from siltrace.site import patches
from siltrace.site.watch import Watch

if TYPE_CHECKING:
    from mkdocs.livereload import LiveReloadServer

    from siltrace.site.addresses import SiteFile


_RELOAD_SECONDS = 1.0
"""The time that a browser needs to fetch a page and all that is on it. Other work waits that long."""
_DONE = object()


class Preview:
    """The files that the last build left unwritten, and the means to write any of them."""

    def __init__(self, log: logging.Logger) -> None:
        self._log = log
        self.is_on = False
        """Only once a server has been found that will ask for the pages."""
        self._lock, self._queue = threading.Lock(), threading.Lock()
        self._changes = 0
        """Counts the start and the end of each build, and so is odd while the site is being written."""
        self._full_check: Iterator[object] = iter(())
        self._after_full_check = ""
        self._waiting: dict[str, Callable[[], object]] = {}
        """By the path in the site."""
        self._written_at = 0.0
        self._no_save_waits = threading.Event()
        self._no_save_waits.set()
        self.environment: Environment | None = None
        self.folder: Folder | None = None
        """The project's files, as the last build listed them."""

    def attach(self, server: "LiveReloadServer", config: MkDocsConfig, *, can_defer: bool) -> None:
        """If this MkDocs is not as `patches` expects, every save stays a whole build."""
        if patches.can_wrap(server):
            self._build, server.builder = server.builder, self._on_save
            patches.around_requests(server, self._serve)
            patches.around_looks(server, config, self._watch_of, self._no_save_waits.clear)
            self.is_on = can_defer and patches.can_build_single_pages()
        if can_defer and not self.is_on:
            self._log.info("siltrace: this version of MkDocs builds the whole site after each save.")

    @contextmanager
    def _turn(self) -> Iterator[None]:
        """One thread at a time works on the site. One that has had its turn goes behind one that waits."""
        with self._queue:
            self._lock.acquire()
        try:
            yield
        finally:
            self._lock.release()

    def _watch_of(self, path: Path) -> Watch:
        return Watch(path, self._turn, lambda: self.folder)

    def _on_save(self) -> None:
        with self._turn():
            self._no_save_waits.set()
            self._rebuild()

    def _rebuild(self) -> None:
        self._changes += 1
        self._waiting, self._full_check, self._after_full_check = {}, iter(()), ""
        try:
            with collector_paused():
                self._build()
        finally:
            self._changes += 1
            self._written_at = time.monotonic()
            _after_reload(partial(self._free_earlier_builds, self._changes))

    def _free_earlier_builds(self, changes: int) -> None:
        """Nothing else would. It stops every thread, for seconds in a large project, so it waits for a lull."""
        with self._turn():
            if changes != self._changes:
                return  # a later build will see to it
            if (quiet_seconds := time.monotonic() - self._written_at) < _RELOAD_SECONDS:
                _after_reload(partial(self._free_earlier_builds, changes), quiet_seconds)
            else:
                collect_now()

    def _serve(self, path: str, answer: Callable[[], patches.Answer]) -> patches.Answer:
        """An answer counts only if no build touched the site while it was read."""
        while True:
            changes = self._changes
            if changes % 2 == 0:
                self._write(path)
                given = answer()
                if changes == self._changes:
                    return given
            with self._turn():
                pass  # until that build has ended

    def check_later(self, steps: Iterator[object], needed_by: "SiteFile | None") -> None:
        """The full check runs when nothing else wants to. The next save ends it."""
        self._full_check, self._after_full_check = steps, needed_by.dest_uri if needed_by else ""
        _after_reload(partial(self._finish, steps))

    def _finish(self, steps: Iterator[object]) -> None:
        while True:
            if not self._no_save_waits.wait(_RELOAD_SECONDS):
                self._no_save_waits.set()  # no build came of it
            with self._turn(), collector_paused():
                if steps is not self._full_check:
                    return
                if self._no_save_waits.is_set() and next(steps, _DONE) is _DONE:
                    return

    def defer(self, own: Iterable["SiteFile"], config: MkDocsConfig, files: Files, nav: Navigation) -> None:
        """Take files out of the build that is under way. The navigation has its pages by now."""

        def writer(file: "SiteFile") -> Callable[[], None]:
            return lambda: self._write_file(file, config, files, nav)

        for file in own:
            file.is_deferred = True
            self._waiting[file.dest_uri] = writer(file)

    def defer_change(self, path: Path, site: Path, change: Callable[[bytes], bytes]) -> None:
        """A file that the build has written is to be completed first. `change` gives the new bytes."""
        if path.is_file():
            written = path.read_bytes()
            path.unlink()
            self._waiting[path.relative_to(site).as_posix()] = lambda: path.write_bytes(change(written))

    def _write(self, path: str) -> None:
        """A file waits until it is written whole, so that a second request for it waits too."""
        name = path if path in self._waiting else f"{path}/index.html".lstrip("/")
        if name not in self._waiting:
            return
        if name == self._after_full_check:
            self._finish(self._full_check)
        with self._turn():
            if (writer := self._waiting.get(name)) is None:
                return
            try:
                writer()
                del self._waiting[name]
                self._written_at = time.monotonic()
            except Exception as error:  # another plugin may not expect a page after its build has ended
                self._log.info("siltrace: %s could not be made alone (%r), so each save builds the site.", path, error)
                self.is_on = False
                self._rebuild()

    def _write_file(self, file: "SiteFile", config: MkDocsConfig, files: Files, nav: Navigation) -> None:
        file.is_deferred = False
        if file.is_documentation_page():
            assert self.environment is not None
            patches.build_page(file, config, files, nav, self.environment)
        else:
            file.copy_file()


def _after_reload(work: Callable[[], None], seconds_gone: float = 0) -> None:
    timer = threading.Timer(_RELOAD_SECONDS - seconds_gone, work)
    timer.daemon = True
    timer.start()
