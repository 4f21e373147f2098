"""The columns of a log's tables."""

import re

from siltrace.model.declaration import Column, Unit, column
from siltrace.model.duties import AS_KIND
from siltrace.model.moments import is_moment
from siltrace.model.weakens import JUDGED
from siltrace.reading.logs import rows
from siltrace.reading.tables.headers import Match
from siltrace.reading.tables.layout import Home, Layout, any_of, each_of
from siltrace.reading.tables.shared_headers import TAG_HEADERS
from siltrace.reading.tables.totals import totals_label


def _column(headers: str, *, counted: bool = False) -> Column:
    """Text to the table reader, since `rows` reads the values. `diff` compares whole records."""
    return column(headers, Unit.TEXT, JUDGED, AS_KIND, counted=counted)


def _resembles_log(found: Match, lines: list[list[str]], kind: str, is_format_1: bool) -> bool:
    """A procedure may hold an empty form to fill in. Format 1 had no logs, so its records were text."""
    return found.is_whole and not is_format_1 and any(is_moment(cell) for cells in lines[1:20] for cell in cells)


def is_no_reading(name: str, header: str) -> bool:
    """`Trip point (as left)` and `Response time (required)` are not what was found."""
    is_other = re.search(r"left|after|spec|requir|nominal|limit|max|target|design|allow", header, re.IGNORECASE)
    return name in ("trip_point", "time_taken") and bool(is_other)


def _reading(headers: str) -> Column:
    """Text here, since its unit and its limits are its function's. `analysis/readings.py` reads it."""
    return column(headers, Unit.TEXT, JUDGED, AS_KIND, may_be_own=True)


HOME = Home("a log", _resembles_log)
TOTAL = totals_label("[ :0-9.,]*(?:records|rows|tests|h)?", own_words=r"\*+|count|(?:number of )?records")
_PROCEDURE = _column("Procedure;Proof test;Test procedure;Procedure ID;Procedure no;Proof test procedure", counted=True)
_FUNCTION = _column("Function;Safety function;SIF;SIF ID;SIF tag;Function ID", counted=True)
_TAG = _column(f"{TAG_HEADERS};Devices;Device tags;Tags", counted=True)
_REASON = _column("Reason;Justification")
_IN_EVERY_TABLE = {
    "work_order": _column("Work order;Work order no;Work order number;WO;WO no;WONUM;Order;Notification"),
    "closed_by": _column("Closed by;Closed out by", counted=True),
}

