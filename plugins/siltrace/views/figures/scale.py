"""The scale of a trip point: the range, normal running, the setpoint with its tolerance, and the safe limit."""

from collections.abc import Sequence

from siltrace import display
from siltrace.analysis.trip import Vote
from siltrace.model.measures import Measure, Range
from siltrace.views.document import Figure
from siltrace.views.figures.canvas import CHARACTER_WIDTH, Canvas

_WIDTH, _MARGIN, _HEIGHT, _BAR = 720, 12, 72, 14
_TITLE = 28


def _ends(span: Range | None, setpoint: Measure) -> list[float]:
    """In the setpoint's unit. What cannot be compared with it is not drawn; `trip-logic` reports that."""
    ends = [span.low.in_unit_of(setpoint), span.high.in_unit_of(setpoint)] if span else []
    return [end for end in ends if end is not None]


def _label(canvas: Canvas, x: float, y: float, text: str, style: str) -> tuple[float, float]:
    """Centred on `x` as far as the edges allow. Gives where it starts and ends."""
    half = (len(text) + 2) * CHARACTER_WIDTH / 2
    x = min(max(x, half), _WIDTH - half)
    canvas.text(x, y, text, f"mid halo {style}")
    return x - half, x + half


def _scale(canvas: Canvas, vote: Vote, setpoint: Measure, top: float) -> None:
    """The setpoint is named above the bar, normal running below it, and the limit and the range lowest."""
    span, normal = _ends(vote.range, setpoint), _ends(vote.normal, setpoint)
    limit = vote.safe_limit.in_unit_of(setpoint) if vote.safe_limit else None
    tolerance = (vote.tolerance.in_unit_of(setpoint, as_difference=True) if vote.tolerance else None) or 0.0
    band = [setpoint.value - tolerance, setpoint.value + tolerance]
    values = [*span, *normal, *band, *([] if limit is None else [limit])]
    low, extent = min(values), max(values) - min(values)
    margin = _MARGIN if span else 5 * _MARGIN

    def at(value: float) -> float:
        return margin + (_WIDTH - 2 * margin) * ((value - low) / extent if extent else 0.5)

    def bar(ends: Sequence[float], style: str) -> None:
        canvas.rect(at(ends[0]), y, at(ends[-1]) - at(ends[0]), _BAR, style)

    y = top + 22
    canvas.wire((0, y + _BAR / 2), (_WIDTH, y + _BAR / 2), style="grid")
    if span:
        bar(span, "track")
    if normal:
        bar(normal, "normal")
        _label(canvas, at(sum(normal) / 2), y + _BAR + 13, f"Normal: {vote.typed('normal')}", "soft")
    bar(band, "tolerance")
    canvas.wire((at(setpoint.value), y - 6), (at(setpoint.value), y + _BAR), style="setpoint")
    words = vote.setpoint_text + (f" ± {vote.typed('tolerance').lstrip('±+/- ')}" if vote.tolerance else "")
    words = f"Trips above {words} ▶" if vote.direction == "high" else f"◀ Trips below {words}"
    _label(canvas, at(setpoint.value), y - 10, words, "bold")
    taken = (float(_WIDTH), float(_WIDTH))
    if limit is not None:
        canvas.wire((at(limit), y - 3), (at(limit), y + _BAR + 16), style="limit")
        taken = _label(canvas, at(limit), y + _BAR + 29, f"Safe limit: {vote.typed('safe_limit')}", "")
    if span:
        text = f"Range: {vote.range}"
        is_left_free = taken[0] > len(text) * CHARACTER_WIDTH + _MARGIN
        canvas.text(
            _MARGIN if is_left_free else _WIDTH - _MARGIN, y + _BAR + 29, text, "soft" if is_left_free else "soft end"
        )


def scale_figure(votes: Sequence[Vote]) -> Figure | None:
    """Votes with the same values share a scale. A setpoint with nothing to hold it against has none."""
    alike: dict[object, list[Vote]] = {}
    for vote in votes:
        if vote.range or vote.normal or vote.safe_limit:
            values = (vote.direction, vote.setpoint, vote.tolerance, vote.range, vote.normal, vote.safe_limit)
            alike.setdefault(values, []).append(vote)
    canvas, top = Canvas(), 0.0
    for first, *others in alike.values():
        if first.setpoint is None:
            continue
        if len(votes) > 1:
            canvas.text(
                0, top + _TITLE - 5, display.listed(tag.text for vote in (first, *others) for tag in vote.tags), "bold"
            )
            top += _TITLE
        _scale(canvas, first, first.setpoint, top)
        top += _HEIGHT
    return canvas.figure("scale", _WIDTH, top, "Where the setpoint lies, drawn to scale.") if top else None
