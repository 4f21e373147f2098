"""The parts of a SAT that are written from its functions: derived cases, or else criteria."""

import re
from itertools import groupby

from siltrace.analysis.live_values import scope_of, with_live_values
from siltrace.analysis.procedures.cases import Case, cases_of
from siltrace.analysis.trip import trip_of
from siltrace.assessment import Assessment
from siltrace.model.documents import Sat
from siltrace.model.function import Function
from siltrace.model.identifiers import slug
from siltrace.views import document as doc
from siltrace.views.document import Block, Inline, Table
from siltrace.views.pages import common, sat_results

_RESULT = doc.lines([doc.Styled("tag", "☐ Pass"), doc.Styled("tag", "☐ Fail")])
_ACCEPTED_KEYS = (
    *("setpoint", "tolerance", "trip_delay", "effects", "logic", "safe_state", "response_time", "trip_mode"),
    *("reset", "on_detected_fault", "bypass"),
)
_HOW_TO_TEST = (
    "Start each case from normal running: every sensor normal, nothing bypassed, the function reset, and each output "
    "in its running position. Hold each value until the outputs have had time to act, and simulate one that is not "
    "safe to reach. Where the function trips, see that every output acts. Cases are numbered by their kind, so some "
    "numbers are not used."
)
_KEPT_WHOLE = re.compile(r"(\S{0,20}\w-\S{0,20}[0-9]\w*|[0-9][0-9.]* (?!(?:to|and|of)\b)[^\s,;:)]{1,5}(?<!\.)(?!\w))")
"""A tag, or a figure with its unit."""


def derived_cases(assessment: Assessment, sat: Sat) -> list[Block]:
    """A section for each function."""
    analysis = assessment.analysis
    on_record = {result.case: sat_results.on_record(result) for result in sat_results.recorded(assessment, sat)}
    blocks: list[Block] = []
    for function, group in groupby(cases_of(analysis, sat), key=lambda case: case.function):
        cases = list(group)
        about = f"{f', revision {function.revision},' if function.revision else ''} has {len(cases)} cases. "
        # Functions are tested on different days, so each is signed.
        headers = [f"{function.id} tested by", "Witnessed by", "Date"]
        blocks += [
            doc.Heading(f"{function.id} {function.title}", f"cases-{slug(function.key)}", 3),
            doc.Paragraph((doc.link(function), about, analysis.trips[function].sentence)),
            _cases_table(function, cases, on_record),
            Table(f"Signatures for {function.id}", headers, [[" ", " ", " "]], style="form"),
        ]
    return [doc.Paragraph(_HOW_TO_TEST), *blocks] if blocks else []


def _cases_table(function: Function, cases: list[Case], on_record: dict[Case, Inline]) -> Table:
    cells: list[list[Inline]] = []
    for case in cases:
        name = doc.lines([doc.strong(case.label), doc.muted(case.kind.replace("-", " ").capitalize())])
        words = map(_unbroken, (case.start, case.action, case.expected))
        cells.append([name, *words, on_record.get(case, ""), doc.muted(case.reading) if case.reading else " ", _RESULT])
    # The head is repeated on each printed sheet, and says there which function it is.
    headers = ["Case", "Starting state", f"Action on {function.id}", "Expected", "On record", "As found", "Result"]
    anchors = [f"case-{slug(function.key)}-{case.label}" for case in cases]
    return doc.without_empty_columns(Table(f"Cases of {function.id}", headers, cells, anchors=anchors, style="form"))


def _unbroken(text: str) -> Inline:
    parts = enumerate(_KEPT_WHOLE.split(text))
    return tuple(doc.Styled("tag", part) if position % 2 else part for position, part in parts if part)


def criteria(assessment: Assessment, sat: Sat) -> list[Block]:
    """What the SRS requires, as far as no case tests it."""
    analysis = assessment.analysis
    with_cases = {case.function for case in cases_of(analysis, sat)}
    cells: list[list[Inline]] = []
    for function in analysis.plant.linked(sat, Function):
        scope = scope_of(analysis, function)
        required = [] if function in with_cases else _what_it_does(assessment, function)
        required += [
            (common.label(topic), with_live_values(analysis, function.requirements[topic], scope))
            for topic in ("manual_shutdown", "output_actions")
            if function.requirements.get(topic)
        ]
        cells += [[doc.link(function), name, value, " ", _RESULT] for name, value in required]
    headers = ["Function", "Criterion", "The SRS requires", "As found", "Result"]
    return [Table("Acceptance criteria", headers, cells, style="form")] if cells else []


def _what_it_does(assessment: Assessment, function: Function) -> list[tuple[str, Inline]]:
    required = common.fields(assessment, function, _ACCEPTED_KEYS)
    if trip := trip_of(assessment.analysis, function):
        required.insert(0, ("Trip", trip.sentence))
    return required + [
        (subsystem.name, (f"Votes {subsystem.voting}: ", doc.tags([device.tag for device in subsystem.devices])))
        for subsystem in assessment.analysis.verifications[function].subsystems
    ]
