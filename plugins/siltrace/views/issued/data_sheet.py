"""A function in the SRS: what the integrator must build, and why. How it is verified is in the verification report."""

from collections.abc import Iterator, Sequence

from siltrace import display
from siltrace.analysis.subsystem import Subsystem
from siltrace.analysis.trip import trip_of
from siltrace.assessment import Assessment
from siltrace.model.function import Function
from siltrace.model.hazard import Hazard
from siltrace.views import document as doc
from siltrace.views.document import Block, Inline, Table
from siltrace.views.issued import pages
from siltrace.views.issued.text import text_blocks
from siltrace.views.layout import titled
from siltrace.views.pages import common
from siltrace.views.pages.hazard import required_sil
from siltrace.views.pages.requirements import topic_label
from siltrace.views.trips.branches import delay_text
from siltrace.views.trips.causes import caveats
from siltrace.views.trips.section import what_it_does

Pairs = list[tuple[str, Inline]]

_LABELS = {
    "sil": "Target SIL",
    "max_spurious_trip_rate": "Highest spurious trip rate",
    "mttr": "Time to restore (MTTR)",
    "mrt": "Time to repair (MRT)",
    "on_detected_fault": "On a detected fault",
    "second_shutoff": "Second means of shut-off",
    "in_service": "In service from",
    "outside": "Not in the SIL verification",
    "min_confidence": "Least confidence",
    "min_dc": "Least diagnostic coverage",
    "max_bypass": "Longest bypass",
    "staggered": "Channels tested in turn",
    "test_all_on_failure": "All tested if one has failed",
}
_TARGETS = (
    *("sil", "target_pfd", "target_pfh", "demand_mode", "demand_rate", "response_time", "process_safety_time"),
    *("max_spurious_trip_rate", "min_confidence"),
)
_OF_THE_TRIP = ("trip_on", "setpoint", "tolerance", "trip_delay", "normal", "safe_limit", "logic", "safe_state")
_AROUND_THE_SETPOINT = ("tolerance", "normal", "safe_limit")
_IN_A_TABLE = ("hazards", "effects", "subsystems", "requirements", "proof_test_interval", "mission_time", "mttr")
_OF_THE_VERIFICATION = ("like", "stage", "method", "fmeas", "sheets", "proof_tests", "sats")
_GROUP_REQUIREMENTS = (
    *("response_time", "on_detected_fault", "second_shutoff", "min_dc", "separation", "mrt", "staggered"),
    *("test_all_on_failure", "proof_test_coverage", "partial_test_coverage"),
)


def label(key: str) -> str:
    return _LABELS.get(key) or common.label(key)


def general_pairs(assessment: Assessment) -> Pairs:
    """The general requirements, as they stand once before the data sheets."""
    settings = assessment.project.settings
    pairs: Pairs = []
    if general := settings.defaults:
        keys = common.own_keys(general, "hazards", "subsystems", "requirements", *_OF_THE_VERIFICATION)
        pairs += [
            (label(key), common.written(general.origin.typed[key])) for key in keys if key in general.origin.typed
        ]
        pairs += [(topic_label(topic), text) for topic, text in general.requirements.items()]
    return [*pairs, *((label("max_bypass"), value) for _, value in common.fields(assessment, settings, ["max_bypass"]))]


def _pairs(assessment: Assessment, function: Function, keys: Sequence[str]) -> Pairs:
    return [(label(key), value) for key in keys for _, value in common.fields(assessment, function, [key])]


def _hazards(assessment: Assessment, function: Function) -> list[Block]:
    scenarios = assessment.analysis.verifications[function].scenarios
    rows: list[list[Inline]] = []
    for hazard in dict.fromkeys([*assessment.analysis.plant.linked(function, Hazard), *(s.hazard for s in scenarios)]):
        name = (doc.Styled("tag", doc.link(hazard)), f" {hazard.title}")
        own = [lopa for lopa in scenarios if lopa.hazard is hazard]
        for lopa in own:
            scenario = lopa.scenario
            named = doc.lines([name, doc.muted(scenario.name)]) if scenario.name != hazard.title else name
            causes = "; ".join(path.cause.name for path in lopa.paths)
            rows.append([named, causes, scenario.consequence, doc.Styled("tag", required_sil(lopa)), ""])
        if not own:
            rows.append([name, "", common.live(assessment, hazard, hazard.description), "", hazard.lopa_reference])
    if not rows:
        return [doc.Paragraph(doc.Badge("No hazard is named", "bad"))]
    headers = ["Hazard", "Causes", "Consequence", "Requires", "Risk study"]
    return [doc.without_empty_columns(Table("Hazards", headers, rows))]


