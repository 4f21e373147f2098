"""Give each hazard the scenarios of its LOPA worksheets. This waits for all entries, since a cell may name any."""

import math
from dataclasses import replace

from siltrace.model.entry import Entry
from siltrace.model.findings import BadInput, Finding, Location, quoted
from siltrace.model.hazard import Cause, Hazard, Scenario
from siltrace.model.identifiers import Reference, id_key
from siltrace.model.lopa_rows import RESULT_COLUMNS, LopaRow, LopaTable
from siltrace.model.project import find_among
from siltrace.model.quantities import normalised
from siltrace.model.record import FindingLog, Origin
from siltrace.model.scenario_names import scenario_key
from siltrace.model.srs import Srs
from siltrace.reading.studies.family import was_passed_over
from siltrace.reading.studies.lopa_credits import Credits, origin_of, record_of
from siltrace.reading.studies.lopa_grouping import ScenarioRows, grouped

_SCENARIO = {"name": "scenario", **{key: key for key in ("consequence", "function", "tolerable_frequency", "severity")}}
_CAUSE = {
    "name": "cause",
    "frequency": "frequency",
    "likelihood": "likelihood",
    "type": "cause_type",
    "devices": "cause_devices",
}


def with_scenarios(entries: dict[str, Entry], settings: Srs, findings: list[Finding]) -> dict[str, Entry]:
    """The entries, with each hazard's `scenarios` followed by those of its tables."""
    hazards = [entry for entry in entries.values() if isinstance(entry, Hazard)]
    taken = {(table.where, name) for hazard in hazards for table in _tables(hazard) for name in table.own_hazards}
    reported: set[Location] = set()
    result = dict(entries)
    for hazard in hazards:
        if not _tables(hazard) and hazard.content.complete:
            continue
        log = FindingLog(hazard.id, error_from_format=2 if was_passed_over(hazard, settings) else 1)
        lost = {
            where: name
            for table in _tables(hazard)
            for name, where in table.other_hazards.items()
            if (table.where, name) not in taken
        }
        for where in sorted(lost.keys() - reported):
            _report_lost_rows(lost[where], where, log)
        reported.update(lost)
        result[hazard.key] = _Scenarios(hazard, entries, settings, log).added(is_whole=not lost)
        findings += log.findings
    return result


def _tables(hazard: Hazard) -> list[LopaTable]:
    return [table for table in hazard.content.tables if isinstance(table, LopaTable)]


def _report_lost_rows(name: str, where: Location, log: FindingLog) -> None:
    problem = f"No hazard that reads this table has the ID or title {quoted(name)}, so its rows would not count."
    hint = (
        "Correct the cell, or name this file under `table` in that hazard. "
        "If all rows are this hazard's, map the column to `ignore` under `columns`."
    )
    log.report(BadInput(problem, hint, rule="invalid-table"), name, where)


