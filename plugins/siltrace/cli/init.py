"""`siltrace init`."""

from collections.abc import Iterator
from pathlib import Path

import click

from siltrace.cli.console import FOLDER


def _set_up_editor(folder: Path) -> None:
    """The snippets are siltrace's own, and are renewed. Settings that exist are the user's."""
    from siltrace.scaffold.editor import SNIPPETS_FILE, editor_files
    from siltrace.writing import write_files

    for name, data in editor_files().items():
        if name != SNIPPETS_FILE and (folder / name).exists():
            click.echo(f"Kept your {name} as it is. If no suggestions appear as you type, press Ctrl+Space.")
        else:
            write_files({folder / name: data}, replace=True)
    click.echo("To see findings while you type, install siltrace.vsix in Visual Studio Code. The manual tells how.")


def _with_hand_over(starter: dict[str, bytes], source: Path) -> tuple[dict[str, bytes], str]:
    """The site's files, with the hand-over in place of the example project, and the account of it."""
    from siltrace.imports.hand_over.account import ACCOUNT_FILE
    from siltrace.imports.hand_over.taking_in import take_in

    project, account = take_in(source, _reading)
    files = {name: data for name, data in starter.items() if not name.startswith("project/")}
    files |= {f"project/{name}": data for name, data in project.items()}
    files[ACCOUNT_FILE] = account.text().encode()
    return files, f"{account.text(most_lines=4)}\nThis account is kept in {ACCOUNT_FILE}."


def _reading(paths: list[str]) -> Iterator[str]:
    """One workbook can take seconds, so each is named. The last step is the writing of the entries."""
    for number, path in enumerate(paths, 1):
        click.echo(f"Reading {number} of {len(paths)}: {path}", err=True)
        yield path
    click.echo("Writing the entries.", err=True)


@click.command("init")
@click.argument("folder", metavar="DIR", type=FOLDER)
@click.option("--editor-only", is_flag=True, help="Only add or renew the suggestions for Visual Studio Code.")
@click.option(
    "--from",
    "source",
    metavar="FOLDER",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="Start from the workbooks in this folder: SIF list, instrument index, failure data, LOPA and matrix.",
)
def command(folder: Path, editor_only: bool, source: Path | None) -> None:
    """Start a site that builds, with its CI and editor files."""
    from siltrace.scaffold.starter_site import requirement, starter_files
    from siltrace.writing import write_files

    if editor_only and source:
        raise click.UsageError("Give either --from or --editor-only.")
    if editor_only:
        _set_up_editor(folder)
        click.echo(f"Wrote the suggestions for Visual Studio Code in {folder / '.vscode'}.")
        return
    named, account = _with_hand_over(starter_files(), source) if source else (starter_files(), "")
    files = {folder / name: data for name, data in named.items()}
    # A repository may have these already, and they are not worth refusing for.
    kept = [path for path in files if path.exists() and (path.name.startswith(".") or path.name == "requirements.txt")]
    write_files({path: data for path, data in files.items() if path not in kept}, replace=False)
    _set_up_editor(folder)
    if source:
        click.echo(account)
        click.echo(f"Started a site in {folder}. Its entries are under project/. Answer, then run `siltrace check`.")
    else:
        click.echo(
            f"Started a site in {folder}. In that folder, run `mkdocs serve`, and edit the files under project/."
        )
    for path in kept:
        click.echo(f"Kept your {path.name} as it is.")
    if "https://" not in requirement() and "ssh://" not in requirement():
        click.echo("Before using the CI files, point requirements.txt at a copy of siltrace that CI can reach.")
