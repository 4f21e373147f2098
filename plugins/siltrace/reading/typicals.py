"""Give each entry with `like` what its typical states. The entries as read are cached, so all here are copies."""

from dataclasses import replace
from typing import Any

from siltrace import display
from siltrace.model.documents import ProofTest
from siltrace.model.entry import Entry
from siltrace.model.fields import as_list
from siltrace.model.findings import BadInput, Finding, Location, nearest, quoted
from siltrace.model.function import ROLES, Function, VotingGroup
from siltrace.model.identifiers import Reference, tag_key
from siltrace.model.project import find_among
from siltrace.model.record import Origin, Record, YamlList, YamlMapping, key_spelling
from siltrace.model.rows import Table
from siltrace.model.srs import Srs
from siltrace.model.typical import NEVER_GIVEN, Typical
from siltrace.reading.files.attachments import digest
from siltrace.reading.typical_gaps import without_gaps

_MERGED_BY_ITEM = ("requirements", "outside", "effects", "untested", "references", "custom")
_COMMON_CAUSE = ("beta", "beta_d", "beta_score", "annex_d")
_CHECKLISTS = ("preparation", "restoration")


def with_typicals(entries: dict[str, Entry], findings: list[Finding], contested: set[str]) -> dict[str, Entry]:
    """The entries with what they inherit. `findings` gains the mistakes of `like`, and the reach of a typical's."""
    merged = dict(entries)
    users: dict[Typical, list[Entry]] = {entry: [] for entry in entries.values() if isinstance(entry, Typical)}
    for entry in entries.values():
        if isinstance(entry, Srs) and entry.defaults and entry.defaults.like:
            fault = BadInput("`like` cannot stand under `defaults`.", "State it in each function.")
            findings.append(fault.finding(entry.id, "like", entry.defaults.at("like")))
        if not isinstance(entry, Function | ProofTest):
            continue
        if entry.lacks("like"):
            if "like" in entry.origin.places:
                fault = BadInput("`like` has no value.", "Name a typical, or delete the line.")
                findings.append(fault.finding(entry.id, "like", entry.at("like")))
                merged[entry.key] = _without_typical(entry)
            continue
        typical = find_among(entries, entry.like.text, "typical") if entry.like else None
        if isinstance(typical, Typical):
            users[typical].append(entry)
        else:
            merged[entry.key] = _without_typical(entry)  # the link has its own finding
    for as_read, its_users in users.items():
        typical = without_gaps(as_read, entries, findings)
        mistakes = [index for index, finding in enumerate(findings) if _is_mistake_in(finding, typical)]
        is_sound = not mistakes and typical.key not in contested
        tables = [_outside_the_text(table) for table in typical.content.tables]
        for entry in its_users:
            merged[entry.key] = _merged(entry, typical, tables, findings, is_sound=is_sound)
        functions = [Reference(user.id, user.key, user.at("like")) for user in its_users if isinstance(user, Function)]
        merged[typical.key] = typical.model_copy(update={"origin": replace(typical.origin, used_by=tuple(functions))})
        reached = _functions_reached(its_users, merged) if mistakes else []
        for index in mistakes if reached else ():
            problem = f"{findings[index].problem} This reaches {display.counted(len(reached), 'function')}."
            findings[index] = replace(findings[index], problem=problem, also_on=tuple(reached))
    return merged


def _is_mistake_in(finding: Finding, typical: Typical) -> bool:
    """A table or column that is merely not read leaves the rest whole."""
    return finding.entry == typical.id and finding.severity == "error" and finding.rule != "unread-content"


def _functions_reached(users: list[Entry], entries: dict[str, Entry]) -> list[str]:
    """The IDs of the functions that are like a typical, or have a test that is."""
    reached: list[Entry | None] = []
    for user in users:
        if isinstance(user, Function):
            reached.append(user)
        else:
            reached += [find_among(entries, name.text, "function") for name in entries[user.key].named("functions")]
    return list(dict.fromkeys(function.id for function in reached if isinstance(function, Function)))


def _outside_the_text(table: Table) -> Table:
    """A typical's table as its tests hold it: its lines are not among theirs."""
    copy = replace(table, span=None)
    copy.rows = [replace(row, table=copy) for row in table.rows]
    return copy


