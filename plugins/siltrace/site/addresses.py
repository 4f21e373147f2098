"""Where each of the project's files and generated pages stands in the site."""

import os
import posixpath
import re
from collections.abc import Callable
from functools import partial
from pathlib import Path
from urllib.parse import quote

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import PluginError
from mkdocs.structure.files import File, Files, InclusionLevel
from mkdocs.utils import write_file

from siltrace.assessment import Assessment
from siltrace.collector import collector_paused
from siltrace.model.body import Body, local_target
from siltrace.reading.files.tree import Folder, Tree
from siltrace.reading.project import is_markdown
from siltrace.site.exclusions import Exclusions, place_in_site
from siltrace.site.languages import Languages
from siltrace.site.log import log
from siltrace.views.addresses import Resolver, free_folder, numbered_names, with_anchor
from siltrace.views.catalogue import generated_pages
from siltrace.views.issued.issue import file_names

_IN_NAV = (InclusionLevel.UNDEFINED, InclusionLevel.INCLUDED)


class SiteFile(File):
    """Always rebuilt, since `--dirty` would leave other pages' figures stale."""

    is_deferred = False
    """The preview will write it when it is asked for. Until then MkDocs is to pass over it."""
    make: Callable[[], bytes] | None = None
    """Gives the content of a generated file, when that is needed."""
    postpone: Callable[[Callable[[], None]], None] | None = None
    """Takes over the writing of a generated file, to do it later in the same build."""

    on_fault: Callable[[str], None]
    """Is told why one of the project's files could not be copied."""

    def is_modified(self) -> bool:
        return True

    def is_documentation_page(self) -> bool:
        return not self.is_deferred and super().is_documentation_page()

    def copy_file(self, dirty: bool = False) -> None:
        if self.is_deferred:
            return
        if self.make:
            write = partial(self._write_made, self.make)
            if self.postpone:
                self.postpone(write)
            else:
                write()
            return
        try:
            super().copy_file(dirty)
        except (FileNotFoundError, PermissionError) as error:
            # Excel may hold or replace a file at any moment. Until the next build, no copy is better than an old one.
            Path(self.abs_dest_path).unlink(missing_ok=True)
            self.on_fault(
                f"{self.abs_src_path} cannot be opened, so the site lacks it: {error.strerror}. "
                "Close it in any program that locks it, and build again."
            )

    def _write_made(self, make: Callable[[], bytes]) -> None:
        with collector_paused():
            write_file(make(), self.abs_dest_path)


def take_from_mkdocs(folder: Path, config: MkDocsConfig, files: Files) -> None:
    """MkDocs has listed the files of a project inside `docs_dir`, and would build them as ordinary pages."""
    if not folder.is_relative_to(Path(config.docs_dir).resolve()):
        return
    prefix = place_in_site(folder, config)
    for file in list(files):
        is_in_project = prefix == "." or file.src_uri.startswith(f"{prefix}/")
        is_for_a_plugin = file.name.startswith(".") and file.inclusion is InclusionLevel.EXCLUDED  # like .nav.yml
        if is_in_project and file.src_dir == config.docs_dir and not is_for_a_plugin:
            files.remove(file)


