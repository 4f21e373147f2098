"""The columns of safety and reliability worksheets."""

from siltrace.model.declaration import Unit, column
from siltrace.model.duties import (
    AS_KIND,
    DEVICE,
    RATES,
)
from siltrace.model.weakens import (
    HIGHER_DC,
    JUDGED,
    LOWER_RATE,
    SHORTER_REPAIR,
    SLOWER_DIAGNOSTIC,
    higher,
    when,
)
from siltrace.reading.fmea import checks, recognition
from siltrace.reading.fmea.rows import mode_row, reliability_row
from siltrace.reading.tables.layout import Home, Layout, any_of, each_of
from siltrace.reading.tables.shared_headers import (
    DESCRIPTION_HEADERS,
    ITEM_HEADERS,
    RATE_HEADERS,
    SOURCE_HEADERS,
    TAG_HEADERS,
)


def _is_reclassified(before: str | None, after: str | None) -> bool:
    """Either of these raises the safe failure fraction."""
    return before == "D" or (before, after) == ("NE", "S")


TEXT, RATE, FRACTION, DURATION = Unit.TEXT, Unit.RATE, Unit.FRACTION, Unit.DURATION
HIGHER_SAFE_RATE = higher("Higher claimed safe rate")
_MULTIPLIER_HINT = "Map it to Distribution or Quantity only if λ is still to be multiplied by it."

SAFETY = Layout(
    "safety",
    "safety worksheet",
    {
        "item": column(ITEM_HEADERS, TEXT, JUDGED, AS_KIND, counted=True),
        "tag": column(TAG_HEADERS, TEXT, JUDGED, DEVICE, counted=True),
        "description": column(DESCRIPTION_HEADERS, TEXT, JUDGED, AS_KIND),
        "mode": column("Failure mode;Failure modes;Failure mode description", TEXT, JUDGED, AS_KIND),
        "rate": column(RATE_HEADERS, RATE, LOWER_RATE, RATES, counted=True),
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
        "source": column(SOURCE_HEADERS, TEXT, JUDGED, AS_KIND, counted=True),
        "distribution": column("Distribution", FRACTION, JUDGED, RATES, multiplies=True),
        "quantity": column("Quantity", TEXT, JUDGED, RATES, multiplies=True),
        "sd": column("λSD;Safe detected", RATE, HIGHER_SAFE_RATE, RATES, counted=True),
        "su": column("λSU;Safe undetected", RATE, HIGHER_SAFE_RATE, RATES, counted=True),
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
    needs=each_of("item tag mode|presentation rate class detection"),
    signs=any_of(
        "tag+mode tag+presentation tag+rate tag+du mode+rate item+rate mode+class item+class rate+class class+dc"
    ),
    home=Home("a safety FMEA", recognition.resembles_worksheet, has_row=recognition.is_mode_row),
    implied_headers=recognition.rate_in_causes,
    is_meant_by_cells=recognition.has_failure_modes,
    groups_rates=True,
    read_row=mode_row,
    headings="words",
    after_table=checks.refuse_tags,
    after_entry=checks.check_safety_worksheets,
    figures_hint=_MULTIPLIER_HINT,
)
RELIABILITY = Layout(
    "reliability",
    "reliability worksheet",
    {
        "item": column(ITEM_HEADERS, TEXT, JUDGED, AS_KIND, counted=True),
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
        "source": column(SOURCE_HEADERS, TEXT, JUDGED, AS_KIND),
        "distribution": SAFETY.columns["distribution"],
        "quantity": SAFETY.columns["quantity"],
        "rate": column(f"Combined λ;Combined failure rate;{RATE_HEADERS}", RATE, LOWER_RATE, RATES, counted=True),
        "mtbf": column("MTBF", DURATION, JUDGED, AS_KIND, counted=True),
        "mttr": column("MTTR;Repair time", DURATION, SHORTER_REPAIR, RATES, counted=True),
        "impact": column("Process impact", TEXT, JUDGED, AS_KIND),
        "criticality": column("Criticality", TEXT, JUDGED, AS_KIND),
        "spares": column("Recommended spares;Spare parts", TEXT, JUDGED, AS_KIND),
        "maintenance_interval": column("Maint. interval", TEXT, JUDGED, AS_KIND),
        "maintenance_type": column("Maint. type", TEXT, JUDGED, AS_KIND),
    },
    needs=each_of("item presentation causes|rate"),
    signs=any_of("presentation+causes presentation+rate item+causes item+presentation item+rate"),
    home=Home("a reliability FMEA"),
    read_row=reliability_row,
    headings="words",
    after_table=checks.refuse_tags,
    after_entry=checks.check_multipliers,
    figures_hint=_MULTIPLIER_HINT,
)
