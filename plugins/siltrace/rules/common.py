"""What checks of several families share."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from siltrace.analysis.focus import Focus
from siltrace.analysis.lopa import Branch
from siltrace.analysis.subsystem import Subsystem
from siltrace.model.function import Function
from siltrace.model.hazard import Hazard


class Fault(NamedTuple):
    """What is wrong and what to do about it, before it is given a place."""

    problem: str
    hint: str


def all_groups(focus: Focus) -> Iterator[tuple[Function, Subsystem]]:
    """Every subsystem and nested group, with its function."""
    for function, verification in focus.verifications.items():
        for group in verification.groups:
            yield function, group


def event_tree_branches(focus: Focus) -> Iterator[tuple[Hazard, Branch]]:
    """Every branch of every event tree, with its hazard."""
    for hazard, sequences in focus.event_trees.items():
        for sequence in sequences:
            for branch in sequence.branches:
                yield hazard, branch


def largest_part(subsystems: Sequence[Subsystem], parts: Sequence[float | None]) -> Subsystem:
    """The subsystem that adds the most to a result, given each one's part of it."""
    largest = max(parts, key=lambda part: part or 0.0)
    return subsystems[parts.index(largest)]
