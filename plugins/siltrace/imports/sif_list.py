"""A row of a SIF list as a function at the specification stage."""

import re

from siltrace import display
from siltrace.imports.entry_text import keys_to_fill
from siltrace.imports.refusals import skip_offer, value_option
from siltrace.imports.sif_columns import target_pfd
from siltrace.model.declaration import Unit
from siltrace.model.entry import Entry
from siltrace.model.fields import is_answer
from siltrace.model.findings import CannotRun, quoted, suggestion
from siltrace.model.function import ROLES, Function
from siltrace.model.identifiers import tag_key
from siltrace.model.mapping import EMPTY
from siltrace.model.paste import yaml_text
from siltrace.model.project import Project
from siltrace.model.rows import Row
from siltrace.model.typical import NEVER_GIVEN, Typical
from siltrace.reading.registers.sif_list_layout import SIF_LIST
from siltrace.reading.tables.layout import header
from siltrace.reading.tables.own_words import column_name
from siltrace.scaffold.skeletons import opening

_SUBSYSTEMS = {
    "sensor": ("inputs", "input_voting"),
    "logic": ("solvers", "solver_voting"),
    "final": ("outputs", "output_voting"),
}
_FIRST_REVISION = "A"
_CONJUNCTION = re.compile(r"\s+(and|or|und|oder|[&+/])\s+", re.IGNORECASE)
_BETWEEN_TAGS = re.compile(r"[,;\n]|\s+(?:and|or|und|oder|[&+])\s+|\s+/\s+(?=\S\S)", re.IGNORECASE)
_DITTO = re.compile(r'\(?(?:same as above|as above|ditto|")\)?', re.IGNORECASE)


def _tags(text: str, role: str) -> list[str]:
    """`XV-100-1 Close XV-100-2 Close` names two valves. A logic solver may have a name of several words."""
    if enclosed := re.fullmatch(r"\(([^()]*)\)", text):
        text = enclosed[1]
    parts = [part.strip() for part in _BETWEEN_TAGS.split(text) if part.strip() and is_answer(part)]
    if role == "logic":
        return parts
    return [
        tag
        for part in parts
        for tag in [word for word in part.split() if re.fullmatch(r"[^()]*[^\W\d][^()]*[0-9][^()]*", word)] or [part]
    ]


def _stated(row: Row, role: str) -> tuple[str, list[str]]:
    """The vote and the tags that a row gives for a role."""
    tag_column, voting_column = _SUBSYSTEMS[role]
    source = row
    if _DITTO.fullmatch(row.text(tag_column)):
        above = (other for other in reversed(row.table.rows) if other.line <= row.line)
        source = next((other for other in above if not _DITTO.fullmatch(other.text(tag_column))), row)
    text = source.text(tag_column)
    conjunctions = {word.lower() in ("or", "oder") for word in _CONJUNCTION.findall(text)}
    if len(conjunctions) > 1 or re.search(r"\([^()]*[0-9][^()]*\)\s+(and|or)\s+\(", text, re.IGNORECASE):
        raise CannotRun(
            f"{source.at(tag_column)}: {quoted(text)} is a vote within a vote, which one row cannot give. "
            "Write the groups after the import."
            f" Until then, pass over the cell with: {value_option(source, source.table.columns[tag_column], EMPTY)}"
        )
    voting = row.text(voting_column) or source.text(voting_column)
    return voting if is_answer(voting) else "", _tags(text, role)


def _channels(tags: list[str], voting: str) -> str:
    """With one channel, all the devices must work: a solenoid and its valve."""
    is_series = len(tags) > 1 and voting.lower() == "1oo1"
    return f"channels: [{yaml_text(tags)}]" if is_series else f"channels: {yaml_text(tags)}"


def _subsystem(row: Row, role: str) -> list[str]:
    voting, tags = _stated(row, role)
    lines = [f"  - name: {ROLES[role]}", f"    role: {role}", *([f"    voting: {yaml_text(voting)}"] if voting else [])]
    return [*lines, f"    {_channels(tags, voting)}"]


def _subsystem_like(row: Row, role: str, typical: Typical) -> list[str]:
    """What a row adds to the typical's subsystem of a role, under the typical's name for it."""
    voting, tags = _stated(row, role)
    groups = [group for group in typical.subsystems_given() if group.role == role]
    if {tag_key(tag) for tag in tags} <= {tag.key for group in groups for tag in group.tags()}:
        tags = []  # the typical has them, perhaps with more devices in series
    if not voting and not tags:
        return []
    if not groups:
        return _subsystem(row, role)
    group, *others = [group for group in groups if not group.channels] or groups
    if others:
        raise CannotRun(
            f"{row.at(_SUBSYSTEMS[role][0])}: {typical.id} has several subsystems with `role: {role}`, and this row "
            "does not tell which tag belongs in which. Empty these cells, and add the channels after the import."
        )
    parts = [f"name: {yaml_text(group.name or ROLES[role])}"]
    if voting:
        parts.append(f"voting: {yaml_text(voting)}")
    if tags:
        parts.append(_channels(tags, voting or str(group.voting)))
    return [f"  - {{{', '.join(parts)}}}"]


