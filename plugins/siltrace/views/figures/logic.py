"""The logic diagram: sensors, trip points, votes and timers from left to right, and then the effects."""

from collections.abc import Sequence

from siltrace.analysis.trip import Trip
from siltrace.reliability.structure import Voting
from siltrace.views.document import Figure
from siltrace.views.figures.canvas import CHARACTER_WIDTH, Canvas
from siltrace.views.trips.branches import Branch, Sensor, delay_text

_HEIGHT, _PITCH, _GAP = 37, 43, 22
_SENSOR, _TRIP_POINT, _VOTER, _TIMER, _EFFECT = 170, 120, 70, 56, 210
_MOST_SENSORS = 8
"""Of one vote. The sentence above the diagram names them all."""

Point = tuple[float, float]


def _drawn(branch: Branch) -> Sequence[Sensor]:
    sensors = branch.sensors
    if len(sensors) <= _MOST_SENSORS:
        return sensors
    return [*sensors[:2], Sensor([f"{len(sensors) - 3} more"], ""), sensors[-1]]


def _rows(branch: Branch) -> int:
    return sum(map(_rows, branch.members)) or len(_drawn(branch)) or 1


def _then(canvas: Canvas, start: Point, width: float, title: str, detail: str, style: str = "box") -> Point:
    """A box that follows on a wire. Gives the point where the wire goes on."""
    x, y = start
    canvas.wire(start, (x + _GAP, y))
    canvas.box(x + _GAP, y, (width, _HEIGHT), title, detail, style)
    return x + _GAP + width, y


def _sensor(canvas: Canvas, branch: Branch, sensor: Sensor, y: float) -> Point:
    canvas.box(1, y, (_SENSOR, _HEIGHT), " → ".join(sensor.tags), sensor.service)
    direction, setpoint = (branch.vote.direction, branch.vote.setpoint_text) if branch.vote else ("", "")
    title = {"high": "High: above", "low": "Low: below"}.get(direction or "", "State")
    return _then(canvas, (1 + _SENSOR, y), _TRIP_POINT, title, setpoint, "box round")


def _voter(canvas: Canvas, inputs: Sequence[Point], title: str, detail: str) -> Point:
    """Each input has a wire of its own into the gate, since joined wires would read as "or"."""
    if len(inputs) == 1:
        return inputs[0]
    left = max(x for x, _ in inputs) + _GAP
    top, bottom = inputs[0][1], inputs[-1][1]
    for x, y in inputs:
        canvas.wire((x, y), (left, y))
    canvas.box(left, (top + bottom) / 2, (_VOTER, bottom - top + 20), title, detail, "box key")
    return left + _VOTER, (top + bottom) / 2


def _in_words(voting: Voting) -> str:
    if voting.variant in ("D", "D-NT"):
        return ""
    return "OR" if voting.to_trip == 1 else "AND" if voting.m == voting.n else f"{voting.m} of {voting.n}"


def _stacked(canvas: Canvas, branches: Sequence[Branch], top: float) -> list[Point]:
    ends = []
    for branch in branches:
        ends.append(_branch(canvas, branch, top))
        top += _rows(branch) * _PITCH
    return ends


def _branch(canvas: Canvas, branch: Branch, top: float) -> Point:
    inputs = _stacked(canvas, branch.members, top)
    for row, sensor in enumerate(_drawn(branch) or ([] if inputs else [Sensor(["No sensor yet"], "")])):
        inputs.append(_sensor(canvas, branch, sensor, top + (row + 0.5) * _PITCH))
    end = _voter(canvas, inputs, str(branch.voting), _in_words(branch.voting))
    return _then(canvas, end, _TIMER, delay_text(branch.delay_s), "delay") if branch.delay_s else end


def logic_diagram(trip: Trip, branches: Sequence[Branch]) -> Figure:
    canvas, rows = Canvas(), sum(map(_rows, branches))
    height = max(rows, len(trip.effects)) * _PITCH
    x, middle = _voter(canvas, _stacked(canvas, branches, (height - rows * _PITCH) / 2), "OR", "")
    bus = x + _GAP
    canvas.wire((x, middle), (bus, middle))
    column = len(trip.effects) * _PITCH
    top = min(max(middle - column / 2, 0), height - column)
    titles = [
        f"{effect.device.text}: {effect.action}" + (f" after {delay_text(effect.delay_s)}" if effect.delay_s else "")
        for effect in trip.effects
    ]
    # An action or its delay must never be cut short.
    width = max(_EFFECT, (max(map(len, titles)) + 4) * CHARACTER_WIDTH * 1.05)
    for row, (effect, title) in enumerate(zip(trip.effects, titles, strict=True)):
        y = top + (row + 0.5) * _PITCH
        canvas.wire((bus, middle), (bus, y))
        _then(canvas, (bus, y), width, title, effect.service, "box key" if effect.credited else "box dashed")
    description = f"Logic diagram, {trip.mode} to trip." if trip.function.knows("trip_mode") else "Logic diagram."
    if not all(effect.credited for effect in trip.effects):
        description += " An output with a dashed outline acts too, and is not credited."
    return canvas.figure("logic", bus + _GAP + width + 1, height, description)
