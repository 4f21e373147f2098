"""The files of a project, wherever they are kept."""

import os
import stat
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from siltrace.model import limits
from siltrace.model.findings import BadInput, CannotRun

_JUNCTION = 0xA0000003
"""Windows' other kind of link to a folder."""


def composed(name: str) -> str:
    """A keyboard gives ü as one character, and macOS may store it in a file's name as two."""
    return unicodedata.normalize("NFC", name)


def is_hidden(name: str) -> bool:
    """Dot files, and the lock files that Office keeps beside an open document."""
    return name.startswith((".", "~$"))


def may_be_overlooked(path: str) -> bool:
    """Of hidden paths, those that could hold an author's work: a dot file, or a file directly in a dot folder."""
    *folders, name = path.split("/")
    is_by_a_program = name.startswith(("~$", "._", ".~")) or ".git" in folders
    return not is_by_a_program and not any(map(is_hidden, folders[:-1]))


def leaves_project(path: str) -> BadInput:
    return BadInput(f"{path} leads outside the project.", "Copy the file into the project, and name that copy.")


def too_large(path: str, limit: int) -> BadInput:
    return limits.exceeded(path, limit, "bytes", "Split it into smaller files.")


class Tree(ABC):
    """Paths are relative to the project, with `/`."""

    files: list[str]
    hidden: Sequence[str] = ()
    """Files under a dot name. They are no part of the project, and are read only to say so."""
    unlisted: dict[str, BadInput]
    """Folders whose files could not be listed."""

    @abstractmethod
    def read(self, path: str, limit: int) -> bytes:
        """The bytes of a listed file, or BadInput."""

    @abstractmethod
    def exists_outside(self, path: str) -> bool:
        """Whether a path that starts with `..` exists."""

    @cached_property
    def _by_lower_case(self) -> dict[str, str]:
        return {composed(path).lower(): path for path in self.files}

    @cached_property
    def paths(self) -> frozenset[str]:
        """Files and folders."""
        folders = {path.rpartition("/")[0] for path in self.files}
        above = {folder.rsplit("/", depth)[0] for folder in folders for depth in range(folder.count("/") + 1)}
        return frozenset(self.files) | above | {"."}

    @cached_property
    def _by_composed(self) -> dict[str, str]:
        return {composed(path): path for path in sorted(self.paths)}

    def as_stored(self, path: str) -> str:
        """The path with its accents in the form that the file or folder has. Letter case counts."""
        return path if path in self.paths else self._by_composed.get(composed(path), path)

    def spelling(self, path: str) -> str | None:
        """The file's real name. Windows ignores case, and a project must read the same everywhere."""
        stored = self.as_stored(path)
        alike = self._by_lower_case.get(composed(path).lower())
        return stored if alike and stored in self.paths else alike


class Folder(Tree):
    def __init__(self, root: Path) -> None:
        if not root.is_dir():
            raise CannotRun(f"There is no project folder at {root}. Name one, or start one with `siltrace init`.")
        self.root = root.resolve()
        self.files, self.unlisted = [], {}
        self._links: set[str] = set()
        self._hidden: list[str] = []
        self._list(str(self.root), "")
        self.hidden = sorted(filter(may_be_overlooked, self._hidden))
        self.files.sort()

    def _list(self, folder: str, prefix: str) -> None:
        try:
            with os.scandir(folder) as listing:
                items = list(listing)
        except OSError as error:
            self.unlisted[prefix or "."] = _unreadable(prefix or ".", error)
            return
        for item in items:
            path = prefix + item.name
            if is_hidden(item.name):
                self._list_hidden(item, path)
            elif item.is_file(follow_symlinks=False) or not os.path.isdir(item.path):  # the first costs no system call
                self.files.append(path)
                if item.is_symlink():
                    self._links.add(path)
            elif not item.is_symlink() and getattr(item.stat(follow_symlinks=False), "st_reparse_tag", 0) != _JUNCTION:
                self._list(item.path, path + "/")
            elif not self._is_inside(path):
                self.unlisted[path] = leaves_project(path)

    def _list_hidden(self, item: os.DirEntry[str], path: str) -> None:
        """Links are never followed here."""
        with suppress(OSError):
            if item.is_file(follow_symlinks=False):
                self._hidden.append(path)
            elif item.is_dir(follow_symlinks=False) and os.path.realpath(item.path) == item.path:
                with os.scandir(item.path) as listing:
                    self._hidden += [f"{path}/{file.name}" for file in listing if file.is_file(follow_symlinks=False)]

    def _is_inside(self, path: str) -> bool:
        """Where a link leads to a listed folder, its files are read there."""
        target = Path(os.path.realpath(self.root / path))
        return target.is_relative_to(self.root) and not any(map(is_hidden, target.relative_to(self.root).parts))

    def is_own(self, path: str) -> bool:
        """A regular file that really lies in the project."""
        return (path not in self._links or self._is_inside(path)) and os.path.isfile(self.root / path)

    def read(self, path: str, limit: int) -> bytes:
        if path in self._links and not self._is_inside(path):
            raise leaves_project(path)
        full = os.path.join(self.root, path)
        try:
            status = os.stat(full)
            if not stat.S_ISREG(status.st_mode):
                raise OSError(0, "it is not a regular file")
            if status.st_size > limit:
                raise too_large(path, limit)
            with open(full, "rb", buffering=0) as file:
                return file.read()
        except OSError as error:
            raise _unreadable(path, error) from None

    def exists_outside(self, path: str) -> bool:
        return os.path.exists(self.root / path)


def _unreadable(path: str, error: OSError) -> BadInput:
    hint = "Close it in any program that locks it, and check that you may read it."
    return BadInput(f"{path} cannot be opened: {error.strerror}.", hint, rule="unreadable")


class Absent(Tree):
    """No project at all, for a server that must stay up and say why."""

    def __init__(self, reason: str) -> None:
        self.files, self.unlisted = [], {".": BadInput(reason, "", rule="unreadable")}

    def read(self, path: str, limit: int) -> bytes:
        raise self.unlisted["."]

    def exists_outside(self, path: str) -> bool:
        return False
