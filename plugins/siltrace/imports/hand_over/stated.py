"""Join the rows of the SIF list and the matrix by function. Where they differ the list holds, and a check says so."""

import re
from dataclasses import dataclass, field

from siltrace.imports.hand_over.finding import Register
from siltrace.model.identifiers import id_key, is_usable_id, tag_key
from siltrace.model.register_rows import RegisterRow, StatedEffect, StatedGroup


@dataclass(eq=False)
class StatedFunction:
    id: str
    listed: list[RegisterRow] = field(default_factory=list)
    """Its rows in the SIF list."""
    causes: list[RegisterRow] = field(default_factory=list)
    """Its rows in the matrix."""

    @property
    def rows(self) -> list[RegisterRow]:
        return [*self.listed, *self.causes]

    def value(self, key: str) -> str:
        """What a cell states goes before what is taken from a description."""
        stated = [row.values[key] for row in self.rows if key in row.values]
        texts = [_with_a_point(value.text) for value in sorted(stated, key=lambda value: value.is_guess)] or [""]
        # The matrix's `1150 psig` settles what the list means by `1,150 psig`.
        return plain if (plain := texts[0].replace(",", "")) in texts else texts[0]

    def groups(self, role: str) -> list[StatedGroup]:
        """Those of the list, or else those of the matrix."""
        return [row.groups[role] for row in self.rows_with(role)]

    def rows_with(self, role: str) -> list[RegisterRow]:
        for rows in (self.listed, self.causes):
            having = {row.groups[role].tags: row for row in rows[::-1] if role in row.groups and row.groups[role].tags}
            if having:
                return sorted(having.values(), key=rows.index)
        return []

    def voting_of(self, role: str, group: StatedGroup) -> str:
        """A list may leave the vote to the matrix."""
        others = (row.groups[role] for row in self.rows if role in row.groups)
        alike = (other.voting for other in others if not other.tags or _keys(other.each_tag) == _keys(group.each_tag))
        return group.voting or next(filter(None, alike), "")

    @property
    def effects(self) -> list[StatedEffect]:
        effects: dict[str, StatedEffect] = {}
        for effect in (effect for row in self.rows for effect in row.effects):
            if tag_key(effect.tag) not in effects or not effects[tag_key(effect.tag)].action:
                effects[tag_key(effect.tag)] = effect
        return list(effects.values())


def _with_a_point(text: str) -> str:
    """`6,5 barg` is 6.5 barg. `1,150 psig` could be two things, and stays for the check to refuse."""
    return re.sub(r"^(-?[0-9]+),(?=[0-9]{1,2}\b|(?<=^0,)[0-9])", r"\1.", text)


def _keys(tags: list[str]) -> set[str]:
    return set(map(tag_key, tags))


def stated_functions(registers: list[Register]) -> tuple[list[StatedFunction], list[RegisterRow]]:
    """The functions, and the causes of the matrix that belong to none."""
    functions: dict[str, StatedFunction] = {}
    by_sensor: dict[str, list[StatedFunction]] = {}
    others = []
    for row in (row for one in registers if not one.table.is_matrix for row in one.table.records):
        if is_usable_id(row.function):
            function = functions.setdefault(id_key(row.function), StatedFunction(row.function))
            function.listed.append(row)
            for key in _keys(row.sensors):
                by_sensor.setdefault(key, []).append(function)
    has_list = bool(functions)
    for row in (row for one in registers if one.table.is_matrix for row in one.table.records):
        if "id" not in row.table.columns and (owner := _owner(row, by_sensor)):
            owner.causes.append(row)
        elif id_key(row.function) in functions or (is_usable_id(row.function) and not has_list):
            functions.setdefault(id_key(row.function), StatedFunction(row.function)).causes.append(row)
        elif not row.function:
            others.append(row)
    return list(functions.values()), others


def _owner(cause: RegisterRow, by_sensor: dict[str, list[StatedFunction]]) -> StatedFunction | None:
    """In a matrix without IDs: the one function with these sensors. A high and a low trip may share theirs."""
    owners = list(dict.fromkeys(function for key in _keys(cause.sensors) for function in by_sensor.get(key, [])))
    for key in ("setpoint", "trip_on"):
        if len(owners) > 1 and cause.value(key):
            owners = [one for one in owners if tag_key(one.value(key)) == tag_key(cause.value(key))] or owners
    return owners[0] if len(owners) == 1 else None
