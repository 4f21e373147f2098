"""The part of `siltrace export` that issues documents, as PDF or Word."""

from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import click

from siltrace.model.findings import CannotRun

if TYPE_CHECKING:
    from siltrace.assessment import Assessment
    from siltrace.views.issued.controlled import IssuedDocument

KINDS = ("srs", "verification", "status", "lopa", "fmea", "proof-test", "sat")


class Request(NamedTuple):
    form: str
    output: Path
    entry_id: str
    kind: str | None
    as_of: str | None
    since: str | None
    template: Path | None

    @property
    def is_one_file(self) -> bool:
        return self.output.suffix.lower() == f".{self.form}"

    def day(self) -> date | None:
        from siltrace.model.dates import read_date
        from siltrace.model.findings import BadInput

        try:
            return None if self.as_of is None else read_date(self.as_of)
        except BadInput as fault:
            raise click.BadParameter(str(fault), param_hint="--as-of") from None

    def check(self) -> None:
        """Refuse an option that would have no effect."""
        is_document = self.form in ("pdf", "docx")
        has_status = self.kind == "status" or not (self.kind or self.entry_id or self.is_one_file)
        is_misnamed = not self.is_one_file and self.output.suffix.lower() in (".pdf", ".docx", ".doc")
        is_template = self.template is not None and self.template.resolve() == self.output.resolve()
        only_documents = "it goes with --to pdf or --to docx only"
        for option, is_wrong, problem in (
            (
                "--entry",
                self.entry_id and not is_document and self.form != "form",
                "it goes with --to pdf, docx or form only",
            ),
            ("--document", self.kind and not is_document, only_documents),
            ("--since", self.since is not None and not is_document, only_documents),
            ("--as-of", self.as_of is not None and not is_document, only_documents),
            ("--template", self.template and self.form != "docx", "it goes with --to docx only"),
            ("--document", self.kind and self.entry_id, "give either --document or --entry"),
            (
                "--as-of",
                self.as_of is not None and not has_status,
                "only the status report has a day. Add --document status",
            ),
            ("--since", self.since is not None and self.kind == "status", "the status report has no revisions"),
            ("--output", is_document and is_misnamed, f"with --to {self.form}, a file's name must end in .{self.form}"),
            ("--output", is_template, "it is the template, which would be lost"),
        ):
            if is_wrong:
                raise click.BadParameter(problem, param_hint=option)
        self.day()


def _chosen(assessment: "Assessment", request: Request) -> "list[IssuedDocument]":
    from siltrace.review.records import find_entry
    from siltrace.views.issued.issue import documents_of

    if request.entry_id:
        return documents_of(assessment, entry=find_entry(assessment, request.entry_id))
    kind = request.kind or ("srs" if request.is_one_file else None)
    documents = documents_of(assessment, kind, as_of=request.day())
    if not documents and kind in ("srs", None):
        raise CannotRun("The project has no SRS entry. Add one, or name another entry with --entry.")
    if not documents:
        raise CannotRun(f"The project has nothing to make a document of the kind `{kind}` from. Nothing was written.")
    if request.is_one_file and request.kind not in (None, "srs") and len(documents) > 1:
        raise CannotRun(
            f"The project has {len(documents)} documents of the kind `{kind}`. "
            "Give a folder as --output, or name one of them with --entry."
        )
    return documents


def files(assessment: "Assessment", folder: Path, request: Request, stamp: str) -> dict[Path, bytes]:
    documents = _chosen(assessment, request)[: 1 if request.is_one_file else None]
    if request.since is not None:
        from siltrace.views.issued.changes import Since

        since = Since.revision(folder, request.since, assessment)
        documents = [document if document.kind == "status" else since.mark(document) for document in documents]
    if request.form == "pdf":
        from siltrace.exports.pdf import as_pdfs

        contents = as_pdfs(assessment, documents, stamp)
    else:
        from siltrace.exports.word.file import as_word_files
        from siltrace.exports.word.template import Template

        template = Template(request.template) if request.template else None
        contents, remarks = as_word_files(assessment, documents, stamp, template)
        for remark in remarks:
            click.echo(remark, err=True)
    if request.is_one_file:
        return {request.output: contents[0]}
    paths = [request.output / f"{document.file_stem}.{request.form}" for document in documents]
    if request.template and request.template.resolve() in (path.resolve() for path in paths):
        raise CannotRun(f"A document would replace the template {request.template}. Choose another --output.")
    return dict(zip(paths, contents, strict=True))
