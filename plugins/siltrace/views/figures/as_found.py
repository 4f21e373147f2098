"""A sensor's trip points over the years, against its tolerance."""

from datetime import datetime

from siltrace.analysis.readings import Band
from siltrace.operation.trip_points import AsFound
from siltrace.views.document import Figure
from siltrace.views.figures.canvas import Canvas, Mark

_WIDTH, _LEFT, _RIGHT, _TOP, _BOTTOM = 720, 90, 700, 34, 164
_MOST_LABELS = 12
_NAMES: dict[Mark, str] = {"dot": "Within", "ring": "Within; the record names no single sensor", "cross": "Outside"}


def _shape(point: AsFound) -> Mark:
    return "cross" if point.is_outside else "dot" if point.is_own else "ring"


def as_found_figure(name: str, tag: str, band: Band, points: list[AsFound]) -> Figure:
    middle, width, unit = band.setpoint.value, band.width or 0.0, band.setpoint.unit
    values = [middle - width, middle + width, *(point.value for point in points)]
    margin = (max(values) - min(values)) * 0.18 or 1.0
    lowest, highest = min(values) - margin, max(values) + margin
    first, last = points[0].when.year, points[-1].when.year + 1
    start, end = datetime(first, 1, 1), datetime(last, 1, 1)

    def x_of(when: datetime) -> float:
        return _LEFT + (when - start) / (end - start) * (_RIGHT - _LEFT)

    def y_of(value: float) -> float:
        return _BOTTOM - (value - lowest) / (highest - lowest) * (_BOTTOM - _TOP)

    canvas = Canvas()
    canvas.text(0, 16, f"{tag}: {band}", "bold")
    canvas.rect(_LEFT, _TOP, _RIGHT - _LEFT, _BOTTOM - _TOP, "band odd")
    canvas.rect(_LEFT, y_of(middle + width), _RIGHT - _LEFT, y_of(middle - width) - y_of(middle + width), "normal")
    canvas.wire((_LEFT, y_of(middle)), (_RIGHT, y_of(middle)), style="average")
    has_room = y_of(middle) - y_of(middle + width) > 11
    for value in (middle - width, middle, middle + width) if has_room else (middle,):
        canvas.text(_LEFT - 6, y_of(value) + 4, f"{value:.6g} {unit}", "end soft")
    for year in range(first, last, 1 + (last - first) // 15):
        x = x_of(datetime(year, 1, 1))
        canvas.wire((x, _BOTTOM), (x, _BOTTOM + 6))
        canvas.text(x + 4, _BOTTOM + 16, str(year), "soft")
    canvas.wire(*((x_of(point.when), y_of(point.value)) for point in points))
    for point in points:
        x, y = x_of(point.when), y_of(point.value)
        canvas.mark(x, y, _shape(point), f"{point.when.date()}: {point.value:.6g} {unit}")
        if point.is_outside or len(points) <= _MOST_LABELS:
            canvas.text(min(x, _WIDTH - 24), y - 9, f"{point.value:.6g}", "mid soft halo")
    shapes = set(map(_shape, points))
    canvas.legend(_LEFT, _BOTTOM + 36, {shape: text for shape, text in _NAMES.items() if shape in shapes})
    outside = sum(point.is_outside for point in points)
    description = f"Trip points of {tag} as found, against {band}: {outside} of {len(points)} outside the tolerance."
    return canvas.figure(name, _WIDTH, _BOTTOM + 48, description)
