"""A safety function: one entry of the SRS."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import Annotated, Any

from siltrace.model.dates import read_date
from siltrace.model.declaration import FROM_DEFAULTS, OWN
from siltrace.model.duties import (
    ANY,
    ARCHITECTURE,
    AS_KIND,
    INTERVAL,
    RATES,
    SETPOINT,
    TARGET,
)
from siltrace.model.entry import Entry
from siltrace.model.fields import (
    PAIRS,
    Answer,
    Choice,
    ConvertedBy,
    Duration,
    Evidence,
    Frequency,
    Interval,
    Link,
    Links,
    Many,
    Probability,
    Reasons,
    Tags,
    TargetLevel,
    TargetRate,
    described,
    is_answer,
    pairs,
    scalar,
)
from siltrace.model.findings import BadInput, quoted
from siltrace.model.group import (
    NO_LONGER_TRIPS,
    ROLES,
    BetaScore,
    Design,
    FaultAction,
    Score,
    VotingGroup,
    channel_tags,
)
from siltrace.model.identifiers import Reference
from siltrace.model.kind import Kind
from siltrace.model.quantities import normalised
from siltrace.model.record import Record, YamlText, key, key_spelling
from siltrace.model.trip_keys import (
    ANOTHER_DIRECTION,
    LESS_EFFECT,
    LONGER_DELAY,
    MOVED_LIMIT,
    WIDER_TOLERANCE,
    Direction,
    Effects,
    NormalRange,
    SafeLimit,
    StartOverride,
    Tolerance,
)
from siltrace.model.weakens import (
    JUDGED,
    LONGER_INTERVAL,
    LOOSER_TARGET,
    LOWER_FREQUENCY,
    LOWER_SIL,
    MORE_TIME,
    SHORTER_REPAIR,
    changed,
    down,
    fewer,
    gone,
    lower,
    more,
    new,
    replaced,
    when,
)
from siltrace.reliability.methods import METHODS, Method

__all__ = ["ROLES", "BetaScore", "Bypass", "Design", "Function", "MethodName", "Score", "VotingGroup", "channel_tags"]

STATED_BY_TRIP = ("setpoint", "logic", "safe_state")
LATER_START = when("Later start of service", lambda before, after: bool(before and after and after > before))
MethodName = Annotated[Method | None, Choice(*METHODS)]


def _start_of_service(written: Any) -> date | None:
    return None if normalised(scalar(written)) in ("", "none") else read_date(written)


StartOfService = Annotated[date | None, ConvertedBy(_start_of_service), described("2026-04-03")]


class Bypass(Record):
    required = ("conditions", "max_duration", "compensating_measures", "authorization")

    conditions: Answer = key("When a bypass is allowed", JUDGED, AS_KIND, OWN, "")
    max_duration: Interval = key("How long it may last", MORE_TIME, AS_KIND, OWN)
    compensating_measures: Answer = key("What protects the plant meanwhile", JUDGED, AS_KIND, OWN, "")
    authorization: Answer = key("Who may allow it", JUDGED, AS_KIND, OWN, "")

    @classmethod
    def from_text(cls, text: YamlText) -> dict[str, Any]:
        if normalised(text) != "none":
            raise BadInput(f"{quoted(text)} is not a bypass rule.", f"Write `none`, or keys: {', '.join(cls.keys)}.")
        return {}

    @property
    def allowed(self) -> bool:
        return bool(self.origin.places or self.origin.has_unknown_key)

    def lacks(self, name: str) -> bool:
        return self.allowed and super().lacks(name)


class NoLogicSolver(Record):
    required = ("none",)

    none: Evidence = key("Why the function needs no logic solver", new("No logic solver"), ARCHITECTURE, OWN, "")


class Function(Entry):
    """One safety function's requirements and architecture."""

    about = Kind(
        name="function",
        noun="safety function",
        position=40,
        example_id="SF-PRES-001",
        id_pattern=r"[a-z]+-[0-9]{3,}",
        folder="functions",
        section="Functions",
        depends_on=("hazard", "fmea", "sheet", "proof-test", "typical"),
        tables=(),
        reads_every_table=False,
        duty=ANY,
        row_duty=AS_KIND,
        revision_matters=False,
        in_first_release=True,
    )
    required = (
        *("id", "title", "sil", "hazards", "revision", "proof_test_interval", "mttr", "setpoint", "logic"),
        *("safe_state", "response_time", "reset", "on_detected_fault", "bypass", "subsystems"),
    )

    like: Link = key(
        "The typical from which it takes whatever it does not state", JUDGED, AS_KIND, OWN, links_to="typical"
    )
    sil: TargetLevel = key("The target SIL, from 1 to 4, or `a` for less than SIL 1", LOWER_SIL, TARGET, FROM_DEFAULTS)
    hazards: Links = key(
        "The hazards that it answers", fewer("Fewer hazards answered"), TARGET, FROM_DEFAULTS, (), links_to="hazard"
    )
    stage: Annotated[str, Choice("design", "specification")] = key(
        "At `specification` the FMEA, sheets and tests may be pending",
        down("Stage set back", "design", "specification"),
        AS_KIND,
        FROM_DEFAULTS,
        "design",
        shows_default=True,
    )
    in_service: StartOfService = key(
        "The day on which it went into operation, from which its tests fall due; `none` if it is not yet running",
        gone("Taken out of service") | LATER_START,
        AS_KIND,
        FROM_DEFAULTS,
    )
    demand_mode: Annotated[str, Choice("low", "high", "continuous")] = key(
        "The mode of operation", replaced("Another demand mode"), TARGET, FROM_DEFAULTS, "low", shows_default=True
    )
    demand_rate: Frequency = key("How often a demand is expected", LOWER_FREQUENCY, TARGET, FROM_DEFAULTS)
    target_pfd: Probability = key("A tighter PFDavg than the band's limit", LOOSER_TARGET, TARGET, FROM_DEFAULTS)
    target_pfh: TargetRate = key("A tighter PFH than the band's limit, per hour", LOOSER_TARGET, TARGET, FROM_DEFAULTS)
    proof_test_interval: Interval = key("Time between proof tests", LONGER_INTERVAL, INTERVAL, FROM_DEFAULTS)
    mttr: Duration = key("Mean time to restore a detected fault", SHORTER_REPAIR, RATES, FROM_DEFAULTS)
    mrt: Duration = key("Mean repair time after a proof test; `mttr` by default", SHORTER_REPAIR, RATES, FROM_DEFAULTS)
    test_downtime: Duration = key(
        "How long it is out of service at each proof test, with the plant running",
        lower("Less time under test claimed", or_gone=True),
        INTERVAL,
        FROM_DEFAULTS,
    )
    mission_time: Interval = key(
        "Time to replacement or overhaul; required once a coverage is below 100%",
        lower("Shorter claimed mission time"),
        INTERVAL,
        FROM_DEFAULTS,
    )
    trip_on: Direction = key(
        "Which way it trips; `state` is for a switch or detector. With this key the function is specified",
        ANOTHER_DIRECTION,
        SETPOINT,
        FROM_DEFAULTS,
    )
    setpoint: Answer = key("The trip point", JUDGED, SETPOINT, FROM_DEFAULTS, "")
    tolerance: Tolerance = key(
        "How far the real trip point may lie from the setpoint", WIDER_TOLERANCE, SETPOINT, FROM_DEFAULTS, ""
    )
    trip_delay: Duration = key("How long the vote must stand before it trips", LONGER_DELAY, SETPOINT, FROM_DEFAULTS)
    normal: NormalRange = key("The range of normal running", JUDGED, SETPOINT, FROM_DEFAULTS, "")
    safe_limit: SafeLimit = key("The value that must not be reached", MOVED_LIMIT, SETPOINT, FROM_DEFAULTS, "")
    effects: Effects = key(
        "Device tag to its action, for every output: close, open, stop, start, on, off or alarm",
        LESS_EFFECT,
        SETPOINT,
        FROM_DEFAULTS,
        {},
    )
    yields_to: Links = key(
        "The functions that win where they drive one of its devices the other way",
        new("Yields to another function") | more("Yields to another function"),
        SETPOINT,
        FROM_DEFAULTS,
        (),
        links_to="function",
    )
    logic: Answer = key(
        "How inputs lead to outputs; with `trip_on`, an optional remark", JUDGED, SETPOINT, FROM_DEFAULTS, ""
    )
    safe_state: Answer = key(
        "The state that the function brings about; with `trip_on`, an optional remark",
        JUDGED,
        SETPOINT,
        FROM_DEFAULTS,
        "",
    )
    response_time: Interval = key("From demand to safe state", MORE_TIME, SETPOINT, FROM_DEFAULTS)
    process_safety_time: Interval = key("From demand to harm, if nothing acts", MORE_TIME, SETPOINT, FROM_DEFAULTS)
    reset: Annotated[str | None, Choice("manual", "auto")] = key(
        "How it is reset after a trip", down("Automatic reset", "manual", "auto"), SETPOINT, FROM_DEFAULTS
    )
    on_detected_fault: FaultAction = key(
        "What a diagnosed dangerous fault does", NO_LONGER_TRIPS, ARCHITECTURE, FROM_DEFAULTS
    )
    second_shutoff: Tags = key(
        "The device that stops the process when a lone final element is found faulty",
        JUDGED,
        ARCHITECTURE,
        FROM_DEFAULTS,
        (),
    )
    trip_mode: Annotated[str | None, Choice("de-energize", "energize")] = key(
        "How the outputs trip", JUDGED, SETPOINT, FROM_DEFAULTS
    )
    on_loss_of_supply: Evidence = key(
        "For energize to trip: what keeps the plant safe when power or air is lost", JUDGED, SETPOINT, FROM_DEFAULTS, ""
    )
    line_monitoring: Evidence = key(
        "For energize to trip: how a broken or shorted circuit is found", JUDGED, SETPOINT, FROM_DEFAULTS, ""
    )
    start_override: StartOverride | None = key(
        "How the trip is held off while the plant starts", JUDGED, SETPOINT, FROM_DEFAULTS
    )
    bypass: Bypass | None = key("`none`, or the rules for a bypass", gone("Bypass now allowed"), AS_KIND, FROM_DEFAULTS)
    min_confidence: Probability = key(
        "The least probability that the limit is met, given the data's error factors",
        lower("Lower required confidence", or_gone=True),
        AS_KIND,
        FROM_DEFAULTS,
    )
    max_spurious_trip_rate: Frequency = key(
        "The highest tolerable rate of spurious trips", LOOSER_TARGET, AS_KIND, FROM_DEFAULTS
    )
    method: MethodName = key("Overrides the project's method", changed("Another method"), AS_KIND, FROM_DEFAULTS)
    requirements: Annotated[
        dict[str, str], pairs(key_spelling, lambda text: str(text).strip() if is_answer(text) else ""), PAIRS
    ] = key(
        "Topic to text, for the rest of IEC 61511-1 10.3.2", gone("Requirement removed"), AS_KIND, FROM_DEFAULTS, {}
    )
    logic_solver: NoLogicSolver | None = key(
        "`{none: reason}`, for a switch that is wired straight to its final element",
        JUDGED,
        ARCHITECTURE,
        FROM_DEFAULTS,
    )
    subsystems: Many[VotingGroup] = key(
        "Groups in series: sensors, logic solver, final elements", JUDGED, AS_KIND, FROM_DEFAULTS, ()
    )
    outside: Reasons = key(
        "Device tag to the reason why the function's figures leave it out",
        new("Device left out of the figures"),
        ARCHITECTURE,
        FROM_DEFAULTS,
        {},
    )
    fmeas: Links = key("Its FMEAs; required at the design stage", JUDGED, AS_KIND, FROM_DEFAULTS, (), links_to="fmea")
    sheets: Links = key(
        "The sheets that implement it; required at the design stage",
        JUDGED,
        AS_KIND,
        FROM_DEFAULTS,
        (),
        links_to="sheet",
    )
    proof_tests: Links = key(
        "Its proof tests; required at the design stage", JUDGED, AS_KIND, FROM_DEFAULTS, (), links_to="proof-test"
    )
    sats: Links = key(
        "Its site acceptance tests; required at the design stage", JUDGED, AS_KIND, FROM_DEFAULTS, (), links_to="sat"
    )

    @property
    def low_demand(self) -> bool:
        return self.demand_mode == "low"

    @property
    def is_specified(self) -> bool:
        """It says as values what it does: it has `trip_on`, or one of its groups has."""
        return bool(self.trip_on) or any(group.trip_on for group in self.groups())

    @property
    def may_be_specified(self) -> bool:
        """It is specified, or a reported mistake hides whether it is."""
        return not all(record.lacks("trip_on") for record in (self, *self.groups()))

    def needs(self, name: str) -> bool:
        """Once it is specified siltrace writes its sentence, and asks for the setpoint of each vote."""
        return super().needs(name) and not (name in STATED_BY_TRIP and self.may_be_specified)

    @property
    def is_designed(self) -> bool:
        """The whole chain must exist. With an unreadable stage nothing is demanded, and nothing passes."""
        return self.stage == "design" and self.knows("stage")

    @property
    def left_outside(self) -> dict[str, Reference]:
        """The devices that are declared to be outside it with a reason, by their key."""
        return {tag.key: tag for tag, reason in self.outside.items() if reason}

    def groups(self) -> Iterator[VotingGroup]:
        waiting = list(reversed(self.subsystems))
        while waiting:
            group = waiting.pop()
            yield group
            waiting += reversed(group.subgroups())

    def subsystem_names(self) -> list[str]:
        names: list[str] = []
        for group in self.subsystems:
            name = group.name or ROLES.get(group.role or "", "Subsystem")
            names.append(f"{name} {len(names) + 1}" if name in names else name)
        return names

    def inheriting(self, defaults: "Function") -> "Function":
        """This function with the general requirements filled in. `requirements` is inherited topic by topic."""
        own, general = self.origin, defaults.origin
        inheritable = {name for name, declared in self.declarations.items() if declared.inherits is FROM_DEFAULTS}
        left_out = inheritable - own.typed.keys()
        taken = frozenset((general.typed.keys() & left_out) - own.unread)
        origin = replace(
            own,
            places={name: general.places[name] for name in taken} | own.places,
            typed={name: general.typed[name] for name in taken} | own.typed,
            unread=own.unread | ((general.unread & left_out) - {"title"}),
            inherited=taken,
            has_unknown_key=own.has_unknown_key or general.has_unknown_key,
        )
        topics = defaults.requirements | self.requirements
        origin.inherited |= {f"requirements.{topic}" for topic in topics if topic not in self.requirements}
        values = {name: getattr(defaults, name) for name in taken}
        return self.model_copy(update=values | {"origin": origin, "requirements": topics})
