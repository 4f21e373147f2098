"""The plant's graph: what its nodes are, what its edges mean, and the walks that answer questions about it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import StrEnum, auto
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias

from siltrace.model.documents import Fmea, ProofTest
from siltrace.model.entry import Entry
from siltrace.model.hazard import Scenario
from siltrace.model.identifiers import Reference
from siltrace.model.rows import ModeRow, StepRow

if TYPE_CHECKING:
    import networkx as nx


@dataclass(eq=False, slots=True)
class Mode:
    """One device's failure mode. A row with several tags stands for one of these for each."""

    fmea: Fmea
    row: ModeRow
    tag: Reference
    item: str


@dataclass(eq=False, slots=True)
class Step:
    """One step of a proof test, numbered from 1."""

    test: ProofTest
    row: StepRow
    number: int


DeviceKey: TypeAlias = str
"""A device is a node by its tag's key, so that all spellings of the tag meet in one place."""
Node: TypeAlias = Entry | Scenario | Mode | Step | DeviceKey


class Edge(StrEnum):
    """What an edge means. The comments give its two ends; no two kinds join the same sorts of node."""

    NAMES = auto()  # entry → entry
    LISTS_ON_BOM = auto()  # sheet → device
    HAS_IN_CHANNEL = auto()  # function → device
    HAS_DATA = auto()  # device in a channel → data entry
    MODE_OF = auto()  # mode → device
    REVEALS = auto()  # step → mode
    LEAVES_UNTESTED = auto()  # proof test → mode
    SIZED_BY = auto()  # function → scenario
    CREDITS_LAYER = auto()  # scenario → layer entry
    CREDITS_FUNCTION = auto()  # scenario → function


class TypedGraph:
    """Typed edges, indexed by kind so that a question costs as much as its answer is long. networkx walks them.

    A PLC may have a hundred users and thousands of modes, and asking for the one must not scan the other.
    The lists that it returns are the index itself, in the order of adding: do not change them.
    networkx is imported by the walks, since most checks need none and it is slow to load.
    """

    def __init__(self) -> None:
        self._edges: dict[tuple[Node, Node], Edge] = {}
        self._nodes: set[Node] = set()
        self._targets: dict[Edge, dict[Node, list[Any]]] = {edge: {} for edge in Edge}
        self._sources: dict[Edge, dict[Node, list[Any]]] = {edge: {} for edge in Edge}

    def __contains__(self, node: Node) -> bool:
        return node in self._nodes

    def add(self, source: Node, edge: Edge, target: Node) -> None:
        """Join two nodes, unless they are joined already."""
        if (source, target) not in self._edges:
            self._edges[source, target] = edge
            self._nodes.update((source, target))
            self._targets[edge].setdefault(source, []).append(target)
            self._sources[edge].setdefault(target, []).append(source)

    def has(self, source: Node, edge: Edge, target: Node) -> bool:
        return self._edges.get((source, target)) is edge

    def targets(self, source: Node, edge: Edge) -> list[Any]:
        """Where the edges of one kind lead from a node."""
        return self._targets[edge].get(source, [])

    def sources(self, edge: Edge, target: Node) -> list[Any]:
        """From where the edges of one kind lead to a node."""
        return self._sources[edge].get(target, [])

    def reached_from(self, start: Node, *edges: Edge) -> list[Node]:
        """All that can be reached along these kinds of edge, nearest first."""
        reached, seen = [start], {start}
        for node in reached:
            for target in (target for edge in edges for target in self.targets(node, edge) if target not in seen):
                reached.append(target)
                seen.add(target)
        return reached[1:]

    def sharing_a_target(self, start: Node, edge: Edge) -> list[Any]:
        """The other nodes whose edges of this kind lead to something that this node's do."""

        def either_way(node: Node) -> Iterator[Node]:
            yield from self.targets(node, edge)
            yield from self.sources(edge, node)

        return [node for previous, node in self._walk(start, either_way, depth=2) if previous is not start]

    def _walk(
        self, start: Node, onward: Callable[[Node], Iterator[Node]], depth: int | None = None
    ) -> Iterator[tuple[Node, Node]]:
        """The edges of a search by breadth."""
        import networkx as nx

        if start in self._nodes:
            yield from nx.generic_bfs_edges(self._walked, start, onward, depth_limit=depth)

    @cached_property
    def _walked(self) -> "nx.DiGraph[Node]":
        """Each walk brings its own edges, so this needs only the nodes. They are all there before the first."""
        import networkx as nx

        graph: nx.DiGraph[Node] = nx.DiGraph()
        graph.add_nodes_from(self._nodes)
        return graph

    def cycles(self, *edges: Edge) -> list[set[Node]]:
        """The groups of nodes that all reach each other, by cycles that need each of these kinds of edge."""
        if not all(self._targets[edge] for edge in edges):
            return []
        import networkx as nx

        part: nx.DiGraph[Node] = nx.DiGraph()
        for edge in edges:
            for source, targets in self._targets[edge].items():
                nx.add_star(part, [source, *targets])
        return [group for group in nx.strongly_connected_components(part) if len(group) > 1]
