"""Plan the renaming of an entry, a tag or a model, and try it. Nothing is written here."""

import math
from collections import Counter
from collections.abc import Iterator
from typing import Any

from siltrace.assessment import Assessment, assess
from siltrace.editing.names import NameKind
from siltrace.editing.new_names import renamings
from siltrace.editing.occurrences import Occurrences
from siltrace.editing.old_names import state_old_names
from siltrace.editing.rename_plan import Plan, planned
from siltrace.editing.text import EditedTree
from siltrace.model.findings import BadInput, CannotRun, Finding, Location
from siltrace.model.project import Project
from siltrace.model.tags import mentions
from siltrace.reading.files.tree import Tree
from siltrace.reading.project import Reader
from siltrace.rules.checks.reviews import SUSPECT_LINK

__all__ = ["Plan", "left_alone", "plan_rename"]

_HIDES_NAMES = ("unreadable", "invalid-front-matter", "invalid-table", "duplicate-id")


def plan_rename(tree: Tree, old: str, new: str, project: Project | None = None, kind: NameKind | None = None) -> Plan:
    """`project` is what was read from the tree, if that is at hand. CannotRun says why a rename is refused."""
    reader = Reader()
    before = assess(tree, reader)
    for finding in before.findings:
        if finding.rule in _HIDES_NAMES and finding.severity == "error":
            raise CannotRun(f"Nothing was renamed. First mend {finding.where}: {finding.message}")
    index = Occurrences(tree, project or before.project)
    plan = planned(index, renamings(index.names, old, new, kind))
    after = assess(EditedTree(tree, plan.files()), reader)
    state_old_names(plan, before.analysis, after.analysis)
    if plan.logs:
        after = assess(EditedTree(tree, plan.files()), reader)
    plan.new_findings, plan.gone_findings = _only_in(after, before), _only_in(before, after)
    if not plan.cells:
        _refuse_unless_the_same(plan, before, after)
    return plan


def _only_in(one: Assessment, other: Assessment) -> list[Finding]:
    """The findings of each sort that it has more of. Their words have changed with the name."""

    def sort(finding: Finding) -> tuple[Any, ...]:
        return finding.rule, finding.severity, finding.accepted

    more = Counter(map(sort, one.findings)) - Counter(map(sort, other.findings))
    old_places = {(finding.rule, finding.where) for finding in other.findings}
    found = []
    for finding in sorted(one.findings, key=lambda finding: (finding.rule, finding.where) in old_places):
        if more[sort(finding)] > 0:
            more[sort(finding)] -= 1
            found.append(finding)
    return found


def _refuse_unless_the_same(plan: Plan, before: Assessment, after: Assessment) -> None:
    """A name may stand where it was not found, or in a spelling that only looks like it."""
    places = ", ".join(map(str, left_alone(plan)[:5]))
    hint = f"Write it as {plan.renamings[0].old} in {places}, and try again." if places else "Rename it by hand."
    for finding in plan.new_findings:
        if finding.fails() and finding.rule != SUSPECT_LINK.code:
            problem = f"It would bring an error, at {finding.where}: {finding.problem}"
            raise CannotRun(f"Nothing was renamed. {problem} Choose another name. Or else: {hint}")
    old, new = (sorted(_figures(one.report() | {"findings": None, "ok": None})) for one in (before, after))
    if len(old) != len(new) or not all(map(math.isclose, old, new)):
        raise CannotRun(f"Nothing was renamed. It would change a result. {hint}")


def _figures(value: Any) -> Iterator[float]:
    if isinstance(value, dict | list | tuple):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _figures(item)
    elif isinstance(value, int | float):
        yield value


def left_alone(plan: Plan) -> list[Location]:
    """The lines that would still have something like the old name: a file's name, or a longer or doubtful name."""
    old, new = plan.renamings[0].old, plan.renamings[0].new
    index = Occurrences(EditedTree(plan.index.tree, plan.files()), plan.index.project)
    stating = {log.file for log in plan.logs}
    places = []
    for file in index.files:
        try:
            lines = index.text(file).split("\n")
        except BadInput:
            places.append(Location(file))
            continue
        for number, line in enumerate(lines, 1):
            is_stated = file in stating and line.startswith("values:")
            if not is_stated and mentions(line.replace(new, "") if mentions(new, old) else line, old):
                places.append(Location(file, number))
    return places
