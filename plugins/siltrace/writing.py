"""Every write goes through here, so that an interrupted or failed one leaves the user's files whole."""

import os
import shutil
import sys
import uuid
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from siltrace.model.findings import CannotRun
from siltrace.model.identifiers import not_a_device

_HAS_DEVICE_NAMES = sys.platform == "win32"


def write_files(files: Mapping[Path, bytes], *, replace: bool) -> None:
    """Write all of the files, or none.

    All are written beside their targets first, and only then moved into place. Windows refuses that move for a file
    that is open in another program, so the earlier files are kept until the last has moved.
    """
    if _HAS_DEVICE_NAMES and (names := [part for path in files for part in path.parts if not_a_device(part) != part]):
        raise CannotRun(f"Windows keeps the name {names[0]} for a device. Choose another name. Nothing was written.")
    if taken := [path for path in files if os.path.lexists(path) and (not replace or path.is_dir())]:
        what = "is a folder" if replace else "already exists, and is never overwritten"
        raise CannotRun(f"{taken[0]} {what}. Nothing was written.")
    staged: dict[Path, Path] = {}
    kept: dict[Path, Path] = {}
    moving: list[Path] = []
    path = Path()
    try:
        for path, data in files.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            staged[path] = _beside(path)
            with staged[path].open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if path.is_file():
                shutil.copymode(path, staged[path])
            if os.path.lexists(path):
                kept[path] = _beside(path)
                shutil.copy2(path, kept[path], follow_symlinks=False)
        for path, temporary in staged.items():
            moving.append(path)
            os.replace(temporary, path)
    except BaseException as error:
        # Half of an import is worse than none, also after Ctrl+C.
        stuck = [_put_back(moved, kept.pop(moved, None)) for moved in moving if not staged[moved].exists()]
        if not isinstance(error, OSError):
            raise
        problem = f"{path} could not be written: {error.strerror}. {_remedy(path, error)}"
        raise CannotRun(f"{problem} {' '.join(filter(None, stuck)) or 'Nothing was written.'}") from None
    finally:
        for leftover in (*staged.values(), *kept.values()):
            with suppress(OSError):
                leftover.unlink()


def _remedy(path: Path, error: OSError) -> str:
    if path.drive and not os.path.exists(path.anchor):
        return f"There is no drive {path.drive}. Connect it, or choose another place."
    if not isinstance(error, PermissionError):
        return "Check the name of the file and of its folder, and that the disk has room."
    if os.path.lexists(path):
        return "If it is open in Excel, Word or a PDF reader, close it."
    return "Choose a folder in which you may write."


def _beside(path: Path) -> Path:
    return path.with_name(f".siltrace-{uuid.uuid4().hex[:12]}.tmp")


def _put_back(path: Path, earlier: Path | None) -> str:
    """Undo one write. If that fails too, say what the user is left with."""
    try:
        if earlier:
            os.replace(earlier, path)
        else:
            path.unlink()
    except OSError:
        remedy = f"Its earlier content is in {earlier.name}, beside it." if earlier else "Delete it."
        return f"{path} was written, and that could not be undone. {remedy}"
    return ""
