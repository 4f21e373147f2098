"""The calculation is of the function as it is: its voting is real, and its method is not too hopeful."""

from collections import Counter
from collections.abc import Iterator

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.focus import Focus
from siltrace.analysis.subsystem import Subsystem
from siltrace.analysis.verification import Measure, Shortfall, Verification
from siltrace.model.findings import Finding
from siltrace.model.function import VotingGroup, channel_tags
from siltrace.model.identifiers import Reference
from siltrace.reliability.bands import exceeds
from siltrace.reliability.structure import MAX_CHANNELS, MAX_UNLIKE_CHANNELS
from siltrace.rules.checks.input import LIMIT_EXCEEDED
from siltrace.rules.checks.integrity import computed_remedy, with_meaningful_figures
from siltrace.rules.common import all_groups
from siltrace.rules.declaration import rule

VOTING_MISMATCH = rule(
    "voting-mismatch",
    family="SIL",
    decides_verdict=True,
    when="MooN has other than N channels, M is above N, or one device is in two channels.",
    why="The redundancy that is claimed is not there.",
    remedy="Correct `voting` or `channels`.",
)

OPTIMISTIC_METHOD = rule(
    "optimistic-method",
    family="SIL",
    decides_verdict=True,
    has_figure=True,
    when="The chosen method passes on PFDavg or PFH, and the exact one does not. A warning if it is over 10% lower.",
    why="The pass would come from an approximation, not from the design.",
    remedy="Set `method: exact`, and improve the design.",
)

_LEAST_SHARE_OF_EXACT = 0.9


def _repeated_tag(spec: VotingGroup) -> Reference | None:
    """The first tag that stands twice in the group's channels."""
    tags: list[Reference] = []
    for channel in spec.channels:
        if isinstance(channel, VotingGroup):
            # A repeat inside one nested group is reported on that group.
            tags += {tag.key: tag for tag in channel_tags(channel)}.values()
        else:
            tags += channel
    uses = Counter(tag.key for tag in tags)
    for tag in tags:
        if uses[tag.key] > 1:
            return tag
    return None


@VOTING_MISMATCH.check
def voting_mismatch(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """The voting must not claim a redundancy that the channels do not have."""
    for function, group in all_groups(focus):
        spec = group.spec
        if not spec.knows("voting"):
            continue
        voting, count = spec.vote, len(spec.channels)
        if voting.m > voting.n:
            problem = f"{group.name} votes {voting}, which needs more channels than it has."
            hint = f"Did you mean {voting.n}oo{voting.m}?"
        elif count and count != voting.n:
            problem = f"{group.name} votes {voting}, but lists {display.counted(count, 'channel')}."
            hint = "Correct `voting` or `channels`. Devices in series go in one list, like [[A, B]]."
        elif not spec.voting.n and spec.lacks("channels") and spec.design and not function.is_designed:
            problem = f"{group.name} votes any, and nothing says of how many."
            hint = "List its `channels`, or write it like `voting: any of 4`."
        elif voting.is_any and group.role not in ("sensor", None):
            problem = f"{group.name} votes any, which is only for sensors."
            hint = f"Write {voting.n}oo{voting.n} if all must act, or 1oo{voting.n} if one is enough."
        elif voting.n > MAX_CHANNELS:
            problem = f"{group.name} votes {voting}, which is past the limit of {MAX_CHANNELS} channels."
            hint = "Split it into nested groups."
        elif repeated := _repeated_tag(spec):
            problem = f"{group.name} lists {repeated.text} twice, so its channels are not separate."
            hint = "Correct the tag. A device that the channels really share goes in a subsystem of its own."
        else:
            continue
        yield VOTING_MISMATCH.finding(function.id, group.name, spec.at("voting", "channels"), problem, hint)


@LIMIT_EXCEEDED.check
def too_many_unlike_channels(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """Only like channels can be counted instead of enumerated, so a large vote of unlike ones has no result."""
    for function, group in all_groups(focus):
        odd = group.odd_channel() if group.has_too_many_unlike else None
        if odd is None:
            continue
        if isinstance(odd, Subsystem):
            difference = f"{odd.name} is a nested group"
        else:
            tags = " + ".join(device.tag for device in odd)
            difference = f"{tags} differs from the channels before it in its failure rates or its test coverage"
        problem = (
            f"{group.name} has {len(group.channels)} channels, past the limit of {MAX_UNLIKE_CHANNELS} "
            f"for unlike channels: {difference}."
        )
        hint = "Give every channel the figures of the worst one and the same test steps, or split the vote."
        yield LIMIT_EXCEEDED.finding(function.id, group.name, group.spec.at("channels"), problem, hint)


def _both_results(verification: Verification, measure: Measure, edge: float | None = None) -> str:
    chosen, exact = verification.result(measure), verification.exact_result(measure)
    return (
        f"Method {verification.performance.method} gives {measure} {display.scientific(chosen, edge)}, "
        f"but the exact method gives {display.scientific(exact, edge)}"
    )


@OPTIMISTIC_METHOD.check
def optimistic_method(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A pass must come from the design, not from an approximation."""
    for verification in with_meaningful_figures(focus):
        function, limit = verification.function, verification.missed_exactly
        measure = limit.measure if limit else verification.measure
        chosen, exact = verification.result(measure), verification.exact_result(measure)
        if chosen is None or exact is None:
            continue
        where = function.at("method", "sil")
        hint = "Set `method: exact`. "
        if limit:
            problem = f"{_both_results(verification, measure, limit.value)}, which misses {limit.source}."
            hint += computed_remedy(verification, Shortfall(OPTIMISTIC_METHOD.code))
            yield OPTIMISTIC_METHOD.finding(function.id, "method", where, problem, hint, figure=exact)
        elif exceeds(_LEAST_SHARE_OF_EXACT * exact, chosen):
            problem = f"{_both_results(verification, measure)}."
            yield OPTIMISTIC_METHOD.finding(function.id, "method", where, problem, hint, "warning", figure=exact)
