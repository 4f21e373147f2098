"""SIL rules about a function's other limits: time, spurious trips, bypasses, demand and wear."""

import math
from collections.abc import Iterator
from dataclasses import replace

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.demands import demand_rate, demands_on, is_low_demand
from siltrace.analysis.focus import Focus
from siltrace.analysis.hardware import Hardware
from siltrace.analysis.trip import trip_of
from siltrace.model.findings import Finding
from siltrace.model.function import Function, VotingGroup
from siltrace.reliability.bands import HOURS_PER_YEAR, exceeds
from siltrace.rules.checks.slips import DOUBTFUL_VALUE
from siltrace.rules.common import largest_part
from siltrace.rules.declaration import rule

_MOST_DAYS_AHEAD = 366
_MOST_GRACE = 0.25

RESPONSE_TIME = rule(
    "response-time",
    family="SIL",
    when="The response time is over the process safety time, or its shares and delays add up to more.",
    why="A trip that comes too late prevents nothing.",
    remedy="Use faster devices, or move the setpoint.",
)

SPURIOUS_TRIP_RATE = rule(
    "spurious-trip-rate",
    family="SIL",
    when="The computed rate is over `max_spurious_trip_rate`. A warning if it cannot be computed.",
    why="Trips and restarts have hazards of their own, and invite bypasses.",
    remedy="Vote 2oo2 or 2oo3, or alarm on detected faults.",
)

BYPASS_DURATION = rule(
    "bypass-duration",
    family="SIL",
    when="A bypass may last longer than `max_bypass` allows for the SIL.",
    why="The calculation assumes that the function is in service.",
    remedy="Shorten `max_duration`.",
)

DEMAND_MODE = rule(
    "demand-mode",
    family="SIL",
    decides_verdict=True,
    when="A low-demand function has more than one demand a year, as stated or from the hazards that size or credit it.",
    why="PFDavg assumes that tests, not demands, find the failures.",
    remedy="Set `demand_mode: high`.",
)

SIL_4 = rule(
    "sil-4",
    family="SIL",
    when="The target is SIL 4.",
    why="So much risk should not rest on one instrumented function.",
    remedy="Reduce the risk by design, or add other layers.",
)

USEFUL_LIFE = rule(
    "useful-life",
    family="SIL",
    severity="warning",
    when="The mission time, or without one the test interval, is over a device's useful life.",
    why="Its failure rate rises with wear.",
    remedy="Plan its replacement, or shorten the mission time.",
)


def _time_h(group: VotingGroup) -> float:
    """A group is as slow as its slowest part."""
    return max([group.response_time or 0.0, *map(_time_h, group.subgroups())])


def _delay_h(analysis: Analysis, function: Function) -> float:
    """The slowest vote, and then the latest effect."""
    trip = trip_of(analysis, function)
    if trip is None:
        return function.trip_delay or 0.0
    of_votes, of_effects = (max((one.delay_s for one in some), default=0.0) for some in (trip.votes, trip.effects))
    return (of_votes + of_effects) / 3600


