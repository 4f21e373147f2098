"""A project as a git revision holds it, and which commit its files come from. Nothing here writes to a repository."""

import os
import posixpath
import subprocess
from fnmatch import fnmatchcase
from pathlib import Path, PurePosixPath

from siltrace.model import limits
from siltrace.model.findings import CannotRun, quoted
from siltrace.reading.files.tree import Tree, is_hidden, leaves_project, may_be_overlooked, too_large

_LINK_MODE = "120000"
_FETCH_ALL = "Run `git fetch --unshallow`; in CI set `fetch-depth: 0` (GitHub) or `GIT_DEPTH: 0` (GitLab)."
_REPOSITORY_VARIABLES = ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR", "GIT_PREFIX")
_SUBMODULE_MODE = "160000"
_LEFT_BY_PROGRAMS = ("thumbs.db", "desktop.ini", "__pycache__", "*.bak", "*~")
_FILES_PER_COMMAND = 100
"""Windows limits the length of a command line."""
_NO_COMMIT = "files that are in no git commit"


def _work_tree(folder: Path) -> Path | None:
    """The nearest folder, here or above, that is the top of a repository. It is found without asking git."""
    named = os.environ.get("GIT_WORK_TREE") if "GIT_DIR" in os.environ else None
    for above in (folder.resolve(), *folder.resolve().parents):
        if os.path.exists(above / ".git") or (named and above == Path(named).resolve()):
            return above
    return None


def _environment(folder: Path) -> dict[str, str]:
    """A hook's variables hold only in the folder where git started it, so git is left to find the repository."""
    environment = {name: value for name, value in os.environ.items() if name not in _REPOSITORY_VARIABLES}
    top = _work_tree(folder) if "GIT_DIR" in os.environ else None
    if top and not os.path.exists(top / ".git"):
        environment |= {"GIT_DIR": os.path.abspath(os.environ["GIT_DIR"]), "GIT_WORK_TREE": str(top)}
    return environment


def _run(folder: Path, *arguments: str, feed: bytes = b"") -> subprocess.CompletedProcess[bytes]:
    command = ["git", "--no-optional-locks", "--literal-pathspecs", "-C", str(folder), *arguments]
    try:
        return subprocess.run(command, input=feed, capture_output=True, check=False, env=_environment(folder))
    except OSError:
        raise CannotRun("git is not installed, or not on the PATH. Install it from git-scm.com.") from None


def _git(folder: Path, *arguments: str, feed: bytes = b"") -> bytes | None:
    """What git prints, or None where the answer is no."""
    run = _run(folder, *arguments, feed=feed)
    return run.stdout if run.returncode == 0 else None


def _required(folder: Path, *arguments: str) -> bytes:
    """What git prints. A refusal is passed on in git's own words, which say what to do."""
    run = _run(folder, *arguments)
    if run.returncode:
        raise CannotRun(f"git refuses this folder. {run.stderr.decode(errors='replace').strip()}")
    return run.stdout


def _line(output: bytes | None) -> str:
    return os.fsdecode(output or b"").strip()


class Repository:
    def __init__(self, project: Path) -> None:
        project = project.resolve()
        # The project's folder may exist in only one of the revisions.
        start = next(folder for folder in (project, *project.parents) if folder.is_dir())
        if not _work_tree(start):
            raise CannotRun(f"{project} is not in a git repository. Run `git init` and commit the project first.")
        self.root = Path(_line(_required(start, "rev-parse", "--show-toplevel"))).resolve()
        # As git spells it, which may differ from the file system in letter case or in the form of an accent.
        prefix = os.fsdecode(_required(start, "rev-parse", "--show-prefix")).rstrip("\r\n")
        self.folder = posixpath.normpath(prefix + project.relative_to(start).as_posix())

    def _is_shallow(self) -> bool:
        return _line(_git(self.root, "rev-parse", "--is-shallow-repository")) == "true"

    def commit(self, revision: str) -> str:
        found = _git(self.root, "rev-parse", "--verify", "--quiet", "--end-of-options", f"{revision}^{{commit}}")
        if not found:
            hint = "Check its spelling, or run `git fetch` and name it like origin/main."
            shallow = f" This is a shallow clone. {_FETCH_ALL}" if self._is_shallow() else ""
            raise CannotRun(f"git does not know the revision {quoted(revision)}. {hint}{shallow}")
        return _line(found)

    def merge_base(self, base: str, head: str) -> str:
        found = _line(_git(self.root, "merge-base", self.commit(base), self.commit(head)))
        if not found:
            hint = (
                f"This is a shallow clone. {_FETCH_ALL}" if self._is_shallow() else "Name a revision of this history."
            )
            raise CannotRun(f"{quoted(base)} and {quoted(head)} have no common ancestor. {hint}")
        return found


def describe(project: Path) -> str:
    """Which commit the project's files come from."""
    if not _work_tree(project) or not project.is_dir():
        return _NO_COMMIT
    try:
        head = _run(project, "rev-parse", "--verify", "--quiet", "HEAD")
    except CannotRun:
        return "files whose commit is unknown, because git is not installed"
    if head.returncode == 1:  # nothing is committed yet; a refusal is 128
        return _NO_COMMIT
    try:
        changes = " with uncommitted changes" if _has_changes(project) else ""
    except CannotRun:
        return "files whose commit is unknown, because git refuses to read their repository"
    return f"commit {_line(head.stdout)[:10]}{changes}"


