"""Read and check a folder, for the commands that do so once."""

from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from siltrace.assessment import Assessment

_WORTH_A_SECOND_PROCESS = 400
"""Files. With fewer, most are read before it has started."""


def assess_folder(folder: Path) -> "Assessment":
    from siltrace.reading.files.tree import Folder
    from siltrace.second_process import SecondProcess

    tree = Folder(folder)
    with SecondProcess() as second:
        if len(tree.files) >= _WORTH_A_SECOND_PROCESS:
            second.start("siltrace.reading.ahead", tree.root)
        # Only now, so that both processes load their modules at the same time.
        from siltrace.assessment import assess
        from siltrace.reading.ahead import reader_ahead
        from siltrace.views.progress import with_progress

        if not second.is_started:
            return assess(tree, progress=with_progress)
        reader = reader_ahead(tree, second, with_progress)
    return assess(tree, reader)
