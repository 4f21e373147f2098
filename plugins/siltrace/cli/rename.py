"""`siltrace rename`."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import click

from siltrace.cli.console import project_option, project_or_default

if TYPE_CHECKING:
    from siltrace.editing.names import NameKind
    from siltrace.editing.rename_plan import Plan


@click.command("rename")
@click.argument("old")
@click.argument("new")
@click.option("--kind", type=click.Choice(["entry", "tag", "model"]), help="Which is meant, if two have that name.")
@click.option("--dry-run", is_flag=True, help="Show the edits, and write nothing.")
@project_option
def command(old: str, new: str, kind: "NameKind | None", dry_run: bool, folder: Path | None) -> None:
    """Rename an entry, a device tag or a model in every Markdown and CSV file."""
    from siltrace.display import counted
    from siltrace.editing.rename import plan_rename
    from siltrace.reading.files.tree import Folder
    from siltrace.writing import write_files

    tree = Folder(project_or_default(folder))
    plan = plan_rename(tree, old, new, kind=kind)
    files, notes = plan.files(), list(_notes(plan))
    if dry_run:
        notes = [*_edited_lines(plan), *notes, "Nothing was written."]
    else:
        # A link is written through, so that it stays a link.
        write_files({(tree.root / file).resolve(): data for file, data in files.items()}, replace=True)
    names = " and ".join(f"{one.old} to {one.new}" for one in plan.renamings)
    click.echo(f"{'This would rename' if dry_run else 'Renamed'} {names} in {counted(len(files), 'file')}.")
    for note in notes:
        click.echo(note)


def _edited_lines(plan: "Plan") -> Iterator[str]:
    from difflib import unified_diff

    from siltrace.editing.text import applied

    for file, edits in plan.edits.items():
        text = plan.index.text(file)
        yield from unified_diff(text.split("\n"), applied(text, edits).split("\n"), file, file, n=0, lineterm="")


def _notes(plan: "Plan") -> Iterator[str]:
    """What is left for the user to do or to know."""
    from siltrace.display import counted, listed
    from siltrace.editing.rename import left_alone
    from siltrace.rules.checks.reviews import SUSPECT_LINK

    for log in plan.logs:
        yield f"{log.id} keeps the records in its workbooks and forms: see `values` in {log.file}."
    if places := left_alone(plan):
        yield f"Look at these lines, which still have something like the old name: {listed(map(str, places), 20)}."
    if stale := {finding.entry for finding in plan.new_findings if finding.rule == SUSPECT_LINK.code}:
        yield (
            f"The reviews of {listed(sorted(stale))} are kept, but are of the old name. "
            "Look at the change, then run `siltrace review --stale --by NAME`."
        )
    if plan.cells:
        cells = dict.fromkeys(f"  {cell.where}: {' '.join(cell.new.split())}" for cell in plan.cells)
        yield "Workbooks are not changed, and the results may be wrong until they are."
        yield f"Type this in {counted(len(cells), 'cell')}, then run `siltrace check`:"
        yield from cells
        return
    for fate, findings in (("New", plan.new_findings), ("No longer found", plan.gone_findings)):
        for finding in findings:
            if finding.rule != SUSPECT_LINK.code:
                yield f"{fate}: {finding.where}: {finding.problem} [{finding.rule}]"
