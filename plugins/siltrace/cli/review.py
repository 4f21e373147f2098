"""`siltrace review`."""

from pathlib import Path

import click

from siltrace.cli.console import project_option, project_or_default


@click.command("review")
@click.argument("ids", metavar="[ID]...", nargs=-1)
@click.option("--by", "reviewer", required=True, metavar="NAME", help="Who reviewed them.")
@click.option("--stale", is_flag=True, help="Show each change since the last reviews, and record all that it reaches.")
@click.option("--editorial", is_flag=True, help="Record that the change was one of wording only.")
@project_option
def command(ids: tuple[str, ...], reviewer: str, folder: Path | None, stale: bool, editorial: bool) -> None:
    """Record that entries were reviewed against what they depend on."""
    from siltrace.assessment import load
    from siltrace.model.project import REVIEWS_FILE
    from siltrace.reading.files.git import shown_path
    from siltrace.review.records import each_change_once, find_entry, with_reviews
    from siltrace.rules.staleness import Staleness
    from siltrace.writing import write_files

    if not ids and not stale:
        raise click.UsageError("Name the entries that were reviewed, or give --stale for all whose review is stale.")
    folder = project_or_default(folder)
    assessment = load(folder)
    named = [find_entry(assessment, entry_id) for entry_id in ids]
    staleness = Staleness(assessment.analysis)
    changes = staleness.stale() if stale else {}
    text = with_reviews(assessment, [*named, *changes], reviewer, editorial=editorial, staleness=staleness)
    if not named and not changes:
        click.echo("No review is stale. Nothing was recorded.")
        return
    write_files({folder / REVIEWS_FILE: text.encode()}, replace=True)
    for line in each_change_once(staleness, changes):
        click.echo(line)
    if changes:
        count = "1 review" if len(changes) == 1 else f"{len(changes)} reviews"
        click.echo(f"Recorded {count}{' of an editorial change' if editorial else ''}.")
    for entry in named:
        against = ", ".join(other.id for other in staleness.dependencies.of(entry))
        click.echo(
            f"{entry.id}: reviewed against {against}." if against else f"{entry.id}: reviewed; it depends on nothing."
        )
    click.echo(f"Commit {shown_path(folder / REVIEWS_FILE)} with your change.")
