"""What becomes of each column of an imported table."""

import re
from collections import Counter

from siltrace.display import counted
from siltrace.imports.refusals import column_option
from siltrace.model.findings import BadInput, Finding, quoted
from siltrace.model.project import Project
from siltrace.model.quantities import normalised
from siltrace.model.register_rows import RegisterTable
from siltrace.model.rows import Table
from siltrace.reading.studies.hazop_layout import HAZOP
from siltrace.reading.studies.lopa_layout import LOPA
from siltrace.reading.tables.cells import NOT_GIVEN
from siltrace.reading.tables.dialect import is_format_1
from siltrace.reading.tables.headers import Renames, ignored_words, name_of, targets
from siltrace.reading.tables.layout import IGNORE, header
from siltrace.reading.tables.rivals import may_be_severity, severities
from siltrace.reading.unread_tables import UnreadTables

_FACTOR = re.compile(r"[x×*]? ?(?:[0-9]{1,2}(?:[.,][0-9]+)?|100) ?[x×]?(?: ?\(.*\)|\*+)?")
_RANK = re.compile(r"([0-9]+)(?:[.,]0)?(?:[ (*].*)?")
_OF_A_RISK = re.compile(r"risk(?:rank|ranking|rating|score|level)?|rr|rpn")
_HIGHEST_RANK = 10
_MOST_RISING_RANKS = 6
_OF_A_PARTS_LIST = re.compile(
    r"(?:qty|qnty|quantity)(?:per\w+)?|count|(?:unit|total)?(?:price|cost)|value|pins"
    r"|(?:item|line|pos|drawing|page)(?:no|number)?"
)
"""The headers that circuit editors and parts lists give to figures which are surely no service factor."""
_MAY_MEAN = {
    "bom": "It could be a Service factor, which multiplies the failure rates, or an SC.",
    "hazop": "It could be the Severity, which decides whether a row needs a LOPA.",
}
"""The tables in which only a few sorts of figure enter a result."""


def _repeated(table: Table, renames: Renames) -> list[str]:
    """A LOPA has several columns of one kind, for its layers and modifiers. All of them count."""
    if table.layout != LOPA.name:
        return []
    meant = targets(table.headers, LOPA, renames)
    others = table.other_columns().items()
    return [name for name, index in others if header(meant[index] or name).word in LOPA.spellings]


def sheet_column(table: Table) -> int | None:
    """The position of the column that says on which sheet each device of a BOM stands."""
    if table.layout != "bom":
        return None
    others = table.other_columns().items()
    named = next((index for name, index in others if header(name).word in ("sheet", "parentsheet")), None)
    return table.columns.get("sheet", named)


def _unread_figures(table: Table, renames: Renames, project: Project) -> list[Finding]:
    unread = UnreadTables("", "", table.where.file, project.settings)
    unread.add_columns([table], renames)
    return [finding for finding in unread.findings if finding.subject not in _repeated(table, renames)]


def _may_be_factor(table: Table, index: int) -> bool:
    """A BOM without its Service factor or its SC would look better than it is."""
    if index == sheet_column(table) or _OF_A_PARTS_LIST.fullmatch(header(table.headers[index]).word):
        return False
    cells = [normalised(row.cells[index]) for row in table.rows if row.cells[index] not in NOT_GIVEN]
    return 2 * sum(bool(_FACTOR.fullmatch(cell)) for cell in cells) > len(cells)


def _may_be_rank(table: Table, index: int, project: Project) -> bool:
    """A HAZOP without its worst severities would spare rows their LOPA."""
    if may_be_severity(table, index, project.settings):
        return True
    word = header(table.headers[index]).word
    if HAZOP.spellings.get(word, "severity") != "severity" or _OF_A_RISK.fullmatch(word):
        return False
    rows = [row for row in table.rows if row.cells[index] not in NOT_GIVEN]
    if all(row.cells[index] == row.text("severity") for row in rows):
        return False
    cells = [normalised(row.cells[index]) for row in rows]
    ranks = [int(found[1]) for found in map(_RANK.fullmatch, cells) if found]
    if len(ranks) > _MOST_RISING_RANKS and ranks == sorted(set(ranks)):
        return False  # the numbers of the rows, with gaps
    if "severity" in table.columns and max(ranks, default=0) > _HIGHEST_RANK:
        return False  # a product, like a risk ranking
    return 2 * len(ranks) >= len(cells) or not severities(project.settings).isdisjoint(cells)


def harmless_figures(table: Table, renames: Renames, project: Project) -> Renames:
    """The mappings to `ignore` that need no question, since no result could depend on the column: a BOM's Qty."""
    if table.layout not in _MAY_MEAN:
        return ()
    harmless = []
    for finding in _unread_figures(table, renames, project):
        index = table.other_columns()[finding.subject]
        may_count = _may_be_factor(table, index) if table.layout == "bom" else _may_be_rank(table, index, project)
        if not may_count:
            harmless.append((finding.subject, IGNORE))
    return tuple(harmless)


def doubtful_figures(table: Table, renames: Renames, project: Project) -> list[Finding]:
    """An unknown column of figures may be one that multiplies λ, so only the author may set it aside."""
    if is_format_1(project.settings):
        return []
    questions = []
    for finding in _unread_figures(table, renames, project):
        if table.other_columns()[finding.subject] == sheet_column(table):
            continue
        hint = (
            f"If it does not count, add: {column_option(finding.subject, IGNORE)} "
            "If it does, write siltrace's name for it in place of `ignore`."
        )
        if table.layout in ("safety", "reliability"):
            hint += " Write Quantity or Distribution only if λ is still to be multiplied by it."
        elif table.layout in _MAY_MEAN:
            hint = f"{_MAY_MEAN[table.layout]} {hint}"
        fault = BadInput(finding.problem, hint, rule=finding.rule)
        questions.append(fault.finding("", finding.subject, finding.where))
    return questions


def account(table: Table, noun: str, renames: Renames, *, has_id: bool) -> str:
    """Which columns count, and where the others went."""
    used = []
    others = table.other_columns()
    if not has_id and (by_sheet := sheet_column(table)) is not None:
        others = {name: index for name, index in others.items() if index != by_sheet}
    for name, index in sorted(table.columns.items(), key=lambda column: column[1]):
        if index in others.values():
            continue
        own = table.headers[index]
        label = table.declared[name].header if name in table.declared else own
        used.append(quoted(own) if name_of(own) == name_of(label) else f"{quoted(own)} as {label}")
    for name in _repeated(table, renames):
        used.append(quoted(name))
        del others[name]
    ignored = [name for name in others if name_of(name) in ignored_words(renames)]
    kept = [name for name in others if name not in ignored]
    lines = [f"Read {table.sheet or table.where.file} as a {noun}.", f"  Used: {', '.join(used)}."]
    if isinstance(table, RegisterTable):
        groups = {"Kept under `custom`": [*table.not_understood, *others]}
    else:
        groups = {"Kept in the table, as text": kept, "Kept in the table, and mapped to `ignore`": ignored}
    lines += [f"  {fate}: {', '.join(map(quoted, names))}." for fate, names in groups.items() if names]
    lines += [f"  Skipped row {row.name.row} ({row.reason}): {row.text}" for row in table.skipped]
    reworded = Counter(
        f"  Read {quoted(written)} as {quoted(row.cells[index])} under {quoted(table.headers[index])}"
        for row in table.rows
        for index, written in table.originals.get(row.line, {}).items()
    )
    lines += [f"{words}, in {counted(count, 'row')}." for words, count in reworded.items()]
    return "\n".join(lines)
