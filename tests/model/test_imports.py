"""The files of `model/` can be read in one order: none needs one that needs it."""

import ast
from graphlib import CycleError, TopologicalSorter
from importlib.util import resolve_name

import pytest

from support import ROOT

PACKAGE = "siltrace.model"


def imported_by(source):
    """Every import counts, also one inside a function or under TYPE_CHECKING."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), PACKAGE)
            yield module
            yield from (f"{module}.{alias.name}" for alias in node.names)


def ring_among(sources):
    imports = {f"{PACKAGE}.{name}": set(imported_by(source)) for name, source in sources.items()}
    try:
        TopologicalSorter(imports).prepare()
    except CycleError as error:
        return error.args[1]
    return []


def test_no_files_import_each_other_in_a_ring():
    files = (ROOT / "plugins" / "siltrace" / "model").glob("*.py")
    sources = {file.stem: file.read_text(encoding="utf-8") for file in files}
    assert "entry" in sources
    assert ring_among(sources) == []


@pytest.mark.parametrize(
    "way_back",
    [
        "if TYPE_CHECKING:\n    from siltrace.model.entry import Entry",
        "def late():\n    import siltrace.model.entry",
        "from . import entry",
    ],
)
def test_a_hidden_ring_is_seen(way_back):
    assert ring_among({"entry": "from siltrace.model import kind", "kind": way_back})
