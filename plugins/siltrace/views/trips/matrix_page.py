"""The cause and effect matrix, drawn for the screen and for paper."""

from collections.abc import Sequence

from siltrace import display
from siltrace.assessment import Assessment
from siltrace.views import document as doc
from siltrace.views.document import Block, Inline
from siltrace.views.trips.causes import matrix_of
from siltrace.views.trips.matrix import Cause, Interlock, Mark, Matrix, Page, PageSize, caveats_on, pages

PAPER = PageSize(rows=16, columns=12)
"""About what A4 holds in landscape. If tall rows run over, the head is repeated."""
LEGEND = {
    Mark(is_credited=True).symbol: "The output acts, and is credited in the SIL verification.",
    Mark(is_credited=False).symbol: "The output acts too, and is not credited.",
}
HOW_TO_READ = (
    "Each row with marks trips by itself, and all its marked outputs act. A time in a mark delays that output. "
    "2oo3: two of the three channels must call for the trip. Any of 4: one of the four is enough."
)
_HEADERS = ("Function", "SIL", "Row", "Input", "Service", "Voting", "Trip on", "Setpoint", "Delay")


def cause_and_effect(assessment: Assessment) -> list[Block]:
    return drawn(matrix_of(assessment))


def drawn(matrix: Matrix) -> list[Block]:
    parts = pages(matrix, PAPER)
    if not parts:
        return [doc.Paragraph("There is no safety function yet.")]
    numbers: dict[str, list[int]] = {}
    for number, page in enumerate(parts, 1):
        for key in dict.fromkeys(column.key for column in page.columns):
            numbers.setdefault(key, []).append(number)
    legend: list[Inline] = [(doc.strong(symbol), f" {meaning}") for symbol, meaning in LEGEND.items()]
    blocks: list[Block] = []
    for number, page in enumerate(parts, 1):
        title = "Cause and effect" + (f", part {number} of {len(parts)}" if len(parts) > 1 else "")
        notes = [*legend, doc.muted(HOW_TO_READ), *_shared_outputs(matrix, page, numbers)]
        outputs = [(matrix.outputs[column.key], column.action) for column in page.columns]
        effects = [(output.service, output.tag, action) for output, action in outputs]
        groups = [_rows(page, interlock) for interlock in page.interlocks]
        blocks.append(doc.Matrix(title, notes, _HEADERS, effects, groups, shared=_HEADERS.index("Row")))
    return blocks


def _shared_outputs(matrix: Matrix, page: Page, numbers: dict[str, list[int]]) -> list[Inline]:
    """Whoever programs an output from one page must know that it has causes on others."""
    tags_by_parts: dict[str, list[str]] = {}
    for key in dict.fromkeys(column.key for column in page.columns):
        found = numbers[key]
        if len(found) > 1:
            is_unbroken = len(found) > 2 and found[-1] - found[0] + 1 == len(found)
            parts = f"{found[0]} to {found[-1]}" if is_unbroken else display.listed(map(str, found))
            tags_by_parts.setdefault(parts, []).append(matrix.outputs[key].tag)
    return [
        doc.strong(("Causes of ", doc.tags(tags), f" are in parts {parts}.")) for parts, tags in tags_by_parts.items()
    ]


def inputs(cause: Cause) -> Inline:
    return doc.joined([doc.joined([doc.Styled("tag", tag) for tag in tags], " → ") for tags in cause.channels])


def _rows(page: Page, interlock: Interlock) -> list[Sequence[Inline]]:
    name: Inline = doc.link(interlock.function) if interlock.function else ""
    notes: list[Inline] = [doc.Badge(caveat, "warn") for caveat in caveats_on(page, interlock)]
    notes += map(doc.muted, interlock.remarks)
    marks = [_mark(interlock.marks.get(column)) for column in page.columns]
    rows: list[Sequence[Inline]] = []
    for cause in interlock.causes:
        voting = doc.strong(doc.Styled("tag", cause.voting) if cause.channels else cause.voting)
        rows.append(
            [
                doc.lines([name, *notes]) if notes else name,
                interlock.sil,
                cause.number,
                inputs(cause),
                cause.service,
                doc.lines([voting, doc.muted(cause.part_of)]) if cause.part_of else voting,
                cause.direction,
                cause.setpoint,
                cause.delay,
                *(marks if cause.trips_alone else [""] * len(marks)),
            ]
        )
    return rows


def _mark(mark: Mark | None) -> Inline:
    if mark is None:
        return ""
    symbol = doc.strong(mark.symbol) if mark.is_credited else mark.symbol
    return doc.lines([symbol, doc.Styled("tag", mark.delay)]) if mark.delay else symbol
