"""The `siltrace` command. Each command imports what it needs when it runs, so that `--help` is instant."""

import errno
import os
import sys
from typing import Any

import click

from siltrace.cli import check, diff, explain, export, import_, init, lsp, new, rename, review, schema, selftest, status
from siltrace.cli.console import discard_output, prepare_streams
from siltrace.collector import never_collect
from siltrace.model.findings import CannotRun
from siltrace.version import __version__


class _Commands(click.Group):
    def main(self, *arguments: Any, **options: Any) -> Any:
        prepare_streams()
        # Click would take BOM[1].csv for a pattern, and so for BOM1.csv.
        options["windows_expand_args"] = False
        try:
            return super().main(*arguments, **options)
        except CannotRun as reason:
            click.echo(f"siltrace: {reason}", err=True)
        except OSError as error:
            # Windows' word for a pipe whose reader has gone, as after `| more`. Click knows only that of Linux.
            if error.errno == errno.EINVAL and error.filename is None:
                discard_output()
                sys.exit(1)
            click.echo(f"siltrace: {_in_words(error)}", err=True)
        sys.exit(2)


def _in_words(error: OSError) -> str:
    if error.filename is None:
        return f"{error.strerror or error}."
    remedy = "Close it in Excel or any other program that locks it, and check that you may read it."
    if not isinstance(error, PermissionError):
        remedy = "Check its name, and that its drive is connected."
    return f"{error.filename} cannot be opened: {error.strerror}. {remedy}"


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="siltrace")
def main() -> None:
    """Functional-safety documentation as code.

    Exit status: 0 clean, 1 errors found, 2 could not run.
    """


for _module in (check, status, diff, review, init, new, rename, import_, export, explain, schema, selftest, lsp):
    main.add_command(_module.command)


def run() -> None:
    """What the installed `siltrace` program calls."""
    never_collect()
    # NumPy would start a thread for each core, which takes longer than any of our small sums.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if sys.platform == "win32":  # its shells leave the home folder's sign to the program
        sys.argv = [os.path.expanduser(word) if word.startswith(("~/", "~\\")) else word for word in sys.argv]
    main(prog_name="siltrace")
