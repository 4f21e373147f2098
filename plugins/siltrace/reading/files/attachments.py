"""The files that an entry names with `table:` and `drawing:`."""

import hashlib
import posixpath
import re

from siltrace.model.findings import BadInput, suggestion
from siltrace.reading.files.tree import Tree, leaves_project

_SHEET_NAME = re.compile(r"(.+\.(?:xls[xmb]?|f?ods))#(.+)", re.IGNORECASE)


def digest(data: bytes) -> str:
    """The same for a text file whichever line endings git gave it."""
    return hashlib.sha256(data.replace(b"\r\n", b"\n") if _is_text(data) else data).hexdigest()


def _is_text(data: bytes) -> bool:
    """Git converts no file that has a zero byte, or a carriage return on its own."""
    return b"\0" not in data and data.count(b"\r") == data.count(b"\r\n")


def digests_as_bytes(data: bytes) -> tuple[str, ...]:
    """Review records of release 0.1.0 know a text file by its bytes: as it is here, or as it is on Windows."""
    if not _is_text(data):
        return ()
    on_windows = data.replace(b"\r\n", b"\n").replace(b"\n", b"\r\n")
    return tuple(hashlib.sha256(form).hexdigest() for form in (data, on_windows))


def split_sheet(name: str) -> tuple[str, str]:
    found = _SHEET_NAME.fullmatch(name)
    return (found[1], found[2]) if found else (name, "")


def locate(tree: Tree, entry_file: str, written: str) -> str:
    name = written.replace("\\", "/")
    path = posixpath.normpath(posixpath.join(posixpath.dirname(entry_file), name))
    if path.startswith(("../", "/")) or re.match(r"[A-Za-z]+:", name):
        raise leaves_project(written)
    if found := tree.spelling(path):
        return found
    if any(path.startswith(f"{folder}/") for folder in tree.unlisted):
        raise leaves_project(written)
    hint = f"{suggestion(path, tree.files)}Name the file from this entry's folder."
    raise BadInput(f"There is no file {path} in the project.", hint, rule="broken-link")
