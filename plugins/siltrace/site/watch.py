"""Noticing that the project's files are no longer those which the preview shows."""

import time
from collections.abc import Callable
from contextlib import AbstractContextManager
from pathlib import Path

from siltrace.model.findings import CannotRun
from siltrace.reading.files.tree import Folder

_SHORTEST_PAUSE_SECONDS = 0.1
_LONGEST_PAUSE_SECONDS = 1.0
_PAUSE_PER_LOOK = 2
"""In a large project a look takes long, and looking more often would keep a processor busy."""


class Watch:
    """Sets the pace at which MkDocs looks through one folder, and makes up for what its looks can miss.

    MkDocs compares each look with the one before. A build may read a file that has come and gone between the two.
    And once a folder has been missing, as it may be when git changes branch, MkDocs would never look at it again.
    """

    def __init__(
        self, path: Path, turn: Callable[[], AbstractContextManager[None]], shown: Callable[[], Folder | None]
    ) -> None:
        self._path, self._turn, self._shown = path.resolve(), turn, shown
        self._last_shown: Folder | None = None
        self._is_compared = True
        self._was_there = True
        self.pause_seconds = _SHORTEST_PAUSE_SECONDS

    def look(self, for_changes: Callable[[], None], report_change: Callable[[], None]) -> None:
        # Beside a busy thread a look would have to wait for the interpreter's lock again at every file.
        with self._turn():
            if self._shown() is not self._last_shown:
                self._last_shown, self._is_compared = self._shown(), False
                return  # a build has just ended, and a browser waits for its page
            start, is_there = time.monotonic(), self._path.exists()
            if is_there:
                for_changes()
            pause = (time.monotonic() - start) * _PAUSE_PER_LOOK
            self.pause_seconds = min(max(pause, _SHORTEST_PAUSE_SECONDS), _LONGEST_PAUSE_SECONDS)
            if is_there != self._was_there or self._was_built_from_other_files():
                report_change()
            self._was_there = is_there

    def _was_built_from_other_files(self) -> bool:
        """Asked once for each build. After that, one look against the next tells all."""
        shown, was_compared, self._is_compared = self._last_shown, self._is_compared, True
        if shown is None or was_compared or not shown.root.is_relative_to(self._path):
            return False
        try:
            now = Folder(shown.root)
        except CannotRun:
            return True
        return (now.files, now.hidden) != (shown.files, shown.hidden)
