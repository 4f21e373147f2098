"""`siltrace import`."""

import sys
from pathlib import Path
from typing import Any

import click

from siltrace.cli.console import project_option, project_or_default


def _pairs(typed: tuple[str, ...], option: str, example: str) -> tuple[tuple[str, str], ...]:
    """Split at the last `=`: a header may hold one, and none of siltrace's names does."""
    parts = [text.rpartition("=") for text in typed]
    if not all(own.strip() and known.strip() for own, _, known in parts):
        raise click.BadParameter(f'write it like "{example}"', param_hint=option)
    return tuple((own.strip(), known.strip()) for own, _, known in parts)


def _values(context: click.Context, parameter: click.Parameter, typed: tuple[str, ...]) -> tuple[tuple[str, str], ...]:
    from siltrace.model.findings import BadInput
    from siltrace.model.mapping import value_meant

    try:
        return tuple((own, value_meant(own, meant)) for own, meant in _pairs(typed, "--value", "SIL 2*=SIL 2"))
    except BadInput as fault:
        raise click.BadParameter(str(fault)) from None


def _reasons(context: click.Context, parameter: click.Parameter, typed: tuple[str, ...]) -> dict[Any, str]:
    """Split at the first `=`, since a reason may hold one."""
    from siltrace.model.findings import BadInput
    from siltrace.model.mapping import row_name, skip_reason

    try:
        return {row_name(row): skip_reason(reason) for row, _, reason in (text.partition("=") for text in typed)}
    except BadInput as fault:
        raise click.BadParameter(f'{fault} The whole option is like "166=The sum".') from None


def _code_page(context: click.Context, parameter: click.Parameter, name: str) -> str:
    from siltrace.model.encodings import encoding_named
    from siltrace.model.findings import BadInput

    try:
        return encoding_named(name) if name else ""
    except BadInput as fault:
        raise click.BadParameter(str(fault)) from None


def _rows(context: click.Context, parameter: click.Parameter, text: str) -> str:
    from siltrace.model.findings import BadInput
    from siltrace.model.mapping import header_lines

    try:
        header_lines(text or "1")
    except BadInput as fault:
        raise click.BadParameter(str(fault)) from None
    return text


def _update(register_id: str, folder: Path) -> None:
    from siltrace import display
    from siltrace.imports.update import update_from
    from siltrace.reading.files.git import shown_path
    from siltrace.reading.files.tree import Folder
    from siltrace.views.findings import line_of
    from siltrace.writing import write_files

    update = update_from(register_id, Folder(folder))
    # Resolved, so that an entry which is a link stays one.
    write_files({(folder / file).resolve(): data for file, data in update.files.items()}, replace=True)
    unread = [line_of(finding, shown_path(folder)) for finding in update.unread]
    for heading, lines in (("Changed", update.changed), ("Not changed", update.left), ("Not read", unread)):
        if lines:
            click.echo("\n  ".join([f"{heading}:", *lines]))
    if update.files:
        click.echo(f"Wrote {display.counted(len(update.files), 'file')}.")
        click.echo("Run `siltrace check`, and `siltrace diff` to see what the changes do to safety.")
    else:
        click.echo("Nothing was written." if update.left or unread else f"The entries agree with {register_id}.")


@click.command("import")
@click.argument("file", required=False)
@project_option
@click.option(
    "--update", "register_id", metavar="REGISTER", help="In place of FILE: write a register's values into the entries."
)
@click.option("--id", "entry_id", default="", help="The new entry's ID; by default from the file.")
@click.option("--title", default="", help="Its title.")
@click.option("--function", default="", help="The safety function that it serves; an FMEA is then a safety worksheet.")
@click.option("--sheets", default="", help="An FMEA's sheets, like 201,301.")
@click.option(
    "--column", "columns", multiple=True, metavar="YOURS=OURS", help="What one of your headers means; repeatable."
)
@click.option(
    "--value",
    "values",
    multiple=True,
    metavar="YOURS=OURS",
    callback=_values,
    help='What a cell\'s text stands for, like Y=D, or in one column, like "Target SIL: 2*=2"; repeatable.',
)
@click.option(
    "--skip-row",
    "skip_rows",
    multiple=True,
    metavar="ROW=REASON",
    callback=_reasons,
    help='A row that must not count, like "166=The sum"; repeatable.',
)
@click.option("--model", default="", help="The model that a worksheet without device tags analyses.")
@click.option(
    "--encoding", default="", callback=_code_page, help="A CSV file's code page, like cp1253, where that is not UTF-8."
)
@click.option("--header-row", default="", callback=_rows, help="The row that holds the headers, like 19 or 19-21.")
@click.option("--last-row", type=click.IntRange(min=1), help="The number of the table's last row.")
def command(
    file: str | None, folder: Path | None, register_id: str | None, sheets: str, columns: tuple[str, ...], **given: Any
) -> None:
    """Turn a worksheet, BOM, data table, SIF list, LOPA or HAZOP into entries.

    FILE is CSV, TSV or XLSX; FILE.xlsx#Tab picks one tab. Nothing is overwritten, and only --update changes an entry.
    """
    if register_id is not None:
        if file or sheets or columns or any(given.values()):
            raise click.UsageError("--update takes only a register's ID. Its entry says which table to read, and how.")
        _update(register_id, project_or_default(folder))
        return
    if file is None:
        raise click.UsageError("Missing argument 'FILE'.")

    from siltrace.imports.importing import advice_on_source, import_file
    from siltrace.imports.options import Options
    from siltrace.reading.files.git import shown_path
    from siltrace.reading.files.tree import Folder
    from siltrace.reading.project import Reader
    from siltrace.scaffold.skeletons import path_for
    from siltrace.views.findings import line_of
    from siltrace.writing import write_files

    options = Options(
        sheets=tuple(filter(None, map(str.strip, sheets.split(",")))),
        renames=_pairs(columns, "--column", "Ausfallrate=λ (FIT)"),
        **given,
    )
    if options.model and (options.function or options.sheets):
        raise click.UsageError("A model's FMEA holds wherever the model is used. Leave out --function and --sheets.")
    folder = project_or_default(folder)
    tree = Folder(folder)
    project = Reader().read(tree)
    imported = import_file(file, project, tree, options)
    if imported.findings:
        faults = [line_of(finding, "") for finding in imported.findings]
        click.echo("\n".join([*faults, *imported.advice, "Nothing was written."]))
        sys.exit(1)
    files = {folder / path_for(project, entry.kind, entry.id): entry.text.encode() for entry in imported.entries}
    write_files(files, replace=False)
    click.echo("\n".join(imported.accounts))
    for path in files:
        click.echo(f"Wrote {shown_path(path)}")
    if imported.skipped:
        click.echo(f"Nothing to import in: {', '.join(imported.skipped)}.")
    if advice := advice_on_source(file, folder, project):
        click.echo(advice)
    click.echo("Run `siltrace check` to see what the new entries still need.")
