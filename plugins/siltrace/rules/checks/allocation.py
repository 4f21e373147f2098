"""Each scenario's risk gap is given to a function whose target closes it."""

from collections.abc import Iterator

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.focus import Focus
from siltrace.analysis.lopa import Lopa
from siltrace.model.findings import Finding
from siltrace.reliability.bands import exceeds
from siltrace.rules.declaration import rule

SIL_BELOW_LOPA = rule(
    "sil-below-lopa",
    family="LOPA",
    decides_verdict=True,
    when="A function's target is weaker than a scenario needs.",
    why="Meeting the target would still leave the risk intolerable.",
    remedy="Raise the target, or add an independent layer.",
)

UNPROTECTED_SCENARIO = rule(
    "unprotected-scenario",
    family="LOPA",
    decides_verdict=True,
    when="A scenario has a risk gap and no function.",
    why="Nothing closes the gap.",
    remedy="Name a function, or add an independent layer.",
)

_ROUNDING = 1 + 1e-6
"""An RRF of 150 is imported as 6.666667E-03. The result itself is still held against the unrounded requirement."""


def _needs(lopa: Lopa) -> str:
    """What the scenario needs of a function, like `SIL 2 (PFDavg 5E-03)`."""
    level = display.target_sil(lopa.need.sil)
    if lopa.high_demand:
        return f"{level} (PFH {display.scientific(lopa.need.target)})"
    return f"{level} (PFDavg {display.scientific(lopa.need.target)})"


@SIL_BELOW_LOPA.check
def sil_below_lopa(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A function could meet too weak a target, and still leave the risk intolerable."""
    for lopa in focus.lopas():
        function, need = lopa.function, lopa.need
        if function is None or function.sil is None or need.sil is None:
            continue
        name = "target_pfh" if lopa.high_demand else "target_pfd"
        stated, required = getattr(function, name), need.target or 0.0
        if need.sil > function.sil:
            name, target = "sil", display.target_sil(function.sil)
        elif stated is not None and exceeds(stated, required * _ROUNDING):
            target = display.scientific(stated, required)
        else:
            continue
        problem = (
            f"The target is {target}, but {lopa.hazard.id} ({lopa.scenario.name}, "
            f"{lopa.scenario.where}) needs {_needs(lopa)}."
        )
        hint = "Raise the target, or add an independent layer to the scenario."
        yield SIL_BELOW_LOPA.finding(function.id, lopa.scenario.name, function.at(name), problem, hint)


@UNPROTECTED_SCENARIO.check
def unprotected_scenarios(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A risk gap must not stay open because no function is named for it."""
    for lopa in focus.lopas():
        if lopa.scenario.lacks("function") and lopa.need.pfd is not None and exceeds(1.0, lopa.need.pfd):
            problem = (
                f"'{lopa.scenario.name}' is expected at {display.per_year(lopa.mitigated, lopa.tolerable)}, and "
                f"{display.per_year(lopa.tolerable, lopa.mitigated)} is tolerable. It needs {_needs(lopa)}, "
                "and has no function."
            )
            hint = "Name a function (key `function`, column Function) to close the gap, or add an independent layer."
            yield UNPROTECTED_SCENARIO.finding(lopa.hazard.id, lopa.scenario.name, lopa.scenario.where, problem, hint)
