"""A page of the project, as MkDocs builds it."""

import re
from collections.abc import Callable
from functools import cached_property
from html import escape
from typing import Any

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page
from mkdocs.structure.toc import AnchorLink, TableOfContents

from siltrace.collector import collector_paused
from siltrace.views.prose import filled, without_conversion
from siltrace.views.rendering import Contents, Rendered

_TAG = re.compile(r"<[^>]*>")


class EntryPage(Page):
    """Holds what siltrace renders, and leaves to MkDocs only the author's prose and the theme around it."""

    def __init__(
        self,
        title: str | None,
        file: File,
        config: MkDocsConfig,
        render: Callable[[], Rendered],
        meta: dict[str, Any],
        frame: Callable[[str], str],
        link: Callable[[str], str],
    ) -> None:
        super().__init__(title, file, config)
        self._render, self._meta, self._frame, self._link = render, meta, frame, link
        self._prose = ""
        # The sidebar takes its title from these, also while the page itself is not made.
        self.markdown, self.meta = "", dict(meta)

    @cached_property
    def rendered(self) -> Rendered:
        with collector_paused():
            return self._render()

    def read_source(self, config: MkDocsConfig) -> None:
        # MkDocs would misread the file, and a theme acts on keys like `status`. They get only what they need.
        self.markdown, self.meta = self.rendered.markdown, dict(self._meta)

    def render(self, config: MkDocsConfig, files: Files) -> None:
        """Convert the prose, and leave as the content a short form without tables, which search will index."""
        rendered = self.rendered
        markdown = self.markdown or ""
        if (markup := without_conversion(markdown)) is not None:
            self.content = markup
        else:
            try:
                super().render(config, files)
            except RecursionError:
                # Raising here would hang `mkdocs serve`. Nothing is lost: the text is shown as it was typed.
                self.content = f"<p>This text is nested too deeply to format.</p><pre>{escape(markdown)}</pre>"
        self._prose = self.content or ""
        if rendered.title:
            top = AnchorLink(escape(rendered.title), "title", 1)
            top.children = [*_links(rendered.contents_above), *self.toc, *_links(rendered.contents_below)]
            self.toc = TableOfContents([top])
        markup = "".join([rendered.above, rendered.below, *rendered.slots])
        self.present_anchor_ids = {*(self.present_anchor_ids or ()), *_anchors_in(markup)}
        if not rendered.title:
            # A plain page is left whole, since other plugins may add to it: a list of tags, for one.
            self.content = self._link(filled(self._prose, rendered.slots))
            return
        words = [_TAG.sub("", slot) if slot.startswith("<a ") else "" for slot in rendered.slots]
        self.content = f"{self._heading()}<p>{rendered.keywords}</p>{filled(self._prose, words)}"

    def _heading(self) -> str:
        title = self.rendered.title
        return f'<h1 id="title">{escape(title)}</h1>' if title else ""

    def _whole(self) -> str:
        rendered = self.rendered
        prose = filled(self._prose, rendered.slots) if rendered.title else self.content or ""
        return self._heading() + rendered.above + prose + rendered.below

    def for_printing(self) -> str:
        """The whole page, without the strip of registers."""
        return self._link(f'<div class="st-page">{self._whole()}</div>')

    def show_in_full(self) -> None:
        """Replace the short form by the whole page, for the theme."""
        self.content = self._frame(self._whole())

    def forget_content(self) -> None:
        """Once it is written: ten thousand full pages would not fit in memory."""
        self.content = self._prose = ""


def _anchors_in(markup: str) -> list[str]:
    return [piece.partition('"')[0] for piece in markup.split(' id="')[1:]]


def _links(contents: Contents) -> list[AnchorLink]:
    return [AnchorLink(escape(title), anchor, 2) for title, anchor in contents]
