"""A function's `min_confidence`: it is reached, and by data that say how uncertain they are."""

from collections.abc import Iterator

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.confidence import UncertainVerification
from siltrace.analysis.focus import Focus
from siltrace.model.findings import Finding, Severity
from siltrace.rules.checks.integrity import TARGET_MISSED, with_meaningful_figures
from siltrace.rules.declaration import rule

NO_ERROR_FACTOR = rule(
    "no-error-factor",
    family="SIL",
    decides_verdict=True,
    when="A function has `min_confidence`, and a λDU has no error factor. A warning for under 1% of the result.",
    why="A rate that is taken as certain makes the confidence look higher than it is.",
    remedy="Give its source an error factor, or set `error_factor` in the SRS entry.",
)


def _asking_for_confidence(focus: Focus) -> Iterator[UncertainVerification]:
    for found in with_meaningful_figures(focus):
        if isinstance(found, UncertainVerification) and found.function.min_confidence is not None:
            yield found


@NO_ERROR_FACTOR.check
def rates_taken_as_certain(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A confidence says nothing about rates that were not varied."""
    for found in _asking_for_confidence(focus):
        if not found.without_factor or found.result() is None:
            continue
        names = sorted({source.entry.id if source.mode else source.name for source in found.without_factor})
        function = found.function
        problem = f"{function.id} has `min_confidence`, but no error factor is given for {display.listed(names)}."
        hint = (
            "Fill in the column Error factor of a data row, or `error_factor` of an FMEA or a `design`. "
            "`error_factor` in the SRS entry holds for all the rest."
        )
        severity: Severity = "error" if found.lacks_factors else "warning"
        where = function.at("min_confidence")
        yield NO_ERROR_FACTOR.finding(function.id, "min_confidence", where, problem, hint, severity)


@TARGET_MISSED.check
def too_little_confidence(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A result that misses its limit outright has its own finding."""
    for found in _asking_for_confidence(focus):
        if found.missed or not found.misses_confidence:
            continue
        function, uncertainty, limit = found.function, found.uncertainty, found.limit
        assert uncertainty is not None
        assert limit is not None
        figure = uncertainty.distribution.percentile(uncertainty.wanted)
        problem = (
            f"The confidence that {limit.measure} meets {limit.source} is "
            f"{display.percent(uncertainty.confidence, function.min_confidence)}, and `min_confidence` asks for "
            f"{display.stated_percent(function.min_confidence)}. "
            f"With that confidence, {limit.measure} is at most {display.scientific(figure, limit.value)}."
        )
        hint = "Add redundancy, or find more certain data. The function's page shows which data matter most."
        if hours := uncertainty.longest_interval_h:
            hint = f"Proof test at least every {display.longest(hours)}. Or: {hint}"
        where = function.at("min_confidence")
        yield TARGET_MISSED.finding(function.id, "confidence", where, problem, hint, figure=figure)
