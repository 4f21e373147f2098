"""A SAT's results: which cases have passed, on which revision, and which must be repeated."""

import datetime
from collections.abc import Iterator
from typing import NamedTuple

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.log_events import why_failed
from siltrace.analysis.procedures.cases import Case, cases_of
from siltrace.analysis.procedures.returned import Outcome, Returned, forms_of, last_outcomes
from siltrace.model.documents import Sat
from siltrace.model.function import Function
from siltrace.model.log import Log
from siltrace.model.log_forms import FilledRow
from siltrace.operation.alert import Alert


class CaseResult(NamedTuple):
    case: Case
    has_passed: bool | None = None
    """Its last result, as the case now is. None if it has none."""
    date: datetime.date | None = None
    """This and the next three are of that result, or else of the last test of the function before it changed."""
    signed_by: str = ""
    revision: str = ""
    """The function's revision that was tested."""
    log: Log | None = None
    is_outdated: bool = False
    """The function has changed since it was tested, in what this case tests."""
    fault: str = ""
    """Why it failed."""

    @property
    def must_repeat(self) -> bool:
        return self.is_outdated or self.has_passed is False


def _forms(analysis: Analysis, sat: Sat, as_of: datetime.date) -> list[Returned]:
    return [form for form in forms_of(analysis, sat) if form.instant.date() <= as_of]


def _result(case: Case, outcome: Outcome, *, is_outdated: bool) -> CaseResult:
    form, row, has_passed = outcome
    when, revision = form.when and form.when.date(), row.text("revision")
    if is_outdated:
        return CaseResult(case, None, when, row.signed_by, revision, form.log, is_outdated=True)
    fault = "" if has_passed else why_failed(form, row)
    return CaseResult(case, has_passed, when, row.signed_by, revision, form.log, fault=fault)


def results_of(analysis: Analysis, sat: Sat, as_of: datetime.date | None = None) -> list[CaseResult]:
    """One for each of `cases_of`, in their order. By default as of today."""
    outcomes = last_outcomes(_forms(analysis, sat, as_of or analysis.today))
    newest_first = sorted(outcomes.values(), key=lambda outcome: outcome.form.instant, reverse=True)
    by_function: dict[str, dict[Returned, Outcome]] = {}
    for outcome in newest_first:
        by_function.setdefault(outcome.row.text("function"), {}).setdefault(outcome.form, outcome)
    results = []
    for case in cases_of(analysis, sat):
        if case.fingerprint in outcomes:
            results.append(_result(case, outcomes[case.fingerprint], is_outdated=False))
            continue
        earlier = by_function.get(case.function.id, {}).values()
        before = next((one for one in earlier if case.fingerprint not in one.form.fingerprints), None)
        results.append(_result(case, before, is_outdated=True) if before else CaseResult(case))
    return results


def failed_cases(analysis: Analysis, as_of: datetime.date) -> Iterator[Alert]:
    """A failure in a row that was added, or that has changed since, stands until a later form has no failure."""
    for sat in analysis.project.of(Sat):
        forms = _forms(analysis, sat, as_of)
        outcomes = last_outcomes(forms)
        for form in forms:
            is_followed = any(later.instant > form.instant and later.has_only_passes for later in forms)
            rows = [
                row
                for row in form.failed
                if not row.closed_by
                and (outcomes[row.fingerprint].row is row if row.fingerprint else True)
                and not (is_followed and (not row.fingerprint or row in form.outdated))
            ]
            if rows:
                yield _alert(analysis, sat, form, rows)


def _alert(analysis: Analysis, sat: Sat, form: Returned, rows: list[FilledRow]) -> Alert:
    named = {row.text("function") for row in rows}
    functions = [one for one in analysis.plant.linked(sat, Function) if one.id in named or "" in named]
    numbers = display.listed(
        "/".join(filter(None, (row.text("function"), row.text("number")))) or f"line {row.line}" for row in rows
    )
    faults = [fault for row in rows for fault in form.judgements[row].faults]
    problem = " ".join(
        [f"{sat.id} failed on {form.instant.date()} in {numbers}, and has not passed since.", *faults[:3]]
    )
    hint = "Repair the fault, repeat those cases on a new form, and add it to the log."
    return Alert("open-failure", sat.id, numbers, problem, hint, rows[0].at("result"), functions, form.when)
