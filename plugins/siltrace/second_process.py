"""A second process that does part of a large project's work on another core.

Nothing ever waits for it. It starts from the far end of the work, and what it has not finished when its turn comes is
done here as usual. So if it is slow, or fails, the results are the same.

It is a new Python, as Windows needs. It is not started by `multiprocessing`, which would run a user's script again.
"""

import importlib
import os
import pickle
import struct
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable
from contextlib import ExitStack, suppress
from typing import IO, Any, Self

from siltrace.collector import collector_paused, hold_objects

ONE_PROCESS = "SILTRACE_ONE_PROCESS"
"""The environment variable that keeps all work in one process."""

Jobs = Iterable[tuple[str, Callable[[], object]]]
"""Each piece of work, under a name that both processes give it."""

_LENGTHS = struct.Struct("<QQ")
_ORDER = "order"


def _post(file: IO[bytes], name: str, content: bytes = b"") -> None:
    label = name.encode(errors="surrogatepass")
    file.write(_LENGTHS.pack(len(label), len(content)) + label + content)
    file.flush()


class _Inbox:
    """What the other process has posted to a file. With a pipe, each would have to wait until the other reads."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file, self._read_to = file, 0
        self._places: dict[str, tuple[int, int]] = {}

    def get(self, name: str) -> bytes | None:
        self._catch_up()
        if name not in self._places:
            return None
        start, length = self._places[name]
        self._file.seek(start)
        return self._file.read(length)

    def _catch_up(self) -> None:
        size = os.fstat(self._file.fileno()).st_size
        while self._read_to + _LENGTHS.size <= size:
            self._file.seek(self._read_to)
            label_length, length = _LENGTHS.unpack(self._file.read(_LENGTHS.size))
            start = self._read_to + _LENGTHS.size + label_length
            if start + length > size:
                return  # it is still being written
            self._places[self._file.read(label_length).decode(errors="surrogatepass")] = start, length
            self._read_to = start + length


def _both_ends(files: ExitStack) -> tuple[IO[bytes], IO[bytes]]:
    """A file to write and to read, which the system removes however the two processes end."""
    deleted_on_closing = getattr(os, "O_TEMPORARY", 0)  # only Windows has it, and only Windows needs it

    def opener(path: str, flags: int) -> int:
        return os.open(path, flags | deleted_on_closing)

    writing = files.enter_context(tempfile.NamedTemporaryFile(delete=bool(deleted_on_closing)))  # noqa: SIM115
    reading = files.enter_context(open(writing.name, "rb", opener=opener))  # noqa: SIM115
    if not deleted_on_closing:
        os.unlink(writing.name)
    return writing, reading


def _has_second_core() -> bool:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return (cores or 1) > 1


class SecondProcess:
    """Until it is started, and after it has ended, it has finished nothing."""

    def __init__(self) -> None:
        self._open = ExitStack()
        self._finished: _Inbox | None = None

    def start(self, module: str, *arguments: object) -> None:
        """Have it do the `jobs(*arguments)` of a module."""
        self.end()
        if os.environ.get(ONE_PROCESS) or not _has_second_core():
            return
        try:
            self._taken, their_input = _both_ends(self._open)
            their_output, finished = _both_ends(self._open)
            _post(self._taken, _ORDER, pickle.dumps((module, arguments)))
            # It must import the very modules that this process does, and none from the current folder.
            settings = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path)), "OPENBLAS_NUM_THREADS": "1"}
            command = [sys.executable, "-P", "-m", __name__]
            self._process = subprocess.Popen(
                command, stdin=their_input, stdout=their_output, stderr=subprocess.DEVNULL, env=settings
            )
        except OSError:
            self.end()
            return
        self._open.callback(self._process.wait)
        self._open.callback(self._process.kill)
        self._finished = _Inbox(finished)

    @property
    def is_started(self) -> bool:
        return self._finished is not None

    def take(self, name: str) -> Any:
        """A job's result. If there is none yet, the job is the caller's, and the second process leaves it out."""
        if self._finished is None:
            return None
        try:
            if (result := self._finished.get(name)) is not None:
                return pickle.loads(result)
            _post(self._taken, name)
        except Exception:  # a full disk, or a result that does not load: one process can do it all
            self.end()
        return None

    def end(self) -> None:
        self._finished = None
        with suppress(OSError):
            self._open.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.end()


def _work(taken: _Inbox, finished: IO[bytes]) -> None:
    """All that the second process does."""
    with collector_paused():
        module, arguments = pickle.loads(taken.get(_ORDER) or b"")
        jobs: Jobs = importlib.import_module(module).jobs(*arguments)
        hold_objects()
    for name, job in jobs:
        if taken.get(name) is None:
            with collector_paused():
                _post(finished, name, pickle.dumps(job()))


if __name__ == "__main__":
    results, sys.stdout = sys.stdout.buffer, sys.stderr
    _work(_Inbox(sys.stdin.buffer), results)
