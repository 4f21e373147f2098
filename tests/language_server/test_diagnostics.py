"""Findings through the protocol, and what must not stop the server."""

import asyncio
import json
import random
import shutil
from concurrent.futures import Future

import openpyxl
import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

import siltrace
from support.editor import WIDE

pytestmark = pytest.mark.asyncio
FUNCTION, SHEET, FMEA, BOM = "functions/SF-LEV-101.md", "sheets/101.md", "data/FMEA-BV-40.md", "sheets/bom.csv"


@pytest.mark.parametrize(
    ("file", "old", "new", "rule", "marked"),
    [
        (FUNCTION, "revision: A", "revison: A", "unknown-field", "revison"),
        (FUNCTION, "Radars, ch", f"Radars, separation: {WIDE}, mttr: soon, ch", "invalid-value", "soon"),
        (FUNCTION, "[PT-101]", "[PT-101, PT-1011]", "broken-link", "PT-1011"),
        (FMEA, "Stem sticks | 500", f"many {WIDE} | many", "invalid-value", "many"),
        (BOM, "LT-101A", "LT-101A", None, None),
    ],
    ids=["key", "value after λ", "one of a list", "cell after λ", "no mistake"],
)
async def test_a_finding_stands_on_its_key_or_cell_before_saving(editor, file, old, new, rule, marked):
    found = await editor.diagnostics(file, old, new)
    errors = [one for one in found if one.severity == types.DiagnosticSeverity.Error]
    assert [(one.code, editor.under(file, one.range)) for one in errors] == ([(rule, marked)] if rule else [])
    if file == FMEA:
        assert errors[0].range.start.character > len("| 1 | many")
    assert not editor.plant.errors()


async def test_a_mended_finding_goes_also_from_another_open_file(editor):
    editor.plant.edit(FUNCTION, "[PT-101]", "[PT-101, PT-104]")
    assert "broken-link" in [one.code for one in await editor.diagnostics(FUNCTION)]
    unsaved = editor.text("tests/PT-101.md").replace("PT-101", "PT-104")
    found = await editor.after(editor.uri(FUNCTION), lambda: editor.show("tests/new.md", unsaved))
    assert "broken-link" not in [one.code for one in found]


async def test_a_half_typed_file_adds_nothing_elsewhere(editor):
    assert await editor.diagnostics(FUNCTION) == []
    before = dict(editor.client.diagnostics)
    (found,) = await editor.diagnostics("tests/PT-101.md", "id: PT-101", 'id: "PT-1')
    await editor.client.text_document_code_lens_async(types.CodeLensParams(editor.document(FUNCTION)))
    assert found.code == "invalid-front-matter"
    assert editor.client.diagnostics == before | {editor.uri("tests/PT-101.md"): (found,)}

    def save():
        editor.plant.write("tests/PT-101.md", editor.text("tests/PT-101.md"))
        editor.client.text_document_did_save(types.DidSaveTextDocumentParams(editor.document("tests/PT-101.md")))

    assert "broken-link" in [one.code for one in await editor.after(editor.uri(FUNCTION), save)]


async def test_after_any_edit_a_file_has_the_findings_of_a_full_check(editor):
    choice = random.Random(1)
    editor.plant.edit("data/DATA-vendors.md", "title:", "title: [")
    for file in choice.choices([FUNCTION, FMEA, "HA-LEV-100.md", "typicals/TYP-OVERFILL.md", BOM], k=12):
        text = editor.text(file)
        start = choice.randrange(len(text))
        typed = text[:start] + choice.choice(["", "λ", "[", "9", "\r\n"]) + text[start + choice.randrange(9) :]
        found = await editor.after(editor.uri(file), lambda file=file, typed=typed: editor.show(file, typed))
        editor.plant.write(file, typed)
        expected = [one for one in siltrace.load(editor.plant.folder).findings if one.where.file == file]
        assert [(one.code, one.range.start.line + 1, one.message) for one in found] == [
            (one.rule, one.where.line, one.message) for one in expected
        ]


async def test_a_workbooks_finding_shows_on_the_line_that_names_it_until_excel_mends_it(editor):
    path = editor.plant.folder / "data/λ rates.xlsx"

    def save(rate):
        book = openpyxl.Workbook()
        book.active.append(["Model", "Type", "SC", "λDU (FIT)", "Data source"])
        book.active.append(["PUMP-1", "A", 2, rate, "Safety manual"])
        book.save(path)
        event = types.FileEvent(path.as_uri(), types.FileChangeType.Changed)
        editor.client.workspace_did_change_watched_files(types.DidChangeWatchedFilesParams([event]))

    save("many")
    entry = "data/DATA-vendors.md"
    found = await editor.diagnostics(entry, "title:", "table:\n  - λ rates.xlsx\ntitle:")
    (found,) = [one for one in found if one.code == "invalid-value"]
    assert editor.under(entry, found.range) == "λ rates.xlsx"
    assert found.message.startswith("data/λ rates.xlsx Sheet!D2: ")
    assert "invalid-value" not in [one.code for one in await editor.after(editor.uri(entry), lambda: save(50))]
    assert editor.client.registered[0].registrations[0].method == types.WORKSPACE_DID_CHANGE_WATCHED_FILES


