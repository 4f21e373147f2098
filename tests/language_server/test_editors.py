"""Other editors than the tests' own: Neovim, one that counts in UTF-8, those on Windows, and the extension."""

import json
import ntpath
import os
import subprocess
from pathlib import Path, PureWindowsPath
from types import SimpleNamespace

import pytest
import pytest_lsp
from hypothesis import given
from hypothesis import strategies as st
from lsprotocol import types
from pygls.workspace import PositionCodec

from siltrace.language_server import workspace
from siltrace.language_server.text import Text
from siltrace.scaffold.editor import SNIPPETS_FILE
from support import ROOT, Plant, command
from support.editor import SERVER, Editor, applied

FUNCTION = "functions/SF-LEV-101.md"


def test_in_neovim_a_slip_is_marked_and_mended(tmp_path):
    plant = Plant(tmp_path, "terminal")
    before = plant.read(FUNCTION).replace("\n", "\r\n")
    plant.write(FUNCTION, before)
    report, script = tmp_path / "report.json", Path(__file__).with_name("neovim.lua")
    own = {"SERVER": json.dumps(SERVER), "REPORT": str(report)}
    own |= dict.fromkeys(("XDG_CACHE_HOME", "XDG_STATE_HOME"), str(tmp_path))
    arguments = ["nvim", "--headless", "--clean", "-n", plant.folder / FUNCTION, "-S", script]
    subprocess.run(arguments, env=os.environ | own, stdin=subprocess.DEVNULL, check=True, timeout=300)
    lens = "✓ Pass · Target SIL 2 · PFDavg 5.66E-03 · Margin 43.4%"
    assert json.loads(report.read_bytes()) == {"marked": "votng", "lens": lens}
    after = before.replace("Radars,", "Radars, separation: λ𝜆, voting: 1oo2,")
    assert (plant.folder / FUNCTION).read_bytes() == after.encode()


@pytest.mark.asyncio
async def test_an_editor_may_count_in_utf_8_and_name_the_project(tmp_path):
    plant = Plant(tmp_path, "terminal")
    plant.folder = plant.folder.rename(tmp_path / "sis")
    client = await pytest_lsp.ClientServerConfig([*SERVER, "--project", str(plant.folder)]).start()
    offered = types.ClientCapabilities(general=types.GeneralClientCapabilities(position_encodings=["utf-8"]))
    try:
        agreed = await client.initialize_session(types.InitializeParams(offered))
        (found,) = await Editor(client, plant).diagnostics(FUNCTION, "Radars,", "Radars, separation: λ𝜆, votng: 1,")
    finally:
        await client.shutdown_session()
        await client.stop()
    assert agreed.capabilities.position_encoding == "utf-8"
    assert found.range.start.character == len("  - {name: Radars, separation: λ𝜆, ".encode())


@pytest.mark.parametrize(
    ("uri", "path"),
    [
        ("file:///c%3A/Anlage%20%CE%BB/project/a.md", "C:/Anlage λ/project/a.md"),
        ("file:///C:/Anlage%20%CE%BB/PROJECT/sub/../a.md", "C:/Anlage λ/project/a.md"),
        ("file://server/share/project/a.md", "//server/share/project/a.md"),
    ],
)
def test_each_spelling_of_a_windows_path_is_the_same_file(monkeypatch, uri, path):
    monkeypatch.setattr(workspace, "os", SimpleNamespace(path=ntpath))
    monkeypatch.setattr(workspace, "Path", PureWindowsPath)
    monkeypatch.setattr(workspace.uris, "IS_WIN", True)
    assert workspace.path_of(uri) == PureWindowsPath(path)
    assert workspace.path_of(workspace.uris.from_fs_path(str(PureWindowsPath(path)))) == PureWindowsPath(path)


TEXTS = st.lists(st.sampled_from(["a", "b", "λ", "𝜆", "\x0c", "\n", "\r\n"])).map("".join)


@given(TEXTS, TEXTS)
def test_the_edits_between_two_texts_give_the_second(old, new):
    assert applied(old, Text(old, PositionCodec()).edits_to(new)) == new


def test_init_makes_a_folder_in_which_the_extension_starts_only_if_it_is_trusted(tmp_path):
    manifest = json.loads((ROOT / "editors/vscode/package.json").read_bytes())
    assert "siltrace.vsix" in command("init", tmp_path).stdout
    (event,) = manifest["activationEvents"]
    assert list(tmp_path.glob(event.removeprefix("workspaceContains:"))) == [tmp_path / SNIPPETS_FILE]
    assert manifest["capabilities"]["untrustedWorkspaces"]["supported"] is False
