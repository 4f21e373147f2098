"""Which entries a change reaches, each with the reason why it is to be reviewed."""

from collections.abc import Iterator

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.concerns import Concerns
from siltrace.analysis.dependencies import Dependencies
from siltrace.model.entry import Entry
from siltrace.model.function import Function
from siltrace.model.rows import BomRow, ModeRow
from siltrace.review.changes import Change
from siltrace.review.management import is_substantial

Impacts = Iterator[tuple[Entry, str]]


class Shares:
    """Tells whether a changed entry has changed in the part that concerns another, as a review record would."""

    def __init__(self, *versions: tuple[Analysis, Dependencies]) -> None:
        self._versions = [(analysis, graph, Concerns(analysis, graph)) for analysis, graph in versions]
        self._known: dict[tuple[str, str], bool] = {}

    def differ(self, entry: Entry, source: Entry) -> bool:
        keys = entry.key, source.key
        if keys not in self._known:
            old, new = (self._share(*version, keys) for version in self._versions)
            self._known[keys] = old is None or old != new
        return self._known[keys]

    @staticmethod
    def _share(
        analysis: Analysis, dependencies: Dependencies, concerns: Concerns, keys: tuple[str, str]
    ) -> dict[str, str] | None:
        entry, source = (analysis.project.entries.get(key) for key in keys)
        if entry is None or source is None or not dependencies.graph.has_edge(entry, source):
            return None
        digests = concerns.digests(entry, source)
        return {part: digests[part] for part in concerns.that_count(entry, source, list(digests))}


def of_entries(dependencies: Dependencies, sources: list[Entry], fate: str) -> Impacts:
    """Of whole entries that came or went."""
    for source in sources:
        for entry in dependencies.reached_by(source):
            yield entry, f"It {dependencies.reason(entry, source)}, which {fate}."


def of_changes(
    dependencies: Dependencies, analysis: Analysis, changed: dict[Entry, list[Change]], shares: Shares
) -> Impacts:
    for edited, changes in changed.items():
        source = analysis.project.entries[edited.key]
        fields = [change.field for change in changes if is_substantial(source, change)]
        for entry in dependencies.reached_by(source):
            is_reached = any(dependencies.concerns(entry, source, field.part, is_row=field.is_row) for field in fields)
            if is_reached and shares.differ(entry, source):
                yield entry, f"It {dependencies.reason(entry, source)}, which changed."
        yield from _of_shared_devices(analysis, source, {field.part.lower() for field in fields if field.is_row})


def of_results(dependencies: Dependencies, moved: list[Function]) -> Impacts:
    for function in moved:
        yield function, "Its results moved."
        for entry in dependencies.reached_by_result(function):
            yield entry, f"It {dependencies.reason(entry, function)}, and that function's results moved."


def _of_shared_devices(analysis: Analysis, source: Entry, rows: set[str]) -> Impacts:
    """Another function may have its own analysis of a device whose rows changed here."""
    plant = analysis.plant
    tags = [tag for row in source.rows(BomRow) for tag in row.tags if tag.text.lower() in rows]
    tags += [tag for row in source.rows(ModeRow) if row.item.lower() in rows for tag in row.tags]
    for tag in tags:
        for function in plant.users(tag.key):
            if function not in plant.linked(source, Function):
                yield function, f"It shares {tag.text}, whose rows changed in {source.id}."
