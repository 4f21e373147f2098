"""The kinds of table, their columns, and the headers by which people name them."""

from siltrace.model.declaration import Unit, column
from siltrace.model.duties import (
    AS_KIND,
    DEVICE,
    INTERVAL,
    RATES,
)
from siltrace.model.quantities import normalised
from siltrace.model.weakens import (
    HIGHER_COVERAGE,
    HIGHER_DC,
    JUDGED,
    LONGER_INTERVAL,
    LOWER_RATE,
    MORE_CERTAIN,
    SHORTER_REPAIR,
    SLOWER_DIAGNOSTIC,
    higher,
    lower,
    when,
)
from siltrace.reading.devices.bom_layout import BOM as BOM
from siltrace.reading.devices.bom_layout import CABLES as CABLES
from siltrace.reading.devices.bom_layout import DESCRIPTION_HEADERS, MODEL_HEADERS, TAG_HEADERS
from siltrace.reading.logs.layouts import LOG_LAYOUTS
from siltrace.reading.registers.sif_list_layout import SIF_LIST as SIF_LIST
from siltrace.reading.studies.hazop_layout import HAZOP
from siltrace.reading.studies.lopa_layout import LOPA
from siltrace.reading.tables.layout import IGNORE, Layout, header, layout_of


def _is_reclassified(before: str | None, after: str | None) -> bool:
    """Either of these raises the safe failure fraction."""
    return before == "D" or (before, after) == ("NE", "S")


def _is_valid_for_longer(before: str | None, after: str | None) -> bool:
    """Dates compare as year-month-day."""
    return before is not None and (after is None or after > before)


TEXT, NUMBER, RATE, FRACTION, DURATION = Unit.TEXT, Unit.NUMBER, Unit.RATE, Unit.FRACTION, Unit.DURATION
_HIGHER_SAFE_RATE = higher("Higher claimed safe rate")
_ITEM = "Item;Item no;Item number;Item ID;FMEA item;FMEA items;Mode ID"
_SOURCE = "Data source;Source of data;Failure rate source;Failure data source;Data reference"
_RATE = "λ;Failure rate;Failure rate λ;λ total;Total failure rate;Total λ;Mode failure rate;FIT;FIT rate"
_CRITERIA = "Pass criteria;Pass criterion;Acceptance criteria;Pass/fail criteria;Expected result"

