"""A proof test or a SAT as a workbook to print or fill in. Only the cells for results can be changed."""

import io
import re
import textwrap
from collections.abc import Iterator
from typing import Any

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.live_values import scope_of, with_live_values
from siltrace.analysis.meaning import prose_of
from siltrace.analysis.procedures.form import form_of
from siltrace.analysis.procedures.lines import Line, issued_on, lines_of, sources_of
from siltrace.analysis.trip import trip_of
from siltrace.assessment import Assessment
from siltrace.exports.spreadsheets import put
from siltrace.model.documents import ProofTest, Sat
from siltrace.model.entry import Entry
from siltrace.model.findings import CannotRun
from siltrace.model.function import Function
from siltrace.model.log_forms import HEADING, LABELS, PREPARATION, RESTORATION, check_of, seal_of
from siltrace.reading.forms.layout import FORM

_WIDTHS = {
    "number": 7,
    "tag": 17,
    "service": 17,
    "action": 38,
    "criteria": 26,
    "limit": 8,
    "as_found": 14,
    "as_left": 12,
}
_USUAL_WIDTH = 11.5
_HIDDEN = ("part", "function", "revision", "check")
_ONLY_IF_USED = ("service", "setpoint", "tolerance", "limit")
_SIZE, _ROOM_TO_WRITE, _TALLEST_ROW = 13, 36, 409
"""In points. On A4 the page is printed at about two thirds of this."""
_OPEN, _SHADED, _SECTION = "FFFBE6", "E4E4E4", "DDE3EC"
_PROMPTS = {
    "date": "Like 2026-04-03. For a repeat on the same day, add the time.",
    "tested_by": "Name. On paper, sign here too.",
    "work_order": "",
    "closed_by": "Later, and only if needed: who dealt with a failure or a gap.",
}
_HOW_TO = (
    "Fill in the yellow cells. A row without a Result is not tested. Write the Trip point in the setpoint's unit, and "
    "the Response time in seconds, as found before any adjustment. After a repair, repeat the test on a new form."
)


def as_form(assessment: Assessment, entry: Entry, stamp: str) -> bytes:
    import openpyxl

    if not isinstance(entry, ProofTest | Sat):
        raise CannotRun(f"{entry.id} is no proof test or SAT, so it has no form.")
    analysis = assessment.analysis
    lines = lines_of(analysis, entry)
    if not lines:
        remedy = "Give it steps, or `cases: derived`." if isinstance(entry, Sat) else "Give it steps."
        raise CannotRun(f"{entry.id} has nothing to fill in. {remedy}")
    book = openpyxl.Workbook()
    book.properties.creator, book.properties.description = "siltrace", stamp
    sheet = _Sheet(book.worksheets[0], lines)
    checks = [check_of(entry.id, line.fingerprint, line.texts) for line in lines]
    issued = str(issued_on(analysis, entry) or "")

    sheet.banner(f"{entry.id}: {entry.title}", size=18)
    if not assessment.ok:
        sheet.banner("The project has errors, so this form is not fit to issue.", size=14)
    sheet.fact("subject", entry.id)
    sheet.fact("revision", entry.revision, note=f"Status: {entry.status}. {stamp}")
    sheet.fact("issued", issued, is_hidden=True)
    sheet.fact("seal", seal_of(entry.id, entry.revision, issued, checks), is_hidden=True)
    for name, prompt in _PROMPTS.items():
        sheet.fact(name, "", note=prompt, is_open=True)
    for paragraph in (*_introduction(analysis, entry), _HOW_TO):
        sheet.banner(paragraph)
    sheet.table(lines, checks)
    sheet.finish(" ".join(filter(None, (entry.id, entry.revision and f"revision {entry.revision}"))))
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def _introduction(analysis: Analysis, entry: ProofTest | Sat) -> Iterator[str]:
    """What it covers and how often, and the text of its typical and its own, which may be about safety."""
    if isinstance(entry, ProofTest):
        covers = list(form_of(analysis, entry).covers)
        intervals = {"Full test": entry.interval, "Partial test": entry.partial_interval}
        if how_often := [f"{name} every {display.duration(hours)}." for name, hours in intervals.items() if hours]:
            yield " ".join(how_often)
    else:
        trips = {function: trip_of(analysis, function) for function in analysis.plant.linked(entry, Function)}
        covers = [(function, trip.sentence if trip else "") for function, trip in trips.items()]
    for function, sentence in covers:
        yield f"{function.id}{function.revision and f', revision {function.revision}'}: {function.title}. {sentence}"
    for source in sources_of(analysis, entry):
        text = "" if isinstance(source, Function) else prose_of(source)
        text = re.sub(r"(?s)<!--.*?-->|```siltrace.*?```", "", text)
        for paragraph in filter(str.strip, text.split("\n\n")):
            plain = re.sub(r"(?m)^#+ |\*\*|^!!! ", "", re.sub(r"\n(?![-*|] |[0-9]+\. )\s*", " ", paragraph.strip()))
            yield with_live_values(analysis, plain, scope_of(analysis, entry))


def _height(text: str, width: float, size: float = _SIZE) -> float:
    """Spreadsheets do not fit merged cells to their text."""
    count = sum(len(textwrap.wrap(part, max(int(width * 12 / size), 1))) or 1 for part in text.split("\n"))
    return min(count * size * 1.3 + 5, _TALLEST_ROW)


