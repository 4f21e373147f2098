"""The plant's devices: their BOM rows, their failure data, and the functions that use them."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from siltrace.analysis.first_use import OnFirstUse
from siltrace.analysis.graph import Edge
from siltrace.analysis.inherited_cells import with_cells_of_model
from siltrace.analysis.links import Links
from siltrace.analysis.systems import Owner, owner_of
from siltrace.model.documents import Data, Fmea, Sheet
from siltrace.model.entry import Entry
from siltrace.model.function import Function
from siltrace.model.identifiers import Reference, natural_order, tag_key
from siltrace.model.project import Project, in_order
from siltrace.model.rows import BomRow, DataRow, ModeRow, WorksheetRow
from siltrace.model.tags import bare
from siltrace.model.uses import users_by_device, words_in_causes

DEVICE_COLUMNS = ("model", "type", "sc")
"""The cells of a BOM that decide a device's figures, and so must agree on every sheet that shows it."""


class Part(NamedTuple):
    """A device on a BOM."""

    sheet: Sheet
    row: BomRow
    tag: Reference


class DataRecord(NamedTuple):
    """A row of failure data."""

    entry: Data
    row: DataRow


class Placing(NamedTuple):
    """A device's place in a function."""

    role: str | None
    tag: Reference


class DeviceModel(NamedTuple):
    """A make of device, with its failure data and all that is built from it."""

    key: str
    name: str
    records: list[DataRecord]
    fmeas: list[Fmea]
    parts: list[Part]
    """One for each tag."""
    functions: list[Function]
    """Those that have one of the parts in a channel."""


class PartIndex:
    """Finds the devices on a BOM that serve a function, without a scan of the others'."""

    def __init__(self, links: "Devices", is_wanted: Callable[[Part], bool]) -> None:
        self._links, self._is_wanted = links, is_wanted
        self._parts = OnFirstUse(links.project.of(Sheet), self._by_function)

    def _by_function(self, sheet: Sheet) -> dict[Function | None, dict[int, Part]]:
        """By their position. Those under None serve every function on their sheet."""
        parts: dict[Function | None, dict[int, Part]] = {}
        for position, part in enumerate(filter(self._is_wanted, parts_on(sheet))):
            functions = self._links.given_to(part)
            for function in (None,) if functions is None else functions:
                parts.setdefault(function, {})[position] = part
        return parts

    def on(self, sheet: Sheet, function: Function) -> list[Part]:
        found = self._parts[sheet].get(function, {})
        if self._links.are_linked(sheet, function):
            found = found | self._parts[sheet].get(None, {})
        return [found[position] for position in sorted(found)]

    def has_any(self, sheet: Sheet, function: Function) -> bool:
        return function in self._parts[sheet] or None in self._parts[sheet]

    def serving(self, function: Function) -> list[Part]:
        """On all of its sheets."""
        return [part for sheet in self._links.linked(function, Sheet) for part in self.on(sheet, function)]


def parts_on(sheet: Sheet) -> list[Part]:
    return [Part(sheet, row, tag) for row in sheet.rows(BomRow) for tag in row.tags]