async def test_a_shared_bom_shows_each_sheet_its_own_findings(editor):
    row = next(line for line in editor.plant.read(BOM).split("\n") if "XV-101" in line)
    editor.plant.edit(BOM, row, row.replace(",A,", ",Q,"))
    assert "invalid-value" in [one.code for one in await editor.diagnostics(SHEET)]
    assert "invalid-value" not in [one.code for one in await editor.diagnostics("sheets/102.md")]


async def test_closing_a_file_drops_its_findings_and_its_unsaved_text(editor):
    await editor.diagnostics("tests/PT-101.md", "id: PT-101", "id: PT-999")
    assert await editor.diagnostics(FUNCTION)
    assert await editor.after(editor.uri(FUNCTION), lambda: editor.close("tests/PT-101.md")) == []
    assert not editor.client.diagnostics[editor.uri("tests/PT-101.md")]


async def test_the_project_is_the_one_that_mkdocs_yml_names(editor):
    editor.plant.folder = editor.plant.folder.rename(editor.plant.root / "sis")
    (editor.plant.root / "mkdocs.yml").write_text("plugins: [")
    (found,) = await editor.diagnostics(FUNCTION, "revision:", "revison:")
    assert "is not checked" in found.message
    (editor.plant.root / "mkdocs.yml").write_text("plugins: [siltrace: {project_dir: sis}]")
    assert [one.code for one in await editor.diagnostics(FUNCTION)] == ["unknown-field"]


@pytest.mark.parametrize("uri", ["untitled:Untitled-1", "file:///nowhere/a.md", "file:///q%3A/a.md", "file:///%00"])
async def test_a_file_outside_any_project_has_no_findings(editor, uri):
    item = types.TextDocumentItem(uri, "markdown", 1, "---\nid: SF-1\nsill: 2\n---\n")
    params = types.DidOpenTextDocumentParams(item)
    assert await editor.after(uri, lambda: editor.client.text_document_did_open(params)) == []
    asked = types.HoverParams(types.TextDocumentIdentifier(uri), types.Position(1, 5))
    assert await editor.client.text_document_hover_async(asked) is None


async def test_a_deleted_folder_is_said_and_may_come_back(editor, tmp_path):
    await editor.diagnostics(FUNCTION)
    shutil.move(editor.plant.folder, tmp_path / "away")
    (found,) = await editor.diagnostics(FUNCTION)
    assert "There is no project folder" in found.message
    assert await editor.client.text_document_code_lens_async(types.CodeLensParams(editor.document(FUNCTION))) is None
    shutil.move(tmp_path / "away", editor.plant.folder)
    assert await editor.diagnostics(FUNCTION) == []


async def test_a_malformed_request_is_refused_and_the_next_is_answered(editor):
    answer = editor.client.protocol._request_futures["bad"] = Future()
    request = {"jsonrpc": "2.0", "id": "bad", "method": "textDocument/hover", "params": {"position": "here"}}
    notification = {"jsonrpc": "2.0", "method": "textDocument/didOpen", "params": 1}
    for body in ("{not json", "[]", json.dumps(notification), json.dumps(request)):
        editor.client.protocol.writer.write(f"Content-Length: {len(body)}\r\n\r\n{body}".encode())
    with pytest.raises(JsonRpcException, match="Invalid Params"):
        await asyncio.wait_for(asyncio.wrap_future(answer), 60)
    assert await editor.diagnostics(FUNCTION) == []
    far = types.HoverParams(editor.document(FUNCTION), types.Position(999, 999))
    assert await editor.client.text_document_hover_async(far) is None


@pytest.mark.parametrize("file", [FUNCTION, FMEA, BOM])
async def test_every_request_is_answered_however_far_a_file_is_typed(editor, file):
    whole, client = editor.text(file), editor.client
    for length in [0, 4, *random.Random(1).sample(range(len(whole)), 6)]:
        editor.show(file, whole[:length])
        place = editor.document(file), types.Position(whole.count("\n", 0, length), 999)
        everywhere = types.Range(types.Position(0, 0), place[1])
        answers = [
            await client.text_document_completion_async(types.CompletionParams(*place)),
            await client.text_document_definition_async(types.DefinitionParams(*place)),
            await client.text_document_code_lens_async(types.CodeLensParams(place[0])),
            await client.text_document_code_action_async(
                types.CodeActionParams(place[0], everywhere, types.CodeActionContext([]))
            ),
        ]
        assert None not in answers
