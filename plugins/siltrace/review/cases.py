"""The acceptance cases that a change makes due again."""

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.procedures.cases import Case, cases_of
from siltrace.model.documents import Sat


def cases_due(before: Analysis, after: Analysis) -> dict[Sat, list[Case]]:
    """Those that test something new, for the functions that had cases before. A new function has nothing to repeat."""
    earlier = [case for sat in before.project.of(Sat) for case in cases_of(before, sat)]
    functions, fingerprints = {case.function.key for case in earlier}, {case.fingerprint for case in earlier}
    due = {}
    for sat in after.project.of(Sat):
        cases = [case for case in cases_of(after, sat) if case.function.key in functions]
        if changed := [case for case in cases if case.fingerprint not in fingerprints]:
            due[sat] = changed
    return due
