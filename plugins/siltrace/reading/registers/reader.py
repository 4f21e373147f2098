"""Read a SIF list or a cause and effect matrix. A register, `import` and `init --from` all do it here."""

import re
from dataclasses import replace

from siltrace.model.findings import BadInput, Location, quoted
from siltrace.model.mapping import OwnValue, header_lines
from siltrace.model.paste import mapping_lines
from siltrace.model.quantities import normalised
from siltrace.model.register_rows import Note, RegisterRow, RegisterTable
from siltrace.model.rows import SkippedRow, column_letters
from siltrace.model.trip_keys import ACTIONS
from siltrace.reading.formats.grid import Grid
from siltrace.reading.formats.spreadsheet_errors import is_spreadsheet_error
from siltrace.reading.registers import words
from siltrace.reading.registers.columns import is_own_remark
from siltrace.reading.registers.frames import Frame, effect_column, find_frame
from siltrace.reading.registers.rows import RowReader, unit_in
from siltrace.reading.registers.sif_list_layout import REGISTER
from siltrace.reading.tables.cells import NOT_GIVEN
from siltrace.reading.tables.dialect import Dialect
from siltrace.reading.tables.frame import FramedGrid
from siltrace.reading.tables.headers import Renames, targets
from siltrace.reading.tables.layout import IGNORE, Rows
from siltrace.reading.tables.own_words import column_name, translated

_NOTES_HEADING = re.compile(r"(?i)(?:general )?(?:notes?|legende?|key|remarks|anmerkungen|hinweise|notas|légende)\W*")
_NO_FUNCTION = re.compile(r"(?i)non[ -]?(?:sif|sil|safety)|no(?: sif)?|none|not a sif|bpcs|dcs|manual|esd|keine")
_AS_IT_STANDS = Dialect()


def read_register(
    grid: Grid,
    renames: Renames = (),
    dialect: Dialect = _AS_IT_STANDS,
    header_row: str = "",
    last_row: int | None = None,
) -> RegisterTable | None:
    """None if the grid is neither a list nor a matrix. `dialect` has the `values` and the `skip_rows`."""
    if isinstance(grid, FramedGrid) and grid.form is None:
        grid = grid.whole
    frame = find_frame(grid, renames, header_lines(header_row) if header_row else range(0))
    return _Reader(grid, frame, renames, dialect, last_row).read() if frame else None


