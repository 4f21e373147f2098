"""The files that are open in the editor, and the projects that they belong to."""

import os
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from pygls import uris
from pygls.workspace import PositionCodec

from siltrace.assessment import Assessment, assess_lazily
from siltrace.editing.occurrences import Occurrences
from siltrace.language_server.text import Text
from siltrace.model import limits
from siltrace.model.entry import Entry
from siltrace.model.findings import BadInput, CannotRun
from siltrace.reading.files.locate import default_project
from siltrace.reading.files.text import untidied
from siltrace.reading.files.tree import Folder, is_hidden, too_large
from siltrace.reading.project import Reader


def path_of(uri: str) -> Path | None:
    """None for what is no file here, like an untitled text or an old revision."""
    with suppress(ValueError):
        name = uris.to_fs_path(uri)
        if name and os.path.isabs(name) and "\0" not in name:
            return Path(os.path.normpath(name))
    return None


def as_in_editor(data: bytes) -> str:
    """Editors show no byte order mark."""
    return untidied(data)[0].removeprefix("\ufeff")


class EditedFolder(Folder):
    """A project's folder, with the editor's text in place of each file that is not saved."""

    def __init__(self, root: Path, sources: dict[str, str]) -> None:
        super().__init__(root)
        self.unsaved: dict[str, bytes] = {}
        for file, source in sources.items():
            if not self._is_saved(file, source):
                self.unsaved[file] = source.encode(errors="replace")
        self.files = sorted({*self.files, *self.unsaved})

    def _is_saved(self, file: str, source: str) -> bool:
        """A saved file keeps its own bytes: review records hold their digest, and its encoding may be a finding."""
        try:
            data = super().read(file, limits.TABLE_FILE_BYTES)
            return source == data.decode(errors="replace") or source == as_in_editor(data)
        except BadInput:
            return False

    def read(self, path: str, limit: int) -> bytes:
        if path not in self.unsaved:
            return super().read(path, limit)
        if len(self.unsaved[path]) > limit:
            raise too_large(path, limit)
        return self.unsaved[path]


class OpenProject:
    """A project with an open file. Its assessment is made when it is asked for, and dropped at any change."""

    def __init__(self, root: Path, codec: PositionCodec) -> None:
        self.root, self.codec = root, codec
        self.documents: dict[str, Document] = {}
        self._reader = Reader()
        self._last_readable: Assessment | None = None

    def forget(self) -> None:
        for name in ("tree", "assessment", "occurrences"):
            vars(self).pop(name, None)

    @cached_property
    def tree(self) -> EditedFolder:
        return EditedFolder(self.root, {file: document.text.source for file, document in self.documents.items()})

    @cached_property
    def assessment(self) -> Assessment:
        assessment = assess_lazily(self.tree, self._reader)
        if not self._half_typed_in(assessment):
            self._last_readable = assessment
        return assessment

    @cached_property
    def occurrences(self) -> Occurrences:
        return Occurrences(self.tree, self.assessment.project)

    def _half_typed_in(self, assessment: Assessment) -> set[str]:
        unread = {finding.where.file for finding in assessment.project.findings if finding.severity == "error"}
        return unread & self.tree.unsaved.keys()

    @property
    def half_typed(self) -> set[str]:
        """The files that are not saved, and cannot be read whole."""
        return self._half_typed_in(self.assessment)

    def for_names(self, file: str) -> Assessment:
        """What to take suggestions from. A half-typed file has lost its own names and links, which they need."""
        return (file in self.half_typed and self._last_readable) or self.assessment

    def uri_of(self, file: str) -> str:
        """An open file keeps the editor's own spelling, since `c%3A` and `C:` are not the same to every editor."""
        return self.documents[file].uri if file in self.documents else str(uris.from_fs_path(str(self.root / file)))

    def text_of(self, file: str) -> Text:
        if file in self.documents:
            return self.documents[file].text
        try:
            return Text(as_in_editor(self.tree.read(file, limits.TABLE_FILE_BYTES)), self.codec)
        except BadInput:
            return Text("", self.codec)


@dataclass(eq=False)
class Document:
    """An open file of a project."""

    uri: str
    version: int
    text: Text
    project: OpenProject
    file: str
    """From the project's root."""

    def entry_in(self, assessment: Assessment) -> Entry | None:
        """Its own entry, or the first one that takes a table from it."""
        entries = assessment.project.entries.values()
        return next((entry for entry in entries if self.file in (entry.file, *entry.content.table_files)), None)


class Workspace:
    def __init__(self, named_project: Path | None, codec: PositionCodec) -> None:
        self._named_project = Path(os.path.abspath(named_project)) if named_project else None
        self._codec = codec
        self.projects: dict[Path, OpenProject] = {}
        self._documents: dict[Path | None, Document] = {}

    def document(self, uri: str) -> Document | None:
        """None for a file outside any project."""
        return self._documents.get(path_of(uri))

    def put(self, uri: str, version: int, source: str) -> Document | None:
        """Opens a file, or takes its new text. Raises `CannotRun` if `mkdocs.yml` does not tell its project."""
        text = Text(source, self._codec)
        document = self.document(uri) or self._open(uri, text)
        if document:
            document.version, document.text = version, text
            document.project.forget()
        return document

    def _open(self, uri: str, text: Text) -> Document | None:
        path = path_of(uri)
        root = self._root_for(path) if path else None
        if path is None or root is None or any(map(is_hidden, path.relative_to(root).parts)):
            return None
        file = path.relative_to(root).as_posix()
        with suppress(CannotRun):
            if path.exists():
                file = Folder(root).spelling(file) or file  # on Windows it may be opened in other letter case
        # A project outlasts its last open file, to spare reading it anew, but only until another is opened.
        self.projects = {one.root: one for one in self.projects.values() if one.documents or one.root == root}
        project = self.projects.setdefault(root, OpenProject(root, self._codec))
        project.documents[file] = self._documents[path] = Document(uri, 0, text, project, file)
        return project.documents[file]

    def _root_for(self, path: Path) -> Path | None:
        """The project that `siltrace check` would take in the file's folder, or else a `project` folder above it."""
        if self._named_project:
            roots = [self._named_project]
        else:
            roots = [Path(os.path.normpath(default_project(path.parent)))]
            has_site = roots[0].is_dir()
            roots += [folder for folder in path.parents if folder.name == "project" and not has_site]
        return next((root for root in roots if root in path.parents), None)

    def close(self, uri: str) -> Document | None:
        document = self._documents.pop(path_of(uri), None)
        if document:
            document.project.documents.pop(document.file, None)
            document.project.forget()
        return document
