"""`siltrace export` with the options that choose and issue documents."""

import os

import docx
import pytest

from support import FUNCTION, files_in, git
from support.exchange import export
from support.word import paragraphs_in


def text_of(path):
    return "\n".join(paragraphs_in(docx.Document(path)))


@pytest.mark.parametrize(
    ("form", "output", "options", "words"),
    [
        ("xlsx", "a.xlsx", ["--document", "srs"], "--to pdf or --to docx only"),
        ("xlsx", "a.xlsx", ["--since", "v1"], "--to pdf or --to docx only"),
        ("csv", "out", ["--as-of", "2026-01-01"], "--to pdf or --to docx only"),
        ("pdf", "a.pdf", ["--template", "c.docx"], "--to docx only"),
        ("docx", "a.docx", ["--document", "srs", "--entry", "PT-201"], "either"),
        ("docx", "a.docx", ["--as-of", "2026-01-01"], "only the status report"),
        ("docx", "a.docx", ["--document", "status", "--as-of", "soon"], "--as-of"),
        ("docx", "a.docx", ["--document", "status", "--since", "v1"], "no revisions"),
        ("docx", "a.pdf", [], "must end in .docx"),
        ("docx", "a.docx", ["--template", "none.docx"], "could not be read"),
    ],
)
def test_an_option_that_cannot_be_followed_is_refused(plant, form, output, options, words):
    run = export(plant, form, output, *options)
    assert (run.exit_code, words in run.stderr, (plant.root / output).exists()) == (2, True, False)


def test_one_file_cannot_hold_several_documents(example):
    run = export(example, "docx", "a.docx", "--document", "proof-test")
    assert (run.exit_code, "Give a folder" in run.stderr) == (2, True)


@pytest.mark.parametrize(("output", "options"), [("out/PT-201.docx", []), ("out", ["--entry", "PT-201"])])
def test_the_template_is_never_replaced(plant, output, options):
    export(plant, "docx", "out", "--entry", "PT-201")
    (template,) = (plant.root / "out").iterdir()
    before = template.read_bytes()
    run = export(plant, "docx", output if options else template, "--template", template, *options)
    assert (run.exit_code, template.read_bytes()) == (2, before)


def test_a_folder_gets_every_document_and_a_refused_write_keeps_the_old_ones(plant, monkeypatch):
    export(plant, "docx", "out", "--as-of", "2026-03-04")
    texts = {path.name: text_of(path) for path in (plant.root / "out").iterdir()}
    kinds = {text.partition("\n")[0] for text in texts.values()}
    assert {"Safety requirements specification", "SIL verification report", "Status report", "FMEA"} <= kinds
    assert ["status" in name for name, text in texts.items() if "2026-03-04" in text] == [True]

    before, replace = files_in(plant.root / "out"), os.replace

    def locked(source, target):
        if "status" in target.name:
            raise PermissionError(13, "Permission denied")
        replace(source, target)

    monkeypatch.setattr(os, "replace", locked)
    run = export(plant.edit(FUNCTION, "title: ", "title: New "), "docx", "out")
    assert (run.exit_code, files_in(plant.root / "out")) == (2, before)


def test_since_lists_and_marks_a_change(plant):
    for words in (["init", "--quiet"], ["add", "."], ["commit", "--quiet", "--message", "Issue"]):
        git(plant.root, *words)
    export(plant.edit(FUNCTION, "title: ", "title: New "), "docx", "srs.docx", "--since", "HEAD")
    assert "Changes since" in text_of(plant.root / "srs.docx")
    barred = docx.Document(plant.root / "srs.docx").element.xpath("//w:p[w:pPr/w:pBdr]//w:t/text()")
    assert any("New " in text for text in barred)


def test_a_word_file_that_would_lack_text_is_refused(plant):
    plant.write(FUNCTION, plant.read(FUNCTION) + '\n--8<-- "note.txt"\n')
    run = export(plant, "docx", "srs.docx")
    assert (run.exit_code, "text would be missing" in run.stderr) == (2, True)
