"""Whether a failure's Class can be believed, by its FMEA item and by how it was found."""

import re

from siltrace.analysis.plant import Mode
from siltrace.model.documents import ProofTest
from siltrace.model.fields import is_answer
from siltrace.model.findings import quoted
from siltrace.model.identifiers import Reference
from siltrace.model.quantities import normalised
from siltrace.model.tags import mentions
from siltrace.operation.history import Failure, History

_SELF_TEST = re.compile(r"(?:self|selbst|auto\w*|diagnostic|built-in)[ -]?test")
_TEST_OR_DEMAND = re.compile(r"test\b|testing|\bpv?st\b|stroke|demand|\btrip\b|prüfung|anforderung|essai|prueba")
_DIAGNOSTIC = re.compile(r"diagn[oó]s|alarm|monitor|watchdog|automatic|discrepancy|deviation|comparison")
_MOST_WORDS_OF_A_METHOD = 3


def _named_modes(history: History, failure: Failure, modes: list[Mode]) -> list[Mode]:
    fmeas = list(dict.fromkeys(mode.fmea for mode in modes))
    rows = {mode.row for item in failure.row.items for mode in history.plant.modes_as_written(fmeas, item.key)}
    return [mode for mode in modes if mode.row in rows]


def _is_test_or_demand(text: str) -> bool:
    return bool(_TEST_OR_DEMAND.search(_SELF_TEST.sub("", normalised(text))))


def _is_diagnostic(history: History, found_by: str, modes: list[Mode]) -> bool:
    """Words that are not understood earn no credit, so this asks for a diagnostic and not for a test."""
    names = [*history.analysis.settings.diagnostics]
    names += [mode.row.diagnostic.name for mode in modes if mode.row.diagnostic]
    if normalised(found_by) in map(normalised, names):
        return True
    if _is_test_or_demand(found_by):
        return False
    text = normalised(found_by)
    return bool(_DIAGNOSTIC.search(text) or _SELF_TEST.search(text)) or any(mentions(text, name) for name in names)


def _other_finder(history: History, failure: Failure, key: str, modes: list[Mode]) -> str:
    """What found a failure, if that was not a diagnostic. Without a Found by, the other records may show it."""
    row, day = failure.row, failure.when.date()
    if row.text("found_by") and is_answer(row.text("found_by")):
        return "" if _is_diagnostic(history, row.text("found_by"), modes) else quoted(row.text("found_by"))
    for index, cell in enumerate(row.cells):
        is_own = index not in row.table.columns.values()
        if is_own and len(cell.split()) <= _MOST_WORDS_OF_A_METHOD and _is_test_or_demand(cell):
            return quoted(cell)
    for function in history.plant.users(key):
        for test in history.plant.linked(function, ProofTest):
            for done in history.tests.get(test, ()):
                if not done.row.has_passed and done.when.date() == day and done.covers(key):
                    return f"{test.id}, which failed on that day"
        if any(trip.row.has_worked is False and trip.when.date() == day for trip in history.trips.get(function, ())):
            return f"the failed trip of {function.id} on that day"
    return ""


def doubt_on_class(history: History, failure: Failure, tag: Reference) -> tuple[str, str] | None:
    """Why a failure counts nowhere or in the wrong place, with what to do."""
    row = failure.row
    if row.failure_class is None:
        return "has no Class, so it counts in no figure", "Give it a Class: DU, DD, S or NE."
    modes = [mode for mode in history.plant.modes_of_device(tag.key) if not mode.fmea.is_reliability]
    named = _named_modes(history, failure, modes)
    if row.failure_class == "DD" and (finder := _other_finder(history, failure, tag.key, modes)):
        hint = "What a test or a demand finds is DU. If a diagnostic found it, write Diagnostic under Found by."
        return f"has the Class DD, but was found by {finder}", hint
    if row.is_dangerous and modes and not any(mode.row.effect == "D" for mode in named):
        hint = "Name the mode under FMEA item. If the FMEA lacks it, add it there."
        return f"is dangerous, but names no dangerous mode of {modes[0].fmea.id}", hint
    if not row.is_dangerous and named and all(mode.row.effect == "D" for mode in named):
        problem = f"has the Class {row.failure_class}, but names a dangerous mode of {named[0].fmea.id}"
        return problem, "Correct the Class or the FMEA item."
    return None
