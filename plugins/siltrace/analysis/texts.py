"""The places where an author writes in words, and the setpoints and times that stand there."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from siltrace.analysis.analysis import Analysis
from siltrace.model.documents import ProofTest
from siltrace.model.entry import CONTROL_KEYS, Entry
from siltrace.model.findings import Location
from siltrace.model.measures import Measure, measures_in
from siltrace.model.quantities import hours_in
from siltrace.model.record import YamlText
from siltrace.model.rows import Row, StepRow
from siltrace.model.trip_keys import seconds
from siltrace.model.typical import Typical, is_inherited_row


class Text(NamedTuple):
    """A key's value, a cell or a line of prose."""

    words: str
    where: Location
    owner: str
    """The ID of the entry in which it is written, which may be a typical."""
    key: str = ""
    step: StepRow | None = None


def key_texts(entry: Entry, holding: str = "") -> Iterator[Text]:
    """Without signatures and revision history, which speak of the past. `holding` is what each must have in it."""
    for key, value in entry.origin.typed.items():
        if key not in CONTROL_KEYS and key not in entry.origin.inherited:
            owner = entry.origin.typical if key in entry.origin.from_typical else entry.id
            for text in _scalars(value):
                if holding in text:
                    yield Text(text, text.where, owner, key)


def _scalars(value: Any) -> list[YamlText]:
    if isinstance(value, YamlText):
        return [value]
    scalars: list[YamlText] = []
    if isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            scalars += _scalars(item)
    return scalars


def step_texts(analysis: Analysis, entry: Entry, holding: str = "") -> Iterator[Text]:
    """The cells of its steps that hold words. A proof test has those of its typical that fit its devices."""
    rows = [step.row for step in analysis.plant.steps[entry]] if isinstance(entry, ProofTest) else entry.rows(StepRow)
    for row in rows:
        if holding not in "".join(row.cells):
            continue
        owner = entry.origin.typical if is_inherited_row(entry, row) else entry.id
        others = {index for column, index in row.table.columns.items() if column not in ("action", "criteria")}
        for index, cell in enumerate(row.cells):
            if cell and holding in cell and index not in others:
                yield Text(cell, row.table.place(row.line, index), owner, step=row)


def all_texts(analysis: Analysis, entry: Entry) -> Iterator[Text]:
    """Of a typical only the prose, since its keys and steps are those of the entries that take them."""
    body = entry.content.body
    in_tables = {line for table in entry.content.tables if table.span for line in range(*table.span)}
    for stretch in body.prose:
        for line in range(stretch.start, stretch.end):
            if line not in in_tables:
                yield Text(_with_wrapped_unit(body.lines, line), Location(entry.file, body.first_line + line), entry.id)
    if isinstance(entry, Typical):
        return
    yield from key_texts(entry)
    yield from step_texts(analysis, entry)
    for row in entry.rows(Row):
        if not isinstance(row, StepRow):
            yield from (Text(cell, row.table.place(row.line, at), entry.id) for at, cell in enumerate(row.cells))


def _with_wrapped_unit(lines: list[str], line: int) -> str:
    """A line that ends in a number may have its unit on the next."""
    following = lines[line + 1].split()[:1] if line + 1 < len(lines) and lines[line].rstrip()[-1:].isdigit() else []
    return " ".join([lines[line].rstrip(), *following])


def times_in(text: str) -> list[tuple[Measure, float]]:
    """Each time in a text, with its length in seconds."""
    times = []
    for measure in measures_in(text):
        if measure.dimension == "time" and (hours := hours_in(measure.unit.lower())):
            times.append((measure, seconds(measure.value * hours)))
    return times