class _Sheet:
    """Writes one row after another."""

    def __init__(self, sheet: Any, lines: list[Line]) -> None:
        self.sheet, self.line = sheet, 0
        used = {name for line in lines for name, text in line.texts.items() if text}
        self.columns = [name for name in FORM.columns if name in used or name not in _ONLY_IF_USED]
        self.widths = {name: _WIDTHS.get(name, _USUAL_WIDTH) for name in self.columns if name not in _HIDDEN}

    def _cell(
        self, column: int, text: str, *, size: float = _SIZE, bold: bool = False, fill: str = "", is_ruled: bool = False
    ) -> Any:
        from openpyxl.styles import Alignment, Border, Font, PatternFill, Protection, Side

        cell = self.sheet.cell(self.line, column)
        put(cell, text)
        cell.font, cell.alignment = Font(name="Arial", size=size, bold=bold), Alignment(vertical="top", wrap_text=True)
        cell.protection = Protection(locked=fill != _OPEN)
        if fill:
            cell.fill = PatternFill("solid", fgColor=fill)
        if is_ruled:
            thin = Side(style="thin", color="777777")
            cell.border = Border(thin, thin, thin, thin)
        return cell

    def _merge(self, first: int, last: int) -> None:
        self.sheet.merge_cells(start_row=self.line, end_row=self.line, start_column=first, end_column=last)

    def banner(self, text: str, size: float = _SIZE, fill: str = "") -> None:
        self.line += 1
        self._cell(1, text, size=size, bold=size > _SIZE, fill=fill)
        self._merge(1, len(self.widths))
        self.sheet.row_dimensions[self.line].height = _height(text, sum(self.widths.values()), size)

    def fact(self, name: str, value: str, *, note: str = "", is_open: bool = False, is_hidden: bool = False) -> None:
        self.line += 1
        self._cell(2, LABELS[name], bold=True)
        cell = self._cell(3, value, fill=_OPEN if is_open else "", is_ruled=is_open)
        if name == "date":
            cell.number_format = "yyyy-mm-dd"
        last = self.columns.index("action") + 1
        if last > 3:
            self._merge(3, last)
        self._cell(last + 1, f" {note}".rstrip(), size=11)
        self._merge(last + 1, len(self.widths))
        row = self.sheet.row_dimensions[self.line]
        row.height, row.hidden = (28 if is_open else 18), is_hidden

    def table(self, lines: list[Line], checks: list[str]) -> None:
        self.line += 1
        for column, name in enumerate(self.columns, 1):
            self._cell(column, FORM.labels[name], size=11, bold=True, fill=_SECTION, is_ruled=True)
        self.sheet.row_dimensions[self.line].height = 31
        self.sheet.print_title_rows = f"{self.line}:{self.line}"
        tested, ticked = self._choices("pass,fail,not tested"), self._choices("done,not done")
        section = ""
        for line, check in zip(lines, checks, strict=True):
            if line.section != section:
                section = line.section
                self.banner(section, size=14, fill=_SECTION)
                self._cell(self.columns.index("part") + 1, HEADING)
            self._row(line, check)
            choices = ticked if line.texts["part"] in (PREPARATION, RESTORATION) else tested
            choices.add(self.sheet.cell(self.line, self.columns.index("result") + 1))
        for choices in (tested, ticked):
            if choices.sqref:
                self.sheet.add_data_validation(choices)

    def _choices(self, words: str) -> Any:
        from openpyxl.worksheet.datavalidation import DataValidation

        error = f"Choose one of: {words.replace(',', ', ')}."
        return DataValidation("list", f'"{words}"', allow_blank=True, showErrorMessage=True, error=error)

    def _row(self, line: Line, check: str) -> None:
        self.line += 1
        texts, is_test = line.texts | {"check": check}, line.texts["part"] not in (PREPARATION, RESTORATION)
        is_open = {"trip_point": line.asks_trip_point, "time_taken": "limit" in texts, "result": True}
        is_open |= {"as_found": is_test, "as_left": is_test}
        for column, name in enumerate(self.columns, 1):
            fill = "" if name not in is_open else _OPEN if is_open[name] else _SHADED
            self._cell(column, texts.get(name, ""), bold=name == "tag", fill=fill, is_ruled=True)
        heights = [_height(texts.get(name, ""), width) for name, width in self.widths.items()]
        self.sheet.row_dimensions[self.line].height = max(*heights, _ROOM_TO_WRITE)

    def finish(self, name: str) -> None:
        from openpyxl.utils import get_column_letter

        sheet = self.sheet
        sheet.title = "Form"
        for position, column in enumerate(self.columns, 1):
            dimensions = sheet.column_dimensions[get_column_letter(position)]
            dimensions.width, dimensions.hidden = self.widths.get(column, _USUAL_WIDTH), column in _HIDDEN
        sheet.print_area = f"A1:{get_column_letter(len(self.widths))}{self.line}"
        sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
        sheet.page_setup.paperSize = sheet.PAPERSIZE_A4
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        sheet.page_margins.left = sheet.page_margins.right = sheet.page_margins.top = 0.4
        sheet.page_margins.bottom, sheet.page_margins.footer = 0.6, 0.3
        sheet.oddFooter.left.text, sheet.oddFooter.right.text = name.replace("&", "&&"), "Page &P of &N"
        sheet.sheet_view.showGridLines = False
        sheet.protection.sheet = True
        sheet.protection.formatRows = False  # which allows it: a long remark needs a higher row
