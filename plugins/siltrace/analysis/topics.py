"""Which topics of IEC 61511-1 10.3.2 a function's SRS entry covers, inherits or lacks."""

from typing import Literal, NamedTuple

from siltrace.model.function import Function


class Topic(NamedTuple):
    label: str
    keys: tuple[str, ...] = ()
    """Function keys that answer it. Text under its name in `requirements` does too."""


TOPICS = {
    "description": Topic("What the function does", ("description", "title")),
    "common_cause": Topic("Common-cause failures"),
    "safe_state": Topic("The safe state", ("safe_state",)),
    "concurrent_safe_states": Topic("Safe states that are hazardous together"),
    "demand": Topic("Sources and rate of demand", ("demand_rate",)),
    "proof_test": Topic("Proof test interval", ("proof_test_interval",)),
    "response_time": Topic("Response time", ("response_time",)),
    "integrity": Topic("SIL and mode of operation", ("sil",)),
    "measurements": Topic("Measurements and trip points", ("setpoint",)),
    "output_actions": Topic("Output actions, and what counts as success"),
    "logic": Topic("Logic between inputs and outputs", ("logic",)),
    "manual_shutdown": Topic("Manual shutdown"),
    "trip_mode": Topic("Energize or de-energize to trip", ("trip_mode",)),
    "reset": Topic("Reset after a trip", ("reset",)),
    "spurious_trips": Topic("Highest spurious trip rate", ("max_spurious_trip_rate",)),
    "failure_modes": Topic("Response to failures of the SIS", ("on_detected_fault",)),
    "startup": Topic("Start-up and restart"),
    "interfaces": Topic("Interfaces with the BPCS and operators"),
    "operating_modes": Topic("Plant modes in which it must act"),
    "software": Topic("Application software"),
    "bypass": Topic("Overrides, inhibits and bypasses", ("bypass",)),
    "fault_action": Topic("Keeping the plant safe after a detected fault"),
    "repair_time": Topic("Feasible repair time", ("mttr",)),
    "dangerous_combinations": Topic("Dangerous combinations of outputs"),
    "environment": Topic("Environmental extremes"),
    "abnormal_modes": Topic("Normal and abnormal operation"),
    "survivability": Topic("Surviving a major accident"),
}


class TopicStatus(NamedTuple):
    name: str
    label: str
    status: Literal["covered", "inherited", "lacking"]
    where: str


def topics_of(function: Function, *, has_lopa: bool) -> list[TopicStatus]:
    """How a function's entry answers each topic."""
    implied = {}
    if has_lopa:
        implied["demand"] = "the LOPA's causes"
    if any(group.voting.redundant for group in function.groups()):
        implied["common_cause"] = "β of each redundant group"
    if function.is_specified:
        implied |= {"measurements": "trip_on", "logic": "trip_on"}
    if function.effects:
        implied |= {"safe_state": "effects", "output_actions": "effects"}
    if function.on_detected_fault == "trip":
        implied["fault_action"] = "on_detected_fault: trip"
    return [_status(function, name, implied.get(name)) for name in TOPICS]


def _status(function: Function, name: str, implied_by: str | None) -> TopicStatus:
    """The function's own words come first, then what its design implies, and last what it inherits."""
    topic = TOPICS[name]
    written = [key for key in topic.keys if not function.lacks(key)]
    if function.requirements.get(name):
        written.insert(0, f"requirements.{name}")
    for key in written:
        if key not in function.origin.inherited:
            return TopicStatus(name, topic.label, "covered", key)
    if implied_by:
        return TopicStatus(name, topic.label, "covered", implied_by)
    if written:
        return TopicStatus(name, topic.label, "inherited", written[0])
    return TopicStatus(name, topic.label, "lacking", "")
