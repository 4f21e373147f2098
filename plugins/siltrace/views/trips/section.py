"""What a specified function does, for the top of its page."""

from siltrace.analysis.trip import trip_of
from siltrace.assessment import Assessment
from siltrace.model.function import Function
from siltrace.views import document as doc
from siltrace.views.document import Block, Inline
from siltrace.views.figures.logic import logic_diagram
from siltrace.views.figures.scale import scale_figure
from siltrace.views.pages import common
from siltrace.views.trips.branches import branches_of
from siltrace.views.trips.causes import IN_ERROR, caveats, remarks


def what_it_does(assessment: Assessment, function: Function, *, with_scale: bool = True) -> list[Block]:
    trip = trip_of(assessment.analysis, function)
    if trip is None:
        return []
    # A tag must not be broken at its hyphen.
    sentence: list[Inline] = [doc.Styled("tag", word) if "-" in word else word for word in trip.sentence.split(" ")]
    lines: list[Inline] = [doc.strong(doc.joined(sentence, " "))]
    if IN_ERROR in caveats(assessment, function):
        lines.insert(0, doc.Badge(IN_ERROR, "bad"))
    if special := remarks(function):
        lines.append(". ".join(special) + ".")
    for label, words in (("Remark", function.logic), ("Safe state", function.safe_state)):
        if words:
            lines.append(doc.muted(f"{label}: {common.live(assessment, function, words)}"))
    blocks: list[Block] = [doc.Paragraph(doc.lines(lines))]
    if (branches := branches_of(assessment.analysis, function)) and trip.effects:
        blocks.append(logic_diagram(trip, branches))
    if with_scale and (scale := scale_figure(trip.votes)):
        blocks.append(scale)
    return blocks
