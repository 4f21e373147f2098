"""`siltrace status`."""

import json
import sys
from pathlib import Path

import click

from siltrace.cli.assessing import assess_folder
from siltrace.cli.console import FOLDER, echo_document, project_or_default


@click.command("status")
@click.argument("folder", metavar="[DIR]", type=FOLDER, required=False)
@click.option("--as-of", metavar="DATE", help="Leave out the records after this date; by default today.")
@click.option("--format", "form", type=click.Choice(["text", "json"]), default="text", show_default=True)
def command(folder: Path | None, as_of: str | None, form: str) -> None:
    """List the alerts that the plant's logs give: overdue tests, long bypasses, open failures."""
    from siltrace.model.dates import read_date
    from siltrace.model.findings import BadInput
    from siltrace.reading.files.git import shown_path

    try:
        day = None if as_of is None else read_date(as_of)
    except BadInput as fault:
        raise click.BadParameter(str(fault), param_hint="--as-of") from None
    folder = project_or_default(folder)
    status = assess_folder(folder).status(day)

    from siltrace.views.status import as_text

    if form == "text":
        click.echo(as_text(status, shown_path(folder)))
    else:
        echo_document(json.dumps(status.report(), indent=2, ensure_ascii=False))
    sys.exit(int(not status.ok))
