"""A mistake in something that functions share says how many of them it reaches."""

from dataclasses import replace

from siltrace.analysis.analysis import Analysis
from siltrace.model.documents import Data, Fmea, Sheet
from siltrace.model.entry import Entry
from siltrace.model.findings import Finding, Location
from siltrace.model.function import Function
from siltrace.model.typical import Typical

Line = tuple[str, int]


def _users_of_data_rows(analysis: Analysis) -> dict[Line, dict[str, None]]:
    users: dict[Line, dict[str, None]] = {}
    for function in analysis.verifications:
        for key in analysis.plant.devices(function):
            for _, row in analysis.plant.records(key):
                users.setdefault((row.at().file, row.line), {})[function.id] = None
    return users


def _found_in_reading(analysis: Analysis) -> set[tuple[str, Location]]:
    return {(finding.rule, finding.where) for finding in analysis.project.findings}


def _users_of_bom_files(analysis: Analysis) -> dict[str, dict[str, None]]:
    users: dict[str, dict[str, None]] = {}
    for sheet in analysis.project.of(Sheet):
        for file in sheet.content.table_files:
            for function in analysis.plant.linked(sheet, Function):
                users.setdefault(file, {})[function.id] = None
    return users


def _reached(analysis: Analysis, finding: Finding) -> list[str]:
    """The IDs of the functions that a finding reaches; none where it is not about something shared."""
    project, entry = analysis.project, analysis.project.find(finding.entry)
    if entry is None:
        # A BOM row that no sheet takes may be meant for any sheet that reads its file.
        if finding.rule == "broken-link":
            return list(analysis.remembered(_users_of_bom_files).get(finding.where.file, ()))
        return []
    named = [name for name in finding.also_on if isinstance(project.find(name), Function)]
    if isinstance(entry, Fmea) and entry.is_shared:
        return named or [function.id for function in analysis.plant.linked(entry, Function)]
    if isinstance(entry, Data):
        return named or list(analysis.remembered(_users_of_data_rows).get(finding.where[:2], ()))
    # A mistake that was found while reading a typical has its count already.
    if isinstance(entry, Typical) and (finding.rule, finding.where) in analysis.remembered(_found_in_reading):
        return []
    if isinstance(entry, Sheet | Typical):
        return named
    return []


def shared_by(analysis: Analysis, entry: Entry) -> list[Entry]:
    """The entries on which a finding may come to name this one, by `with_reach`."""
    if not isinstance(entry, Function):
        return []
    plant = analysis.plant
    data = [record.entry for key in plant.devices(entry) for record in plant.records(key)]
    return [*(fmea for fmea in plant.linked(entry, Fmea) if fmea.is_shared), *data]


def with_reach(analysis: Analysis, finding: Finding) -> Finding:
    """The finding, with the number of functions that it reaches if they are several."""
    functions = _reached(analysis, finding)
    if not finding.entry:
        return replace(finding, also_on=tuple(dict.fromkeys([*finding.also_on, *functions])))
    if len(functions) < 2:
        return finding
    problem = finding.problem
    if not finding.listed:
        problem += f" This reaches {len(functions)} functions."
    elif not set(functions) <= set(finding.listed):
        problem += f" In all, {len(functions)} functions depend on it."
    return replace(finding, problem=problem, also_on=tuple(dict.fromkeys([*finding.also_on, *functions])))
