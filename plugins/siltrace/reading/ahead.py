"""Two processes read a large project's entries, from its two ends, before the project is put together.

That only fills a `Reader`'s memory. It reads the rest itself, and all again if the SRS entry is not the one assumed.
"""

import copyreg
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import islice
from pathlib import Path

from siltrace.collector import collector_paused
from siltrace.model.declaration import Column
from siltrace.model.srs import Srs
from siltrace.reading.files.tree import Folder, Tree
from siltrace.reading.project import Progress, Reader, is_markdown, srs_among
from siltrace.reading.tables.catalogue import all_layouts
from siltrace.second_process import Jobs, SecondProcess

_FILES_IN_A_BATCH = 20


def reader_ahead(tree: Tree, second: SecondProcess, progress: Progress = iter) -> Reader:
    """A reader that has parsed most files, or has taken them from the second process."""
    reader, paths = Reader(), list(filter(is_markdown, tree.files))
    with collector_paused():
        if srs := _likely_srs(tree, paths):
            for batch in _batches(progress(paths)):
                reader.keep(second.take(batch[0]) or Reader().read_alone(tree, batch, srs))
    return reader


def jobs(folder: Path) -> Jobs:
    """For the second process."""
    tree = Folder(folder)
    paths = list(filter(is_markdown, tree.files))
    srs = _likely_srs(tree, paths)
    if srs is None:
        return []
    _send_columns_by_name()
    return [(batch[0], partial(Reader().read_alone, tree, batch, srs)) for batch in _batches(paths)][::-1]


def _batches(paths: Iterable[str]) -> Iterator[list[str]]:
    left = iter(paths)
    while batch := list(islice(left, _FILES_IN_A_BATCH)):
        yield batch


def _likely_srs(tree: Tree, paths: list[str]) -> Srs | None:
    """It says how tables are read. A wrong guess costs only time."""
    likely = sorted(paths, key=lambda path: (not ("srs" in path.lower() or path == "index.md"), path.count("/")))
    return srs_among(tree, likely[:_FILES_IN_A_BATCH])


def _send_columns_by_name() -> None:
    """A table refers to the declarations of its columns, which are part of the program and not of the project."""
    names = {
        id(column): (layout.name, name) for layout in all_layouts().values() for name, column in layout.columns.items()
    }
    copyreg.pickle(Column, lambda column: (_column, names[id(column)]))


def _column(layout: str, name: str) -> Column:
    return all_layouts()[layout].columns[name]
