"""One build's site: every page, the print views, the assets and the search index."""

import json
from collections.abc import Callable
from functools import cached_property, partial
from html import escape
from pathlib import Path
from typing import Any

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import Files, InclusionLevel
from mkdocs.structure.pages import Page
from mkdocs.utils import get_relative_url
from mkdocs.utils.meta import get_data

from siltrace.assessment import Assessment
from siltrace.display import counted
from siltrace.model.entry import Entry
from siltrace.model.project import PlainPage
from siltrace.second_process import SecondProcess
from siltrace.site import theme
from siltrace.site.addresses import Addresses, SiteFile
from siltrace.site.exclusions import Exclusions
from siltrace.site.navigation import NAV_PLUGINS, default_nav, listed_pages, without
from siltrace.site.own_pages import OwnPages
from siltrace.site.pages import EntryPage
from siltrace.site.renderings import Renderings
from siltrace.site.strip import strip
from siltrace.views import document as doc
from siltrace.views import html, rendering
from siltrace.views.addresses import resolve
from siltrace.views.catalogue import PROJECT_PAGES, generated_pages, page_of
from siltrace.views.issued.issue import file_names
from siltrace.views.prose import with_links_of_typical
from siltrace.views.rendering import Rendered

# They go into a page last, so that search does not index them.
_STAMP, _ALERT = "<!--siltrace stamp-->", "<!--siltrace alert-->"
_SHOW_BANNER = """(() => {
  const script = document.currentScript, banner = document.createRange().createContextualFragment(%s);
  for (const link of banner.querySelectorAll("a")) link.href = new URL(link.getAttribute("href"), script.src);
  script.replaceWith(banner);
})();
"""
_UNPUBLISHED = (InclusionLevel.EXCLUDED, InclusionLevel.DRAFT)


