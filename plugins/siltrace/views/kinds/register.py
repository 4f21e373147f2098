"""A register's page: its tables as they stand, with each difference from the functions marked."""

from siltrace import display
from siltrace.analysis.register_cells import Comparison
from siltrace.analysis.registers import compared, left_off
from siltrace.assessment import Assessment
from siltrace.model.register import Register
from siltrace.model.register_rows import RegisterRow, RegisterTable
from siltrace.model.rows import Table
from siltrace.views import document as doc
from siltrace.views.layout import KindPage, Layout, Skeleton, titled
from siltrace.views.pages import common

_ONLY_SHOWN = ("drawing", "service", "row")
_NOT_WRAPPED = ("id", "input_voting", "output_voting", "scenario", "drawing")


def layout(assessment: Assessment, entry: Register) -> Layout:
    below: list[doc.Block] = []
    for number, table in enumerate(entry.tables, 1):
        blocks = [] if table.span else _drawn(assessment, entry, table)
        if table.remarks and not table.span:
            blocks += [doc.note("Other text beside the table:"), doc.Bullets(table.remarks)]
        lacking = [function for own, function in left_off(assessment.analysis, entry) if own is table]
        if lacking:
            blocks.append(doc.Paragraph((doc.Badge("Not in this table", "bad"), " ", doc.links(lacking))))
        shown = [table.headers[index] for name, index in table.columns.items() if name in _ONLY_SHOWN]
        if others := [*shown, *table.not_understood, *table.other_columns()]:
            blocks.append(doc.note(f"Shown, and not compared: {display.listed(others, len(others))}."))
        below += titled(_title(table), blocks, f"table-{number}")
    return Layout(common.details(assessment, entry), below)


def _title(table: RegisterTable) -> str:
    noun = table.noun[0].upper() + table.noun[1:]
    return noun if table.span else f"{noun} in {table.where.file.rpartition('/')[2]} {table.sheet}".rstrip()


def _drawn(assessment: Assessment, entry: Register, table: RegisterTable) -> list[doc.Block]:
    if not table.is_matrix:
        return [draw_table(assessment, entry, table)]
    causes = [index for index in _shown(table) if index not in table.effects]
    effects = [
        (one.service, ", ".join(one.tags), f"{one.action} {one.delay}".strip()) for one in table.effects.values()
    ]
    rows = [[row] for row in _rows(assessment, entry, table, [*causes, *table.effects])]
    legend: list[doc.Inline] = [(doc.Badge("Cell", "bad"), " differs from the SRS, whose value stands below it.")]
    return [doc.Matrix("Cause and effect", legend, [table.headers[index] for index in causes], effects, rows)]


def _shown(table: RegisterTable) -> list[int]:
    is_filled = [any(row.cells[index] for row in table.rows) for index in range(len(table.headers))]
    return [index for index, has_text in enumerate(is_filled) if has_text or index in table.effects]


def draw_table(assessment: Assessment, entry: Register, table: Table) -> doc.Table:
    assert isinstance(table, RegisterTable)
    shown = _shown(table)
    actions = {index: column.action for index, column in table.effects.items()}
    headers = [f"{table.headers[index]} {actions.get(index, '')}".strip() for index in shown]
    return doc.Table(_title(table), headers, _rows(assessment, entry, table, shown), style="wide")


def _rows(assessment: Assessment, entry: Register, table: RegisterTable, shown: list[int]) -> list[list[doc.Inline]]:
    found = compared(assessment.analysis, entry)
    differing: dict[tuple[RegisterRow, int], list[Comparison]] = {}
    for one in found.comparisons:
        if not one.agrees:
            differing.setdefault((one.row, one.index), []).append(one)
    columns = {index: name for name, index in table.columns.items()}

    def cell(row: RegisterRow, index: int) -> doc.Inline:
        text, column = row.as_written[index], columns.get(index, "")
        if column in row.unread or index in row.unread_marks:
            return doc.Badge(text or "Unread", "warn")
        if (row, index) in differing:
            return _marked(text, differing[row, index], is_mark=index in table.effects)
        if column == "id" and row in found.functions:
            return doc.Styled("tag", doc.link(found.functions[row]))
        if column == "id" and row.function:
            return doc.lines([doc.Badge(text, "bad"), doc.muted("Not in the project")])
        if column == "id" and table.is_matrix:
            return doc.muted("Not safety-rated")
        if column in ("inputs", "outputs"):
            return doc.joined([doc.Styled("tag", word) for word in text.split()], " ")
        return doc.Styled("tag", text) if text and column in _NOT_WRAPPED else text

    return [[cell(row, index) for index in shown] for row in table.records]


def _marked(text: str, differences: list[Comparison], *, is_mark: bool) -> doc.Inline:
    tone: doc.Tone = "warn" if all(one.is_open for one in differences) else "bad"
    if is_mark and text.upper() == "X":
        text = "marked"  # the badge has a cross of its own
    said = [f"{'' if is_mark else one.device} {one.ours or 'none'}".strip() for one in differences]
    return doc.lines([doc.Badge(text or "empty", tone), *(doc.muted(f"SRS: {words}") for words in dict.fromkeys(said))])


PAGE = KindPage(
    kind=Register,
    layout=layout,
    skeleton=Skeleton(headers=("SIF ID", "Description", "Target SIL", "Sensors", "Setpoint", "Final elements")),
    draw_table=draw_table,
    is_wide=True,
)
