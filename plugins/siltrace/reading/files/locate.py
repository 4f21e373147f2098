"""Which folder is the project, when the command line names none."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml
from yaml_env_tag import construct_env_tag  # type: ignore[import-untyped]

from siltrace.model.findings import CannotRun

CONFIG_NAMES = ("mkdocs.yml", "mkdocs.yaml", "properdocs.yml", "properdocs.yaml")
_MOST_PARENTS = 16
_OR_NAME_IT = "Or name the project's folder in the command."


class _Loader(yaml.SafeLoader):
    """Reads what MkDocs reads, but imports and runs nothing: any tag but `!ENV` is left as its node."""


_Loader.add_constructor("!ENV", construct_env_tag)
_Loader.add_multi_constructor("", lambda _loader, _tag, node: node)


def project_folder(config_folder: Path, docs_dir: Path, project_dir: str) -> Path:
    """`project_dir` counts from the folder of `mkdocs.yml`, or failing that from `docs_dir`."""
    beside, inside = config_folder / project_dir, docs_dir / project_dir
    return inside if inside.is_dir() and not beside.is_dir() else beside


def default_project(here: Path | None = None) -> Path:
    """The project that the nearest `mkdocs.yml` names, here or above, and else `project`."""
    here = here or Path.cwd()
    for folder in (here, *here.parents):
        for config in (folder / name for name in CONFIG_NAMES if (folder / name).is_file()):
            return _named_project(config)
        if (folder / ".git").exists():
            return folder / "project" if not (here / "project").is_dir() else here / "project"
    return here / "project"


def _named_project(config: Path) -> Path:
    keys = _read_config(config)
    docs_dir = config.parent / _folder_name(config, keys, "docs_dir", "docs")
    uses = list(_uses(keys.get("plugins")))
    # A plugin that is switched off here may be on in CI, and its project is still the one to check.
    chosen = [options for options, is_on in uses if is_on] or [options for options, _ in uses] or [{}]
    names = sorted({_folder_name(config, options, "project_dir", "project") for options in chosen})
    if len(names) > 1:
        raise CannotRun(
            f"{config} names several projects: {', '.join(names)}. Name one project's folder in the command."
        )
    return project_folder(config.parent, docs_dir, names[0])


def _folder_name(config: Path, keys: dict[str, Any], key: str, default: str) -> str:
    name = keys.get(key)
    if isinstance(name, yaml.Node | list | dict):
        raise CannotRun(f"In {config}, `{key}` is not a folder's name. Write it as text or with !ENV. {_OR_NAME_IT}")
    return default if name is None else str(name)


def _read_config(config: Path, depth: int = 0) -> dict[str, Any]:
    """Its keys, with those that it inherits."""
    try:
        with config.open("rb") as file:
            keys = yaml.load(file, _Loader) or {}
    except (yaml.YAMLError, OSError, ValueError) as error:
        mark = getattr(error, "problem_mark", None)
        line = f":{mark.line + 1}" if mark else ""
        reason = getattr(error, "problem", None) or getattr(error, "strerror", None) or error
        raise CannotRun(f"{config}{line} cannot be read: {reason}. Correct it. {_OR_NAME_IT}") from None
    if not isinstance(keys, dict):
        raise CannotRun(f"{config} does not hold `key: value` lines. Correct it. {_OR_NAME_IT}")
    if "INHERIT" not in keys:
        return keys
    if depth == _MOST_PARENTS:
        raise CannotRun(f"{config} inherits from itself. Correct `INHERIT`. {_OR_NAME_IT}")
    parent = _read_config(config.parent / str(keys.pop("INHERIT")), depth + 1)
    merged: dict[str, Any] = _merged(parent, keys)
    return merged


def _merged(inherited: Any, own: Any) -> Any:
    """As in MkDocs, mappings are merged and anything else is replaced."""
    if isinstance(inherited, dict) and isinstance(own, dict):
        return inherited | {key: _merged(inherited.get(key), value) for key, value in own.items()}
    return own


def _uses(plugins: Any, *, is_on: bool = True) -> Iterator[tuple[dict[str, Any], bool]]:
    """The options of each use of siltrace, also inside Material's `group` plugin, and whether it is switched on."""
    for item in plugins if isinstance(plugins, list) else [plugins]:
        for name, written in item.items() if isinstance(item, dict) else [(item, None)]:
            options = written if isinstance(written, dict) else {}
            if name in ("siltrace", "/siltrace"):
                yield options, is_on and options.get("enabled") is not False
            elif name in ("group", "material/group"):
                yield from _uses(options.get("plugins"), is_on=is_on and bool(options.get("enabled")))
