"""The project as a graph: entries and devices, with their failure modes, test steps and credits."""

from functools import cached_property

from siltrace.analysis.devices import DataRecord, DeviceModel, Part, Placing
from siltrace.analysis.failure_modes import FailureModes
from siltrace.analysis.graph import Edge, Mode, Step
from siltrace.model.documents import Fmea, ProofTest, Sheet
from siltrace.model.entry import Entry
from siltrace.model.function import Function
from siltrace.model.hazard import Hazard, Layer, Scenario
from siltrace.model.identifiers import Reference, item_key
from siltrace.model.project import Project, in_order
from siltrace.model.rows import Row, StepRow
from siltrace.model.typical import is_inherited_item, is_inherited_row

__all__ = ["DataRecord", "DeviceModel", "Mode", "Part", "Placing", "Plant", "Step"]


def is_inherited(test: ProofTest, written: StepRow | Reference) -> bool:
    """Whether a step or an `untested` item of a test comes from its typical."""
    if isinstance(written, Reference):
        return is_inherited_item(test, written)
    return is_inherited_row(test, written)


class Plant(FailureModes):
    """Answers what is joined to what: here for tests and credits, and in its bases for entries, devices and modes."""

    def __init__(self, project: Project) -> None:
        super().__init__(project)
        self.steps: dict[ProofTest, list[Step]] = {}
        self.unknown_names: dict[ProofTest, list[Reference]] = {}
        """What a test's typical names, though the whole plant has no such item, tag or model."""
        self._fmeas_tested: dict[ProofTest, list[Fmea]] = {}
        self._fmeas_by_name = {item_key(fmea.id): fmea for fmea in self.modes}
        self._is_item: dict[str, bool] = {}
        self._by_model_in_reach: dict[ProofTest, dict[Row, list[Mode]]] = {}
        self._revealing: dict[tuple[ProofTest, Mode], list[Step]] = {}
        self._steps_by_name: dict[ProofTest, dict[str, list[Step]]] = {}
        self._untested_because: dict[tuple[ProofTest, Mode], str] = {}
        self._sheets_tested: dict[ProofTest, list[Sheet]] = {}
        self._devices_for: dict[ProofTest, dict[str, Reference]] = {}
        for test in project.of(ProofTest):
            self._add_scope(test)
            self._add_test(test)
        for hazard in project.of(Hazard):
            for scenario in hazard.scenarios:
                self._add_scenario(scenario)

    def _add_scope(self, test: ProofTest) -> None:
        has_sheets = self.named(test, "sheets") and not self.broken(test, "sheets")
        self._sheets_tested[test] = self.linked(test, Sheet) if has_sheets else []
        fmeas, modes = [], []
        for function in self.linked(test, Function):
            fmeas += self.linked(function, Fmea)
            modes += [mode for mode in self.modes_of(function) if mode.fmea.model]
        self._fmeas_tested[test] = list(dict.fromkeys(fmeas))
        in_reach = self._by_model_in_reach[test] = {}
        for mode in dict.fromkeys(modes):
            if self.reaches(test, mode.tag.key):
                in_reach.setdefault(mode.row, []).append(mode)

    def reaches(self, test: ProofTest, key: str) -> bool:
        """What a test says of a model holds only for the devices on its sheets, if it names any."""
        sheets = self._sheets_tested[test]
        return not sheets or key not in self.parts or self.is_on_any(key, sheets)

    def _add_test(self, test: ProofTest) -> None:
        self.steps[test], self._steps_by_name[test], self.unknown_names[test] = [], {}, []
        names = self._names_of_devices(test) if test.like else set()
        for row in test.rows(StepRow):
            if is_inherited(test, row):
                self.unknown_names[test] += self._unknown_in(row)
                if not self._fits(test, row, names):
                    continue
            self._add_step(Step(test, row, len(self.steps[test]) + 1))
        for item, reason in test.untested.items():
            if is_inherited(test, item) and not self._is_any_item(item.key):
                self.unknown_names[test].append(item)
            for mode in self.modes_named(test, item.key):
                self.graph.add(test, Edge.LEAVES_UNTESTED, mode)
                self._untested_because[test, mode] = reason

    def devices_for(self, test: ProofTest) -> dict[str, Reference]:
        """The devices that its functions act with, by their keys, as far as the test reaches."""
        if test not in self._devices_for:
            tags = []
            for function in self.linked(test, Function):
                tags += [placing.tag for placing in self.devices(function).values()]
                tags += [*function.effects, *(function.start_override.device if function.start_override else ())]
            self._devices_for[test] = {tag.key: tag for tag in tags if self.reaches(test, tag.key)}
        return self._devices_for[test]

    def _names_of_devices(self, test: ProofTest) -> set[str]:
        """Their tags and models. A device under `outside` may be the control system's, so only its tag counts."""
        names = set()
        for key in self.devices_for(test):
            names |= {key, self.model_of(key)}
        for function in self.linked(test, Function):
            names |= {key for key in function.left_outside if self.reaches(test, key)}
        return names

    def _fits(self, test: ProofTest, row: StepRow, names: set[str]) -> bool:
        """Whether a typical's step is for any of the test's devices. One that names nothing is for every test."""
        devices = row.tags or row.models
        if row.unread or not (row.items or devices):
            return True
        if any(device.key in names for device in devices):
            return True
        return any(self.modes_named(test, item.key, row) for item in self.items_in(row))

    def _unknown_in(self, row: StepRow) -> list[Reference]:
        unknown = [item for item in self.items_in(row) if not self._is_any_item(item.key)]
        unknown += [tag for tag in row.tags if not self.has_device(tag.key)]
        return unknown + [model for model in row.models if model.key not in self.models]

    def _is_any_item(self, key: str) -> bool:
        if key not in self._is_item:
            self._is_item[key] = bool(self.modes_as_written(list(self.modes), key))
        return self._is_item[key]

    def _add_step(self, step: Step) -> None:
        self.steps[step.test].append(step)
        for item in self.items_in(step.row):
            for mode in self.modes_named(step.test, item.key, step.row):
                self.graph.add(step, Edge.REVEALS, mode)
        for mode in self.modes_revealed(step):
            self._revealing.setdefault((step.test, mode), []).append(step)
        for name in (*step.row.tags, *step.row.models):
            self._steps_by_name[step.test].setdefault(name.key, []).append(step)

    def _add_scenario(self, scenario: Scenario) -> None:
        if sized := self.resolve(scenario.function, Function):
            self.graph.add(sized, Edge.SIZED_BY, scenario)
        for cause in scenario.causes:
            for credit in cause.layers:
                if layer := self.resolve(credit.layer, Layer):
                    self.graph.add(scenario, Edge.CREDITS_LAYER, layer)
                if function := self.resolve(credit.function, Function):
                    self.graph.add(scenario, Edge.CREDITS_FUNCTION, function)

    @cached_property
    def protections(self) -> dict[Hazard, set[Entry]]:
        """The functions that each hazard sizes or credits, and the layer entries that it credits."""
        protections = {}
        for hazard in self.project.of(Hazard):
            credits = [credit for scenario in hazard.scenarios for cause in scenario.causes for credit in cause.layers]
            barriers = [barrier for tree in hazard.event_trees for barrier in tree.barriers]
            references = [scenario.function for scenario in hazard.scenarios]
            references += [*(credit.function for credit in credits), *(barrier.function for barrier in barriers)]
            named: list[Entry | None] = [self.resolve(reference, Function) for reference in references]
            named += [self.resolve(credit.layer, Layer) for credit in credits]
            protections[hazard] = {entry for entry in named if entry}
        return protections

    def hazards_met_by(self, function: Function) -> list[Hazard]:
        """Those that size or credit it, whether or not they are linked with it."""
        return self._hazards_met.get(function, [])

    @cached_property
    def _hazards_met(self) -> dict[Entry, list[Hazard]]:
        hazards: dict[Entry, list[Hazard]] = {}
        for hazard, protections in self.protections.items():
            for entry in protections:
                hazards.setdefault(entry, []).append(hazard)
        return hazards

    def rests_on(self, function: Function) -> list[Entry]:
        """The documents of a function's case: those linked with it, its scenarios' layers, and its devices' data."""
        reached = self.graph.reached_from(
            function, Edge.SIZED_BY, Edge.CREDITS_LAYER, Edge.HAS_IN_CHANNEL, Edge.HAS_DATA
        )
        entries = [node for node in reached if isinstance(node, Entry)]
        return list(dict.fromkeys([*self.neighbours(function), *entries]))

    def rate_sources(self, function: Function) -> dict[Entry, list[Sheet]]:
        """The FMEAs and data entries that give a function's rates, each with the sheets that it speaks for."""
        sources: dict[Entry, list[Sheet]] = {}
        for fmea in self.linked(function, Fmea):
            sources[fmea] = list(self.linked(fmea, Sheet))
        own_fmeas = self.own_fmeas(function)
        analysed = {mode.tag.key: mode.fmea for mode in self.modes_of(function)}
        for key in self.devices(function):
            entries: list[Entry] = [analysed[key]] if key in analysed else [entry for entry, _ in self.records(key)]
            for entry in entries:
                if entry not in own_fmeas:
                    sources.setdefault(entry, []).extend(part.sheet for part in self.parts.get(key, ()))
        return sources

    def credit_cycle(self, function: Function) -> list[Function]:
        """The functions whose targets all rest on each other's credit, this one among them. Empty if there are none."""
        return self._credit_cycles.get(function, [])

    @cached_property
    def _credit_cycles(self) -> dict[Function, list[Function]]:
        cycles: dict[Function, list[Function]] = {}
        for nodes in self.graph.cycles(Edge.SIZED_BY, Edge.CREDITS_FUNCTION):
            functions = in_order(node for node in nodes if isinstance(node, Function))
            # A function that credits only itself has a finding of its own.
            if len(functions) > 1:
                cycles |= dict.fromkeys(functions, functions)
        return cycles

    def test_for(self, tests: list[ProofTest], key: str) -> ProofTest:
        """The one of a function's tests in which a step for this device belongs."""
        return next((test for test in tests if self.reaches(test, key)), tests[0])

    def typical_of(self, test: ProofTest) -> Entry | None:
        return self.project.find(test.like.text, "typical") if test.like else None

    def fmeas_of(self, test: ProofTest) -> list[Fmea]:
        """The FMEAs whose items a test's steps may name: those of its functions."""
        return self._fmeas_tested[test]

    def items_in(self, row: StepRow) -> list[Reference]:
        """A step's items. In `FMEA BV-40: 1, 2` both are of that model, whichever other FMEA has an item 2."""
        items, model_fmea = [], None
        for item in row.items:
            owner, _, key = item.key.rpartition(":")
            if owner:
                fmea = self._fmea_called(owner)
                model_fmea = fmea if fmea and fmea.model else None
            if not owner and model_fmea and self._items.item_or_range([model_fmea], key):
                items.append(item._replace(key=f"{item_key(model_fmea.id)}:{key}"))
            else:
                items.append(item)
        return items

    def _fmea_called(self, name: str) -> Fmea | None:
        found = self.project.find(name, "fmea")
        return found if isinstance(found, Fmea) else self._fmeas_by_name.get(item_key(name))

    def modes_as_written(self, fmeas: list[Fmea], key: str) -> list[Mode]:
        """An item, `B301.x.3`, or a range like `K201.1.1-K201.1.6`; after `FMEA 201.1:` in that FMEA only."""
        owner, _, key = key.rpartition(":")
        if owner:
            meant = self._fmea_called(owner)
            fmeas = [fmea for fmea in fmeas if fmea is meant]
        return self._items.item_or_range(fmeas, key)

    def modes_named(self, test: ProofTest, key: str, step: StepRow | None = None) -> list[Mode]:
        """The modes that a test means by an item. A model's item is of the test's devices, or of the step's own."""
        modes = []
        for written in self.modes_as_written(self.fmeas_of(test), key):
            if not written.fmea.model:
                modes.append(written)
                continue
            for mode in self._by_model_in_reach[test].get(written.row, ()):
                if step is None or self._is_for(step, mode.tag.key):
                    modes.append(mode)
        return modes

    def _is_for(self, step: StepRow, key: str) -> bool:
        if step.tags:
            return any(tag.key == key for tag in step.tags)
        return not step.models or any(model.key == self.model_of(key) for model in step.models)

    def untested_items(self, test: ProofTest) -> dict[Reference, str]:
        """Its `untested` items with their reasons, without those of its typical that fit none of its devices."""
        return {
            item: reason
            for item, reason in test.untested.items()
            if not is_inherited(test, item) or self.modes_named(test, item.key)
        }

    def steps_in(self, tests: list[ProofTest], mode: Mode) -> list[Step]:
        """As `steps_for`, among these tests alone: a PLC's mode has a step in the test of every function."""
        steps = []
        for test in tests:
            steps += [step for step in self._revealing.get((test, mode), ()) if not step.row.is_void]
        return steps

    def leaves_untested(self, test: ProofTest, mode: Mode) -> bool:
        return (test, mode) in self._untested_because

    def steps_for(self, mode: Mode) -> list[Step]:
        """The steps that reveal a failure mode. One that is struck through reveals nothing."""
        return [step for step in self.graph.sources(Edge.REVEALS, mode) if not step.row.is_void]

    def void_steps_in(self, tests: list[ProofTest], mode: Mode) -> list[Step]:
        return [step for test in tests for step in self._revealing.get((test, mode), ()) if step.row.is_void]

    def steps_naming(self, test: ProofTest, key: str) -> list[Step]:
        """The steps that name a device by its tag, or by its model where they name no tag."""
        by_name = self._steps_by_name[test]
        steps = []
        for step in by_name.get(key, ()):
            if step.row.tags and not step.row.is_void:
                steps.append(step)
        for step in by_name.get(self.model_of(key), ()):
            if not step.row.tags and not step.row.is_void and self.reaches(test, key):
                steps.append(step)
        return steps

    def devices_tested(self, test: ProofTest, *, partial_only: bool = False, full_only: bool = False) -> set[str]:
        """The keys of the devices that a test's steps name, by a failure mode, a tag or a model."""
        steps = {step for step in self.steps[test] if not (full_only if step.row.partial else partial_only)}
        keys = set()
        for step in steps:
            for mode in self.modes_revealed(step):
                keys.add(mode.tag.key)
        if not self._steps_by_name[test]:
            return keys
        for function in self.linked(test, Function):
            for key in self.devices(function):
                if not steps.isdisjoint(self.steps_naming(test, key)):
                    keys.add(key)
        return keys

    def modes_revealed(self, step: Step) -> list[Mode]:
        return self.graph.targets(step, Edge.REVEALS)

    def untested_in(self, mode: Mode) -> dict[ProofTest, str]:
        """The proof tests that list the mode as untested, with their reasons."""
        tests = self.graph.sources(Edge.LEAVES_UNTESTED, mode)
        return {test: self._untested_because[test, mode] for test in tests}