SAFETY = layout_of(
    "safety",
    "safety worksheet",
    {
        "item": column(_ITEM, TEXT, JUDGED, AS_KIND, counted=True),
        "tag": column(TAG_HEADERS, TEXT, JUDGED, DEVICE, counted=True),
        "description": column(DESCRIPTION_HEADERS, TEXT, JUDGED, AS_KIND),
        "mode": column("Failure mode;Failure modes;Failure mode description", TEXT, JUDGED, AS_KIND),
        "rate": column(_RATE, RATE, LOWER_RATE, RATES, counted=True),
        "class": column(
            "S/D/NE;S/D;Classification;Failure class;Failure classification;Safe/Dangerous;Failure category",
            TEXT,
            when("Dangerous mode reclassified", _is_reclassified),
            RATES,
            counted=True,
        ),
        "dc": column("DC;Diagnostic coverage;Diag coverage;Coverage", FRACTION, HIGHER_DC, RATES, counted=True),
        "io_point": column("I/O point;I/O point / Channel;I/O;Channel", TEXT, JUDGED, AS_KIND),
        "presentation": column("Presentation;Failure presentation", TEXT, JUDGED, AS_KIND),
        "causes": column(
            "Root causes;Root cause;Cause;Failure cause;Failure causes", TEXT, JUDGED, AS_KIND, counted=True
        ),
        "detection": column(
            "Detection method;Method of detection;Diagnostic;Diagnostics;Detected by;Diagnostic method",
            TEXT,
            JUDGED,
            RATES,
            counted=True,
        ),
        "reaction": column("Reaction;System reaction", TEXT, JUDGED, AS_KIND),
        "recommendations": column(
            "Recommendations;Recommendation;Recommended action;Recommended actions", TEXT, JUDGED, AS_KIND
        ),
        "source": column(_SOURCE, TEXT, JUDGED, AS_KIND, counted=True),
        "distribution": column("Distribution", FRACTION, JUDGED, RATES, multiplies=True),
        "quantity": column("Quantity", TEXT, JUDGED, RATES, multiplies=True),
        "sd": column("λSD;Safe detected", RATE, _HIGHER_SAFE_RATE, RATES, counted=True),
        "su": column("λSU;Safe undetected", RATE, _HIGHER_SAFE_RATE, RATES, counted=True),
        "dd": column("λDD;Dangerous detected", RATE, JUDGED, RATES, counted=True),
        "du": column("λDU;Dangerous undetected", RATE, LOWER_RATE, RATES, counted=True),
        "local_effect": column("Local effect", TEXT, JUDGED, AS_KIND),
        "system_effect": column("System effect", TEXT, JUDGED, AS_KIND),
        "end_effect": column("End effect", TEXT, JUDGED, AS_KIND),
        "effect": column(
            "Effect;Effect on SF;Effect on SIF;Effect on safety function;Failure effect", TEXT, JUDGED, AS_KIND
        ),
        "severity": column("Severity", TEXT, JUDGED, AS_KIND),
        "justification": column("Justification", TEXT, JUDGED, AS_KIND, counted=True),
        "diagnostic_interval": column(
            "Diagnostic interval;Diagnostic test interval", DURATION, SLOWER_DIAGNOSTIC, RATES, since_format=2
        ),
    },
    needs="item tag mode|presentation rate class detection",
    signs="tag+mode tag+presentation tag+rate tag+du mode+rate item+rate mode+class item+class rate+class class+dc",
)
RELIABILITY = layout_of(
    "reliability",
    "reliability worksheet",
    {
        "item": column(_ITEM, TEXT, JUDGED, AS_KIND, counted=True),
        "tag": column(TAG_HEADERS, TEXT, JUDGED, DEVICE, counted=True),
        "io_point": SAFETY.columns["io_point"],
        "presentation": column("Failure presentation;Failure mode", TEXT, JUDGED, AS_KIND),
        "causes": SAFETY.columns["causes"],
        "detection": column(
            "Detection method;Method of detection;Diagnostic;Diagnostics;Detected by;Diagnostic method",
            TEXT,
            JUDGED,
            RATES,
        ),
        "reaction": SAFETY.columns["reaction"],
        "recommendations": SAFETY.columns["recommendations"],
        "source": column(_SOURCE, TEXT, JUDGED, AS_KIND),
        "distribution": SAFETY.columns["distribution"],
        "quantity": SAFETY.columns["quantity"],
        "rate": column(f"Combined λ;Combined failure rate;{_RATE}", RATE, LOWER_RATE, RATES, counted=True),
        "mtbf": column("MTBF", DURATION, JUDGED, AS_KIND, counted=True),
        "mttr": column("MTTR;Repair time", DURATION, SHORTER_REPAIR, RATES, counted=True),
        "impact": column("Process impact", TEXT, JUDGED, AS_KIND),
        "criticality": column("Criticality", TEXT, JUDGED, AS_KIND),
        "spares": column("Recommended spares;Spare parts", TEXT, JUDGED, AS_KIND),
        "maintenance_interval": column("Maint. interval", TEXT, JUDGED, AS_KIND),
        "maintenance_type": column("Maint. type", TEXT, JUDGED, AS_KIND),
    },
    needs="item presentation causes|rate",
    signs="presentation+causes presentation+rate item+causes item+presentation item+rate",
)
STEPS = layout_of(
    "steps",
    "table of test steps",
    {
        "item": column(f"FMEA item;{_ITEM};Items", TEXT, JUDGED, AS_KIND, counted=True),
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
    needs="item|tag|model action criteria",
    signs="item+action item+criteria tag+action+criteria model+action+criteria",
)
ACCEPTANCE = layout_of(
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
    needs="action criteria",
    signs="action+criteria",
)
DATA = layout_of(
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
        "s": column("λS", RATE, _HIGHER_SAFE_RATE, AS_KIND, counted=True),
        "rate": column(_RATE, RATE, LOWER_RATE, RATES, counted=True),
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
        "source": column(_SOURCE, TEXT, JUDGED, AS_KIND, counted=True),
        "device_class": BOM.columns["device_class"],
        "justification": BOM.columns["justification"],
    },
    needs="tag|model du|rate|b10d|pfd_avg|pfh",
    signs="tag model du+dd rate+safe_share b10d",
)
DESIGN_LAYOUTS = {
    layout.name: layout for layout in (SAFETY, RELIABILITY, BOM, CABLES, STEPS, ACCEPTANCE, DATA, LOPA, HAZOP, SIF_LIST)
}
LAYOUTS = DESIGN_LAYOUTS | LOG_LAYOUTS

_COLUMNS = {name: declared for layout in DESIGN_LAYOUTS.values() for name, declared in layout.columns.items()}
"""A column's name has the same unit in every layout."""


def _columns_in(unit: Unit) -> frozenset[str]:
    return frozenset(name for name, declared in _COLUMNS.items() if declared.unit is unit)


CERTIFIED_FIGURES = ("pfd_avg", "at_interval", "pfh")
MULTIPLIERS = tuple(name for name, declared in _COLUMNS.items() if declared.multiplies)
RATE_COLUMNS = _columns_in(RATE)
FRACTION_COLUMNS = _columns_in(FRACTION)
DURATION_COLUMNS = _columns_in(DURATION)
NUMBER_COLUMNS = frozenset(_COLUMNS) - _columns_in(TEXT)


def is_column(name: str) -> bool:
    """Of any kind of table but a log's, whose everyday words like Date and Failure are users' own headers elsewhere."""
    return any(header(name).word in layout.spellings for layout in DESIGN_LAYOUTS.values())


def project_renames(columns: dict[str, str], layout: Layout) -> tuple[tuple[str, str], ...]:
    """The part of the SRS entry's `columns` that concerns one kind of table."""
    renames = []
    for own, known in columns.items():
        is_ignored = normalised(known) == IGNORE
        target = known if is_column(known) else own
        if layout.shares_header(target) and layout.telling_column(header(own).word):
            continue  # `Type: Class` is meant for worksheets, and must not take a BOM's Type away
        if is_ignored or header(target).word in layout.spellings:
            renames.append((own, known))
    return tuple(renames)
