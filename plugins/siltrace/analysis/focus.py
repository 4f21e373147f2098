"""The part of a plant that a check is asked to go through, and where its findings on that part may stand."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.coverage import companions
from siltrace.analysis.first_use import OnFirstUse
from siltrace.analysis.graph import Edge
from siltrace.analysis.lopa import Lopa
from siltrace.model.documents import Fmea, Sheet
from siltrace.model.entry import Entry
from siltrace.model.function import Function
from siltrace.model.hazard import Hazard, Layer
from siltrace.model.project import SomeEntry
from siltrace.model.typical import Typical


class Focus:
    """Some of a project's entries, or all of them, in the project's order.

    A check that takes a focus makes a promise: whatever it finds while it is at one entry stands in the files of that
    entry's surroundings, names only entries of those, and changes no finding elsewhere.
    """

    def __init__(self, analysis: Analysis, chosen: set[Entry] | None = None) -> None:
        self._analysis = analysis
        self.entries = [entry for entry in analysis.project.entries.values() if chosen is None or entry in chosen]
        self._by_kind: dict[type[Entry], list[Entry]] = defaultdict(list)
        for entry in self.entries:
            self._by_kind[type(entry)].append(entry)
        self.verifications = {function: analysis.verifications[function] for function in self.of(Function)}
        self.event_trees = {hazard: analysis.event_trees[hazard] for hazard in self.of(Hazard)}

    def of(self, kind: type[SomeEntry]) -> list[SomeEntry]:
        return self._by_kind[kind]  # type: ignore[return-value]

    def lopas(self) -> Iterator[Lopa]:
        for hazard in self.of(Hazard):
            yield from self._analysis.scenarios[hazard]


class Surroundings:
    """For each entry, the entries on which a check of it may report. The SRS is in those of every entry."""

    def __init__(self, analysis: Analysis) -> None:
        self._plant, self._project = analysis.plant, analysis.project
        entries = self._project.entries.values()
        self._has_typicals = bool(self._project.of(Typical))
        self._homes = OnFirstUse(entries, self._homes_of)
        self._documents = OnFirstUse(entries, self._documents_of)
        self._owners: dict[str, set[Entry]] = defaultdict(set)
        for entry in entries:
            content = entry.content
            for file in (entry.file, *content.table_files, *(table.where.file for table in content.tables)):
                self._owners[file].add(entry)

    def of(self, entry: Entry) -> set[Entry]:
        return {home for document in self._documents[entry] for home in self._homes[document]}

    def reaching(self, wanted: set[Entry]) -> set[Entry]:
        """The entries that have any of these in their surroundings."""
        documents = {entry for entry, homes in self._homes.items() if not wanted.isdisjoint(homes)}
        return {entry for entry, own in self._documents.items() if not documents.isdisjoint(own)}

    def written_in(self, files: Iterable[str]) -> set[Entry]:
        """The entries whose text or tables are in any of these files."""
        return {entry for file in files for entry in self._owners.get(file, ())}

    def _homes_of(self, entry: Entry) -> set[Entry]:
        """Where what an entry says may be written: with its typicals, its document and its devices' first sheets."""
        homes, waiting = set(), [entry]
        while waiting:
            homes.add(one := waiting.pop())
            records = one.records() if self._has_typicals else ()
            for name in filter(None, {one.origin.document, *(record.origin.typical for record in records)}):
                if (giver := self._project.find(name)) and giver not in homes:
                    waiting.append(giver)
        keys: Iterable[str] = ()
        if isinstance(entry, Sheet):
            keys = self._plant.tags_on(entry)
        elif isinstance(entry, Fmea) and not entry.model:
            keys = {mode.tag.key for mode in self._plant.modes[entry]}
        return homes | {part.sheet for part in map(self._plant.part, keys) if part}

    def _documents_of(self, entry: Entry) -> set[Entry]:
        plant, documents = self._plant, {entry}
        if isinstance(entry, Hazard):
            documents |= plant.protections[entry]
        elif isinstance(entry, Fmea) and not entry.model:
            for fmea in companions(plant, entry):
                documents.update((fmea, *plant.linked(fmea, Sheet)))
        elif isinstance(entry, Function):
            # What a credited function lacks in evidence, this one lacks too.
            credited = plant.graph.reached_from(entry, Edge.SIZED_BY, Edge.CREDITS_FUNCTION)
            for function in (entry, *(node for node in credited if isinstance(node, Function))):
                documents.update(self._hardware_of(function))
            for hazard in plant.hazards_met_by(entry):
                documents.update((hazard, *(one for one in plant.protections[hazard] if isinstance(one, Layer))))
        return documents

    def _hardware_of(self, function: Function) -> Iterator[Entry]:
        """Itself, its linked documents, and all that lists its devices or gives their data."""
        plant = self._plant
        yield function
        yield from plant.neighbours(function)
        for key in plant.devices(function):
            yield from (part.sheet for part in plant.parts.get(key, ()))
            yield from (record.entry for record in plant.written_records(key))
            if plant.model_of(key) and key in plant.parts:
                yield plant.models[plant.model_of(key)].parts[0].sheet
