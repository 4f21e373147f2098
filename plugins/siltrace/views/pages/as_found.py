"""The trip points that tests have found, on the pages of a device's sheet and model."""

from collections.abc import Iterable

from siltrace import display
from siltrace.assessment import Assessment
from siltrace.model.identifiers import Reference, slug
from siltrace.operation.trip_points import trip_points
from siltrace.views import document as doc
from siltrace.views.figures.as_found import as_found_figure

_MOST_PLOTS = 40


def as_found(assessment: Assessment, tags: Iterable[Reference]) -> list[doc.Block]:
    points = assessment.analysis.remembered(trip_points)
    plots = [
        (f"as-found-{slug(tag.text)}-{number}", tag.text, band, found)
        for tag in {tag.key: tag for tag in tags}.values()
        for number, (band, found) in enumerate(points.get(tag.key, {}).items(), 1)
    ]
    plots.sort(key=lambda plot: not any(point.is_outside for point in plot[-1]))
    blocks: list[doc.Block] = [as_found_figure(*plot) for plot in plots[:_MOST_PLOTS]]
    if rest := plots[_MOST_PLOTS:]:
        blocks.append(doc.note(f"Not shown: {display.counted(len(rest), 'more plot')}."))
    return blocks
