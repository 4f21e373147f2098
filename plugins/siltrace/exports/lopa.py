"""The LOPA as one worksheet, with a row for each layer and modifier. Named under `table`, it gives the same results."""

from collections.abc import Callable, Iterator

from siltrace import display
from siltrace.analysis.lopa import Lopa, Path
from siltrace.assessment import Assessment
from siltrace.model.hazard import Credit, Modifier
from siltrace.model.identifiers import Reference
from siltrace.model.quantities import normalised
from siltrace.model.scenario_names import scenario_key
from siltrace.reading.studies.lopa_layout import LOPA
from siltrace.reliability.bands import HOURS_PER_YEAR
from siltrace.views.document import Inline, Number, Table

Cells = dict[str, Inline]
_ALWAYS = ("hazard", "scenario", "function", "tolerable_frequency", "cause", "frequency", "layer", "layer_pfd")
_UNITS = {"tolerable_frequency": " (/yr)", "frequency": " (/yr)", "mitigated": " (/yr)", "time_available": " (min)"}
_UNREADABLE = "unreadable"


def lopa_table(assessment: Assessment) -> Table:
    rows: list[Cells] = []
    for hazard, lopas in assessment.analysis.scenarios.items():
        names: set[str] = set()
        for lopa in lopas:
            rows += _scenario_rows(lopa, _unique(lopa.scenario.name, names, scenario_key))
        if not hazard.knows("scenarios"):
            rows.append({"hazard": hazard.id, "scenario": "Some scenarios are missing", "frequency": _UNREADABLE})
    columns = [column for column in LOPA.labels if column in _ALWAYS or any(row.get(column) for row in rows)]
    headers = [LOPA.labels[column] + _UNITS.get(column, "") for column in columns]
    return Table("LOPA", headers, [[row.get(column, "") for column in columns] for row in rows])


def _unique(name: str, taken: set[str], key: Callable[[str], str] = normalised) -> str:
    """In a worksheet, two things under one name would be read as one."""
    unique, count = name, 1
    while key(unique) in taken:
        count += 1
        unique = f"{name} ({count})"
    taken.add(key(unique))
    return unique


def _figure(value: float | None, factor: float = 1.0) -> Inline:
    if value is None:
        return ""
    scaled = float(f"{value * factor:.14e}")
    return Number(display.exact(scaled), scaled, "scientific")


def _plain(value: float | None, factor: float = 1.0) -> Inline:
    return "" if value is None else Number(f"{value * factor:.14g}", float(f"{value * factor:.14g}"))


def _tags(tags: tuple[Reference, ...]) -> str:
    return ", ".join(tag.text for tag in tags)


def _scenario_rows(lopa: Lopa, name: str) -> Iterator[Cells]:
    scenario = lopa.scenario
    common: Cells = {
        "hazard": lopa.hazard.id,
        "scenario": name,
        "consequence": scenario.consequence,
        "function": scenario.function.text if scenario.function else "",
        "tolerable_frequency": _figure(scenario.tolerable_frequency, HOURS_PER_YEAR),
        "severity": scenario.severity,
    }
    # What was lost to a mistake must not read back as absent.
    if any(record.origin.unread or record.origin.has_unknown_key for record in scenario.records()):
        common["tolerable_frequency"] = _UNREADABLE
    results: Cells = {
        "mitigated": _figure(lopa.mitigated, HOURS_PER_YEAR),
        "required_pfd": _figure(lopa.need.pfd),
    }
    named = zip(lopa.paths, _cause_names(lopa.paths), strict=True)
    rows = [row for path, cause_name in named for row in _cause_rows(path, cause_name)] or [{}]
    yield common | rows[0] | results
    for row in rows[1:]:
        yield common | row


def _cause_names(paths: list[Path]) -> Iterator[str]:
    """Causes that their devices tell apart keep their name, by which other scenarios' demands are counted once."""
    taken: set[str] = set()
    taken_with: dict[frozenset[str], set[str]] = {}
    for path in paths:
        devices = frozenset(tag.key for tag in path.cause.devices)
        name = _unique(path.cause.name, taken_with.setdefault(devices, set()) if devices else taken)
        taken.add(normalised(name))
        yield name


def _cause_rows(path: Path, name: str) -> list[Cells]:
    """Every row repeats its cause, so that the worksheet can be filtered."""
    cause = path.cause
    common: Cells = {
        "cause": name,
        "cause_type": cause.type or "",
        "cause_devices": _tags(cause.devices),
        "frequency": _figure(cause.frequency, HOURS_PER_YEAR),
        "likelihood": cause.likelihood,
    }
    layer_names: set[str] = set()
    modifier_names: set[str] = set()
    rows = [_layer(credit, layer_names) for credit in cause.layers]
    rows += [_modifier(modifier, modifier_names) for modifier in cause.modifiers]
    return [common | row for row in rows or [{}]]


def _layer(credit: Credit, names: set[str]) -> Cells:
    named = credit.layer or credit.function
    return {
        "layer": named.text if named else _unique(credit.name or "Unnamed layer", names),
        "layer_pfd": _figure(credit.pfd),
        "credits": _plain(credit.credits),
        "layer_type": credit.type or "",
        "acts": credit.acts or "",
        "layer_devices": _tags(credit.devices),
        "time_available": _plain(credit.time_available, 60),
        "response_location": credit.location or "",
        "responder": credit.responder,
        "independent_of_bpcs": "yes" if credit.independent_of_bpcs else "",
        "justification": credit.justification,
    }


def _modifier(modifier: Modifier, names: set[str]) -> Cells:
    return {
        "modifier": _unique(modifier.name, names),
        "modifier_probability": _figure(modifier.probability),
        "modifier_type": modifier.type or "",
        "modifier_justification": modifier.justification,
    }
