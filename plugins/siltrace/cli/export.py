"""`siltrace export`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING

import click

from siltrace.cli import export_documents
from siltrace.cli.console import FOLDER, project_or_default
from siltrace.model.findings import CannotRun

if TYPE_CHECKING:
    from siltrace.assessment import Assessment

FORMATS = ("xlsx", "csv", "json", "reqif", "pdf", "docx", "markdown", "open-psa", "form")


@click.command("export")
@click.argument("folder", metavar="[DIR]", type=FOLDER, required=False)
@click.option("--to", "form", type=click.Choice(FORMATS), required=True)
@click.option(
    "--output", type=click.Path(path_type=Path), required=True, help="A file; for csv, markdown and open-psa, a folder."
)
@click.option(
    "--entry", "entry_id", default="", help="For pdf and docx, an entry in place of the SRS. For form, the test."
)
@click.option(
    "--document", "kind", type=click.Choice(export_documents.KINDS), help="For pdf and docx, which one to write."
)
@click.option("--as-of", metavar="DATE", help="The day of the status report; by default today.")
@click.option("--since", metavar="REV", help="Mark and list what has changed since this git tag or commit.")
@click.option(
    "--template", type=click.Path(path_type=Path), help="For docx, a Word file with styles, header, footer and cover."
)
def command(
    folder: Path | None,
    form: str,
    output: Path,
    entry_id: str,
    kind: str | None,
    as_of: str | None,
    since: str | None,
    template: Path | None,
) -> None:
    """Write the project in another format.

    A project with errors is exported with them shown, and the exit status is 1.
    For pdf and docx, an --output that does not end in .pdf or .docx is a folder for all documents.
    For open-psa, each low-demand function becomes a fault tree, with the command that repeats its PFDavg in SCRAM.
    For form, a proof test or a SAT becomes a workbook to fill in. Named under a log's `table`, it is then a record.
    """
    from siltrace.assessment import assess
    from siltrace.display import counted
    from siltrace.reading.files.git import describe
    from siltrace.reading.files.tree import Folder
    from siltrace.views.findings import evidence_caveat, tally
    from siltrace.views.progress import with_progress
    from siltrace.views.rendering import stamp
    from siltrace.writing import write_files

    request = export_documents.Request(form, output, entry_id, kind, as_of, since, template)
    request.check()
    if form == "form":
        _check_form_options(entry_id, output)
    folder = project_or_default(folder)
    tree = Folder(folder)
    assessment = assess(tree, progress=with_progress)
    source = stamp(describe(tree.root))
    if form in ("pdf", "docx"):
        files = export_documents.files(assessment, folder, request, source)
    else:
        files = _files(assessment, form, output, entry_id, source)
    for path in files:
        if path.resolve().is_relative_to(tree.root) and (path.exists() or path.suffix == ".md"):
            raise CannotRun(f"{path} is in the project, whose files an export never changes. Choose another --output.")
    write_files(files, replace=True)
    written = output if list(files) == [output] else f"{counted(len(files), 'file')} to {output}"
    click.echo(f"Wrote {written}. {tally(assessment.findings)}{evidence_caveat(assessment)}")
    if not assessment.ok:
        click.echo("The project has errors, so this export is not fit to issue. `siltrace check` lists them.", err=True)
        sys.exit(1)


def _check_form_options(entry_id: str, output: Path) -> None:
    if not entry_id:
        raise click.BadParameter("--to form needs the ID of a proof test or a SAT", param_hint="--entry")
    if output.suffix.lower() != ".xlsx":
        raise click.BadParameter("a form is a workbook, so its name must end in .xlsx", param_hint="--output")
    if output.exists():
        raise CannotRun(f"{output} exists, and may hold results. Delete it, or choose another --output.")


def _files(assessment: "Assessment", form: str, output: Path, entry_id: str, stamp: str) -> dict[Path, bytes]:
    from siltrace.exports import forms, pages, reqif, spreadsheets
    from siltrace.review.records import find_entry
    from siltrace.views.findings import as_json

    match form:
        case "xlsx":
            return {output: spreadsheets.as_workbook(assessment, stamp, lambda remark: click.echo(remark, err=True))}
        case "form":
            return {output: forms.as_form(assessment, find_entry(assessment, entry_id), stamp)}
        case "json":
            return {output: f"{as_json(assessment, '', False)}\n".encode()}
        case "reqif":
            return {output: reqif.as_reqif(assessment, stamp)}
        case "open-psa":
            return _open_psa_files(assessment, output, stamp)
        case "markdown":
            for sentence in pages.left_unexpanded(assessment):
                click.echo(sentence, err=True)
    named = spreadsheets.as_csv_files(assessment) if form == "csv" else pages.as_markdown_files(assessment, stamp)
    return {output / name: data for name, data in named.items()}


def _open_psa_files(assessment: "Assessment", output: Path, stamp: str) -> dict[Path, bytes]:
    from siltrace.exports import open_psa

    if output.is_file() or output.suffix.lower() == ".xml":
        raise CannotRun(f"Each function gets a file of its own, so --output must name a folder, and not {output}.")
    for sentence in open_psa.left_out(assessment):
        click.echo(sentence, err=True)
    named = open_psa.as_open_psa_files(assessment, stamp)
    if not named:
        raise CannotRun("The project has no low-demand function with a PFDavg, so nothing was written.")
    for path in sorted(output.glob("*.xml")):
        if path.name not in named:
            click.echo(f"{path} is not from this export, and may be out of date.", err=True)
    return {output / name: data for name, data in named.items()}
