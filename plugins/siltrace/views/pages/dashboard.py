"""Is this plant verified, and what is open?"""

from collections import Counter
from datetime import timedelta

from siltrace import display
from siltrace.analysis.claims.gathering import unsupported_claims
from siltrace.assessment import Assessment
from siltrace.rules.catalogue import RULES
from siltrace.rules.policy import is_lowered
from siltrace.views import document as doc
from siltrace.views.document import Badge, Block, Inline, Link, Table, Tile
from siltrace.views.findings import tally
from siltrace.views.layout import titled
from siltrace.views.pages import alerts, common, overview
from siltrace.views.pages.ignored import ignored_section
from siltrace.views.pages.registers import function_table
from siltrace.views.standing import Standing, standing_of_plant

_MOST_FINDINGS = 15
_MOST_FUNCTIONS = 25
_DUE_SOON = timedelta(days=183)


def _lowered(assessment: Assessment) -> dict[str, str]:
    return {code: level for code, level in assessment.project.settings.rules.items() if is_lowered(code, level)}


def _lowered_in_effect(assessment: Assessment) -> list[str]:
    """A warning that is made a note takes nothing from the headline until it finds something."""
    fired = {finding.rule for finding in assessment.findings}
    return [
        code
        for code, level in _lowered(assessment).items()
        if code in fired or level == "off" or RULES[code].severity == "error"
    ]


def _overdue_tile(standing: Standing | None) -> list[Tile]:
    if standing is None:
        return []
    overdue = sum(alert.rule == "test-overdue" for alert in standing.alerts)
    others = display.counted(len(standing.alerts) - overdue, "other alert")
    return [Tile("Tests overdue", Link(str(overdue), "page:schedule"), others)]


def _unspecified_tile(assessment: Assessment) -> list[Tile]:
    count = sum(not function.is_specified for function in assessment.analysis.verifications)
    note = f"{'function' if count == 1 else 'functions'} whose logic is not checked"
    return [Tile("Not specified", Link(str(count), "page:trip-list"), note)] if count else []


def status(assessment: Assessment) -> doc.Banner:
    verifications = assessment.analysis.verifications
    verdicts = Counter(found.verdict for found in verifications.values())
    pending = sum(function.stage == "specification" for function in verifications)
    errors = len(common.open_errors(assessment.findings))
    accepted = sum(finding.accepted for finding in assessment.findings)
    warnings = sum(finding.severity == "warning" and not finding.accepted for finding in assessment.findings)
    unproven = sum(bool(unsupported_claims(assessment.analysis, function)) for function in verifications)
    caveats = [
        f"{display.counted(count, noun)} {text}"
        for count, noun, text in (
            (pending, "function", "at the specification stage"),
            (accepted, "finding", "accepted"),
            (len(_lowered_in_effect(assessment)), "rule", "lowered"),
            (warnings, "warning", "open"),
        )
        if count
    ]
    tone: doc.Tone = "warn" if caveats or not verifications else "good"
    title = (
        "Every function meets its target, and no error is open" if verifications else "There is no safety function yet"
    )
    standing = standing_of_plant(assessment)
    if standing and standing.reservation:
        tone, title = "warn", f"The design meets its targets, but the records need attention: {standing.reservation}"
    if unproven:
        tone = "warn"
        title = f"The targets are met, but on claims without evidence in {display.counted(unproven, 'function')}"
    if errors or verdicts["pass"] < len(verifications):
        faults = [
            (verdicts["fail"], "function", "failing"),
            (verdicts["unknown"], "function", "without a verdict"),
            (unproven, "function", "resting on claims without evidence"),
            (errors, "error", "open"),
        ]
        tone, title = (
            "bad",
            "Not verified: " + ", ".join(f"{display.counted(n, noun)} {text}" for n, noun, text in faults if n),
        )
    margins = [(found.margin, function) for function, found in verifications.items() if found.margin is not None]
    margin, tightest = min(margins, key=lambda pair: pair[0], default=(None, None))
    safety = [assessment.analysis.bom_coverage(function) for function in verifications if function.is_designed]
    in_scope = len({device.part.tag.key for found in safety for device in found.devices})
    gaps = len({device.part.tag.key for found in safety for device in found.having("gap")})
    covered = 1 - gaps / in_scope if in_scope and all(found.is_sure for found in safety) else None
    tiles = [
        Tile(
            "Functions that pass",
            f"{verdicts['pass']} of {len(verifications)}",
            f"{pending} at the specification stage" if pending else "",
        ),
        Tile("Lacking evidence", str(unproven), "function" if unproven == 1 else "functions"),
        *_unspecified_tile(assessment),
        *_overdue_tile(standing),
        Tile("Open errors", Link(str(errors), "page:findings"), display.counted(warnings, "warning")),
        Tile("Least margin", doc.percent(margin, 0.0), doc.link(tightest) if tightest else ""),
        Tile(
            "BOM coverage",
            doc.percent(covered),
            f"{display.counted(gaps, 'gap')} in {display.counted(in_scope, 'device')}",
        ),
        Tile(
            "Deviations",
            str(len(assessment.project.settings.deviations)),
            f"{display.counted(len(_lowered(assessment)), 'rule')} lowered",
        ),
    ]
    content: Inline = f"Note: {'; '.join(caveats)}." if caveats else ""
    if standing:
        content = doc.lines([alerts.status_line(standing), content])
    return doc.Banner(tone, title, content, tiles)


