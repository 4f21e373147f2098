"""Completion, hover, navigation, quick fixes, the code lens and renaming, through the protocol."""

from unittest.mock import Mock

import openpyxl
import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from siltrace.language_server import server as in_process
from support import command
from support.editor import WIDE, applied

pytestmark = pytest.mark.asyncio
FUNCTION, TEST, FMEA, BOM = "functions/SF-LEV-101.md", "tests/PT-101.md", "data/FMEA-BV-40.md", "sheets/bom.csv"
HAZARD, DATA, END = "HA-LEV-100.md", "data/DATA-vendors.md", "[PT-101]\n---\n"
STEPS = "101]\n---\n\n| Action | FMEA item | Model | Pass criteria |\n|---|---|---|---|\n"

COMPLETIONS = {
    "key": (FUNCTION, "revision: A", "proof_t‸", "proof_test_interval", "voting", "\nproof_test_interval: \r"),
    "key in braces": (FUNCTION, "Radars, ", f"{WIDE}, vo‸, ", "voting", "sil", f"{WIDE}, voting: , ch"),
    "key in a list": (FUNCTION, "sheets:", "  - name: λ\n    ro‸\nsheets:", "role", "sil", "    role: \r"),
    "key of defaults": ("index.md", "{mttr", "{bypass: {max‸}, mttr", "max_duration", "mttr", "{max_duration: }"),
    "choice": (FUNCTION, "revision: A", "reset: m‸", "manual", "sil", "reset: manual\r"),
    "ID": (FUNCTION, "[100, 101]", "[100, Sheet 1‸", "Sheet 102", "PT-101", "[100, Sheet 102\r"),
    "ID below its key": (FUNCTION, " [PT-101]", "\n- PT-1‸", "PT-102", "Sheet 101", "\n- PT-102\r"),
    "tag": (FUNCTION, "XY-101, XV-101]]}", "XY-101, XV-‸", "XV-102", "RADAR-5", "XY-101, XV-102\r"),
    "action": (FUNCTION, "revision: A", "effects: {XV-101: ‸}", "close", "XV-102", "{XV-101: close}"),
    "model": (FMEA, "model: BV-40", "model: RA‸", "RADAR-5", "XV-101", "model: RADAR-5\r"),
    "model in CSV": (BOM, "RADAR-5", "SO‸", "SOV-3", "XV-101", ",SOV-3,"),
    "item": (TEST, "101]\n---\n", f"{STEPS}| {WIDE} | 1, ‸", "2", "XV-101", f"| {WIDE} | 1, 2"),
    "diagnostic": (FMEA, "500 | D | None", "500 | D | Par‸", "Partial stroke", "2", "| D | Partial stroke |"),
    "live value": (FUNCTION, END, f"{END}{WIDE} [[pf‸]]", "pfd_avg", "subsystems", f"{WIDE} [[pfd_avg]]"),
    "another's live value": (DATA, "These", "[[SF-LEV-102:‸", "sil", "PT-101", "[[SF-LEV-102:sil "),
}


@pytest.mark.parametrize("case", COMPLETIONS)
async def test_completion_offers_what_can_stand_there(editor, case):
    file, old, new, offered, not_offered, result = COMPLETIONS[case]
    editor.plant.edit("index.md", "format: 2", "format: 2\ndiagnostics: {Partial stroke: 1 month}")
    editor.plant.write("index.md", editor.plant.read("index.md").replace("\n", "\r\n"))
    await editor.diagnostics(file)
    items = await editor.client.text_document_completion_async(types.CompletionParams(**editor.type(file, old, new)))
    by_label = {item.label: item for item in items}
    assert not_offered not in by_label
    assert result in applied(editor.text(file), [by_label[offered].text_edit])


@pytest.mark.parametrize("new", ["mttr: ‸", "# re‸", "reset:‸"], ids=["figure", "comment", "no space"])
async def test_completion_offers_nothing(editor, new):
    place = editor.type(FUNCTION, "revision: A", new)
    assert not await editor.client.text_document_completion_async(types.CompletionParams(**place))


