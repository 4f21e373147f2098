"""A row of a SIF list as a function at the specification stage."""

from siltrace import display
from siltrace.imports.entry_text import keys_to_fill
from siltrace.model.entry import Entry
from siltrace.model.fields import is_answer
from siltrace.model.findings import CannotRun, quoted, suggestion
from siltrace.model.function import ROLES, Function
from siltrace.model.identifiers import tag_key
from siltrace.model.paste import yaml_text
from siltrace.model.project import Project
from siltrace.model.register_rows import GROUP_COLUMNS, RegisterRow, RegisterTable, StatedGroup
from siltrace.model.typical import NEVER_GIVEN, Typical
from siltrace.reading.tables.own_words import column_name
from siltrace.scaffold.skeletons import opening

_FIRST_REVISION = "A"
_NO_GROUP = StatedGroup((), "")
_NO_KEY = ("drawing", "scenario", "service", "row", "part_of", "target_rrf", "mttfs", "bypass")
"""The columns whose words no key of a function takes as they stand."""


def _group_channels(group: StatedGroup, voting: str) -> str:
    if not group.inner_tags:
        return _channels(list(group.tags), voting)
    inner = (f"{{voting: {group.inner_voting}, channels: {yaml_text(list(tags))}}}" for tags in group.inner_tags)
    return f"channels: [{', '.join(inner)}]"


def _channels(tags: list[str], voting: str) -> str:
    """With one channel, all the devices must work: a solenoid and its valve."""
    is_series = len(tags) > 1 and voting.lower() == "1oo1"
    return f"channels: [{yaml_text(tags)}]" if is_series else f"channels: {yaml_text(tags)}"


def _subsystem(row: RegisterRow, role: str) -> list[str]:
    stated = row.groups.get(role, _NO_GROUP)
    voting = stated.voting
    lines = [f"  - name: {ROLES[role]}", f"    role: {role}", *([f"    voting: {yaml_text(voting)}"] if voting else [])]
    return [*lines, f"    {_group_channels(stated, voting)}"]


def _subsystem_like(row: RegisterRow, role: str, typical: Typical) -> list[str]:
    """What a row adds to the typical's subsystem of a role, under the typical's name for it."""
    stated = row.groups.get(role, _NO_GROUP)
    voting, tags = stated.voting, stated.each_tag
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
            f"{row.at(GROUP_COLUMNS[role][0])}: {typical.id} has several subsystems with `role: {role}`, and this row "
            "does not tell which tag belongs in which. Empty these cells, and add the channels after the import."
        )
    parts = [f"name: {yaml_text(group.name or ROLES[role])}"]
    if voting:
        parts.append(f"voting: {yaml_text(voting)}")
    if tags:
        parts.append(_group_channels(stated, voting or str(group.voting)))
    return [f"  - {{{', '.join(parts)}}}"]


def _typical_of(row: RegisterRow, project: Project) -> Typical | None:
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


def _keys(row: RegisterRow) -> dict[str, str]:
    """Each key that the row states, with its value as YAML."""
    is_state = row.value("trip_on") == "state"
    keys = {
        name: yaml_text(stated.text)
        for name in Function.keys
        if (stated := row.values.get(name)) and (is_state or not stated.is_guess)
    }
    if row.text("title"):
        keys["title"] = yaml_text(row.text("title"))
    # The devices of one channel have one action between them, which is that of the last.
    finals = row.groups.get("final", _NO_GROUP)
    beside = finals.each_tag[:-1] if finals.voting == "1oo1" and len({one.text for one in row.effects}) == 1 else []
    effects = [one for one in row.effects if one.action and one.tag not in beside]
    if effects and "action" in row.table.columns:
        keys["effects"] = f"{{{', '.join(f'{yaml_text(one.tag)}: {one.text}' for one in effects)}}}"
    for name in ("bypass", "start_override"):
        parts = [f"conditions: {keys[name]}"] if name == "bypass" and name in keys else []
        parts += [f"max_duration: {yaml_text(time)}"] if (time := row.value(f"{name}_duration")) else []
        if name in keys and row.value(name) != "none":
            keys[name] = f"{{{', '.join(parts)}}}"
            if not parts:
                del keys[name]
    return keys


def _kept(row: RegisterRow, keys: dict[str, str]) -> dict[str, str]:
    """Whatever was not taken over word for word, by its header."""
    table = row.table
    assert isinstance(table, RegisterTable)
    reworded = [name for name in ("inputs", "outputs", "reset") if " " in row.text(name).replace(", ", ",")]
    if "effects" not in keys or " " in row.text("action"):
        reworded.append("action")
    # A promise like TBD leaves its key to be filled in.
    promised = [name for name in table.columns if name in Function.keys and name not in (*keys, "id", "like")]
    names = [name for name in (*_NO_KEY, *reworded, *promised, *sorted(row.unread)) if name in table.columns]
    others = {**table.other_columns(), **table.not_understood}
    others |= {table.headers[table.columns[name]]: table.columns[name] for name in names}
    kept = {name: row.cells[index] for name, index in others.items() if row.cells[index]}
    for index, written in table.originals.get(row.line, {}).items():
        kept[column_name(table.headers, index)] = written
    return kept


def function_text(row: RegisterRow, project: Project) -> str:
    keys = _keys(row)
    kept = _kept(row, keys)
    inherited = set(project.settings.defaults.origin.typed if project.settings.defaults else ())
    keys.pop("like", None)
    if typical := _typical_of(row, project):
        keys["like"] = yaml_text(typical.id)
        inherited |= typical.origin.typed.keys() - NEVER_GIVEN
        if inherited.isdisjoint(("revision", "part_of")):
            keys["revision"] = _FIRST_REVISION
        subsystems = [line for role in GROUP_COLUMNS for line in _subsystem_like(row, role, typical)]
    else:
        subsystems = [line for role in GROUP_COLUMNS for line in _subsystem(row, role)]
    if typical is None or "stage" not in typical.origin.typed:
        keys["stage"] = "specification"
    lines = [*opening("function", row.function), *(f"{name}: {value}" for name, value in keys.items())]
    stated = {*keys, *inherited, "id", "subsystems"}
    if "trip_on" in keys:
        stated |= {"logic", "safe_state"}
    if "part_of" in inherited:
        stated.add("revision")
    lines += keys_to_fill(Function, [name for name in Function.required if name not in stated])
    lines += ["subsystems:", *subsystems] if subsystems else []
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
