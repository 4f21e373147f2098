"""The second process, made to take part in a small project, and waited for so that a test does not depend on luck."""

import os
import time
from pathlib import Path

from siltrace.second_process import ONE_PROCESS, SecondProcess


def always_ahead(monkeypatch, meanwhile=lambda: None):
    """It does all its jobs first, and `meanwhile` follows. The list says of each job whether it was taken from it."""
    start, take, taken = SecondProcess.start, SecondProcess.take, []

    def start_and_finish(second, *order):
        start(second, *order)
        assert second._process.wait() == 0
        meanwhile()

    def noted(second, name):
        result = take(second, name)
        taken.append(result is not None)
        return result

    with_second_core(monkeypatch)
    for module in ("cli.assessing", "site.plugin"):
        monkeypatch.setattr(f"siltrace.{module}._WORTH_A_SECOND_PROCESS", 0)
    monkeypatch.setattr(SecondProcess, "start", start_and_finish)
    monkeypatch.setattr(SecondProcess, "take", noted)
    return taken


def with_second_core(monkeypatch):
    monkeypatch.delenv(ONE_PROCESS, raising=False)
    monkeypatch.setattr("siltrace.second_process._has_second_core", lambda: True)


def jobs(signal, *names):
    """For the tests of the process itself. They start once the file `signal` is there."""
    while not Path(signal).exists():
        time.sleep(0.01)
    print("This must not be taken for a result.")
    return [(name, _SPECIAL.get(name, name.upper)) for name in names]


class _DoesNotLoad:
    def __reduce__(self):
        return int, ("no number",)


_SPECIAL = {"fails": lambda: 1 / 0, "does not load": _DoesNotLoad, "pid": os.getpid}
