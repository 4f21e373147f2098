"""What becomes of each column of an imported table."""

from collections import Counter

from siltrace.display import counted
from siltrace.imports.refusals import column_option
from siltrace.model.findings import BadInput, Finding, quoted
from siltrace.model.project import Project
from siltrace.model.rows import Table
from siltrace.reading.studies.lopa_layout import LOPA
from siltrace.reading.tables.dialect import is_format_1
from siltrace.reading.tables.headers import Renames, ignored_words, name_of, targets
from siltrace.reading.tables.layout import IGNORE, header
from siltrace.reading.tables.rivals import may_be_severity
from siltrace.reading.unread_tables import UnreadTables

_WITHOUT_CALCULATION = ("bom", "hazop")
"""No figure of these tables enters a result, so nothing is lost with an unknown column of figures."""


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


def harmless_figures(table: Table, renames: Renames, project: Project) -> Renames:
    """The mappings to `ignore` that need no question, like that of a BOM's Qty."""
    if table.layout not in _WITHOUT_CALCULATION:
        return ()
    others = table.other_columns()
    names = [finding.subject for finding in _unread_figures(table, renames, project)]
    return tuple((name, IGNORE) for name in names if not may_be_severity(table, others[name], project.settings))


def doubtful_figures(table: Table, renames: Renames, project: Project) -> list[Finding]:
    """An unknown column of figures may be one that multiplies λ, so only the author may set it aside."""
    if is_format_1(project.settings) or table.layout in ("functions", "bom"):
        return []
    questions = []
    for finding in _unread_figures(table, renames, project):
        hint = (
            f"If it does not count, add: {column_option(finding.subject, IGNORE)} "
            "If it does, write siltrace's name for it in place of `ignore`."
        )
        if table.layout in ("safety", "reliability"):
            hint += " Write Quantity or Distribution only if λ is still to be multiplied by it."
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
    if table.layout == "functions":
        groups = {"Kept under `custom`": list(others)}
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
