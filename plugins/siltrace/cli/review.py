"""`siltrace review`."""

from pathlib import Path

import click

from siltrace.cli.console import project_option, project_or_default


@click.command("review")
@click.argument("ids", metavar="ID...", nargs=-1, required=True)
@click.option("--by", "reviewer", required=True, metavar="NAME", help="Who reviewed them.")
@project_option
def command(ids: tuple[str, ...], reviewer: str, folder: Path | None) -> None:
    """Record that entries were reviewed against what they depend on."""
    from siltrace.analysis.dependencies import Dependencies
    from siltrace.assessment import load
    from siltrace.model.project import REVIEWS_FILE
    from siltrace.reading.files.git import shown_path
    from siltrace.review.records import find_entry, with_reviews
    from siltrace.writing import write_files

    folder = project_or_default(folder)
    assessment = load(folder)
    entries = [find_entry(assessment, entry_id) for entry_id in ids]
    write_files({folder / REVIEWS_FILE: with_reviews(assessment, entries, reviewer).encode()}, replace=True)
    dependencies = Dependencies(assessment.analysis)
    for entry in entries:
        against = ", ".join(other.id for other in dependencies.of(entry))
        click.echo(
            f"{entry.id}: reviewed against {against}." if against else f"{entry.id}: reviewed; it depends on nothing."
        )
    click.echo(f"Commit {shown_path(folder / REVIEWS_FILE)} with your change.")
