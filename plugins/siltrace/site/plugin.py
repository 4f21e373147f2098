"""The plugin's events, in the order in which MkDocs calls them.

The engine is imported only once the second process has started, so that both load it at the same time.
"""

import logging
from pathlib import Path
from typing import TYPE_CHECKING, Any

from mkdocs.config import config_options
from mkdocs.config.base import Config
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import PluginError
from mkdocs.plugins import BasePlugin, CombinedEvent, event_priority
from mkdocs.structure.files import Files
from mkdocs.structure.nav import Navigation
from mkdocs.structure.pages import Page
from mkdocs.utils import clean_directory

from siltrace import collector
from siltrace.model.findings import BadInput, CannotRun
from siltrace.reading.files.locate import project_folder
from siltrace.reading.files.text import decode
from siltrace.reading.files.tree import Absent, Folder, Tree
from siltrace.second_process import SecondProcess
from siltrace.site import other_plugins, patches, theme
from siltrace.site.languages import Languages
from siltrace.site.log import HOST, log
from siltrace.site.preview import Preview

if TYPE_CHECKING:
    from siltrace.site.checking import Checker

_SEARCH_INDEX = "search/search_index.json"
_WORTH_A_SECOND_PROCESS = 150
"""Files. With fewer, the build is nearly over before it has read them."""


class SiltraceConfig(Config):  # type: ignore[no-untyped-call]
    """The options under `siltrace` in mkdocs.yml."""

    project_dir = config_options.Type(str, default="project")
    sidebar_entries = config_options.Type(int, default=60)
    """A larger project is reached through its registers and search: a full sidebar on every page grows as n²."""


