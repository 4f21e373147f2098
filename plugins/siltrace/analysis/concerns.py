"""The part of a neighbour that concerns an entry: the whole of it, less what is plainly other functions' business."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.dependencies import Dependencies, digests_of
from siltrace.analysis.meaning import Field, meaning_of
from siltrace.model.documents import Data, Fmea, ProofTest, Sheet
from siltrace.model.entry import SIGNED_KEYS, Entry
from siltrace.model.function import Function
from siltrace.model.hazard import Hazard, Scenario
from siltrace.model.hazop import HazopRow
from siltrace.model.identifiers import Reference
from siltrace.model.lopa_rows import LopaRow
from siltrace.model.rows import BomRow, DataRow, Row, StepRow, WorksheetRow
from siltrace.model.scenario_names import scenario_key
from siltrace.model.srs import Srs
from siltrace.model.typical import Typical

Functions = set[Function]
_WHERE_ROWS_STAND = ("header_row", "last_row")
"""These move as a shared table grows. The rows that they choose count for themselves."""


class Concerns:
    """Cuts an entry's neighbours down to its own share of them."""

    def __init__(self, analysis: Analysis, dependencies: Dependencies) -> None:
        self._analysis, self._plant, self._dependencies = analysis, analysis.plant, dependencies
        self._whole: dict[Entry, dict[str, str]] = {}
        self._owners_of_rows: dict[Entry, list[tuple[Row, Functions | None]]] = {}

    def digests(self, entry: Entry, neighbour: Entry) -> dict[str, str]:
        """A short digest of each key and row of the entry's share. Users have these stored."""
        functions = set(self._plant.functions_served(entry))
        if isinstance(neighbour, Function) or not functions:
            return self.whole(neighbour)
        share = neighbour.model_copy(update=self._keys(entry, neighbour, functions))
        meaning = meaning_of(share, self._rows(entry, neighbour, functions))
        return digests_of({key: _by_setting(field) for key, field in meaning.items() if _counts(field)})

    def whole(self, entry: Entry) -> dict[str, str]:
        if entry not in self._whole:
            self._whole[entry] = digests_of(meaning_of(entry))
        return self._whole[entry]

    def that_count(self, entry: Entry, neighbour: Entry, parts: list[str]) -> list[str]:
        """Of the parts that changed. It is judged now, so that a record holds when a document comes to be shared."""
        signatures = self._others_signatures(entry, neighbour) if parts else set()
        return [part for part in parts if part not in signatures and not _is_overridden(entry, neighbour, part)]

    def _others_signatures(self, entry: Entry, neighbour: Entry) -> set[str]:
        """A shared document is signed anew for anyone's change, so its signatures say nothing of this entry's share."""
        own = self._plant.functions_served(entry)
        users = () if isinstance(neighbour, Function) else self._dependencies.reached_by(neighbour)
        if getattr(neighbour, "part_of", None):
            return set(SIGNED_KEYS)
        if not own or all(user in own for user in users if isinstance(user, Function)):
            return set()
        # Of a drawing that is kept elsewhere, the revision is all that can be seen.
        is_unseen = isinstance(neighbour, Sheet) and neighbour.drawing and not neighbour.content.drawing_digest
        return set(SIGNED_KEYS) - ({"revision"} if is_unseen else set())

    def _keys(self, entry: Entry, neighbour: Entry, functions: Functions) -> dict[str, Any]:
        """The neighbour's lists, without the items of other functions."""
        keys: dict[str, Any] = {}
        for name, kind in neighbour.links.items():
            if type(getattr(neighbour, name, None)) is tuple:
                keys[name] = self._links(getattr(neighbour, name), kind, functions)
        if isinstance(neighbour, Sheet | Fmea):
            exclusions = neighbour.exclusions.items()
            keys["exclusions"] = {tag: why for tag, why in exclusions if _is_for(self._users([tag]), functions)}
        if isinstance(neighbour, Hazard):
            scenarios, trees = neighbour.scenarios, neighbour.event_trees
            keys["scenarios"] = tuple(one for one in scenarios if self._scenario_users[one] & functions)
            keys["event_trees"] = tuple(
                tree for tree in trees if self._named(barrier.function for barrier in tree.barriers) & functions
            )
        test = neighbour if isinstance(neighbour, ProofTest) else entry
        if isinstance(test, ProofTest) and isinstance(neighbour, ProofTest | Typical):
            keys["untested"] = {
                item: why
                for item, why in self._plant.untested_items(test).items()
                if item in vars(neighbour)["untested"]
                and _is_for(self._users(mode.tag for mode in self._plant.modes_named(test, item.key)), functions)
            }
        if isinstance(neighbour, Srs):
            case = {other.key for other in (entry, neighbour, *self._dependencies.of(entry))}
            case |= {other.key for other in self._plant.neighbours(entry)}
            keys["deviations"] = tuple(one for one in neighbour.deviations if not one.entry or one.entry.key in case)
        return keys

    def _links(self, references: tuple[Reference, ...], kind: str, functions: Functions) -> tuple[Reference, ...]:
        kept = []
        for reference in references:
            other = self._plant.project.find(reference.text, kind)
            if other is None or _is_for(set(self._plant.functions_served(other)) or None, functions):
                kept.append(reference)
        return tuple(kept)

    def _rows(self, entry: Entry, neighbour: Entry, functions: Functions) -> Iterator[Row]:
        """A row that lists several devices or functions is left with those of the share."""
        if isinstance(neighbour, Typical) and isinstance(entry, ProofTest):
            taken = {step.row.at() for step in self._plant.steps[entry]}
            yield from (row for row in neighbour.rows(Row) if row.at() in taken)
            return
        if neighbour not in self._owners_of_rows:
            self._owners_of_rows[neighbour] = list(self._owned_rows(neighbour))
        for row, owners in self._owners_of_rows[neighbour]:
            if not _is_for(owners, functions):
                continue
            if not isinstance(row, BomRow | DataRow | WorksheetRow | StepRow):
                yield row
                continue
            tags = tuple(tag for tag in row.tags if _is_for(self._users([tag]), functions)) or row.tags
            if isinstance(row, BomRow):
                yield replace(row, tags=tags, functions=self._links(row.functions, "function", functions))
            else:
                yield replace(row, tags=tags)

    def _owned_rows(self, entry: Entry) -> Iterator[tuple[Row, Functions | None]]:
        """Each row with the functions that it is about. None stands for all, as it does wherever there is doubt."""
        if isinstance(entry, ProofTest):
            for step in self._plant.steps[entry]:
                tags = [*step.row.tags, *(mode.tag for mode in self._plant.modes_revealed(step))]
                for model in () if step.row.tags else step.row.models:
                    known = self._plant.models.get(model.key)
                    tags += [part.tag for part in known.parts] if known else [model]
                yield step.row, self._users(tags)
        elif isinstance(entry, Hazard):
            yield from self._study_rows(entry)
        else:
            for row in entry.rows(Row):
                if isinstance(entry, Data):
                    yield row, self._data_users.get(row, set())
                else:
                    yield row, self._users(row.tags) if isinstance(row, BomRow | WorksheetRow) else None

    def _study_rows(self, hazard: Hazard) -> Iterator[tuple[Row, Functions | None]]:
        by_name: dict[str, Functions] = {}
        for scenario in hazard.scenarios:
            by_name.setdefault(scenario_key(scenario.name), set()).update(self._scenario_users[scenario])
        by_consequence: dict[object, Functions] = {}
        for hazop in hazard.rows(HazopRow):
            users = by_consequence.setdefault(hazop.outline, set())
            users |= self._named(hazop.functions) | by_name.get(scenario_key(hazop.scenario), set())
        name = ""
        for row in hazard.rows(Row):
            if isinstance(row, LopaRow):
                name = row.text("scenario") or name  # an empty cell continues the one above
                yield row, by_name.get(scenario_key(name))
            else:
                yield row, by_consequence[row.outline] if isinstance(row, HazopRow) else None

    def _named(self, references: Iterable[Reference | None]) -> Functions:
        return {function for one in references if (function := self._plant.resolve(one, Function))}

    def _users(self, tags: Iterable[Reference]) -> Functions | None:
        """A device that is nobody's may be anybody's."""
        users = [self._device_users.get(tag.key, set()) for tag in tags]
        if not users or not all(users):
            return None
        return users[0] if len(users) == 1 else set().union(*users)

    @cached_property
    def _scenario_users(self) -> dict[Scenario, Functions]:
        """The function that each scenario sizes, and those that it credits."""
        users = {}
        for hazard in self._plant.project.of(Hazard):
            for scenario in hazard.scenarios:
                credited = [credit.function for cause in scenario.causes for credit in cause.layers]
                users[scenario] = self._named([scenario.function, *credited])
        return users

    @cached_property
    def _device_users(self) -> dict[str, Functions]:
        users: dict[str, Functions] = {}
        for function in self._analysis.verifications:
            for key in devices_named(self._analysis, function):
                users.setdefault(key, set()).add(function)
        for key, parts in self._plant.parts.items():
            for part in parts:
                users.setdefault(key, set()).update(self._plant.served_by(part))
        return users

    @cached_property
    def _data_users(self) -> dict[Row, Functions]:
        users: dict[Row, Functions] = {}
        for key, functions in self._device_users.items():
            for record in self._plant.written_records(key):
                users.setdefault(record.row, set()).update(functions)
        return users