class Publication:
    """The project's part of one build."""

    def __init__(
        self,
        whole: Assessment,
        folder: Path,
        config: MkDocsConfig,
        files: Files,
        exclusions: Exclusions,
        second: SecondProcess,
    ) -> None:
        self._renderings = Renderings(whole, folder, second, exclusions.public_part)
        assessment, self._stamp = self._renderings.assessment, self._renderings.stamp
        self._assessment, self._config = assessment, config
        self._addresses = Addresses(assessment, folder, config, files, exclusions)
        self._strip = strip()
        self.own_pages = OwnPages(assessment)
        self._pages: dict[str, EntryPage] = {}
        self._titles: dict[str, str | None] = {}
        self.late_banner: SiteFile | None = None
        """In a preview whose full check is not yet done, the script that shows the count of errors once it is."""
        self.can_wait: list[SiteFile] = []
        """The files that no other page needs, and that a preview can leave until they are asked for."""
        self.last_writes: list[Callable[[], None]] = []
        """In a whole build, the print views: the second process makes them while the theme makes the pages."""

    def add_to_site(self, sidebar_entries: int, *, is_whole_build: bool) -> None:
        """Give MkDocs every page and file of the project. Each is rendered when it is built."""
        assessment, targets = self._assessment, self._addresses.targets
        self._add_navigation(sidebar_entries)
        self._add_assets()
        for entry in assessment.project.entries.values():
            meta = {"hide": ["toc"]} if page_of(entry).is_wide else {}
            self._add_page(targets[entry.key], partial(self._render_entry, entry), meta, rendering.full_title(entry))
        for page in assessment.project.pages:
            title = page.file if page.is_broken else ""
            self._add_page(targets[f"file:{page.file}"], partial(self._render_plain, page), _plain_meta(page), title)
        for name, (title, *_) in generated_pages(assessment).items():
            self._add_project_page(targets[f"page:{name}"], name, title)
        if "page:home" in targets:  # the site has no home page of its own
            self._add_project_page(targets["page:home"], "dashboard", PROJECT_PAGES["dashboard"].title)
        postpone = self.last_writes.append if is_whole_build else None
        for entry in file_names(assessment):
            view = targets[f"print:{entry.key}"]
            view.make, view.postpone = partial(self._print_view, entry, view), postpone
        self.can_wait += [file for file in self._addresses.published.values() if not file.is_documentation_page()]

    def _add_project_page(self, file: SiteFile, name: str, title: str) -> None:
        self._add_page(file, partial(self._renderings.project_page, name), {"hide": ["toc"]}, title)

    def _add_navigation(self, sidebar_entries: int) -> None:
        addresses, project = self._addresses, self._assessment.project
        nav = self._config.nav
        if nav is None:
            paths = {
                target.removeprefix("file:"): file.src_uri
                for target, file in addresses.targets.items()
                if target.startswith("file:")
            }
            registers = [addresses.targets[f"page:{name}"].src_uri for name in PROJECT_PAGES]
            left_out = {file.src_uri for file in addresses.targets.values() if file.inclusion in _UNPUBLISHED}
            nav = without(default_nav(addresses.own_pages(), project, paths, registers, sidebar_entries), left_out)
            if any(name in self._config.plugins for name in NAV_PLUGINS):
                nav += registers  # such a plugin can list only the files that are marked below
            else:
                self._config.nav = nav
        self._titles = dict(listed_pages(nav))
        for file in addresses.targets.values():
            if file.src_uri in self._titles and file.inclusion not in _UNPUBLISHED:
                file.inclusion = InclusionLevel.INCLUDED

    def _summaries(self) -> bytes:
        entries = self._assessment.project.entries.values()
        summaries = {entry.key: rendering.summary_of(self._assessment, entry) for entry in entries}
        return f"window.siltraceSummaries = {json.dumps(summaries)};\n".encode()

    def _add_assets(self) -> None:
        generate = self._addresses.generated
        theme.keep_polyfill_local(self._config, generate)
        summaries = generate("assets/summaries.js")
        summaries.make = self._summaries
        self.can_wait.append(summaries)
        if not self._assessment.is_checked:
            self.late_banner = generate("assets/banner.js")
            self.late_banner.make = partial(self._banner_script, self.late_banner.url)
            self.can_wait.append(self.late_banner)
        style = generate("assets/siltrace.css", (html.asset("siltrace.css") + html.asset("figures.css")).encode())
        script = generate("assets/siltrace.js", html.asset("siltrace.js").encode())
        # First, so that the user's own style sheets can override it.
        self._config.extra_css = list(dict.fromkeys([style.src_uri, *self._config.extra_css]))
        if script.src_uri not in self._config.extra_javascript:
            self._config.extra_javascript.append(script.src_uri)

    def _render_entry(self, entry: Entry) -> Rendered:
        rendered = self._renderings.page(entry)
        body = with_links_of_typical(self._assessment, entry)
        return rendered._replace(markdown=self._addresses.with_site_links(rendered.markdown, entry.file, body))

    def _render_plain(self, page: PlainPage) -> Rendered:
        rendered = rendering.render_plain_page(self._assessment, page)
        return rendered._replace(markdown=self._addresses.with_site_links(rendered.markdown, page.file, page.body))

    def _add_page(self, file: SiteFile, render: Callable[[], Rendered], meta: dict[str, Any], title: str) -> None:
        """A page without a `title` has its own in its text, and so must be read for the sidebar to show it."""
        if file.inclusion is InclusionLevel.EXCLUDED:
            return
        if title:
            meta = meta | {"title": escape(title)}
            self.can_wait.append(file)
        frame, link = partial(self._framed, file.url), partial(self._linked, file.url)
        self._pages[file.src_uri] = EntryPage(
            self._titles.get(file.src_uri), file, self._config, render, meta, frame, link
        )

    def _linked(self, url: str, markup: str) -> str:
        return resolve(markup, self._addresses.resolver(url))

    def _framed(self, url: str, content: str) -> str:
        """A page's content under the strip of registers, with its links resolved."""
        return self._linked(url, f'<div class="st-page">{self._strip}{_ALERT}{content}{_STAMP}</div>')

    def _print_view(self, entry: Entry, file: SiteFile) -> bytes:
        return self._linked(file.url, self._renderings.print_view(entry)).encode(errors="replace")

    @staticmethod
    def page_of_project(page: Page) -> EntryPage | None:
        """None for one of the user's own pages, or another plugin's."""
        return page if isinstance(page, EntryPage) else None

    def finish_own_page(self, page: Page, content: str) -> str:
        return _ALERT + self.with_slots_filled(page, content) + _STAMP

    def with_slots_filled(self, page: Page, markup: str) -> str:
        return self._linked(page.file.url, self.own_pages.filled(markup))

    def stamped(self, output: str, url: str) -> str:
        """A finished page with its source named at the foot and, if the project has errors, a banner at the top."""
        if self.late_banner and not self._assessment.is_checked:
            alert = f'<script async src="{escape(get_relative_url(self.late_banner.url, url))}"></script>'
        else:
            alert = self._banner(url)
        return output.replace(_ALERT, alert, 1).replace(_STAMP, f'<p class="st-stamp">{escape(self._stamp)}</p>', 1)

    @cached_property
    def _errors(self) -> int:
        return sum(finding.fails() for finding in self._assessment.findings)

    def _banner(self, url: str) -> str:
        if not self._errors:
            return ""
        title = f"This project does not build: {counted(self._errors, 'error')}"
        banner = doc.Banner("bad", title, doc.Link("See the findings", "page:findings"))
        return resolve(html.render([banner]), self._addresses.resolver(url))

    def _banner_script(self, url: str) -> bytes:
        return (_SHOW_BANNER % json.dumps(self._banner(url))).encode()

    def with_waiting_pages(self, search_index: bytes) -> bytes:
        """A preview's search index lacks the pages that were not built. Their text goes in as it was typed."""
        index = json.loads(search_index)
        targets = self._addresses.targets
        texts, waiting = {}, set(self.can_wait)
        for entry in self._assessment.project.entries.values():
            body = entry.content.body
            prose = [line for stretch in body.prose for line in body.lines[stretch.start : stretch.end]]
            texts[targets[entry.key].src_uri] = f"{rendering.keywords_of(entry)} {escape(' '.join(prose))}"
        for source, page in self._pages.items():
            if page.file in waiting:
                index["docs"].append({"location": page.url, "title": page.title, "text": texts.get(source, "")})
        return json.dumps(index, separators=(",", ":")).encode()


def _plain_meta(page: PlainPage) -> dict[str, Any]:
    """Only keys that cannot stop a theme, and their text as text."""
    meta = get_data(f"---\n{page.meta}\n---\n")[1] if page.meta else {}
    kept: dict[str, Any] = {name: escape(str(meta[name])) for name in ("title", "description") if name in meta}
    kept["hide"] = [part for part in ("toc", "navigation", "tags") if part in _words(meta.get("hide"))]
    if tags := _words(meta.get("tags")):
        kept["tags"] = [escape(tag, quote=False).replace('"', "&quot;") for tag in tags]
    if isinstance(meta.get("search"), dict) and meta["search"].get("exclude"):
        kept["search"] = {"exclude": True}
    return kept


def _words(value: Any) -> list[str]:
    """A key that holds one word or a list of them."""
    items = value if isinstance(value, list) else [value]
    return [str(item) for item in items if isinstance(item, str | int | float) and str(item).strip()]
