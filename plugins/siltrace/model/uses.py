"""Which functions use a device, where no Functions cell says so."""

import re
from collections.abc import Iterator

from siltrace.model.documents import Fmea
from siltrace.model.entry import Entry
from siltrace.model.function import Function
from siltrace.model.identifiers import Reference, tag_key
from siltrace.model.project import find_among
from siltrace.model.rows import WorksheetRow

_WORD = re.compile(r"[^\s,;:()\[\]\"']{2,48}")


def words_in_causes(row: WorksheetRow) -> Iterator[Reference]:
    """Each word of its root causes. Any of them may be a device's tag."""
    where = row.at("causes")
    for cause in row.causes:
        for word in _WORD.findall(cause.text):
            word = word.rstrip(".")
            yield Reference(word, tag_key(word), where)


def wired_into(function: Function) -> set[str]:
    """The keys of the devices in its channels and effects."""
    return {tag.key for group in function.subsystems for tag in group.tags()} | {tag.key for tag in function.effects}


def knows_wiring(function: Function) -> bool:
    """False if a reported mistake may hide a device of its channels or effects."""
    if any(record.origin.has_unknown_key for record in (function, *function.groups())):
        return False
    return function.knows("subsystems", "effects") and all(group.knows("channels") for group in function.groups())


def analysed_for(fmea: Fmea, entries: dict[str, Entry]) -> dict[str, list[Function]]:
    """Each device that an FMEA names, with its functions: those that have it wired in, or else all of them."""
    named = (find_among(entries, reference.text, "function") for reference in fmea.function)
    functions = [function for function in named if isinstance(function, Function)]
    wired: dict[str, list[Function]] = {}
    for function in functions:
        for key in wired_into(function):
            wired.setdefault(key, []).append(function)
    tags = [*fmea.exclusions]
    for row in fmea.rows(WorksheetRow):
        tags += [*row.tags, *words_in_causes(row)]
    return {tag.key: wired.get(tag.key, functions) for tag in tags if functions}


def users_by_device(entries: dict[str, Entry]) -> dict[str, set[Function]]:
    """The functions that have each device in a channel, an effect or an FMEA, or name it under another key."""
    users: dict[str, set[Function]] = {}
    for entry in entries.values():
        if isinstance(entry, Function):
            named = [*entry.second_shutoff, *(entry.start_override.device if entry.start_override else ())]
            named += [tag for group in entry.groups() for tag in group.second_shutoff]
            for key in (*wired_into(entry), *entry.left_outside, *(tag.key for tag in named)):
                users.setdefault(key, set()).add(entry)
        elif isinstance(entry, Fmea):
            for key, functions in analysed_for(entry, entries).items():
                users.setdefault(key, set()).update(functions)
    return users
