"""The plant's failure modes: which device has which, and which of them count in which function."""

from collections.abc import Mapping
from functools import cached_property

from siltrace.analysis.devices import Devices
from siltrace.analysis.first_use import OnFirstUse
from siltrace.analysis.graph import Edge, Mode
from siltrace.analysis.items import ItemIndex, modes_in_worksheet, modes_of_model
from siltrace.model.documents import Fmea
from siltrace.model.function import Function
from siltrace.model.identifiers import tag_key
from siltrace.model.project import Project
from siltrace.model.rows import ModeRow, Row, WorksheetRow


class FailureModes(Devices):
    """The devices, with what the FMEAs of functions and of models say of them."""

    def __init__(self, project: Project) -> None:
        super().__init__(project)
        self.modes: dict[Fmea, list[Mode]] = {}
        self._modes_in: dict[Row, list[Mode]] = {}
        self._by_model: dict[str, list[Mode]] = {}
        self._shares: dict[tuple[Fmea, Function], list[Mode]] = {}
        as_written = {}
        for fmea in project.of(Fmea):
            if fmea.model:
                as_written[fmea] = modes_of_model(fmea)
                self._add_modes(fmea, self._for_each_device(fmea))
            else:
                as_written[fmea] = modes_in_worksheet(fmea)
                self._add_modes(fmea, as_written[fmea])
                if fmea.is_shared:
                    self._share_out(fmea)
        self._items = ItemIndex(as_written)
        self._counting: dict[Function, frozenset[Mode]] = {}
        self._modes_of = {function: self._counting_in(function) for function in project.of(Function)}

    def _for_each_device(self, fmea: Fmea) -> list[Mode]:
        modes = []
        for part in self.models[tag_key(fmea.model)].parts:
            own = modes_of_model(fmea, part.tag)
            self._by_model.setdefault(part.tag.key, []).extend(own)
            modes += own
        return modes

    def _add_modes(self, fmea: Fmea, modes: list[Mode]) -> None:
        self.modes[fmea] = modes
        for mode in modes:
            self._modes_in.setdefault(mode.row, []).append(mode)
            self.graph.add(mode, Edge.MODE_OF, mode.tag.key)

    def _share_out(self, fmea: Fmea) -> None:
        """Each function gets the modes of the devices that it uses or is served by. What is left goes to them all."""
        functions = set(self.linked(fmea, Function))
        takers: dict[str, set[Function]] = {}
        for mode in self.modes[fmea]:
            key = mode.tag.key
            if key not in takers:
                concerned = set(self.users(key))
                for part in self.parts.get(key, ()):
                    concerned.update(self.served_by(part))
                takers[key] = (concerned & functions) or functions
            for function in takers[key]:
                self._shares.setdefault((fmea, function), []).append(mode)

    def _counting_in(self, function: Function) -> list[Mode]:
        modes = []
        for fmea in self.own_fmeas(function):
            modes += self._shares.get((fmea, function), []) if fmea.is_shared else self.modes[fmea]
        analysed = {mode.tag.key for mode in modes}
        for key in self.devices(function):
            if key not in analysed:
                modes += self.modes_by_model(key)
        return modes

    def modes_of(self, function: Function) -> list[Mode]:
        """Those in the function's own FMEAs and, for its other devices, in their models' FMEAs."""
        return self._modes_of[function]

    def counts_in(self, mode: Mode, function: Function) -> bool:
        """Whether it is among `modes_of` the function."""
        if function not in self._counting:
            self._counting[function] = frozenset(self.modes_of(function))
        return mode in self._counting[function]

    def modes_by_model(self, key: str) -> list[Mode]:
        """The modes that a device has from its model's FMEA."""
        return self._by_model.get(key, [])

    def modes_of_device(self, key: str) -> list[Mode]:
        return self.graph.sources(Edge.MODE_OF, key)

    def modes_in(self, row: Row) -> list[Mode]:
        return self._modes_in.get(row, [])

    def items(self, fmea: Fmea, key: str) -> list[Mode]:
        """The modes that one item of an FMEA stands for. In a model's FMEA their tag is the model."""
        return self._items.item([fmea], key)

    @cached_property
    def with_untagged_rows(self) -> set[Fmea]:
        """The FMEAs of functions in which a row's device is lost to a reported mistake."""
        return {fmea for fmea in self.modes if not fmea.model and not all(row.tags for row in fmea.rows(ModeRow))}

    @cached_property
    def hiding_devices(self) -> set[Fmea]:
        """The FMEAs that may cover or exclude more devices than could be read."""
        hiding = set()
        for fmea in self.modes:
            has_lost_tag = any(not row.unread.isdisjoint(("tag", "causes")) for row in fmea.rows(WorksheetRow))
            if has_lost_tag or not fmea.content.complete or not fmea.knows("exclusions"):
                hiding.add(fmea)
        return hiding

    @cached_property
    def citations(self) -> Mapping[Fmea, dict[str, list[WorksheetRow]]]:
        """For each FMEA, the rows that name each device, as their tag or as a root cause."""
        return OnFirstUse(self.modes, self._cited_in)

    def _cited_in(self, fmea: Fmea) -> dict[str, list[WorksheetRow]]:
        cited: dict[str, list[WorksheetRow]] = {}
        for row in fmea.rows(WorksheetRow):
            for key in dict.fromkeys(tag.key for tag in self.tags_in(row)):
                cited.setdefault(key, []).append(row)
        return cited
