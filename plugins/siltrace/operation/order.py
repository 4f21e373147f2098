"""The order in which the logs' records happened."""

from collections import defaultdict
from datetime import datetime, timedelta
from itertools import pairwise

from siltrace.model.log_rows import LogRow, ProofTestRow, procedure_of
from siltrace.model.rows import Table


def _has_failed(row: LogRow) -> bool:
    return isinstance(row, ProofTestRow) and row.has_passed is False


def _oldest_first(rows: list[LogRow], instants: dict[LogRow, datetime]) -> list[LogRow]:
    """One table's rows, in the order that holds among those of one time. If its dates show none, failures are last."""
    steps = list(pairwise(instants[row] for row in rows if row.when))
    rises, falls = any(upper < lower for upper, lower in steps), any(upper > lower for upper, lower in steps)
    if rises == falls:
        return sorted(rows, key=_has_failed)
    return rows if rises else rows[::-1]


def as_they_happened(rows: list[LogRow], zone: timedelta) -> list[LogRow]:
    """By their instants. At one instant, a pass follows a failure only where the table of both shows that it does."""
    instants = {row: row.when + row.shift_to(zone) if row.when else datetime.min for row in rows}
    tables: dict[Table, list[LogRow]] = defaultdict(list)
    for row in rows:
        tables[row.table].append(row)
    together: dict[object, list[LogRow]] = defaultdict(list)
    for table, own in tables.items():
        for row in _oldest_first(own, instants):
            procedure = procedure_of(row)
            together[instants[row], table, procedure and procedure.key].append(row)
    runs = sorted(
        together.values(), key=lambda run: (instants[run[0]], any(map(_has_failed, run)), _has_failed(run[-1]))
    )
    return [row for run in runs for row in run]