def _without_typical(entry: Entry) -> Entry:
    """Whatever a lost typical might have given is unread, which is not the same as missing."""
    own = entry.origin
    unknown = entry.keys.keys() - own.typed.keys() - NEVER_GIVEN - Entry.keys.keys()
    if own.typed.keys().isdisjoint(("part_of", "revision")):
        unknown.add("part_of")
    origin = replace(own, unread=own.unread | unknown, has_unknown_key=True)
    values: dict[str, Any] = {"origin": origin}
    if isinstance(entry, Function):
        origin.unread.add("subsystems")
        values["subsystems"] = ()
    else:
        values["content"] = replace(entry.content, complete=False)
    return entry.model_copy(update=values)


def _merged(entry: Entry, typical: Typical, tables: list[Table], findings: list[Finding], *, is_sound: bool) -> Entry:
    if typical.serves is not type(entry):
        if typical.serves:
            problem = f"{typical.id} is a typical for a {typical.serves.about.noun}, not for a {entry.about.noun}."
            fault = BadInput(problem, f"Name a typical that has `for: {entry.about.name}`.", rule="broken-link")
            findings.append(fault.finding(entry.id, typical.id, entry.at("like")))
        return _without_typical(entry)

    origin, values = _inheritance(entry, typical, entry.keys.keys() - NEVER_GIVEN)
    origin.typical, origin.typical_tables = typical.id, frozenset(tables)
    origin.has_unknown_key |= not is_sound
    for name in _MERGED_BY_ITEM:
        if name in entry.keys and name in typical.origin.typed and entry.knows(name):
            values[name] = _items(name, entry, typical, origin)
    if isinstance(entry, Function):
        values["subsystems"] = _subsystems_or_none(entry, typical, origin, findings)
    else:
        values |= {name: _checklist(name, entry, typical, origin) for name in _CHECKLISTS}
    content = entry.content
    values["content"] = replace(
        content,
        tables=[*tables, *content.tables],
        complete=content.complete and (isinstance(entry, Function) or (is_sound and typical.content.complete)),
        digest=digest(f"{content.digest} {typical.content.digest}".encode()),
    )
    return entry.model_copy(update=values | {"origin": origin})


def _inheritance(record: Record, giver: Record, names: set[str]) -> tuple[Origin, dict[str, Any]]:
    """A record's origin once it has taken those of these keys that it does not state, and their values."""
    own, given = record.origin, giver.origin
    left_out = names - own.typed.keys() - own.unread
    taken = [name for name in given.typed if name in left_out]
    origin = Origin(
        own.where,
        places={name: given.places[name] for name in taken} | own.places,
        typed={name: given.typed[name] for name in taken} | own.typed,
        unread=own.unread | (given.unread & left_out),
        has_unknown_key=own.has_unknown_key or given.has_unknown_key,
        from_typical=frozenset(taken),
    )
    return origin, {name: getattr(giver, name) for name in taken}


def _items(name: str, entry: Entry, typical: Typical, origin: Origin) -> dict[Any, Any]:
    """The typical's items that the entry does not restate, and then the entry's own."""

    def identity(item: str | Reference) -> str:
        return item.key if isinstance(item, Reference) else item

    own = getattr(entry, name)
    if not typical.knows(name):
        origin.unread.add(name)
    restated = set(map(identity, own))
    taken = {item: value for item, value in getattr(typical, name).items() if identity(item) not in restated}
    labels = [item.text if isinstance(item, Reference) else item for item in taken]
    origin.from_typical |= {f"{name}.{label}" for label in labels}
    if taken and own:
        given, stated = typical.origin.typed[name], entry.origin.typed[name]
        typed = YamlMapping({item: given[item] for item in given if item in labels or key_spelling(item) in labels})
        typed.update(stated)
        typed.where, typed.places = stated.where, given.places | stated.places
        origin.typed[name] = typed
    elif taken:
        origin.typed[name] = typical.origin.typed[name]
    return {**taken, **own}


def _checklist(name: str, test: Entry, typical: Typical, origin: Origin) -> list[str]:
    """The typical's steps and then the test's own, so that a test cannot drop a precaution by adding one."""
    given, own = getattr(typical, name), getattr(test, name)
    if given and name in test.origin.typed:
        typed = YamlList([*as_list(typical.origin.typed[name]), *as_list(test.origin.typed[name])])
        typed.where = test.at(name)
        origin.typed[name] = typed
    return [*given, *own]


