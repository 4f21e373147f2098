"""What the logs show of a SAT's cases: which have passed, on which revision, and which must be repeated."""

from collections import Counter
from itertools import groupby

from siltrace import display
from siltrace.assessment import Assessment
from siltrace.model.documents import Sat
from siltrace.model.function import Function
from siltrace.operation.acceptance import CaseResult, results_of
from siltrace.views import document as doc
from siltrace.views.document import Block, Inline, Table
from siltrace.views.standing import standing_of_entry

_PASSED, _FAILED, _REPEAT, _UNTESTED = "Passed", "Failed", "Repeat", "Not tested"
_TONES: dict[str, doc.Tone] = {_PASSED: "good", _FAILED: "bad", _REPEAT: "warn", _UNTESTED: "plain"}


def recorded(assessment: Assessment, sat: Sat) -> list[CaseResult]:
    """One for each case; or none, if no case has ever been recorded."""
    results = assessment.analysis.remembered(results_of, sat)
    return results if any(result.log for result in results) else []


def _state(result: CaseResult) -> str:
    if result.is_outdated:
        return _REPEAT
    return {True: _PASSED, False: _FAILED, None: _UNTESTED}[result.has_passed]


def on_record(result: CaseResult) -> Inline:
    """For the case's own row."""
    state = _state(result)
    parts: list[Inline] = [doc.Badge(state, _TONES[state])]
    if result.is_outdated:
        parts.append(f"Changed since its test{f' on revision {result.revision}' if result.revision else ''}")
    elif result.log:
        parts.append(doc.Styled("tag", doc.link(result.log, text=str(result.date or result.log.id))))
        parts += filter(None, (result.revision and f"Revision {result.revision}", result.fault))
    return doc.lines(parts)


def summary(assessment: Assessment, sat: Sat) -> list[Block]:
    results = recorded(assessment, sat)
    if not results:
        return [doc.note("No result of its cases is recorded in a log.")] if sat.cases else []
    cells: list[list[Inline]] = []
    for function, group in groupby(results, key=lambda result: result.case.function):
        own = list(group)
        passed = [result for result in own if result.has_passed]
        revisions = ", ".join(sorted({result.revision for result in passed if result.revision}))
        rest = [_named([one for one in own if _state(one) == state]) for state in (_FAILED, _REPEAT, _UNTESTED)]
        cells.append([doc.link(function), function.revision, f"{len(passed)} of {len(own)}", revisions, *rest])
    headers = ["Function", "Its revision now", _PASSED, "On revision", _FAILED, "To repeat", _UNTESTED]
    return [_headline(assessment, sat, results), doc.without_empty_columns(Table("Results", headers, cells))]


def _named(results: list[CaseResult]) -> str:
    labels = ", ".join(result.case.label for result in results)
    return labels and f"{'Case' if len(results) == 1 else 'Cases'} {labels}"


def _headline(assessment: Assessment, sat: Sat, results: list[CaseResult]) -> doc.Banner:
    """Green only if each function has cases, each case has passed, and the records hold nothing else against it."""
    counts = Counter(map(_state, results))
    words = {_FAILED: "Failed", _REPEAT: "To repeat, since the function has changed", _UNTESTED: "Not tested"}
    reservations = [f"{text}: {counts[state]:,}." for state, text in words.items() if counts[state]]
    with_cases = {result.case.function for result in results}
    if others := [one.id for one in assessment.analysis.plant.linked(sat, Function) if one not in with_cases]:
        reservations.append(f"There are no cases for {display.listed(others)}.")
    standing = standing_of_entry(assessment, sat)
    if not reservations and standing and standing.reservation:
        reservations.append(f"See the status above: {standing.reservation}.")
    tone: doc.Tone = "bad" if counts[_FAILED] else "warn" if reservations else "good"
    return doc.Banner(tone, f"{counts[_PASSED]:,} of {len(results):,} cases have passed", " ".join(reservations))
