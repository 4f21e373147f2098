"""The `siltrace` command. Each command imports what it needs when it runs, so that `--help` is instant."""

import os
import sys

import click

from siltrace.cli import check, diff, explain, export, import_, init, lsp, new, rename, review, schema, selftest, status
from siltrace.cli.console import prepare_streams
from siltrace.collector import never_collect
from siltrace.model.findings import CannotRun
from siltrace.version import __version__


class _Commands(click.Group):
    def invoke(self, context: click.Context) -> object:
        prepare_streams()
        try:
            return super().invoke(context)
        except BrokenPipeError:
            raise  # click deals with it
        except (CannotRun, OSError) as reason:
            click.echo(f"siltrace: {reason}", err=True)
            sys.exit(2)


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
    main(prog_name="siltrace")