@pytest.mark.parametrize(
    ("file", "old", "new", "parts"),
    [
        (FUNCTION, "Radars, ", f"Radars, separation: {WIDE}, mt‸tr: 8 h, ", ["Overrides the function's", "like 8 h"]),
        (TEST, "[SF-LEV-101]", "[SF-L‸EV-101]", ["Tank 101 overfill trip", "Pass", "PFDavg 5.66E-03"]),
        (FUNCTION, "LT-101A/B", "LT-101A/‸B", ["LT-101B", "Service: ", "RADAR-5", "λDU 8.00E-08", "of: SF-LEV-101"]),
        (FUNCTION, END, f"{END}{WIDE} ‸XV-101", ["BV-40", "λDU 5.40E-07, λDD 0", "λS 1.00E-06"]),  # 500 + 40 FIT
        (DATA, "RADAR-5", "RAD‸AR-5", ["λDD 9.00E-07", "LT-101A", "SF-LEV-102"]),
        (TEST, "101]\n---\n", f"{STEPS}| {WIDE} | ‸2 | | Tight |\n", ["FMEA BV-40, item 2: Seat leaks"]),
    ],
    ids=["key", "function", "tag", "tag with an FMEA", "model", "item"],
)
async def test_hover(editor, file, old, new, parts):
    hover = await editor.client.text_document_hover_async(types.HoverParams(**editor.type(file, old, new)))
    assert hover.contents.kind == types.MarkupKind.PlainText
    for part in parts:
        assert part in hover.contents.value


async def test_hover_gives_no_sum_of_rates_that_lacks_a_row(editor):
    editor.type(FMEA, "| 500 |", "| many |")
    hover = await editor.client.text_document_hover_async(types.HoverParams(**editor.point(FUNCTION, "XV-‸101]")))
    assert "λDU" not in hover.contents.value


async def test_the_lens_follows_the_unsaved_text_and_never_keeps_a_pass(editor):
    async def lens(old, new):
        editor.type(FUNCTION, old, new)
        (found,) = await editor.client.text_document_code_lens_async(types.CodeLensParams(editor.document(FUNCTION)))
        return found.command.title

    # 1 − 5.657E-03 / 1E-02
    assert await lens("overfill", f"{WIDE} overfill") == "✓ Pass · Target SIL 2 · PFDavg 5.66E-03 · Margin 43.4%"
    assert "Pass, errors open" in await lens("[PT-101]", "[PT-101]\nreset: soon")
    assert "Fail" in await lens("reset: soon", "sil: 3")
    assert "Unknown" in await lens("sil: 3", "sil: [")


async def test_the_lens_says_in_which_other_file_the_reason_stands(editor):
    async def lens():
        editor.type(FUNCTION, "", "")
        (found,) = await editor.client.text_document_code_lens_async(types.CodeLensParams(editor.document(FUNCTION)))
        return found.command.title

    procedure = editor.text(TEST)
    editor.plant.write(TEST, procedure.replace("title:", "slip: 1\r\ntitle:"))
    assert (await lens()).endswith(f" · Errors in {TEST}")
    editor.plant.write(TEST, procedure).write("DATA-lost.md", "---\nid: DATA-lost\ntitle: Lost\ntable: lost.csv\n---\n")
    assert (await lens()).endswith(" · siltrace check says why")


def places(editor, locations):
    files = [editor.file_of(location.uri) for location in locations]
    return [(file, editor.under(file, location.range)) for file, location in zip(files, locations, strict=True)]


@pytest.mark.parametrize(
    ("file", "old", "new", "expected"),
    [
        (FUNCTION, "[100, 101]", "[100, 1‸01]", ("sheets/101.md", "Sheet 101")),
        (FUNCTION, END, f"{END}{WIDE} X‸V-101", (BOM, "XV-101")),
        (BOM, "RADAR-5", "RADAR‸-5", (DATA, "RADAR-5")),
        (TEST, "101]\n---\n", f"{STEPS}| {WIDE} | ‸2 | | Tight |\n", (FMEA, "2")),
    ],
    ids=["ID", "tag", "model", "item"],
)
async def test_definition(editor, file, old, new, expected):
    found = await editor.client.text_document_definition_async(types.DefinitionParams(**editor.type(file, old, new)))
    assert places(editor, found) == [expected]


