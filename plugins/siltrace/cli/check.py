"""`siltrace check`."""

import sys
from pathlib import Path

import click

from siltrace.cli.assessing import assess_folder
from siltrace.cli.console import FOLDER, echo_document, project_or_default


@click.command("check")
@click.argument("folder", metavar="[DIR]", type=FOLDER, required=False)
@click.option("--strict", is_flag=True, help="Fail on warnings too.")
@click.option(
    "--format",
    "form",
    type=click.Choice(["text", "json", "github", "gitlab", "sarif", "junit"]),
    default="text",
    show_default=True,
)
def command(folder: Path | None, strict: bool, form: str) -> None:
    """Report every finding in the project."""
    folder = project_or_default(folder)
    assessment = assess_folder(folder)

    from siltrace.reading.files.git import path_in_repository, shown_path
    from siltrace.views.findings import FORMATS

    if form == "text":
        click.echo(FORMATS[form](assessment, shown_path(folder), strict))
    else:
        echo_document(FORMATS[form](assessment, "" if form == "json" else path_in_repository(folder), strict))
    sys.exit(int(assessment.fails(strict=strict)))