def _subsystems_or_none(
    function: Function, typical: Typical, origin: Origin, findings: list[Finding]
) -> tuple[VotingGroup, ...]:
    """The merged subsystems. If any cannot be placed, they are all unread."""
    given = typical.subsystems_given()
    is_readable = function.knows("subsystems") and typical.knows("subsystems")
    if is_readable and not given:
        return function.subsystems
    if is_readable and all(group.knows("name") for group in (*given, *function.subsystems)):
        try:
            groups = _subsystems(function, given, typical.id)
        except BadInput as fault:
            findings.append(fault.finding(function.id, "subsystems", function.at("subsystems")))
        else:
            origin.typed["subsystems"] = [group.origin.typed for group in groups]
            names = function.model_copy(update={"subsystems": groups}).subsystem_names()
            for name, group in zip(names, groups, strict=True):
                origin.from_typical |= {f"subsystems.{name}.{key}" for key in group.origin.from_typical}
            return groups
    origin.unread.add("subsystems")
    if "fmeas" not in origin.typed:
        origin.unread.add("fmeas")  # only its devices could tell whether it needs one
    return ()


def _name(group: VotingGroup) -> str:
    return group.name or ROLES.get(group.role or "", "")


def _subsystems(function: Function, given: tuple[VotingGroup, ...], typical: str) -> tuple[VotingGroup, ...]:
    """The typical's subsystems with what the function states of each, and then the function's further ones."""
    names = [tag_key(_name(group)) for group in given]
    stated: dict[str, VotingGroup] = {}
    further = []
    for group in function.subsystems:
        name = tag_key(_name(group))
        if not name or name not in names:
            further.append(group)
        elif name in stated or names.count(name) > 1:
            problem = f"Two subsystems are called {quoted(_name(group))}, here or in {typical}."
            raise BadInput(problem, "Give each its own `name`.", line=group.where.line)
        else:
            stated[name] = group
    unnamed = [_name(group) for group, name in zip(given, names, strict=True) if name not in stated]
    for group in further:
        _refuse_near_miss(group, unnamed, given, typical)
    where = function.at("subsystems", "like")
    groups = [_group(stated.get(name), group, typical, where) for group, name in zip(given, names, strict=True)]
    return (*groups, *further)


def _refuse_near_miss(group: VotingGroup, unnamed: list[str], given: tuple[VotingGroup, ...], typical: str) -> None:
    """A mistyped name would add a subsystem, and leave the one that was meant as the typical has it."""
    problem = f"{typical} has no subsystem {quoted(_name(group))}."
    if meant := nearest(_name(group), unnamed):
        hint = f"Did you mean {quoted(meant)}? If this is a further subsystem, also list `- name: {meant}`."
        raise BadInput(problem, hint, line=group.where.line)
    if group.lacks("role"):
        hint = f"Give one of its names ({', '.join(map(_name, given))}), or a `role` if this is a further subsystem."
        raise BadInput(problem, hint, line=group.where.line)


def _group(own: VotingGroup | None, given: VotingGroup, typical: str, where: Location) -> VotingGroup:
    """What a subsystem still lacks is the function's to give, so its place is in the function's file."""
    own = own or given.model_copy(update={"origin": Origin(where)})
    origin, values = _inheritance(own, given, set(VotingGroup.keys))
    origin.typical = typical
    group = own.model_copy(update=values | {"origin": origin, "name": given.name or own.name})
    if not group.voting.is_any:
        return group
    return group.model_copy(update={"channels": tuple(_with_beta(one, given, typical) for one in group.channels)})


def _with_beta(channel: Any, given: VotingGroup, typical: str) -> Any:
    """A vote of `any` has no redundancy of its own. The typical's β is for the votes inside it."""
    if not isinstance(channel, VotingGroup) or not all(map(channel.lacks, _COMMON_CAUSE)):
        return channel
    origin, values = _inheritance(channel, given, set(_COMMON_CAUSE))
    origin.typical = typical
    return channel.model_copy(update=values | {"origin": origin})
