"""`siltrace selftest`."""

import sys
from datetime import date
from pathlib import Path

import click

from siltrace.model.findings import CannotRun


@click.command("selftest")
@click.option(
    "--output",
    type=click.Path(dir_okay=False, path_type=Path),
    help="The report, a text file; by default siltrace-selftest-DATE.txt.",
)
def command(output: Path | None) -> None:
    """Test this installation, and write a dated report.

    It repeats published and hand-calculated figures, and must find mistakes planted in a small project of its own.
    Exits 1 if it misses any. The report is evidence for your assessment of the tool, and is no qualification.
    """
    from siltrace.selftest.report import TITLE, by_source, run
    from siltrace.writing import write_files

    output = output or Path(f"siltrace-selftest-{date.today()}.txt")
    if output.suffix.lower() != ".txt":
        raise click.BadParameter("the report is plain text, so its name must end in .txt", param_hint="--output")
    if output.is_file() and not output.read_bytes().startswith(TITLE.encode()):
        raise CannotRun(f"{output} exists, and is no report of a self-test. Choose another --output.")
    report = run()
    if report.misses:
        click.echo(by_source(report.misses))
    click.echo(report.summary)
    write_files({output: report.as_text().encode()}, replace=True)
    click.echo(f"Wrote {output}.")
    sys.exit(int(bool(report.misses)))
