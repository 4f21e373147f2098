"""`siltrace diff`."""

import json
import sys
from pathlib import Path

import click

from siltrace.cli.console import echo_document, project_option, project_or_default


@click.command("diff")
@click.argument("base")
@click.argument("head", required=False)
@project_option
@click.option(
    "--format", "form", type=click.Choice(["markdown", "json", "html"]), default="markdown", show_default=True
)
def command(base: str, head: str | None, folder: Path | None, form: str) -> None:
    """Show what a change does to safety.

    Compares HEAD (by default the working tree) with its merge base with BASE, as a pull request does.
    Exits 1 on new errors, and on stale reviews of approved entries.
    """
    from siltrace.assessment import assess
    from siltrace.reading.files.git import Repository, Revision
    from siltrace.reading.files.tree import Folder
    from siltrace.reading.project import Reader
    from siltrace.review.comparison import Comparison
    from siltrace.version import __version__
    from siltrace.views.progress import with_progress

    folder = project_or_default(folder)
    repository = Repository(folder)
    start = repository.merge_base(base, head or "HEAD")
    end = repository.commit(head) if head else ""
    # One reader for both sides, so that an unchanged file is parsed once.
    reader, earlier = Reader(), Revision(repository, start)
    before = assess(earlier, reader, progress=with_progress)
    after = assess(Revision(repository, end) if end else Folder(folder), reader, progress=with_progress)
    comparison = Comparison(before, after)
    scope = f"siltrace {__version__} compared {end[:10] or 'the working tree'} with the merge base {start[:10]}."
    scope += "" if earlier.files else f" The base has no project in {repository.folder}, so everything is new."
    if form == "json":
        echo_document(json.dumps(comparison.report(), indent=2, allow_nan=False))
    else:
        from siltrace.views.difference.comment import as_html, as_markdown

        echo_document((as_html if form == "html" else as_markdown)(comparison, scope))
    sys.exit(int(comparison.fails))
