"""A test's trip point and response time, as found, against what is specified."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.trip import Vote, on_scale, trip_of
from siltrace.model import quantities, units
from siltrace.model.documents import ProofTest
from siltrace.model.findings import BadInput, quoted
from siltrace.model.function import Function
from siltrace.model.log_forms import FilledRow
from siltrace.model.log_rows import ProofTestRow
from siltrace.model.measures import Measure, measure_in, parse
from siltrace.model.rows import Row
from siltrace.reading.tables.cells import NOT_GIVEN
from siltrace.reliability.bands import exceeds

_BARE_NUMBER = re.compile(r"[-+−]?[0-9.,]+")
_IN_BRACKETS = re.compile(r"[(\[](?:in )?([^)\]]+)[)\]]")
_FLOAT_NOISE = 1e-9
_SLOWEST_TRIP = 10
"""Times the limit. A longer time under an unknown header is taken for the time that the work took."""


class Band(NamedTuple):
    """Where a trip point may lie."""

    setpoint: Measure
    tolerance: Measure

    def __str__(self) -> str:
        return f"{self.setpoint} ± {self.tolerance}"

    @property
    def width(self) -> float | None:
        """To either side, in the setpoint's unit."""
        return self.tolerance.in_unit_of(self.setpoint, as_difference=True)

    def holds(self, found: Measure) -> bool | None:
        """None if that cannot be told. Its ends belong to it."""
        value, width = found.in_unit_of(self.setpoint), self.width
        if value is None or width is None:
            return None
        return abs(value - self.setpoint.value) <= width + _FLOAT_NOISE * max(abs(value), width)


def band_of(vote: Vote) -> Band | None:
    return Band(vote.setpoint, vote.tolerance) if vote.setpoint and vote.tolerance else None


@dataclass
class Judgement:
    """What the figures in one row show."""

    faults: list[str] = field(default_factory=list)
    """Each is a sentence, and makes the test a failure."""
    doubts: dict[str, BadInput] = field(default_factory=dict)
    """By column: why its figure could not be judged."""
    without_limit: list[str] = field(default_factory=list)
    """The columns for whose figures nothing is specified."""
    trip_point: Measure | None = None
    is_outside: bool = False
    votes: list[Vote] = field(default_factory=list)
    """Those whose trip point it may be."""


def _figure(row: Row, column: str) -> str:
    return "" if row.text(column) in NOT_GIVEN or column in row.unread else row.text(column)


def _unit_in_header(row: Row, position: int) -> str:
    asides = _IN_BRACKETS.findall(row.table.headers[position])
    return next((aside for aside in asides if units.unit_named(aside) or quantities.hours_in(aside.lower())), "")


def _trip_point(text: str, unit: str) -> Measure:
    found = parse(f"{text} {unit}" if _BARE_NUMBER.fullmatch(text) and unit else text)
    if re.search("[0-9]", found.words):
        raise BadInput(f"{quoted(text)} holds several figures.", "Write one figure, and give each device its own row.")
    return found


def _judge_trip_point(judgement: Judgement, readings: list[tuple[Measure, Band]], *, is_one_sensor: bool) -> None:
    """A sensor may have several trip points, and a figure is taken for the one that it fits."""
    verdicts = [(found, band, holds) for found, band in readings if (holds := band.holds(found)) is not None]
    if not verdicts:
        found, band = readings[0]
        problem = f"{found} cannot be compared with the setpoint, {band.setpoint}."
        raise BadInput(f"{problem} {found.why_not_comparable(band.setpoint)}", "Write it in the setpoint's unit.")
    judgement.trip_point = verdicts[0][0]
    missed = display.listed(dict.fromkeys(str(band) for _, band, holds in verdicts if not holds))
    if not any(holds for *_, holds in verdicts):
        judgement.is_outside = True
        judgement.faults.append(f"The trip point, {judgement.trip_point}, is outside {missed}.")
    elif missed and not is_one_sensor:
        problem = f"{judgement.trip_point} is right for some of the sensors that were tested, but outside {missed}."
        judgement.trip_point = None
        raise BadInput(problem, "Give each sensor its own row, with its Device tag.")


def _too_slow(taken_h: float, allowed_h: float) -> str:
    taken_s, allowed_s = taken_h * 3600, allowed_h * 3600
    return f"The response time, {taken_s:.6g} s, is over the {allowed_s:.6g} s that are allowed."


def _votes_tested(analysis: Analysis, test: ProofTest, row: ProofTestRow) -> list[Vote]:
    trips = (trip_of(analysis, function) for function in analysis.plant.linked(test, Function))
    votes = [vote for trip in trips if trip for vote in trip.votes]
    keys = {tag.key for tag in row.tags} or analysis.plant.devices_tested(test)
    return [vote for vote in votes if any(tag.key in keys for tag in vote.tags)] or votes