def _typical_of(row: Row, project: Project) -> Typical | None:
    name = row.text("like")
    if not is_answer(name):
        return None
    typical = project.find(name, "typical")
    if isinstance(typical, Typical) and typical.serves is Function and typical.knows("subsystems"):
        return typical
    if isinstance(typical, Typical) and typical.serves in (Function, None):
        raise CannotRun(f"{row.at('like')}: {typical.id} has a mistake. Run `siltrace check`, and mend it first.")
    known = [other.id for other in project.of(Typical) if other.serves is Function]
    raise CannotRun(
        f"{row.at('like')}: the project has no typical for functions with the ID {quoted(name)}. "
        f"{suggestion(name, known)}Correct the cell, or first write it with `siltrace new typical`."
    )


def function_text(row: Row, project: Project) -> str:
    if not row.text("id"):
        raise CannotRun(f"{row.at('id')}: this row has no SIF ID. Fill it in. {skip_offer(row)}")
    keys = {
        name: row.text(name) for name in row.table.columns if name in Function.keys and name != "id" and row.text(name)
    }
    # A promise like TBD leaves its key to be filled in.
    promised = [name for name in keys if name not in ("title", "like") and not is_answer(keys[name])]
    for name in (*promised, "target_pfd"):
        keys.pop(name, None)
    if pfd := target_pfd(row):
        keys["target_pfd"] = pfd
    for name in keys.keys() & SIF_LIST.columns_in(Unit.DURATION):
        if re.fullmatch(r"[0-9.,]+", keys[name]):
            keys[name] = f"{keys[name]} {header(row.table.headers[row.table.columns[name]]).unit}".strip()
    inherited = set(project.settings.defaults.origin.typed if project.settings.defaults else ())
    keys.pop("like", None)
    if typical := _typical_of(row, project):
        keys["like"] = typical.id
        inherited |= typical.origin.typed.keys() - NEVER_GIVEN
        if inherited.isdisjoint(("revision", "part_of")):
            keys["revision"] = _FIRST_REVISION
        subsystems = [line for role in _SUBSYSTEMS for line in _subsystem_like(row, role, typical)]
    else:
        subsystems = [line for role in _SUBSYSTEMS for line in _subsystem(row, role)]
    if typical is None or "stage" not in typical.origin.typed:
        keys["stage"] = "specification"
    lines = [*opening("function", row.text("id")), *(f"{name}: {yaml_text(value)}" for name, value in keys.items())]
    stated = {*keys, *inherited, "id", "subsystems"}
    if "part_of" in inherited:
        stated.add("revision")
    lines += keys_to_fill(Function, [name for name in Function.required if name not in stated])
    lines += ["subsystems:", *subsystems] if subsystems else []
    # Whatever was not taken over word for word is kept.
    kept = {name: row.cells[index] for name, index in row.table.other_columns().items() if row.cells[index]}
    reworded = [name for name in ("inputs", "outputs") if " " in row.text(name).replace(", ", ",")]
    for name in (*reworded, *promised, "target_rrf"):
        if row.text(name):
            kept[row.table.headers[row.table.columns[name]]] = row.text(name)
    for index, written in row.table.originals.get(row.line, {}).items():
        kept[column_name(row.table.headers, index)] = written
    lines += ["custom:", *(f"  {yaml_text(name)}: {yaml_text(value)}" for name, value in kept.items())] if kept else []
    return "\n".join([*lines, "---"]) + "\n"


def _work_left(before: Project, after: Project) -> list[str]:
    """A SIF list gives no models, so it cannot connect a typical's devices to their failure data."""
    waiting = [
        function.id
        for function in after.of(Function)
        if function.key not in before.entries
        and function.origin.typical
        and any(group.design is None for group in function.subsystems)
    ]
    if not waiting:
        return []
    links = "give each function its `sheets` and `proof_tests`"
    if after.settings.derives_links:
        links = "name each function in a proof test"
    return [
        f"Still to do for {display.listed(waiting)}: put each device on a sheet's BOM with its Model, so that it gets "
        f"its failure data. Then {links}, and delete `stage: specification`."
    ]


def links_back(before: Project, after: Project) -> list[str]:
    """For each hazard, sheet or test that new functions name: the line with which it names them in return.

    What else the new functions need comes last.
    """
    lacking: dict[Entry, list[str]] = {}
    named: dict[Entry, set[Entry | None]] = {}
    for function in after.of(Function):
        for name, kind in function.links.items() if function.key not in before.entries else ():
            for other in (after.find(reference.text, kind) for reference in function.named(name)):
                if other is None or "functions" not in other.links:
                    continue
                if other not in named:
                    named[other] = {after.find(back.text, "function") for back in other.named("functions")}
                if function not in named[other]:
                    lacking.setdefault(other, []).append(function.id)
    return [
        f"{other.id} must name the new functions in return. In {other.file}, make `functions` read:\n"
        f"functions: {yaml_text([*(back.text for back in other.named('functions')), *functions])}"
        for other, functions in lacking.items()
    ] + _work_left(before, after)
