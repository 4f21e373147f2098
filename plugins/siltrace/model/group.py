"""A voting group of a safety function, with its assumed rates and its common-cause score sheet."""

from collections.abc import Iterator
from typing import Annotated, Any

from pydantic import ValidationInfo, WrapValidator

from siltrace.model.annex_d import AnnexD
from siltrace.model.declaration import FROM_GROUP, OWN
from siltrace.model.duties import (
    ARCHITECTURE,
    AS_KIND,
    DEVICE,
    INTERVAL,
    RATES,
    SETPOINT,
)
from siltrace.model.evidence import CertificateOrText, PriorUseOrText
from siltrace.model.fields import (
    SCALAR,
    Answer,
    Capability,
    Choice,
    Duration,
    ErrorFactor,
    Evidence,
    Flag,
    Fraction,
    Interval,
    Level,
    Number,
    Probability,
    Rate,
    Tags,
    Vote,
    Words,
    as_list,
    list_of,
    references,
)
from siltrace.model.findings import BadInput, quoted
from siltrace.model.identifiers import Reference, tag_key
from siltrace.model.quantities import voting
from siltrace.model.record import Record, YamlMapping, YamlText, key
from siltrace.model.trip_keys import (
    ANOTHER_DIRECTION,
    LONGER_DELAY,
    MOVED_LIMIT,
    WIDER_TOLERANCE,
    Direction,
    NormalRange,
    SafeLimit,
    Tolerance,
)
from siltrace.model.weakens import (
    AS_TYPE_A,
    HIGHER_CAPABILITY,
    HIGHER_COVERAGE,
    JUDGED,
    LONGER_INTERVAL,
    LOWER_RATE,
    MORE_CERTAIN,
    MORE_TIME,
    REMOVED,
    SHORTER_REPAIR,
    down,
    higher,
    lower,
    new,
    replaced,
    when,
)
from siltrace.reliability.beta import MOST_POINTS, beta_from_score
from siltrace.reliability.rates import Rates
from siltrace.reliability.structure import Voting

ROLES = {"sensor": "Sensors", "logic": "Logic solver", "interface": "Interface", "final": "Final elements"}
FaultAction = Annotated[str | None, Choice("alarm", "trip")]
NO_LONGER_TRIPS = down("A detected fault no longer trips", "trip", "alarm")


def _tolerates_fewer_faults(before: str | None, after: str | None) -> bool:
    if before is None or after is None:
        return False
    return voting(after).faults_to_fail < voting(before).faults_to_fail


def _no_longer_any(before: str | None, after: str | None) -> bool:
    """Channels that each guard a place of their own cannot stand in for each other."""
    return before is not None and after is not None and voting(before).is_any and not voting(after).is_any


class Design(Record):
    required = ("lambda_du",)

    lambda_du: Rate = key("Dangerous undetected rate of one channel", LOWER_RATE, RATES, OWN)
    lambda_dd: Rate = key("Dangerous detected rate; none is assumed if it is left out", JUDGED, RATES, OWN)
    lambda_sd: Rate = key("Safe detected rate", higher("Higher claimed safe rate", or_new=True), RATES, OWN)
    lambda_su: Rate = key("Safe undetected rate", higher("Higher claimed safe rate", or_new=True), RATES, OWN)
    lambda_s: Rate = key(
        "Safe rate, in place of the two above; counted as undetected",
        higher("Higher claimed safe rate", or_new=True),
        RATES,
        OWN,
    )
    type: Annotated[str | None, Choice("A", "B")] = key("Device type", AS_TYPE_A, DEVICE, OWN)
    sc: Capability = key("Systematic capability", HIGHER_CAPABILITY, DEVICE, OWN)
    error_factor: ErrorFactor = key("The uncertainty of `lambda_du`", MORE_CERTAIN, RATES, OWN)

    @property
    def knows_safe_rate(self) -> bool:
        return (self.lambda_s, self.lambda_sd, self.lambda_su) != (None, None, None)

    @property
    def rates(self) -> Rates | None:
        if self.lambda_du is None or self.origin.unread or self.origin.has_unknown_key:
            return None
        undetected = self.lambda_su or self.lambda_s or 0.0
        return Rates(self.lambda_sd or 0.0, undetected, self.lambda_dd or 0.0, self.lambda_du)


class Score(Record):
    required = ("score",)

    score: Number = key("The points", higher("Higher β score", or_new=True), ARCHITECTURE, OWN)
    justification: Words = key("Why", JUDGED, AS_KIND, OWN, "")

    @classmethod
    def from_text(cls, text: YamlText) -> dict[str, Any]:
        return {"score": text}


