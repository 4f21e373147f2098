"""Write one difference into a function's own file. What it inherits is overridden, never changed at its source."""

from typing import Any

from siltrace.analysis.registers import Difference
from siltrace.editing.keys import Named, Step, plain, value_at, with_value, without
from siltrace.model.findings import BadInput
from siltrace.model.function import ROLES, Function, VotingGroup
from siltrace.model.identifiers import tag_key
from siltrace.model.record import Record, key_spelling

KeyPath = tuple[Step, ...]


def with_difference(data: bytes, difference: Difference) -> bytes:
    """The function's file with the register's value, or BadInput."""
    function, key = difference.function, difference.key
    path: KeyPath = (key,)
    if difference.group is not None:
        data, group_path = _own_group(data, function, difference.group)
        path = (*group_path, key)
    elif difference.device:
        path = (key, difference.device)
        if key != "effects" or key in function.origin.inherited:  # a typical's effects are merged item by item
            data = _with_own_copy(data, (), function, key)
    if difference.value is not None:
        return with_value(data, path, difference.value)
    if value_at(data, path) is None:
        typical = function.origin.typical
        raise BadInput(f"It comes from {typical}.", "Move it from there to the functions that keep it.")
    return without(data, path)


def _with_own_copy(data: bytes, path: KeyPath, record: Record, key: str) -> bytes:
    """A key of the function's own replaces the whole of an inherited one, so the rest of that must come along."""
    if key in record.origin.typed and value_at(data, (*path, key)) is None:
        return with_value(data, (*path, key), plain(record.origin.typed[key]))
    return data


def _way_to(group: VotingGroup, among: list[VotingGroup]) -> list[VotingGroup]:
    """The groups from the outermost down to this one."""
    for one in among:
        if one is group:
            return [one]
        if below := _way_to(group, one.subgroups()):
            return [one, *below]
    return []


def _own_group(data: bytes, function: Function, group: VotingGroup) -> tuple[bytes, KeyPath]:
    """The file with all that leads to this group, and the group's path."""
    if "subsystems" in function.origin.inherited:
        data = _with_own_copy(data, (), function, "subsystems")
    outer, *inner_groups = _way_to(group, list(function.subsystems))
    path: KeyPath = ("subsystems", _subsystem_step(_list_at(data, ("subsystems",)), function, outer))
    for inner in inner_groups:
        data = _with_own_copy(data, path, outer, "channels")
        # A shorthand like LT-1A/B is one item for two channels, so only the nested groups are counted.
        channels = _list_at(data, (*path, "channels"))
        nested = [position for position, channel in enumerate(channels) if isinstance(channel, dict)]
        number = [one is inner for one in outer.subgroups()].index(True)
        path, outer = (*path, "channels", nested[number]), inner
    return data, path


def _list_at(data: bytes, path: KeyPath) -> list[Any]:
    items = value_at(data, path) or []
    if not isinstance(items, list):
        raise BadInput(f"`{path[-1]}` is not written as a list.", "Change it by hand.")
    return items


def _subsystem_step(written: list[Any], function: Function, subsystem: VotingGroup) -> Step:
    """A typical's subsystem is known by its name. The function's further ones keep their order."""
    names = []
    for item in written:
        keys = {key_spelling(key): str(value) for key, value in item.items()}
        names.append(tag_key(_name(keys.get("name", ""), keys.get("role"))))
    if subsystem.origin.typical:
        name = _name(subsystem.name, subsystem.role)
        return names.index(tag_key(name)) if tag_key(name) in names else Named(name)
    given = {tag_key(_name(one.name, one.role)) for one in function.subsystems if one.origin.typical}
    further = [position for position, name in enumerate(names) if name not in given]
    return further[[one is subsystem for one in function.subsystems if not one.origin.typical].index(True)]


def _name(name: str, role: str | None) -> str:
    return name or ROLES.get((role or "").lower(), "")