@pytest.mark.parametrize("with_definition", [True, False])
async def test_references(editor, with_definition):
    place = editor.type(FUNCTION, END, f"{END}{WIDE} XY‸-101")
    params = types.ReferenceParams(types.ReferenceContext(with_definition), **place)
    found = await editor.client.text_document_references_async(params)
    assert places(editor, found) == [(FUNCTION, "XY-101")] * 2 + [(BOM, "XY-101")] * with_definition


async def test_symbols(editor):
    editor.type(FMEA, "Ball", WIDE)
    own = await editor.client.text_document_document_symbol_async(types.DocumentSymbolParams(editor.document(FMEA)))
    assert [symbol.name for symbol in own] == ["FMEA BV-40", "BV-40", "1", "2", "3"]
    found = await editor.client.workspace_symbol_async(types.WorkspaceSymbolParams("xv-10"))
    assert [symbol.name for symbol in found] == ["XV-101", "XV-102", "XV-103"]


NOTES = """
| Item | Failure mode | λ (FIT) | S/D/NE | Detection method |
|---|---|---|---|---|
| 1 | Sticks | 5 | D | None |
"""
LOPA = """scenarios:
  - name: Overflow
    tolerable_frequency: 1E-02 /yr
    causes:
      - name: Wrong tank
        type: human
        frequency: 0.1 /yr
        layers:
          - {name: λ wall, type: other, pfd: 0.01}"""
FIXES = {
    "key": (FUNCTION, "Radars, ch", f"Radars, separation: {WIDE}, votng: 1oo2, ch", "voting", f"{WIDE}, voting: 1oo2"),
    "ID": (FUNCTION, "TYP-OVERFILL", "TYP-OVERFIL", "TYP-OVERFILL", "like: TYP-OVERFILL\r"),
    "one of a list": (FUNCTION, "[PT-101]", "[PT-102, PT-1011]", "PT-101", "[PT-102, PT-101]"),
    "live value": (FUNCTION, END, f"{END}{WIDE} [[SF-LEV-101:pfd_avgg]]", "pfd_avg", "101:pfd_avg]]"),
    "lines for the entry": (
        FUNCTION,
        "revision: A",
        "trip_mode: energize",
        "line_monitoring",
        "\nline_monitoring: TBD\r",
    ),
    "lines for a layer": (
        HAZARD,
        "lopa_reference: Terminal LOPA, revision C",
        LOPA,
        "'λ wall'",
        "0.01, justification: TBD}",
    ),
    "lines for the SRS": (FMEA, "None | 0%", "λ check | 60%", "SRS-Terminal", "\r\ndiagnostics: {λ check: TBD}\r"),
    "column": (DATA, "Proof test coverage", "Remark", "Proof test coverage", "source | Proof test coverage |\r"),
    "comment": (FUNCTION, END, END + NOTES, "does not count", "<!-- siltrace: ignore -->\r\n| Item"),
}


@pytest.mark.parametrize("case", FIXES)
async def test_a_quick_fix_puts_in_what_the_finding_asks_for(editor, case):
    file, old, new, title, result = FIXES[case]
    found = await editor.diagnostics(file, old, new)
    fixes = [fix for one in found for fix in await editor.fixes(file, one) if title in fix.title]
    assert fixes, [one.message for one in found]
    editor.apply(fixes[0].edit)
    (changed,) = map(editor.file_of, fixes[0].edit.changes)
    assert result in editor.text(changed)
    assert "\n" not in editor.text(changed).replace("\r\n", "")