class Devices(Links):
    """The linked entries, with the devices that they list, use and give data for."""

    def __init__(self, project: Project) -> None:
        super().__init__(project)
        self.parts: dict[str, list[Part]] = {}
        self.data_by_tag: dict[str, list[DataRecord]] = {}
        self.data_by_model: dict[str, list[DataRecord]] = {}
        self._completed: dict[tuple[DataRow, DataRow], DataRow] = {}
        self._placings: dict[Function, dict[str, Placing]] = {}
        self.fmeas_by_model: dict[str, list[Fmea]] = {}
        self._first_stating: dict[str, dict[str, Part]] = {}
        self._exclusions: dict[Sheet | Fmea, dict[str, str]] = {}
        self._owners: dict[str, Owner] = {}
        self._named_by = users_by_device(project.entries) if self.settings.derives_links else {}
        for fmea in project.of(Fmea):
            if fmea.model:
                self.fmeas_by_model.setdefault(tag_key(fmea.model), []).append(fmea)
        for sheet in project.of(Sheet):
            self._add_bom(sheet)
        for data in project.of(Data):
            self._add_data(data)
        for function in project.of(Function):
            self._add_channels(function)
        self._derive(self._uses_of_model_fmeas())

    def _uses_of_model_fmeas(self) -> Iterator[tuple[Function, Fmea]]:
        for function, placings in self._placings.items():
            for key in placings:
                for fmea in self.model_fmeas(key):
                    yield function, fmea

    def _add_bom(self, sheet: Sheet) -> None:
        for part in parts_on(sheet):
            self.parts.setdefault(part.tag.key, []).append(part)
            self.graph.add(sheet, Edge.LISTS_ON_BOM, part.tag.key)
            stating = self._first_stating.setdefault(part.tag.key, {})
            for column in DEVICE_COLUMNS:
                if part.row.text(column):
                    stating.setdefault(column, part)

    def _add_data(self, data: Data) -> None:
        for row in data.rows(DataRow):
            for tag in row.tags:
                self.data_by_tag.setdefault(tag.key, []).append(DataRecord(data, row))
            if row.text("model") and not row.tags:
                self.data_by_model.setdefault(tag_key(row.text("model")), []).append(DataRecord(data, row))

    def _add_channels(self, function: Function) -> None:
        placings = self._placings[function] = {}
        for group in function.subsystems:
            for tag in group.tags():
                # A device counts as a logic solver only if it has no other role in the function.
                if tag.key not in placings or placings[tag.key].role == "logic":
                    placings[tag.key] = Placing(group.role, tag)
        for key in placings:
            self.graph.add(function, Edge.HAS_IN_CHANNEL, key)
            for record in self.written_records(key):
                self.graph.add(key, Edge.HAS_DATA, record.entry)

    def has_device(self, key: str) -> bool:
        """Whether a BOM, a channel or a worksheet has this tag."""
        return key in self.graph

    def part(self, key: str) -> Part | None:
        """A device's first BOM row. Other sheets may show it too."""
        if key not in self.parts:
            return None
        return self.parts[key][0]

    def tags_on(self, sheet: Entry) -> set[str]:
        return set(self.graph.targets(sheet, Edge.LISTS_ON_BOM))

    def first_stating(self, key: str) -> dict[str, Part]:
        """For each of `DEVICE_COLUMNS`, the device's first BOM row that fills it in."""
        return self._first_stating.get(key, {})

    def stating_service(self, key: str) -> Part | None:
        """The BOM row whose Service factor holds for a device: of several, the highest."""
        stating = [part for part in self.parts.get(key, ()) if part.row.service_factor is not None]
        return max(stating, key=lambda part: part.row.service_factor or 0.0, default=None)

    def service_factor(self, key: str) -> float | None:
        """What multiplies a device's rates; None where a reported mistake hides that."""
        if any("service_factor" in part.row.unread for part in self.parts.get(key, ())):
            return None
        part = self.stating_service(key)
        return part.row.service_factor if part else 1.0

    @cached_property
    def with_lost_tags(self) -> set[Sheet]:
        """The sheets on which a row's tag is lost to a reported mistake."""
        return {sheet for sheet in self.project.of(Sheet) if not all(row.tags for row in sheet.rows(BomRow))}

    def is_on_any(self, key: str, sheets: Iterable[Entry]) -> bool:
        return any(self.graph.has(sheet, Edge.LISTS_ON_BOM, key) for sheet in sheets)

    def owner_of(self, part: Part) -> Owner:
        cell = part.row.system
        if cell not in self._owners:
            self._owners[cell] = owner_of(cell, self.settings.systems)
        return self._owners[cell]

    def is_in_scope(self, part: Part) -> bool:
        """False for a device of another system."""
        return self.owner_of(part).is_in_scope

    def given_to(self, part: Part) -> list[Function] | None:
        """The functions in its Functions cell, or else those that use it where links are derived. None if neither."""
        if not self.is_in_scope(part):
            return []
        if part.row.functions:
            named = [self.resolve(reference, Function) for reference in part.row.functions]
            return [function for function in named if function]
        users = self._named_by.get(part.tag.key, ())
        on_its_sheet = [function for function in users if self.are_linked(part.sheet, function)]
        # A channel on a sheet that is not the function's is a gap in the chain, and no concern of the others.
        if on_its_sheet or (users and self.users(part.tag.key)):
            return in_order(on_its_sheet)
        return None

    def served_by(self, part: Part) -> list[Function]:
        """A device that is given to no function serves every function on its sheet."""
        functions = self.given_to(part)
        return self.linked(part.sheet, Function) if functions is None else functions

    def is_stray(self, part: Part) -> bool:
        """Links are derived, and nothing uses or excludes the device. That is one finding, on its sheet."""
        key = part.tag.key
        if not self.settings.derives_links or key in self._named_by or self.given_to(part) is not None:
            return False
        return not any(other.row.functions or key in self.exclusions(other.sheet) for other in self.parts[key])

    @cached_property
    def all_parts(self) -> PartIndex:
        return PartIndex(self, lambda _: True)

    @cached_property
    def dangerous_parts(self) -> PartIndex:
        """Those whose own data says that they can fail dangerously."""
        return PartIndex(self, lambda part: self.has_dangerous_data(part.tag.key))

    @cached_property
    def settled_parts(self) -> PartIndex:
        """Those that need no function's FMEA: they have their own data, or their sheet excludes them."""
        return PartIndex(self, self._is_settled)

    @cached_property
    def unsettled_parts(self) -> PartIndex:
        return PartIndex(self, lambda part: not self._is_settled(part))

    def _is_settled(self, part: Part) -> bool:
        return self.has_data(part.tag.key) or part.tag.key in self.exclusions(part.sheet)

    def exclusions(self, entry: Sheet | Fmea) -> dict[str, str]:
        """The devices that it excludes with a reason, by their key. A sheet speaks only for those that it shows."""
        if entry not in self._exclusions:
            reasons = {tag.key: reason for tag, reason in entry.exclusions.items() if reason}
            if isinstance(entry, Sheet):
                reasons = {key: reason for key, reason in reasons.items() if self.is_on_any(key, [entry])}
            self._exclusions[entry] = reasons
        return self._exclusions[entry]

    def why_excluded(self, function: Function, key: str) -> str:
        """The first reason that the function's FMEAs or sheets give for not analysing a device; empty if none does."""
        entries: list[Sheet | Fmea] = [*self.own_fmeas(function), *self.linked(function, Sheet)]
        for entry in entries:
            if reason := self.exclusions(entry).get(key):
                return reason
        return ""

    def excluded_tags(self, fmea: Fmea) -> list[Reference]:
        """Its `exclusions`, without those that name a required failure mode."""
        if not self.settings.knows("required_modes"):
            return [tag for tag in fmea.exclusions if tag.key in self.parts]
        modes = {bare(name) for names in self.settings.required_modes.values() for name in names}
        tags = []
        for tag in fmea.exclusions:
            name = bare(tag.text)
            before = {name.removesuffix(mode) for mode in modes if name.endswith(mode)}
            if tag.key in self.parts or not any(not device or device in self._bare_tags for device in before):
                tags.append(tag)
        return tags

    @cached_property
    def _bare_tags(self) -> set[str]:
        return set(map(bare, self.parts))

    def own_fmeas(self, function: Function) -> list[Fmea]:
        """Those that are written for the function, as opposed to a model."""
        return [fmea for fmea in self.linked(function, Fmea) if not fmea.model]

    def model_fmeas(self, key: str) -> list[Fmea]:
        """The FMEA of a BOM device's model. More than one is a mistake."""
        if key not in self.parts:
            return []
        return self.fmeas_by_model.get(self.model_of(key), [])

    def records(self, key: str) -> list[DataRecord]:
        """A device's failure data: by its tag, or else by its model. More than one row is a mistake."""
        own, of_model = self.data_by_tag.get(key, []), self.data_by_model.get(self.model_of(key), [])
        if len(own) != 1 or len(of_model) != 1:
            return own + of_model if len(of_model) > 1 else (own or of_model)
        rows = own[0].row, of_model[0].row
        if rows not in self._completed:
            self._completed[rows] = with_cells_of_model(*rows)
        return [DataRecord(own[0].entry, self._completed[rows])]

    def written_records(self, key: str) -> list[DataRecord]:
        """The rows behind `records`, as they stand: with the model's, if the tag's own takes a cell from it."""
        records, own = self.records(key), self.data_by_tag.get(key)
        if own and records[0].row is not own[0].row:
            return own + self.data_by_model[self.model_of(key)]
        return records

    def has_data(self, key: str) -> bool:
        """Whether a data row or its model's FMEA gives figures for a device, whatever function it serves."""
        return bool(self.records(key) or self.model_fmeas(key))

    def has_dangerous_data(self, key: str) -> bool:
        for _, row in self.records(key):
            if row.certified or (row.rates and row.rates.dangerous):
                return True
        for fmea in self.model_fmeas(key):
            if any(mode.rates and mode.rates.dangerous for mode in fmea.rows(ModeRow)):
                return True
        return False

    def model_name(self, key: str) -> str:
        """A device's model, as its BOM rows or its own data row name it; empty if none does."""
        if part := self.first_stating(key).get("model"):
            return part.row.text("model")
        if key in self.data_by_tag:
            return self.data_by_tag[key][0].row.text("model")
        return ""

    def model_of(self, key: str) -> str:
        """The key of a device's model."""
        return tag_key(self.model_name(key))

    @cached_property
    def models(self) -> dict[str, DeviceModel]:
        """Every model that an FMEA, a data row or a BOM names, by its key and in order."""
        names: dict[str, str] = {}
        parts: dict[str, list[Part]] = {}
        for model, fmeas in self.fmeas_by_model.items():
            names[model] = fmeas[0].model
        for model, records in self.data_by_model.items():
            names.setdefault(model, records[0].row.text("model"))
        for key, (part, *_) in self.parts.items():
            if model := self.model_of(key):
                names.setdefault(model, self.model_name(key))
                parts.setdefault(model, []).append(part)
        models = {}
        for model in sorted(names, key=natural_order):
            own = parts.get(model, [])
            functions = in_order({function for part in own for function in self.users(part.tag.key)})
            records, fmeas = self.data_by_model.get(model, []), self.fmeas_by_model.get(model, [])
            models[model] = DeviceModel(model, names[model], records, fmeas, own, functions)
        return models

    def devices(self, function: Function) -> dict[str, Placing]:
        """The devices in a function's channels, by their keys."""
        return dict(self._placings[function])

    def has_in_channel(self, function: Function, key: str) -> bool:
        return key in self._placings[function]

    def users(self, key: str) -> list[Function]:
        """The functions that have this device in a channel."""
        return self.graph.sources(Edge.HAS_IN_CHANNEL, key)

    def sharing_a_device(self, function: Function) -> list[Function]:
        """The other functions that have one of this function's devices in a channel."""
        return self.graph.sharing_a_target(function, Edge.HAS_IN_CHANNEL)

    @cached_property
    def _tag_pattern(self) -> re.Pattern[str]:
        return re.compile(self.settings.tag_pattern, re.IGNORECASE)

    def tags_in(self, row: WorksheetRow) -> Iterator[Reference]:
        """A row's own tags, and those among its root causes: whatever is on a BOM or looks like a tag."""
        yield from row.tags
        for word in words_in_causes(row):
            if word.key in self.parts or any(map(self._tag_pattern.fullmatch, (word.text, word.key))):
                yield word