class _Reader:
    def __init__(self, grid: Grid, frame: Frame, renames: Renames, dialect: Dialect, last_row: int | None) -> None:
        self.grid, self.frame, self.renames, self.dialect, self.last_row = grid, frame, renames, dialect, last_row
        self.table = table = RegisterTable(
            REGISTER.name,
            frame.headers,
            frame.columns,
            Location(grid.file),
            grid.sheet,
            grid.span,
            declared=REGISTER.columns,
            label_line=frame.label_line,
            is_turned=frame.is_turned,
        )
        table.where = table.place(frame.label_line, 0)
        self.meant = targets(frame.headers, REGISTER, renames)
        self.reported: set[tuple[int, str]] = set()

    def read(self) -> RegisterTable:
        table = self.table
        self._read_effects()
        records = translated(table, self._records(), REGISTER, self.renames, self._own_values())
        units = {name: unit_in(self.meant[n]) or unit_in(table.headers[n]) for name, n in table.columns.items()}
        for line, cells in records:
            row = RegisterRow(table=table, line=line, cells=cells, unread=set())
            self._refuse_spoilt_cells(row)
            self._read_function(row)
            RowReader(table, row, units, self._report).read()
            table.rows.append(row)
        self._sort_other_columns()
        return table

    def _own_values(self) -> list[OwnValue]:
        """`1: X` is about the marks, and must not change a SIL of 1."""
        values = []
        for value in self.dialect.values:
            if self.table.is_matrix and not value.column and words.is_mark(value.meant):
                values += [value._replace(column=f"column {column_letters(index)}") for index in self.table.effects]
            else:
                values.append(value)
        return values

    def _fault(self, fault: BadInput, subject: str, where: Location, unknown_mark: str = "") -> None:
        finding = fault.finding("", subject, where)
        if unknown_mark:
            hint = f"{finding.hint} To say what it stands for, add this to the entry, with that in place of TBD:"
            finding = replace(finding, hint=hint, paste=mapping_lines("values", [unknown_mark], "TBD"))
        self.table.faults.append(finding)

    def _report(self, row: RegisterRow, index: int, fault: BadInput) -> None:
        """The same text in many cells is one mistake, and so is a header that lacks its unit."""
        table, name = self.table, column_name(self.table.headers, index)
        lacks_unit = "has no unit" in fault.problem
        same = (-1 if index in table.effects else index, "" if lacks_unit else fault.problem)
        if same in self.reported:
            return
        self.reported.add(same)
        hint = fault.hint
        if lacks_unit:
            label = next(REGISTER.labels[column] for column, position in table.columns.items() if position == index)
            hint += f" For the whole column, map {quoted(name)} to a header with the unit, like '{label} (h)'."
        named = BadInput(f"{name}: {fault.problem}", hint, rule=fault.rule)
        is_unknown_mark = index in table.effects and not words.is_mark(row.cells[index])
        subject, mark = f"{row.function or row.number} {name}", row.as_written[index] if is_unknown_mark else ""
        self._fault(named, subject, table.place(row.line, index), mark)

    def _read_effects(self) -> None:
        """Where the other headers have an action, one that is not known must not pass for a description."""
        frame, table = self.frame, self.table
        own_words = {normalised(value.written): value.meant for value in self.dialect.values}
        for index, texts in frame.effects.items():
            parts = [texts[0], *(own_words.get(normalised(text), text) for text in texts[1:])]
            table.effects[index] = effect_column([part for part in parts if part])
            if table.effects[index].is_unread:
                fault = BadInput(f"The header of {table.headers[index]} gives two actions.", "Keep one.")
                self._fault(fault, table.headers[index], table.place(frame.label_line, index))
        for line, cells in frame.lines.items():
            texts_in_row = {n: own_words.get(normalised(cells[n]), cells[n]) for n in frame.effects if cells[n]}
            if line >= frame.first_line or not any(map(words.action_of, texts_in_row.values())):
                continue
            for index, text in texts_in_row.items():
                if text not in NOT_GIVEN and not words.is_mark(text) and not table.effects[index].action:
                    table.effects[index] = table.effects[index]._replace(is_unread=True)
                    hint = f"An action is one of: {', '.join(ACTIONS)}."
                    fault = BadInput(f"{table.headers[index]}: {quoted(text)} is not a known action.", hint)
                    self._fault(fault, table.headers[index], table.place(line, index), cells[index])

    def _records(self) -> Rows:
        """The rows of functions and causes. Any other text is a title, a heading or a note."""
        frame, table = self.frame, self.table
        skipped = {name.row: name for name in self.dialect.skip_rows if name.is_in(self.grid.file, self.grid.sheet)}
        records: Rows = []
        loose: list[tuple[int, str]] = []
        is_in_notes = False
        for line, cells in frame.lines.items():
            text = " ".join(dict.fromkeys(" ".join(cell.split()) for cell in cells if cell not in NOT_GIVEN))
            if (name := skipped.get(table.number_of(line))) and line != frame.label_line:
                table.skipped.append(SkippedRow(name, line, cells, self.dialect.skip_rows[name]))
            elif line < frame.first_line:
                is_title = line < frame.label_line and len(set(cells) - {""}) == 1 and not frame.is_turned
                table.remarks += [text] if is_title and not any(cells[n] for n in frame.effects) else []
            elif not text or cells == frame.lines[frame.label_line]:
                continue
            elif self._is_record(cells, is_in_notes=is_in_notes or self._is_below_the_end(line)):
                self._refuse_if_below_the_end(line)
                records.append((line, list(cells)))
                self._keep_headings(loose)
                loose, is_in_notes = [], False
            else:
                is_in_notes |= bool(_NOTES_HEADING.fullmatch(text.partition(":")[0]))
                loose.append((line, text))
        for line, text in loose:
            self._keep_note(text, table.place(line, 0), table.number_of(line) if frame.is_turned else "")
        last_column = max((*table.columns.values(), *table.effects))
        table.last_row = last_column + 1 if frame.is_turned else records[-1][0] if records else frame.label_line
        return records

    def _is_record(self, cells: list[str], *, is_in_notes: bool) -> bool:
        columns = self.table.columns
        filled = {cell for cell in cells if cell not in NOT_GIVEN}
        for text in (cells[columns[name]] for name in ("id", "inputs", "outputs") if name in columns):
            if words.starts_with_tag(text) and (len(filled) > 2 or all(map(words.tags_in, text.split()))):
                return True
        has_marks = any(cells[index] not in NOT_GIVEN for index in self.table.effects)
        return not is_in_notes and (
            len(filled) > 2 or (has_marks and len(filled) > 1) or any(map(words.is_cross, filled))
        )

    def _is_below_the_end(self, line: int) -> bool:
        return not self.frame.is_turned and line > (self.last_row or line)

    def _refuse_if_below_the_end(self, line: int) -> None:
        if self._is_below_the_end(line) and (-1, "last_row") not in self.reported:
            self.reported.add((-1, "last_row"))
            problem = f"This row looks like data, but it stands below `last_row: {self.last_row}`."
            hint = "Correct `last_row`. If the row must not count, give the reason under `skip_rows`."
            self._fault(BadInput(problem, hint, rule="invalid-table"), "last_row", self.table.place(line, 0))

    def _keep_headings(self, loose: list[tuple[int, str]]) -> None:
        """Between the rows, a few words are a heading. A sentence may be a requirement."""
        for line, text in loose:
            if len(text.split()) > 8 or re.match(r"(?i)note\b", text):
                self._keep_note(text, self.table.place(line, 0), self.table.number_of(line))
            else:
                self.table.remarks.append(text)

    def _keep_note(self, text: str, where: Location, row: str) -> None:
        if _NOTES_HEADING.fullmatch(text):
            return
        self.table.remarks.append(text)
        if row or where.line <= (self.last_row or where.line):
            self.table.notes.append(Note(text, where, row))

    def _refuse_spoilt_cells(self, row: RegisterRow) -> None:
        table, grid = self.table, self.grid
        if not grid.faults and not grid.struck and not any(cell[:1] in ("#", "~") for cell in row.cells):
            return
        columns = {index: name for name, index in table.columns.items()}
        for index in (*columns, *table.effects):
            place = (index + 1, row.line - 1) if table.is_turned else (row.line, index)
            fault = grid.faults.get(place)
            if place in grid.struck or row.cells[index].startswith("~~"):
                hint = "Delete what does not hold. If the row must not count, give the reason under `skip_rows`."
                fault = BadInput(f"Row {row.number} has text that is struck through.", hint)
            elif is_spreadsheet_error(row.cells[index]):
                fault = BadInput(f"The cell holds the spreadsheet error {row.cells[index]}.", "Correct its formula.")
            if fault is None:
                continue
            if not row.unread and not row.unread_marks:
                self._report(row, index, fault)
            if index in columns:
                row.unread.add(columns[index])
            else:
                row.unread_marks.add(index)

    def _read_function(self, row: RegisterRow) -> None:
        """In a list, a row with neither ID nor title continues the one above."""
        name = "" if row.text("id") in NOT_GIVEN else row.text("id").strip()
        if self.table.is_matrix:
            row.function = "" if _NO_FUNCTION.fullmatch(name) else name
        elif name or (self.table.rows and not row.text("title") and not row.text("sil")):
            row.function = name or self.table.records[-1].function
        else:
            row.unread.add("id")
            fault = BadInput("This row has no SIF ID.", "Fill it in.", rule="missing-field")
            self._fault(fault, f"row {row.number}", row.at("id"))

    def _sort_other_columns(self) -> None:
        table, frame = self.table, self.frame
        known = {*table.columns.values(), *table.effects}
        for index in range(len(table.headers)):
            cells = [row.cells[index] for row in table.rows if row.cells[index] not in NOT_GIVEN]
            if index in known or self.meant[index] == IGNORE:
                continue
            if frame.is_turned and index > max(known) and len(set(cells)) < 2 and not any(map(words.is_mark, cells)):
                text = " ".join(dict.fromkeys(line[index] for line in frame.lines.values() if line[index]))
                if text:
                    self._keep_note(text, table.place(1, index), "")
            elif not is_own_remark(cells) and (table.headers[index] or index > min(known) or not frame.is_turned):
                table.not_understood[column_name(table.headers, index)] = index
                continue
            table.passed_over.add(index)
