"""Runs `siltrace` and `mkdocs` in the tests' own process, which spares a second or two of imports each time."""

import contextlib
import logging
import os
import signal
import subprocess
import tempfile
import warnings
from pathlib import Path
from unittest import mock

import mkdocs.__main__
from click.testing import CliRunner
from mkdocs.config.defaults import MkDocsConfig

import siltrace.cli

_PROGRAMS = {"siltrace": siltrace.cli.main, "mkdocs": mkdocs.__main__.cli}


@contextlib.contextmanager
def _fresh_mkdocs():
    """MkDocs keeps plugins, and what it has logged, from one build to the next. A new process would have neither."""
    log, build_log = logging.getLogger("mkdocs"), logging.getLogger("mkdocs.commands.build")
    level = log.level
    with (
        mock.patch.dict(MkDocsConfig.plugins.plugin_cache, clear=True),
        mock.patch.multiple(log, handlers=[], propagate=log.propagate),
        mock.patch.object(build_log, "filters", []),
        warnings.catch_warnings(),
    ):
        try:
            yield
        finally:
            log.setLevel(level)


def run_program(folder, program, *arguments, **environment):
    """Like `run_module`, on the real day. An exception would be a traceback for the user, and fails the test."""
    words = [str(argument) for argument in arguments]
    with contextlib.chdir(folder), _fresh_mkdocs():
        run = CliRunner().invoke(_PROGRAMS[program], words, env=environment, prog_name=program, catch_exceptions=False)
    return subprocess.CompletedProcess([program, *words], run.exit_code, run.stdout, run.stderr)


# Stands in for a program: hands its words to the tests' process through one pipe, and gets its status from another.
_RELAY = """#!/bin/sh
printf '%s\\0' "${0##*/}" "$@" > "$RELAY/request"
read -r status < "$RELAY/status"
cat "$RELAY/output"
exit "$status"
"""


def run_script(folder, script, environment):
    """The exit status of a bash script, whose calls of the two programs are answered by `run_program`."""
    with tempfile.TemporaryDirectory() as name:
        relay = Path(name)
        for pipe in ("request", "status"):
            os.mkfifo(relay / pipe)
        for program in _PROGRAMS:
            (relay / program).write_text(_RELAY)
            (relay / program).chmod(0o755)
        variables = environment | {"RELAY": name, "PATH": f"{name}:{environment['PATH']}"}
        until_done = 'bash -e -c "$0"; status=$?; : > "$RELAY/request"; exit $status'
        shell = subprocess.Popen(["bash", "-c", until_done, script], cwd=folder, env=variables, start_new_session=True)
        try:
            while words := (relay / "request").read_text().split("\0")[:-1]:
                run = run_program(folder, *words, **environment)
                (relay / "output").write_text(run.stdout, encoding="utf-8")
                (relay / "status").write_text(f"{run.returncode}\n")
        except BaseException:
            os.killpg(shell.pid, signal.SIGKILL)
            raise
        return shell.wait()