def _judge_against_safe_limit(judgement: Judgement, found: Measure, votes: list[Vote]) -> None:
    """With no tolerance, a trip at the safe limit or beyond it is still too late."""
    reached = [
        vote.safe_limit
        for vote in votes
        if vote.safe_limit
        and on_scale(found, vote.range).compare(vote.safe_limit) in (0, 1 if vote.direction == "high" else -1)
    ]
    if reached and len(reached) == len(votes):
        judgement.faults.append(f"The trip point, {found}, reaches the safe limit, {reached[0]}.")


def _logged_trip_point(analysis: Analysis, test: ProofTest, row: ProofTestRow, at: int, judgement: Judgement) -> None:
    votes = [vote for vote in _votes_tested(analysis, test, row) if vote.setpoint]
    text, unit = row.cells[at], _unit_in_header(row, at)
    if not any(map(band_of, votes)):
        with suppress(BadInput):
            _judge_against_safe_limit(judgement, _trip_point(text, unit), votes)
        if not judgement.faults:
            judgement.without_limit.append("trip_point")
        return
    found = _trip_point(text, unit)
    pairs = [(on_scale(found, vote.range), band) for vote in votes if (band := band_of(vote))]
    _judge_trip_point(judgement, pairs, is_one_sensor=len(row.tags) == 1)
    for vote in votes:
        if (band := band_of(vote)) and band.holds(on_scale(found, vote.range)) is (not judgement.is_outside):
            judgement.votes.append(vote)


def _logged_hours(row: Row, at: int) -> float:
    return quantities.duration(row.cells[at], _unit_in_header(row, at).lower())


def _logged_response_time(
    analysis: Analysis, test: ProofTest, row: ProofTestRow, at: int, judgement: Judgement
) -> None:
    plant = analysis.plant
    functions = plant.linked(test, Function)
    named = [function for function in functions if any(plant.has_in_channel(function, tag.key) for tag in row.tags)]
    limits = sorted(function.response_time for function in named or functions if function.response_time)
    if not limits:
        judgement.without_limit.append("time_taken")
        return
    taken_h = _logged_hours(row, at)
    if exceeds(taken_h, limits[0] if named else limits[-1]):
        judgement.faults.append(_too_slow(taken_h, limits[0] if named else limits[-1]))
    elif exceeds(taken_h, limits[0]):
        problem = f"{_too_slow(taken_h, limits[0])} Another function of {test.id} may take so long."
        raise BadInput(problem, "Give each function's final element its own row, with its Device tag.")


def judge_record(analysis: Analysis, row: ProofTestRow) -> Judgement | None:
    """Against the functions as they are now. None for a row without figures."""
    if not _figure(row, "trip_point") and not _figure(row, "time_taken"):
        return None
    test = analysis.plant.resolve(row.procedure, ProofTest)
    if test is None:
        return None
    judgement = Judgement()
    for column, judge in (("trip_point", _logged_trip_point), ("time_taken", _logged_response_time)):
        try:
            if _figure(row, column):
                judge(analysis, test, row, row.table.columns[column], judgement)
        except BadInput as fault:
            judgement.doubts[column] = fault
    return judgement


def fault_if_read_as(analysis: Analysis, row: ProofTestRow, at: int, column: str) -> str:
    """Why a test of a specified function would be a failure, if that cell were its trip point or response time."""
    test = analysis.plant.resolve(row.procedure, ProofTest)
    functions = analysis.plant.linked(test, Function) if test else []
    if test is None or not any(trip_of(analysis, function) for function in functions):
        return ""
    judgement, longest_h = Judgement(), max(function.response_time or 0 for function in functions)
    with suppress(BadInput):
        if column == "trip_point":
            _logged_trip_point(analysis, test, row, at, judgement)
        elif _logged_hours(row, at) <= _SLOWEST_TRIP * longest_h:
            _logged_response_time(analysis, test, row, at, judgement)
    return " ".join(judgement.faults)


def _printed_trip_point(row: FilledRow, judgement: Judgement) -> None:
    setpoint, tolerance = measure_in(row.text("setpoint")), measure_in(row.text("tolerance"))
    if setpoint is None or tolerance is None:
        judgement.without_limit.append("trip_point")
        return
    found = _trip_point(row.text("trip_point"), setpoint.unit)
    _judge_trip_point(judgement, [(found, Band(setpoint, tolerance))], is_one_sensor=True)


def _printed_response_time(row: FilledRow, judgement: Judgement) -> None:
    if not row.text("limit"):
        judgement.without_limit.append("time_taken")
        return
    taken_h, allowed_h = (quantities.duration(row.text(column), "s") for column in ("time_taken", "limit"))
    if exceeds(taken_h, allowed_h):
        judgement.faults.append(_too_slow(taken_h, allowed_h))


def judge_filled(row: FilledRow) -> Judgement:
    """Against the limits that are printed beside them, which also give a bare number its unit."""
    judgement = Judgement()
    for column, judge in (("trip_point", _printed_trip_point), ("time_taken", _printed_response_time)):
        try:
            if _figure(row, column):
                judge(row, judgement)
        except BadInput as fault:
            judgement.doubts[column] = fault
    return judgement
