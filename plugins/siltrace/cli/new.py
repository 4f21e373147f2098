"""`siltrace new`."""

from pathlib import Path

import click

from siltrace.cli.console import KindChoice, project_option, project_or_default


@click.command("new")
@click.argument("kind", type=KindChoice())
@click.argument("words", metavar="ID", nargs=-1, required=True)
@project_option
def command(kind: str, words: tuple[str, ...], folder: Path | None) -> None:
    """Write a commented skeleton of one entry."""
    from siltrace.reading.files.git import shown_path
    from siltrace.reading.files.tree import Folder
    from siltrace.reading.project import Reader
    from siltrace.scaffold.skeletons import path_for, skeleton
    from siltrace.writing import write_files

    folder, entry_id = project_or_default(folder), " ".join(words)
    project = Reader().read(Folder(folder))
    path = folder / path_for(project, kind, entry_id)
    write_files({path: skeleton(project, kind, entry_id).encode()}, replace=False)
    click.echo(f"Wrote {shown_path(path)}. Fill it in; `siltrace check` says what is still missing.")
