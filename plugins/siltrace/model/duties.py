"""The management-of-change actions that a change can call for."""

from typing import NamedTuple


class Duty(NamedTuple):
    """One line of the checklist."""

    trigger: str
    action: str
    clause: str


SETPOINT = Duty(
    "Functional requirement changed",
    "Review the functional requirements, and bring the SAT and the proof test into line.",
    "SRS standard 8.2",
)
ARCHITECTURE = Duty(
    "Architecture changed",
    "Revise the SRS's architecture, analyse the whole function again, and accept the new PFDavg.",
    "SRS standard 8.2, FMEA standard 12.2",
)
INTERVAL = Duty(
    "Proof test interval changed",
    "Issue an SRS revision, confirm that the SIL is still met, and update the test schedule.",
    "SRS standard 8.2",
)
RATES = Duty(
    "Failure data changed",
    "Check the new figures against their source, and accept the recalculated PFDavg and SFF.",
    "SRS standard 8.2, FMEA standard 12.2",
)
DEVICE = Duty(
    "Device added, removed or replaced",
    "Analyse its subsystem with the new device's data, and review the DC and SFF assumptions.",
    "SRS standard 8.2, FMEA standard 12.2",
)
MODES = Duty(
    "Failure mode added or removed",
    "Record the evidence for it, and review the proof test procedure.",
    "FMEA standard 12.2",
)
TARGET = Duty(
    "LOPA or SIL target changed",
    "Review the SIL targets, revise the SRS where they move, and review the FMEA against them.",
    "SRS standard 8.2",
)
DRAWING = Duty(
    "Drawing revised",
    "Check that the FMEA's tags and sheet references match the revised drawing.",
    "FMEA standard 12.2",
)
PROCEDURE = Duty(
    "Proof test procedure changed",
    "Confirm that it still reveals every dangerous undetected mode of the FMEA.",
    "FMEA standard 12.2",
)
ANY = Duty("Any change", "Review its scope against the FMEA's assumptions.", "FMEA standard 12.2")
DUTIES = (TARGET, SETPOINT, ARCHITECTURE, INTERVAL, DEVICE, RATES, MODES, DRAWING, PROCEDURE, ANY)
"""In the order of the checklist."""

CLAUSES = {
    "SRS standard 8.2": "asks for a review of the SRS after such a change, and a revision of what no longer holds",
    "FMEA standard 12.2": "asks for a review of the FMEA after such a change, and an update of what no longer holds",
}
"""What each cited clause asks, for a reader who does not have the method papers."""

AS_KIND = Duty("As its kind of entry", "", "")
"""For a key or column that calls for nothing beyond the duty of its entry's kind."""
SIGNING = Duty("Document control", "", "")
"""For a signature, date or revision, which calls for nothing and changes nothing for other entries."""
