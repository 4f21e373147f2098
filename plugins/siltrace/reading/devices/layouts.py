"""The columns of test procedures and of failure data."""

from siltrace.model.declaration import Unit, column
from siltrace.model.duties import (
    AS_KIND,
    DEVICE,
    INTERVAL,
    RATES,
)
from siltrace.model.weakens import (
    HIGHER_COVERAGE,
    HIGHER_DC,
    JUDGED,
    LONGER_INTERVAL,
    LOWER_RATE,
    MORE_CERTAIN,
    higher,
    lower,
    when,
)
from siltrace.reading.devices.bom_layout import BOM
from siltrace.reading.devices.certified import CERTIFIED_FIGURES
from siltrace.reading.devices.rows import data_row, step_row
from siltrace.reading.fmea.layouts import HIGHER_SAFE_RATE, SAFETY
from siltrace.reading.tables.headers import Match
from siltrace.reading.tables.layout import Home, Layout, any_of, each_of
from siltrace.reading.tables.shared_headers import (
    DESCRIPTION_HEADERS,
    ITEM_HEADERS,
    MODEL_HEADERS,
    RATE_HEADERS,
    SOURCE_HEADERS,
    TAG_HEADERS,
)


def _is_valid_for_longer(before: str | None, after: str | None) -> bool:
    """Dates compare as year-month-day."""
    return before is not None and (after is None or after > before)


def _resembles_steps(found: Match, rows: list[list[str]], kind: str, is_format_1: bool) -> bool:
    """A SAT may list actions and criteria by item, and is no proof test for that."""
    return found.is_whole and kind != "sat"


TEXT, NUMBER, RATE, FRACTION, DURATION = Unit.TEXT, Unit.NUMBER, Unit.RATE, Unit.FRACTION, Unit.DURATION
_CRITERIA = "Pass criteria;Pass criterion;Acceptance criteria;Pass/fail criteria;Expected result"

