"""The rows of a log. A value that is None was left empty, or is lost to a reported mistake."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Literal

from siltrace.model.findings import Finding
from siltrace.model.identifiers import Reference
from siltrace.model.rows import Row

FailureClass = Literal["DU", "DD", "S", "NE"]


@dataclass(eq=False, slots=True, kw_only=True)
class LogRow(Row):
    when: datetime | None
    """Its Date, or a bypass's Start. A date without a time is at midnight."""
    zone: timedelta | None
    """How far the clock of its times is ahead of UTC, if the row says so."""
    closed_by: str
    """Who has dealt with the event; empty for a placeholder too."""
    held_faults: tuple[Finding, ...] = ()
    """Under `other_tags`, its mistakes wait here until it is known whether the row is about this project."""

    def shift_to(self, zone: timedelta) -> timedelta:
        """What to add to its times, to have them on the clock of that zone."""
        return timedelta() if self.zone is None else zone - self.zone


@dataclass(eq=False, slots=True, kw_only=True)
class ProofTestRow(LogRow):
    procedure: Reference | None
    has_passed: bool | None
    is_partial: bool | None
    tags: tuple[Reference, ...]
    """Empty where all of the procedure's devices were tested."""
    fault: str = ""
    """Why it counts as failed, where its figures or its form say so."""


@dataclass(eq=False, slots=True, kw_only=True)
class FailureRow(LogRow):
    tags: tuple[Reference, ...]
    """Each of them has failed."""
    failure_class: FailureClass | None
    items: tuple[Reference, ...]
    restored: datetime | None

    @property
    def is_dangerous(self) -> bool:
        return self.failure_class in ("DU", "DD")


@dataclass(eq=False, slots=True, kw_only=True)
class TripRow(LogRow):
    function: Reference | None
    is_demand: bool | None
    """False for a spurious trip."""
    has_worked: bool | None
    response_time_h: float | None


@dataclass(eq=False, slots=True, kw_only=True)
class BypassRow(LogRow):
    function: Reference | None
    tags: tuple[Reference, ...]
    """With any, only these devices were bypassed, in every function that uses them."""
    end: datetime | None

    @property
    def is_start_up(self) -> bool:
        """Any other Kind is an ordinary bypass, since that column may be the author's own."""
        return "".join(filter(str.isalpha, self.text("kind").lower())) in (
            "startup",
            "startupoverride",
            "startoverride",
        )


@dataclass(eq=False, slots=True, kw_only=True)
class DeferralRow(LogRow):
    procedure: Reference | None
    deferred_to: date | None


@dataclass(eq=False, slots=True, kw_only=True)
class ReplacementRow(LogRow):
    tags: tuple[Reference, ...]
    """Each of them is as new from then on."""


def tags_of(row: LogRow) -> tuple[Reference, ...]:
    return row.tags if isinstance(row, ProofTestRow | FailureRow | BypassRow | ReplacementRow) else ()


def procedure_of(row: LogRow) -> Reference | None:
    return row.procedure if isinstance(row, ProofTestRow | DeferralRow) else None


def function_of(row: LogRow) -> Reference | None:
    return row.function if isinstance(row, TripRow | BypassRow) else None