def _action(assessment: Assessment, function: Function) -> list[Block]:
    """For a function that is not specified as values, in its author's words."""
    trip = trip_of(assessment.analysis, function)
    if trip is None:
        doubts = [doc.Badge(caveat, "warn") for caveat in caveats(assessment, function)]
        return [doc.Paragraph(doc.joined(doubts, " ")), doc.Facts(_pairs(assessment, function, _OF_THE_TRIP))]
    if not any(vote.typed(key) for vote in trip.votes for key in _AROUND_THE_SETPOINT):
        return what_it_does(assessment, function, with_scale=False)  # its sentence says all
    rows: list[list[Inline]] = [
        [
            doc.tags([tag.text for tag in vote.tags]),
            vote.direction or "",
            vote.setpoint_text,
            *map(vote.typed, _AROUND_THE_SETPOINT),
            delay_text(vote.delay_s),
        ]
        for vote in trip.votes
    ]
    headers = ["Input", "Trips on", "Setpoint", "Tolerance", "Normal running", "Safe limit", "Delay"]
    return [*what_it_does(assessment, function), doc.without_empty_columns(Table("Trip points", headers, rows))]


def _vote(group: Subsystem) -> Inline:
    names = [channel.name for channel in group.channels if isinstance(channel, Subsystem)]
    inner = ", ".join(name.removeprefix(f"{group.name}, ") for name in names)
    return f"{group.name}, ", doc.strong(str(group.voting)), f" ({inner})" if inner else ""


def _devices(assessment: Assessment, function: Function) -> list[Block]:
    plant = assessment.analysis.plant
    actions = {tag.key: str(effect) for tag, effect in function.effects.items()}

    def row(group: Inline, channel: str, key: str, tag: str) -> list[Inline]:
        part = plant.part(key)
        service, maker, span, position = common.nameplate(plant, key)
        model = " ".join(filter(None, [doc.text_of(maker), plant.model_name(key)]))
        what = service or (part.row.text("description") if part else "")
        return [group, channel, doc.Styled("tag", tag), what, model, span, position, actions.get(key, "")]

    rows = []
    for group in assessment.analysis.verifications[function].groups:
        channels = group.own_series()
        devices = [(str(number), device) for number, channel in enumerate(channels, 1) for device in channel]
        is_plain = len(channels) == 1 or len(channels) == len(devices)  # nobody can mistake which belong together
        for position, (number, device) in enumerate(devices):
            rows.append(row("" if position else _vote(group), "" if is_plain else number, device.key, device.tag))
        if not devices:
            rows.append([_vote(group), *[""] * 7])
    for position, tag in enumerate(tag for tag in function.effects if tag.key not in plant.devices(function)):
        rows.append(row("" if position else "Other outputs, not credited", "", tag.key, tag.text))
    headers = ["Subsystem", "Channel", "Tag", "Service", "Model", "Range", "Fail position", "On a trip"]
    return [doc.without_empty_columns(Table("Devices", headers, rows))] if rows else []


def _targets(assessment: Assessment, function: Function) -> list[Block]:
    found = assessment.analysis.verifications[function]
    pairs = _pairs(assessment, function, _TARGETS)
    stated = function.target_pfd if function.low_demand else function.target_pfh
    if found.limit and (not stated or display.scientific(found.limit.value) != display.scientific(stated)):
        pairs.insert(1, (f"Highest {found.measure}", f"{display.scientific(found.limit.value)}: {found.limit.source}"))
    return [doc.Facts([*pairs, ("Verification", common.verdict_badge(assessment, found))])]


