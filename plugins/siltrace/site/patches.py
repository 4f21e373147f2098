"""Every place where siltrace reaches into MkDocs, past what it offers to plugins. Check these after an upgrade."""

import inspect
import logging
import os
import posixpath
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from jinja2 import BytecodeCache, Environment, FileSystemLoader
from jinja2.bccache import Bucket
from mkdocs.commands import build
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files, InclusionLevel
from mkdocs.structure.nav import Navigation
from mkdocs.utils import CountHandler
from watchdog.events import FileModifiedEvent, FileSystemEvent
from watchdog.observers.api import EventEmitter

from siltrace.site.watch import Watch

if TYPE_CHECKING:
    from mkdocs.livereload import LiveReloadServer

_PAGE_STEPS = {
    "_populate_page": ["page", "config", "files"],
    "_build_page": ["page", "config", "doc_files", "nav", "env", "dirty", "excluded"],
}
_MOST_CONNECTIONS = 128
"""That may wait to be accepted. Python allows 5, and one page asks for more at once."""
_QUIET_SECONDS = 0.03
"""One look reports all the files of a save at once, so there is little need to wait for more."""


class Answer(NamedTuple):
    head: tuple[Any, ...]
    """The status and the headers."""
    content: bytes


def rebuild_every_page(files: Files) -> None:
    """Under `--dirty` MkDocs would skip a user's unchanged page, whose live values may have moved."""
    for page in files.documentation_pages():
        page.is_modified = lambda: True  # type: ignore[method-assign]


def never_abort(config: MkDocsConfig, log: logging.Logger) -> None:
    """Under `strict` a warning would end the build, and so stop or hang the server. MkDocs is counting them already."""
    config.strict = False
    for handler in list(log.handlers):
        if isinstance(handler, CountHandler):
            log.removeHandler(handler)


def can_build_single_pages() -> bool:
    """Whether MkDocs still has the two steps that `build_page` calls."""
    for name, wanted in _PAGE_STEPS.items():
        step = getattr(build, name, None)
        if step is None or list(inspect.signature(step).parameters)[: len(wanted)] != wanted:
            return False
    return True


def build_page(file: File, config: MkDocsConfig, files: Files, nav: Navigation, environment: Environment) -> None:
    """One page as a build makes it, with every plugin's events."""
    assert file.page is not None
    build._populate_page(file.page, config, files)
    pages = files.documentation_pages()
    is_draft = file.inclusion in (InclusionLevel.DRAFT, InclusionLevel.EXCLUDED)
    build._build_page(file.page, config, pages, nav, environment, excluded=is_draft)


def can_wrap(server: "LiveReloadServer") -> bool:
    return all(hasattr(server, name) for name in ("builder", "mount_path", "observer", "get_app", "set_app"))


def around_requests(server: "LiveReloadServer", serve: Callable[[str, Callable[[], Answer]], Answer]) -> None:
    """`serve` gets the path in the site, and a way to have the server's whole answer, as often as it needs."""
    application: Any = server.get_app()

    def respond(environ: dict[str, Any], start_response: Any) -> Any:
        def answer() -> Answer:
            heads: list[Any] = []
            body = application(environ, lambda *head: heads.append(head))
            try:
                content = b"".join(body)
            finally:
                getattr(body, "close", list)()
            return Answer(heads[-1], content)

        path = environ["PATH_INFO"].encode("latin-1").decode("utf-8", "ignore")
        # The answer to a browser that waits for the next build always comes after one.
        if path.startswith("/livereload/"):
            return application(environ, start_response)
        given = serve(posixpath.normpath(f"/{path.removeprefix(server.mount_path)}").strip("/"), answer)
        start_response(*given.head)
        return [given.content]

    server.set_app(respond)
    server.request_queue_size = _MOST_CONNECTIONS


class CompiledTemplates(BytecodeCache):
    """The theme's templates, kept from one build to the next. Jinja checks each against its source."""

    def __init__(self) -> None:
        self._code: dict[str, bytes] = {}

    def load_bytecode(self, bucket: Bucket) -> None:
        if bucket.key in self._code:
            bucket.bytecode_from_string(self._code[bucket.key])

    def dump_bytecode(self, bucket: Bucket) -> None:
        self._code[bucket.key] = bucket.bytecode_to_string()


class _ThemeLoader(FileSystemLoader):
    """Lists no folder that starts with a dot. MkDocs drops those, and Material has 14,000 icons in one."""

    def list_templates(self) -> list[str]:
        names = set()
        for root in self.searchpath:
            for folder, inner, files in os.walk(root):
                inner[:] = [name for name in inner if not name.startswith(".")]
                names |= {Path(folder, name).relative_to(root).as_posix() for name in files}
        return sorted(names)


def keep_compiled_templates(config: MkDocsConfig, compiled: CompiledTemplates) -> None:
    """MkDocs compiles the theme anew for every build, which adds a tenth of a second to each saved edit."""
    own_environment = config.theme.get_env

    def environment() -> Environment:
        made = own_environment()
        made.bytecode_cache = made.bytecode_cache or compiled
        if type(made.loader) is FileSystemLoader:
            made.loader = _ThemeLoader(made.loader.searchpath)
        return made

    config.theme.get_env = environment  # type: ignore[method-assign]


def around_looks(
    server: "LiveReloadServer", config: MkDocsConfig, watch_of: Callable[[Path], Watch], on_change: Callable[[], None]
) -> None:
    """MkDocs looks for a saved file every half second, whatever else is going on. `on_change` precedes a build."""
    for path in config.watch:
        server.watch(path)  # MkDocs would do so only after this event
    for emitter in server.observer.emitters:
        _give_to_watch(emitter, watch_of(Path(emitter.watch.path)), on_change)
    server.build_delay = _QUIET_SECONDS


def _give_to_watch(emitter: EventEmitter, watch: Watch, on_change: Callable[[], None]) -> None:
    compare_with_last_look, tell_server = emitter.queue_events, emitter.queue_event

    def report(event: FileSystemEvent) -> None:
        if not event.is_directory:  # MkDocs builds for no other
            on_change()
        tell_server(event)

    def look(_: float) -> None:
        if not emitter.stopped_event.wait(watch.pause_seconds):
            watch.look(lambda: compare_with_last_look(0), lambda: report(FileModifiedEvent(emitter.watch.path)))

    emitter.queue_events, emitter.queue_event = look, report  # type: ignore[method-assign, assignment]