def exceptions(assessment: Assessment) -> list[Block]:
    """Deviations and lowered rules: what the project has chosen not to fail on."""
    settings, today = assessment.project.settings, assessment.analysis.today
    deviations: list[list[Inline]] = []
    for item in settings.deviations:
        entry = assessment.project.find(item.entry.text) if item.entry else None
        expiry: Inline = (
            Badge(f"Expired {item.expires}", "bad")
            if item.expires and item.expires < today
            else str(item.expires or "")
        )
        deviations.append(
            [
                doc.Styled("tag", item.rule),
                doc.link(entry) if entry else "",
                item.subject or "(all)",
                item.reason,
                item.approved_by,
                expiry,
            ]
        )
    lowered: list[list[Inline]] = [
        [code, RULES[code].severity, Badge(level, "warn"), RULES[code].when]
        for code, level in _lowered(assessment).items()
    ]
    tables = {
        "Deviations": Table("Deviations", ["Rule", "Entry", "Subject", "Reason", "Approved by", "Expires"], deviations),
        "Lowered rules": Table("Lowered rules", ["Rule", "Normally", "Here", "What it finds"], lowered),
    }
    return [
        block
        for title, table in tables.items()
        if table.rows
        for block in (doc.Heading(title, title.lower().replace(" ", "-")), table)
    ]


def _reviews_due(assessment: Assessment) -> list[Block]:
    today = assessment.analysis.today
    rows: list[list[Inline]] = [
        [
            doc.link(entry),
            entry.title,
            Badge(f"Five-year review {'was' if due < today else 'is'} due {due}", "bad" if due < today else "warn"),
        ]
        for entry in assessment.project.entries.values()
        if (due := entry.review_due) and due < today + _DUE_SOON
    ]
    suspects = (
        assessment.project.find(finding.entry) for finding in assessment.findings if finding.rule == "suspect-link"
    )
    rows += [
        [doc.link(entry), entry.title, Badge("What it depends on has changed", "warn")]
        for entry in dict.fromkeys(suspects)
        if entry
    ]
    table = Table("Reviews due", ["Entry", "Title", "Why"], rows, style="register")
    shown: Block = table
    if len(rows) > _MOST_FINDINGS:
        shown = doc.Fold(display.counted(len(rows), "review"), "reviews", [table])
    return [
        doc.Heading("Reviews due", "reviews-due"),
        shown if rows else doc.Paragraph("None is due in the next six months."),
    ]


def _functions(assessment: Assessment) -> list[Block]:
    count = len(assessment.analysis.verifications)
    if count > _MOST_FUNCTIONS:
        return [doc.Paragraph(Link(f"All {count:,} functions, with their verdicts", "page:functions"))]
    return [function_table(assessment)] if count else []


def dashboard(assessment: Assessment) -> list[Block]:
    blocks: list[Block] = [
        status(assessment),
        *titled("What does not pass", overview.not_passing(assessment)),
        *titled("Claims without evidence", overview.without_evidence(assessment)),
        *alerts.alerts_section(assessment, standing_of_plant(assessment)),
        *titled("Thinnest margins", overview.margins(assessment)),
        *titled("Largest contributors", overview.contributors(assessment)),
        *titled("Safety functions", _functions(assessment)),
    ]
    found = sorted(
        (f for f in assessment.findings if f.severity != "note" and not f.accepted), key=lambda f: f.severity
    )
    if found:
        blocks += [
            doc.Heading("Open findings", "open-findings"),
            common.findings_table(assessment, found[:_MOST_FINDINGS]),
        ]
    if len(found) > _MOST_FINDINGS:
        blocks.append(doc.Paragraph(Link(f"All {len(found):,} findings", "page:findings")))
    return [*blocks, *exceptions(assessment), *ignored_section(assessment), *_reviews_due(assessment)]


def findings(assessment: Assessment) -> list[Block]:
    if not assessment.findings:
        standing = standing_of_plant(assessment)
        return [doc.Banner("plain" if standing and standing.reservation else "good", "No findings")]
    return [
        doc.Paragraph(tally(assessment.findings)),
        common.findings_table(assessment, assessment.findings, is_register=True),
    ]
