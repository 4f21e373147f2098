"""Rows of safety and reliability worksheets."""

import math
import re

from siltrace.model import quantities
from siltrace.model.fields import diagnostic_interval
from siltrace.model.findings import BadInput, quoted
from siltrace.model.quantities import Figure
from siltrace.model.rows import ModeRow, ReliabilityRow, RootCause
from siltrace.reading.fmea.detection import Declared, may_be_automatic, vouched_diagnostic
from siltrace.reading.fmea.multipliers import multiply
from siltrace.reading.tables.cells import Cells
from siltrace.reliability.rates import Rates, split_rate

_CLASSES: dict[str, tuple[str, float | None]] = {
    **dict.fromkeys(("s", "safe"), ("S", None)),
    **dict.fromkeys(("d", "dangerous"), ("D", None)),
    **dict.fromkeys(("ne", "noeffect"), ("NE", None)),
    **dict.fromkeys(("sd", "safedetected"), ("S", 1.0)),
    **dict.fromkeys(("su", "safeundetected"), ("S", 0.0)),
    **dict.fromkeys(("dd", "dangerousdetected"), ("D", 1.0)),
    **dict.fromkeys(("du", "dangerousundetected"), ("D", 0.0)),
}
_CAUSE = re.compile(r"(?:\([^()]*\)|\[[^\[\]]*\]|[^,;\n])+")
_BRACKETED = re.compile(r"[(\[]\s*(?:(?:λ|lambda)\s*=?\s*)?([-−]?[.,]?[0-9][^()\[\]]*)[)\]]")
_LOOKS_LIKE_RATE = re.compile(r"[-0-9., ]+($|e[+-]|[x×*·] ?10|fits?\b|fpmh|/|per )|10\^")


def _classification(text: str) -> tuple[str, float | None]:
    found = _CLASSES.get(text.lower()) or _CLASSES.get(re.sub(r"[ _-]", "", text.lower()))
    if not found:
        raise BadInput(f"{quoted(text)} is not a class.", "Write S, D or NE; or SD, SU, DD or DU.")
    return found


def _causes(cells: Cells) -> tuple[tuple[RootCause, ...], list[Figure]]:
    if not cells.text("causes"):
        return (), []

    def read(text: str) -> list[tuple[str, Figure | None]]:
        return [_cause(part.strip(), cells) for part in _CAUSE.findall(text) if part.strip()]

    found = cells.read("causes", read) or []
    causes = tuple(RootCause(text, rate.value if rate else None) for text, rate in found)
    return causes, [rate for _, rate in found if rate]


def _cause(cause: str, cells: Cells) -> tuple[str, Figure | None]:
    rates = [found for found in _BRACKETED.finditer(cause) if _LOOKS_LIKE_RATE.match(quantities.normalised(found[1]))]
    if len(rates) > 1 or cause.count("(") != cause.count(")"):
        raise BadInput(f"{quoted(cause)} is not one cause with one rate.", "Check its brackets; separate causes with ;")
    if not rates:
        return cause, None
    rate = quantities.rate_figure(rates[0][1], cells.units.get("rate", ""), cells.decimal_mark)
    return " ".join(cause.replace(rates[0][0], " ").split()), rate


def _name(cells: Cells, *columns: str) -> str:
    name = next(filter(None, map(cells.text, columns)), "")
    if not name:
        cells.require(next(column for column in columns if column in cells.table.columns))
    return name


def mode_row(cells: Cells) -> ModeRow:
    cells.require("item")
    if cells.dialect.device_tags == "required":
        cells.require("tag")
    cells.require("class", "Write S, D or NE.")
    effect, implied_dc = cells.read("class", _classification) or (None, None)
    causes, cause_rates = _causes(cells)
    stated = {
        name: read
        for name in Rates._fields
        if name in cells.units and (read := cells.quantity(name, quantities.rate_figure))
    }
    typed = cells.quantity("rate", quantities.rate_figure)
    rate = typed.value if typed else None
    summed = math.fsum(part.value for part in cause_rates)
    if typed and cause_rates:
        stated["rate"] = typed
        # Where the two disagree a finding says so, and the higher counts meanwhile.
        rate = typed.value if typed.agrees_with(summed) else max(typed.value, summed)
    elif causes and len(cause_rates) == len(causes) and "rate" not in cells.unread:
        rate = summed
    elif effect != "NE" and "causes" not in cells.unread:
        cells.require("rate", "Give the mode's failure rate; an empty cell is never taken as zero.")
    detection = cells.standing_text("detection")
    interval_h = cells.quantity("diagnostic_interval", diagnostic_interval)
    diagnostic = vouched_diagnostic(detection, interval_h, Declared(*cells.dialect.diagnostics))
    has_diagnostic = diagnostic is not None or may_be_automatic(detection)
    dc = cells.quantity("dc", quantities.fraction)
    if implied_dc is not None and dc not in (None, implied_dc):
        problem = f"{cells.text('dc')} contradicts the class {cells.text('class')}, which means {implied_dc:.0%}."
        cells.reject("dc", BadInput(problem, "Write the class as S or D, or clear the DC."))
    elif implied_dc is None and effect == "D" and has_diagnostic:
        cells.require("dc", "Give the share that the diagnostic detects, or 0%.")
    dc = implied_dc if dc is None else dc
    rates = None
    if effect == "NE":
        rates = Rates()
    elif effect and rate is not None and cells.unread.isdisjoint(("dc", "detection", "causes")):
        # A claim without a diagnostic behind it earns nothing.
        earned = (dc or 0.0) if has_diagnostic or effect == "S" else 0.0
        rates = split_rate(rate, dangerous=effect == "D", dc=earned)
    row = ModeRow(
        **cells.place,
        item=cells.text("item"),
        name=_name(cells, "mode", "presentation"),
        tags=() if cells.dialect.device_tags == "refused" else cells.tags(),
        causes=causes,
        rate=rate,
        stated=stated,
        effect=effect,
        claimed_dc=dc,
        has_diagnostic=has_diagnostic,
        diagnostic=diagnostic,
        rates=rates,
    )
    multiply(row, cells)
    return row


def reliability_row(cells: Cells) -> ReliabilityRow:
    cells.require("item")
    causes, cause_rates = _causes(cells)
    typed = cells.quantity("rate", quantities.rate_figure)
    mtbf = cells.quantity("mtbf", quantities.duration_figure)
    rate = None
    if causes and len(cause_rates) == len(causes):
        rate = math.fsum(part.value for part in cause_rates)
    elif typed:
        rate = typed.value
    elif cells.unread.isdisjoint(("causes", "rate")):
        bare = next((f"{quoted(cause.text)} has no rate." for cause in causes if cause.rate is None), "none is given.")
        hint = "Put a rate in brackets after each cause, like (2.0E-05), or give the Combined λ."
        cells.reject("causes", BadInput(bare, hint, rule="missing-field"))
    row = ReliabilityRow(
        **cells.place,
        item=cells.text("item"),
        name=_name(cells, "presentation"),
        tags=cells.tags(),
        causes=causes,
        rate=rate,
        stated={name: read for name, read in (("rate", typed), ("mtbf", mtbf)) if read},
        mttr_h=cells.quantity("mttr", quantities.duration),
    )
    multiply(row, cells)
    return row
