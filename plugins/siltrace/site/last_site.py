"""The files that `mkdocs serve` wrote last time. MkDocs would delete them all, and write most of them again."""

import shutil
from pathlib import Path

# MkDocs leaves a name that starts with a dot when it empties the folder.
_ASIDE = ".siltrace-last"


class LastSite:
    def __init__(self) -> None:
        self._written: object = None
        """What all its pages have in common. None unless it is whole."""
        self._aside: object = None

    def set_aside(self, site: Path) -> None:
        written, self._written, self._aside = self._written, None, None
        if written is None:
            return
        try:
            (site / _ASIDE).mkdir()
            for path in [path for path in site.iterdir() if not path.name.startswith(".")]:
                path.rename(site / _ASIDE / path.name)
        except OSError:
            return  # Windows will not move a folder while a file in it is open
        self._aside = written

    def put_back(self, site: Path, common: object) -> bool:
        """Only for a build of the same files, so that none is left over. Says whether all are there."""
        is_same, self._aside = self._aside == common, None
        try:
            for path in list((site / _ASIDE).iterdir()) if is_same else ():
                path.rename(site / path.name)
        except OSError:
            is_same = False
        shutil.rmtree(site / _ASIDE, ignore_errors=True)
        return is_same

    def note_written(self, common: object) -> None:
        self._written = common