TESTS = Layout(
    "tests",
    "table of tests",
    {
        "date": _column("Date;Test date;Date tested;Tested on;Date of test;Date and time;Date/time", counted=True),
        "time": _column("Time;Test time"),
        "procedure": _PROCEDURE,
        "result": _column("Result;Test result;Pass/fail;Outcome;Verdict", counted=True),
        "tested_by": _column("Tested by;Tester;Technician;Performed by;Done by;Carried out by", counted=True),
        "kind": _column("Kind;Type;Test kind;Test type;Type of test;Full/partial;Partial/full", counted=True),
        "tag": _TAG,
        "revision": _column("Revision;Rev;Procedure revision"),
        "as_found": _column("As found"),
        "as_left": _column("As left"),
        "trip_point": _reading("Trip point;As found trip point;Trip point as found;Measured trip point;Tripped at"),
        "time_taken": _reading(
            "Response time;As found response time;Response time as found;Measured response time;Actual response time"
        ),
        **_IN_EVERY_TABLE,
    },
    needs=each_of("date procedure result tested_by"),
    signs=any_of("procedure+result date+result date+tested_by procedure+tested_by"),
    home=HOME,
    has_everyday_headers=True,
    disowns=is_no_reading,
    read_row=rows.test_row,
    totals=TOTAL,
)
FAILURES = Layout(
    "failures",
    "table of failures",
    {
        "date": _column(
            "Date;Failure date;Date found;Date of failure;Failed on;Date and time;Date/time;Malfunction start;"
            "Malfunct. start;FAILDATE",
            counted=True,
        ),
        "time": _column("Time;Failure time;Malfunction start time;Start of malfunctn"),
        "tag": _TAG,
        "failure": _column("Failure;Failure description;Fault;Problem;Failure mode;Damage", counted=True),
        "class": _column("Class;Failure class;Classification;Failure classification", counted=True),
        "found_by": _column("Found by;Detected by;Revealed by;How found;Detection method"),
        "fmea_item": _column("FMEA item;FMEA items;FMEA ref", counted=True),
        "restored": _column(
            "Restored;Restored on;Date restored;Restored date;Repaired;Repaired on;Date repaired;"
            "Malfunction end;Malfunct. end",
            counted=True,
        ),
        "restored_time": _column("Restored time;Time restored;Malfunction end time;End of malfunctn"),
        **_IN_EVERY_TABLE,
    },
    needs=each_of("date tag failure"),
    signs=any_of("date+failure tag+restored date+tag+class"),
    home=HOME,
    has_everyday_headers=True,
    read_row=rows.failure_row,
    totals=TOTAL,
)
TRIPS = Layout(
    "trips",
    "table of trips",
    {
        "date": _column("Date;Trip date;Date of trip;Event date;Date and time;Date/time;Timestamp", counted=True),
        "time": _column("Time;Trip time;Event time"),
        "function": _FUNCTION,
        "kind": _column("Kind;Type;Trip type;Trip kind;Event type;Demand/spurious", counted=True),
        "outcome": _column("Outcome;Result;Worked/failed", counted=True),
        "cause": _column("Cause;Trip cause;Initiating event"),
        "response_time": column(
            "Response time;Measured response time;Actual response time", Unit.DURATION, JUDGED, AS_KIND, counted=True
        ),
        **_IN_EVERY_TABLE,
    },
    needs=each_of("date function kind outcome"),
    signs=any_of("function+outcome date+function+kind"),
    home=HOME,
    has_everyday_headers=True,
    read_row=rows.trip_row,
    totals=TOTAL,
)
BYPASSES = Layout(
    "bypasses",
    "table of bypasses",
    {
        "start": _column("Start;Start date;Started;From;Date;Bypass start;Applied;Date applied", counted=True),
        "start_time": _column("Start time;Time;Time applied"),
        "end": _column("End;End date;Ended;To;Until;Finish;Bypass end;Removed;Date removed;Restored", counted=True),
        "end_time": _column("End time;Finish time;Time removed"),
        "function": _FUNCTION,
        "tag": _TAG,
        "authorised_by": _column("Authorised by;Authorized by;Approved by;Authoriser;Authorizer", counted=True),
        "kind": column("Kind;Bypass kind;Bypass type", Unit.TEXT, JUDGED, AS_KIND, may_be_own=True),
        "reason": _REASON,
        "measures": _column("Compensating measures;Compensating measure;Compensatory measures;Mitigation"),
        **_IN_EVERY_TABLE,
    },
    needs=each_of("start|start_time function|tag authorised_by"),
    signs=any_of("start+authorised_by start_time+authorised_by start+end+function start+end+tag end+authorised_by"),
    home=HOME,
    has_everyday_headers=True,
    read_row=rows.bypass_row,
    totals=TOTAL,
)
DEFERRALS = Layout(
    "deferrals",
    "table of deferrals",
    {
        "date": _column("Date;Date approved;Approved on;Approval date", counted=True),
        "procedure": _PROCEDURE,
        "deferred_to": _column("Deferred to;Deferred until;New due date;Postponed to;Extended to", counted=True),
        "approved_by": _column("Approved by;Authorised by;Authorized by;Approver", counted=True),
        "reason": _REASON,
        **_IN_EVERY_TABLE,
    },
    needs=each_of("procedure deferred_to approved_by reason"),
    signs=any_of("deferred_to procedure+approved_by+reason"),
    home=HOME,
    has_everyday_headers=True,
    read_row=rows.deferral_row,
    totals=TOTAL,
)
REPLACEMENTS = Layout(
    "replacements",
    "table of replacements",
    {
        "date": _column("Date;Date replaced;Replaced on;Replacement date;Date of replacement", counted=True),
        "time": _column("Time"),
        "tag": _TAG,
        "replaced_by": _column("Replaced by;Overhauled by", counted=True),
        "reason": _REASON,
        **_IN_EVERY_TABLE,
    },
    needs=each_of("date tag replaced_by"),
    signs=any_of("date+replaced_by tag+replaced_by"),
    has_everyday_headers=True,
    read_row=rows.replacement_row,
    totals=TOTAL,
)
LOG_LAYOUTS = {layout.name: layout for layout in (TESTS, FAILURES, TRIPS, BYPASSES, DEFERRALS, REPLACEMENTS)}
