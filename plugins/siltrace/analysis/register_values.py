"""When a register's value and an entry's are the same, however each is written."""

import math
import re

from siltrace.model import measures, quantities
from siltrace.model.findings import BadInput
from siltrace.model.function import VotingGroup
from siltrace.model.tags import bare
from siltrace.reliability.structure import Voting

TIMES = ("trip_delay", "response_time", "process_safety_time", "proof_test_interval", "mttr", "mission_time")
DURATIONS = {"bypass_duration": "bypass", "start_override_duration": "start_override"}
_THOUSANDS = re.compile(r"(?<=[1-9]),(?=[0-9]{3}\b)|(?<=[1-9][0-9]),(?=[0-9]{3}\b)")
"""An entry may not say 1,150. If its author has read that as 1150, the two agree."""
ROUNDING = 0.005
"""A target that is worked out from another figure, like 1/150, may be typed with three digits."""


def same_value(key: str, theirs: str, ours: str) -> bool:
    """Quantities are compared as quantities, and words without their case and punctuation."""
    try:
        if key in TIMES or key in DURATIONS:
            return math.isclose(quantities.duration(theirs), quantities.duration(ours))
        if key == "max_spurious_trip_rate":
            return math.isclose(quantities.frequency(theirs), quantities.frequency(ours), rel_tol=ROUNDING)
        if key == "sil":
            return quantities.target_level(theirs) == quantities.target_level(ours)
        if key == "normal":
            one, other = measures.parse_range(theirs), measures.parse_range(ours)
            return bool(one.low.agrees_with(other.low) and one.high.agrees_with(other.high))
        if key == "tolerance":
            return bool(
                measures.parse_tolerance(theirs).agrees_with(measures.parse_tolerance(ours), as_difference=True)
            )
        if key in ("setpoint", "safe_limit"):
            return same_measure(*(measures.parse(_THOUSANDS.sub("", text)) for text in (theirs, ours)))
    except BadInput:
        return quantities.normalised(theirs).rstrip(".") == quantities.normalised(ours).rstrip(".")
    return bare(theirs) == bare(ours)


def same_measure(theirs: measures.Measure, ours: measures.Measure) -> bool:
    """A copy in another unit may be rounded, by 1% at most."""
    converted = ours.in_unit_of(theirs)
    return bool(theirs.agrees_with(ours)) and math.isclose(converted or 0.0, theirs.value, rel_tol=0.01, abs_tol=1e-12)


def one_is_enough(voting: Voting) -> bool:
    """A 1oo2D is left out: its channels must agree unless one is diagnosed as faulty."""
    return voting.is_any or (voting.m == 1 and not voting.variant)


def same_vote(theirs: str, group: VotingGroup) -> bool:
    """Where each sensor guards a place of its own, a list may well write 1oo4."""
    stated, ours = quantities.voting(theirs), group.vote
    if ours.is_any:
        return stated.is_any or (one_is_enough(stated) and stated.n == ours.n)
    return stated == ours or (stated.is_any and ours.n == 1)


def vote_text(group: VotingGroup) -> str:
    return "any" if group.vote.is_any else str(group.vote)
