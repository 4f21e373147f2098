"""Credit for the site acceptance test."""

import html
import re

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.claims.claim import Claim, unsupported
from siltrace.analysis.meaning import prose_of
from siltrace.analysis.procedures.cases import has_cases
from siltrace.model.documents import Sat
from siltrace.model.fields import is_evidence
from siltrace.model.findings import Finding
from siltrace.model.function import Function
from siltrace.model.rows import StepRow
from siltrace.reading.formats.strikes import standing

_NOT_TEXT = re.compile(r"(?ms)<!--.*?(-->|\Z)|^ *#[^\n]*|^[^\n]+\n *(=+|-+) *$|^ *\|[^\n]*\n *\|[ |:-]*$")
"""Comments, headings, and the header of a table."""


IN_WORDS = "A procedure in words"


def written_test(sat: Sat) -> str:
    """What its author wrote: a number of steps, `IN_WORDS`, or nothing."""
    if steps := [row for row in sat.rows(StepRow) if not row.is_void]:
        return display.counted(len(steps), "step")
    text = " ".join(html.unescape(_NOT_TEXT.sub("", standing(prose_of(sat)))).split())
    return IN_WORDS if is_evidence(text) else ""


def sat_claim(analysis: Analysis, sat: Sat) -> Claim:
    """A SAT with nothing in it would close the chain without testing anything."""
    functions = analysis.plant.linked(sat, Function)
    evidence, gap = written_test(sat), None
    if sat.cases:
        gap = _underived(sat, functions, is_written=bool(evidence))
        if count := sum(has_cases(analysis, function) for function in functions):
            derived = f"Cases derived from {display.counted(count, 'function')}"
            evidence = derived if evidence in ("", IN_WORDS) else f"{derived}, and {evidence}"
    elif not evidence and sat.content.complete and sat.knows("cases"):
        problem = f"{sat.id} has neither steps nor text, so it accepts nothing."
        hint, paste = "Write the test below its front matter.", "| Action | Pass criteria |\n|---|---|\n| TBD | TBD |"
        if functions and all(has_cases(analysis, function) for function in functions):
            hint, paste = "Write the test below its front matter, or let siltrace write it.", "cases: derived"
        gap = unsupported(sat, "steps", sat.where, problem, hint, paste)
    otherwise = "The plant as built would be unchecked."
    return Claim(f"Site acceptance by {sat.id}", evidence, sat, sat.where, otherwise=otherwise, gap=gap)


def _underived(sat: Sat, functions: list[Function], *, is_written: bool) -> Finding | None:
    """A function that is specified, but not well enough for cases, has an error of its own."""
    unspecified = [function.id for function in functions if not function.may_be_specified]
    is_some_use = len(unspecified) < len(functions)
    if not unspecified or (is_some_use and (is_written or not sat.content.complete)):
        return None
    lack = f"{display.listed(unspecified)} {'has' if len(unspecified) == 1 else 'have'} no `trip_on`"
    hint = "Give each function `trip_on`, `setpoint` and `effects`"
    if is_some_use:
        problem = f"{sat.id} has no steps of its own, and {lack} to derive cases from."
        hint += ", or write steps for it below the SAT's front matter."
    else:
        problem = f"{sat.id} has `cases: derived`, but there is nothing to derive from: {lack}."
        hint += "; or delete `cases` and write the test yourself."
    return unsupported(sat, "cases", sat.at("cases"), problem, hint, "")
