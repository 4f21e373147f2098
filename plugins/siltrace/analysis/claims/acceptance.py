"""Credit for the site acceptance test."""

import html
import re

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.claims.claim import Claim, unsupported
from siltrace.analysis.meaning import prose_of
from siltrace.model.documents import Sat
from siltrace.model.fields import is_evidence
from siltrace.model.rows import StepRow
from siltrace.reading.formats.strikes import standing

_NOT_TEXT = re.compile(r"(?ms)<!--.*?(-->|\Z)|^ *#[^\n]*|^[^\n]+\n *(=+|-+) *$|^ *\|[^\n]*\n *\|[ |:-]*$")
"""Comments, headings, and the header of a table."""


def sat_claim(analysis: Analysis, sat: Sat) -> Claim:
    """A SAT with nothing in it would close the chain without testing anything."""
    steps = [row for row in sat.rows(StepRow) if not row.is_void]
    text = " ".join(html.unescape(_NOT_TEXT.sub("", standing(prose_of(sat)))).split())
    evidence, gap = "", None
    if steps:
        evidence = display.counted(len(steps), "step")
    elif is_evidence(text):
        evidence = "A procedure in words"
    elif sat.content.complete:
        problem = f"{sat.id} has neither steps nor text, so it accepts nothing."
        paste = "| Action | Pass criteria |\n|---|---|\n| TBD | TBD |"
        gap = unsupported(sat, "steps", sat.where, problem, "Write the test below its front matter.", paste)
    otherwise = "The plant as built would be unchecked."
    return Claim(f"Site acceptance by {sat.id}", evidence, sat, sat.where, otherwise=otherwise, gap=gap)
