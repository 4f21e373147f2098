"""What siltrace asks of the theme. Plant networks are often closed, so no page may call an outside host."""

import os
from pathlib import Path

from jinja2 import BytecodeCache, ChoiceLoader, DictLoader, Environment, FileSystemLoader
from jinja2.bccache import Bucket
from mkdocs.config.defaults import MkDocsConfig

EMPTY_TEMPLATE = "siltrace-unchanged.html"
_MATERIALS_OWN_FONT = {"text": "Roboto", "code": "Roboto Mono"}
_PREDICTABLE_PLUGINS = {"search", "material/search", "siltrace"}


def keep_offline(config: MkDocsConfig) -> None:
    """A font that the user chose stays: that is their decision."""
    if config.theme.get("font") == _MATERIALS_OWN_FONT:
        config.theme["font"] = False
    if config.theme.get("highlightjs"):
        config.theme["highlightjs"] = False


def without_outside_requests(output: str) -> str:
    """This attribute makes Material ask the repository's host for its star count."""
    return output.replace('class="md-source" data-md-component="source"', 'class="md-source"')


class CompiledTemplates(BytecodeCache):
    """MkDocs compiles the theme anew for every build. Jinja checks each kept template against its source."""

    def __init__(self) -> None:
        self._code: dict[str, bytes] = {}

    def load_bytecode(self, bucket: Bucket) -> None:
        if bucket.key in self._code:
            bucket.bytecode_from_string(self._code[bucket.key])

    def dump_bytecode(self, bucket: Bucket) -> None:
        self._code[bucket.key] = bucket.bytecode_to_string()


class _WithoutIcons(FileSystemLoader):
    """MkDocs lists the theme's files and then drops the hidden ones, which in Material are 14,000 icons."""

    def list_templates(self) -> list[str]:
        found: set[str] = set()
        for top in map(Path, self.searchpath):
            for folder, folders, names in os.walk(top):
                folders[:] = [name for name in folders if folder != str(top) or not name.startswith(".")]
                found.update(Path(folder, name).relative_to(top).as_posix() for name in names)
        return sorted(found)


def load_quickly(config: MkDocsConfig, compiled: CompiledTemplates) -> None:
    own_environment = config.theme.get_env

    def environment() -> Environment:
        made = own_environment()
        made.bytecode_cache = made.bytecode_cache or compiled
        if type(made.loader) is FileSystemLoader:
            made.loader = _WithoutIcons(made.loader.searchpath)
        return made

    config.theme.get_env = environment  # type: ignore[method-assign]


def with_empty_template(environment: Environment) -> Environment:
    assert environment.loader is not None
    environment.loader = ChoiceLoader([DictLoader({EMPTY_TEMPLATE: ""}), environment.loader])
    return environment


def is_predictable(config: MkDocsConfig) -> bool:
    """Whether a page is sure to come out the same if siltrace's part of it is. Other plugins may add anything."""
    return set(config.plugins) <= _PREDICTABLE_PLUGINS


def fingerprint(config: MkDocsConfig) -> object:
    """Changes with anything in the configuration or the user's templates that could change a page."""
    custom = sorted(Path(config.theme.custom_dir).rglob("*")) if config.theme.custom_dir else []
    settings = {
        name: value
        for name, value in config.items()
        if name not in ("plugins", "theme", "mdx_configs", "hooks", "exclude_docs", "draft_docs", "not_in_nav")
    }
    try:
        source = Path(config.config_file_path).read_bytes()
        times = [(path, path.stat().st_mtime_ns) for path in custom]
    except (OSError, TypeError):
        return object()  # unlike any other, so nothing is reused
    return source, times, repr(settings), repr(dict(config.theme))