def _intervals(assessment: Assessment, function: Function) -> list[Block]:
    def span(hours: float | None) -> Inline:
        return "" if hours is None else display.duration(hours)

    rows: list[list[Inline]] = [
        [
            group.name,
            display.duration(group.interval_h),
            *map(span, (group.settings.partial_test_interval, group.settings.mission_time, group.settings.mttr)),
        ]
        for group in assessment.analysis.verifications[function].groups
        if group.own_series()
    ]
    if not rows:
        return [doc.Facts(_pairs(assessment, function, ("proof_test_interval", "mission_time", "mttr")))]
    headers = ["Subsystem", "Proof test every", "Partial test every", "Replace or overhaul after", "Restore within"]
    return [doc.without_empty_columns(Table("Test intervals", headers, rows))]


def _of_groups(function: Function) -> Iterator[tuple[str, Inline]]:
    for group in function.groups():
        typed = group.origin.typed
        if keys := [key for key in _GROUP_REQUIREMENTS if key in typed]:
            lines = [(doc.muted(f"{label(key)}: "), common.written(typed[key])) for key in keys]
            yield group.name or common.label(group.role or "group"), doc.lines(lines)


def _outside(function: Function) -> Inline:
    by_reason: dict[str, list[str]] = {}
    for tag, reason in function.outside.items():
        by_reason.setdefault(reason, []).append(tag.text)
    return doc.lines([(doc.tags(tags), f": {reason}") for reason, tags in by_reason.items()])


def _other_requirements(assessment: Assessment, function: Function, has_general: bool) -> list[Block]:
    """Every key that no other section has. The long general requirements are not repeated."""
    origin, general = function.origin, assessment.project.settings.defaults
    inherited = origin.inherited - origin.from_typical if has_general else frozenset()
    keys = common.own_keys(function, "outside", *_TARGETS, *_OF_THE_TRIP, *_IN_A_TABLE, *_OF_THE_VERIFICATION)
    pairs = _pairs(assessment, function, [key for key in keys if key != "bypass" or key not in inherited])
    topics = [
        topic
        for topic, text in function.requirements.items()
        if f"requirements.{topic}" not in inherited or "[[" in text  # a live value differs between functions
    ]
    pairs += [(topic_label(topic), common.live(assessment, function, function.requirements[topic])) for topic in topics]
    pairs += _of_groups(function)
    if function.outside:
        pairs.append((label("outside"), _outside(function)))
    blocks: list[Block] = [doc.Facts(pairs)] if pairs else []
    if general and has_general:
        own = [key for key in common.own_keys(general, "requirements", "subsystems", "like") if key not in inherited]
        typed = general.origin.typed
        replaced = [label(key) for key in own if key in typed and getattr(function, key) != getattr(general, key)]
        replaced += [topic_label(topic) for topic in general.requirements if f"requirements.{topic}" not in inherited]
        but = f", except where this sheet replaces them: {'; '.join(replaced)}" if replaced else ""
        link = doc.Link("general requirements", "page:general-requirements")
        blocks.insert(0, doc.Paragraph(("The ", link, f" apply too{but}.")))
    return blocks


def data_sheet(assessment: Assessment, function: Function, *, has_general: bool) -> list[Block]:
    if not pages.is_readable(function):
        return pages.opening(assessment, function)
    badge = common.verdict_badge(assessment, assessment.analysis.verifications[function])
    doubt = doc.Banner(badge.tone, f"Verification: {badge.text}", "The verification report says why.")
    return [
        *([] if badge.tone == "good" else [doubt]),
        *pages.opening(assessment, function),
        *titled("Hazard and consequence", _hazards(assessment, function), "hazard"),
        *titled("What it does", _action(assessment, function)),
        *titled("Devices", _devices(assessment, function)),
        *titled("Targets", _targets(assessment, function)),
        *titled("Testing and repair", _intervals(assessment, function), "intervals"),
        *titled("Other requirements", _other_requirements(assessment, function, has_general), "requirements"),
        *pages.headed("Notes", text_blocks(assessment, function)),
        *pages.own_control(assessment, function),
    ]
