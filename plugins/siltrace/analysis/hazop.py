"""The consequences that the HAZOPs found: how grave each is, and which LOPA scenarios answer it."""

import re
from dataclasses import dataclass, field

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.lopa import Lopa
from siltrace.model.hazard import Hazard
from siltrace.model.hazop import HazopRow, unnumbered
from siltrace.model.quantities import normalised
from siltrace.model.scenario_names import scenario_key
from siltrace.model.srs import Srs

_NOTHING_FOUND = re.compile(
    r"(?:none|not applicable|not credible|no (?:credible |new |hazardous |safety |significant )?"
    r"(?:causes?|consequences?|hazards?))(?: identified| found)?\.?"
)


@dataclass(slots=True)
class Consequence:
    """One consequence of one cause: its first row, and those below that only add to it."""

    hazard: Hazard
    rows: list[HazopRow]
    gravest: HazopRow | None = None
    """The row with the gravest of its known severities."""
    severity: str = ""
    tolerable: float | None = None
    scenarios: list[Lopa] = field(default_factory=list)
    unresolved: list[tuple[HazopRow, str, list[Lopa]]] = field(default_factory=list)
    """Each name that fits no scenario or several, with its row and those that it fits."""

    @property
    def names_scenario(self) -> bool:
        """Or has a mistake there, with its own finding."""
        return bool(self.scenarios or self.unresolved) or any("scenario" in row.unread for row in self.rows)

    @property
    def is_unranked(self) -> bool:
        """Something can happen, and no row says how grave it is."""
        if any(row.severities or "severity" in row.unread for row in self.rows):
            return False
        outline = self.rows[0].outline
        found = outline.consequence or outline.cause
        return bool(found) and not _NOTHING_FOUND.fullmatch(normalised(found))

    def lacks_lopa(self, threshold: float | None) -> bool:
        if threshold is None or self.tolerable is None:
            return False
        return self.tolerable <= threshold and not self.names_scenario


def severity_scale(settings: Srs) -> dict[str, float]:
    return settings.risk_criteria.severity if settings.risk_criteria else {}


def lopa_from(settings: Srs) -> str:
    return settings.risk_criteria.lopa_from if settings.risk_criteria else ""


def lopa_threshold(settings: Srs) -> float | None:
    """A consequence that is tolerable this often, or less often, needs a LOPA."""
    return severity_scale(settings).get(normalised(lopa_from(settings)))


def consequences_of(analysis: Analysis) -> list[Consequence]:
    """Those of the whole project, each once. Ask through `analysis.remembered`."""
    found: list[Consequence] = []
    for hazard, row in _owned_rows(analysis):
        if row.continues and found and found[-1].rows[-1].table is row.table:
            found[-1].rows.append(row)
        else:
            found.append(Consequence(hazard, [row]))
    scale = severity_scale(analysis.settings)
    by_name: dict[str, list[Lopa]] = {}
    for lopa in analysis.lopas() if found else ():
        for name in (lopa.scenario.name, f"{lopa.hazard.id}: {lopa.scenario.name}"):
            by_name.setdefault(scenario_key(name), []).append(lopa)
    for consequence in found:
        for row in consequence.rows:
            _rank(consequence, row, scale)
            if row.scenario and "scenario" not in row.unread:
                _resolve(consequence, row, by_name)
    return found


def _owned_rows(analysis: Analysis) -> list[tuple[Hazard, HazopRow]]:
    """A row of a shared file is for the hazard that it names, or else for the first that reads it: none is lost."""
    owned: dict[tuple[str, str, int], tuple[Hazard, HazopRow]] = {}
    for hazard in analysis.project.of(Hazard):
        for row in hazard.rows(HazopRow):
            place = (row.table.where.file, row.table.sheet, row.line)
            if place not in owned or (row.hazard and analysis.project.find(row.hazard, "hazard") is hazard):
                owned[place] = (hazard, row)
    return list(owned.values())


def _rank(consequence: Consequence, row: HazopRow, scale: dict[str, float]) -> None:
    for severity in row.severities:
        tolerable = scale.get(normalised(severity))
        if tolerable is not None and (consequence.tolerable is None or tolerable < consequence.tolerable):
            consequence.gravest, consequence.severity, consequence.tolerable = row, severity, tolerable


def _resolve(consequence: Consequence, row: HazopRow, by_name: dict[str, list[Lopa]]) -> None:
    """A scenario of the row's own hazard goes before its namesakes."""
    names = [row.scenario] if scenario_key(row.scenario) in by_name else re.split(r"[;\n]", row.scenario)
    for name in filter(None, map(str.strip, names)):
        fitting = by_name.get(scenario_key(name)) or by_name.get(scenario_key(unnumbered(name)), [])
        fitting = [lopa for lopa in fitting if lopa.hazard is consequence.hazard] or fitting
        if len({lopa.hazard for lopa in fitting}) == 1:
            consequence.scenarios += fitting
        else:
            consequence.unresolved.append((row, name, fitting))
