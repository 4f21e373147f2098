"""A scenario as a bow tie: its causes and layers on the left, the event in the middle, the harm on the right."""

from typing import NamedTuple

from siltrace import display
from siltrace.analysis.lopa import CreditedLayer, Lopa, Path, lowers_pfh
from siltrace.model.hazard import Modifier
from siltrace.views.document import Figure, Link, link
from siltrace.views.figures.canvas import Canvas

_BOX, _GAP, _KNOT, _PITCH, _TOP = (120, 68), 14, 44, 78, 22


class _Box(NamedTuple):
    title: str
    detail: str
    style: str = "box"
    link: Link | None = None


def _layer(layer: CreditedLayer) -> _Box:
    named = layer.entry or layer.function
    return _Box(layer.name, f"PFD {display.scientific(layer.pfd)}", "box barrier", link(named) if named else None)


def _modifier(modifier: Modifier) -> _Box:
    probability = display.UNKNOWN if modifier.probability is None else f"{modifier.probability:g}"
    return _Box(modifier.name, f"× {probability}", "box dashed")


def _after_the_event(lopa: Lopa) -> list[_Box]:
    """The conditional modifiers that every cause has. Any other stays on its own cause's line."""
    lines = []
    for path in lopa.paths:
        lines.append([_modifier(modifier) for modifier in path.cause.modifiers if modifier.type == "conditional"])
    return [box for box in lines[0] if all(box in line for line in lines)]


def _as_counted(box: _Box, lopa: Lopa, path: Path, credit: CreditedLayer | Modifier) -> _Box:
    if lopa.high_demand and not lowers_pfh(path.cause, credit):
        return box._replace(detail="not counted")
    return box


def _line_of(lopa: Lopa, path: Path, after_the_event: list[_Box]) -> list[_Box]:
    """Its layers stand in the order in which they act."""
    cause = _Box(path.cause.name, "" if path.frequency is None else display.per_year(path.frequency))
    modifiers = [_as_counted(_modifier(modifier), lopa, path, modifier) for modifier in path.cause.modifiers]
    layers = []
    for layer in sorted(path.layers, key=lambda layer: layer.acts == "after"):
        box = _as_counted(_layer(layer), lopa, path, layer)
        if lopa.function and layer.acts == "after":
            box = box._replace(title=f"{box.title} (after)")
        layers.append(box)
    return [cause, *(box for box in modifiers if box not in after_the_event), *layers]


def _trunk(lopa: Lopa, result: float | None, after_the_event: list[_Box]) -> list[_Box]:
    boxes = []
    if lopa.function:
        detail = f"{'PFH' if lopa.high_demand else 'PFD'} {display.scientific(result)}"
        boxes.append(_Box(lopa.function.id, detail, "box key", link(lopa.function)))
    harm = _Box(lopa.scenario.consequence or "Harm", display.per_year(lopa.residual, lopa.tolerable))
    return [*boxes, _Box(lopa.scenario.name, "", "box event"), *after_the_event, harm]


def _draw(canvas: Canvas, boxes: list[_Box], left: float, y: float) -> None:
    for position, box in enumerate(boxes):
        canvas.box(left + position * (_BOX[0] + _GAP), y, _BOX, *box)


def bow_tie_figure(lopa: Lopa, result: float | None, name: str) -> Figure:
    """`result` is the figure of the function that the scenario sizes."""
    after_the_event = _after_the_event(lopa)
    lines = [_line_of(lopa, path, after_the_event) for path in lopa.paths]
    trunk = _trunk(lopa, result, after_the_event)
    step = _BOX[0] + _GAP
    lines_end = max(map(len, lines)) * step
    trunk_start = lines_end + _KNOT
    width, height = trunk_start + len(trunk) * step - _GAP + 1, _TOP + len(lines) * _PITCH
    middle = (_TOP + height) / 2
    canvas = Canvas()
    canvas.text(1, 14, "Causes, and what stands in their way", "soft")
    canvas.text(width - 1, 14, "Consequence", "end soft")
    for row, line in enumerate(lines):
        y = _TOP + (row + 0.5) * _PITCH
        canvas.wire((_BOX[0], y), (lines_end, y), (trunk_start - _GAP / 2, middle))
        _draw(canvas, line, 1, y)
    canvas.wire((trunk_start - _GAP / 2, middle), (width - _BOX[0], middle))
    _draw(canvas, trunk, trunk_start, middle)
    return canvas.figure(name, width, height, f"The bow tie of {lopa.scenario.name}.")