def _has_changes(folder: Path) -> bool:
    """`git status` alone is not enough: it can be told to pass over files that siltrace reads all the same."""
    if _required(folder, "status", "--porcelain", "--untracked-files=no", "--ignore-submodules=dirty", "--", "."):
        return True
    untracked = _required(folder, "ls-files", "--others", "--directory", "--no-empty-directory", "-z")
    if not all(map(_is_left_by_a_program, filter(None, os.fsdecode(untracked).split("\0")))):
        return True
    unwatched = {}
    for record in filter(None, _required(folder, "ls-files", "-v", "--stage", "-z").split(b"\0")):
        details, _, path = os.fsdecode(record).partition("\t")
        flag, mode, blob, _ = details.split()
        if mode == _SUBMODULE_MODE:
            if not (folder / path / ".git").exists() or _has_changes(folder / path):
                return True
        elif flag != "H":  # assume-unchanged or skip-worktree
            unwatched[path] = blob
    return _differ(folder, unwatched)


def _is_left_by_a_program(path: str) -> bool:
    names = PurePosixPath(path.lower()).parts
    return any(is_hidden(name) or fnmatchcase(name, pattern) for name in names for pattern in _LEFT_BY_PROGRAMS)


def _differ(folder: Path, blobs: dict[str, str]) -> bool:
    """Whether any of these files is gone, or would be committed as another blob."""
    paths = list(blobs)
    for start in range(0, len(paths), _FILES_PER_COMMAND):
        batch = paths[start : start + _FILES_PER_COMMAND]
        if _line(_git(folder, "hash-object", "--", *batch)).split() != [blobs[path] for path in batch]:
            return True
    return False


def path_in_repository(project: Path) -> str:
    """The project's folder from the repository's root, or else from the current folder."""
    try:
        return Repository(project).folder
    except CannotRun:
        top = _work_tree(project)
        return project.resolve().relative_to(top).as_posix() if top else shown_path(project)


def shown_path(path: Path) -> str:
    full = path.resolve()
    try:
        relative = Path(os.path.relpath(full)).as_posix()
    except ValueError:  # another drive
        return full.as_posix()
    return full.as_posix() if relative.startswith("../../") else relative


class Revision(Tree):
    def __init__(self, repository: Repository, commit: str) -> None:
        self._repository, self._commit = repository, commit
        self._blobs: dict[str, tuple[str, str, int]] = {}
        self.unlisted = {}
        hidden = {}
        prefix = "" if repository.folder == "." else repository.folder + "/"
        listing = _required(repository.root, "ls-tree", "-r", "-l", "-z", commit, "--", prefix or ".")
        for record in filter(None, listing.split(b"\0")):
            details, _, name = os.fsdecode(record).partition("\t")
            mode, kind, blob, size = details.split()
            path = name.split("/", prefix.count("/"))[-1]
            if kind != "blob":
                raise CannotRun(
                    f"{name} is a git submodule, which diff cannot read. Keep the project in one repository."
                )
            if not any(map(is_hidden, path.split("/"))):
                self._blobs[path] = (mode, blob, int(size))
            elif may_be_overlooked(path) and mode != _LINK_MODE:
                hidden[path] = (mode, blob, int(size))
        self.files, self.hidden = sorted(self._blobs), sorted(hidden)
        self._blobs |= hidden
        # One git process for all the text: starting one per file would cost more than the check itself.
        text = [path for path in self.files if path.lower().endswith((".md", ".csv", ".tsv", ".txt"))]
        self._contents = self._fetch(
            [self._blobs[path][1] for path in text if self._blobs[path][2] <= limits.MARKDOWN_BYTES]
        )

    def _fetch(self, blobs: list[str]) -> dict[str, bytes]:
        output = _git(
            self._repository.root, "cat-file", "--batch", feed="".join(f"{blob}\n" for blob in blobs).encode()
        )
        contents, position = {}, 0
        for blob in blobs:
            end = (output or b"").find(b"\n", position)
            if not output or output[position:end].endswith(b"missing"):
                raise CannotRun(
                    "git cannot read the project's files at that revision. Run `git fetch`, then `git fsck`."
                )
            size = int(output[position:end].split()[2])
            contents[blob] = output[end + 1 : end + 1 + size]
            position = end + size + 2
        return contents

    def read(self, path: str, limit: int) -> bytes:
        target = path
        for _ in range(8):
            if target not in self._blobs or (target != path and target in self.hidden):
                break
            mode, blob, size = self._blobs[target]
            if size > limit:
                raise too_large(path, limit)
            content = self._contents[blob] if blob in self._contents else self._fetch([blob])[blob]
            if mode != _LINK_MODE:
                return content
            target = posixpath.normpath(posixpath.join(posixpath.dirname(target), os.fsdecode(content)))
        raise leaves_project(path)

    def exists_outside(self, path: str) -> bool:
        full = posixpath.normpath(f"{self._repository.folder}/{path}")
        return _git(self._repository.root, "cat-file", "-e", f"{self._commit}:{full}") is not None
