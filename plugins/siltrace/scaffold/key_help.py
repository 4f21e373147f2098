"""The type of each key and an example of it, for the manual and for an editor's suggestions."""

from collections.abc import Iterator
from typing import Any, NamedTuple, get_args

from siltrace.model.entry import Entry
from siltrace.model.fields import Choice
from siltrace.model.record import Record


class Help(NamedTuple):
    """`example` is YAML, as it stands after the key's colon."""

    type: str
    example: str


_SCORE = "{score: 1, justification: See report R-12}"
_CAUSES = "[{name: Control loop fails, frequency: 0.1 /yr}]"

_EXAMPLES = {
    "Text": {
        "title": "High level trip",
        "description": "Stops the feed on high level",
        "revision": "B",
        "prepared_by": "Instrument engineer",
        "reviewed_by": "Safety engineer",
        "approved_by": "Plant manager",
        "client": "Tank terminal",
        "ReportNumbers.verification": "20-VER-001",
        "ReportNumbers.lopa": "20-LOP-001",
        "ReportNumbers.status": "20-STA-001",
        "setpoint": "90% of level",
        "logic": "High level closes the inlet valve",
        "ends_when": "The flow has been normal for 5 s",
        "on_loss_of_supply": "A battery holds the supply for 8 h, and its loss is alarmed",
        "line_monitoring": "The output card alarms on an open or shorted circuit",
        "safe_state": "Inlet valve closed",
        "conditions": "Only during calibration",
        "compensating_measures": "An operator watches the gauge",
        "authorization": "Shift supervisor",
        "none": "The switch is wired to the contactor",
        "VotingGroup.name": "Level transmitters",
        "Scenario.name": "Tank overflows",
        "Cause.name": "Control loop fails",
        "Credit.name": "High level alarm",
        "Modifier.name": "Ignition",
        "EventTree.name": "Hose bursts",
        "Barrier.name": "Gas detection",
        "justification": "See report R-12",
        "VotingGroup.separation": "Separate cable trays",
        "reference": "Maintenance report R-7",
        "sc_independence": "Radar and float share no part",
        "issuer": "Test house",
        "number": "C-1042",
        "subject": "LT-101",
        "reason": "The valve is replaced at the next stop",
        "FixedPfd.reason": "The tapping may be blocked",
        "consequence": "Pool fire",
        "responder": "Panel operator",
        "lopa_reference": "LOPA report R-3",
        "outcome": "Flash fire",
        "system": "Cooling water",
        "criticality": "High",
        "model": "Radar R100",
        "cabinet": "Cabinet 3",
        "end_to_end": "Raise the level and see the valve close",
    },
    "ID": {
        "id": "SF-LEV-001",
        "like": "TYP-OVERFILL",
        "part_of": "SRS-Terminal",
        "entry": "SF-LEV-001",
        "function": "SF-LEV-001",
        "layer": "IPL-PSV-105",
    },
    "List of steps": {
        "preparation": "[Get the permit, Lock the inlet shut]",
        "restoration": "[Unlock the inlet, Close the permit]",
    },
    "List of names": {"systems": "[SIS-20]"},
    "List of IDs": {
        "hazards": "[HA-LEV-001]",
        "functions": "[SF-LEV-001]",
        "Fmea.function": "[SF-LEV-001]",
        "fmeas": "[FMEA 101.1]",
        "sheets": "[Sheet 101]",
        "proof_tests": "[PT-101]",
        "sats": "[SAT 101]",
        "yields_to": "[SF-FIRE-001]",
    },
    "Quantity": {"tolerance": "1 bar", "safe_limit": "95 barg"},
    "Range": {"normal": "60 to 75 barg"},
    "List of tags": {"second_shutoff": "[XV-102]", "device": "[HS-101]", "devices": "[LT-100, LV-100]"},
    "List of text": {"tags": "[tank farm, overfill]", "retired": "[LT-099]"},
    "List of files": {"table": "[tables.xlsx#Tank 1]", "ignore": "[old/*.xlsx]"},
    "List of channels": {"channels": "[LT-101A, LT-101B]"},
    "File or address": {"drawing": "drawings/101.pdf"},
    "Code page": {"encoding": "windows-1253"},
    "Rule code": {"rule": "target-missed"},
    "Regular expression": {"tag_pattern": "'[A-Z]+-[0-9]+'"},
    "Category": {"lopa_from": "Major", "Scenario.severity": "Major", "Cause.likelihood": "Occasional"},
    "Date": {"date": "2026-04-13", "in_service": "2026-04-13", "valid_until": "2030-06-30", "expires": "2027-06-30"},
    "Duration": {
        "proof_test_interval": "12 months",
        "interval": "12 months",
        "partial_test_interval": "3 months",
        "partial_interval": "3 months",
        "mttr": "8 h",
        "mrt": "24 h",
        "test_downtime": "2 h",
        "mission_time": "15 years",
        "response_time": "5 s",
        "trip_delay": "2 s",
        "process_safety_time": "2 min",
        "max_duration": "8 h",
        "time_available": "30 min",
    },
    "Failure rate": {
        "target_pfh": "5E-07 /h",
        "lambda_du": "50 FIT",
        "lambda_dd": "400 FIT",
        "lambda_sd": "200 FIT",
        "lambda_su": "100 FIT",
        "lambda_s": "300 FIT",
    },
    "Frequency": {
        "demand_rate": "0.1 /yr",
        "frequency": "0.1 /yr",
        "max_spurious_trip_rate": "0.2 /yr",
        "tolerable_frequency": "1E-05 /yr",
    },
    "Fraction": {
        "beta": "10%",
        "beta_d": "5%",
        "proof_test_coverage": "90%",
        "partial_test_coverage": "60%",
        "switch_over": "98%",
        "min_dc": "90%",
        "min_confidence": "70%",
        "reliability_coverage": "80%",
        "test_grace": "10%",
    },
    "Probability": {"target_pfd": "5E-03", "up_to": "2E-02", "pfd": "0.1", "probability": "0.5", "value": "1E-03"},
    "Number": {
        "format": "2",
        "error_factor": "3",
        "credits": "1",
        "score": "1",
        "x": "25",
        "y": "25",
        "z": "1",
        "PriorUse.devices": "40",
        "years": "10",
        "failures": "1",
        "last_row": "84",
    },
    "Row or rows": {"header_row": "19-21"},
    "Level": {"sil": "2", "certified_sil": "2", "sc": "3"},
    "Voting": {"voting": "2oo3"},
    "Yes or no": dict.fromkeys(("diverse", "staggered", "test_all_on_failure", "independent_of_bpcs"), "true"),
    "Pairs": {
        "custom": "{area: North}",
        "references": "{P&ID 20-001: C, HAZOP report R-12: 2}",
        "effects": "{XV-101: close, KM-101: {action: stop, delay: 5 s}}",
        "requirements": "{manual_shutdown: Button in the control room}",
        "outside": "{HS-101: It only resets the trip}",
        "exclusions": "{HL-101: It is only a lamp}",
        "untested": "{XV-101.3: A leak test needs a plant stop}",
        "max_bypass": "{2: 72 h, 3: 8 h}",
        "RiskCriteria.severity": "{Minor: 1E-03 /yr, Major: 1E-05 /yr}",
        "RiskCriteria.likelihood": "{Occasional: 0.1 /yr}",
        "rules": "{useful-life: error}",
        "diagnostics": "{Range check: 1 s}",
        "lowest_rates": "{valve: 200 FIT}",
        "required_modes": "{transmitter: [Drift high, Drift low]}",
        "columns": "{Loop no: Device tag}",
        "values": "{see note: 90%}",
        "skip_rows": "{166: Sum of the column}",
    },
    "Keys": {
        "defaults": "{mttr: 8 h, reset: manual}",
        "logic_solver": "{none: The switch is wired to the contactor}",
        "start_override": "{max_duration: 30 s, ends_when: The flow is normal}",
        "design": "{lambda_du: 50 FIT, type: B}",
        "fixed_pfd": "{value: 1E-03, reason: The tapping may be blocked}",
        "beta_score": f"{{separation: {_SCORE}}}",
        "annex_d": "{x: 25, y: 25, z: 1, justification: See report R-12}",
        "prior_use": "{devices: 40, years: 10, failures: 1, reference: Report R-7}",
        "certificate": "{issuer: Test house, number: C-1042}",
        "risk_criteria": "{severity: {Major: 1E-05 /yr}}",
        "report_numbers": "{verification: 20-VER-001}",
    },
    "Keys, or a number": dict.fromkeys(
        (
            "separation",
            "diversity",
            "complexity",
            "assessment",
            "maintenance",
            "environment",
            "competence",
            "management",
        ),
        _SCORE,
    ),
    "Keys, or `none`": {"bypass": "none"},
    "List of keys": {
        "revisions": "[{revision: A, date: 2026-04-13}]",
        "subsystems": "[{name: Switch, role: sensor, channels: [LSH-101]}]",
        "deviations": "[{rule: useful-life, entry: SF-LEV-001, reason: Replaced in May, approved_by: Plant manager, "
        "expires: 2027-06-30}]",
        "scenarios": f"[{{name: Overflow, tolerable_frequency: 1E-05 /yr, causes: {_CAUSES}}}]",
        "causes": _CAUSES,
        "layers": "[{name: Relief valve, type: relief, pfd: 0.01}]",
        "modifiers": "[{name: Ignition, probability: 0.5}]",
        "event_trees": "[{name: Leak, frequency: 0.1 /yr, barriers: [{name: Bund, probability: 0.1}]}]",
        "barriers": "[{name: Bund, probability: 0.1}]",
    },
}
"""By type, and then by key. `Record.key` is for a key that means something else in that one record."""

_HELP = {name: Help(kind, example) for kind, keys in _EXAMPLES.items() for name, example in keys.items()}


def options_of(record: type[Record], name: str) -> list[str]:
    """The words that a key takes, if it takes one of a few."""
    marks = record.model_fields[name].metadata
    return [option for mark in marks if isinstance(mark, Choice) for option in mark.options]


def help_for(record: type[Record], name: str) -> Help:
    if options := options_of(record, name):
        return Help("Choice", options[0])
    return _HELP.get(f"{record.__name__}.{name}") or _HELP[name]


def records_under(record: type[Record], name: str) -> Iterator[type[Record]]:
    """The records whose keys stand indented under a key. `defaults` holds an entry, which has a place of its own."""
    return (found for found in _records_in(record.model_fields[name].annotation) if not issubclass(found, Entry))


def _records_in(annotation: Any) -> Iterator[type[Record]]:
    if isinstance(annotation, type) and issubclass(annotation, Record):
        yield annotation
    for argument in get_args(annotation):
        yield from _records_in(argument)
