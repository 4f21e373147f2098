"""The project's pages and print views, before their links are resolved. They are over half of a build's work."""

import hashlib
from collections.abc import Callable
from functools import cached_property, partial
from pathlib import Path
from typing import Any

from siltrace.assessment import Assessment, assess
from siltrace.model.entry import Entry
from siltrace.model.rows import Row
from siltrace.reading.files.git import describe
from siltrace.reading.files.tree import Folder
from siltrace.second_process import Jobs, SecondProcess
from siltrace.views.catalogue import generated_pages
from siltrace.views.issued.day import for_issue
from siltrace.views.issued.issue import documents_of, file_names
from siltrace.views.paper.page import with_marks_for_links
from siltrace.views.rendering import Rendered, render_entry, render_project_page, stamp


class Renderings:
    """Makes each when it is asked for, unless the second process has made it from the very same project."""

    def __init__(
        self, whole: Assessment, folder: Path, second: SecondProcess, public_part: Callable[[Assessment], Assessment]
    ) -> None:
        self._whole, self._second, self._public_part = whole, second, public_part
        self.assessment = public_part(whole)
        if self.assessment is not whole:
            second.end()  # it does not know what mkdocs.yml withholds
        self.stamp = stamp(describe(folder))

    def page(self, entry: Entry) -> Rendered:
        return self._taken("entry", entry.key) or render_entry(self.assessment, entry)

    def project_page(self, name: str) -> Rendered:
        return self._taken("project", name) or render_project_page(self.assessment, name)

    def print_view(self, entry: Entry) -> str:
        if markup := self._taken("print", entry.key):
            return str(markup)
        (document,) = documents_of(self._for_issue, entry=entry)
        return with_marks_for_links(document, self.stamp)

    @cached_property
    def _for_issue(self) -> Assessment:
        # In this order, since judging the project again would bring back the words of a withheld file.
        return self._public_part(for_issue(self._whole))

    def _taken(self, kind: str, key: str) -> Any:
        return self._second.take(self.name_of(kind, key)) if self._second.is_started else None

    def name_of(self, kind: str, key: str) -> str:
        return f"{self._source} {kind} {key}"

    @cached_property
    def _source(self) -> str:
        """A digest of all that was read and found. If a file is saved between the two readings, no name is shared."""
        analysis, project = self.assessment.analysis, self.assessment.project
        entries = [
            (entry.file, entry.content.digest, [row.line for row in entry.rows(Row)])
            for entry in project.entries.values()
        ]
        pages = [(page.file, page.digest) for page in project.pages]
        read = (analysis.tree.files, entries, pages, project.reviews, project.ignored)
        source = (read, self.assessment.findings, analysis.today, self.stamp)
        return hashlib.sha256(ascii(source).encode()).hexdigest()


def jobs(folder: Path) -> Jobs:
    """For the second process, which reads and checks the project for itself. It starts where MkDocs will end."""
    assessment = assess(Folder(folder))
    own = Renderings(assessment, folder, SecondProcess(), lambda whole: whole)
    by_file = sorted(assessment.project.entries.values(), key=lambda entry: entry.file)
    pages = [(own.name_of("entry", entry.key), partial(own.page, entry)) for entry in by_file]
    pages += [(own.name_of("project", name), partial(own.project_page, name)) for name in generated_pages(assessment)]
    views = [(own.name_of("print", entry.key), partial(own.print_view, entry)) for entry in file_names(assessment)]
    # The SRS is as much work as a hundred other documents, and so must not be what is left over.
    views.sort(key=lambda view: view[0] == own.name_of("print", assessment.project.settings.key))
    return [*reversed(pages), *reversed(views)]
