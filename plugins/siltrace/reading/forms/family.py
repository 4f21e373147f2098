"""Read a filled form. What it proves is worked out later, against the procedure as it is then."""

from collections.abc import Callable
from typing import TypeVar

from siltrace.model.entry import TableEntry
from siltrace.model.fields import is_evidence
from siltrace.model.findings import BadInput, Location, quoted
from siltrace.model.identifiers import Reference, id_key
from siltrace.model.log import Log
from siltrace.model.log_forms import HEADING, LABELS, FilledForm, FilledRow, check_of, seal_of
from siltrace.model.moments import Moment, is_moment, read_moment
from siltrace.model.quantities import normalised
from siltrace.model.srs import Srs
from siltrace.reading.formats.grid import Grid
from siltrace.reading.forms.layout import FORM
from siltrace.reading.logs.rows import HAS_PASSED
from siltrace.reading.tables.catalogue import Family
from siltrace.reading.tables.cells import NOT_GIVEN
from siltrace.reading.tables.frame import FramedGrid
from siltrace.reading.tables.headers import match
from siltrace.reading.tables.reader import TableReader

Value = TypeVar("Value")

_MOST_TITLE_ROWS = 500
_LABEL_COLUMN = 1
_RESULTS: dict[str, bool | None] = {**HAS_PASSED, "done": True, "not tested": None, "not done": None, "": None}
_READINGS = ("trip_point", "time_taken")


def read_form(log: TableEntry, grid: Grid, reader: TableReader, settings: Srs) -> bool:
    """Whether the grid is a form. The log's `columns` and `header_row` are for its other tables."""
    assert isinstance(log, Log)
    grid = grid.whole if isinstance(grid, FramedGrid) else grid
    for position, (_, cells) in enumerate(grid.rows[:_MOST_TITLE_ROWS]):
        if FORM.labels["check"] in cells and FORM.labels["part"] in cells:
            _FormReader(log, grid, position, reader).read()
            return True
    return False


