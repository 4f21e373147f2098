"""What a function comes to, as digests. By these a change shows in its review, whatever way it took to get there.

Users have them stored. So they are of named values, and never of wording or of all that a later release may report.
"""

from collections.abc import Iterable
from typing import Any

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.concerns import devices_named
from siltrace.analysis.dependencies import digest
from siltrace.model.documents import Sat
from siltrace.model.findings import Finding
from siltrace.model.function import Function
from siltrace.model.identifiers import id_key, tag_key
from siltrace.reliability.bands import to_12_digits

RESULTS, DEVICES, SATS = "its results", "its devices", "its acceptance tests"
FINDINGS = "its findings of "
_NAMEPLATE = (
    *("description", "model", "type", "sc", "device_class", "service_factor", "justification", "service"),
    *("manufacturer", "range", "range_min", "range_max", "units", "fail_position"),
)


def outcome_digests(analysis: Analysis, function: Function, findings: Iterable[Finding]) -> dict[str, str]:
    digests = {
        RESULTS: digest(_rounded(_results(analysis, function))),
        DEVICES: digest(_nameplates(analysis, function)),
        SATS: digest([(sat.key, sat.title) for sat in analysis.plant.linked(function, Sat)]),
    }
    by_rule: dict[str, set[tuple[str, str]]] = {}
    for finding in findings:
        by_rule.setdefault(finding.rule, set()).add((id_key(finding.entry), tag_key(finding.subject)))
    return digests | {FINDINGS + rule: digest(sorted(places)) for rule, places in by_rule.items()}


def _results(analysis: Analysis, function: Function) -> list[Any]:
    verified = analysis.verifications[function]
    performance = verified.performance
    results: list[Any] = [verified.verdict, verified.limit_value, verified.required_sil, verified.sil_achieved]
    results += [verified.sil_by_probability, verified.sil_by_architecture, verified.sil_by_systematic_capability]
    results += [performance.pfd_avg, performance.pfh, performance.spurious_trip_rate]
    devices = {
        device.key: [device.rates, device.type, device.sc]
        for subsystem in performance.subsystems
        for device in subsystem.devices
        if device.basis != "design"
    }
    scenarios = [_rounded([lopa.need, lopa.mitigated, lopa.residual]) for lopa in verified.scenarios]
    return [*results, sorted(devices.items()), sorted(scenarios, key=str)]


def _nameplates(analysis: Analysis, function: Function) -> list[tuple[str, str, str]]:
    """What any BOM says of its devices, even one on a sheet that is not its own."""
    cells = set()
    for key in devices_named(analysis, function):
        for part in analysis.plant.parts.get(key, ()):
            cells |= {(key, name, tag_key(text)) for name in _NAMEPLATE if (text := part.row.text(name))}
    return sorted(cells)


def _rounded(value: Any) -> Any:
    """To six digits, on which all computers agree."""
    if isinstance(value, list | tuple):
        return [_rounded(item) for item in value]
    return f"{to_12_digits(value):.5e}" if isinstance(value, float) else value
