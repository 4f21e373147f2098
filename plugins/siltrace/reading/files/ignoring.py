"""The SRS entry's `ignore`: which files and workbook tabs it names."""

import glob
import posixpath
from fnmatch import fnmatchcase

from siltrace.model.paste import yaml_text
from siltrace.model.srs import Srs
from siltrace.reading.files.attachments import split_sheet


def ignores_file(settings: Srs, path: str) -> bool:
    return any(_names_file(pattern, path) for pattern in settings.ignore)


def ignores_tab(settings: Srs, path: str, tab: str) -> bool:
    for pattern in settings.ignore:
        file, tabs = split_sheet(pattern)
        if tabs and _names_file(file, path) and _fits(tab, tabs):
            return True
    return False


def ignore_lines(names: list[str]) -> str:
    """Front matter that ignores exactly these files or tabs."""
    return "\n".join(["ignore:", *(f"  - {yaml_text(glob.escape(name))}" for name in names)])


def _names_file(pattern: str, path: str) -> bool:
    """A pattern counts from the project's folder. A folder stands for its files, and a bare name holds anywhere."""
    pattern = posixpath.normpath(pattern.replace("\\", "/")).lstrip("/")
    return _fits(path, pattern) or _fits(path, f"{pattern}/*") or _fits(posixpath.basename(path), pattern)


def _fits(name: str, pattern: str) -> bool:
    return name.lower() == pattern.lower() or fnmatchcase(name.lower(), pattern.lower())
