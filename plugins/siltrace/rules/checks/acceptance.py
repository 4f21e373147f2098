"""A SAT in words, where siltrace could write its cases."""

from collections.abc import Iterator

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.claims.acceptance import IN_WORDS, written_test
from siltrace.analysis.focus import Focus
from siltrace.analysis.procedures.cases import has_cases
from siltrace.model.documents import Sat
from siltrace.model.findings import Finding
from siltrace.model.function import Function
from siltrace.rules.declaration import rule

SAT_IN_WORDS = rule(
    "sat-in-words",
    family="Evidence",
    severity="note",
    when="A SAT has only words for a specified function; or it has `cases: derived`, and only words for a function "
    "that is not specified.",
    why="Nothing checks that the words test each sensor, vote and effect.",
    remedy="Write `cases: derived` in the SAT, and specify its functions.",
)


@SAT_IN_WORDS.check
def sats_in_words(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """“Look at the cabinet” is words too."""
    for sat in focus.of(Sat):
        functions = analysis.plant.linked(sat, Function)
        specified = [function.id for function in functions if has_cases(analysis, function)]
        others = [function.id for function in functions if not function.may_be_specified]
        if not specified or not sat.knows("cases") or written_test(sat) != IN_WORDS:
            continue
        if not sat.cases:
            problem = f"{sat.id} is words alone, so nothing shows that it tests all of {display.listed(specified)}."
            hint = "Write `cases: derived` in its front matter, and siltrace writes the cases."
            yield SAT_IN_WORDS.finding(sat.id, "cases", sat.where, problem, hint, "note")
        elif others:
            problem = f"{sat.id} has no cases for {display.listed(others)}, which only its words can test."
            hint = "Give each function `trip_on`, `setpoint` and `effects`, or write steps for it."
            yield SAT_IN_WORDS.finding(sat.id, "cases", sat.at("cases"), problem, hint, "note")
