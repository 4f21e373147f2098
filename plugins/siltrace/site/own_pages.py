"""Live values, blocks and ID links on the user's pages outside the project."""

from collections.abc import Iterator

from mkdocs.structure.pages import Page

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.mentions import mentions, placement, value_of
from siltrace.assessment import Assessment
from siltrace.model.body import Body
from siltrace.model.findings import BadInput, suggestion
from siltrace.reading.formats import markdown as structure
from siltrace.views.prose import Slots, filled


class OwnPages:
    """One build's pages. They share their slots, since a blog shows one page's text on another."""

    def __init__(self, assessment: Assessment) -> None:
        self._assessment, self._slots = assessment, Slots()
        self.mistakes: list[str] = []

    def expand(self, page: Page, markdown: str) -> str:
        try:
            body = structure.parse(markdown.replace("\x02", "").split("\n"), page.file.src_uri, 1).body
        except BadInput:
            return markdown  # too large to be anything that siltrace should read
        for line, fault in sorted(_mistakes(self._assessment.analysis, body), key=lambda found: found[0]):
            where = f"{page.file.src_uri}:{_lines_above(page, markdown) + line + 1}"
            self.mistakes.append(f"{where}: {fault.problem} {fault.hint}")
        return self._slots.expand(self._assessment, body, None)

    def filled(self, markup: str) -> str:
        """Put in what `expand` held back while MkDocs converted the Markdown."""
        return filled(markup, self._slots.contents)


def _lines_above(page: Page, markdown: str) -> int:
    """MkDocs has taken off the front matter."""
    return max(0, page.file.content_bytes.count(b"\n") - markdown.count("\n"))


def _mistakes(analysis: Analysis, body: Body) -> Iterator[tuple[int, BadInput]]:
    """A bare ID that is unknown is none: these pages may speak of other plants."""
    for mention in mentions(analysis, body):
        if mention.target is None and mention.is_explicit and mention.text:
            known = (entry.id for entry in analysis.project.entries.values())
            hint = f"{suggestion(mention.text, known)}Correct it, or put it in `backticks`."
            yield mention.line, BadInput(f"There is no entry {mention.text}.", hint, rule="broken-link")
        elif mention.path:
            try:
                value_of(analysis, mention, None)
            except BadInput as fault:
                yield mention.line, fault
    for block in body.placements:
        try:
            placement(analysis, block.request, None)
        except BadInput as fault:
            yield block.start, fault