class Addresses:
    """Adds the project's files to the site's, and knows the URL of every link target."""

    def __init__(
        self, assessment: Assessment, folder: Path, config: MkDocsConfig, files: Files, exclusions: Exclusions
    ) -> None:
        self._config, self._files, self._folder = config, files, folder
        self._docs = Path(config.docs_dir).resolve()
        tree = assessment.analysis.tree
        prefix = place_in_site(folder, config)
        self._exclusions, self._languages = exclusions, Languages(config)
        self._taken = {file.dest_uri.lower() for file in files}
        beside_home = [prefix, *files.src_uris]
        if prefix == ".":
            beside_home += tree.files
        self.home = free_folder(beside_home)
        """The folder of the generated pages."""
        self._tree = assessment.analysis.tree
        self.targets: dict[str, SiteFile] = {}
        """By an entry's key, or by `file:`, `page:` or `print:` and a name."""
        self._add_project_files(tree, prefix)
        self.targets |= {entry.key: self.targets[f"file:{entry.file}"] for entry in assessment.project.entries.values()}
        for name in generated_pages(assessment):
            self.targets[f"page:{name}"] = self._generated_page(f"{name}.md")
        for entry, name in file_names(assessment).items():
            self.targets[f"print:{entry.key}"] = self._generated_page(f"print/{name}.html")
        if f"{self._languages.folder}index.html".lower() not in self._taken:
            self.targets["page:home"] = self._add("index.md", b"")
        self.published = {
            target: file for target, file in self.targets.items() if file.inclusion is not InclusionLevel.EXCLUDED
        }
        self.urls = {target: "" if file.url in (".", "./") else file.url for target, file in self.published.items()}

    def own_pages(self) -> list[File]:
        pages = self._files.documentation_pages()
        return [file for file in pages if file.inclusion in _IN_NAV and not isinstance(file, SiteFile)]

    def _exclude(self, file: SiteFile, setting: str) -> None:
        if setting:
            file.inclusion = InclusionLevel.EXCLUDED if self._exclusions.withholds(setting) else InclusionLevel.DRAFT

    def _generated_page(self, path: str) -> SiteFile:
        file = self._add(f"{self.home}/{path}", b"")
        self._exclude(file, self._exclusions.of_generated(file.src_uri))
        return file

    def _add_project_files(self, tree: Tree, prefix: str) -> None:
        folder_uri = self._from_docs(self._folder)
        # `index.md` goes first, and keeps the folder's URL from a `README.md` beside it.
        for path in sorted(tree.files, key=lambda path: not path.endswith("index.md")):
            if is_markdown(path) or (isinstance(tree, Folder) and tree.is_own(path)):
                file = self._add(posixpath.normpath(f"{prefix}/{path}"))
                self._exclude(file, self._exclusions.of_file(path))
                file.abs_src_path = os.path.normpath(os.path.join(self._folder, path))
                file.edit_uri = folder_uri and posixpath.normpath(f"{folder_uri}/{path}")
                file.on_fault = self._missing_from_site
                self.targets[f"file:{path}"] = file

    def _missing_from_site(self, reason: str) -> None:
        # A warning alone would not fail a strict build under -q.
        if self._config.strict:
            raise PluginError(f"siltrace: {reason}")
        log.warning("siltrace: %s", reason)

    def _from_docs(self, path: Path) -> str | None:
        try:
            return Path(os.path.relpath(path, self._docs)).as_posix()
        except ValueError:  # another drive
            return None

    def generated(self, path: str, content: bytes = b"") -> SiteFile:
        """Add a script or a style sheet, in the folder of the generated pages. Every language uses the same one."""
        return self._add(f"{self.home}/{path}", content, is_shared=True)

    def _add(self, path: str, content: bytes | None = None, *, is_shared: bool = False) -> SiteFile:
        """Never in place of another file: `README.md` beside `index.md` gets a name of its own."""
        config = self._config
        stem, suffix = posixpath.splitext(path)
        if is_markdown(path):
            stem, suffix = re.sub(r"(?i)\.(md|markdown)$", "", path), ".md"
        for name in numbered_names(stem, suffix):
            file = SiteFile(name, None, config.site_dir, config.use_directory_urls, inclusion=InclusionLevel.NOT_IN_NAV)
            if not is_shared:
                self._languages.place(file)
            if file.dest_uri.lower() not in self._taken and name not in self._files.src_uris:
                break
        if content is not None:
            file.generated_by = "siltrace"
            file.content_bytes = content
        self._taken.add(file.dest_uri.lower())
        self._files.append(file)
        return file

    def resolver(self, page_url: str) -> Resolver:
        """Relative URLs work under any sub-path, and from a shared drive."""
        up = "" if page_url == "./" else "../" * page_url.count("/")

        def url_of(target: str, anchor: str) -> str | None:
            if not target:
                return f"#{anchor}"
            if target not in self.urls:
                return None
            return with_anchor(up + self.urls[target] or "./", anchor)

        return url_of

    def with_site_links(self, markdown: str, source: str, body: Body) -> str:
        """A link that leaves the project goes to that page of the site, or nowhere if the site lacks it."""
        here = posixpath.dirname("/" + self.targets[f"file:{source}"].src_uri)
        for written in dict.fromkeys(link.target for link in body.links):
            path = self._tree.as_stored(local_target(source, written))
            known: File | None = self.targets.get(f"file:{path}")
            if path.split("/")[0] == "..":
                known = self._files.get_file_from_path(self._from_docs(self._folder / path) or "")
            elif known is None:
                continue
            anchor = written.partition("#")[2]
            url = with_anchor(quote(posixpath.relpath(f"/{known.src_uri}", here)), anchor) if known else "#"
            in_a_link = rf"(\]\( *<?|\]: *<?){re.escape(written)}(?=[\s>)]|$)"
            markdown = re.sub(in_a_link, r"\g<1>" + url.replace("\\", "%5C"), markdown)
        return markdown
