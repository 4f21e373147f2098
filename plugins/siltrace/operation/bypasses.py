"""Bypasses as they were in the plant: one that is renewed at once is still the same bypass."""

from collections import defaultdict
from datetime import datetime, timedelta
from typing import NamedTuple

from siltrace.analysis.plant import Plant
from siltrace.model.function import Function
from siltrace.model.identifiers import Reference
from siltrace.model.log import Log
from siltrace.model.log_rows import BypassRow

SHORTEST_BREAK = timedelta(hours=1)


class Bypass(NamedTuple):
    when: datetime
    """Its start, as it is written."""
    log: Log
    row: BypassRow
    """Of several rows, the one that ends last."""
    since: datetime
    until: datetime
    """Both on the plant's clock. While it is open, `until` is the date of the history."""
    is_open: bool
    tags: tuple[Reference, ...]
    row_count: int = 1
    start_ups: tuple[timedelta, ...] = ()
    """How long each of its rows of the Kind start-up lasted."""


def _runs(bypasses: list[Bypass]) -> list[list[Bypass]]:
    """Those of one thing, oldest first, split at each real break."""
    runs: list[list[Bypass]] = []
    until = datetime.min
    for bypass in bypasses:
        if not runs or bypass.since - until >= SHORTEST_BREAK:
            runs.append([])
        runs[-1].append(bypass)
        until = max(until, bypass.until)
    return runs


def joined(plant: Plant, recorded: list[Bypass]) -> list[Bypass]:
    """Bypasses of one device, or of one whole function, with under an hour between them become one."""
    by_thing: dict[tuple[Function | None, str], list[Bypass]] = defaultdict(list)
    for bypass in recorded:
        function = plant.resolve(bypass.row.function, Function)
        for key in [tag.key for tag in bypass.tags] or [""]:
            # A device is the same thing, whichever of its functions the row names.
            is_its_own = function is not None and plant.has_in_channel(function, key)
            by_thing[None if is_its_own else function, key].append(bypass)
    # Devices that were bypassed by the same rows stay together.
    found: dict[tuple[BypassRow, ...], Bypass] = {}
    for (_, key), bypasses in by_thing.items():
        for run in _runs(bypasses):
            rows = tuple(bypass.row for bypass in run)
            last = max(reversed(run), key=lambda bypass: (bypass.is_open, bypass.until))
            tags = (*(found[rows].tags if rows in found else ()), *(tag for tag in last.tags if tag.key == key))
            start_ups = tuple(bypass.until - bypass.since for bypass in run if bypass.row.is_start_up)
            found[rows] = last._replace(
                when=run[0].when, since=run[0].since, tags=tags, row_count=len(run), start_ups=start_ups
            )
    return sorted(found.values(), key=lambda bypass: bypass.since)
