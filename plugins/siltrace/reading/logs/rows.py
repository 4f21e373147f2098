"""Read the rows of a log's tables."""

from datetime import datetime
from typing import Any, TypeVar

from siltrace.model import quantities
from siltrace.model.fields import is_answer
from siltrace.model.findings import BadInput
from siltrace.model.identifiers import item_key
from siltrace.model.log_rows import (
    BypassRow,
    DeferralRow,
    FailureClass,
    FailureRow,
    ProofTestRow,
    ReplacementRow,
    TripRow,
)
from siltrace.model.moments import Moment
from siltrace.reading.devices.kinds_of_test import IS_PARTIAL
from siltrace.reading.logs.cells import LogCells, is_name

Value = TypeVar("Value")


def _meanings(words: dict[Value, str]) -> dict[str, Value]:
    return {word: meaning for meaning, spellings in words.items() for word in spellings.split(";")}


_GOOD = "pass;passed;ok;okay;satisfactory;success;successful;✓;✔"
_BAD = "fail;failed;failure;not ok;nok;not passed;unsatisfactory;unsuccessful;✗;✘"
HAS_PASSED = _meanings({True: f"{_GOOD};p;sat", False: f"{_BAD};f;unsat"})
_HAS_WORKED = _meanings(
    {True: f"{_GOOD};worked;tripped;operated", False: f"{_BAD};did not work;did not trip;failed to trip"}
)
_IS_DEMAND = _meanings(
    {
        True: "demand;real;real demand;genuine;genuine demand;process demand;true demand",
        False: "spurious;spurious trip;nuisance;nuisance trip;false trip",
    }
)
_CLASS_WORDS: dict[FailureClass, str] = {
    "DU": "du;dangerous undetected;dangerous, undetected;dangerous unrevealed",
    "DD": "dd;dangerous detected;dangerous, detected",
    "S": "s;sd;su;safe;safe detected;safe undetected",
    "NE": "ne;no effect",
}
_CLASSES = _meanings(_CLASS_WORDS)


def _common(cells: LogCells, when: Moment | None) -> dict[str, Any]:
    closed_by = cells.standing_text("closed_by")
    fields = cells.place
    fields["when"] = when.clock if when else None
    fields["zone"] = when.zone if when else None
    fields["closed_by"] = closed_by if closed_by and is_name(closed_by) and "closed_by" not in cells.unread else ""
    return fields


def _not_before(cells: LogCells, column: str, end: Moment | None, start: Moment | None) -> datetime | None:
    if end and start and end.clock < start.clock:
        problem = f"{end.clock:%Y-%m-%d %H:%M} is before the start, {start.clock:%Y-%m-%d %H:%M}."
        cells.reject(column, BadInput(problem, "Correct one of the two. A date without a time is at midnight."))
        return None
    return end.clock if end else None


def test_row(cells: LogCells) -> ProofTestRow:
    when = cells.needed_moment("date", "time")
    cells.require("procedure")
    cells.require("result", "Write pass or fail. A test that is only planned does not belong in a log.")
    cells.require_name("tested_by")
    return ProofTestRow(
        **_common(cells, when),
        procedure=cells.one_entry("procedure"),
        has_passed=cells.word("result", HAS_PASSED, "pass or fail"),
        is_partial=cells.word("kind", IS_PARTIAL, "full or partial"),
        tags=() if cells.text("tag").lower() == "all" else cells.tags(),
    )


def failure_row(cells: LogCells) -> FailureRow:
    when = cells.needed_moment("date", "time")
    cells.require("tag")
    cells.require("failure")
    restored = cells.end("restored", "restored_time", when)
    if restored and when and not restored.has_time and restored.clock.date() == when.clock.date():
        restored = when  # on the same day, at an hour that nobody noted
    is_classed = is_answer(cells.text("class"))
    return FailureRow(
        **_common(cells, when),
        tags=cells.tags(),
        failure_class=cells.word("class", _CLASSES, "DU, DD, S or NE") if is_classed else None,
        items=cells.references("fmea_item", item_key),
        restored=_not_before(cells, "restored", restored, when),
    )


def trip_row(cells: LogCells) -> TripRow:
    when = cells.needed_moment("date", "time")
    for column in ("function", "kind", "outcome"):
        cells.require(column)
    return TripRow(
        **_common(cells, when),
        function=cells.one_entry("function"),
        is_demand=cells.word("kind", _IS_DEMAND, "demand or spurious"),
        has_worked=cells.word("outcome", _HAS_WORKED, "worked or failed"),
        response_time_h=cells.quantity("response_time", quantities.duration),
    )


def bypass_row(cells: LogCells) -> BypassRow:
    start = cells.needed_moment("start", "start_time")
    if not cells.text("tag"):
        cells.require("function", "Name the function, or the device under Device tag.")
    cells.require_name("authorised_by")
    return BypassRow(
        **_common(cells, start),
        function=cells.one_entry("function"),
        tags=cells.tags(),
        end=_not_before(cells, "end", cells.end("end", "end_time", start), start),
    )


def deferral_row(cells: LogCells) -> DeferralRow:
    when = cells.moment("date")
    cells.require("procedure")
    cells.require("reason")
    if not is_name(cells.text("reason")):
        cells.reject("reason", BadInput("a placeholder is not a reason.", "Say why.", rule="missing-field"))
    cells.require_name("approved_by")
    until = cells.needed_moment("deferred_to")
    approved_on = when and when._replace(clock=when.clock.replace(hour=0, minute=0, second=0))
    deferred_to = _not_before(cells, "deferred_to", until, approved_on)
    return DeferralRow(
        **_common(cells, when),
        procedure=cells.one_entry("procedure"),
        deferred_to=deferred_to.date() if deferred_to else None,
    )


def replacement_row(cells: LogCells) -> ReplacementRow:
    when = cells.needed_moment("date", "time")
    cells.require("tag")
    cells.require_name("replaced_by")
    return ReplacementRow(**_common(cells, when), tags=cells.tags())