class _FormReader:
    def __init__(self, log: Log, grid: Grid, position: int, reader: TableReader) -> None:
        self.log, self.grid, self.position, self.reader = log, grid, position, reader
        line, headers = grid.rows[position]
        self.found = match(tuple(headers), FORM)
        where = Location(grid.file, line)
        self.form = FilledForm(FORM.name, headers, self.found.columns, where, grid.sheet, declared=FORM.columns)
        self.form.where = self.form.place(line, 0)
        self.checks: set[str] = set()
        self.new_names = {(normalised(one.column), normalised(one.written)): one.meant for one in log.values}

    def read(self) -> None:
        form = self.form
        if not self.found.is_whole:
            hint = "Export the form again, and copy the results into it."
            self.reader.lose(BadInput("This form has lost a column.", hint, rule="invalid-table"), form.where)
            return
        self._read_heading()
        form.printed_subject = form.heading["subject"]
        form.heading["subject"] = self._renamed(LABELS["subject"], form.printed_subject)
        subject = self._needed("subject", lambda text: Reference(text, id_key(text), form.places["subject"]))
        when = self._needed("date", self._moment)
        signed_by = self._needed("tested_by", _name) or ""
        for line, cells in self.grid.rows[self.position + 1 :]:
            cells = (cells + [""] * len(form.headers))[: len(form.headers)]
            if cells[form.columns["part"]] != HEADING or cells[form.columns["result"]]:
                form.rows.append(self._row(line, cells, subject, when, signed_by))
        printed = form.printed_subject, form.heading["revision"], form.heading["issued"]
        form.is_intact = form.heading["seal"] == seal_of(*printed, self.checks)
        if form.is_intact and is_moment(form.heading["issued"]):
            form.issued = read_moment(form.heading["issued"]).clock.date()
        if not form.rows:
            hint = "Export it again, or take it out of `table`."
            self.reader.lose(BadInput("This form has no rows.", hint, rule="invalid-table"), form.where)
            return
        self.reader.content.tables.append(form)

    def _renamed(self, label: str, printed: str) -> str:
        """What was renamed since the form was printed. `values` changes no result and no figure of a form."""
        return self.new_names.get((normalised(label), normalised(printed)), printed)

    def _under_new_names(self, line: int, cells: list[str]) -> list[str]:
        cells = list(cells)
        for column in self.form.columns.keys() & {"tag", "function", "check"}:
            index = self.form.columns[column]
            name, *rest = cells[index].partition("-") if column == "check" else (cells[index],)
            if name and (new := self._renamed(FORM.labels[column], name)) != name:
                self.form.originals.setdefault(line, {})[index], cells[index] = cells[index], "".join([new, *rest])
        return cells

    def _moment(self, text: str) -> Moment:
        return read_moment(text, self.log.date_order, from_1904=self.grid.counts_days_from_1904)

    def _read_heading(self) -> None:
        form, names = self.form, {label: name for name, label in LABELS.items()}
        form.heading, form.places = dict.fromkeys(LABELS, ""), dict.fromkeys(LABELS, form.where)
        for line, cells in self.grid.rows[: self.position]:
            label, value = (*cells[_LABEL_COLUMN:], "", "")[:2]
            if name := names.get(label):
                # What is struck through has been withdrawn.
                form.heading[name] = self.grid.struck.get((line, _LABEL_COLUMN + 1), value).strip()
                form.places[name] = form.place(line, _LABEL_COLUMN + 1)

    def _needed(self, name: str, convert: Callable[[str], Value]) -> Value | None:
        try:
            if not self.form.heading[name]:
                raise BadInput("nothing is given.", "Fill it in.", rule="missing-field")
            return convert(self.form.heading[name])
        except BadInput as fault:
            problem = f"{LABELS[name]}: {fault.problem} So this form proves nothing."
            self.reader.log.report(BadInput(problem, fault.hint, rule=fault.rule), name, self.form.places[name])
            return None

    def _row(
        self, line: int, cells: list[str], subject: Reference | None, when: Moment | None, signed_by: str
    ) -> FilledRow:
        form = self.form
        texts = {name: cells[index] for name, index in form.columns.items()}
        check, fingerprint = texts["check"], texts["check"].partition("-")[0]
        is_as_printed = check == check_of(form.printed_subject, fingerprint, texts) and check not in self.checks
        if is_as_printed:
            self.checks.add(check)
        word = "" if texts["result"] in NOT_GIVEN else normalised(texts["result"]).rstrip(".")
        unread = set()
        for column in ("result", *_READINGS):
            if column in texts and (fault := self._fault(line, column, texts[column], word)):
                named = BadInput(f"{FORM.labels[column]}: {fault.problem}", fault.hint, rule=fault.rule)
                self.reader.log.report(named, column, form.place(line, form.columns[column]))
                unread.add(column)
        return FilledRow(
            table=form,
            line=line,
            cells=self._under_new_names(line, cells),
            unread=unread,
            when=when.clock if when else None,
            zone=when.zone if when else None,
            closed_by=form.heading["closed_by"] if is_evidence(form.heading["closed_by"]) else "",
            subject=subject,
            signed_by=signed_by,
            fingerprint=self._renamed(FORM.labels["check"], fingerprint) if is_as_printed else "",
            has_passed=None if "result" in unread else _RESULTS[word],
        )

    def _fault(self, line: int, column: str, text: str, result: str) -> BadInput | None:
        place = line, self.form.columns[column]
        if place in self.grid.struck:
            return BadInput("the cell is struck through.", "Delete what does not hold, or remove the strikethrough.")
        if place in self.grid.merged:
            return BadInput("the cell is merged with the one above.", "Unmerge it, and fill in each row.")
        if column == "result" and result not in _RESULTS:
            return BadInput(f"{quoted(text)} is not understood.", "Choose pass or fail, or leave it empty.")
        return self.grid.faults.get(place)


def _name(text: str) -> str:
    if not is_evidence(text):
        hint = "Write the name or role of whoever it was."
        raise BadInput(f"{quoted(text)} is a placeholder.", hint, rule="missing-field")
    return text


FAMILY = Family(order=60, layouts=(FORM,), read=read_form, goes_first_in=("log",))