class _Scenarios:
    """Makes one hazard's scenarios."""

    def __init__(self, hazard: Hazard, entries: dict[str, Entry], settings: Srs, log: FindingLog) -> None:
        self._hazard, self._entries, self._settings, self._log = hazard, entries, settings, log

    def added(self, *, is_whole: bool) -> Hazard:
        hazard = self._hazard
        groups, has_every_row = grouped(_tables(hazard), self._log)
        is_whole = is_whole and has_every_row and hazard.content.complete
        scenarios = [self._scenario(rows) for rows in groups]
        self._refuse_doubles(scenarios)
        unread = set(hazard.origin.unread)
        if was_passed_over(hazard, self._settings):
            scenarios = [scenario for scenario in scenarios if self._is_usable(scenario)]
        elif not is_whole:
            # The row that was lost may have been a cause of any of them.
            unread.add("scenarios")
            for scenario in scenarios:
                scenario.origin.unread.add("causes")
        everything = (*hazard.scenarios, *scenarios)
        origin = replace(hazard.origin, typed={**hazard.origin.typed, "scenarios": everything}, unread=unread)
        return hazard.model_copy(update={"scenarios": everything, "origin": origin})

    def _scenario(self, rows: ScenarioRows) -> Scenario:
        origin = origin_of(rows.first, _SCENARIO)
        typed = origin.typed
        if "function" in typed:
            typed["function"] = Reference(typed["function"], id_key(typed["function"]), origin.places["function"])
        elif "function" not in origin.places and len(self._hazard.functions) == 1:
            # The worksheet has no Function column, and the hazard only one function that it could size.
            typed["function"] = self._hazard.functions[0]
        if consequences := dict.fromkeys(row.values["consequence"] for row in rows.rows if "consequence" in row.values):
            typed["consequence"] = "; ".join(consequences)
        self._drop_label(origin, "tolerable_frequency", "severity")
        typed["causes"] = tuple(map(self._cause, rows.causes))
        if rows.is_in_doubt:
            origin.unread.add("causes")
        origin.rows = tuple(row for row in rows.rows if not row.values.keys().isdisjoint(RESULT_COLUMNS))
        return record_of(Scenario, origin)

    def _cause(self, rows: list[LopaRow]) -> Cause:
        origin = origin_of(rows[0], _CAUSE)
        self._drop_label(origin, "frequency", "likelihood")
        claimed = Credits(rows, self._entries, self._log)
        origin.typed |= {"layers": tuple(claimed.layers), "modifiers": tuple(claimed.modifiers)}
        # A modifier's probability counts even where its other keys are unread.
        if claimed.is_in_doubt or any(modifier.origin.unread for modifier in claimed.modifiers):
            origin.unread.add("layers")
        origin.rows = tuple(rows)
        return record_of(Cause, origin)

    def _categories(self, scale: str) -> dict[str, float]:
        return getattr(self._settings.risk_criteria, scale, {})

    def _drop_label(self, origin: Origin, figure: str, scale: str) -> None:
        """Beside its figure a category is only a label, unless the risk criteria give it another figure."""
        if figure in origin.typed and scale in origin.typed:
            stated = origin.typed[figure]
            if math.isclose(self._categories(scale).get(normalised(origin.typed[scale]), stated), stated):
                del origin.typed[scale]

    def _refuse_doubles(self, scenarios: list[Scenario]) -> None:
        """Split in two, a scenario's causes would not be added."""
        written = {scenario_key(scenario.name) for scenario in self._hazard.scenarios}
        for scenario in scenarios:
            if scenario_key(scenario.name) in written:
                problem = f"The scenario {quoted(scenario.name)} stands both under `scenarios` and in this table."
                hint = "Keep all of its causes in one of the two places."
                self._log.report(BadInput(problem, hint, rule="invalid-table"), scenario.name, scenario.where)
                if not was_passed_over(self._hazard, self._settings):
                    scenario.origin.unread.add("causes")

    def _is_usable(self, scenario: Scenario) -> bool:
        """In a table that format 1 passed over, a scenario counts only if a target follows from it."""
        if any(record.origin.unread for record in scenario.records()):
            return False
        lacking = self._lacking(scenario)
        if lacking:
            problem = f"The scenario {quoted(scenario.name)} does not count, since it has no usable {lacking}."
            hint = "Write `format: 2` in the SRS entry to see what to correct."
            self._log.report(BadInput(problem, hint, rule="invalid-table"), scenario.name, scenario.where)
        return not lacking

    def _lacking(self, scenario: Scenario) -> str:
        if not self._has_one(scenario.tolerable_frequency, scenario.severity, "severity"):
            return "tolerable frequency"
        if scenario.function and not self._is_entry(scenario.function, "function"):
            return "function"
        if "function" not in scenario.origin.places and len(self._hazard.functions) > 1:
            return "Function column"
        for cause in scenario.causes:
            if not self._has_one(cause.frequency, cause.likelihood, "likelihood"):
                return "frequency"
            if any(modifier.probability is None for modifier in cause.modifiers):
                return "probability for a modifier"
            for credit in cause.layers:
                named = credit.layer or credit.function
                is_usable = (
                    self._is_entry(named, "layer" if credit.layer else "function") if named else credit.claimed_pfd
                )
                if not is_usable:
                    return "credit for a layer"
        return ""

    def _has_one(self, figure: float | None, category: str, scale: str) -> bool:
        if figure is not None:
            return not category
        return normalised(category) in self._categories(scale)

    def _is_entry(self, reference: Reference, kind: str) -> bool:
        entry = find_among(self._entries, reference.text, kind)
        return entry is not None and entry.about.name == kind