class BetaScore(Record):
    diverse: Flag = key("Whether the channels are of diverse technology", new("New claim"), ARCHITECTURE, OWN, False)
    separation: Score | None = key("Separation and segregation, up to 2.5", JUDGED, AS_KIND, OWN)
    diversity: Score | None = key("Diversity and redundancy, up to 4", JUDGED, AS_KIND, OWN)
    complexity: Score | None = key("Complexity, design and application, up to 1.5", JUDGED, AS_KIND, OWN)
    assessment: Score | None = key("Assessment and analysis, up to 3", JUDGED, AS_KIND, OWN)
    maintenance: Score | None = key("Maintenance and operating procedures, up to 3", JUDGED, AS_KIND, OWN)
    environment: Score | None = key("Environmental testing, up to 3", JUDGED, AS_KIND, OWN)
    competence: Score | None = key("Competence and training, up to 1.5", JUDGED, AS_KIND, OWN)
    management: Score | None = key("Safety and quality management, up to 1.5", JUDGED, AS_KIND, OWN)

    def scores(self) -> dict[str, Score | None]:
        return {category: getattr(self, category) for category in MOST_POINTS}

    @property
    def total(self) -> float | None:
        """A category that is left out scores nothing."""
        points = {category: score.score for category, score in self.scores().items() if score}
        if self.origin.unread or any(value is None or value > MOST_POINTS[name] for name, value in points.items()):
            return None
        return sum(value or 0.0 for value in points.values())

    @property
    def beta(self) -> float | None:
        return None if self.total is None else beta_from_score(self.total, diverse=self.diverse)


class FixedPfd(Record):
    """A probability of failure on demand that no test lowers, such as a blocked tapping."""

    required = ("value", "reason")

    value: Probability = key("The probability", lower("Lower fixed probability", or_gone=True), RATES, OWN)
    reason: Answer = key("What it stands for, and where the figure comes from", JUDGED, AS_KIND, OWN, "")


def _channels(value: Any, _: Any, info: ValidationInfo) -> tuple[Any, ...]:
    channels: list[Any] = []
    for item in as_list(value):
        if isinstance(item, YamlMapping):
            channels.append(VotingGroup.model_validate(item, context=info.context))
            continue
        tags = references(item, tag_key)
        if not tags:
            raise BadInput("A channel is empty.", "Give its device tag, or delete it.")
        if isinstance(item, YamlText) and len(tags) > 1:
            hint = "Write [A, B] for two channels, or [[A, B]] for one channel of two devices in series."
            raise BadInput(f"{quoted(item)} could be several channels or one.", hint)
        channels.append(tags)
    return tuple(channels)


_CHANNEL_SCHEMA = {"anyOf": [SCALAR, {"type": "array", "items": SCALAR}, {"type": "object"}]}


