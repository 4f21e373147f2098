"""Export fully expanded Markdown pages and figures, which any site generator can publish."""

import posixpath

from siltrace.assessment import Assessment
from siltrace.model import limits
from siltrace.model.body import Body
from siltrace.model.entry import Entry
from siltrace.model.findings import BadInput, CannotRun
from siltrace.model.identifiers import slug
from siltrace.reading.files.tree import Folder
from siltrace.reading.project import is_markdown
from siltrace.views import document as doc
from siltrace.views.addresses import free_folder, numbered_names, resolve, with_anchor
from siltrace.views.catalogue import PROJECT_PAGES, generated_pages
from siltrace.views.entry_page import entry_layout
from siltrace.views.figures.canvas import as_file
from siltrace.views.inclusions import inclusions, inclusions_in
from siltrace.views.layout import Layout
from siltrace.views.markdown import Writer
from siltrace.views.prose import expand
from siltrace.views.rendering import full_title, plain_layout


class _Export:
    def __init__(self, assessment: Assessment, stamp: str) -> None:
        self.assessment, self.stamp = assessment, stamp
        self.files: dict[str, bytes] = {}
        self.folder = free_folder(assessment.analysis.tree.files)

    def _path_of(self, target: str) -> str | None:
        scheme, _, name = target.partition(":")
        entry = self.assessment.project.entries.get(target)
        return entry.file if entry else {"file": name, "page": f"{self.folder}/{name}.md"}.get(scheme)

    def add_page(self, path: str, title: str, layout: Layout, body: Body, entry: Entry | None = None) -> None:
        def resolver(target: str, anchor: str) -> str | None:
            found = self._path_of(target) if target else path
            return found and with_anchor(posixpath.relpath(f"/{found}", posixpath.dirname(f"/{path}")), anchor)

        def save_figure(figure: doc.Figure) -> str:
            stem = f"{self.folder}/figures/{slug(path.rpartition('.')[0])}-{figure.name}"
            name = next(name for name in numbered_names(stem, ".svg") if name not in self.files)
            # Where a page's URL will be depends on the generator, so a figure has no links.
            self.files[name] = as_file(resolve(figure.svg, lambda target, anchor: None)).encode()
            return resolver(f"file:{name}", "") or ""

        writer = Writer(resolver, save_figure)
        heading: list[doc.Block] = [doc.Heading(title, "", 1)] if title else []
        parts = (
            writer.render([*heading, *layout.above]),
            expand(self.assessment, body, entry, writer.inline, writer.render, layout.text).strip(),
            writer.render([*layout.below, doc.note(self.stamp)]),
        )
        self.files[path] = ("\n\n".join(filter(None, parts)) + "\n").encode(errors="replace")


def left_unexpanded(assessment: Assessment) -> list[str]:
    """What to tell the user of snippets and macros. They are exported as typed, for the next generator to fill in."""
    found = inclusions_in(assessment.project.entries.values())
    for page in assessment.project.pages:
        found += inclusions(page.file, page.body)
    if not found:
        return []
    remedy = "These are exported as typed. Let your site generator fill them in, or write the text in their place."
    return [*map(str, found), remedy]


def as_markdown_files(assessment: Assessment, stamp: str) -> dict[str, bytes]:
    export, tree = _Export(assessment, stamp), assessment.analysis.tree
    for entry in assessment.project.entries.values():
        export.add_page(entry.file, full_title(entry), entry_layout(assessment, entry), entry.content.body, entry)
    for page in assessment.project.pages:
        export.add_page(page.file, page.file if page.is_broken else "", plain_layout(assessment, page), page.body)
    for name, (title, build, _) in generated_pages(assessment).items():
        export.add_page(f"{export.folder}/{name}.md", title, Layout(build(assessment), []), Body())
    if not any(path.lower() in ("index.md", "readme.md") for path in export.files):
        title, build, _ = PROJECT_PAGES["dashboard"]
        export.add_page("index.md", title, Layout(build(assessment), []), Body())
    for path in (path for path in tree.files if not is_markdown(path)):
        # A link that leads out of the project is not followed. If an entry needs it, a finding says so.
        try:
            export.files[path] = tree.read(path, limits.DRAWING_BYTES)
        except BadInput as fault:
            if fault.rule == "unreadable" and isinstance(tree, Folder) and tree.is_own(path):
                raise CannotRun(f"{fault} Nothing was written.") from None
    return export.files
