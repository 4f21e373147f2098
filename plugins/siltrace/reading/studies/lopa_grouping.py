"""Gather a LOPA worksheet's rows by scenario and cause.

Causes add, and layers multiply. So a row that is wrongly taken to continue a cause lowers the target twice: one cause
is lost, and another gains its layers. Whatever leaves that in doubt is refused.
"""

from dataclasses import dataclass, field

from siltrace.model.findings import BadInput, quoted
from siltrace.model.lopa_rows import RESULT_COLUMNS, LopaRow, LopaTable
from siltrace.model.quantities import normalised
from siltrace.model.record import FindingLog
from siltrace.model.scenario_names import scenario_key
from siltrace.reading.tables.totals import totals_label

TOTAL = totals_label(":| of .*| pfd| rrf| ipls?.*", own_words="product")
# Narrower, since its row is passed over: `Product of the wrong grade` is a cause.
_RESULTS_LABEL = totals_label(
    "(?: of)?(?: all| the)?(?: (?:pfd|rrf|ipl|layer|cause|scenario)s?| frequenc(?:y|ies))*:?", own_words="product"
)
_OF_SCENARIO = ("function", "tolerable_frequency", "severity")
_OF_CAUSE = ("frequency", "likelihood", "cause_type", "cause_devices")


@dataclass(slots=True)
class ScenarioRows:
    first: LopaRow
    causes: list[list[LopaRow]] = field(default_factory=list)
    rows: list[LopaRow] = field(default_factory=list)
    """All of them, with any that only hold its results."""
    is_in_doubt: bool = False


def grouped(tables: list[LopaTable], log: FindingLog) -> tuple[list[ScenarioRows], bool]:
    """The scenarios, and whether every row found one. Rows under one name are one scenario wherever they stand."""
    scenarios: dict[str, ScenarioRows] = {}
    is_whole = True
    for table in tables:
        current: ScenarioRows | None = None
        is_lost = False
        takes_several_rows = any(slot.is_for_each_row and "name" in slot.columns for slot in table.slots)
        for row in table.rows:
            assert isinstance(row, LopaRow)
            above = current if row.follows_own_row else None
            if above and is_results_row(row):
                above.rows.append(row)
                continue
            current = above
            if "scenario" in row.values:
                current = scenarios.setdefault(scenario_key(row.values["scenario"]), ScenarioRows(row))
            elif "scenario" in row.unread:
                current, is_lost = None, True
            if current is None:
                if not is_lost:
                    _refuse(
                        log,
                        row,
                        "scenario",
                        "This row has no Scenario, and there is no scenario above for it to continue.",
                        "Name its scenario.",
                    )
                is_whole, is_lost = False, True
                continue
            is_lost = False
            _add(current, row, log, may_continue=current is above, takes_several_rows=takes_several_rows)
    return list(scenarios.values()), is_whole


def is_results_row(row: LopaRow) -> bool:
    inputs = [value for column, value in row.values.items() if column not in RESULT_COLUMNS and row.states(column)]
    is_bare = all(isinstance(value, str) and _RESULTS_LABEL.fullmatch(value) for value in inputs)
    return is_bare and row.unread.issubset(RESULT_COLUMNS)


def _add(
    scenario: ScenarioRows, row: LopaRow, log: FindingLog, *, may_continue: bool, takes_several_rows: bool
) -> None:
    scenario.rows.append(row)
    for column in _differing(scenario.first, row, _OF_SCENARIO):
        hint = "A scenario has one, in its first row. If this row is another scenario, give it a name of its own."
        _refuse(log, row, column, _differs(scenario.first, row, column, "scenario"), hint)
        scenario.is_in_doubt = True
    scenario.is_in_doubt |= not row.unread.isdisjoint(_OF_SCENARIO) and row is not scenario.first
    cause = scenario.causes[-1] if may_continue and scenario.causes else None
    if cause is None and row.has("cause"):
        scenario.causes.append([row])
    elif cause is None:
        if not scenario.is_in_doubt:
            hint = "Name its cause. A new scenario does not take the cause above."
            _refuse(log, row, "cause", "This row has no Cause.", hint)
        scenario.is_in_doubt = True
    elif row.states("cause") and not (takes_several_rows and _repeats(cause[0], row)):
        scenario.causes.append([row])
    elif not row.states("cause") and (columns := _of_another_cause(cause[0], row)):
        problem = f"This row has its own {_header(row, columns[0])}, but no Cause of its own."
        _refuse(log, row, "cause", problem, "Name its cause. If it continues the cause above, clear that cell.")
        scenario.is_in_doubt = True
    else:
        cause.append(row)
        scenario.is_in_doubt |= not row.unread.isdisjoint(_OF_CAUSE)


def _repeats(first: LopaRow, row: LopaRow) -> bool:
    """The cause was filled down beside each of its layers. With another consequence, the layers guard another event."""
    return "cause" in row.values and not _differing(first, row, ("cause", "consequence", *_OF_CAUSE))


def _of_another_cause(first: LopaRow, row: LopaRow) -> list[str]:
    """Even an equal frequency may be that of a second cause whose name was forgotten."""
    return [column for column in ("frequency", "likelihood") if row.states(column)] or _differing(first, row, _OF_CAUSE)


def _differing(first: LopaRow, row: LopaRow, columns: tuple[str, ...]) -> list[str]:
    filled = [column for column in columns if column in row.values and column not in first.unread]
    return [column for column in filled if comparable(row.values[column]) != comparable(first.values.get(column))]


def comparable(value: object) -> object:
    if isinstance(value, tuple):
        return {tag.key for tag in value}
    return normalised(value) if isinstance(value, str) else value


def _header(row: LopaRow, column: str) -> str:
    return row.table.headers[row.table.columns[column]]


def _differs(first: LopaRow, row: LopaRow, column: str, noun: str) -> str:
    before = quoted(first.text(column)) if first.text(column) else "empty"
    return f"{_header(row, column)} is {quoted(row.text(column))} here, but {before} in this {noun}'s row {first.line}."


def _refuse(log: FindingLog, row: LopaRow, column: str, problem: str, hint: str) -> None:
    log.report(BadInput(problem, hint, rule="invalid-table"), column, row.at(column))
