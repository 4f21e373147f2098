"""The slips of copying a function or a HAZOP row: something of the original is left standing in the copy."""

from collections.abc import Iterator
from dataclasses import replace

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.hazop import Consequence, consequences_of
from siltrace.analysis.lopa import Lopa
from siltrace.model.findings import Finding, quoted
from siltrace.model.function import Function
from siltrace.model.hazop import unnumbered
from siltrace.model.identifiers import Reference, id_key
from siltrace.model.register import Register
from siltrace.model.register_rows import RegisterRow
from siltrace.model.scenario_names import scenario_key
from siltrace.rules.checks.slips import DOUBTFUL_VALUE

_FIELD_ROLES = ("sensor", "final")
"""A logic solver is shared as a matter of course."""


def _scenarios_named(consequence: Consequence) -> dict[tuple[str, str], list[Lopa]]:
    """By hazard and name, since scenarios of one name may size several functions."""
    named: dict[tuple[str, str], list[Lopa]] = {}
    for lopa in consequence.scenarios:
        named.setdefault((lopa.hazard.key, scenario_key(lopa.scenario.name)), []).append(lopa)
    return named


@DOUBTFUL_VALUE.check
def scenarios_of_other_functions(analysis: Analysis) -> Iterator[Finding]:
    """The row would seem answered, though no LOPA has sized its own function for it."""
    for consequence in analysis.remembered(consequences_of):
        found = [analysis.project.find(name.text, "function") for row in consequence.rows for name in row.functions]
        own = list(dict.fromkeys(function for function in found if isinstance(function, Function)))
        if not own or None in found:
            continue  # an unknown ID has its own finding
        for lopas in _scenarios_named(consequence).values():
            sized = list(dict.fromkeys(lopa.function for lopa in lopas if lopa.function))
            credited = [layer.function for lopa in lopas for path in lopa.paths for layer in path.layers]
            if not sized or any(function in sized or function in credited for function in own):
                continue
            row = next(row for row in consequence.rows if row.scenario)
            problem = (
                f"{quoted(row.name)} has {display.listed([function.id for function in own])}, but its scenario "
                f"{quoted(lopas[0].scenario.name)} sizes {display.listed([function.id for function in sized])}."
            )
            hint = "If the row was copied, correct its scenario or its function. If both protect, list both in the row."
            yield DOUBTFUL_VALUE.finding(consequence.hazard.id, row.name, row.at("scenario"), problem, hint)


@DOUBTFUL_VALUE.check
def causes_left_out_of_scenarios(analysis: Analysis) -> Iterator[Finding]:
    """A cause that the scenario lacks adds nothing to its frequency. Other words alone are no sign of that."""
    naming: dict[tuple[str, str], tuple[list[Lopa], dict[str, Consequence]]] = {}
    for consequence in analysis.remembered(consequences_of):
        if cause := consequence.rows[0].outline.cause:
            for name, lopas in _scenarios_named(consequence).items():
                naming.setdefault(name, (lopas, {}))[1].setdefault(scenario_key(cause), consequence)
    for lopas, by_cause in naming.values():
        if not all(lopa.scenario.causes and lopa.hazard.content.complete for lopa in lopas):
            continue  # its causes are lost to a reported mistake
        causes = [[cause.name for cause in lopa.scenario.causes] for lopa in lopas]
        known = {scenario_key(unnumbered(name)) for names in causes for name in names}
        count = max(len(known), *map(len, causes))
        if count >= len(by_cause):
            continue
        lacking = [consequence for cause, consequence in by_cause.items() if cause not in known]
        row = lacking[0].rows[0]
        problem = (
            f"The scenario {quoted(lopas[0].scenario.name)} has {display.counted(count, 'cause')}, "
            f"but the HAZOP rows that name it have {len(by_cause)}. "
            f"It does not have {display.listed([quoted(other.rows[0].outline.cause) for other in lacking])}."
        )
        hint = "Add the cause to the scenario, or correct the row's Scenario."
        yield DOUBTFUL_VALUE.finding(lacking[0].hazard.id, row.name, row.at("cause"), problem, hint)


def _shared_by_a_few(analysis: Analysis, siblings: list[Function], role: str) -> dict[tuple[Function, ...], Reference]:
    """The functions that share a device in this role, where that is not their siblings' custom, and its tag."""
    users: dict[str, dict[Function, Reference]] = {}
    for function in siblings:
        for key, placing in analysis.plant.devices(function).items():
            if placing.role == role:
                users.setdefault(key, {})[function] = placing.tag
    equipped = {function for tags in users.values() for function in tags}
    shared = [tags for tags in users.values() if 1 < len(tags) < len(equipped)]
    apart = equipped.difference(*shared)
    found: dict[tuple[Function, ...], Reference] = {}
    for tags in shared:
        most_others_stand_apart = 2 * len(apart) >= len(equipped) - len(tags)
        if most_others_stand_apart and len(tags) <= max(2, len(apart)):
            found.setdefault(tuple(tags), list(tags.values())[-1])
    return found


def _listed_with_their_devices(analysis: Analysis) -> set[str]:
    """The keys of the functions whose tags a SIF list gives. A slip in one of those disagrees with the list."""
    rows = (row for register in analysis.project.of(Register) for row in register.rows(RegisterRow))
    return {
        id_key(row.function)
        for row in rows
        if all(role in row.groups and row.groups[role].tags for role in _FIELD_ROLES)
    }


@DOUBTFUL_VALUE.check
def devices_of_a_sibling(analysis: Analysis) -> Iterator[Finding]:
    """A copy that keeps its neighbour's valve has the same figures, and closes the wrong valve."""
    by_typical: dict[str, list[Function]] = {}
    for function in analysis.project.of(Function):
        if function.origin.typical:
            by_typical.setdefault(function.origin.typical, []).append(function)
    listed = _listed_with_their_devices(analysis)
    for typical, siblings in by_typical.items():
        shared: dict[tuple[Function, ...], Reference] = {}
        for role in _FIELD_ROLES:
            shared |= _shared_by_a_few(analysis, siblings, role)
        for functions, tag in shared.items():
            if listed.issuperset(function.key for function in functions):
                continue
            *others, last = names = [function.id for function in functions]
            problem = f"{display.listed(names)} share {tag.text}, while others that are like {typical} have their own."
            hint = "If one was copied from another, correct its tags. If they do share it, record a deviation."
            finding = DOUBTFUL_VALUE.finding(last, tag.text, tag.where, problem, hint)
            yield replace(finding, also_on=tuple(others))
