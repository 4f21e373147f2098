"""A function's requirements, with what it inherits marked."""

from siltrace.analysis.subsystem import Subsystem
from siltrace.analysis.topics import TOPICS
from siltrace.assessment import Assessment
from siltrace.model.function import Function
from siltrace.model.trip_keys import VOTE_KEYS
from siltrace.views import document as doc
from siltrace.views.document import Block, Inline
from siltrace.views.pages import common

_GROUP_KEYS = (
    *("proof_test_interval", "mttr", "mrt", "on_detected_fault", "proof_test_coverage", "partial_test_interval"),
    *("partial_test_coverage", "staggered", "beta", "beta_d", "min_dc", "separation", "response_time", "prior_use"),
    *("certified_sil", "certificate", "second_shutoff", "switch_over", "test_all_on_failure"),
    *VOTE_KEYS,
)


def requirements(assessment: Assessment, function: Function) -> list[Block]:
    return [_facts(assessment, function, _keys(function), list(function.requirements))]


def topic_label(topic: str) -> str:
    return TOPICS[topic].label if topic in TOPICS else common.label(topic)


def _keys(function: Function) -> list[str]:
    keys = common.own_keys(function, "subsystems", "requirements", "fmeas", "sheets", "proof_tests", "sats")
    # The trace shows its documents, but not that a typical names them.
    return keys + [key for key in function.links if key in function.origin.from_typical and key not in keys]


def _facts(assessment: Assessment, function: Function, keys: list[str], topics: list[str]) -> doc.Facts:
    pairs = common.fields(assessment, function, keys)
    pairs += [
        (
            topic_label(topic),
            (
                common.live(assessment, function, function.requirements[topic]),
                common.inherited_mark(assessment, function, f"requirements.{topic}"),
            ),
        )
        for topic in topics
    ]
    for group in assessment.analysis.verifications[function].groups:
        pairs.append((group.name, _group(assessment, function, group)))
    return doc.Facts(pairs)


def _group(assessment: Assessment, function: Function, group: Subsystem) -> Inline:
    """A group's vote, channels and settings. Of a typical's group every key is shown, with where it is from."""
    origin = group.spec.origin

    def mark(key: str) -> Inline:
        return common.typical_mark(assessment, function) if key in origin.from_typical else ""

    channels = [
        channel.name
        if isinstance(channel, Subsystem)
        else doc.joined([common.device_link(device.part, device.tag) for device in channel], " → ")
        for channel in group.channels
    ]
    settings: list[Inline] = []
    for key, value in origin.typed.items():
        if key in _GROUP_KEYS or (origin.typical and key not in ("name", "voting", "channels")):
            settings.append((doc.muted(f"{common.label(key)}: "), common.written(value), mark(key)))
    voting = "any" if group.voting.is_any else str(group.voting)
    return voting, mark("voting"), " of ", doc.joined(channels, "; "), mark("channels"), doc.lines(settings)
