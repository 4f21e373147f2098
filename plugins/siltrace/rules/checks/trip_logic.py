"""What a function does must be able to prevent the harm: its trip point, its effects and their direction."""

from collections.abc import Iterator
from dataclasses import replace

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.focus import Focus
from siltrace.analysis.trip import states
from siltrace.model.findings import Finding, Location
from siltrace.model.trip_keys import VOTE_KEYS
from siltrace.rules.causes import left_open_by_typical
from siltrace.rules.checks.input import INVALID_VALUE, MISSING_FIELD, invalid, missing
from siltrace.rules.common import all_groups
from siltrace.rules.declaration import rule

TRIP_LOGIC = rule(
    "trip-logic",
    family="SIL",
    decides_verdict=True,
    when="A specified function's setpoint is no quantity, is outside a sensor's range, is in normal running or reaches "
    "the safe limit; or its effects are incomplete, or contradict a fail position or another function.",
    why="A reliable function that trips too late, or does the wrong thing, prevents nothing.",
    remedy="Correct the value that the message names.",
)

NOT_SPECIFIED = rule(
    "not-specified",
    family="SIL",
    severity="note",
    when="A function has no `trip_on`.",
    why="Its setpoint and its outputs are only words, so nothing checks them.",
    remedy="Give `trip_on`, `setpoint` as a quantity, and `effects`.",
)


@NOT_SPECIFIED.check
def unspecified_functions(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """Nobody should take a pass for a check of what the function does."""
    for function in focus.verifications:
        if not function.may_be_specified:
            problem = f"{function.id} has no `trip_on`, so its setpoint and its outputs are not checked."
            hint = "Give `trip_on` (high, low or state), and `effects` like {XV-101: close}."
            yield NOT_SPECIFIED.finding(function.id, "trip_on", function.at("setpoint", "id"), problem, hint, "note")


@MISSING_FIELD.check
def trip_keys(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """Leaving out `trip_on` or a setpoint must not switch the checks off unnoticed."""
    hint = "Give `trip_on`: high, low, or state for a switch or a detector."
    for function in focus.verifications:
        if function.may_be_specified:
            continue
        # Released functions have a setpoint, and `defaults` also serves functions that are not yet specified.
        names = [name for name in (*VOTE_KEYS, "effects") if name not in ("setpoint", *function.origin.inherited)]
        given = [(function, name) for name in names if getattr(function, name)]
        in_groups = [(group, name) for group in function.groups() for name in VOTE_KEYS if getattr(group, name)]
        for record, name in [*given, *in_groups][:1]:
            problem = f"`{name}` is given, and nothing checks it without `trip_on`."
            finding = MISSING_FIELD.finding(function.id, "trip_on", record.at(name), problem, hint)
            yield left_open_by_typical(analysis.project, function, finding, "`trip_on` is missing.")
    for trip in analysis.trips.values():
        for vote in trip.votes:
            for name in ("trip_on", "setpoint"):
                giver = vote.givers.get(name, trip.function)
                if giver.lacks(name):
                    problem = f"`{name}` is missing for {vote.name}."
                    finding = missing(trip.function, giver, name, problem, "Give it on the function, or on that group.")
                    yield left_open_by_typical(analysis.project, trip.function, finding)


@INVALID_VALUE.check
def trip_keys_off_sensors(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A trip point on a valve would be read by nothing."""
    for function, group in all_groups(focus):
        names = [name for name in VOTE_KEYS if states(group.spec, name) and group.spec.knows(name)]
        if names and group.role not in ("sensor", None):
            problem = f"`{names[0]}` is for sensors, and {group.name} has the role {group.role}."
            yield invalid(function, group.spec, names[0], problem, "Move it to the function, or to its sensors.")


@TRIP_LOGIC.check
def trip_logic(analysis: Analysis) -> Iterator[Finding]:
    """A mistake in a typical, in `defaults` or on a BOM is one finding for all the functions that it reaches."""
    owners = {entry.file: entry.id for entry in analysis.project.entries.values()}
    causes: dict[tuple[str, Location, str], Finding] = {}
    for function, flaws in analysis.trip_flaws.items():
        for subject, where, problem, hint, also_on in flaws:
            finding = replace(TRIP_LOGIC.finding(function.id, subject, where, problem, hint), also_on=also_on)
            cause = replace(finding, entry=owners.get(where.file, function.id))
            yield replace(finding, cause=causes.setdefault((subject, where, hint), cause))
