"""A proof test or a SAT as the lines of a workbook. Each has a fingerprint of what it tests."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.live_values import scope_of, with_live_values
from siltrace.analysis.procedures.cases import KINDS, Case, cases_of
from siltrace.analysis.procedures.form import FormRow, form_of
from siltrace.analysis.trip import Vote, trip_of
from siltrace.model import log_forms
from siltrace.model.documents import ProofTest, Sat
from siltrace.model.entry import Entry
from siltrace.model.function import Function
from siltrace.model.log_forms import letters_for
from siltrace.model.rows import StepRow
from siltrace.model.trip_keys import seconds

_PARTS = {
    "preparation": (log_forms.PREPARATION, "Preparation"),
    "step": (log_forms.STEP, "Steps"),
    "restoration": (log_forms.RESTORATION, "Restoration"),
}
_TRIP_TEST = (log_forms.TRIP_TEST, "Trip test, as found")


class Line(NamedTuple):
    section: str
    fingerprint: str
    texts: dict[str, str]
    """By the form's columns."""
    asks_trip_point: bool = False


def lines_of(analysis: Analysis, entry: ProofTest | Sat) -> list[Line]:
    return analysis.remembered(_lines, entry)


def _lines(analysis: Analysis, entry: ProofTest | Sat) -> list[Line]:
    if isinstance(entry, ProofTest):
        return [_of_row(row) for row in form_of(analysis, entry).rows]
    return [*(_of_case(analysis, case) for case in cases_of(analysis, entry)), *_own_steps(analysis, entry)]


def sources_of(analysis: Analysis, entry: ProofTest | Sat) -> list[Entry]:
    """The entries from which a form is written."""
    typical = analysis.plant.typical_of(entry) if isinstance(entry, ProofTest) else None
    return [*([typical] if typical else []), entry, *analysis.plant.linked(entry, Function)]


def issued_on(analysis: Analysis, entry: ProofTest | Sat) -> date | None:
    sources = sources_of(analysis, entry)
    dates = [source.date for source in sources] + [one.date for source in sources for one in source.revisions]
    return max(filter(None, dates), default=None)


def _limits(function: Function | None, vote: Vote | None, *, is_timed: bool) -> dict[str, str]:
    texts = {"function": function.id, "revision": function.revision} if function else {}
    if vote and vote.setpoint:
        texts |= {"setpoint": str(vote.setpoint), "tolerance": str(vote.tolerance or "")}
    if is_timed and function and function.response_time:
        texts["limit"] = f"{seconds(function.response_time):.12g} s"
    return texts


def _of_row(row: FormRow) -> Line:
    part, section = _PARTS.get(row.kind, _TRIP_TEST)
    texts = {
        "part": log_forms.PARTIAL_STEP if row.is_partial else part,
        "number": row.number,
        "tag": row.tag,
        "service": "\n".join(filter(None, (row.service, row.range))),
        "action": "\n".join(
            [f"Partial test: {row.action}" if row.is_partial else row.action, *map(": ".join, row.notes)]
        ),
        "criteria": row.criteria,
        "setpoint": row.setpoint,
        "tolerance": row.tolerance,
    } | _limits(row.function, row.vote, is_timed=row.kind == "response-time")
    facts = [row.key, row.range, *(texts.get(name, "") for name in ("setpoint", "tolerance", "limit"))]
    # siltrace's own wording may improve, and that must outdate no form.
    if row.vote:
        facts.append(row.vote.direction or "")
    elif row.kind != "response-time":
        facts += [row.criteria, "" if row.function else row.action]
    return Line(section, letters_for(*facts), texts, asks_trip_point=bool(row.vote and row.vote.setpoint))


def _of_case(analysis: Analysis, case: Case) -> Line:
    trip, vote = trip_of(analysis, case.function), None
    if trip and case.reading == "Trip point":
        vote = next((one for one in trip.votes if case.tripped[0] in (tag.text for tag in one.tags)), None)
    texts = {
        "part": log_forms.CASE,
        "number": case.label,
        "tag": ", ".join(case.tripped),
        "action": f"Start: {case.start}\n{case.action}",
        "criteria": case.expected,
    } | _limits(case.function, vote, is_timed=case.reading == "Response time")
    return Line(f"{case.function.id}: {KINDS[case.kind]}", case.fingerprint, texts, asks_trip_point=vote is not None)


def _own_steps(analysis: Analysis, sat: Sat) -> Iterator[Line]:
    seen: list[list[str]] = []
    for number, row in enumerate(sat.rows(StepRow), 1):
        texts = {
            column: with_live_values(analysis, row.text(column), scope_of(analysis, sat))
            for column in ("tag", "action", "criteria")
        }
        seen.append(list(texts.values()))
        fingerprint = letters_for(*seen[-1], str(seen.count(seen[-1])))
        yield Line("Steps", fingerprint, texts | {"part": log_forms.STEP, "number": row.text("step") or str(number)})
