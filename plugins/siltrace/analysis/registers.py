"""Compare each register with the functions: its cells, its marks, and which functions it has."""

from dataclasses import dataclass, field, replace

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.register_cells import Comparison, FunctionRows
from siltrace.model.function import Function
from siltrace.model.identifiers import tag_key
from siltrace.model.register import Register
from siltrace.model.register_rows import RegisterRow, RegisterTable

Difference = Comparison
"""A comparison in which the two do not agree."""


@dataclass
class Compared:
    """What came of one register."""

    comparisons: list[Comparison] = field(default_factory=list)
    functions: dict[RegisterRow, Function] = field(default_factory=dict)
    strangers: list[RegisterRow] = field(default_factory=list)
    """The rows that name a function which the project does not have."""
    of_no_function: list[RegisterRow] = field(default_factory=list)
    """The rows of a matrix for what is no safety function, like a manual shutdown."""


def compared(analysis: Analysis, register: Register) -> Compared:
    return analysis.remembered(_compared, register)


def differences(analysis: Analysis, register: Register) -> list[Difference]:
    """Each value in which a function's entry differs from the register, once.

    To make the entry agree, write `value` at `key` (and `device`), in `group` or else in the function itself. That
    needs `can_be_written`. Functions on one side only are in `compared(...).strangers` and `left_off`.
    """
    alike: dict[object, list[Comparison]] = {}
    for one in compared(analysis, register).comparisons:
        alike.setdefault(one.about, []).append(one)
    found = []
    for cells in alike.values():
        differing = {(one.theirs, one.ours): one for one in reversed(cells) if not one.agrees}
        is_of_one_mind = len(differing) == 1 and not any(one.agrees for one in cells)
        found += [one if is_of_one_mind else replace(one, can_be_written=False) for one in reversed(differing.values())]
    return found


def _compared(analysis: Analysis, register: Register) -> Compared:
    result = Compared()
    rows: dict[tuple[Function, bool], list[RegisterRow]] = {}
    for table in register.tables:
        above = None
        for row in table.records:
            named = analysis.project.find(row.function, "function") if row.function else None
            function = named if isinstance(named, Function) else None
            if not row.function and table.is_matrix and "id" not in row.unread:
                function = _function_by_sensors(analysis, row, above, rows.get((above, True), []) if above else [])
            if function:
                result.functions[row] = function
                rows.setdefault((function, table.is_matrix), []).append(row)
            elif row.function:
                result.strangers.append(row)
            elif table.is_matrix:
                result.of_no_function.append(row)
            above = function
    for (function, _), its_rows in rows.items():
        if function.knows("title", "description"):  # otherwise the whole entry is lost
            result.comparisons += FunctionRows(analysis, function, its_rows).compared()
    return result


def _functions_by_sensor(analysis: Analysis) -> dict[str, list[Function]]:
    found: dict[str, list[Function]] = {}
    for function in analysis.verifications:
        for key in {tag.key for group in function.subsystems if group.role == "sensor" for tag in group.tags()}:
            found.setdefault(key, []).append(function)
    return found


def _function_by_sensors(
    analysis: Analysis, row: RegisterRow, above: Function | None, rows_above: list[RegisterRow]
) -> Function | None:
    """Without a column of IDs, it is the function with these sensors that the row fits best.

    An empty cell in such a column continues the function above, if the row has further sensors of that.
    """
    users = analysis.remembered(_functions_by_sensor)
    candidates = list(dict.fromkeys(one for tag in row.sensors for one in users.get(tag_key(tag), ())))
    if "id" in row.table.columns:
        is_new = all(set(row.sensors).isdisjoint(other.sensors) for other in rows_above)
        return above if above in candidates and is_new and not row.text("id") else None

    def misfit(function: Function) -> tuple[int, int]:
        wrong = [one.key for one in FunctionRows(analysis, function, [row]).compared() if not one.agrees]
        return wrong.count("setpoint") + (row.value("trip_on") not in ("", function.trip_on)), len(wrong)

    return min(candidates, key=misfit, default=None)


def left_off(analysis: Analysis, register: Register) -> list[tuple[RegisterTable, Function]]:
    """The functions that its list or its matrix lacks.

    A plant may have a register for each unit. So a function may stand in another one that shares none with this.
    """
    found = []
    for is_matrix in (False, True):
        tables = {one: [t for t in one.tables if t.is_matrix == is_matrix] for one in analysis.project.of(Register)}
        held = {
            one: {function for row, function in compared(analysis, one).functions.items() if row.table in its_tables}
            for one, its_tables in tables.items()
            if its_tables
        }
        is_unsure = any("id" in row.unread for table in tables[register] for row in table.rows)
        if register not in held or is_unsure or not all(one.content.complete for one in tables):
            continue
        elsewhere = set().union(*(theirs for theirs in held.values() if theirs.isdisjoint(held[register])))
        anywhere = set().union(*held.values())
        for function in analysis.verifications:
            is_ours_to_report = function in anywhere or register is next(iter(held))
            if function not in held[register] and function not in elsewhere and is_ours_to_report:
                found.append((tables[register][0], function))
    return found
