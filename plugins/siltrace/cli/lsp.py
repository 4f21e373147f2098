"""`siltrace lsp`."""

from pathlib import Path

import click

from siltrace.cli.console import project_option
from siltrace.collector import collect_as_usual


@click.command("lsp")
@project_option
def command(folder: Path | None) -> None:
    """Serve an editor with findings and suggestions. The editor starts this itself."""
    from siltrace.language_server.server import serve

    collect_as_usual()
    serve(folder)
