"""A function's result as a distribution: its 90th percentile, its confidence, and the data that matter most."""

import math
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple

from networkx.utils import UnionFind

from siltrace.analysis.error_factors import USUAL_CONFIDENCE, Source, Sources, worst_factor
from siltrace.analysis.hardware import Hardware
from siltrace.analysis.performance import within_limits
from siltrace.analysis.subsystem import Subsystem
from siltrace.analysis.unknowns import all_known
from siltrace.analysis.verification import Verification
from siltrace.reliability.bands import to_12_digits
from siltrace.reliability.rates import Rates
from siltrace.reliability.sketch import Share, Shares
from siltrace.reliability.structure import MAX_UNLIKE_CHANNELS, Device, Group
from siltrace.reliability.uncertainty import MOST_CONFIDENCE, Distribution


class _Use(NamedTuple):
    """A device in its group, as it was resolved and as the equations take it."""

    group: Group
    hardware: Hardware
    device: Device
    sources: list[Source]


class Influence(NamedTuple):
    """Sources that move together, and their share of the spread."""

    sources: list[Source]
    share: float


def _uses(subsystem: Subsystem, group: Group, lookup: Sources) -> Iterator[_Use]:
    """In the order of the group's `devices()`."""
    for channel, numbers in zip(subsystem.channels, group.channels, strict=True):
        if isinstance(channel, Subsystem):
            assert isinstance(numbers, Group)
            yield from _uses(channel, numbers, lookup)
        else:
            assert not isinstance(numbers, Group)
            for hardware, device in zip(channel, numbers, strict=True):
                yield _Use(group, hardware, device, lookup.of(subsystem, hardware))


def _rank(members: list[tuple[_Use, Source]]) -> tuple[object, ...]:
    """The widest spread first, where the lattice is best. Neither this nor what parts a tie depends on any order."""
    spread = math.fsum(source.du * math.log(source.error_factor or 1.0) for _, source in members)
    places = sorted(
        (str(use.group.voting), use.group.beta, use.group.proof_test_interval_h, to_12_digits(use.device.rates.du))
        for use, _ in members
    )
    return (
        -to_12_digits(spread),
        places,
        sorted((source.entry.key, use.device.tag, source.name) for use, source in members),
    )


def _moving_together(uses: list[_Use]) -> list[list[Source]]:
    """The sources of each dimension of the lattice."""
    tied: UnionFind[object] = UnionFind()
    pairs = [(use, source) for use in uses for source in use.sources]
    for ties in {source.ties for _, source in pairs if len(source.ties) > 1}:
        tied.union(*ties)
    # The channels of a large vote are alike, and stay so in each draw, even where each has a row of its own.
    for use, source in pairs:
        if use.group.voting.n > MAX_UNLIKE_CHANNELS:
            tied.union(source.ties[0], (id(use.group), to_12_digits(source.du)))
    sets: dict[object, list[tuple[_Use, Source]]] = {}
    for use, source in pairs:
        sets.setdefault(tied[source.ties[0]], []).append((use, source))
    return [[source for _, source in members] for members in sorted(sets.values(), key=_rank)]


def _shares(use: _Use, dimensions: dict[object, int]) -> Shares:
    """Each worksheet row keeps its own test coverage, scaled to what the whole device is credited with."""
    device, derived = use.device, use.hardware.derived_coverage
    if device.is_certified:
        return tuple(Share(dimensions[source.ties[0]], source.error_factor or 1.0, device) for source in use.sources)
    total = math.fsum(source.du for source in use.sources)
    shares = []
    for source in use.sources:
        proof, partial = device.proof_test_coverage, device.partial_test_coverage
        if source.mode and derived:
            revealed = use.hardware.modes[source.mode]
            if derived.proof and proof < 1:
                proof = min(revealed.proof * proof / derived.proof, 1.0)
            if derived.partial:
                partial = min(revealed.partial * partial / derived.partial, proof)
        part = Device("", Rates(du=device.rates.du * source.du / total), proof, partial)
        shares.append(Share(dimensions[source.ties[0]], source.error_factor or 1.0, part))
    return tuple(sorted(shares))


class Uncertainty:
    """What the error factors make of one function's result."""

    def __init__(self, verification: Verification, lookup: Sources, method: Callable[[list[Group]], float]) -> None:
        self._verification, self._lookup, self._method = verification, lookup, method
        function, groups, limit = verification.function, verification.performance.models, verification.limit
        uses: list[_Use] = []
        for subsystem, group in zip(verification.subsystems, groups, strict=True):
            uses += _uses(subsystem, group, lookup)
        self._dimensions = _moving_together(uses)
        numbers = {source.ties[0]: number for number, sources in enumerate(self._dimensions) for source in sources}
        self.wanted = function.min_confidence or USUAL_CONFIDENCE
        """The confidence for which the longest interval is sought."""
        self.distribution = Distribution(
            groups,
            [_shares(use, numbers) for use in uses],
            method,
            is_frequency=not function.low_demand,
            probabilities=tuple(sorted({USUAL_CONFIDENCE, self.wanted})),
            limit=verification.limit_value,
        )
        self.percentile_90 = self.distribution.percentile(USUAL_CONFIDENCE)
        self.confidence: float | None = None
        """The probability that the limit is met."""
        if limit and self.distribution.is_certain:
            self.confidence = float(limit.is_met_by(method(groups)))
        elif limit:
            self.confidence = self.distribution.chance_below(limit.value)

    @cached_property
    def influences(self) -> list[Influence]:
        """The largest first."""
        found = [Influence(self._dimensions[number], share) for number, share in self.distribution.influences().items()]
        return sorted(found, key=lambda influence: -influence.share)

    @cached_property
    def narrower(self) -> "Uncertainty | None":
        """With no error factor so large that it lowers the wanted percentile. None if none is that large."""
        highest = worst_factor(self.wanted)
        if all((source.error_factor or 1.0) <= highest for sources in self._dimensions for source in sources):
            return None
        return Uncertainty(self._verification, self._lookup.narrowed(highest), self._method)

    @cached_property
    def longest_interval_h(self) -> float | None:
        """With the wanted confidence. None if no interval, down to an hour, is enough."""
        found = self._verification
        limit, present = found.limit_value, found.function.proof_test_interval
        if limit is None or present is None or self.wanted > MOST_CONFIDENCE:
            return None
        hours = within_limits(
            lambda: self.distribution.longest_interval_h(self.wanted, limit, present, found.search_limit_h)
        )
        # Vaguer data must earn nothing, so it is no longer than the plain interval, nor than that of narrower data.
        others = [found.longest_interval_h, self.narrower.longest_interval_h if self.narrower else hours]
        known = all_known([hours, *others])
        return min(known) if known else None
