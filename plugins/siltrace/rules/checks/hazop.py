"""The upper end of the chain: each grave consequence of a HAZOP has its LOPA, and no action is forgotten."""

from collections.abc import Iterator
from dataclasses import replace

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.hazop import Consequence, consequences_of, lopa_from, lopa_threshold, severity_scale
from siltrace.analysis.recommendations import recommendations_of
from siltrace.model.findings import Finding, quoted, suggestion
from siltrace.model.hazard import Hazard
from siltrace.model.hazop import HazopRow
from siltrace.model.identifiers import kind_of
from siltrace.model.kind import KINDS
from siltrace.model.quantities import normalised
from siltrace.model.scenario_names import joined
from siltrace.reliability.bands import HOURS_PER_YEAR, to_12_digits
from siltrace.rules.checks.broken_links import BROKEN_LINK
from siltrace.rules.checks.chain import TRACE_GAP
from siltrace.rules.checks.input import INVALID_VALUE, MISSING_FIELD, invalid
from siltrace.rules.declaration import rule

SCENARIO_TOO_MILD = rule(
    "scenario-too-mild",
    family="LOPA",
    decides_verdict=True,
    when="A HAZOP row's severity tolerates less than the LOPA scenario that the row names.",
    why="The scenario would ask for too little risk reduction.",
    remedy="Give the scenario that severity, or write a scenario for the more severe consequence.",
)

ACTION_OVERDUE = rule(
    "action-overdue",
    family="Control",
    severity="note",
    when="An open recommendation of a HAZOP or FMEA is past its due date, or that date cannot be read.",
    why="The study counted on it being done.",
    remedy="Do it and set its Status to Closed, or agree a new date.",
)


def _error_from_format(analysis: Analysis) -> int:
    """Format 1 did not read a HAZOP, so a mistake in one fails such a project only if it asks for the check."""
    return 1 if lopa_from(analysis.settings) else 2


def _rows(analysis: Analysis) -> Iterator[tuple[Hazard, HazopRow]]:
    for consequence in analysis.remembered(consequences_of):
        for row in consequence.rows:
            yield consequence.hazard, row


def _category_hint(analysis: Analysis) -> str:
    known = ", ".join(severity_scale(analysis.settings)) or "none"
    return f"Use one that `risk_criteria` in the SRS entry defines under `severity` ({known}), or define it there."


@INVALID_VALUE.check
def threshold_is_a_category(analysis: Analysis) -> Iterator[Finding]:
    """Otherwise no row would ever reach it."""
    settings, criteria = analysis.settings, analysis.settings.risk_criteria
    if criteria and criteria.lopa_from and criteria.knows("severity") and lopa_threshold(settings) is None:
        problem = f"There is no severity category {quoted(criteria.lopa_from)}."
        yield invalid(settings, criteria, "lopa_from", problem, _category_hint(analysis))


@INVALID_VALUE.check
def unknown_severities(analysis: Analysis) -> Iterator[Finding]:
    """A severity that cannot be placed may be the gravest. Each spelling is reported once, where it first stands."""
    scale = severity_scale(analysis.settings)
    if lopa_threshold(analysis.settings) is None:
        return
    uses: dict[tuple[Hazard, str], list[HazopRow]] = {}
    for hazard, row in _rows(analysis):
        for severity in row.severities if "severity" not in row.unread else ():
            if normalised(severity) not in scale:
                uses.setdefault((hazard, severity), []).append(row)
    for (hazard, severity), rows in uses.items():
        problem = f"There is no severity category {quoted(severity)}, so it is not known whether a LOPA is needed."
        if len(rows) > 1:
            problem += f" It stands in {len(rows)} rows."
        yield INVALID_VALUE.finding(hazard.id, severity, rows[0].at("severity"), problem, _category_hint(analysis))


@MISSING_FIELD.check
def unranked_consequences(analysis: Analysis) -> Iterator[Finding]:
    """Leaving out the severity must not spare a row its LOPA."""
    if lopa_threshold(analysis.settings) is None:
        return
    without_column = {}
    for consequence in analysis.remembered(consequences_of):
        row = consequence.rows[0]
        if "severity" not in row.table.columns:
            without_column[row.table.where] = consequence.hazard
        elif consequence.is_unranked:
            problem = f"{quoted(row.name)} has no severity, so it is not known whether a LOPA is needed."
            hint = "Give each consequence its own Severity. If nothing can happen, write None as the Consequence."
            yield MISSING_FIELD.finding(consequence.hazard.id, row.name, row.at("severity"), problem, hint)
    for where, hazard in without_column.items():
        problem = "This HAZOP worksheet has no Severity column, which `lopa_from` needs."
        hint = "Add it, or map your own header to Severity under `columns:`."
        yield MISSING_FIELD.finding(hazard.id, "severity", where, problem, hint)


@TRACE_GAP.check
def grave_rows_without_lopa(analysis: Analysis) -> Iterator[Finding]:
    """A grave consequence that no LOPA takes up may need a function that nobody has specified."""
    threshold = lopa_threshold(analysis.settings)
    for consequence in analysis.remembered(consequences_of):
        if (row := consequence.gravest) and consequence.lacks_lopa(threshold):
            problem = (
                f"{quoted(row.name)} has severity {consequence.severity} and names no LOPA scenario. "
                f"The risk criteria ask for one from severity {lopa_from(analysis.settings)}."
            )
            hint = "Write the scenario, and put its name in this row under Scenario."
            where = row.at("scenario" if "scenario" in row.table.columns else "severity")
            yield TRACE_GAP.finding(consequence.hazard.id, row.name, where, problem, hint)