async def test_a_quick_fix_keeps_what_the_author_wrote_and_its_placeholder_earns_nothing(editor):
    found = await editor.diagnostics(FUNCTION, "revision: A", "trip_mode: energize\nline_monitoring: n/a")
    (gap,) = [one for one in found if one.code == "unsupported-claim"]
    (fix,) = await editor.fixes(FUNCTION, gap)
    editor.apply(fix.edit)
    assert "line_monitoring: n/a" in editor.text(FUNCTION)
    assert "unsupported-claim" in [one.code for one in await editor.diagnostics(FUNCTION)]


@pytest.mark.parametrize(
    ("marked", "old", "new"),
    [("LT-101A/‸B", "LT-101B", "LT-111"), ("[100, 10‸1]", "Sheet 101", "Sheet 201"), ("𝜆 RADAR-‸5", "RADAR-5", "λ-6")],
)
async def test_rename_makes_the_edits_of_the_command_on_the_unsaved_text(editor, marked, old, new):
    editor.type(FUNCTION, END, f"{END}{WIDE}𝜆 RADAR-5 is LT-101B, on Sheet 101.")
    place = editor.point(FUNCTION, marked)
    prepared = await editor.client.text_document_prepare_rename_async(types.PrepareRenameParams(**place))
    assert prepared.placeholder == old
    edit = await editor.client.text_document_rename_async(types.RenameParams(new_name=new, **place))
    editor.plant.write(FUNCTION, editor.text(FUNCTION))
    editor.apply(edit)
    assert new in editor.text(FUNCTION)
    assert command("rename", old, new, "--project", editor.plant.folder).exit_code == 0
    on_disk = {file: (editor.plant.folder / file).read_bytes().decode() for file in editor.texts}
    assert editor.texts == on_disk


async def refusal(editor, marked, new):
    """After an error, or no answer, the editor would let its own Markdown support rewrite the whole list."""
    place = editor.point(FUNCTION, marked)
    edit = await editor.client.text_document_rename_async(types.RenameParams(new_name=new, **place))
    assert edit == types.WorkspaceEdit(changes={})
    assert editor.client.messages[-1].type == types.MessageType.Error
    return editor.client.messages[-1].message


@pytest.mark.parametrize(("marked", "new", "reason"), [("XV-‸101]", "XV-102", "is taken"), ("tit‸le", "X", "Only an")])
async def test_rename_says_why_it_refuses(editor, marked, new, reason):
    assert reason in await refusal(editor, marked, new)


async def test_rename_does_not_start_on_what_is_no_name(editor):
    with pytest.raises(JsonRpcException, match="Only an"):
        place = editor.point(FUNCTION, "tit‸le")
        await editor.client.text_document_prepare_rename_async(types.PrepareRenameParams(**place))


async def test_rename_leaves_a_file_in_a_code_page_to_the_command(editor):
    editor.plant.write(BOM, editor.text(BOM).replace("Tank", "Behälter").replace("valve", "Ventil ü").encode("cp1252"))
    assert "not in UTF-8" in await refusal(editor, "XV-‸101]", "ESV-101")


async def test_a_rename_that_fails_changes_nothing_either(monkeypatch):
    editor = Mock()
    monkeypatch.setattr(in_process, "server", editor)
    monkeypatch.setattr(in_process.renaming, "renamed", Mock(side_effect=KeyError))
    assert in_process._rename(Mock()) == types.WorkspaceEdit(changes={})
    assert "Nothing was renamed" in editor.window_show_message.call_args.args[0].message


async def test_rename_lists_the_cells_of_a_workbook(editor):
    book = openpyxl.Workbook()
    for row in editor.plant.read(BOM).splitlines():
        book.active.append(row.split(","))
    book.save(editor.plant.folder / "sheets/bom.xlsx")
    editor.plant.edit(BOM, None, None)
    for number in range(100, 104):
        editor.plant.edit(f"sheets/{number}.md", "bom.csv", "bom.xlsx")
    place = editor.point(FUNCTION, "XV-‸101]")
    editor.apply(await editor.client.text_document_rename_async(types.RenameParams(new_name="ESV-101", **place)))
    assert "ESV-101]" in editor.text(FUNCTION)
    assert "sheets/bom.xlsx Sheet!B8: ESV-101" in editor.client.messages[-1].message