class VotingGroup(Record):
    name: Words = key("What the group is called in results and findings", REMOVED, AS_KIND, OWN, "")
    role: Annotated[str | None, Choice(*ROLES)] = key(
        "Its place in the function; required for a subsystem", JUDGED, ARCHITECTURE, OWN
    )
    voting: Vote = key(
        "MooN, 1oo2D or 1oo1D-NT; or `any`, for sensors that each guard a place of their own",
        when("Less fault tolerance", _tolerates_fewer_faults) | when("No longer a vote of any", _no_longer_any),
        ARCHITECTURE,
        OWN,
        Voting(),
        shows_default=True,
    )
    channels: Annotated[tuple[Any, ...], WrapValidator(_channels), list_of(_CHANNEL_SCHEMA)] = key(
        "N items: each a device tag, a list of tags in series, or a nested group", JUDGED, ARCHITECTURE, OWN, ()
    )
    trip_on: Direction = key("For sensors: overrides the function's", ANOTHER_DIRECTION, SETPOINT, FROM_GROUP)
    setpoint: Answer = key("For sensors: overrides the function's", JUDGED, SETPOINT, FROM_GROUP, "")
    tolerance: Tolerance = key("For sensors: overrides the function's", WIDER_TOLERANCE, SETPOINT, FROM_GROUP, "")
    normal: NormalRange = key("For sensors: overrides the function's", JUDGED, SETPOINT, FROM_GROUP, "")
    safe_limit: SafeLimit = key("For sensors: overrides the function's", MOVED_LIMIT, SETPOINT, FROM_GROUP, "")
    trip_delay: Duration = key("For sensors: overrides the function's", LONGER_DELAY, SETPOINT, FROM_GROUP)
    design: Design | None = key("The rates that the SRS assumes for one channel", JUDGED, AS_KIND, OWN)
    beta: Fraction = key(
        "Common-cause share of λDU; a redundant group needs this, `beta_score` or `annex_d`",
        lower("Lower claimed β"),
        ARCHITECTURE,
        OWN,
    )
    beta_d: Fraction = key(
        "Common-cause share of λDD; half of `beta` by default", lower("Lower claimed β"), ARCHITECTURE, OWN
    )
    beta_score: BetaScore | None = key(
        "The common-cause score sheet; a category left out scores 0", JUDGED, ARCHITECTURE, OWN
    )
    annex_d: AnnexD | None = key("β and βD by the scores of IEC 61508-6 annex D", JUDGED, ARCHITECTURE, OWN)
    proof_test_interval: Interval = key("Overrides the function's", LONGER_INTERVAL, INTERVAL, FROM_GROUP)
    mission_time: Interval = key(
        "Its devices are replaced or overhauled this often; overrides the function's",
        lower("Shorter claimed mission time"),
        INTERVAL,
        FROM_GROUP,
    )
    fixed_pfd: FixedPfd | None = key("A probability of failure on demand that no test lowers", JUDGED, RATES, OWN)
    mttr: Duration = key("Overrides the function's", SHORTER_REPAIR, RATES, FROM_GROUP)
    mrt: Duration = key("Overrides the function's", SHORTER_REPAIR, RATES, FROM_GROUP)
    on_detected_fault: FaultAction = key("Overrides the function's", NO_LONGER_TRIPS, ARCHITECTURE, FROM_GROUP)
    second_shutoff: Tags = key("Overrides the function's", JUDGED, ARCHITECTURE, FROM_GROUP, ())
    proof_test_coverage: Fraction = key(
        "Share of λDU that the proof test reveals", HIGHER_COVERAGE, AS_KIND, FROM_GROUP
    )
    partial_test_interval: Interval = key("Time between partial tests", LONGER_INTERVAL, INTERVAL, FROM_GROUP)
    partial_test_coverage: Fraction = key(
        "Share of λDU that the partial test reveals; within the proof test's",
        higher("Higher claimed test coverage", or_new=True),
        AS_KIND,
        FROM_GROUP,
    )
    staggered: Flag = key(
        "The channels are tested in turn, evenly spread over the interval", new("New claim"), ARCHITECTURE, OWN, False
    )
    test_all_on_failure: Flag = key(
        "Under staggered tests, a failure that is found has the other channels tested at once",
        new("New claim"),
        ARCHITECTURE,
        OWN,
        False,
    )
    switch_over: Fraction = key(
        "For 1oo2D: K, the share of detected faults on which it switches channels; 98% by default",
        higher("Higher claimed switch-over", or_new=True, or_gone=True),
        ARCHITECTURE,
        OWN,
    )
    min_dc: Fraction = key(
        "Least diagnostic coverage of each channel", lower("Lower required coverage", or_gone=True), AS_KIND, OWN
    )
    separation: Words = key("Physical separation requirements", JUDGED, AS_KIND, OWN, "")
    response_time: Duration = key("This group's share of the response time", MORE_TIME, SETPOINT, OWN)
    route: Annotated[str, Choice("1H", "2H", "61511", "61511-2016", "61511-2003", "certified")] = key(
        "Architectural route", replaced("Another route"), ARCHITECTURE, OWN, "1H", shows_default=True
    )
    prior_use: PriorUseOrText = key(
        "Operating experience; route 2H needs it, and it stands in for an SC",
        new("New prior-use claim"),
        AS_KIND,
        FROM_GROUP,
        "",
    )
    sc_independence: Evidence = key(
        "Why the diverse channels of a redundant group share no design fault; it earns one SC more",
        new("New claim"),
        ARCHITECTURE,
        OWN,
        "",
    )
    certified_sil: Level = key(
        "The SIL that the certificate claims; route `certified` needs it", HIGHER_CAPABILITY, AS_KIND, OWN
    )
    certificate: CertificateOrText = key(
        "The device's certificate; route `certified` needs it", JUDGED, AS_KIND, OWN, ""
    )

    @property
    def vote(self) -> Voting:
        """Its `voting`, with the channels counted where that is `any`."""
        if self.voting.is_any and not self.voting.n:
            count = len(self.channels) or 1
            return Voting(count, count, "any")
        return self.voting

    def subgroups(self) -> list["VotingGroup"]:
        return [channel for channel in self.channels if isinstance(channel, VotingGroup)]

    def tags(self) -> Iterator[Reference]:
        for channel in self.channels:
            yield from channel_tags(channel)


def channel_tags(channel: tuple[Reference, ...] | VotingGroup) -> tuple[Reference, ...]:
    return tuple(channel.tags()) if isinstance(channel, VotingGroup) else channel