@RESPONSE_TIME.check
def response_time(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A trip must not come too late: it fits in the process safety time, and its subsystems fit in it."""
    for function in focus.verifications:
        allowed, available = function.response_time, function.process_safety_time
        where = function.at("response_time")
        if allowed and available and exceeds(allowed, available):
            problem = (
                f"The response time, {display.duration(allowed)}, is over the process safety time, "
                f"{display.duration(available)}."
            )
            hint = "Make the function faster, or move the setpoint to gain time."
            yield RESPONSE_TIME.finding(function.id, "response_time", where, problem, hint)
        shares = math.fsum(map(_time_h, function.subsystems))
        if allowed and exceeds(shares, allowed):
            problem = (
                f"The subsystems' response times add up to {display.duration(shares)}, "
                f"and {display.duration(allowed)} is allowed."
            )
            yield RESPONSE_TIME.finding(
                function.id, "subsystems", where, problem, "Use faster devices, or allow more time."
            )
        elif allowed and exceeds(shares + (delay := _delay_h(analysis, function)), allowed):
            problem = f"The trip's delay and that of its last effect come to {display.duration(delay)}"
            if shares:
                problem += f", the subsystems take {display.duration(shares)} more"
            problem += f", and {display.duration(allowed)} is allowed."
            hint = "Shorten `trip_delay` or the effect's `delay`, or allow more time."
            yield RESPONSE_TIME.finding(function.id, "trip_delay", where, problem, hint)


@SPURIOUS_TRIP_RATE.check
def spurious_trips(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A limit on spurious trips must not be missed, nor seem to be met because a safe rate is unknown."""
    for function, verification in focus.verifications.items():
        limit, performance = function.max_spurious_trip_rate, verification.performance
        if limit is None:
            continue
        rate, where = performance.spurious_trip_rate, function.at("max_spurious_trip_rate")
        lacking = [subsystem.name for subsystem in performance.subsystems if not subsystem.knows_safe_rates]
        if rate is not None and exceeds(rate, limit):
            largest = largest_part(performance.subsystems, performance.spurious_parts)
            problem = (
                f"Spurious trips are expected at {display.per_year(rate, limit)}, and {display.per_year(limit, rate)} "
                f"is allowed. The largest part is {largest.name}."
            )
            hint = "Vote 2oo2 or 2oo3, alarm on detected faults, or use devices with fewer safe failures."
            yield SPURIOUS_TRIP_RATE.finding(function.id, "max_spurious_trip_rate", where, problem, hint)
        elif lacking:
            problem = f"The spurious trip limit cannot be checked: {display.listed(lacking)} has no safe failure rate."
            hint = "Give `lambda_s` under `design`, or Safe percent in the data table."
            yield SPURIOUS_TRIP_RATE.finding(function.id, "max_spurious_trip_rate", where, problem, hint, "warning")
        elif tags := performance.without_safe_rates:
            problem = (
                f"The spurious trip limit cannot be checked: {display.listed(tags)} has only a certified figure, "
                "so the computed rate is a lower bound."
            )
            hint = "Give its failure rates, the safe ones too, in place of the figure."
            yield SPURIOUS_TRIP_RATE.finding(function.id, "max_spurious_trip_rate", where, problem, hint, "warning")


@BYPASS_DURATION.check
def bypass_duration(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A function must not be out of service for longer than the SRS allows at its SIL."""
    for function in focus.verifications:
        bypass, limit = function.bypass, analysis.settings.max_bypass.get(function.sil or 0)
        if bypass and bypass.max_duration and limit is not None and exceeds(bypass.max_duration, limit):
            problem = (
                f"A bypass may last {display.duration(bypass.max_duration)}, and the SRS allows "
                f"{display.duration(limit)} at {display.target_sil(function.sil)}."
            )
            yield BYPASS_DURATION.finding(function.id, "bypass", bypass.at("max_duration"), problem, "Shorten it.")


@DEMAND_MODE.check
def demand_mode(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """Low demand is at most one a year, whether a scenario sizes the function or credits it."""
    for function in focus.verifications:
        demands = demands_on(analysis, function)
        rate = max(function.demand_rate or 0.0, demand_rate(demands))
        if not function.low_demand or not function.knows("demand_mode") or is_low_demand(rate):
            continue
        yearly = f"{rate * HOURS_PER_YEAR:.4g} a year"
        hint = "Set `demand_mode: high`, so that PFH is verified, or reduce the demands."
        if rate == function.demand_rate:
            problem = f"The stated demand rate is {yearly}, and low demand is at most 1."
        else:
            hazards = display.listed(dict.fromkeys(demand.hazard.id for demand in demands if demand.rate))
            problem = f"The demand rate from {hazards} is {yearly}, and low demand is at most 1."
            hint += (
                " A conditional modifier does not reduce the demands, and causes of different names or devices add up."
                " A relief valve reduces them only if it opens first: then give it `acts: before`."
            )
        yield DEMAND_MODE.finding(function.id, "demand_mode", function.at("demand_rate", "demand_mode"), problem, hint)


@SIL_4.check
def sil_4(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """So much risk must not rest on one instrumented function."""
    hint = "Reduce the risk at its source, or add independent layers that are not instrumented."
    for function in focus.verifications:
        if function.sil == 4:
            yield SIL_4.finding(
                function.id,
                "sil",
                function.at("sil"),
                "The target is SIL 4, which is too much risk for one function.",
                hint,
            )


def _worn_out(finding: Finding, device: Hardware, span_h: float) -> Finding:
    """One data row may be that of many devices, in many functions."""
    assert device.record is not None
    data, row = device.record
    problem = (
        f"{row.name} has a useful life of {display.years(row.useful_life_h)}, and must last {display.years(span_h)}."
    )
    return replace(finding, entry=data.id, subject=row.name, where=row.at("useful_life"), problem=problem)


@USEFUL_LIFE.check
def useful_life(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A constant failure rate holds only until wear sets in."""
    hint = "Plan its replacement, and give its group a `mission_time` that is no longer than its useful life."
    for function, verification in focus.verifications.items():
        for group in verification.groups:
            span, name = group.settings.mission_time, "mission time"
            if not span:
                span, name = group.interval_h, "proof test interval"
            for device in group.own_devices:
                if not device.record:
                    continue
                life = device.record.row.useful_life_h
                if life is not None and span and exceeds(span, life):
                    problem = (
                        f"{device.tag} has a useful life of {display.years(life)}, "
                        f"less than the {name} of {display.years(span)}."
                    )
                    giver = group.spec if group.spec.mission_time else function
                    where = giver.at("mission_time", "proof_test_interval")
                    finding = USEFUL_LIFE.finding(function.id, device.tag, where, problem, hint)
                    yield replace(finding, cause=_worn_out(finding, device, span))


@DOUBTFUL_VALUE.check
def distant_start(analysis: Analysis) -> Iterator[Finding]:
    """No test falls due before `in_service`, so a slip in its year would silence every alert."""
    # A date under `defaults` or in a typical is one mistake, however many functions take it.
    by_place = {function.at("in_service"): function for function in reversed(list(analysis.verifications))}
    for where, function in by_place.items():
        if function.in_service and (function.in_service - analysis.today).days > _MOST_DAYS_AHEAD:
            problem = f"`in_service` is {function.in_service}, over a year ahead. Until then no test falls due."
            hint = "Correct the date. If the function is not yet running, write `in_service: none`."
            yield DOUBTFUL_VALUE.finding(function.id, "in_service", where, problem, hint)


@DOUBTFUL_VALUE.check
def long_grace(analysis: Analysis) -> Iterator[Finding]:
    """The figures assume no grace at all."""
    settings = analysis.settings
    if settings.test_grace and exceeds(settings.test_grace, _MOST_GRACE):
        problem = f"`test_grace` lets each test be late by {settings.test_grace:.0%} of its interval without an alert."
        hint = f"Write {_MOST_GRACE:.0%} or less. Record a deferral for a test that must be later."
        yield DOUBTFUL_VALUE.finding(settings.id, "test_grace", settings.at("test_grace"), problem, hint)