class SiltracePlugin(BasePlugin[SiltraceConfig]):  # type: ignore[no-untyped-call]
    """Checks the project before each build, and adds its pages to the site."""

    def __init__(self) -> None:
        self._is_serving = self._shows_drafts = False
        self._checker: Checker | None = None
        self._preview = Preview(log)
        self._templates, self._second = patches.CompiledTemplates(), SecondProcess()
        self._default_nav: list[Any] | None = None

    def on_startup(self, *, command: str, dirty: bool) -> None:
        # Having this event keeps the plugin, and so what it remembers, alive between builds.
        self._is_serving = self._shows_drafts = command == "serve"
        collector.skip_last_collection()

    @event_priority(50)
    def _on_config_early(self, config: MkDocsConfig) -> None:
        # Before the search plugin, which loads templates too.
        patches.keep_compiled_templates(config, self._templates)

    def _on_config(self, config: MkDocsConfig) -> None:
        self._is_serving |= _is_clean_serve(config)
        docs = Path(config.docs_dir).resolve()
        self._folder = project_folder(
            Path(config.config_file_path or ".").resolve().parent, docs, self.config.project_dir
        ).resolve()
        if Path(config.site_dir).resolve().is_relative_to(self._folder):
            raise PluginError("site_dir lies inside project_dir, and building would empty it. Move one of them.")
        if self._folder.is_relative_to(Path(config.site_dir).resolve()):
            raise PluginError("project_dir lies inside site_dir, which building empties. Move one of them.")
        if self._is_serving:
            patches.never_abort(config, logging.getLogger(HOST))
            if self._folder.is_dir() and not self._folder.is_relative_to(docs):
                config.watch.append(str(self._folder))
        theme.keep_offline(config)
        if clash := other_plugins.clash_with_macros(config):
            log.warning("siltrace: %s", clash)
        if config.nav is self._default_nav:
            config.nav = None  # the next language of one site is built with the same configuration

    on_config = CombinedEvent(_on_config_early, _on_config)

    def on_pre_build(self, *, config: MkDocsConfig) -> None:
        """The last moment to fail: after this the previous site is removed."""
        tree = self._project_files()
        self._preview.folder = tree if isinstance(tree, Folder) else None
        if not self._preview.is_on and len(tree.files) >= _WORTH_A_SECOND_PROCESS:
            self._second.start("siltrace.site.renderings", self._folder)
        with collector.collector_paused():
            from siltrace.site.checking import Checker

            self._checker = self._checker or Checker(is_serving=self._is_serving, shows_drafts=self._shows_drafts)
            self._checked = self._checker.check(self._folder, tree, config, is_preview=self._preview.is_on)
            if not self._preview.is_on:
                collector.hold_objects()  # all this lives until the build ends
        self._has_languages = Languages(config).is_on
        # Each language is a build of its own, within the first. print-site needs every page at once.
        self._can_defer = not (self._has_languages or other_plugins.has_print_site(config))
        self._preview.is_on &= self._can_defer
        if self._preview.is_on:
            clean_directory(config.site_dir)  # under --dirty the last build's pages would stay

    def _project_files(self) -> Tree:
        try:
            return Folder(self._folder)
        except CannotRun as reason:
            if not self._is_serving:
                raise PluginError(f"siltrace: {reason} `project_dir` in mkdocs.yml names it.") from None
            return Absent(f"{reason} Then start the server again.")

    def _on_files(self, files: Files, /, *, config: MkDocsConfig) -> None:
        with collector.collector_paused():
            from siltrace.site.addresses import take_from_mkdocs

        take_from_mkdocs(self._folder, config, files)
        if not self._has_languages:
            self._add_files(files, config)

    @event_priority(-75)
    def _on_files_after_blog(self, files: Files, /, *, config: MkDocsConfig) -> None:
        # The blog has taken its posts out of the sidebar by now.
        if not self._has_languages:
            self._add_pages(files, config)

    @event_priority(-110)
    def _on_files_after_languages(self, files: Files, /, *, config: MkDocsConfig) -> None:
        # That plugin makes every file anew, and knows only those in `docs_dir`.
        if self._has_languages:
            self._add_files(files, config)
            self._add_pages(files, config)

    on_files = CombinedEvent(_on_files, _on_files_after_blog, _on_files_after_languages)

    def _add_files(self, files: Files, config: MkDocsConfig) -> None:
        with collector.collector_paused():
            from siltrace.site.publication import Publication

            assessment, exclusions, _ = self._checked
            self._publication = Publication(assessment, self._folder, config, files, exclusions, self._second)

    def _add_pages(self, files: Files, config: MkDocsConfig) -> None:
        has_own_nav = config.nav is not None
        with collector.collector_paused():
            self._publication.add_to_site(self.config.sidebar_entries, is_whole_build=not self._preview.is_on)
            if not self._preview.is_on:
                collector.hold_objects()
        self._default_nav = None if has_own_nav else config.nav
        patches.rebuild_every_page(files)

    @event_priority(-100)
    def on_nav(self, nav: Navigation, /, *, config: MkDocsConfig, files: Files) -> Navigation:
        other_plugins.tell_redirects(config, files)
        if self._preview.is_on:
            self._preview.defer(self._publication.can_wait, config, files, nav)
        return nav

    @event_priority(-50)
    def on_page_read_source(self, /, *, page: Page, **_: Any) -> str | None:
        """MkDocs stops on a page that Notepad saved as ANSI or UTF-16, also outside the project."""
        try:
            page.file.content_bytes.decode()
        except UnicodeDecodeError:
            try:
                return decode(page.file.content_bytes)
            except BadInput as fault:
                log.warning("%s: %s", page.file.src_uri, fault)
                return str(fault)
        return None

    @event_priority(-50)
    def on_page_markdown(self, markdown: str, /, *, page: Page, **_: Any) -> str:
        if self._publication.page_of_project(page):
            return markdown
        return self._publication.own_pages.expand(page, markdown)

    def on_page_content(self, html: str, /, *, page: Page, **_: Any) -> str:
        return html if self._publication.page_of_project(page) else self._publication.finish_own_page(page, html)

    @event_priority(-100)
    def on_page_context(self, context: Any, /, *, page: Page, **_: Any) -> Any:
        # Search has read the short form of the page by now. Indexing every table would double the build's time.
        if ours := self._publication.page_of_project(page):
            other_plugins.give_whole_page_to_print_site(ours)
            ours.show_in_full()
        return context

    @event_priority(100)
    def _on_post_page_early(self, output: str, /, *, page: Page, **_: Any) -> str:
        # Before a minifier, which drops comments and quotation marks.
        if not self._publication.page_of_project(page):
            output = self._publication.with_slots_filled(page, output)  # excerpts of other pages
        return self._publication.stamped(theme.without_outside_requests(output), page.file.url)

    @event_priority(-100)
    def _on_post_page_late(self, output: str, /, *, page: Page, **_: Any) -> None:
        if ours := self._publication.page_of_project(page):
            ours.forget_content()

    on_post_page = CombinedEvent(_on_post_page_early, _on_post_page_late)

    @event_priority(100)
    def on_post_template(self, output: str, /, **_: Any) -> str:
        return theme.without_outside_requests(output)

    @event_priority(-100)
    def on_env(self, env: Any, /, *, config: MkDocsConfig, **_: Any) -> Any:
        mistakes = list(dict.fromkeys(self._publication.own_pages.mistakes))
        if mistakes and config.strict:
            raise PluginError("\n".join(["siltrace: a strict build allows no broken link.", *mistakes]))
        for mistake in mistakes:
            log.warning(mistake)
        self._preview.environment = env
        return env

    @event_priority(110)
    def _on_post_build_early(self, **_: Any) -> None:
        # Before any plugin that goes through the finished site.
        for write in self._publication.last_writes:
            write()
        self._second.end()

    @event_priority(-110)
    def _on_post_build_late(self, *, config: MkDocsConfig) -> None:
        # After the `offline` plugin, which reads the search index.
        if self._preview.is_on:
            site = Path(config.site_dir)
            self._preview.defer_change(site / _SEARCH_INDEX, site, self._publication.with_waiting_pages)
        if self._checked.rest_of_check:
            self._preview.check_later(self._checked.rest_of_check, self._publication.late_banner)
        self._release_objects()

    on_post_build = CombinedEvent(_on_post_build_early, _on_post_build_late)

    def on_serve(self, server: Any, /, *, config: MkDocsConfig, **_: Any) -> Any:
        self._preview.attach(server, config, can_defer=self._can_defer)
        # The first build was whole, so only what the reader keeps is still needed. No later collection need scan that.
        del self._checked, self._publication
        collector.collect_now()
        collector.hold_objects()
        return server

    def on_build_error(self, *, error: Exception) -> None:
        self._second.end()
        self._release_objects()

    def _release_objects(self) -> None:
        if not self._preview.is_on:
            collector.release_objects()


def _is_clean_serve(config: MkDocsConfig) -> bool:
    """`serve --clean` calls itself a build, but is still a server that must not hang."""
    has_server_address = (config.site_url or "").startswith(f"http://{config.dev_addr}")
    has_temporary_folder = Path(config.site_dir).name.startswith(("mkdocs_", "properdocs_"))
    return has_server_address and has_temporary_folder