@TRACE_GAP.check
def threshold_without_hazop(analysis: Analysis) -> Iterator[Finding]:
    """A worksheet that was not recognised must not look like one without gaps."""
    settings, criteria = analysis.settings, analysis.settings.risk_criteria
    if criteria is None or lopa_threshold(settings) is None or analysis.remembered(consequences_of):
        return
    if all(hazard.content.complete and hazard.knows("title") for hazard in analysis.project.of(Hazard)):
        problem = "`lopa_from` is given, but no hazard has a HAZOP worksheet, so nothing is checked."
        hint = "Put the worksheet in a hazard's text or under its `table`, or delete `lopa_from`."
        yield TRACE_GAP.finding(settings.id, "lopa_from", criteria.at("lopa_from"), problem, hint)


@BROKEN_LINK.check
def unknown_scenarios(analysis: Analysis) -> Iterator[Finding]:
    """A scenario that is not there answers nothing."""
    if not all(hazard.content.complete and hazard.knows("scenarios") for hazard in analysis.project.of(Hazard)):
        return  # it may be among those that a reported mistake has lost
    known = [scenario.name for hazard in analysis.project.of(Hazard) for scenario in joined(hazard.scenarios)]
    hints: dict[str, str] = {}
    for consequence in analysis.remembered(consequences_of):
        for row, name, fitting in consequence.unresolved:
            if fitting:
                problem = f"Several hazards have a scenario {quoted(name)}."
                hint = f"Say which, like `{fitting[0].hazard.id}: {name}`."
            else:
                problem = f"No hazard has a scenario {quoted(name)}."
                if name not in hints:
                    hints[name] = f"{suggestion(name, known)}Correct the name, or write that scenario."
                hint = hints[name]
            finding = BROKEN_LINK.finding(consequence.hazard.id, name, row.at("scenario"), problem, hint)
            yield replace(finding, error_from_format=_error_from_format(analysis))


@BROKEN_LINK.check
def unknown_entries(analysis: Analysis) -> Iterator[Finding]:
    """A safeguard that is not there protects nothing. A Hazard cell may also hold plain words."""
    project = analysis.project
    for hazard, row in _rows(analysis):
        named = [(function.text, KINDS["function"], function.where) for function in row.functions]
        if kind_of(row.text("hazard")) == "hazard":
            named.append((row.hazard, KINDS["hazard"], row.at("hazard")))
        for text, kind, where in named:
            if not isinstance(project.find(text, kind.about.name), kind):
                problem = f"No {kind.about.noun} has the ID {text}."
                close = suggestion(text, (entry.id for entry in project.of(kind)))
                hint = f"{close}Correct the ID, or write that entry."
                yield BROKEN_LINK.finding(
                    hazard.id, text, where, problem, hint, error_from_format=_error_from_format(analysis)
                )


def _too_mild(consequence: Consequence) -> Finding | None:
    """One of the scenarios that it names must be as strict as its severity."""
    row, tolerable = consequence.gravest, consequence.tolerable
    if row is None or tolerable is None or consequence.unresolved or not consequence.scenarios:
        return None
    strictest = min(consequence.scenarios, key=lambda lopa: lopa.tolerable or 0.0)
    if strictest.tolerable is None or to_12_digits(strictest.tolerable) <= to_12_digits(tolerable):
        return None
    problem = (
        f"{quoted(row.name)} has severity {consequence.severity}, which tolerates {tolerable * HOURS_PER_YEAR:.3g} /yr."
        f" Its scenario {quoted(strictest.scenario.name)} tolerates {strictest.tolerable * HOURS_PER_YEAR:.3g} /yr."
    )
    hint = SCENARIO_TOO_MILD.remedy
    finding = SCENARIO_TOO_MILD.finding(consequence.hazard.id, row.name, row.at("severity"), problem, hint)
    return replace(finding, also_on=(strictest.function.id,) if strictest.function else ())


@SCENARIO_TOO_MILD.check
def scenarios_milder_than_their_rows(analysis: Analysis) -> Iterator[Finding]:
    """Naming a mild scenario must not close the gap of a grave row."""
    return filter(None, map(_too_mild, analysis.remembered(consequences_of)))


@ACTION_OVERDUE.check
def overdue_actions(analysis: Analysis) -> Iterator[Finding]:
    """A date that cannot be read would never fall due."""
    for action in analysis.remembered(recommendations_of):
        if action.is_overdue(analysis.today):
            problem, hint = f"The action {quoted(action.text)} was due on {action.due}.", ACTION_OVERDUE.remedy
        elif action.is_open and action.due_fault:
            problem = f"It is not known when the action {quoted(action.text)} is due. {action.due_fault.problem}"
            hint = action.due_fault.hint
        else:
            continue
        yield ACTION_OVERDUE.finding(action.entry.id, action.subject, action.due_where, problem, hint, "note")
