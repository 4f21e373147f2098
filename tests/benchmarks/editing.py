"""Measure the time from an edit to its diagnostics, through the protocol, against a cold check of the same plant.

python tests/benchmarks/editing.py
"""

import asyncio
import statistics
import sys
import tempfile
import time
from pathlib import Path
from types import SimpleNamespace

sys.path.insert(0, str(Path(__file__).parent.parent))
import plants
import pytest_lsp
from lsprotocol import types
from run import SILTRACE, ratio, run

from support.editor import SERVER, Editor

WORKSHEET = "fmea/FMEA-7201.1.md"


async def edits_and_checks(folder, rounds=3):
    client = await pytest_lsp.ClientServerConfig(SERVER).start()
    await client.initialize_session(types.InitializeParams(types.ClientCapabilities()))
    editor, edits, checks = Editor(client, SimpleNamespace(folder=folder)), [], []
    await editor.diagnostics(WORKSHEET)
    for dc in range(83, 83 + rounds):
        checks.append(run([*SILTRACE, "check", folder], folder, exits=(0, 1)).seconds)
        start = time.perf_counter()
        await editor.diagnostics(WORKSHEET, f"{dc}%", f"{dc + 1}%")
        edits.append(time.perf_counter() - start)
    await client.shutdown_session()
    await client.stop()
    return statistics.median(edits), statistics.median(checks)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        project = Path(scratch) / "project"
        plants.plant(project, 125)
        ratio("1,000 entries: an edit to its diagnostics / check", *asyncio.run(edits_and_checks(project)), 0.2)
