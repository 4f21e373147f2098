"""Runs `siltrace` and `mkdocs` in the tests' own process, which spares a second or two of imports each time."""

import contextlib
import logging
import subprocess
import warnings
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
