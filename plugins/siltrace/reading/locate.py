"""Which folder is the project, when the command line names none."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from siltrace.model.findings import BadInput, CannotRun
from siltrace.reading.front_matter import Composer
from siltrace.reading.text import decode

CONFIG_NAMES = ("mkdocs.yml", "mkdocs.yaml", "properdocs.yml", "properdocs.yaml")


def project_folder(config_folder: Path, docs_dir: Path, project_dir: str) -> Path:
    """`project_dir` counts from the folder of `mkdocs.yml`, or failing that from `docs_dir`."""
    beside, inside = config_folder / project_dir, docs_dir / project_dir
    return inside if inside.is_dir() and not beside.is_dir() else beside


def default_project() -> Path:
    """The project that the nearest `mkdocs.yml` names, here or above, and else `project`."""
    here = Path.cwd()
    for folder in (here, *here.parents):
        for config in (folder / name for name in CONFIG_NAMES if (folder / name).is_file()):
            layers = list(_with_parents(config))
            docs_dir = next((keys["docs_dir"] for keys in layers if "docs_dir" in keys), "docs")
            named = next(filter(None, map(_project_dir, layers)), "project")
            return project_folder(folder, folder / str(docs_dir), named)
        if (folder / ".git").exists():
            return folder / "project" if not (here / "project").is_dir() else here / "project"
    return here / "project"


def _with_parents(config: Path) -> Iterator[dict[str, Any]]:
    for _ in range(8):
        try:
            keys = Composer(decode(config.read_bytes()).split("\n"), config.name, 1).compose()
        except (BadInput, OSError) as error:
            line = f":{error.line}" if isinstance(error, BadInput) and error.line else ""
            raise CannotRun(f"{config}{line} cannot be read. {error} Or name the project's folder.") from None
        yield keys
        if "INHERIT" not in keys:
            return
        config = config.parent / str(keys["INHERIT"])


def _project_dir(keys: dict[str, Any]) -> str:
    plugins = keys.get("plugins")
    for item in plugins if isinstance(plugins, list) else [plugins]:
        options = item.get("siltrace") if isinstance(item, dict) else None
        if isinstance(options, dict):
            return str(options.get("project_dir", ""))
    return ""
