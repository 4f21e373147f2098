"""The columns of a SIF list: those by which `import` knows one, and all that are read."""

from siltrace.model.declaration import Column, Unit, column
from siltrace.model.duties import (
    AS_KIND,
)
from siltrace.model.weakens import (
    JUDGED,
)
from siltrace.reading.tables.layout import Layout, any_of, each_of

_SIL = (
    "Selected SIL;Target SIL;SIL target;Required SIL;SIL required;SIL requirement;Assigned SIL;Allocated SIL;SIL level"
)
_PFD = "Target PFD;PFD target;Required PFD;PFD required;Target PFDavg;PFDavg target;Required PFDavg;Max PFD"
_RRF = "Target RRF;RRF;RRF target;Required RRF;RRF required;Risk reduction factor;Required risk reduction"

SIF_LIST = Layout(
    "functions",
    "SIF list",
    {
        "id": column(
            "SIF ID;SF ID;SIF;Function;Safety function;SIF no;SIF number;SIF tag",
            Unit.TEXT,
            JUDGED,
            AS_KIND,
            counted=True,
        ),
        "title": column("SIF description;Description;Name", Unit.TEXT, JUDGED, AS_KIND),
        "sil": column(_SIL, Unit.TEXT, JUDGED, AS_KIND, counted=True),
        "like": column("Typical;SIF typical;Like", Unit.TEXT, JUDGED, AS_KIND, counted=True),
        "hazards": column("Hazards;Hazard;HA;Source HA", Unit.TEXT, JUDGED, AS_KIND),
        "inputs": column(
            "Input tag;Input tags;Sensors;Sensor tags;Initiator;Initiators", Unit.TEXT, JUDGED, AS_KIND, counted=True
        ),
        "input_voting": column("Input voting;Sensor voting", Unit.TEXT, JUDGED, AS_KIND, counted=True),
        "solvers": column("Logic solver;Location;Logic solver tag", Unit.TEXT, JUDGED, AS_KIND),
        "solver_voting": column("Logic voting;Logic solver voting", Unit.TEXT, JUDGED, AS_KIND),
        "outputs": column(
            "Output tag;Output tags;Final elements;Final element", Unit.TEXT, JUDGED, AS_KIND, counted=True
        ),
        "output_voting": column("Output voting;Final element voting", Unit.TEXT, JUDGED, AS_KIND, counted=True),
        "demand_mode": column("Demand mode", Unit.TEXT, JUDGED, AS_KIND),
        "proof_test_interval": column("Proof test interval;Test interval", Unit.DURATION, JUDGED, AS_KIND),
        "setpoint": column("Setpoint;Trip point", Unit.TEXT, JUDGED, AS_KIND),
        "safe_state": column("Safe state", Unit.TEXT, JUDGED, AS_KIND),
        "response_time": column("Response time", Unit.DURATION, JUDGED, AS_KIND),
        # Not PST, which is as often the partial stroke test.
        "process_safety_time": column("Process safety time", Unit.DURATION, JUDGED, AS_KIND),
        "target_pfd": column(_PFD, Unit.TEXT, JUDGED, AS_KIND),
        "target_rrf": column(_RRF, Unit.TEXT, JUDGED, AS_KIND),
    },
    needs=each_of("id title sil|like"),
    signs=any_of("id+sil id+like"),
)


def _text(headers: str) -> Column:
    return column(headers, Unit.TEXT, JUDGED, AS_KIND)


def _time(headers: str) -> Column:
    return column(headers, Unit.DURATION, JUDGED, AS_KIND)


REGISTER = Layout(
    "register",
    "SIF list or matrix",
    {
        **SIF_LIST.columns,
        "trip_on": _text("Trip on;Trip type;Trip direction;Direction"),
        "units": _text("Units;Unit;Engineering units"),
        "tolerance": _text("Tolerance;Trip tolerance"),
        "normal": _text("Normal;Normal range;Operating range"),
        "safe_limit": _text("Safe limit;Design limit"),
        "trip_delay": _time("Delay;Trip delay;Time delay"),
        "action": _text("Action;Trip action;Effects"),
        "trip_mode": _text("Trip mode;DTT/ETT"),
        "reset": _text("Reset;Reset type"),
        "mttr": _time("MTTR"),
        "mission_time": _time("Mission time"),
        "mttfs": _time("MTTFS;Min MTTFS"),
        "bypass": _text("Bypass;Override;Bypass / Override"),
        "scenario": _text("LOPA reference;LOPA ref;Scenario"),
        "drawing": _text("Drawing;P&ID"),
        "service": _text("Service;Cause description"),
        "row": _text("Row;Item;No."),
        "part_of": _text("Part of"),
    },
    needs=each_of("id inputs|sil"),
    signs=(),
    has_everyday_headers=True,
)
"""All that is read of a SIF list, and of the causes of a matrix. In other tables, these headers mean nothing."""
