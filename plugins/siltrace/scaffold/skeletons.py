"""The text of new entries. A skeleton holds no made-up figure, so it cannot pass until it is filled in."""

from collections.abc import Iterable
from pathlib import PurePosixPath

from siltrace.model.entry import Entry
from siltrace.model.findings import CannotRun, quoted
from siltrace.model.identifiers import is_usable_id, kind_of, not_a_device, slug
from siltrace.model.kind import KINDS
from siltrace.model.paste import yaml_text
from siltrace.model.project import Project
from siltrace.model.typical import Typical
from siltrace.scaffold.key_help import options_of
from siltrace.version import FORMAT
from siltrace.views.catalogue import KIND_PAGES

_TYPICAL_SECTIONS = {"sil": "# # With `for: function`:", "functions": "# # With `for: proof-test`, besides `sheets`:"}
"""By the first key of each."""
_DERIVED = {"function": "hazards", "hazard": "functions", "sheet": "functions"}
"""By kind, the key that follows from scenarios and channels where links are derived."""
_AS_VALUES = {"logic": "trip_on", "safe_state": "effects"}
"""A new function says as values what it does, and then needs no words for it."""


def path_for(project: Project, kind: str, entry_id: str) -> PurePosixPath:
    """Beside the other entries of its kind."""
    if not is_usable_id(entry_id):
        raise CannotRun(
            f"{quoted(entry_id)} cannot be an ID. Keep it under 100 characters, without , ; : [ ] or a leading #."
        )
    others = project.of(KINDS[kind])
    if taken := project.find(entry_id) or (others[0] if kind == "srs" and others else None):
        raise CannotRun(f"{taken.id} already exists, in {taken.file}. Nothing was written.")
    folder = PurePosixPath(others[-1].file).parent if others else PurePosixPath(KINDS[kind].about.folder)
    return folder / f"{not_a_device(slug(entry_id))}.md"


def opening(kind: str, entry_id: str) -> list[str]:
    """The first lines of an entry. `kind` is written only if the ID does not tell it."""
    lines = ["---", f"id: {yaml_text(entry_id)}"]
    if kind_of(entry_id) != kind:
        lines.append(f"kind: {kind}")
    return lines


def key_lines(model: type[Entry], name: str, *, is_needed: bool) -> list[str]:
    """A needed key stands empty, to be filled in. Any other, and every example, is a comment."""
    options = options_of(model, name)
    meaning = model.keys[name] + (f": {', '.join(options)}" if options else "")
    if name == "format":
        return [f"format: {FORMAT}"]
    first, *more = KIND_PAGES[model.about.name].skeleton.examples.get(name, "").split("\n")
    start = f"{name}:" if is_needed else f"# {name}:{first}"
    return [f"{start:<31} # {meaning}", *(f"# {line}" for line in more)]


def skeleton(project: Project, kind: str, entry_id: str) -> str:
    """A new entry: the needed keys first, then every other key as a comment, then its empty table."""
    model, declared = KINDS[kind], KIND_PAGES[kind].skeleton
    defaults = project.settings.defaults
    inherited = set(defaults.origin.typed if defaults and kind == "function" else ())
    if "part_of" in inherited:
        inherited.add("revision")
    required = [_AS_VALUES.get(name, name) for name in model.required]
    needed = [name for name in required if name not in inherited]
    needed += declared.also_needed
    if project.settings.derives_links:
        needed = [name for name in needed if name != _DERIVED.get(kind)]
    own = [name for name in model.keys if name not in Entry.keys]
    names = [name for name in dict.fromkeys([*needed, *own, *Entry.keys]) if name not in ("id", "kind")]
    lines = [
        *opening(kind, entry_id),
        "# Fill in the empty keys. To use another, remove the # and the space before it.",
    ]
    for name in names:
        if model is Typical and name in _TYPICAL_SECTIONS:
            lines.append(_TYPICAL_SECTIONS[name])
        lines += key_lines(model, name, is_needed=name in needed)
    lines += ["---", "", "<!-- Write your notes here, in Markdown. -->"]
    if model is Typical:
        lines += ["", "<!-- The steps of a proof test. Delete this table in a typical for functions. -->"]
    if declared.headers:
        lines += ["", _table_line(declared.headers), _table_line("---" for _ in declared.headers)]
    for heading, headers in declared.tables.items():
        lines += ["", f"## {heading}", "", _table_line(headers), _table_line("---" for _ in headers)]
    return "\n".join(lines) + "\n"


def _table_line(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |"
