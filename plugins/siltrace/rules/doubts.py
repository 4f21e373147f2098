"""Values that can be read, but are more often a slip than meant, and on the hopeful side."""

from collections.abc import Iterator

from siltrace.analysis.analysis import Analysis
from siltrace.model import display
from siltrace.model.entry import Entry
from siltrace.model.findings import Finding, quoted
from siltrace.model.function import Function
from siltrace.model.quantities import plain
from siltrace.model.record import Record

_LEAST_USUAL_BETA = 0.005


def _doubtful(entry: Entry, record: Record, name: str, problem: str, hint: str) -> Finding:
    return Finding("doubtful-value", entry.id, name, record.at(name), problem, hint)


def low_betas(analysis: Analysis) -> Iterator[Finding]:
    for function in analysis.project.of(Function):
        for group in function.groups():
            if group.voting.redundant and group.beta is not None and group.beta < _LEAST_USUAL_BETA:
                problem = f"β is {display.stated_percent(group.beta)}, which claims next to no common cause."
                yield _doubtful(function, group, "beta", problem, "Check it: 5% is written `5%` or `0.05`.")


def repeated_modifiers(analysis: Analysis) -> Iterator[Finding]:
    for lopa in analysis.lopas():
        for cause in lopa.scenario.causes:
            names = [plain(modifier.name) for modifier in cause.modifiers]
            for position, modifier in enumerate(cause.modifiers):
                if modifier.name and names[position] in names[:position]:
                    problem = f"{quoted(modifier.name)} is credited twice against one cause."
                    yield _doubtful(lopa.hazard, modifier, "name", problem, "Delete one, or name them apart.")
