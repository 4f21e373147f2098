"""Keep the records in a log's workbooks and filled forms: its `values` say what the old name stands for now."""

from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import accumulate, takewhile

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.procedures.lines import Line, lines_of
from siltrace.analysis.procedures.returned import forms_in
from siltrace.editing.keys import value_at, with_value, without
from siltrace.editing.rename_plan import Plan
from siltrace.editing.slots import Slot
from siltrace.editing.text import Edit, edited
from siltrace.model.documents import ProofTest, Sat
from siltrace.model.findings import BadInput, CannotRun
from siltrace.model.log import Log
from siltrace.reading.files.text import decode
from siltrace.reading.forms.layout import FORM

Meanings = dict[tuple[str, str], tuple[str, str]]
"""By column and what is written there: what it is read as now, and what it is to be read as."""


def state_old_names(plan: Plan, before: Analysis, after: Analysis) -> None:
    """A record is history, so its cells are taken off the list of those to change."""
    for log in before.project.of(Log):
        cells = [cell for cell in plan.cells if cell.entry.key == log.key and cell.column]
        meanings = {(cell.column, cell.written): (cell.read_as, cell.new) for cell in cells}
        meanings |= _row_checks(plan, log, before, after)
        if meanings:
            _state(plan, log, meanings)
    plan.cells = [cell for cell in plan.cells if not isinstance(cell.entry, Log)]


def _row_checks(plan: Plan, log: Log, before: Analysis, after: Analysis) -> Meanings:
    """A row's fingerprint has names in it. Only a row that asks for the same but for the name gets the new one."""
    meanings: Meanings = {}
    for form in forms_in(before, log):
        entry = after.project.find(plan.in_cell(log, Slot(0, len(form.entry.id), "entry"), form.entry.id))
        if not isinstance(entry, ProofTest | Sat):
            continue
        fingerprints: dict[tuple[str, ...], list[str]] = {}
        for line in lines_of(after, entry):
            fingerprints.setdefault(_asked_for(plan, log, line), []).append(line.fingerprint)
        new = {}
        for line in lines_of(before, form.entry):
            if alike := fingerprints.get(_asked_for(plan, log, line)):
                new[line.fingerprint] = alike.pop(0)
        for row in form.rows:
            if new.get(row.fingerprint, row.fingerprint) != row.fingerprint:
                printed = row.as_written[row.table.columns["check"]].partition("-")[0]
                meanings[FORM.labels["check"], printed] = row.fingerprint, new[row.fingerprint]
    return meanings


def _asked_for(plan: Plan, log: Log, line: Line) -> tuple[str, ...]:
    """Its texts under the new name. Its number may move, since rows are in the order of their names."""
    texts = (text for column, text in sorted(line.texts.items()) if column != "number")
    return tuple(plan.in_cell(log, Slot(0, len(text), "words"), text) for text in texts)


def _state(plan: Plan, log: Log, meanings: Meanings) -> None:
    original = plan.index.data(log.file)
    try:
        data = edited(original, plan.edits.get(log.file, []))
        for (column, written), (read_as, new) in meanings.items():
            path = ("values", column, written)
            if written == new:
                data = without(data, path)
            elif written == read_as or value_at(data, path) is not None:
                data = with_value(data, path, new)
            for holder in (path[:2], path[:1]):
                if value_at(data, holder) == {}:
                    data = without(data, holder)
    except BadInput as fault:
        raise CannotRun(
            f"Nothing was renamed. The old name cannot be added to `values` in {log.file}: {fault}"
        ) from None
    old, first_line = decode(original), log.content.body.first_line
    old_lines, new_lines = old.splitlines(keepends=True), decode(data).splitlines(keepends=True)
    keys = old_lines[: first_line - 1]
    in_body = [edit for edit in plan.edits.get(log.file, []) if edit.start >= len("".join(keys))]
    plan.edits[log.file] = [*_differences(keys, new_lines[: len(keys) + len(new_lines) - len(old_lines)]), *in_body]
    plan.logs.append(log)


def _differences(old: list[str], new: list[str]) -> Iterator[Edit]:
    starts = list(accumulate(map(len, old), initial=0))
    for change, first, last, new_first, new_last in SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        if change != "equal":
            was, text = "".join(old[first:last]), "".join(new[new_first:new_last])
            head = _shared_start(was, text)
            tail = _shared_start(was[head:][::-1], text[head:][::-1])
            yield Edit(starts[first] + head, starts[last] - tail, text[head : len(text) - tail])


def _shared_start(one: str, other: str) -> int:
    return len(list(takewhile(lambda pair: pair[0] == pair[1], zip(one, other, strict=False))))
