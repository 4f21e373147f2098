"""What the plant's records hold against a result, for every view that could otherwise show it as plain green."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING, NamedTuple

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.assessment import Assessment
from siltrace.model.entry import Entry
from siltrace.model.findings import Finding
from siltrace.model.function import Function
from siltrace.model.hazard import Hazard
from siltrace.model.log import Log
from siltrace.model.srs import Srs
from siltrace.model.typical import Typical
from siltrace.operation.alert import Alert

if TYPE_CHECKING:
    from siltrace.operation.status import Status


@dataclass(frozen=True)
class ForIssue(Assessment):
    """For a document that leaves the office. Pages made from it leave out what only the project's authors need."""

    status_day: date | None = None
    """Only the status report has one. No other document shows the plant's status."""

    def status(self, as_of: date | None = None) -> "Status":
        return super().status(as_of or self.status_day)


def is_operated(analysis: Analysis) -> bool:
    has_function_in_service = any(function.in_service for function in analysis.verifications)
    return has_function_in_service or bool(analysis.project.of(Log))


def status_of(assessment: Assessment) -> "Status | None":
    """Today's status. None for a project with no `in_service` and no log, which pays nothing for it."""
    if isinstance(assessment, ForIssue) and assessment.status_day is None:
        return None
    if assessment.analysis.remembered(is_operated):
        return assessment.status()
    return None


class Standing(NamedTuple):
    """The part of the status that concerns one page."""

    status: "Status"
    functions: list[Function]
    alerts: list[Alert]
    unknown: list[Function]

    @property
    def errors(self) -> list[Finding]:
        """All of them: a record that could not be read may be about any function."""
        return self.status.errors

    @property
    def reservation(self) -> str:
        """The gravest thing against it, in a few words; empty if there is nothing."""
        if self.alerts:
            return f"{display.counted(len(self.alerts), 'alert')} open"
        if self.errors:
            return "records in doubt"
        if self.unknown:
            return "unknown in service"
        return ""


def standing_of_plant(assessment: Assessment) -> Standing | None:
    status = status_of(assessment)
    if status is None:
        return None
    return Standing(status, list(status.services), status.alerts, status.unknown)


def standing_of(assessment: Assessment, functions: Iterable[Function], entry: Entry | None = None) -> Standing | None:
    """None where none of the functions is in service, and the records hold nothing against them or the entry."""
    status = status_of(assessment)
    if status is None:
        return None
    functions = list(dict.fromkeys(functions))
    alerts = [alert for function in functions for alert in status.alerts_on(function)]
    if entry:
        alerts += [alert for alert in status.alerts if alert.entry == entry.id]
    alerts = list({id(alert): alert for alert in alerts}.values())
    running = [function for function in functions if function in status.services]
    if not running and not alerts and not (functions and status.errors):
        return None
    return Standing(status, running, alerts, [function for function in running if function in status.unknown])


def standing_of_entry(assessment: Assessment, entry: Entry) -> Standing | None:
    if status_of(assessment) is None:
        return None
    if isinstance(entry, Srs | Log):
        return standing_of_plant(assessment)
    return standing_of(assessment, _functions_behind(assessment.analysis, entry), entry)


def _functions_behind(analysis: Analysis, entry: Entry) -> list[Function]:
    """Those whose results an entry's page shows, or takes credit for."""
    plant = analysis.plant
    if isinstance(entry, Function):
        return [entry]
    functions = list(plant.functions_served(entry))
    if isinstance(entry, Typical):
        functions += [function for user in plant.neighbours(entry) for function in plant.functions_served(user)]
    elif isinstance(entry, Hazard):
        for lopa in analysis.scenarios[entry]:
            credited = [layer.function for path in lopa.paths for layer in path.layers]
            functions += filter(None, [lopa.function, *credited])
        for tree in analysis.event_trees[entry]:
            functions += [branch.function for branch in tree.branches if branch.function]
    return functions


def reservation_on(assessment: Assessment, function: Function) -> str:
    standing = standing_of(assessment, [function])
    return standing.reservation if standing else ""
