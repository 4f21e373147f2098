"""Each sensor's trip points as they were found, over the years."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.log_events import judgements_in
from siltrace.analysis.procedures.returned import forms_in
from siltrace.analysis.readings import Band, Judgement, band_of
from siltrace.analysis.trip import Vote, trip_of
from siltrace.model.function import Function
from siltrace.model.identifiers import tag_key
from siltrace.model.log import Log


class AsFound(NamedTuple):
    when: datetime
    value: float
    """In the unit of today's setpoint."""
    is_outside: bool
    is_own: bool
    """False where the record names no single sensor."""


def trip_points(analysis: Analysis) -> dict[str, dict[Band, list[AsFound]]]:
    """By device key, and then by each tolerance band that it has today. Oldest first."""
    points: dict[str, dict[Band, list[AsFound]]] = defaultdict(lambda: defaultdict(list))
    for when, keys, votes, judgement in _readings(analysis):
        for key, band in dict.fromkeys(pair for vote in votes for pair in _sensors(vote, keys)):
            value = judgement.trip_point.in_unit_of(band.setpoint) if judgement.trip_point else None
            if value is not None and when.date() <= analysis.today:
                is_own = len(keys or {tag.key for vote in votes for tag in vote.sensors or vote.tags}) == 1
                points[key][band].append(AsFound(when, value, judgement.is_outside, is_own))
    return {key: {band: sorted(found) for band, found in bands.items()} for key, bands in points.items()}


def _sensors(vote: Vote, keys: set[str]) -> list[tuple[str, Band]]:
    band = band_of(vote)
    named = [tag for tag in vote.tags if tag.key in keys]
    return [(tag.key, band) for tag in named or vote.sensors or vote.tags] if band and band.width is not None else []


def _readings(analysis: Analysis) -> Iterator[tuple[datetime, set[str], list[Vote], Judgement]]:
    for log in analysis.project.of(Log):
        for row, judgement in judgements_in(analysis, log).items():
            if row.when:
                yield row.when, {tag.key for tag in row.tags}, judgement.votes, judgement
        for form in forms_in(analysis, log):
            for filled, judgement in form.judgements.items():
                if not (judgement.trip_point and filled.when and filled.fingerprint):
                    continue
                key = tag_key(filled.text("tag"))
                function = analysis.project.find(filled.text("function"))
                trip = trip_of(analysis, function) if isinstance(function, Function) else None
                votes = [vote for vote in trip.votes if any(tag.key == key for tag in vote.tags)] if trip else []
                yield filled.when, {key}, votes, judgement
