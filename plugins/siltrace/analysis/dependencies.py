"""What each entry depends on: whose change calls for its review."""

import hashlib
import json
import re
from collections.abc import Iterator
from dataclasses import replace
from enum import Enum
from functools import cached_property
from typing import Any

import networkx as nx

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.meaning import PROSE, Meaning, meaning_of
from siltrace.model.documents import Fmea
from siltrace.model.entry import Entry
from siltrace.model.function import Function
from siltrace.model.hazard import Hazard
from siltrace.model.project import in_order
from siltrace.model.rows import Row
from siltrace.model.srs import Srs

_PADDED = re.compile(r"(?<![\w-])(?<![0-9][.,])0[0-9]+(?!\w)")


class Tie(Enum):
    """Why one entry depends on another. The value completes a sentence that starts with "It"."""

    LINK = "is linked with {}"
    SETTINGS = "follows the general requirements and settings of {}"
    TESTS = "tests the failure modes of {}"
    DATA = "takes failure data from {}"
    LAYER = "credits {} as a layer"
    TARGET = "has a target that credits {}"
    BARRIER = "has {} as a barrier"


_USES_THE_RESULT = (Tie.LAYER, Tie.TARGET, Tie.BARRIER)


class Dependencies:
    """An edge runs from an entry to what it depends on, with its `tie`, and the `rows` if only those matter."""

    def __init__(self, analysis: Analysis) -> None:
        self._analysis = analysis
        self._digests: dict[Entry, dict[str, str]] = {}

    @cached_property
    def graph(self) -> "nx.DiGraph[Any]":
        analysis, plant = self._analysis, self._analysis.plant
        graph: nx.DiGraph[Any] = nx.DiGraph()
        graph.add_nodes_from(analysis.project.entries.values())
        srs = next(iter(analysis.project.of(Srs)), None)
        for entry in analysis.project.entries.values():
            for other in plant.neighbours(entry):
                # A model's FMEA holds whatever functions use the model.
                by_model = plant.is_derived(entry, other) and any(
                    isinstance(end, Fmea) and end.model for end in (entry, other)
                )
                if other.about.name in entry.about.depends_on and not by_model:
                    graph.add_edge(entry, other, tie=Tie.LINK)
            if srs and isinstance(entry, Function | Hazard):
                graph.add_edge(entry, srs, tie=Tie.SETTINGS)
        for test in plant.steps:
            for fmea in plant.fmeas_of(test):
                graph.add_edge(test, fmea, tie=Tie.TESTS)
        self._add_data(graph)
        self._add_credits(graph)
        return graph

    def _add_data(self, graph: "nx.DiGraph[Any]") -> None:
        plant = self._analysis.plant
        for function in self._analysis.verifications:
            for key in plant.devices(function):
                for fmea in plant.model_fmeas(key):
                    graph.add_edge(function, fmea, tie=Tie.DATA)
                for data, row in plant.written_records(key):
                    if not graph.has_edge(function, data):
                        graph.add_edge(function, data, tie=Tie.DATA, rows=set())
                    graph.edges[function, data]["rows"].add(row.name.lower())

    def _add_credits(self, graph: "nx.DiGraph[Any]") -> None:
        for lopa in self._analysis.lopas():
            for layer in (layer for path in lopa.paths for layer in path.layers):
                credited = layer.entry or layer.function
                if credited and credited is not lopa.function:
                    graph.add_edge(lopa.hazard, credited, tie=Tie.LAYER)
                    if lopa.function:
                        graph.add_edge(lopa.function, credited, tie=Tie.TARGET)
        for hazard, sequences in self._analysis.event_trees.items():
            for function in (branch.function for sequence in sequences for branch in sequence.branches):
                if function and not graph.has_edge(hazard, function):
                    graph.add_edge(hazard, function, tie=Tie.BARRIER)

    def of(self, entry: Entry) -> list[Entry]:
        return in_order(self.graph.successors(entry))

    def reason(self, entry: Entry, dependency: Entry) -> str:
        tie: Tie = self.graph.edges[entry, dependency]["tie"]
        return tie.value.format(dependency.id)

    def reached_by(self, changed: Entry) -> list[Entry]:
        """One step only: an entry that is merely to be reviewed has not itself changed."""
        return list(self.graph.predecessors(changed))

    def reached_by_result(self, function: Function) -> list[Entry]:
        """The hazards and functions whose figures use this function's PFDavg."""
        return list(self._uses_of_results.pred.get(function, ()))

    @cached_property
    def _uses_of_results(self) -> "nx.DiGraph[Any]":
        def uses_result(entry: Entry, dependency: Entry) -> bool:
            return self.graph.edges[entry, dependency]["tie"] in _USES_THE_RESULT

        view: nx.DiGraph[Any] = nx.subgraph_view(self.graph, filter_edge=uses_result)
        return view

    def around(self, functions: set[Entry]) -> set[Entry]:
        """These functions, and the entries that depend on any of them."""
        return functions | nx.node_boundary(self.graph.reverse(copy=False), functions)

    def concerns(self, entry: Entry, dependency: Entry, part: str, *, is_row: bool) -> bool:
        """A function depends on its own rows of a data table, not on the whole catalogue."""
        rows = self.graph.edges[entry, dependency].get("rows")
        return rows is None or not is_row or part.lower() in rows

    def digests(self, entry: Entry, dependency: Entry) -> dict[str, str]:
        """A short digest of each key and row of the dependency, as the records of 0.1.0 and 0.2.0 have them."""
        if dependency not in self._digests:
            self._digests[dependency] = _part_digests(dependency)
        return {
            part: digest
            for part, digest in self._digests[dependency].items()
            if self.concerns(entry, dependency, part, is_row=part not in (*dependency.keys, PROSE))
        }

    def digests_in_each_form(self, entry: Entry, dependency: Entry) -> Iterator[dict[str, str]]:
        """`digests`, then what a review of the same content may have recorded on another computer or in 0.2.0."""
        digests = self.digests(entry, dependency)
        yield digests
        for other in dependency.content.other_drawing_digests:
            twin = dependency.model_copy(update={"content": replace(dependency.content, drawing_digest=other)})
            yield digests | {"drawing": _part_digests(twin)["drawing"]}
        # 0.2.0 read a workbook's 001 as 1.
        cells = {cell for row in dependency.rows(Row) if row.table.sheet for cell in row.cells}
        if padded := frozenset(filter(_PADDED.fullmatch, cells)):
            parts = {_unpadded(part, padded) for part in digests}
            yield {part: digest for part, digest in _part_digests(dependency, padded).items() if part in parts}


def _unpadded(text: str, padded: frozenset[str]) -> str:
    if not padded:
        return text
    return _PADDED.sub(lambda found: (found[0].lstrip("0") or "0") if found[0] in padded else found[0], text)


def _part_digests(entry: Entry, padded: frozenset[str] = frozenset()) -> dict[str, str]:
    return digests_of(meaning_of(entry), padded)


def digests_of(meaning: Meaning, padded: frozenset[str] = frozenset()) -> dict[str, str]:
    """Users have these stored in their review records, so they must never change."""
    parts: dict[str, list[tuple[str, Any]]] = {}
    for key, field in meaning.items():
        parts.setdefault(field.part, []).append((key, field.compared))
    return {_unpadded(part, padded): digest(sorted(values), padded) for part, values in parts.items()}


def digest(value: Any, padded: frozenset[str] = frozenset()) -> str:
    text = json.dumps(value, sort_keys=True)
    return hashlib.sha256(_unpadded(text, padded).encode()).hexdigest()[:10]
