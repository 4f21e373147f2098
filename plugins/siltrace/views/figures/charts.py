"""The budget bar, and PFD(t) over the SIL bands."""

import math

import numpy as np

from siltrace import display
from siltrace.analysis.verification import Verification
from siltrace.reliability.bands import HOURS_PER_MONTH, HOURS_PER_YEAR
from siltrace.reliability.exact import Array, Curve
from siltrace.views.document import Figure
from siltrace.views.figures.canvas import Canvas, wrapped

_WIDTH = 840
_MOST_TEETH = 160


def budget_figure(verification: Verification, limit: float) -> Figure:
    """One row for each subsystem, each starting where the last ended, against the limit."""
    canvas, left, pitch, top = Canvas(), 190, 24, 24
    bars = [(row.name, row.part or 0.0) for row in verification.budget]
    scale = (_WIDTH - left - 90) / max(sum(part for _, part in bars), limit)
    used = 0.0
    for row, (name, part) in enumerate(bars):
        y = top + row * pitch
        canvas.text(left - 8, y + 13, "".join(wrapped(name, left - 8, 1)), "end")
        canvas.rect(left + used * scale, y, max(part * scale, 1), 17, "bar")
        used += part
        canvas.text(left + used * scale + 6, y + 13, display.scientific(part), "soft halo")
    y = top + len(bars) * pitch
    total = verification.result()
    canvas.text(left - 8, y + 13, "Total", "end bold")
    canvas.rect(left, y, limit * scale, 17, "track")
    canvas.rect(left, y, max((total or used) * scale, 1), 17, "bar total" if not verification.missed else "bar over")
    canvas.wire((left + limit * scale, top - 6), (left + limit * scale, y + 22), style="limit")
    canvas.text(left + (total or used) * scale + 6, y + 13, display.scientific(total, limit), "bold halo")
    canvas.text(left + limit * scale, 13, f"Limit {display.scientific(limit, total)}", "mid")
    return canvas.figure(
        "budget", _WIDTH, y + 26, f"How the subsystems use the {verification.measure} that is allowed."
    )


def curve_figure(curve: Curve, limit: float | None, *, repeats: bool) -> Figure:
    """`repeats` is for a curve over whole test cycles: a few of them show the saw-tooth."""
    left, right, top, bottom = 54, _WIDTH - 60, 10, 250
    hours, pfd = _thinned(curve)
    cycles = max(4 // len(hours), 1) if repeats else 1
    span = float(hours.max())
    hours = np.concatenate([hours.ravel() + cycle * span for cycle in range(cycles)])
    highest = min(math.floor(math.log10(max(curve.peak, limit or 0, 1e-9))) + 1, 0)
    lowest = max(min(math.floor(math.log10(max(curve.average, 1e-9))) - 1, highest - 3), highest - 7)

    def y_of(value: float) -> float:
        return bottom - (max(math.log10(max(value, 1e-30)), lowest) - lowest) / (highest - lowest) * (bottom - top)

    canvas, bands = Canvas(), []
    for decade in range(lowest, highest + 1):
        y = y_of(10.0**decade)
        canvas.text(left - 6, y + 4, f"1E{decade:+03d}", "end soft")
        if decade > lowest:
            depth = y_of(10.0 ** (decade - 1)) - y
            canvas.rect(left, y, right - left, depth, "band" if decade % 2 else "band odd")
            if -4 <= decade < 0:
                bands.append((y + 14, f"SIL {-decade}"))
    _time_axis(canvas, span * cycles, left, right, bottom)
    xs = left + hours / (span * cycles) * (right - left)
    canvas.wire(*zip(xs.tolist(), map(y_of, pfd.ravel().tolist() * cycles), strict=True), style="curve")
    for y, name in bands:
        canvas.text(left + 8, y, name, "bold halo")
    average_y = y_of(curve.average)
    canvas.wire((left, average_y), (right, average_y), style="average")
    canvas.text(right + 6, average_y + 4, "Average")
    if limit:
        limit_y = y_of(limit)
        canvas.wire((left, limit_y), (right, limit_y), style="limit")
        clear_y = limit_y if abs(limit_y - average_y) > 13 else average_y + math.copysign(13, limit_y - average_y)
        canvas.text(right + 6, clear_y + 4, "Limit")
    description = (
        f"PFD(t) by the exact method: average {display.scientific(curve.average, limit)}, "
        f"peak {display.scientific(curve.peak)}."
    )
    return canvas.figure("curve", _WIDTH, bottom + 40, description)


def _thinned(curve: Curve) -> tuple[Array, Array]:
    """Few enough points for a page. Teeth too fine to see are merged, keeping their lowest and highest."""
    hours, pfd = curve.hours, curve.pfd
    if len(hours) > _MOST_TEETH:
        starts = np.arange(0, len(hours), math.ceil(len(hours) / _MOST_TEETH))
        return (
            np.stack([hours[starts, 0], np.maximum.reduceat(hours[:, -1], starts)], axis=1),
            np.stack([np.minimum.reduceat(pfd[:, 0], starts), np.maximum.reduceat(pfd[:, -1], starts)], axis=1),
        )
    # On a logarithmic scale the curve bends most just after a test.
    spread = np.linspace(0, 1, max(2, min(16, 400 // len(hours)))) ** 2.5
    picks = np.unique(np.round(spread * (hours.shape[1] - 1)).astype(int))
    return hours[:, picks], pfd[:, picks]


def _time_axis(canvas: Canvas, span_h: float, left: float, right: float, bottom: float) -> None:
    units = ((HOURS_PER_YEAR, "Years"), (HOURS_PER_MONTH, "Months"), (24.0, "Days"))
    size, name = next(((size, name) for size, name in units if span_h >= 3 * size), (1.0, "Hours"))
    step = next((step for step in (1, 2, 3, 5, 10, 20, 50, 100, 500) if span_h / size / step <= 10), 10_000)
    for tick in range(0, int(span_h / size + 1e-6) + 1, step):
        x = left + tick * size / span_h * (right - left)
        canvas.wire((x, bottom), (x, bottom + 4))
        canvas.text(x, bottom + 17, str(tick), "mid soft")
    canvas.text((left + right) / 2, bottom + 34, name, "mid soft")