def devices_named(analysis: Analysis, function: Function) -> set[str]:
    """The keys of the devices that a function or its failure modes speak of."""
    tags = [*function.effects, *function.outside, *function.second_shutoff]
    tags += [tag for group in function.groups() for tag in group.second_shutoff]
    tags += [mode.tag for mode in analysis.plant.modes_of(function)]
    return {*analysis.plant.devices(function), *(tag.key for tag in tags)}


def _is_for(owners: Functions | None, functions: Functions) -> bool:
    return owners is None or not owners.isdisjoint(functions)


def _counts(field: Field) -> bool:
    return field.is_row or field.part not in _WHERE_ROWS_STAND


def _by_setting(field: Field) -> Field:
    """Each of the SRS entry's `defaults` is a part of its own, as each is inherited on its own."""
    if field.part != "defaults" or field.is_row:
        return field
    depth = 3 if field.label.startswith("defaults.requirements.") else 2
    return field._replace(part=".".join(field.label.split(".", 2)[:depth]))


def _is_overridden(entry: Entry, neighbour: Entry, part: str) -> bool:
    """Whether a setting of the SRS entry or a typical does not reach the entry."""
    if isinstance(neighbour, Srs) and part.startswith("defaults."):
        name = part.removeprefix("defaults.")
        if not isinstance(entry, Function):
            return True  # a hazard sees the defaults in its functions
        topic = name.removeprefix("requirements.")
        is_stated = topic in entry.requirements if topic != name else name in entry.origin.typed
        return is_stated and name not in entry.origin.inherited
    if isinstance(neighbour, Typical) and part in entry.origin.typed and part not in Entry.keys:
        return not is_inherited(entry, part) and part not in ("subsystems", "untested", "outside", "requirements")
    return False


def is_inherited(entry: Entry, name: str) -> bool:
    """Whether an entry takes a key, or any part of it, from its typical or the SRS entry."""
    return any(taken.partition(".")[0] == name for taken in entry.origin.inherited | entry.origin.from_typical)
