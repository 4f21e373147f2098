"""What it costs to credit several safety functions against one cause."""

import math
from collections.abc import Sequence
from itertools import permutations
from typing import NamedTuple

from siltrace.analysis.performance import Performance, within_limits
from siltrace.model.tags import overlap
from siltrace.reliability.coincidence import coincidence_factor
from siltrace.reliability.exact import TimeModel
from siltrace.reliability.shared_events import Member, Together


class FunctionCredit(NamedTuple):
    """A function, and the PFD at which it is credited: a stated one, or None for its computed PFDavg."""

    performance: Performance
    pfd: float | None = None

    @property
    def figure(self) -> float:
        return self.pfd or self.performance.credited_pfd_avg or 1.0


def _devices(performance: Performance) -> dict[str, list[str]]:
    """Each device by its name, with its tags. Assumed rates stand in for all the tags of a channel."""
    groups = [group for subsystem in performance.subsystems for group in subsystem.groups() if group.spec.channels]
    return {device.tag: device.tag.split(" + ") for group in groups for device in group.own_devices}


def shared_devices(performances: Sequence[Performance]) -> list[dict[str, frozenset[str]]]:
    """For each function, its devices that another one has too, each with every spelling of its tag."""
    devices = [_devices(performance) for performance in performances]
    shared: list[dict[str, frozenset[str]]] = [{} for _ in performances]
    for first, second in permutations(range(len(devices)), 2):
        theirs = [tag for tags in devices[second].values() for tag in tags]
        for name, tags in devices[first].items():
            if common := {one for tag in tags for other in theirs if overlap(tag, other) for one in (tag, other)}:
                shared[first][name] = shared[first].get(name, frozenset()) | common
    return shared


def _with_results(credits: Sequence[FunctionCredit]) -> list[FunctionCredit]:
    """A function without a result has a finding of its own."""
    return [credit for credit in credits if credit.performance.pfd_avg]


def _together(models: Sequence[TimeModel | None], shared: list[dict[str, frozenset[str]]]) -> Together | None:
    members = [Member(model, own) for model, own in zip(models, shared, strict=True) if model]
    return Together(members) if len(members) == len(models) else None


def _factor(probability: float, credits: Sequence[FunctionCredit]) -> float:
    """A credited PFD above the computed one already holds a margin. Where the margins are enough, the factor is 1."""
    factor = probability / max(math.prod(credit.figure for credit in credits), 1e-300)
    return max(factor, 1.0)


def down_together(credits: Sequence[FunctionCredit]) -> float:
    """The factor that raises the product of the credited PFDs to the probability that all the functions are down."""
    if len(credits) < 2:
        return 1.0
    credits = _with_results(credits)
    shared = shared_devices([credit.performance for credit in credits])
    if any(shared):
        together = _together([credit.performance.rising_model for credit in credits], shared)
        probability = within_limits(together.all_down) if together else None
        if probability is None:
            # Too complex to work out, so only the best of them counts.
            probability = min(credit.figure for credit in credits)
        return _factor(probability, credits)
    return tested_together(credits)


def tested_together(credits: Sequence[FunctionCredit]) -> float:
    """The factor for their tests alone, as if they shared no device."""
    credits = _with_results(credits)
    curves = [credit.performance.rising_model.curve for credit in credits if credit.performance.rising_model]
    if len(curves) < 2:
        return 1.0
    probability = coincidence_factor(curves) * math.prod(curve.average for curve in curves)
    return _factor(probability, [credit for credit in credits if credit.performance.rising_model])


def down_when_failing(sized: Performance, credits: Sequence[FunctionCredit]) -> float:
    """The same in high demand: the factor to the probability that they are all down when the sized function fails."""
    known = _with_results(credits)
    if not known or not sized.models:
        return down_together(credits)
    shared = shared_devices([sized, *(credit.performance for credit in known)])
    # Its PFH needs no vendor's PFDavg.
    own = sized.time_model or within_limits(lambda: TimeModel(sized.models))
    together = _together([own, *(credit.performance.rising_model for credit in known)], shared)
    probability = within_limits(together.others_down_as_first_fails) if together else None
    if probability is None:
        # Too complex to work out, so functions that share a device with it earn nothing.
        probability = 1.0 if shared[0] else 0.0
    return max(_factor(probability, known), down_together(credits))
