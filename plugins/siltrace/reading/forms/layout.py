"""The columns of a form, in the order in which they are written."""

from siltrace.model.declaration import Unit, column
from siltrace.model.duties import AS_KIND
from siltrace.model.weakens import JUDGED
from siltrace.reading.tables.layout import Layout, any_of, each_of

_HEADERS = {
    "number": "No.",
    "tag": "Device tag",
    "service": "Service",
    "action": "Action",
    "criteria": "Pass criteria",
    "setpoint": "Setpoint",
    "tolerance": "Tolerance",
    "limit": "Time limit",
    "trip_point": "Trip point",
    "time_taken": "Response time",
    "as_found": "As found",
    "as_left": "As left",
    "result": "Result",
    "part": "Part",
    "function": "Function",
    "revision": "Function revision",
    "check": "Row check",
}
FORM = Layout(
    "form",
    "filled form",
    {name: column(header, Unit.TEXT, JUDGED, AS_KIND) for name, header in _HEADERS.items()},
    needs=each_of("action result part check"),
    signs=any_of("part+check"),
    has_everyday_headers=True,
    totals=None,
)
