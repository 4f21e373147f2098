"""Which entries name which: the part of the plant's graph that front matter spells out."""

from collections.abc import Iterable
from typing import Any

from siltrace.analysis.graph import Edge, TypedGraph
from siltrace.model.entry import Entry
from siltrace.model.function import Function
from siltrace.model.identifiers import Reference
from siltrace.model.project import Project, SomeEntry, in_order


class Links:
    """The links between a project's entries, whole and broken."""

    def __init__(self, project: Project) -> None:
        self.project, self.settings = project, project.settings
        self.graph = TypedGraph()
        self._named: dict[tuple[Entry, str], list[Entry]] = {}
        self._broken: dict[tuple[Entry, str], list[Reference]] = {}
        self._linked: dict[Entry, dict[type[Entry], list[Any]]] = {}
        self._derived: set[tuple[Entry, Entry]] = set()
        for entry in project.entries.values():
            for name, kind in entry.links.items():
                self._follow(entry, name, kind)
        for entry in project.entries.values():
            by_kind = self._linked[entry] = {}
            for other in in_order({*self.named_by(entry), *self.graph.sources(Edge.NAMES, entry)}):
                by_kind.setdefault(type(other), []).append(other)

    def _follow(self, entry: Entry, name: str, kind: str) -> None:
        named, broken = [], []
        for reference in entry.named(name):
            other = self.project.find(reference.text, kind)
            if other is None or other.about.name != kind:
                broken.append(reference)
            else:
                named.append(other)
                # A function that another yields to is no part of that one's case.
                if not (isinstance(other, Function) and name == "yields_to"):
                    self.graph.add(entry, Edge.NAMES, other)
        self._named[entry, name] = list(dict.fromkeys(named))
        self._broken[entry, name] = broken

    def _derive(self, pairs: Iterable[tuple[Entry, Entry]]) -> None:
        """Link entries that belong together though neither need name the other."""
        added: dict[tuple[Entry, type[Entry]], set[Entry]] = {}
        for one, other in pairs:
            for entry, linked in ((one, other), (other, one)):
                self._derived.add((entry, linked))
                added.setdefault((entry, type(linked)), set()).add(linked)
        for (entry, kind), others in added.items():
            self._linked[entry][kind] = in_order({*self.linked(entry, kind), *others})

    def is_derived(self, entry: Entry, other: Entry) -> bool:
        """Whether their link follows from a device's model, and so needs no key at either end."""
        return (entry, other) in self._derived

    def resolve(self, reference: Reference | None, kind: type[SomeEntry]) -> SomeEntry | None:
        """The entry that a reference names, if there is one of this kind."""
        if reference is None:
            return None
        found = self.project.find(reference.text, kind.about.name)
        return found if isinstance(found, kind) else None

    def named(self, entry: Entry, name: str) -> list[Entry]:
        """The entries that one of an entry's keys names."""
        return self._named[entry, name]

    def broken(self, entry: Entry, name: str) -> list[Reference]:
        """What one of an entry's keys names in vain."""
        return self._broken[entry, name]

    def linked(self, entry: Entry, kind: type[SomeEntry]) -> list[SomeEntry]:
        """Named by the entry or naming it. One direction is enough to count, so a one-way link loses no data."""
        return self._linked[entry].get(kind, [])

    def names(self, entry: Entry, other: Entry) -> bool:
        """Whether one of the entry's own keys links it to the other."""
        return self.graph.has(entry, Edge.NAMES, other)

    def are_linked(self, entry: Entry, other: Entry) -> bool:
        return self.names(entry, other) or self.names(other, entry)

    def named_by(self, entry: Entry) -> list[Entry]:
        """The entries that any of its keys names."""
        return list(self.graph.targets(entry, Edge.NAMES))

    def neighbours(self, entry: Entry) -> list[Entry]:
        """The linked entries of every kind."""
        found = []
        for others in self._linked[entry].values():
            found += others
        return found

    def is_sure_of(self, entry: Entry, name: str) -> bool:
        """Whether all that a key means to name is there and whole. A typo is made good by a link back."""
        others = [other for other in self.neighbours(entry) if other.about.name == entry.links[name]]
        for other in others:
            if not other.content.complete or other.key in self.project.contested:
                return False
        only_linked_back = sum(self.are_linked(entry, other) for other in others) - len(self.named(entry, name))
        return entry.knows(name) and len(self.broken(entry, name)) <= only_linked_back

    def functions_served(self, entry: Entry) -> list[Function]:
        """The functions whose case this entry is part of."""
        if isinstance(entry, Function):
            return [entry]
        return self.linked(entry, Function)