STEPS = Layout(
    "steps",
    "table of test steps",
    {
        "item": column(f"FMEA item;{ITEM_HEADERS};Items", TEXT, JUDGED, AS_KIND, counted=True),
        "action": column("Action;Proof test action;Test action;Procedure", TEXT, JUDGED, AS_KIND, counted=True),
        "criteria": column(_CRITERIA, TEXT, JUDGED, AS_KIND, counted=True),
        "kind": column(
            "Kind;Partial/Comprehensive;Comprehensive/Partial;Test kind;Test type", TEXT, JUDGED, AS_KIND, counted=True
        ),
        "coverage": column(
            "Coverage;Test coverage;Proof test coverage;Step coverage;PTC;Cpt",
            FRACTION,
            higher("Higher claimed test coverage"),
            AS_KIND,
            counted=True,
        ),
        "tag": column(TAG_HEADERS, TEXT, JUDGED, AS_KIND, since_format=2),
        "model": column(MODEL_HEADERS, TEXT, JUDGED, AS_KIND, since_format=2),
        "interval": column(
            "Interval;Test interval;Step interval;Proof test interval",
            DURATION,
            LONGER_INTERVAL,
            INTERVAL,
            since_format=2,
        ),
    },
    needs=each_of("item|tag|model action criteria"),
    signs=any_of("item+action item+criteria tag+action+criteria model+action+criteria"),
    home=Home("a proof test", _resembles_steps),
    read_row=step_row,
    totals=None,
    headings="none",
)
ACCEPTANCE = Layout(
    "acceptance",
    "table of acceptance steps",
    {
        "step": column("Step;Step no;Item;Item no", TEXT, JUDGED, AS_KIND),
        "tag": column(TAG_HEADERS, TEXT, JUDGED, AS_KIND),
        "action": column("Action;Test action;Procedure;Test", TEXT, JUDGED, AS_KIND),
        "criteria": column(_CRITERIA, TEXT, JUDGED, AS_KIND),
        "diagnostic": column("Diagnostic;Diagnostics;Detection method", TEXT, JUDGED, AS_KIND),
        "fmea_item": column("FMEA item;FMEA items", TEXT, JUDGED, AS_KIND),
    },
    needs=each_of("action criteria"),
    signs=any_of("action+criteria"),
    read_row=step_row,
    totals=None,
    headings="none",
)
DATA = Layout(
    "data",
    "table of failure data",
    {
        "tag": column(TAG_HEADERS, TEXT, JUDGED, DEVICE, counted=True),
        "description": column(DESCRIPTION_HEADERS, TEXT, JUDGED, AS_KIND),
        "type": BOM.columns["type"],
        "sc": BOM.columns["sc"],
        "model": column(MODEL_HEADERS, TEXT, JUDGED, DEVICE, counted=True),
        "sd": SAFETY.columns["sd"],
        "su": SAFETY.columns["su"],
        "dd": SAFETY.columns["dd"],
        "du": SAFETY.columns["du"],
        "s": column("λS", RATE, HIGHER_SAFE_RATE, AS_KIND, counted=True),
        "rate": column(RATE_HEADERS, RATE, LOWER_RATE, RATES, counted=True),
        "safe_share": column(
            "Safe percent;Safe failure percent;Safe failure percentage;Safe percentage;Percent safe",
            FRACTION,
            JUDGED,
            AS_KIND,
            counted=True,
        ),
        "safe_dc": column("C(S);Safe coverage", FRACTION, JUDGED, AS_KIND, counted=True),
        "dc": column("C(D);Dangerous coverage;Diagnostic coverage", FRACTION, HIGHER_DC, RATES, counted=True),
        "b10d": column("B10d", NUMBER, JUDGED, AS_KIND, counted=True),
        "cycles": column("Cycles per year;Operations per year;nop", NUMBER, JUDGED, AS_KIND, counted=True),
        "useful_life": column(
            "Useful life;Useful lifetime;Service life;Lifetime",
            DURATION,
            higher("Longer claimed useful life", or_gone=True),
            AS_KIND,
            counted=True,
        ),
        "proof_test_coverage": column(
            "Proof test coverage;Test coverage;PTC;Cpt", FRACTION, HIGHER_COVERAGE, AS_KIND, since_format=2
        ),
        "error_factor": column("Error factor;EF;Uncertainty factor", NUMBER, MORE_CERTAIN, RATES, since_format=2),
        "pfd_avg": column("PFDavg;PFD;Average PFD", NUMBER, lower("Lower claimed PFDavg"), RATES, since_format=2),
        "at_interval": column(
            "At interval;At test interval;At proof test interval",
            DURATION,
            higher("PFDavg claimed for a longer interval"),
            RATES,
            since_format=2,
        ),
        "pfh": column("PFH;PFHd", RATE, LOWER_RATE, RATES, since_format=2),
        "certified_sil": column(
            "Certified SIL;Certificate SIL", TEXT, higher("Higher certified SIL", or_new=True), AS_KIND, since_format=2
        ),
        "certificate_issuer": column("Certificate issuer;Certified by", TEXT, JUDGED, AS_KIND, since_format=2),
        "certificate_number": column("Certificate number;Certificate no", TEXT, JUDGED, AS_KIND, since_format=2),
        "valid_until": column(
            "Valid until;Certificate valid until;Certificate expiry;Valid to;Expiry date;Expires",
            TEXT,
            when("Certificate claimed for longer", _is_valid_for_longer),
            AS_KIND,
            since_format=2,
        ),
        "source": column(SOURCE_HEADERS, TEXT, JUDGED, AS_KIND, counted=True),
        "device_class": BOM.columns["device_class"],
        "justification": BOM.columns["justification"],
    },
    needs=each_of("tag|model du|rate|b10d|pfd_avg|pfh"),
    signs=any_of("tag model du+dd rate+safe_share b10d"),
    home=Home("a data entry"),
    read_row=data_row,
    stand_ins=CERTIFIED_FIGURES,
)
